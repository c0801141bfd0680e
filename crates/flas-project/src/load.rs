//! Reads the files of a layout, in parallel, with an editor's buffers laid over them.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use flas_db::{Code, FileKind, Name, Origin, TextRange};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::decode::{decode_page, decode_source};
use crate::layout::{DesignPlace, Layout};
use crate::names::{is_package_name, is_page};
use crate::paths::{beneath, file_name};
use crate::{Problem, archive, limits};

/// Unsaved texts, by path.
pub(crate) type Buffers = BTreeMap<PathBuf, String>;

/// A file on its way into the database.
pub(crate) struct Entry {
    /// For a page in a zip file, the zip's path and then the page's.
    pub(crate) path: PathBuf,
    pub(crate) role: Role,
    pub(crate) origin: Origin,
    pub(crate) text: String,
    pub(crate) problems: Vec<Problem>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Code {
        kind: FileKind,
        package: Name,
    },
    Page,
    /// A manifest, zip file or folder: only a place for diagnostics.
    Other,
}

/// Takes the entries out of a layout and reads them. Each path is given once.
pub(crate) fn load(layout: &mut Layout, buffers: &Buffers) -> Vec<Entry> {
    let mut entries = std::mem::take(&mut layout.unread);
    entries.append(&mut layout.others);
    let zips = layout.design_places.iter().filter(|place| place.is_zip);
    let unpacked: Vec<_> = zips.flat_map(unpack_pages).collect();
    entries.extend(buffers.keys().filter_map(|path| layout.place_unsaved(path)));
    // The sort is stable, so of several entries for a path the first found is kept.
    entries.sort_by(|left, right| left.path.as_os_str().cmp(right.path.as_os_str()));
    entries.dedup_by(|later, earlier| later.path == earlier.path);
    entries.par_iter_mut().filter(|entry| entry.role != Role::Other).for_each(
        |entry| match buffers.get(&entry.path) {
            Some(text) => entry.text.clone_from(text),
            None => entry.read(),
        },
    );
    check_package_names(&mut entries, &layout.roots);
    entries.extend(unpacked.into_iter().filter(|page| !buffers.contains_key(&page.path)));
    entries
}

impl Entry {
    pub(crate) fn new(path: PathBuf, role: Role, origin: Origin) -> Self {
        Self { path, role, origin, text: String::new(), problems: Vec::new() }
    }

    /// Fills in the text from the disk. A file that cannot be read is empty, and has a problem.
    pub(crate) fn read(&mut self) {
        match read_within_limit(&self.path) {
            Ok(bytes) if self.role == Role::Page => self.text = decode_page(&bytes),
            Ok(bytes) => {
                let (text, problem) = decode_source(bytes);
                self.text = text;
                self.problems.extend(problem);
            }
            Err(cause) => self.problems.push(unreadable(&cause)),
        }
    }
}

fn read_within_limit(path: &Path) -> io::Result<Vec<u8>> {
    let file = fs::File::open(path)?;
    let size = file.metadata()?.len();
    if size > limits::FILE_SIZE {
        return Err(io::ErrorKind::FileTooLarge.into());
    }
    let mut bytes = Vec::with_capacity(size as usize);
    file.take(limits::FILE_SIZE).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn unreadable(cause: &io::Error) -> Problem {
    let start = TextRange::default();
    if cause.kind() == io::ErrorKind::FileTooLarge {
        let message = format!("this file is larger than {}", limits::in_words(limits::FILE_SIZE));
        return Problem::new(Code::LimitExceeded, start, message)
            .help("split it into several files");
    }
    Problem::new(Code::UnreadableFile, start, format!("this file cannot be read: {cause}"))
}

fn unpack_pages(zip: &DesignPlace) -> Vec<Entry> {
    let page = |member: archive::Member| {
        let entry = Entry::new(beneath(&zip.path, &member.path)?, Role::Page, zip.origin);
        Some(Entry { text: decode_page(&member.bytes), ..entry })
    };
    match archive::unpack(&zip.path, is_page) {
        Ok(members) => members.into_iter().filter_map(page).collect(),
        Err(problem) => {
            vec![Entry {
                problems: vec![*problem],
                ..Entry::new(zip.path.clone(), Role::Other, zip.origin)
            }]
        }
    }
}

/// Reports each badly named folder once, on its first file. A project's own folder may have any
/// name, since people choose that when they clone or unpack it.
fn check_package_names(entries: &mut [Entry], roots: &[PathBuf]) {
    let mut reported = FxHashSet::default();
    for entry in entries {
        let (Role::Code { package, .. }, Some(folder)) = (entry.role, entry.path.parent()) else {
            continue;
        };
        let name = file_name(folder);
        let is_exempt = || roots.is_empty() || roots.iter().any(|root| root == folder);
        if is_package_name(&name) || is_exempt() || !reported.insert(folder.to_owned()) {
            continue;
        }
        let message = format!("the folder `{name}` holds code, but its name cannot be a package's");
        entry.problems.push(
            Problem::new(Code::BadPackageName, TextRange::default(), message).help(format!(
                "rename it to something like `{package}`: words of letters, digits and `_` that \
             start in lower case, with dots between them"
            )),
        );
    }
}
