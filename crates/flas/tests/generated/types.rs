//! The types of generated programs, and the declarations that all of them share.

use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Type {
    Named(&'static str, Vec<Type>),
    Tuple(Vec<Type>),
    Function(Box<Type>, Box<Type>),
    Variable(usize),
}

pub(super) const NUMBER: Type = named("Number");
pub(super) const STRING: Type = named("String");
pub(super) const BOOLEAN: Type = named("Boolean");

/// `Round` is part of `Shape`, and `Mark` overlaps both.
pub(super) const PRELUDE: &str = "
	struct Circle
		Number radius
	struct Square
		Number side
		Round inner
	struct Dot
	struct Label
		String text
	union Round
		Circle
		Dot
	union Shape
		Round
		Square
	union Mark
		Dot
		Label
	struct Absent
	struct Present A
		A value
	union Optional A
		Absent
		Present[A]
	struct Both A B
		A left
		B right
	always value unused = value
	choose condition yes no
		| condition = yes
		| = no
	from start = Cons start (from (start + 1))
	spin count = spin (count + 1)
	deeply levels function
		| levels == 0 = function 0
		| = \"\" ++ deeply (levels - 1) function
";

pub(super) const fn named(name: &'static str) -> Type {
    Type::Named(name, Vec::new())
}

pub(super) fn function(parameters: &[Type], result: Type) -> Type {
    parameters.iter().rfold(result, |result, it| Type::Function(it.clone().into(), result.into()))
}

/// The members of a union, or else the type itself.
pub(super) fn leaves(name: &'static str) -> Vec<&'static str> {
    match name {
        "Boolean" => vec!["True", "False"],
        "List" => vec!["Nil", "Cons"],
        "Optional" => vec!["Absent", "Present"],
        "Round" => vec!["Dot", "Circle"],
        "Shape" => vec!["Dot", "Circle", "Square"],
        "Mark" => vec!["Dot", "Label"],
        _ => vec![name],
    }
}

pub(super) fn is_within(inner: &'static str, outer: &'static str) -> bool {
    leaves(inner).iter().all(|leaf| leaves(outer).contains(leaf))
}

/// A struct's fields, given its arguments or those of its union.
pub(super) fn fields(name: &str, arguments: &[Type]) -> Vec<(&'static str, Type)> {
    let argument = |index: usize| arguments.get(index).cloned().unwrap_or(NUMBER);
    match name {
        "Circle" => vec![("radius", NUMBER)],
        "Square" => vec![("side", NUMBER), ("inner", named("Round"))],
        "Label" => vec![("text", STRING)],
        "Present" => vec![("value", argument(0))],
        "Both" => vec![("left", argument(0)), ("right", argument(1))],
        "Cons" => vec![("head", argument(0)), ("tail", Type::Named("List", vec![argument(0)]))],
        _ => Vec::new(),
    }
}

/// The types chosen so far for the variables of a polymorphic definition.
pub(super) type Choices = Vec<(usize, Option<Type>)>;

impl Type {
    /// It has no function and no variable in it.
    pub(super) fn is_data(&self) -> bool {
        match self {
            Self::Named(_, parts) | Self::Tuple(parts) => parts.iter().all(Self::is_data),
            Self::Function(..) | Self::Variable(_) => false,
        }
    }

    /// Whether it can be made a subtype of `wanted`, or with `is_reversed` a supertype.
    pub(super) fn fits(&self, wanted: &Self, is_reversed: bool, choices: &mut Choices) -> bool {
        let mut all_fit = |own: &[Self], others: &[Self]| {
            own.iter().zip(others).all(|(own, other)| own.fits(other, is_reversed, choices))
        };
        match (self, wanted) {
            (Self::Named(own, parts), Self::Named(other, others)) => {
                let (inner, outer) = if is_reversed { (other, own) } else { (own, other) };
                is_within(inner, outer) && all_fit(parts, others)
            }
            (Self::Tuple(parts), Self::Tuple(others)) => {
                parts.len() == others.len() && all_fit(parts, others)
            }
            (Self::Function(parameter, result), Self::Function(given, needed)) => {
                parameter.fits(given, !is_reversed, choices)
                    && result.fits(needed, is_reversed, choices)
            }
            (Self::Variable(own), _) => match choices.iter_mut().find(|it| it.0 == *own) {
                Some((_, choice)) => choice.get_or_insert_with(|| wanted.clone()) == wanted,
                None => self == wanted,
            },
            _ => false,
        }
    }

    pub(super) fn with(&self, choices: &Choices) -> Self {
        let each = |parts: &[Self]| parts.iter().map(|part| part.with(choices)).collect();
        match self {
            Self::Named(name, parts) => Self::Named(name, each(parts)),
            Self::Tuple(parts) => Self::Tuple(each(parts)),
            Self::Function(from, to) => function(&[from.with(choices)], to.with(choices)),
            Self::Variable(own) => {
                let choice = choices.iter().find(|it| it.0 == *own).and_then(|it| it.1.clone());
                choice.unwrap_or_else(|| self.clone())
            }
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, output: &mut fmt::Formatter<'_>) -> fmt::Result {
        let listed = |parts| super::syntax::joined(parts, ", ");
        match self {
            Self::Named(name, parts) if parts.is_empty() => write!(output, "{name}"),
            Self::Named(name, parts) => write!(output, "{name}[{}]", listed(parts)),
            Self::Tuple(parts) => write!(output, "({})", listed(parts)),
            Self::Function(from, to) => write!(output, "({from} -> {to})"),
            Self::Variable(index) => write!(output, "T{index}"),
        }
    }
}
