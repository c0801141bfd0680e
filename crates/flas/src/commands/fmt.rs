//! `flas fmt`: puts files in the standard layout. It needs only their syntax to be right.

mod rewrite;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use flas_db::{Code, Database, Diagnostic, File, Origin, Span};
use flas_hir::dialect;
use flas_project::{Error, Options, Workspace};

use crate::arguments::FmtArguments;
use crate::interruption::postponed;
use crate::process::Exit;
use crate::report::{Reporter, Summary};

pub(super) fn run(arguments: &FmtArguments, reporter: &mut dyn Reporter) -> Result<Exit, Error> {
    // A misspelt path is refused before any file has changed.
    let targets = arguments.paths.iter().map(|path| Target::open(path));
    let targets = targets.collect::<Result<Vec<_>, _>>()?;
    let mut run =
        Run { is_check: arguments.check, reporter, seen: HashSet::new(), changed: 0, errors: 0 };
    for target in &targets {
        run.target(target)?;
    }
    let Run { is_check, seen, changed, errors, .. } = run;
    reporter.summary(&Summary::Formatted { files: seen.len(), changed, errors, is_check });
    Ok(if errors > 0 || (is_check && changed > 0) { Exit::Failure } else { Exit::Success })
}

/// A path of the command line, with the code that it stands for.
struct Target {
    workspace: Workspace,
    /// The workspace's folder, as the user spelt it.
    folder: PathBuf,
    files: Vec<File>,
    is_folder: bool,
}

impl Target {
    fn open(path: &Path) -> Result<Self, Error> {
        let metadata = path.metadata().map_err(|cause| Error::cannot("open", path, cause))?;
        let is_folder = metadata.is_dir();
        let folder = if is_folder { path } else { path.parent().unwrap_or(path) };
        let db = Database::default();
        let project = flas_hir::empty_project(&db);
        let workspace =
            Workspace::open(db, project, &Path::new(".").join(folder), Options::default())?;
        let db = workspace.db();
        let is_named = |file: File| is_folder || path.file_name() == Some(file.path(db).as_ref());
        let all = project.packages(db).iter().flat_map(|package| package.files(db)).copied();
        let mut files: Vec<_> =
            all.filter(|&file| file.origin(db) == Origin::Project && is_named(file)).collect();
        files.sort_by_key(|file| file.path(db));
        if files.is_empty() {
            return Err(Error {
                message: format!("there is no FLAS code in `{}`", path.display()),
                help: Some("code is in `.fl`, `.ut`, `.st`, `.pt` and `.fa` files".into()),
            });
        }
        Ok(Self { workspace, folder: folder.to_owned(), files, is_folder })
    }

    /// A copy of a file, under a path that leads to it from the current folder.
    fn as_named(&self, file: File) -> File {
        let db = self.workspace.db();
        let path = self.folder.join(file.path(db));
        let path = path.strip_prefix(".").unwrap_or(&path).to_string_lossy();
        let path = path.replace(std::path::MAIN_SEPARATOR, "/");
        File::new(db, path, file.kind(db), file.origin(db), file.package(db), file.text(db).into())
    }

    /// What kept code from being found, read or decoded.
    fn loading_errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.workspace.diagnostics().iter().filter(|it| {
            let is_wanted = self.is_folder || self.files.contains(&it.primary.place.file);
            is_wanted && it.is_error() && it.code != Code::BadPackageName
        })
    }
}

struct Run<'a> {
    is_check: bool,
    reporter: &'a mut dyn Reporter,
    seen: HashSet<PathBuf>,
    changed: usize,
    errors: usize,
}

impl Run<'_> {
    fn target(&mut self, target: &Target) -> Result<(), Error> {
        let mut unloaded = HashSet::new();
        for error in target.loading_errors() {
            unloaded.insert(error.primary.place.file);
            self.report(target, error);
        }
        for &file in &target.files {
            let Some(path) = target.workspace.path_of(file) else { continue };
            // The file behind a link is to be replaced, and not the link.
            let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
            if self.seen.insert(path.clone()) && !unloaded.contains(&file) {
                self.file(target, file, &path)?;
            }
        }
        Ok(())
    }

    fn file(&mut self, target: &Target, file: File, path: &Path) -> Result<(), Error> {
        let db = target.workspace.db();
        let text = file.text(db);
        match flas_fmt::format(text, dialect(file.kind(db))) {
            None => flas_hir::syntax_diagnostics(db, file)
                .filter(Diagnostic::is_error)
                .for_each(|error| self.report(target, &error)),
            Some(formatted) if formatted == text => {}
            Some(formatted) => {
                let name = target.as_named(file).path(db);
                if !self.is_check {
                    postponed(|_| rewrite::replace_text(path, text, &formatted))
                        .map_err(|cause| Error::cannot("write", name.as_ref(), cause))?;
                }
                self.changed += 1;
                self.reporter.unformatted(name);
            }
        }
        Ok(())
    }

    fn report(&mut self, target: &Target, error: &Diagnostic) {
        self.errors += 1;
        let file = target.as_named(error.primary.place.file);
        if let Some(error) = error.locate(|&place| Some(Span { file, ..place })) {
            self.reporter.diagnostic(target.workspace.db(), &error);
        }
    }
}
