//! Finds code that is indented with spaces, which FLAS would otherwise pass over as a comment.

use rowan::{TextRange, TextSize};

use crate::SyntaxKind::*;
use crate::lexer::{self, Lexed};
use crate::{ErrorKind, Replacement, SyntaxError};

const DECLARATIONS: &[&str] = &[
    "struct",
    "entity",
    "union",
    "contract",
    "object",
    "service",
    "agent",
    "card",
    "handler",
    "implements",
    "provides",
    "requires",
    "data",
    "protocol",
];
const LONE_KEYWORDS: &[&str] = &["state", "application", "routes", "configure"];
const NAMED_KEYWORDS: &[&str] = &["method", "ctor", "event", "template", "assert", "invoke"];

/// A comment line that starts with white space.
struct Indented<'a> {
    indent: TextRange,
    line: TextRange,
    /// Its indentation in columns.
    width: usize,
    text: &'a str,
}

/// One error if the file has no other code, or else a warning for each line that reads as code.
pub(crate) fn check(text: &str, lexed: &Lexed) -> Vec<SyntaxError> {
    let comments = lexed.tokens.iter().filter(|token| token.kind == LiterateComment);
    let indented: Vec<_> = comments.filter_map(|token| Indented::new(text, token.range)).collect();
    let mut code = indented.iter().filter(|line| reads_as_code(line.text));
    if !lexed.lines.is_empty() {
        return code.map(warning).collect();
    }
    code.next().map(|first| whole_file_error(first, &indented)).into_iter().collect()
}

impl<'a> Indented<'a> {
    fn new(source: &'a str, line: TextRange) -> Option<Self> {
        let text = source[line].trim_start();
        let indent = TextRange::at(line.start(), line.len() - TextSize::of(text));
        let width = source[indent].chars().map(|it| if it == '\t' { 4 } else { 1 }).sum();
        (width > 0).then_some(Self { indent, line, width, text })
    }

    /// The same indentation in tabs, with any spaces left over marking a continuation.
    fn retabbed(&self, step: usize) -> Replacement {
        let (tabs, spaces) = (self.width / step, self.width % step);
        let text = if tabs == 0 { "\t".into() } else { "\t".repeat(tabs) + &" ".repeat(spaces) };
        Replacement { range: self.indent, text }
    }
}

fn warning(line: &Indented) -> SyntaxError {
    let message = "this line starts with spaces, so it is a comment";
    let mut error = SyntaxError::new(ErrorKind::CodeInComment, line.line, message)
        .help("indent code with tabs, or start the line with `//` if it is meant as a comment");
    error.fix = Some(("Indent with tabs".into(), vec![line.retabbed(4)]));
    error
}

fn whole_file_error(first: &Indented, all: &[Indented]) -> SyntaxError {
    let message = "this file is indented with spaces, so all of it is a comment";
    let mut error = SyntaxError::new(ErrorKind::SpacesForTabs, first.indent, message)
        .help("FLAS code is indented with tabs, and a top-level definition has one");
    let edits = all.iter().map(|line| line.retabbed(first.width)).collect();
    error.fix = Some(("Indent the file with tabs".into(), edits));
    error
}

/// A guess that errs towards prose: a comment must stay free to say anything.
fn reads_as_code(text: &str) -> bool {
    let kinds: Vec<_> = lexer::kinds(text).collect();
    let word = text.split_whitespace().next().unwrap_or_default();
    if kinds.iter().any(|kind| matches!(kind, Stray | UnclosedString)) || kinds.last() == Some(&Dot)
    {
        return false;
    }
    let short = kinds.len() <= 3 || kinds.contains(&OpenParen);
    match kinds[..] {
        [LowerName] => LONE_KEYWORDS.contains(&word),
        [LowerName, UpperName, ..] if DECLARATIONS.contains(&word) && short => true,
        [LowerName, LowerName | OpenParen, ..] if NAMED_KEYWORDS.contains(&word) && short => true,
        [LowerName | UpperName | OpenParen | Bar | LeftArrow, ..] => {
            kinds.contains(&LeftArrow) || (kinds[0] != UpperName && kinds.contains(&Equals))
        }
        _ => false,
    }
}
