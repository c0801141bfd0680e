//! The changes on offer at a place: the fixes of its diagnostics, and help with templates.

use flas_db::{Db, Diagnostic, Edit, Fix, Name, Span};
use flas_design::{Field, FieldElement, FieldKind};
use flas_hir::{BUILTINS, Symbol, Type, TypeName, design_template};
use flas_syntax::ast::{self, AstNode};

use crate::Position;
use crate::diagnostics::{diagnostics, hints};
use crate::edits::{insert_lines, with_own_line_ends};
use crate::nesting::{Nesting, depth_at, line_end, line_start};
use crate::scope::Scope;
use crate::symbols::name_of;
use crate::typing::type_of;

#[derive(Debug)]
pub struct Action {
    pub fix: Fix,
    /// The diagnostic that it answers, if any.
    pub mends: Option<Diagnostic>,
    /// It is the only fix that the compiler has for an error.
    pub is_preferred: bool,
}

/// The actions for the lines that `place` touches.
pub fn actions(db: &dyn Db, place: Span, loading: &[Diagnostic]) -> Vec<Action> {
    let Span { file, range } = place;
    let text = file.text(db);
    let lines = range
        .cover_offset(line_start(text, range.start()))
        .cover_offset(line_end(text, range.end()));
    let mut nearby = diagnostics(db, file, loading);
    nearby.extend(hints(db, file));
    nearby.retain(|it| it.primary.place.range.intersect(lines).is_some());
    nearby.sort_by_key(|it| it.primary.place.range.intersect(range).is_none());
    let mut all = Vec::new();
    for diagnostic in &nearby {
        let is_preferred = diagnostic.is_error() && diagnostic.fixes.len() == 1;
        let mending =
            |fix, is_preferred| Action { fix, mends: Some(diagnostic.clone()), is_preferred };
        all.extend(diagnostic.fixes.iter().map(|fix| mending(fix.clone(), is_preferred)));
        let handlers = create_event_handler(db, diagnostic).into_iter().flatten();
        all.extend(handlers.map(|fix| mending(fix, false)));
    }
    let binding = bind_fields(db, Position { file, offset: lines.end() });
    all.extend(binding.map(|fix| Action { fix, mends: None, is_preferred: false }));
    for action in &mut all {
        let edits = std::mem::take(&mut action.fix.edits).into_iter();
        action.fix.edits = edits.map(|edit| with_own_line_ends(db, edit)).collect();
    }
    all
}

/// For `=> name` with no such handler: a fix for each event that the name hints at, and one for the
/// library's first, which is the commonest.
fn create_event_handler(db: &dyn Db, diagnostic: &Diagnostic) -> Option<Vec<Fix>> {
    let Span { file, range } = diagnostic.primary.place;
    let nesting = Nesting::at(db, Position { file, offset: range.end() });
    let line = nesting.line.clone().filter(|_| diagnostic.code == flas_db::Code::UnknownName)?;
    let name = ast::EventLine::cast(line)?.handler()?;
    let holder = nesting.parents.first()?.text_range();
    let depth = depth_at(file.text(db), holder.start()) + 1;
    let all = flas_check::union_leaves(db, BUILTINS.event).iter().filter_map(Type::name);
    let lowered = name.text().to_ascii_lowercase();
    let is_hinted_at = |event: &TypeName| {
        lowered.contains(&event.name.trim_end_matches("Event").to_ascii_lowercase())
    };
    let mut events: Vec<_> = all.clone().filter(is_hinted_at).collect();
    events.sort_by_key(|event| std::cmp::Reverse(event.name.len()));
    events.extend(all.take(1).filter(|first| !is_hinted_at(first)));
    let fixes = events.into_iter().map(|event| {
        let lines = [String::new(), format!("event {name} ({event} event)")];
        let title = format!("Create the event handler `{name}` for `{event}`");
        Fix { title, edits: vec![insert_lines(db, file, holder.end(), depth, lines)] }
    });
    Some(fixes.collect())
}

/// The fields of a template's design that have no line beneath it.
pub(crate) fn unbound_fields<'db>(db: &'db dyn Db, template: &ast::Template) -> Vec<&'db Field> {
    let bound: Vec<_> = template.lines::<ast::FieldBinding>().filter_map(|it| it.name()).collect();
    let design = template.name().and_then(|name| design_template(db, Name::from(name.text())));
    let fields = design.into_iter().flat_map(|design| &design.fields);
    fields.filter(|field| bound.iter().all(|name| name.text() != field.name)).collect()
}

fn bind_fields(db: &dyn Db, position: Position) -> Option<Fix> {
    let nesting = Nesting::at(db, position);
    let template = nesting.lines().find_map(|line| ast::Template::cast(line.clone()))?;
    let mut fields = unbound_fields(db, &template);
    fields.retain(|field| field.kind != FieldKind::Style);
    let title = match fields[..] {
        [] => return None,
        [field] => format!("Bind the field `{}`", field.name),
        _ => format!("Bind the {} unbound fields", fields.len()),
    };
    let nearby = Scope::new(db, position, &nesting).nearby();
    let lines = fields.iter().map(|it| format!("{} <- {}", it.name, first_value(db, it, &nearby)));
    let depth = depth_at(position.file.text(db), template.range().start()) + 1;
    let edit: Edit = insert_lines(db, position.file, template.range().end(), depth, lines);
    Some(Fix { title, edits: vec![edit] })
}

/// A value with the field's name, as `firstName` for `first-name`, or else an empty one.
fn first_value(db: &dyn Db, field: &Field, nearby: &[Symbol]) -> String {
    let wanted = field.name.replace(['-', '_'], "");
    let is_namesake = |it: &Symbol| name_of(db, *it).replace('_', "").eq_ignore_ascii_case(&wanted);
    if let Some(symbol) = nearby.iter().copied().find(is_namesake) {
        let is_number =
            type_of(db, symbol).is_some_and(|it| it.whole.name() == Some(BUILTINS.number));
        let needs_text = is_number && field.kind == FieldKind::Content;
        return format!("{}{}", if needs_text { "show " } else { "" }, name_of(db, symbol));
    }
    match (field.kind, field.element) {
        (FieldKind::Content, FieldElement::Checkbox) => "False",
        (FieldKind::Content, _) => "\"\"",
        _ => "[]",
    }
    .to_owned()
}
