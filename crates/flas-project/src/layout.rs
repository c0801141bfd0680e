//! Decides which files make up a project and its imports, without reading any but the manifests.

use std::io;
use std::path::{Path, PathBuf};

use flas_db::{Code, FileKind, Origin, TextRange};

use crate::discovery::{self, Listing};
use crate::load::{Entry, Role};
use crate::manifest::{MANIFEST_NAME, Manifest};
use crate::names::{code_kind, has_extension, is_design_name, is_page, package_of};
use crate::paths::file_name;
use crate::{Problem, Selection};

/// What the command line or the editor adds to a project's own settings.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Projects whose packages and designs are visible, besides those that manifests name.
    pub imports: Vec<PathBuf>,
    /// The folder that a build will write to, which is not searched. Folders that builds have
    /// written to are recognised without it.
    pub output: Option<PathBuf>,
    pub selection: Selection,
}

/// Where everything is.
#[derive(Default)]
pub(crate) struct Layout {
    /// The project's folder, then those of its imports.
    pub(crate) roots: Vec<PathBuf>,
    /// The project's own come first.
    pub(crate) design_places: Vec<DesignPlace>,
    /// Folders that no walk enters from outside.
    pub(crate) excluded: Vec<PathBuf>,
    /// Code and pages outside zips, not yet read.
    pub(crate) unread: Vec<Entry>,
    /// Manifests and unreadable folders, which matter only for their problems.
    pub(crate) others: Vec<Entry>,
}

/// A folder or zip file that holds a design.
pub(crate) struct DesignPlace {
    pub(crate) path: PathBuf,
    pub(crate) is_zip: bool,
    pub(crate) origin: Origin,
}

impl Layout {
    /// `root` and the imports in `options` must be canonical.
    pub(crate) fn discover(root: &Path, options: &Options) -> Self {
        let mut layout = Self::default();
        let mut manifests = layout.read_manifests(root, &options.imports);
        let output = options.output.as_ref().and_then(|it| dunce::canonicalize(it).ok());
        layout.excluded = layout.roots.iter().cloned().chain(output).collect();
        layout.select(&options.selection, &mut manifests[0]);
        for (index, manifest) in manifests.into_iter().enumerate() {
            layout.add_project(&layout.roots[index].clone(), manifest, origin_of_root(index));
        }
        layout
    }

    /// The entry for a file that exists only in an editor, if it belongs here.
    pub(crate) fn place_unsaved(&self, path: &Path) -> Option<Entry> {
        if self.roots.is_empty() {
            let kind = FileKind::of_path(&file_name(path)).unwrap_or(FileKind::Source);
            return Some(entry(path.to_owned(), kind, Origin::Project));
        }
        if is_page(&file_name(path)) {
            let place = self.design_places.iter().find(|place| path.starts_with(&place.path))?;
            return Some(entry(path.to_owned(), FileKind::Design, place.origin));
        }
        let holders = self.roots.iter().enumerate().filter(|(_, root)| path.starts_with(root));
        let (innermost, _) = holders.max_by_key(|(_, root)| root.as_os_str().len())?;
        code_entry(path.to_owned(), origin_of_root(innermost))
    }

    /// Lets a selection overrule the project's own manifest.
    fn select(&mut self, selection: &Selection, manifest: &mut Manifest) {
        for folder in &selection.packages {
            manifest.sources = Some(Vec::new());
            let files = self.list(folder, Origin::Project).files.into_iter();
            let own = files.filter(|path| path.parent() == Some(folder.as_path()));
            self.unread.extend(own.filter_map(|path| code_entry(path, Origin::Project)));
        }
        if !selection.designs.is_empty() {
            manifest.designs = Some(selection.designs.clone());
        }
    }

    /// Follows imports to their end. Projects may import each other.
    fn read_manifests(&mut self, root: &Path, imports: &[PathBuf]) -> Vec<Manifest> {
        self.roots.push(root.to_owned());
        self.add_roots(imports);
        let mut manifests = Vec::new();
        while let Some(folder) = self.roots.get(manifests.len()).cloned() {
            let manifest = self.read_manifest(&folder, origin_of_root(manifests.len()));
            self.add_roots(&manifest.imports);
            manifests.push(manifest);
        }
        manifests
    }

    fn add_roots(&mut self, folders: &[PathBuf]) {
        for folder in folders {
            if !self.roots.contains(folder) {
                self.roots.push(folder.clone());
            }
        }
    }

    fn read_manifest(&mut self, folder: &Path, origin: Origin) -> Manifest {
        let mut entry = Entry::new(folder.join(MANIFEST_NAME), Role::Other, origin);
        if !entry.path.is_file() {
            return Manifest::default();
        }
        entry.read();
        let manifest = Manifest::parse(&entry.text, folder, &mut entry.problems);
        self.others.push(entry);
        manifest
    }

    fn add_project(&mut self, root: &Path, manifest: Manifest, origin: Origin) {
        let needs_search = manifest.sources.is_none() || manifest.designs.is_none();
        let whole = if needs_search { self.list(root, origin) } else { Listing::default() };
        for place in manifest.designs.unwrap_or_else(|| conventional_design_places(&whole)) {
            self.add_design_place(place, origin);
        }
        let files = match manifest.sources {
            Some(folders) => folders.iter().flat_map(|it| self.list(it, origin).files).collect(),
            None => whole.files,
        };
        self.unread.extend(files.into_iter().filter_map(|path| code_entry(path, origin)));
    }

    fn add_design_place(&mut self, path: PathBuf, origin: Origin) {
        if self.design_places.iter().any(|place| place.path == path) {
            return;
        }
        let is_zip = !path.is_dir();
        if !is_zip {
            let pages =
                self.list(&path, origin).files.into_iter().filter(|it| is_page(&file_name(it)));
            self.unread.extend(pages.map(|page| entry(page, FileKind::Design, origin)));
        }
        self.design_places.push(DesignPlace { path, is_zip, origin });
    }

    fn list(&mut self, folder: &Path, origin: Origin) -> Listing {
        let mut listing = discovery::list(folder, &self.excluded);
        for (path, cause) in listing.unreadable_folders.drain(..) {
            let problems = vec![unreadable_folder(&cause)];
            self.others.push(Entry { problems, ..Entry::new(path, Role::Other, origin) });
        }
        listing
    }
}

fn origin_of_root(index: usize) -> Origin {
    if index == 0 { Origin::Project } else { Origin::Imported }
}

/// The outermost folders and zip files that are named as designs are.
fn conventional_design_places(listing: &Listing) -> Vec<PathBuf> {
    let zips = listing.files.iter().filter(|path| has_extension(&file_name(path), "zip"));
    let mut places: Vec<_> = zips
        .chain(&listing.folders)
        .filter(|path| is_design_name(&file_name(path)))
        .cloned()
        .collect();
    places.sort();
    places.dedup_by(|later, earlier| later.starts_with(earlier));
    places
}

/// Of an imported project's code, only the `.fl` files are wanted.
fn code_entry(path: PathBuf, origin: Origin) -> Option<Entry> {
    let kind = code_kind(&file_name(&path))?;
    (origin == Origin::Project || kind == FileKind::Source).then(|| entry(path, kind, origin))
}

fn entry(path: PathBuf, kind: FileKind, origin: Origin) -> Entry {
    let role = match kind {
        FileKind::Design => Role::Page,
        _ => Role::Code { kind, package: package_of(path.parent().unwrap_or(Path::new(""))) },
    };
    Entry::new(path, role, origin)
}

fn unreadable_folder(cause: &io::Error) -> Problem {
    let message = format!("this folder cannot be read: {cause}");
    Problem::new(Code::UnreadableFile, TextRange::default(), message).help(format!(
        "if it is no part of the project, set `sources` and `designs` in `{MANIFEST_NAME}`"
    ))
}
