//! Puts together the modules of a whole project from those of each package.

use std::sync::Arc;

use flas_db::{Database, Db, File, Name, Origin, Package, Project};
use flas_hir::body::Root;
use flas_hir::{BUILTINS, DefId, body, file_of};
use flas_ir::{Surface, TestCase};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::emit::emit;
use crate::source_map::source_map;
use crate::typescript::declarations;
use crate::{exports, runtime};

/// Holds, for each package that offers anything to a page, a module and its declarations.
pub const INTEROP_FOLDER: &str = "interop";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Module {
    /// Relative to the folder of the build's JavaScript, with `/`.
    pub path: String,
    pub text: Arc<str>,
}

pub struct Build {
    pub modules: Vec<Module>,
    pub applications: Vec<Application>,
}

pub struct Application {
    pub package: String,
    pub title: Option<String>,
    pub base_uri: Option<String>,
    /// The path of the module that starts it.
    pub entry: String,
}

/// What one package adds to a build. It depends on other packages only through their types.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PackageBuild {
    /// Its code, and the files that describe that code.
    pub modules: Vec<Module>,
    pub needs: Needs,
}

/// What a package's modules need of the rest of a build.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Needs {
    /// The paths of the runtime's modules that they import.
    runtime_modules: Vec<String>,
    application: Option<Start>,
}

/// How to start a package's application.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct Start {
    package: String,
    title: Option<String>,
    base_uri: Option<String>,
    needs_router: bool,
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

/// The code of a package, or of the library. Neither it nor what it uses may have errors.
/// It is not memoized, since a caller with a disk cache has no use for a copy in memory.
pub fn package_build(db: &dyn Db, package: Package) -> PackageBuild {
    let path = package_path(package.name(db));
    let mut emitted = emit(&flas_ir::package_module(db, package));
    let map = source_map(db, &emitted.text, &emitted.origins);
    let file_name = path.rsplit('/').next().unwrap_or_default();
    emitted.text.extend(["//# sourceMappingURL=", file_name, ".map\n"]);
    let mut modules = vec![
        Module { path: format!("{path}.map"), text: map.into() },
        Module { path, text: emitted.text.into() },
    ];
    if let Some(surface) = Surface::of(db, package) {
        let interop = emit(&flas_ir::interop_module(db, &surface));
        let path = |extension| format!("{INTEROP_FOLDER}/{}.{extension}", surface.package);
        modules.push(Module { path: path("js"), text: interop.text.into() });
        modules.push(Module { path: path("d.ts"), text: declarations(db, &surface).into() });
        emitted.runtime_modules.extend(interop.runtime_modules);
    }
    let runtime_modules = emitted.runtime_modules.into_iter().map(str::to_owned).collect();
    let application = start_of(db, package.name(db));
    PackageBuild { modules, needs: Needs { runtime_modules, application } }
}

#[salsa::tracked]
fn remembered_build(db: &dyn Db, package: Package) -> PackageBuild {
    package_build(db, package)
}

fn start_of(db: &dyn Db, package: Name) -> Option<Start> {
    let def = DefId::application(package);
    file_of(db, def).filter(|file| file.origin(db) == Origin::Project)?;
    let Root::Application(application) = &body(db, def)?.root else { return None };
    let route = &application.route;
    Some(Start {
        package: package.to_string(),
        title: application.title.clone().or(route.title.clone()),
        // A page that is served for a deep link must still find its files. With `#`, none is.
        base_uri: (application.base_uri.clone())
            .or((!route.routes.is_empty()).then(|| "/".into()))
            .filter(|base| base != "#"),
        needs_router: !route.routes.is_empty() || !route.actions.is_empty() || route.is_secure,
    })
}

#[salsa::tracked]
fn test_code(db: &dyn Db, file: File) -> (Arc<str>, Vec<TestCase>) {
    let (module, cases) = flas_ir::test_module(db, file);
    (emit(&module).text.into(), cases)
}

/// The code of the library and of every package.
fn all_packages(db: &Database) -> Vec<PackageBuild> {
    let project = Project::get(db);
    let packages: Vec<Package> =
        [project.library(db)].iter().chain(project.packages(db)).copied().collect();
    packages.par_iter().map_with(db.clone(), |db, &it| remembered_build(db, it).clone()).collect()
}

/// The modules of a project that has no errors, with as much of the runtime as they use.
pub fn build(db: &Database) -> Build {
    assemble(all_packages(db))
}

/// Adds to the code of all packages the modules that start applications, and the runtime.
pub fn assemble(packages: Vec<PackageBuild>) -> Build {
    let (mut modules, mut used, mut starts) = (Vec::new(), Vec::new(), Vec::new());
    for package in packages {
        modules.extend(package.modules);
        used.extend(package.needs.runtime_modules);
        starts.extend(package.needs.application);
    }
    let is_only = starts.len() == 1;
    let mut applications = Vec::new();
    for start in starts {
        let entry =
            if is_only { "main.js".to_owned() } else { format!("main.{}.js", start.package) };
        let (text, starter) = entry_module(&start);
        used.push(starter.to_owned());
        modules.push(Module { path: entry.clone(), text: text.into() });
        let Start { package, title, base_uri, .. } = start;
        applications.push(Application { package, title, base_uri, entry });
    }
    modules.extend(exports::reachable(used).into_iter().map(runtime_module));
    Build { modules, applications }
}

/// The module that starts an application, and the module of the runtime that it imports.
fn entry_module(start: &Start) -> (String, &'static str) {
    let function = if start.needs_router { "startApplication" } else { "startSingleRoute" };
    let starter = exports::module_of(function).unwrap_or_default();
    let (own, application) = (package_path(Name::from(&start.package)), flas_ir::APPLICATION);
    let text = format!(
        "import {{ {function} }} from \"./{starter}\";\n\
         import {{ {application} }} from \"./{own}\";\n\n\
         {function}({application});\n"
    );
    (text, starter)
}

/// The modules of a project that has no errors, with its tests and the whole runtime.
pub fn build_tests(db: &Database) -> TestBuild {
    assemble_tests(db, all_packages(db))
}

/// Adds to the code of all packages that of the project's tests, and the whole runtime.
pub fn assemble_tests(db: &Database, packages: Vec<PackageBuild>) -> TestBuild {
    let mut modules: Vec<Module> = packages.into_iter().flat_map(|it| it.modules).collect();
    modules.retain(|module| module.path.ends_with(".js"));
    let files = Project::get(db).packages(db).iter().flat_map(|package| package.files(db));
    let is_own_test =
        |file: &File| file.kind(db).holds_tests() && file.origin(db) == Origin::Project;
    let mut files: Vec<File> = files.copied().filter(is_own_test).collect();
    files.sort_by_key(|file| file.path(db));
    files.par_iter().for_each_with(db.clone(), |db, &file| _ = test_code(db, file));
    let suite = |(index, file): (usize, File)| {
        let (text, cases) = test_code(db, file);
        let module = format!("tests/{index}.js");
        modules.push(Module { path: module.clone(), text: text.clone() });
        Suite { file, module, cases: cases.clone() }
    };
    let suites = files.into_iter().enumerate().map(suite).collect();
    modules.extend(runtime::MODULES.iter().copied().map(runtime_module));
    TestBuild { modules, suites }
}

fn runtime_module((path, text): (&str, &str)) -> Module {
    Module { path: path.to_owned(), text: text.into() }
}
