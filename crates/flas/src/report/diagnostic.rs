//! A diagnostic as people see it: the code at each place, then help and fixes.

use std::collections::HashSet;

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Patch, Renderer};
use flas_db::{Database, Diagnostic, File, Fix, Label};

use super::excerpt::Excerpt;
use super::harmless::harmless;

/// A fix with more edits than this is only named, as showing it would bury the error.
const MOST_EDITS_SHOWN: usize = 4;

/// With styles, which the caller strips if they are not wanted.
pub fn render(db: &Database, diagnostic: &Diagnostic) -> String {
    let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
    let title = level.primary_title(harmless(&diagnostic.message)).id(diagnostic.code.id());
    let labels = std::iter::once(&diagnostic.primary).chain(&diagnostic.related);
    let files = distinct(labels.map(|label| label.place.file));
    let mut main =
        title.elements(files.into_iter().map(|file| labelled_code(db, file, diagnostic)));
    let mut fixes = Vec::new();
    match (&diagnostic.help, diagnostic.fixes.as_slice()) {
        (Some(help), [fix]) if says_the_same(help, fix) => fixes.push(fixed_code(db, help, fix)),
        (help, all) => {
            main = main.elements(help.iter().map(|help| Level::HELP.message(harmless(help))));
            fixes.extend(all.iter().map(|fix| fixed_code(db, &fix.title, fix)));
        }
    }
    let groups: Vec<_> = std::iter::once(main).chain(fixes).collect();
    Renderer::styled().render(&groups)
}

fn labelled_code(db: &Database, file: File, diagnostic: &Diagnostic) -> Element<'static> {
    if file.text(db).is_empty() {
        return Origin::path(harmless(file.path(db))).into();
    }
    let related = diagnostic.related.iter().map(|label| (AnnotationKind::Context, label));
    let labels: Vec<(_, &Label)> = std::iter::once((AnnotationKind::Primary, &diagnostic.primary))
        .chain(related)
        .filter(|(_, label)| label.place.file == file)
        .collect();
    let excerpt = Excerpt::new(db, file, labels.iter().map(|(_, label)| label.place.range));
    let annotations: Vec<_> = (labels.into_iter())
        .map(|(kind, label)| {
            let text = Some(harmless(&label.text)).filter(|text| !text.is_empty());
            kind.span(excerpt.span(label.place.range)).label(text)
        })
        .collect();
    excerpt.into_snippet().annotations(annotations).into()
}

/// As with "did you mean", where the help already quotes the one replacement.
fn says_the_same(help: &str, fix: &Fix) -> bool {
    matches!(fix.edits.as_slice(), [edit] if help.contains(&format!("`{}`", edit.text)))
}

fn fixed_code(db: &Database, title: &str, fix: &Fix) -> Group<'static> {
    let title = Level::HELP.secondary_title(harmless(title));
    if fix.edits.len() > MOST_EDITS_SHOWN {
        return Group::with_title(title);
    }
    title.elements(distinct(fix.edits.iter().map(|edit| edit.place.file)).into_iter().map(|file| {
        let edits = || fix.edits.iter().filter(move |edit| edit.place.file == file);
        let excerpt = Excerpt::new(db, file, edits().map(|edit| edit.place.range));
        let patches: Vec<_> = edits()
            .map(|edit| {
                Patch::new(
                    excerpt.span(edit.place.range),
                    harmless(&edit.text.replace("\r\n", "\n")),
                )
            })
            .collect();
        excerpt.into_snippet().patches(patches)
    }))
}

/// Each file once, in the order of first mention.
fn distinct(files: impl Iterator<Item = File>) -> Vec<File> {
    let mut seen = HashSet::new();
    files.filter(|&file| seen.insert(file)).collect()
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use flas_db::{Code, Edit, FileKind, Span, TextRange, TextSize};

    use super::*;

    fn file(db: &Database, path: &str, text: &str) -> File {
        File::new(
            db,
            path.into(),
            FileKind::Source,
            flas_db::Origin::Project,
            "shop".into(),
            text.into(),
        )
    }

    fn find(db: &Database, file: File, wanted: &str) -> Span {
        let start = TextSize::new(file.text(db).find(wanted).unwrap() as u32);
        Span { file, range: TextRange::at(start, TextSize::of(wanted)) }
    }

    fn plain(db: &Database, diagnostic: &Diagnostic) -> String {
        format!("{}\n", anstream::adapter::strip_str(&render(db, diagnostic)))
    }

    #[test]
    fn labels_in_several_files_and_a_suggestion() {
        let db = &Database::default();
        let code = file(db, "shop/a.fl", "\tcard Till\r\t\ttemplate till\r\n\t\t\ttotl <- 'é'\r");
        let page = file(db, "web/a.html", "<p id=flas-card-till>\n<b id=flas-content-total>");
        let diagnostic =
            Diagnostic::new(Code::UnknownField, find(db, code, "totl"), "no field `totl`")
                .label("not in the design")
                .related(find(db, page, "till"), "the template")
                .did_you_mean(Some("total"));
        expect![[r#"
            error[E0506]: no field `totl`
             --> shop/a.fl:3:4
              |
            3 |             totl <- 'é'
              |             ^^^^ not in the design
              |
             ::: web/a.html:1:17
              |
            1 | <p id=flas-card-till>
              |                 ---- the template
              |
            help: did you mean `total`?
              |
            3 |             total <- 'é'
              |                +
        "#]]
        .assert_eq(&plain(db, &diagnostic));
    }

    #[test]
    fn control_characters_never_reach_the_terminal() {
        let db = &Database::default();
        let evil = "\u{1B}]0;t\u{7}\u{9B}\u{202E}";
        let place = find(db, file(db, evil, &format!("\tx = '{evil}' y")), "y");
        let diagnostic = Diagnostic::new(Code::UnknownName, place, evil)
            .label(evil)
            .help(evil)
            .fix(evil, vec![Edit { place, text: evil.into() }]);
        expect![[r#"
            error[E0201]: \u{1b}]0;t\u{7}\u{9b}\u{202e}
             --> \u{1b}]0;t\u{7}\u{9b}\u{202e}:1:17
              |
            1 |     x = '?]0;t?¿�' y
              |                    ^ \u{1b}]0;t\u{7}\u{9b}\u{202e}
              |
              = help: \u{1b}]0;t\u{7}\u{9b}\u{202e}
            help: \u{1b}]0;t\u{7}\u{9b}\u{202e}
              |
            1 -     x = '?]0;t?¿�' y
            1 +     x = '?]0;t?¿�' \u{1b}]0;t\u{7}\u{9b}\u{202e}
              |
        "#]]
        .assert_eq(&plain(db, &diagnostic));
    }

    #[test]
    fn any_range_of_any_file_can_be_shown() {
        let db = &Database::default();
        for text in ["", "\n", "é\r\n\r\t😀\n\n", "\ta\r\n\tb"] {
            let file = file(db, "a.fl", text);
            let offsets = || (0..text.len() as u32 + 2).map(TextSize::new);
            for (start, end) in
                offsets().flat_map(|end| offsets().map(move |start| (start.min(end), end)))
            {
                let place = Span { file, range: TextRange::new(start, end) };
                for replacement in ["", "x", "\n\ty\n"] {
                    let diagnostic = Diagnostic::new(Code::UnexpectedSyntax, place, "message")
                        .fix("mend", vec![Edit { place, text: replacement.into() }]);
                    assert!(
                        plain(db, &diagnostic).contains("a.fl"),
                        "{text:?} at {:?}",
                        place.range
                    );
                }
            }
        }
    }
}
