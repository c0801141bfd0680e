//! Works out what has to change in an output folder, and then changes it.

use std::fs;
use std::path::{Path, PathBuf};

use flas_db::Digest;
use rayon::prelude::*;

use super::record::{Record, Stamp, Written};
use super::{OutputFile, RECORD, cannot_write, holds};
use crate::Error;
use crate::paths::beneath;

pub(super) struct Plan<'a> {
    folder: &'a Path,
    writes: Vec<(PathBuf, OutputFile<'a>, Digest)>,
    before: Record,
    after: Record,
}

impl<'a> Plan<'a> {
    /// Fails if a file could not be written to a folder that no build has been in.
    pub(super) fn rehearse(folder: &'a Path, files: &[OutputFile<'a>]) -> Result<(), Error> {
        let mut plan = Self::empty(folder, Record::default());
        files.iter().try_for_each(|file| plan.add(file, Digest::default()))
    }

    fn empty(folder: &'a Path, before: Record) -> Self {
        Self { folder, writes: Vec::new(), before, after: Record::default() }
    }

    pub(super) fn new(
        folder: &'a Path,
        files: &[OutputFile<'a>],
        kept: &[String],
        before: Record,
    ) -> Result<Self, Error> {
        let mut plan = Self::empty(folder, before);
        for path in kept {
            if let Some(written) = plan.before.get(path) {
                plan.after.insert(path, written);
            }
        }
        let digests: Vec<Digest> = files.par_iter().map(|file| Digest::of(file.bytes)).collect();
        files.iter().zip(digests).try_for_each(|(file, digest)| plan.add(file, digest))?;
        Ok(plan)
    }

    fn add(&mut self, file: &OutputFile<'a>, digest: Digest) -> Result<(), Error> {
        let target = beneath(self.folder, file.path)
            .filter(|_| !file.path.contains(['\n', '\r']))
            .ok_or_else(|| {
                Error::cannot(
                    "write",
                    Path::new(file.path),
                    "that cannot be a path within the output folder",
                )
            })?;
        let is_right = holds(self.folder, &self.before, file.path, digest)
            || fs::read(&target).is_ok_and(|bytes| bytes == file.bytes);
        if !is_right {
            self.check_way_is_clear(file.path, &target)?;
            self.after.insert(file.path, Written { digest, stamp: None });
            self.writes.push((target, *file, digest));
        } else if self.before.contains(file.path) {
            self.after.insert(file.path, Written { digest, stamp: Stamp::of(&target) });
        }
        // Any other file serves as it is, and stays its owner's.
        Ok(())
    }

    fn check_way_is_clear(&self, path: &str, target: &Path) -> Result<(), Error> {
        let parents = path.rmatch_indices('/').map(|(end, _)| &path[..end]);
        let mut places = std::iter::once(path).chain(parents).zip(target.ancestors());
        let obstacle = places.find(|&(portable, place)| {
            if place.is_dir() {
                place == target
            } else {
                place.symlink_metadata().is_ok() && !self.before.contains(portable)
            }
        });
        match obstacle {
            None => Ok(()),
            Some((_, place)) => Err(Error::cannot("replace", place, "flas did not write it")
                .help("move it away, or build into another folder")),
        }
    }

    pub(super) fn carry_out(mut self, state: &Path, staging: &Path) -> Result<(), Error> {
        if self.writes.is_empty() && self.before == self.after {
            return Ok(());
        }
        let staged = |index: usize| staging.join(index.to_string());
        let save = |record: &Record| record.write(&state.join(RECORD), &staging.join(RECORD));
        fs::create_dir_all(staging).map_err(cannot_write(self.folder))?;
        self.writes.par_iter().enumerate().try_for_each(|(index, (target, file, _))| {
            fs::write(staged(index), file.bytes).map_err(cannot_write(target))
        })?;
        // Should this build be killed, the next must know every file that either may have left.
        save(&self.before.union(&self.after))?;
        self.remove_stale_files()?;
        for (index, &(ref target, file, digest)) in self.writes.iter().enumerate() {
            let parent = target.parent().unwrap_or(self.folder);
            fs::create_dir_all(parent)
                .and_then(|()| fs::rename(staged(index), target))
                .map_err(cannot_write(target))?;
            self.after.insert(file.path, Written { digest, stamp: Stamp::of(target) });
        }
        save(&self.after)
    }

    /// A stale file that someone has changed since is theirs now, and stays.
    fn remove_stale_files(&self) -> Result<(), Error> {
        for (path, written) in self.before.iter().filter(|(path, _)| !self.after.contains(path)) {
            let Some(stale) = beneath(self.folder, path) else { continue };
            if fs::read(&stale).is_ok_and(|bytes| Digest::of(bytes) == written.digest) {
                fs::remove_file(&stale).map_err(|cause| Error::cannot("remove", &stale, cause))?;
                self.remove_empty_parents(&stale);
            }
        }
        Ok(())
    }

    fn remove_empty_parents(&self, file: &Path) {
        for parent in file.ancestors().skip(1) {
            if parent == self.folder || fs::remove_dir(parent).is_err() {
                break;
            }
        }
    }
}
