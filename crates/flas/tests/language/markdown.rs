//! The files that the code blocks of a page make up.
//!
//! A block's info string is its language and then, if that is not enough, a name as in a fixture:
//! `flas`, `flas ut`, `flas shop/till.fl`, `html`, `toml`. Blocks of one file are joined. Blocks of
//! other languages are left out, unless they are named.

use super::project::{SourceFile, full_path};

pub(super) fn files_of(markdown: &str) -> Vec<SourceFile> {
    let mut files: Vec<SourceFile> = Vec::new();
    for block in markdown.split("```").skip(1).step_by(2) {
        let (info, text) = block.split_once('\n').unwrap();
        let name = match info.split_whitespace().collect::<Vec<_>>()[..] {
            ["flas"] | ["flas", "latin-1"] => "fl",
            ["toml"] => "flas.toml",
            [name @ ("html" | "css")] | [_, name] => name,
            _ => continue,
        };
        let bytes = match info.ends_with("latin-1") {
            true => text.chars().map(|character| u8::try_from(character).unwrap()).collect(),
            false => text.as_bytes().to_vec(),
        };
        let path = full_path(name);
        match files.iter_mut().find(|(known, _)| *known == path) {
            Some((_, earlier)) => earlier.extend(bytes),
            None => files.push((path, bytes)),
        }
    }
    files
}
