//! Finds the parameters and local values that a function evaluates whichever way it goes.
//! Evaluating those early saves their thunks. It can change which Error comes out when two values
//! that are both needed fail, and nothing else.

use smallvec::SmallVec;

use super::{CallGraph, Known};
use crate::{Effect, Expr, Function, Statement, Strictness, Target};

/// Forgetting a variable is always safe, and keeps a huge function from taking quadratic time.
const DEMAND_LIMIT: usize = 64;

/// The variables that some code is sure to evaluate, by their indexes.
#[derive(Clone, Debug)]
enum Demand {
    These(SmallVec<[u32; 8]>),
    /// The code never returns.
    All,
}

impl Demand {
    fn none() -> Self {
        Self::These(SmallVec::new())
    }

    fn has(&self, index: u32) -> bool {
        match self {
            Self::These(these) => these.contains(&index),
            Self::All => true,
        }
    }

    fn add(&mut self, index: u32) {
        if let Self::These(these) = self
            && !these.contains(&index)
            && these.len() < DEMAND_LIMIT
        {
            these.push(index);
        }
    }

    fn either(self, other: Self) -> Self {
        let Self::These(mut these) = self else { return other };
        these.retain(|&mut index| other.has(index));
        Self::These(these)
    }
}

pub(super) fn analyze(functions: &mut [Function], known: &mut Known) {
    let graph = CallGraph::new(functions);
    for set in &graph.sets {
        if graph.is_recursive(set) {
            // Start from the hope that every parameter is needed, and give up those that are not.
            set.iter().for_each(|&index| known.own[index] = Strictness(u64::MAX));
            let mut has_changed = true;
            while has_changed {
                has_changed = false;
                for &index in set {
                    has_changed |= update(&mut functions[index], index, known, false);
                }
            }
        }
        for &index in set {
            update(&mut functions[index], index, known, true);
        }
    }
}

/// Works out a function's strictness from what is known of others, and tells if it has changed.
/// With `is_final`, the local values that turn out to be needed stop being lazy.
fn update(function: &mut Function, index: usize, known: &mut Known, is_final: bool) -> bool {
    let demand = Analysis { known, is_final }.statements(&mut function.body, Demand::none());
    let needed = function
        .parameters
        .iter()
        .take(64)
        .enumerate()
        .filter(|(_, parameter)| demand.has(parameter.index));
    function.strictness = Strictness(needed.map(|(position, _)| 1 << position).sum());
    std::mem::replace(&mut known.own[index], function.strictness) != function.strictness
}

struct Analysis<'a> {
    known: &'a Known<'a>,
    is_final: bool,
}

impl Analysis<'_> {
    /// `demand` is that of whatever follows the statements.
    fn statements(&self, statements: &mut [Statement], mut demand: Demand) -> Demand {
        for statement in statements.iter_mut().rev() {
            match statement {
                Statement::Origin(_) | Statement::Require(..) | Statement::GiveUp => {}
                Statement::Evaluate(variable) => demand.add(variable.index),
                Statement::Do(value) => self.expr(value, &mut demand),
                Statement::Return(value) => {
                    demand = Demand::none();
                    self.expr(value, &mut demand);
                }
                Statement::Repeat(_) => demand = Demand::none(),
                Statement::If(condition, then, otherwise) => {
                    demand = self
                        .statements(then, demand.clone())
                        .either(self.statements(otherwise, demand));
                    self.expr(condition, &mut demand);
                }
                Statement::Bind(variable, value) => {
                    if let Expr::Lazy(inner) = &*value
                        && demand.has(variable.index)
                    {
                        self.expr(inner, &mut demand);
                        if self.is_final {
                            *value = std::mem::replace(value, Expr::Null).forced();
                        }
                    } else {
                        self.expr(value, &mut demand);
                    }
                }
            }
        }
        demand
    }

    fn expr(&self, expr: &Expr, demand: &mut Demand) {
        use flas_hir::body::BinaryOperator::{And, Or};
        match expr {
            Expr::Lazy(_) => {}
            Expr::Force(inner) if let Expr::Variable(variable) = **inner => {
                demand.add(variable.index)
            }
            Expr::Binary(And | Or, operands) => self.expr(&operands[0], demand),
            Expr::Call(Target::Runtime(_, Effect::FailsRarely), _) => *demand = Demand::All,
            Expr::Call(target, arguments) => {
                let strictness = self.known.strictness(*target);
                for (index, argument) in arguments.iter().enumerate() {
                    match argument {
                        Expr::Lazy(inner) if strictness.has(index) => self.expr(inner, demand),
                        _ => self.expr(argument, demand),
                    }
                }
            }
            _ => expr.operands().for_each(|operand| self.expr(operand, demand)),
        }
    }
}
