//! A typed view of the tree. Any part may be missing from broken code, so nothing here panics.

mod expressions;
mod lines;

pub use expressions::*;
pub use lines::*;
use rowan::{NodeOrToken, TextRange};

use crate::{SyntaxKind, SyntaxNode, SyntaxToken};

/// A node of one of the kinds that a type stands for.
pub trait AstNode: Sized {
    fn cast(node: SyntaxNode) -> Option<Self>;

    fn syntax(&self) -> &SyntaxNode;

    fn range(&self) -> TextRange {
        self.syntax().text_range()
    }

    /// The range of a line without the lines beneath it.
    fn header_range(&self) -> TextRange {
        let block = self.syntax().last_child().filter(|child| child.kind() == SyntaxKind::Block);
        TextRange::new(
            self.range().start(),
            block.map_or(self.range().end(), |it| it.text_range().start()),
        )
    }

    /// Whether a part of this line, but not of the lines beneath it, could not be parsed.
    fn has_error(&self) -> bool {
        self.syntax().children().any(|child| child.kind() == SyntaxKind::Error)
    }

    /// The lines beneath this one that are of type `Child`.
    fn lines<Child: AstNode>(&self) -> impl Iterator<Item = Child> + use<Self, Child> {
        let block = self.syntax().last_child().filter(|child| child.kind() == SyntaxKind::Block);
        block.into_iter().flat_map(|block| block.children()).filter_map(Child::cast)
    }

    /// The first keyword of the line, such as `struct` or `entity`.
    fn keyword(&self) -> Option<SyntaxToken> {
        token(self.syntax(), SyntaxKind::Keyword)
    }

    fn has_keyword(&self, word: &str) -> bool {
        tokens(self.syntax(), SyntaxKind::Keyword).any(|keyword| keyword.text() == word)
    }
}

/// Declares the types of nodes, each with accessors for its parts.
macro_rules! nodes {
    ($($(#[$meta:meta])* $node:ident { $($part:ident: $how:ident $what:ident,)* })*) => {$(
        $(#[$meta])*
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub struct $node(pub(crate) SyntaxNode);

        impl AstNode for $node {
            fn cast(node: SyntaxNode) -> Option<Self> {
                (node.kind() == SyntaxKind::$node).then_some(Self(node))
            }

            fn syntax(&self) -> &SyntaxNode {
                &self.0
            }
        }

        impl $node {
            $(super::part!($part, $how, $what);)*
        }
    )*};
}

macro_rules! part {
    ($part:ident, token, $kind:ident) => {
        pub fn $part(&self) -> Option<SyntaxToken> {
            super::token(&self.0, SyntaxKind::$kind)
        }
    };
    ($part:ident, tokens, $kind:ident) => {
        pub fn $part(&self) -> impl Iterator<Item = SyntaxToken> + use<> {
            super::tokens(&self.0, SyntaxKind::$kind)
        }
    };
    ($part:ident, child, $child:ident) => {
        pub fn $part(&self) -> Option<$child> {
            self.0.children().find_map($child::cast)
        }
    };
    ($part:ident, second, $child:ident) => {
        pub fn $part(&self) -> Option<$child> {
            self.0.children().filter_map($child::cast).nth(1)
        }
    };
    ($part:ident, children, $child:ident) => {
        pub fn $part(&self) -> impl Iterator<Item = $child> + use<> {
            self.0.children().filter_map($child::cast)
        }
    };
}

/// Declares a choice between types of node.
macro_rules! choice {
    ($(#[$meta:meta])* $choice:ident { $($variant:ident($node:ident),)* }) => {
        $(#[$meta])*
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub enum $choice {
            $($variant($node),)*
        }

        impl AstNode for $choice {
            fn cast(node: SyntaxNode) -> Option<Self> {
                match node.kind() {
                    $(SyntaxKind::$node => Some(Self::$variant($node(node))),)*
                    _ => None,
                }
            }

            fn syntax(&self) -> &SyntaxNode {
                match self {
                    $(Self::$variant(node) => &node.0,)*
                }
            }
        }
    };
}

use {choice, nodes, part};

fn token(node: &SyntaxNode, kind: SyntaxKind) -> Option<SyntaxToken> {
    tokens(node, kind).next()
}

fn tokens(node: &SyntaxNode, kind: SyntaxKind) -> impl Iterator<Item = SyntaxToken> + use<> {
    own_tokens(node).filter(move |token| token.kind() == kind)
}

/// The tokens that are a node's direct children, without trivia.
fn own_tokens(node: &SyntaxNode) -> impl Iterator<Item = SyntaxToken> + use<> {
    let tokens = node.children_with_tokens().filter_map(NodeOrToken::into_token);
    tokens.filter(|token| !token.kind().is_trivia())
}

/// The text that a string token stands for: no outer quotes, and doubled ones made single.
pub fn string_value(token: &SyntaxToken) -> String {
    let text = token.text();
    let inside = text.get(1..text.len().saturating_sub(1)).unwrap_or_default();
    if text.starts_with('"') { inside.replace("\"\"", "\"") } else { inside.replace("''", "'") }
}

/// The literate comment directly above the line that `node` starts, with its lines trimmed.
pub fn documentation(node: &SyntaxNode) -> Option<String> {
    let first = node.first_token()?;
    let mut lines = Vec::new();
    let mut line_ends = 0;
    for token in std::iter::successors(previous_token(&first), previous_token) {
        match token.kind() {
            SyntaxKind::Newline if line_ends == 0 => line_ends += 1,
            SyntaxKind::Indent | SyntaxKind::Whitespace => {}
            SyntaxKind::LiterateComment => {
                lines.push(token.text().trim_end().to_owned());
                line_ends = 0;
            }
            _ => break,
        }
    }
    lines.reverse();
    (!lines.is_empty()).then(|| lines.join("\n"))
}

/// As rowan's `prev_token`, which gives up at a node without tokens.
pub fn previous_token(token: &SyntaxToken) -> Option<SyntaxToken> {
    token.prev_token().or_else(|| {
        let root = token.parent_ancestors().last()?;
        let start = token.text_range().start();
        root.token_at_offset(start).left_biased().filter(|found| found.text_range().end() == start)
    })
}
