//! The CSS classes that the designs define or use.

use std::collections::BTreeSet;

use flas_db::{Db, File, Project};

use super::{Completion, List};
use crate::symbols::Kind;

/// Whether completion after this much of a line may want the style sheets, which are slow to get.
pub fn may_complete_classes(line: &str) -> bool {
    line.split_once("=>").is_some_and(|(_, styles)| styles.contains(['"', '\'']))
}

impl List<'_> {
    pub(super) fn classes(&mut self, style_sheets: &[String]) {
        let pages = Project::get(self.db).designs(self.db).iter();
        let in_pages = pages.flat_map(|&page| page_classes(self.db, page)).map(String::as_str);
        let in_sheets = style_sheets.iter().flat_map(|sheet| selected_classes(sheet));
        for class in in_pages.chain(in_sheets).collect::<BTreeSet<_>>() {
            self.add(Completion::new(class, Kind::Style));
        }
    }
}

/// Those in a page's `class` attributes and `style` elements.
#[salsa::tracked(returns(deref))]
fn page_classes(db: &dyn Db, page: File) -> Vec<String> {
    let text = page.text(db);
    let attributes = text.split("class=").skip(1).filter_map(|rest| {
        let quote = rest.chars().next().filter(|it| matches!(it, '"' | '\''))?;
        rest[1..].split(quote).next()
    });
    let sheets = text.split("<style").skip(1).filter_map(|rest| rest.split("</style").next());
    let all = attributes.flat_map(str::split_whitespace).chain(sheets.flat_map(selected_classes));
    all.map(str::to_owned).collect()
}

/// The names after dots in selectors, which are what comes just before a `{`.
fn selected_classes(sheet: &str) -> Vec<&str> {
    let (mut classes, mut pending) = (Vec::new(), Vec::new());
    let mut rest = sheet;
    while let Some(first) = rest.chars().next() {
        rest = &rest[first.len_utf8()..];
        match first {
            '/' if rest.starts_with('*') => rest = rest[1..].split_once("*/").map_or("", |it| it.1),
            '"' | '\'' => rest = rest.split_once([first, '\n']).map_or("", |it| it.1),
            '.' if rest.starts_with(|it: char| it.is_alphabetic() || it == '_' || it == '-') => {
                pending.extend(
                    rest.split(|it: char| !it.is_alphanumeric() && it != '_' && it != '-').next(),
                );
            }
            '{' => classes.append(&mut pending),
            ';' | '}' => pending.clear(),
            _ => {}
        }
    }
    classes
}
