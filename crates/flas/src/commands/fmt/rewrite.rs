//! Gives a source file a new text, in one step, and keeps all else about it.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use tempfile::NamedTempFile;

const ENCODINGS: [fn(&str) -> Vec<u8>; 3] = [
    |text| text.as_bytes().to_vec(),
    |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
];

/// Fails if the file no longer holds `old`, as that would lose someone's edit.
pub(super) fn replace_text(path: &Path, old: &str, new: &str) -> io::Result<()> {
    let permissions = fs::metadata(path)?.permissions();
    if permissions.readonly() {
        return Err(io::Error::new(ErrorKind::PermissionDenied, "it is read-only"));
    }
    let bytes = encode_alike(&fs::read(path)?, old, new)
        .ok_or_else(|| io::Error::other("it has changed since it was read"))?;
    // The name of the temporary file, which these would add to an error, means nothing to the user.
    let mut replacement =
        NamedTempFile::new_in(path.parent().unwrap_or(path)).map_err(|cause| cause.kind())?;
    replacement.as_file_mut().write_all(&bytes)?;
    replacement.as_file().set_permissions(permissions)?;
    replacement.as_file().sync_all()?;
    replacement.persist(path)?;
    Ok(())
}

/// Encodes `new` just as `bytes` encode `old`, with any byte-order mark.
fn encode_alike(bytes: &[u8], old: &str, new: &str) -> Option<Vec<u8>> {
    ENCODINGS.iter().find_map(|encode| {
        let (marks, mark) = (bytes.strip_suffix(encode(old).as_slice())?, encode("\u{FEFF}"));
        marks.chunks(mark.len()).all(|it| it == mark).then(|| [marks, &encode(new)].concat())
    })
}
