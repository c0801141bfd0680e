//! Hover, completion, signature help and inlay hints.

use flas_db::File;
use tower_lsp::lsp_types::*;

use super::kinds::look;
use crate::snapshot::Snapshot;

pub(crate) fn hover(snapshot: &Snapshot, position: flas_ide::Position) -> Option<Hover> {
    let flas_ide::Hover { range, code, prose } = flas_ide::hover(&snapshot.db, position)?;
    let code = (!code.is_empty())
        .then(|| if snapshot.settings.shows_markdown { fenced(&code) } else { code });
    let paragraphs: Vec<_> = code.into_iter().chain(prose).collect();
    let contents = HoverContents::Markup(markup(snapshot, paragraphs.join("\n\n")));
    let range = Some(snapshot.positions(position.file).range(range));
    (!paragraphs.is_empty()).then_some(Hover { contents, range })
}

/// Each line gets a tab, without which a grammar takes it for prose. The fence is longer than any
/// run of backticks in the code.
fn fenced(code: &str) -> String {
    let longest = code.split(|it| it != '`').map(str::len).max().unwrap_or_default();
    let fence = "`".repeat(longest.max(2) + 1);
    let indented = code.replace('\n', "\n\t");
    format!("{fence}flas\n\t{indented}\n{fence}")
}

fn markup(snapshot: &Snapshot, value: String) -> MarkupContent {
    let kind =
        if snapshot.settings.shows_markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
    MarkupContent { kind, value }
}

fn documentation(snapshot: &Snapshot, text: Option<String>) -> Option<Documentation> {
    text.map(|text| Documentation::MarkupContent(markup(snapshot, text)))
}

pub(crate) fn completion(
    snapshot: &Snapshot,
    position: flas_ide::Position,
    style_sheets: &[String],
) -> Option<CompletionResponse> {
    let found = flas_ide::completions(&snapshot.db, position, style_sheets)?;
    let range = snapshot.positions(position.file).range(found.range);
    let items = found.items.into_iter().enumerate().map(|(rank, item)| CompletionItem {
        kind: Some(look(item.kind).completion),
        detail: item.detail,
        documentation: documentation(snapshot, item.documentation),
        sort_text: Some(format!("{rank:05}")),
        filter_text: item.filter,
        text_edit: Some(
            TextEdit::new(range, item.text.unwrap_or_else(|| item.label.clone())).into(),
        ),
        label: item.label,
        ..Default::default()
    });
    // What is offered depends on what has been typed of the word.
    Some(CompletionList { is_incomplete: true, items: items.collect() }.into())
}

pub(crate) fn signature_help(
    snapshot: &Snapshot,
    position: flas_ide::Position,
) -> Option<SignatureHelp> {
    let help = flas_ide::signature_help(&snapshot.db, position)?;
    let parameters = help.parameters.iter().map(|range| ParameterInformation {
        label: ParameterLabel::LabelOffsets([range.start as u32, range.end as u32]),
        documentation: None,
    });
    let active_parameter = Some(help.active as u32);
    let signature = SignatureInformation {
        label: help.label,
        documentation: documentation(snapshot, help.documentation),
        parameters: Some(parameters.collect()),
        active_parameter,
    };
    Some(SignatureHelp { signatures: vec![signature], active_signature: Some(0), active_parameter })
}

pub(crate) fn inlay_hints(snapshot: &Snapshot, file: File, range: Range) -> Option<Vec<InlayHint>> {
    let positions = snapshot.positions(file);
    let found = flas_ide::inlay_hints(&snapshot.db, file, positions.offsets(range));
    let hints = found.into_iter().map(|hint| InlayHint {
        position: positions.position(hint.offset),
        label: hint.label.into(),
        kind: Some(InlayHintKind::TYPE),
        padding_left: Some(hint.is_result),
        padding_right: None,
        text_edits: None,
        tooltip: None,
        data: None,
    });
    Some(hints.collect())
}
