//! Puts together the modules of a whole project.

use std::sync::Arc;

use flas_db::{Database, Db, File, Name, Origin, Package, Project};
use flas_hir::body::{Root, Route};
use flas_hir::{BUILTINS, DefId, body, file_of};
use flas_ir::TestCase;
use rayon::prelude::*;

use crate::emit::{Emitted, emit};
use crate::{exports, runtime};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Module {
    /// Relative to the folder of the build's JavaScript, with `/`.
    pub path: String,
    pub text: Arc<str>,
}

pub struct Build {
    pub modules: Vec<Module>,
    pub applications: Vec<Application>,
    /// The number of the project's own packages.
    pub packages: usize,
}

pub struct Application {
    pub package: String,
    pub title: Option<String>,
    pub base_uri: Option<String>,
    /// The path of the module that starts it.
    pub entry: String,
}

pub struct TestBuild {
    pub modules: Vec<Module>,
    pub suites: Vec<Suite>,
}

/// The tests of one file.
pub struct Suite {
    pub file: File,
    pub module: String,
    pub cases: Vec<TestCase>,
}

pub(crate) fn package_path(name: Name) -> String {
    if name == BUILTINS.package { "library.js".to_owned() } else { format!("packages/{name}.js") }
}

#[salsa::tracked]
fn package_code(db: &dyn Db, package: Package) -> Emitted {
    emit(&flas_ir::package_module(db, package))
}

#[salsa::tracked]
fn test_code(db: &dyn Db, file: File) -> (Emitted, Vec<TestCase>) {
    let (module, cases) = flas_ir::test_module(db, file);
    (emit(&module), cases)
}

/// The code of every package, and the library's. The project must have no errors.
fn all_packages(db: &Database) -> Vec<(Module, Vec<&'static str>)> {
    let project = Project::get(db);
    let packages: Vec<Package> =
        [project.library(db)].iter().chain(project.packages(db)).copied().collect();
    let module = |db: &mut Database, package: &Package| {
        let code = package_code(db, *package);
        (
            Module { path: package_path(package.name(db)), text: code.text.clone() },
            code.runtime_modules.clone(),
        )
    };
    packages.par_iter().map_with(db.clone(), module).collect()
}

/// The modules of a project that has no errors, with as much of the runtime as they use.
pub fn build(db: &Database) -> Build {
    let (mut modules, used): (Vec<Module>, Vec<_>) = all_packages(db).into_iter().unzip();
    let mut used = used.concat();
    let is_own = |package: &&Package| {
        package.files(db).iter().any(|file| file.origin(db) == Origin::Project)
    };
    let own: Vec<Name> = Project::get(db)
        .packages(db)
        .iter()
        .filter(is_own)
        .map(|package| package.name(db))
        .collect();
    let described: Vec<_> =
        own.iter().filter_map(|&package| Some((package, application_of(db, package)?))).collect();
    let mut applications = Vec::new();
    for &(package, application) in &described {
        let entry =
            if described.len() == 1 { "main.js".to_owned() } else { format!("main.{package}.js") };
        let (text, starter) = entry_module(package, &application.route);
        used.push(starter);
        modules.push(Module { path: entry.clone(), text: text.into() });
        let title = application.title.clone().or(application.route.title.clone());
        applications.push(Application {
            package: package.to_string(),
            title,
            base_uri: application.base_uri.clone(),
            entry,
        });
    }
    modules.extend(exports::reachable(used).into_iter().map(runtime_module));
    Build { modules, applications, packages: own.len() }
}

fn application_of(db: &dyn Db, package: Name) -> Option<&flas_hir::body::Application> {
    let def = DefId::application(package);
    file_of(db, def).filter(|file| file.origin(db) == Origin::Project)?;
    if let Root::Application(application) = &body(db, def)?.root { Some(application) } else { None }
}

/// The module that starts an application, and the module of the runtime that it imports.
fn entry_module(package: Name, route: &Route) -> (String, &'static str) {
    let needs_router = !route.routes.is_empty() || !route.actions.is_empty() || route.is_secure;
    let start = if needs_router { "startApplication" } else { "startSingleRoute" };
    let (starter, own, application) = (
        exports::module_of(start).unwrap_or_default(),
        package_path(package),
        flas_ir::APPLICATION,
    );
    let text = format!(
        "import {{ {start} }} from \"./{starter}\";\nimport {{ {application} }} from \"./{own}\";\n\n{start}({application});\n"
    );
    (text, starter)
}

/// The modules of a project that has no errors, with its tests and the whole runtime.
pub fn build_tests(db: &Database) -> TestBuild {
    let mut modules: Vec<Module> = all_packages(db).into_iter().map(|(module, _)| module).collect();
    let files = Project::get(db).packages(db).iter().flat_map(|package| package.files(db));
    let mut files: Vec<File> = files
        .copied()
        .filter(|file| file.kind(db).holds_tests() && file.origin(db) == Origin::Project)
        .collect();
    files.sort_by_key(|file| file.path(db));
    files.par_iter().for_each_with(db.clone(), |db, &file| _ = test_code(db, file));
    let suite = |(index, file): (usize, File)| {
        let (code, cases) = test_code(db, file);
        let module = format!("tests/{index}.js");
        modules.push(Module { path: module.clone(), text: code.text.clone() });
        Suite { file, module, cases: cases.clone() }
    };
    let suites = files.into_iter().enumerate().map(suite).collect();
    modules.extend(runtime::MODULES.iter().copied().map(runtime_module));
    TestBuild { modules, suites }
}

fn runtime_module((path, text): (&str, &str)) -> Module {
    Module { path: path.to_owned(), text: text.into() }
}
