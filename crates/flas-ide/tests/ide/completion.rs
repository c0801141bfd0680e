//! Completion in each sort of place.

use expect_test::{Expect, expect};
use flas_ide::Position;

use crate::fixture::{BASKET, DESIGN, Fixture, STYLE_SHEET, TESTS};

const SHOWN: usize = 8;

/// The first few that start as the typed word does, as an editor would show them.
fn offered((fixture, position): (Fixture, Position)) -> String {
    let Some(found) = flas_ide::completions(&fixture.db, position, &[STYLE_SHEET.to_owned()])
    else {
        return "(none)".into();
    };
    let typed = &position.file.text(&fixture.db)[found.range];
    let matching =
        found.items.iter().filter(|it| it.label.split('.').any(|it| it.starts_with(typed)));
    let mut texts: Vec<_> =
        matching.map(|it| it.text.as_deref().unwrap_or(&it.label).trim()).collect();
    if texts.len() > SHOWN {
        texts.splice(SHOWN.., ["…"]);
    }
    if texts.is_empty() { "(none)".into() } else { texts.join(", ") }
}

fn line(text: &str, offered: String) -> String {
    let with_cursor = text.lines().find(|line| line.contains('‸')).unwrap();
    format!("{}\n    {offered}\n", with_cursor.trim_start())
}

fn in_new_file(path: &str, texts: &[&str], expected: Expect) {
    let lines = texts.iter().map(|text| line(text, offered(Fixture::typing(path, text))));
    expected.assert_eq(&lines.collect::<String>());
}

fn in_shop(path: &str, changes: &[(&str, &str)], expected: Expect) {
    let lines =
        changes.iter().map(|(old, new)| line(new, offered(Fixture::changing(path, old, new))));
    expected.assert_eq(&lines.collect::<String>());
}

#[test]
fn values_come_by_scope() {
    let texts = [
        "\tf apple = a‸\n\t\tacorn = 1\n\t\t\tapricot = 2\n\tg avocado = 1",
        "\tf apple\n\t\t| a‸\n\t\t| = acorn\n\t\t\tacorn = 1",
        "\tf lime = (twice (li‸",
        "\tx = tot‸",
        "\tx = disp‸",
    ];
    in_new_file(
        "shop/new.fl",
        &texts,
        expect![[r#"
        f apple = a‸
            acorn, apple, abs, all, always, andThen, any, append, …
        | a‸
            all, any, acorn, apple, abs, always, andThen, append, …
        f lime = (twice (li‸
            lime, limit
        x = tot‸
            shop.stock.total
        x = disp‸
            (none)
    "#]],
    );
}

#[test]
fn values_of_the_needed_type_come_first() {
    let texts = [
        "\tf (String lane) (Number level) (Boolean live) = round l‸",
        "\tf (String lane) (Number level) (Boolean live) = strlen (l‸",
        "\tf (String lane) (Number level) (Boolean live)\n\t\t| l‸",
    ];
    in_new_file(
        "shop/new.fl",
        &texts,
        expect![[r#"
        f (String lane) (Number level) (Boolean live) = round l‸
            level, limit, length, ln, live, lane, lastItem, lookup
        f (String lane) (Number level) (Boolean live) = strlen (l‸
            lane, live, level, limit, lastItem, length, ln, lookup
        | l‸
            live, level, lane, limit, lastItem, length, ln, lookup
    "#]],
    );
}

#[test]
fn members_and_packages_follow_a_dot() {
    let texts = [
        "\tf (shop.stock.Item item) = item.‸",
        "\tf (shop.stock.Gift gift) = show (gift.item.p‸",
        "\tf = (shop.stock.Item \"tea\" 1).‸",
        "\tmethod m (shop.stock.Results results)\n\t\t<- results.‸",
        "\tf (Basket basket) = basket.‸",
        "\tf = Crobag.‸",
        "\tf = shop.‸",
        "\tf = shop.stock.‸",
        "\tagent Helper\n\t\trequires shop.stock.‸",
        "\tstruct Order\n\t\tshop.stock.I‸",
    ];
    in_new_file(
        "shop/new.fl",
        &texts,
        expect![[r#"
        f (shop.stock.Item item) = item.‸
            name, price
        f (shop.stock.Gift gift) = show (gift.item.p‸
            price
        f = (shop.stock.Item "tea" 1).‸
            name, price
        <- results.‸
            found, done, success, failure
        f (Basket basket) = basket.‸
            (none)
        f = Crobag.‸
            new
        f = shop.‸
            Basket, f, limit, twice, stock
        f = shop.stock.‸
            Discount, Gift, Item, Warehouse, total
        requires shop.stock.‸
            Catalogue
        shop.stock.I‸
            Item
    "#]],
    );
}

#[test]
fn keywords_and_types_fit_their_place() {
    let texts = [
        "\tc‸",
        "\tagent Helper\n\t\t‸",
        "\tobject Tally\n\t\tc‸",
        "\tcontract ‸",
        "\tstruct Order\n\t\tList[Str‸",
        "\tf (Bas‸",
        "\tf (shop.stock.Item { ‸",
        "\tcard Page\n\t\tevent go (‸",
        "\tagent Helper\n\t\timplements Li‸",
        "\tf new‸",
        "\tstruct ‸",
        "A comment ab‸",
        "\tx = \"a str‸ing\"",
        "\tx = 1 // li‸",
    ];
    in_new_file(
        "shop/new.fl",
        &texts,
        expect![[r#"
        c‸
            contract, card
        ‸
            state, requires, implements, provides, method, handler
        c‸
            ctor
        contract ‸
            service, handler
        List[Str‸
            String
        f (Bas‸
            Basket
        f (shop.stock.Item { ‸
            name:, price:
        event go (‸
            BlurEvent, ChangeEvent, ClickEvent, ContextMenuEvent, DoubleClickEvent, DragEndEvent, DragOverEvent, DragStartEvent, …
        implements Li‸
            Lifecycle
        f new‸
            (none)
        struct ‸
            (none)
        A comment ab‸
            (none)
        x = "a str‸ing"
            (none)
        x = 1 // li‸
            (none)
    "#]],
    );
}

#[test]
fn missing_methods_come_with_their_parameters() {
    let texts = [
        "\tagent Helper\n\t\tprovides shop.stock.Catalogue\n\t\t\t‸",
        "\thandler shop.stock.Results Reader\n\t\tdone\n\t\t‸",
        "\thandler shop.stock.Results Reader\n\t\tfo‸",
    ];
    in_new_file(
        "shop/new.fl",
        &texts,
        expect![[r#"
        ‸
            search words most -> results
        ‸
            found item, success, failure message
        fo‸
            found item
    "#]],
    );
}

#[test]
fn templates_draw_on_the_design() {
    let changes = [
        ("title <- owner", "‸"),
        ("title <- owner", "title <- ow‸"),
        ("label <- name", "label <- pr‸"),
        ("template basket", "template ‸"),
        ("template row", "template ‸"),
        ("=> row", "=> ‸"),
        ("=> findMore", "=> ‸"),
        ("\"dear\"", "\"‸\""),
        ("\"dear\"", "\"dear sold-‸"),
        ("items <- Cons item items", "‸"),
    ];
    in_shop(
        BASKET,
        &changes,
        expect![[r#"
        ‸
            title <-, note <-
        title <- ow‸
            owner
        label <- pr‸
            price, product
        template ‸
            basket
        template ‸
            row
        => ‸
            row
        => ‸
            findMore
        "‸"
            dear, on-offer, page, sold-out
        "dear sold-‸
            sold-out
        ‸
            items, owner, catalogue, item
    "#]],
    );
    in_shop(
        DESIGN,
        &[("flas-content-note", "flas-co‸"), ("More<", "Mo‸<")],
        expect![[r#"
        flas-co‸
            flas-content-, flas-container-
        Mo‸<
            (none)
    "#]],
    );
}

#[test]
fn tests_complete_steps_methods_and_zones() {
    let step = "match basket text rows.0.label";
    let steps = [
        "e‸",
        "match ‸",
        "match basket ‸",
        "match basket text ‸",
        "match basket text rows.0.‸",
        "match basket text rows.0:‸",
        "match basket text rows.0.label ‸",
        "event basket mo‸",
        "event basket more Cl‸",
        "expect catalogue ‸",
        "contract basket Li‸",
        "contract basket Lifecycle l‸",
        "assert basket.‸",
        "data shop.stock.Item item\n\t\t\t‸",
    ];
    in_shop(
        TESTS,
        &steps.map(|new| (step, new)),
        expect![[r#"
            e‸
                event, expect
            match ‸
                results, basket, catalogue
            match basket ‸
                text, style, value, scroll, image, href, route, title
            match basket text ‸
                title, sum, note, rows, more, contains
            match basket text rows.0.‸
                label, price
            match basket text rows.0:‸
                row
            match basket text rows.0.label ‸
                contains, fails
            event basket mo‸
                more
            event basket more Cl‸
                ClickEvent
            expect catalogue ‸
                search
            contract basket Li‸
                Lifecycle
            contract basket Lifecycle l‸
                load
            assert basket.‸
                items, owner, catalogue, isDear
            ‸
                name <-, price <-
        "#]],
    );
}

#[test]
fn assemblies_complete_their_lines_cards_and_actions() {
    let texts = [
        "\t‸",
        "\tapplication\n\t\t‸",
        "\tapplication\n\t\troutes\n\t\t\tmain <- B‸",
        "\tapplication\n\t\troutes\n\t\t\tmain <- Basket\n\t\t\tenter\n\t\t\t\t‸",
        "\tapplication\n\t\troutes\n\t\t\tmain <- Basket\n\t\t\tenter\n\t\t\t\tmain.l‸",
    ];
    in_new_file(
        "shop/new.fa",
        &texts,
        expect![[r#"
        ‸
            application, library
        ‸
            title, baseuri, routes, card
        main <- B‸
            Basket
        ‸
            main
        main.l‸
            load
    "#]],
    );
}

#[test]
fn an_item_has_its_type_and_documentation() {
    let (fixture, position) = Fixture::typing("shop/new.fl", "\tx = shop.stock.to‸");
    let found = flas_ide::completions(&fixture.db, position, &[]).unwrap();
    let total = found.items.iter().find(|item| item.label == "total").unwrap();
    assert_eq!(total.detail.as_deref(), Some("List[shop.stock.Item]->Number"));
    assert_eq!(total.documentation.as_deref(), Some("What some items cost together."));
}

#[test]
fn attributes_follow_an_at_sign() {
    let inserted = |(fixture, position): (Fixture, Position)| {
        let found = flas_ide::completions(&fixture.db, position, &[])?;
        let typed = &position.file.text(&fixture.db)[found.range];
        let first = found.items.into_iter().find(|it| it.label.starts_with(typed))?;
        Some(format!("{typed}|{}", first.text?))
    };
    let in_template = |line| inserted(Fixture::changing(BASKET, "=> findMore", line));
    assert_eq!(in_template("@‸").unwrap(), "@|@focus <- ");
    assert_eq!(in_template("@aria-ex‸").unwrap(), "@aria-ex|@aria-expanded <- ");
    assert_eq!(in_template("@style.w‸").unwrap(), "@style.w|@style.width <- ");
    assert_eq!(in_template("@title <- \"me@‸\""), None);
    assert_eq!(in_template("// @‸"), None);
    assert_eq!(inserted(Fixture::changing(BASKET, "limit = 100", "@‸")), None);
    let test = "\ttest t\n\t\tdata Basket basket\n\t\tmatch basket @dis‸";
    assert_eq!(inserted(Fixture::typing("shop/new.ut", test)).unwrap(), "@dis|@disabled");
}

#[test]
fn an_item_of_another_package_is_found_by_its_own_name() {
    let (fixture, position) = Fixture::typing("shop/new.fl", "\tx = tot‸");
    let items = flas_ide::completions(&fixture.db, position, &[]).unwrap().items;
    let total = items.iter().find(|it| it.label == "shop.stock.total").unwrap();
    assert_eq!(total.filter.as_deref(), Some("total"));
}
