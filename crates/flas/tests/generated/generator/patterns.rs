//! Makes cases by refining a row of variables, so that any arguments have one best match.

use super::super::syntax::{Expr, Pattern};
use super::super::types::{Type, fields, leaves, named};
use super::{Generator, Known};

impl Generator {
    pub(super) fn rows(&mut self, parameters: &[Type], may_catch: bool) -> Vec<Vec<Pattern>> {
        let general: Vec<_> = parameters.iter().map(|it| self.variable(it, false)).collect();
        let mut rows = Vec::new();
        let catching = [&[Pattern::Error], &general[1..]].concat();
        if general.len() > 1 && self.one_in(6) {
            rows.extend(self.crossing(general));
        } else {
            self.refine(general, 3, &mut rows);
        }
        // A bare variable takes an Error unevaluated, so a row that starts with one is a rival.
        let is_bare = |pattern: &Pattern| matches!(pattern, Pattern::Variable(_, _, false));
        let is_rival = |row: &Vec<Pattern>| is_bare(&row[0]) && !row.iter().all(is_bare);
        if may_catch && !rows.iter().any(is_rival) && self.one_in(4) {
            rows.push(catching);
        }
        self.shuffle(&mut rows);
        rows
    }

    /// Two rows that overlap, the one that settles between them, and the one above both.
    fn crossing(&mut self, general: Vec<Pattern>) -> Vec<Vec<Pattern>> {
        let mut rows = vec![general.clone()];
        for index in 0..2 {
            let (mut narrower, _) = self.alternatives(&general[index]);
            if narrower.len() > 1 {
                let pattern = narrower.swap_remove(self.below(narrower.len()));
                for mut row in rows.clone() {
                    row[index] = pattern.clone();
                    rows.push(row);
                }
            }
        }
        rows
    }

    fn refine(&mut self, row: Vec<Pattern>, depth: usize, rows: &mut Vec<Vec<Pattern>>) {
        let index = self.below(row.len());
        let (mut narrower, is_complete) = self.alternatives(&row[index]);
        if depth == 0 || narrower.is_empty() || rows.len() > 2 || self.one_in(3) {
            return rows.push(row);
        }
        if narrower.len() > 1 && (self.one_in(2) || !is_complete && !self.one_in(4)) {
            self.shuffle(&mut narrower);
            narrower.truncate(1 + self.below(narrower.len() - 1));
            rows.push(row.clone());
        }
        for pattern in narrower {
            let mut refined = row.clone();
            refined[index] = pattern;
            self.refine(refined, depth - 1, rows);
        }
    }

    /// Disjoint patterns within one, and whether they match all that it does.
    fn alternatives(&mut self, pattern: &Pattern) -> (Vec<Pattern>, bool) {
        match pattern {
            Pattern::Variable(_, own, false) => self.alternatives_for(own),
            Pattern::Struct(_, parts) | Pattern::Tuple(parts) if !parts.is_empty() => {
                let index = self.below(parts.len());
                let (narrower, is_complete) = self.alternatives(&parts[index]);
                let with = |part| {
                    let mut whole = pattern.clone();
                    if let Pattern::Struct(_, parts) | Pattern::Tuple(parts) = &mut whole {
                        parts[index] = part;
                    }
                    whole
                };
                (narrower.into_iter().map(with).collect(), is_complete)
            }
            _ => (Vec::new(), true),
        }
    }

    fn alternatives_for(&mut self, own: &Type) -> (Vec<Pattern>, bool) {
        let complete = match own {
            Type::Named(..) if own.is_data() && self.one_in(5) => vec![self.variable(own, true)],
            Type::Named("Number", _) => return ((0..3).map(Pattern::Number).collect(), false),
            Type::Named("String", _) => return (["", "a"].map(Pattern::String).into(), false),
            Type::Named("Shape", _) if self.one_in(3) => {
                ["Round", "Square"].map(|name| self.variable(&named(name), true)).into()
            }
            Type::Named(name, arguments) => {
                leaves(name).into_iter().map(|leaf| self.for_struct(leaf, arguments)).collect()
            }
            Type::Tuple(items) => {
                vec![Pattern::Tuple(items.iter().map(|it| self.variable(it, false)).collect())]
            }
            Type::Function(..) | Type::Variable(_) => Vec::new(),
        };
        (complete, true)
    }

    fn for_struct(&mut self, name: &'static str, arguments: &[Type]) -> Pattern {
        let fields = fields(name, arguments);
        if !fields.is_empty() && arguments.iter().all(Type::is_data) && self.one_in(3) {
            return self.variable(&Type::Named(name, arguments.to_vec()), true);
        }
        Pattern::Struct(name, fields.iter().map(|(_, own)| self.variable(own, false)).collect())
    }

    fn variable(&mut self, own: &Type, is_written: bool) -> Pattern {
        Pattern::Variable(self.name("value"), own.clone(), is_written)
    }

    pub(super) fn bind(&mut self, patterns: &[Pattern]) {
        for pattern in patterns {
            match pattern {
                Pattern::Variable(name, own, is_written) => self.known.push(Known {
                    expr: Expr::Name(name.clone()),
                    own: own.clone(),
                    variables: Vec::new(),
                    is_written: *is_written,
                }),
                Pattern::Struct(_, parts) | Pattern::Tuple(parts) => self.bind(parts),
                _ => {}
            }
        }
    }
}
