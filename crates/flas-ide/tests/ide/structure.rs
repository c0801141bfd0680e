//! Outlines, the search for symbols, folds, selections and tests.

use expect_test::expect;
use flas_db::{Span, TextRange};
use flas_ide::OutlineItem;

use crate::fixture::{BASKET, DESIGN, Fixture, STOCK, TESTS};

fn tree(items: &[OutlineItem], depth: usize) -> String {
    let show = |item: &OutlineItem| {
        assert!(item.range.contains_range(item.name_range), "{item:?}");
        let (indent, children) = ("  ".repeat(depth), tree(&item.children, depth + 1));
        format!("{indent}{} {:?}\n{children}", item.name, item.kind)
    };
    items.iter().map(show).collect()
}

#[test]
fn outlines_of_code_tests_and_designs() {
    let fixture = Fixture::shop();
    let trees = [BASKET, TESTS, DESIGN]
        .map(|it| tree(flas_ide::file_outline(&fixture.db, fixture.file(it)), 0));
    expect![[r#"
        Basket Actor
          items Field
          owner Field
          catalogue Field
          basket Template
            title DesignField
            sum DesignField
            rows DesignField
            more DesignField
          row Template
            label DesignField
          isDear Constant
          findMore Event
          Collector Handler
            found Method
        limit Constant
        twice Function
          once Constant

        a found item gets a row Test
          catalogue Variable
          basket Variable
        twice applies a function two times Test

        basket Template
          title DesignField
          sum DesignField
          note DesignField
          rows DesignField
          more DesignField
        row Template
          label DesignField
          price DesignField
    "#]]
    .assert_eq(&trees.join("\n"));
}

#[test]
fn a_search_ranks_whole_names_first() {
    let fixture = Fixture::shop();
    let found = flas_ide::search_project(&fixture.db, "item", 10).into_iter();
    let lines = found.map(|it| format!("{} in {}\n", it.item.name, it.container));
    expect![[r#"
        Item in shop.stock
        item in Gift
        items in Basket
        a found item gets a row in shop
    "#]]
    .assert_eq(&lines.collect::<String>());
}

#[test]
fn blocks_continuations_and_comments_fold() {
    let source = "One\nand two.\n\tf x\n\t\t| x = 1\n\t\t| = 2\n\nAlone.\n\tlong = [1,\n\t  2]\n\tshort = 1\n";
    let fixture = Fixture::shop_with(&[("shop/new.fl", source)]);
    let folds = flas_ide::folds(&fixture.db, fixture.file("shop/new.fl")).into_iter();
    let lines = folds.map(|fold| format!("{:?} {}\n", &source[fold.range], fold.is_comment));
    expect![[r#"
        "One\nand two." true
        "f x\n\t\t| x = 1\n\t\t| = 2" false
        "long = [1,\n\t  2]" false
    "#]]
    .assert_eq(&lines.collect::<String>());
}

#[test]
fn a_selection_grows_by_syntax() {
    let fixture = Fixture::shop();
    let position = fixture.at(STOCK, "item.pri‸ce");
    let ranges = flas_ide::selection_ranges(&fixture.db, position);
    let show = |&range: &TextRange| fixture.show(Span { file: position.file, range });
    expect![[r#"
        shop.stock/stock.fl: total (Cons (Item item) rest) = item.«price» + total rest
        shop.stock/stock.fl: total (Cons (Item item) rest) = «item.price» + total rest
        shop.stock/stock.fl: total (Cons (Item item) rest) = «item.price + total rest»
        shop.stock/stock.fl: «total (Cons (Item item) rest) = item.price + total rest»
    "#]]
    .assert_eq(&ranges[..ranges.len() - 1].iter().map(show).collect::<String>());
}

#[test]
fn tests_are_found_by_name_and_ignored_ones_are_not() {
    let fixture = Fixture::shop_with(&[("shop/more.ut", "\tignore not yet\n\ttest one more\n")]);
    let tests = flas_ide::project_tests(&fixture.db).into_iter();
    let lines = tests.map(|it| format!("{} at {}", it.name, fixture.show(it.heading)));
    expect![[r#"
        a found item gets a row at shop/basket.ut: «test a found item gets a row»
        twice applies a function two times at shop/basket.ut: «test twice applies a function two times»
        one more at shop/more.ut: «test one more»
    "#]].assert_eq(&lines.collect::<String>());
}
