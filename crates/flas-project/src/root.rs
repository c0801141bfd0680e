//! Finds the project that a file belongs to, for an editor that has only opened the file.

use std::fs;
use std::path::{Path, PathBuf};

use crate::manifest::MANIFEST_NAME;
use crate::names::{has_extension, is_design_name};
use crate::paths::file_name;

/// How many folders up from a file a design is looked for, outside any folder open in the editor:
/// the file's own, and the one that holds its package.
const REACH_OF_A_LONE_FILE: usize = 2;

/// The folder of the project that holds `file`, or nothing for a lone file.
///
/// That is the nearest folder with a `flas.toml`; or else the nearest with a design in it, going
/// no higher than `editor_folder`; or else `editor_folder`, if the file is beneath it.
pub fn project_root(file: &Path, editor_folder: Option<&Path>) -> Option<PathBuf> {
    let folders = || file.ancestors().skip(1).filter(|folder| folder.is_absolute());
    let editor_folder = editor_folder.filter(|folder| file.starts_with(folder));
    let reach = match editor_folder {
        Some(top) => folders().take_while(|folder| folder.starts_with(top)).count(),
        None => REACH_OF_A_LONE_FILE,
    };
    let with_manifest = folders().find(|folder| folder.join(MANIFEST_NAME).is_file());
    let with_design = || folders().take(reach).find(|folder| holds_design(folder));
    with_manifest.or_else(with_design).or(editor_folder).map(Path::to_owned)
}

fn holds_design(folder: &Path) -> bool {
    fs::read_dir(folder).into_iter().flatten().flatten().any(|entry| {
        let path = entry.path();
        let name = file_name(&path);
        is_design_name(&name) && (has_extension(&name, "zip") || path.is_dir())
    })
}
