//! Offsets to lines and back. A line ends with LF, CRLF or a lone CR, as in the lexer and in LSP.

use crate::{Db, File, TextRange, TextSize};

/// The line table of a file.
#[salsa::tracked]
pub fn lines(db: &dyn Db, file: File) -> Lines {
    Lines::new(file.text(db))
}

/// Where each line of a text starts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lines {
    starts: Vec<TextSize>,
    end: TextSize,
}

/// A position as people count it: from 1, with columns in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineColumn {
    pub line: usize,
    pub column: usize,
}

impl Lines {
    pub fn new(text: &str) -> Self {
        let bytes = text.as_bytes();
        let mut starts = vec![TextSize::new(0)];
        for (index, &byte) in bytes.iter().enumerate() {
            if byte == b'\n' || (byte == b'\r' && bytes.get(index + 1) != Some(&b'\n')) {
                starts.push(TextSize::new(index as u32 + 1));
            }
        }
        Self { starts, end: TextSize::of(text) }
    }

    /// The index, from 0, of the line that holds an offset.
    pub fn index_at(&self, offset: TextSize) -> usize {
        self.starts.partition_point(|&start| start <= offset) - 1
    }

    /// The range of the line with this index, its line end included.
    pub fn range(&self, index: usize) -> Option<TextRange> {
        let end = self.starts.get(index + 1).copied().unwrap_or(self.end);
        Some(TextRange::new(*self.starts.get(index)?, end))
    }

    /// The position of an offset in `text`, which must be the text that this table was made from.
    pub fn position(&self, text: &str, offset: TextSize) -> LineColumn {
        let index = self.index_at(offset);
        let before = text.get(self.starts[index].into()..offset.into()).unwrap_or_default();
        LineColumn { line: index + 1, column: before.chars().count() + 1 }
    }
}
