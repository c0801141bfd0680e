//! Every place that names a symbol.

use flas_db::{Db, File, Span};
use flas_hir::{DefKind, Definition, Occurrence, Role, Symbol, definition_span, file_of};
use flas_syntax::SyntaxKind;
use flas_syntax::ast::{self, AstNode};

use crate::Position;
use crate::names::{names_at, names_in};
use crate::symbols::{canonical, line_at, name_of, project_files};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reference {
    pub span: Span,
    pub usage: Usage,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    Definition,
    Implementation,
    Read,
    Write,
}

/// The mentions, in all files, of the name at a position.
pub fn references(db: &dyn Db, position: Position) -> Vec<Reference> {
    let symbols = symbols_at(db, position);
    let found = mentions(db, &symbols).into_iter();
    let mut all: Vec<_> = found.map(|(file, it)| reference(db, file, it)).collect();
    all.dedup_by_key(|it| it.span);
    all
}

pub fn references_in_file(db: &dyn Db, position: Position) -> Vec<Reference> {
    let found = mentions_in(db, position.file, &symbols_at(db, position)).into_iter();
    let mut all: Vec<_> = found.map(|it| reference(db, position.file, it)).collect();
    all.dedup_by_key(|it| it.span);
    all
}

pub(crate) fn symbols_at(db: &dyn Db, position: Position) -> Vec<Symbol> {
    let mut symbols: Vec<_> =
        names_at(db, position).iter().map(|it| canonical(it.symbol)).collect();
    symbols.dedup();
    symbols
}

/// The mentions of some canonical symbols that all have one name.
pub(crate) fn mentions(db: &dyn Db, symbols: &[Symbol]) -> Vec<(File, Occurrence)> {
    let mut files: Vec<File> = match symbols.first() {
        None => Vec::new(),
        Some(&Symbol::Local(def, _)) => file_of(db, def).into_iter().collect(),
        Some(_) => project_files(db).collect(),
    };
    let home = symbols.first().and_then(|&symbol| definition_span(db, symbol));
    files.extend(home.map(|span| span.file).filter(|file| !files.contains(file)));
    let in_file = |file| mentions_in(db, file, symbols).into_iter().map(move |it| (file, it));
    files.into_iter().flat_map(in_file).collect()
}

pub(crate) fn mentions_in(db: &dyn Db, file: File, symbols: &[Symbol]) -> Vec<Occurrence> {
    let Some(&first) = symbols.first() else { return Vec::new() };
    let (text, name) = (file.text(db), name_of(db, first));
    if !has_word(text, name) {
        return Vec::new();
    }
    let is_member = match first {
        Symbol::Package(_) | Symbol::Type(_) | Symbol::Local(..) => false,
        Symbol::Def(def) => def.owner.is_some(),
        _ => true,
    };
    let needs_types = |it: &Definition| {
        (is_member || it.def.kind == DefKind::Templates) && has_word(&text[it.range], name)
    };
    let mut found = names_in(db, file, needs_types);
    found.retain(|it| symbols.contains(&canonical(it.symbol)));
    found
}

/// A quick test that spares most files from being looked at.
pub(crate) fn has_word(text: &str, word: &str) -> bool {
    let is_part = |it: char| it.is_ascii_alphanumeric() || it == '_';
    !word.is_empty()
        && text.match_indices(word).any(|(start, _)| {
            let before = &text[..start];
            !before.ends_with(|it: char| it.is_ascii_alphabetic())
                && !text[start + word.len()..].starts_with(is_part)
        })
}

fn reference(db: &dyn Db, file: File, occurrence: Occurrence) -> Reference {
    let span = Span { file, range: occurrence.range };
    let usage = match (occurrence.role, occurrence.symbol) {
        (Role::Definition, _) => Usage::Definition,
        (Role::Implementation, _) => Usage::Implementation,
        (Role::Use, Symbol::Field(..)) if is_assigned(db, span) => Usage::Write,
        (Role::Use, _) => Usage::Read,
    };
    Reference { span, usage }
}

fn is_assigned(db: &dyn Db, span: Span) -> bool {
    let Some(line) = line_at(db, span) else { return false };
    let is_store = line.kind() == SyntaxKind::AssignAction
        || ast::Step::cast(line.clone()).is_some_and(|step| step.has_keyword("shove"));
    let target = line.children().find_map(ast::Expr::cast);
    is_store && target.is_some_and(|target| target.range().end() == span.range.end())
}
