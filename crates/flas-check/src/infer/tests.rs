//! Checks the steps of tests.

use flas_db::{Code, Name, closest_name};
use flas_hir::body::{
    Call, DataField, Expr, ExprId, LocalId, MatchMode, Root, Route, Segment, Step, StepKind, Tests,
    ZonePart,
};
use flas_hir::{
    BUILTINS, Body, Declaration, DeclarationKind, DefId, HolderKind, Symbol, Type, TypeName, body,
};
use rustc_hash::FxHashMap;

use super::Checker;
use super::conflicts::Why;
use crate::Access;
use crate::solver::Term;

/// The template that each object under test was last rendered with.
pub(super) type Rendered = FxHashMap<LocalId, Name>;

/// What a test's variable holds, where no type can say it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fixture {
    Mock,
    Application,
    RouteScope,
    Server,
}

impl<'db> Checker<'db> {
    pub(super) fn tests(&mut self, tests: &'db Tests) {
        if let Some((Some(contract), local)) = tests.protocol {
            let term = self.builtin(contract);
            self.set_local(local, term);
        }
        let mut rendered = Rendered::default();
        for step in tests.steps() {
            self.variables.clear();
            self.step(step, &mut rendered);
            self.resolve_all_deferred();
        }
    }

    fn step(&mut self, step: &'db Step, rendered: &mut Rendered) {
        match &step.kind {
            StepKind::Data { local, declared_type, value, fields } => {
                self.data(*local, declared_type, *value, fields)
            }
            StepKind::Assert { actual, expected } | StepKind::Identical { actual, expected } => {
                _ = self.comparable(*actual, *expected, Why::Expected)
            }
            StepKind::Shove { target, value } => self.shove(*target, *value),
            StepKind::Invoke(messages) => {
                let message = self.builtin(BUILTINS.message);
                self.check(*messages, message, Why::Message);
            }
            StepKind::Contract { contract, call, handler } => {
                self.contract_step(*contract, call, *handler)
            }
            StepKind::Event { card, zone, event } => {
                self.visible(*card, zone, rendered);
                let expected = self.builtin(BUILTINS.event);
                self.check(*event, expected, Why::Role("what `event` sends"));
            }
            StepKind::Input { card, zone, value } => self.input(*card, zone, *value, rendered),
            StepKind::Expect { call, handler } => self.expectation(call, *handler),
            StepKind::ExpectCancel(handler) => {
                let expected = self.builtin(BUILTINS.contract);
                self.check(*handler, expected, Why::Role("what is cancelled"));
            }
            StepKind::Close(card) => {
                _ = self.holder_under_test(
                    *card,
                    "only a card, an agent or a service can be closed",
                    |kind| kind != HolderKind::Object,
                )
            }
            StepKind::Match { card, category, .. }
                if *category == "title" || *category == "route" =>
            {
                self.require_fixture(*card, Fixture::Application, "an application")
            }
            StepKind::Match { card, category, zone, mode, .. } => {
                // For an attribute, `fails` says that it is missing, and not that its zone is.
                let may_be_missing = *mode == MatchMode::Fails && !category.starts_with('@');
                self.visible(*card, if may_be_missing { &[] } else { zone }, rendered);
                // A rename must still reach such a zone, or the step would pass for the wrong reason.
                if may_be_missing && self.unit().details.is_some() {
                    let reported = self.facts().problems.len();
                    self.visible(*card, zone, rendered);
                    self.facts().problems.truncate(reported);
                }
            }
            StepKind::Newdiv(_) => {}
            StepKind::Render { object, template, mark } => {
                let Some(declared) =
                    self.holder_under_test(*object, "`render` is for an object", |kind| {
                        kind == HolderKind::Object
                    })
                else {
                    return;
                };
                match (self.outer_template(declared, *template, *mark), &self.body[*object]) {
                    (Err(error), _) => self.facts().problems.extend(error.map(|error| *error)),
                    (Ok(()), Expr::Local(local)) => _ = rendered.insert(*local, *template),
                    _ => {}
                }
            }
            StepKind::Application(local) => {
                self.set_local(*local, Term::ANY);
                if self.application_body().is_none() {
                    let error = self.error(
                        Code::BadTestStep,
                        step.mark,
                        format!("the package `{}` has no application", self.def.package),
                    );
                    self.report(error.help("describe one in a `.fa` file"));
                }
            }
            StepKind::Route { application, path, scope } => {
                self.require_fixture(*application, Fixture::Application, "an application");
                self.check(*path, Term::STRING, Why::Role("a path"));
                scope.inspect(|&local| self.set_local(local, Term::ANY));
            }
            StepKind::Login { application, user } => {
                self.require_fixture(*application, Fixture::Application, "an application");
                self.infer(*user);
            }
            StepKind::AjaxCreate { local, responses, .. } => {
                self.set_local(*local, Term::ANY);
                responses
                    .iter()
                    .flat_map(|(_, values)| values)
                    .for_each(|&value| _ = self.infer(value));
            }
            StepKind::AjaxPump(server) => {
                self.require_fixture(*server, Fixture::Server, "a server that `ajax create` made")
            }
        }
    }

    fn data(
        &mut self,
        local: LocalId,
        declared_type: &Type,
        value: Option<ExprId>,
        fields: &[DataField],
    ) {
        let term = self.written(declared_type);
        self.set_local(local, term);
        if let Some(value) = value {
            return self.check(value, term, Why::Role("this data"));
        }
        let declared = declared_type.name().and_then(|name| self.declaration(name));
        for field in fields {
            let found = declared
                .filter(|it| it.field(field.name).is_some())
                .zip(self.field_type(term, field.name));
            if let Some((declared, expected)) = found {
                self.refer(field.mark, Symbol::Field(declared.name, field.name));
                self.check(field.value, expected, Why::Field(declared.name, field.name));
            } else if term != Term::UNKNOWN {
                return self.report(self.no_such_member(term, declared, field.name, field.mark));
            }
        }
        let lack = match declared.map(|declared| &declared.kind) {
            _ if term == Term::UNKNOWN => return,
            Some(DeclarationKind::Contract(_)) => return,
            Some(DeclarationKind::Holder(holder)) if holder.kind != HolderKind::Object => return,
            Some(DeclarationKind::Struct(declared)) => {
                let missing: Vec<_> = declared
                    .arguments()
                    .map(|it| it.name)
                    .filter(|&name| fields.iter().all(|it| it.name != name))
                    .collect();
                if missing.is_empty() {
                    return;
                }
                format!(
                    "add a `field <- value` line beneath for {}, or a whole value after `<-`",
                    super::listed(missing)
                )
            }
            _ => "give it one after `<-`".to_owned(),
        };
        self.report(
            self.error(
                Code::BadTestStep,
                local,
                format!("`{}` needs a value", self.body[local].name),
            )
            .help(lack),
        );
    }

    fn shove(&mut self, target: ExprId, value: ExprId) {
        if !matches!(self.body[target], Expr::Member { .. } | Expr::Missing) {
            let error = self.error(Code::BadTestStep, target, "`shove` needs a field to write to");
            return self.report(error.help("write `shove card.field`"));
        }
        let (slot, why) = self.target(target);
        self.check(value, slot, why);
    }

    fn contract_step(&mut self, contract: Option<TypeName>, call: &Call, handler: Option<ExprId>) {
        let target = self.settled(call.target);
        if let Some(contract) = contract {
            let expected = self.builtin(contract);
            if !self.solver.fits(target, expected) {
                let message = format!(
                    "`{}` does not implement `{}`",
                    self.show(target, false),
                    contract.name
                );
                self.report(self.error(Code::BadTestStep, call.target, message));
            }
        }
        let method = self.contract_call(contract, call);
        if let Some(handler) = handler {
            let expected = method.map_or(Term::UNKNOWN, |method| self.handler_type(method));
            self.check(handler, expected, Why::Handler);
        }
    }

    fn expectation(&mut self, call: &Call, handler: Option<LocalId>) {
        let target = self.settled(call.target);
        self.require_fixture(
            call.target,
            Fixture::Mock,
            "a mock, which `data Contract name` makes",
        );
        let contract =
            self.solver.name(target).filter(|_| self.fixture(call.target) == Some(Fixture::Mock));
        let method = self.contract_call(contract, call);
        if let Some(local) = handler {
            let term = method.map_or(Term::UNKNOWN, |method| self.handler_type(method));
            self.set_local(local, term);
        }
    }

    fn input(&mut self, card: ExprId, zone: &[ZonePart], value: ExprId, rendered: &Rendered) {
        use flas_design::FieldElement;
        let expected = match self.visible(card, zone, rendered).map(|field| field.element) {
            Some(FieldElement::Checkbox) => Term::BOOLEAN,
            Some(FieldElement::TextControl | FieldElement::Select | FieldElement::Radios) => {
                Term::STRING
            }
            Some(_) => {
                let mark = zone[zone.len() - 1].mark;
                self.report(self.error(
                    Code::BadTestStep,
                    mark,
                    "this field is not a form control, so it takes no input",
                ));
                Term::UNKNOWN
            }
            None => Term::ANY,
        };
        self.check(value, expected, Why::Role("the input for this field"));
    }

    /// The holder that a step is `done` to, which must be of a kind that `suits`.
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

    fn fixture(&self, expr: ExprId) -> Option<Fixture> {
        let (Root::Tests(tests), &Expr::Local(wanted)) = (&self.body.root, &self.body[expr]) else {
            return None;
        };
        tests.steps().find_map(|step| match step.kind {
            StepKind::Data { local, ref declared_type, value: None, .. } if local == wanted => {
                self.declaration(declared_type.name()?)?.as_contract().map(|_| Fixture::Mock)
            }
            StepKind::Application(local) if local == wanted => Some(Fixture::Application),
            StepKind::Route { scope: Some(local), .. } if local == wanted => {
                Some(Fixture::RouteScope)
            }
            StepKind::AjaxCreate { local, .. } if local == wanted => Some(Fixture::Server),
            _ => None,
        })
    }

    fn require_fixture(&mut self, expr: ExprId, wanted: Fixture, description: &str) {
        let term = self.infer(expr);
        if self.fixture(expr) != Some(wanted) && !self.solver.is_unknown(term) {
            self.report(self.error(
                Code::BadTestStep,
                expr,
                format!("{} is not {description}", self.callee_name(expr)),
            ));
        }
    }

    fn application_body(&self) -> Option<(&'db Body, &'db Route)> {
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
