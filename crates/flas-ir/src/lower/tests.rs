//! Lowers a file of tests: each unit test, or the whole of a system test, becomes one function.

use flas_db::{FileKind, Origin, Project};
use flas_hir::body::{LocalId, Root, Test, TestKind, Tests};
use flas_hir::{TypeName, lowered_file};

use super::Lowering;
use crate::{Depth, Expr, Statement};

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
}
