//! Lowers checked bodies to the core language. Nested functions are lifted to the top of the
//! module, and take what they capture as their first parameters.

mod application;
mod calls;
mod definitions;
mod expressions;
mod holders;
mod interop;
mod matching;
mod nested;
mod output;
mod records;
mod schema;
mod steps;
mod templates;
mod tests;
mod types;

use flas_check::{Facts, facts};
use flas_db::{Db, File, FileKind, Name, Package, Span, lines};
use flas_hir::body::LocalId;
use flas_hir::{BUILTINS, Body, DefId, DefKind, Definition, Node, SourceMap, lowered_file};
pub(crate) use interop::interop;
pub use tests::{TestCase, TestCaseKind};

use self::output::{Output, exported_name};
use self::records::{flag, full_record, name_text, record};
use crate::{Effect, Expr, FunctionId, Module, Statement, Target, Variable};

pub(crate) fn package(db: &dyn Db, package: Package) -> Module {
    let files = || package.files(db).iter().copied().filter(|file| !file.kind(db).holds_tests());
    let mut output = Output::default();
    output.module.package = Some(package.name(db));
    for file in files() {
        lowered_file(db, file).definitions.iter().for_each(|definition| output.declare(definition));
    }
    for file in files() {
        let lowered = lowered_file(db, file);
        for definition in &lowered.definitions {
            if let Some(mut lowering) = Lowering::new(db, file, definition, &mut output) {
                lowering.definition();
            }
        }
        if file.kind(db) == FileKind::Source {
            lowered.declarations.iter().for_each(|declaration| output.class(db, declaration));
        }
    }
    output.module
}

pub(crate) fn tests(db: &dyn Db, file: File) -> (Module, Vec<TestCase>) {
    let mut output = Output::default();
    let definition = lowered_file(db, file).definitions.first();
    let lowering =
        definition.and_then(|definition| Lowering::new(db, file, definition, &mut output));
    let cases = lowering.map(|mut lowering| lowering.test_file()).unwrap_or_default();
    (output.module, cases)
}

/// What a local's name stands for.
#[derive(Clone)]
enum Binding {
    Variable(Variable),
    /// A lifted function, what it captures, and the number of its own parameters.
    Function(FunctionId, std::rc::Rc<[Variable]>, usize),
    /// A nested constant that captures nothing, and so is a constant of the module.
    Constant(Name),
}

/// Lowers one definition.
struct Lowering<'a> {
    db: &'a dyn Db,
    file: File,
    def: DefId,
    body: &'a Body,
    source_map: &'a SourceMap,
    facts: &'a Facts,
    output: &'a mut Output,
    bindings: Vec<Option<Binding>>,
    variable_count: u32,
    /// The object or actor whose code this is. In a test, the test.
    own: Variable,
    /// In a template: the holder, the template's name, and then the values shown.
    chain: Variable,
    /// What the names of lifted functions start with.
    prefix: Name,
    origin: Span,
}

impl<'a> Lowering<'a> {
    fn new(
        db: &'a dyn Db,
        file: File,
        definition: &'a Definition,
        output: &'a mut Output,
    ) -> Option<Self> {
        let def = definition.def;
        let given = |index, name| Variable { index, name: Name::from(name), is_evaluated: true };
        Some(Self {
            db,
            file,
            def,
            body: &definition.body,
            source_map: &definition.source_map,
            facts: facts(db, def)?,
            output,
            bindings: vec![None; definition.body.locals.len()],
            variable_count: 2,
            own: given(0, if def.kind == DefKind::Tests { "test" } else { "self" }),
            chain: given(1, "chain"),
            prefix: if def.kind.has_signature() {
                exported_name(def)
            } else {
                def.owner.unwrap_or(Name::from("tests"))
            },
            origin: Span { file, range: definition.range },
        })
    }

    fn variable(&mut self, name: impl Into<Name>) -> Variable {
        self.variable_count += 1;
        Variable { index: self.variable_count - 1, name: name.into(), is_evaluated: false }
    }

    fn evaluated_variable(&mut self, name: &str) -> Variable {
        Variable { is_evaluated: true, ..self.variable(name) }
    }

    /// Gives a local a variable of its own name.
    fn bind(&mut self, local: LocalId) -> Variable {
        let name = self.body[local].name;
        let name = if name.starts_with(char::is_alphabetic) { name } else { Name::from("value") };
        let variable = self.variable(name);
        self.bindings[local.index()] = Some(Binding::Variable(variable));
        variable
    }

    /// As [`Lowering::bind`], for a local whose value the runtime has evaluated.
    fn bind_evaluated(&mut self, local: LocalId) -> Variable {
        let variable = self.evaluated_variable(&self.body[local].name);
        self.bindings[local.index()] = Some(Binding::Variable(variable));
        variable
    }

    /// Reserves a function for a part of the definition.
    fn reserve(&mut self, part: &str) -> FunctionId {
        let part: String =
            part.chars().map(|it| if it.is_ascii_alphanumeric() { it } else { '_' }).collect();
        self.output.reserve(&format!("{}${part}", self.prefix))
    }

    fn fill(&mut self, id: FunctionId, parameters: Vec<Variable>, body: Vec<Statement>) -> Target {
        let function = &mut self.output.module.functions[id.0];
        function.parameters = parameters;
        function.body = body;
        function.origin = Some(self.origin);
        Target::Function(id)
    }

    /// Runs `lower` with the names of lifted functions starting with that of `id`.
    fn within<T>(&mut self, id: FunctionId, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.prefix, self.output.module.functions[id.0].name);
        let result = lower(self);
        self.prefix = outer;
        result
    }

    fn origin_of(&self, node: impl Into<Node>) -> Statement {
        let range = self.source_map.range(node.into()).unwrap_or(self.origin.range);
        Statement::Origin(Span { file: self.file, range })
    }

    fn line(&self, node: impl Into<Node>) -> usize {
        let range = self.source_map.range(node.into()).unwrap_or_default();
        lines(self.db, self.file).index_at(range.start()) + 1
    }

    /// Code that fails with a message, and with the place of a node.
    fn failure(&self, message: Expr, node: impl Into<Node>) -> Expr {
        Expr::runtime("fail", Effect::Acts, [message, self.position(node)])
    }

    /// A place, for the log. One in the library would tell its user nothing.
    fn position(&self, node: impl Into<Node>) -> Expr {
        if self.def.package == BUILTINS.package {
            return Expr::Null;
        }
        Expr::text(format!("{}:{}", self.file.path(self.db), self.line(node)))
    }
}

/// The value of a variable, for a lazy place.
fn lazily(variable: Variable) -> Expr {
    if variable.is_evaluated {
        Expr::Variable(variable)
    } else {
        Expr::Variable(variable).forced().lazy()
    }
}
