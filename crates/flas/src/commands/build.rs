//! `flas build`: compiles a checked project and writes its site.

use std::path::Path;

use flas_project::{DEFAULT_OUTPUT_FOLDER, Error, Workspace, write_output};

use super::read_assets;
use crate::arguments::BuildArguments;
use crate::report::{Reporter, Summary};
use crate::site::Site;

pub(super) fn run(
    workspace: &Workspace,
    arguments: &BuildArguments,
    reporter: &mut dyn Reporter,
) -> Result<(), Error> {
    let default_folder = arguments.project.folder.join(DEFAULT_OUTPUT_FOLDER);
    let folder: &Path = arguments.out.as_ref().unwrap_or(&default_folder);
    let build = flas_js::build(workspace.db());
    let assets = read_assets(workspace, reporter)?;
    let site = Site::new(&build, &assets);
    for path in site.displaced_assets() {
        reporter.warning(&format!(
            "the design's `{path}` is left out, as the compiled code has that path"
        ));
    }
    write_output(folder, &site.files())?;
    reporter.summary(&Summary::Built { compiled: super::own_packages(workspace), reused: 0, folder });
    Ok(())
}
