//! What is said about each mistake, and the tree that is left. Snapshots are in `errors/`.

use expect_test::expect_file;
use flas_syntax::{Dialect, ErrorKind, Parse, TextSize};

use crate::{corpus, render};

fn check(snapshot: &str, dialect: Dialect, texts: &[&str]) {
    let report = |text: &&str| {
        let parse = Parse::new(text, dialect);
        let errors: String = parse.errors().iter().map(|it| render::error(text, it)).collect();
        format!("--- {text:?}\n{errors}{}", render::tree(&parse))
    };
    let reports: Vec<_> = texts.iter().map(report).collect();
    expect_file![format!("errors/{snapshot}.txt")].assert_eq(&reports.join("\n"));
}

#[test]
fn a_mistake_on_any_line_is_reported_once_and_spares_the_other_definitions() {
    for sample in corpus::own() {
        let intact = Parse::new(&sample.text, sample.dialect).syntax();
        for (end, _) in sample.text.match_indices('\n') {
            let text = format!("{} ?{}", &sample.text[..end], &sample.text[end..]);
            let parse = Parse::new(&text, sample.dialect);
            assert!(parse.errors().len() <= 1, "{:?}", parse.errors());
            let before = intact.children().map(|it| it.green().to_owned());
            let after: Vec<_> = parse.syntax().children().map(|it| it.green().to_owned()).collect();
            assert_eq!(after.len(), intact.children().count());
            assert!(before.zip(after).filter(|(before, after)| before != after).count() <= 1);
        }
    }
}

#[test]
fn only_a_line_that_could_not_be_parsed_counts_as_broken() {
    let parse = Parse::new("\ta = 1\n\tb = (2\n\t  + 3\n\tc = 4", Dialect::Source);
    assert_eq!(parse.errors()[0].kind, ErrorKind::UnbalancedBrackets);
    let broken = [1, 8, 19, 23].map(|offset| parse.is_on_broken_line(TextSize::new(offset)));
    assert_eq!(broken, [false, true, true, false]);
}

#[test]
fn brackets() {
    let texts = [
        "\tf = (1 + 2",
        "\tf = [1, 2)",
        "\tf = 1)",
        "\tf = [1, ]",
        "\tf = { a 1 }",
        "\tf = ()",
        "\tf = (a = b)",
    ];
    check("brackets", Dialect::Source, &texts);
}

#[test]
fn strings_and_stray_characters() {
    let texts = [
        "\tf = \"open",
        "\tf = 1;",
        "\tf = a & b",
        "\tf = “a”",
        "\tf = 1 # note",
        "\tf = \\x",
        "\tcafé = 1",
        "\tf = 1\u{200B}",
        "\tf = 2 – 1",
    ];
    check("strings_and_stray_characters", Dialect::Source, &texts);
}

#[test]
fn expressions() {
    let texts =
        ["\tf =", "\tf = 1 +", "\tf = a.", "\tf = x : xs", "\tf = cast Book", "\tf = a < = b"];
    check("expressions", Dialect::Source, &texts);
}

#[test]
fn indentation() {
    let texts = [
        "\t\tf = 1\n\t\tg = 2",
        "\tf = g\n\t\t\tg = 1\n\t\t\t  + i\n\t\t\t\ti = 3\n\t\t\th = 2\n\tj = 4",
        "\t  f = 1",
        "\tf = 1\n\t\t  + 2",
        "\tf = g\n\t\tg = 1\n\t  + 2",
        "  f = g\n    g = 1",
        "\tg = 2\n    f = 1",
        "  Prose, which may say that x = 1.",
    ];
    check("indentation", Dialect::Source, &texts);
}

#[test]
fn functions() {
    let texts = [
        "\tf x",
        "\tF x = 1",
        "\tf x = 1\n\t\t| x = 2",
        "\tf x\n\t\t| = 1\n\t\t| x = 2",
        "\tf x\n\t\t| x = y\n\t\t\ty = 1\n\t\t| = 2",
        "\tf x\n\t\ty = 1",
        "\t(a) = 1",
        "\tf () = 1",
        "\tf (Book { title }) = 1",
        "\tf = 1\n\t\tstruct Box",
        "\timport lists",
        "\ttest it works\n\t\tassert 1",
    ];
    check("functions", Dialect::Source, &texts);
}

#[test]
fn methods() {
    let texts = [
        "\tmethod go = 1",
        "\tmethod go\n\t\tx = 1",
        "\tmethod go\n\t\tdesk.search 1",
        "\tmethod go\n\t\t<- a\n\t\t| b\n\t\t\t<- c",
        "\tmethod go\n\t\t|\n\t\t| b",
        "\thandler Results",
    ];
    check("methods", Dialect::Source, &texts);
}

#[test]
fn declarations() {
    let texts = [
        "\tstruct",
        "\tstruct box\n\t\tNumber n",
        "\tstruct A",
        "\tstruct Box Item",
        "\tstruct Box\n\t\tname String",
        "\tstruct Box\n\t\tNumber n = 1",
        "\tstruct Box\n\t\tNumber n\n\t\t\tNumber m",
        "\tunion Slot",
        "\tservice Index\n\t\tstate\n\t\t\tNumber n",
        "\tagent Clerk\n\t\ttemplate clerk",
        "\tcard Shelf\n\t\tctor make",
        "\tobject Box\n\t\timplements Notices",
        "\tcard Shelf\n\t\trequires Catalogue",
    ];
    check("declarations", Dialect::Source, &texts);
}

#[test]
fn templates() {
    let texts = [
        "\tcard Shelf\n\t\ttemplate",
        "\tcard Shelf\n\t\ttemplate t <- book",
        "\tcard Shelf\n\t\ttemplate t\n\t\t\ttitle = 1",
        "\tcard Shelf\n\t\ttemplate t\n\t\t\ttitle\n\t\t\t\t<- 1\n\t\t\t\t| a <- 2",
        "\tcard Shelf\n\t\ttemplate t\n\t\t\t=> \"wide\"",
        "\tcard Shelf\n\t\ttemplate t\n\t\t\t| wide",
        "\tcard Shelf\n\t\ttemplate t\n\t\t\t| => \"a\" || \"b\"",
        "\tcard Shelf\n\t\ttemplate t\n\t\t\t| a =>",
    ];
    check("templates", Dialect::Source, &texts);
}

#[test]
fn unit_tests() {
    let texts = [
        "\tf = 1",
        "\ttest",
        "\ttest t\n\t\tcheck 1\n\t\t\t1",
        "\ttest t\n\t\tassert 1",
        "\ttest t\n\t\tassert 1\n\t\t\t1\n\t\t\t2",
        "\ttest t\n\t\tmatch c colour",
        "\ttest t\n\t\tnewdiv 1.5",
        "\ttest t\n\t\texpect m go -> h",
        "\ttest t\n\t\tevent c",
    ];
    check("unit_tests", Dialect::UnitTests, &texts);
}

#[test]
fn system_tests() {
    let texts = [
        "\tdata Book b",
        "\ttest t\n\tconfigure",
        "\tfinally\n\ttest t",
        "\tconfigure\n\t\tajax get s",
    ];
    check("system_tests", Dialect::SystemTest, &texts);
}

#[test]
fn protocol_tests() {
    let texts =
        ["\ttest t", "\tprotocol Catalogue c\n\tprotocol Notices n", "\tprotocol Catalogue"];
    check("protocol_tests", Dialect::ProtocolTests, &texts);
}

#[test]
fn assemblies() {
    let texts = [
        "\tf = 1",
        "\tapplication\n\t\tmain <- Shelf",
        "\tapplication\n\t\ttitle Library",
        "\tapplication\n\t\troutes\n\t\t\tmain Shelf",
    ];
    check("assemblies", Dialect::Assembly, &texts);
}
