//! Decides which functions must count towards the depth of the stack.
//!
//! Thunks and calls of function values count by themselves. That leaves direct calls, which can
//! go deep only by recursion or along a long chain of definitions.

use super::CallGraph;
use crate::{Depth, Effect, Expr, Function, Target, walk_statements};

/// The most frames that may go uncounted in a row.
const HEIGHT_LIMIT: usize = 8;
/// The height taken for a function of another package, of which nothing is known.
const FOREIGN_HEIGHT: usize = 4;

pub(super) fn classify(functions: &mut [Function]) {
    let graph = CallGraph::new(functions);
    let mut heights = vec![0; functions.len()];
    for set in &graph.sets {
        let is_recursive = graph.is_recursive(set);
        for &index in set {
            let function = &mut functions[index];
            let mut evaluates = false;
            let mut height = 1;
            walk_statements(&function.body, &mut |expr| {
                let callee = match expr {
                    Expr::Call(Target::Function(id), _) => heights[id.0],
                    Expr::Call(Target::Foreign(..), _) => FOREIGN_HEIGHT,
                    Expr::Call(Target::Runtime(_, Effect::Evaluates), _) | Expr::Force(_) => 0,
                    _ => return,
                };
                evaluates = true;
                height = height.max(callee + 1);
            });
            function.depth = match function.depth {
                _ if !evaluates && function.prologue.is_empty() => Depth::Shallow,
                Depth::Nested if !evaluates => Depth::Prologue,
                Depth::Nested if is_recursive || height > HEIGHT_LIMIT => Depth::Counted,
                depth => depth,
            };
            heights[index] = if function.depth == Depth::Counted { 0 } else { height };
        }
    }
}
