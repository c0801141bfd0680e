//! Pages, and what they split into.

use std::fmt::Write;

use expect_test::{Expect, expect};

use crate::{DesignErrorKind, Element, MAX_DEPTH, Node, split};

/// Shows each template and error, with the source text that its ranges cover.
fn check(html: &str, expected: Expect) {
    let design = split(html);
    let mut shown = String::new();
    for (template, ranges) in design.templates.iter().zip(&design.source_map) {
        let (kind, root) = (template.kind.as_str(), markup(&template.root));
        writeln!(shown, "{kind} {} at {}: {root}", &html[ranges.name], &html[ranges.id]).unwrap();
        for (field, ranges) in template.fields.iter().zip(&ranges.fields) {
            let (kind, name) = (field.kind.as_str(), &html[ranges.name]);
            writeln!(shown, "  {kind} {name}: {:?} at {:?}", field.element, field.path).unwrap();
        }
    }
    for error in &design.errors {
        writeln!(shown, "error at `{}`: {:?}", &html[error.range], error.kind).unwrap();
    }
    expected.assert_eq(&shown);
}

fn markup(element: &Element) -> String {
    let attributes = element.attributes.iter().map(|(name, value)| format!(" {name}={value:?}"));
    let children = element.children.iter().map(|child| match child {
        Node::Text(text) => format!("{text:?}"),
        Node::Element(element) => markup(element),
    });
    format!(
        "<{}{}>{}</>",
        element.tag,
        attributes.collect::<String>(),
        children.collect::<String>()
    )
}

#[test]
fn only_flas_ids_are_removed() {
    check(
        "<form id='flas-card-login' class=wide><label for=who id=hint>Né &amp; co</label>\
         <b id=\"flas-style-Warn_2\" class=red>!<i id = flas-content-why>sample</i></b></form>",
        expect![[r#"
            card login at flas-card-login: <form class="wide"><label for="who" id="hint">"Né & co"</><b class="red" data-flas-style="Warn_2">"!"<i data-flas-content="why"></></></>
              style Warn_2: Plain at [1]
              content why: Plain at [1, 1]
        "#]],
    );
}

#[test]
fn nested_templates_are_lifted_out() {
    check(
        "<ul id=flas-card-menu>a<li id=flas-item-first>1</li>b<li id=flas-container-dishes>\
         <p id=flas-item-dish><b id=flas-content-price></b></p>\
         <p><b id=flas-content-price>a second sample</b></p></ul>",
        expect![[r#"
            card menu at flas-card-menu: <ul>"ab"<li data-flas-container="dishes"></></>
              container dishes: Plain at [1]
            item first at flas-item-first: <li>"1"</>
            item dish at flas-item-dish: <p><b data-flas-content="price"></></>
              content price: Plain at [0]
        "#]],
    );
}

#[test]
fn comments_and_scripts_are_dropped_and_the_text_around_them_merges() {
    check(
        "<p id=flas-card-a>x<!-- <b id=flas-content-no> -->y<script>'<b id=flas-content-no>'\
         </script><noscript>off</noscript>z\r\n<b id=flas-content-yes></b>",
        expect![[r#"
            card a at flas-card-a: <p>"xyz\n"<b data-flas-content="yes"></></>
              content yes: Plain at [1]
        "#]],
    );
}

#[test]
fn template_elements_are_searched() {
    check(
        "<template><tr id=flas-item-inside><td id=flas-content-cell></template>\
         <template id=flas-item-single> <tr><td id=flas-content-cell></tr> </template>\
         <template id=flas-item-several><dt>a<dd id=flas-content-b></template>\
         <body id=flas-card-page><template><i id=flas-item-deep></i></template>",
        expect![[r#"
            item inside at flas-item-inside: <tr><td data-flas-content="cell"></></>
              content cell: Plain at [0]
            item single at flas-item-single: <tr><td data-flas-content="cell"></></>
              content cell: Plain at [0]
            item several at flas-item-several: <div><dt>"a"</><dd data-flas-content="b"></></>
              content b: Plain at [1]
            card page at flas-card-page: <div></>
            item deep at flas-item-deep: <i></>
        "#]],
    );
}

#[test]
fn fields_know_their_elements() {
    check(
        "<div id=flas-card-a><img id=flas-content-b><a id=flas-content-c>x</a>\
         <input id=flas-content-d><input type=CheckBox id=flas-content-e>\
         <input type=submit id=flas-style-f><textarea id=flas-content-g><b></textarea>\
         <select id=flas-content-h><option>one</select>\
         <select id=flas-container-i><option>one</select><p id=flas-punnet-j>x",
        expect![[r#"
            card a at flas-card-a: <div><img data-flas-content="b"></><a data-flas-content="c"></><input data-flas-content="d"></><input type="CheckBox" data-flas-content="e"></><input type="submit" data-flas-style="f"></><textarea data-flas-content="g"></><select data-flas-content="h"><option>"one"</></><select data-flas-container="i"></><p data-flas-punnet="j"></></>
              content b: Image at [0]
              content c: Link at [1]
              content d: TextControl at [2]
              content e: Checkbox at [3]
              style f: Plain at [4]
              content g: TextControl at [5]
              content h: Select at [6]
              container i: Select at [7]
              punnet j: Plain at [8]
        "#]],
    );
}

#[test]
fn nesting_is_the_browsers() {
    check(
        "<!doctype html><p id=flas-card-closed><div id=flas-content-after></div>\
         <table id=flas-card-grid><b id=flas-content-fostered></b><tr id=flas-style-row></table>\
         <div id=flas-card-misnested><p><b id=flas-style-bold>1<p>2</b></div>\
         <div id=flas-card-twice id=flas-card-ignored class=a class=b></div>",
        expect![[r#"
            card closed at flas-card-closed: <p></>
            card grid at flas-card-grid: <table><tbody><tr data-flas-style="row"></></></>
              style row: Plain at [0, 0]
            card misnested at flas-card-misnested: <div><p><b data-flas-style="bold">"1"</></><p><b>"2"</></></>
              style bold: Plain at [0, 0]
            card twice at flas-card-twice: <div class="a"></>
            error at `flas-content-after`: FieldOutsideTemplate { name: "after" }
            error at `flas-content-fostered`: FieldOutsideTemplate { name: "fostered" }
        "#]],
    );
}

#[test]
fn foreign_elements_are_prefixed() {
    check(
        "<div id=flas-card-a><svg viewbox='0 0 1 1'><use xlink:href=#b /><a id=flas-content-t />\
         <script>x</script><foreignObject><p></p></foreignObject></svg><math><mi>x",
        expect![[r##"
            card a at flas-card-a: <div><svg:svg viewBox="0 0 1 1"><svg:use xlink:href="#b"></><svg:a data-flas-content="t"></><svg:foreignObject><p></></></><math:math><math:mi>"x"</></></>
              content t: Plain at [0, 1]
        "##]],
    );
}

#[test]
fn each_mistake_gives_one_error() {
    check(
        "<p id=flas-crad-a><b id=flas-content-inside></b></p><p id=flas-card></p>\
         <p id='flas-item-two words'></p><p id=flas-style-loose></p>\
         <p id=flas-card-b><b id=flas-content-x></b><b id=flas-style-x></b></p><p id=flas-card-b>",
        expect![[r#"
            card b at flas-card-b: <p><b data-flas-content="x"></><b data-flas-style="x"></></>
              content x: Plain at [0]
            card b at flas-card-b: <p></>
            error at `crad`: UnknownKind { kind: "crad" }
            error at `flas-card`: BadName
            error at `flas-item-two words`: BadName
            error at `flas-style-loose`: FieldOutsideTemplate { name: "loose" }
            error at `flas-style-x`: DuplicateField { name: "x", first: 155..169 }
        "#]],
    );
}

#[test]
fn a_character_reference_in_an_id_widens_the_name_to_the_whole_id() {
    check(
        "é\r\n<p id='flas-card-&#97;b'></p><p\r\nid=\r\nflas-card-c\r\n></p>",
        expect![[r#"
        card flas-card-&#97;b at flas-card-&#97;b: <p></>
        card c at flas-card-c: <p></>
    "#]],
    );
}

#[test]
fn deep_nesting_gives_one_error() {
    let page = |depth| format!("<main id=flas-card-a>{}text", "<div>".repeat(depth));
    // `html`, `body` and `main` are three levels.
    assert_eq!(split(&page(MAX_DEPTH - 3)).errors, []);
    for depth in [MAX_DEPTH - 2, 100_000] {
        let html = page(depth);
        let design = split(&html);
        let errors: Vec<_> = design.errors.iter().map(|it| (&it.kind, &html[it.range])).collect();
        assert_eq!(errors, [(&DesignErrorKind::TooDeep, "<div")]);
        assert_eq!(design.templates.len(), 1);
    }
}

#[test]
fn every_truncation_of_a_page_has_ranges_within_it() {
    let html = "<!DOCTYPE html><title>é</title><div id=\"flas-card-é\"><table id=flas-item-b>\0<a \
                id='flas-content-&amp;'><tr></a x=y><svg><![CDATA[x]]></svg><script><!--<script>";
    for (end, _) in html.char_indices() {
        let design = split(&html[..end]);
        let ranges = design.source_map.iter().map(|template| template.id);
        for range in ranges.chain(design.errors.iter().map(|error| error.range)) {
            assert!(html[..end].get(std::ops::Range::<usize>::from(range)).is_some());
        }
    }
}
