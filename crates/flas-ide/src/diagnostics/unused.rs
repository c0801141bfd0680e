//! Names that nothing uses, among those that other packages cannot see.

use flas_db::{Code, Db, Diagnostic, Edit, File, Span};
use flas_hir::{DefKind, Occurrence, Role, Symbol, declaration, occurrences, parse};
use flas_syntax::{SyntaxKind, SyntaxNode};
use rustc_hash::FxHashSet;

use crate::nesting::{line_of, parent_line, token_after};
use crate::references::{has_word, mentions_in};
use crate::symbols::project_files;

pub(super) fn hints(db: &dyn Db, file: File) -> Vec<Diagnostic> {
    let names = occurrences(db, file);
    let uses = names.iter().filter(|name| name.role == Role::Use);
    let used: FxHashSet<_> = uses.map(|name| name.symbol).collect();
    let unused =
        names.iter().filter(|it| it.role == Role::Definition && !used.contains(&it.symbol));
    unused.filter_map(|&name| hint(db, file, name)).collect()
}

fn hint(
    db: &dyn Db,
    file: File,
    Occurrence { range, symbol, .. }: Occurrence,
) -> Option<Diagnostic> {
    let is_private = match symbol {
        Symbol::Local(..) => true,
        Symbol::Def(def) => def.owner.is_some() && def.kind == DefKind::Function,
        Symbol::Field(owner, name) => declaration(db, owner)
            .is_some_and(|it| it.as_holder().is_some() && it.field(name).is_some()),
        _ => false,
    };
    if !is_private {
        return None;
    }
    let node = token_after(&parse(db, file).syntax(), range.start())?.parent()?;
    let line = line_of(&node)?;
    if !is_free_to_go(&node, &line)
        || may_hide_a_use(db, file, &line)
        || is_used_by_type(db, file, symbol)
    {
        return None;
    }
    let place = Span { file, range };
    let message = format!("`{}` is never used", &file.text(db)[range]);
    let hint = Diagnostic::new(Code::UnusedName, place, message);
    Some(match node.kind() {
        SyntaxKind::NamePattern => {
            hint.fix("Change to `_`", vec![Edit { place, text: "_".into() }])
        }
        _ => hint,
    })
}

/// Some names must be written though nothing uses them: a typed pattern's, the parameters that a
/// contract dictates, and the mocks and cards that act by being there.
fn is_free_to_go(node: &SyntaxNode, line: &SyntaxNode) -> bool {
    use SyntaxKind::*;
    let is_dictated = || {
        parent_line(line).is_some_and(|it| matches!(it.kind(), Implementation | HandlerDefinition))
    };
    match node.kind() {
        NamePattern => matches!(line.kind(), FunctionCase | Method) && !is_dictated(),
        FunctionCase | Method | TupleDefinition | HandlerDefinition | FieldDeclaration => true,
        _ => false,
    }
}

/// A use may be in the part of a broken line that could not be read.
fn may_hide_a_use(db: &dyn Db, file: File, line: &SyntaxNode) -> bool {
    let outermost = std::iter::successors(Some(line.clone()), parent_line).last();
    let range = outermost.map(|it| it.text_range()).unwrap_or_default();
    parse(db, file).errors().iter().any(|error| range.intersect(error.range).is_some())
}

/// A holder's member may be used after a dot, in its own file or by a test.
fn is_used_by_type(db: &dyn Db, home: File, symbol: Symbol) -> bool {
    let owner = match symbol {
        Symbol::Field(owner, _) => owner,
        Symbol::Def(def) if let Some(owner) = def.owner_type() => owner,
        _ => return false,
    };
    let tests_it =
        |file: &File| file.kind(db).holds_tests() && has_word(file.text(db), &owner.name);
    let mut files = [home].into_iter().chain(project_files(db).filter(tests_it));
    files.any(|file| mentions_in(db, file, &[symbol]).iter().any(|it| it.role == Role::Use))
}
