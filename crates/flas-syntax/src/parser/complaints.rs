//! Wording a mistake within a line, by what was found where something else should be.

use rowan::TextRange;

use super::Parser;
use crate::SyntaxKind::{self, *};
use crate::{ErrorKind, SyntaxError};

impl Parser<'_> {
    /// Reports the line's first mistake, and hides the rest of the line from the grammar.
    pub(crate) fn fail(&mut self, error: SyntaxError) {
        if !std::mem::replace(&mut self.line_failed, true) {
            self.errors.push(error);
        }
        let line = self.line_range();
        if self.broken_lines.last() != Some(&line) {
            self.broken_lines.push(line);
        }
        self.limit = self.limit.min(self.position);
    }

    pub(crate) fn fail_here(&mut self, message: &str, help: &str) {
        self.fail(
            SyntaxError::new(ErrorKind::Unexpected, self.current_range(), message).help(help),
        );
    }

    pub(crate) fn expected(&mut self, what: &str) {
        let (range, found) = (self.current_range(), self.current_text());
        let unexpected = |message| SyntaxError::new(ErrorKind::Unexpected, range, message);
        let error = match self.current() {
            Stray => stray_character(range, found),
            UnclosedString => unclosed_string(range, found),
            EndOfLine => unexpected(format!("expected {what}, but the line ends")),
            CloseParen | CloseBracket | CloseBrace if self.nesting == 0 => {
                let message = format!("this `{found}` closes nothing");
                SyntaxError::new(ErrorKind::UnbalancedBrackets, range, message).replace(
                    "Remove it",
                    range,
                    "",
                )
            }
            Colon if self.nesting == 0 => unexpected(format!("expected {what}, found `:`")).help(
                "`:` is only for hashes; to put an item before a list, write `Cons item list`",
            ),
            String => unexpected(format!("expected {what}, found a string")),
            _ => unexpected(format!("expected {what}, found `{found}`")),
        };
        self.fail(error);
    }

    /// Parses `item`s with commas between them, from an opening bracket to its partner.
    /// Gives the number of items.
    pub(crate) fn bracketed(
        &mut self,
        close: SyntaxKind,
        mut item: impl FnMut(&mut Self),
    ) -> usize {
        let mut count = 0;
        self.in_brackets(close, |parser| {
            while (count == 0 && !parser.at(close)) || parser.eat_comma_before(close) {
                parser.apart(&mut item);
                count += 1;
            }
        });
        count
    }

    fn eat_comma_before(&mut self, close: SyntaxKind) -> bool {
        let comma = self.current_range();
        let found = self.eat(Comma);
        if found && self.at(close) {
            let error = SyntaxError::new(ErrorKind::Unexpected, comma, "no item follows this `,`");
            self.fail(error.replace("Remove it", comma, ""));
        }
        found
    }

    pub(crate) fn in_brackets(&mut self, close: SyntaxKind, contents: impl FnOnce(&mut Self)) {
        let open = self.current_range();
        self.nested(|parser| {
            parser.bump();
            contents(parser);
            if !parser.eat(close) {
                parser.unclosed(open, close);
            }
        });
    }

    fn unclosed(&mut self, open: TextRange, close: SyntaxKind) {
        let (opener, closer) = match close {
            CloseParen => ("(", ")"),
            CloseBracket => ("[", "]"),
            _ => ("{", "}"),
        };
        let (range, found) = (self.current_range(), self.current_text());
        let unbalanced =
            |place, message| SyntaxError::new(ErrorKind::UnbalancedBrackets, place, message);
        let error = match self.current() {
            EndOfLine => unbalanced(open, format!("this `{opener}` is never closed"))
                .help(
                    "to go on to another line, start that line with the same tabs and then spaces",
                )
                .replace(&format!("Add `{closer}`"), range, closer),
            CloseParen | CloseBracket | CloseBrace => {
                unbalanced(range, format!("`{found}` does not close `{opener}`"))
                    .related(open, "opened here")
                    .replace(&format!("Change to `{closer}`"), range, closer)
            }
            _ => return self.expected(&format!("`,` or `{closer}`")),
        };
        self.fail(error);
    }
}

fn unclosed_string(range: TextRange, text: &str) -> SyntaxError {
    SyntaxError::new(ErrorKind::UnclosedString, range, "this string is not closed")
        .help("a string ends on its own line; join several with `++`")
        .replace("Close the string", TextRange::empty(range.end()), &text[..1])
}

fn stray_character(range: TextRange, text: &str) -> SyntaxError {
    let character = text.chars().next().unwrap_or_default();
    let code_point = format!("U+{:04X}", u32::from(character));
    let shown = match character {
        '`' => "a backtick".to_owned(),
        _ if character.is_ascii_graphic() => format!("`{character}`"),
        _ if character.is_alphanumeric() || "“”„‘’–—−…".contains(character) => {
            format!("`{character}` ({code_point})")
        }
        _ => format!("the character {code_point}"),
    };
    let message = format!("{shown} has no meaning outside a string");
    let error = SyntaxError::new(ErrorKind::StrayCharacter, range, message);
    match character {
        ';' => error.help("a line ends without a semicolon").replace("Remove it", range, ""),
        '“' | '”' | '„' | '‘' | '’' => {
            error.help("this is a typographic quote; strings take plain `\"` or `'`")
        }
        '–' | '—' | '−' => {
            error.help("this is a typographic dash").replace("Change to `-`", range, "-")
        }
        '&' => error.help("\"and\" is written `&&`").replace("Change to `&&`", range, "&&"),
        '#' => error.help("a comment starts with `//`").replace("Change to `//`", range, "//"),
        '\\' => error.help("for a function without a name, leave a hole: `(_ + 1)`"),
        _ if character.is_alphabetic() => {
            error.help("names take only ASCII letters, digits and `_`")
        }
        _ if !character.is_ascii_graphic() => error.replace("Remove it", range, ""),
        _ => error,
    }
}
