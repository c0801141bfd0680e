//! Lays a build out as a static site: modules, assets, and a page for each application.

use std::collections::BTreeMap;

use flas_js::{Application, Build};
use flas_project::{Asset, OutputFile};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::report::Reporter;

const MODULE_FOLDER: &str = "js";

/// A design's script that starts the application itself, through the package's interop module.
const HOST_SCRIPT: &str = "host.js";

/// What must be escaped for a file's path to serve as a relative URL in an attribute.
const UNSAFE_IN_PATHS: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');

pub(crate) struct Site<'a> {
    modules: BTreeMap<String, &'a str>,
    pages: Vec<(String, String)>,
    assets: &'a [Asset],
}

impl<'a> Site<'a> {
    pub(crate) fn new(build: &'a Build, assets: &'a [Asset]) -> Self {
        let name = |application| page_name(build, application);
        Self {
            modules: build
                .modules
                .iter()
                .map(|module| (module_path(&module.path), &*module.text))
                .collect(),
            pages: build.applications.iter().map(|it| (name(it), page(it, assets, ""))).collect(),
            assets,
        }
    }

    /// A site with the page of one application, in which each address starts with `prefix`.
    pub(crate) fn of_one(
        build: &'a Build,
        application: &Application,
        assets: &'a [Asset],
        page_name: &str,
        prefix: &str,
    ) -> Self {
        let pages = vec![(page_name.to_owned(), page(application, assets, prefix))];
        Self { pages, ..Self::new(build, assets) }
    }

    pub(crate) fn warn_of_displaced_assets(&self, reporter: &mut dyn Reporter) {
        for path in self.displaced_assets() {
            reporter.warning(&format!(
                "the design's `{path}` is left out, as the compiled code has that path"
            ));
        }
    }

    /// The assets that are left out because a module has their path.
    pub(crate) fn displaced_assets(&self) -> impl Iterator<Item = &str> {
        self.assets.iter().map(|asset| &*asset.path).filter(|path| self.modules.contains_key(*path))
    }

    /// Pages come last, so that none is in place before what it refers to.
    pub(crate) fn files(&self) -> Vec<OutputFile<'_>> {
        let assets = self.assets.iter().filter(|asset| !self.modules.contains_key(&asset.path));
        let assets = assets.map(|asset| OutputFile { path: &asset.path, bytes: &asset.bytes });
        let modules =
            self.modules.iter().map(|(path, text)| OutputFile { path, bytes: text.as_bytes() });
        let pages =
            self.pages.iter().map(|(path, text)| OutputFile { path, bytes: text.as_bytes() });
        assets.chain(modules).chain(pages).collect()
    }
}

pub(crate) fn page_name(build: &Build, application: &Application) -> String {
    match build.applications.len() {
        1 => "index.html".to_owned(),
        _ => format!("{}.html", application.package),
    }
}

pub(crate) fn module_path(path: &str) -> String {
    format!("{MODULE_FOLDER}/{path}")
}

pub(crate) fn has_host_script(assets: &[Asset]) -> bool {
    assets.iter().any(|asset| asset.path == HOST_SCRIPT)
}

/// There is no inline script, so the page runs under a strict Content-Security-Policy.
fn page(application: &Application, assets: &[Asset], prefix: &str) -> String {
    let url = |path: &str| escape(prefix) + &url(path);
    let title = escape(application.title.as_ref().unwrap_or(&application.package));
    let base = application.base_uri.as_deref().map(base_element).unwrap_or_default();
    let style_sheets: String = (assets.iter().filter(|asset| asset.is_style_sheet()))
        .map(|asset| format!("<link rel=\"stylesheet\" href=\"{}\">\n", url(&asset.path)))
        .collect();
    let entry = if has_host_script(assets) {
        url(HOST_SCRIPT)
    } else {
        url(&module_path(&application.entry))
    };
    format!(
        r#"<!DOCTYPE html>
<html>
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
{base}<title>{title}</title>
{style_sheets}<script type="module" src="{entry}"></script>
</head>
<body>
<div id="flas-root"></div>
</body>
</html>
"#
    )
}

/// Without a final slash, browsers would resolve URLs against the base's parent.
fn base_element(uri: &str) -> String {
    format!("<base href=\"{}/\">\n", escape(uri.trim_end_matches('/')))
}

pub(crate) fn url(path: &str) -> String {
    utf8_percent_encode(path, UNSAFE_IN_PATHS).to_string()
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
