//! What inference finds out. None of it holds a position.

use flas_db::{Diagnostic, Name};
use flas_hir::body::{ExprId, Mark, PatternId};
use flas_hir::{DefId, Node, Place, Symbol, Type, TypeName};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

/// A polymorphic type. Its variables are its [`Type::Parameter`]s, its owner's first.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Scheme {
    pub variables: u32,
    /// Variables that stand only for types that include a given struct, as `A` must include `Nil`
    /// when a function returns either its argument or `[]`.
    pub bounds: Box<[(u32, Type)]>,
    pub body: Type,
}

/// All that the users of a definition depend on.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Signature {
    pub scheme: Scheme,
    /// One for each parameter.
    pub parameters: Box<[Matching]>,
    /// The contract of the handler that a native method takes.
    pub handler: Option<TypeName>,
    pub is_test_only: bool,
    /// Using it makes a `Send`, and does not run it.
    pub is_sent: bool,
}

/// How a function's patterns treat an argument. A tested argument may safely be of a wider type,
/// since a value that no pattern matches gives an Error.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Matching {
    #[default]
    Untested,
    /// A typed pattern, which states the type that callers should pass.
    Typed,
    /// Struct patterns alone, which may leave other members of a union uncovered.
    Destructured,
}

/// What code generation needs to know of one body.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Facts {
    /// For each member expression, and each name in a template that is a field of its chain.
    pub accesses: FxHashMap<ExprId, Access>,
    /// The order in which to try a function's cases, by the name of its first, if not as written.
    pub case_orders: FxHashMap<Mark, Box<[usize]>>,
    /// The functions whose cases leave some arguments uncovered, likewise.
    pub partial_functions: FxHashSet<Mark>,
    /// Typed patterns whose type arguments the argument's type does not guarantee.
    pub checked_patterns: FxHashSet<PatternId>,
    /// Comparisons of numbers, strings or Booleans.
    pub simple_comparisons: FxHashSet<ExprId>,
    /// Mentions of `show` that are applied to a number or a string.
    pub simple_shows: FxHashSet<ExprId>,
    pub templates: Option<Box<TemplateFacts>>,
    pub problems: Vec<Diagnostic<Place>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// A field of a struct, or a holder's state member or service.
    Field(TypeName),
    /// A field of the value at this index of a template's chain.
    ChainField(usize),
    /// An accessor, a method or a function of a holder.
    Member(DefId),
    ContractMethod {
        contract: TypeName,
        arity: usize,
    },
    ErrorMessage,
    /// A card or parameter of the application's current route.
    RouteVariable,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TemplateFacts {
    /// How each bound value is shown.
    pub shows: FxHashMap<ExprId, Show>,
    /// The templates whose chains were inferred from their uses.
    pub inferred: Vec<Name>,
    /// The type of `source` at each place where an event handler is attached.
    pub sources: Vec<(DefId, Type)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Show {
    Text,
    Control,
    Image,
    Link,
    Cards,
    /// Through the first of `choices` that fits: the value itself, or else each of its items.
    Templates {
        is_each: bool,
        choices: Vec<Choice>,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Choice {
    /// The member of a union that this choice is for.
    pub when: Option<TypeName>,
    /// The shown value, if it is an object that has the template itself.
    pub object: Option<TypeName>,
    pub template: Name,
    /// Where in the sender's chain the rest of the template's chain comes from.
    pub outer: Vec<usize>,
}

/// What only an editor needs to know of one body.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Details {
    pub exprs: Vec<Scheme>,
    pub locals: Vec<Scheme>,
    /// The names that only types can resolve.
    pub references: Vec<(Node, Symbol)>,
    /// Examples of the arguments that a function does not cover, by the name of its last case.
    pub uncovered: Vec<(Mark, Vec<String>)>,
    /// Each template with the type of each value that it shows, innermost first.
    pub chains: Vec<(Name, TypeName)>,
}
