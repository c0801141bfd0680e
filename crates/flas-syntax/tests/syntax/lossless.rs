//! Any text gives a tree that prints back byte for byte, and errors that lie within the text.

use flas_syntax::{Dialect, ErrorKind, Parse};

use crate::corpus;

fn check(text: &str, dialect: Dialect) -> Parse {
    let parse = std::panic::catch_unwind(|| Parse::new(text, dialect))
        .unwrap_or_else(|_| panic!("parsing {text:?} as {dialect:?} panicked"));
    assert_eq!(parse.syntax().text(), text, "as {dialect:?}");
    for error in parse.errors() {
        let fixes = error.fix.iter().flat_map(|(_, replacements)| replacements);
        for range in fixes.map(|it| it.range).chain([error.range]) {
            assert!(
                text.get(std::ops::Range::<usize>::from(range)).is_some(),
                "{error:?} in {text:?}"
            );
        }
    }
    parse
}

fn check_in_every_dialect(text: &str) {
    Dialect::ALL.into_iter().for_each(|dialect| _ = check(text, dialect));
}

fn check_truncations(text: &str) {
    text.char_indices().for_each(|(end, _)| check_in_every_dialect(&text[..end]));
    check_in_every_dialect(text);
}

#[test]
fn every_truncation_of_the_samples_prints_back() {
    corpus::own().iter().for_each(|sample| check_truncations(&sample.text));
}

#[test]
fn damaged_samples_print_back() {
    let pieces = ["\t", " ", "\n", "\r", "\n\t\t", "(", ")", "[", "]", "{", "}", "\"", "'", "//"];
    let more = ["|", "=", "<-", "->", "=>", ".", ",", ":", "_", "-", "1", "A", "é", "😀", "\0"];
    let pieces = [&pieces[..], &more].concat();
    let mut random = fastrand::Rng::with_seed(1);
    for sample in corpus::own() {
        for _ in 0..200 {
            let mut characters: Vec<_> = sample.text.chars().collect();
            for _ in 0..20 {
                let start = random.usize(..characters.len() - 3);
                let piece = pieces[random.usize(..pieces.len())];
                characters.splice(start..start + random.usize(..3), piece.chars());
            }
            check(&String::from_iter(characters), sample.dialect);
        }
    }
}

#[test]
fn what_is_too_deep_gets_one_error_and_does_not_overflow_the_stack() {
    let many = |piece: &str| piece.repeat(20_000);
    let staircase = (1..400).map(|depth| format!("{}f = 1\n", "\t".repeat(depth)));
    let texts = [
        format!("\tf = {}", many("(")),
        format!("\tf = {}", many("[{a:")),
        format!("\tf = {}x", many("!")),
        format!("\tf = 1{}", many(" + 1")),
        format!("\tf = a{}", many(" . a")),
        format!("\tf = {}1{}", "(".repeat(50), format!("{})", " + 1".repeat(400)).repeat(50)),
        format!("\tf {}", many("[")),
        format!("\tstruct Box\n\t\t{}A a", many("A->")),
        format!("\tstruct Box\n\t\t{}", many("List[")),
        staircase.collect(),
    ];
    // Dropping a tree recurses, so the toolchain's threads have large stacks too.
    let thread = std::thread::Builder::new().stack_size(16 << 20).spawn(move || {
        for text in texts {
            let parse = check(&text, Dialect::Source);
            let kinds: Vec<_> = parse.errors().iter().map(|error| error.kind).collect();
            assert_eq!(kinds, [ErrorKind::TooDeep], "for {:?}…", &text[..30]);
        }
    });
    thread.unwrap().join().unwrap();
}

#[test]
fn a_long_list_is_not_deep() {
    let text = format!("\tf = [{}0]", "a.b + 1, ".repeat(20_000));
    assert_eq!(check(&text, Dialect::Source).errors(), []);
}

#[test]
#[ignore = "needs a folder of FLAS files in FLAS_CASES"]
fn an_external_corpus_prints_back() {
    let samples = corpus::external();
    samples.iter().for_each(|sample| check_in_every_dialect(&sample.text));
    let short: Vec<_> = samples.iter().filter(|sample| sample.text.len() < 2000).collect();
    let few = short.iter().step_by(short.len() / 12 + 1);
    few.for_each(|sample| check_truncations(&sample.text));
}
