//! Which module of the runtime exports each name, and which modules each of them imports.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::runtime::MODULES;

static EXPORTS: LazyLock<FxHashMap<&str, &str>> = LazyLock::new(|| {
    let lines = MODULES.iter().flat_map(|&(path, text)| text.lines().map(move |line| (path, line)));
    lines.filter_map(|(path, line)| Some((exported_name(line)?, path))).collect()
});

fn exported_name(line: &str) -> Option<&str> {
    let (_, rest) = line.strip_prefix("export ")?.split_once(' ')?;
    rest.split(|it: char| !it.is_ascii_alphanumeric() && it != '$' && it != '_').next()
}

/// The path of the module that exports a name.
pub(crate) fn module_of(name: &str) -> Option<&'static str> {
    EXPORTS.get(name).copied()
}

/// Some modules of the runtime with all that they import, each with its text, sorted by path.
pub(crate) fn reachable(mut waiting: Vec<String>) -> Vec<(&'static str, &'static str)> {
    waiting.sort_unstable();
    waiting.dedup();
    let mut found = BTreeSet::new();
    while let Some(path) = waiting.pop() {
        let Some(&(path, text)) = MODULES.iter().find(|(known, _)| *known == path) else {
            continue;
        };
        if found.insert((path, text)) {
            let imports = text
                .lines()
                .filter(|line| line.starts_with("import "))
                .filter_map(|line| line.split('"').nth(1));
            waiting.extend(imports.map(|specifier| imported_path(path, specifier)));
        }
    }
    found.into_iter().collect()
}

/// The path in a build of the module that another imports by a relative specifier.
pub fn imported_path(importer: &str, specifier: &str) -> String {
    let mut parts: Vec<&str> = importer.split('/').collect();
    parts.pop();
    for part in specifier.split('/') {
        match part {
            "." => {}
            ".." => _ = parts.pop(),
            _ => parts.push(part),
        }
    }
    parts.join("/")
}
