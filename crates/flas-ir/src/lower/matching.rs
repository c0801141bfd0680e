//! Turns the cases of a function into a decision tree.
//!
//! The checker has put more precise cases first, so the first case that matches is the best.
//! Neighbouring cases that start with the same test share it; a failed test falls through to the
//! next cases, so no body is written twice.

use std::collections::VecDeque;

use flas_db::Name;
use flas_hir::body::{self, ExprId, FieldKey, LocalId, Pattern, PatternId};
use flas_hir::{BUILTINS, Type, TypeName, declaration};

use super::{Binding, Lowering, lazily};
use crate::{Effect, Expr, Statement, Test, Variable};

/// A case, part of the way through being matched.
struct Row {
    /// The tests still to pass, in order, each with the variable that holds its value.
    tests: VecDeque<(Variable, PatternId)>,
    /// What its variables stand for, and the typed pattern to check each against, if any.
    bound: Vec<(LocalId, Variable, Option<PatternId>)>,
    /// The values for which it has `(Error e)` or `(Any a)`, and so must not fail on an Error.
    catching: Vec<Variable>,
    value: ExprId,
}

/// What a pattern asks of the outside of a value.
#[derive(PartialEq)]
enum Outside<'a> {
    Literal(Test),
    Named(TypeName),
    Tuple(usize),
    Other(&'a Type),
}

impl<'a> Lowering<'a> {
    /// A variable for each parameter, named as the cases name it.
    pub(super) fn parameters_of(&mut self, function: &body::Function) -> Vec<Variable> {
        let column = |index: usize| function.cases.iter().map(move |case| case.patterns[index]);
        (0..function.arity).map(|index| self.variable_for(column(index), "argument")).collect()
    }

    fn variable_for(
        &mut self,
        mut patterns: impl Iterator<Item = PatternId>,
        otherwise: &str,
    ) -> Variable {
        let named =
            patterns.find_map(|pattern| self.local_of(pattern)).map(|local| self.body[local].name);
        self.variable(named.unwrap_or_else(|| Name::from(otherwise)))
    }

    fn local_of(&self, pattern: PatternId) -> Option<LocalId> {
        if let Pattern::Anything(local) | Pattern::Typed(_, local) = self.body[pattern] {
            local
        } else {
            None
        }
    }

    /// A parameter that is named but not tested.
    pub(super) fn plain_parameter(&mut self, pattern: PatternId) -> Variable {
        match self.local_of(pattern) {
            Some(local) => self.bind(local),
            None => self.variable("unused"),
        }
    }

    pub(super) fn cases(
        &mut self,
        function: &'a body::Function,
    ) -> (Vec<Variable>, Vec<Statement>) {
        let parameters = self.parameters_of(function);
        let key = function.cases[0].name;
        let order = self.facts.case_orders.get(&key);
        let rows = (0..function.cases.len()).map(|index| {
            let case = &function.cases[order.map_or(index, |order| order[index])];
            self.row(case, &parameters)
        });
        let rows: VecDeque<Row> = rows.collect();
        let catching: Vec<Variable> = parameters
            .iter()
            .copied()
            .filter(|it| rows.iter().any(|row| row.catching.contains(it)))
            .collect();
        let mut body = Vec::new();
        if !self.rows(rows, &catching, &mut body) {
            // An Error that no case has caught passes through.
            body.extend(catching.into_iter().map(Statement::Evaluate));
            body.push(Statement::Return(self.no_matching_case(function)));
        }
        (parameters, body)
    }

    fn row(&self, case: &body::Case, parameters: &[Variable]) -> Row {
        let mut row = Row {
            tests: VecDeque::new(),
            bound: Vec::new(),
            catching: Vec::new(),
            value: case.value,
        };
        self.add_patterns(&mut row, parameters.iter().copied().zip(case.patterns.iter().copied()));
        row
    }

    /// Where the cases cover their types, only an unset value can come to this.
    fn no_matching_case(&self, function: &body::Function) -> Expr {
        let key = function.cases[0].name;
        let is_partial = self.facts.partial_functions.contains(&key);
        let effect = if is_partial { Effect::Acts } else { Effect::FailsRarely };
        let message = Expr::text(format!("{}: no matching case", function.name));
        Expr::runtime("fail", effect, [message, self.position(key)])
    }

    /// Puts patterns at the front of a row's tests, and notes the variables that they bind.
    fn add_patterns(
        &self,
        row: &mut Row,
        patterns: impl DoubleEndedIterator<Item = (Variable, PatternId)>,
    ) {
        for (variable, pattern) in patterns.rev() {
            let checked = self.facts.checked_patterns.contains(&pattern).then_some(pattern);
            row.bound.extend(self.local_of(pattern).map(|local| (local, variable, checked)));
            let name = match &self.body[pattern] {
                Pattern::Typed(written, _) => written.name(),
                Pattern::Struct(name, _) => Some(*name),
                _ => None,
            };
            if name == Some(BUILTINS.any) || name == Some(BUILTINS.error) {
                row.catching.push(variable);
            }
            if self.outside(pattern).is_some() {
                row.tests.push_front((variable, pattern));
            }
        }
    }

    fn outside(&self, pattern: PatternId) -> Option<Outside<'a>> {
        Some(match &self.body[pattern] {
            Pattern::Anything(_)
            | Pattern::Typed(Type::Unknown | Type::Variable(_) | Type::Parameter(_), _) => {
                return None;
            }
            Pattern::Typed(Type::Named(name, _), _) if *name == BUILTINS.any => return None,
            Pattern::Number(number) => Outside::Literal(Test::EqualsNumber(*number)),
            Pattern::String(text) => Outside::Literal(Test::EqualsString(text.clone())),
            Pattern::Struct(name, _) | Pattern::Typed(Type::Named(name, _), _) => {
                Outside::Named(*name)
            }
            Pattern::Tuple(items) => Outside::Tuple(items.len()),
            Pattern::Typed(Type::Tuple(items), _) => Outside::Tuple(items.len()),
            Pattern::Typed(other, _) => Outside::Other(other),
        })
    }

    /// Adds the tests and bodies of some rows. Tells whether one of them is sure to match.
    fn rows(
        &mut self,
        mut rows: VecDeque<Row>,
        catching: &[Variable],
        output: &mut Vec<Statement>,
    ) -> bool {
        while let Some(first) = rows.pop_front() {
            let Some(&(variable, pattern)) = first.tests.front() else {
                self.row_body(first, output);
                return true;
            };
            let outside = self.outside(pattern);
            let shares = |row: &Row| {
                row.tests.front().is_some_and(|&(other, pattern)| {
                    other == variable && self.outside(pattern) == outside
                })
            };
            let count = rows.iter().take_while(|row| shares(row)).count();
            let group: Vec<Row> = std::iter::once(first).chain(rows.drain(..count)).collect();
            let subject = self.subject(variable, catching, output);
            let mut then = Vec::new();
            let (group, inner_catching) = self.open_parts(subject, group, &mut then);
            self.rows(group, &[catching, &inner_catching].concat(), &mut then);
            let condition =
                outside.map_or(Expr::Boolean(true), |outside| self.test(outside, subject));
            output.push(Statement::If(condition, then, Vec::new()));
        }
        false
    }

    /// The evaluated value to test: where a case can catch an Error, that is a value too.
    fn subject(
        &mut self,
        variable: Variable,
        catching: &[Variable],
        output: &mut Vec<Statement>,
    ) -> Variable {
        if !catching.contains(&variable) {
            output.push(Statement::Evaluate(variable));
            return variable;
        }
        let outcome = self.evaluated_variable("outcome");
        output.push(Statement::Bind(
            outcome,
            Expr::runtime("attempt", Effect::Evaluates, [Expr::Variable(variable)]),
        ));
        outcome
    }

    fn test(&mut self, outside: Outside, subject: Variable) -> Expr {
        match outside {
            Outside::Literal(test) => Expr::Is(test, Box::new(Expr::Variable(subject))),
            Outside::Named(name) => self.has_type(&Type::named(name), Expr::Variable(subject)),
            Outside::Tuple(length) => self.has_type(
                &Type::Tuple(vec![Type::named(BUILTINS.any); length].into()),
                Expr::Variable(subject),
            ),
            Outside::Other(written) => self.has_type(written, Expr::Variable(subject)),
        }
    }

    /// Takes the first test off each row, which they share, and puts in its place the patterns for
    /// the value's parts. Also gives the parts for which some row can catch an Error.
    fn open_parts(
        &mut self,
        subject: Variable,
        mut group: Vec<Row>,
        output: &mut Vec<Statement>,
    ) -> (VecDeque<Row>, Vec<Variable>) {
        let parts: Vec<Vec<(Part, PatternId)>> = group
            .iter_mut()
            .map(|row| {
                row.tests.pop_front().map(|(_, pattern)| self.parts(pattern)).unwrap_or_default()
            })
            .collect();
        let mut variables = rustc_hash::FxHashMap::<Part, Variable>::default();
        for &(part, _) in parts.iter().flatten() {
            variables.entry(part).or_insert_with(|| {
                let patterns = parts
                    .iter()
                    .flatten()
                    .filter(|(other, _)| *other == part)
                    .map(|&(_, pattern)| pattern);
                let whole = Expr::Variable(subject);
                let (name, value) = match part {
                    Part::Field(name) => (name.as_str(), whole.field(name)),
                    Part::Item(index) => ("item", Expr::Item(Box::new(whole), index)),
                };
                let variable = self.variable_for(patterns, name);
                output.push(Statement::Bind(variable, value));
                variable
            });
        }
        for (row, parts) in group.iter_mut().zip(parts) {
            row.catching.clear();
            self.add_patterns(
                row,
                parts.into_iter().map(|(part, pattern)| (variables[&part], pattern)),
            );
        }
        let catching = group.iter().flat_map(|row| &row.catching).copied().collect();
        (group.into(), catching)
    }

    fn parts(&self, pattern: PatternId) -> Vec<(Part, PatternId)> {
        let mut parts: Vec<_> = match &self.body[pattern] {
            Pattern::Tuple(items) => {
                items.iter().enumerate().map(|(index, &item)| (Part::Item(index), item)).collect()
            }
            Pattern::Struct(name, fields) => {
                let name_of = |key| match key {
                    FieldKey::Named(name, _) => Some(name),
                    FieldKey::Position(index) => {
                        Some(declaration(self.db, *name)?.fields().get(index)?.name)
                    }
                };
                fields
                    .iter()
                    .filter_map(|field| Some((Part::Field(name_of(field.field)?), field.pattern)))
                    .collect()
            }
            _ => Vec::new(),
        };
        parts.retain(|&(_, pattern)| self.body[pattern] != Pattern::Anything(None));
        parts
    }

    fn row_body(&mut self, row: Row, output: &mut Vec<Statement>) {
        for (local, variable, checked) in row.bound {
            if let Some(pattern) = checked
                && let Pattern::Typed(written, _) = &self.body[pattern]
            {
                let value = self.cast(written, lazily(variable).forced(), pattern);
                output.push(Statement::Bind(self.bind(local), value.lazy()));
            } else {
                self.bindings[local.index()] = Some(Binding::Variable(variable));
            }
        }
        self.result(row.value, output);
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    Field(Name),
    Item(usize),
}
