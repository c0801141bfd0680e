//! The types of expressions.

use flas_db::{Code, Name};
use flas_hir::body::{BinaryOperator, Branch, Expr, ExprId, LocalId, UnaryOperator};
use flas_hir::{BUILTINS, Type};
use rustc_hash::FxHashSet;

use super::Checker;
use super::reasons::Why;
use crate::Matching;
use crate::solver::{Arguments, Head, Term};

impl Checker<'_> {
    /// Requires an expression to be an `expected`. Where it can, it puts that on each of the
    /// expression's parts, so that a mistake is reported at the part.
    pub(super) fn check(&mut self, expr: ExprId, expected: Term, why: Why) {
        self.check_matched(expr, expected, why, Matching::Untested);
    }

    pub(super) fn check_matched(
        &mut self,
        expr: ExprId,
        expected: Term,
        why: Why,
        matching: Matching,
    ) {
        match &self.body[expr] {
            Expr::Let { groups, body } => {
                self.nested_definitions(groups);
                self.check(*body, expected, why);
            }
            Expr::Guards { branches, .. } => self.branches(branches, expected, why),
            Expr::List(items)
                if !items.is_empty()
                    && let Some(item) = self.known_item(expected) =>
            {
                let why = if why == Why::Message { why } else { Why::Item };
                items.iter().for_each(|&it| self.check(it, item, why));
            }
            _ => {
                let actual = self.infer(expr);
                return self.expect_matched(actual, expected, expr.into(), why, matching);
            }
        }
        self.note_type(expr, expected);
    }

    /// The type of the items that a list needs to be an `expected`, if that is already known.
    fn known_item(&mut self, expected: Term) -> Option<Term> {
        let is_cons = self.solver.name(expected) == Some(BUILTINS.cons);
        let cons = if is_cons { expected } else { self.solver.leaf(expected, BUILTINS.cons)? };
        self.solver.arguments(cons).first().copied().filter(|&item| !self.solver.is_free(item))
    }

    pub(super) fn infer(&mut self, expr: ExprId) -> Term {
        let term = self.infer_form(expr);
        self.note_type(expr, term);
        term
    }

    /// Walks expressions of whose types nothing is asked.
    pub(super) fn infer_each(&mut self, exprs: &[ExprId]) {
        for &expr in exprs {
            self.infer(expr);
        }
    }

    pub(super) fn check_condition(&mut self, condition: Option<ExprId>) {
        if let Some(condition) = condition {
            self.check(condition, Term::BOOLEAN, Why::Condition);
        }
    }

    pub(super) fn note_type(&mut self, expr: ExprId, term: Term) {
        if let Some((terms, _)) = &mut self.unit_mut().details {
            terms[expr.index()] = term;
        }
    }

    fn infer_form(&mut self, expr: ExprId) -> Term {
        match &self.body[expr] {
            Expr::Missing => Term::UNKNOWN,
            Expr::Number(_) => Term::NUMBER,
            Expr::String(_) => Term::STRING,
            Expr::Local(local) => self.local(expr, *local),
            Expr::Global(def) => self.global(expr, *def),
            Expr::State(name) => self.state(*name),
            Expr::Struct(name) => self.struct_constructor(*name),
            Expr::Actor(name) => self.new_actor(expr, *name),
            Expr::TemplateName { name, otherwise } => self.template_name(expr, *name, *otherwise),
            Expr::Member { receiver, name, .. } => self.member(expr, *receiver, *name),
            Expr::Apply { function, arguments } => self.application_of(*function, arguments),
            Expr::Section { parameters, body } => self.section(parameters, *body),
            Expr::Unary(operator, operand) => {
                let term =
                    if *operator == UnaryOperator::Not { Term::BOOLEAN } else { Term::NUMBER };
                self.check(*operand, term, Why::Negated);
                term
            }
            Expr::Binary(operator, left, right) => self.binary(expr, *operator, *left, *right),
            Expr::Tuple(items) => {
                let items: Arguments = items.iter().map(|&item| self.infer(item)).collect();
                self.solver.node(Head::Tuple(items.len()), &items)
            }
            Expr::TupleItem { tuple, index, length } => self.tuple_item(*tuple, *index, *length),
            Expr::List(items) => self.list(items),
            Expr::Hash(entries) => {
                for entry in entries {
                    self.infer(entry.value);
                }
                self.builtin(BUILTINS.hash)
            }
            Expr::Cast(written, operand) => self.cast(expr, written, *operand),
            Expr::FromJson(written, text) => self.json_reading(expr, written, *text),
            Expr::IsType(_, operand) => {
                self.infer(*operand);
                Term::BOOLEAN
            }
            Expr::TypeOf(operand) => {
                self.infer(*operand);
                self.builtin(BUILTINS.type_)
            }
            Expr::TypeNamed(_) => self.builtin(BUILTINS.type_),
            Expr::Let { groups, body } => {
                self.nested_definitions(groups);
                self.infer(*body)
            }
            Expr::Guards { function, branches } => {
                let result = self.solver.fresh();
                self.branches(branches, result, Why::Result(*function));
                result
            }
            Expr::Actions(actions) => self.actions(actions),
            Expr::Assign { target, value } => self.assignment(*target, *value),
            Expr::Subscribe { send, handler, name } => self.subscription(*send, *handler, *name),
        }
    }

    fn local(&mut self, expr: ExprId, local: LocalId) -> Term {
        let known = &self.unit().locals[local.index()];
        let term = known.term;
        if !known.is_generalized {
            return term;
        }
        let cause = self.cause(expr, Why::Use, Matching::Untested);
        self.solver.instantiate_local(term, cause)
    }

    /// Takes only its own part of a known tuple, or a wide one would cost its width for each name.
    fn tuple_item(&mut self, tuple: ExprId, index: usize, length: usize) -> Term {
        if let Expr::Global(def) = self.body[tuple]
            && self.unit_of(def).is_none()
            && let Some(scheme) = self.foreign_signature(def).map(|it| &it.scheme)
            && let (0, Type::Tuple(items)) = (scheme.variables, &scheme.body)
            && items.len() == length
        {
            return self.solver.import(&items[index], &[]);
        }
        let mut whole = self.infer(tuple);
        if self.solver.head(whole) != Some(Head::Tuple(length)) {
            let actual = std::mem::replace(&mut whole, self.solver.instance(Head::Tuple(length)));
            self.expect(actual, whole, tuple, Why::Tuple(length));
        }
        self.solver.arguments(whole)[index]
    }

    fn state(&mut self, name: Name) -> Term {
        let Some(owner) = self.unit().owner else { return Term::UNKNOWN };
        if let Some(field) = owner.field(name) {
            return self.written(&field.declared_type);
        }
        let contract = owner.as_holder().and_then(|holder| holder.service(name)).flatten();
        contract.map_or(Term::UNKNOWN, |contract| self.builtin(contract))
    }

    fn section(&mut self, parameters: &[LocalId], body: ExprId) -> Term {
        let terms: Arguments = parameters.iter().map(|_| self.solver.fresh()).collect();
        parameters.iter().zip(&terms).for_each(|(&local, &term)| self.set_local(local, term));
        let result = self.infer(body);
        self.solver.function(&terms, result)
    }

    fn branches(&mut self, branches: &[Branch], expected: Term, why: Why) {
        for branch in branches {
            self.check_condition(branch.condition);
            self.check(branch.value, expected, why);
        }
    }

    fn binary(
        &mut self,
        expr: ExprId,
        operator: BinaryOperator,
        left: ExprId,
        right: ExprId,
    ) -> Term {
        let (operand, result) = match operator {
            BinaryOperator::Equal | BinaryOperator::NotEqual => {
                if self.comparable(left, right, Why::Operand(operator)) {
                    self.facts().simple_comparisons.insert(expr);
                }
                return Term::BOOLEAN;
            }
            BinaryOperator::Concatenate => (Term::STRING, Term::STRING),
            BinaryOperator::And | BinaryOperator::Or => (Term::BOOLEAN, Term::BOOLEAN),
            _ if operator.is_arithmetic() => (Term::NUMBER, Term::NUMBER),
            _ => (Term::NUMBER, Term::BOOLEAN),
        };
        let problems = self.facts().problems.len();
        self.check(left, operand, Why::Operand(operator));
        let after_left = self.facts().problems.len();
        self.check(right, operand, Why::Operand(operator));
        if after_left > problems
            && self.facts().problems.len() > after_left
            && self.blames(left)
            && self.blames(right)
        {
            // Both sides are wrong, so the one mistake is the operator.
            self.facts().problems.pop();
            return Term::UNKNOWN;
        }
        result
    }

    fn blames(&self, expr: ExprId) -> bool {
        let place = self.place(expr);
        self.unit()
            .facts
            .problems
            .iter()
            .rev()
            .take(2)
            .any(|it| it.code == Code::TypeMismatch && it.primary.place == place)
    }

    /// Requires two values to have a type in common. Tells whether one is known to have no parts.
    pub(super) fn comparable(&mut self, left: ExprId, right: ExprId, why: Why) -> bool {
        let terms = [self.infer(left), self.infer(right)].map(|term| self.solver.resolve(term));
        let is_simple =
            terms.iter().any(|term| [Term::NUMBER, Term::STRING, Term::BOOLEAN].contains(term));
        if terms[0] != terms[1] {
            let common = self.solver.fresh();
            self.expect(terms[0], common, left, why);
            self.expect(terms[1], common, right, why);
        }
        is_simple
    }

    fn cast(&mut self, expr: ExprId, written: &Type, operand: ExprId) -> Term {
        self.infer(operand);
        self.require_any_for_variables(written, expr);
        self.written(written)
    }

    fn list(&mut self, items: &[ExprId]) -> Term {
        if items.is_empty() {
            return self.builtin(BUILTINS.nil);
        }
        let terms: Vec<Term> = items.iter().map(|&item| self.infer(item)).collect();
        if terms.iter().all(|&term| term == terms[0])
            && !self.solver.is_free(terms[0])
            && self.is_primitive(terms[0])
        {
            return self.solver.named(BUILTINS.cons, &terms[..1]);
        }
        let common = self.mixed_items(&terms, 0).unwrap_or_else(|| self.solver.fresh());
        for (&item, term) in items.iter().zip(terms) {
            self.expect(term, common, item, Why::Item);
        }
        self.solver.named(BUILTINS.cons, &[common])
    }

    pub(super) fn is_primitive(&self, term: Term) -> bool {
        matches!(self.solver.resolve(term), Term::NUMBER | Term::STRING | Term::BOOLEAN)
            || self
                .solver
                .name(term)
                .is_some_and(|name| name == BUILTINS.true_ || name == BUILTINS.false_)
    }

    /// The type of a list's items if they differ beyond any union: `Any` at the parts where they do.
    fn mixed_items(&mut self, terms: &[Term], depth: usize) -> Option<Term> {
        const DEPTH_LIMIT: usize = 8;
        let mut seen = FxHashSet::default();
        let values = terms.iter().flat_map(|&term| self.solver.values(term));
        let values: Vec<Term> =
            values.filter(|&value| value != Term::ERROR && seen.insert(value)).collect();
        let mut seen = FxHashSet::default();
        let heads: Vec<Head> = values
            .iter()
            .filter_map(|&value| self.solver.head(value))
            .filter(|&head| seen.insert(head))
            .collect();
        if values.len() < 2 || heads.is_empty() || depth > DEPTH_LIMIT {
            return None;
        }
        let head = match self.solver.join_heads(heads, &[])[..] {
            [] => return Some(Term::ANY),
            [head] => head,
            _ => return None,
        };
        let joined = self.solver.instance(head);
        let mut arguments = self.solver.arguments(joined);
        let mut is_mixed = false;
        for (index, argument) in arguments.iter_mut().enumerate() {
            let parts = values.iter().filter_map(|&value| self.part_at(value, joined, index));
            let Some(mixed) = self.mixed_items(&parts.collect::<Vec<_>>(), depth + 1) else {
                continue;
            };
            if head == Head::Function && index == 0
                || head.name().is_some_and(|name| self.solver.hierarchy.is_invariant(name))
            {
                return Some(Term::ANY);
            }
            *argument = mixed;
            is_mixed = true;
        }
        is_mixed.then(|| self.solver.node(head, &arguments))
    }

    /// The part of `value` that flows to an argument of `joined`, a type above it.
    fn part_at(&self, value: Term, joined: Term, index: usize) -> Option<Term> {
        let parts = self.solver.arguments(value);
        if self.solver.head(value) == self.solver.head(joined) {
            return parts.get(index).copied();
        }
        let leaf = self
            .solver
            .hierarchy
            .leaves(self.solver.name(joined)?)?
            .get(self.solver.name(value)?)?;
        parts
            .get(leaf.parts().iter().position(|part| *part == Type::Parameter(index as u32))?)
            .copied()
    }
}
