//! Turns a build into one for release: bundles, and names that change when their content does.

use flas_db::Digest;
use flas_js::{Build, INTEROP_FOLDER, Module};
use flas_project::{Asset, Error};

/// How many hexadecimal digits of a file's digest go in its name.
const HASH_LENGTH: usize = 10;

/// A build with one script and its source map for each application, and for each of the packages
/// that are `embedded`. If there are neither, the project can only be for embedding, all of it.
pub(crate) fn bundled(build: Build, embedded: &[String]) -> Result<Build, Error> {
    let Build { modules: parts, mut applications } = build;
    let offered = parts.iter().filter_map(|module| interop_package(&module.path));
    if let Some(unknown) = embedded.iter().find(|name| !offered.clone().any(|it| it == *name)) {
        return Err(Error {
            message: format!("there is no package `{unknown}` that a page could use"),
            help: Some(format!(
                "these can be embedded: {}",
                offered.collect::<Vec<_>>().join(", ")
            )),
        });
    }
    let wants_all = embedded.is_empty() && applications.is_empty();
    let mut modules = Vec::new();
    for package in offered.filter(|name| wants_all || embedded.iter().any(|it| it == name)) {
        // A page that someone else writes refers to these, so their names stay as they are.
        let [path, declarations] =
            ["js", "d.ts"].map(|it| format!("{INTEROP_FOLDER}/{package}.{it}"));
        modules
            .extend(with_map(&path, flas_bundle::bundle(&parts, &path).map_err(bundling_error)?));
        modules.extend(parts.iter().find(|module| module.path == declarations).cloned());
    }
    for application in &mut applications {
        let bundle = flas_bundle::bundle(&parts, &application.entry).map_err(bundling_error)?;
        application.entry = hashed(&application.entry, bundle.code.as_bytes());
        modules.extend(with_map(&application.entry, bundle));
    }
    Ok(Build { modules, applications })
}

fn interop_package(path: &str) -> Option<&str> {
    path.strip_prefix(INTEROP_FOLDER)?.strip_prefix('/')?.strip_suffix(".js")
}

fn with_map(path: &str, bundle: flas_bundle::Bundle) -> [Module; 2] {
    let name = path.rsplit('/').next().unwrap_or(path);
    let code = format!("{}\n//# sourceMappingURL={name}.map\n", bundle.code.trim_end());
    [
        Module { path: format!("{path}.map"), text: bundle.map.into() },
        Module { path: path.to_owned(), text: code.into() },
    ]
}

/// Renames the style sheets that only pages refer to. Each stays in its folder, for the sake of its
/// relative URLs. Other assets keep their names, since a program can work those out as it runs.
pub(crate) fn hash_style_sheets(assets: &mut [Asset]) {
    let sheets = assets.iter().filter(|asset| asset.is_style_sheet());
    let texts: String = sheets.map(|sheet| String::from_utf8_lossy(&sheet.bytes)).collect();
    for sheet in assets.iter_mut().filter(|asset| asset.is_style_sheet()) {
        let name = sheet.path.rsplit('/').next().unwrap_or_default();
        if !texts.contains(name) && !texts.contains(&crate::site::url(name)) {
            sheet.path = hashed(&sheet.path, &sheet.bytes);
        }
    }
}

fn hashed(path: &str, bytes: &[u8]) -> String {
    let (stem, extension) = path.rsplit_once('.').unwrap_or((path, ""));
    format!("{stem}.{}.{extension}", &Digest::of(bytes).to_string()[..HASH_LENGTH])
}

fn bundling_error(problem: String) -> Error {
    Error {
        message: format!("cannot bundle the program: {problem}"),
        help: Some("this is a bug in flas; a build without `--release` may still work".into()),
    }
}
