//! The passes that take a module from marked laziness to explicit thunks.

mod call_graph;
mod depth;
mod eagerness;
mod strictness;
mod thunks;

use flas_db::NameMap;
use flas_hir::BUILTINS;

use self::call_graph::CallGraph;
use crate::{Eagerness, Function, Module, Strictness, Target};

pub(crate) fn run(module: &mut Module, library: Option<&NameMap<Summary>>) {
    let mut known = Known { own: vec![Strictness::default(); module.functions.len()], library };
    strictness::analyze(&mut module.functions, &mut known);
    thunks::make_explicit(module, &known);
    // A test's own code runs once.
    if module.package.is_some() {
        eagerness::add_twins(&mut module.functions, &known);
    }
    depth::classify(&mut module.functions);
}

/// What other packages may know of a function of the library.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Summary {
    strictness: Strictness,
    /// That of its eager twin, if it has one that takes no fuel.
    eagerness: Option<Eagerness>,
}

impl Summary {
    pub(crate) fn of(function: &Function) -> Self {
        let twin = function.eager.as_ref().filter(|twin| twin.fuel.is_none());
        Self { strictness: function.strictness, eagerness: twin.map(|twin| twin.eagerness) }
    }
}

/// The strictness of the functions that a module may rely on.
struct Known<'a> {
    own: Vec<Strictness>,
    library: Option<&'a NameMap<Summary>>,
}

impl Known<'_> {
    fn strictness(&self, target: Target) -> Strictness {
        let known = match target {
            Target::Function(id) => self.own.get(id.0).copied(),
            _ => self.summary(target).map(|summary| summary.strictness),
        };
        known.unwrap_or_default()
    }

    fn summary(&self, target: Target) -> Option<&Summary> {
        match target {
            Target::Foreign(package, name) if package == BUILTINS.package => {
                self.library?.get(&name)
            }
            _ => None,
        }
    }
}
