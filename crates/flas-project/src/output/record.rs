//! The list of files that builds have written to an output folder, one to a line: a digest, the
//! length and the time of change that the file had when it was written, and its path.

use std::collections::BTreeMap;
use std::fs;
use std::io::ErrorKind;
use std::path::Path;
use std::time::UNIX_EPOCH;

use flas_db::Digest;

use crate::Error;

#[derive(Clone, Default, PartialEq)]
pub(super) struct Record(BTreeMap<String, Written>);

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Written {
    pub digest: Digest,
    /// None if it is not known that the file has that digest.
    pub stamp: Option<Stamp>,
}

/// While a file keeps this, it need not be read to know that it is unchanged.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Stamp {
    length: u64,
    nanoseconds: u128,
}

impl Stamp {
    pub(super) fn of(file: &Path) -> Option<Self> {
        let metadata = fs::metadata(file).ok()?;
        let changed = metadata.modified().ok()?.duration_since(UNIX_EPOCH).ok()?;
        Some(Self { length: metadata.len(), nanoseconds: changed.as_nanos() })
    }
}

impl Record {
    /// A damaged line is passed over, which makes its file someone else's: the safe mistake.
    pub(super) fn read(path: &Path) -> Result<Self, Error> {
        let bytes = match fs::read(path) {
            Err(cause) if cause.kind() == ErrorKind::NotFound => Vec::new(),
            other => other.map_err(|cause| Error::cannot("read", path, cause))?,
        };
        let entry = |line: &str| {
            let (digest, rest) = line.split_once(' ')?;
            let (stamp, path) = rest.split_once(' ')?;
            let stamp = stamp.split_once('@').and_then(|(length, nanoseconds)| {
                Some(Stamp { length: length.parse().ok()?, nanoseconds: nanoseconds.parse().ok()? })
            });
            let digest = Digest(u128::from_str_radix(digest, 16).ok()?);
            Some((path.to_owned(), Written { digest, stamp }))
        };
        Ok(Self(String::from_utf8_lossy(&bytes).lines().filter_map(entry).collect()))
    }

    /// Replaces the record at `path` in one step, by way of `scratch`.
    pub(super) fn write(&self, path: &Path, scratch: &Path) -> Result<(), Error> {
        let line = |(path, Written { digest, stamp }): (&str, Written)| match stamp {
            Some(Stamp { length, nanoseconds }) => {
                format!("{digest} {length}@{nanoseconds} {path}\n")
            }
            None => format!("{digest} - {path}\n"),
        };
        let text: String = self.iter().map(line).collect();
        let replaced = fs::write(scratch, text).and_then(|()| fs::rename(scratch, path));
        replaced.map_err(|cause| Error::cannot("write", path, cause))
    }

    pub(super) fn contains(&self, path: &str) -> bool {
        self.0.contains_key(path)
    }

    pub(super) fn get(&self, path: &str) -> Option<Written> {
        self.0.get(path).copied()
    }

    pub(super) fn insert(&mut self, path: &str, written: Written) {
        self.0.insert(path.to_owned(), written);
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (&str, Written)> {
        self.0.iter().map(|(path, &written)| (path.as_str(), written))
    }

    /// Where both have a path, `newer` describes it.
    pub(super) fn union(&self, newer: &Self) -> Self {
        Self(self.0.clone().into_iter().chain(newer.0.clone()).collect())
    }
}
