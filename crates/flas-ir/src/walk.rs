//! The ways through expressions and statements.

use flas_db::Name;

use crate::{Expr, Statement};

impl Expr {
    pub fn operands(&self) -> impl Iterator<Item = &Expr> {
        let (plain, named): (&[Expr], &[(Name, Expr)]) = match self {
            Self::New(_, all)
            | Self::Array(all)
            | Self::Call(_, all)
            | Self::Delay(_, all)
            | Self::Eager(_, all)
            | Self::Concatenate(all) => (all, &[]),
            Self::Field(one, _)
            | Self::Item(one, _)
            | Self::Force(one)
            | Self::Lazy(one)
            | Self::Negate(one)
            | Self::Not(one)
            | Self::Is(_, one) => (std::slice::from_ref(one), &[]),
            Self::Speculate(_, two) | Self::Binary(_, two) | Self::Compare(_, two) => {
                (&two[..], &[])
            }
            Self::Record(entries) => (&[], entries),
            _ => (&[], &[]),
        };
        plain.iter().chain(named.iter().map(|(_, value)| value))
    }

    pub(crate) fn operands_mut(&mut self) -> impl Iterator<Item = &mut Expr> {
        let (plain, named): (&mut [Expr], &mut [(Name, Expr)]) = match self {
            Self::New(_, all)
            | Self::Array(all)
            | Self::Call(_, all)
            | Self::Delay(_, all)
            | Self::Eager(_, all)
            | Self::Concatenate(all) => (all, &mut []),
            Self::Field(one, _)
            | Self::Item(one, _)
            | Self::Force(one)
            | Self::Lazy(one)
            | Self::Negate(one)
            | Self::Not(one)
            | Self::Is(_, one) => (std::slice::from_mut(one), &mut []),
            Self::Speculate(_, two) | Self::Binary(_, two) | Self::Compare(_, two) => {
                (&mut two[..], &mut [])
            }
            Self::Record(entries) => (&mut [], entries),
            _ => (&mut [], &mut []),
        };
        plain.iter_mut().chain(named.iter_mut().map(|(_, value)| value))
    }

    /// Visits it and every expression within it.
    pub fn walk(&self, visit: &mut impl FnMut(&Expr)) {
        visit(self);
        self.operands().for_each(|operand| operand.walk(visit));
    }
}

/// Visits every expression of some statements.
pub(crate) fn walk_statements(statements: &[Statement], visit: &mut impl FnMut(&Expr)) {
    for statement in statements {
        match statement {
            Statement::Bind(_, value) | Statement::Do(value) | Statement::Return(value) => {
                value.walk(visit)
            }
            Statement::Origin(_) | Statement::Require(..) | Statement::GiveUp => {}
            Statement::Evaluate(variable) => Expr::Variable(*variable).forced().walk(visit),
            Statement::Repeat(arguments) => {
                arguments.iter().for_each(|argument| argument.walk(visit))
            }
            Statement::If(condition, then, otherwise) => {
                condition.walk(visit);
                walk_statements(then, visit);
                walk_statements(otherwise, visit);
            }
        }
    }
}

/// Lets the outermost expressions of some statements be changed.
pub(crate) fn visit_statements(statements: &mut [Statement], visit: &mut impl FnMut(&mut Expr)) {
    for statement in statements {
        match statement {
            Statement::Bind(_, value) | Statement::Do(value) | Statement::Return(value) => {
                visit(value)
            }
            Statement::Repeat(arguments) => arguments.iter_mut().for_each(&mut *visit),
            Statement::If(condition, then, otherwise) => {
                visit(condition);
                visit_statements(then, visit);
                visit_statements(otherwise, visit);
            }
            _ => {}
        }
    }
}
