//! `flas clean`: removes a project's cache.

use flas_project::Error;

use crate::arguments::CleanArguments;
use crate::process::Exit;
use crate::report::{Reporter, Summary};

pub(super) fn run(arguments: &CleanArguments, reporter: &mut dyn Reporter) -> Result<Exit, Error> {
    let folder = &arguments.folder;
    let cleaned = folder.read_dir().and_then(|_| flas_cache::clean(folder));
    let bytes = cleaned.map_err(|cause| Error::cannot("clean", folder, cause))?;
    reporter.summary(&Summary::Cleaned { bytes });
    Ok(Exit::Success)
}
