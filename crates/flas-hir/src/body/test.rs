//! The tests of one file.

use flas_db::Name;

use super::{ExprId, LocalId, Mark};
use crate::{Type, TypeName};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tests {
    /// For a `.pt` file: the contract, and the variable that holds each implementation in turn.
    pub protocol: Option<(Option<TypeName>, LocalId)>,
    /// The top-level `data`, which is made afresh for each test.
    pub shared: Vec<Step>,
    pub tests: Vec<Test>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Test {
    pub kind: TestKind,
    pub description: String,
    pub mark: Mark,
    pub steps: Vec<Step>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TestKind {
    /// A unit test, or a stage of a system test.
    Test,
    Ignored,
    Configure,
    Finally,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    /// Its first line.
    pub mark: Mark,
    pub kind: StepKind,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum StepKind {
    Data { local: LocalId, declared_type: Type, value: Option<ExprId>, fields: Vec<DataField> },
    Assert { actual: ExprId, expected: ExprId },
    Identical { actual: ExprId, expected: ExprId },
    Shove { target: ExprId, value: ExprId },
    Invoke(ExprId),
    Contract { contract: Option<TypeName>, call: Call, handler: Option<ExprId> },
    Event { card: ExprId, zone: Vec<ZonePart>, event: ExprId },
    Input { card: ExprId, zone: Vec<ZonePart>, value: ExprId },
    Expect { call: Call, handler: Option<LocalId> },
    ExpectCancel(ExprId),
    Close(ExprId),
    Match { card: ExprId, category: Name, zone: Vec<ZonePart>, mode: MatchMode, text: String },
    Newdiv(Option<u32>),
    Render { object: ExprId, template: Name, mark: Mark },
    Application(LocalId),
    Route { application: ExprId, path: ExprId, scope: Option<LocalId> },
    Login { application: ExprId, user: ExprId },
    AjaxCreate { local: LocalId, base: String, responses: Vec<(String, Vec<ExprId>)> },
    AjaxPump(ExprId),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DataField {
    pub name: Name,
    pub mark: Mark,
    pub value: ExprId,
}

/// A call of a contract's method, written without the dot.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Call {
    pub target: ExprId,
    pub method: Name,
    pub mark: Mark,
    pub arguments: Vec<ExprId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MatchMode {
    Equals,
    Contains,
    Fails,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ZonePart {
    pub mark: Mark,
    pub kind: ZonePartKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ZonePartKind {
    Field(Name),
    Index(u32),
    /// `:name`, which says which template shows the entry before it.
    Template(Name),
}

impl Tests {
    /// The steps of the whole file, with the shared ones first.
    pub fn steps(&self) -> impl Iterator<Item = &Step> {
        self.shared.iter().chain(self.tests.iter().flat_map(|test| &test.steps))
    }
}
