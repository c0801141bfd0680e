//! Definitions, implementations, references and the call hierarchy.

use expect_test::{Expect, expect};
use flas_db::{Db, Span};
use flas_ide::{Navigation, Position};

use crate::fixture::{BASKET, DESIGN, Fixture, STOCK, TESTS};

fn each(places: &[(&str, &str)], answer: impl Fn(&Fixture, Position) -> Vec<String>) -> String {
    let fixture = Fixture::shop();
    let show = |&(path, excerpt): &(&str, &str)| {
        let lines = answer(&fixture, fixture.at(path, excerpt)).into_iter();
        lines.fold(format!("{excerpt}\n"), |text, line| format!("{text}    {line}"))
    };
    places.iter().map(show).collect()
}

fn jumps(
    jump: fn(&dyn Db, Position) -> Option<Navigation>,
    places: &[(&str, &str)],
    expected: Expect,
) {
    expected.assert_eq(&each(places, |fixture, position| {
        let targets = jump(&fixture.db, position).into_iter().flat_map(|it| it.targets);
        targets.map(|target| fixture.show(target.name)).collect()
    }));
}

#[test]
fn definition_crosses_packages_and_reaches_the_library() {
    let places = [
        (BASKET, "stock.to‸tal"),
        (BASKET, "catalogue.sea‸rch"),
        (BASKET, "fou‸nd item"),
        (BASKET, "-> Coll‸ector"),
        (BASKET, "change once‸"),
        (BASKET, "label <- ‸name"),
        (BASKET, "=> find‸More"),
        (BASKET, "sh‸ow ("),
        (BASKET, "requires shop.st‸ock"),
        (TESTS, "(res‸ults.found"),
    ];
    jumps(
        flas_ide::definition,
        &places,
        expect![[r#"
        stock.to‸tal
            shop.stock/stock.fl: «total» Nil = 0
        catalogue.sea‸rch
            shop.stock/stock.fl: «search» (String words) (Number most) -> (Results results)
        fou‸nd item
            shop.stock/stock.fl: «found» (Item item)
        -> Coll‸ector
            shop/basket.fl: handler shop.stock.Results «Collector»
        change once‸
            shop/basket.fl: «once» = change value
        label <- ‸name
            shop.stock/stock.fl: String «name»
        => find‸More
            shop/basket.fl: event «findMore» (ClickEvent click)
        sh‸ow (
            flas.library/core.fl: native «show» (Any value) = String
        requires shop.st‸ock
            shop.stock/stock.fl: «»Something that is for sale.
        (res‸ults.found
            shop/basket.ut: expect catalogue search "tea" 3 -> _«results»
    "#]],
    );
}

#[test]
fn definition_goes_to_the_design_and_back() {
    let places = [
        (BASKET, "template bas‸ket"),
        (BASKET, "ti‸tle <-"),
        (BASKET, "=> r‸ow"),
        (TESTS, "rows.0.la‸bel"),
        (DESIGN, "fl‸as-card-basket"),
        (DESIGN, "flas-content-la‸bel"),
        (DESIGN, "flas-content-no‸te"),
    ];
    jumps(
        flas_ide::definition,
        &places,
        expect![[r#"
        template bas‸ket
            web/basket.html: <main id="flas-card-«basket»" class="page">
        ti‸tle <-
            web/basket.html: <h1 id="flas-content-«title»"></h1>
        => r‸ow
            shop/basket.fl: template «row»
        rows.0.la‸bel
            web/basket.html: <li id="flas-item-row"><b id="flas-content-«label»"></b><i id="flas-content-price"></i></li>
        fl‸as-card-basket
            shop/basket.fl: template «basket»
        flas-content-la‸bel
            shop/basket.fl: «label» <- name
        flas-content-no‸te
    "#]],
    );
}

#[test]
fn type_definition_lists_the_types_within_a_type() {
    let places = [(BASKET, "rows <- it‸ems"), (TESTS, "event bas‸ket"), (BASKET, "found it‸em")];
    jumps(
        flas_ide::type_definition,
        &places,
        expect![[r#"
        rows <- it‸ems
            flas.library/core.fl: union «List» A
            shop.stock/stock.fl: struct «Item»
        event bas‸ket
            shop/basket.fl: card «Basket»
        found it‸em
            shop.stock/stock.fl: struct «Item»
    "#]],
    );
}

#[test]
fn implementations_of_contracts_and_their_methods() {
    let places = [
        (STOCK, "service Cata‸logue"),
        (STOCK, "handler Res‸ults"),
        (STOCK, "fou‸nd (Item item)"),
        (BASKET, "catalogue.sea‸rch"),
    ];
    jumps(
        flas_ide::implementations,
        &places,
        expect![[r#"
        service Cata‸logue
            shop.stock/stock.fl: service «Warehouse»
        handler Res‸ults
            shop/basket.fl: handler shop.stock.Results «Collector»
        fou‸nd (Item item)
            shop/basket.fl: «found» item
        catalogue.sea‸rch
            shop.stock/stock.fl: «search» words most -> results
    "#]],
    );
}

#[test]
fn references_span_code_tests_and_designs() {
    let places = [
        (STOCK, "sea‸rch ("),
        (BASKET, "] it‸ems"),
        (DESIGN, "container-ro‸ws"),
        (STOCK, "String na‸me"),
    ];
    let text = each(&places, |fixture, position| {
        let found = flas_ide::references(&fixture.db, position).into_iter();
        found.map(|it| format!("{:?} {}", it.usage, fixture.show(it.span))).collect()
    });
    expect![[r#"
        sea‸rch (
            Read shop/basket.fl: <- catalogue.«search» "tea" 3 -> Collector
            Read shop/basket.ut: expect catalogue «search» "tea" 3 -> _results
            Definition shop.stock/stock.fl: «search» (String words) (Number most) -> (Results results)
            Implementation shop.stock/stock.fl: «search» words most -> results
        ] it‸ems
            Definition shop/basket.fl: List[shop.stock.Item] «items» <- []
            Read shop/basket.fl: sum <- show (shop.stock.total «items»)
            Read shop/basket.fl: rows <- «items» => row
            Read shop/basket.fl: isDear = shop.stock.total «items» > limit
            Write shop/basket.fl: «items» <- Cons item items
            Read shop/basket.fl: items <- Cons item «items»
        container-ro‸ws
            Read shop/basket.fl: «rows» <- items => row
            Read shop/basket.ut: match basket text «rows».0.label
            Definition web/basket.html: <ul id="flas-container-«rows»">
        String na‸me
            Read shop/basket.fl: label <- «name»
            Definition shop.stock/stock.fl: String «name»
    "#]].assert_eq(&text);
}

#[test]
fn highlights_stay_in_their_file_and_their_scope() {
    let text =
        each(&[(BASKET, "> li‸mit"), (STOCK, "(Item it‸em) rest")], |fixture, position| {
            let found = flas_ide::references_in_file(&fixture.db, position).into_iter();
            found.map(|it| fixture.show(it.span)).collect()
        });
    expect![[r#"
        > li‸mit
            shop/basket.fl: isDear = shop.stock.total items > «limit»
            shop/basket.fl: «limit» = 100
        (Item it‸em) rest
            shop.stock/stock.fl: total (Cons (Item «item») rest) = item.price + total rest
            shop.stock/stock.fl: total (Cons (Item item) rest) = «item».price + total rest
    "#]]
    .assert_eq(&text);
}

#[test]
fn the_call_hierarchy_goes_both_ways() {
    let places =
        [(BASKET, "stock.to‸tal"), (BASKET, "event find‸More"), (STOCK, "fou‸nd (Item item)")];
    let text = each(&places, |fixture, position| {
        let callable = flas_ide::callable_at(&fixture.db, position).unwrap();
        let name = Position { file: callable.file, offset: callable.item.name_range.start() };
        let incoming = flas_ide::incoming_calls(&fixture.db, name).into_iter();
        let outgoing = flas_ide::outgoing_calls(&fixture.db, name).into_iter();
        let calls = incoming
            .map(|it| ("from", it.other.file, it))
            .chain(outgoing.map(|it| ("to", name.file, it)));
        let show = |(way, file, call): (&str, _, flas_ide::Call)| {
            let site = fixture.show(Span { file, range: call.sites[0] });
            format!("{way} `{}` in {site}", call.other.item.name)
        };
        calls.map(show).collect()
    });
    expect![[r#"
        stock.to‸tal
            from `basket` in shop/basket.fl: sum <- show (shop.stock.«total» items)
            from `isDear` in shop/basket.fl: isDear = shop.stock.«total» items > limit
            from `total` in shop.stock/stock.fl: total (Cons (Item item) rest) = item.price + «total» rest
            to `total` in shop.stock/stock.fl: total (Cons (Item item) rest) = item.price + «total» rest
        event find‸More
            from `basket` in shop/basket.fl: => «findMore»
            to `search` in shop/basket.fl: <- catalogue.«search» "tea" 3 -> Collector
            to `Collector` in shop/basket.fl: <- catalogue.search "tea" 3 -> «Collector»
        fou‸nd (Item item)
            from `a found item gets a row` in shop/basket.ut: invoke (results.«found» (shop.stock.Item "Assam" 4))
            from `search` in shop.stock/stock.fl: <- results.«found» (Item words most)
    "#]].assert_eq(&text);
}
