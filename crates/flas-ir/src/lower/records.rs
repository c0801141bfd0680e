//! The pieces of the descriptions that the runtime reads.

use flas_db::Name;

use crate::Expr;

/// A record without the entries that are empty or null.
pub(super) fn record<'a>(entries: impl IntoIterator<Item = (&'a str, Expr)>) -> Expr {
    let is_empty = |value: &Expr| {
        matches!(value, Expr::Null | Expr::Array(_) | Expr::Record(_))
            && value.operands().next().is_none()
    };
    full_record(entries.into_iter().filter(|(_, value)| !is_empty(value)))
}

pub(super) fn full_record<'a>(entries: impl IntoIterator<Item = (&'a str, Expr)>) -> Expr {
    Expr::Record(entries.into_iter().map(|(key, value)| (Name::from(key), value)).collect())
}

/// True, or else a value that [`record`] leaves out.
pub(super) fn flag(is_set: bool) -> Expr {
    if is_set { Expr::Boolean(true) } else { Expr::Null }
}

pub(super) fn name_text(name: impl std::fmt::Display) -> Expr {
    Expr::text(name.to_string())
}
