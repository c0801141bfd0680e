//! Symbols, folds and selection ranges.
#![expect(deprecated, reason = "a symbol cannot be built without its `deprecated` field")]

use flas_db::{File, Span};
use flas_ide::OutlineItem;
use tower_lsp::lsp_types::*;

use super::kinds::look;
use crate::positions::Positions;
use crate::snapshot::Snapshot;

/// For each project. Editors ask again as more is typed.
const SEARCH_LIMIT: usize = 256;

pub(crate) fn document_symbols(snapshot: &Snapshot, file: File) -> Option<DocumentSymbolResponse> {
    let outline = flas_ide::file_outline(&snapshot.db, file);
    if snapshot.settings.nests_symbols {
        return Some(nested(&snapshot.positions(file), outline).into());
    }
    let mut flat = Vec::new();
    flatten(snapshot, file, None, outline, &mut flat);
    Some(flat.into())
}

fn nested(positions: &Positions, items: &[OutlineItem]) -> Vec<DocumentSymbol> {
    let symbol = |item: &OutlineItem| DocumentSymbol {
        name: item.name.clone(),
        detail: item.detail.clone(),
        kind: look(item.kind).symbol,
        range: positions.range(item.range),
        selection_range: positions.range(item.name_range),
        children: Some(nested(positions, &item.children)),
        tags: None,
        deprecated: None,
    };
    items.iter().map(symbol).collect()
}

fn flatten(
    snapshot: &Snapshot,
    file: File,
    container: Option<&str>,
    items: &[OutlineItem],
    flat: &mut Vec<SymbolInformation>,
) {
    for item in items {
        flat.extend(information(snapshot, Span { file, range: item.range }, container, item));
        flatten(snapshot, file, Some(&item.name), &item.children, flat);
    }
}

fn information(
    snapshot: &Snapshot,
    span: Span,
    container: Option<&str>,
    item: &OutlineItem,
) -> Option<SymbolInformation> {
    Some(SymbolInformation {
        name: item.name.clone(),
        kind: look(item.kind).symbol,
        location: snapshot.location(span)?,
        container_name: container.map(str::to_owned),
        tags: None,
        deprecated: None,
    })
}

pub(crate) fn search(snapshot: &Snapshot, query: &str) -> Vec<SymbolInformation> {
    let found = flas_ide::search_project(&snapshot.db, query, SEARCH_LIMIT);
    let own = found.iter().filter(|it| snapshot.index.owned.contains(&it.file));
    own.filter_map(|it| {
        let span = Span { file: it.file, range: it.item.name_range };
        information(snapshot, span, Some(&it.container), &it.item)
    })
    .collect()
}

pub(crate) fn folds(snapshot: &Snapshot, file: File) -> Option<Vec<FoldingRange>> {
    let positions = snapshot.positions(file);
    let folds = flas_ide::folds(&snapshot.db, file).into_iter().map(|fold| FoldingRange {
        start_line: positions.position(fold.range.start()).line,
        end_line: positions.position(fold.range.end()).line,
        kind: fold.is_comment.then_some(FoldingRangeKind::Comment),
        ..Default::default()
    });
    snapshot.is_code(file).then(|| folds.collect())
}

pub(crate) fn selections(
    snapshot: &Snapshot,
    file: File,
    places: &[Position],
) -> Option<Vec<SelectionRange>> {
    snapshot.is_code(file).then_some(())?;
    let positions = snapshot.positions(file);
    let selection = |&place: &Position| {
        let position = flas_ide::Position { file, offset: positions.offset(place) };
        flas_ide::selection_ranges(&snapshot.db, position).into_iter().rfold(
            None,
            |parent, range| {
                Some(SelectionRange { range: positions.range(range), parent: parent.map(Box::new) })
            },
        )
    };
    places.iter().map(selection).collect()
}
