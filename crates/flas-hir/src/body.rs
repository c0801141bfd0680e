//! The code of one definition: expressions and patterns in arenas, with every name resolved.

mod assembly;
mod template;
mod test;

use std::ops::Index;

pub use assembly::*;
use flas_db::Name;
pub use template::*;
pub use test::*;

use crate::{DefId, Parameter, Type, TypeName};

macro_rules! ids {
    ($($(#[$meta:meta])* $id:ident,)*) => {$(
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $id(pub u32);

        impl $id {
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    ExprId,
    PatternId,
    LocalId,
    /// A place in the source that is not an expression, a pattern or a local's name.
    Mark,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Body {
    pub exprs: Box<[Expr]>,
    pub patterns: Box<[Pattern]>,
    pub locals: Box<[Local]>,
    pub root: Root,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Root {
    Function(Function),
    Native(Box<Native>),
    Handler(Box<Handler>),
    /// One for each field, in order.
    Initializers(Vec<Initializer>),
    Implementation(Implementation),
    Templates(Vec<Template>),
    Tests(Box<Tests>),
    Application(Box<Application>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Local {
    pub name: Name,
    pub kind: LocalKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LocalKind {
    Parameter,
    /// A nested function, constant or handler.
    Definition,
    /// A variable of a test, a template, a route or a struct's initializers.
    Variable,
}

/// A function, a constant, or a method of any kind.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Function {
    pub name: Name,
    pub arity: usize,
    /// Each has `arity` patterns. There is at least one.
    pub cases: Box<[Case]>,
    /// A mistake has been reported that leaves its type unknown.
    pub is_broken: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Case {
    /// The function's name, where this case starts.
    pub name: Mark,
    /// The name and the patterns.
    pub heading: Mark,
    pub patterns: Box<[PatternId]>,
    pub value: ExprId,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Native {
    pub parameters: Vec<Parameter>,
    pub handler: Option<Parameter>,
    pub result: Option<Type>,
    pub is_test_only: bool,
    /// It takes its arguments unevaluated.
    pub is_lazy: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Handler {
    pub name: Name,
    pub parameters: Box<[PatternId]>,
    pub implementation: Implementation,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Implementation {
    pub contract: Option<TypeName>,
    /// The name of the contract.
    pub mark: Mark,
    /// The end of its last line, where a missing method can go.
    pub end: Mark,
    /// The number of tabs before its methods.
    pub depth: usize,
    pub methods: Vec<ImplementedMethod>,
    /// Some of its lines could not be parsed.
    pub is_incomplete: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ImplementedMethod {
    pub name: Name,
    pub case: Case,
    pub handler: Option<PatternId>,
    pub is_broken: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Initializer {
    pub field: Name,
    /// What a struct's other initializers know the field as.
    pub local: Option<LocalId>,
    pub value: Option<ExprId>,
}

/// A number, held so that bodies can be compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Number(u64);

impl Number {
    pub fn new(value: f64) -> Self {
        // Adding zero turns -0 into 0, which a pattern does not tell apart.
        Self((value + 0.0).to_bits())
    }

    pub fn value(self) -> f64 {
        f64::from_bits(self.0)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expr {
    /// Stands for a mistake that has been reported.
    Missing,
    Number(Number),
    String(Box<str>),
    Local(LocalId),
    /// A top-level definition, a member of the enclosing holder, or an object's constructor.
    Global(DefId),
    /// A state member or a service of the enclosing holder.
    State(Name),
    /// The constructor of a struct or entity.
    Struct(TypeName),
    /// A new card, agent or service.
    Actor(TypeName),
    /// A name in a template. It is a field of a value that the template shows if there is one of
    /// that name, which only types can tell, and `otherwise` if not.
    TemplateName {
        name: Name,
        otherwise: Option<ExprId>,
    },
    Member {
        receiver: ExprId,
        name: Name,
        mark: Mark,
    },
    Apply {
        function: ExprId,
        arguments: Box<[ExprId]>,
    },
    /// An expression with holes, each of which has become a parameter.
    Section {
        parameters: Box<[LocalId]>,
        body: ExprId,
    },
    Unary(UnaryOperator, ExprId),
    Binary(BinaryOperator, ExprId, ExprId),
    Tuple(Box<[ExprId]>),
    /// One name of a tuple definition with `length` names.
    TupleItem {
        tuple: ExprId,
        index: usize,
        length: usize,
    },
    List(Box<[ExprId]>),
    Hash(Box<[HashEntry]>),
    Cast(Box<Type>, ExprId),
    /// `fromJson T text`.
    FromJson(Box<Type>, ExprId),
    IsType(Box<Type>, ExprId),
    TypeOf(ExprId),
    TypeNamed(Box<Type>),
    /// Nested definitions, in groups that refer only to themselves and to earlier groups.
    Let {
        groups: Box<[Box<[LocalDefinition]>]>,
        body: ExprId,
    },
    /// The value of the first branch whose condition holds.
    Guards {
        function: Name,
        branches: Box<[Branch]>,
    },
    /// The messages of a method.
    Actions(Box<[ExprId]>),
    Assign {
        target: ExprId,
        value: ExprId,
    },
    /// `send -> handler => name`.
    Subscribe {
        send: ExprId,
        handler: ExprId,
        name: Option<ExprId>,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HashEntry {
    pub key: Box<str>,
    pub mark: Mark,
    pub value: ExprId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Branch {
    pub condition: Option<ExprId>,
    pub value: ExprId,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LocalDefinition {
    pub local: LocalId,
    pub value: Defined,
    /// Its own expressions and those nested in it, which are consecutive.
    pub exprs: std::ops::Range<u32>,
    /// Likewise the locals that it introduces.
    pub locals: std::ops::Range<u32>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Defined {
    Function(Function),
    Handler(Box<Handler>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOperator {
    Not,
    Negate,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOperator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Concatenate,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    And,
    Or,
}

impl BinaryOperator {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Remainder => "%",
            Self::Concatenate => "++",
            Self::Equal => "==",
            Self::NotEqual => "<>",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
            Self::And => "&&",
            Self::Or => "||",
        }
    }

    pub fn is_arithmetic(self) -> bool {
        matches!(self, Self::Add | Self::Subtract | Self::Multiply | Self::Divide | Self::Remainder)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pattern {
    /// A variable or `_`.
    Anything(Option<LocalId>),
    Number(Number),
    String(Box<str>),
    Typed(Type, Option<LocalId>),
    /// A struct with some of its fields. A list pattern is a chain of these.
    Struct(TypeName, Box<[FieldPattern]>),
    Tuple(Box<[PatternId]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FieldPattern {
    pub field: FieldKey,
    pub pattern: PatternId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FieldKey {
    Named(Name, Mark),
    Position(usize),
}

impl Index<ExprId> for Body {
    type Output = Expr;

    fn index(&self, id: ExprId) -> &Expr {
        &self.exprs[id.index()]
    }
}

impl Index<PatternId> for Body {
    type Output = Pattern;

    fn index(&self, id: PatternId) -> &Pattern {
        &self.patterns[id.index()]
    }
}

impl Index<LocalId> for Body {
    type Output = Local;

    fn index(&self, id: LocalId) -> &Local {
        &self.locals[id.index()]
    }
}

impl Body {
    /// The action that gives a method a value, `<- ReturnWithMessages value messages`: its index
    /// among `actions`, the value and the messages.
    pub fn valued_action(&self, actions: &[ExprId]) -> Option<(usize, ExprId, ExprId)> {
        actions.iter().enumerate().find_map(|(index, &action)| {
            let Expr::Apply { function, arguments } = &self[action] else { return None };
            let is_return = self[*function] == Expr::Struct(crate::BUILTINS.return_with_messages);
            if let (true, &[value, messages]) = (is_return, &arguments[..]) {
                Some((index, value, messages))
            } else {
                None
            }
        })
    }
}
