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
mod schema;
mod templates;
mod tests;
mod types;

use flas_check::{Facts, facts};
use flas_db::{Db, File, FileKind, Name, NameSet, Package, Span, lines};
use flas_hir::body::LocalId;
use flas_hir::{BUILTINS, Body, DefId, DefKind, Definition, Node, SourceMap, lowered_file};
pub(crate) use interop::interop;
use rustc_hash::FxHashMap;
pub use tests::{TestCase, TestCaseKind};

use crate::{Datum, Expr, Function, FunctionId, Module, Statement, Target, Variable};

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

/// The module being built.
#[derive(Default)]
struct Output {
    module: Module,
    names: NameSet,
    /// The function of each definition that has one.
    functions: FxHashMap<DefId, FunctionId>,
    /// What each definition adds to the description of its holder.
    parts: FxHashMap<DefId, Expr>,
    /// The datum that holds each type test made so far.
    type_tests: FxHashMap<flas_hir::Type, Name>,
}

impl Output {
    /// `wanted`, or that with a number if it is taken.
    fn unique_name(&mut self, wanted: &str) -> Name {
        let first = Name::from(wanted);
        if self.names.insert(first) {
            return first;
        }
        let numbered = (self.names.len()..).map(|number| Name::from(&format!("{wanted}_{number}")));
        numbered.into_iter().find(|&name| self.names.insert(name)).unwrap_or(first)
    }

    /// A function whose body is filled in later, so that it can be called before then.
    fn reserve(&mut self, name: &str) -> FunctionId {
        let name = self.unique_name(name);
        self.module.functions.push(Function::new(name));
        FunctionId(self.module.functions.len() - 1)
    }

    /// How this module refers to a definition's function.
    fn target(&self, def: DefId) -> Target {
        self.functions.get(&def).map_or_else(
            || Target::Foreign(def.package, exported_name(def)),
            |&id| Target::Function(id),
        )
    }

    fn add_datum(&mut self, name: &str, is_exported: bool, value: Expr) -> Name {
        let name = self.unique_name(name);
        self.module.data.push(Datum { name, is_exported, value });
        name
    }
}

/// The name under which a package exports a definition. Any package can work it out.
fn exported_name(def: DefId) -> Name {
    let own = match def.kind {
        _ if def.is_whole_tuple() => {
            format!("tuple${}", def.name[1..def.name.len() - 1].replace(',', "$"))
        }
        DefKind::Function if def.owner.is_none() => return def.name,
        DefKind::Handler => format!("{}$new", def.name),
        DefKind::Constructor => format!("new${}", def.name),
        DefKind::Initializers => "new".to_owned(),
        _ => def.name.to_string(),
    };
    Name::from(&def.owner.map_or_else(|| own.clone(), |owner| format!("{owner}${own}")))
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
        let variable = self.variable(if name.starts_with(char::is_alphabetic) {
            name
        } else {
            Name::from("value")
        });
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
        (function.parameters, function.body, function.origin) =
            (parameters, body, Some(self.origin));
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

    /// A place, for the log. One in the library would tell its user nothing.
    fn position(&self, node: impl Into<Node>) -> Expr {
        if self.def.package == BUILTINS.package {
            return Expr::Null;
        }
        Expr::text(format!("{}:{}", self.file.path(self.db), self.line(node)))
    }
}

/// A record without the entries that are empty or null.
fn record<'a>(entries: impl IntoIterator<Item = (&'a str, Expr)>) -> Expr {
    let is_empty = |value: &Expr| {
        matches!(value, Expr::Null | Expr::Array(_) | Expr::Record(_))
            && value.operands().next().is_none()
    };
    Expr::Record(
        entries
            .into_iter()
            .filter(|(_, value)| !is_empty(value))
            .map(|(key, value)| (Name::from(key), value))
            .collect(),
    )
}

fn name_text(name: impl std::fmt::Display) -> Expr {
    Expr::text(name.to_string())
}

/// The value of a variable, for a lazy place.
fn lazily(variable: Variable) -> Expr {
    if variable.is_evaluated {
        Expr::Variable(variable)
    } else {
        Expr::Variable(variable).forced().lazy()
    }
}
