//! Checks the actions of an application's routes.

use flas_db::Code;
use flas_hir::body::{Application, Route, RouteAction, Segment};
use flas_hir::{BUILTINS, Declaration, TypeName};

use super::Checker;
use super::reasons::Why;
use super::wording::listed;
use crate::solver::Term;

/// The methods of `Lifecycle` that a route may call. The application calls the others itself.
const ROUTE_METHODS: [&str; 5] = ["init", "load", "query", "nest", "unnest"];

impl<'db> Checker<'db> {
    pub(super) fn application(&mut self, application: &'db Application) {
        self.route(&application.route);
    }

    fn route(&mut self, route: &'db Route) {
        if let Segment::Parameter(local) = route.segment {
            self.set_local(local, Term::STRING);
        }
        for &(local, card) in &route.cards {
            let term = card.map_or(Term::UNKNOWN, |card| self.builtin(card));
            self.set_local(local, term);
        }
        route.actions.iter().for_each(|action| self.route_action(action));
        route.routes.iter().for_each(|inner| self.route(inner));
    }

    fn route_action(&mut self, RouteAction { contract, call, .. }: &'db RouteAction) {
        let (term, card) = (self.settled(call.target), self.builtin(BUILTINS.card));
        self.expect(term, card, call.target, Why::Role("the target of an action"));
        let holder = self
            .solver
            .name(term)
            .and_then(|name| self.declaration(name))
            .and_then(Declaration::as_holder);
        if let Some((contract, mark)) = *contract {
            if holder.is_some_and(|holder| !holder.implements(contract)) {
                let message =
                    format!("`{}` does not implement `{}`", self.show(term, false), contract.name);
                self.report(self.error(Code::BadApplication, mark, message));
            }
            self.contract_call(Some(contract), call);
            return;
        }
        if !ROUTE_METHODS.contains(&call.method.as_str()) {
            let error = self.error(
                Code::BadApplication,
                call.mark,
                format!("a route cannot call `{}` without naming its contract", call.method),
            );
            let help = format!(
                "write `card.Contract.{}`; without a contract, the methods are {}",
                call.method,
                listed(ROUTE_METHODS)
            );
            return self.report(
                error.help(help).did_you_mean(flas_db::closest_name(&call.method, ROUTE_METHODS)),
            );
        }
        // The application adds the parameter's value to its name.
        if let ("query", [name]) = (call.method.as_str(), &call.arguments[..]) {
            return self.check(*name, Term::STRING, Why::Role("the name of a query parameter"));
        }
        // A program may declare a `Lifecycle` of its own, with its own types.
        let has_method = |name: &TypeName| {
            self.declaration(*name)
                .and_then(Declaration::as_contract)
                .is_some_and(|it| it.method(call.method).is_some())
        };
        let implemented =
            holder.into_iter().flat_map(|holder| &holder.implementations).map(|it| it.contract);
        let own = implemented
            .filter(|contract| contract.name == BUILTINS.lifecycle.name)
            .find(has_method);
        self.contract_call(Some(own.unwrap_or(BUILTINS.lifecycle)), call);
    }
}
