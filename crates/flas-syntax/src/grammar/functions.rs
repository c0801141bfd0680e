//! What may be defined in any scope: functions, tuples, methods and handlers.

use super::declarations::{declared_type_name, handler_parameter};
use super::expressions::{at_term, expression, term};
use super::patterns::patterns;
use super::types::named_type;
use crate::SyntaxKind::*;
use crate::parser::Parser;

pub(super) fn scope_line(parser: &mut Parser) {
    match parser.keyword() {
        "method" if parser.nth(1) == LowerName => keyword_method(parser),
        "handler" if parser.nth(1) == UpperName || parser.nth(2) == Dot => handler(parser),
        word @ ("struct" | "entity" | "union" | "contract" | "object" | "service" | "agent"
        | "card")
            if parser.nth(1) == UpperName && !parser.ahead().any(|kind| kind == Equals) =>
        {
            let message = format!("`{word}` cannot be nested in another definition");
            parser.reject_line(message, "move it to the top level, with one tab");
        }
        word @ ("state" | "ctor" | "template" | "event" | "requires" | "provides"
        | "implements")
            if !parser.ahead().any(|kind| kind == Equals) && !parser.has_equations() =>
        {
            let message = format!("`{word}` belongs directly inside a card, an agent or an object");
            parser.reject_line(message, "put it one tab deeper than the line that declares one");
        }
        _ if parser.at(LowerName) => parser.node(FunctionCase, function_case),
        _ if parser.at(OpenParen) => tuple_definition(parser),
        _ => parser.node(Error, not_a_definition),
    }
}

fn not_a_definition(parser: &mut Parser) {
    match parser.current() {
        UpperName => parser.fail_here(
            "the name of a function starts with a lower-case letter",
            "a type is declared with `struct`, `entity` or `union` before its name",
        ),
        Bar | Equals => parser.fail_here(
            "a guarded equation cannot go here",
            "guards go beneath a function's name and parameters, and that line has no `=`",
        ),
        _ => parser.expected("a definition"),
    }
    parser.no_block();
}

/// From the function's name on.
pub(super) fn function_case(parser: &mut Parser) {
    parser.expect(LowerName, "the name of a function");
    patterns(parser);
    if parser.eat(Equals) {
        expression(parser);
        return parser.block(scope_line);
    }
    if !parser.at(EndOfLine) {
        parser.expected("a parameter or `=`");
    }
    let mut after_default = false;
    parser.required_block("this function needs `=` and a value, or guards beneath it", |parser| {
        if after_default {
            parser.misplaced("no equation can follow the one without a condition");
        }
        parser.node(Equation, |parser| after_default = equation(parser));
    });
}

/// Tells whether the equation is the default one.
fn equation(parser: &mut Parser) -> bool {
    let has_bar = parser.eat(Bar);
    let is_default = parser.at(Equals);
    if !has_bar && !is_default {
        parser.fail_here(
            "expected `|` and a condition, or `=`",
            "nested definitions go one tab deeper, beneath the last equation",
        );
    }
    if !is_default {
        expression(parser);
    }
    parser.expect(Equals, "`=` and a value");
    expression(parser);
    nested_scope(parser, "nested definitions go beneath the last equation");
    is_default
}

/// The definitions beneath the last of several lines, which all of those lines can see.
fn nested_scope(parser: &mut Parser, misplaced: &str) {
    let mut may_define = !parser.has_block() || parser.is_last_in_block();
    parser.block(|parser| {
        if !std::mem::replace(&mut may_define, true) {
            parser.misplaced(misplaced);
        }
        scope_line(parser);
    });
}

fn tuple_definition(parser: &mut Parser) {
    parser.node(TupleDefinition, |parser| {
        let name =
            |parser: &mut Parser| parser.expect(LowerName, "a name for an item of the tuple");
        if parser.bracketed(CloseParen, name) < 2 {
            parser.fail_here(
                "a tuple has at least two items",
                "for one value, leave out the parentheses",
            );
        }
        parser.expect(Equals, "`=` and a tuple");
        expression(parser);
        parser.block(scope_line);
    });
}

/// `method`, `ctor` or `event`.
pub(super) fn keyword_method(parser: &mut Parser) {
    parser.node(Method, |parser| {
        parser.bump_as(Keyword);
        parser.expect(LowerName, "the name of a method");
        patterns(parser);
        method_body(parser);
    });
}

/// A method that a contract declares.
pub(super) fn implementation_method(parser: &mut Parser) {
    parser.node(Method, |parser| {
        parser.expect(LowerName, "the name of a method of the contract");
        patterns(parser);
        handler_parameter(parser);
        method_body(parser);
    });
}

fn method_body(parser: &mut Parser) {
    if parser.at(Equals) {
        parser.fail_here("a method has no `=`", "write its actions beneath it, each with `<-`");
    }
    let mut is_guarded = None;
    let mut after_default = false;
    parser.block(|parser| {
        if *is_guarded.get_or_insert(parser.at(Bar)) != parser.at(Bar) {
            parser.misplaced(
                "a method has either guards, with actions beneath each, or only actions",
            );
        } else if after_default {
            parser.misplaced("no guard can follow the one without a condition");
        }
        if !parser.at(Bar) {
            return action(parser);
        }
        parser.node(MethodGuard, |parser| {
            parser.bump();
            after_default = parser.at(EndOfLine);
            if !after_default {
                expression(parser);
            }
            parser.block(action);
        });
    });
}

fn action(parser: &mut Parser) {
    let is_send = parser.at(LeftArrow);
    parser.node(if is_send { SendAction } else { AssignAction }, |parser| {
        if !is_send {
            assignment_target(parser);
        }
        parser.bump();
        expression(parser);
        if is_send && parser.eat(FatArrow) {
            expression(parser);
        }
        nested_scope(parser, "nested definitions go beneath the last action");
    });
}

fn assignment_target(parser: &mut Parser) {
    if !at_term(parser) {
        parser.expected("an action: `<- message` or `field <- value`");
    }
    term(parser);
    let help = if parser.ahead().any(|kind| kind == Equals) {
        "state is assigned with `<-`; \
         definitions with `=` go one tab deeper, beneath the last action"
    } else if !parser.at(LeftArrow) {
        "to send a message, start the line with `<-`"
    } else {
        return;
    };
    parser.fail_here("expected `<-` and a value to assign", help);
}

fn handler(parser: &mut Parser) {
    parser.node(HandlerDefinition, |parser| {
        parser.bump_as(Keyword);
        named_type(parser);
        declared_type_name(parser, "the name of the handler, after that of its contract");
        patterns(parser);
        parser.block(implementation_method);
    });
}
