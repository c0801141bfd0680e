//! Routes each message to the state or to a handler.
//!
//! tower-lsp starts messages in order but runs them concurrently. So each notification changes the
//! state, and each request takes its snapshot, before its first `await`.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use flas_db::File;
use rayon::ThreadPool;
use serde_json::json;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, LanguageServer};

use crate::capabilities::capabilities;
use crate::extensions::{LibrarySource, Test};
use crate::handlers::{
    assistance, calls, diagnostics, edits, navigation, structure, tests, tokens,
};
use crate::session::Session;
use crate::settings::Settings;
use crate::snapshot::Snapshot;
use crate::state::State;
use crate::workers::{self, Interruption, internal_error};

pub(crate) struct Server {
    client: Client,
    /// From `initialize` on.
    running: OnceLock<(Arc<Session>, ThreadPool)>,
}

impl Server {
    pub(crate) fn new(client: Client) -> Self {
        Self { client, running: OnceLock::new() }
    }

    fn running(&self) -> &(Arc<Session>, ThreadPool) {
        self.running.get().expect("tower-lsp passes nothing on before `initialize` succeeds")
    }

    fn session(&self) -> &Session {
        &self.running().0
    }

    /// Answers from the file that a URI names, or with nothing if there is none. Work that a change
    /// cancels starts again, unless the change was to that very document.
    async fn in_file<T: Send + 'static>(
        &self,
        uri: &Url,
        work: impl Fn(&Snapshot, File) -> Option<T> + Send + Sync + 'static,
    ) -> Result<Option<T>> {
        let work = Arc::new(work);
        let version = self.session().state().version_of(uri);
        while self.session().state().version_of(uri) == version {
            let Some((snapshot, file)) = self.session().state().locate(uri) else {
                return Ok(None);
            };
            let work = work.clone();
            match workers::run(&self.running().1, snapshot, move |it| work(it, file)).await {
                Ok(answer) => return Ok(answer),
                Err(Interruption::Panicked) => return Err(internal_error()),
                Err(Interruption::Cancelled) => {}
            }
        }
        Err(Error::content_modified())
    }

    async fn at<T: Send + 'static>(
        &self,
        place: TextDocumentPositionParams,
        work: impl Fn(&Snapshot, flas_ide::Position) -> Option<T> + Send + Sync + 'static,
    ) -> Result<Option<T>> {
        self.in_file(&place.text_document.uri, move |snapshot, file| {
            let offset = snapshot.positions(file).offset(place.position);
            work(snapshot, flas_ide::Position { file, offset })
        })
        .await
    }

    async fn in_each_project<T: Send + 'static>(
        &self,
        work: impl Fn(&Snapshot) -> Vec<T> + Send + Sync + 'static,
    ) -> Result<Vec<T>> {
        let work = Arc::new(work);
        let mut all = Vec::new();
        let mut keys = self.session().state().project_keys();
        keys.reverse();
        while let Some(key) = keys.pop() {
            let Some(snapshot) = self.session().state().snapshot(&key) else { continue };
            let work = work.clone();
            match workers::run(&self.running().1, snapshot, move |it| work(it)).await {
                Ok(found) => all.extend(found),
                Err(Interruption::Panicked) => return Err(internal_error()),
                Err(Interruption::Cancelled) => keys.push(key),
            }
        }
        Ok(all)
    }

    pub(crate) async fn tests(&self) -> Result<Vec<Test>> {
        self.in_each_project(tests::all).await
    }

    pub(crate) async fn library_source(&self, parameters: LibrarySource) -> Result<String> {
        let text = self.in_file(&parameters.uri, |snapshot, file| {
            let is_library = file.origin(&snapshot.db) == flas_db::Origin::Library;
            is_library.then(|| file.text(&snapshot.db).to_owned())
        });
        text.await?.ok_or_else(|| Error::invalid_params("the standard library has no such file"))
    }
}

fn paths(folders: impl IntoIterator<Item = WorkspaceFolder>) -> Vec<PathBuf> {
    folders.into_iter().filter_map(|folder| folder.uri.to_file_path().ok()).collect()
}

fn item_place(item: CallHierarchyItem) -> TextDocumentPositionParams {
    TextDocumentPositionParams::new(
        TextDocumentIdentifier::new(item.uri),
        item.selection_range.start,
    )
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, parameters: InitializeParams) -> Result<InitializeResult> {
        let settings = Settings::new(&parameters);
        let capabilities = capabilities(&settings);
        let failure = |cause: String| Error {
            message: format!("cannot start threads: {cause}").into(),
            ..Error::internal_error()
        };
        let session =
            Session::start(settings, self.client.clone()).map_err(|it| failure(it.to_string()))?;
        let pool = workers::pool("flas-request").map_err(|it| failure(it.to_string()))?;
        let mut folders = paths(parameters.workspace_folders.unwrap_or_default());
        if folders.is_empty() {
            folders.extend(parameters.root_uri.and_then(|root| root.to_file_path().ok()));
        }
        session.state().change_folders(folders, &[]);
        _ = self.running.set((session, pool));
        let server_info =
            ServerInfo { name: "flas-lsp".into(), version: Some(env!("CARGO_PKG_VERSION").into()) };
        Ok(InitializeResult { capabilities, server_info: Some(server_info) })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.session().rearrange(State::reload);
        if self.session().state().settings.watches_files {
            // Everything, since a folder that is moved or deleted is reported by its own name alone.
            let registration = Registration {
                id: "flas/files".into(),
                method: "workspace/didChangeWatchedFiles".into(),
                register_options: Some(json!({ "watchers": [{ "globPattern": "**/*" }] })),
            };
            let client = self.client.clone();
            tokio::spawn(async move { client.register_capability(vec![registration]).await });
        }
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_open(&self, parameters: DidOpenTextDocumentParams) {
        self.session().reports.forget_version(&parameters.text_document.uri);
        self.session().rearrange(|state| state.open(parameters.text_document));
    }

    async fn did_change(&self, parameters: DidChangeTextDocumentParams) {
        let VersionedTextDocumentIdentifier { uri, version } = parameters.text_document;
        self.session().edit(|state| state.edit(&uri, version, parameters.content_changes));
    }

    async fn did_close(&self, parameters: DidCloseTextDocumentParams) {
        self.session().rearrange(|state| state.close(&parameters.text_document.uri));
    }

    /// Nothing changes but that the file's package may now go to the cache.
    async fn did_save(&self, _: DidSaveTextDocumentParams) {
        self.session().edit(|_| {});
    }

    /// Some clients send it unasked, and tower-lsp would log it as unexpected.
    async fn did_change_configuration(&self, _: DidChangeConfigurationParams) {}

    async fn did_change_watched_files(&self, parameters: DidChangeWatchedFilesParams) {
        let mut paths = parameters.changes.iter().filter_map(|it| it.uri.to_file_path().ok());
        if paths.any(|path| self.session().state().is_affected_by(&path)) {
            self.session().rearrange(State::reload);
        }
    }

    async fn did_change_workspace_folders(&self, parameters: DidChangeWorkspaceFoldersParams) {
        self.session().rearrange(|state| {
            state.change_folders(paths(parameters.event.added), &paths(parameters.event.removed));
            state.reload();
        });
    }

    async fn diagnostic(
        &self,
        parameters: DocumentDiagnosticParams,
    ) -> Result<DocumentDiagnosticReportResult> {
        let report = self.in_file(&parameters.text_document.uri, |snapshot, file| {
            Some(diagnostics::file_report(snapshot, file))
        });
        let found = report.await?.map(|report| report.diagnostics).unwrap_or_default();
        Ok(diagnostics::pulled_document(found, parameters.previous_result_id))
    }

    async fn workspace_diagnostic(
        &self,
        parameters: WorkspaceDiagnosticParams,
    ) -> Result<WorkspaceDiagnosticReportResult> {
        let reports = self.in_each_project(diagnostics::project_reports).await?;
        Ok(diagnostics::pulled_workspace(reports, parameters.previous_result_ids))
    }

    async fn hover(&self, parameters: HoverParams) -> Result<Option<Hover>> {
        self.at(parameters.text_document_position_params, assistance::hover).await
    }

    async fn completion(&self, parameters: CompletionParams) -> Result<Option<CompletionResponse>> {
        let place = parameters.text_document_position;
        let sheets =
            self.session().state().style_sheets(&place.text_document.uri, place.position.line);
        let sheets = sheets.unwrap_or_default();
        self.at(place, move |snapshot, position| {
            assistance::completion(snapshot, position, &sheets)
        })
        .await
    }

    async fn signature_help(
        &self,
        parameters: SignatureHelpParams,
    ) -> Result<Option<SignatureHelp>> {
        self.at(parameters.text_document_position_params, assistance::signature_help).await
    }

    async fn inlay_hint(&self, parameters: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        let work =
            move |snapshot: &_, file| assistance::inlay_hints(snapshot, file, parameters.range);
        self.in_file(&parameters.text_document.uri, work).await
    }

    async fn goto_definition(
        &self,
        parameters: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.at(parameters.text_document_position_params, navigation::definition).await
    }

    async fn goto_type_definition(
        &self,
        parameters: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.at(parameters.text_document_position_params, navigation::type_definition).await
    }

    async fn goto_implementation(
        &self,
        parameters: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.at(parameters.text_document_position_params, navigation::implementations).await
    }

    async fn references(&self, parameters: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let work = move |snapshot: &_, position| {
            navigation::references(snapshot, position, parameters.context)
        };
        self.at(parameters.text_document_position, work).await
    }

    async fn document_highlight(
        &self,
        parameters: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.at(parameters.text_document_position_params, navigation::highlights).await
    }

    async fn prepare_call_hierarchy(
        &self,
        parameters: CallHierarchyPrepareParams,
    ) -> Result<Option<Vec<CallHierarchyItem>>> {
        self.at(parameters.text_document_position_params, calls::prepare).await
    }

    async fn incoming_calls(
        &self,
        parameters: CallHierarchyIncomingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
        self.at(item_place(parameters.item), calls::incoming).await
    }

    async fn outgoing_calls(
        &self,
        parameters: CallHierarchyOutgoingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
        self.at(item_place(parameters.item), calls::outgoing).await
    }

    async fn prepare_rename(
        &self,
        place: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        self.at(place, edits::prepare_rename).await?.transpose()
    }

    async fn rename(&self, parameters: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let work = move |snapshot: &_, position| {
            Some(edits::rename(snapshot, position, &parameters.new_name))
        };
        self.at(parameters.text_document_position, work).await?.transpose()
    }

    async fn code_action(
        &self,
        parameters: CodeActionParams,
    ) -> Result<Option<CodeActionResponse>> {
        let work = move |snapshot: &_, file| {
            edits::actions(snapshot, file, parameters.range, &parameters.context)
        };
        self.in_file(&parameters.text_document.uri, work).await
    }

    async fn formatting(
        &self,
        parameters: DocumentFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        self.in_file(&parameters.text_document.uri, |snapshot, file| {
            edits::format(snapshot, file, None)
        })
        .await
    }

    async fn range_formatting(
        &self,
        parameters: DocumentRangeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        let work = move |snapshot: &_, file| edits::format(snapshot, file, Some(parameters.range));
        self.in_file(&parameters.text_document.uri, work).await
    }

    async fn semantic_tokens_full(
        &self,
        parameters: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        let work = |snapshot: &_, file| tokens::tokens(snapshot, file, None).map(Into::into);
        self.in_file(&parameters.text_document.uri, work).await
    }

    async fn semantic_tokens_range(
        &self,
        parameters: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        let work = move |snapshot: &_, file| {
            tokens::tokens(snapshot, file, Some(parameters.range)).map(Into::into)
        };
        self.in_file(&parameters.text_document.uri, work).await
    }

    async fn document_symbol(
        &self,
        parameters: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.in_file(&parameters.text_document.uri, structure::document_symbols).await
    }

    async fn symbol(
        &self,
        parameters: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        self.in_each_project(move |snapshot| structure::search(snapshot, &parameters.query))
            .await
            .map(Some)
    }

    async fn folding_range(
        &self,
        parameters: FoldingRangeParams,
    ) -> Result<Option<Vec<FoldingRange>>> {
        self.in_file(&parameters.text_document.uri, structure::folds).await
    }

    async fn selection_range(
        &self,
        parameters: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        let work =
            move |snapshot: &_, file| structure::selections(snapshot, file, &parameters.positions);
        self.in_file(&parameters.text_document.uri, work).await
    }

    async fn code_lens(&self, parameters: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.in_file(&parameters.text_document.uri, tests::lenses).await
    }
}
