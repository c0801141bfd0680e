//! Hints, quick fixes and formatting.

use expect_test::{Expect, expect};
use flas_db::{Span, TextRange};
use flas_ide::Position;

use crate::fixture::{BASKET, Fixture};

const NEW: &str = "shop/new.fl";

/// Applies the first action, which must leave no errors. Shows the titles and the new lines.
fn fixes((mut fixture, Position { file, offset }): (Fixture, Position), expected: Expect) {
    let before = file.text(&fixture.db).to_owned();
    let actions =
        flas_ide::actions(&fixture.db, Span { file, range: TextRange::empty(offset) }, &[]);
    fixture.apply(&actions[0].fix.edits);
    let titles = actions.iter().map(|action| format!("{}\n", action.fix.title));
    let after = file.text(&fixture.db).lines();
    let added = after.filter(|line| !before.lines().any(|old| old == *line));
    let added = added.map(|line| format!("+{}\n", line.replace('\t', "  ")));
    expected.assert_eq(&titles.chain(added).collect::<String>());
    assert_eq!(fixture.errors(), [""; 0]);
}

#[test]
fn a_misspelt_name() {
    fixes(
        Fixture::typing(NEW, "\tx = lim‸ti + 1\n"),
        expect![[r#"
        Change to `limit`
        +  x = limit + 1
    "#]],
    );
}

#[test]
fn a_name_from_another_package() {
    fixes(
        Fixture::typing(NEW, "\tx = to‸tal []\n"),
        expect![[r#"
        Qualify as `shop.stock.total`
        +  x = shop.stock.total []
    "#]],
    );
}

#[test]
fn missing_contract_methods() {
    fixes(
        Fixture::typing(NEW, "\tagent Helper\n\t\tprov‸ides shop.stock.Catalogue\n"),
        expect![[r#"
            Add the missing methods
            +      search words most -> results
        "#]],
    );
}

#[test]
fn unbound_fields() {
    fixes(
        Fixture::changing(BASKET, "template row", "template r‸ow"),
        expect![[r#"
        Bind the field `price`
        +      price <- show price
    "#]],
    );
    fixes(
        Fixture::changing(BASKET, "title <- owner\n\t\t\tsum", "‸sum"),
        expect![[r#"
        Bind the 2 unbound fields
        +      title <- ""
        +      note <- ""
    "#]],
    );
}

#[test]
fn a_number_where_text_is_needed() {
    fixes(
        Fixture::changing(BASKET, "<- name", "<- \"£\" ++ pri‸ce"),
        expect![[r#"
        Wrap in `show`
        Bind the field `price`
        +      label <- "£" ++ show price
    "#]],
    );
}

#[test]
fn a_missing_event_handler() {
    fixes(
        Fixture::changing(BASKET, "=> findMore", "=> on‸KeyDown"),
        expect![[r#"
            Create the event handler `onKeyDown` for `KeyDownEvent`
            Create the event handler `onKeyDown` for `ClickEvent`
            Bind the field `note`
            +    event onKeyDown (KeyDownEvent event)
        "#]],
    );
}

#[test]
fn missing_cases() {
    fixes(
        Fixture::typing(NEW, "\tboth False False = 0\n\tbo‸th True True = 2 // all\n"),
        expect![[r#"
            Add the missing cases
            +  both True False = Error "not written yet"
            +  both False True = Error "not written yet"
        "#]],
    );
}

#[test]
fn spaces_for_tabs() {
    fixes(
        Fixture::typing(NEW, "  ‸  double x = twice step x\n        step n = n + 1\n"),
        expect![[r#"
            Indent the file with tabs
            +  double x = twice step x
            +    step n = n + 1
        "#]],
    );
}

#[test]
fn a_fix_keeps_the_line_ends_of_its_file() {
    let source = "\tagent Helper\r\n\t\tprovides shop.stock.Cata‸logue\r\n";
    let (mut fixture, Position { file, offset }) = Fixture::typing(NEW, source);
    let actions =
        flas_ide::actions(&fixture.db, Span { file, range: TextRange::empty(offset) }, &[]);
    fixture.apply(&actions[0].fix.edits);
    let text = fixture.text(NEW);
    assert!(
        text.contains("\r\n\t\t\tsearch") && !text.replace("\r\n", "").contains('\n'),
        "{text:?}"
    );
}

#[test]
fn hints_mark_unused_names_and_uncovered_cases() {
    let source = "\tf used spare (Number typed) = used\n\t\tidle = 1\n\
        \tsize [] = 0\n\tsize [_] = 1\n\
        \tagent Helper\n\t\tstate\n\t\t\tNumber forgotten\n\t\t\tNumber tested\n\t\tsecret = 1\n\
        \t\timplements Lifecycle\n\t\t\tload dictated\n\
        \thalf typing = (typi +\n";
    let test = "\ttest t\n\t\tdata Helper helper\n\t\tassert helper.tested\n\t\t\t1\n";
    let fixture = Fixture::shop_with(&[(NEW, source), ("shop/new.ut", test)]);
    let hints = [NEW, "shop/new.ut", BASKET]
        .into_iter()
        .flat_map(|it| flas_ide::hints(&fixture.db, fixture.file(it)));
    let lines = hints.map(|it| format!("{} {}", it.message, fixture.show(it.primary.place)));
    expect![[r#"
        `spare` is never used shop/new.fl: f used «spare» (Number typed) = used
        `idle` is never used shop/new.fl: «idle» = 1
        `size` has no case for `(Cons _ (Cons _ _))` shop/new.fl: «size» [_] = 1
        `forgotten` is never used shop/new.fl: Number «forgotten»
        `secret` is never used shop/new.fl: «secret» = 1
    "#]]
    .assert_eq(&lines.collect::<String>());
}

#[test]
fn formatting_touches_only_the_spaces_that_change() {
    let mut fixture =
        Fixture::shop_with(&[(NEW, "\tx  =  [1,2]\n\ty = x\n"), ("shop/bad.fl", "\tz  = (\n")]);
    let edits = flas_ide::format(&fixture.db, fixture.file(NEW)).unwrap();
    let replaced = edits.iter().map(|edit| &fixture.text(NEW)[edit.place.range]);
    assert_eq!(replaced.collect::<String>().trim(), "");
    fixture.apply(&edits);
    assert_eq!(fixture.text(NEW), "\tx = [1, 2]\n\ty = x\n");
    assert_eq!(flas_ide::format(&fixture.db, fixture.file("shop/bad.fl")), None);
}
