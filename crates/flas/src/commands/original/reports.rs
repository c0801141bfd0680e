//! The files that `--errors`, `--types` and `--testReports` ask for.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anstream::adapter::strip_str;
use flas_db::{Code, Database, Diagnostic, File, FileKind};
use flas_project::{Error, OutputFile, write_output};
use flas_test::{Outcome, Status};

use crate::compiler::Timings;
use crate::report::{Reporter, Summary, render_diagnostic};

/// Passes everything on to another reporter, and keeps what the files need.
pub(super) struct Recorder<'a> {
    shown: &'a mut dyn Reporter,
    errors: String,
    /// By the path of their file.
    suites: BTreeMap<String, Suite>,
}

#[derive(Default)]
struct Suite {
    /// The package, if this is a system test.
    system_test_of: Option<String>,
    lines: String,
    failures: usize,
}

impl<'a> Recorder<'a> {
    pub(super) fn new(shown: &'a mut dyn Reporter) -> Self {
        Self { shown, errors: String::new(), suites: BTreeMap::new() }
    }

    pub(super) fn write_errors(&self, path: &Path) -> Result<(), Error> {
        let is_report = |old: &str| old.starts_with("error[") || old.starts_with("warning[");
        replace_report(path, &self.errors, is_report)
    }

    /// Files of tests that have the same base name share a report.
    pub(super) fn write_tests(&self, folder: &Path) -> Result<(), Error> {
        let mut reports = BTreeMap::<String, String>::new();
        for (path, suite) in &self.suites {
            let name = Path::new(path).file_stem().unwrap_or_default().to_string_lossy();
            reports.entry(format!("{name}.tr")).or_default().push_str(&suite.report(&name));
        }
        let files = reports.iter().map(|(path, text)| OutputFile { path, bytes: text.as_bytes() });
        write_output(folder, &files.collect::<Vec<_>>())
    }
}

impl Suite {
    fn add(&mut self, outcome: &Outcome) {
        let word = match outcome.status {
            Status::Pass => "PASS",
            Status::Fail => "FAIL",
            Status::Skipped => "SKIP",
            Status::Ignored => return,
        };
        self.failures += usize::from(outcome.status == Status::Fail);
        self.lines += &format!("JS {word} {}\n", outcome.name);
        let details = match (&outcome.expected, &outcome.actual) {
            (Some(expected), Some(actual)) => format!("expected: {expected}\nactual:   {actual}"),
            _ => outcome.message.clone().unwrap_or_default(),
        };
        self.lines.extend(details.lines().map(|line| format!("  {line}\n")));
    }

    fn report(&self, file_name: &str) -> String {
        let Some(package) = &self.system_test_of else { return self.lines.clone() };
        let name = format!("{package}._st_{file_name}");
        let verdict = match self.failures {
            0 => "all stages passed".to_owned(),
            failures => format!("{failures} stages failed"),
        };
        format!("JS running system test {name}\n{}JS {name} {verdict}\n", self.lines)
    }
}

pub(super) fn write_types(db: &Database, path: &Path) -> Result<(), Error> {
    let signatures = flas_check::signatures(db).into_iter();
    let text: String = signatures.map(|it| format!("{} :: {}\n", it.name, it.signature)).collect();
    let is_signature =
        |line: &str| line.split_once(" :: ").is_some_and(|(name, _)| !name.contains([' ', '\t']));
    replace_report(path, &text, |old| old.lines().all(is_signature))
}

/// Replaces only an earlier report, so that a slip on the command line loses no file.
fn replace_report(path: &Path, text: &str, is_report: impl Fn(&str) -> bool) -> Result<(), Error> {
    let cannot_write = |cause| Error::cannot("write", path, cause);
    if path.is_file() {
        let old = fs::read(path).map_err(cannot_write)?;
        if !old.is_empty() && !is_report(&String::from_utf8_lossy(&old)) {
            return Err(Error::cannot("replace", path, "it is not an earlier report of flas's")
                .help("move it away, or name another file"));
        }
    }
    let folder = path.parent().map_or(Ok(()), fs::create_dir_all);
    folder.and_then(|()| fs::write(path, text)).map_err(cannot_write)
}

impl Reporter for Recorder<'_> {
    fn diagnostic(&mut self, db: &Database, diagnostic: &Diagnostic) {
        self.errors += &format!("{}\n\n", strip_str(&render_diagnostic(db, diagnostic)));
        self.shown.diagnostic(db, diagnostic);
    }

    fn test(&mut self, db: &Database, file: Option<File>, outcome: &Outcome) {
        let suite = self.suites.entry(outcome.file.clone()).or_default();
        let system_test = file.filter(|file| file.kind(db) == FileKind::SystemTest);
        suite.system_test_of = system_test.map(|file| file.package(db).to_string());
        suite.add(outcome);
        self.shown.test(db, file, outcome);
    }

    fn warning(&mut self, message: &str) {
        self.shown.warning(message);
    }

    fn explanation(&mut self, code: Code, markdown: Option<&str>) {
        self.shown.explanation(code, markdown);
    }

    fn signature(&mut self, name: &str, signature: &str) {
        self.shown.signature(name, signature);
    }

    fn unformatted(&mut self, file: &str) {
        self.shown.unformatted(file);
    }

    fn timings(&mut self, timings: &Timings<'_>) {
        self.shown.timings(timings);
    }

    fn summary(&mut self, summary: &Summary<'_>) {
        self.shown.summary(summary);
    }

    fn finish(&mut self) -> Result<(), Error> {
        self.shown.finish()
    }
}
