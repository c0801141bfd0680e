//! The code of a checked project, from the cache where it is there.

use std::sync::atomic::{AtomicUsize, Ordering};

use flas_db::{Database, Db, Digest, Package, Project};
use flas_js::{Module, PackageBuild, package_build};
use rayon::prelude::*;

use crate::entry::{Entry, StoredCode};
use crate::session::{Miss, Progress, Session, Unit};
use crate::store::Store;
use crate::survey::compiler_key;

/// The code of the library and of each package.
#[derive(Default)]
pub struct Code {
    pub packages: Vec<PackageBuild>,
    /// The paths of the modules that are left out of `packages`, because the caller has them.
    pub kept: Vec<String>,
}

/// Tells whether the caller already has the module at a path, with the text of a digest.
type IsKept<'a> = &'a (dyn Fn(&str, Digest) -> bool + Sync);

impl Session {
    /// The code of a project that [`Session::check`] has found no errors in.
    pub fn code(&mut self, db: &Database, is_kept: IsKept, progress: Progress) -> Code {
        let (store, total, done) = (&self.store, self.units.len(), AtomicUsize::new(0));
        let library = (cached(store, &self.library, is_kept))
            .unwrap_or_else(|| (generate_library(db, store, &mut self.library), Vec::new()));
        let each = |db: &mut Database, unit: &mut Unit| {
            let found = unit.entry.as_ref().and_then(|entry| cached(store, entry, is_kept));
            let code = found.unwrap_or_else(|| (generate(db, store, unit), Vec::new()));
            progress(done.fetch_add(1, Ordering::Relaxed) + 1, total);
            code
        };
        let packages: Vec<_> = self.units.par_iter_mut().map_with(db.clone(), each).collect();
        let (packages, kept): (Vec<_>, Vec<_>) = [library].into_iter().chain(packages).unzip();
        Code { packages, kept: kept.concat() }
    }

    /// Puts in the cache the code of each package that has an entry and no code.
    pub(crate) fn store_code(&mut self, db: &Database) {
        let store = &self.store;
        let lacks_code =
            |entry: &Entry| entry.code.is_none() || !entry.texts().all(|it| store.has(it));
        if lacks_code(&self.library) {
            generate_library(db, store, &mut self.library);
        }
        for unit in self.units.iter_mut().filter(|unit| unit.entry.as_ref().is_some_and(lacks_code))
        {
            generate(db, store, unit);
        }
    }
}

/// An entry's code, and the paths of the modules that are left out of it.
fn cached(store: &Store, entry: &Entry, is_kept: IsKept) -> Option<(PackageBuild, Vec<String>)> {
    let code = entry.code.as_ref()?;
    let (mut modules, mut kept) = (Vec::new(), Vec::new());
    for (path, digest) in &code.modules {
        if is_kept(path, *digest) {
            kept.push(path.clone());
        } else {
            modules.push(Module { path: path.clone(), text: store.read_text(*digest)?.into() });
        }
    }
    Some((PackageBuild { modules, needs: code.needs.clone() }, kept))
}

fn generate(db: &dyn Db, store: &Store, unit: &mut Unit) -> PackageBuild {
    unit.miss.get_or_insert(Miss::Code);
    unit.is_unwritten = true;
    build_into(db, store, unit.package, unit.entry.as_mut().filter(|entry| entry.checked.is_some()))
}

fn generate_library(db: &dyn Db, store: &Store, entry: &mut Entry) -> PackageBuild {
    let build = build_into(db, store, Project::get(db).library(db), Some(entry));
    entry.write(store, compiler_key());
    build
}

fn build_into(
    db: &dyn Db,
    store: &Store,
    package: Package,
    entry: Option<&mut Entry>,
) -> PackageBuild {
    let build = package_build(db, package);
    if let Some(entry) = entry {
        let modules = build.modules.iter().map(|it| (it.path.clone(), store.write_text(&it.text)));
        entry.code = Some(StoredCode { modules: modules.collect(), needs: build.needs.clone() });
    }
    build
}
