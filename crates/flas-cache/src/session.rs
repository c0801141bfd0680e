//! Checks a project with the cache's help, compiling only the packages whose entries do not hold.
//!
//! Whether an entry holds may depend on the interface of a package that has to be compiled first,
//! so the work goes in rounds: reuse what is proven, compile what cannot wait on anything, repeat.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use flas_check::{check_packages, check_project, file_diagnostics, lower_packages};
use flas_db::{
    Database, Db, Diagnostic, Digest, File, Name, NameMap, Origin, Package, Project, ROOT_PACKAGE,
    Replay, Stored, designs_digest, file_digest, source_digest,
};
use flas_hir::{package_references, strongly_connected};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use salsa::Setter;

use crate::entry::{Checked, Entry};
use crate::store::Store;
use crate::survey::{Keys, compiler_key, designs_key};

/// Is told how many packages of how many are done, from any thread.
pub type Progress<'a> = &'a (dyn Fn(usize, usize) + Sync);

/// Why a package had to be compiled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Miss {
    /// The cache has nothing for its files as they are.
    Sources,
    Design,
    /// The types of a package that it uses have changed.
    Interfaces,
    /// It had been checked, but its code was not there.
    Code,
}

/// One use of the cache, for a project whose files do not change meanwhile.
pub struct Session {
    pub(crate) store: Store,
    keys: Keys,
    /// In the order of the project's packages.
    pub(crate) units: Vec<Unit>,
    indexes: NameMap<usize>,
    pub(crate) library: Entry,
    has_faultless_designs: bool,
}

pub(crate) struct Unit {
    pub package: Package,
    pub key: Digest,
    /// What the cache has, which holds if `reach` is known, or else what has been compiled.
    pub entry: Option<Entry>,
    /// Stands for its interface with those of all that it exposes, once that is known.
    reach: Option<Digest>,
    /// It names the root package, or uses a package that does.
    uses_root: bool,
    pub miss: Option<Miss>,
    /// The database has its interface, and with `Some(true)` its diagnostics too.
    published: Option<bool>,
    /// Its entry differs from the one on disk.
    pub is_unwritten: bool,
}

impl Session {
    /// Reads the entries for the project in `db`. Without a `root` there is no cache.
    pub fn open(db: &Database, root: Option<&Path>) -> Self {
        let store = Store::new(root);
        let keys = Keys::new(db, &store);
        let project = Project::get(db);
        let designs: FxHashMap<&str, Digest> =
            project.designs(db).iter().map(|&it| (it.path(db), file_digest(db, it))).collect();
        let has_faultless_designs = designs.is_empty() || store.read(designs_key(db)).is_some();
        // A template that is in two designs may no longer come from the file that an entry names.
        let is_faultless = |db: &mut Database, &file: &File| file_diagnostics(db, file).is_empty();
        let trusts_designs = has_faultless_designs
            || project.designs(db).par_iter().map_with(db.clone(), is_faultless).all(|it| it);
        let unit = |db: &mut Database, &package: &Package| {
            let key = keys.of(db, package);
            let is_same = |(path, digest): &(String, Digest)| {
                trusts_designs && designs.get(path.as_str()) == Some(digest)
            };
            let (entry, miss) = match Entry::read(&store, key) {
                None => (None, Some(Miss::Sources)),
                Some(entry) if !entry.designs.iter().all(is_same) => (None, Some(Miss::Design)),
                found => (found, None),
            };
            Unit {
                package,
                key,
                entry,
                reach: None,
                uses_root: false,
                miss,
                published: None,
                is_unwritten: false,
            }
        };
        Self {
            units: project.packages(db).par_iter().map_with(db.clone(), unit).collect(),
            indexes: project.packages(db).iter().map(|package| package.name(db)).zip(0..).collect(),
            library: Entry::read(&store, compiler_key()).unwrap_or_default(),
            has_faultless_designs,
            store,
            keys,
        }
    }

    /// The diagnostics of the whole project, as `flas_check::check_project` gives them.
    pub fn check(&mut self, db: &mut Database, progress: Progress) -> Vec<Diagnostic> {
        self.reuse(db);
        lower_packages(db, &self.packages_where(|unit| unit.entry.is_none()));
        // With a cycle there are only errors to find, and nothing to keep.
        if let Some(order) = self.order(db) {
            while self.compile_round(db, &order, progress) {
                self.prove(&order);
                if self.units.iter().any(|unit| unit.miss.is_none()) {
                    self.publish(db);
                }
            }
        }
        let diagnostics = check_project(db);
        self.record_checks(db);
        diagnostics
    }

    /// Gives the database the entries that hold without anything being compiled.
    pub(crate) fn reuse(&mut self, db: &mut Database) {
        self.prove_cached();
        self.publish(db);
        if self.has_faultless_designs {
            let digest = designs_digest(db);
            Project::get(db).set_faultless_designs(db).to(Some(digest));
        }
    }

    /// Brings the cache up to date with a database that it cannot change.
    pub(crate) fn save_checked(&mut self, db: &Database, is_saved: &dyn Fn(&dyn Db, File) -> bool) {
        self.prove_cached();
        let Some(order) = self.order(db) else { return };
        while self.compile_round(db, &order, &|_, _| {}) {
            self.prove(&order);
        }
        self.record_checks(db);
        let is_whole = |files: &[File]| files.iter().all(|&file| is_saved(db, file));
        let is_root_saved =
            self.keys.surroundings.sources.iter().all(|(it, _)| is_whole(it.files(db)));
        let mut is_fit = vec![false; self.units.len()];
        for index in order {
            let unit = &self.units[index];
            is_fit[index] = unit.entry.as_ref().is_some_and(|entry| {
                is_root_saved
                    && is_whole(unit.package.files(db))
                    && is_whole(&design_files(db, entry))
                    && entry.checked.is_some()
                    && entry
                        .references
                        .iter()
                        .all(|name| self.indexes.get(name).is_some_and(|&used| is_fit[used]))
            });
        }
        for (unit, is_fit) in self.units.iter_mut().zip(is_fit) {
            unit.entry.take_if(|_| !is_fit);
        }
        self.has_faultless_designs |= !is_whole(Project::get(db).designs(db));
        self.store_code(db);
        self.finish(db);
    }

    /// Writes the entries that have changed.
    pub fn finish(&mut self, db: &Database) {
        let store = &self.store;
        self.units.par_iter_mut().filter(|unit| unit.is_unwritten).for_each(|unit| {
            unit.is_unwritten = false;
            if let Some(entry) = unit.entry.as_ref().filter(|entry| entry.checked.is_some()) {
                entry.write(store, unit.key);
            }
        });
        let designs = Project::get(db).designs(db);
        if !self.has_faultless_designs
            && designs.iter().all(|&file| file_diagnostics(db, file).is_empty())
        {
            store.write(designs_key(db), Vec::new());
        }
        let texts = self
            .units
            .iter()
            .flat_map(|unit| &unit.entry)
            .chain([&self.library])
            .flat_map(Entry::texts);
        store.trim(
            self.units
                .iter()
                .map(|unit| unit.key)
                .chain(texts)
                .chain([compiler_key(), designs_key(db)]),
        );
    }

    /// Each of the project's own packages, with the reason if it was compiled.
    pub fn outcomes(&self, db: &dyn Db) -> Vec<(Name, Option<Miss>)> {
        let is_own = |unit: &&Unit| {
            unit.package.files(db).iter().any(|file| file.origin(db) == Origin::Project)
        };
        self.units.iter().filter(is_own).map(|unit| (unit.package.name(db), unit.miss)).collect()
    }

    fn packages_where(&self, test: impl Fn(&Unit) -> bool) -> Vec<Package> {
        self.units.iter().filter(|unit| test(unit)).map(|unit| unit.package).collect()
    }

    fn references<'a>(&'a self, db: &'a dyn Db, unit: &'a Unit) -> impl Iterator<Item = usize> {
        let names = unit
            .entry
            .as_ref()
            .map_or_else(|| package_references(db, unit.package), |entry| &entry.references);
        names.iter().filter_map(|name| self.indexes.get(name)).copied()
    }

    /// The units, each after those that it uses, unless some form a cycle.
    fn order(&self, db: &dyn Db) -> Option<Vec<usize>> {
        let edges = self
            .units
            .iter()
            .enumerate()
            .flat_map(|(from, unit)| self.references(db, unit).map(move |to| (from, to)));
        let sets = strongly_connected(self.units.len(), edges);
        (sets.len() == self.units.len()).then(|| sets.concat())
    }

    /// Stands for the interfaces of some packages, if all of them are known.
    fn against(&self, names: &[Name]) -> Option<Digest> {
        let reaches = names.iter().map(|name| self.units[*self.indexes.get(name)?].reach);
        reaches.collect::<Option<Vec<_>>>().map(Digest::of_all)
    }

    /// As [`Session::prove`], before the references of the packages that have no entries are known.
    fn prove_cached(&mut self) {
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
    fn prove(&mut self, order: &[usize]) {
        for &index in order {
            let unit = &self.units[index];
            let Some(entry) = unit.entry.as_ref().filter(|_| unit.reach.is_none()) else {
                continue;
            };
            match self.against(&entry.references) {
                None => {}
                Some(now) if now == entry.compiled_against => self.accept(index),
                Some(_) => {
                    (self.units[index].entry, self.units[index].miss) =
                        (None, Some(Miss::Interfaces))
                }
            }
        }
    }

    /// Accepts a unit's entry, all of whose references have been accepted.
    fn accept(&mut self, index: usize) {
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
        let reach =
            self.against(&exposed).map(|exposed| Digest::of_all([entry.interface, exposed]));
        (self.units[index].reach, self.units[index].uses_root) = (reach, uses_root);
    }

    /// Compiles the packages that have no entry and wait on none. Tells whether there were any.
    fn compile_round(&mut self, db: &Database, order: &[usize], progress: Progress) -> bool {
        let mut is_ready: Vec<bool> = self.units.iter().map(|unit| unit.reach.is_some()).collect();
        let mut round = Vec::new();
        for &index in order {
            let unit = &self.units[index];
            if unit.entry.is_none() && self.references(db, unit).all(|used| is_ready[used]) {
                is_ready[index] = true;
                round.push(index);
            }
        }
        let packages: Vec<Package> = round.iter().map(|&index| self.units[index].package).collect();
        let done = AtomicUsize::new(self.units.iter().filter(|unit| unit.reach.is_some()).count());
        lower_packages(db, &packages);
        check_packages(db, &packages, |_, _| {
            progress(done.fetch_add(1, Ordering::Relaxed) + 1, self.units.len())
        });
        let entries: Vec<Entry> = packages
            .par_iter()
            .map_with(db.clone(), |db, &package| Entry::new(db, package))
            .collect();
        for (&index, mut entry) in round.iter().zip(entries) {
            entry.compiled_against = self.against(&entry.references).unwrap_or_default();
            (self.units[index].entry, self.units[index].is_unwritten) = (Some(entry), true);
            self.accept(index);
        }
        !round.is_empty()
    }

    /// An entry's diagnostics, if the packages that its tests use are as they were.
    fn valid_check<'a>(&self, entry: &'a Entry) -> Option<&'a Checked> {
        entry
            .checked
            .as_ref()
            .filter(|it| self.against(&it.test_references) == Some(it.tested_against))
    }

    /// Puts the diagnostics that have just been found into the entries.
    fn record_checks(&mut self, db: &Database) {
        for index in 0..self.units.len() {
            let unit = &self.units[index];
            if unit.reach.is_some()
                && unit.entry.as_ref().is_some_and(|entry| self.valid_check(entry).is_none())
            {
                let checked = Checked::new(db, unit.package, |names| self.against(names));
                let unit = &mut self.units[index];
                unit.entry
                    .iter_mut()
                    .zip([checked])
                    .for_each(|(entry, checked)| entry.checked = checked);
                unit.is_unwritten = true;
            }
        }
    }

    /// Gives the database whatever is known to hold and that it lacks.
    fn publish(&mut self, db: &mut Database) {
        let packages = |names: &[Name]| {
            names
                .iter()
                .filter_map(|it| self.indexes.get(it))
                .map(|&it| self.units[it].package)
                .collect()
        };
        let unpublished = self.units.iter().enumerate().filter_map(|(index, unit)| {
            let entry = unit.entry.as_ref().filter(|_| unit.reach.is_some())?;
            let checked = self.valid_check(entry);
            let stored = (unit.published < Some(checked.is_some())).then(|| Stored {
                source: source_digest(db, unit.package),
                surroundings: self.keys.surroundings.clone(),
                designs: (!entry.designs.is_empty()).then(|| designs_digest(db)),
                references: packages(&entry.references),
                outline: entry.outline[..].into(),
                signatures: entry.signatures[..].into(),
                replay: checked.map(|it| Replay {
                    test_references: packages(&it.test_references),
                    diagnostics: it.diagnostics(db, unit.package),
                }),
            })?;
            Some((index, stored))
        });
        for (index, stored) in unpublished.collect::<Vec<_>>() {
            self.units[index].published = Some(stored.replay.is_some());
            self.units[index].package.set_cached(db).to(Some(Arc::new(stored)));
        }
    }
}

fn design_files(db: &dyn Db, entry: &Entry) -> Vec<File> {
    let all = Project::get(db).designs(db);
    let find = |path: &str| Some(all[all.binary_search_by_key(&path, |file| file.path(db)).ok()?]);
    entry.designs.iter().filter_map(|(path, _)| find(path)).collect()
}
