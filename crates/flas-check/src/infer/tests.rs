//! Checks the steps of tests.

use flas_db::{Code, Name};
use flas_design::FieldElement;
use flas_hir::body::{
    Call, DataField, Expr, ExprId, LocalId, Mark, MatchMode, Step, StepKind, Tests, ZonePart,
};
use flas_hir::{BUILTINS, DeclarationKind, HolderKind, Symbol, Type, TypeName};
use rustc_hash::FxHashMap;

use super::Checker;
use super::reasons::Why;
use super::test_fixtures::Fixture;
use super::wording::listed;
use crate::solver::Term;

/// The template that each object under test was last rendered with.
pub(super) type Rendered = FxHashMap<LocalId, Name>;

impl<'db> Checker<'db> {
    pub(super) fn tests(&mut self, tests: &'db Tests) {
        if let Some((Some(contract), local)) = tests.protocol {
            let term = self.builtin(contract);
            self.set_local(local, term);
        }
        self.fixtures = tests.steps().filter_map(|step| self.fixture_made_by(step)).collect();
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
                self.comparable(*actual, *expected, Why::Expected);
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
                let rule = "only a card, an agent or a service can be closed";
                self.holder_under_test(*card, rule, |kind| kind != HolderKind::Object);
            }
            StepKind::Match { card, category, .. }
                if *category == "title" || *category == "route" =>
            {
                self.require_fixture(*card, Fixture::Application)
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
                self.render(*object, *template, *mark, rendered)
            }
            StepKind::Application(local) => self.application_step(*local, step.mark),
            StepKind::Route { application, path, scope } => {
                self.require_fixture(*application, Fixture::Application);
                self.check(*path, Term::STRING, Why::Role("a path"));
                if let Some(local) = *scope {
                    self.set_local(local, Term::ANY);
                }
            }
            StepKind::Login { application, user } => {
                self.require_fixture(*application, Fixture::Application);
                self.infer(*user);
            }
            StepKind::AjaxCreate { local, responses, .. } => {
                self.set_local(*local, Term::ANY);
                for (_, values) in responses {
                    self.infer_each(values);
                }
            }
            StepKind::AjaxPump(server) => self.require_fixture(*server, Fixture::Server),
        }
    }

    fn render(&mut self, object: ExprId, template: Name, mark: Mark, rendered: &mut Rendered) {
        let is_object = |kind| kind == HolderKind::Object;
        let Some(declared) = self.holder_under_test(object, "`render` is for an object", is_object)
        else {
            return;
        };
        if let Err(error) = self.outer_template(declared, template, mark) {
            self.facts().problems.extend(error.map(|error| *error));
        } else if let Expr::Local(local) = self.body[object] {
            rendered.insert(local, template);
        }
    }

    fn application_step(&mut self, local: LocalId, mark: Mark) {
        self.set_local(local, Term::ANY);
        if self.application_body().is_none() {
            let message = format!("the package `{}` has no application", self.def.package);
            let error = self.error(Code::BadTestStep, mark, message);
            self.report(error.help("describe one in a `.fa` file"));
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
                    listed(missing)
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
        self.require_fixture(call.target, Fixture::Mock);
        let contract =
            self.solver.name(target).filter(|_| self.fixture(call.target) == Some(Fixture::Mock));
        let method = self.contract_call(contract, call);
        if let Some(local) = handler {
            let term = method.map_or(Term::UNKNOWN, |method| self.handler_type(method));
            self.set_local(local, term);
        }
    }

    fn input(&mut self, card: ExprId, zone: &[ZonePart], value: ExprId, rendered: &Rendered) {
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
}
