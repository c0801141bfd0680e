//! Writes a module of the core language as an ES module.
//!
//! The program's own names stay as they are wherever JavaScript allows. The runtime's start with
//! `$` and other packages' with `$$`, which no FLAS name can.

mod eager;
mod expressions;
mod names;
mod statements;

use std::collections::BTreeMap;
use std::fmt::Write;

use flas_db::{Name, NameSet, Span};
use flas_hir::BUILTINS;
use flas_ir::{Class, ClassKind, Depth, Function, Module};
use rustc_hash::FxHashMap;

pub(crate) use self::names::identifier;
use self::names::{Locals, package_alias, write_string};
use crate::build::package_path;
use crate::exports::module_of;

/// Engines load and check an import at each use, but compile a constant into the code. These are
/// the names of the runtime for which that is worth a copy.
const COPIED: [&str; 8] = ["Cons", "Thunk", "enter", "force", "known", "lazy", "leave", "nil"];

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
        runtime_names: NameSet::default(),
        packages: NameSet::default(),
    };
    emitter.definitions();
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
    /// What the module has used so far, and so must import.
    runtime_names: NameSet,
    packages: NameSet,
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

    fn class(&mut self, class: &Class) {
        let is_holder = matches!(class.kind, ClassKind::Holder(_));
        let parameters: Vec<_> =
            class.fields.iter().filter(|_| !is_holder).map(|&field| identifier(field)).collect();
        self.start_definition(true, "class", class.name.name);
        _ = write!(self.text, " {{\n  constructor({}) {{\n", parameters.join(", "));
        for &field in &class.fields {
            _ = write!(self.text, "    this.{field} = ");
            if is_holder {
                self.runtime("unset");
                _ = writeln!(self.text, "(\"{field}\");");
            } else {
                _ = writeln!(self.text, "{};", identifier(field));
            }
        }
        self.push(if is_holder {
            "    this.$actor = null;\n  }\n}\n"
        } else {
            "    this.$settled = false;\n  }\n}\n"
        });
        if !is_holder {
            self.runtime(if matches!(class.kind, ClassKind::Entity) {
                "defineEntity"
            } else {
                "defineStruct"
            });
            _ = write!(self.text, "({}, ", identifier(class.name.name));
            write_string(&mut self.text, &class.name.to_string());
            let fields: Vec<String> =
                class.fields.iter().map(|field| format!("\"{field}\"")).collect();
            _ = writeln!(self.text, ", [{}]);", fields.join(", "));
        }
    }

    fn holder_description(&mut self, class: &Class) {
        let ClassKind::Holder(description) = &class.kind else { return };
        self.push("\n");
        self.runtime("defineActor");
        _ = write!(self.text, "({}, ", identifier(class.name.name));
        self.expr(description);
        self.push(");\n");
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
        let up = if self.module.package == Some(BUILTINS.package) { "./" } else { "../" };
        let mut by_module = BTreeMap::<&'static str, Vec<Name>>::new();
        for &name in &self.runtime_names {
            by_module
                .entry(module_of(&name).unwrap_or("runtime/missing.js"))
                .or_default()
                .push(name);
        }
        let mut text = String::with_capacity(self.text.len() + 1024);
        for (path, names) in &mut by_module {
            names.sort_unstable();
            let suffix = |name: &Name| if COPIED.contains(&name.as_str()) { "_" } else { "" };
            let names: Vec<String> =
                names.iter().map(|name| format!("{name} as ${name}{}", suffix(name))).collect();
            _ = writeln!(text, "import {{ {} }} from \"{up}{path}\";", names.join(", "));
        }
        let mut packages: Vec<Name> = self.packages.into_iter().collect();
        packages.sort_unstable();
        for package in packages {
            _ = writeln!(
                text,
                "import * as {} from \"{up}{}\";",
                package_alias(package),
                package_path(package)
            );
        }
        let copied = COPIED.iter().filter(|name| self.runtime_names.contains(&Name::from(name)));
        copied.for_each(|name| _ = writeln!(text, "const ${name} = ${name}_;"));
        let origins =
            self.origins.iter().map(|&(offset, span)| (text.len() + offset, span)).collect();
        text.push_str(&self.text);
        Emitted { text, origins, runtime_modules: by_module.into_keys().collect() }
    }

    fn push(&mut self, text: &str) {
        self.text.push_str(text);
    }

    /// Writes the name of something that the runtime exports.
    fn runtime(&mut self, name: impl Into<Name>) {
        let name = name.into();
        self.runtime_names.insert(name);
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
