//! `flas doc`: writes reference pages for a checked project and the standard library.

use flas_project::{Error, OutputFile, write_output};

use crate::arguments::DocArguments;
use crate::compiler::{open, report_diagnostics};
use crate::interruption::postponed;
use crate::process::Exit;
use crate::report::{Reporter, Summary};

/// Beside the site and not in it, so that it is not deployed by accident.
const DEFAULT_FOLDER: &str = "dist-doc";

pub(super) fn run(arguments: &DocArguments, reporter: &mut dyn Reporter) -> Result<Exit, Error> {
    let default_folder = arguments.project.folder.join(DEFAULT_FOLDER);
    let folder = arguments.out.as_ref().unwrap_or(&default_folder);
    let workspace = open(&arguments.project, Some(folder))?;
    let db = workspace.db();
    if !report_diagnostics(&workspace, &flas_check::check_project(db), reporter) {
        return Ok(Exit::Failure);
    }
    let name = workspace.root().and_then(|root| root.file_name()).unwrap_or_default();
    let pages = if arguments.markdown {
        flas_doc::markdown_pages(db)
    } else {
        flas_doc::html_pages(db, &name.to_string_lossy())
    };
    let files =
        pages.iter().map(|page| OutputFile { path: &page.path, bytes: page.text.as_bytes() });
    postponed(|_| write_output(folder, &files.collect::<Vec<_>>()))?;
    reporter.summary(&Summary::Documented { folder });
    Ok(Exit::Success)
}
