//! Reports for programs: one JSON object a line on standard output.
//!
//! Others rely on these shapes. Fields and types may be added, but not changed or removed.

use std::io::{self, Stdout};

use flas_db::{Code, Database, Diagnostic, File, Fix, Span, lines};
use flas_project::Error;
use flas_test::{Outcome, Status};
use serde::Serialize;

use super::stream::Stream;
use super::{Reporter, Summary};
use crate::compiler::Timings;

#[derive(Serialize)]
#[serde(tag = "type", rename_all = "lowercase")]
enum Record<'a> {
    Diagnostic {
        severity: &'a str,
        code: &'a str,
        message: &'a str,
        #[serde(flatten)]
        place: Place<'a>,
        /// The primary one is first.
        labels: Vec<PlacedText<'a>>,
        help: Option<&'a str>,
        fixes: Vec<FixRecord<'a>>,
    },
    Warning {
        message: &'a str,
    },
    Explanation {
        code: &'a str,
        title: &'a str,
        #[serde(skip_serializing_if = "Option::is_none")]
        markdown: Option<&'a str>,
    },
    Signature {
        name: &'a str,
        signature: &'a str,
    },
    Test(TestRecord<'a>),
    Unformatted {
        file: &'a str,
    },
    Phase {
        name: &'a str,
        milliseconds: f64,
    },
    Package {
        name: &'a str,
        /// Why it was compiled, if it was.
        miss: Option<&'a str>,
    },
    Serving {
        url: &'a str,
    },
    Watching,
    Summary {
        compiled: usize,
        reused: usize,
    },
}

/// Lines and columns count from 1, columns in characters. The end is just past the last character.
#[derive(Serialize)]
struct Place<'a> {
    file: &'a str,
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
}

/// A label, or the replacement that an edit makes.
#[derive(Serialize)]
struct PlacedText<'a> {
    #[serde(flatten)]
    place: Place<'a>,
    text: &'a str,
}

#[derive(Serialize)]
struct FixRecord<'a> {
    title: &'a str,
    edits: Vec<PlacedText<'a>>,
}

#[derive(Serialize)]
struct TestRecord<'a> {
    file: &'a str,
    name: &'a str,
    status: &'a str,
    line: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    step_line: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    expected: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    actual: Option<&'a str>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    log: &'a [String],
    seconds: f64,
}

pub(super) struct JsonReporter(Stream<Stdout>);

impl JsonReporter {
    pub(super) fn new() -> Self {
        Self(Stream::new(io::stdout()))
    }

    fn print(&mut self, record: &Record<'_>) {
        self.0.print_line(&serde_json::to_string(record).expect("a record's keys are all strings"));
    }
}

impl Reporter for JsonReporter {
    fn diagnostic(&mut self, db: &Database, diagnostic: &Diagnostic) {
        let labels = std::iter::once(&diagnostic.primary).chain(&diagnostic.related);
        self.print(&Record::Diagnostic {
            severity: if diagnostic.is_error() { "error" } else { "warning" },
            code: diagnostic.code.id(),
            message: &diagnostic.message,
            place: place(db, diagnostic.primary.place),
            labels: labels
                .map(|it| PlacedText { place: place(db, it.place), text: &it.text })
                .collect(),
            help: diagnostic.help.as_deref(),
            fixes: diagnostic.fixes.iter().map(|fix| fix_record(db, fix)).collect(),
        });
    }

    fn warning(&mut self, message: &str) {
        self.print(&Record::Warning { message });
    }

    fn explanation(&mut self, code: Code, markdown: Option<&str>) {
        self.print(&Record::Explanation { code: code.id(), title: code.title(), markdown });
    }

    fn signature(&mut self, name: &str, signature: &str) {
        self.print(&Record::Signature { name, signature });
    }

    fn test(&mut self, _db: &Database, _file: Option<File>, outcome: &Outcome) {
        self.print(&Record::Test(TestRecord {
            file: &outcome.file,
            name: &outcome.name,
            status: status_word(outcome.status),
            line: outcome.line,
            message: outcome.message.as_deref(),
            step_line: outcome.step_line,
            expected: outcome.expected.as_deref(),
            actual: outcome.actual.as_deref(),
            log: &outcome.log,
            seconds: outcome.duration.as_secs_f64(),
        }));
    }

    fn unformatted(&mut self, file: &str) {
        self.print(&Record::Unformatted { file });
    }

    fn timings(&mut self, timings: &Timings<'_>) {
        for &(name, time) in timings.phases {
            self.print(&Record::Phase { name, milliseconds: super::timings::milliseconds(time) });
        }
        for (name, miss) in &timings.packages {
            self.print(&Record::Package {
                name,
                miss: miss.map(|it| super::timings::reason(it).0),
            });
        }
    }

    fn summary(&mut self, summary: &Summary<'_>) {
        match *summary {
            Summary::Built { compiled, reused, .. } => {
                self.print(&Record::Summary { compiled, reused });
            }
            Summary::Serving { url } => self.print(&Record::Serving { url }),
            Summary::Watching => self.print(&Record::Watching),
            _ => {}
        }
    }

    fn finish(&mut self) -> Result<(), Error> {
        self.0.finish()
    }
}

fn place(db: &Database, Span { file, range }: Span) -> Place<'_> {
    let position = |offset| lines(db, file).position(file.text(db), offset);
    let (start, end) = (position(range.start()), position(range.end()));
    Place {
        file: file.path(db),
        line: start.line,
        column: start.column,
        end_line: end.line,
        end_column: end.column,
    }
}

fn fix_record<'a>(db: &'a Database, fix: &'a Fix) -> FixRecord<'a> {
    let edits =
        fix.edits.iter().map(|it| PlacedText { place: place(db, it.place), text: &it.text });
    FixRecord { title: &fix.title, edits: edits.collect() }
}

fn status_word(status: Status) -> &'static str {
    match status {
        Status::Pass => "pass",
        Status::Fail => "fail",
        Status::Ignored => "ignored",
        Status::Skipped => "skipped",
    }
}
