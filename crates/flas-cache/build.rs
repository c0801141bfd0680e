//! Gives the compiler an identity, which is part of every key of the cache.
//!
//! A released version is identified by its number. In a checkout the code changes while the number
//! stays, so there the sources of the compiler's crates count too.

use std::path::Path;
use std::{env, fs};

use xxhash_rust::xxh3::Xxh3;

const CRATES: [&str; 8] = ["syntax", "design", "db", "hir", "check", "ir", "js", "cache"];
const FOLDERS: [&str; 3] = ["src", "library", "runtime"];

fn main() {
    let mut hasher = Xxh3::new();
    for name in CRATES {
        for folder in FOLDERS.map(|it| Path::new("..").join(format!("flas-{name}")).join(it)) {
            if folder.is_dir() {
                println!("cargo::rerun-if-changed={}", folder.display());
                add(&folder, &mut hasher);
            }
        }
    }
    let version = env::var("CARGO_PKG_VERSION").unwrap_or_default();
    println!("cargo::rustc-env=FLAS_COMPILER={version}+{:016x}", hasher.digest());
}

fn add(path: &Path, hasher: &mut Xxh3) {
    let Ok(entries) = fs::read_dir(path) else {
        return hasher.update(&fs::read(path).unwrap_or_default());
    };
    let mut paths: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths.iter().for_each(|inner| add(inner, hasher));
}
