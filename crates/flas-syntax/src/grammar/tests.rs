//! Unit tests, system tests and protocol tests.

use super::expressions::{expression, term, terms, variable};
use super::types::{named_type, type_reference};
use crate::SyntaxKind::*;
use crate::parser::Parser;

const STEPS: &str = "the steps are `data`, `assert`, `identical`, `shove`, `invoke`, `contract`, \
    `event`, `input`, `expect`, `close`, `match`, `newdiv`, `render`, `application`, `route`, \
    `login` and `ajax`";

pub(super) fn unit_test_line(parser: &mut Parser) {
    match parser.current_text() {
        "test" => test(parser),
        "ignore" => parser.node(Test, |parser| {
            parser.bump_as(Keyword);
            parser.bump_free_text();
            parser.text_block();
        }),
        "data" => step(parser),
        _ => parser.reject_line(
            "expected `test`, `ignore` or `data`",
            "definitions go in a `.fl` file, where the package's tests can see them",
        ),
    }
}

pub(super) fn protocol_test_file(parser: &mut Parser) {
    let mut is_first = true;
    parser.top_level(|parser| {
        let is_protocol = parser.keyword() == "protocol";
        match (std::mem::take(&mut is_first), is_protocol) {
            (true, false) => {
                parser.misplaced("a protocol test starts with `protocol Contract name`")
            }
            (false, true) => parser.misplaced("a file has one `protocol` line, its first"),
            _ => {}
        }
        if !is_protocol {
            return unit_test_line(parser);
        }
        parser.node(Protocol, |parser| {
            parser.bump_as(Keyword);
            named_type(parser);
            parser.expect(LowerName, "a name for the implementation under test");
            parser.no_block();
        });
    });
}

pub(super) fn system_test_file(parser: &mut Parser) {
    let mut previous = "";
    parser.top_level(|parser| {
        let word = parser.current_text();
        if !matches!(word, "configure" | "test" | "finally") {
            let help =
                "a system test is a `configure` block, then `test` stages, then a `finally` block";
            return parser.reject_line("expected `configure`, `test` or `finally`", help);
        }
        if previous == "finally" {
            parser.misplaced("nothing can follow `finally`");
        } else if word == "configure" && !previous.is_empty() {
            parser.misplaced("`configure` comes first, and only once");
        }
        previous = word;
        if word == "test" {
            return test(parser);
        }
        parser.node(Test, |parser| {
            parser.bump_as(Keyword);
            parser.block(step);
        });
    });
}

fn test(parser: &mut Parser) {
    parser.node(Test, |parser| {
        parser.bump_as(Keyword);
        if parser.at(EndOfLine) {
            parser.expected("a description of the test");
        }
        parser.bump_free_text();
        parser.block(step);
    });
}

fn step(parser: &mut Parser) {
    let rest: fn(&mut Parser) = match parser.current_text() {
        "data" => data,
        "assert" | "identical" => assert,
        "shove" => shove,
        "invoke" => invoke,
        "contract" => contract,
        "event" => event,
        "input" => input,
        "expect" => expect,
        "close" => close,
        "match" => match_content,
        "newdiv" => newdiv,
        "render" => render,
        "application" => application,
        "route" | "login" => navigate,
        "ajax" => ajax,
        _ => return parser.reject_line("this is not a test step", STEPS),
    };
    parser.node(Step, |parser| {
        parser.bump_as(Keyword);
        rest(parser);
    });
}

fn data(parser: &mut Parser) {
    type_reference(parser);
    parser.expect(LowerName, "a name for the data");
    if parser.eat(LeftArrow) {
        expression(parser);
        return parser.no_block();
    }
    parser.block(|parser| {
        parser.node(DataField, |parser| {
            parser.expect(LowerName, "the name of a field");
            parser.expect(LeftArrow, "`<-` and a value for the field");
            expression(parser);
            parser.no_block();
        });
    });
}

fn assert(parser: &mut Parser) {
    expression(parser);
    value_beneath(parser, "the expected value goes on the next line, one tab deeper");
}

fn shove(parser: &mut Parser) {
    term(parser);
    value_beneath(parser, "the value to store goes on the next line, one tab deeper");
}

fn invoke(parser: &mut Parser) {
    expression(parser);
    parser.no_block();
}

fn contract(parser: &mut Parser) {
    variable(parser, "the card, agent or service to call");
    named_type(parser);
    call(parser);
    if parser.eat(RightArrow) {
        parser.node(HandlerParameter, term);
    }
    parser.no_block();
}

fn call(parser: &mut Parser) {
    parser.expect(LowerName, "the name of a method");
    terms(parser);
}

fn event(parser: &mut Parser) {
    variable(parser, "the card that gets the event");
    zone(parser);
    expression(parser);
    parser.no_block();
}

fn input(parser: &mut Parser) {
    variable(parser, "the card to type into");
    zone(parser);
    value_beneath(parser, "the value to enter goes on the next line, one tab deeper");
}

fn expect(parser: &mut Parser) {
    if parser.eat(Cancel) {
        variable(parser, "the handler that should be cancelled");
    } else {
        variable(parser, "the mock that should be called");
        call(parser);
        introduction(parser);
    }
    parser.no_block();
}

fn introduction(parser: &mut Parser) {
    if parser.eat(RightArrow) && !parser.eat(Underscore) {
        parser.expect(IntroducedName, "a new variable, with `_` before its name");
    }
}

fn close(parser: &mut Parser) {
    variable(parser, "the card to close");
    parser.no_block();
}

fn match_content(parser: &mut Parser) {
    variable(parser, "the card to look at");
    let is_category = matches!(
        parser.current_text(),
        "text" | "style" | "value" | "scroll" | "image" | "href" | "route" | "title"
    );
    if !is_category && !parser.at(AttributeName) {
        parser.expected(
            "`text`, `style`, `value`, `scroll`, `image`, `href`, `route`, `title` or an `@attribute`",
        );
    }
    parser.bump_as(Keyword);
    if !parser.at(EndOfLine) && (parser.keyword() != "contains" || parser.nth(1) != EndOfLine) {
        zone(parser);
    }
    _ = parser.eat_keyword("contains") || parser.eat_keyword("fails");
    parser.text_block();
}

fn newdiv(parser: &mut Parser) {
    if !parser.current_text().bytes().all(|byte| byte.is_ascii_digit()) {
        parser.expected("a whole number");
    }
    parser.eat(Number);
    parser.no_block();
}

fn render(parser: &mut Parser) {
    variable(parser, "the object to show");
    parser.expect(FatArrow, "`=>` and the name of a template");
    parser.expect_dashed_name("the name of a template");
    parser.no_block();
}

fn application(parser: &mut Parser) {
    parser.expect(LowerName, "a name for the application");
    parser.no_block();
}

fn navigate(parser: &mut Parser) {
    variable(parser, "the application");
    term(parser);
    introduction(parser);
    parser.no_block();
}

fn ajax(parser: &mut Parser) {
    if parser.eat_keyword("pump") {
        variable(parser, "the server");
        return parser.no_block();
    }
    if !parser.eat_keyword("create") {
        parser.expected("`create` or `pump`");
    }
    parser.expect(LowerName, "a name for the server");
    parser.expect(String, "the server's address, as a string");
    parser.block(|parser| {
        keyword_line(parser, "subscribe", |parser| {
            parser.expect(String, "a path, as a string");
            parser.block(|parser| {
                keyword_line(parser, "responses", |parser| parser.block(value_line))
            });
        });
    });
}

fn keyword_line(parser: &mut Parser, word: &str, rest: impl FnOnce(&mut Parser)) {
    parser.node(Step, |parser| {
        if !parser.eat_keyword(word) {
            parser.expected(&format!("`{word}`"));
        }
        rest(parser);
    });
}

fn zone(parser: &mut Parser) {
    match parser.current() {
        Underscore => parser.node(Zone, Parser::bump),
        LowerName => parser.node(Zone, Parser::bump_zone),
        _ => parser.expected("a zone: the name of a field, or `_` for the whole card"),
    }
}

fn value_beneath(parser: &mut Parser, missing: &str) {
    let mut is_first = true;
    parser.required_block(missing, |parser| {
        if !std::mem::take(&mut is_first) {
            parser.misplaced("only one value goes here; to continue it, add spaces after the tabs");
        }
        value_line(parser);
    });
}

pub(super) fn value_line(parser: &mut Parser) {
    parser.node(ValueLine, |parser| {
        expression(parser);
        parser.no_block();
    });
}
