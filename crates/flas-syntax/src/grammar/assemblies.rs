//! Assemblies: applications and their routes.

use super::tests::value_line;
use super::types::named_type;
use crate::SyntaxKind::*;
use crate::parser::Parser;

pub(super) fn top_level_line(parser: &mut Parser) {
    match parser.keyword() {
        "application" => line(parser, |parser| parser.block(application_line)),
        "library" => line(parser, Parser::no_block),
        _ => parser
            .reject_line("expected `application` or `library`", "definitions go in a `.fl` file"),
    }
}

fn application_line(parser: &mut Parser) {
    match parser.keyword() {
        "title" | "baseuri" => line(parser, setting),
        "routes" => line(parser, |parser| parser.block(routing_line)),
        "card" => line(parser, |parser| {
            named_type(parser);
            parser.expect(FatArrow, "`=>` and the card that shows such an entity");
            named_type(parser);
            parser.no_block();
        }),
        _ => parser.reject_line(
            "expected `title`, `baseuri`, `routes` or `card`",
            "the first card goes beneath `routes`, as `main <- Card`",
        ),
    }
}

fn routing_line(parser: &mut Parser) {
    match parser.keyword() {
        "title" => line(parser, setting),
        "secure" => line(parser, Parser::no_block),
        "enter" | "at" | "exit" => line(parser, |parser| parser.block(value_line)),
        "route" => line(parser, |parser| {
            parser.expect(String, "a segment of the path, as a string");
            parser.block(routing_line);
        }),
        _ => parser.node(CardBinding, |parser| {
            parser.expect(
                LowerName,
                "`route`, `title`, `secure`, `enter`, `at`, `exit` or a name for a card",
            );
            parser.expect(LeftArrow, "`<-` and a card");
            named_type(parser);
            parser.no_block();
        }),
    }
}

fn setting(parser: &mut Parser) {
    parser.expect(String, "a string");
    parser.no_block();
}

fn line<'a>(parser: &mut Parser<'a>, rest: impl FnOnce(&mut Parser<'a>)) {
    parser.node(AssemblyLine, |parser| {
        parser.bump_as(Keyword);
        rest(parser);
    });
}
