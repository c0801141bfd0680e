//! `flas-lsp` and TypeScript 7's server, with one file of the workload open and being edited.

use std::fs;
use std::thread::sleep;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

use super::Size;
use super::client::{Client, uri};
use super::measure::{median, milliseconds, output, percentile, resident_megabytes};
use super::report::{Targets, row, table};
use super::tools::{Tools, clean};
use crate::workload::{Shape, Unit, Workload};

/// For each run, and each kind of reply.
const SAMPLES: u32 = 30;

/// The function whose body is edited, and whose name is completed and hovered over.
const FUNCTION: &str = "mixF5";

/// A server with the file open.
struct Editor {
    client: Client,
    document: Value,
    /// The line and column of the operand that edits replace, and its present length.
    operand: (usize, usize, usize),
    /// A place inside a use of the function's name.
    cursor: Value,
    edits: u32,
}

/// Times are from the edit, or from the start of the process, to the reply.
struct Figures {
    start: f64,
    diagnostics: f64,
    completion: f64,
    hover: f64,
    megabytes: f64,
}

pub(super) fn run(tools: &Tools, size: Size, targets: &mut Targets) -> Result<()> {
    let flas = tools.workload(Shape::Functions, size.packages)?;
    let typescript = tools.workload(Shape::Typescript, size.packages)?;
    let mut starts = [const { Vec::new() }; 3];
    for _ in 0..size.runs {
        clean(&flas)?;
        starts[0].push(Editor::open(tools, &flas)?.1);
        starts[1].push(Editor::open(tools, &typescript)?.1);
        output(&mut tools.build(&flas))?;
        starts[2].push(Editor::open(tools, &flas)?.1);
    }
    let [cold, peer, cached] = starts.map(median);
    let (cached, _) = session(tools, &flas, cached, size)?;
    let (theirs, _) = session(tools, &typescript, peer, size)?;
    clean(&flas)?;
    let (ours, mut editor) = session(tools, &flas, cold, size)?;

    let columns = [
        "Server",
        "First diagnostics, ms",
        "Edit to diagnostics, ms",
        "Completion, p95 ms",
        "Hover, p95 ms",
        "MB",
    ];
    table("Language server", &columns);
    for (name, it) in [("FLAS", &ours), ("FLAS, after a build", &cached), ("TypeScript 7", &theirs)]
    {
        row(name, &[it.start, it.diagnostics, it.completion, it.hover, it.megabytes]);
    }
    targets.at_most("server: first diagnostics ÷ TypeScript 7's", ours.start / theirs.start, 0.5);
    targets.at_most("server: the same after a build", cached.start / theirs.start, 0.5);
    targets.at_most(
        "server: edit to diagnostics ÷ TypeScript 7's",
        ours.diagnostics / theirs.diagnostics,
        1.0,
    );
    targets.at_most("server: completion, p95 ms", ours.completion.max(cached.completion), 16.0);
    targets.at_most("server: hover, p95 ms", ours.hover.max(cached.hover), 16.0);
    targets.at_most("server: memory ÷ TypeScript 7's", ours.megabytes / theirs.megabytes, 1.0);
    let growth = endure(&mut editor, size.edits)?;
    targets.at_most(
        &format!("server: memory after {} edits ÷ after a tenth of them", size.edits),
        growth,
        1.05,
    );
    Ok(())
}

fn session(
    tools: &Tools,
    workload: &Workload,
    start: f64,
    size: Size,
) -> Result<(Figures, Editor)> {
    let (mut editor, _) = Editor::open(tools, workload)?;
    editor.settled_megabytes()?;
    let mut sample = |ask: fn(&mut Editor) -> Result<()>| -> Result<Vec<f64>> {
        (0..SAMPLES * size.runs).map(|_| editor.time_after_edit(ask)).collect()
    };
    let diagnostics = median(sample(Editor::diagnose)?);
    let completion = percentile(sample(Editor::complete)?, 95);
    let hover = percentile(sample(Editor::hover)?, 95);
    let megabytes = editor.settled_megabytes()?;
    Ok((Figures { start, diagnostics, completion, hover, megabytes }, editor))
}

/// Gives the factor by which memory grows after the first tenth of the edits.
fn endure(editor: &mut Editor, edits: u32) -> Result<f64> {
    table("Memory of flas-lsp over many edits", &["Edits", "MB"]);
    let mut memory = Vec::new();
    for tenth in 1..=10 {
        for _ in 0..edits / 10 {
            editor.time_after_edit(Editor::diagnose)?;
        }
        if [1, 5, 10].contains(&tenth) {
            memory.push(editor.settled_megabytes()?);
            row(&(edits / 10 * tenth).to_string(), &memory[memory.len() - 1..]);
        }
    }
    Ok(memory[2] / memory[0])
}

impl Editor {
    /// Also gives the time to the first diagnostics. The buffer has a type error, which they must
    /// report, so that a server cannot reply before it has checked.
    fn open(tools: &Tools, workload: &Workload) -> Result<(Self, f64)> {
        let unit = Unit { package: workload.packages / 2, file: 5 };
        let (path, salt) = (workload.folder.join(workload.path(unit)), unit.salt().to_string());
        let (saved, wrong) = (fs::read_to_string(&path)?, operand(0));
        let (line, column) = find(&saved, &salt)?;
        let (use_line, use_column) = find(&saved, &format!("{FUNCTION}(scaled"))
            .or_else(|_| find(&saved, &format!("{FUNCTION} (scaled")))?;
        let (command, language) = if workload.shape == Shape::Typescript {
            let mut tsc = tools.typescript(&workload.folder);
            // With no npm to find, it cannot spend time fetching type definitions.
            tsc.args(["--lsp", "--stdio"]).env("PATH", "");
            (tsc, "typescript")
        } else {
            (tools.flas_lsp(&workload.folder), "flas")
        };
        let (uri, text) = (uri(&path)?, saved.replacen(&salt, &wrong, 1));
        let start = Instant::now();
        let mut editor = Self {
            client: Client::start(command, &workload.folder)?,
            document: json!({ "uri": uri }),
            operand: (line, column, wrong.len()),
            cursor: json!({ "line": use_line, "character": use_column + 2 }),
            edits: 0,
        };
        let opened = json!({ "uri": uri, "languageId": language, "version": 0, "text": text });
        editor.client.notify("textDocument/didOpen", json!({ "textDocument": opened }))?;
        editor.diagnose()?;
        Ok((editor, milliseconds(start.elapsed())))
    }

    fn time_after_edit(&mut self, ask: fn(&mut Self) -> Result<()>) -> Result<f64> {
        self.edits += 1;
        let ((line, column, length), text) = (self.operand, operand(self.edits));
        self.operand.2 = text.len();
        let place = |character| json!({ "line": line, "character": character });
        let change = json!({ "range": { "start": place(column), "end": place(column + length) }, "text": text });
        let document = json!({ "uri": self.document["uri"], "version": self.edits });
        let start = Instant::now();
        self.client.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [change] }),
        )?;
        ask(self)?;
        Ok(milliseconds(start.elapsed()))
    }

    fn diagnose(&mut self) -> Result<()> {
        let report = self
            .client
            .request("textDocument/diagnostic", json!({ "textDocument": self.document }))?;
        let items = report["items"].as_array().context("the report has no diagnostics")?;
        let has_error = items.iter().any(|item| item["severity"] == 1);
        ensure!(
            has_error == (self.edits % 3 != 2),
            "wrong diagnostics after edit {}: {report}",
            self.edits
        );
        Ok(())
    }

    fn complete(&mut self) -> Result<()> {
        let reply = self.ask_at_cursor("textDocument/completion")?;
        let items = reply.get("items").unwrap_or(&reply).as_array().context("no completions")?;
        ensure!(items.iter().any(|item| item["label"] == FUNCTION), "{FUNCTION} is not offered");
        Ok(())
    }

    fn hover(&mut self) -> Result<()> {
        let reply = self.ask_at_cursor("textDocument/hover")?.to_string();
        ensure!(reply.contains(FUNCTION), "the hover is not of {FUNCTION}: {reply}");
        Ok(())
    }

    fn ask_at_cursor(&mut self, method: &str) -> Result<Value> {
        self.client
            .request(method, json!({ "textDocument": self.document, "position": self.cursor }))
    }

    /// The memory, once work in the background has stopped changing it.
    fn settled_megabytes(&self) -> Result<f64> {
        let mut before = 0.0;
        loop {
            let now = resident_megabytes(self.client.process())?;
            if (now - before).abs() < 0.5 {
                return Ok(now);
            }
            before = now;
            sleep(Duration::from_secs(1));
        }
    }
}

/// Edits take turns to make a type error, an unknown name and a correct program, never the same.
fn operand(edit: u32) -> String {
    match edit % 3 {
        0 => format!("\"{edit}\""),
        1 => format!("salt{edit}"),
        _ => edit.to_string(),
    }
}

/// The line and column of some text.
fn find(text: &str, part: &str) -> Result<(usize, usize)> {
    let place = text.lines().enumerate().find_map(|(index, line)| Some((index, line.find(part)?)));
    place.with_context(|| format!("the workload has no `{part}`"))
}
