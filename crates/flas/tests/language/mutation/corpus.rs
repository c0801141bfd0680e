//! The projects that mutants are made from: the fixtures, the examples and the library.

use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use flas_syntax::Dialect;

use super::mutator;
use super::search::Trial;
use crate::language::project::SourceFile;
use crate::language::{files_in, fixture_file, repository};

pub(super) struct Corpus {
    pub(super) projects: Vec<Vec<SourceFile>>,
}

pub(super) fn dialect_of(path: &str) -> Option<Dialect> {
    Some(match path.rsplit('.').next()? {
        "fl" if path.starts_with("library/") => Dialect::Library,
        "fl" => Dialect::Source,
        "ut" => Dialect::UnitTests,
        "st" => Dialect::SystemTest,
        "pt" => Dialect::ProtocolTests,
        "fa" => Dialect::Assembly,
        _ => return None,
    })
}

impl Corpus {
    pub(super) fn get() -> &'static Self {
        static CORPUS: LazyLock<Corpus> = LazyLock::new(Corpus::read);
        &CORPUS
    }

    fn read() -> Self {
        let mut projects = Vec::new();
        for path in files_in("test-data/language", "txt") {
            let text = fs::read_to_string(path).unwrap();
            projects.extend(fixture_file::parse(&text).1.into_iter().map(|it| it.files));
        }
        for parent in ["examples", "test-data/programs"] {
            let folders = repository(parent).read_dir().unwrap().map(|it| it.unwrap().path());
            projects.extend(folders.map(|folder| sources_in(&folder, "")));
        }
        projects.push(sources_in(&repository("test-data/shop"), ""));
        for (folder, package) in
            [("test-data/syntax", "demo/"), ("crates/flas-hir/library", "library/")]
        {
            projects
                .extend(sources_in(&repository(folder), package).into_iter().map(|it| vec![it]));
        }
        // A mutated manifest could name any folder of the machine.
        let has_manifest = |files: &[SourceFile]| files.iter().any(|(it, _)| it.ends_with(".toml"));
        projects.retain(|files| !files.is_empty() && !has_manifest(files));
        projects.iter_mut().for_each(|files| files.sort());
        projects.sort();
        Self { projects }
    }

    /// The path and a mutant of any one of the wanted files.
    pub(super) fn mutated_file(
        &self,
        is_wanted: fn(&str) -> bool,
        trial: &mut Trial,
    ) -> (&str, String) {
        let (path, bytes) = self.any_file(is_wanted, trial);
        let text = self.mutant(path, bytes, trial);
        trial.describe(format!("--- {path}\n{text:?}"));
        (path, text)
    }

    /// Any project, with one of its files mutated.
    pub(super) fn mutated_project(&self, trial: &mut Trial) -> Vec<SourceFile> {
        let mut files = trial.random.choice(&self.projects).unwrap().clone();
        let (path, bytes) = trial.random.choice(&mut files).unwrap();
        *bytes = self.mutant(path, bytes, trial).into_bytes();
        let show =
            |(path, bytes): &SourceFile| format!("--- {path}\n{}", String::from_utf8_lossy(bytes));
        trial.describe(files.iter().map(show).collect());
        files
    }

    fn mutant(&self, path: &str, bytes: &[u8], trial: &mut Trial) -> String {
        let (_, donor) =
            self.any_file(|other| other.rsplit('.').next() == path.rsplit('.').next(), trial);
        let [original, donor] = [bytes, donor].map(String::from_utf8_lossy);
        mutator::text(&original, &donor, &mut trial.random)
    }

    fn any_file(&self, is_wanted: impl Fn(&str) -> bool, trial: &mut Trial) -> &SourceFile {
        let files = self.projects.iter().flatten().filter(|(path, _)| is_wanted(path));
        trial.random.choice(files.collect::<Vec<_>>()).unwrap()
    }
}

/// The code and the designs beneath a folder, with `prefix` before each path.
fn sources_in(folder: &Path, prefix: &str) -> Vec<SourceFile> {
    let mut files = Vec::new();
    for entry in folder.read_dir().into_iter().flatten().map(Result::unwrap) {
        let path = format!("{prefix}{}", entry.file_name().display());
        if flas_db::FileKind::of_path(&path).is_some() {
            files.push((path, fs::read(entry.path()).unwrap()));
        } else if path != flas_project::DEFAULT_OUTPUT_FOLDER {
            files.extend(sources_in(&entry.path(), &format!("{path}/")));
        }
    }
    files
}
