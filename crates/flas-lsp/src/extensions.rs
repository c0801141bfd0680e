//! The messages that this server adds to LSP. `docs/language-server.md` describes them for clients.

use serde::{Deserialize, Serialize};
use tower_lsp::lsp_types::notification::Notification;
use tower_lsp::lsp_types::{Range, Url};

/// The client's command that a code lens asks for, with one [`RunTest`].
pub(crate) const RUN_TEST: &str = "flas.runTest";

#[derive(Serialize)]
pub(crate) struct RunTest {
    #[serde(flatten)]
    pub file: TestFile,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<u32>,
}

#[derive(Clone, Serialize)]
pub(crate) struct TestFile {
    pub root: Url,
    pub uri: Url,
    /// Relative to `root`.
    pub file: String,
}

/// An item of the reply to `flas/tests`.
#[derive(Serialize)]
pub(crate) struct Test {
    #[serde(flatten)]
    pub file: TestFile,
    pub name: String,
    pub range: Range,
}

/// The parameters of `flas/librarySource`.
#[derive(Deserialize)]
pub(crate) struct LibrarySource {
    pub uri: Url,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Status {
    pub state: Phase,
    pub errors: usize,
    pub warnings: usize,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Phase {
    Loading,
    Ready,
}

impl Notification for Status {
    type Params = Self;
    const METHOD: &'static str = "flas/status";
}
