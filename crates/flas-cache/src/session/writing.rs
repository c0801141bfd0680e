//! Writes what a session has learned to the disk.

use flas_check::file_diagnostics;
use flas_db::{Database, Db, File, Name, Project};
use rayon::prelude::*;

use super::Session;
use crate::entry::Entry;
use crate::survey::{compiler_key, designs_key};

impl Session {
    /// Writes the entries that have changed.
    pub fn finish(&mut self, db: &Database) {
        self.write_entries();
        self.note_faultless_designs(db);
        self.trim(db);
    }

    /// Brings the cache up to date with a database that it cannot change.
    pub(crate) fn save_checked(&mut self, db: &Database, is_saved: &dyn Fn(&dyn Db, File) -> bool) {
        self.prove_cached();
        let Some(order) = self.order(db) else { return };
        while self.compile_round(db, &order, &|_, _| {}) {
            self.prove(&order);
        }
        self.record_checks(db);
        let are_saved = |files: &[File]| files.iter().all(|&file| is_saved(db, file));
        self.drop_unsaved(db, &order, &are_saved);
        self.store_code(db);
        self.write_entries();
        if are_saved(Project::get(db).designs(db)) {
            self.note_faultless_designs(db);
        }
        self.trim(db);
    }

    /// Forgets the entries that have errors or rest on an unsaved file, and those that use them.
    fn drop_unsaved(&mut self, db: &dyn Db, order: &[usize], are_saved: &dyn Fn(&[File]) -> bool) {
        let root_sources = &self.keys.surroundings.sources;
        let is_root_saved = root_sources.iter().all(|(package, _)| are_saved(package.files(db)));
        for &index in order {
            let unit = &self.units[index];
            let is_kept = |name: &Name| {
                self.indexes.get(name).is_some_and(|&used| self.units[used].entry.is_some())
            };
            let is_fit = unit.entry.as_ref().is_some_and(|entry| {
                is_root_saved
                    && are_saved(unit.package.files(db))
                    && are_saved(&design_files(db, entry))
                    && entry.checked.is_some()
                    && entry.references.iter().all(is_kept)
            });
            if !is_fit {
                self.units[index].entry = None;
            }
        }
    }

    fn write_entries(&mut self) {
        let store = &self.store;
        self.units.par_iter_mut().filter(|unit| unit.is_unwritten).for_each(|unit| {
            unit.is_unwritten = false;
            if let Some(entry) = unit.entry.as_ref().filter(|entry| entry.checked.is_some()) {
                entry.write(store, unit.key);
            }
        });
    }

    fn note_faultless_designs(&self, db: &dyn Db) {
        let is_faultless = |&file: &File| file_diagnostics(db, file).is_empty();
        if !self.has_faultless_designs && Project::get(db).designs(db).iter().all(is_faultless) {
            self.store.write(designs_key(db), Vec::new());
        }
    }

    fn trim(&self, db: &dyn Db) {
        let entries = self.units.iter().flat_map(|unit| &unit.entry).chain([&self.library]);
        let keys = self.units.iter().map(|unit| unit.key).chain([compiler_key(), designs_key(db)]);
        self.store.trim(keys.chain(entries.flat_map(Entry::texts)));
    }
}

fn design_files(db: &dyn Db, entry: &Entry) -> Vec<File> {
    let all = Project::get(db).designs(db);
    let find = |path: &str| Some(all[all.binary_search_by_key(&path, |file| file.path(db)).ok()?]);
    entry.designs.iter().filter_map(|(path, _)| find(path)).collect()
}
