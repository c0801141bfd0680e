//! Templates: bindings, styles, attributes and events.

use super::expressions::{at_term, expression, term, terms};
use super::patterns::patterns;
use crate::SyntaxKind::*;
use crate::parser::Parser;

pub(super) fn template(parser: &mut Parser) {
    parser.node(Template, |parser| {
        parser.bump_as(Keyword);
        parser.expect_dashed_name("the name of a template in the design");
        if parser.eat(LeftArrow) {
            if !parser.at(OpenParen) {
                parser.expected("a typed variable such as `(Item item)`");
            }
            patterns(parser);
        }
        parser.block(|parser| {
            if parser.at(LowerName) { field_binding(parser) } else { customization(parser) }
        });
    });
}

fn field_binding(parser: &mut Parser) {
    parser.node(FieldBinding, |parser| {
        parser.expect_dashed_name("the name of a field");
        if parser.at(LeftArrow) {
            bound_value(parser);
            return parser.block(customization);
        }
        if !parser.at(EndOfLine) {
            parser.expected("`<-` and a value for the field");
        }
        let mut after_default = false;
        parser.block(|parser| {
            if parser.at(AttributeName) || !parser.ahead().any(|kind| kind == LeftArrow) {
                return customization(parser);
            }
            if after_default {
                parser.misplaced("no value can follow the one without a condition");
            }
            parser.node(BindingOption, |parser| {
                let has_bar = parser.eat(Bar);
                after_default = parser.at(LeftArrow);
                if has_bar && !after_default {
                    expression(parser);
                }
                bound_value(parser);
                parser.block(customization);
            });
        });
    });
}

fn bound_value(parser: &mut Parser) {
    parser.node(BoundValue, |parser| {
        parser.expect(LeftArrow, "`<-` and a value for the field");
        expression(parser);
        if parser.eat(FatArrow) {
            parser.expect_dashed_name("the name of a template");
        }
    });
}

fn customization(parser: &mut Parser) {
    match parser.current() {
        Bar => parser.node(StyleLine, style_line),
        AttributeName => parser.node(AttributeLine, |parser| {
            parser.bump();
            parser.expect(LeftArrow, "`<-` and a value for the attribute");
            expression(parser);
            parser.no_block();
        }),
        FatArrow => parser.node(EventLine, |parser| {
            parser.bump();
            if parser.at(String) {
                parser.fail_here(
                    "expected the name of an event handler",
                    "a style is written `| => \"name\"`",
                );
            }
            parser.expect(LowerName, "the name of an event handler");
            parser.no_block();
        }),
        _ => parser.node(Error, |parser| {
            parser.expected("a style (`| condition => \"name\"`) or an event (`=> handler`)");
            parser.no_block();
        }),
    }
}

fn style_line(parser: &mut Parser) {
    parser.bump();
    let has_condition = !parser.at(FatArrow);
    if has_condition {
        expression(parser);
    }
    if !parser.eat(FatArrow) {
        let message = "a condition needs `=>` and styles after it, or lines beneath it";
        return parser.required_block(message, customization);
    }
    styles(parser);
    if !parser.at(BarBar) {
        return parser.block(customization);
    }
    if !has_condition {
        parser.fail_here(
            "styles after `||` could never apply",
            "put a condition between `|` and `=>`",
        );
    }
    parser.bump();
    styles(parser);
    parser.forbid_block("a style with `||` cannot have lines beneath it");
}

fn styles(parser: &mut Parser) {
    parser.node(Styles, |parser| {
        if !at_term(parser) {
            parser.expected("a style: a string, a variable or an expression in parentheses");
        }
        term(parser);
        terms(parser);
    });
}
