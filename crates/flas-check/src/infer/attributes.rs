//! Checks a template's `@name <- value` lines.

use flas_db::{Code, Name};
use flas_hir::BUILTINS;
use flas_hir::body::{ExprId, Mark};

use super::Checker;
use crate::solver::Term;

const STYLE_PREFIX: &str = "style.";

impl Checker<'_> {
    pub(super) fn attribute(&mut self, name: Name, mark: Mark, value: ExprId) {
        let term = self.settled(value);
        if let Some((reason, help)) = refusal(&name) {
            let message = format!("a template cannot set `@{name}`, {reason}");
            return self.report(self.error(Code::BadBinding, mark, message).help(help));
        }
        let uri = self.builtin(BUILTINS.uri);
        let (allowed, described): (&[Term], _) = match name.as_str() {
            "focus" => (&[Term::BOOLEAN, Term::NUMBER], "a Boolean or a Number"),
            _ if name.starts_with(STYLE_PREFIX) => {
                (&[Term::STRING, Term::NUMBER], "a String or a Number")
            }
            _ => (
                &[Term::STRING, Term::NUMBER, Term::BOOLEAN, uri],
                "a String, a Number, a Boolean or a Uri",
            ),
        };
        let fits = allowed.iter().any(|&candidate| self.solver.fits(term, candidate));
        if !fits && !self.solver.is_unknown(term) {
            let message =
                format!("`@{name}` takes {described}, but this is {}", self.describe(term));
            self.report(self.error(Code::UnshowableValue, value, message));
        }
    }
}

/// Why a name cannot be set, and what to do instead. HTML ignores the case of names.
fn refusal(name: &str) -> Option<(&'static str, &'static str)> {
    Some(match name.to_ascii_lowercase().as_str() {
        lower if lower.starts_with("on") => {
            ("as its text would run as a script", "attach an event handler with `=> handler`")
        }
        "srcdoc" => ("as its text would become a page", "give the frame an address with `@src`"),
        "class" => ("which styles look after", "add classes with `| condition => \"name\"`"),
        "style" | STYLE_PREFIX => ("as a whole", "set one property, such as `@style.width`"),
        lower if lower.starts_with("data-flas-") => {
            ("which marks a field of the design", "give the attribute another name")
        }
        _ if name.contains('.') && !name.starts_with(STYLE_PREFIX) => {
            ("as an attribute's name has no dot", "a style's property is written `@style.width`")
        }
        _ => return None,
    })
}
