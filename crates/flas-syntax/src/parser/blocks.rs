//! Moving from line to line: blocks, their indentation, and recovery after a mistake.

use rowan::{TextRange, TextSize};

use super::{NESTING_LIMIT, Parser};
use crate::SyntaxKind::{self, *};
use crate::lexer::Line;
use crate::{ErrorKind, Replacement, SyntaxError};

impl Parser<'_> {
    /// Parses each top-level line with `rule`, which must end with a call of a block method.
    pub(crate) fn top_level(&mut self, mut rule: impl FnMut(&mut Self)) {
        self.lines_below(0, &mut rule);
    }

    /// Ends the current line, and parses each line beneath it with `rule`.
    pub(crate) fn block(&mut self, mut rule: impl FnMut(&mut Self)) {
        self.end_line();
        let depth = self.line().depth;
        if depth > NESTING_LIMIT && self.has_block() {
            let message = format!("this block is nested more than {NESTING_LIMIT} levels deep");
            self.errors.push(SyntaxError::new(ErrorKind::TooDeep, self.line_range(), message));
            return self.skip_block();
        }
        if self.has_block() {
            self.in_block(Block, |parser| parser.lines_below(depth, &mut rule));
        }
    }

    /// As [`Parser::block`], but reports `message` if there are no lines beneath.
    pub(crate) fn required_block(&mut self, message: &str, rule: impl FnMut(&mut Self)) {
        self.end_line();
        if !self.has_block() {
            self.fail(SyntaxError::new(ErrorKind::MissingBlock, self.line_range(), message));
        }
        self.block(rule);
    }

    /// Whether the lines beneath the current one start as guarded equations do.
    pub(crate) fn has_equations(&self) -> bool {
        let first = || self.text[self.range_of(self.lines[self.next_line])].trim_start();
        self.has_block() && first().starts_with(['|', '='])
    }

    /// Ends a line that can have no lines beneath it.
    pub(crate) fn no_block(&mut self) {
        self.forbid_block("the line above cannot have lines beneath it");
    }

    pub(crate) fn forbid_block(&mut self, message: &str) {
        self.end_line();
        if self.has_block() && !self.line_failed {
            let range = self.range_of(self.lines[self.next_line]);
            self.errors.push(SyntaxError::new(ErrorKind::MisplacedLine, range, message));
        }
        self.skip_block();
    }

    /// Ends the current line, and takes everything beneath it as text, however it is indented.
    pub(crate) fn text_block(&mut self) {
        self.end_line();
        if self.has_block() {
            let depth = self.line().depth;
            self.in_block(Block, |parser| {
                while parser.next_is_below(depth) {
                    parser.begin_line();
                    parser.node(TextLine, Self::bump_free_text);
                    parser.claim_layout_error();
                }
            });
        }
    }

    /// Reports a line that does not belong where it is, and passes over it and its block.
    pub(crate) fn reject_line(&mut self, message: impl Into<std::string::String>, help: &str) {
        let error = SyntaxError::new(ErrorKind::MisplacedLine, self.current_range(), message);
        self.fail(error.help(help));
        self.node(Error, Self::no_block);
    }

    /// Reports the current line as out of place, but lets its parse go on.
    pub(crate) fn misplaced(&mut self, message: &str) {
        if !std::mem::replace(&mut self.line_failed, true) {
            self.errors.push(SyntaxError::new(
                ErrorKind::MisplacedLine,
                self.line_range(),
                message,
            ));
        }
    }

    pub(crate) fn has_block(&self) -> bool {
        self.next_is_below(self.line().depth)
    }

    pub(crate) fn block_starts_with(&self, kind: SyntaxKind) -> bool {
        self.has_block() && self.tokens[self.lines[self.next_line].start].kind == kind
    }

    /// Whether no line follows the current one in its block.
    pub(crate) fn is_last_in_block(&self) -> bool {
        let depth = self.line().depth;
        let next = self.lines[self.next_line..].iter().find(|line| line.depth <= depth);
        next.is_none_or(|line| line.depth < depth)
    }

    fn lines_below(&mut self, depth: usize, rule: &mut dyn FnMut(&mut Self)) {
        while self.next_is_below(depth) {
            let previous = self.next_line.checked_sub(1).map(|index| self.lines[index]);
            self.begin_line();
            // The lines that follow the first at the same wrong depth are one mistake with it.
            if self.line().depth > previous.map_or(0, |line| line.depth) + 1 {
                self.report_jump(depth);
            } else if self.tokens[self.line().start - 1].kind == Whitespace {
                // A continuation of nothing: what the grammar makes of it is only an echo.
                let error = self.claim_layout_error();
                self.errors.extend(error);
                self.line_failed = true;
            }
            rule(self);
        }
    }

    fn report_jump(&mut self, depth: usize) {
        let first = self.line().start;
        let indent = self.tokens[..first].iter().rfind(|token| token.kind == Indent);
        let range = indent.map_or(self.current_range(), |token| token.range);
        let message = match depth {
            0 => "a top-level line starts with exactly one tab",
            _ => "this line is more than one tab deeper than the line above",
        };
        let mut error = SyntaxError::new(ErrorKind::BadIndentation, range, message);
        error.fix = Some(("Remove the extra tabs".into(), self.outdent_to(depth + 1)));
        self.errors.push(error);
        self.line_failed = true;
    }

    /// Moves the current line to `depth`, and with it its siblings and all that is beneath them.
    fn outdent_to(&self, depth: usize) -> Vec<Replacement> {
        let first = self.line();
        let moved = self.lines[self.next_line..].iter().take_while(|it| it.depth >= first.depth);
        let end = moved.last().unwrap_or(&first).end;
        let start = self.tokens[..first.start].iter().rposition(|token| token.kind == Indent);
        let extra = TextSize::new((first.depth - depth) as u32);
        let tokens = self.tokens[start.unwrap_or(first.start)..end].iter();
        let indents = tokens.filter(|token| token.kind == Indent && token.range.len() > extra);
        let removal = |range| Replacement { range, text: Default::default() };
        indents.map(|token| removal(TextRange::at(token.range.start(), extra))).collect()
    }

    fn begin_line(&mut self) {
        let line = self.lines[self.next_line];
        self.next_line += 1;
        self.position = line.start;
        self.limit = line.end;
        self.line_failed = false;
        self.operators = 0;
    }

    /// Reports whatever is left of the line, and puts it in an error node.
    fn end_line(&mut self) {
        if !self.at(EndOfLine) {
            self.expected("the end of the line");
        }
        if let Some(error) = self.claim_layout_error() {
            self.fail(error);
        }
        self.limit = self.line().end;
        if !self.at(EndOfLine) {
            self.node(Error, |parser| parser.emit_until(parser.limit));
            self.position = self.limit;
        }
    }

    /// Takes the lexer's errors up to the end of this line, and gives the first.
    fn claim_layout_error(&mut self) -> Option<SyntaxError> {
        let range = self.line_range();
        let later = self.layout_errors.partition_point(|error| error.range.start() > range.end());
        self.layout_errors.drain(later..).rfind(|error| error.range.end() >= range.start())
    }

    fn skip_block(&mut self) {
        let depth = self.line().depth;
        if self.has_block() {
            self.in_block(Error, |parser| {
                while parser.next_is_below(depth) {
                    parser.begin_line();
                    parser.emit_until(parser.limit);
                    parser.position = parser.limit;
                }
            });
        }
    }

    fn in_block(&mut self, kind: SyntaxKind, lines: impl FnOnce(&mut Self)) {
        let start = self.builder.checkpoint();
        lines(self);
        self.builder.node(start, kind);
    }

    fn next_is_below(&self, depth: usize) -> bool {
        self.lines.get(self.next_line).is_some_and(|line| line.depth > depth)
    }

    fn line(&self) -> Line {
        self.lines[self.next_line - 1]
    }

    pub(crate) fn line_range(&self) -> TextRange {
        self.range_of(self.line())
    }

    fn range_of(&self, line: Line) -> TextRange {
        self.tokens[line.start].range.cover(self.tokens[line.end - 1].range)
    }
}
