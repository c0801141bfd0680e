//! Lowers each test to one function that calls the runtime for each step.

use flas_db::{FileKind, Name, Origin, Project};
use flas_hir::body::{
    DataField, ExprId, LocalId, MatchMode, Root, Step, StepKind, Test, TestKind, Tests, ZonePart,
    ZonePartKind,
};
use flas_hir::{DeclarationKind, Type, TypeName, declaration, lowered_file};

use super::{Lowering, name_text};
use crate::{APPLICATION, Depth, Effect, Expr, Statement, Target};

/// What a test is called, and where its code is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TestCase {
    pub name: String,
    pub line: usize,
    pub kind: TestCaseKind,
}

/// `index` is that of its function in the module's `tests`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TestCaseKind {
    Unit {
        index: usize,
    },
    Ignored,
    /// With the name and the line of each stage.
    System {
        index: usize,
        stages: Vec<(String, usize)>,
    },
}

impl<'a> Lowering<'a> {
    pub(super) fn test_file(&mut self) -> Vec<TestCase> {
        let Root::Tests(tests) = &self.body.root else { return Vec::new() };
        let mut functions = Vec::new();
        let cases = match tests.protocol {
            _ if self.file.kind(self.db) == FileKind::SystemTest => {
                vec![self.system_test(tests, &mut functions)]
            }
            None => self.unit_tests(tests, None, &mut functions),
            Some((contract, local)) => {
                let subjects =
                    contract.map(|contract| self.implementations_of(contract)).unwrap_or_default();
                subjects
                    .into_iter()
                    .flat_map(|subject| {
                        self.unit_tests(tests, Some((local, subject)), &mut functions)
                    })
                    .collect()
            }
        };
        self.output.add_datum("tests", true, Expr::Array(functions));
        cases
    }

    /// The project's own cards, agents and services that implement a contract.
    fn implementations_of(&self, contract: TypeName) -> Vec<TypeName> {
        let files = Project::get(self.db)
            .packages(self.db)
            .iter()
            .flat_map(|package| package.files(self.db));
        let own = files.filter(|file| {
            file.origin(self.db) == Origin::Project && file.kind(self.db) == FileKind::Source
        });
        let declarations = own.flat_map(|&file| &lowered_file(self.db, file).declarations);
        declarations
            .filter(|it| it.as_holder().is_some_and(|holder| holder.implements(contract)))
            .map(|it| it.name)
            .collect()
    }

    /// `subject` is the variable of a protocol test, and the implementation for it to hold.
    fn unit_tests(
        &mut self,
        tests: &'a Tests,
        subject: Option<(LocalId, TypeName)>,
        functions: &mut Vec<Expr>,
    ) -> Vec<TestCase> {
        let case = |test: &'a Test| {
            let name = subject.map_or_else(
                || test.description.clone(),
                |(_, it)| format!("{} ({it})", test.description),
            );
            let mut case =
                TestCase { name, line: self.line(test.mark), kind: TestCaseKind::Ignored };
            if test.kind != TestKind::Ignored {
                case.kind = TestCaseKind::Unit { index: functions.len() };
                let body = self.steps(tests.shared.iter().chain(&test.steps), subject);
                functions.push(self.test_function(case.line, body));
            }
            case
        };
        tests.tests.iter().map(case).collect()
    }

    fn system_test(&mut self, tests: &'a Tests, functions: &mut Vec<Expr>) -> TestCase {
        let (mut body, mut stages) = (Vec::new(), Vec::new());
        for test in &tests.tests {
            let index = match test.kind {
                TestKind::Configure => Expr::Negate(Box::new(Expr::number(1))),
                TestKind::Finally => Expr::Negate(Box::new(Expr::number(2))),
                _ => {
                    stages.push((test.description.clone(), self.line(test.mark)));
                    Expr::number(stages.len() - 1)
                }
            };
            body.push(Statement::Do(self.step_call("beginStage", [index])));
            body.extend(self.steps(test.steps.iter(), None));
        }
        functions.push(self.test_function(1, body));
        TestCase {
            name: self.file.path(self.db).to_owned(),
            line: 1,
            kind: TestCaseKind::System { index: 0, stages },
        }
    }

    fn test_function(&mut self, line: usize, body: Vec<Statement>) -> Expr {
        let id = self.reserve(&format!("line{line}"));
        self.output.module.functions[id.0].depth = Depth::Shallow;
        Expr::Reference(self.fill(id, vec![self.own], body))
    }

    fn steps(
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

    fn step_call(&self, name: &str, arguments: impl IntoIterator<Item = Expr>) -> Expr {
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
                (
                    "applicationStep",
                    vec![Expr::Reference(Target::Foreign(
                        self.def.package,
                        Name::from(APPLICATION),
                    ))],
                )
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
                        Some(
                            remaining
                                .remove(remaining.iter().position(|field| field.name == name)?)
                                .value,
                        )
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
            output.push(Statement::Do(
                self.step_call(
                    "shoveStep",
                    [Expr::Variable(variable), name_text(field.name), value],
                ),
            ));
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
