//! Lowers each step of a test to a call of the runtime.

use flas_db::Name;
use flas_hir::body::{
    DataField, ExprId, LocalId, MatchMode, Step, StepKind, ZonePart, ZonePartKind,
};
use flas_hir::{DeclarationKind, Type, TypeName, declaration};

use super::{Lowering, name_text};
use crate::{APPLICATION, Effect, Expr, Statement, Target};

impl<'a> Lowering<'a> {
    /// `subject` is the variable of a protocol test, and the implementation for it to hold.
    pub(super) fn steps(
        &mut self,
        steps: impl Iterator<Item = &'a Step>,
        mut subject: Option<(LocalId, TypeName)>,
    ) -> Vec<Statement> {
        let mut body = Vec::new();
        for step in steps {
            body.push(Statement::Do(
                self.step_call("beginStep", [Expr::number(self.line(step.mark))]),
            ));
            // The implementation is made once the mocks that it may require are there.
            if let Some((local, name)) = subject.take_if(|_| !self.is_mock(step)) {
                let made = self.step_call("dataActor", [Expr::Class(name)]);
                body.push(Statement::Bind(self.bind(local), made));
            }
            self.step(step, &mut body);
        }
        body
    }

    fn is_mock(&self, step: &Step) -> bool {
        let StepKind::Data { declared_type, value: None, .. } = &step.kind else { return false };
        declared_type
            .name()
            .and_then(|name| declaration(self.db, name))
            .is_some_and(|it| it.as_contract().is_some())
    }

    pub(super) fn step_call(&self, name: &str, arguments: impl IntoIterator<Item = Expr>) -> Expr {
        Expr::runtime(
            name,
            Effect::Acts,
            [Expr::Variable(self.own)].into_iter().chain(arguments).collect::<Vec<_>>(),
        )
    }

    fn later(&mut self, expr: ExprId) -> Expr {
        self.value(expr).lazy()
    }

    fn step(&mut self, step: &'a Step, output: &mut Vec<Statement>) {
        let mut result = None;
        let (name, arguments) = match &step.kind {
            StepKind::Data { local, declared_type, value, fields } => {
                return self.data(*local, declared_type, *value, fields, output);
            }
            StepKind::Assert { actual, expected } => {
                ("assertStep", vec![self.later(*actual), self.later(*expected)])
            }
            StepKind::Identical { actual, expected } => {
                ("identicalStep", vec![self.later(*actual), self.later(*expected)])
            }
            StepKind::Shove { target, value } => {
                let (holder, field) = self.slot(*target);
                ("shoveStep", vec![holder.lazy(), name_text(field), self.later(*value)])
            }
            StepKind::Invoke(messages) => ("invokeStep", vec![self.later(*messages)]),
            StepKind::Contract { contract, call, handler } => {
                let start = [
                    self.later(call.target),
                    contract.map_or(Expr::Null, name_text),
                    name_text(call.method),
                ];
                let rest = [
                    Expr::Array(self.lazy_values(&call.arguments)),
                    handler.map_or(Expr::Null, |it| self.later(it)),
                ];
                ("contractStep", start.into_iter().chain(rest).collect())
            }
            StepKind::Event { card, zone, event } => {
                ("eventStep", vec![self.later(*card), zone_path(zone), self.later(*event)])
            }
            StepKind::Input { card, zone, value } => {
                ("inputStep", vec![self.later(*card), zone_path(zone), self.later(*value)])
            }
            StepKind::Expect { call, handler } => {
                result = *handler;
                let name = handler.map_or(Expr::Null, |local| name_text(self.body[local].name));
                (
                    "expectStep",
                    vec![
                        self.later(call.target),
                        name_text(call.method),
                        Expr::Array(self.lazy_values(&call.arguments)),
                        name,
                    ],
                )
            }
            StepKind::ExpectCancel(handler) => ("expectCancelStep", vec![self.later(*handler)]),
            StepKind::Close(card) => ("closeStep", vec![self.later(*card)]),
            StepKind::Match { card, category, zone, mode, text } => (
                "matchStep",
                vec![
                    self.later(*card),
                    name_text(category),
                    zone_path(zone),
                    mode_name(*mode),
                    name_text(text),
                ],
            ),
            StepKind::Newdiv(count) => {
                ("newdivStep", vec![count.map_or(Expr::Null, |count| Expr::number(count as usize))])
            }
            StepKind::Render { object, template, .. } => {
                ("renderStep", vec![self.later(*object), name_text(template)])
            }
            StepKind::Application(local) => {
                result = Some(*local);
                let application = Target::Foreign(self.def.package, Name::from(APPLICATION));
                ("applicationStep", vec![Expr::Reference(application)])
            }
            StepKind::Route { application, path, scope } => {
                result = *scope;
                ("routeStep", vec![self.later(*application), self.later(*path)])
            }
            StepKind::Login { application, user } => {
                ("loginStep", vec![self.later(*application), self.later(*user)])
            }
            StepKind::AjaxCreate { local, base, responses } => {
                result = Some(*local);
                let paths = responses.iter().map(|(path, values)| {
                    Expr::Array(vec![name_text(path), Expr::Array(self.lazy_values(values))])
                });
                ("ajaxCreateStep", vec![name_text(base), Expr::Array(paths.collect())])
            }
            StepKind::AjaxPump(server) => ("ajaxPumpStep", vec![self.later(*server)]),
        };
        let call = self.step_call(name, arguments);
        output.push(match result {
            Some(local) => Statement::Bind(self.bind(local), call),
            None => Statement::Do(call),
        });
    }

    fn data(
        &mut self,
        local: LocalId,
        declared_type: &Type,
        value: Option<ExprId>,
        fields: &[DataField],
        output: &mut Vec<Statement>,
    ) {
        let mut remaining: Vec<&DataField> = fields.iter().collect();
        let made = match (value, declared_type.name().and_then(|name| declaration(self.db, name))) {
            (Some(value), _) => {
                let value = self.later(value);
                self.step_call("dataValue", [value])
            }
            (None, Some(declared)) => match &declared.kind {
                DeclarationKind::Contract(_) => self.step_call(
                    "dataMock",
                    [name_text(declared.name), name_text(self.body[local].name)],
                ),
                DeclarationKind::Struct(it) => {
                    let mut take = |name| {
                        let index = remaining.iter().position(|field| field.name == name)?;
                        Some(remaining.remove(index).value)
                    };
                    let values: Vec<ExprId> =
                        it.arguments().filter_map(|field| take(field.name)).collect();
                    let arguments = self.lazy_values(&values);
                    let value = self.construct(local, declared, arguments).lazy();
                    self.step_call("dataValue", [value])
                }
                _ => self.step_call("dataActor", [Expr::Class(declared.name)]),
            },
            (None, None) => Expr::Null,
        };
        let values: Vec<Expr> = remaining.iter().map(|field| self.later(field.value)).collect();
        let variable = self.bind(local);
        output.push(Statement::Bind(variable, made));
        for (field, value) in remaining.into_iter().zip(values) {
            let arguments = [Expr::Variable(variable), name_text(field.name), value];
            output.push(Statement::Do(self.step_call("shoveStep", arguments)));
        }
    }
}

fn zone_path(zone: &[ZonePart]) -> Expr {
    let part = |part: &ZonePart| match part.kind {
        ZonePartKind::Field(name) => Some(name_text(name)),
        ZonePartKind::Index(index) => Some(Expr::number(index as usize)),
        ZonePartKind::Template(_) => None,
    };
    Expr::Array(zone.iter().filter_map(part).collect())
}

fn mode_name(mode: MatchMode) -> Expr {
    Expr::text(match mode {
        MatchMode::Equals => "equals",
        MatchMode::Contains => "contains",
        MatchMode::Fails => "fails",
    })
}
