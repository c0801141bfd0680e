//! Who calls what. A lazy language has no call syntax, so each use of a callable name counts.

use flas_db::{Db, File, Span, TextRange};
use flas_hir::{Role, Symbol, definition_span};

use crate::Position;
use crate::names::{name_at, names_in};
use crate::outline::{ProjectItem, file_outline};
use crate::references::{mentions, symbols_at};
use crate::symbols::{Kind, kind_of};

#[derive(Debug)]
pub struct Call {
    /// The caller of an incoming call, or the callee of an outgoing one.
    pub other: ProjectItem,
    /// In the caller's file.
    pub sites: Vec<TextRange>,
}

/// The function, method or handler that the name at a position stands for.
pub fn callable_at(db: &dyn Db, position: Position) -> Option<ProjectItem> {
    let name = name_at(db, position).filter(|name| is_callable(db, name.symbol))?;
    item_around(
        db,
        match name.role {
            Role::Use => definition_span(db, name.symbol)?,
            _ => Span { file: position.file, range: name.range },
        },
    )
}

/// `position` is on the name of an item that one of these functions gave.
pub fn incoming_calls(db: &dyn Db, position: Position) -> Vec<Call> {
    let mut symbols = symbols_at(db, position);
    symbols.retain(|&symbol| is_callable(db, symbol));
    let uses = mentions(db, &symbols).into_iter().filter(|(_, it)| it.role == Role::Use);
    grouped(uses.filter_map(|(file, it)| {
        Some((item_around(db, Span { file, range: it.range })?, it.range))
    }))
}

pub fn outgoing_calls(db: &dyn Db, Position { file, offset }: Position) -> Vec<Call> {
    let Some(caller) = item_around(db, Span { file, range: TextRange::empty(offset) }) else {
        return Vec::new();
    };
    let range = caller.item.range;
    let names = names_in(db, file, |it| it.range.intersect(range).is_some()).into_iter();
    let uses = names.filter(|it| {
        it.role == Role::Use && range.contains_range(it.range) && is_callable(db, it.symbol)
    });
    grouped(
        uses.filter_map(|it| Some((item_around(db, definition_span(db, it.symbol)?)?, it.range))),
    )
}

fn is_callable(db: &dyn Db, symbol: Symbol) -> bool {
    match symbol {
        Symbol::Def(_) | Symbol::ContractMethod(..) => true,
        Symbol::Type(_) => kind_of(db, symbol) == Kind::Handler,
        _ => false,
    }
}

/// The outermost item with a body around a place, or else the innermost item.
fn item_around(db: &dyn Db, Span { file, range }: Span) -> Option<ProjectItem> {
    let (mut container, mut items) = (file.package(db).as_str(), file_outline(db, file));
    let mut found = None;
    loop {
        let mut around = items.iter().filter(|item| item.range.contains_range(range));
        // The names of a tuple definition share their lines.
        let named = around.clone().find(|item| item.name_range.contains_range(range));
        let Some(item) = named.or_else(|| around.next()) else { return found };
        found = Some(item.placed(file, container));
        if item.has_body() {
            return found;
        }
        (container, items) = (&item.name, &item.children);
    }
}

fn grouped(sites: impl Iterator<Item = (ProjectItem, TextRange)>) -> Vec<Call> {
    let mut indexes = rustc_hash::FxHashMap::<(File, TextRange), usize>::default();
    let mut calls = Vec::new();
    for (other, site) in sites {
        let index = *indexes.entry((other.file, other.item.name_range)).or_insert_with(|| {
            calls.push(Call { other, sites: Vec::new() });
            calls.len() - 1
        });
        calls[index].sites.push(site);
    }
    calls
}
