//! Cuts a text into tokens, and groups them into logical lines by their indentation.
//!
//! No token spans a line end, so a mistake on one line never changes how the next is read.

use logos::Logos;
use rowan::{TextRange, TextSize};

use crate::{ErrorKind, SyntaxError, SyntaxKind};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: SyntaxKind,
    pub range: TextRange,
}

/// A line of code together with its continuation lines.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line {
    /// Its number of leading tabs.
    pub depth: usize,
    /// The index of its first token that is not trivia.
    pub start: usize,
    /// The index after its last token that is not trivia.
    pub end: usize,
}

#[derive(Default)]
pub(crate) struct Lexed {
    pub tokens: Vec<Token>,
    pub lines: Vec<Line>,
    /// Faults of continuation lines. They do not count inside free text.
    pub errors: Vec<SyntaxError>,
}

pub(crate) fn lex(text: &str) -> Lexed {
    let mut lexed = Lexed { tokens: Vec::with_capacity(text.len() / 2), ..Lexed::default() };
    let mut rest = text;
    while !rest.is_empty() {
        let length = rest.bytes().position(|byte| byte == b'\n' || byte == b'\r');
        let (line, after) = rest.split_at(length.unwrap_or(rest.len()));
        let line_end = if after.starts_with("\r\n") { 2 } else { after.len().min(1) };
        lexed.physical_line(line);
        lexed.push(SyntaxKind::Newline, line_end);
        rest = &after[line_end..];
    }
    lexed
}

/// The kinds of the tokens in one line of text, without trivia.
pub(crate) fn kinds(line: &str) -> impl Iterator<Item = SyntaxKind> {
    SyntaxKind::lexer(line)
        .map(|kind| kind.unwrap_or(SyntaxKind::Stray))
        .filter(|kind| !kind.is_trivia())
}

impl Lexed {
    fn physical_line(&mut self, line: &str) {
        let depth = line.bytes().take_while(|&byte| byte == b'\t').count();
        if depth == 0 {
            return self.push(comment_kind(line), line.len());
        }
        self.push(SyntaxKind::Indent, depth);
        let first = self.tokens.len();
        for (kind, span) in SyntaxKind::lexer(&line[depth..]).spanned() {
            self.push(kind.unwrap_or(SyntaxKind::Stray), span.len());
        }
        let is_code = |token: &Token| !token.kind.is_trivia();
        let tokens = &self.tokens[first..];
        if let (Some(start), Some(last)) =
            (tokens.iter().position(is_code), tokens.iter().rposition(is_code))
        {
            let line = Line { depth, start: first + start, end: first + last + 1 };
            if start == 0 { self.lines.push(line) } else { self.continuation(line) }
        }
    }

    /// Joins a line that has spaces after its tabs to the line before.
    fn continuation(&mut self, line: Line) {
        let spaces = self.tokens[line.start - 1].range;
        let error = |message| SyntaxError::new(ErrorKind::BadIndentation, spaces, message);
        match self.lines.last_mut() {
            Some(previous) if previous.depth == line.depth => previous.end = line.end,
            Some(previous) if previous.depth < line.depth => {
                previous.end = line.end;
                let tabs = self.tokens[line.start - 2].range;
                self.errors.push(
                    error("this continuation has more tabs than the line that it continues")
                        .help("a continuation line has the same tabs, and then spaces")
                        .replace("Use the same tabs", tabs, &"\t".repeat(previous.depth)),
                );
            }
            _ => {
                self.lines.push(line);
                self.errors.push(
                    error("spaces after the tabs continue a line, but there is none to continue")
                        .help("indent with tabs alone")
                        .replace("Remove the spaces", spaces, ""),
                );
            }
        }
    }

    fn push(&mut self, kind: SyntaxKind, length: usize) {
        if length > 0 {
            let start = self.tokens.last().map_or(TextSize::new(0), |token| token.range.end());
            let range = TextRange::at(start, TextSize::new(length as u32));
            self.tokens.push(Token { kind, range });
        }
    }
}

fn comment_kind(line: &str) -> SyntaxKind {
    match line.trim_start() {
        "" => SyntaxKind::Whitespace,
        text if text.starts_with("//") => SyntaxKind::Comment,
        _ => SyntaxKind::LiterateComment,
    }
}
