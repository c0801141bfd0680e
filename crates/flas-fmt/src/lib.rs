//! The formatter. It changes only white space, and never moves code from one line to another.
//!
//! `spacing` says what goes between two tokens, `line` rebuilds each line of the text with that,
//! and `columns` keeps the tables that the author has lined up. This crate knows nothing of salsa.

mod columns;
mod line;
mod spacing;

use flas_syntax::{Dialect, ErrorKind, Parse};

use crate::line::Line;

/// The text in the standard layout, or `None` if it has syntax errors.
pub fn format(text: &str, dialect: Dialect) -> Option<String> {
    let parse = Parse::new(text, dialect);
    if parse.errors().iter().any(|error| error.kind != ErrorKind::CodeInComment) {
        return None;
    }
    let mut lines = line::split(&parse.syntax());
    columns::align(&mut lines);
    Some(join(&lines))
}

/// Leaves no blank line at either end and no two together, and ends the last line.
fn join(lines: &[Line]) -> String {
    let mut text = String::new();
    let mut line_end = lines.iter().find_map(|line| line.end.as_deref()).unwrap_or("\n");
    let mut follows_blank = false;
    for line in lines {
        if line.is_blank() {
            follows_blank = !text.is_empty();
            continue;
        }
        if std::mem::take(&mut follows_blank) {
            text += line_end;
        }
        line_end = line.end.as_deref().unwrap_or(line_end);
        text += &line.indent;
        text += &line.text;
        text += line_end;
    }
    text
}
