//! Outcomes as JUnit XML, which CI servers read.

use crate::{Outcome, Status};

/// A report with one `testsuite` for each run of outcomes from the same file.
pub fn junit(outcomes: &[Outcome]) -> String {
    let mut xml = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    xml += &format!("<testsuites {}>\n", totals(outcomes));
    for suite in outcomes.chunk_by(|left, right| left.file == right.file) {
        xml += &format!("  <testsuite name=\"{}\" {}>\n", escape(&suite[0].file), totals(suite));
        xml.extend(suite.iter().map(test_case));
        xml += "  </testsuite>\n";
    }
    xml + "</testsuites>\n"
}

fn totals(outcomes: &[Outcome]) -> String {
    let count = |status| outcomes.iter().filter(|outcome| outcome.status == status).count();
    format!(
        "tests=\"{}\" failures=\"{}\" errors=\"0\" skipped=\"{}\" time=\"{:.3}\"",
        outcomes.len(),
        count(Status::Fail),
        count(Status::Ignored) + count(Status::Skipped),
        outcomes.iter().map(|outcome| outcome.duration.as_secs_f64()).sum::<f64>(),
    )
}

fn test_case(outcome: &Outcome) -> String {
    let file = escape(&outcome.file);
    let start = format!(
        "    <testcase name=\"{}\" classname=\"{file}\" file=\"{file}\" line=\"{}\" time=\"{:.3}\"",
        escape(&outcome.name),
        outcome.line,
        outcome.duration.as_secs_f64(),
    );
    let mut children = verdict(outcome);
    if !outcome.log.is_empty() {
        children += &format!("      <system-out>{}</system-out>\n", lines(&outcome.log));
    }
    if children.is_empty() {
        format!("{start}/>\n")
    } else {
        format!("{start}>\n{children}    </testcase>\n")
    }
}

fn verdict(outcome: &Outcome) -> String {
    let message = escape(outcome.message.as_deref().unwrap_or_default());
    match outcome.status {
        Status::Pass => String::new(),
        Status::Ignored => "      <skipped message=\"ignored\"/>\n".to_owned(),
        Status::Skipped => format!("      <skipped message=\"{message}\"/>\n"),
        Status::Fail => {
            format!("      <failure message=\"{message}\">{}</failure>\n", details(outcome))
        }
    }
}

fn details(outcome: &Outcome) -> String {
    let line = outcome.step_line.unwrap_or(outcome.line);
    let mut details = vec![format!("at {}:{line}", outcome.file)];
    details.extend(outcome.expected.iter().map(|text| format!("expected: {text}")));
    details.extend(outcome.actual.iter().map(|text| format!("actual:   {text}")));
    lines(&details)
}

fn lines(texts: &[String]) -> String {
    texts.iter().map(|text| escape(text)).collect::<Vec<_>>().join("\n")
}

fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            // Written as they are, these would become spaces in an attribute.
            '\t' | '\n' | '\r' => escaped += &format!("&#{};", u32::from(character)),
            // XML cannot hold these in any form.
            '\0'..='\x1f' | '\u{fffe}' | '\u{ffff}' => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(character),
        }
    }
    escaped
}
