//! Reads a design from a zip file, as macOS, Windows and design tools write them.

use std::fmt::Display;
use std::fs::File;
use std::io::{BufReader, Read};
use std::path::Path;

use flas_db::{Code, TextRange};
use zip::ZipArchive;

use crate::names::{is_litter, is_page};
use crate::{Problem, limits};

type Archive = ZipArchive<BufReader<File>>;

/// A file in a zip.
pub(crate) struct Member {
    /// Portable, and sure to stay beneath any folder that it is joined to.
    pub(crate) path: String,
    pub(crate) bytes: Vec<u8>,
}

/// Unpacks the wanted files, sorted by path. A folder that wraps all the others is left out of
/// the paths, so that a zipped folder gives what the folder would.
pub(crate) fn unpack(
    path: &Path,
    is_wanted: impl Fn(&str) -> bool,
) -> Result<Vec<Member>, Box<Problem>> {
    let file = File::open(path).map_err(unreadable)?;
    let mut archive = ZipArchive::new(BufReader::new(file)).map_err(unreadable)?;
    let mut listing = list(&mut archive)?;
    remove_wrapping_folder(&mut listing);
    listing.sort();
    listing.dedup_by(|later, earlier| later.0 == earlier.0);
    let wanted = listing.into_iter().filter(|(path, _)| is_wanted(path));
    wanted.map(|(path, index)| Ok(Member { bytes: read(&mut archive, index)?, path })).collect()
}

/// The path and index of each file, once the archive is known to be within the limits.
fn list(archive: &mut Archive) -> Result<Vec<(String, usize)>, Box<Problem>> {
    if archive.len() > limits::ARCHIVE_ENTRIES {
        return Err(too_large(format!("has more than {} entries", limits::ARCHIVE_ENTRIES)));
    }
    let mut listing = Vec::new();
    let mut total_size = 0_u64;
    for index in 0..archive.len() {
        let entry = archive.by_index_raw(index).map_err(unreadable)?;
        // macOS writes UTF-8 names without the flag that says so.
        let name = match str::from_utf8(entry.name_raw()) {
            Ok(name) => name.into(),
            Err(_) => entry.name().map_err(unreadable)?,
        };
        let Some(path) = member_path(&name)?.filter(|_| !entry.is_symlink()) else { continue };
        total_size = total_size.saturating_add(entry.size());
        if total_size > limits::ARCHIVE_SIZE {
            return Err(too_large(format!(
                "unpacks to more than {}",
                limits::in_words(limits::ARCHIVE_SIZE)
            )));
        }
        if is_page(&path) && entry.size() > limits::FILE_SIZE {
            return Err(too_large(format!(
                "has a page of more than {}",
                limits::in_words(limits::FILE_SIZE)
            )));
        }
        listing.push((path, index));
    }
    Ok(listing)
}

/// The portable path of an entry, or nothing for a folder or litter.
fn member_path(name: &str) -> Result<Option<String>, Box<Problem>> {
    let parts: Vec<_> = name.split(['/', '\\']).filter(|part| !matches!(*part, "" | ".")).collect();
    if parts.contains(&"..") || parts.first().is_some_and(|first| first.ends_with(':')) {
        return Err(unreadable(format!("its entry `{name}` leads outside it")));
    }
    let is_folder = parts.is_empty() || name.ends_with(['/', '\\']);
    let is_ignored = parts.iter().any(|part| is_litter(part) || *part == "node_modules");
    Ok((!is_folder && !is_ignored).then(|| parts.join("/")))
}

fn remove_wrapping_folder(listing: &mut [(String, usize)]) {
    let Some((folder, _)) = listing.first().and_then(|(path, _)| path.split_once('/')) else {
        return;
    };
    let prefix = format!("{folder}/");
    let has_page = listing.iter().any(|(path, _)| is_page(path));
    if has_page && listing.iter().all(|(path, _)| path.starts_with(&prefix)) {
        for (path, _) in listing {
            path.drain(..prefix.len());
        }
    }
}

/// The zip crate reads no more than the declared size, against which the limits were checked.
fn read(archive: &mut Archive, index: usize) -> Result<Vec<u8>, Box<Problem>> {
    let mut bytes = Vec::new();
    archive.by_index(index).map_err(unreadable)?.read_to_end(&mut bytes).map_err(unreadable)?;
    Ok(bytes)
}

fn unreadable(cause: impl Display) -> Box<Problem> {
    let message = format!("this zip file cannot be read: {cause}");
    Box::new(Problem::new(Code::UnreadableFile, TextRange::default(), message))
}

fn too_large(fact: String) -> Box<Problem> {
    let problem =
        Problem::new(Code::LimitExceeded, TextRange::default(), format!("this zip file {fact}"));
    Box::new(problem.help("unpack it, and keep only what the design needs"))
}
