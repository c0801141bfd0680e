//! URIs for the files that are not on disk: the standard library's, and the pages in zip files.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use flas_hir::LIBRARY_PACKAGE;
use tower_lsp::lsp_types::Url;

const LIBRARY_SCHEME: &str = "flas-library";

/// `path` is the library file's own, such as `flas.library/core.fl`.
pub(crate) fn library_uri(path: &str) -> Option<Url> {
    Url::parse(&format!("{LIBRARY_SCHEME}:/{path}")).ok()
}

/// The path of the library file that a URI of either sort stands for.
pub(crate) fn library_path(uri: &Url) -> Option<String> {
    let mut segments = uri.path_segments()?.rev();
    let (name, folder) = (segments.next()?, segments.next()?);
    let is_copy = || Some(uri.to_file_path().ok()?.starts_with(cache_folder()?));
    (folder == LIBRARY_PACKAGE && (uri.scheme() == LIBRARY_SCHEME || is_copy() == Some(true)))
        .then(|| format!("{folder}/{name}"))
}

/// A read-only copy, which any editor can open. Its folder is named for its text, so a copy that
/// exists is never out of date.
pub(crate) fn copy_uri(path: &str, text: &str) -> Option<Url> {
    let mut hasher = DefaultHasher::new();
    text.hash(&mut hasher);
    let mut copy = cache_folder()?.join(format!("{:016x}", hasher.finish()));
    let names: Vec<_> = Path::new(path).iter().rev().take(2).collect();
    copy.extend(names.into_iter().rev());
    if !copy.is_file() {
        write(&copy, text)
            .inspect_err(|cause| tracing::warn!("cannot write {copy:?}: {cause}"))
            .ok()?;
    }
    Url::from_file_path(copy).ok()
}

fn cache_folder() -> Option<PathBuf> {
    Some(dirs::cache_dir()?.join("flas").join("sources"))
}

/// Another server may be writing the same copy, so it appears whole or not at all.
fn write(path: &Path, text: &str) -> io::Result<()> {
    let folder = path.parent().ok_or(io::ErrorKind::InvalidInput)?;
    std::fs::create_dir_all(folder)?;
    let mut draft = tempfile::NamedTempFile::new_in(folder)?;
    draft.write_all(text.as_bytes())?;
    let file = draft.persist(path)?;
    let mut permissions = file.metadata()?.permissions();
    permissions.set_readonly(true);
    file.set_permissions(permissions)
}
