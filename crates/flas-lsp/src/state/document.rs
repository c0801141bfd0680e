//! A text that the editor has open.

use std::path::PathBuf;

use flas_db::{File, FileKind, Lines};
use tower_lsp::lsp_types::{TextDocumentContentChangeEvent, TextDocumentItem};

use super::ProjectKey;
use crate::positions::{Encoding, Positions};

pub(super) struct Document {
    /// For a document that is not on disk, only a name.
    pub path: PathBuf,
    pub is_on_disk: bool,
    pub is_page: bool,
    pub text: String,
    pub version: i32,
    /// The generation in which it last changed.
    pub touched: u64,
    /// The projects that it is laid over. The one that reports on it comes first.
    pub holders: Vec<(ProjectKey, File)>,
}

impl Document {
    pub(super) fn new(item: TextDocumentItem, touched: u64) -> Self {
        let TextDocumentItem { uri, language_id, version, text } = item;
        let on_disk = (uri.scheme() == "file").then(|| uri.to_file_path().ok()).flatten();
        let is_page =
            language_id == "html" || FileKind::of_path(uri.path()) == Some(FileKind::Design);
        let is_on_disk = on_disk.is_some();
        let path = on_disk.unwrap_or_else(|| uri.path().into());
        Self { path, is_on_disk, is_page, text, version, touched, holders: Vec::new() }
    }

    pub(super) fn apply(&mut self, change: TextDocumentContentChangeEvent, encoding: Encoding) {
        let Some(range) = change.range else {
            self.text = change.text;
            return;
        };
        let range = Positions::new(&self.text, &Lines::new(&self.text), encoding).offsets(range);
        self.text.replace_range(std::ops::Range::<usize>::from(range), &change.text);
    }

    pub(super) fn line(&self, index: u32) -> Option<&str> {
        Lines::new(&self.text).range(index as usize).map(|range| &self.text[range])
    }

    pub(super) fn file_in(&self, project: &ProjectKey) -> Option<File> {
        self.holders.iter().find(|(key, _)| key == project).map(|&(_, file)| file)
    }
}
