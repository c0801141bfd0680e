//! The list of files that builds have written to an output folder: a checksum and a path a line.

use std::collections::BTreeMap;
use std::fs;
use std::io::ErrorKind;
use std::path::Path;

use crate::Error;

#[derive(Default, PartialEq)]
pub(super) struct Record(BTreeMap<String, u32>);

pub(super) fn checksum(bytes: &[u8]) -> u32 {
    crc32fast::hash(bytes)
}

impl Record {
    /// A damaged line is passed over, which makes its file someone else's: the safe mistake.
    pub(super) fn read(path: &Path) -> Result<Self, Error> {
        let bytes = match fs::read(path) {
            Err(cause) if cause.kind() == ErrorKind::NotFound => Vec::new(),
            other => other.map_err(|cause| Error::cannot("read", path, cause))?,
        };
        let entry = |line: &str| {
            let (checksum, path) = line.split_once(' ')?;
            Some((path.to_owned(), u32::from_str_radix(checksum, 16).ok()?))
        };
        Ok(Self(String::from_utf8_lossy(&bytes).lines().filter_map(entry).collect()))
    }

    /// Replaces the record at `path` in one step, by way of `scratch`.
    pub(super) fn write(&self, path: &Path, scratch: &Path) -> Result<(), Error> {
        let text: String =
            self.iter().map(|(path, checksum)| format!("{checksum:08x} {path}\n")).collect();
        let replaced = fs::write(scratch, text).and_then(|()| fs::rename(scratch, path));
        replaced.map_err(|cause| Error::cannot("write", path, cause))
    }

    pub(super) fn contains(&self, path: &str) -> bool {
        self.0.contains_key(path)
    }

    pub(super) fn insert(&mut self, path: &str, checksum: u32) {
        self.0.insert(path.to_owned(), checksum);
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (&str, u32)> {
        self.0.iter().map(|(path, &checksum)| (path.as_str(), checksum))
    }

    /// Where both have a path, `newer` gives its checksum.
    pub(super) fn union(&self, newer: &Self) -> Self {
        Self(self.0.clone().into_iter().chain(newer.0.clone()).collect())
    }
}
