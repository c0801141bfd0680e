//! Builds from a cache that has lost some files and has a damaged one, often with a right checksum.

use std::fs;
use std::path::{Path, PathBuf};

use fastrand::Rng;
use flas_cache::Session;
use flas_db::{Diagnostic, Digest};
use salsa::Setter;

use super::corpus::Corpus;
use super::mutator;
use super::search::Trial;
use crate::language::project::Compiler;

/// So many seeds in a row share a project, which takes longer to compile than to try.
const SEEDS_PER_PROJECT: u64 = 32;
const CHECKSUM_LENGTH: usize = size_of::<Digest>();

pub(super) struct CachedProject {
    compiler: Compiler,
    choice: Option<u64>,
    /// The files of its cache, as a build wrote them.
    files: Vec<(PathBuf, Vec<u8>)>,
}

impl CachedProject {
    pub(super) fn new() -> Self {
        Self { compiler: Compiler::new(), choice: None, files: Vec::new() }
    }

    /// Tells whether any package was taken from the cache.
    pub(super) fn build_from_damaged_cache(&mut self, trial: &mut Trial) -> bool {
        self.choose(trial.seed / SEEDS_PER_PROJECT);
        let entries: Vec<_> = self.files.iter().filter(|(path, it)| is_sealed(path, it)).collect();
        let (path, whole) = trial.random.choice(entries).unwrap();
        let content = &whole[..whole.len() - CHECKSUM_LENGTH];
        let damaged = match trial.random.u8(..8) {
            0 => mutator::bytes(whole, &mut trial.random),
            _ => sealed(path, &mutator::bytes(content, &mut trial.random)),
        };
        trial.describe(format!("{}\nbecame\n{}", whole.escape_ascii(), damaged.escape_ascii()));
        for (other, bytes) in &self.files {
            fs::write(other, if trial.random.u8(..4) == 0 { &[] } else { &bytes[..] }).unwrap();
        }
        fs::write(path, damaged).unwrap();
        self.build()
    }

    /// Builds a project that has no errors. Half have several packages, since what one package has
    /// in the cache matters most when another is compiled against it.
    fn choose(&mut self, choice: u64) {
        if self.choice.replace(choice) == Some(choice) {
            return;
        }
        let mut random = Rng::with_seed(choice);
        self.forget_cache();
        loop {
            let files = random.choice(&Corpus::get().projects).unwrap();
            let code = files.iter().filter(|(path, _)| path.ends_with(".fl"));
            let mut packages: Vec<_> = code.map(|(path, _)| path.split('/').next()).collect();
            packages.dedup();
            if packages.len() as u64 > choice % 2
                && !self.compiler.load(files).diagnostics.iter().any(Diagnostic::is_error)
            {
                break;
            }
        }
        self.fill_cache();
    }

    fn fill_cache(&mut self) {
        self.build();
        let folder = self.compiler.workspace().root().unwrap().join(".flas/cache");
        let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
        self.files = paths.map(|path| (path.clone(), fs::read(path).unwrap())).collect();
        // The names change with the compiler, and a seed should not.
        self.files.sort_by_key(|(_, bytes)| bytes.len());
    }

    fn forget_cache(&mut self) {
        let workspace = self.compiler.workspace();
        for package in workspace.project().packages(workspace.db()).to_vec() {
            package.set_cached(workspace.db_mut()).to(None);
        }
    }

    fn build(&mut self) -> bool {
        self.forget_cache();
        let workspace = self.compiler.workspace();
        let mut session = Session::open(workspace.db(), workspace.root());
        let diagnostics = session.check(workspace.db_mut(), &|_, _| {});
        let db = workspace.db();
        diagnostics.iter().for_each(|it| _ = flas::render_diagnostic(db, it));
        if !diagnostics.iter().any(Diagnostic::is_error) {
            session.code(db, &|_, _| false, &|_, _| {});
            flas_js::build_tests(db);
        }
        session.finish(db);
        session.outcomes(db).iter().any(|(_, miss)| miss.is_none())
    }
}

/// The content with the checksum that the cache expects in a file of this name.
fn sealed(path: &Path, content: &[u8]) -> Vec<u8> {
    let key = u128::from_str_radix(path.file_name().unwrap().to_str().unwrap(), 16).unwrap();
    [content, &Digest::of_all([Digest(key), Digest::of(content)]).0.to_le_bytes()].concat()
}

fn is_sealed(path: &Path, bytes: &[u8]) -> bool {
    bytes.len() > CHECKSUM_LENGTH && sealed(path, &bytes[..bytes.len() - CHECKSUM_LENGTH]) == bytes
}

#[test]
fn a_signature_that_lacks_its_type_variables_is_inferred_again() {
    let file = |path: &str, text: &str| (path.to_owned(), text.into());
    let mut project = CachedProject::new();
    project
        .compiler
        .load(&[file("base/a.fl", "\tsame x = x\n"), file("user/a.fl", "\ty = base.same 1\n")]);
    project.fill_cache();
    // The signatures come last, each as a name and then its count of variables.
    let (path, whole, name) = (project.files.iter())
        .filter(|(path, bytes)| is_sealed(path, bytes))
        .find_map(|(path, bytes)| {
            let name = bytes.windows(4).rposition(|it| it == b"same")?;
            Some((path.clone(), bytes.clone(), name))
        })
        .unwrap();
    for index in name + 4..name + 12 {
        let entries = project.files.iter().filter(|(other, bytes)| is_sealed(other, bytes));
        entries.for_each(|(other, _)| fs::write(other, []).unwrap());
        let mut content = whole[..whole.len() - CHECKSUM_LENGTH].to_vec();
        content[index] = 0;
        fs::write(&path, sealed(&path, &content)).unwrap();
        assert!(project.build(), "the entry was not used");
    }
}
