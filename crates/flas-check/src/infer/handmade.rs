//! `Send` and `Assign` values that are written out, and that say enough to be checked.

use flas_db::{Code, Name};
use flas_hir::body::{Expr, ExprId};
use flas_hir::{BUILTINS, Declaration, DeclarationKind, TypeName};

use super::Checker;
use super::reasons::Why;
use super::wording::{count, listed};
use crate::solver::Term;

impl<'db> Checker<'db> {
    /// The type of `Send target "method" arguments` or `Assign target "field" value`, if this is one.
    pub(super) fn handmade_message(
        &mut self,
        function: ExprId,
        arguments: &[ExprId],
    ) -> Option<Term> {
        let (&Expr::Struct(kind), &[target, literal, value]) = (&self.body[function], arguments)
        else {
            return None;
        };
        let Expr::String(name) = &self.body[literal] else { return None };
        if kind != BUILTINS.send && kind != BUILTINS.assign {
            return None;
        }
        let named = (Name::from(name), literal);
        let [_, target, _] = [function, target, literal].map(|expr| self.infer(expr));
        let target = self.solver.pin(target, false);
        let declared = self.solver.name(target).and_then(|name| self.declaration(name));
        let declared = declared.filter(|declared| !declared.is_incomplete);
        if kind == BUILTINS.assign {
            self.handmade_assign(target, declared, named, value);
        } else if !declared.is_some_and(|it| self.handmade_send(it, named, value)) {
            let expected = self.list_of(Term::ANY);
            self.check(value, expected, Why::Argument(function, 2));
        }
        Some(self.builtin(kind))
    }

    fn handmade_assign(
        &mut self,
        target: Term,
        declared: Option<&Declaration>,
        (name, literal): (Name, ExprId),
        value: ExprId,
    ) {
        let has_fields = |it: &&Declaration| it.as_struct().is_some() || it.as_holder().is_some();
        let Some(declared) = declared.filter(has_fields) else {
            self.infer(value);
            return;
        };
        let Some(slot) = self.field_type(target, name) else {
            let names = declared.fields().iter().map(|field| field.name);
            self.report_unknown_literal(declared.name, "field", (name, literal), names);
            self.infer(value);
            return;
        };
        let slot = self.solver.pin_deeply(slot);
        self.check(value, slot, Why::Field(declared.name, name));
    }

    /// Tells whether it has checked the arguments, which it does for a contract and a list literal.
    fn handmade_send(
        &mut self,
        declared: &'db Declaration,
        (name, literal): (Name, ExprId),
        list: ExprId,
    ) -> bool {
        let DeclarationKind::Contract(contract) = &declared.kind else { return false };
        let Some(method) = contract.method(name) else {
            let names = contract.methods.iter().filter(|it| !it.is_implicit).map(|it| it.name);
            self.report_unknown_literal(declared.name, "method", (name, literal), names);
            return false;
        };
        let Expr::List(arguments) = &self.body[list] else { return false };
        if arguments.len() != method.parameters.len() {
            let wanted = count(method.parameters.len(), "argument");
            let message = format!("`{name}` takes {wanted}, but has {}", arguments.len());
            self.report(self.error(Code::MethodMismatch, list, message));
            return false;
        }
        for (index, (&argument, parameter)) in arguments.iter().zip(&method.parameters).enumerate()
        {
            let expected = self.solver.import(&parameter.declared_type, &[]);
            self.check(argument, expected, Why::ContractArgument(declared.name, name, index));
        }
        true
    }

    fn report_unknown_literal(
        &mut self,
        owner: TypeName,
        what: &str,
        (name, literal): (Name, ExprId),
        known: impl Iterator<Item = Name>,
    ) {
        let message = format!("`{}` has no {what} `{name}`", owner.name);
        let error = self.error(Code::UnknownMember, literal, message);
        self.report(self.with_declaration(error.help(format!("it has {}", listed(known))), owner));
    }
}
