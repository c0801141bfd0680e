//! The requests that change code: rename, quick fixes and formatting.

use std::collections::{BTreeMap, BTreeSet};

use flas_db::{Edit, File, Span};
use flas_ide::Position;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::{self as lsp, Url};

use super::diagnostics::convert;
use crate::snapshot::Snapshot;

/// LSP's code for a request that is sound but cannot be carried out.
const REQUEST_FAILED: i64 = -32803;

fn refusal(reason: String) -> Error {
    Error { code: ErrorCode::ServerError(REQUEST_FAILED), message: reason.into(), data: None }
}

pub(crate) fn prepare_rename(
    snapshot: &Snapshot,
    position: Position,
) -> Option<Result<lsp::PrepareRenameResponse>> {
    match flas_ide::prepare_rename(&snapshot.db, position) {
        Ok(range) => Some(Ok(lsp::PrepareRenameResponse::Range(
            snapshot.positions(position.file).range(range),
        ))),
        Err(reason) => snapshot.is_code(position.file).then(|| Err(refusal(reason))),
    }
}

pub(crate) fn rename(
    snapshot: &Snapshot,
    position: Position,
    new_name: &str,
) -> Result<lsp::WorkspaceEdit> {
    let rename = flas_ide::rename(&snapshot.db, position, new_name).map_err(refusal)?;
    let folders: Option<BTreeSet<_>> =
        rename.moved.iter().map(|&file| folder_of(snapshot, file)).collect();
    let folders =
        folders.ok_or_else(|| refusal("This package is the project's own folder.".into()))?;
    if !folders.is_empty() && !snapshot.settings.renames_folders {
        return Err(refusal(
            "A package is named by its folder, which this editor cannot rename.".into(),
        ));
    }
    // A folder goes before any that it is in.
    let moves = folders
        .into_iter()
        .rev()
        .map(|folder| move_folder(folder, new_name))
        .collect::<Result<_>>()?;
    workspace_edit(snapshot, &rename.edits, moves)
}

fn folder_of(snapshot: &Snapshot, file: File) -> Option<Url> {
    let path = snapshot.index.uris.get(&file)?.to_file_path().ok()?;
    let is_in_root = !file.path(&snapshot.db).contains('/');
    Url::from_file_path(path.parent().filter(|_| !is_in_root)?).ok()
}

fn move_folder(old_uri: Url, new_name: &str) -> Result<lsp::ResourceOp> {
    let free =
        old_uri.join(new_name).ok().filter(|it| it.to_file_path().is_ok_and(|it| !it.exists()));
    let new_uri =
        free.ok_or_else(|| refusal(format!("There is already a folder named `{new_name}`.")))?;
    Ok(lsp::ResourceOp::Rename(lsp::RenameFile {
        old_uri,
        new_uri,
        options: None,
        annotation_id: None,
    }))
}

fn workspace_edit(
    snapshot: &Snapshot,
    edits: &[Edit],
    moves: Vec<lsp::ResourceOp>,
) -> Result<lsp::WorkspaceEdit> {
    let mut files = BTreeMap::<Url, (File, Vec<lsp::TextEdit>)>::new();
    for edit in edits {
        let file = edit.place.file;
        let unchangeable =
            || refusal(format!("`{}` is not a file that can be edited.", file.path(&snapshot.db)));
        let uri = snapshot.index.uris.get(&file).ok_or_else(unchangeable)?;
        files.entry(uri.clone()).or_insert((file, Vec::new())).1.push(text_edit(snapshot, edit));
    }
    if moves.is_empty() && !snapshot.settings.takes_versioned_edits {
        return Ok(lsp::WorkspaceEdit::new(
            files.into_iter().map(|(uri, it)| (uri, it.1)).collect(),
        ));
    }
    let changes = files.into_iter().map(|(uri, (file, edits))| {
        let version = snapshot.versions.get(&file).copied();
        lsp::DocumentChangeOperation::Edit(lsp::TextDocumentEdit {
            text_document: lsp::OptionalVersionedTextDocumentIdentifier { uri, version },
            edits: edits.into_iter().map(lsp::OneOf::Left).collect(),
        })
    });
    let operations =
        changes.chain(moves.into_iter().map(lsp::DocumentChangeOperation::Op)).collect();
    Ok(lsp::WorkspaceEdit {
        document_changes: Some(lsp::DocumentChanges::Operations(operations)),
        ..Default::default()
    })
}

fn text_edit(snapshot: &Snapshot, Edit { place, text }: &Edit) -> lsp::TextEdit {
    lsp::TextEdit::new(snapshot.positions(place.file).range(place.range), text.clone())
}

pub(crate) fn actions(
    snapshot: &Snapshot,
    file: File,
    range: lsp::Range,
    context: &lsp::CodeActionContext,
) -> Option<lsp::CodeActionResponse> {
    let kind = lsp::CodeActionKind::QUICKFIX;
    if context.only.as_ref().is_some_and(|kinds| !kinds.contains(&kind)) {
        return None;
    }
    let place = Span { file, range: snapshot.positions(file).offsets(range) };
    let actions = flas_ide::actions(&snapshot.db, place, &snapshot.index.loading).into_iter();
    let converted = actions.filter_map(|action| {
        Some(lsp::CodeActionOrCommand::CodeAction(lsp::CodeAction {
            edit: Some(workspace_edit(snapshot, &action.fix.edits, Vec::new()).ok()?),
            title: action.fix.title,
            kind: Some(kind.clone()),
            diagnostics: action.mends.map(|diagnostic| vec![convert(snapshot, &diagnostic)]),
            is_preferred: Some(action.is_preferred),
            ..Default::default()
        }))
    });
    Some(converted.collect())
}

/// With a range, only the changes on its lines.
pub(crate) fn format(
    snapshot: &Snapshot,
    file: File,
    range: Option<lsp::Range>,
) -> Option<Vec<lsp::TextEdit>> {
    let is_wanted = |edit: &lsp::TextEdit| {
        range.is_none_or(|it| {
            it.start.line <= edit.range.start.line && edit.range.end.line <= it.end.line
        })
    };
    let edits = flas_ide::format(&snapshot.db, file)?;
    Some(edits.iter().map(|edit| text_edit(snapshot, edit)).filter(is_wanted).collect())
}
