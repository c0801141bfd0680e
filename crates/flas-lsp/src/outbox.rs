//! What the server says unasked. Any thread can post here, and the client hears it in that order.

use std::sync::Arc;

use tokio::sync::{mpsc, oneshot};
use tower_lsp::Client;
use tower_lsp::lsp_types::notification::{Progress, PublishDiagnostics};
use tower_lsp::lsp_types::request::{
    InlayHintRefreshRequest, Request, SemanticTokensRefresh, WorkDoneProgressCreate,
    WorkspaceDiagnosticRefresh,
};
use tower_lsp::lsp_types::*;

use crate::extensions::{Phase, Status};
use crate::reports::Counts;
use crate::settings::Settings;

pub(crate) enum Message {
    Diagnostics(PublishDiagnosticsParams),
    Loading,
    /// Everything has been checked.
    Ready(Counts),
}

#[derive(Clone)]
pub(crate) struct Outbox(mpsc::UnboundedSender<Message>);

impl Outbox {
    pub(crate) fn start(client: Client, settings: Arc<Settings>) -> Self {
        let (sender, mut receiver) = mpsc::unbounded_channel();
        let mut courier = Courier {
            client,
            settings,
            counts: Counts::default(),
            progress: None,
            loads: 0,
            has_news: false,
        };
        tokio::spawn(async move {
            while let Some(message) = receiver.recv().await {
                courier.deliver(message).await;
            }
        });
        Self(sender)
    }

    pub(crate) fn send(&self, message: Message) {
        _ = self.0.send(message);
    }
}

/// It never waits for a reply from the client, which may not come.
struct Courier {
    client: Client,
    settings: Arc<Settings>,
    counts: Counts,
    /// Dropping it ends the progress that is being shown.
    progress: Option<oneshot::Sender<()>>,
    loads: u32,
    /// Diagnostics have changed that a client which pulls them has not been told of.
    has_news: bool,
}

impl Courier {
    async fn deliver(&mut self, message: Message) {
        match message {
            Message::Diagnostics(_) if self.settings.pulls_diagnostics => self.has_news = true,
            Message::Diagnostics(parameters) => {
                self.client.send_notification::<PublishDiagnostics>(parameters).await
            }
            Message::Loading => {
                self.progress = self.settings.shows_progress.then(|| self.show_progress());
                self.status(Phase::Loading).await;
            }
            Message::Ready(counts) => {
                (self.counts, self.progress) = (counts, None);
                self.status(Phase::Ready).await;
                // A change to one file can alter the colours, hints and errors of another.
                self.refresh::<SemanticTokensRefresh>(self.settings.refreshes_tokens);
                self.refresh::<InlayHintRefreshRequest>(self.settings.refreshes_hints);
                self.refresh::<WorkspaceDiagnosticRefresh>(self.has_news);
                self.has_news = false;
            }
        }
    }

    async fn status(&self, state: Phase) {
        let Counts { errors, warnings } = self.counts;
        self.client.send_notification::<Status>(Status { state, errors, warnings }).await;
    }

    fn refresh<Refresh: Request<Params = (), Result = ()> + 'static>(&self, is_wanted: bool) {
        if is_wanted {
            let client = self.client.clone();
            tokio::spawn(async move { client.send_request::<Refresh>(()).await });
        }
    }

    fn show_progress(&mut self) -> oneshot::Sender<()> {
        self.loads += 1;
        let (client, token) =
            (self.client.clone(), ProgressToken::String(format!("flas/load/{}", self.loads)));
        let (sender, finished) = oneshot::channel::<()>();
        tokio::spawn(async move {
            let creation = WorkDoneProgressCreateParams { token: token.clone() };
            if client.send_request::<WorkDoneProgressCreate>(creation).await.is_err() {
                return;
            }
            let report = |step| {
                let value = ProgressParamsValue::WorkDone(step);
                client.send_notification::<Progress>(ProgressParams { token: token.clone(), value })
            };
            let begin =
                WorkDoneProgressBegin { title: "Checking FLAS code".into(), ..Default::default() };
            report(WorkDoneProgress::Begin(begin)).await;
            _ = finished.await;
            report(WorkDoneProgress::End(WorkDoneProgressEnd::default())).await;
        });
        sender
    }
}
