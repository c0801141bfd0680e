//! Best-match analysis: each case stands for a set of arguments, and the smallest set wins.

mod coverage;
mod rivals;

use flas_db::Db;
use flas_hir::body::{FieldKey, Function, Number, Pattern, PatternId};
use flas_hir::{BUILTINS, Body, Type, TypeName, declaration};

use crate::hierarchy::Hierarchy;
use crate::solver::Head;

/// The values that a pattern matches.
#[derive(Clone, Debug, PartialEq)]
enum Space<'db> {
    /// A variable.
    All,
    /// A type that is the whole of its column's. It differs from `All` only for Errors and unset
    /// values, so it wins a tie with `All` and otherwise counts as the same.
    Whole,
    Error,
    Literal(Literal<'db>),
    /// Any value of one of some types, none of them a union, and the type of the column.
    Types(Vec<TypeName>, Option<TypeName>),
    /// A struct, or with no name a tuple, and the type of the column.
    Parts(Option<TypeName>, Vec<Space<'db>>, Option<TypeName>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Literal<'db> {
    Number(Number),
    String(&'db str),
}

/// Two cases, by their indexes, between which no choice can be made.
pub(crate) enum Fault {
    Identical(usize, usize),
    /// With the patterns of a case that would settle it.
    NoBestMatch(usize, usize, String),
}

pub(crate) struct Cases<'a, 'db> {
    db: &'db dyn Db,
    hierarchy: &'a Hierarchy<'db>,
    rows: Vec<Vec<Space<'db>>>,
}

impl<'a, 'db> Cases<'a, 'db> {
    /// None if a pattern has a mistake that has been reported.
    pub(crate) fn new(
        db: &'db dyn Db,
        hierarchy: &'a Hierarchy<'db>,
        body: &'db Body,
        function: &Function,
        column: &dyn Fn(PatternId) -> Option<Head>,
    ) -> Option<Self> {
        let mut cases = Self { db, hierarchy, rows: Vec::new() };
        let row = |patterns: &[PatternId]| {
            patterns.iter().map(|&it| cases.space(body, it, column)).collect()
        };
        cases.rows =
            function.cases.iter().map(|case| row(&case.patterns)).collect::<Option<_>>()?;
        Some(cases)
    }

    fn space(
        &self,
        body: &'db Body,
        pattern: PatternId,
        column_of: &dyn Fn(PatternId) -> Option<Head>,
    ) -> Option<Space<'db>> {
        let column = column_of(pattern).and_then(Head::name);
        let of_type = |name| match column {
            _ if name == BUILTINS.any => Space::All,
            _ if name == BUILTINS.error => Space::Error,
            Some(column) if self.hierarchy.is_subtype(column, name) => Space::Whole,
            _ => {
                let leaves = self.hierarchy.leaf_names(name);
                // Unions that list only each other have no leaves, and so stand for themselves.
                Space::Types(if leaves.is_empty() { vec![name] } else { leaves }, column)
            }
        };
        Some(match &body[pattern] {
            Pattern::Typed(Type::Unknown, _) => return None,
            Pattern::Anything(_) | Pattern::Typed(Type::Variable(_) | Type::Parameter(_), _) => {
                Space::All
            }
            Pattern::Number(number) => Space::Literal(Literal::Number(*number)),
            Pattern::String(text) => Space::Literal(Literal::String(text)),
            Pattern::Typed(Type::Named(name, _), _) => of_type(*name),
            Pattern::Typed(..) if column.is_none() => Space::Whole,
            // Among values of any type, a function is told from the rest as a tuple of no items.
            Pattern::Typed(Type::Function(_), _) => Space::Parts(None, Vec::new(), column),
            Pattern::Typed(Type::Tuple(items), _) => {
                Space::Parts(None, vec![Space::All; items.len()], column)
            }
            Pattern::Tuple(items) => Space::Parts(
                None,
                items.iter().map(|&it| self.space(body, it, column_of)).collect::<Option<_>>()?,
                column,
            ),
            Pattern::Struct(name, fields) => {
                let declared = declaration(self.db, *name)?.fields();
                let mut parts = vec![Space::All; declared.len()];
                for field in fields {
                    let index = match field.field {
                        FieldKey::Position(index) => index,
                        FieldKey::Named(name, _) => {
                            declared.iter().position(|it| it.name == name)?
                        }
                    };
                    *parts.get_mut(index)? = self.space(body, field.pattern, column_of)?;
                }
                if parts.iter().all(|part| *part == Space::All) {
                    of_type(*name)
                } else {
                    Space::Parts(Some(*name), parts, column)
                }
            }
        })
    }

    /// The cases with each before all that are less precise, and otherwise as written.
    pub(crate) fn order(&self) -> Result<Vec<usize>, Fault> {
        let mut more_precise = vec![Vec::new(); self.rows.len()];
        for (first, second) in self.rivals() {
            let (one, other) = (&self.rows[first], &self.rows[second]);
            let Some(both) = self.intersect_rows(one, other) else { continue };
            match (self.row_contains(one, other), self.row_contains(other, one)) {
                (true, true) if precision(one) == precision(other) => {
                    return Err(Fault::Identical(first, second));
                }
                (true, true) if precision(one) > precision(other) => {
                    more_precise[second].push(first)
                }
                (true, _) => more_precise[first].push(second),
                (false, true) => more_precise[second].push(first),
                (false, false) => {
                    let settling = self
                        .rows
                        .iter()
                        .filter(|row| self.row_contains(one, row) && self.row_contains(other, row));
                    if let Some(example) = self.missing(settling, both, 1).pop() {
                        return Err(Fault::NoBestMatch(first, second, example));
                    }
                }
            }
        }
        let (mut order, mut is_placed) = (Vec::new(), vec![false; self.rows.len()]);
        for index in 0..self.rows.len() {
            place(index, &more_precise, &mut is_placed, &mut order);
        }
        Ok(order)
    }

    fn row_contains(&self, outer: &[Space], inner: &[Space]) -> bool {
        outer.len() == inner.len()
            && outer.iter().zip(inner).all(|(outer, inner)| self.contains(outer, inner))
    }

    fn has_type(&self, names: &[TypeName], name: TypeName) -> bool {
        names.iter().any(|&outer| self.hierarchy.is_subtype(name, outer))
    }

    fn contains(&self, outer: &Space, inner: &Space) -> bool {
        match (outer, inner) {
            (Space::All, _) | (Space::Error, Space::Error) => true,
            (Space::Whole, _) => !inner.is_error(),
            (Space::Literal(outer), Space::Literal(inner)) => outer == inner,
            (Space::Types(names, _), Space::Literal(literal)) => {
                self.has_type(names, literal.type_name())
            }
            (Space::Types(names, _), Space::Types(inner, _)) => {
                inner.iter().all(|&name| self.has_type(names, name))
            }
            (Space::Types(names, _), Space::Parts(Some(name), ..)) => self.has_type(names, *name),
            (Space::Parts(name, outer, _), Space::Parts(other, inner, _)) => {
                name == other && self.row_contains(outer, inner)
            }
            (Space::Parts(Some(name), parts, _), Space::Types(names, _)) => {
                names == &[*name] && parts.iter().all(Space::is_wild)
            }
            (Space::Parts(name, parts, column), Space::All | Space::Whole) => {
                name == column && parts.iter().all(Space::is_wild)
            }
            _ => false,
        }
    }

    fn intersect_rows(&self, one: &[Space<'db>], other: &[Space<'db>]) -> Option<Vec<Space<'db>>> {
        one.iter().zip(other).map(|(one, other)| self.intersect(one, other)).collect()
    }

    fn intersect(&self, one: &Space<'db>, other: &Space<'db>) -> Option<Space<'db>> {
        match (one, other) {
            _ if self.contains(one, other) => Some(other.clone()),
            _ if self.contains(other, one) => Some(one.clone()),
            (Space::Types(names, column), Space::Types(others, _)) => {
                let mut shared: Vec<_> =
                    names.iter().copied().filter(|&name| self.has_type(others, name)).collect();
                shared.extend(
                    others
                        .iter()
                        .filter(|&name| !names.contains(name) && self.has_type(names, *name)),
                );
                (!shared.is_empty()).then_some(Space::Types(shared, *column))
            }
            (Space::Parts(name, parts, column), Space::Parts(other, others, _))
                if name == other && parts.len() == others.len() =>
            {
                Some(Space::Parts(*name, self.intersect_rows(parts, others)?, *column))
            }
            _ => None,
        }
    }
}

impl Space<'_> {
    fn is_wild(&self) -> bool {
        matches!(self, Self::All | Self::Whole)
    }

    fn is_error(&self) -> bool {
        matches!(self, Self::Error)
            || matches!(self, Self::Parts(Some(name), ..) if *name == BUILTINS.error)
    }
}

impl Literal<'_> {
    fn type_name(self) -> TypeName {
        if matches!(self, Self::Number(_)) { BUILTINS.number } else { BUILTINS.string }
    }
}

/// Breaks a tie between cases that match the same values: the one that says more wins.
fn precision(row: &[Space]) -> usize {
    let each = |space: &Space| match space {
        Space::All => 0,
        Space::Parts(_, parts, _) => 1 + precision(parts),
        _ => 1,
    };
    row.iter().map(each).sum()
}

/// Puts a case next in `order`, after any more precise ones that are not there yet.
fn place(
    index: usize,
    more_precise: &[Vec<usize>],
    is_placed: &mut [bool],
    order: &mut Vec<usize>,
) {
    if !std::mem::replace(&mut is_placed[index], true) {
        more_precise[index].iter().for_each(|&other| place(other, more_precise, is_placed, order));
        order.push(index);
    }
}
