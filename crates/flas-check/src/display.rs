//! Types as text, written as a program would write them.

use std::fmt::Write;

use flas_db::{Db, Name};
use flas_hir::{BUILTINS, Type};

use crate::Scheme;
use crate::hierarchy::Hierarchy;

/// Which types get their package's name before theirs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Naming {
    /// All but the library's and the root package's.
    Qualified,
    /// As `Qualified`, less those of this package.
    Within(Name),
}

/// A variable with a bound shows as that bound, the least type that it can stand for. If a union of
/// the program would do too, that would mislead, so it shows as `A->A where A includes Empty`.
pub fn display_scheme(db: &dyn Db, scheme: &Scheme, package: Name, naming: Naming) -> String {
    let hierarchy = Hierarchy::new(db, package);
    let (spelled_out, bounds): (Vec<_>, Vec<_>) =
        scheme.bounds.iter().cloned().partition(|(_, bound)| {
            bound.name().is_some_and(|name| !hierarchy.wider_unions(name).is_empty())
        });
    let mut printer =
        Printer { naming, bounds: &bounds, names: &[], seen: Vec::new(), text: String::new() };
    printer.write(&scheme.body);
    for (position, (variable, bound)) in spelled_out.iter().enumerate() {
        printer.text.push_str(if position == 0 { " where " } else { " and " });
        printer.parameter(*variable);
        printer.text.push_str(" includes ");
        printer.write(bound);
    }
    printer.text
}

/// `names` are those of the first parameters; any others get letters in order of appearance.
pub fn display_type(shown: &Type, names: &[Name], naming: Naming) -> String {
    let mut printer = Printer { naming, bounds: &[], names, seen: Vec::new(), text: String::new() };
    printer.write(shown);
    printer.text
}

/// A type with `List` for each `Cons`, and `Boolean` for each `True` or `False`, but in functions.
pub(crate) fn broadened(narrow: &Type) -> Type {
    let each = |parts: &[Type]| parts.iter().map(broadened).collect();
    match narrow {
        Type::Named(name, items) if *name == BUILTINS.cons => {
            Type::Named(BUILTINS.list, each(items))
        }
        Type::Named(name, _) if [BUILTINS.true_, BUILTINS.false_].contains(name) => {
            Type::named(BUILTINS.boolean)
        }
        Type::Named(name, arguments) => Type::Named(*name, each(arguments)),
        Type::Tuple(items) => Type::Tuple(each(items)),
        other => other.clone(),
    }
}

struct Printer<'a> {
    naming: Naming,
    bounds: &'a [(u32, Type)],
    names: &'a [Name],
    seen: Vec<u32>,
    text: String,
}

impl Printer<'_> {
    fn write(&mut self, shown: &Type) {
        match shown {
            Type::Unknown => self.text.push('?'),
            Type::Variable(name) => self.text.push_str(name),
            Type::Parameter(index) => self.parameter(*index),
            Type::Tuple(items) => self.list('(', items, ')'),
            Type::Named(name, arguments) => {
                match self.naming {
                    Naming::Within(package) if package == name.package => {
                        self.text.push_str(&name.name)
                    }
                    _ => _ = write!(self.text, "{name}"),
                }
                if !arguments.is_empty() {
                    self.list('[', arguments, ']');
                }
            }
            Type::Function(parts) => {
                match parts[0] {
                    Type::Function(_) => self.list('(', &parts[..1], ')'),
                    _ => self.write(&parts[0]),
                }
                self.text.push_str("->");
                self.write(&parts[1]);
            }
        }
    }

    fn list(&mut self, open: char, items: &[Type], close: char) {
        self.text.push(open);
        for (index, item) in items.iter().enumerate() {
            self.text.push_str(if index == 0 { "" } else { ", " });
            self.write(item);
        }
        self.text.push(close);
    }

    fn parameter(&mut self, index: u32) {
        if let Some((_, bound)) = self.bounds.iter().find(|(bounded, _)| *bounded == index) {
            return self.write(bound);
        }
        if let Some(name) = self.names.get(index as usize) {
            return self.text.push_str(name);
        }
        let position = self.seen.iter().position(|&seen| seen == index).unwrap_or_else(|| {
            self.seen.push(index);
            self.seen.len() - 1
        });
        let letters = (0..)
            .map(variable_name)
            .filter(|name| self.names.iter().all(|taken| *taken != name.as_str()));
        let name = letters.into_iter().nth(position).unwrap_or_default();
        self.text.push_str(&name);
    }
}

/// `A` to `Z`, then `A1` and so on.
fn variable_name(position: usize) -> String {
    let letter = char::from(b'A' + (position % 26) as u8);
    if position < 26 { letter.to_string() } else { format!("{letter}{}", position / 26) }
}
