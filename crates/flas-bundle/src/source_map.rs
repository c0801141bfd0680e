//! Follows each token of a bundle back through the joined text and its module to a source.

use flas_js::Module;
use oxc_sourcemap::{SourceMap, SourceMapBuilder};

use crate::join::Joined;
use crate::link::Program;

/// What browsers' tools show before each source's path. The plain build has the same.
const SOURCE_ROOT: &str = "flas:///";

/// `minified` maps the bundle to the joined text. A module without a map is its own source.
pub(crate) fn trace_back(
    minified: &SourceMap<'_>,
    joined: &Joined,
    program: &Program<'_>,
    modules: &[Module],
) -> Result<String, String> {
    let maps = program.units.iter().map(|unit| map_of(unit.module, modules));
    let maps: Vec<_> = maps.collect::<Result<_, _>>()?;
    let tables: Vec<_> =
        maps.iter().map(|it| it.as_ref().map(SourceMap::generate_lookup_table)).collect();
    let lines: Vec<_> = program.units.iter().map(|unit| Lines::new(&unit.module.text)).collect();
    let joined_lines = Lines::new(&joined.text);
    let mut builder = SourceMapBuilder::default();
    for token in minified.get_tokens() {
        let offset = joined_lines.offset(token.get_src_line(), token.get_src_col());
        let following = joined.pieces.partition_point(|piece| piece.start <= offset);
        let Some(piece) = joined.pieces[..following].last() else { continue };
        let (line, column) = lines[piece.unit].position(piece.offset + offset - piece.start);
        let module = program.units[piece.unit].module;
        let original =
            maps[piece.unit].as_ref().zip(tables[piece.unit].as_ref()).and_then(|(map, table)| {
                let token = map.lookup_token(table, line, column)?;
                let (path, text) = map.get_source_and_content(token.get_source_id()?)?;
                Some((path, text, token.get_src_line(), token.get_src_col()))
            });
        let (path, text, line, column) =
            original.unwrap_or((&module.path, &module.text, line, column));
        let source = builder.add_source_and_content(path, text);
        builder.add_token(
            token.get_dst_line(),
            token.get_dst_col(),
            line,
            column,
            Some(source),
            None,
        );
    }
    let mut parts = builder.into_sourcemap().into_parts();
    parts.source_root = Some(SOURCE_ROOT.into());
    Ok(SourceMap::from_parts(parts).to_json_string())
}

fn map_of<'a>(module: &Module, modules: &'a [Module]) -> Result<Option<SourceMap<'a>>, String> {
    let map = modules.iter().find(|it| it.path.strip_suffix(".map") == Some(&module.path));
    map.map(|it| {
        SourceMap::from_json_string(&it.text).map_err(|cause| format!("{}: {cause}", it.path))
    })
    .transpose()
}

/// Converts between offsets and the lines and UTF-16 columns that source maps count.
struct Lines<'a> {
    text: &'a str,
    /// Where each line starts, and whether it is all ASCII.
    lines: Vec<(usize, bool)>,
}

impl<'a> Lines<'a> {
    fn new(text: &'a str) -> Self {
        let mut end = 0;
        let lines = text.split_inclusive(['\n', '\u{2028}', '\u{2029}']).map(|line| {
            end += line.len();
            (end - line.len(), line.is_ascii())
        });
        Self { text, lines: lines.collect() }
    }

    fn offset(&self, line: u32, column: u32) -> usize {
        let Some(&(start, is_ascii)) = self.lines.get(line as usize) else {
            return self.text.len();
        };
        if is_ascii {
            return start + column as usize;
        }
        let mut units = 0;
        let before = self.text[start..].chars().take_while(|character| {
            units += character.len_utf16();
            units <= column as usize
        });
        start + before.map(char::len_utf8).sum::<usize>()
    }

    fn position(&self, offset: usize) -> (u32, u32) {
        let line = self.lines.partition_point(|&(start, _)| start <= offset).saturating_sub(1);
        let (start, is_ascii) = self.lines.get(line).copied().unwrap_or((0, true));
        let before = &self.text[start..self.text.floor_char_boundary(offset)];
        let column = if is_ascii { before.len() } else { before.encode_utf16().count() };
        (line as u32, column as u32)
    }
}
