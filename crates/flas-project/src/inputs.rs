//! Brings the database's inputs into line with what was loaded.
//!
//! Salsa reruns queries whenever an input is set, even to an equal value, so each is compared
//! first.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use flas_db::{Database, Diagnostic, File, FileKind, Name, NameMap, Package, Project, Span};
use rustc_hash::FxHashMap;
use salsa::Setter;

use crate::load::{Entry, Role};
use crate::paths::portable;

/// The inputs that stand for a project's files.
#[derive(Default)]
pub(crate) struct Inputs {
    files: FxHashMap<PathBuf, File>,
    paths: FxHashMap<File, PathBuf>,
    /// Salsa never frees an input, so those of vanished files and packages are kept for reuse.
    vanished_files: FxHashMap<PathBuf, File>,
    packages: NameMap<Package>,
}

impl Inputs {
    pub(crate) fn file_at(&self, path: &Path) -> Option<File> {
        self.files.get(path).copied()
    }

    pub(crate) fn path_of(&self, file: File) -> Option<&Path> {
        self.paths.get(&file).map(PathBuf::as_path)
    }

    /// Makes the project hold exactly these entries, and gives their problems, sorted.
    pub(crate) fn update(
        &mut self,
        db: &mut Database,
        project: Project,
        root: &Path,
        entries: Vec<Entry>,
    ) -> Vec<Diagnostic> {
        let mut previous = std::mem::take(&mut self.files);
        let mut packages = BTreeMap::<Name, Vec<File>>::new();
        let mut designs = Vec::new();
        let mut diagnostics = Vec::new();
        for mut entry in entries {
            let known =
                previous.remove(&entry.path).or_else(|| self.vanished_files.remove(&entry.path));
            let file = update_file(db, known, root, &mut entry);
            match entry.role {
                Role::Code { package, .. } => packages.entry(package).or_default().push(file),
                Role::Page => designs.push(file),
                Role::Other => {}
            }
            let problems = entry.problems.iter();
            diagnostics
                .extend(problems.filter_map(|it| it.locate(|&range| Some(Span { file, range }))));
            self.paths.entry(file).or_insert_with(|| entry.path.clone());
            self.files.insert(entry.path, file);
        }
        for (path, file) in previous {
            set_text(db, file, String::new());
            self.paths.remove(&file);
            self.vanished_files.insert(path, file);
        }
        self.update_project(db, project, packages, designs);
        diagnostics
            .sort_by_key(|it| (it.primary.place.file.path(db), it.primary.place.range.start()));
        diagnostics
    }

    fn update_project(
        &mut self,
        db: &mut Database,
        project: Project,
        packages: BTreeMap<Name, Vec<File>>,
        mut designs: Vec<File>,
    ) {
        let packages: Vec<_> = packages
            .into_iter()
            .map(|(name, files)| self.update_package(db, name, files))
            .collect();
        if project.packages(db) != packages {
            project.set_packages(db).to(packages);
        }
        designs.sort_by_key(|file| file.path(db));
        if project.designs(db) != designs {
            project.set_designs(db).to(designs);
        }
    }

    fn update_package(&mut self, db: &mut Database, name: Name, mut files: Vec<File>) -> Package {
        files.sort_by_key(|file| file.path(db));
        let package =
            *self.packages.entry(name).or_insert_with(|| Package::new(db, name, files.clone()));
        if package.files(db) != files {
            package.set_files(db).to(files);
        }
        package
    }
}

/// Takes the entry's text. Of a file's other fields, only the origin can ever change.
fn update_file(db: &mut Database, known: Option<File>, root: &Path, entry: &mut Entry) -> File {
    let text = std::mem::take(&mut entry.text);
    let (kind, package) = match entry.role {
        Role::Code { kind, package } => (kind, package),
        Role::Page => (FileKind::Design, Name::default()),
        // No package lists such a file, so no query looks at its kind.
        Role::Other => (FileKind::Source, Name::default()),
    };
    let Some(file) = known else {
        return File::new(db, portable(&entry.path, root), kind, entry.origin, package, text);
    };
    if file.origin(db) != entry.origin {
        file.set_origin(db).to(entry.origin);
    }
    set_text(db, file, text);
    file
}

pub(crate) fn set_text(db: &mut Database, file: File, text: String) {
    if file.text(db) != text {
        file.set_text(db).to(text);
    }
}
