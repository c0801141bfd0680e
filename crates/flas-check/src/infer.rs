//! Walks the bodies of one group, telling the solver what must hold and why.

mod advice;
mod assemblies;
mod attributes;
mod calls;
mod case_order;
mod conflicts;
mod contracts;
mod expressions;
mod functions;
mod handmade;
mod json;
mod members;
mod methods;
mod patterns;
mod reasons;
mod showing;
mod template_choice;
mod templates;
mod test_fixtures;
mod tests;
mod wording;
pub(crate) mod zones;

use std::sync::Arc;

use flas_db::{Code, Db, Diagnostic};
use flas_hir::body::{ExprId, Function, LocalId, Root};
use flas_hir::{
    BUILTINS, Body, Declaration, DefId, DefKind, Node, Place, Symbol, Type, TypeName, body,
    declaration, package_cycle, package_named,
};
use rustc_hash::FxHashMap;

use self::functions::Heading;
use self::members::Deferred;
use self::reasons::{Reason, Why};
use self::test_fixtures::Fixture;

use crate::hierarchy::Hierarchy;
use crate::solver::{Arguments, Cause, Head, Solver, Term, Variables};
use crate::{Details, Facts, Matching, Scheme, Signature};

/// The solver's steps for any group, and for each expression or pattern in it.
const BASE_FUEL: usize = 2_000_000;
const FUEL_FOR_EACH: usize = 500;

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Inferred {
    pub signature: Option<Arc<Signature>>,
    pub facts: Facts,
    pub details: Option<Box<Details>>,
}

/// Infers a group, whose members are sorted. Gives one result for each.
pub(crate) fn infer(db: &dyn Db, group: &[DefId], wants_details: bool) -> Box<[Inferred]> {
    let units: Option<Vec<Unit>> =
        group.iter().map(|&def| Unit::new(db, def, wants_details)).collect();
    let Some(units) = units.filter(|units| !units.is_empty()) else { return Box::default() };
    let size: usize =
        units.iter().map(|unit| unit.body.exprs.len() + unit.body.patterns.len()).sum();
    let mut checker = Checker {
        db,
        solver: Solver::new(Hierarchy::new(db, group[0].package), BASE_FUEL + FUEL_FOR_EACH * size),
        def: units[0].def,
        body: units[0].body,
        current: 0,
        units,
        reasons: Vec::new(),
        deferred: Vec::new(),
        variables: Variables::default(),
        chain: Vec::new(),
        fixtures: FxHashMap::default(),
    };
    checker.infer_group();
    (0..group.len()).map(|index| checker.finish(index)).collect()
}

struct Checker<'db> {
    db: &'db dyn Db,
    solver: Solver<'db>,
    units: Vec<Unit<'db>>,
    /// The unit being walked, with its definition and its body.
    current: usize,
    def: DefId,
    body: &'db Body,
    /// By the index of each cause.
    reasons: Vec<Reason>,
    deferred: Vec<Deferred>,
    /// Those written in the patterns of the functions being walked.
    variables: Variables,
    /// The types of the values that the template being walked shows, innermost first.
    chain: Vec<Term>,
    /// What the variables of the tests being walked hold, where no type can say it.
    fixtures: FxHashMap<LocalId, Fixture>,
}

/// One definition of the group.
struct Unit<'db> {
    def: DefId,
    body: &'db Body,
    /// The struct or holder that it is part of.
    owner: Option<&'db Declaration>,
    heading: Option<Heading>,
    locals: Vec<LocalType>,
    /// For each pattern, the type of the values that it is tried on.
    columns: Vec<Term>,
    /// Those whose cases are to be ordered once their types are known.
    functions: Vec<&'db Function>,
    facts: Facts,
    /// The type of each expression, if an editor wants them.
    details: Option<(Vec<Term>, Details)>,
}

#[derive(Clone)]
struct LocalType {
    term: Term,
    is_generalized: bool,
    matchings: Option<Arc<[Matching]>>,
}

impl<'db> Unit<'db> {
    fn new(db: &'db dyn Db, def: DefId, wants_details: bool) -> Option<Self> {
        let body = body(db, def)?;
        Some(Self {
            def,
            body,
            owner: def.owner_type().and_then(|owner| declaration(db, owner)),
            heading: None,
            locals: vec![
                LocalType { term: Term::UNKNOWN, is_generalized: false, matchings: None };
                body.locals.len()
            ],
            columns: vec![Term::UNKNOWN; body.patterns.len()],
            functions: Vec::new(),
            facts: Facts::default(),
            details: wants_details
                .then(|| (vec![Term::UNKNOWN; body.exprs.len()], Details::default())),
        })
    }
}

impl<'db> Checker<'db> {
    fn infer_group(&mut self) {
        let scope = self.solver.enter();
        for index in 0..self.units.len() {
            self.switch_to(index);
            self.units[index].heading = self.root_heading();
        }
        for index in 0..self.units.len() {
            self.switch_to(index);
            self.root();
        }
        self.resolve_all_deferred();
        let signatures: Vec<Term> =
            self.units.iter().filter_map(|unit| Some(unit.heading.as_ref()?.term)).collect();
        self.solver.generalize(scope, &signatures);
        self.report_solver_conflicts();
    }

    fn root(&mut self) {
        let heading = self.unit().heading.clone();
        match (&self.body.root, heading) {
            (Root::Function(function), _) if self.def.kind == DefKind::Event => {
                self.event_handler(function)
            }
            (Root::Function(function), Some(heading)) => self.function_body(function, &heading),
            (Root::Handler(handler), Some(heading)) => self.handler_body(handler, &heading),
            (Root::Initializers(initializers), _) => self.initializers(initializers),
            (Root::Implementation(implementation), _) => self.implementation(implementation),
            (Root::Templates(templates), _) => self.templates(templates),
            (Root::Tests(tests), _) => self.tests(tests),
            (Root::Application(application), _) => self.application(application),
            (Root::Function(_) | Root::Handler(_) | Root::Native(_), _) => {}
        }
    }

    fn finish(&mut self, index: usize) -> Inferred {
        self.switch_to(index);
        for function in std::mem::take(&mut self.unit_mut().functions) {
            self.order_cases(function);
        }
        let signature =
            self.unit_mut().heading.take().map(|heading| Arc::new(self.signature(heading)));
        if self.solver.is_exhausted() && index == 0 {
            self.facts().problems.clear();
            self.report_too_large();
        }
        let details = self.unit_mut().details.take().map(|(exprs, details)| {
            let preview = |term| self.solver.preview(term, self.rigid_count(), false);
            let locals = self.unit().locals.iter().map(|local| preview(local.term)).collect();
            Box::new(Details { exprs: exprs.into_iter().map(preview).collect(), locals, ..details })
        });
        Inferred { signature, facts: std::mem::take(self.facts()), details }
    }

    fn signature(&mut self, heading: Heading) -> Signature {
        let rigid = self.rigid_count();
        let scheme = self
            .solver
            .export(heading.term, rigid)
            .filter(|_| !self.solver.is_exhausted())
            .unwrap_or_else(|| {
                self.report_too_large();
                Scheme { variables: rigid as u32, bounds: Box::default(), body: Type::Unknown }
            });
        let native = if let Root::Native(native) = &self.body.root { Some(native) } else { None };
        Signature {
            scheme,
            parameters: heading.matchings[..].into(),
            handler: native.and_then(|native| native.handler.as_ref()?.declared_type.name()),
            is_test_only: native.is_some_and(|native| native.is_test_only),
            is_sent: heading.is_sent,
        }
    }

    fn report_too_large(&mut self) {
        let place = if self.def.kind.has_signature() && !self.def.is_whole_tuple() {
            Place::Definition(Symbol::Def(self.def))
        } else {
            self.place(ExprId(0))
        };
        let error = Diagnostic::new(
            Code::LimitExceeded,
            place,
            "the types in this definition are too large to infer",
        );
        self.report(error.help("give its deeply nested tuples or lists a struct of their own"));
    }

    // The current unit.

    fn switch_to(&mut self, index: usize) {
        self.current = index;
        self.def = self.units[index].def;
        self.body = self.units[index].body;
    }

    fn unit(&self) -> &Unit<'db> {
        &self.units[self.current]
    }

    fn unit_mut(&mut self) -> &mut Unit<'db> {
        &mut self.units[self.current]
    }

    fn facts(&mut self) -> &mut Facts {
        &mut self.unit_mut().facts
    }

    fn set_local(&mut self, local: LocalId, term: Term) {
        self.unit_mut().locals[local.index()].term = term;
    }

    fn is_in_test(&self) -> bool {
        self.def.kind == DefKind::Tests
    }

    fn rigid_count(&self) -> usize {
        self.unit().owner.map_or(0, |owner| owner.parameters.len())
    }

    /// The owner's type parameters, as code inside it sees them.
    fn rigid(&mut self) -> Arguments {
        (0..self.rigid_count() as u32)
            .map(|index| self.solver.node(Head::Rigid(index), &[]))
            .collect()
    }

    fn owner_term(&mut self) -> Term {
        let arguments = self.rigid();
        self.unit().owner.map_or(Term::UNKNOWN, |owner| self.solver.named(owner.name, &arguments))
    }

    /// A type as the current definition writes or declares it.
    fn written(&mut self, written: &Type) -> Term {
        let rigid = self.rigid();
        self.solver.import_written(written, &rigid, &mut self.variables)
    }

    // Other definitions.

    fn declaration(&self, name: TypeName) -> Option<&'db Declaration> {
        declaration(self.db, name)
    }

    /// The signature of a definition outside the group. Across a cycle of packages there is none.
    fn foreign_signature(&self, def: DefId) -> Option<&'db Signature> {
        if def.package != self.def.package
            && def.package != BUILTINS.package
            && self.def.kind.has_signature()
        {
            let own = package_named(self.db, self.def.package)?;
            if package_cycle(self.db, own).contains(&def.package) {
                return None;
            }
        }
        crate::signature(self.db, def)
    }

    fn builtin(&mut self, name: TypeName) -> Term {
        self.solver.named(name, &[])
    }

    fn list_of(&mut self, item: Term) -> Term {
        self.solver.named(BUILTINS.list, &[item])
    }

    fn is_list(&self, term: Term) -> bool {
        self.solver
            .name(term)
            .is_some_and(|name| [BUILTINS.list, BUILTINS.cons, BUILTINS.nil].contains(&name))
    }

    // Constraints and reports.

    fn cause(&mut self, node: impl Into<Node>, why: Why, matching: Matching) -> Cause {
        self.reasons.push(Reason { unit: self.current, node: node.into(), why });
        self.solver.new_cause(matching)
    }

    /// Requires the value at `node`, of type `actual`, to be usable as an `expected`.
    fn expect(&mut self, actual: Term, expected: Term, node: impl Into<Node>, why: Why) {
        self.expect_matched(actual, expected, node.into(), why, Matching::Untested);
    }

    fn expect_matched(
        &mut self,
        actual: Term,
        expected: Term,
        node: Node,
        why: Why,
        matching: Matching,
    ) {
        if actual != expected {
            let cause = self.cause(node, why, matching);
            if let Err(conflict) = self.solver.constrain(actual, expected, cause) {
                self.report_unexpected(actual, expected, cause, &conflict);
            }
        }
    }

    fn place(&self, node: impl Into<Node>) -> Place {
        Place::Node(self.def, node.into())
    }

    fn error(
        &self,
        code: Code,
        node: impl Into<Node>,
        message: impl Into<String>,
    ) -> Diagnostic<Place> {
        Diagnostic::new(code, self.place(node), message)
    }

    fn report(&mut self, problem: Diagnostic<Place>) {
        self.facts().problems.push(problem);
    }

    /// Notes what a name stands for, for editors.
    fn refer(&mut self, node: impl Into<Node>, symbol: Symbol) {
        if let Some((_, details)) = &mut self.unit_mut().details {
            details.references.push((node.into(), symbol));
        }
    }
}
