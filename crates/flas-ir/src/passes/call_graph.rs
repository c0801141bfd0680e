//! Which functions of a module call which.

use flas_hir::strongly_connected;

use crate::{Expr, Function, Target, walk_statements};

pub(super) struct CallGraph {
    pub callees: Vec<Vec<usize>>,
    /// The sets of functions that call each other, each after all that it calls.
    pub sets: Vec<Vec<usize>>,
}

impl CallGraph {
    pub(super) fn new(functions: &[Function]) -> Self {
        Self::of(functions, false)
    }

    /// A thunk for a call counts as a call.
    pub(super) fn with_delays(functions: &[Function]) -> Self {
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

    pub(super) fn is_recursive(&self, set: &[usize]) -> bool {
        set.len() > 1 || self.callees[set[0]].contains(&set[0])
    }
}
