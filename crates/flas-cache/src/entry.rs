//! What the cache keeps of one package.

use flas_check::{file_diagnostics, interface};
use flas_db::{Db, Diagnostic, Digest, File, Name, Package, Span, TextRange, file_digest};
use flas_hir::{design_file, encode_outline, lowered_file, package_references};
use flas_js::Needs;
use serde::{Deserialize, Serialize};

use crate::store::Store;

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Entry {
    pub references: Vec<Name>,
    /// Stands for the interfaces of `references`, as they were when it was compiled.
    pub compiled_against: Digest,
    /// The path and the digest of each design that its templates come from.
    pub designs: Vec<(String, Digest)>,
    #[serde(with = "serde_bytes")]
    pub outline: Vec<u8>,
    #[serde(with = "serde_bytes")]
    pub signatures: Vec<u8>,
    /// Stands for all that other packages can learn of this one.
    pub interface: Digest,
    /// The other packages whose types are part of that.
    pub exposed: Vec<Name>,
    /// None if it has errors, and then it is not written.
    pub checked: Option<Checked>,
    pub code: Option<StoredCode>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Checked {
    pub test_references: Vec<Name>,
    /// Stands for the interfaces of `test_references`.
    pub tested_against: Digest,
    warnings: Vec<Diagnostic<StoredSpan>>,
}

/// The index of a file in its package, and two offsets.
type StoredSpan = (usize, u32, u32);

#[derive(Serialize, Deserialize)]
pub(crate) struct StoredCode {
    /// The path of each module, and the digest that its text is stored under.
    pub modules: Vec<(String, Digest)>,
    pub needs: Needs,
}

impl Entry {
    pub(crate) fn read(store: &Store, key: Digest) -> Option<Self> {
        postcard::from_bytes(&store.read(key)?).ok()
    }

    pub(crate) fn write(&self, store: &Store, key: Digest) {
        if let Ok(bytes) = postcard::to_stdvec(self) {
            store.write(key, bytes);
        }
    }

    /// The interface of a package, from its source.
    pub(crate) fn new(db: &dyn Db, package: Package) -> Self {
        let (outline, inferred) = (encode_outline(db, package), interface(db, package));
        let mut designs: Vec<File> =
            inferred.designs.iter().filter_map(|&name| design_file(db, name)).collect();
        designs.sort_by_key(|file| file.path(db));
        designs.dedup();
        Self {
            references: package_references(db, package).to_vec(),
            designs: designs
                .into_iter()
                .map(|file| (file.path(db).to_owned(), file_digest(db, file)))
                .collect(),
            interface: Digest::of_all(
                [&outline[..], &inferred.signatures, inferred.templates.as_bytes()].map(Digest::of),
            ),
            outline,
            signatures: inferred.signatures,
            exposed: inferred.exposed.into_iter().collect(),
            ..Self::default()
        }
    }

    /// The keys of the other files that it needs.
    pub(crate) fn texts(&self) -> impl Iterator<Item = Digest> {
        self.code.iter().flat_map(|code| &code.modules).map(|&(_, digest)| digest)
    }
}

impl Checked {
    /// The outcome of checking a package, unless it has errors or depends on more than an entry
    /// can say. `against` gives the digest of some packages' interfaces.
    pub(crate) fn new(
        db: &dyn Db,
        package: Package,
        against: impl Fn(&[Name]) -> Option<Digest>,
    ) -> Option<Self> {
        let files = package.files(db);
        let stored_span = |span: &Span| {
            Some((
                files.iter().position(|&file| file == span.file)?,
                span.range.start().into(),
                span.range.end().into(),
            ))
        };
        let mut warnings = Vec::new();
        let mut test_references = Vec::new();
        for &file in files {
            for diagnostic in file_diagnostics(db, file) {
                // A label in another package could move without this one's changing.
                let is_local =
                    diagnostic.related.iter().all(|label| stored_span(&label.place).is_some());
                if diagnostic.is_error() || !is_local {
                    return None;
                }
                warnings.push(diagnostic.locate(stored_span)?);
            }
            let lowered = lowered_file(db, file);
            if lowered.passes_over_package {
                return None;
            }
            if file.kind(db).holds_tests() {
                test_references.extend(lowered.packages.iter().map(|&(name, _)| name));
            }
        }
        test_references.sort_unstable();
        test_references.dedup();
        Some(Self { tested_against: against(&test_references)?, test_references, warnings })
    }

    pub(crate) fn diagnostics(&self, db: &dyn Db, package: Package) -> Vec<Diagnostic> {
        let span = |&(index, start, end): &StoredSpan| {
            Some(Span {
                file: *package.files(db).get(index)?,
                range: TextRange::new(start.into(), end.max(start).into()),
            })
        };
        self.warnings.iter().filter_map(|warning| warning.locate(span)).collect()
    }
}
