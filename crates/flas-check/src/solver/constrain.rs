//! Adding a constraint, and everything that follows from it.

use flas_hir::TypeName;

use super::{Bound, Cause, Conflict, Head, Solver, Term};
use crate::Matching;

type Outcome = Result<(), Conflict>;

/// Whether to record what a constraint says about variables, or only to see if it could hold.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Commit,
    Try,
}

impl Solver<'_> {
    /// Requires `lower` to be a subtype of `upper`.
    pub(crate) fn constrain(&mut self, lower: Term, upper: Term, cause: Cause) -> Outcome {
        self.relate(Bound { term: lower, cause }, Bound { term: upper, cause }, Mode::Commit)
    }

    /// Whether `lower` could be a subtype of `upper`, taking any variable to fit.
    pub(crate) fn fits(&mut self, lower: Term, upper: Term) -> bool {
        let cause = Cause { index: 0, is_outermost: false };
        self.relate(Bound { term: lower, cause }, Bound { term: upper, cause }, Mode::Try).is_ok()
    }

    pub(super) fn commit(&mut self, lower: Bound, upper: Bound) -> Outcome {
        self.relate(lower, upper, Mode::Commit)
    }

    fn relate(&mut self, lower: Bound, upper: Bound, mode: Mode) -> Outcome {
        let lower = Bound { term: self.resolve(lower.term), ..lower };
        let upper = Bound { term: self.resolve(upper.term), ..upper };
        if lower.term == upper.term
            || upper.term == Term::ANY
            || lower.term == Term::ERROR
            || !self.spend()
        {
            return Ok(());
        }
        if lower.term == Term::UNKNOWN || upper.term == Term::UNKNOWN {
            if mode == Mode::Commit {
                self.taint(lower.term);
                self.taint(upper.term);
            }
            return Ok(());
        }
        match (self.index(lower.term), self.index(upper.term)) {
            (None, None) => self.relate_nodes(lower, upper, mode),
            _ if mode == Mode::Try || !self.known.insert((lower.term, upper.term)) => Ok(()),
            (Some(from), Some(to)) => self.connect(from, to, upper.cause),
            (Some(from), None) => self.add_upper(from, upper),
            (None, Some(to)) => self.add_lower(to, Bound { cause: upper.cause, ..lower }),
        }
    }

    fn connect(&mut self, from: usize, to: usize, cause: Cause) -> Outcome {
        let (source, target) = (
            Bound { term: self.variables[from].0, cause },
            Bound { term: self.variables[to].0, cause },
        );
        self.variable_mut(from).targets.push(target);
        self.variable_mut(to).sources.push(source);
        self.confine(target.term, self.variable(from).level);
        self.confine(source.term, self.variable(to).level);
        if self.variable(from).is_tainted {
            self.taint(target.term);
        }
        for lower in self.variable(from).lower.clone() {
            self.commit(lower, target)?;
        }
        for upper in self.variable(to).upper.clone() {
            self.commit(source, upper)?;
        }
        Ok(())
    }

    /// A bound that conflicts is not kept, so that one mistake is found once.
    fn add_lower(&mut self, index: usize, lower: Bound) -> Outcome {
        self.confine(lower.term, self.variable(index).level);
        for upper in self.variable(index).upper.clone() {
            self.commit(lower, upper)
                .inspect_err(|_| self.variable_mut(index).is_tainted = true)?;
        }
        self.variable_mut(index).lower.push(lower);
        self.variable(index)
            .targets
            .clone()
            .into_iter()
            .try_for_each(|target| self.commit(lower, target))
    }

    fn add_upper(&mut self, index: usize, upper: Bound) -> Outcome {
        self.confine(upper.term, self.variable(index).level);
        for lower in self.variable(index).lower.clone() {
            self.commit(lower, upper)
                .inspect_err(|_| self.variable_mut(index).is_tainted = true)?;
        }
        self.variable_mut(index).upper.push(upper);
        if self.variable(index).is_input {
            self.urgent.push(index);
        }
        self.variable(index)
            .sources
            .clone()
            .into_iter()
            .try_for_each(|source| self.commit(source, upper))
    }

    fn relate_nodes(&mut self, lower: Bound, upper: Bound, mode: Mode) -> Outcome {
        match (self.head(lower.term), self.head(upper.term)) {
            (Some(below), Some(above)) if below == above => {
                self.relate_arguments(below, lower, upper, mode)
            }
            (Some(Head::Named(below)), Some(Head::Named(above))) => {
                self.relate_named(below, above, lower, upper, mode)
            }
            _ => Err(Conflict::Mismatch { lower, upper }),
        }
    }

    fn relate_arguments(&mut self, head: Head, lower: Bound, upper: Bound, mode: Mode) -> Outcome {
        let is_invariant = matches!(head, Head::Named(name) if self.hierarchy.is_invariant(name));
        for (index, (below, above)) in
            self.arguments(lower.term).into_iter().zip(self.arguments(upper.term)).enumerate()
        {
            let below = Bound { term: below, cause: lower.cause.inside() };
            let above = Bound { term: above, cause: upper.cause.inside() };
            let is_parameter = head == Head::Function && index == 0;
            if !is_parameter {
                self.relate(below, above, mode)?;
            }
            if is_parameter || is_invariant {
                self.relate(above, below, mode)?;
            }
        }
        Ok(())
    }

    fn relate_named(
        &mut self,
        below: TypeName,
        above: TypeName,
        lower: Bound,
        upper: Bound,
        mode: Mode,
    ) -> Outcome {
        if !self.hierarchy.is_subtype(below, above) {
            let is_lenient = self.matching(upper.cause) == Matching::Destructured;
            return match self.leaf(lower.term, above).filter(|_| is_lenient) {
                Some(term) => self.relate(Bound { term, ..lower }, upper, mode),
                None => Err(Conflict::Mismatch { lower, upper }),
            };
        }
        // Only leaves with arguments have anything left to say.
        let leaves = self
            .hierarchy
            .leaves(below)
            .map(|leaves| leaves.in_order.iter().filter(|it| !it.parts().is_empty()));
        if let Some(leaves) = leaves {
            let arguments = self.arguments(lower.term);
            for leaf in leaves {
                let term = self.import(leaf, &arguments);
                self.relate(Bound { term, ..lower }, upper, mode)?;
            }
            return Ok(());
        }
        match self.leaf(upper.term, below) {
            Some(term) => self.relate(lower, Bound { term, ..upper }, mode),
            None => Ok(()),
        }
    }

    /// The member named `name` of a union, with the arguments that the union gives it.
    pub(crate) fn leaf(&mut self, union: Term, name: TypeName) -> Option<Term> {
        let leaf = self.hierarchy.leaves(self.name(union)?)?.get(name)?;
        Some(self.import(leaf, &self.arguments(union)))
    }

    /// Notes that a reported mistake reaches the variables of a type, and those after them.
    pub(crate) fn taint(&mut self, term: Term) {
        self.each_variable(term, &mut |solver, index| {
            if !std::mem::replace(&mut solver.variable_mut(index).is_tainted, true) {
                for target in solver.variable(index).targets.clone() {
                    solver.taint(target.term);
                }
            }
        });
    }

    /// Keeps the variables of a type, and all connected to them, from being generalised in any
    /// scope deeper than `level`.
    pub(super) fn confine(&mut self, term: Term, level: u32) {
        if level >= self.level {
            return;
        }
        self.each_variable(term, &mut |solver, index| {
            let variable = solver.variable_mut(index);
            if variable.level > level {
                variable.level = level;
                let lists =
                    [&variable.lower, &variable.upper, &variable.sources, &variable.targets];
                let connected: Vec<Term> =
                    lists.into_iter().flatten().map(|bound| bound.term).collect();
                connected.into_iter().for_each(|term| solver.confine(term, level));
            }
        });
    }
}
