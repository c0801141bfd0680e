//! Replaces each lazy operand by the cheapest thing that is as good: the value itself, a variable,
//! a thunk for a known call, or a thunk for a new function. Self tail calls become loops here too.

mod immediate;

use flas_db::{Name, NameMap};
use rustc_hash::FxHashMap;

use super::Known;
use crate::{Expr, Function, FunctionId, Module, Statement, Target, Test, Variable};

/// What is known of a variable at some point.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum State {
    Evaluated,
    Number,
}

pub(super) fn make_explicit(module: &mut Module, known: &Known) {
    let mut pass = Pass {
        known,
        first_new: module.functions.len(),
        lifted: Vec::new(),
        counts: NameMap::default(),
        current: FunctionId(0),
        name: Name::default(),
        origin: None,
        states: FxHashMap::default(),
        changes: Vec::new(),
        is_loop: false,
    };
    for (index, function) in module.functions.iter_mut().enumerate() {
        pass.function(FunctionId(index), function);
    }
    module.functions.append(&mut pass.lifted);
}

struct Pass<'a> {
    known: &'a Known<'a>,
    /// The id of the first of `lifted`.
    first_new: usize,
    lifted: Vec<Function>,
    /// How many functions have been lifted out of each.
    counts: NameMap<usize>,
    current: FunctionId,
    name: Name,
    origin: Option<flas_db::Span>,
    states: FxHashMap<u32, State>,
    /// The earlier state of each variable learned about, to go back to at the end of a branch.
    changes: Vec<(u32, Option<State>)>,
    is_loop: bool,
}

impl Pass<'_> {
    fn function(&mut self, id: FunctionId, function: &mut Function) {
        self.current = id;
        self.name = function.name;
        self.origin = function.origin;
        self.is_loop = false;
        self.states.clear();
        self.changes.clear();
        for (index, &parameter) in function.parameters.iter().enumerate() {
            if function.strictness.has(index) && self.state(parameter).is_none() {
                function.prologue.push(Statement::Evaluate(parameter));
                self.learn(parameter, State::Evaluated);
            }
        }
        self.statements(&mut function.body);
        function.is_loop = self.is_loop;
    }

    fn state(&self, variable: Variable) -> Option<State> {
        self.states
            .get(&variable.index)
            .copied()
            .or(variable.is_evaluated.then_some(State::Evaluated))
    }

    fn learn(&mut self, variable: Variable, state: State) {
        self.changes.push((variable.index, self.states.insert(variable.index, state)));
    }

    /// What is known of the value of an expression that this pass has been through.
    fn state_of(&self, expr: &Expr) -> Option<State> {
        match expr {
            Expr::Variable(variable) => self.state(*variable),
            Expr::Number(_) | Expr::Negate(_) => Some(State::Number),
            Expr::Binary(operator, _) if operator.is_arithmetic() => Some(State::Number),
            Expr::Field(..)
            | Expr::Item(..)
            | Expr::Delay(..)
            | Expr::Speculate(..)
            | Expr::Reference(_) => None,
            Expr::Call(Target::Runtime(..), _) => None,
            _ => Some(State::Evaluated),
        }
    }

    fn statements(&mut self, statements: &mut Vec<Statement>) {
        statements.retain_mut(|statement| self.statement(statement));
    }

    /// Gives false if the statement is not needed.
    fn statement(&mut self, statement: &mut Statement) -> bool {
        match statement {
            Statement::Evaluate(variable) if self.state(*variable).is_some() => return false,
            Statement::Evaluate(variable) => self.learn(*variable, State::Evaluated),
            Statement::Bind(variable, value) => {
                self.expr(value);
                if let Some(state) = self.state_of(value) {
                    self.learn(*variable, state);
                }
            }
            Statement::If(condition, then, otherwise) => {
                self.expr(condition);
                let number = match condition {
                    Expr::Is(Test::Number | Test::EqualsNumber(_), value)
                        if let Expr::Variable(variable) = **value =>
                    {
                        Some(variable)
                    }
                    _ => None,
                };
                self.branch(then, number);
                self.branch(otherwise, None);
            }
            Statement::Do(value) => self.expr(value),
            Statement::Return(Expr::Call(target, arguments))
                if *target == Target::Function(self.current) =>
            {
                self.arguments(*target, arguments, true);
                self.is_loop = true;
                *statement = Statement::Repeat(std::mem::take(arguments));
            }
            Statement::Return(value) => self.expr(value),
            Statement::Origin(span) => self.origin = Some(*span),
            Statement::Repeat(_) | Statement::Require(..) | Statement::GiveUp => {}
        }
        true
    }

    /// `number` is a variable that holds a number wherever the branch is taken.
    fn branch(&mut self, statements: &mut Vec<Statement>, number: Option<Variable>) {
        let start = self.changes.len();
        if let Some(variable) = number {
            self.learn(variable, State::Number);
        }
        self.statements(statements);
        for (index, earlier) in self.changes.drain(start..).rev() {
            match earlier {
                Some(state) => self.states.insert(index, state),
                None => self.states.remove(&index),
            };
        }
    }

    /// What the callee needs gets no thunk. One that has a thunk already is left for the callee to
    /// force, unless the call is a loop's, which does not go through the prologue again.
    fn arguments(&mut self, target: Target, arguments: &mut [Expr], is_loop: bool) {
        leave_callee_unforced(target, arguments);
        let strictness = self.known.strictness(target);
        for (index, argument) in arguments.iter_mut().enumerate() {
            if strictness.has(index) && matches!(argument, Expr::Lazy(_)) {
                *argument = match take(argument).forced() {
                    Expr::Force(inner) if !is_loop => *inner,
                    value => value,
                };
            }
            self.expr(argument);
        }
    }

    fn expr(&mut self, expr: &mut Expr) {
        if let Expr::Call(target, arguments) = expr {
            return self.arguments(*target, arguments, false);
        }
        if let Expr::Lazy(inner) = expr {
            *expr = self.delay(take(inner));
            return;
        }
        expr.operands_mut().for_each(|operand| self.expr(operand));
        match expr {
            Expr::Force(inner) if self.state_of(inner).is_some() => *expr = take(inner),
            Expr::Compare(operator, operands)
                if operands.iter().all(|it| self.state_of(it) == Some(State::Number)) =>
            {
                *expr = Expr::Binary(
                    *operator,
                    std::mem::replace(operands, Box::new([Expr::Null, Expr::Null])),
                );
            }
            _ => {}
        }
    }

    /// Something that gives the value of `expr` when it is forced, and is cheap and safe to make.
    fn delay(&mut self, mut expr: Expr) -> Expr {
        if let Expr::Call(target, arguments) = &mut expr {
            leave_callee_unforced(*target, arguments);
        }
        let mut delayed = match expr {
            _ if self.is_immediate(&expr) => expr,
            Expr::Force(inner) if self.is_immediate(&inner) => *inner,
            Expr::Binary(operator, operands)
                if operator.is_arithmetic()
                    && operands.iter().all(|it| self.is_speculable(it, 1)) =>
            {
                return Expr::Speculate(
                    operator,
                    Box::new(operands.map(|operand| self.delay(operand))),
                );
            }
            Expr::Call(target, arguments) if self.can_delay_call(target, &arguments) => {
                Expr::Delay(target, arguments)
            }
            _ => return self.lift(expr),
        };
        self.expr(&mut delayed);
        delayed
    }

    /// A thunk for a new function whose body is `expr`.
    fn lift(&mut self, mut expr: Expr) -> Expr {
        let count = self.counts.entry(self.name).or_default();
        *count += 1;
        let name = Name::from(&format!("{}${count}", self.name));
        self.expr(&mut expr);
        let mut parameters = Vec::<Variable>::new();
        let mut seen = rustc_hash::FxHashSet::default();
        expr.walk(&mut |part| {
            if let Expr::Variable(variable) = part
                && seen.insert(variable.index)
            {
                parameters.push(*variable);
            }
        });
        let arguments = parameters.iter().copied().map(Expr::Variable).collect();
        self.lifted.push(Function {
            parameters,
            body: vec![Statement::Return(expr)],
            origin: self.origin,
            ..Function::new(name)
        });
        Expr::Delay(Target::Function(FunctionId(self.first_new + self.lifted.len() - 1)), arguments)
    }
}

/// The runtime forces a function value as it applies it.
fn leave_callee_unforced(target: Target, arguments: &mut [Expr]) {
    if let (Target::Runtime(name, _), [callee, ..]) = (target, arguments)
        && matches!(name.as_str(), "apply1" | "apply2" | "apply3" | "applyMany")
        && let Expr::Force(inner) = callee
    {
        *callee = take(inner);
    }
}

fn take(expr: &mut Expr) -> Expr {
    std::mem::replace(expr, Expr::Null)
}
