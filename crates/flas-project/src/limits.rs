//! How much is read before a file is refused. All are far above real use.

const MEBIBYTE: u64 = 1 << 20;

/// The size in bytes of one source file, design page or manifest.
pub const FILE_SIZE: u64 = 32 * MEBIBYTE;

/// The size in bytes of everything in a zip file, unpacked.
pub const ARCHIVE_SIZE: u64 = 512 * MEBIBYTE;

/// The number of entries in a zip file.
pub const ARCHIVE_ENTRIES: usize = 20_000;

pub(crate) fn in_words(bytes: u64) -> String {
    format!("{} MB", bytes / MEBIBYTE)
}
