//! What the parser reports.

use rowan::TextRange;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub kind: ErrorKind,
    pub range: TextRange,
    pub message: String,
    /// Another place involved, such as the bracket that is not closed.
    pub related: Option<(TextRange, String)>,
    pub help: Option<String>,
    /// A title, and the changes that mend the mistake.
    pub fix: Option<(String, Vec<Replacement>)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Replacement {
    pub range: TextRange,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    Unexpected,
    UnclosedString,
    UnbalancedBrackets,
    StrayCharacter,
    BadIndentation,
    SpacesForTabs,
    MissingBlock,
    MisplacedLine,
    TooDeep,
    /// The only kind that is a warning: the tree is what the text says.
    CodeInComment,
}

impl SyntaxError {
    pub(crate) fn new(kind: ErrorKind, range: TextRange, message: impl Into<String>) -> Self {
        Self { kind, range, message: message.into(), related: None, help: None, fix: None }
    }

    pub(crate) fn help(mut self, text: impl Into<String>) -> Self {
        self.help = Some(text.into());
        self
    }

    pub(crate) fn related(mut self, range: TextRange, text: impl Into<String>) -> Self {
        self.related = Some((range, text.into()));
        self
    }

    pub(crate) fn replace(mut self, title: &str, range: TextRange, text: &str) -> Self {
        self.fix = Some((title.to_owned(), vec![Replacement { range, text: text.to_owned() }]));
        self
    }
}
