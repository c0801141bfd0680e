//! The way back from position-free bodies and symbols to the text.

use flas_db::TextRange;

use crate::body::{ExprId, LocalId, Mark, PatternId};
use crate::{DefId, Symbol};

/// A part of a body.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Node {
    Expr(ExprId),
    Pattern(PatternId),
    Local(LocalId),
    Mark(Mark),
}

macro_rules! node_from {
    ($($variant:ident($id:ty),)*) => {$(
        impl From<$id> for Node {
            fn from(id: $id) -> Self {
                Self::$variant(id)
            }
        }
    )*};
}

node_from!(Expr(ExprId), Pattern(PatternId), Local(LocalId), Mark(Mark),);

/// A place in the program, described so that it stays the same when text moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Node(DefId, Node),
    /// The empty place just before a node, for a fix to insert at.
    Before(DefId, Node),
    After(DefId, Node),
    /// The name of something, where it is defined.
    Definition(Symbol),
}

/// The range of each part of one body, by its index.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SourceMap {
    pub exprs: Vec<TextRange>,
    pub patterns: Vec<TextRange>,
    pub locals: Vec<TextRange>,
    pub marks: Vec<TextRange>,
}

impl SourceMap {
    pub fn range(&self, node: Node) -> Option<TextRange> {
        match node {
            Node::Expr(id) => self.exprs.get(id.index()),
            Node::Pattern(id) => self.patterns.get(id.index()),
            Node::Local(id) => self.locals.get(id.index()),
            Node::Mark(id) => self.marks.get(id.index()),
        }
        .copied()
    }
}

/// A name in a file, and what it stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Occurrence {
    pub range: TextRange,
    pub symbol: Symbol,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Each case of a function counts as one.
    Definition,
    /// A method that implements one of a contract.
    Implementation,
    Use,
}
