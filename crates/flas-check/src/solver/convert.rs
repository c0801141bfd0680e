//! Between the solver's terms and the types that outlive one inference.

use flas_db::NameMap;
use flas_hir::Type;
use rustc_hash::FxHashMap;

use super::{Arguments, Bound, Cause, GENERIC, Head, Solver, Term};
use crate::Scheme;

/// The most parts that an inferred type may have.
const SIZE_LIMIT: usize = 50_000;
/// How deep an inferred type may nest, which keeps a chain of ever larger types from taking
/// quadratic time. Functions do not count, as each parameter is a level.
const DEPTH_LIMIT: usize = 200;
/// The most parts of a type that a message or a hover shows.
const SHOWN_LIMIT: usize = 200;

/// What each type variable written in one function stands for.
pub(crate) type Variables = NameMap<Term>;

impl Solver<'_> {
    /// A declared type, with `parameters` in place of its own.
    pub(crate) fn import(&mut self, declared: &Type, parameters: &[Term]) -> Term {
        self.import_written(declared, parameters, &mut Variables::default())
    }

    pub(crate) fn import_written(
        &mut self,
        written: &Type,
        parameters: &[Term],
        variables: &mut Variables,
    ) -> Term {
        let head = match written {
            Type::Unknown => return Term::UNKNOWN,
            Type::Parameter(index) => {
                return parameters.get(*index as usize).copied().unwrap_or(Term::UNKNOWN);
            }
            Type::Variable(name) => return *variables.entry(*name).or_insert_with(|| self.fresh()),
            Type::Named(name, _) => Head::Named(*name),
            Type::Function(_) => Head::Function,
            Type::Tuple(items) => Head::Tuple(items.len()),
        };
        let arguments: Arguments = written
            .parts()
            .iter()
            .map(|part| self.import_written(part, parameters, variables))
            .collect();
        self.node(head, &arguments)
    }

    /// A use of a scheme, whose first variables are `owner`'s arguments if those are given.
    pub(crate) fn instantiate(&mut self, scheme: &Scheme, owner: &[Term], cause: Cause) -> Term {
        let variable = |index: usize| owner.get(index).copied().unwrap_or_else(|| self.fresh());
        let variables: Arguments = (0..scheme.variables as usize).map(variable).collect();
        for (index, bound) in &scheme.bounds {
            let bound = self.import(bound, &variables);
            // The variable is new, so it has no bound to conflict with.
            _ = self.constrain(bound, variables[*index as usize], cause);
        }
        self.import(&scheme.body, &variables)
    }

    /// A use of a nested definition: its type with new variables for those generalised.
    pub(crate) fn instantiate_local(&mut self, term: Term, cause: Cause) -> Term {
        self.copy(term, cause, &mut FxHashMap::default())
    }

    fn copy(&mut self, term: Term, cause: Cause, copies: &mut FxHashMap<Term, Term>) -> Term {
        let term = self.resolve(term);
        if !self.may_have_variables(term) || !self.spend() {
            return term;
        }
        if let Some(&copy) = copies.get(&term) {
            return copy;
        }
        let copy = match (self.index(term), self.head(term)) {
            (Some(index), _) if self.variable(index).level == GENERIC => {
                let fresh = self.fresh();
                copies.insert(term, fresh);
                if let Some(&Bound { term: bound, .. }) = self.variable(index).lower.first() {
                    let bound = self.copy(bound, cause, copies);
                    _ = self.constrain(bound, fresh, cause);
                }
                fresh
            }
            (_, Some(head)) => {
                let arguments: Arguments = self
                    .arguments(term)
                    .into_iter()
                    .map(|it| self.copy(it, cause, copies))
                    .collect();
                self.node(head, &arguments)
            }
            _ => term,
        };
        copies.insert(term, copy);
        copy
    }

    /// A solved type as a scheme, unless it is too large. Its owner has `rigid` parameters.
    pub(crate) fn export(&self, term: Term, rigid: usize) -> Option<Scheme> {
        let mut export = Export::new(self, rigid, SIZE_LIMIT);
        let body = export.solved(term);
        // What has grown out of a reported mistake is no news.
        let body =
            if export.budget > 0 { body } else { export.has_unknown.then_some(Type::Unknown)? };
        Some(export.finish(body))
    }

    /// A type as far as it is known, to show to people. A variable shows as one of its bounds:
    /// an upper one first if `is_wanted`.
    pub(crate) fn preview(&self, term: Term, rigid: usize, is_wanted: bool) -> Scheme {
        let mut export = Export::new(self, rigid, SHOWN_LIMIT);
        let body = export.unsolved(term, is_wanted, &mut Vec::new());
        export.finish(body)
    }
}

struct Export<'a, 'db> {
    solver: &'a Solver<'db>,
    numbers: FxHashMap<Term, u32>,
    count: u32,
    bounds: Vec<(u32, Type)>,
    budget: usize,
    depth: usize,
    has_unknown: bool,
}

impl<'a, 'db> Export<'a, 'db> {
    fn new(solver: &'a Solver<'db>, rigid: usize, budget: usize) -> Self {
        Self {
            solver,
            numbers: FxHashMap::default(),
            count: rigid as u32,
            bounds: Vec::new(),
            budget,
            depth: 0,
            has_unknown: false,
        }
    }

    fn finish(self, body: Type) -> Scheme {
        Scheme { variables: self.count, bounds: self.bounds.into(), body }
    }

    fn solved(&mut self, term: Term) -> Type {
        let term = self.solver.resolve(term);
        if term == Term::ERROR {
            // Being below every type, an Error is as good as a variable that nothing else mentions.
            self.count += 1;
            return Type::Parameter(self.count - 1);
        }
        let Some(index) = self.solver.index(term) else {
            return self.node(term, |export, _, part| export.solved(part));
        };
        let is_new = !self.numbers.contains_key(&term);
        let number = self.number(term);
        if is_new && let Some(bound) = self.solver.variable(index).lower.first() {
            let bound = self.solved(bound.term);
            self.bounds.push((number, bound));
        }
        Type::Parameter(number)
    }

    fn unsolved(&mut self, term: Term, is_wanted: bool, enclosing: &mut Vec<usize>) -> Type {
        let term = self.solver.resolve(term);
        let Some(index) = self.solver.index(term) else {
            return self.node(term, |export, is_parameter, part| {
                export.unsolved(part, is_wanted != is_parameter, enclosing)
            });
        };
        let variable = self.solver.variable(index);
        let (lower, upper) = (variable.lower.first(), variable.upper.first());
        let bound = if is_wanted { upper.or(lower) } else { lower.or(upper) };
        let Some(bound) = bound.filter(|_| !enclosing.contains(&index)) else {
            return Type::Parameter(self.number(term));
        };
        enclosing.push(index);
        let shown = self.unsolved(bound.term, is_wanted, enclosing);
        enclosing.pop();
        shown
    }

    fn number(&mut self, variable: Term) -> u32 {
        *self.numbers.entry(variable).or_insert_with(|| {
            self.count += 1;
            self.count - 1
        })
    }

    /// `part` converts each argument, and is told whether it is a function's parameter.
    fn node(&mut self, term: Term, mut part: impl FnMut(&mut Self, bool, Term) -> Type) -> Type {
        self.budget = self.budget.saturating_sub(1);
        self.has_unknown |= term == Term::UNKNOWN;
        let Some(head) = self.solver.head(term).filter(|_| self.budget > 0) else {
            return Type::Unknown;
        };
        let arguments = self.solver.arguments(term);
        let mut each = |export: &mut Self| {
            arguments.iter().map(|&argument| part(export, false, argument)).collect()
        };
        let nesting = usize::from(head != Head::Function);
        self.depth += nesting;
        let converted = match head {
            Head::Named(name) => Type::Named(name, each(self)),
            Head::Tuple(_) => Type::Tuple(each(self)),
            Head::Rigid(index) => Type::Parameter(index),
            Head::Function => {
                Type::function(part(self, true, arguments[0]), part(self, false, arguments[1]))
            }
        };
        if self.depth > DEPTH_LIMIT {
            self.budget = 0;
        }
        self.depth -= nesting;
        converted
    }
}
