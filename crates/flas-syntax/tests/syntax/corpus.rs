//! Folders of FLAS files to test with. The formatter's tests include this module too.

use std::path::{Path, PathBuf};
use std::{env, fs};

use flas_syntax::Dialect;

pub(crate) struct Sample {
    pub path: PathBuf,
    pub dialect: Dialect,
    pub text: String,
}

/// The project's own samples, which between them hold every construct and no mistake.
pub(crate) fn own() -> Vec<Sample> {
    beneath(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../test-data/syntax"))
}

/// The files beneath the folder that `FLAS_CASES` names, or else all those of the workspace's
/// crates. They may have mistakes.
pub(crate) fn external() -> Vec<Sample> {
    let crates = || Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    beneath(&env::var_os("FLAS_CASES").map_or_else(crates, PathBuf::from))
}

fn beneath(top: &Path) -> Vec<Sample> {
    let mut samples = Vec::new();
    let mut pending = vec![top.to_owned()];
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
        } else if let Some(dialect) = dialect_of(&path) {
            let bytes = fs::read(&path).unwrap();
            let text = String::from_utf8_lossy(&bytes).trim_start_matches('\u{FEFF}').to_owned();
            samples.push(Sample { path, dialect, text });
        }
    }
    assert!(!samples.is_empty(), "there is no FLAS file beneath {}", top.display());
    samples.sort_by(|left, right| left.path.cmp(&right.path));
    samples
}

fn dialect_of(path: &Path) -> Option<Dialect> {
    Some(match path.extension()?.to_str()? {
        "fl" if path.ends_with("native.fl") || path.parent()?.ends_with("library") => {
            Dialect::Library
        }
        "fl" => Dialect::Source,
        "ut" => Dialect::UnitTests,
        "st" => Dialect::SystemTest,
        "pt" => Dialect::ProtocolTests,
        "fa" => Dialect::Assembly,
        _ => return None,
    })
}
