//! The lines of a file around some places, ready for annotate-snippets.

use std::ops::Range;

use annotate_snippets::Snippet;
use flas_db::{Database, File, TextRange, TextSize, lines};

use super::harmless::{harmless, harmless_source};

/// Only the lines concerned, so that many errors in a large file are not slow to print.
pub(super) struct Excerpt {
    path: String,
    text: String,
    start: TextSize,
    first_line: usize,
}

impl Excerpt {
    pub(super) fn new(
        db: &Database,
        file: File,
        ranges: impl IntoIterator<Item = TextRange>,
    ) -> Self {
        let (text, table) = (file.text(db), lines(db, file));
        let wanted = ranges.into_iter().reduce(TextRange::cover).unwrap_or_default();
        // A place at the very end may be on a line with no text, which needs the one before it.
        let first =
            table.index_at(wanted.start().min(TextSize::new(text.len().saturating_sub(1) as u32)));
        let line = |index| table.range(index).unwrap_or_default();
        let whole_lines = line(first).cover(line(table.index_at(wanted.end())));
        Self {
            path: harmless(file.path(db)),
            text: harmless_source(&text[whole_lines]),
            start: whole_lines.start(),
            first_line: first + 1,
        }
    }

    /// A range of the file as a range of the excerpt. The renderer panics on any that is not valid.
    pub(super) fn span(&self, range: TextRange) -> Range<usize> {
        let offset = |it: TextSize| {
            self.text.floor_char_boundary(usize::from(it).saturating_sub(self.start.into()))
        };
        offset(range.start())..offset(range.end())
    }

    pub(super) fn into_snippet<Marks: Clone>(self) -> Snippet<'static, Marks> {
        Snippet::source(self.text).path(self.path).line_start(self.first_line)
    }
}
