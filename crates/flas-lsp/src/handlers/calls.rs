//! The call hierarchy. An item is found again by the position of its name.

use flas_db::File;
use flas_ide::{Call, Position, ProjectItem};
use tower_lsp::lsp_types::{
    CallHierarchyIncomingCall, CallHierarchyItem, CallHierarchyOutgoingCall, Range,
};

use super::kinds::look;
use crate::snapshot::Snapshot;

pub(crate) fn prepare(snapshot: &Snapshot, position: Position) -> Option<Vec<CallHierarchyItem>> {
    Some(vec![item(snapshot, flas_ide::callable_at(&snapshot.db, position)?)?])
}

pub(crate) fn incoming(
    snapshot: &Snapshot,
    position: Position,
) -> Option<Vec<CallHierarchyIncomingCall>> {
    let calls = flas_ide::incoming_calls(&snapshot.db, position).into_iter().filter_map(|call| {
        let from_ranges = sites(snapshot, call.other.file, &call);
        Some(CallHierarchyIncomingCall { from: item(snapshot, call.other)?, from_ranges })
    });
    Some(calls.collect())
}

pub(crate) fn outgoing(
    snapshot: &Snapshot,
    position: Position,
) -> Option<Vec<CallHierarchyOutgoingCall>> {
    let calls = flas_ide::outgoing_calls(&snapshot.db, position).into_iter().filter_map(|call| {
        let from_ranges = sites(snapshot, position.file, &call);
        Some(CallHierarchyOutgoingCall { to: item(snapshot, call.other)?, from_ranges })
    });
    Some(calls.collect())
}

fn sites(snapshot: &Snapshot, caller: File, call: &Call) -> Vec<Range> {
    call.sites.iter().map(|&site| snapshot.positions(caller).range(site)).collect()
}

fn item(
    snapshot: &Snapshot,
    ProjectItem { file, container, item }: ProjectItem,
) -> Option<CallHierarchyItem> {
    Some(CallHierarchyItem {
        name: item.name,
        kind: look(item.kind).symbol,
        detail: Some(container),
        uri: snapshot.uri(file)?,
        range: snapshot.positions(file).range(item.range),
        selection_range: snapshot.positions(file).range(item.name_range),
        tags: None,
        data: None,
    })
}
