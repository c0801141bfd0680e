//! `flas build`: compiles a checked project and writes its site.

use std::path::Path;

use flas_project::{DEFAULT_OUTPUT_FOLDER, Error, Output};

use super::read_assets;
use crate::arguments::BuildArguments;
use crate::compiler::Compiler;
use crate::interruption::postponed;
use crate::process::Exit;
use crate::release;
use crate::report::{Reporter, Summary};
use crate::site::{Site, has_host_script, module_path};

pub(super) fn run(
    compiler: &mut Compiler,
    arguments: &BuildArguments,
    reporter: &mut dyn Reporter,
) -> Result<Exit, Error> {
    let default_folder = arguments.project.folder.join(DEFAULT_OUTPUT_FOLDER);
    let folder: &Path = arguments.out.as_ref().unwrap_or(&default_folder);
    let mut assets = read_assets(&compiler.workspace, reporter)?;
    let output = Output::open(folder)?;
    // A module that the folder has already need not even be read from the cache.
    let code = compiler.code(&|module, digest| {
        let path = module_path(module);
        let is_asset = assets.iter().any(|asset| asset.path == path);
        !arguments.release && !is_asset && output.holds(&path, digest)
    });
    let mut build = flas_js::assemble(code.packages);
    if arguments.release {
        let hosted = build.applications.iter().filter(|_| has_host_script(&assets));
        let hosted: Vec<String> = hosted.map(|it| it.package.clone()).collect();
        build = release::bundled(build, &[hosted, arguments.embedded.clone()].concat())?;
        release::hash_style_sheets(&mut assets);
        compiler.end_phase("bundle");
    }
    let site = Site::new(&build, &assets);
    site.warn_of_displaced_assets(reporter);
    let kept: Vec<String> = code.kept.iter().map(|module| module_path(module)).collect();
    postponed(|_| output.write(&site.files(), &kept))?;
    compiler.end_phase("write output");
    compiler.report_timings(reporter);
    let packages = compiler.outcomes();
    let compiled = packages.iter().filter(|(_, miss)| miss.is_some()).count();
    reporter.summary(&Summary::Built { compiled, reused: packages.len() - compiled, folder });
    Ok(Exit::Success)
}
