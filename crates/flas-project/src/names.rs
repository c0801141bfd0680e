//! What the name of a file or folder says about it.

use std::path::Path;

use flas_db::{FileKind, Name};

use crate::paths::file_name;

/// The package of files whose folder cannot name one.
const FALLBACK_PACKAGE: &str = "main";

/// Hidden files, and what editors and operating systems leave lying about.
pub fn is_litter(name: &str) -> bool {
    name.starts_with(['.', '#'])
        || name.starts_with("~$")
        || name.ends_with('~')
        || ["bak", "orig", "rej", "swp", "tmp"].iter().any(|it| has_extension(name, it))
        || ["__MACOSX", "Thumbs.db", "desktop.ini"].iter().any(|it| name.eq_ignore_ascii_case(it))
}

/// Folders that tools fill.
pub fn is_generated_folder(name: &str) -> bool {
    matches!(name, crate::DEFAULT_OUTPUT_FOLDER | "node_modules" | "target")
}

/// Whether a folder or zip file of this name holds a design.
pub(crate) fn is_design_name(name: &str) -> bool {
    let starts_with =
        |it: &str| name.get(..it.len()).is_some_and(|start| start.eq_ignore_ascii_case(it));
    starts_with("web") || starts_with("ui")
}

pub(crate) fn has_extension(name: &str, wanted: &str) -> bool {
    name.rsplit_once('.').is_some_and(|(_, extension)| extension.eq_ignore_ascii_case(wanted))
}

pub(crate) fn is_page(name: &str) -> bool {
    FileKind::of_path(name) == Some(FileKind::Design)
}

/// The kind of a file of FLAS code.
pub(crate) fn code_kind(name: &str) -> Option<FileKind> {
    FileKind::of_path(name).filter(|&kind| kind != FileKind::Design)
}

/// Whether code could qualify a name with this one.
pub(crate) fn is_package_name(name: &str) -> bool {
    name.split('.').all(|part| {
        part.starts_with(|first: char| first.is_ascii_lowercase())
            && part.chars().all(|next| next.is_ascii_alphanumeric() || next == '_')
    })
}

/// The package of the files in a folder: its name, or else the nearest name that will do.
pub(crate) fn package_of(folder: &Path) -> Name {
    let name = file_name(folder);
    if is_package_name(&name) {
        return Name::from(&name);
    }
    let mend = |it: char| {
        if it.is_ascii_alphanumeric() || it == '.' { it.to_ascii_lowercase() } else { '_' }
    };
    let mended: String = name.chars().map(mend).collect();
    Name::from(if is_package_name(&mended) { &mended } else { FALLBACK_PACKAGE })
}
