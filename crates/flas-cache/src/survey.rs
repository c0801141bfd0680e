//! The keys that a project's packages have now.

use std::sync::Arc;

use flas_check::union_leaves;
use flas_db::{
    Db, Digest, Name, Package, Project, ROOT_PACKAGE, Surroundings, designs_digest, source_digest,
};
use flas_hir::{
    ItemKind, TypeName, encode_outline, package_named, package_references, package_scope,
};

use crate::entry::Entry;
use crate::store::Store;

/// What goes into a key besides a package's own files.
pub(crate) struct Keys {
    /// The compiler, and the names of the packages, which decide how a dotted name is read.
    project: Digest,
    /// The root package, with its names and unions, which every other package sees.
    root: Option<(Package, Digest)>,
    pub surroundings: Arc<Surroundings>,
}

/// The key of what depends on the compiler alone, which is the library's code.
pub(crate) fn compiler_key() -> Digest {
    Digest::of(env!("FLAS_COMPILER"))
}

/// The key that is present if the project's designs have no mistakes.
pub(crate) fn designs_key(db: &dyn Db) -> Digest {
    Digest::of_all([compiler_key(), designs_digest(db)])
}

impl Keys {
    pub(crate) fn new(db: &dyn Db, store: &Store) -> Self {
        let packages = Project::get(db).packages(db).to_vec();
        let names = packages.iter().map(|package| Digest::of(package.name(db).as_str()));
        let project = Digest::of_all([compiler_key()].into_iter().chain(names));
        let (mut root, mut sources) = (None, Vec::new());
        if let Some(package) = package_named(db, Name::from(ROOT_PACKAGE)) {
            let cached = Entry::read(store, Digest::of_all([project, source_digest(db, package)]));
            let (digest, used) = match cached.filter(|entry| entry.references.is_empty()) {
                Some(entry) => (Digest::of(entry.outline), vec![package]),
                None => (root_digest(db, package), with_all_used(db, package)),
            };
            root = Some((package, digest));
            sources = used.into_iter().map(|it| (it, source_digest(db, it))).collect();
        }
        Self { project, root, surroundings: Arc::new(Surroundings { packages, sources }) }
    }

    pub(crate) fn of(&self, db: &dyn Db, package: Package) -> Digest {
        let root = self.root.filter(|&(root, _)| root != package).map(|(_, digest)| digest);
        Digest::of_all([self.project, source_digest(db, package)].into_iter().chain(root))
    }
}

fn root_digest(db: &dyn Db, root: Package) -> Digest {
    let outline = Digest::of(encode_outline(db, root));
    if package_references(db, root).is_empty() {
        return outline;
    }
    // Its unions may take members from those of other packages.
    let scope = package_scope(db, root).iter();
    let mut types: Vec<Name> = scope
        .filter(|(_, it)| matches!(it.kind, ItemKind::Type { .. }))
        .map(|(&name, _)| name)
        .collect();
    types.sort_unstable();
    let leaves: Vec<_> = types
        .into_iter()
        .map(|name| union_leaves(db, TypeName { package: root.name(db), name }))
        .collect();
    Digest::of_all([outline, Digest::of(postcard::to_stdvec(&leaves).unwrap_or_default())])
}

fn with_all_used(db: &dyn Db, package: Package) -> Vec<Package> {
    let (mut all, mut next) = (vec![package], 0);
    while let Some(&user) = all.get(next) {
        let used = package_references(db, user).iter().filter_map(|&name| package_named(db, name));
        let unseen: Vec<Package> = used.filter(|it| !all.contains(it)).collect();
        all.extend(unseen);
        next += 1;
    }
    all
}
