//! Functions, nested scopes and initializers.

use std::sync::Arc;

use flas_hir::body::{
    Defined, Expr, ExprId, Function, Initializer, LocalDefinition, Native, Pattern, PatternId, Root,
};
use flas_hir::{BUILTINS, DefKind};

use super::reasons::Why;
use super::{Checker, LocalType};
use crate::Matching;
use crate::solver::{Head, Term, Variables};

/// What is known of a definition before its body is walked, which its group's members rely on.
#[derive(Clone)]
pub(super) struct Heading {
    /// The type that its users see.
    pub term: Term,
    /// The type that its cases give.
    pub result: Term,
    pub matchings: Arc<[Matching]>,
    pub is_sent: bool,
    pub variables: Variables,
}

impl<'db> Checker<'db> {
    pub(super) fn root_heading(&mut self) -> Option<Heading> {
        self.variables.clear();
        match &self.body.root {
            Root::Function(function) if self.def.kind.has_signature() => {
                let is_sent = self.def.kind == DefKind::Method
                    && !function.cases.iter().any(|case| self.gives_value(case.value));
                let seen_result = self.result_seen_outside(is_sent);
                Some(Heading { is_sent, ..self.function_heading(function, seen_result) })
            }
            Root::Native(native) => Some(self.native_heading(native)),
            Root::Handler(handler) => {
                let own = self.builtin(self.def.handler_type());
                Some(self.handler_heading(handler, own))
            }
            _ => None,
        }
    }

    /// A constructor's users get the object, and a method's a `Send`, in place of its messages.
    fn result_seen_outside(&mut self, is_sent: bool) -> Option<Term> {
        if self.def.kind == DefKind::Constructor {
            return Some(self.owner_term());
        }
        is_sent.then(|| self.builtin(BUILTINS.send))
    }

    fn native_heading(&mut self, native: &Native) -> Heading {
        let parameters: Vec<Term> =
            native.parameters.iter().map(|it| self.written(&it.declared_type)).collect();
        let is_sent = self.def.kind == DefKind::Method;
        let result = native.result.as_ref().map(|result| self.written(result));
        let result = result.or_else(|| self.result_seen_outside(is_sent)).unwrap_or(Term::UNKNOWN);
        let term = self.solver.function(&parameters, result);
        let matchings = vec![Matching::Untested; parameters.len()].into();
        Heading { term, result, matchings, is_sent, variables: Variables::default() }
    }

    fn function_heading(&mut self, function: &'db Function, seen_result: Option<Term>) -> Heading {
        let outer = self.variables.clone();
        let columns = (0..function.arity).map(|index| {
            function.cases.iter().map(|case| case.patterns[index]).collect::<Vec<_>>()
        });
        let (parameters, matchings): (Vec<Term>, Vec<Matching>) = columns
            .map(|patterns| {
                let parameter =
                    if function.is_broken { Term::UNKNOWN } else { self.solver.fresh() };
                self.column(parameter, &patterns, false);
                (parameter, self.matching(&patterns))
            })
            .unzip();
        let result = if function.is_broken { Term::UNKNOWN } else { self.solver.fresh() };
        let term = if function.is_broken {
            result
        } else {
            self.solver.function(&parameters, seen_result.unwrap_or(result))
        };
        if !function.is_broken && function.arity > 0 {
            self.unit_mut().functions.push(function);
        }
        let variables = std::mem::replace(&mut self.variables, outer);
        Heading { term, result, matchings: matchings.into(), is_sent: false, variables }
    }

    fn matching(&self, patterns: &[PatternId]) -> Matching {
        let all =
            |test: fn(&Pattern) -> bool| patterns.iter().all(|&pattern| test(&self.body[pattern]));
        if all(|pattern| matches!(pattern, Pattern::Struct(..))) {
            Matching::Destructured
        } else if all(|pattern| matches!(pattern, Pattern::Struct(..) | Pattern::Typed(..))) {
            Matching::Typed
        } else {
            Matching::Untested
        }
    }

    pub(super) fn function_body(&mut self, function: &'db Function, heading: &Heading) {
        let outer = std::mem::replace(&mut self.variables, heading.variables.clone());
        for case in &function.cases {
            self.check(case.value, heading.result, Why::Result(function.name));
        }
        self.variables = outer;
    }

    pub(super) fn nested_definitions(&mut self, groups: &'db [Box<[LocalDefinition]>]) {
        for group in groups {
            let scope = self.solver.enter();
            let first_deferred = self.deferred.len();
            let terms = match self.plain_constant(group) {
                Some(value) => vec![self.infer(value)],
                None => self.nested_group(group),
            };
            // Only functions are generalised: a constant may hold an object, whose type is one.
            let is_generalized =
                terms.iter().all(|&term| self.solver.head(term) == Some(Head::Function));
            if is_generalized {
                self.resolve_deferred_or_keep_outside(first_deferred);
                self.solver.generalize(scope, &terms);
            } else {
                self.solver.leave(scope);
            }
            for (definition, term) in group.iter().zip(terms) {
                let local = &mut self.unit_mut().locals[definition.local.index()];
                local.term = term;
                local.is_generalized = is_generalized;
            }
        }
    }

    /// The value of a group that is one constant that does not use itself.
    fn plain_constant(&self, group: &[LocalDefinition]) -> Option<ExprId> {
        let [LocalDefinition { local, value: Defined::Function(function), exprs, .. }] = group
        else {
            return None;
        };
        let exprs = &self.body.exprs[exprs.start as usize..exprs.end as usize];
        (function.arity == 0 && !function.is_broken && !exprs.contains(&Expr::Local(*local)))
            .then(|| function.cases[0].value)
    }

    fn nested_group(&mut self, group: &'db [LocalDefinition]) -> Vec<Term> {
        let heading = |definition: &'db LocalDefinition| {
            let heading = match &definition.value {
                Defined::Function(function) => self.function_heading(function, None),
                Defined::Handler(handler) => {
                    let contract = handler
                        .implementation
                        .contract
                        .map_or(Term::UNKNOWN, |name| self.builtin(name));
                    self.handler_heading(handler, contract)
                }
            };
            let local = LocalType {
                term: heading.term,
                is_generalized: false,
                matchings: Some(heading.matchings.clone()),
            };
            self.unit_mut().locals[definition.local.index()] = local;
            heading
        };
        let headings: Vec<Heading> = group.iter().map(heading).collect();
        for (definition, heading) in group.iter().zip(&headings) {
            match &definition.value {
                Defined::Function(function) => self.function_body(function, heading),
                Defined::Handler(handler) => self.handler_body(handler, heading),
            }
        }
        headings.into_iter().map(|heading| heading.term).collect()
    }

    pub(super) fn initializers(&mut self, initializers: &[Initializer]) {
        let Some(owner) = self.unit().owner else { return };
        let terms: Vec<Term> =
            owner.fields().iter().map(|field| self.written(&field.declared_type)).collect();
        for (initializer, &term) in initializers.iter().zip(&terms) {
            if let Some(local) = initializer.local {
                self.set_local(local, term);
            }
        }
        for (initializer, &term) in initializers.iter().zip(&terms) {
            if let Some(value) = initializer.value {
                self.check(value, term, Why::Field(owner.name, initializer.field));
            }
        }
    }
}
