//! Reports for people. Results go to standard output; diagnostics and progress to standard error.
//!
//! Text is always styled here, and the streams strip the styles where they are not wanted.

use std::io::{Stderr, Stdout};
use std::time::Instant;

use annotate_snippets::{Group, Level, Renderer};
use anstream::AutoStream;
use anstyle::{AnsiColor, Style};
use flas_db::{Code, Database, Diagnostic, File};
use flas_project::Error;
use flas_test::{Outcome, Status};

use super::harmless::harmless;
use super::stream::Stream;
use super::{Reporter, Summary, diagnostic, explanation, outcome};
use crate::compiler::Timings;

const GOOD: Style = AnsiColor::Green.on_default().bold();
const BAD: Style = AnsiColor::BrightRed.on_default().bold();
const DOUBTFUL: Style = AnsiColor::Yellow.on_default().bold();

/// Reports what stopped a command, whatever the message format.
pub(crate) fn fatal(error: &Error) {
    let help = error.help.iter().map(|help| Level::HELP.message(harmless(help)));
    let group = Level::ERROR.primary_title(harmless(&error.message)).elements(help);
    Stream::new(anstream::stderr()).print_line(&Renderer::styled().render(&[group]));
}

pub(super) struct HumanReporter {
    results: Stream<AutoStream<Stdout>>,
    messages: Stream<AutoStream<Stderr>>,
    started: Instant,
    warnings: usize,
    /// The code of the first error, whose explanation the summary offers.
    first_error: Option<Code>,
    /// The file whose tests are being listed.
    test_file: String,
    /// Held back until all tests are listed, so that they end up in view.
    failures: Vec<String>,
}

impl HumanReporter {
    pub(super) fn new() -> Self {
        Self {
            results: Stream::new(anstream::stdout()),
            messages: Stream::new(anstream::stderr()),
            started: Instant::now(),
            warnings: 0,
            first_error: None,
            test_file: String::new(),
            failures: Vec::new(),
        }
    }

    /// The summary line: a word in colour, what it applies to, the warnings and the time taken.
    fn conclusion(&self, style: Style, word: &str, details: &str) -> String {
        let warnings = match self.warnings {
            0 => String::new(),
            warnings => format!(", {}", count(warnings, "warning")),
        };
        let seconds = self.started.elapsed().as_secs_f64();
        format!("{style}{word}{style:#} {}{warnings} ({seconds:.2} s)", harmless(details))
    }

    fn conclude_tests(&mut self, outcomes: &[Outcome], filter: Option<&str>) {
        let conclusion = match filter {
            Some(filter) if outcomes.is_empty() => {
                self.conclusion(DOUBTFUL, "No tests", &format!("match `{filter}`"))
            }
            None if outcomes.is_empty() => self.conclusion(DOUBTFUL, "No tests", "in the project"),
            _ => self.conclusion(
                if self.failures.is_empty() { GOOD } else { BAD },
                "Tested:",
                &tally(outcomes),
            ),
        };
        for failure in self.failures.drain(..) {
            self.results.print_line(&format!("\n{failure}"));
        }
        let gap = if outcomes.is_empty() { "" } else { "\n" };
        self.results.print_line(&format!("{gap}{conclusion}"));
    }
}

impl Reporter for HumanReporter {
    fn diagnostic(&mut self, db: &Database, diagnostic: &Diagnostic) {
        self.warnings += usize::from(!diagnostic.is_error());
        self.first_error = self.first_error.or(diagnostic.is_error().then_some(diagnostic.code));
        self.messages.print_line(&format!("{}\n", diagnostic::render(db, diagnostic)));
    }

    fn warning(&mut self, message: &str) {
        self.warnings += 1;
        let group = Group::with_title(Level::WARNING.primary_title(harmless(message)));
        self.messages.print_line(&Renderer::styled().render(&[group]));
    }

    fn explanation(&mut self, code: Code, markdown: Option<&str>) {
        let bold = Style::new().bold();
        self.results.print_line(&format!("{bold}{}{bold:#}: {}", code.id(), code.title()));
        if let Some(markdown) = markdown {
            self.results.print_line(&format!("\n{}", explanation::plain_text(markdown)));
        }
    }

    fn signature(&mut self, name: &str, signature: &str) {
        self.results.print_line(&harmless(&format!("{name} :: {signature}")));
    }

    fn test(&mut self, db: &Database, file: Option<File>, outcome: &Outcome) {
        if self.test_file != outcome.file {
            self.test_file.clone_from(&outcome.file);
            self.results.print_line(&harmless(&outcome.file));
        }
        self.results.print_line(&test_line(outcome));
        if outcome.status == Status::Fail {
            self.failures.push(outcome::render_failure(db, file, outcome));
        } else {
            for line in &outcome.log {
                self.results.print_line(&format!("          log: {}", harmless(line)));
            }
        }
    }

    fn unformatted(&mut self, file: &str) {
        self.results.print_line(&harmless(file));
    }

    fn timings(&mut self, timings: &Timings<'_>) {
        self.messages.print_line(&super::timings::table(timings));
    }

    fn summary(&mut self, summary: &Summary<'_>) {
        if let Some(code) = self.first_error.take() {
            let id = code.id();
            self.messages
                .print_line(&format!("For the rule and an example, run `flas explain {id}`."));
        }
        let line = match *summary {
            Summary::Refused { errors } => self.conclusion(BAD, "Found", &count(errors, "error")),
            Summary::Checked { packages } => {
                self.conclusion(GOOD, "Checked", &count(packages, "package"))
            }
            Summary::Cleaned { bytes } => {
                self.conclusion(GOOD, "Removed", &format!("{:.1} MB of cache", bytes as f64 / 1e6))
            }
            Summary::Built { compiled, reused, folder } => {
                let details =
                    format!("{} into `{}`", count(compiled + reused, "package"), folder.display());
                self.conclusion(GOOD, "Built", &details)
            }
            Summary::Created { folder } => {
                let folder = harmless(&folder.display().to_string()).to_string();
                format!("{GOOD}Created{GOOD:#} `{folder}`. Go into it and run `flas serve`.")
            }
            Summary::Documented { folder } => {
                self.conclusion(GOOD, "Documented", &format!("into `{}`", folder.display()))
            }
            Summary::Rebuilt { packages } => {
                self.conclusion(GOOD, "Built", &count(packages, "package"))
            }
            Summary::Serving { url } => format!("{GOOD}Serving{GOOD:#} {}", harmless(url)),
            Summary::Watching => "Waiting for a change; Ctrl-C stops.\n".to_owned(),
            Summary::Formatted { files, changed, errors, is_check } => {
                let style = if errors > 0 || (is_check && changed > 0) { BAD } else { GOOD };
                let mut details = format!("{changed} of {}", count(files, "file"));
                if errors > 0 {
                    details += &format!(", {}", count(errors, "error"));
                }
                self.conclusion(style, if is_check { "Would change" } else { "Changed" }, &details)
            }
            Summary::Tested { outcomes, filter } => return self.conclude_tests(outcomes, filter),
        };
        self.messages.print_line(&line);
    }

    fn restart(&mut self) {
        *self = Self::new();
    }

    fn finish(&mut self) -> Result<(), Error> {
        self.results.finish().and(self.messages.finish())
    }
}

fn test_line(outcome: &Outcome) -> String {
    let (style, word) = match outcome.status {
        Status::Pass => (GOOD, "pass"),
        Status::Fail => (BAD, "FAIL"),
        Status::Ignored => (DOUBTFUL, "ignored"),
        Status::Skipped => (DOUBTFUL, "skipped"),
    };
    let text = match &outcome.message {
        Some(reason) if outcome.status == Status::Skipped => format!("{} ({reason})", outcome.name),
        _ => outcome.name.clone(),
    };
    format!("  {style}{word:7}{style:#} {}", harmless(&text))
}

fn tally(outcomes: &[Outcome]) -> String {
    let with = |status| outcomes.iter().filter(|outcome| outcome.status == status).count();
    let mut text = format!("{} passed, {} failed", with(Status::Pass), with(Status::Fail));
    for (number, word) in [(with(Status::Skipped), "skipped"), (with(Status::Ignored), "ignored")] {
        if number > 0 {
            text += &format!(", {number} {word}");
        }
    }
    text
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
