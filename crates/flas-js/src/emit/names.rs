//! Makes names and text safe to write as JavaScript.

use std::borrow::Cow;
use std::fmt::Write;

use flas_db::{Name, NameSet};
use flas_hir::BUILTINS;
use flas_ir::{Module, Variable};
use rustc_hash::FxHashMap;

/// What follows a function's name in that of its eager twin.
pub(super) const EAGER: &str = "$$eager";

/// A FLAS name as a JavaScript one.
pub(crate) fn identifier(name: Name) -> Cow<'static, str> {
    // `then` would make a module look like a promise.
    let is_reserved = matches!(
        name.as_str(),
        "arguments"
            | "await"
            | "break"
            | "case"
            | "catch"
            | "class"
            | "const"
            | "continue"
            | "debugger"
            | "default"
            | "delete"
            | "do"
            | "else"
            | "enum"
            | "eval"
            | "export"
            | "extends"
            | "false"
            | "finally"
            | "for"
            | "function"
            | "if"
            | "implements"
            | "import"
            | "in"
            | "instanceof"
            | "interface"
            | "let"
            | "new"
            | "null"
            | "package"
            | "private"
            | "protected"
            | "public"
            | "return"
            | "static"
            | "super"
            | "switch"
            | "then"
            | "this"
            | "throw"
            | "true"
            | "try"
            | "typeof"
            | "undefined"
            | "var"
            | "void"
            | "while"
            | "with"
            | "yield"
            | "async"
    );
    if is_reserved { Cow::Owned(format!("{name}$_")) } else { Cow::Borrowed(name.as_str()) }
}

pub(super) fn package_alias(package: Name) -> String {
    if package == BUILTINS.package {
        "$$".to_owned()
    } else {
        format!("$${}", package.replace('.', "$"))
    }
}

/// The names of one function's variables, which differ from each other and from the module's own.
pub(super) struct Locals {
    module_names: NameSet,
    taken: NameSet,
    chosen: FxHashMap<u32, Cow<'static, str>>,
}

impl Locals {
    pub(super) fn new(module: &Module) -> Self {
        let functions = module.functions.iter().map(|function| function.name);
        let values =
            module.constants.iter().map(|it| it.name).chain(module.data.iter().map(|it| it.name));
        let classes = module.classes.iter().map(|class| class.name.name);
        Self {
            module_names: functions.chain(values).chain(classes).collect(),
            taken: NameSet::default(),
            chosen: FxHashMap::default(),
        }
    }

    pub(super) fn clear(&mut self) {
        self.taken.clear();
        self.chosen.clear();
    }

    pub(super) fn name(&mut self, variable: Variable) -> &str {
        let count = self.chosen.len();
        self.chosen.entry(variable.index).or_insert_with(|| {
            let is_free =
                !self.module_names.contains(&variable.name) && self.taken.insert(variable.name);
            // No other name ends in `$` and a number and `_`.
            if is_free {
                identifier(variable.name)
            } else {
                Cow::Owned(format!("{}${count}_", variable.name))
            }
        })
    }
}

pub(super) fn write_string(output: &mut String, text: &str) {
    output.push('"');
    write_escaped(output, text, '"');
    output.push('"');
}

/// Writes the inside of a literal that `quote` ends.
pub(super) fn write_escaped(output: &mut String, text: &str, quote: char) {
    for character in text.chars() {
        match character {
            '\n' => output.push_str("\\n"),
            '\t' => output.push_str("\\t"),
            '\\' => output.push_str("\\\\"),
            _ if character == quote || (character == '$' && quote == '`') => {
                output.extend(['\\', character])
            }
            _ if character.is_control() || matches!(character, '\u{2028}' | '\u{2029}') => {
                _ = write!(output, "\\u{:04x}", u32::from(character))
            }
            _ => output.push(character),
        }
    }
}
