//! `flas.toml`, which a project needs only to depart from the conventions.
//!
//! ```toml
//! sources = ["src"]                  # folders to search for packages, instead of all
//! designs = ["pages", "export.zip"]  # instead of the folders and zips named `web*` or `ui*`
//! imports = ["../widgets"]           # projects whose packages this one uses
//! ```

use std::ops::Range;
use std::path::{Path, PathBuf};

use flas_db::{Code, TextRange, TextSize};
use serde::Deserialize;
use toml::Spanned;

use crate::Problem;
use crate::names::has_extension;

pub(crate) const MANIFEST_NAME: &str = "flas.toml";

/// The places that a manifest names. Each exists, and its path is canonical.
#[derive(Default)]
pub(crate) struct Manifest {
    pub(crate) sources: Option<Vec<PathBuf>>,
    pub(crate) designs: Option<Vec<PathBuf>>,
    pub(crate) imports: Vec<PathBuf>,
}

type WrittenPlaces = Vec<Spanned<String>>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    sources: Option<WrittenPlaces>,
    designs: Option<WrittenPlaces>,
    #[serde(default)]
    imports: WrittenPlaces,
}

impl Manifest {
    /// Reads the manifest of the project in `folder`, leaving out whatever is faulty.
    pub(crate) fn parse(text: &str, folder: &Path, problems: &mut Vec<Problem>) -> Self {
        let written: Written = match toml::from_str(&with_plain_line_ends(text)) {
            Ok(written) => written,
            Err(error) => {
                let message = format!("the manifest is not valid: {}", error.message());
                let span = error.span().unwrap_or_default();
                let help = likely_cause(text, span.start).map(str::to_owned);
                problems.push(Problem { help, ..problem(span, message) });
                return Self::default();
            }
        };
        let mut find_all = |places: WrittenPlaces, may_be_zip: bool| -> Vec<PathBuf> {
            let mut found = Vec::new();
            for place in places {
                match find(folder, place.get_ref(), may_be_zip) {
                    Ok(path) => found.push(path),
                    Err(message) => problems.push(problem(place.span(), message)),
                }
            }
            found
        };
        Self {
            sources: written.sources.map(|places| find_all(places, false)),
            designs: written.designs.map(|places| find_all(places, true)),
            imports: find_all(written.imports, false),
        }
    }
}

/// What a word processor or a Windows path has done to the line of a mistake.
fn likely_cause(text: &str, offset: usize) -> Option<&'static str> {
    let start = text.get(..offset)?.rfind(['\n', '\r']).map_or(0, |end| end + 1);
    let line = text[start..].split(['\n', '\r', '#']).next()?;
    line.chars().find_map(|character| match character {
        '“' | '”' | '„' | '‘' | '’' => {
            Some("this line has a typographic quote; strings take plain `\"` or `'`")
        }
        '\u{A0}' => Some("this line has a non-breaking space; use a plain one"),
        '\\' => Some("`\\` starts an escape; write paths with `/`"),
        _ => None,
    })
}

/// TOML refuses a lone CR. Replacing it byte for byte keeps all positions.
fn with_plain_line_ends(text: &str) -> String {
    text.replace("\r\n", " \n").replace('\r', "\n")
}

fn find(folder: &Path, written: &str, may_be_zip: bool) -> Result<PathBuf, String> {
    // A manifest written on Windows must work everywhere.
    let path = dunce::canonicalize(folder.join(written.replace('\\', "/")))
        .map_err(|cause| format!("`{written}` cannot be opened: {cause}"))?;
    match (path.is_dir(), may_be_zip) {
        (true, _) => Ok(path),
        (false, true) if path.is_file() && has_extension(written, "zip") => Ok(path),
        (false, true) => Err(format!("`{written}` is neither a folder nor a zip file")),
        (false, false) => Err(format!("`{written}` is not a folder")),
    }
}

fn problem(span: Range<usize>, message: String) -> Problem {
    let range = TextRange::new(TextSize::new(span.start as u32), TextSize::new(span.end as u32));
    Problem::new(Code::BadManifest, range, message)
}
