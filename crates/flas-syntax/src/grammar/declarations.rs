//! Top-level declarations: data types, contracts, and the holders of state with their members.

use super::expressions::expression;
use super::functions::{function_case, implementation_method, keyword_method, scope_line};
use super::patterns::{pattern, patterns};
use super::templates::template;
use super::types::{named_type, type_reference};
use crate::SyntaxKind::*;
use crate::parser::Parser;
use crate::{Dialect, is_type_variable};

pub(super) fn top_level_line(parser: &mut Parser) {
    let start = parser.checkpoint();
    let is_native = eat_native(parser);
    // No word is reserved, so `union a b = …` defines a function.
    let is_function = parser.nth(1) != UpperName && parser.ahead().any(|kind| kind == Equals);
    match if is_function { "" } else { parser.keyword() } {
        "struct" | "entity" => parser.wrap(start, StructDeclaration, |parser| {
            type_header(parser);
            parser.block(field);
        }),
        "union" => parser.wrap(start, UnionDeclaration, union),
        "contract" => parser.wrap(start, ContractDeclaration, contract),
        word @ ("object" | "agent" | "card" | "service") => {
            parser.wrap(start, HolderDeclaration, |parser| {
                type_header(parser);
                parser.block(|parser| member(parser, word));
            })
        }
        "type" if is_native => parser.wrap(start, NativeType, |parser| {
            type_header(parser);
            parser.no_block();
        }),
        _ if is_native => parser.wrap(start, NativeFunction, native_function),
        "import" if !is_function && !parser.has_block() => parser.reject_line(
            "FLAS has no `import`",
            "use another package's names with its name before them: `shop.basket.total`",
        ),
        "test" if !is_function && !parser.block_starts_with(Bar) => {
            parser.reject_line(
                "a test cannot go in a `.fl` file",
                "put it in a `.ut` file beside this one",
            );
        }
        _ => scope_line(parser),
    }
}

fn eat_native(parser: &mut Parser) -> bool {
    parser.dialect == Dialect::Library && parser.eat_keyword("native")
}

fn type_header(parser: &mut Parser) {
    let keyword = parser.current_text();
    parser.bump_as(Keyword);
    declared_type_name(parser, &format!("a capitalised name for the {keyword}"));
    if parser.at(UpperName) && !matches!(keyword, "agent" | "card" | "service") {
        parser.node(TypeParameters, |parser| {
            while parser.at(UpperName) {
                if !is_type_variable(parser.current_text()) {
                    parser.expected("a type variable such as `A` or `K2`");
                }
                parser.bump();
            }
        });
    }
}

pub(super) fn declared_type_name(parser: &mut Parser, what: &str) {
    if parser.at(UpperName) && is_type_variable(parser.current_text()) {
        parser.fail_here(
            "this name is that of a type variable",
            "the name of a type has three characters or more, or two with a lower-case letter",
        );
    }
    parser.expect(UpperName, what);
}

fn field(parser: &mut Parser) {
    parser.node(FieldDeclaration, |parser| {
        eat_native(parser);
        if parser.at(LowerName) && parser.nth(1) != Dot {
            parser.fail_here("expected the type of a field", "the type comes first: `String name`");
        }
        type_reference(parser);
        parser.expect(LowerName, "the name of the field");
        if parser.at(Equals) {
            parser.fail_here(
                "expected `<-` or the end of the line",
                "a first value follows `<-`, not `=`",
            );
        }
        if parser.eat(LeftArrow) {
            expression(parser);
        }
        parser.no_block();
    });
}

fn union(parser: &mut Parser) {
    type_header(parser);
    parser.required_block("a union lists its members beneath it, one to a line", |parser| {
        parser.node(UnionMember, |parser| {
            named_type(parser);
            parser.no_block();
        });
    });
}

fn contract(parser: &mut Parser) {
    parser.bump_as(Keyword);
    _ = parser.eat_keyword("service") || parser.eat_keyword("handler");
    declared_type_name(parser, "a capitalised name for the contract");
    parser.block(|parser| {
        parser.node(ContractMethod, |parser| {
            if parser.nth(1) == LowerName {
                parser.eat_keyword("optional");
            }
            signature(parser);
            parser.no_block();
        });
    });
}

fn signature(parser: &mut Parser) {
    parser.expect(LowerName, "the name of a method");
    patterns(parser);
    handler_parameter(parser);
}

pub(super) fn handler_parameter(parser: &mut Parser) {
    if parser.at(RightArrow) {
        parser.node(HandlerParameter, |parser| {
            parser.bump();
            pattern(parser);
        });
    }
}

/// After `native`: any of the words `test`, `lazy`, `ctor`, `acor` and `method`, then a signature.
fn native_function(parser: &mut Parser) {
    while parser.nth(1) == LowerName && parser.at(LowerName) {
        parser.bump_as(Keyword);
    }
    signature(parser);
    if parser.eat(Equals) {
        type_reference(parser);
    }
    parser.no_block();
}

/// A line of an object, agent, card or service, as `holder` says.
fn member(parser: &mut Parser, holder: &str) {
    let start = parser.checkpoint();
    if eat_native(parser) {
        return parser.wrap(start, NativeFunction, native_function);
    }
    let keyword = parser.keyword();
    if keyword != "acor" && parser.ahead().any(|kind| kind == Equals) {
        return scope_line(parser);
    }
    if let Some((message, help)) = refusal(holder, keyword) {
        return parser.reject_line(message, help);
    }
    match keyword {
        "state" => parser.node(State, |parser| {
            parser.bump_as(Keyword);
            parser.block(field);
        }),
        "requires" => parser.node(Requires, |parser| {
            parser.bump_as(Keyword);
            named_type(parser);
            parser.expect(LowerName, "a name for the service");
            parser.no_block();
        }),
        "provides" | "implements" => parser.node(Implementation, |parser| {
            parser.bump_as(Keyword);
            named_type(parser);
            if keyword == "provides" {
                parser.eat(LowerName);
            }
            parser.block(implementation_method);
        }),
        "acor" => parser.node(FunctionCase, |parser| {
            parser.bump_as(Keyword);
            function_case(parser);
        }),
        "ctor" | "event" => keyword_method(parser),
        "template" => template(parser),
        _ => scope_line(parser),
    }
}

/// Why a holder cannot have a member that starts with this keyword, and what to do instead.
fn refusal(holder: &str, keyword: &str) -> Option<(&'static str, &'static str)> {
    Some(match (holder, keyword) {
        ("service", "state") => {
            ("a service has no state", "an `agent` can provide a service and keep state")
        }
        ("service" | "agent", "template" | "event") => (
            "only cards and objects have templates and events",
            "make this a `card` if it is to be seen",
        ),
        ("service" | "agent" | "card", "ctor") => {
            ("only objects have constructors", "implement `Lifecycle` to act when this is created")
        }
        ("service" | "agent" | "card", "acor") => {
            ("only objects have accessors", "leave out `acor` to define a function for use inside")
        }
        ("object", "provides" | "implements") => {
            ("an object cannot implement a contract", "cards, agents, services and handlers can")
        }
        _ => return None,
    })
}
