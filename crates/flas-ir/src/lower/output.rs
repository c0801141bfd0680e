//! The module being built, and the names of what is in it.

use flas_db::{Name, NameSet};
use flas_hir::{DefId, DefKind};
use rustc_hash::FxHashMap;

use crate::{Datum, Expr, Function, FunctionId, Module, Target};

#[derive(Default)]
pub(super) struct Output {
    pub module: Module,
    pub names: NameSet,
    /// The function of each definition that has one.
    pub functions: FxHashMap<DefId, FunctionId>,
    /// What each definition adds to the description of its holder.
    pub parts: FxHashMap<DefId, Expr>,
    /// The datum that holds each type test made so far.
    pub type_tests: FxHashMap<flas_hir::Type, Name>,
}

impl Output {
    /// `wanted`, or that with a number if it is taken.
    pub(super) fn unique_name(&mut self, wanted: &str) -> Name {
        let mut name = Name::from(wanted);
        let mut number = self.names.len();
        while !self.names.insert(name) {
            name = Name::from(&format!("{wanted}_{number}"));
            number += 1;
        }
        name
    }

    /// A function whose body is filled in later, so that it can be called before then.
    pub(super) fn reserve(&mut self, name: &str) -> FunctionId {
        let name = self.unique_name(name);
        self.module.functions.push(Function::new(name));
        FunctionId(self.module.functions.len() - 1)
    }

    /// How this module refers to a definition's function.
    pub(super) fn target(&self, def: DefId) -> Target {
        match self.functions.get(&def) {
            Some(&id) => Target::Function(id),
            None => Target::Foreign(def.package, exported_name(def)),
        }
    }

    pub(super) fn add_datum(&mut self, name: &str, is_exported: bool, value: Expr) -> Name {
        let name = self.unique_name(name);
        self.module.data.push(Datum { name, is_exported, value });
        name
    }
}

/// The name under which a package exports a definition. Any package can work it out.
pub(super) fn exported_name(def: DefId) -> Name {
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
    match def.owner {
        Some(owner) => Name::from(&format!("{owner}${own}")),
        None => Name::from(&own),
    }
}
