//! Tells which expressions are cheap and safe enough to run before they are needed.

use super::{Pass, State};
use crate::{Effect, Expr, Target};

/// Arithmetic nested deeper than this gets one thunk, not one for each operator.
const SPECULATION_LIMIT: usize = 2;
/// Arithmetic on known numbers is done at once if it is nested no deeper than this.
const ARITHMETIC_LIMIT: usize = 8;

impl Pass<'_> {
    /// Whether running an expression now takes bounded time, cannot fail and forces nothing.
    pub(super) fn is_immediate(&self, expr: &Expr) -> bool {
        let are_immediate = || expr.operands().all(|operand| self.is_immediate(operand));
        match expr {
            Expr::Lazy(_) => true,
            Expr::Force(inner) => {
                matches!(**inner, Expr::Variable(variable) if self.state(variable).is_some())
            }
            Expr::Binary(..) | Expr::Compare(..) | Expr::Negate(_) => {
                self.is_arithmetic_on_numbers(expr, 0)
            }
            Expr::Call(target, _) => {
                matches!(target, Target::Runtime(_, Effect::Builds)) && are_immediate()
            }
            // It could copy a long text that nothing needs.
            Expr::Concatenate(_) => false,
            _ => are_immediate(),
        }
    }

    fn is_arithmetic_on_numbers(&self, expr: &Expr, depth: usize) -> bool {
        match expr {
            Expr::Binary(..) | Expr::Compare(..) | Expr::Negate(_) => {
                depth < ARITHMETIC_LIMIT
                    && expr
                        .operands()
                        .all(|operand| self.is_arithmetic_on_numbers(operand, depth + 1))
            }
            Expr::Force(inner) => {
                matches!(**inner, Expr::Variable(variable) if self.state(variable) == Some(State::Number))
            }
            _ => matches!(expr, Expr::Number(_)),
        }
    }

    pub(super) fn is_speculable(&self, expr: &Expr, depth: usize) -> bool {
        match expr {
            Expr::Binary(operator, operands)
                if operator.is_arithmetic() && depth < SPECULATION_LIMIT =>
            {
                operands.iter().all(|operand| self.is_speculable(operand, depth + 1))
            }
            Expr::Force(inner) => self.is_immediate(inner),
            _ => self.is_immediate(expr),
        }
    }

    /// A thunk can hold a call if its arguments can be made now. One that the callee needs, and
    /// that would be a thunk itself, is better computed by a lifted function.
    pub(super) fn can_delay_call(&self, target: Target, arguments: &[Expr]) -> bool {
        let strictness = self.known.strictness(target);
        arguments.iter().enumerate().all(|(index, argument)| match argument {
            Expr::Lazy(inner) => !strictness.has(index) || self.is_speculable(inner, 0),
            _ => self.is_immediate(argument),
        })
    }
}
