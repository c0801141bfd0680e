//! Giving a variable its value, and holding that value to the variable's bounds.

use super::{Bound, Conflict, Head, Solver, Term};

/// Expanding variables this deep means that a type contains itself.
const EXPANSION_LIMIT: u32 = 64;

impl Solver<'_> {
    /// Makes a free variable stand for a type, as patterns and member access decide it.
    pub(crate) fn decide(&mut self, variable: Term, value: Term) -> bool {
        let Some(index) = self.index(variable).filter(|&index| !self.occurs(index, value)) else {
            return false;
        };
        self.assign(index, value);
        true
    }

    /// Gives a variable a type with this head, whose arguments are then solved in their turn.
    pub(super) fn expand(&mut self, index: usize, head: Head, blamed: Bound) {
        let (depth, level) = (self.variable(index).depth + 1, self.variable(index).level);
        let variable = self.variable(index);
        let own = |bound: &&Bound| self.head(bound.term) == Some(head);
        let bounds: Vec<Bound> =
            variable.lower.iter().chain(&variable.upper).filter(own).copied().collect();
        if let Some(&bound) = bounds.iter().find(|bound| self.occurs(index, bound.term)) {
            return self.give_up(index, Conflict::Infinite(bound));
        }
        if depth > EXPANSION_LIMIT {
            // The rest of an endless type would branch out without end, and is no news.
            for (_, expanded) in self.variables.iter_mut().filter(|(_, it)| it.depth > 0) {
                expanded.value.get_or_insert(Term::UNKNOWN);
            }
            return self.conflicts.push(Conflict::Infinite(blamed));
        }
        let first_new = self.variables.len();
        let term = self.instance(head);
        for (_, argument) in &mut self.variables[first_new..] {
            argument.depth = depth;
            argument.level = level;
        }
        self.assign(index, term);
    }

    /// Gives a variable a value, and holds that value to the variable's bounds.
    pub(super) fn assign(&mut self, index: usize, term: Term) {
        let variable = self.variable_mut(index);
        variable.value = Some(term);
        let (is_input, is_output, is_tainted, level) =
            (variable.is_input, variable.is_output, variable.is_tainted, variable.level);
        let below = [std::mem::take(&mut variable.lower), std::mem::take(&mut variable.sources)];
        let above = [std::mem::take(&mut variable.upper), std::mem::take(&mut variable.targets)];
        self.confine(term, level);
        self.mark(term, is_input, is_output);
        if is_tainted {
            self.taint(term);
        }
        for bound in below.into_iter().flatten() {
            self.require(bound, Bound { term, cause: bound.cause.inside() }, is_tainted);
        }
        for bound in above.into_iter().flatten() {
            self.require(Bound { term, ..bound }, bound, is_tainted);
        }
    }

    pub(super) fn require(&mut self, lower: Bound, upper: Bound, is_tainted: bool) {
        if let Err(conflict) = self.commit(lower, upper)
            && !is_tainted
        {
            self.conflicts.push(conflict);
        }
    }

    pub(super) fn give_up(&mut self, index: usize, conflict: Conflict) {
        if !self.variable(index).is_tainted {
            self.conflicts.push(conflict);
        }
        self.assign(index, Term::UNKNOWN);
    }

    pub(super) fn occurs(&mut self, index: usize, term: Term) -> bool {
        let mut found = false;
        self.each_variable(term, &mut |_, other| found |= other == index);
        found
    }
}
