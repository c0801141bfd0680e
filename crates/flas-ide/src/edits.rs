//! Making and applying changes to text.

use flas_db::{Db, Edit, File, Span, TextRange, TextSize};

use crate::nesting::line_end;

/// Adds lines, each with `depth` tabs before it, after the line that holds `offset`.
pub(crate) fn insert_lines(
    db: &dyn Db,
    file: File,
    offset: TextSize,
    depth: usize,
    lines: impl IntoIterator<Item = String>,
) -> Edit {
    let indent = "\t".repeat(depth);
    let indented =
        |line: String| if line.is_empty() { "\n".to_owned() } else { format!("\n{indent}{line}") };
    let range = TextRange::empty(line_end(file.text(db), offset));
    Edit { place: Span { file, range }, text: lines.into_iter().map(indented).collect() }
}

/// The compiler writes fixes with LF, which a file with other line ends should not gain.
pub(crate) fn with_own_line_ends(db: &dyn Db, edit: Edit) -> Edit {
    let text = edit.place.file.text(db);
    let ending = match text.find(['\n', '\r']).map(|index| &text[index..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) if rest.starts_with('\r') => "\r",
        _ => return edit,
    };
    Edit { text: edit.text.replace("\r\n", "\n").replace('\n', ending), ..edit }
}

/// The text of a file after those of `edits` that are in it, which must be in order.
pub(crate) fn edited_text(db: &dyn Db, file: File, edits: &[Edit]) -> String {
    let mut text = file.text(db).to_owned();
    for edit in edits.iter().rev().filter(|edit| edit.place.file == file) {
        text.replace_range(std::ops::Range::<usize>::from(edit.place.range), &edit.text);
    }
    text
}
