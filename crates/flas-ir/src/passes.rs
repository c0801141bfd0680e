//! The passes that take a module from marked laziness to explicit thunks.

mod depth;
mod eagerness;
mod strictness;
mod thunks;

use flas_db::NameMap;
use flas_hir::{BUILTINS, strongly_connected};

use crate::{Eagerness, Expr, Function, Module, Strictness, Target, walk_statements};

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

/// Which functions call which.
struct CallGraph {
    callees: Vec<Vec<usize>>,
    /// The sets of functions that call each other, each after all that it calls.
    sets: Vec<Vec<usize>>,
}

impl CallGraph {
    fn new(functions: &[Function]) -> Self {
        Self::of(functions, false)
    }

    /// A thunk for a call counts as a call.
    fn with_delays(functions: &[Function]) -> Self {
        Self::of(functions, true)
    }

    fn of(functions: &[Function], has_delays: bool) -> Self {
        let callees_of = |function: &Function| {
            let mut callees = Vec::new();
            walk_statements(&function.body, &mut |expr| match expr {
                Expr::Call(Target::Function(id), _) => callees.push(id.0),
                Expr::Delay(Target::Function(id), _) if has_delays => callees.push(id.0),
                _ => {}
            });
            callees
        };
        let callees: Vec<_> = functions.iter().map(callees_of).collect();
        let edges = callees
            .iter()
            .enumerate()
            .flat_map(|(from, all)| all.iter().map(move |&to| (from, to)));
        Self { sets: strongly_connected(functions.len(), edges), callees }
    }

    fn is_recursive(&self, set: &[usize]) -> bool {
        set.len() > 1 || self.callees[set[0]].contains(&set[0])
    }
}
