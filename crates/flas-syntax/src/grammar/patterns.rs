//! The patterns that parameters are written as.

use super::types::{at_type_name, named_type, type_reference};
use crate::SyntaxKind::*;
use crate::parser::Parser;

pub(super) fn patterns(parser: &mut Parser) {
    while at_pattern(parser) {
        pattern(parser);
    }
}

fn at_pattern(parser: &Parser) -> bool {
    matches!(
        parser.current(),
        LowerName | UpperName | Underscore | Number | String | OpenParen | OpenBracket
    )
}

pub(super) fn pattern(parser: &mut Parser) {
    match parser.current() {
        _ if at_type_name(parser) => parser.node(StructPattern, named_type),
        LowerName => parser.node(NamePattern, Parser::bump),
        Underscore => parser.node(WildcardPattern, Parser::bump),
        Number | String => parser.node(LiteralPattern, Parser::bump),
        Minus => parser.node(LiteralPattern, |parser| {
            parser.bump();
            parser.expect(Number, "a number");
        }),
        OpenBracket => {
            parser.node(ListPattern, |parser| _ = parser.bracketed(CloseBracket, pattern))
        }
        OpenParen => parenthesized(parser),
        _ => parser.expected("a pattern"),
    }
}

fn parenthesized(parser: &mut Parser) {
    let start = parser.checkpoint();
    let mut kind = TuplePattern;
    if starts_with_type(parser) {
        parser.in_brackets(CloseParen, |parser| {
            type_reference(parser);
            let names_the_value = matches!(parser.current(), LowerName | Underscore)
                && matches!(parser.nth(1), CloseParen | EndOfLine);
            kind = if names_the_value { TypedPattern } else { StructPattern };
            if names_the_value {
                parser.bump();
            } else if parser.at(OpenBrace) {
                parser.bracketed(CloseBrace, field_pattern);
            } else {
                patterns(parser);
            }
        });
    } else {
        if parser.nth(1) == CloseParen {
            parser.fail_here(
                "`()` is not a pattern",
                "without parameters, write the name alone: `total = 0`",
            );
        }
        // With one item, this is only that pattern in parentheses.
        parser.bracketed(CloseParen, pattern);
    }
    parser.wrap(start, kind, |_| {});
}

/// Tells `(Shape s)`, `(Cons h t)` and `((A, B) pair)` from `(x)` and `(Nil, y)`.
fn starts_with_type(parser: &Parser) -> bool {
    let mut depth = 0;
    for kind in parser.ahead() {
        match kind {
            OpenParen | OpenBracket | OpenBrace => depth += 1,
            CloseParen | CloseBracket | CloseBrace if depth == 1 => break,
            CloseParen | CloseBracket | CloseBrace => depth -= 1,
            Comma if depth == 1 => return false,
            _ => {}
        }
    }
    let mut inside = parser.ahead().skip(1).skip_while(|&kind| kind == OpenParen);
    match inside.next() {
        Some(UpperName) => true,
        Some(LowerName) => inside.next() == Some(Dot),
        _ => false,
    }
}

fn field_pattern(parser: &mut Parser) {
    parser.node(FieldPattern, |parser| {
        parser.expect(LowerName, "the name of a field");
        parser.expect(Colon, "`:` and a pattern for the field");
        pattern(parser);
    });
}
