//! Generated programs as trees, and as source text.

use std::fmt::{self, Display, Write};

use super::types::{Type, fields};

#[derive(Clone)]
pub(super) enum Expr {
    Number(usize),
    String(&'static str),
    /// A definition, a variable, a struct's constructor or the hole `_`.
    Name(String),
    Apply(Box<Expr>, Vec<Expr>),
    /// An application or an operator, one of whose own operands is the hole.
    Section(Box<Expr>),
    Binary(&'static str, Box<[Expr; 2]>),
    Tuple(Vec<Expr>),
    List(Vec<Expr>),
    Hash(Vec<(&'static str, Expr)>),
    Field(Box<Expr>, &'static str),
    Cast(&'static str, Box<Expr>),
    IsType(&'static str, Box<Expr>),
}

#[derive(Clone)]
pub(super) enum Pattern {
    /// The type is written in the source only if the flag is set.
    Variable(String, Type, bool),
    Number(usize),
    String(&'static str),
    Struct(&'static str, Vec<Pattern>),
    Tuple(Vec<Pattern>),
    Error,
}

pub(super) struct Case {
    pub(super) patterns: Vec<Pattern>,
    pub(super) branches: Vec<(Option<Expr>, Expr)>,
    pub(super) nested: Vec<Definition>,
}

pub(super) struct Definition {
    /// More than one for a tuple definition.
    pub(super) names: Vec<String>,
    pub(super) cases: Vec<Case>,
}

pub(super) fn call(name: &str, arguments: Vec<Expr>) -> Expr {
    let name = Expr::Name(name.to_owned());
    if arguments.is_empty() { name } else { Expr::Apply(name.into(), arguments) }
}

pub(super) fn binary(operator: &'static str, left: Expr, right: Expr) -> Expr {
    Expr::Binary(operator, Box::new([left, right]))
}

pub(super) fn joined(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

pub(super) fn source(definitions: &[Definition], depth: usize) -> String {
    let (mut text, tabs) = (String::new(), "\t".repeat(depth));
    for definition in definitions {
        let name = match &definition.names[..] {
            [only] => only.clone(),
            names => format!("({})", names.join(", ")),
        };
        for case in &definition.cases {
            let heading = format!("{name} {}", joined(&case.patterns, " "));
            if let [(None, value)] = &case.branches[..] {
                _ = writeln!(text, "{tabs}{} = {value}", heading.trim_end());
                text += &source(&case.nested, depth + 1);
                continue;
            }
            _ = writeln!(text, "{tabs}{}", heading.trim_end());
            for (condition, value) in &case.branches {
                _ = writeln!(text, "{tabs}\t| {} = {value}", joined(condition, ""));
            }
            text += &source(&case.nested, depth + 2);
        }
    }
    text
}

impl Display for Expr {
    fn fmt(&self, output: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => write!(output, "{number}"),
            Self::String(text) => write!(output, "{text:?}"),
            Self::Name(name) => write!(output, "{name}"),
            Self::Apply(function, all) => write!(output, "({function} {})", joined(all, " ")),
            Self::Section(body) => write!(output, "{body}"),
            Self::Binary(operator, two) => write!(output, "({} {operator} {})", two[0], two[1]),
            Self::Tuple(items) => write!(output, "({})", joined(items, ", ")),
            Self::List(items) => write!(output, "[{}]", joined(items, ", ")),
            Self::Hash(entries) => {
                let entries = entries.iter().map(|(key, value)| format!("{key}: {value}"));
                write!(output, "{{{}}}", joined(entries, ", "))
            }
            Self::Field(whole, name) => write!(output, "{whole}.{name}"),
            Self::Cast(name, value) => write!(output, "(cast {name} {value})"),
            Self::IsType(name, value) => write!(output, "(istype {name} {value})"),
        }
    }
}

impl Display for Pattern {
    fn fmt(&self, output: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Variable(name, _, false) => write!(output, "{name}"),
            Self::Variable(name, written, true) => write!(output, "({written} {name})"),
            Self::Number(number) => write!(output, "{number}"),
            Self::String(text) => write!(output, "{text:?}"),
            Self::Struct(name, parts) if parts.is_empty() => write!(output, "{name}"),
            Self::Struct(name, parts) if parts.len() > 1 => {
                write!(output, "({name} {})", joined(parts, " "))
            }
            Self::Struct(name, parts) => {
                write!(output, "({name} {{{}: {}}})", fields(name, &[])[0].0, parts[0])
            }
            Self::Tuple(items) => write!(output, "({})", joined(items, ", ")),
            Self::Error => write!(output, "(Error _)"),
        }
    }
}
