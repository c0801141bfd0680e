//! Makes an expression of a given type.

use super::super::syntax::{Expr, binary, call};
use super::super::types::{BOOLEAN, Choices, NUMBER, STRING, Type, fields, leaves, named};
use super::{Generator, Known};

/// The types that `cast` and `istype` are tried with.
const TESTED: [&str; 7] = ["Number", "String", "Boolean", "Shape", "Round", "Circle", "Mark"];

impl Generator {
    pub(super) fn expr(&mut self, wanted: &Type, depth: usize) -> Expr {
        let is_mistake = self.until_mistake == Some(0);
        self.until_mistake = self.until_mistake.and_then(|count| count.checked_sub(1));
        if is_mistake {
            let other = self.any_type(1);
            return self.expr(&other, depth);
        }
        if (matches!(wanted, Type::Variable(_)) || !self.one_in(3))
            && let Some(expr) = self.use_known(wanted, depth)
        {
            return expr;
        }
        let Some(depth) = depth.checked_sub(1) else { return self.built(wanted, 0) };
        match (self.below(24), wanted) {
            (0, _) => call("Error", vec![Expr::String("planned")]),
            (1..=3, _) => {
                let arguments = [&BOOLEAN, wanted, wanted].map(|it| self.expr(it, depth));
                call("choose", arguments.into())
            }
            (4, _) => {
                call("always", vec![self.expr(wanted, depth), call("spin", vec![Expr::Number(0)])])
            }
            (5, _) => Expr::Field(call("Present", vec![self.expr(wanted, depth)]).into(), "value"),
            (6 | 7, Type::Named(name, _)) if TESTED.contains(name) => self.cast(name, depth),
            _ => self.operation(wanted, depth).unwrap_or_else(|| self.built(wanted, depth)),
        }
    }

    fn cast(&mut self, name: &'static str, depth: usize) -> Expr {
        let own = if self.one_in(4) { self.any_type(1) } else { named(name) };
        let mut value = self.expr(&own, depth);
        if self.one_in(2) {
            let hash = Expr::Hash(vec![("other", self.expr(&STRING, 0)), ("key", value)]);
            value = call("assoc", vec![hash, Expr::String(self.pick(&["key", "key", "none"]))]);
        }
        Expr::Cast(name, value.into())
    }

    fn operation(&mut self, wanted: &Type, depth: usize) -> Option<Expr> {
        let other = self.any_type(1);
        let Type::Named(name, arguments) = wanted else { return None };
        let (operator, operand) = match (*name, self.below(7)) {
            ("Number", 0) => {
                return Some(call(
                    "length",
                    vec![self.expr(&Type::Named("List", vec![other]), depth)],
                ));
            }
            ("Number", 1) => return Some(call("strlen", vec![self.expr(&STRING, depth)])),
            ("Number", _) => (self.pick(&["+", "+", "-", "*", "%"]), NUMBER),
            ("String", _) => ("++", STRING),
            ("Boolean", 0) => {
                let name = if self.one_in(3) { "Error" } else { self.pick(&TESTED) };
                return Some(Expr::IsType(name, self.expr(&other, depth).into()));
            }
            ("Boolean", 1 | 2) if other.is_data() => (self.pick(&["==", "<>"]), other),
            ("Boolean", 3 | 4) => (self.pick(&["&&", "||"]), BOOLEAN),
            ("Boolean", _) => (self.pick(&["<", "<="]), NUMBER),
            ("List", 0 | 1) => {
                let list = match arguments[0] == NUMBER {
                    true => call("from", vec![self.expr(&NUMBER, depth)]),
                    false => self.expr(wanted, depth),
                };
                return Some(call("take", vec![Expr::Number(self.below(4)), list]));
            }
            _ => return None,
        };
        Some(binary(operator, self.expr(&operand, depth), self.expr(&operand, depth)))
    }

    fn built(&mut self, wanted: &Type, depth: usize) -> Expr {
        match wanted {
            Type::Named("Number", _) => Expr::Number(self.below(4)),
            Type::Named("String", _) => Expr::String(self.pick(&["", "a", "b"])),
            Type::Named("List", item) if depth == 0 || self.one_in(2) => {
                Expr::List((0..self.below(3)).map(|_| self.expr(&item[0], depth)).collect())
            }
            Type::Named(name, arguments) => {
                let leaf = self.pick(&leaves(name));
                let fields = fields(leaf, arguments);
                call(leaf, fields.iter().map(|(_, own)| self.expr(own, depth)).collect())
            }
            Type::Tuple(items) => {
                Expr::Tuple(items.iter().map(|it| self.expr(it, depth)).collect())
            }
            Type::Function(from, to) => self.function_value(from, to, depth),
            Type::Variable(_) => call("Error", vec![Expr::String("there is no such value")]),
        }
    }

    fn function_value(&mut self, from: &Type, to: &Type, depth: usize) -> Expr {
        let hole = call("_", Vec::new());
        let body = match (from, to) {
            _ if self.one_in(4) => return call("always", vec![self.expr(to, depth)]),
            (Type::Named("Number", _), Type::Named("Number", _)) => {
                binary("-", self.expr(to, depth), hole)
            }
            (_, Type::Named("Optional", item)) if item[0] == *from => {
                return call("Present", vec![]);
            }
            (_, Type::Named("List", item)) if item[0] == *from => {
                call("Cons", vec![hole, self.expr(to, depth)])
            }
            _ if from.fits(to, false, &mut Vec::new()) => {
                call("choose", vec![self.expr(&BOOLEAN, depth), hole, self.expr(to, depth)])
            }
            _ if *from == BOOLEAN => {
                call("choose", vec![hole, self.expr(to, depth), self.expr(to, depth)])
            }
            _ => call("always", vec![self.expr(to, depth), hole]),
        };
        Expr::Section(body.into())
    }

    /// A name in scope, one of its fields, or its application to any number of arguments.
    fn use_known(&mut self, wanted: &Type, depth: usize) -> Option<Expr> {
        let mut uses = Vec::new();
        for known in &self.known {
            if let (true, Type::Named(name, arguments)) = (known.is_written, &known.own) {
                let fields = fields(name, arguments).into_iter();
                for (field, _) in fields.filter(|it| it.1.fits(wanted, false, &mut Vec::new())) {
                    uses.push((Expr::Field(known.expr.clone().into(), field), vec![], vec![]));
                }
            }
            let (mut parameters, mut result) = (Vec::new(), &known.own);
            loop {
                let mut choices: Choices = known.variables.iter().map(|&it| (it, None)).collect();
                if result.fits(wanted, false, &mut choices) {
                    uses.push((known.expr.clone(), parameters.clone(), choices));
                }
                let (Type::Function(from, to), 1..) = (result, depth) else { break };
                parameters.push((**from).clone());
                result = to;
            }
        }
        let (expr, parameters, choices) = (!uses.is_empty()).then(|| self.pick(&uses))?;
        Some(self.applied(expr, &parameters, choices, depth.saturating_sub(1)))
    }

    /// A use of a definition with all the arguments that it can take.
    pub(super) fn full_use(&mut self, known: &Known) -> Expr {
        let (mut parameters, mut result) = (Vec::new(), &known.own);
        while let Type::Function(from, to) = result {
            parameters.push((**from).clone());
            result = to;
        }
        let choices = known.variables.iter().map(|&it| (it, None)).collect();
        self.applied(known.expr.clone(), &parameters, choices, 1)
    }

    fn applied(
        &mut self,
        expr: Expr,
        parameters: &[Type],
        mut choices: Choices,
        depth: usize,
    ) -> Expr {
        for (_, choice) in &mut choices {
            choice.get_or_insert_with(|| self.any_type(1));
        }
        let (function, mut arguments) = match expr {
            _ if parameters.is_empty() => return expr,
            Expr::Apply(function, first) if !self.one_in(4) => (function, first),
            _ => (expr.into(), Vec::new()),
        };
        arguments.extend(parameters.iter().map(|it| self.expr(&it.with(&choices), depth)));
        Expr::Apply(function, arguments)
    }
}
