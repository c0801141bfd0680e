//! Follows each token of a bundle back through the joined text and its module to a source.

mod lines;

use flas_js::Module;
use oxc_sourcemap::{SourceMap, SourceMapBuilder, Token};

use self::lines::Lines;
use crate::join::Joined;
use crate::link::Program;

/// What browsers' tools show before each source's path. The plain build has the same.
const SOURCE_ROOT: &str = "flas:///";

/// `minified` maps the bundle to the joined text.
pub(crate) fn trace_back(
    minified: &SourceMap<'_>,
    joined: &Joined,
    program: &Program<'_>,
    modules: &[Module],
) -> Result<String, String> {
    let maps = program.units.iter().map(|unit| map_of(unit.module, modules));
    let maps: Vec<_> = maps.collect::<Result<_, _>>()?;
    let tracers: Vec<_> = (program.units.iter().zip(&maps))
        .map(|(unit, map)| Tracer::new(unit.module, map.as_ref()))
        .collect();
    let joined_lines = Lines::new(&joined.text);
    let mut builder = SourceMapBuilder::default();
    for token in minified.get_tokens() {
        let offset = joined_lines.offset(token.get_src_line(), token.get_src_col());
        let Some((unit, offset)) = joined.origin(offset) else { continue };
        let Origin { path, text, line, column } = tracers[unit].origin(offset);
        let source = Some(builder.add_source_and_content(path, text));
        builder.add_token(token.get_dst_line(), token.get_dst_col(), line, column, source, None);
    }
    let mut parts = builder.into_sourcemap().into_parts();
    parts.source_root = Some(SOURCE_ROOT.into());
    Ok(SourceMap::from_parts(parts).to_json_string())
}

fn map_of<'a>(module: &Module, modules: &'a [Module]) -> Result<Option<SourceMap<'a>>, String> {
    let is_its_map = |other: &&Module| other.path.strip_suffix(".map") == Some(&module.path);
    let Some(Module { path, text }) = modules.iter().find(is_its_map) else { return Ok(None) };
    SourceMap::from_json_string(text).map(Some).map_err(|cause| format!("{path}: {cause}"))
}

/// A place in a source.
struct Origin<'a> {
    path: &'a str,
    text: &'a str,
    line: u32,
    column: u32,
}

/// Finds where the code of one module comes from.
struct Tracer<'a> {
    module: &'a Module,
    lines: Lines,
    map: Option<&'a SourceMap<'a>>,
    tokens_by_line: Vec<&'a [Token]>,
}

impl<'a> Tracer<'a> {
    fn new(module: &'a Module, map: Option<&'a SourceMap<'a>>) -> Self {
        let tokens_by_line = map.map(SourceMap::generate_lookup_table).unwrap_or_default();
        Self { module, lines: Lines::new(&module.text), map, tokens_by_line }
    }

    /// Where no map says otherwise, a module is its own source.
    fn origin(&self, offset: usize) -> Origin<'a> {
        let (line, column) = self.lines.position(offset);
        let Module { path, text } = self.module;
        self.mapped(line, column).unwrap_or(Origin { path, text, line, column })
    }

    fn mapped(&self, line: u32, column: u32) -> Option<Origin<'a>> {
        let map = self.map?;
        let token = map.lookup_token(&self.tokens_by_line, line, column)?;
        let (path, text) = map.get_source_and_content(token.get_source_id()?)?;
        Some(Origin { path, text, line: token.get_src_line(), column: token.get_src_col() })
    }
}
