//! The diagnostics that the client has been given, so that only changes are sent.

use std::sync::atomic::{AtomicU64, Ordering};

use dashmap::{DashMap, Entry};
use tower_lsp::lsp_types::{Diagnostic, DiagnosticSeverity, PublishDiagnosticsParams, Url};

use crate::outbox::{Message, Outbox};

#[derive(Clone)]
pub(crate) struct Report {
    pub diagnostics: Vec<Diagnostic>,
    /// Of the document, if it is open.
    pub version: Option<i32>,
    /// Of the state that it was made from.
    pub generation: u64,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Counts {
    pub errors: usize,
    pub warnings: usize,
}

pub(crate) struct Reports {
    latest: DashMap<Url, Report>,
    /// The generation of the last check of everything. Reports from before it are out of date.
    concluded: AtomicU64,
    outbox: Outbox,
}

impl Reports {
    pub(crate) fn new(outbox: Outbox) -> Self {
        Self { latest: DashMap::new(), concluded: AtomicU64::new(0), outbox }
    }

    /// Two threads may report on one file. It is sent while its entry is locked, so the client
    /// ends with the later report.
    pub(crate) fn record(&self, uri: Url, report: Report) {
        let entry = self.latest.entry(uri);
        let known = if let Entry::Occupied(known) = &entry { Some(known.get()) } else { None };
        let newest = known.map_or(0, |it| it.generation).max(self.concluded.load(Ordering::SeqCst));
        if report.generation < newest {
            return;
        }
        if known
            .is_none_or(|it| it.version != report.version || it.diagnostics != report.diagnostics)
        {
            self.publish(entry.key(), report.diagnostics.clone(), report.version);
        }
        entry.insert(report);
    }

    /// A document that is opened again gets its diagnostics again, even under the same version.
    pub(crate) fn forget_version(&self, uri: &Url) {
        self.latest.entry(uri.clone()).and_modify(|report| report.version = None);
    }

    /// After a check of everything: clears the files that it had nothing to say about.
    pub(crate) fn conclude(&self, generation: u64) -> Counts {
        self.concluded.store(generation, Ordering::SeqCst);
        let mut counts = Counts::default();
        self.latest.retain(|uri, report| {
            let is_current = report.generation >= generation;
            let count = |severity| {
                report.diagnostics.iter().filter(|it| it.severity == Some(severity)).count()
            };
            if is_current {
                counts.errors += count(DiagnosticSeverity::ERROR);
                counts.warnings += count(DiagnosticSeverity::WARNING);
            } else if !report.diagnostics.is_empty() {
                self.publish(uri, Vec::new(), None);
            }
            is_current
        });
        counts
    }

    fn publish(&self, uri: &Url, diagnostics: Vec<Diagnostic>, version: Option<i32>) {
        let parameters = PublishDiagnosticsParams::new(uri.clone(), diagnostics, version);
        self.outbox.send(Message::Diagnostics(parameters));
    }
}
