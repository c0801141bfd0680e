//! Hover, signature help, inlay hints and highlighting.

use expect_test::{Expect, expect};
use flas_db::{TextRange, TextSize};

use crate::fixture::{BASKET, DESIGN, Fixture, STOCK, TESTS};

fn hovers(places: &[(&str, &str)], expected: Expect) {
    let fixture = Fixture::shop();
    let show = |&(path, excerpt): &(&str, &str)| {
        let hover = flas_ide::hover(&fixture.db, fixture.at(path, excerpt));
        let parts = hover.map(|it| [vec![it.code], it.prose].concat()).unwrap_or_default();
        let lines = parts.iter().flat_map(|it| it.lines());
        let lines = lines.map(|line| format!("    {}\n", line.replace('\t', "  ")));
        format!("{excerpt}\n{}", lines.collect::<String>())
    };
    expected.assert_eq(&places.iter().map(show).collect::<String>());
}

#[test]
fn hover_gives_a_name_its_type_and_documentation() {
    let places = [
        (BASKET, "stock.to‸tal items"),
        (BASKET, "tw‸ice change"),
        (BASKET, "twice change val‸ue"),
        (BASKET, "change on‸ce"),
        (BASKET, "<- own‸er"),
        (BASKET, "label <- na‸me"),
        (STOCK, "item.pri‸ce"),
        (TESTS, "(twi‸ce"),
    ];
    hovers(
        &places,
        expect![[r#"
            stock.to‸tal items
                total: List[shop.stock.Item]->Number
                From the package `shop.stock`.
                What some items cost together.
            tw‸ice change
                twice: (A->A)->A->A
                From the package `shop`.
                Applies a function two times over.
            twice change val‸ue
                value: A
                A parameter.
            change on‸ce
                once: A
            <- own‸er
                owner: String
                A state member of `Basket`.
            label <- na‸me
                name: String
                A field of `Item`.
            item.pri‸ce
                price: Number
                A field of `Item`.
                What one costs, in pence.
            (twi‸ce
                twice: (A->A)->A->A
                From the package `shop`.
                Here it is `(Number->Number)->Number->Number`.
                Applies a function two times over.
        "#]],
    );
}

#[test]
fn hover_shows_declarations_and_the_library() {
    let places = [
        (BASKET, "stock.It‸em]"),
        (BASKET, "card Bas‸ket"),
        (BASKET, "catalogue.sea‸rch"),
        (BASKET, "sh‸ow ("),
        (BASKET, "Click‸Event"),
        (BASKET, "event find‸More"),
        (BASKET, "requires sh‸op.stock"),
    ];
    hovers(
        &places,
        expect![[r#"
        stock.It‸em]
            struct Item
              String name
              Number price
            From the package `shop.stock`.
            Something that is for sale.
        card Bas‸ket
            card Basket
              requires shop.stock.Catalogue catalogue
            From the package `shop`.
            The items that have been chosen.
        catalogue.sea‸rch
            search (String words) (Number most) -> (Results results)
            A method of `Catalogue`.
            Looks for items by a part of their name.
        sh‸ow (
            show: Any->String
            From the standard library.
            A value as text: a String as it is, anything else as one would type it.
        Click‸Event
            struct ClickEvent
              Any source
              Boolean shift
              Boolean control
              Boolean alt
              Boolean meta
            From the standard library.
            A click, or a press of a button from the keyboard.
        event find‸More
            event findMore (ClickEvent click)
            An event handler of `Basket`.
        requires sh‸op.stock
            shop.stock
            A package of 1 file.
    "#]],
    );
}

#[test]
fn hover_covers_expressions_keywords_and_the_design() {
    let places = [
        (BASKET, "items ‸> limit"),
        (TESTS, "(_ ‸+ 1)"),
        (BASKET, "\"t‸ea\""),
        (BASKET, "requ‸ires"),
        (BASKET, "ti‸tle <-"),
        (BASKET, "=> r‸ow"),
        (DESIGN, "flas-con‸tainer-rows"),
        (BASKET, "The it‸ems"),
    ];
    hovers(
        &places,
        expect![[r#"
        items ‸> limit
            Boolean
        (_ ‸+ 1)
            Number
        "t‸ea"
            String
        requ‸ires
            Names a service that the container supplies.
        ti‸tle <-
            flas-content-title
            A content field of `basket`, in `web/basket.html`.
        => r‸ow
            template row
            A template in `web/basket.html`, with the fields `label` (content), `price` (content).
        flas-con‸tainer-rows
            flas-container-rows
            A container field of `basket`, in `web/basket.html`.
        The it‸ems
    "#]],
    );
}

#[test]
fn signature_help_follows_the_argument_being_typed() {
    let lines = [
        ("shop/new.fl", "\tx = twice ‸"),
        ("shop/new.fl", "\tx = twice show ‸"),
        ("shop/new.fl", "\tx = twice (formatShow \"%d\" ‸"),
        ("shop/new.fl", "\tx = twice (formatShow \"%d\") li‸mit"),
        ("shop/new.fl", "\tx = shop.stock.Item \"tea\" ‸"),
        ("shop/new.fl", "\tmethod m (shop.stock.Catalogue c)\n\t\t<- c.search ‸"),
        ("shop/new.ut", "\ttest t\n\t\tdata shop.stock.Catalogue c\n\t\texpect c search \"a\" ‸"),
        ("shop/new.fl", "\tx = twice show 1 ‸"),
        ("shop/new.fl", "\tx = twice‸"),
    ];
    let show = |&(path, text): &(&str, &str)| {
        let (fixture, position) = Fixture::typing(path, text);
        let help = flas_ide::signature_help(&fixture.db, position).map(|mut help| {
            let active = help.parameters[help.active].clone();
            help.label.insert(active.end, '»');
            help.label.insert(active.start, '«');
            help.label
        });
        format!("{}\n    {}\n", text.rsplit('\t').next().unwrap(), help.unwrap_or("none".into()))
    };
    expect![[r#"
        x = twice ‸
            twice «(A->A change)» (A value) = A
        x = twice show ‸
            twice (A->A change) «(A value)» = A
        x = twice (formatShow "%d" ‸
            formatShow (String pattern) «(Number number)» = String
        x = twice (formatShow "%d") li‸mit
            twice (A->A change) «(A value)» = A
        x = shop.stock.Item "tea" ‸
            Item (String name) «(Number price)» = shop.stock.Item
        <- c.search ‸
            search «(String words)» (Number most)
        expect c search "a" ‸
            search (String words) «(Number most)»
        x = twice show 1 ‸
            none
        x = twice‸
            none
    "#]]
    .assert_eq(&lines.iter().map(show).collect::<String>());
}

#[test]
fn inlay_hints_show_the_types_that_are_not_written() {
    let source = "\tconstant x y = x\n\tanswer = 42\n\t(low, high) = (1, \"two\")\n\
        \tfirst (Cons head _) = double head\n\t\tdouble n = n * 2\n\
        \tarea (Number side) = side * side\n\tmethod say text\n\t\t<- Debug text\n\tbroken = missing\n";
    let fixture = Fixture::shop_with(&[("shop/new.fl", source)]);
    let whole = TextRange::up_to(TextSize::of(source));
    let mut text = source.to_owned();
    for hint in flas_ide::inlay_hints(&fixture.db, fixture.file("shop/new.fl"), whole).iter().rev()
    {
        text.insert_str(hint.offset.into(), &format!("«{}»", hint.label));
    }
    expect![[r#"
          constant «(»x«: A)» «(»y«: B)»«-> A» = x
          answer = 42
          (low«: Number», high«: String») = (1, "two")
          first (Cons head«: Number» _)«-> Number» = double head
            double «(»n«: Number)»«-> Number» = n * 2
          area (Number side)«-> Number» = side * side
          method say «(»text«: String)»
            <- Debug text
          broken = missing
    "#]]
    .assert_eq(&text[1..].replace("\n\t", "\n").replace('\t', "  "));
}

#[test]
fn highlighting_tells_names_apart_by_meaning() {
    let fixture = Fixture::shop();
    let start = fixture.at(BASKET, "‸template row").offset;
    let range = TextRange::new(start, fixture.at(BASKET, "Cons item items‸").offset);
    let found = flas_ide::highlights(&fixture.db, fixture.file(BASKET), range);
    let lines = found.iter().map(|it| {
        let marks = [
            (it.is_definition, " defined"),
            (it.is_from_library, " library"),
            (it.is_state, " state"),
        ];
        let marks: String = marks.iter().filter(|it| it.0).map(|it| it.1).collect();
        format!("{} {:?}{marks}\n", &fixture.text(BASKET)[it.range], it.kind)
    });
    expect![[r#"
        template Keyword
        row Template defined
        label DesignField
        <- Operator
        name Field
        isDear Constant defined
        = Operator
        shop Package
        . Package
        stock Package
        total Function
        items Field state
        > Operator
        limit Constant
        event Keyword
        findMore Event defined
        ClickEvent Struct library
        click Parameter defined
        <- Operator
        catalogue Field
        search Method
        "tea" String
        3 Number
        -> Operator
        Collector Handler
        handler Keyword
        shop Package
        . Package
        stock Package
        Results Contract
        Collector Handler defined
        found Method defined
        item Parameter defined
        items Field state
        <- Operator
        Cons Struct library
        item Parameter
        items Field state
    "#]]
    .assert_eq(&lines.collect::<String>());
}
