//! The data of the core language.

use flas_db::Name;
use flas_hir::TypeName;
use flas_hir::body::{BinaryOperator, Number};

/// The code of one package, or of one file of tests.
#[derive(Debug, Default)]
pub struct Module {
    /// None for tests.
    pub package: Option<Name>,
    pub classes: Vec<Class>,
    pub functions: Vec<Function>,
    /// Values that are evaluated when first needed, each by a function without parameters.
    pub constants: Vec<Constant>,
    /// Descriptions for the runtime, made as the module loads. Each may use those before it.
    pub data: Vec<Datum>,
}

#[derive(Debug)]
pub struct Class {
    pub name: TypeName,
    pub fields: Vec<Name>,
    pub kind: ClassKind,
}

#[derive(Debug)]
pub enum ClassKind {
    Struct,
    Entity,
    /// An object or an actor, with its description. Its fields start unset.
    Holder(Expr),
}

#[derive(Debug)]
pub struct Constant {
    pub name: Name,
    pub is_exported: bool,
    pub code: FunctionId,
}

#[derive(Debug)]
pub struct Datum {
    pub name: Name,
    pub is_exported: bool,
    pub value: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FunctionId(pub usize);

/// It takes arguments that may be thunks, and returns a value that is not one.
#[derive(Debug)]
pub struct Function {
    /// Unique in its module. Parts that the compiler adds follow a `$`.
    pub name: Name,
    pub is_exported: bool,
    pub parameters: Vec<Variable>,
    /// The parameters that it evaluates first thing, so that a caller need not delay them.
    pub strictness: Strictness,
    /// What it does once, before `body`.
    pub prologue: Vec<Statement>,
    pub body: Vec<Statement>,
    /// Its body has a [`Statement::Repeat`].
    pub is_loop: bool,
    pub depth: Depth,
    pub eager: Option<EagerTwin>,
    /// Its first line in the source, for source maps.
    pub origin: Option<flas_db::Span>,
}

/// A form of a function that evaluates no thunk and cannot fail, but may give up instead.
#[derive(Debug)]
pub struct EagerTwin {
    pub(crate) eagerness: Eagerness,
    /// A last parameter, if it calls itself: how many levels it may still go.
    pub fuel: Option<Variable>,
    /// Whether to use it where the function is applied as a value.
    pub is_applied: bool,
    /// What it returns may be a thunk.
    pub body: Vec<Statement>,
}

/// What callers need to know of an eager twin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Eagerness {
    /// The expressions in it, and in the twins that it calls.
    pub cost: usize,
    /// It applies function values, so it may not be applied as one: that could go on for ever.
    pub applies: bool,
}

/// What an eager twin needs a variable to hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    Value,
    Number,
}

/// A set of parameters, by their indexes. Those past the 64th are never in it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Strictness(pub(crate) u64);

impl Strictness {
    pub fn has(self, index: usize) -> bool {
        index < 64 && self.0 >> index & 1 == 1
    }
}

/// What a function means for the depth of the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    /// It evaluates nothing, or only the runtime calls it and never from within an evaluation.
    Shallow,
    /// It evaluates the parameters in its prologue, and nothing else.
    Prologue,
    /// It can be part of a deep evaluation, so it must be able to run off the stack too.
    Nested,
    /// As `Nested`, and it is recursive or ends a long chain of calls, so it counts as a level.
    Counted,
}

/// Its index is unique within a definition and all that is lifted out of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variable {
    pub index: u32,
    pub name: Name,
    /// It never holds a thunk.
    pub is_evaluated: bool,
}

#[derive(Clone, Debug)]
pub enum Statement {
    /// Says where in the source the next statement comes from.
    Origin(flas_db::Span),
    Bind(Variable, Expr),
    /// Replaces a variable's thunk, if it has one, by its value.
    Evaluate(Variable),
    /// Control goes on after it if the branch taken does not return.
    If(Expr, Vec<Statement>, Vec<Statement>),
    Do(Expr),
    Return(Expr),
    /// Starts the body again with these arguments.
    Repeat(Vec<Expr>),
    /// In an eager twin: replaces a finished thunk by its value, and gives up unless that will do.
    Require(Variable, Need),
    /// In an eager twin: returns a thunk for the call.
    GiveUp,
}

/// A function, constant or datum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Function(FunctionId),
    /// A constant or datum of this module.
    Own(Name),
    /// Something that a package exports, after the name of that package.
    Foreign(Name, Name),
    Runtime(Name, Effect),
}

/// What calling a function of the runtime can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// Only makes a value, so there is no point in delaying it.
    Builds,
    /// Can fail or change things, but evaluates nothing or is never called from an evaluation.
    Acts,
    /// Can evaluate thunks.
    Evaluates,
    /// Fails, and only for an unset value, which no strictness analysis need allow for.
    FailsRarely,
}

/// Operands are evaluated from left to right, and a thunk is only ever forced by `Force`.
#[derive(Clone, Debug)]
pub enum Expr {
    Number(Number),
    String(Box<str>),
    Boolean(bool),
    /// Nothing, to the runtime.
    Null,
    Variable(Variable),
    /// A function as a value, a constant's thunk, or a datum.
    Reference(Target),
    Class(TypeName),
    /// The one instance of a struct without fields.
    Singleton(TypeName),
    New(TypeName, Vec<Expr>),
    Array(Vec<Expr>),
    Record(Vec<(Name, Expr)>),
    /// What a field holds, which may be a thunk.
    Field(Box<Expr>, Name),
    Item(Box<Expr>, usize),
    Call(Target, Vec<Expr>),
    Force(Box<Expr>),
    /// Its operand is evaluated only if it is needed. The passes replace every one of these.
    Lazy(Box<Expr>),
    /// A thunk for a call.
    Delay(Target, Vec<Expr>),
    /// A call of a function's eager twin, which gives the value or a thunk for it.
    Eager(Target, Vec<Expr>),
    /// Arithmetic on operands that may be thunks: the result if both are numbers, or else a thunk.
    Speculate(BinaryOperator, Box<[Expr; 2]>),
    /// Arithmetic, `&&`, `||`, equality of values without parts, or the order of two numbers.
    Binary(BinaryOperator, Box<[Expr; 2]>),
    /// The order of two values of which either may be unset.
    Compare(BinaryOperator, Box<[Expr; 2]>),
    Concatenate(Vec<Expr>),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    /// Whether the outside of a value passes a test.
    Is(Test, Box<Expr>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Test {
    Number,
    String,
    Boolean(bool),
    EqualsNumber(Number),
    EqualsString(Box<str>),
    Instance(TypeName),
    /// The one instance of a struct without fields.
    Singleton(TypeName),
    Failure,
    /// The type test that this datum holds.
    Described(Name),
}

impl Expr {
    pub(crate) fn text(text: impl Into<Box<str>>) -> Self {
        Self::String(text.into())
    }

    pub(crate) fn number(number: usize) -> Self {
        Self::Number(Number::new(number as f64))
    }

    pub(crate) fn runtime(name: &str, effect: Effect, arguments: impl Into<Vec<Expr>>) -> Self {
        Self::Call(Target::Runtime(Name::from(name), effect), arguments.into())
    }

    pub(crate) fn forced(self) -> Self {
        match self {
            Self::Lazy(inner) => *inner,
            _ => Self::Force(Box::new(self)),
        }
    }

    pub(crate) fn lazy(self) -> Self {
        Self::Lazy(Box::new(self))
    }

    pub(crate) fn field(self, name: Name) -> Self {
        Self::Field(Box::new(self), name)
    }

    /// Whether its value is sure to be true or false, and not unset.
    pub(crate) fn is_truth(&self) -> bool {
        match self {
            Self::Binary(operator, _) => !operator.is_arithmetic(),
            _ => matches!(self, Self::Boolean(_) | Self::Compare(..) | Self::Not(_) | Self::Is(..)),
        }
    }
}

impl Function {
    pub(crate) fn new(name: Name) -> Self {
        Self {
            name,
            is_exported: false,
            parameters: Vec::new(),
            strictness: Strictness::default(),
            prologue: Vec::new(),
            body: Vec::new(),
            is_loop: false,
            depth: Depth::Nested,
            eager: None,
            origin: None,
        }
    }
}

/// The datum in which a package with an application describes it.
pub const APPLICATION: &str = "$application";
