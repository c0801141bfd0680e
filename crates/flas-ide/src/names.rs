//! What each name in a file stands for, whether scopes, types or a design's ids decide it.

use flas_check::details;
use flas_db::{Db, File, FileKind, Name, TextRange, TextSize};
use flas_hir::{Definition, Node, Occurrence, Role, Symbol, design, lowered_file, occurrences};

use crate::Position;

/// The names of a file, in the order of the text. Those that only types resolve cost an inference,
/// so they are found only in the definitions that `is_wanted` picks.
pub(crate) fn names_in(
    db: &dyn Db,
    file: File,
    is_wanted: impl Fn(&Definition) -> bool,
) -> Vec<Occurrence> {
    if file.kind(db) == FileKind::Design {
        return design_names(db, file);
    }
    let mut typed = Vec::new();
    let mut overridden = rustc_hash::FxHashSet::default();
    for definition in lowered_file(db, file).definitions.iter().filter(|it| is_wanted(it)) {
        for &(node, symbol) in details(db, definition.def).into_iter().flat_map(|it| &it.references)
        {
            let Some(range) = definition.source_map.range(node) else { continue };
            // In a template, a field of the shown value hides whatever else has its name.
            if let Node::Expr(_) = node {
                overridden.insert(range);
            }
            let range = without_quotes(file.text(db), range);
            typed.push(Occurrence { range, symbol, role: Role::Use });
        }
    }
    let scoped = occurrences(db, file).iter().filter(|it| !overridden.contains(&it.range));
    let mut all: Vec<_> = scoped.copied().chain(typed).collect();
    all.sort_by_key(|it| it.range.start());
    all.dedup();
    all
}

/// A hash's key may name a field with a string.
fn without_quotes(text: &str, range: TextRange) -> TextRange {
    let quote = TextSize::of('"');
    match text[range].starts_with(['"', '\'']) && range.len() > quote {
        true => TextRange::new(range.start() + quote, range.end() - quote),
        false => range,
    }
}

fn design_names(db: &dyn Db, file: File) -> Vec<Occurrence> {
    let design = design(db, file);
    let mut all = Vec::new();
    let mut define = |range, symbol| all.push(Occurrence { range, symbol, role: Role::Definition });
    for (template, ranges) in design.templates.iter().zip(&design.source_map) {
        let name = Name::from(&template.name);
        define(ranges.name, Symbol::DesignTemplate(name));
        for (field, ranges) in template.fields.iter().zip(&ranges.fields) {
            define(ranges.name, Symbol::DesignField(name, Name::from(&field.name)));
        }
    }
    all.sort_by_key(|it| it.range.start());
    all
}

/// The meanings of the name that a position is in or just after. There may be several: a zone can
/// lead to a field of more than one template.
pub(crate) fn names_at(db: &dyn Db, Position { file, offset }: Position) -> Vec<Occurrence> {
    let offset = start_of_id_name(db, file, offset).unwrap_or(offset);
    let mut found = names_in(db, file, |it| it.range.contains_inclusive(offset));
    found.retain(|it| it.range.contains_inclusive(offset));
    let last = found.last().map(|it| it.range);
    found.retain(|it| Some(it.range) == last);
    found
}

pub(crate) fn name_at(db: &dyn Db, position: Position) -> Option<Occurrence> {
    names_at(db, position).first().copied()
}

/// Anywhere in an id such as `flas-content-title` counts as being on its name.
fn start_of_id_name(db: &dyn Db, file: File, offset: TextSize) -> Option<TextSize> {
    let templates = (file.kind(db) == FileKind::Design).then(|| &design(db, file).source_map)?;
    let mut ids = templates.iter().flat_map(|template| {
        template.fields.iter().map(|it| (it.id, it.name)).chain([(template.id, template.name)])
    });
    ids.find(|(id, _)| id.contains_inclusive(offset)).map(|(_, name)| name.start())
}
