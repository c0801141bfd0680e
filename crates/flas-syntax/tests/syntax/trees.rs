//! The tree of each construct. A sample's snapshot lies beside it, as `NAME.tree`.

use expect_test::{expect, expect_file};
use flas_syntax::{Dialect, Parse, ast};

use crate::{corpus, render};

#[test]
fn each_sample_has_its_tree_and_no_error() {
    for sample in corpus::own() {
        let parse = Parse::new(&sample.text, sample.dialect);
        assert_eq!(parse.errors(), [], "in {}", sample.path.display());
        expect_file![sample.path.with_extension("tree")].assert_eq(&render::tree(&parse));
    }
}

#[test]
fn line_ends_and_trailing_spaces_do_not_change_a_tree() {
    for sample in corpus::own() {
        let tree = |text: &str| render::tree(&Parse::new(text, sample.dialect));
        for line_end in ["\r\n", "\r", " \t\n"] {
            let changed = sample.text.replace('\n', line_end);
            assert_eq!(tree(&changed), tree(&sample.text), "with {line_end:?}");
        }
    }
}

#[test]
fn a_comment_with_no_code_on_its_line_may_be_indented_anyhow() {
    let text = "\tf = g\n\t\t\t\t// deep\n   // spaces\n\t \n\t\tg = 1";
    let parse = Parse::new(text, Dialect::Source);
    assert_eq!(parse.errors(), []);
    expect![[r#"
        FunctionCase f = g
            FunctionCase g = 1
    "#]]
    .assert_eq(&render::tree(&parse));
}

#[test]
fn documentation_is_the_prose_directly_above_a_line() {
    let text =
        "A heading.\n\nOne, \r\nand two.\r\n\ta =\nAfter a mistake.\n\tb = 1\nApart.\n\n\tc = 1";
    let file = Parse::new(text, Dialect::Source).syntax();
    let found: Vec<_> = file.children().map(|line| ast::documentation(&line)).collect();
    assert_eq!(found, [Some("One,\nand two.".into()), Some("After a mistake.".into()), None]);
}
