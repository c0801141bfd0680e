//! Lowers expressions. Each comes out as code for its evaluated value.

use flas_check::Access;
use flas_db::Name;
use flas_hir::BUILTINS;
use flas_hir::body::{BinaryOperator, Branch, Expr as Source, ExprId, UnaryOperator};

use super::{Lowering, name_text};
use crate::{Effect, Expr, Statement, Test};

impl<'a> Lowering<'a> {
    /// Adds the statements that return the value of a case or a branch.
    pub(super) fn result(&mut self, expr: ExprId, output: &mut Vec<Statement>) {
        match &self.body[expr] {
            Source::Let { groups, body } => {
                groups.iter().for_each(|group| self.nested_group(group, output));
                self.result(*body, output);
            }
            Source::Guards { function, branches } => self.guards(expr, *function, branches, output),
            // Its right side is a tail call, which keeps `all` and `any` over a list in one frame.
            &Source::Binary(operator @ (BinaryOperator::And | BinaryOperator::Or), left, right)
                if matches!(self.body[right], Source::Apply { .. }) =>
            {
                let holds = self.condition(left);
                let is_or = operator == BinaryOperator::Or;
                let decides = if is_or { holds } else { Expr::Not(Box::new(holds)) };
                output.push(Statement::If(
                    decides,
                    vec![Statement::Return(Expr::Boolean(is_or))],
                    Vec::new(),
                ));
                self.result(right, output);
            }
            _ => output.extend([self.origin_of(expr), Statement::Return(self.value(expr))]),
        }
    }

    fn guards(
        &mut self,
        expr: ExprId,
        function: Name,
        branches: &[Branch],
        output: &mut Vec<Statement>,
    ) {
        for branch in branches {
            let Some(condition) = branch.condition else {
                return self.result(branch.value, output);
            };
            output.push(self.origin_of(condition));
            let condition = self.condition(condition);
            let mut then = Vec::new();
            self.result(branch.value, &mut then);
            output.push(Statement::If(condition, then, Vec::new()));
        }
        let message = Expr::text(format!("{function}: no default guard"));
        output.push(Statement::Return(self.failure(message, expr)));
    }

    /// Whether a Boolean holds. An unset one does not.
    pub(super) fn condition(&mut self, expr: ExprId) -> Expr {
        let value = self.value(expr);
        if value.is_truth() { value } else { Expr::Is(Test::Boolean(true), Box::new(value)) }
    }

    pub(super) fn lazy_values(&mut self, exprs: &[ExprId]) -> Vec<Expr> {
        exprs.iter().map(|&expr| self.value(expr).lazy()).collect()
    }

    pub(super) fn value(&mut self, expr: ExprId) -> Expr {
        match &self.body[expr] {
            Source::Number(number) => Expr::Number(*number),
            Source::String(text) => Expr::String(text.clone()),
            Source::State(name) => Expr::Variable(self.own).field(*name),
            Source::Actor(name) => Expr::runtime(
                "createActor",
                Effect::Acts,
                [Expr::Class(*name), Expr::Variable(self.own)],
            ),
            Source::Local(_)
            | Source::Global(_)
            | Source::Struct(_)
            | Source::Member { .. }
            | Source::TemplateName { .. } => self.call(expr, &[]),
            Source::Apply { function, arguments } => self.call(*function, arguments),
            Source::Section { parameters, body } => self.section(parameters, *body),
            Source::Unary(UnaryOperator::Not, operand) => {
                Expr::Not(Box::new(self.condition(*operand)))
            }
            Source::Unary(UnaryOperator::Negate, operand) => {
                Expr::Negate(Box::new(self.value(*operand)))
            }
            Source::Binary(operator, left, right) => self.binary(expr, *operator, *left, *right),
            Source::Tuple(items) => Expr::Array(self.lazy_values(items)),
            Source::TupleItem { tuple, index, .. } => {
                Expr::Item(Box::new(self.value(*tuple)), *index).forced()
            }
            Source::List(items) => list(self.lazy_values(items)),
            Source::Hash(entries) => {
                let entries = entries.iter().flat_map(|entry| {
                    [Expr::String(entry.key.clone()), self.value(entry.value).lazy()]
                });
                Expr::runtime("hash", Effect::Builds, [Expr::Array(entries.collect())])
            }
            Source::Cast(written, operand) => {
                let value = self.value(*operand);
                self.cast(written, value, expr)
            }
            Source::FromJson(written, text) => {
                let arguments = [self.schema(written), self.value(*text), self.position(expr)];
                Expr::runtime("fromJson", Effect::Acts, arguments)
            }
            Source::IsType(written, operand) => {
                let (test, outcome) = (self.type_test(written), self.outcome(*operand));
                Expr::Is(Test::Described(test), Box::new(outcome))
            }
            Source::TypeOf(operand) => {
                Expr::runtime("typeOf", Effect::Builds, [self.outcome(*operand)])
            }
            Source::TypeNamed(written) => Expr::runtime(
                "typeNamed",
                Effect::Builds,
                [self.type_name(written), self.schema(written)],
            ),
            Source::Actions(actions) => self.actions(actions),
            Source::Assign { target, value } => {
                let (holder, field) = self.slot(*target);
                let arguments = [
                    holder.lazy(),
                    name_text(field),
                    self.value(*value).lazy(),
                    self.position(expr),
                ];
                Expr::runtime("assign", Effect::Builds, arguments)
            }
            Source::Subscribe { send, handler, name } => {
                let (send, handler) = (self.value(*send), self.value(*handler).lazy());
                Expr::runtime(
                    "subscribe",
                    Effect::Acts,
                    [send, handler, name.map_or(Expr::Null, |name| self.value(name).lazy())],
                )
            }
            // Guards and nested definitions come only where `result` deals with them.
            Source::Missing | Source::Let { .. } | Source::Guards { .. } => self.broken(expr),
        }
    }

    /// Stands for code that has a mistake, which a checked program does not.
    pub(super) fn broken(&self, expr: ExprId) -> Expr {
        self.failure(Expr::text("this code has a compile error"), expr)
    }

    /// The value of an expression, or its Error as a value.
    pub(super) fn outcome(&mut self, expr: ExprId) -> Expr {
        Expr::runtime("attempt", Effect::Evaluates, [self.value(expr).lazy()])
    }

    fn binary(
        &mut self,
        expr: ExprId,
        operator: BinaryOperator,
        left: ExprId,
        right: ExprId,
    ) -> Expr {
        use BinaryOperator::*;
        if matches!(operator, And | Or) {
            return Expr::Binary(operator, Box::new([self.condition(left), self.condition(right)]));
        }
        let operands = [self.value(left), self.value(right)];
        match operator {
            Less | LessOrEqual | Greater | GreaterOrEqual => {
                Expr::Compare(operator, Box::new(operands))
            }
            Equal | NotEqual if !self.facts.simple_comparisons.contains(&expr) => {
                let equal = Expr::runtime("equal", Effect::Evaluates, operands);
                if operator == Equal {
                    Expr::Is(Test::Boolean(true), Box::new(equal))
                } else {
                    Expr::Not(Box::new(equal))
                }
            }
            Concatenate => {
                let [mut all, more] = operands.map(|part| {
                    if let Expr::Concatenate(parts) = part { parts } else { vec![part] }
                });
                all.extend(more);
                Expr::Concatenate(all)
            }
            _ => Expr::Binary(operator, Box::new(operands)),
        }
    }

    fn actions(&mut self, actions: &[ExprId]) -> Expr {
        let Some((index, value, messages)) = self.body.valued_action(actions) else {
            return list(self.lazy_values(actions));
        };
        let mut all = actions.to_vec();
        all[index] = messages;
        let messages =
            if all.len() == 1 { self.value(messages) } else { list(self.lazy_values(&all)) };
        Expr::New(BUILTINS.return_with_messages, vec![self.value(value).lazy(), messages.lazy()])
    }

    /// What holds a slot, and the slot's name there.
    pub(super) fn slot(&mut self, target: ExprId) -> (Expr, Name) {
        self.field_slot(target).unwrap_or_else(|| (self.value(target), Name::from("head")))
    }

    /// As [`Lowering::slot`], if the expression reads a field.
    pub(super) fn field_slot(&mut self, expr: ExprId) -> Option<(Expr, Name)> {
        match (&self.body[expr], self.facts.accesses.get(&expr)) {
            (&Source::State(name), _) => Some((Expr::Variable(self.own), name)),
            (
                &Source::Member { receiver, name, .. },
                Some(Access::Field(_) | Access::RouteVariable),
            ) => Some((self.value(receiver), name)),
            (&Source::TemplateName { name, .. }, Some(&Access::ChainField(index))) => {
                Some((self.chain_value(index), name))
            }
            (&Source::TemplateName { otherwise, .. }, _) => self.field_slot(otherwise?),
            _ => None,
        }
    }

    /// One of the values that a template shows. They follow the holder and the template's name.
    pub(super) fn chain_value(&self, index: usize) -> Expr {
        Expr::Item(Box::new(Expr::Variable(self.chain)), index + 2)
    }
}

fn list(items: Vec<Expr>) -> Expr {
    match <[Expr; 1]>::try_from(items) {
        Ok([only]) => Expr::New(BUILTINS.cons, vec![only, Expr::Singleton(BUILTINS.nil)]),
        Err(items) if items.is_empty() => Expr::Singleton(BUILTINS.nil),
        Err(items) => Expr::runtime("list", Effect::Builds, [Expr::Array(items)]),
    }
}
