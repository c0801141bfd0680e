//! A failed test as people see it: the step that failed, the values, and what the test logged.

use annotate_snippets::{AnnotationKind, Element, Level, Renderer};
use flas_db::{Database, File, TextRange, TextSize, lines};
use flas_test::Outcome;

use super::excerpt::Excerpt;
use super::harmless::harmless;

pub(super) fn render_failure(db: &Database, file: Option<File>, outcome: &Outcome) -> String {
    let title = Level::ERROR.with_name("failed").primary_title(harmless(&outcome.name));
    let step = file.and_then(|file| failing_step(db, file, outcome));
    let note =
        |name: &'static str, text: &String| Level::NOTE.with_name(name).message(harmless(text));
    let notes = [
        ("reason", &outcome.message),
        ("expected", &outcome.expected),
        ("  actual", &outcome.actual),
    ];
    let group = title
        .elements(step)
        .elements(notes.into_iter().filter_map(|(name, text)| Some(note(name, text.as_ref()?))))
        .elements(outcome.log.iter().map(|line| note("log", line)));
    Renderer::styled().render(&[group])
}

fn failing_step(db: &Database, file: File, outcome: &Outcome) -> Option<Element<'static>> {
    let index = (outcome.step_line.unwrap_or(outcome.line) as usize).checked_sub(1)?;
    let line = lines(db, file).range(index)?;
    let text = &file.text(db)[line];
    let indentation = TextSize::of(text) - TextSize::of(text.trim_start());
    let step = TextRange::at(line.start() + indentation, TextSize::of(text.trim()));
    let excerpt = Excerpt::new(db, file, [step]);
    let annotation = AnnotationKind::Primary.span(excerpt.span(step));
    Some(excerpt.into_snippet().annotation(annotation).into())
}
