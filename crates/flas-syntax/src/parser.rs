//! The machinery that the grammar drives: a cursor over one logical line, and the tree so far.
//!
//! The first mistake on a line is reported and ends the parse of that line. From then on the
//! cursor shows only [`SyntaxKind::EndOfLine`], so grammar rules unwind without checking.

mod blocks;
mod complaints;

use rowan::{TextRange, TextSize};

use crate::SyntaxKind::{self, *};
use crate::builder::{Builder, Checkpoint};
use crate::lexer::{self, Line, Token};
use crate::{Dialect, ErrorKind, Parse, SyntaxError, stray_code};

/// Brackets, prefix operators and blocks may nest this deep.
const NESTING_LIMIT: usize = 200;
/// One logical line may chain this many operators, since each makes its tree a level deeper.
const OPERATOR_LIMIT: usize = 10_000;

pub(crate) struct Parser<'a> {
    pub dialect: Dialect,
    text: &'a str,
    tokens: Vec<Token>,
    lines: Vec<Line>,
    next_line: usize,
    /// The index of the current token, which is not trivia.
    position: usize,
    /// The end of the tokens that the grammar may see.
    limit: usize,
    /// The index of the first token that is not yet in the tree.
    emitted: usize,
    line_failed: bool,
    nesting: usize,
    operators: usize,
    builder: Builder<'a>,
    errors: Vec<SyntaxError>,
    broken_lines: Vec<TextRange>,
    /// The lexer's errors that no line has claimed yet, the last in the text first.
    layout_errors: Vec<SyntaxError>,
}

impl<'a> Parser<'a> {
    pub(crate) fn new(text: &'a str, dialect: Dialect) -> Self {
        let mut lexed = lexer::lex(text);
        let errors = stray_code::check(text, &lexed);
        lexed.errors.reverse();
        Self {
            dialect,
            text,
            tokens: lexed.tokens,
            lines: lexed.lines,
            next_line: 0,
            position: 0,
            limit: 0,
            emitted: 0,
            line_failed: false,
            nesting: 0,
            operators: 0,
            builder: Builder::default(),
            errors,
            broken_lines: Vec::new(),
            layout_errors: lexed.errors,
        }
    }

    pub(crate) fn finish(mut self) -> Parse {
        self.emit_until(self.tokens.len());
        self.errors.sort_by_key(|error| error.range.start());
        Parse {
            green: self.builder.finish(SourceFile),
            errors: self.errors,
            broken_lines: self.broken_lines,
        }
    }

    // Looking.

    pub(crate) fn current(&self) -> SyntaxKind {
        if self.position < self.limit { self.tokens[self.position].kind } else { EndOfLine }
    }

    pub(crate) fn at(&self, kind: SyntaxKind) -> bool {
        self.current() == kind
    }

    /// The kinds of the rest of the line, from the current token on.
    pub(crate) fn ahead(&self) -> impl Iterator<Item = SyntaxKind> {
        let rest = self.tokens.get(self.position..self.limit).unwrap_or_default();
        rest.iter().map(|token| token.kind).filter(|kind| !kind.is_trivia())
    }

    pub(crate) fn nth(&self, distance: usize) -> SyntaxKind {
        self.ahead().nth(distance).unwrap_or(EndOfLine)
    }

    pub(crate) fn current_text(&self) -> &'a str {
        if self.at(EndOfLine) { "" } else { &self.text[self.tokens[self.position].range] }
    }

    /// The range of the current token, or an empty one at the end of the line.
    pub(crate) fn current_range(&self) -> TextRange {
        if self.at(EndOfLine) {
            TextRange::empty(self.previous_end())
        } else {
            self.tokens[self.position].range
        }
    }

    pub(crate) fn previous_end(&self) -> TextSize {
        self.emitted.checked_sub(1).map_or(TextSize::new(0), |last| self.tokens[last].range.end())
    }

    /// Whether no white space comes before the current token.
    pub(crate) fn is_adjacent(&self) -> bool {
        self.position > 0 && !self.tokens[self.position - 1].kind.is_trivia()
    }

    /// The current word, if it could be a keyword: it stands apart, and is not being defined.
    pub(crate) fn keyword(&self) -> &'a str {
        let stands_apart =
            self.tokens.get(self.position + 1).is_none_or(|next| next.kind.is_trivia());
        if self.at(LowerName) && stands_apart && !matches!(self.nth(1), Equals | LeftArrow) {
            self.current_text()
        } else {
            ""
        }
    }

    // Consuming.

    pub(crate) fn bump(&mut self) {
        self.bump_as(self.current());
    }

    pub(crate) fn bump_as(&mut self, kind: SyntaxKind) {
        if !self.at(EndOfLine) {
            self.bump_joined(kind, self.position + 1);
        }
    }

    pub(crate) fn eat(&mut self, kind: SyntaxKind) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    pub(crate) fn eat_keyword(&mut self, word: &str) -> bool {
        let found = self.keyword() == word;
        if found {
            self.bump_as(Keyword);
        }
        found
    }

    pub(crate) fn expect(&mut self, kind: SyntaxKind, what: &str) {
        if !self.eat(kind) {
            self.expected(what);
        }
    }

    /// Consumes a name that may hold hyphens, which the lexer has cut into several tokens.
    pub(crate) fn expect_dashed_name(&mut self, what: &str) {
        if !self.at(LowerName) {
            return self.expected(what);
        }
        let end = self.end_of_run(|text| text.bytes().all(is_dashed_name_byte));
        self.bump_joined(DashedName, end);
    }

    /// Consumes a run such as `rows.0:item.label`, in which the lexer has seen numbers like `.0`.
    pub(crate) fn bump_zone(&mut self) {
        let in_zone = |byte| is_dashed_name_byte(byte) || byte == b'.' || byte == b':';
        let end = self.end_of_run(|text| text.bytes().all(in_zone));
        self.emit_until(self.position);
        let mut rest = &self.text[self.range_until(end)];
        while let Some(&first) = rest.as_bytes().first() {
            let length = rest.bytes().take_while(|&byte| is_dashed_name_byte(byte)).count().max(1);
            let kind = match first {
                b'.' => Dot,
                b':' => Colon,
                _ if rest[..length].bytes().all(|byte| byte.is_ascii_digit()) => Number,
                _ => DashedName,
            };
            self.builder.token(kind, &rest[..length]);
            rest = &rest[length..];
        }
        self.advance_to(end);
    }

    /// Consumes the rest of the logical line as it stands, quotes and `//` included.
    pub(crate) fn bump_free_text(&mut self) {
        while !self.at(EndOfLine) {
            let line =
                self.tokens[self.position..].iter().take_while(|token| token.kind != Newline);
            let end = self.position + line.count();
            // A quote or `//` makes a token that reaches past the trailing white space.
            let text = &self.text[self.range_until(end)];
            let (words, space) = text.split_at(text.trim_end().len());
            self.emit_until(self.position);
            for (kind, text) in [(FreeText, words), (Whitespace, space)] {
                if !text.is_empty() {
                    self.builder.token(kind, text);
                }
            }
            self.advance_to(end);
        }
    }

    fn end_of_run(&self, belongs: impl Fn(&str) -> bool) -> usize {
        let rest = self.tokens[self.position..self.limit].iter().skip(1);
        self.position + 1 + rest.take_while(|token| belongs(&self.text[token.range])).count()
    }

    fn range_until(&self, end: usize) -> TextRange {
        self.tokens[self.position].range.cover(self.tokens[end - 1].range)
    }

    fn bump_joined(&mut self, kind: SyntaxKind, end: usize) {
        self.emit_until(self.position);
        self.builder.token(kind, &self.text[self.range_until(end)]);
        self.advance_to(end);
    }

    fn advance_to(&mut self, end: usize) {
        self.emitted = end;
        self.position = end;
        while self.position < self.limit && self.tokens[self.position].kind.is_trivia() {
            self.position += 1;
        }
    }

    fn emit_until(&mut self, end: usize) {
        for token in self.tokens.get(self.emitted..end).unwrap_or_default() {
            self.builder.token(token.kind, &self.text[token.range]);
        }
        self.emitted = self.emitted.max(end);
    }

    // Building.

    /// Builds a node of whatever `contents` consumes. Trivia before it stays outside.
    pub(crate) fn node(&mut self, kind: SyntaxKind, contents: impl FnOnce(&mut Self)) {
        let start = self.checkpoint();
        self.wrap(start, kind, contents);
    }

    pub(crate) fn checkpoint(&mut self) -> Checkpoint {
        if !self.at(EndOfLine) {
            self.emit_until(self.position);
        }
        self.builder.checkpoint()
    }

    /// Builds a node of what was consumed since `start`, and whatever `rest` consumes.
    pub(crate) fn wrap(
        &mut self,
        start: Checkpoint,
        kind: SyntaxKind,
        rest: impl FnOnce(&mut Self),
    ) {
        rest(self);
        self.builder.node(start, kind);
    }

    /// Runs a rule that may call itself, within the limit on nesting.
    pub(crate) fn nested(&mut self, rule: impl FnOnce(&mut Self)) {
        if self.nesting >= NESTING_LIMIT {
            self.too_deep(format!("this is nested more than {NESTING_LIMIT} levels deep"));
        }
        self.nesting += 1;
        rule(self);
        self.nesting -= 1;
    }

    /// Consumes an operator, within the limit on their number.
    pub(crate) fn bump_operator(&mut self) {
        self.operators += 1;
        if self.operators > OPERATOR_LIMIT {
            self.too_deep(format!("this expression chains more than {OPERATOR_LIMIT} operators"));
        }
        self.bump();
    }

    /// Runs a rule whose tree lies beside what came before, so that only the deeper one counts.
    pub(crate) fn apart(&mut self, rule: impl FnOnce(&mut Self)) {
        let before = std::mem::take(&mut self.operators);
        rule(self);
        self.operators = self.operators.max(before);
    }

    fn too_deep(&mut self, message: std::string::String) {
        let error = SyntaxError::new(ErrorKind::TooDeep, self.current_range(), message);
        self.fail(error.help("give a part of it a name of its own"));
    }
}

fn is_dashed_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'-' || byte == b'_'
}
