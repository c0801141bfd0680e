//! The cache's files. Each is written aside and renamed into place, and checked when it is read,
//! so any number of processes may use the folder at once and be killed at any point.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::SystemTime;
use std::{fs, process};

use flas_db::Digest;
use rustc_hash::FxHashSet;

const PROJECT_FOLDER: &str = ".flas";
const CACHE_FOLDER: &str = "cache";
const IGNORE_FILE: &str = ".gitignore";
const IGNORE_ALL: &str = "*\n";

/// How much is kept beyond what the project needs now, for going back to an earlier text.
const SPARE_FILES: usize = 256;
const SPARE_BYTES: u64 = 64 << 20;

const CHECKSUM_LENGTH: usize = size_of::<u128>();

pub(crate) struct Store {
    /// None if there is to be no cache.
    folder: Option<PathBuf>,
    /// Set by the first write.
    is_writable: OnceLock<bool>,
}

impl Store {
    pub(crate) fn new(root: Option<&Path>) -> Self {
        let folder = root.map(|root| root.join(PROJECT_FOLDER).join(CACHE_FOLDER));
        Self { folder, is_writable: OnceLock::new() }
    }

    /// What was written under a key, if it is there and whole.
    pub(crate) fn read(&self, key: Digest) -> Option<Vec<u8>> {
        let mut bytes = self.read_unchecked(key)?;
        let written = bytes.split_off(bytes.len().checked_sub(CHECKSUM_LENGTH)?);
        (written == checksum(key, &bytes)).then_some(bytes)
    }

    pub(crate) fn write(&self, key: Digest, mut bytes: Vec<u8>) {
        bytes.extend(checksum(key, &bytes));
        self.write_unchecked(key, &bytes);
    }

    /// The text that has this digest.
    pub(crate) fn read_text(&self, digest: Digest) -> Option<String> {
        let bytes = self.read_unchecked(digest).filter(|bytes| Digest::of(bytes) == digest)?;
        String::from_utf8(bytes).ok()
    }

    pub(crate) fn write_text(&self, text: &str) -> Digest {
        let digest = Digest::of(text);
        self.write_unchecked(digest, text.as_bytes());
        digest
    }

    pub(crate) fn has(&self, key: Digest) -> bool {
        self.folder.as_ref().is_some_and(|folder| folder.join(key.to_string()).is_file())
    }

    fn read_unchecked(&self, key: Digest) -> Option<Vec<u8>> {
        fs::read(self.folder.as_ref()?.join(key.to_string())).ok()
    }

    fn write_unchecked(&self, key: Digest, bytes: &[u8]) {
        static WRITES: AtomicUsize = AtomicUsize::new(0);
        let Some(folder) =
            self.folder.as_ref().filter(|it| *self.is_writable.get_or_init(|| prepare(it)))
        else {
            return;
        };
        let aside = folder.join(format!(
            "{key}.{}.{}",
            process::id(),
            WRITES.fetch_add(1, Ordering::Relaxed)
        ));
        if let Err(cause) =
            fs::write(&aside, bytes).and_then(|()| fs::rename(&aside, folder.join(key.to_string())))
        {
            tracing::debug!("cannot write to the cache: {cause}");
            _ = fs::remove_file(&aside);
        }
    }

    /// After any write, removes the oldest files beyond the spare that are not `needed`.
    pub(crate) fn trim(&self, needed: impl Iterator<Item = Digest>) {
        let Some(folder) = self.folder.as_ref().filter(|_| self.is_writable.get() == Some(&true))
        else {
            return;
        };
        let needed: FxHashSet<String> = needed.map(|key| key.to_string()).collect();
        let spare =
            own_files(folder).filter(|(name, _)| !needed.contains(name)).filter_map(|(_, path)| {
                let metadata = path.symlink_metadata().ok()?;
                Some((metadata.modified().unwrap_or(SystemTime::UNIX_EPOCH), metadata.len(), path))
            });
        let mut spare: Vec<_> = spare.collect();
        spare.sort_unstable_by(|one, other| other.cmp(one));
        let mut bytes = 0;
        for (index, (_, length, path)) in spare.into_iter().enumerate() {
            bytes += length;
            if index >= SPARE_FILES || bytes > SPARE_BYTES {
                _ = fs::remove_file(path);
            }
        }
    }
}

/// The key counts too, so that a file is worthless under any other name.
fn checksum(key: Digest, bytes: &[u8]) -> [u8; CHECKSUM_LENGTH] {
    Digest::of_all([key, Digest::of(bytes)]).0.to_le_bytes()
}

/// Makes the cache's folder, and has git ignore it. Tells whether that could be done.
fn prepare(folder: &Path) -> bool {
    let ignore = folder.with_file_name(IGNORE_FILE);
    let made = fs::create_dir_all(folder).and_then(|()| match fs::read(&ignore) {
        // A process that was killed may have left it empty.
        Ok(bytes) if !bytes.is_empty() => Ok(()),
        _ => fs::write(&ignore, IGNORE_ALL),
    });
    made.inspect_err(|cause| tracing::debug!("cannot create the cache: {cause}")).is_ok()
}

/// The files that are named as the cache names its own. No other is ever removed.
fn own_files(folder: &Path) -> impl Iterator<Item = (String, PathBuf)> + use<> {
    fs::read_dir(folder).into_iter().flatten().flatten().filter_map(|entry| {
        let name = entry.file_name().into_string().ok()?;
        let (key, rest) = name.split_at_checked(2 * CHECKSUM_LENGTH)?;
        let is_own = key.bytes().all(|it| it.is_ascii_hexdigit())
            && rest.bytes().all(|it| it == b'.' || it.is_ascii_digit());
        is_own.then(|| (name, entry.path()))
    })
}

/// Removes a project's cache, and gives the number of bytes that it held.
pub fn clean(root: &Path) -> io::Result<u64> {
    let outer = root.join(PROJECT_FOLDER);
    let (folder, ignore) = (outer.join(CACHE_FOLDER), outer.join(IGNORE_FILE));
    let mut bytes = 0;
    for (_, path) in own_files(&folder) {
        bytes += path.symlink_metadata().map_or(0, |metadata| metadata.len());
        match fs::remove_file(path) {
            Err(cause) if cause.kind() != ErrorKind::NotFound => return Err(cause),
            _ => {}
        }
    }
    // These fail, as they should, if someone has put files of their own there.
    _ = fs::remove_dir(folder);
    let is_alone = fs::read_dir(&outer).is_ok_and(|entries| entries.count() == 1);
    if is_alone && fs::read(&ignore).is_ok_and(|text| text == IGNORE_ALL.as_bytes()) {
        fs::remove_file(ignore)?;
    }
    _ = fs::remove_dir(outer);
    Ok(bytes)
}
