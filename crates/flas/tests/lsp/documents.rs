//! Positions, line ends, the order of edits, and documents outside any project.

use serde_json::{Value, json};

use super::client::{Client, folder, span};
use super::{BASKET, shop_in};
use crate::support::TestProject;

const FILE: &str = "demo/main.fl";

#[test]
fn every_column_of_a_line_with_wide_characters_can_be_asked_about() {
    let source = "\tshout = \"…😀\" ++ wrod\n\tword = \"a\"\n";
    let project = TestProject::with(&[(FILE, source)]);
    for (encoding, string_end) in [("utf-16", 14), ("utf-8", 18), ("utf-32", 13)] {
        let capabilities = json!({ "general": { "positionEncodings": [encoding] } });
        let mut client = Client::start_with(&project, json!({ "capabilities": capabilities }));
        assert_eq!(client.capabilities["positionEncoding"], encoding);
        client.open(FILE);
        let misspelt = format!("0:{}-0:{}", string_end + 4, string_end + 8);
        assert_eq!(span(&client.diagnostics(FILE)[0]["range"]), misspelt);
        for column in 0..30 {
            let position = json!({ "line": 0, "character": column });
            let hover = client.ask("hover", FILE, json!({ "position": position }));
            if (9..string_end).contains(&column) {
                assert_eq!(span(&hover["range"]), format!("0:9-0:{string_end}"));
            }
            let range = json!({ "start": position, "end": position });
            let actions = client.ask(
                "codeAction",
                FILE,
                json!({ "range": range, "context": { "diagnostics": [] } }),
            );
            assert_eq!(
                span(&actions[0]["edit"]["changes"][client.uri(FILE)][0]["range"]),
                misspelt
            );
        }
    }
}

#[test]
fn an_error_is_in_the_same_place_whatever_the_line_ends() {
    let project = TestProject::with(&[]);
    let mut client = Client::start(&project);
    let endings = [["\n"; 3], ["\r\n"; 3], ["\r\n", "\n", "\r"]];
    for (index, [first, second, third]) in endings.into_iter().enumerate() {
        let file = format!("demo{index}/main.fl");
        client.open_with(&file, &format!("Comment{first}\ta = 1{second}{third}\tb = a + c{first}"));
        assert_eq!(span(&client.diagnostics(&file)[0]["range"]), "3:9-3:10");
    }
}

#[test]
fn diagnostics_arrive_under_the_uri_that_was_sent() {
    let project = shop_in("my app é/");
    project.write("my app é/shop/wrong.fl", "\twrong = limit + missing\n");
    let mut client =
        Client::start_with(&project, json!({ "workspaceFolders": [folder(&project, "my app é")] }));
    client.wait_for_codes("my app é/shop/wrong.fl", &["E0201"]);
    let sent = client.uri("my app é/shop/wrong.fl").replace("%C3%A9", "%c3%a9");
    client.open_with(&sent, "\twrong = limit + missing\n");
    assert_eq!(client.diagnostics(&sent).len(), 1);
    client.wait_for_codes("my app é/shop/wrong.fl", &[]);
}

#[test]
fn lone_and_untitled_files_are_checked_and_cleared() {
    let project = TestProject::with(&[("far/away/lone.fl", "\tx = (1\n")]);
    let mut client = Client::start_with(&project, json!({ "workspaceFolders": null }));
    for file in ["far/away/lone.fl", "untitled:Untitled-1"] {
        client.open_with(file, "\tx = (1\n");
        client.wait_for_codes(file, &["E0103"]);
        client.replace(file, "(1", "(1)");
        assert_eq!(client.diagnostics(file), [Value::Null; 0]);
        assert!(client.ask_at("hover", file, "‸x").to_string().contains("x: Number"));
        client.replace(file, "1", "y");
        client.wait_for_codes(file, &["E0201"]);
        client.close(file);
        client.wait_for_codes(file, &[]);
    }
}

#[test]
fn a_request_sees_all_the_edits_that_were_sent_before_it() {
    let project = TestProject::with(&[(FILE, "\tvalue0 = 1\n")]);
    let mut client = Client::start(&project);
    client.open(FILE);
    for count in 0..100 {
        client.replace(FILE, &format!("value{count} "), &format!("value{} ", count + 1));
    }
    assert!(client.ask_at("hover", FILE, "v‸alue").to_string().contains("value100: Number"));
}

#[test]
fn closing_a_document_goes_back_to_the_disk() {
    let project = shop_in("");
    let mut client = Client::start(&project);
    client.open(BASKET);
    client.replace(BASKET, "twice change", "thrice change");
    client.wait_for_codes("shop/basket.ut", &["E0201"]);
    client.close(BASKET);
    client.wait_for_codes("shop/basket.ut", &[]);
}

#[test]
fn unused_names_are_greyed_and_related_places_are_given() {
    let project = TestProject::with(&[(FILE, "\tf spare = 1\n\tstruct Twin\n\tstruct Twin\n")]);
    let mut client = Client::start(&project);
    client.open(FILE);
    let found = client.diagnostics(FILE);
    assert_eq!(span(&found[0]["relatedInformation"][0]["location"]["range"]), "1:8-1:12");
    assert_eq!((&found[1]["severity"], &found[1]["tags"]), (&json!(4), &json!([1])));
}

#[test]
fn a_client_that_pulls_diagnostics_is_never_sent_them() {
    let project = TestProject::with(&[(FILE, "\tx = y\n"), ("demo/closed.fl", "\tz = (\n")]);
    let capabilities = json!({ "textDocument": { "diagnostic": {} } });
    let mut client = Client::start_with(&project, json!({ "capabilities": capabilities }));
    assert_eq!(client.capabilities["diagnosticProvider"]["workspaceDiagnostics"], true);
    client.open(FILE);
    let first = client.ask("diagnostic", FILE, json!({}));
    assert_eq!(first["items"][0]["code"], "E0201");
    let again = client.ask("diagnostic", FILE, json!({ "previousResultId": first["resultId"] }));
    assert_eq!(again["kind"], "unchanged");
    let all = client.request("workspace/diagnostic", json!({ "previousResultIds": [] }));
    assert_eq!(all["items"][0]["uri"], client.uri("demo/closed.fl"));
    client.wait_for_ready();
    assert_eq!(client.problems(FILE), None);
    assert_eq!(Client::start(&project).capabilities["diagnosticProvider"], Value::Null);
}
