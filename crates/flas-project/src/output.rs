//! Writes a build's output without ever harming a file that is someone else's.
//!
//! A record in the output folder lists what earlier builds wrote. New contents are first written
//! aside and then renamed into place, so a full disk leaves the last good output.

mod record;

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use flas_db::Digest;
use rayon::prelude::*;

use self::record::{Record, Stamp, Written};
use crate::names::code_kind;
use crate::paths::{beneath, file_name};
use crate::{Error, discovery};

/// Where a build goes, within the project, unless it is told otherwise.
pub const DEFAULT_OUTPUT_FOLDER: &str = "dist";

/// Within the output folder; it holds the three below.
const STATE_FOLDER: &str = ".flas-output";
const RECORD: &str = "files";
const LOCK: &str = "lock";
const STAGING_FOLDER: &str = "staging";

/// A file of a build.
#[derive(Clone, Copy, Debug)]
pub struct OutputFile<'a> {
    /// From the output folder, with `/`. Each path may be given once.
    pub path: &'a str,
    pub bytes: &'a [u8],
}

/// Makes `folder` hold these files, and none that an earlier build wrote and this one lacks.
/// Files that are already right are not touched.
pub fn write_output(folder: &Path, files: &[OutputFile<'_>]) -> Result<(), Error> {
    Output::open(folder)?.write(files, &[])
}

/// An output folder, which no other build changes while this is alive.
pub struct Output<'a> {
    folder: &'a Path,
    /// The lock and the record, if some build has been here before.
    earlier: Option<(fs::File, Record)>,
}

impl<'a> Output<'a> {
    pub fn open(folder: &'a Path) -> Result<Self, Error> {
        Ok(Self {
            folder,
            earlier: is_output_folder(folder).then(|| take_over(folder)).transpose()?,
        })
    }

    /// Whether a build has written a file with this digest, and nothing has touched it since.
    pub fn holds(&self, path: &str, digest: Digest) -> bool {
        self.earlier.as_ref().is_some_and(|(_, record)| holds(self.folder, record, path, digest))
    }

    /// As [`write_output`]. The files at the `kept` paths, which it holds, stay as they are.
    pub fn write(self, files: &[OutputFile<'_>], kept: &[String]) -> Result<(), Error> {
        let folder = self.folder;
        if self.earlier.is_none() {
            // Refuse before leaving any trace in a folder that may be the wrong one.
            refuse_folder_with_code(folder)?;
            files.iter().try_for_each(|file| {
                Plan::empty(folder, Record::default()).add(file, Digest::default())
            })?;
        }
        let (_lock, record) = self.earlier.map_or_else(|| take_over(folder), Ok)?;
        let state = folder.join(STATE_FOLDER);
        let staging = state.join(STAGING_FOLDER);
        let result = Plan::new(folder, files, kept, record)?.carry_out(&state, &staging);
        // What is left here does no harm, and the next build tries again.
        let _ = fs::remove_dir_all(&staging);
        result
    }
}

fn take_over(folder: &Path) -> Result<(fs::File, Record), Error> {
    let state = folder.join(STATE_FOLDER);
    Ok((lock(&state).map_err(cannot_write(folder))?, Record::read(&state.join(RECORD))?))
}

fn holds(folder: &Path, record: &Record, path: &str, digest: Digest) -> bool {
    let stamp = record.get(path).filter(|it| it.digest == digest).and_then(|it| it.stamp);
    stamp.is_some() && stamp == beneath(folder, path).and_then(|target| Stamp::of(&target))
}

pub(crate) fn is_output_folder(folder: &Path) -> bool {
    folder.join(STATE_FOLDER).join(RECORD).is_file()
}

/// Output folders are not searched, so any code in this one would vanish from its project.
fn refuse_folder_with_code(folder: &Path) -> Result<(), Error> {
    if discovery::list(folder, &[]).files.iter().any(|file| code_kind(&file_name(file)).is_some()) {
        let error = Error::cannot("build into", folder, "it holds FLAS code");
        return Err(error.help("give the output a folder of its own"));
    }
    Ok(())
}

/// Makes simultaneous builds take turns. The lock ends with the process, however that ends.
fn lock(state: &Path) -> io::Result<fs::File> {
    fs::create_dir_all(state)?;
    let file =
        fs::File::options().create(true).truncate(false).write(true).open(state.join(LOCK))?;
    match file.lock() {
        Err(cause) if cause.kind() != ErrorKind::Unsupported => Err(cause),
        _ => Ok(file),
    }
}

/// What has to change in an output folder.
struct Plan<'a> {
    folder: &'a Path,
    writes: Vec<(PathBuf, OutputFile<'a>, Digest)>,
    before: Record,
    after: Record,
}

impl<'a> Plan<'a> {
    fn empty(folder: &'a Path, before: Record) -> Self {
        Self { folder, writes: Vec::new(), before, after: Record::default() }
    }

    fn new(
        folder: &'a Path,
        files: &[OutputFile<'a>],
        kept: &[String],
        before: Record,
    ) -> Result<Self, Error> {
        let mut plan = Self::empty(folder, before);
        for path in kept {
            plan.before.get(path).inspect(|&written| plan.after.insert(path, written));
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

    fn carry_out(mut self, state: &Path, staging: &Path) -> Result<(), Error> {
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

fn cannot_write(path: &Path) -> impl Fn(io::Error) -> Error {
    move |cause| Error::cannot("write", path, cause)
}
