//! Makes a module as short as it can be.

use oxc_allocator::Allocator;
use oxc_ast::ast;
use oxc_ast_visit::Visit;
use oxc_codegen::{Codegen, CodegenOptions};
use oxc_minifier::{ManglePropertiesOptions, Minifier, MinifierOptions};
use oxc_sourcemap::SourceMap;
use rustc_hash::FxHashSet;

use crate::outline::parse;

/// The short code, and its map back to `text`. `properties` are those that may be renamed.
pub(crate) fn minify(
    text: &str,
    properties: &[&str],
) -> Result<(String, SourceMap<'static>), String> {
    let allocator = Allocator::default();
    let mut program = parse(&allocator, text)?;
    let mangle_properties = Some(renaming(&program, properties)?);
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

/// A name that starts with `$` still does, as the runtime tells its own from a program's by that.
fn renaming(
    program: &ast::Program<'_>,
    properties: &[&str],
) -> Result<ManglePropertiesOptions, String> {
    let mut spelled = Spelled::default();
    spelled.visit_program(program);
    let names = properties.iter().filter(|name| !spelled.strings.contains(**name));
    let escaped: Vec<String> = names.clone().map(|name| name.replace('$', r"\$")).collect();
    let mut options = ManglePropertiesOptions::from_pattern(&format!("^({})$", escaped.join("|")))?;
    let is_free =
        |name: &String| !spelled.strings.contains(name) && !spelled.properties.contains(name);
    for (name, short) in
        names.filter(|name| name.starts_with('$')).zip((0..).map(short_name).filter(is_free))
    {
        options.cache.insert((*name).into(), Some(short.into())).map_err(|it| it.to_string())?;
    }
    Ok(options)
}

fn short_name(index: usize) -> String {
    const LETTERS: &[u8] = b"etnriaoslcudfphmgvbywxkjqzETNRIAOSLCUDFPHMGVBYWXKJQZ";
    let first =
        if index < LETTERS.len() { "$".into() } else { short_name(index / LETTERS.len() - 1) };
    format!("{first}{}", char::from(LETTERS[index % LETTERS.len()]))
}

#[derive(Default)]
struct Spelled {
    strings: FxHashSet<String>,
    properties: FxHashSet<String>,
}

impl<'a> Visit<'a> for Spelled {
    fn visit_string_literal(&mut self, literal: &ast::StringLiteral<'a>) {
        self.strings.insert(literal.value.to_string());
    }

    fn visit_identifier_name(&mut self, name: &ast::IdentifierName<'a>) {
        self.properties.insert(name.name.to_string());
    }
}
