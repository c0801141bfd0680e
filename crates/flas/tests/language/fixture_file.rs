//! The text that holds many small projects, which `test-data/README.md` describes.

use super::project::{SourceFile, full_path};

const FIXTURE: &str = "=== ";
const FILE: &str = "--- ";
const RESULT: &str = "--- result\n";
const MARK: &str = "//~";

pub(super) struct Fixture<'a> {
    pub(super) name: &'a str,
    /// As written, up to the result.
    text: &'a str,
    pub(super) files: Vec<SourceFile>,
    /// The diagnostics that it is meant to have, as `PATH:LINE CODE`.
    pub(super) marks: Vec<String>,
}

/// What comes before the first fixture, and the fixtures.
pub(super) fn parse(text: &str) -> (&str, Vec<Fixture<'_>>) {
    let (preface, sections) = split_before(text, FIXTURE);
    (preface, sections.into_iter().map(Fixture::parse).collect())
}

/// Cuts a text before each line that starts with a prefix.
fn split_before<'a>(text: &'a str, prefix: &str) -> (&'a str, Vec<&'a str>) {
    let found = text.match_indices(prefix).map(|(start, _)| start);
    let starts = found.filter(|&start| start == 0 || text[..start].ends_with('\n'));
    let cuts: Vec<usize> = starts.chain([text.len()]).collect();
    (&text[..cuts[0]], cuts.windows(2).map(|pair| &text[pair[0]..pair[1]]).collect())
}

impl<'a> Fixture<'a> {
    fn parse(section: &'a str) -> Self {
        let text = section.split(RESULT).next().unwrap().trim_end_matches('\n');
        let (head, files) = split_before(text, FILE);
        let name = &head.lines().next().unwrap()[FIXTURE.len()..];
        let mut fixture = Self { name, text, files: Vec::new(), marks: Vec::new() };
        files.into_iter().for_each(|file| fixture.add_file(file));
        fixture
    }

    fn add_file(&mut self, section: &str) {
        let mut lines = section.lines();
        let path = full_path(&lines.next().unwrap()[FILE.len()..]);
        let mut text = String::new();
        for (number, line) in (1..).zip(lines) {
            let (code, marks) = line.split_once(MARK).unwrap_or((line, ""));
            let marks = marks.split_whitespace().map(|mark| format!("{path}:{number} {mark}"));
            self.marks.extend(marks);
            text += code.trim_end();
            text.push('\n');
        }
        self.files.push((path, text.into_bytes()));
    }

    /// The fixture's text with another result.
    pub(super) fn with_result(&self, result: &str) -> String {
        let lines = result.lines().map(|line| format!("{}\n", line.trim_end()));
        format!("{}\n{RESULT}{}\n", self.text, lines.collect::<String>())
    }
}
