//! The record of one test, built from the events that it sends as it runs.

use std::time::{Duration, Instant};

use serde::Deserialize;

use crate::{Outcome, Status};

/// The stage that every test starts in. A unit test has no other.
pub(crate) const CONFIGURE: i32 = -1;
pub(crate) const FINALLY: i32 = -2;

/// As `TestEvent` in the runtime's `testing/test.js`, with two that only a page sends.
#[derive(Debug, Deserialize)]
#[serde(tag = "type", rename_all = "lowercase")]
pub(crate) enum Event {
    /// The test's module is ready, and the test is about to start.
    Loaded,
    Stage {
        index: i32,
    },
    Step {
        line: u32,
    },
    Log {
        text: String,
    },
    End(Verdict),
    /// JavaScript threw something that is not the program's doing.
    Crash {
        message: String,
    },
}

#[derive(Debug, Deserialize)]
pub(crate) struct Verdict {
    status: Status,
    message: Option<String>,
    expected: Option<String>,
    actual: Option<String>,
    /// The step to blame, if that is not the last to begin.
    line: Option<u32>,
}

#[derive(Debug)]
pub(crate) struct Trace {
    /// The stages that have begun, in order.
    stages: Vec<StageTrace>,
    stage_start: Instant,
    step_line: Option<u32>,
    verdict: Option<Verdict>,
}

#[derive(Debug)]
struct StageTrace {
    index: i32,
    log: Vec<String>,
    duration: Duration,
}

impl Trace {
    pub(crate) fn new() -> Self {
        let mut trace = Trace {
            stages: Vec::new(),
            stage_start: Instant::now(),
            step_line: None,
            verdict: None,
        };
        trace.begin_stage(CONFIGURE);
        trace
    }

    pub(crate) fn record(&mut self, event: Event) {
        match event {
            Event::Loaded => self.stage_start = Instant::now(),
            Event::Stage { index } => self.begin_stage(index),
            Event::Step { line } => self.step_line = Some(line),
            Event::Log { text } => {
                if let Some(stage) = self.stages.last_mut() {
                    stage.log.push(text);
                }
            }
            Event::End(verdict) => self.end(verdict),
            Event::Crash { message } => self.fail(format!("the engine stopped: {message}")),
        }
    }

    /// Ends the test from outside.
    pub(crate) fn fail(&mut self, message: String) {
        let message = Some(message);
        self.end(Verdict {
            status: Status::Fail,
            message,
            expected: None,
            actual: None,
            line: None,
        });
    }

    pub(crate) fn has_ended(&self) -> bool {
        self.verdict.is_some()
    }

    /// How long the current stage has run.
    pub(crate) fn elapsed(&self) -> Duration {
        self.stage_start.elapsed()
    }

    /// Whether the test ended in this stage without passing.
    pub(crate) fn went_wrong_in(&self, index: i32) -> bool {
        self.stages.last().is_some_and(|stage| stage.index == index)
            && self.verdict.as_ref().is_some_and(|verdict| verdict.status != Status::Pass)
    }

    /// Fills in a passing outcome with what happened in one stage.
    pub(crate) fn outcome(&self, index: i32, mut outcome: Outcome) -> Outcome {
        let Some(stage) = self.stages.iter().rfind(|stage| stage.index == index) else {
            let message = Some("an earlier stage did not pass".to_owned());
            return Outcome { status: Status::Skipped, message, ..outcome };
        };
        outcome.log.clone_from(&stage.log);
        outcome.duration = stage.duration;
        if let Some(verdict) = self.verdict.as_ref().filter(|_| self.went_wrong_in(index)) {
            outcome.status = verdict.status;
            outcome.step_line = verdict.line.or(self.step_line);
            outcome.message.clone_from(&verdict.message);
            outcome.expected.clone_from(&verdict.expected);
            outcome.actual.clone_from(&verdict.actual);
        }
        outcome
    }

    fn begin_stage(&mut self, index: i32) {
        self.stop_clock();
        self.stages.push(StageTrace { index, log: Vec::new(), duration: Duration::ZERO });
        self.stage_start = Instant::now();
        self.step_line = None;
    }

    fn end(&mut self, verdict: Verdict) {
        self.stop_clock();
        self.verdict = Some(verdict);
    }

    fn stop_clock(&mut self) {
        if let Some(stage) = self.stages.last_mut() {
            stage.duration = self.stage_start.elapsed();
        }
    }
}
