//! Finds the projects in an editor's folder, and tells which changes on disk can matter to them.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use flas_db::FileKind;
use flas_project::{is_generated_folder, is_litter, project_root};

/// The roots of the projects that the code beneath `top` belongs to.
pub(crate) fn project_roots(top: &Path) -> BTreeSet<PathBuf> {
    let mut roots = BTreeSet::new();
    let mut pending = vec![top.to_owned()];
    while let Some(folder) = pending.pop() {
        let mut code = None;
        for entry in fs::read_dir(&folder).into_iter().flatten().flatten() {
            let name = entry.file_name();
            let name = name.to_string_lossy();
            if is_passed_over(&name) {
                continue;
            }
            if entry.file_type().is_ok_and(|it| it.is_dir()) {
                pending.push(entry.path());
            } else if FileKind::of_path(&name).is_some_and(|kind| kind != FileKind::Design) {
                code = Some(entry.path());
            }
        }
        roots.extend(code.and_then(|file| project_root(&file, Some(top))));
    }
    roots
}

fn is_passed_over(name: &str) -> bool {
    is_litter(name) || is_generated_folder(name)
}

/// Whether something that happened at a path beneath `top` may have changed a project.
pub(crate) fn may_matter(top: &Path, path: &Path) -> bool {
    let Ok(inside) = path.strip_prefix(top) else { return false };
    if inside.iter().any(|name| is_passed_over(&name.to_string_lossy())) {
        return false;
    }
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let is_input = FileKind::of_path(&name).is_some()
        || [".toml", ".zip", ".css"].iter().any(|extension| name.ends_with(extension));
    // What has gone may have been a folder, whatever its name: `shop.basket` is a package.
    is_input || !path.is_file()
}
