//! Why a type is expected. Each constraint keeps its reason, from which its message is made.

use flas_db::Name;
use flas_hir::body::{BinaryOperator, ExprId};
use flas_hir::{Node, TypeName};

/// Where a constraint comes from.
#[derive(Clone, Copy)]
pub(super) struct Reason {
    pub unit: usize,
    pub node: Node,
    pub why: Why,
}

/// What a value is used as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Why {
    /// An argument of the function that this expression gives.
    Argument(ExprId, usize),
    /// An argument of a contract's method in a test step or a route.
    ContractArgument(TypeName, Name, usize),
    Operand(BinaryOperator),
    Negated,
    /// The value of a tuple definition with so many names.
    Tuple(usize),
    Style,
    Condition,
    /// One of the values that a function can give.
    Result(Name),
    Item,
    /// The value for a field or a state member.
    Field(TypeName, Name),
    /// The value for a slot of a type that is only inferred.
    Assigned,
    Message,
    Handler,
    Called,
    Pattern,
    /// The value that `assert` expects.
    Expected,
    /// Something whose place has a fixed type, as this text says: "the name of a subscription".
    Role(&'static str),
    /// A use of a polymorphic definition.
    Use,
}
