//! The lines of a text, each with the standard spacing between its tokens.

use flas_syntax::SyntaxKind::{
    Comment, Equals, FatArrow, Indent, LeftArrow, LiterateComment, Newline, Whitespace,
};
use flas_syntax::{SyntaxKind, SyntaxNode, SyntaxToken};
use unicode_width::UnicodeWidthStr;

use crate::spacing::needs_space;

/// How wide a tab is taken to be, in judging whether the author has lined things up.
const TAB_WIDTH: usize = 4;

#[derive(Default)]
pub(crate) struct Line {
    /// The tabs, and the spaces of a continuation, as the author wrote them.
    pub indent: String,
    pub text: String,
    /// The last line may have none.
    pub end: Option<String>,
    /// The first `=`, `<-` or `=>` that has code before it.
    pub separator: Option<Anchor>,
    /// The comment that follows the code.
    pub comment: Option<Anchor>,
}

/// A token that may be lined up with its like on neighbouring lines.
#[derive(Clone, Copy)]
pub(crate) struct Anchor {
    pub kind: SyntaxKind,
    /// Where it is in [`Line::text`].
    pub offset: usize,
    pub written_column: usize,
    /// Whether the author put more than one space before it.
    pub was_padded: bool,
}

pub(crate) fn split(file: &SyntaxNode) -> Vec<Line> {
    let tokens: Vec<_> = file.descendants_with_tokens().filter_map(|it| it.into_token()).collect();
    tokens.split_inclusive(|token| token.kind() == Newline).map(Line::new).collect()
}

impl Line {
    fn new(tokens: &[SyntaxToken]) -> Self {
        let mut line = Self::default();
        let mut previous: Option<&SyntaxToken> = None;
        let (mut column, mut gap) = (0, "");
        for token in tokens {
            match token.kind() {
                Newline => line.end = Some(token.text().to_owned()),
                Indent | Whitespace if previous.is_none() => line.indent += token.text(),
                Whitespace => gap = token.text(),
                _ => {
                    if let Some(previous) = previous {
                        if needs_space(previous, token) {
                            line.text.push(' ');
                        }
                        line.note_anchor(token.kind(), column, gap);
                    }
                    line.text += kept_text(token);
                    previous = Some(token);
                    gap = "";
                }
            }
            column = column_after(token.text(), column);
        }
        line
    }

    pub(crate) fn is_blank(&self) -> bool {
        self.text.is_empty()
    }

    /// Puts spaces before the token at `offset`.
    pub(crate) fn pad(&mut self, offset: usize, spaces: usize) {
        self.text.insert_str(offset, &" ".repeat(spaces));
        let anchors = self.separator.iter_mut().chain(&mut self.comment);
        for anchor in anchors.filter(|anchor| anchor.offset >= offset) {
            anchor.offset += spaces;
        }
    }

    /// The column of `offset` in the line as it now is.
    pub(crate) fn column(&self, offset: usize) -> usize {
        column_after(&self.text[..offset], column_after(&self.indent, 0))
    }

    fn note_anchor(&mut self, kind: SyntaxKind, written_column: usize, gap: &str) {
        let slot = match kind {
            Equals | LeftArrow | FatArrow => &mut self.separator,
            Comment => &mut self.comment,
            _ => return,
        };
        let was_padded = !matches!(gap, "" | " ");
        slot.get_or_insert(Anchor { kind, offset: self.text.len(), written_column, was_padded });
    }
}

/// Prose keeps its trailing spaces, which in Markdown break a line.
fn kept_text(token: &SyntaxToken) -> &str {
    match token.kind() {
        LiterateComment => token.text(),
        _ => token.text().trim_end_matches([' ', '\t']),
    }
}

fn column_after(text: &str, start: usize) -> usize {
    let mut parts = text.split('\t');
    let first = start + parts.next().map_or(0, str::width);
    parts.fold(first, |column, part| (column + 1).next_multiple_of(TAB_WIDTH) + part.width())
}
