//! Decides which entries still hold: those whose references have the interfaces that they had.

use flas_db::{Db, Digest, Name, ROOT_PACKAGE};
use flas_hir::{package_references, strongly_connected};

use super::{Miss, Session, Unit};
use crate::entry::{Checked, Entry};

impl Session {
    pub(super) fn references<'a>(
        &'a self,
        db: &'a dyn Db,
        unit: &'a Unit,
    ) -> impl Iterator<Item = usize> {
        let names = unit
            .entry
            .as_ref()
            .map_or_else(|| package_references(db, unit.package), |entry| &entry.references);
        names.iter().filter_map(|name| self.indexes.get(name)).copied()
    }

    /// The units, each after those that it uses, unless some form a cycle.
    pub(super) fn order(&self, db: &dyn Db) -> Option<Vec<usize>> {
        let edges = self
            .units
            .iter()
            .enumerate()
            .flat_map(|(from, unit)| self.references(db, unit).map(move |to| (from, to)));
        let sets = strongly_connected(self.units.len(), edges);
        (sets.len() == self.units.len()).then(|| sets.concat())
    }

    /// Stands for the interfaces of some packages, if all of them are known.
    pub(super) fn against(&self, names: &[Name]) -> Option<Digest> {
        let reaches = names.iter().map(|name| self.units[*self.indexes.get(name)?].reach);
        reaches.collect::<Option<Vec<_>>>().map(Digest::of_all)
    }

    /// As [`Session::prove`], before the references of the packages that have no entries are known.
    pub(super) fn prove_cached(&mut self) {
        let edges = self.units.iter().enumerate().flat_map(|(from, unit)| {
            let used = unit
                .entry
                .iter()
                .flat_map(|entry| &entry.references)
                .filter_map(|name| self.indexes.get(name));
            used.map(move |&to| (from, to))
        });
        self.prove(&strongly_connected(self.units.len(), edges).concat());
    }

    /// Accepts or discards each entry whose references all have known interfaces.
    pub(super) fn prove(&mut self, order: &[usize]) {
        for &index in order {
            let unit = &self.units[index];
            let Some(entry) = unit.entry.as_ref().filter(|_| unit.reach.is_none()) else {
                continue;
            };
            match self.against(&entry.references) {
                None => {}
                Some(now) if now == entry.compiled_against => self.accept(index),
                Some(_) => {
                    self.units[index].entry = None;
                    self.units[index].miss = Some(Miss::Interfaces);
                }
            }
        }
    }

    /// Accepts a unit's entry, all of whose references have been accepted.
    pub(super) fn accept(&mut self, index: usize) {
        let Some(entry) = &self.units[index].entry else { return };
        let leads_to_root = |name: &Name| {
            *name == ROOT_PACKAGE
                || self.indexes.get(name).is_some_and(|&it| self.units[it].uses_root)
        };
        let uses_root = entry.references.iter().any(leads_to_root);
        // Inference can choose a union of the root package for code that does not use that package
        // at all. What such a union holds is part of every key already.
        let exposed: Vec<Name> = entry
            .exposed
            .iter()
            .copied()
            .filter(|name| uses_root || *name != ROOT_PACKAGE)
            .collect();
        self.units[index].reach =
            self.against(&exposed).map(|exposed| Digest::of_all([entry.interface, exposed]));
        self.units[index].uses_root = uses_root;
    }

    /// An entry's diagnostics, if the packages that its tests use are as they were.
    pub(super) fn valid_check<'a>(&self, entry: &'a Entry) -> Option<&'a Checked> {
        entry
            .checked
            .as_ref()
            .filter(|it| self.against(&it.test_references) == Some(it.tested_against))
    }
}
