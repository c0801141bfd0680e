//! What the client said that it can do, and what it asked for.

use serde_json::Value;
use tower_lsp::lsp_types::InitializeParams;

use crate::positions::Encoding;

#[derive(Debug, Default)]
pub(crate) struct Settings {
    pub encoding: Encoding,
    /// Diagnostics are asked for, and never sent unasked.
    pub pulls_diagnostics: bool,
    /// It can open `flas-library:` URIs.
    pub reads_library_sources: bool,
    pub watches_files: bool,
    pub shows_progress: bool,
    pub shows_markdown: bool,
    pub follows_links: bool,
    pub nests_symbols: bool,
    pub takes_versioned_edits: bool,
    pub renames_folders: bool,
    pub refreshes_tokens: bool,
    pub refreshes_hints: bool,
}

impl Settings {
    pub(crate) fn new(parameters: &InitializeParams) -> Self {
        let capabilities = serde_json::to_value(&parameters.capabilities).unwrap_or_default();
        let options = parameters.initialization_options.clone().unwrap_or_default();
        let get = |path| capabilities.pointer(path).filter(|value| !value.is_null());
        let has = |path| get(path) == Some(&Value::Bool(true));
        let list = |path| get(path).and_then(Value::as_array).into_iter().flatten();
        let lists = |path, wanted: &str| list(path).any(|value| value == wanted);
        // Pushing reaches closed files in every editor, so it is used unless it is unwanted.
        let prefers_pulling =
            options["pullDiagnostics"] == true || get("/textDocument/publishDiagnostics").is_none();
        let mut encodings = list("/general/positionEncodings").filter_map(Value::as_str);
        Self {
            encoding: encodings.find_map(Encoding::named).unwrap_or_default(),
            pulls_diagnostics: prefers_pulling && get("/textDocument/diagnostic").is_some(),
            reads_library_sources: options["librarySources"] == true,
            watches_files: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            shows_progress: has("/window/workDoneProgress"),
            shows_markdown: get("/textDocument/hover/contentFormat").is_none()
                || lists("/textDocument/hover/contentFormat", "markdown"),
            follows_links: has("/textDocument/definition/linkSupport"),
            nests_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            takes_versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            renames_folders: lists("/workspace/workspaceEdit/resourceOperations", "rename"),
            refreshes_tokens: has("/workspace/semanticTokens/refreshSupport"),
            refreshes_hints: has("/workspace/inlayHint/refreshSupport"),
        }
    }
}
