//! Diagnostics in LSP's terms, for pushing and for pulling.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::panic::resume_unwind;

use flas_db::{Code, File, Origin, Severity};
use tower_lsp::lsp_types::*;

use crate::reports::Report;
use crate::snapshot::Snapshot;
use crate::workers::{Interruption, attempt};

pub(crate) fn file_report(snapshot: &Snapshot, file: File) -> Report {
    let version = snapshot.versions.get(&file).copied();
    let diagnostics = unless_it_panics(|| {
        if file.origin(&snapshot.db) == Origin::Library {
            return Vec::new();
        }
        let mut found = flas_ide::diagnostics(&snapshot.db, file, &snapshot.index.loading);
        if version.is_some() {
            found.extend(flas_ide::hints(&snapshot.db, file));
        }
        found.iter().map(|diagnostic| convert(snapshot, diagnostic)).collect()
    });
    let diagnostics = diagnostics.unwrap_or_else(|| vec![apology()]);
    Report { diagnostics, version, generation: snapshot.generation }
}

/// Those of the files that are open or have something to report. It uses the current rayon pool.
pub(crate) fn project_reports(snapshot: &Snapshot) -> Vec<(Url, Report)> {
    // Only to fill the database in parallel: a panic will happen again below, for its own file.
    unless_it_panics(|| flas_check::check_project(&snapshot.db));
    let reports = snapshot.index.owned.iter().map(|&file| (file, file_report(snapshot, file)));
    let wanted = reports.filter(|(_, it)| it.version.is_some() || !it.diagnostics.is_empty());
    wanted.filter_map(|(file, report)| Some((snapshot.uri(file)?, report))).collect()
}

/// A cancellation passes through.
fn unless_it_panics<T>(work: impl FnOnce() -> T) -> Option<T> {
    match attempt(work) {
        Err(Interruption::Cancelled) => resume_unwind(Box::new(salsa::Cancelled::PendingWrite)),
        result => result.ok(),
    }
}

/// Silence would pass for a file without mistakes.
fn apology() -> Diagnostic {
    Diagnostic {
        severity: Some(DiagnosticSeverity::WARNING),
        source: Some("flas".into()),
        message:
            "this file could not be checked, because of a bug in FLAS; the server's log has more"
                .into(),
        ..Default::default()
    }
}

/// The first line of the message is the one that `flas check` prints.
pub(super) fn convert(snapshot: &Snapshot, diagnostic: &flas_db::Diagnostic) -> Diagnostic {
    let flas_db::Diagnostic { code, message, primary, related, help, .. } = diagnostic;
    let label = (!primary.text.is_empty()).then(|| format!("\n{}", primary.text));
    let help = help.as_ref().map(|help| format!("\nhelp: {help}"));
    let related = related.iter().filter_map(|label| {
        Some(DiagnosticRelatedInformation {
            location: snapshot.location(label.place)?,
            message: label.text.clone(),
        })
    });
    Diagnostic {
        range: snapshot.positions(primary.place.file).range(primary.place.range),
        severity: Some(match diagnostic.severity() {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Hint => DiagnosticSeverity::HINT,
        }),
        code: Some(NumberOrString::String(code.id().into())),
        source: Some("flas".into()),
        message: [message.clone()].into_iter().chain(label).chain(help).collect(),
        related_information: Some(related.collect()).filter(|all: &Vec<_>| !all.is_empty()),
        tags: (*code == Code::UnusedName).then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..Default::default()
    }
}

/// In full, unless the client has just these already.
fn pulled(
    items: Vec<Diagnostic>,
    previous: Option<String>,
) -> Result<FullDocumentDiagnosticReport, UnchangedDocumentDiagnosticReport> {
    let mut hasher = DefaultHasher::new();
    serde_json::to_string(&items).unwrap_or_default().hash(&mut hasher);
    let result_id = format!("{:x}", hasher.finish());
    match previous.as_ref() == Some(&result_id) {
        true => Err(UnchangedDocumentDiagnosticReport { result_id }),
        false => Ok(FullDocumentDiagnosticReport { result_id: Some(result_id), items }),
    }
}

pub(crate) fn pulled_document(
    items: Vec<Diagnostic>,
    previous: Option<String>,
) -> DocumentDiagnosticReportResult {
    DocumentDiagnosticReportResult::Report(match pulled(items, previous) {
        Ok(full_document_diagnostic_report) => RelatedFullDocumentDiagnosticReport {
            related_documents: None,
            full_document_diagnostic_report,
        }
        .into(),
        Err(unchanged_document_diagnostic_report) => RelatedUnchangedDocumentDiagnosticReport {
            related_documents: None,
            unchanged_document_diagnostic_report,
        }
        .into(),
    })
}

/// A file that the client has heard of, and that now has no report, gets an empty one.
pub(crate) fn pulled_workspace(
    reports: Vec<(Url, Report)>,
    previous: Vec<PreviousResultId>,
) -> WorkspaceDiagnosticReportResult {
    let mut previous: BTreeMap<_, _> = previous.into_iter().map(|it| (it.uri, it.value)).collect();
    let mut files: BTreeMap<_, _> =
        previous.keys().map(|uri| (uri.clone(), (None, Vec::new()))).collect();
    files.extend(
        reports.into_iter().map(|(uri, it)| (uri, (it.version.map(i64::from), it.diagnostics))),
    );
    let items = files.into_iter().map(|(uri, (version, items))| {
        match pulled(items, previous.remove(&uri)) {
            Ok(full_document_diagnostic_report) => WorkspaceFullDocumentDiagnosticReport {
                uri,
                version,
                full_document_diagnostic_report,
            }
            .into(),
            Err(unchanged_document_diagnostic_report) => {
                WorkspaceUnchangedDocumentDiagnosticReport {
                    uri,
                    version,
                    unchanged_document_diagnostic_report,
                }
                .into()
            }
        }
    });
    WorkspaceDiagnosticReport { items: items.collect() }.into()
}
