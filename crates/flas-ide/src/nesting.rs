//! Which lines a place is beneath. Indentation decides, so it works on a line with nothing in it.

use flas_db::{Db, TextRange, TextSize};
use flas_hir::parse;
use flas_syntax::ast::previous_token;
use flas_syntax::{SyntaxKind, SyntaxNode, SyntaxToken};

use crate::Position;

pub(crate) struct Nesting {
    /// The lines above, outermost first.
    pub parents: Vec<SyntaxNode>,
    /// The line itself, if any of it comes before the place.
    pub line: Option<SyntaxNode>,
    pub depth: usize,
}

impl Nesting {
    pub(crate) fn at(db: &dyn Db, Position { file, offset }: Position) -> Self {
        let text = file.text(db);
        let start = line_start(text, offset);
        let depth = depth_at(text, offset);
        let is_continuation = text[usize::from(start) + depth..].starts_with(' ');
        let mut nesting = Self { parents: Vec::new(), line: None, depth };
        let mut container = Some(parse(db, file).syntax());
        while let Some(last) = container
            .take()
            .and_then(|it| it.children().take_while(|it| it.text_range().start() <= offset).last())
        {
            let first = last.text_range().start();
            if depth_at(text, first) < depth {
                container = block_of(&last);
                nesting.parents.push(last);
            } else if first >= start || is_continuation {
                nesting.line = Some(last);
            }
        }
        nesting
    }

    /// The parents and then the line itself.
    pub(crate) fn lines(&self) -> impl DoubleEndedIterator<Item = &SyntaxNode> {
        self.parents.iter().chain(&self.line)
    }
}

pub(crate) fn line_start(text: &str, offset: TextSize) -> TextSize {
    TextSize::new(text[..offset.into()].rfind(['\n', '\r']).map_or(0, |end| end as u32 + 1))
}

pub(crate) fn line_end(text: &str, offset: TextSize) -> TextSize {
    let rest = &text[offset.into()..];
    offset + TextSize::new(rest.find(['\n', '\r']).unwrap_or(rest.len()) as u32)
}

/// The number of tabs that start a line, as far as `offset`.
pub(crate) fn depth_at(text: &str, offset: TextSize) -> usize {
    let before = &text[TextRange::new(line_start(text, offset), offset)];
    before.bytes().take_while(|&byte| byte == b'\t').count()
}

pub(crate) fn block_of(line: &SyntaxNode) -> Option<SyntaxNode> {
    line.last_child().filter(|child| child.kind() == SyntaxKind::Block)
}

pub(crate) fn is_line(node: &SyntaxNode) -> bool {
    node.parent().is_some_and(|it| matches!(it.kind(), SyntaxKind::Block | SyntaxKind::SourceFile))
}

/// The line that a node is, or is part of.
pub(crate) fn line_of(node: &SyntaxNode) -> Option<SyntaxNode> {
    node.ancestors().find(is_line)
}

pub(crate) fn parent_line(line: &SyntaxNode) -> Option<SyntaxNode> {
    line_of(&line.parent()?)
}

/// A line without the lines beneath it.
pub(crate) fn header_range(line: &SyntaxNode) -> TextRange {
    let end = block_of(line).map_or(line.text_range().end(), |block| block.text_range().start());
    TextRange::new(line.text_range().start(), end)
}

/// The token that holds the character at an offset.
pub(crate) fn token_after(root: &SyntaxNode, offset: TextSize) -> Option<SyntaxToken> {
    let range = TextRange::at(offset, TextSize::new(1));
    root.text_range().contains_range(range).then(|| root.covering_element(range).into_token())?
}

/// The token that holds the character before an offset.
pub(crate) fn token_before(root: &SyntaxNode, offset: TextSize) -> Option<SyntaxToken> {
    token_after(root, offset.checked_sub(TextSize::new(1))?)
}

/// The tokens of a line that end by `offset`, without trivia.
pub(crate) fn tokens_until(line: &SyntaxNode, offset: TextSize) -> Vec<SyntaxToken> {
    let last = line.ancestors().last().and_then(|root| token_before(&root, offset));
    let mut tokens: Vec<_> = std::iter::successors(last, previous_token)
        .take_while(|token| token.text_range().start() >= line.text_range().start())
        .filter(|token| !token.kind().is_trivia() && token.text_range().end() <= offset)
        .collect();
    tokens.reverse();
    tokens
}

pub(crate) fn tokens_in(node: &SyntaxNode) -> impl Iterator<Item = SyntaxToken> + use<> {
    node.descendants_with_tokens().filter_map(|element| element.into_token())
}
