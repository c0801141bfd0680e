//! Writes eager twins, which take the place of thunks when they can do so without waiting.

use std::fmt::Write;

use flas_hir::BUILTINS;
use flas_ir::{EagerTwin, Expr, Function, Need, Variable};

use super::Emitter;
use super::names::{EAGER, identifier};

impl Emitter<'_> {
    pub(super) fn eager_twin(&mut self, function: &Function) {
        let Some(twin) = &function.eager else { return };
        let is_shared = function.is_exported && self.module.package == Some(BUILTINS.package);
        self.start_definition(is_shared && twin.fuel.is_none(), "function", function.name);
        self.push(EAGER);
        self.eager_body(function, twin);
        if twin.is_applied {
            let name = identifier(function.name);
            _ = write!(self.text, "\n{name}.eager = {name}{EAGER};");
        }
    }

    fn eager_body(&mut self, function: &Function, twin: &EagerTwin) {
        self.is_counted = false;
        self.start_body(&twin.body);
        self.push("(");
        self.parameters(&[&function.parameters, twin.fuel.as_slice()].concat());
        self.push(") ");
        self.braces(|emitter| emitter.statements(function, &twin.body));
    }

    pub(super) fn require(&mut self, function: &Function, variable: Variable, need: Need) {
        self.push("if (");
        if need == Need::Number {
            self.push("typeof ");
            self.variable(variable);
            self.push(" !== \"number\" && typeof (");
        } else {
            self.variable(variable);
            if self.has_few_classes(variable) {
                self.push(".$isThunk === true");
            } else {
                self.push(" instanceof ");
                self.runtime("Thunk");
            }
            self.push(" && (");
        }
        self.variable(variable);
        self.push(" = ");
        self.runtime("known");
        self.arguments(&[Expr::Variable(variable)]);
        if need == Need::Number {
            self.push(") !== \"number\") ");
        } else {
            self.push(") instanceof ");
            self.runtime("Thunk");
            self.push(") ");
        }
        self.give_up(function);
    }

    pub(super) fn give_up(&mut self, function: &Function) {
        self.push("return ");
        self.own_thunk(function);
        self.push(";");
    }
}
