//! Joins and meets: the least types above some bounds, and the greatest below them.

use flas_hir::{BUILTINS, TypeName};
use rustc_hash::FxHashSet;

use super::{Bound, Head, Solver};

impl Solver<'_> {
    pub(super) fn join(&self, lower: &[Bound], upper: &[Bound]) -> Vec<Head> {
        let limits: Vec<TypeName> =
            upper.iter().filter_map(|bound| self.name(bound.term)).collect();
        self.join_heads(self.distinct_heads(lower), &limits)
    }

    /// The least heads above all of `heads`, which must be distinct, and below all of `limits`.
    pub(crate) fn join_heads(&self, heads: Vec<Head>, limits: &[TypeName]) -> Vec<Head> {
        if heads.len() == 1 {
            return heads;
        }
        let any = Head::Named(BUILTINS.any);
        if heads.contains(&any) {
            return vec![any];
        }
        let Some(names) = heads.iter().map(|head| head.name()).collect::<Option<Vec<_>>>() else {
            return Vec::new();
        };
        let is_allowed = |name| limits.iter().all(|&limit| self.hierarchy.is_subtype(name, limit));
        self.hierarchy.join(&names, is_allowed).into_iter().map(Head::Named).collect()
    }

    pub(super) fn meet(&self, upper: &[Bound]) -> Option<Head> {
        let heads = self.distinct_heads(upper);
        if let [only] = heads[..] {
            return Some(only);
        }
        let names: Vec<TypeName> = heads.iter().map(|head| head.name()).collect::<Option<_>>()?;
        self.hierarchy.meet(&names).map(Head::Named)
    }

    fn distinct_heads(&self, bounds: &[Bound]) -> Vec<Head> {
        let mut seen = FxHashSet::default();
        match bounds {
            [only] => self.head(only.term).into_iter().collect(),
            _ => bounds
                .iter()
                .filter_map(|bound| self.head(bound.term))
                .filter(|&head| seen.insert(head))
                .collect(),
        }
    }
}
