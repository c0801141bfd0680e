//! The inferred types that the code does not state.

use flas_db::{Db, File, TextRange, TextSize};
use flas_hir::body::{Expr, ExprId, Function, Pattern};
use flas_hir::{Definition, Symbol, Type, lowered_file};
use rustc_hash::FxHashSet;

use crate::symbols::functions_in;
use crate::typing::{Typed, type_of};

#[derive(Debug)]
pub struct InlayHint {
    pub offset: TextSize,
    /// `: Type` after a name, `-> Type` after a function's parameters, or an opening parenthesis.
    pub label: String,
    pub is_result: bool,
}

pub fn inlay_hints(db: &dyn Db, file: File, range: TextRange) -> Vec<InlayHint> {
    let definitions = lowered_file(db, file).definitions.iter();
    let mut hints = Vec::new();
    for definition in definitions.filter(|it| it.range.intersect(range).is_some()) {
        let functions = functions_in(definition.def, &definition.body);
        let results = functions.filter_map(|(symbol, it)| result(db, definition, symbol, it));
        for (place, typed) in variables(db, definition).chain(results) {
            if is_worth_showing(&typed.whole) {
                hints.extend(place.hints(&typed.show(file.package(db))));
            }
        }
    }
    hints.retain(|hint| range.contains_inclusive(hint.offset));
    hints.sort_by_key(|hint| (hint.offset, hint.is_result));
    hints
}

/// What a type belongs to.
enum Place {
    /// A variable that is a whole parameter. It is put in parentheses with its type, or else
    /// `f n: Number -> String` would read as the type of `n`.
    Parameter(TextRange),
    /// The end of any other variable, or of a constant's name.
    Name(TextSize),
    /// The end of a function's parameters.
    Result(TextSize),
}

impl Place {
    fn hints(&self, shown: &str) -> Vec<InlayHint> {
        let hint = |offset, label| InlayHint { offset, label, is_result: false };
        match *self {
            Self::Parameter(name) => {
                vec![hint(name.start(), "(".to_owned()), hint(name.end(), format!(": {shown})"))]
            }
            Self::Name(end) => vec![hint(end, format!(": {shown}"))],
            Self::Result(end) => {
                vec![InlayHint { offset: end, label: format!("-> {shown}"), is_result: true }]
            }
        }
    }
}

fn variables<'a>(db: &'a dyn Db, within: &'a Definition) -> impl Iterator<Item = (Place, Typed)> {
    let variable = |pattern: &Pattern| match *pattern {
        Pattern::Anything(local) => local,
        _ => None,
    };
    let cases = functions_in(within.def, &within.body).flat_map(|(_, it)| &it.cases);
    let patterns = cases.flat_map(|case| &case.patterns);
    let parameters: FxHashSet<_> = patterns.filter_map(|&it| variable(&within.body[it])).collect();
    within.body.patterns.iter().filter_map(variable).filter_map(move |local| {
        let name = within.source_map.range(local.into())?;
        let place = match parameters.contains(&local) {
            true => Place::Parameter(name),
            false => Place::Name(name.end()),
        };
        Some((place, type_of(db, Symbol::Local(within.def, local))?))
    })
}

/// Nothing for a method, which always gives messages, or for a literal, whose type is plain.
fn result(
    db: &dyn Db,
    within: &Definition,
    symbol: Symbol,
    function: &Function,
) -> Option<(Place, Typed)> {
    let case = function.cases.first()?;
    let is_plain =
        function.arity == 0 && matches!(within.body[case.value], Expr::Number(_) | Expr::String(_));
    let heading = within.source_map.range(case.heading.into())?;
    let is_whole_tuple = function.name.starts_with('(');
    if is_plain || is_whole_tuple || is_method(within, case.value) {
        return None;
    }
    let (parameters, result) = type_of(db, symbol)?.split(function.arity);
    let place = match function.arity {
        0 => Place::Name(heading.end()),
        _ => Place::Result(heading.end()),
    };
    (parameters.len() == function.arity).then_some((place, result))
}

fn is_method(within: &Definition, value: ExprId) -> bool {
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
