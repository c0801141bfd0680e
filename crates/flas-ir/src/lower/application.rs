//! Lowers an application to a description of its routes.

use flas_hir::body::{Application, Expr as Source, LocalId, Moment, Route, RouteAction, Segment};

use super::templates::drop_unused;
use super::{Lowering, flag, full_record, name_text, record};
use crate::{APPLICATION, Expr, Statement};

impl<'a> Lowering<'a> {
    pub(super) fn application(&mut self, application: &'a Application) {
        self.prefix = "route".into();
        let cards = application
            .cards_by_entity
            .iter()
            .map(|&(entity, card)| Expr::Array(vec![Expr::Class(entity), Expr::Class(card)]));
        let title = application.route.title.as_ref().or(application.title.as_ref());
        let described = record([
            ("baseUri", application.base_uri.as_ref().map_or(Expr::Null, name_text)),
            ("cardsByEntity", Expr::Array(cards.collect())),
            ("route", self.route(&application.route, title, Vec::new())),
        ]);
        self.output.add_datum(APPLICATION, true, described);
    }

    /// `visible` are the cards and parameters of the routes around this one.
    fn route(
        &mut self,
        route: &'a Route,
        title: Option<&String>,
        mut visible: Vec<LocalId>,
    ) -> Expr {
        let (segment, parameter) = match &route.segment {
            Segment::Top => (Expr::Null, Expr::Null),
            Segment::Literal(text) => (name_text(text), Expr::Null),
            Segment::Parameter(local) => {
                visible.push(*local);
                (Expr::Null, name_text(self.body[*local].name))
            }
        };
        visible.extend(route.cards.iter().map(|&(local, _)| local));
        let cards = route.cards.iter().filter_map(|&(local, card)| {
            Some(Expr::Array(vec![name_text(self.body[local].name), Expr::Class(card?)]))
        });
        let cards = Expr::Array(cards.collect());
        let [enter, at, exit] = [Moment::Enter, Moment::At, Moment::Exit].map(|moment| {
            let actions = route.actions.iter().filter(|action| action.moment == moment);
            Expr::Array(actions.map(|action| self.route_action(action, &visible)).collect())
        });
        let routes = route
            .routes
            .iter()
            .map(|inner| self.route(inner, inner.title.as_ref(), visible.clone()));
        record([
            ("title", title.map_or(Expr::Null, name_text)),
            ("secure", flag(route.is_secure)),
            ("segment", segment),
            ("parameter", parameter),
            ("cards", cards),
            ("enter", enter),
            ("at", at),
            ("exit", exit),
            ("routes", Expr::Array(routes.collect())),
        ])
    }

    fn route_action(
        &mut self,
        RouteAction { contract, call, .. }: &'a RouteAction,
        visible: &[LocalId],
    ) -> Expr {
        let Source::Local(card) = self.body[call.target] else { return Expr::Null };
        let scope = self.evaluated_variable("scope");
        let mut body = Vec::new();
        for &local in visible {
            let variable = self.bind_evaluated(local);
            body.push(Statement::Bind(variable, Expr::Variable(scope).field(variable.name)));
        }
        body.push(Statement::Return(Expr::Array(self.lazy_values(&call.arguments))));
        drop_unused(&mut body, visible.len());
        let id = self.reserve(&call.method);
        full_record([
            ("card", name_text(self.body[card].name)),
            ("contract", contract.map_or(Expr::Null, |(contract, _)| name_text(contract))),
            ("method", name_text(call.method)),
            ("arguments", Expr::Reference(self.fill(id, vec![scope], body))),
        ])
    }
}
