//! Expressions, by precedence climbing.

use super::types::{at_type_name, named_type, type_reference};
use crate::SyntaxKind::{self, *};
use crate::parser::Parser;

pub(super) fn expression(parser: &mut Parser) {
    operation(parser, 0);
}

/// How tightly a binary operator binds. All of them group to the left.
fn precedence(kind: SyntaxKind) -> Option<u8> {
    Some(match kind {
        RightArrow => 1,
        BarBar => 2,
        AndAnd => 3,
        EqualsEquals | NotEquals | Less | LessEquals | Greater | GreaterEquals => 4,
        Plus | Minus | PlusPlus => 5,
        Star | Slash | Percent => 6,
        _ => return None,
    })
}

fn operation(parser: &mut Parser, tighter_than: u8) {
    let start = parser.checkpoint();
    operand(parser);
    while let Some(level) = precedence(parser.current()).filter(|&level| level > tighter_than) {
        parser.wrap(start, BinaryExpr, |parser| {
            parser.bump_operator();
            parser.apart(|parser| operation(parser, level));
        });
    }
}

fn operand(parser: &mut Parser) {
    if matches!(parser.current(), Bang | Minus) {
        return parser.node(UnaryExpr, |parser| {
            parser.bump();
            parser.nested(operand);
        });
    }
    let start = parser.checkpoint();
    if !type_operation(parser) {
        term(parser);
    }
    if at_term(parser) {
        parser.wrap(start, ApplyExpr, terms);
    }
}

/// `cast`, `fromJson`, `istype`, `isa` and `type` are ordinary names unless what they need follows.
fn type_operation(parser: &mut Parser) -> bool {
    let word = parser.current_text();
    let has_operand = || starts_term(parser.nth(1)) && parser.keyword() == word;
    if !matches!(word, "cast" | "fromJson" | "istype" | "isa" | "type") || !has_operand() {
        return false;
    }
    if word == "isa" && parser.nth(1) != UpperName && parser.nth(2) != Dot {
        return false;
    }
    if word == "fromJson" && !at_json_type(parser) {
        return false;
    }
    parser.node(TypeExpr, |parser| {
        parser.bump_as(Keyword);
        if word != "type" {
            type_reference(parser);
            term(parser);
        } else if at_type_name(parser) {
            named_type(parser);
        } else {
            term(parser);
        }
    });
    true
}

/// Whether a type follows `fromJson`, and not the argument of a program's own function of that name.
fn at_json_type(parser: &Parser) -> bool {
    let is_tuple = parser.nth(1) == OpenParen && parser.nth(2) == UpperName;
    let mut ahead = 1;
    while parser.nth(ahead) == LowerName && parser.nth(ahead + 1) == Dot {
        ahead += 2;
    }
    parser.nth(ahead) == UpperName
        || is_tuple && matches!(parser.nth(3), Comma | OpenBracket | RightArrow)
}

fn starts_term(kind: SyntaxKind) -> bool {
    matches!(
        kind,
        LowerName | UpperName | Underscore | Number | String | OpenParen | OpenBracket | OpenBrace
    )
}

pub(super) fn at_term(parser: &Parser) -> bool {
    starts_term(parser.current())
}

pub(super) fn terms(parser: &mut Parser) {
    while at_term(parser) {
        parser.apart(term);
    }
}

/// What can be an argument without parentheses.
pub(super) fn term(parser: &mut Parser) {
    let start = parser.checkpoint();
    atom(parser);
    while parser.at(Dot) {
        parser.wrap(start, MemberExpr, |parser| {
            parser.bump_operator();
            if !parser.eat(UpperName) {
                parser.expect(LowerName, "the name of a member");
            }
        });
    }
}

/// A lone variable, as an expression.
pub(super) fn variable(parser: &mut Parser, what: &str) {
    if parser.at(LowerName) {
        parser.node(NameExpr, Parser::bump);
    } else {
        parser.node(MissingExpr, |parser| parser.expected(what));
    }
}

fn atom(parser: &mut Parser) {
    match parser.current() {
        LowerName | UpperName => parser.node(NameExpr, Parser::bump),
        Underscore => parser.node(HoleExpr, Parser::bump),
        Number | String => parser.node(LiteralExpr, Parser::bump),
        OpenBracket => {
            parser.node(ListExpr, |parser| _ = parser.bracketed(CloseBracket, expression))
        }
        OpenBrace => parser.node(HashExpr, |parser| _ = parser.bracketed(CloseBrace, hash_entry)),
        OpenParen if parser.nth(1) != CloseParen => {
            let start = parser.checkpoint();
            let count = parser.bracketed(CloseParen, expression);
            parser.wrap(start, if count > 1 { TupleExpr } else { ParenExpr }, |_| {});
        }
        OpenParen => parser.node(MissingExpr, |parser| {
            parser.fail_here(
                "`()` is not a value",
                "a function without parameters is used by its name alone",
            );
        }),
        _ => parser.node(MissingExpr, |parser| parser.expected("an expression")),
    }
}

fn hash_entry(parser: &mut Parser) {
    parser.node(HashEntry, |parser| {
        if !parser.eat(String) {
            parser.expect(LowerName, "a key: a name or a string");
        }
        parser.expect(Colon, "`:` and a value for the key");
        expression(parser);
    });
}
