//! Whether a space goes between two tokens of a line.

use flas_syntax::SyntaxKind::{self, *};
use flas_syntax::SyntaxToken;

/// Words that are keywords only with white space after them: `type(x)` calls a function.
const KEYWORDS_IF_APART: &[&str] = &[
    "acor",
    "agent",
    "card",
    "cast",
    "contract",
    "ctor",
    "entity",
    "event",
    "fromJson",
    "implements",
    "import",
    "isa",
    "istype",
    "native",
    "object",
    "provides",
    "requires",
    "service",
    "state",
    "struct",
    "template",
    "test",
    "type",
    "union",
];

pub(crate) fn needs_space(left: &SyntaxToken, right: &SyntaxToken) -> bool {
    match (left.kind(), right.kind()) {
        (_, Comment) => true,
        _ if is_in(left, Zone) => !is_in(right, Zone),
        // Together, these would be read as one number.
        (Number, Dot) => true,
        (OpenParen | OpenBracket | Dot, _) | (OpenBrace, CloseBrace) => false,
        (_, CloseParen | CloseBracket | Comma | Dot | Colon) => false,
        (_, OpenBracket) if is_in(right, NamedType) => false,
        (Bang | Minus, next) if is_in(left, UnaryExpr) || is_in(left, LiteralPattern) => {
            matches!(next, Bang | Minus)
        }
        (LowerName, OpenParen | OpenBracket | OpenBrace | String | Number) => {
            !(KEYWORDS_IF_APART.contains(&left.text()) && touch(left, right))
        }
        _ => true,
    }
}

fn is_in(token: &SyntaxToken, kind: SyntaxKind) -> bool {
    token.parent().is_some_and(|parent| parent.kind() == kind)
}

fn touch(left: &SyntaxToken, right: &SyntaxToken) -> bool {
    left.text_range().end() == right.text_range().start()
}
