//! Types the patterns of a function a column at a time: all that its cases say of one value.

use std::collections::BTreeMap;

use flas_db::{Code, closest_name};
use flas_hir::body::{FieldKey, FieldPattern, Pattern, PatternId};
use flas_hir::{BUILTINS, Declaration, Node, Type, TypeName};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Checker;
use super::reasons::Why;
use super::wording::{count, listed};
use crate::Matching;
use crate::solver::{Bound, Conflict, Head, Term};

impl<'db> Checker<'db> {
    /// Types patterns that are all tried on values of type `term`, and decides that type if it is
    /// still free. `is_skipped` tells that some case does not look at the value at all.
    pub(super) fn column(&mut self, term: Term, patterns: &[PatternId], is_skipped: bool) {
        let has_catch_all = is_skipped || patterns.iter().any(|&it| self.is_catch_all(it));
        if self.solver.is_free(term) {
            self.decide_column(term, patterns, has_catch_all);
        }
        // Typed patterns go first, since they may decide the type's arguments.
        let mut structured = Vec::<(Head, Vec<PatternId>)>::new();
        let mut indexes = FxHashMap::default();
        for &pattern in patterns {
            self.unit_mut().columns[pattern.index()] = term;
            match (&self.body[pattern], self.pattern_head(pattern)) {
                (Pattern::Anything(Some(local)), _) => self.set_local(*local, term),
                (Pattern::Typed(written, local), _) => {
                    let own = self.typed_pattern(pattern, written, term);
                    if let Some(local) = *local {
                        self.set_local(local, own);
                    }
                }
                (Pattern::Struct(..) | Pattern::Tuple(_), Some(head)) => {
                    let index = *indexes.entry(head).or_insert(structured.len());
                    if index == structured.len() {
                        structured.push((head, Vec::new()));
                    }
                    structured[index].1.push(pattern);
                }
                (_, Some(head)) => {
                    self.narrow(term, head, pattern);
                }
                (_, None) => {}
            }
        }
        let typed = patterns.iter().filter(|&&it| matches!(self.body[it], Pattern::Typed(..)));
        let typed: FxHashSet<Head> = typed.filter_map(|&it| self.pattern_head(it)).collect();
        let is_struct = |name| self.solver.hierarchy.is_struct(name);
        let wider: Vec<TypeName> =
            typed.iter().filter_map(|head| head.name()).filter(|&name| !is_struct(name)).collect();
        for (head, group) in structured {
            let narrowed = self.narrow(term, head, group[0]);
            let is_within = |&outer| {
                head.name().is_some_and(|name| self.solver.hierarchy.is_subtype(name, outer))
            };
            let is_taken_whole = typed.contains(&head) || wider.iter().any(is_within);
            let is_skipped = has_catch_all || (is_taken_whole && self.has_parts(&group));
            self.inner_columns(narrowed, head, &group, is_skipped);
        }
    }

    fn is_catch_all(&self, pattern: PatternId) -> bool {
        matches!(self.body[pattern], Pattern::Anything(_) | Pattern::Typed(Type::Variable(_), _))
    }

    fn has_parts(&self, group: &[PatternId]) -> bool {
        group.iter().any(|&pattern| match &self.body[pattern] {
            Pattern::Struct(_, fields) => !fields.is_empty(),
            _ => true,
        })
    }

    /// The outside of the values that a pattern matches, unless that is all values or Errors.
    fn pattern_head(&self, pattern: PatternId) -> Option<Head> {
        Some(match &self.body[pattern] {
            Pattern::Number(_) => Head::Named(BUILTINS.number),
            Pattern::String(_) => Head::Named(BUILTINS.string),
            Pattern::Struct(name, _) | Pattern::Typed(Type::Named(name, _), _) => {
                Head::Named(*name)
            }
            Pattern::Tuple(items) => Head::Tuple(items.len()),
            Pattern::Typed(Type::Tuple(items), _) => Head::Tuple(items.len()),
            Pattern::Typed(Type::Function(_), _) => Head::Function,
            Pattern::Typed(Type::Parameter(index), _) => Head::Rigid(*index),
            Pattern::Anything(_) | Pattern::Typed(Type::Variable(_) | Type::Unknown, _) => {
                return None;
            }
        })
    }

    /// Makes a free column the least type that has all its patterns.
    fn decide_column(&mut self, term: Term, patterns: &[PatternId], has_catch_all: bool) {
        if patterns
            .iter()
            .any(|&pattern| matches!(self.body[pattern], Pattern::Typed(Type::Unknown, _)))
        {
            self.solver.decide(term, Term::UNKNOWN);
            return;
        }
        let mut seen = FxHashSet::default();
        let heads =
            patterns.iter().filter_map(|&pattern| Some((self.pattern_head(pattern)?, pattern)));
        let heads: Vec<_> = heads
            .filter(|&(head, _)| head != Head::Named(BUILTINS.error) && seen.insert(head))
            .collect();
        if heads.is_empty() {
            return;
        }
        let joined = self.join_patterns(&heads);
        let [mut head] = joined[..] else {
            self.report_disjoint_patterns(&heads, &joined);
            self.solver.decide(term, Term::UNKNOWN);
            return;
        };
        if let Head::Named(name) = head
            && has_catch_all
        {
            if self.solver.hierarchy.parameters(name) == 0
                && name != BUILTINS.nil
                && name != BUILTINS.any
            {
                // Which of the type's unions is meant may yet show in how the catch-all is used.
                let own = self.builtin(name);
                self.expect(own, term, heads[0].1, Why::Pattern);
                return self.solver.leave_open(term);
            }
            head = self.solver.hierarchy.widen(name).map_or(head, Head::Named);
        }
        let decided = self.solver.instance(head);
        self.solver.decide(term, decided);
    }

    fn join_patterns(&self, heads: &[(Head, PatternId)]) -> Vec<Head> {
        self.solver.join_heads(heads.iter().map(|&(head, _)| head).collect(), &[])
    }

    /// Blames the first pattern, and the one with which the join became `joined`: none or several.
    fn report_disjoint_patterns(&mut self, heads: &[(Head, PatternId)], joined: &[Head]) {
        let end = (2..heads.len())
            .find(|&end| self.join_patterns(&heads[..end]).len() == joined.len())
            .unwrap_or(heads.len());
        let [first, second] = [heads[0], heads[end - 1]].map(|(head, pattern)| Bound {
            term: self.solver.instance(head),
            cause: self.cause(pattern, Why::Pattern, Matching::Untested),
        });
        self.solver.conflicts.push(Conflict::without_one_join(first, second, joined));
    }

    /// The type of those values of the column `term` that have this head.
    fn narrow(&mut self, term: Term, head: Head, pattern: PatternId) -> Term {
        let term = self.solver.resolve(term);
        if term == Term::UNKNOWN || self.solver.head(term) == Some(head) {
            return term;
        }
        let own = self.solver.instance(head);
        if let Some(leaf) = head.name().and_then(|name| self.solver.leaf(term, name)) {
            return leaf;
        }
        if let Some((leaves, outer)) = head
            .name()
            .and_then(|name| self.solver.hierarchy.leaves(name))
            .zip(self.solver.name(term))
            && outer != BUILTINS.any
        {
            // One union within another: what the outer holds, the inner must be able to hold.
            let shared: Vec<Term> = leaves
                .names()
                .filter_map(
                    |name| if name == outer { Some(term) } else { self.solver.leaf(term, name) },
                )
                .collect();
            shared.iter().for_each(|&leaf| self.expect(leaf, own, pattern, Why::Pattern));
            if !shared.is_empty()
                || leaves.names().any(|name| self.solver.hierarchy.is_subtype(name, outer))
            {
                return own;
            }
        }
        if own != Term::ANY && !self.solver.fits(own, term) && !self.solver.fits(term, own) {
            let message = format!(
                "this pattern is for {}, but the value here is {}",
                self.describe(own),
                self.describe(term)
            );
            self.report(
                self.error(Code::BadPattern, pattern, message).label("this can never match"),
            );
            return Term::UNKNOWN;
        }
        // The column's type says nothing of what is inside such a value.
        for argument in self.solver.arguments(own) {
            self.solver.decide(argument, Term::ANY);
        }
        own
    }

    /// The type of a typed pattern's variable.
    fn typed_pattern(&mut self, pattern: PatternId, written: &Type, term: Term) -> Term {
        let own = self.written(written);
        let Some(head) = self.pattern_head(pattern) else {
            self.hold_to(term, own, pattern);
            return own;
        };
        let narrowed = self.narrow(term, head, pattern);
        let is_vague = self.solver.head(term) != Some(head)
            && self
                .solver
                .arguments(narrowed)
                .iter()
                .all(|&it| self.solver.resolve(it) == Term::ANY);
        let says_more = matches!(written, Type::Parameter(_))
            || written.parts().iter().any(|part| part.name() != Some(BUILTINS.any));
        if is_vague && says_more {
            // The arguments are checked when the program runs. A type variable cannot be.
            self.facts().checked_patterns.insert(pattern);
            self.require_any_for_variables(written, pattern);
        } else {
            self.hold_to(narrowed, own, pattern);
        }
        own
    }

    /// Requires a column's type to be a written one, and makes it exactly that where it is free.
    fn hold_to(&mut self, term: Term, written: Term, pattern: PatternId) {
        if self.solver.resolve(term) == self.solver.resolve(written) {
            return;
        }
        let is_new = self.solver.is_free(term) && self.solver.values(term).is_empty();
        if is_new && self.solver.decide(term, written) {
            return;
        }
        if self.solver.head(term).is_some() && self.solver.head(term) == self.solver.head(written) {
            for (part, written) in
                self.solver.arguments(term).into_iter().zip(self.solver.arguments(written))
            {
                if self.solver.is_free(part)
                    && self.solver.values(part).is_empty()
                    && self.solver.resolve(part) != self.solver.resolve(written)
                {
                    self.solver.decide(part, written);
                }
            }
        }
        self.expect(term, written, pattern, Why::Pattern);
    }

    /// A check at run time cannot know what a type variable stands for, so each must be `Any`.
    pub(super) fn require_any_for_variables(
        &mut self,
        written: &Type,
        node: impl Into<Node> + Copy,
    ) {
        if let Type::Parameter(_) = written {
            let parameter = self.written(written);
            let name = self.show(parameter, true);
            let message = format!("nothing can check that a value of type `Any` is `{name}`");
            let help = format!(
                "`{name}` differs from object to object, and is not known when the program runs; \
                 take the value as `{name}` from the start"
            );
            return self.report(self.error(Code::TypeMismatch, node, message).help(help));
        }
        if let Type::Variable(_) = written {
            let variable = self.written(written);
            self.expect(
                Term::ANY,
                variable,
                node,
                Why::Role("a value that is only checked when the program runs"),
            );
        }
        written.parts().iter().for_each(|part| self.require_any_for_variables(part, node));
    }

    /// Types the fields or items of patterns that share a head.
    fn inner_columns(&mut self, narrowed: Term, head: Head, group: &[PatternId], is_skipped: bool) {
        let declared = head.name().and_then(|name| self.declaration(name));
        let mut columns = BTreeMap::<usize, Vec<PatternId>>::new();
        for &pattern in group {
            match (&self.body[pattern], declared) {
                (Pattern::Tuple(items), _) => {
                    for (index, &item) in items.iter().enumerate() {
                        columns.entry(index).or_default().push(item);
                    }
                }
                (Pattern::Struct(_, fields), Some(declared)) => {
                    let is_complete = self.has_every_position(declared, pattern, fields);
                    for field in fields {
                        match self.field_index(declared, field).filter(|_| is_complete) {
                            Some(index) => columns.entry(index).or_default().push(field.pattern),
                            None => self.column(Term::UNKNOWN, &[field.pattern], true),
                        }
                    }
                }
                _ => {}
            }
        }
        let arguments = self.solver.arguments(narrowed);
        for (index, patterns) in columns {
            let term = match declared {
                Some(declared) => {
                    self.solver.import(&declared.fields()[index].declared_type, &arguments)
                }
                None => arguments.get(index).copied().unwrap_or(Term::UNKNOWN),
            };
            self.column(term, &patterns, is_skipped || patterns.len() < group.len());
        }
    }

    fn has_every_position(
        &mut self,
        declared: &Declaration,
        pattern: PatternId,
        fields: &[FieldPattern],
    ) -> bool {
        let positions =
            fields.iter().filter(|field| matches!(field.field, FieldKey::Position(_))).count();
        let is_complete = positions == 0 || positions == declared.fields().len();
        if !is_complete && !declared.is_incomplete {
            let (name, all) = (declared.name.name, declared.fields());
            let message = format!(
                "`{name}` has {}, but this pattern has {positions}",
                count(all.len(), "field")
            );
            let help = format!(
                "its fields are {}; to match only some, name them: `({name} {{field: pattern}})`",
                listed(all.iter().map(|it| it.name))
            );
            self.report(self.error(Code::BadPattern, pattern, message).help(help));
        }
        is_complete
    }

    fn field_index(&mut self, declared: &Declaration, field: &FieldPattern) -> Option<usize> {
        let (name, mark) = match field.field {
            FieldKey::Position(index) => return Some(index),
            FieldKey::Named(name, mark) => (name, mark),
        };
        let index = declared.fields().iter().position(|field| field.name == name);
        if index.is_none() && !declared.is_incomplete {
            let names = || declared.fields().iter().map(|field| field.name.as_str());
            let error = self.error(
                Code::UnknownMember,
                mark,
                format!("`{}` has no field `{name}`", declared.name.name),
            );
            let error = error
                .help(format!("its fields are {}", listed(names())))
                .did_you_mean(closest_name(&name, names()));
            self.report(self.with_declaration(error, declared.name));
        }
        index
    }
}
