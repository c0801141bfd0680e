//! The variables of tests that hold more than a type can say: mocks, servers and the application.

use flas_db::{Code, Name, closest_name};
use flas_hir::body::{Expr, ExprId, LocalId, Root, Route, Segment, Step, StepKind};
use flas_hir::{BUILTINS, Body, Declaration, DefId, HolderKind, TypeName, body};

use super::Checker;
use crate::Access;
use crate::solver::Term;

/// What a test's variable holds, where no type can say it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fixture {
    Mock,
    Application,
    RouteScope,
    Server,
}

impl Fixture {
    fn description(self) -> &'static str {
        match self {
            Self::Mock => "a mock, which `data Contract name` makes",
            Self::Application => "an application",
            Self::RouteScope => "what a `route` step gives",
            Self::Server => "a server that `ajax create` made",
        }
    }
}

impl<'db> Checker<'db> {
    /// The fixture that a step makes, and its variable.
    pub(super) fn fixture_made_by(&self, step: &Step) -> Option<(LocalId, Fixture)> {
        match step.kind {
            StepKind::Data { local, ref declared_type, value: None, .. } => {
                self.declaration(declared_type.name()?)?.as_contract()?;
                Some((local, Fixture::Mock))
            }
            StepKind::Application(local) => Some((local, Fixture::Application)),
            StepKind::Route { scope: Some(local), .. } => Some((local, Fixture::RouteScope)),
            StepKind::AjaxCreate { local, .. } => Some((local, Fixture::Server)),
            _ => None,
        }
    }

    pub(super) fn fixture(&self, expr: ExprId) -> Option<Fixture> {
        let Expr::Local(local) = self.body[expr] else { return None };
        self.fixtures.get(&local).copied()
    }

    pub(super) fn require_fixture(&mut self, expr: ExprId, wanted: Fixture) {
        let term = self.infer(expr);
        if self.fixture(expr) != Some(wanted) && !self.solver.is_unknown(term) {
            self.report(self.error(
                Code::BadTestStep,
                expr,
                format!("{} is not {}", self.callee_name(expr), wanted.description()),
            ));
        }
    }

    /// The holder that a step is done to, which must be of a kind that `suits`.
    pub(super) fn holder_under_test(
        &mut self,
        expr: ExprId,
        rule: &str,
        suits: fn(HolderKind) -> bool,
    ) -> Option<&'db Declaration> {
        let term = self.settled(expr);
        if self.fixture(expr) == Some(Fixture::Application) {
            return self
                .route_card(Name::from("main"))
                .flatten()
                .and_then(|card| self.declaration(card));
        }
        let declared = self.solver.name(term).and_then(|name| self.declaration(name));
        let is_suitable =
            declared.and_then(Declaration::as_holder).is_some_and(|holder| suits(holder.kind));
        if !is_suitable
            && !self.solver.is_unknown(term)
            && self.solver.name(term) != Some(BUILTINS.card)
        {
            self.report(self.error(
                Code::BadTestStep,
                expr,
                format!("{rule}, but this is {}", self.describe(term)),
            ));
        }
        declared.filter(|_| is_suitable)
    }

    pub(super) fn application_body(&self) -> Option<(&'db Body, &'db Route)> {
        let body = body(self.db, DefId::application(self.def.package))?;
        if let Root::Application(application) = &body.root {
            Some((body, &application.route))
        } else {
            None
        }
    }

    /// The card that a name has in the application's routes, or within that None for a parameter.
    fn route_card(&self, name: Name) -> Option<Option<TypeName>> {
        let (body, top) = self.application_body()?;
        let mut waiting = vec![top];
        while let Some(route) = waiting.pop() {
            if matches!(route.segment, Segment::Parameter(local) if body[local].name == name) {
                return Some(None);
            }
            if let Some(&(_, card)) =
                route.cards.iter().find(|(local, _)| body[*local].name == name)
            {
                return Some(card);
            }
            waiting.extend(route.routes.iter().rev());
        }
        None
    }

    /// The type of `scope.name`, where `scope` is what a `route` step introduced.
    pub(super) fn route_variable(
        &mut self,
        expr: ExprId,
        receiver: ExprId,
        name: Name,
    ) -> Option<Term> {
        if !self.is_in_test()
            || self.solver.resolve(self.local_term(receiver)?) != Term::ANY
            || self.fixture(receiver)? != Fixture::RouteScope
        {
            return None;
        }
        self.facts().accesses.insert(expr, Access::RouteVariable);
        if let Some(card) = self.route_card(name) {
            return Some(card.map_or(Term::STRING, |card| self.builtin(card)));
        }
        if let (Some((body, _)), &Expr::Member { mark, .. }) =
            (self.application_body(), &self.body[expr])
        {
            let error = self.error(
                Code::UnknownMember,
                mark,
                format!("no route has a card or a parameter named `{name}`"),
            );
            self.report(error.did_you_mean(closest_name(
                &name,
                body.locals.iter().map(|local| local.name.as_str()),
            )));
        }
        Some(Term::UNKNOWN)
    }

    fn local_term(&self, expr: ExprId) -> Option<Term> {
        if let Expr::Local(local) = self.body[expr] {
            Some(self.unit().locals[local.index()].term)
        } else {
            None
        }
    }
}
