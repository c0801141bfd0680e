//! Writes each application as the original lays it out: `apps/PACKAGE/` with a page, `js/` and
//! `css/`.

use std::collections::HashSet;
use std::path::Path;

use flas_js::Build;
use flas_project::{Asset, Error, write_output};

use super::Flags;
use crate::commands::read_assets;
use crate::compiler::Compiler;
use crate::interruption::postponed;
use crate::report::{Reporter, Summary};
use crate::site::{Site, url};

const APPS_FOLDER: &str = "apps";
const STYLE_FOLDER: &str = "css/";

pub(super) fn write(
    compiler: &Compiler,
    build: &Build,
    flags: &Flags,
    reporter: &mut dyn Reporter,
) -> Result<(), Error> {
    let mut assets = read_assets(&compiler.workspace, reporter)?;
    gather_style_sheets(&mut assets);
    let prefix = match flags.address_prefix.as_deref() {
        None | Some("") => String::new(),
        Some(prefix) => format!("{}/", prefix.trim_end_matches('/')),
    };
    let packages = compiler.outcomes();
    let compiled = packages.iter().filter(|(_, miss)| miss.is_some()).count();
    for application in &build.applications {
        let site = Site::of_one(build, application, &assets, &flags.page_name, &prefix);
        site.warn_of_displaced_assets(reporter);
        let files = site.files();
        if files.iter().filter(|file| file.path == flags.page_name).count() > 1 {
            let name = Path::new(&flags.page_name);
            return Err(Error::cannot("call the page", name, "another file has that name"));
        }
        let folder = &flags.locate(&Path::new(APPS_FOLDER).join(&application.package));
        postponed(|_| write_output(folder, &files))?;
        reporter.summary(&Summary::Built { compiled, reused: packages.len() - compiled, folder });
    }
    Ok(())
}

/// Moves style sheets into `css/`, but for those whose place matters: the ones that may refer to
/// other files, or that another refers to.
fn gather_style_sheets(assets: &mut [Asset]) {
    let text = |sheet: &Asset| String::from_utf8_lossy(&sheet.bytes).to_lowercase();
    let all_texts: String = assets.iter().filter(|it| it.is_style_sheet()).map(text).collect();
    let taken: HashSet<String> = assets.iter().map(|asset| asset.path.clone()).collect();
    for sheet in assets.iter_mut().filter(|it| it.is_style_sheet()) {
        let name = sheet.path.rsplit('/').next().unwrap_or_default();
        let is_named =
            [name.to_owned(), url(name)].iter().any(|it| all_texts.contains(&it.to_lowercase()));
        let own_text = text(sheet);
        let refers = ["url(", "@import", "image-set("].iter().any(|it| own_text.contains(it));
        let moved = format!("{STYLE_FOLDER}{}", sheet.path);
        if !(sheet.path.starts_with(STYLE_FOLDER) || is_named || refers || taken.contains(&moved)) {
            sheet.path = moved;
        }
    }
}
