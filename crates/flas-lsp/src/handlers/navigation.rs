//! Definitions, implementations, references and highlights.

use flas_ide::{Navigation, Position, Target, Usage};
use tower_lsp::lsp_types::{
    DocumentHighlight, DocumentHighlightKind, GotoDefinitionResponse, Location, LocationLink,
    ReferenceContext,
};

use crate::snapshot::Snapshot;

pub(crate) fn definition(
    snapshot: &Snapshot,
    position: Position,
) -> Option<GotoDefinitionResponse> {
    let Navigation { origin, targets } = flas_ide::definition(&snapshot.db, position)?;
    if !snapshot.settings.follows_links {
        return Some(locations(snapshot, targets));
    }
    let links = targets.into_iter().filter_map(|Target { name, whole }| {
        Some(LocationLink {
            origin_selection_range: Some(snapshot.positions(position.file).range(origin)),
            target_uri: snapshot.uri(name.file)?,
            target_range: snapshot.positions(name.file).range(whole),
            target_selection_range: snapshot.positions(name.file).range(name.range),
        })
    });
    Some(GotoDefinitionResponse::Link(links.collect()))
}

pub(crate) fn type_definition(
    snapshot: &Snapshot,
    position: Position,
) -> Option<GotoDefinitionResponse> {
    Some(locations(snapshot, flas_ide::type_definition(&snapshot.db, position)?.targets))
}

pub(crate) fn implementations(
    snapshot: &Snapshot,
    position: Position,
) -> Option<GotoDefinitionResponse> {
    Some(locations(snapshot, flas_ide::implementations(&snapshot.db, position)?.targets))
}

fn locations(snapshot: &Snapshot, targets: Vec<Target>) -> GotoDefinitionResponse {
    GotoDefinitionResponse::Array(
        targets.iter().filter_map(|it| snapshot.location(it.name)).collect(),
    )
}

pub(crate) fn references(
    snapshot: &Snapshot,
    position: Position,
    context: ReferenceContext,
) -> Option<Vec<Location>> {
    let found = flas_ide::references(&snapshot.db, position).into_iter();
    let wanted = found.filter(|it| context.include_declaration || it.usage != Usage::Definition);
    Some(wanted.filter_map(|it| snapshot.location(it.span)).collect())
}

pub(crate) fn highlights(
    snapshot: &Snapshot,
    position: Position,
) -> Option<Vec<DocumentHighlight>> {
    let found = flas_ide::references_in_file(&snapshot.db, position);
    let highlights = found.iter().map(|it| DocumentHighlight {
        range: snapshot.positions(position.file).range(it.span.range),
        kind: Some(match it.usage {
            Usage::Read => DocumentHighlightKind::READ,
            Usage::Write => DocumentHighlightKind::WRITE,
            Usage::Definition | Usage::Implementation => DocumentHighlightKind::TEXT,
        }),
    });
    (!found.is_empty()).then(|| highlights.collect())
}
