//! Damaged input never makes the toolchain panic or hang. `test-data/README.md` tells how to search
//! for longer than these tests do by default.

mod cache;
mod corpus;
mod mutator;
mod search;

use std::time::Duration;

use flas_syntax::{Dialect, Parse, SyntaxElement, SyntaxKind};
use flas_test::Options;

use self::corpus::{Corpus, dialect_of};
use self::search::{Trial, search};
use super::project::{Compiler, describe};

const MANIFEST: &str = "# Where things are\nsources = [\"demo\", 'web']\n\
    designs = [\n  \"web\", # pages\n  \"\"\"demo\"\"\",\n]\nimports = []\n";

#[test]
fn parsers() {
    search("parsers", 300, Compiler::new, |compiler, trial| match trial.random.u8(..16) {
        0 => read_manifest(compiler, trial),
        1..4 => split_design(trial),
        _ => parse_code(trial),
    });
}

fn read_manifest(compiler: &mut Compiler, trial: &mut Trial) -> bool {
    let mut bytes = mutator::bytes(MANIFEST.as_bytes(), &mut trial.random);
    // No mutant may name a place outside its own folder, which would then be searched.
    bytes.retain(|byte| !b"./\\:".contains(byte));
    trial.describe(bytes.escape_ascii().to_string());
    let empty = |path: &str| (path.to_owned(), Vec::new());
    let compiled =
        compiler.load(&[("flas.toml".into(), bytes), empty("demo/a.fl"), empty("web/a")]);
    compiled.render(&compiled.diagnostics).is_empty()
}

fn split_design(trial: &mut Trial) -> bool {
    let (_, page) = Corpus::get().mutated_file(|path| path.ends_with(".html"), trial);
    let errors = flas_design::split(&page).errors;
    assert!(errors.iter().all(|it| page.get(std::ops::Range::from(it.range)).is_some()));
    errors.is_empty()
}

fn parse_code(trial: &mut Trial) -> bool {
    let (_, text) = Corpus::get().mutated_file(|path| dialect_of(path).is_some(), trial);
    let parses = Dialect::ALL.map(|dialect| Parse::new(&text, dialect));
    for parse in &parses {
        assert!(parse.syntax().text() == *text, "the tree has lost text");
        assert!(
            parse.errors().iter().all(|it| text.get(std::ops::Range::from(it.range)).is_some())
        );
    }
    parses.iter().any(|parse| parse.errors().is_empty())
}

#[test]
fn checker_and_code_generator() {
    search("checker", 20, Compiler::new, |compiler, trial| {
        let compiled = compiler.load(&Corpus::get().mutated_project(trial));
        compiled.render(&compiled.with_hints(true));
        let Some(program) = compiled.program() else { return false };
        // A mutant's tests may fail or go on for ever, but not for a fault in its JavaScript.
        let options = Options { time_limit: Duration::from_secs(1), ..Options::default() };
        for report in flas_test::run(&program, &options, |_| {}).unwrap().iter().map(describe) {
            let faults = ["SyntaxError", "ReferenceError", "TypeError"];
            assert!(!faults.iter().any(|fault| report.contains(fault)), "{report}");
        }
        true
    });
}

#[test]
fn formatter() {
    let check = |(): &mut (), trial: &mut Trial| {
        let (path, text) = Corpus::get().mutated_file(|path| dialect_of(path).is_some(), trial);
        let dialect = dialect_of(path).unwrap();
        let Some(formatted) = flas_fmt::format(&text, dialect) else { return false };
        assert!(meaning(&formatted, dialect) == meaning(&text, dialect), "the meaning has changed");
        let again = flas_fmt::format(&formatted, dialect);
        assert!(again == Some(formatted), "a second run changes the text");
        true
    };
    search("formatter", 300, || (), check);
}

/// Every node, token and comment, with its depth in the tree.
fn meaning(text: &str, dialect: Dialect) -> Vec<(usize, SyntaxKind, String)> {
    use SyntaxKind::{Indent, Newline, Whitespace};
    let describe = |element: SyntaxElement| {
        let text = element.as_token().map_or("", |token| token.text().trim_end());
        (element.ancestors().count(), element.kind(), text.to_owned())
    };
    let elements = Parse::new(text, dialect).syntax().descendants_with_tokens();
    elements
        .filter(|it| !matches!(it.kind(), Indent | Newline | Whitespace))
        .map(describe)
        .collect()
}

#[test]
fn cache_reader() {
    search("cache", 20, cache::CachedProject::new, cache::CachedProject::build_from_damaged_cache);
}
