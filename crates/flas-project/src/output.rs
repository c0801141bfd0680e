//! Writes a build's output without ever harming a file that is someone else's.
//!
//! A record in the output folder lists what earlier builds wrote. New contents are first written
//! aside and then renamed into place, so a full disk leaves the last good output.

mod plan;
mod record;

use std::fs;
use std::io::{self, ErrorKind};
use std::path::Path;

use flas_db::Digest;

use self::plan::Plan;
use self::record::{Record, Stamp};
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
            Plan::rehearse(folder, files)?;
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

fn cannot_write(path: &Path) -> impl Fn(io::Error) -> Error {
    move |cause| Error::cannot("write", path, cause)
}
