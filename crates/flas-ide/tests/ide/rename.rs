//! Renaming, and refusing to.

use expect_test::{Expect, expect};
use flas_db::{Span, TextRange, TextSize};

use crate::fixture::{BASKET, DESIGN, Fixture, STOCK, TESTS};

fn renames(path: &str, excerpt: &str, new_name: &str, expected: Expect) {
    let mut fixture = Fixture::shop();
    let rename = flas_ide::rename(&fixture.db, fixture.at(path, excerpt), new_name).unwrap();
    expected
        .assert_eq(&rename.edits.iter().map(|edit| fixture.show(edit.place)).collect::<String>());
    fixture.apply(&rename.edits);
    assert_eq!(fixture.errors(), [""; 0]);
}

#[test]
fn a_contract_method_goes_with_its_implementations_calls_and_tests() {
    renames(
        BASKET,
        "catalogue.sea‸rch",
        "find",
        expect![[r#"
        shop/basket.fl: <- catalogue.«search» "tea" 3 -> Collector
        shop/basket.ut: expect catalogue «search» "tea" 3 -> _results
        shop.stock/stock.fl: «search» (String words) (Number most) -> (Results results)
        shop.stock/stock.fl: «search» words most -> results
    "#]],
    );
}

#[test]
fn a_template_field_goes_with_its_id_and_zones() {
    renames(
        TESTS,
        "rows.0.la‸bel",
        "item-name",
        expect![[r#"
        shop/basket.fl: «label» <- name
        shop/basket.ut: match basket text rows.0.«label»
        web/basket.html: <li id="flas-item-row"><b id="flas-content-«label»"></b><i id="flas-content-price"></i></li>
    "#]],
    );
}

#[test]
fn a_template_can_be_renamed_from_its_id() {
    renames(
        DESIGN,
        "flas-item-r‸ow",
        "line",
        expect![[r#"
        shop/basket.fl: rows <- items => «row»
        shop/basket.fl: template «row»
        web/basket.html: <li id="flas-item-«row»"><b id="flas-content-label"></b><i id="flas-content-price"></i></li>
    "#]],
    );
}

#[test]
fn a_field_goes_with_its_bare_uses_in_templates() {
    renames(
        STOCK,
        "String na‸me",
        "caption",
        expect![[r#"
        shop/basket.fl: label <- «name»
        shop.stock/stock.fl: String «name»
    "#]],
    );
}

#[test]
fn an_inner_handler_is_renamed() {
    renames(
        BASKET,
        "-> Coll‸ector",
        "Gatherer",
        expect![[r#"
        shop/basket.fl: <- catalogue.search "tea" 3 -> «Collector»
        shop/basket.fl: handler shop.stock.Results «Collector»
    "#]],
    );
}

#[test]
fn a_variable_that_a_test_introduces_keeps_its_underscore() {
    renames(
        TESTS,
        "(res‸ults.found",
        "reply",
        expect![[r#"
        shop/basket.ut: expect catalogue search "tea" 3 -> _«results»
        shop/basket.ut: invoke («results».found (shop.stock.Item "Assam" 4))
    "#]],
    );
}

#[test]
fn a_package_takes_its_folder_along() {
    let fixture = Fixture::shop();
    let rename = flas_ide::rename(&fixture.db, fixture.at(BASKET, "sh‸op.stock"), "goods").unwrap();
    assert_eq!(rename.moved, [fixture.file(STOCK)]);
    let mentions = [BASKET, TESTS].map(|path| fixture.text(path).matches("shop.stock").count());
    assert_eq!(rename.edits.len(), mentions.iter().sum::<usize>());
}

#[test]
fn a_zone_that_two_templates_share_renames_both_fields() {
    let code = "\tcard Offers\n\t\tstate\n\t\t\tList[shop.stock.Offer] offers <- []\n\
        \t\ttemplate offers\n\t\t\tall <- offers\n\
        \t\ttemplate cut <- (shop.stock.Discount cut)\n\t\t\ttag <- \"cut\"\n\
        \t\ttemplate gift <- (shop.stock.Gift gift)\n\t\t\ttag <- \"gift\"\n";
    let design = "<p id='flas-card-offers'><b id='flas-container-all'></b></p>\n\
        <p id='flas-item-cut'><b id='flas-content-tag'></b></p>\n\
        <p id='flas-item-gift'><b id='flas-content-tag'></b></p>";
    let test = "\ttest t\n\t\tdata Offers offers\n\t\tmatch offers text all.0.tag fails\n";
    let mut fixture =
        Fixture::shop_with(&[("shop/a.fl", code), ("web/a.html", design), ("shop/a.ut", test)]);
    assert_eq!(fixture.errors(), [""; 0]);
    let rename =
        flas_ide::rename(&fixture.db, fixture.at("shop/a.fl", "ta‸g <-"), "badge").unwrap();
    assert_eq!(rename.edits.len(), 5);
    fixture.apply(&rename.edits);
    assert_eq!(fixture.errors(), [""; 0]);
}

#[test]
fn clashes_bad_names_and_foreign_names_are_refused() {
    let fixture = Fixture::shop();
    let attempts = [
        (BASKET, "li‸mit = 100", "twice"),
        (BASKET, "li‸mit = 100", "show"),
        (BASKET, "li‸mit = 100", "owner"),
        (BASKET, "change on‸ce", "value"),
        (BASKET, "found it‸em", "items"),
        (BASKET, "ti‸tle <-", "note"),
        (STOCK, "struct Gi‸ft", "Discount"),
        (STOCK, "struct Gi‸ft", "gift"),
        (BASKET, "li‸mit = 100", "top limit"),
        (BASKET, "sh‸ow (", "display"),
        (BASKET, "sh‸op.stock", "shop"),
        (BASKET, "= 1‸00", "hundred"),
    ];
    let refusals = attempts.map(|(path, excerpt, name)| {
        flas_ide::rename(&fixture.db, fixture.at(path, excerpt), name).expect_err(name) + "\n"
    });
    expect![[r#"
        `limit` cannot be renamed to `twice`: in `shop/basket.fl`, it would clash with another `twice`.
        `limit` cannot be renamed to `show`: in `shop/basket.fl`, it would clash with another `show`.
        `limit` cannot be renamed to `owner`: in `shop/basket.fl`, it would clash with another `owner`.
        `once` cannot be renamed to `value`: in `shop/basket.fl`, it would clash with another `value`.
        `item` cannot be renamed to `items`: in `shop/basket.fl`, it would clash with another `items`.
        `title` cannot be renamed to `note`: in `web/basket.html`, it would clash with another `note`.
        `Gift` cannot be renamed to `Discount`: in `shop.stock/stock.fl`, it would clash with another `Discount`.
        `gift` will not do: such a name starts with a capital, goes on with letters, digits and `_`, and is not like a type variable.
        `top limit` will not do: such a name starts with a lower-case letter, and goes on with letters, digits and `_`.
        `show` belongs to the standard library.
        There is already a package named `shop`.
        There is no name here to rename.
    "#]].assert_eq(&refusals.concat());
}

#[test]
fn preparing_selects_the_name_within_an_id() {
    let fixture = Fixture::shop();
    let position = fixture.at(DESIGN, "fl‸as-content-title");
    let range = flas_ide::prepare_rename(&fixture.db, position).unwrap();
    assert_eq!(range, TextRange::at(fixture.at(DESIGN, "‸title").offset, TextSize::of("title")));
    assert!(fixture.show(Span { file: position.file, range }).contains("flas-content-«title»"));
}
