//! The names after `@`. A template may set almost any attribute, so these are only the usual ones.

use super::{Completion, List};
use crate::symbols::Kind;

/// What each group takes, and its names.
const ATTRIBUTES: &[(&str, &str)] = &[
    ("Boolean or Number", "focus"),
    ("Boolean", "checked disabled draggable hidden open readonly required selected"),
    ("String", "alt for id lang name placeholder role target title type value"),
    ("String or Uri", "href src"),
    ("Number", "colspan max maxlength min rowspan step tabindex"),
    ("Boolean", "aria-busy aria-checked aria-disabled aria-expanded aria-hidden aria-invalid"),
    ("Boolean", "aria-pressed aria-selected"),
    ("String", "aria-controls aria-current aria-describedby aria-label aria-labelledby aria-live"),
    ("String", "style.background style.color style.display style.transform style.visibility"),
    ("String", "style.bottom style.height style.left style.right style.top style.width"),
    ("Number", "style.opacity style.order style.z-index"),
];

impl List<'_> {
    pub(super) fn attributes(&mut self, suffix: &str) {
        for (takes, names) in ATTRIBUTES {
            for name in names.split(' ') {
                self.add(Completion {
                    detail: Some((*takes).to_owned()),
                    text: Some(format!("@{name}{suffix}")),
                    ..Completion::new(format!("@{name}"), Kind::Field)
                });
            }
        }
    }
}
