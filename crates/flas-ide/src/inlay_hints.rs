//! The inferred types that the code does not state.

use flas_db::{Db, File, TextRange, TextSize};
use flas_hir::body::{Expr, Function, Pattern};
use flas_hir::{Definition, Symbol, Type, lowered_file};

use crate::symbols::functions_in;
use crate::typing::{Typed, type_of};

#[derive(Debug)]
pub struct InlayHint {
    pub offset: TextSize,
    /// `: Type` after a name, or `-> Type` after a function's parameters.
    pub label: String,
    pub is_result: bool,
}

pub fn inlay_hints(db: &dyn Db, file: File, range: TextRange) -> Vec<InlayHint> {
    let definitions = lowered_file(db, file).definitions.iter();
    let mut hints = Vec::new();
    for definition in definitions.filter(|it| it.range.intersect(range).is_some()) {
        let functions = functions_in(definition.def, &definition.body);
        let results = functions.filter_map(|(symbol, it)| result(db, definition, symbol, it));
        for (offset, is_result, typed) in variables(db, definition).chain(results) {
            if range.contains_inclusive(offset) && is_worth_showing(&typed.whole) {
                let mark = if is_result { "->" } else { ":" };
                let label = format!("{mark} {}", typed.show(file.package(db)));
                hints.push(InlayHint { offset, label, is_result });
            }
        }
    }
    hints.sort_by_key(|hint| (hint.offset, hint.is_result));
    hints
}

/// A place, whether the type there is a function's result, and the type.
type Found = (TextSize, bool, Typed);

fn variables<'a>(db: &'a dyn Db, definition: &'a Definition) -> impl Iterator<Item = Found> {
    definition.body.patterns.iter().filter_map(move |pattern| {
        let &Pattern::Anything(Some(local)) = pattern else { return None };
        let end = definition.source_map.range(local.into())?.end();
        Some((end, false, type_of(db, Symbol::Local(definition.def, local))?))
    })
}

/// Nothing for a method, which always gives messages, or for a literal, whose type is plain.
fn result(db: &dyn Db, within: &Definition, symbol: Symbol, function: &Function) -> Option<Found> {
    let case = function.cases.first()?;
    let is_plain =
        function.arity == 0 && matches!(within.body[case.value], Expr::Number(_) | Expr::String(_));
    let heading = within.source_map.range(case.heading.into())?;
    let is_whole_tuple = function.name.starts_with('(');
    if is_plain || is_whole_tuple || is_method(within, case.value) {
        return None;
    }
    let (parameters, result) = type_of(db, symbol)?.split(function.arity);
    (parameters.len() == function.arity).then(|| (heading.end(), function.arity > 0, result))
}

fn is_method(within: &Definition, value: flas_hir::body::ExprId) -> bool {
    match &within.body[value] {
        Expr::Actions(_) => true,
        Expr::Let { body, .. } => is_method(within, *body),
        Expr::Guards { branches, .. } => branches.iter().any(|it| is_method(within, it.value)),
        _ => false,
    }
}

fn is_worth_showing(shown: &Type) -> bool {
    *shown != Type::Unknown && shown.parts().iter().all(is_worth_showing)
}
