//! Between the system's paths and portable ones, which are relative and have `/` between parts.

use std::borrow::Cow;
use std::path::{Component, Path, PathBuf};

pub(crate) fn file_name(path: &Path) -> Cow<'_, str> {
    path.file_name().unwrap_or_default().to_string_lossy()
}

/// The way from `base` to `path`, or all of `path` if there is none, as between drives.
pub(crate) fn portable(path: &Path, base: &Path) -> String {
    let relative = match path.strip_prefix(base) {
        Ok(inside) => Cow::Borrowed(inside),
        Err(_) => pathdiff::diff_paths(path, base).map_or(Cow::Borrowed(path), Cow::Owned),
    };
    let text = relative.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    if text.is_empty() { ".".into() } else { text }
}

/// The system's path for a portable one, unless it would lead out of `base`.
pub(crate) fn beneath(base: &Path, portable: &str) -> Option<PathBuf> {
    portable.split('/').try_fold(base.to_owned(), |path, part| {
        let mut components = Path::new(part).components();
        let is_plain =
            matches!((components.next(), components.next()), (Some(Component::Normal(_)), None));
        is_plain.then(|| path.join(part))
    })
}
