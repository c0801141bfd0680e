//! The counter example, typed a character at a time.

use serde_json::{Value, json};

use super::client::{Client, end_of};
use crate::support::TestProject;

const CARD: &str = "counter/counter.fl";
const FILES: [&str; 4] = ["web/counter.html", CARD, "counter/counter.fa", "counter/counter.ut"];

/// So that the comparison at the end has something to compare.
const MISTAKES: &str = "\n\twrong = 1 ++ missing\n    spaced x = x + 1\n";

#[test]
fn typing_an_example_fails_no_request_and_ends_as_the_compiler_does() {
    let example = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples/counter");
    let files = FILES.map(|file| {
        let text = std::fs::read_to_string(example.join(file)).unwrap().replace('\r', "");
        (file, if file == CARD { text + MISTAKES } else { text })
    });
    let project = TestProject::with(&files.each_ref().map(|(file, text)| (*file, text.as_str())));
    let mut client = Client::start(&project);
    files.iter().for_each(|(file, _)| client.open_with(file, ""));
    for (file, text) in &files {
        for (offset, character) in text.char_indices() {
            client.splice(file, offset..offset, &character.to_string());
            let position = end_of(&text[..offset + character.len_utf8()]);
            let range = json!({ "start": position, "end": position });
            client.ask("hover", file, json!({ "position": position }));
            client.ask("completion", file, json!({ "position": position }));
            client.ask(
                "codeAction",
                file,
                json!({ "range": range, "context": { "diagnostics": [] } }),
            );
            client.ask("semanticTokens/full", file, json!({}));
            let is_apology = |it: &Value| it["code"].is_null();
            assert!(
                !client.diagnostics(file).iter().any(is_apology),
                "after {:?}",
                &text[..=offset]
            );
        }
    }

    let records = project.flas_json(&["check"]).records();
    let checked = records.iter().filter(|it| it["type"] == "diagnostic");
    let checked: Vec<_> = checked
        .map(|it| json!([it["file"], it["line"], it["column"], it["code"], it["message"]]))
        .collect();
    assert!(checked.len() >= 2, "{checked:?}");
    let published = |client: &Client| -> Vec<Value> {
        let in_file = |file: &'static str| {
            client.problems(file).into_iter().flatten().map(move |it| {
                let [line, column] = ["line", "character"]
                    .map(|name| it["range"]["start"][name].as_u64().unwrap() + 1);
                json!([
                    file,
                    line,
                    column,
                    it["code"],
                    it["message"].as_str().unwrap().lines().next()
                ])
            })
        };
        FILES.into_iter().flat_map(in_file).collect()
    };
    client.wait_until(|client| published(client) == checked);
}
