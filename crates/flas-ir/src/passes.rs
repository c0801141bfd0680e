//! The passes that take a module from marked laziness to explicit thunks.

mod depth;
mod strictness;
mod thunks;

use flas_db::NameMap;
use flas_hir::{BUILTINS, strongly_connected};

use crate::{Expr, Function, Module, Strictness, Target, walk_statements};

pub(crate) fn run(module: &mut Module, library: Option<&NameMap<Strictness>>) {
    let mut known = Known { own: vec![Strictness::default(); module.functions.len()], library };
    strictness::analyze(&mut module.functions, &mut known);
    thunks::make_explicit(module, &known);
    depth::classify(&mut module.functions);
}

/// The strictness of the functions that a module may rely on.
struct Known<'a> {
    own: Vec<Strictness>,
    library: Option<&'a NameMap<Strictness>>,
}

impl Known<'_> {
    fn strictness(&self, target: Target) -> Strictness {
        let known = match target {
            Target::Function(id) => self.own.get(id.0),
            Target::Foreign(package, name) if package == BUILTINS.package => {
                self.library.and_then(|all| all.get(&name))
            }
            _ => None,
        };
        known.copied().unwrap_or_default()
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
        let callees_of = |function: &Function| {
            let mut callees = Vec::new();
            walk_statements(&function.body, &mut |expr| {
                if let Expr::Call(Target::Function(id), _) = expr {
                    callees.push(id.0);
                }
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
