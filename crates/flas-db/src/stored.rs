//! What the disk cache knows of a package, which spares queries from reading its source.
//!
//! It is only ever a short cut. It names the inputs that it was made from, and queries pass it
//! over as soon as any of those differs, so no edit can make it stale.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::{Xxh3, xxh3_128};

use crate::{Db, Diagnostic, File, Package, Project};

/// Stands for some content.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize,
)]
pub struct Digest(pub u128);

impl Digest {
    pub fn of(bytes: impl AsRef<[u8]>) -> Self {
        Self(xxh3_128(bytes.as_ref()))
    }

    /// Stands for a sequence of other digests.
    pub fn of_all(parts: impl IntoIterator<Item = Digest>) -> Self {
        let mut hasher = Xxh3::new();
        parts.into_iter().for_each(|part| hasher.update(&part.0.to_le_bytes()));
        Self(hasher.digest128())
    }
}

impl std::fmt::Display for Digest {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{:032x}", self.0)
    }
}

/// Stands for a file's path, origin and text.
#[salsa::tracked(returns(copy))]
pub fn file_digest(db: &dyn Db, file: File) -> Digest {
    let origin = Digest(file.origin(db) as u128);
    Digest::of_all([Digest::of(file.path(db)), origin, Digest::of(file.text(db))])
}

/// Stands for a package's name and all its files.
#[salsa::tracked(returns(copy))]
pub fn source_digest(db: &dyn Db, package: Package) -> Digest {
    let files = package.files(db).iter().map(|&file| file_digest(db, file));
    Digest::of_all([Digest::of(package.name(db).as_str())].into_iter().chain(files))
}

#[salsa::tracked(returns(copy))]
pub fn designs_digest(db: &dyn Db) -> Digest {
    Digest::of_all(Project::get(db).designs(db).iter().map(|&file| file_digest(db, file)))
}

#[derive(Debug)]
pub struct Stored {
    pub source: Digest,
    pub surroundings: Arc<Surroundings>,
    /// The digest of all the project's designs, if it has templates.
    pub designs: Option<Digest>,
    /// The packages that its code names. They form no cycle.
    pub references: Vec<Package>,
    /// Its scope and its declarations, as `flas-hir` encodes them.
    pub outline: Arc<[u8]>,
    /// As `flas-check` encodes them.
    pub signatures: Arc<[u8]>,
    /// Its diagnostics, if they are known.
    pub replay: Option<Replay>,
}

/// What any package's meaning depends on, whether or not it names it.
#[derive(Debug)]
pub struct Surroundings {
    pub packages: Vec<Package>,
    /// The root package and those that it uses.
    pub sources: Vec<(Package, Digest)>,
}

#[derive(Debug)]
pub struct Replay {
    /// The packages that its tests name, which may depend on it in their turn.
    pub test_references: Vec<Package>,
    pub diagnostics: Vec<Diagnostic>,
}

/// What the cache knows of a package, if that still holds.
pub fn stored(db: &dyn Db, package: Package) -> Option<&Stored> {
    is_stored_current(db, package).then(|| package.cached(db).as_deref()).flatten()
}

#[salsa::tracked(returns(copy))]
fn is_stored_current(db: &dyn Db, package: Package) -> bool {
    let is_unchanged =
        |&(package, digest): &(Package, Digest)| source_digest(db, package) == digest;
    package.cached(db).as_ref().is_some_and(|stored| {
        is_unchanged(&(package, stored.source))
            && stored.surroundings.packages == Project::get(db).packages(db)
            && stored.surroundings.sources.iter().all(is_unchanged)
            && stored.designs.is_none_or(|digest| designs_digest(db) == digest)
            && stored.references.iter().all(|&used| is_stored_current(db, used))
    })
}

/// The diagnostics of all a package's files, if the cache has them and they still hold.
pub fn replayed(db: &dyn Db, package: Package) -> Option<&[Diagnostic]> {
    let replay = stored(db, package)?.replay.as_ref()?;
    let holds = replay.test_references.iter().all(|&used| is_stored_current(db, used));
    holds.then_some(&replay.diagnostics)
}
