//! Types as they are written.

use crate::SyntaxKind::*;
use crate::parser::Parser;

pub(super) fn type_reference(parser: &mut Parser) {
    let start = parser.checkpoint();
    if parser.at(OpenParen) {
        parser.node(TupleType, |parser| {
            if parser.nth(1) == CloseParen {
                parser.fail_here("`()` is not a type", "a tuple has at least two items");
            }
            parser.bracketed(CloseParen, type_reference);
        });
    } else {
        named_type(parser);
    }
    if parser.at(RightArrow) {
        parser.wrap(start, FunctionType, |parser| {
            parser.bump();
            parser.nested(type_reference);
        });
    }
}

/// `shop.Basket[Item]`: a type's name, with any package or holder before it and arguments after.
pub(super) fn named_type(parser: &mut Parser) {
    if !at_type_name(parser) {
        return parser.expected("a type");
    }
    parser.node(NamedType, |parser| {
        while parser.nth(1) == Dot && (parser.at(LowerName) || parser.nth(2) == UpperName) {
            parser.bump();
            parser.bump();
        }
        parser.expect(UpperName, "a type");
        // A space before `[` makes it a list: `cast Any [1]`, `(Cons [x] rest)`.
        if parser.at(OpenBracket) && parser.is_adjacent() {
            parser.bracketed(CloseBracket, type_reference);
        }
    });
}

/// Whether a capitalised name comes next, perhaps after the name of a package.
pub(super) fn at_type_name(parser: &Parser) -> bool {
    let mut ahead = parser.ahead();
    loop {
        match ahead.next() {
            Some(UpperName) => return true,
            Some(LowerName) if ahead.next() == Some(Dot) => {}
            _ => return false,
        }
    }
}
