//! The formatter's result as small edits, which leave the cursor and the editor's marks in place.

use std::time::{Duration, Instant};

use flas_db::{Db, Edit, File, FileKind, Origin, Span, TextRange, TextSize};
use flas_hir::dialect;
use similar::{Algorithm, DiffTag, capture_diff_slices_deadline};

/// After this long the comparison settles for larger edits.
const COMPARISON_TIME: Duration = Duration::from_millis(200);

/// Nothing if the file has syntax errors, or is not one that people format.
pub fn format(db: &dyn Db, file: File) -> Option<Vec<Edit>> {
    if file.origin(db) == Origin::Library || file.kind(db) == FileKind::Design {
        return None;
    }
    let formatted = flas_fmt::format(file.text(db), dialect(file.kind(db)))?;
    let edit = |(range, text)| Edit { place: Span { file, range }, text };
    Some(differences(file.text(db), &formatted).into_iter().map(edit).collect())
}

fn differences(old: &str, new: &str) -> Vec<(TextRange, String)> {
    let (old, new) = (pieces(old), pieces(new));
    let deadline = Some(Instant::now() + COMPARISON_TIME);
    let mut offset = TextSize::new(0);
    let mut changes = Vec::new();
    for operation in capture_diff_slices_deadline(Algorithm::Myers, &old, &new, deadline) {
        let (tag, removed, added) = operation.as_tag_tuple();
        let range = TextRange::at(offset, old[removed].iter().map(|&it| TextSize::of(it)).sum());
        offset = range.end();
        if tag != DiffTag::Equal {
            changes.push((range, new[added].concat()));
        }
    }
    changes
}

/// Words, line ends, and other characters one by one. A CRLF is never cut in two.
fn pieces(mut text: &str) -> Vec<&str> {
    let mut all = Vec::new();
    while let Some(first) = text.chars().next() {
        let word = text.find(|it: char| !it.is_alphanumeric()).unwrap_or(text.len());
        let length = if text.starts_with("\r\n") { 2 } else { word.max(first.len_utf8()) };
        all.push(&text[..length]);
        text = &text[length..];
    }
    all
}
