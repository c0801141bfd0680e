//! A project's database, kept in step with the disk and with an editor's unsaved buffers.

use std::path::{Path, PathBuf};

use flas_db::{Database, Diagnostic, File, Project};

use crate::assets::{self, Assets};
use crate::decode::without_mark;
use crate::inputs::{Inputs, set_text};
use crate::layout::Layout;
use crate::load::{Buffers, Entry, Role, load};
use crate::{Error, Options};

/// One project with its imports, or some lone files.
///
/// Methods that take `&mut self` cancel the queries running on clones of the database, and wait
/// for those clones to be dropped, but only if something has really changed.
pub struct Workspace {
    db: Database,
    project: Project,
    /// Canonical. Lone files have none.
    root: Option<PathBuf>,
    options: Options,
    buffers: Buffers,
    layout: Layout,
    inputs: Inputs,
    diagnostics: Vec<Diagnostic>,
}

impl Workspace {
    /// Loads the project in the folder `root` into `project`, which must be `db`'s.
    pub fn open(
        db: Database,
        project: Project,
        root: &Path,
        options: Options,
    ) -> Result<Self, Error> {
        let root = Some(project_folder(root, "open the project")?);
        let imports = options.imports.iter().map(|path| project_folder(path, "import"));
        let imports = imports.collect::<Result<_, _>>()?;
        let options = Options { imports, selection: options.selection.resolved()?, ..options };
        let mut workspace = Self { root, options, ..Self::without_folder(db, project) };
        workspace.refresh();
        Ok(workspace)
    }

    /// A workspace for lone and untitled files: it holds its buffers and nothing else.
    pub fn without_folder(db: Database, project: Project) -> Self {
        Self {
            db,
            project,
            root: None,
            options: Options::default(),
            buffers: Buffers::new(),
            layout: Layout::default(),
            inputs: Inputs::default(),
            diagnostics: Vec::new(),
        }
    }

    pub fn db(&self) -> &Database {
        &self.db
    }

    /// For the inputs that are not this workspace's own: those of the cache.
    pub fn db_mut(&mut self) -> &mut Database {
        &mut self.db
    }

    pub fn project(&self) -> Project {
        self.project
    }

    /// The project's folder, with links resolved.
    pub fn root(&self) -> Option<&Path> {
        self.root.as_deref()
    }

    /// What went wrong in finding, reading and decoding files, sorted by place. Some are about
    /// files that no package holds: manifests, zip files and folders.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The file at an absolute path, which may reach the project through a link.
    pub fn file_at(&self, path: &Path) -> Option<File> {
        self.inputs.file_at(&self.resolve(path))
    }

    /// The absolute path of a file. The standard library's files have none, and that of a page in
    /// a zip file goes on past the zip's.
    pub fn path_of(&self, file: File) -> Option<&Path> {
        self.inputs.path_of(file)
    }

    /// Reads the designs' style sheets, images, fonts and so on.
    pub fn assets(&self) -> Result<Assets, Error> {
        assets::read(&self.layout)
    }

    /// Reads the disk again. Contents are compared, since time stamps can miss a change.
    pub fn refresh(&mut self) {
        if let Some(root) = &self.root {
            self.layout = Layout::discover(root, &self.options);
        }
        let entries = load(&mut self.layout, &self.buffers);
        let root = self.root.as_deref().unwrap_or(Path::new(""));
        self.diagnostics = self.inputs.update(&mut self.db, self.project, root, entries);
    }

    /// Lays an editor's text over a file, which need not exist. Gives nothing if the path is not
    /// that of a source or a design of this workspace.
    ///
    /// A workspace without a folder takes any path, such as `Untitled-1`, and one with no known
    /// extension as a `.fl` file.
    pub fn set_buffer(&mut self, path: &Path, text: String) -> Option<File> {
        let path = self.resolve(path);
        let known = self.inputs.file_at(&path).filter(|&file| self.is_compiled(file));
        if known.is_none() {
            self.layout.place_unsaved(&path)?;
        }
        let text = without_mark(text);
        let was_open = self.buffers.insert(path.clone(), text.clone()).is_some();
        // How the file on disk is encoded stops mattering once there is a buffer.
        let has_problems = |file| self.diagnostics.iter().any(|it| it.primary.place.file == file);
        match known {
            Some(file) if was_open || !has_problems(file) => set_text(&mut self.db, file, text),
            _ => self.refresh(),
        }
        self.inputs.file_at(&path)
    }

    /// Goes back to what the disk holds at a path, if anything.
    pub fn remove_buffer(&mut self, path: &Path) {
        if self.buffers.remove(&self.resolve(path)).is_some() {
            self.refresh();
        }
    }

    pub(crate) fn layout(&self) -> &Layout {
        &self.layout
    }

    /// The files whose buffers differ from what the disk holds.
    pub fn unsaved_files(&self) -> Vec<File> {
        let differs = |path: &Path, file: File, text: &str| {
            let (kind, package) = (file.kind(&self.db), file.package(&self.db));
            let role = if package.is_empty() { Role::Page } else { Role::Code { kind, package } };
            let mut saved = Entry::new(path.to_owned(), role, file.origin(&self.db));
            saved.read();
            saved.text != text || !saved.problems.is_empty()
        };
        let buffers = self.buffers.iter();
        buffers
            .filter_map(|(path, text)| {
                self.inputs.file_at(path).filter(|&it| differs(path, it, text))
            })
            .collect()
    }

    fn is_compiled(&self, file: File) -> bool {
        !file.package(&self.db).is_empty() || self.project.designs(&self.db).contains(&file)
    }

    /// The spelling of a path that discovery would give.
    fn resolve(&self, path: &Path) -> PathBuf {
        if self.root.is_none() || self.inputs.file_at(path).is_some() {
            return path.to_owned();
        }
        let real =
            dunce::canonicalize(path).ok().filter(|real| self.inputs.file_at(real).is_some());
        let from_a_root = || {
            path.ancestors().find_map(|ancestor| {
                let root = dunce::canonicalize(ancestor)
                    .ok()
                    .filter(|it| self.layout.roots.contains(it))?;
                Some(root.join(path.strip_prefix(ancestor).ok()?))
            })
        };
        real.or_else(from_a_root).unwrap_or_else(|| path.to_owned())
    }
}

fn project_folder(path: &Path, action: &str) -> Result<PathBuf, Error> {
    let folder = dunce::canonicalize(path).map_err(|cause| Error::cannot(action, path, cause))?;
    if !folder.is_dir() {
        let error = Error::cannot(action, path, "it is not a folder");
        return Err(error.help("name the folder that holds the project's packages"));
    }
    Ok(folder)
}
