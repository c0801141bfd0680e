//! Between byte offsets and the client's lines and columns.

use flas_db::{Lines, TextRange, TextSize};
use tower_lsp::lsp_types::{Position, PositionEncodingKind, Range};

/// What the client counts columns in.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    pub(crate) fn named(name: &str) -> Option<Self> {
        [Self::Utf8, Self::Utf16, Self::Utf32].into_iter().find(|it| it.kind().as_str() == name)
    }

    pub(crate) fn kind(self) -> PositionEncodingKind {
        match self {
            Self::Utf8 => PositionEncodingKind::UTF8,
            Self::Utf16 => PositionEncodingKind::UTF16,
            Self::Utf32 => PositionEncodingKind::UTF32,
        }
    }

    fn width(self, character: char) -> usize {
        match self {
            Self::Utf8 => character.len_utf8(),
            Self::Utf16 => character.len_utf16(),
            Self::Utf32 => 1,
        }
    }
}

/// The positions of one text.
pub(crate) struct Positions<'a> {
    text: &'a str,
    lines: &'a Lines,
    encoding: Encoding,
}

impl<'a> Positions<'a> {
    pub(crate) fn new(text: &'a str, lines: &'a Lines, encoding: Encoding) -> Self {
        Self { text, lines, encoding }
    }

    /// A position past the end of a line or of the text is taken to be at that end, and one in the
    /// middle of a character to be before it.
    pub(crate) fn offset(&self, position: Position) -> TextSize {
        let Some(line) = self.lines.range(position.line as usize) else {
            return TextSize::of(self.text);
        };
        let mut column = 0;
        let before = self.text[line].trim_end_matches(['\n', '\r']).chars().take_while(|&it| {
            column += self.encoding.width(it);
            column <= position.character as usize
        });
        line.start() + before.map(TextSize::of).sum::<TextSize>()
    }

    pub(crate) fn offsets(&self, range: Range) -> TextRange {
        TextRange::empty(self.offset(range.start)).cover_offset(self.offset(range.end))
    }

    pub(crate) fn position(&self, offset: TextSize) -> Position {
        let line = self.lines.index_at(offset);
        let start = self.lines.range(line).unwrap_or_default().start();
        let before = &self.text[start.into()..self.text.floor_char_boundary(offset.into())];
        let column = match before.is_ascii() {
            true => before.len(),
            false => before.chars().map(|it| self.encoding.width(it)).sum(),
        };
        Position::new(line as u32, column as u32)
    }

    pub(crate) fn range(&self, range: TextRange) -> Range {
        Range::new(self.position(range.start()), self.position(range.end()))
    }
}
