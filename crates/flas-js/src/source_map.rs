//! Version-3 source maps, from each function and each of its results back to the FLAS source.

use flas_db::{Db, File, Span, lines};
use rustc_hash::FxHashMap;

/// A map for `code`. Each of `origins` is an offset in it, in order, and where that comes from.
/// The sources go in the map, since a site does not hold them.
pub(crate) fn source_map(db: &dyn Db, code: &str, origins: &[(usize, Span)]) -> String {
    let mut sources = Vec::<File>::new();
    let mut indexes = FxHashMap::default();
    let mut mappings = String::new();
    let (mut scanned, mut line_start) = (0, 0);
    // Each field (column, source, and line and column in the source) is written as its
    // difference from the one before.
    let mut previous = [0; 4];
    for &(offset, Span { file, range }) in origins {
        for (index, _) in code[scanned..offset].match_indices('\n') {
            mappings.push(';');
            line_start = scanned + index + 1;
            previous[0] = 0;
        }
        scanned = offset;
        if !mappings.is_empty() && !mappings.ends_with(';') {
            mappings.push(',');
        }
        let source = *indexes.entry(file).or_insert_with(|| {
            sources.push(file);
            sources.len() - 1
        });
        let table = lines(db, file);
        let line = table.index_at(range.start());
        let start = table.range(line).unwrap_or(range).start();
        let before = &file.text(db)[start.into()..range.start().into()];
        let fields = [width(&code[line_start..offset]), source, line, width(before)];
        for (field, earlier) in fields.into_iter().zip(previous) {
            write_quantity(&mut mappings, field as i64 - earlier as i64);
        }
        previous = fields;
    }
    let paths: Vec<&str> = sources.iter().map(|file| file.path(db)).collect();
    let texts: Vec<&str> = sources.iter().map(|file| file.text(db)).collect();
    let (paths, texts) = (serde_json::to_string(&paths), serde_json::to_string(&texts));
    format!(
        r#"{{"version":3,"sourceRoot":"flas:///","sources":{},"sourcesContent":{},"names":[],"mappings":"{mappings}"}}"#,
        paths.unwrap_or_default(),
        texts.unwrap_or_default(),
    )
}

/// Source maps count columns in UTF-16 units.
fn width(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.encode_utf16().count() }
}

/// Writes a signed number five bits at a time, in base 64.
fn write_quantity(output: &mut String, value: i64) {
    const DIGITS: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    let mut bits = value.unsigned_abs() << 1 | u64::from(value < 0);
    while bits >= 32 {
        output.push(char::from(DIGITS[(bits & 31 | 32) as usize]));
        bits >>= 5;
    }
    output.push(char::from(DIGITS[bits as usize]));
}
