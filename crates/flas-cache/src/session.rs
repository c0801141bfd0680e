//! Checks a project with the cache's help, compiling only the packages whose entries do not hold.
//!
//! Whether an entry holds may depend on the interface of a package that has to be compiled first,
//! so the work goes in rounds: reuse what is proven, compile what cannot wait on anything, repeat.

mod proof;
mod publishing;
mod writing;

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use flas_check::{check_packages, check_project, file_diagnostics, lower_packages};
use flas_db::{
    Database, Db, Diagnostic, Digest, File, Name, NameMap, Origin, Package, Project,
    designs_digest, file_digest,
};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use salsa::Setter;

use self::publishing::Published;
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
    published: Published,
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
                published: Published::Nothing,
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
            self.units[index].entry = Some(entry);
            self.units[index].is_unwritten = true;
            self.accept(index);
        }
        !round.is_empty()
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
                if let Some(entry) = &mut unit.entry {
                    entry.checked = checked;
                }
                unit.is_unwritten = true;
            }
        }
    }
}
