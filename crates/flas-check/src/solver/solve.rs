//! Choosing a type for each variable, once a group's constraints are all known.

use flas_hir::{BUILTINS, TypeName};

use super::{Bound, Conflict, GENERIC, Head, Solver, Term, Variable};
use crate::Matching;

/// Where the variables of a scope start.
#[derive(Clone, Copy)]
pub(crate) struct Scope(usize);

impl Solver<'_> {
    /// Starts a scope whose definitions will be generalised.
    pub(crate) fn enter(&mut self) -> Scope {
        self.level += 1;
        Scope(self.variables.len())
    }

    /// Keeps a type from being generalised in the current scope.
    pub(crate) fn keep_outside(&mut self, term: Term) {
        self.confine(term, self.level - 1);
    }

    /// Ends a scope, and leaves its variables to the enclosing one.
    pub(crate) fn leave(&mut self, scope: Scope) {
        self.level -= 1;
        for (_, variable) in
            self.variables[scope.0..].iter_mut().filter(|(_, it)| it.level != GENERIC)
        {
            variable.level = variable.level.min(self.level);
        }
    }

    /// Ends a scope: solves its variables, and makes those left free stand for any type.
    pub(crate) fn generalize(&mut self, scope: Scope, signatures: &[Term]) {
        signatures.iter().for_each(|&signature| self.mark(signature, false, true));
        let solve_output = |solver: &mut Self, index| {
            solver.variable(index).is_output && solver.solve_from_below(index)
        };
        // Each kind of step runs only when those before it have nothing left to do.
        while self.solve_each(scope, solve_output)
            || self.solve_each(scope, Self::solve_from_below)
            || self.solve_each(scope, Self::solve_leftover)
        {}
        for index in scope.0..self.variables.len() {
            if self.is_unsolved(index) {
                self.merge_connected(index);
                let variable = self.variable_mut(index);
                variable.level = GENERIC;
                if variable.is_tainted {
                    variable.value = Some(Term::UNKNOWN);
                }
            }
        }
        self.level -= 1;
    }

    /// Tries `step` on each unsolved variable of a scope, and tells whether it did anything.
    fn solve_each(&mut self, scope: Scope, step: impl Fn(&mut Self, usize) -> bool) -> bool {
        let (mut index, mut progressed) = (scope.0, false);
        while self.spend() {
            while let Some(input) = self.urgent.pop() {
                if self.is_unsolved(input) && !self.variable(input).upper.is_empty() {
                    self.solve_from_above(input);
                    progressed = true;
                }
            }
            if index == self.variables.len() {
                return progressed;
            }
            progressed |= self.is_unsolved(index) && step(self, index);
            index += 1;
        }
        false
    }

    fn is_unsolved(&self, index: usize) -> bool {
        let variable = self.variable(index);
        variable.value.is_none() && variable.level == self.level
    }

    /// Notes the variables of a type as inputs or outputs of the signature being solved.
    pub(super) fn mark(&mut self, term: Term, is_input: bool, is_output: bool) {
        if !(is_input || is_output) || !self.may_have_variables(term) || !self.spend() {
            return;
        }
        if let Some(index) = self.index(term) {
            if self.is_unsolved(index) {
                let variable = self.variable_mut(index);
                variable.is_input |= is_input;
                variable.is_output |= is_output;
                if is_input {
                    self.urgent.push(index);
                }
            }
            return;
        }
        let is_invariant = self.name(term).is_some_and(|name| self.hierarchy.is_invariant(name));
        for (index, argument) in self.arguments(term).into_iter().enumerate() {
            match self.head(term) {
                Some(Head::Function) if index == 0 => self.mark(argument, is_output, is_input),
                _ => self.mark(argument, is_input || is_invariant, is_output || is_invariant),
            }
        }
    }

    /// Gives a variable the widest type below its upper bounds.
    fn solve_from_above(&mut self, index: usize) {
        let upper = self.variable(index).upper.clone();
        if let Some(head) = self.meet(&upper) {
            return self.expand(index, head, upper[0]);
        }
        if !self.variable(index).lower.is_empty() {
            return self.settle(index, false);
        }
        // Each use tests the value against its own patterns, so it may be of their whole union.
        if upper.iter().all(|bound| self.matching(bound.cause) != Matching::Untested)
            && let [head] = self.join(&upper, &[])[..]
        {
            for bound in &upper {
                self.matchings[bound.cause.index as usize] = Matching::Destructured;
            }
            return self.expand(index, head, upper[0]);
        }
        let second =
            (1..upper.len()).find(|&end| self.meet(&upper[..=end]).is_none()).unwrap_or_default();
        self.give_up(index, Conflict::NoMeet(upper[0], upper[second]));
    }

    /// Gives a variable the narrowest type above its lower bounds, if it has any.
    fn solve_from_below(&mut self, index: usize) -> bool {
        if self.variable(index).lower.is_empty() || self.variable(index).is_visited {
            return false;
        }
        self.variable_mut(index).is_visited = true;
        // A conflict is best reported where the values first meet.
        for source in self.variable(index).sources.clone() {
            if let Some(source) = self.index(source.term).filter(|&source| self.is_unsolved(source))
            {
                self.solve_from_below(source);
            }
        }
        match self.variable(index) {
            _ if !self.is_unsolved(index) => {}
            // Solving its sources has given it a limit.
            Variable { is_input: true, upper, .. } if !upper.is_empty() => {
                self.solve_from_above(index)
            }
            _ => self.settle(index, true),
        }
        true
    }

    /// Solves a variable that nothing flows into, or that gained bounds after its turn.
    fn solve_leftover(&mut self, index: usize) -> bool {
        let variable = self.variable(index);
        match (variable.lower.len(), variable.upper.first()) {
            (0 | 1, None) => return false,
            // Nothing is ever handed out here, so it does not matter that no type would do.
            (0, Some(_)) if !variable.is_input && self.meet(&variable.upper).is_none() => {
                self.assign(index, Term::ERROR)
            }
            (0, Some(_)) if variable.is_output => self.solve_from_above(index),
            // No value ever has this type, so any will do.
            (0, Some(&upper)) => {
                let value = if self.occurs(index, upper.term) { Term::ERROR } else { upper.term };
                self.variable_mut(index).value = Some(value);
            }
            _ => self.settle(index, true),
        }
        true
    }

    /// Solves a variable now, from what is known of it so far, because its type is needed.
    pub(crate) fn pin(&mut self, term: Term, may_use_upper: bool) -> Term {
        if let Some(index) = self.index(term) {
            if !self.variable(index).lower.is_empty() {
                self.settle(index, false);
            } else if may_use_upper && !self.variable(index).upper.is_empty() {
                self.solve_from_above(index);
            }
        }
        self.resolve(term)
    }

    /// As [`Solver::pin`], for the arguments of a type too.
    pub(crate) fn pin_deeply(&mut self, term: Term) -> Term {
        let term = self.pin(term, false);
        if self.may_have_variables(term) && self.spend() {
            for argument in self.arguments(term) {
                self.pin_deeply(argument);
            }
        }
        term
    }

    /// Gives a variable the join of its lower bounds. With `may_stay_general`, a variable that a
    /// caller's value flows into stays one, with that join as its bound.
    fn settle(&mut self, index: usize, may_stay_general: bool) {
        let Some(head) = self.joined_head(index) else { return };
        let variable = self.variable(index);
        let first = variable.lower[0];
        if let Head::Named(name) = head
            && may_stay_general
            && variable.upper.is_empty()
            && self.has_input(index)
        {
            if let Some(union) = self.union_for_catch_all(index, name) {
                return self.expand(index, Head::Named(union), first);
            }
            // A `Number` is not thought of as a member of a union, unless patterns pick it out.
            let may_be_wider = name.package != BUILTINS.package || self.variable(index).is_open;
            if self.hierarchy.is_struct(name)
                || (may_be_wider && !self.hierarchy.wider_unions(name).is_empty())
            {
                return self.keep_bounded(index);
            }
        }
        let variable = self.variable(index);
        let is_only_source =
            variable.lower.len() == 1 && variable.sources.iter().all(|it| !self.is_free(it.term));
        if is_only_source
            && !variable.is_input
            && self.head(first.term) == Some(head)
            && !self.occurs(index, first.term)
        {
            self.assign(index, first.term);
        } else {
            self.expand(index, head, first);
        }
    }

    /// The union that a parameter with a catch-all case stands for, beyond its patterns' `name`.
    /// Of several, the widest serves every caller, unless the argument is passed on or given back.
    fn union_for_catch_all(&self, index: usize, name: TypeName) -> Option<TypeName> {
        let variable = Some(self.variable(index)).filter(|variable| variable.is_open)?;
        let unions = self.hierarchy.wider_unions(name);
        if name.package == BUILTINS.package {
            return self.hierarchy.widen(name).filter(|_| unions.is_empty());
        }
        if unions.len() <= 1 && self.hierarchy.is_struct(name) {
            return self.hierarchy.widen(name);
        }
        self.hierarchy.widest(&unions).filter(|_| variable.targets.is_empty())
    }

    /// The head of the join of a variable's lower bounds. If there is none, the variable is given up.
    fn joined_head(&mut self, index: usize) -> Option<Head> {
        let variable = self.variable(index);
        let (lower, mut upper) = (variable.lower.clone(), variable.upper.clone());
        let is_seen = variable.is_input || variable.is_output;
        upper.retain(|bound| self.matching(bound.cause) != Matching::Destructured);
        // Something that holds itself is finite only if a recursive union, such as Message, has it.
        if let Some(head) =
            self.meet(&upper).filter(|_| lower.iter().any(|bound| self.occurs(index, bound.term)))
        {
            return Some(head);
        }
        let heads = self.join(&lower, &upper);
        if let Some(head) = if heads.len() == 1 { Some(heads[0]) } else { self.meet(&upper) } {
            return Some(head);
        }
        if !is_seen && !heads.is_empty() {
            return Some(heads[0]);
        }
        let last = lower.len() - 1;
        let second = lower[(1..last)
            .find(|&end| self.join(&lower[..=end], &upper).len() == heads.len())
            .unwrap_or(last)];
        self.give_up(index, Conflict::without_one_join(lower[0], second, &heads));
        None
    }

    fn has_input(&mut self, index: usize) -> bool {
        let (mut waiting, mut seen) = (vec![index], rustc_hash::FxHashSet::default());
        while let Some(next) = waiting.pop().filter(|_| self.spend()) {
            if self.variable(next).is_input {
                return true;
            }
            let sources =
                self.variable(next).sources.iter().filter_map(|source| self.index(source.term));
            waiting.extend(sources.filter(|&source| seen.insert(source)));
        }
        false
    }

    /// Leaves a variable free, with all its lower bounds joined into one.
    fn keep_bounded(&mut self, index: usize) {
        self.merge_connected(index);
        let Some(head) = self.joined_head(index) else { return };
        let lower = std::mem::take(&mut self.variable_mut(index).lower);
        if lower.iter().any(|bound| self.occurs(index, bound.term)) {
            return self.give_up(index, Conflict::Infinite(lower[0]));
        }
        let term = self.instance(head);
        self.variable_mut(index).lower.push(Bound { term, cause: lower[0].cause });
        self.mark(term, false, true);
        for bound in lower {
            self.require(bound, Bound { term, ..bound }, false);
        }
    }

    /// Makes one variable of all those without upper bounds that are connected to this one.
    fn merge_connected(&mut self, index: usize) {
        let term = self.variables[index].0;
        let mut waiting = vec![index];
        while let Some(next) = waiting.pop() {
            let variable = self.variable_mut(next);
            let neighbours =
                [std::mem::take(&mut variable.sources), std::mem::take(&mut variable.targets)];
            for neighbour in neighbours.into_iter().flatten() {
                let other = self
                    .index(neighbour.term)
                    .filter(|&other| other != index && self.is_unsolved(other));
                let Some(other) = other.filter(|&other| self.variable(other).upper.is_empty())
                else {
                    continue;
                };
                let merged = self.variable_mut(other);
                merged.value = Some(term);
                let (lower, is_input, is_tainted) =
                    (std::mem::take(&mut merged.lower), merged.is_input, merged.is_tainted);
                let variable = self.variable_mut(index);
                variable.lower.extend(lower);
                variable.is_input |= is_input;
                variable.is_tainted |= is_tainted;
                waiting.push(other);
            }
        }
    }
}
