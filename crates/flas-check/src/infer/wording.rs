//! The phrases that messages are made of: types, names, counts and lists.

use flas_db::{Diagnostic, Name};
use flas_hir::body::{Expr, ExprId};
use flas_hir::{BUILTINS, Place, Symbol, TypeName};

use super::Checker;
use crate::display::broadened;
use crate::solver::Term;
use crate::{Naming, display_type};

impl Checker<'_> {
    /// A type as text. `is_wanted` tells whether it is what a place needs, or what a value has.
    pub(super) fn show(&self, term: Term, is_wanted: bool) -> String {
        let names: &[Name] = self.unit().owner.map_or(&[], |owner| &owner.parameters);
        let scheme = self.solver.preview(term, names.len(), is_wanted);
        display_type(&scheme.body, names, Naming::Within(self.def.package))
    }

    /// The type of a value as its author would name it: `[1]` is a `List`, and `True` a `Boolean`.
    pub(super) fn show_broadly(&self, term: Term) -> String {
        let names: &[Name] = self.unit().owner.map_or(&[], |owner| &owner.parameters);
        let scheme = self.solver.preview(term, names.len(), false);
        display_type(&broadened(&scheme.body), names, Naming::Within(self.def.package))
    }

    /// The type of a value with its article: "a `Number`".
    pub(super) fn describe(&self, term: Term) -> String {
        with_article(&self.show_broadly(term))
    }

    /// The type that a place needs, with its article.
    pub(super) fn wanted(&self, term: Term) -> String {
        with_article(&self.show(term, true))
    }

    pub(super) fn callee_name(&self, function: ExprId) -> String {
        let name = match self.body[function] {
            Expr::Local(local) => self.body[local].name,
            Expr::Global(def) => def.name,
            Expr::Struct(name) | Expr::Actor(name) => name.name,
            Expr::State(name) | Expr::Member { name, .. } | Expr::TemplateName { name, .. } => name,
            _ => return "this function".to_owned(),
        };
        format!("`{name}`")
    }

    pub(super) fn with_declaration(
        &self,
        error: Diagnostic<Place>,
        name: TypeName,
    ) -> Diagnostic<Place> {
        if name.package == BUILTINS.package {
            error
        } else {
            error.related(Place::Definition(Symbol::Type(name)), "declared here")
        }
    }
}

pub(super) fn with_article(shown: &str) -> String {
    let mut depth = 0;
    let is_function = shown.chars().any(|character| {
        match character {
            '(' | '[' => depth += 1,
            ')' | ']' => depth -= 1,
            _ => {}
        }
        character == '>' && depth == 0
    });
    match shown {
        _ if is_function => format!("a function `{shown}`"),
        _ if shown.starts_with(['A', 'E', 'I', 'O']) => format!("an `{shown}`"),
        _ => format!("a `{shown}`"),
    }
}

pub(super) fn ordinal(index: usize) -> String {
    const WORDS: [&str; 6] = ["first", "second", "third", "fourth", "fifth", "sixth"];
    WORDS
        .get(index)
        .map_or_else(|| format!("argument {}", index + 1), |word| format!("the {word} argument"))
}

/// "1 argument", "2 arguments".
pub(super) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// "`a`, `b` and `c`", cut short if there are many.
pub(super) fn listed(names: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
    const MOST: usize = 12;
    let mut quoted: Vec<String> = names.into_iter().map(|name| format!("`{name}`")).collect();
    if quoted.len() > MOST {
        let more = format!("{} more", quoted.len() - (MOST - 1));
        quoted.splice(MOST - 1.., [more]);
    }
    match quoted.pop() {
        Some(last) if !quoted.is_empty() => format!("{} and {last}", quoted.join(", ")),
        only => only.unwrap_or_else(|| "none".to_owned()),
    }
}
