//! Finds the modules that an entry needs, and the declaration that each name stands for.

use flas_js::{Module, imported_path};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::outline::{Form, Outline, Use, outline};

/// Modules in the order in which a browser would run them, so the entry is last.
#[derive(Default)]
pub(crate) struct Program<'a> {
    pub units: Vec<Unit<'a>>,
    indexes: FxHashMap<&'a str, usize>,
}

pub(crate) struct Unit<'a> {
    pub module: &'a Module,
    pub outline: Outline,
    exports: FxHashMap<String, String>,
}

/// A top-level declaration.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Symbol<'a> {
    pub unit: usize,
    pub name: &'a str,
}

impl<'a> Program<'a> {
    pub(crate) fn new(modules: &'a [Module], entry: &str) -> Result<Self, String> {
        let modules = modules.iter().map(|module| (&*module.path, module)).collect();
        let mut program = Self::default();
        program.add(entry, &modules, &mut FxHashSet::default())?;
        Ok(program)
    }

    fn add(
        &mut self,
        path: &str,
        modules: &FxHashMap<&'a str, &'a Module>,
        visited: &mut FxHashSet<String>,
    ) -> Result<(), String> {
        if !visited.insert(path.to_owned()) {
            return Ok(());
        }
        let module = *modules.get(path).ok_or_else(|| format!("there is no module `{path}`"))?;
        let outline = outline(&module.text).map_err(|problem| format!("{path}: {problem}"))?;
        for specifier in &outline.dependencies {
            self.add(&imported_path(path, specifier), modules, visited)?;
        }
        self.indexes.insert(&module.path, self.units.len());
        let exports = outline.exports.iter().cloned().collect();
        self.units.push(Unit { module, outline, exports });
        Ok(())
    }

    /// Each name that the entry exports, with its declaration.
    pub(crate) fn exports(&self) -> Result<Vec<(&str, Symbol<'_>)>, String> {
        let entry = self.units.len() - 1;
        let exports = self.units[entry].outline.exports.iter();
        exports.map(|(name, local)| Ok((&**name, self.local(entry, local, None)?))).collect()
    }

    pub(crate) fn symbol<'b>(&'b self, unit: usize, used: &'b Use) -> Result<Symbol<'b>, String> {
        let member = if let Form::Member(member) = &used.form { Some(&**member) } else { None };
        self.local(unit, &used.name, member)
    }

    /// The declaration behind a name in a unit, or behind a member of it if it is a namespace.
    fn local<'b>(
        &'b self,
        unit: usize,
        name: &'b str,
        member: Option<&str>,
    ) -> Result<Symbol<'b>, String> {
        let Unit { module, outline, .. } = &self.units[unit];
        if let Some(other) = outline.aliases.get(name) {
            return self.symbol(unit, other);
        }
        let Some(import) = outline.imports.get(name) else { return Ok(Symbol { unit, name }) };
        let source = self.indexes[&*imported_path(&module.path, &import.specifier)];
        let wanted = import.name.as_deref().or(member);
        match wanted.and_then(|wanted| self.units[source].exports.get(wanted)) {
            Some(local) => self.local(source, local, None),
            None => {
                Err(format!("{}: `{name}` is no export of `{}`", module.path, import.specifier))
            }
        }
    }
}
