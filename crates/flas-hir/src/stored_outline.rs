//! A package's scope and declarations in the form that the disk cache keeps.

use std::sync::Arc;

use flas_db::{Db, File, FileKind, Name, NameMap, Package, stored};
use serde::{Deserialize, Serialize};

use crate::{Declaration, Entry, ItemKind, lowered_file, package_scope};

#[derive(Serialize, Deserialize)]
struct Encoded {
    /// Each name, with the index of its file among those that can define names.
    scope: Vec<(Name, usize, ItemKind)>,
    declarations: Vec<Arc<Declaration>>,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct StoredOutline {
    pub scope: NameMap<Entry>,
    pub declarations: NameMap<Arc<Declaration>>,
}

fn defining_files(db: &dyn Db, package: Package) -> impl Iterator<Item = File> {
    let files = package.files(db).iter().copied();
    files.filter(|file| matches!(file.kind(db), FileKind::Source | FileKind::Assembly))
}

/// The same scope and declarations give the same bytes.
pub fn encode_outline(db: &dyn Db, package: Package) -> Vec<u8> {
    let indexes: rustc_hash::FxHashMap<File, usize> =
        defining_files(db, package).zip(0..).collect();
    let entries = package_scope(db, package).iter();
    let mut scope: Vec<_> =
        entries.map(|(&name, it)| (name, indexes[&it.file], it.kind.clone())).collect();
    scope.sort_unstable_by_key(|&(name, ..)| name);
    let declared =
        defining_files(db, package).flat_map(|file| &lowered_file(db, file).declarations);
    let mut declarations: Vec<_> = declared.cloned().collect();
    declarations.sort_unstable_by_key(|declaration| declaration.name.name);
    postcard::to_stdvec(&Encoded { scope, declarations }).unwrap_or_default()
}

#[salsa::tracked(returns(as_ref))]
pub(crate) fn decoded_outline(db: &dyn Db, package: Package) -> Option<StoredOutline> {
    let encoded: Encoded = postcard::from_bytes(&stored(db, package)?.outline).ok()?;
    let files: Vec<File> = defining_files(db, package).collect();
    let entry =
        |(name, index, kind)| Some((name, Entry { file: *files.get::<usize>(index)?, kind }));
    Some(StoredOutline {
        scope: encoded.scope.into_iter().map(entry).collect::<Option<_>>()?,
        declarations: encoded.declarations.into_iter().map(|it| (it.name.name, it)).collect(),
    })
}
