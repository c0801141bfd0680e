//! Types with variables, and the constraints between them: Hindley-Milner with nominal subtyping.
//!
//! A variable collects lower and upper bounds, and [`constrain`] keeps each lower bound below each
//! upper one. When a group has been walked, [`solve`] gives every variable a type within its
//! bounds: the widest for a parameter, the narrowest for anything else. What is left is generalised.
//! The solver knows nothing of syntax. It names each constraint by a [`Cause`] from its caller.

mod assign;
mod constrain;
mod convert;
mod lattice;
mod solve;

pub(crate) use convert::Variables;
use flas_hir::{BUILTINS, TypeName};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::Matching;
use crate::hierarchy::Hierarchy;

/// A type during inference. Types without variables are equal only if their ids are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Term(u32);

pub(crate) type Arguments = SmallVec<[Term; 2]>;

impl Term {
    pub(crate) const UNKNOWN: Self = Self(0);
    pub(crate) const ANY: Self = Self(1);
    pub(crate) const ERROR: Self = Self(2);
    pub(crate) const NUMBER: Self = Self(3);
    pub(crate) const STRING: Self = Self(4);
    pub(crate) const BOOLEAN: Self = Self(5);
}

/// The outermost part of a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Head {
    Named(TypeName),
    Function,
    Tuple(usize),
    /// A type parameter of the enclosing object, about which nothing may be assumed.
    Rigid(u32),
}

impl Head {
    pub(crate) fn name(self) -> Option<TypeName> {
        if let Self::Named(name) = self { Some(name) } else { None }
    }
}

#[derive(Clone, Debug)]
enum Shape {
    Unknown,
    Variable(usize),
    Node { head: Head, arguments: Arguments, has_variables: bool },
}

/// Why one type has to be below another: an index that means something to the solver's caller.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cause {
    pub index: u32,
    /// The constraint is on the value itself, not on something inside it.
    pub is_outermost: bool,
}

impl Cause {
    fn inside(self) -> Self {
        Self { is_outermost: false, ..self }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Bound {
    pub term: Term,
    pub cause: Cause,
}

#[derive(Debug, Default)]
struct Variable {
    value: Option<Term>,
    /// How many generalised scopes enclose the outermost that it belongs to.
    level: u32,
    /// All the types that are below it, through other variables too. None is a variable.
    lower: SmallVec<[Bound; 1]>,
    upper: SmallVec<[Bound; 1]>,
    /// The variables directly below it.
    sources: SmallVec<[Bound; 1]>,
    targets: SmallVec<[Bound; 1]>,
    /// A mistake that has been reported flows through it, so its own would be echoes.
    is_tainted: bool,
    /// It is a parameter with a catch-all case, so it should cover its patterns' whole union.
    is_open: bool,
    /// It occurs in the signature being solved where callers supply values, or receive them.
    is_input: bool,
    is_output: bool,
    /// The solver has been here already.
    is_visited: bool,
    /// How many other variables were expanded to make this one.
    depth: u32,
}

/// The level of a variable that has been generalised.
const GENERIC: u32 = u32::MAX;

/// Constraints that cannot all hold.
#[derive(Clone, Debug)]
pub(crate) enum Conflict {
    /// `lower` is not a subtype of `upper`.
    Mismatch {
        lower: Bound,
        upper: Bound,
    },
    /// Two values flow to one place, and no type has both.
    NoJoin(Bound, Bound),
    /// Two values flow to one place, and several unions have both.
    Ambiguous(Bound, Bound, Vec<TypeName>),
    /// One value is needed as two types.
    NoMeet(Bound, Bound),
    Infinite(Bound),
}

impl Conflict {
    /// Two values that meet, when their least common types, `joined`, are none or several.
    pub(crate) fn without_one_join(first: Bound, second: Bound, joined: &[Head]) -> Self {
        let unions: Vec<TypeName> = joined.iter().filter_map(|head| head.name()).collect();
        if unions.is_empty() {
            Self::NoJoin(first, second)
        } else {
            Self::Ambiguous(first, second, unions)
        }
    }
}

pub(crate) struct Solver<'db> {
    pub hierarchy: Hierarchy<'db>,
    /// Those found while solving; [`Solver::constrain`] returns its own.
    pub conflicts: Vec<Conflict>,
    shapes: Vec<Shape>,
    nodes: FxHashMap<(Head, Arguments), Term>,
    variables: Vec<(Term, Variable)>,
    /// The constraints on variables so far, as (lower, upper).
    known: FxHashSet<(Term, Term)>,
    /// By the index of each cause.
    matchings: Vec<Matching>,
    level: u32,
    /// Inputs that have gained an upper bound, to be solved before anything else.
    urgent: Vec<usize>,
    /// The steps left. Types can grow exponentially, and this makes that an error and not a hang.
    fuel: usize,
}

impl<'db> Solver<'db> {
    pub(crate) fn new(hierarchy: Hierarchy<'db>, fuel: usize) -> Self {
        let mut solver = Self {
            hierarchy,
            conflicts: Vec::new(),
            shapes: Vec::with_capacity(64),
            nodes: FxHashMap::with_capacity_and_hasher(24, Default::default()),
            variables: Vec::new(),
            known: FxHashSet::default(),
            matchings: Vec::new(),
            level: 0,
            urgent: Vec::new(),
            fuel,
        };
        solver.shapes.push(Shape::Unknown);
        for name in
            [BUILTINS.any, BUILTINS.error, BUILTINS.number, BUILTINS.string, BUILTINS.boolean]
        {
            solver.named(name, &[]);
        }
        solver
    }

    pub(crate) fn is_exhausted(&self) -> bool {
        self.fuel == 0
    }

    /// Takes one step, or tells that there are none left.
    fn spend(&mut self) -> bool {
        self.fuel = self.fuel.saturating_sub(1);
        self.fuel > 0
    }

    /// The next cause: their indexes count up from 0.
    pub(crate) fn new_cause(&mut self, matching: Matching) -> Cause {
        self.matchings.push(matching);
        Cause { index: self.matchings.len() as u32 - 1, is_outermost: true }
    }

    fn matching(&self, cause: Cause) -> Matching {
        if cause.is_outermost { self.matchings[cause.index as usize] } else { Matching::Untested }
    }

    // Making types.

    pub(crate) fn fresh(&mut self) -> Term {
        let term = Term(self.shapes.len() as u32);
        self.shapes.push(Shape::Variable(self.variables.len()));
        self.variables.push((term, Variable { level: self.level, ..Variable::default() }));
        term
    }

    pub(crate) fn node(&mut self, head: Head, arguments: &[Term]) -> Term {
        let has_variables = arguments.iter().any(|&argument| self.may_have_variables(argument));
        *self.nodes.entry((head, arguments.into())).or_insert_with(|| {
            self.shapes.push(Shape::Node { head, arguments: arguments.into(), has_variables });
            Term(self.shapes.len() as u32 - 1)
        })
    }

    pub(crate) fn named(&mut self, name: TypeName, arguments: &[Term]) -> Term {
        self.node(Head::Named(name), arguments)
    }

    pub(crate) fn function(&mut self, parameters: &[Term], result: Term) -> Term {
        parameters
            .iter()
            .rfold(result, |result, &parameter| self.node(Head::Function, &[parameter, result]))
    }

    /// A type with this head and a new variable for each argument.
    pub(crate) fn instance(&mut self, head: Head) -> Term {
        let count = match head {
            Head::Named(name) => self.hierarchy.parameters(name),
            Head::Function => 2,
            Head::Tuple(length) => length,
            Head::Rigid(_) => 0,
        };
        let arguments: Arguments = (0..count).map(|_| self.fresh()).collect();
        self.node(head, &arguments)
    }

    // Looking at types.

    /// What a term stands for, if it is a variable with a value.
    pub(crate) fn resolve(&self, mut term: Term) -> Term {
        while let Shape::Variable(index) = self.shapes[term.0 as usize] {
            let Some(value) = self.variables[index].1.value else { break };
            term = value;
        }
        term
    }

    pub(crate) fn head(&self, term: Term) -> Option<Head> {
        if let Shape::Node { head, .. } = self.shape(term) { Some(*head) } else { None }
    }

    pub(crate) fn name(&self, term: Term) -> Option<TypeName> {
        self.head(term)?.name()
    }

    pub(crate) fn arguments(&self, term: Term) -> Arguments {
        if let Shape::Node { arguments, .. } = self.shape(term) {
            arguments.clone()
        } else {
            Arguments::new()
        }
    }

    /// Whether it is a variable that has no value yet.
    pub(crate) fn is_free(&self, term: Term) -> bool {
        self.index(term).is_some()
    }

    /// Whether it comes from a mistake that has been reported.
    pub(crate) fn is_unknown(&self, term: Term) -> bool {
        self.resolve(term) == Term::UNKNOWN
            || self.index(term).is_some_and(|index| self.variable(index).is_tainted)
    }

    /// The type itself, or for a variable the types of the values known to flow into it.
    pub(crate) fn values(&self, term: Term) -> Arguments {
        match self.index(term) {
            Some(index) => self.variable(index).lower.iter().map(|bound| bound.term).collect(),
            None => Arguments::from_elem(self.resolve(term), 1),
        }
    }

    /// Marks a parameter as having a catch-all case.
    pub(crate) fn leave_open(&mut self, term: Term) {
        if let Some(index) = self.index(term) {
            self.variable_mut(index).is_open = true;
        }
    }

    fn shape(&self, term: Term) -> &Shape {
        &self.shapes[self.resolve(term).0 as usize]
    }

    fn index(&self, term: Term) -> Option<usize> {
        if let Shape::Variable(index) = self.shape(term) { Some(*index) } else { None }
    }

    fn may_have_variables(&self, term: Term) -> bool {
        matches!(
            self.shapes[term.0 as usize],
            Shape::Variable(_) | Shape::Node { has_variables: true, .. }
        )
    }

    fn variable(&self, index: usize) -> &Variable {
        &self.variables[index].1
    }

    fn variable_mut(&mut self, index: usize) -> &mut Variable {
        &mut self.variables[index].1
    }

    /// Calls `visit` for each free variable in a type.
    fn each_variable(&mut self, term: Term, visit: &mut impl FnMut(&mut Self, usize)) {
        if !self.may_have_variables(term) || !self.spend() {
            return;
        }
        match self.index(term) {
            Some(index) => visit(self, index),
            None => self
                .arguments(term)
                .into_iter()
                .for_each(|argument| self.each_variable(argument, visit)),
        }
    }
}
