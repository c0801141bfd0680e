//! Makes a module as short as it can be.

mod renaming;

use oxc_allocator::Allocator;
use oxc_codegen::{Codegen, CodegenOptions};
use oxc_minifier::{Minifier, MinifierOptions};
use oxc_sourcemap::SourceMap;

use crate::outline::parse;

/// The short code, and its map back to `text`. `properties` are those that may be renamed.
pub(crate) fn minify(
    text: &str,
    properties: &[&str],
) -> Result<(String, SourceMap<'static>), String> {
    let allocator = Allocator::default();
    let mut program = parse(&allocator, text)?;
    let mangle_properties = Some(renaming::options(&program, properties)?);
    let options = MinifierOptions { mangle_properties, ..MinifierOptions::default() };
    let minified = Minifier::new(options).minify(&allocator, &mut program);
    let options =
        CodegenOptions { source_map_path: Some("joined.js".into()), ..CodegenOptions::minify() };
    let output = Codegen::new()
        .with_options(options)
        .with_scoping(minified.scoping)
        .with_private_member_mappings(minified.class_private_mappings)
        .build(&program);
    Ok((output.code, output.map.map(SourceMap::into_owned).unwrap_or_default()))
}
