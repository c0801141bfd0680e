//! The syntax of FLAS: any text becomes a lossless tree, with a list of what is wrong in it.
//!
//! [`lexer`] cuts the text into tokens and logical lines, `grammar` builds the tree a line at a
//! time, and [`ast`] is a typed view of the result. This crate knows nothing of salsa or of files.

pub mod ast;
mod builder;
mod error;
mod grammar;
mod kind;
mod lexer;
mod parser;
mod stray_code;

pub use error::{ErrorKind, Replacement, SyntaxError};
pub use kind::{Flas, SyntaxElement, SyntaxKind, SyntaxNode, SyntaxToken};
pub use rowan::{TextRange, TextSize};

/// Which grammar a text follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Source,
    /// Source that may also declare `native` things.
    Library,
    UnitTests,
    SystemTest,
    ProtocolTests,
    Assembly,
}

impl Dialect {
    pub const ALL: [Self; 6] = [
        Self::Source,
        Self::Library,
        Self::UnitTests,
        Self::SystemTest,
        Self::ProtocolTests,
        Self::Assembly,
    ];
}

/// A tree whose text is exactly the text parsed, and the mistakes found on the way.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parse {
    green: rowan::GreenNode,
    errors: Vec<SyntaxError>,
    broken_lines: Vec<TextRange>,
}

impl Parse {
    pub fn new(text: &str, dialect: Dialect) -> Self {
        let mut parser = parser::Parser::new(text, dialect);
        grammar::file(&mut parser);
        parser.finish()
    }

    pub fn syntax(&self) -> SyntaxNode {
        SyntaxNode::new_root(self.green.clone())
    }

    pub fn tree(&self) -> ast::SourceFile {
        ast::SourceFile(self.syntax())
    }

    /// In the order of the text, and at most one for each logical line.
    pub fn errors(&self) -> &[SyntaxError] {
        &self.errors
    }

    /// Whether `offset` is in a logical line that could not be parsed to its end. Whatever else
    /// seems wrong with such a line may only be an echo of that.
    pub fn is_on_broken_line(&self, offset: TextSize) -> bool {
        let index = self.broken_lines.partition_point(|line| line.end() < offset);
        self.broken_lines.get(index).is_some_and(|line| line.start() <= offset)
    }
}

/// Whether a capitalised name is a type variable, such as `A` or `K2`, rather than a type.
pub fn is_type_variable(name: &str) -> bool {
    matches!(name.as_bytes(), [b'A'..=b'Z'] | [b'A'..=b'Z', b'A'..=b'Z' | b'0'..=b'9'])
}
