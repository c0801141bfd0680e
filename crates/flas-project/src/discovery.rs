//! Walks folders, passing over what is no part of a project, and survives symbolic links.

use std::collections::VecDeque;
use std::fs::{self, DirEntry};
use std::io;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use crate::manifest::MANIFEST_NAME;
use crate::names::{is_generated_folder, is_litter};
use crate::output::is_output_folder;
use crate::paths::file_name;

/// What lies beneath a folder, in no particular order. Paths go through links, not round them.
#[derive(Default)]
pub(crate) struct Listing {
    /// Broken links are among them, so that reading one reports it.
    pub(crate) files: Vec<PathBuf>,
    /// Also those that were not entered because another path had led there.
    pub(crate) folders: Vec<PathBuf>,
    pub(crate) unreadable_folders: Vec<(PathBuf, io::Error)>,
}

/// Lists everything beneath `top` but litter, generated folders, other projects, and the folders
/// whose canonical paths are in `excluded`.
pub(crate) fn list(top: &Path, excluded: &[PathBuf]) -> Listing {
    let real_top = dunce::canonicalize(top).unwrap_or_else(|_| top.to_owned());
    let mut walk = Walk {
        pending: VecDeque::from([Folder { path: top.to_owned(), real: real_top.clone() }]),
        real_top,
        excluded,
        visited: FxHashSet::default(),
        listing: Listing::default(),
    };
    while let Some(folder) = walk.pending.pop_front() {
        if walk.visited.insert(folder.real.clone()) {
            walk.enter(&folder);
        }
    }
    walk.listing
}

struct Folder {
    path: PathBuf,
    /// With all links resolved.
    real: PathBuf,
}

struct Walk<'a> {
    real_top: PathBuf,
    excluded: &'a [PathBuf],
    /// Links wait at the back, so that a folder is known by its own name if it can be.
    pending: VecDeque<Folder>,
    visited: FxHashSet<PathBuf>,
    listing: Listing,
}

impl Walk<'_> {
    fn enter(&mut self, folder: &Folder) {
        match fs::read_dir(&folder.path).and_then(Iterator::collect::<io::Result<Vec<_>>>) {
            Ok(mut entries) => {
                // Of two links to one folder, the same must win each time.
                entries.sort_by_cached_key(DirEntry::file_name);
                entries.iter().for_each(|entry| self.note(entry, folder));
            }
            Err(cause) => self.listing.unreadable_folders.push((folder.path.clone(), cause)),
        }
    }

    fn note(&mut self, entry: &DirEntry, parent: &Folder) {
        let path = entry.path();
        if is_litter(&file_name(&path)) {
            return;
        }
        let is_link = entry.file_type().is_ok_and(|it| it.is_symlink());
        let file_type =
            if is_link { fs::metadata(&path).map(|it| it.file_type()) } else { entry.file_type() };
        match file_type {
            Ok(file_type) if file_type.is_dir() => {
                let target = if is_link { dunce::canonicalize(&path).ok() } else { None };
                let real = target.unwrap_or_else(|| parent.real.join(entry.file_name()));
                self.note_folder(Folder { path, real }, is_link);
            }
            // Reading a pipe or a device might never end.
            Ok(file_type) if !file_type.is_file() => {}
            _ => self.listing.files.push(path),
        }
    }

    fn note_folder(&mut self, folder: Folder, is_link: bool) {
        let leads_back_up = self.real_top.starts_with(&folder.real);
        if leads_back_up || self.excluded.contains(&folder.real) || stands_apart(&folder.path) {
            return;
        }
        self.listing.folders.push(folder.path.clone());
        if is_link {
            self.pending.push_back(folder);
        } else {
            self.pending.push_front(folder);
        }
    }
}

fn stands_apart(folder: &Path) -> bool {
    is_generated_folder(&file_name(folder))
        || folder.join(MANIFEST_NAME).is_file()
        || is_output_folder(folder)
}
