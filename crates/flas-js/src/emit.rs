//! Writes a module of the core language as an ES module.
//!
//! The program's own names stay as they are wherever JavaScript allows. The runtime's start with
//! `$` and other packages' with `$$`, which no FLAS name can.

mod classes;
mod eager;
mod expressions;
mod imports;
mod names;
mod statements;

use std::fmt::Write;

use flas_db::{Name, Span};
use flas_hir::BUILTINS;
use flas_ir::{Depth, Function, Module};
use rustc_hash::FxHashMap;

use self::imports::Imports;
use self::names::Locals;
pub(crate) use self::names::identifier;

pub(crate) struct Emitted {
    pub text: String,
    /// Offsets in the text, in order, and where in the source the code at each comes from.
    pub origins: Vec<(usize, Span)>,
    /// The paths of the runtime's modules that it imports.
    pub runtime_modules: Vec<&'static str>,
}

pub(crate) fn emit(module: &Module) -> Emitted {
    let mut emitter = Emitter {
        module,
        text: String::with_capacity(module.functions.len() * 400),
        origins: Vec::new(),
        indent: 0,
        is_twin: false,
        is_counted: false,
        is_in_loop: false,
        is_on_one_line: false,
        class_tests: FxHashMap::default(),
        locals: Locals::new(module),
        imports: Imports::default(),
    };
    emitter.definitions();
    emitter.twins();
    emitter.finish()
}

struct Emitter<'a> {
    module: &'a Module,
    text: String,
    origins: Vec<(usize, Span)>,
    indent: usize,
    /// The function being written is the generator that runs it off the stack.
    is_twin: bool,
    /// It has counted a level of depth, which it must take off as it returns.
    is_counted: bool,
    is_in_loop: bool,
    /// Twins of both kinds are for the machine, and take a line each.
    is_on_one_line: bool,
    /// How many tests of its class the function makes of each variable, by index.
    class_tests: FxHashMap<u32, usize>,
    locals: Locals,
    imports: Imports,
}

impl Emitter<'_> {
    fn definitions(&mut self) {
        let module = self.module;
        module.classes.iter().for_each(|class| self.class(class));
        for constant in &module.constants {
            self.start_definition(constant.is_exported, "const", constant.name);
            self.push(" = ");
            self.runtime("constant");
            _ = writeln!(self.text, "({});", identifier(module.functions[constant.code.0].name));
        }
        for datum in &module.data {
            self.start_definition(datum.is_exported, "const", datum.name);
            self.push(" = ");
            self.expr(&datum.value);
            self.push(";\n");
        }
        module.functions.iter().for_each(|function| self.function(function));
        module.classes.iter().for_each(|class| self.holder_description(class));
    }

    fn twins(&mut self) {
        let module = self.module;
        self.is_on_one_line = true;
        if module.functions.iter().any(|function| function.eager.is_some()) {
            self.push("\n// Functions that take the place of thunks. Each gives a thunk if it would have to wait.");
            module.functions.iter().for_each(|function| self.eager_twin(function));
            self.push("\n");
        }
        let mut deep =
            module.functions.iter().filter(|function| function.depth != Depth::Shallow).peekable();
        if deep.peek().is_some() {
            self.push("\n// The same functions as generators, for recursion that is too deep for the stack.\n");
        }
        self.is_twin = true;
        deep.for_each(|function| self.twin(function));
    }

    fn start_definition(&mut self, is_exported: bool, keyword: &str, name: Name) {
        self.push(if is_exported { "\nexport " } else { "\n" });
        self.push(keyword);
        self.push(" ");
        self.push(&identifier(name));
    }

    fn function(&mut self, function: &Function) {
        self.origins.extend(function.origin.map(|origin| (self.text.len() + "\n".len(), origin)));
        self.start_definition(function.is_exported, "function", function.name);
        self.function_body(function);
        self.push("\n");
    }

    fn twin(&mut self, function: &Function) {
        self.push(&identifier(function.name));
        let count = function.parameters.len();
        // The twin of all these is the same: it evaluates the arguments, and calls the function.
        if function.depth == Depth::Prologue && (0..count).all(|it| function.strictness.has(it)) {
            self.push(".steps = ");
            self.runtime("strictSteps");
            return self.push(";\n");
        }
        self.push(".steps = function* ");
        self.function_body(function);
        self.push(";\n");
    }

    fn finish(self) -> Emitted {
        let root = if self.module.package == Some(BUILTINS.package) { "./" } else { "../" };
        let mut text = String::with_capacity(self.text.len() + 1024);
        let runtime_modules = self.imports.write(&mut text, root);
        let origins =
            self.origins.iter().map(|&(offset, span)| (text.len() + offset, span)).collect();
        text.push_str(&self.text);
        Emitted { text, origins, runtime_modules }
    }

    fn push(&mut self, text: &str) {
        self.text.push_str(text);
    }

    /// Writes the name of something that the runtime exports.
    fn runtime(&mut self, name: impl Into<Name>) {
        let name = name.into();
        self.imports.runtime_names.insert(name);
        self.text.push('$');
        self.push(&name);
    }

    fn new_line(&mut self) {
        if self.is_on_one_line {
            return self.text.push(' ');
        }
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n("  ", self.indent));
    }
}
