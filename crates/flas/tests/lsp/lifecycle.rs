//! Starting, a whole short session, cancelling, and leaving.

use std::io::BufReader;
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::process::{Command, ExitCode, Stdio};

use serde_json::{Value, json};

use super::client::{Client, read_message, span, write_message};
use super::{BASKET, STOCK, shop_in};

#[test]
fn open_edit_diagnostics_hover_definition_and_exit() {
    let project = shop_in("");
    let mut client = Client::start(&project);
    client.open(BASKET);
    assert_eq!(client.diagnostics(BASKET), [Value::Null; 0]);

    client.replace(BASKET, "> limit", "> limti");
    let found = client.diagnostics(BASKET);
    assert_eq!((found.len(), &found[0]["code"]), (1, &json!("E0201")));
    assert_eq!(found[0]["range"]["start"], client.position(BASKET, "‸limti"));
    assert!(found[0]["message"].as_str().unwrap().ends_with("did you mean `limit`?"));
    client.replace(BASKET, "limti", "limit");
    assert_eq!(client.diagnostics(BASKET), [Value::Null; 0]);

    let hover = client.ask_at("hover", BASKET, "stock.to‸tal");
    let shown = hover["contents"]["value"].as_str().unwrap();
    assert!(shown.starts_with("```flas\n\ttotal: List[shop.stock.Item]->Number\n```"), "{shown}");
    assert!(shown.ends_with("What some items cost together."));

    let definition = client.ask_at("definition", BASKET, "stock.to‸tal");
    assert_eq!(definition[0]["uri"], client.uri(STOCK));
    assert_eq!(span(&definition[0]["range"]), "17:1-17:6");

    assert_eq!(client.request("shutdown", Value::Null), Value::Null);
    assert_eq!(client.exit(), Some(0));
}

#[test]
fn leaving_without_a_shutdown_is_a_failure() {
    assert_eq!(Client::start(&shop_in("")).exit(), Some(1));
}

#[test]
fn the_command_has_a_version_and_help_and_ends_with_its_input() {
    let run = |arguments: &[&str]| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_flas-lsp"));
        let output = command.args(arguments).stdin(Stdio::null()).output().unwrap();
        (output.status.code(), String::from_utf8(output.stdout).unwrap())
    };
    assert_eq!(run(&["--version"]), (Some(0), format!("flas-lsp {}\n", env!("CARGO_PKG_VERSION"))));
    assert!(run(&["--help"]).1.contains("FLAS_LOG"));
    assert_eq!(run(&[]), (Some(1), String::new()));
}

#[test]
fn one_connection_is_served_on_a_loopback_port() {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
    let mut stream = TcpStream::connect(listener.local_addr().unwrap()).unwrap();
    let server = std::thread::spawn(|| flas_lsp::serve_one_connection(listener).unwrap());
    let mut replies = BufReader::new(stream.try_clone().unwrap());
    write_message(
        &mut stream,
        json!({ "id": 1, "method": "initialize", "params": { "capabilities": {} } }),
    );
    assert_eq!(read_message(&mut replies).unwrap()["result"]["serverInfo"]["name"], "flas-lsp");
    write_message(&mut stream, json!({ "id": 2, "method": "shutdown" }));
    write_message(&mut stream, json!({ "method": "exit" }));
    assert_eq!(read_message(&mut replies).unwrap()["id"], 2);
    assert_eq!(server.join().unwrap(), ExitCode::SUCCESS);
}

#[test]
fn cancelled_and_senseless_requests_leave_the_server_working() {
    let project = shop_in("");
    let mut client = Client::start(&project);
    let id = client.send_request("workspace/symbol", json!({ "query": "" }));
    client.notify("$/cancelRequest", json!({ "id": id }));
    let reply = client.reply(id);
    assert!(reply["error"]["code"] == -32800 || reply["result"].is_array(), "{reply}");

    let id = client.send_request("textDocument/hover", json!({ "position": "nowhere" }));
    assert_eq!(client.reply(id)["error"]["code"], -32602);
    let far = json!({ "position": { "line": 9999, "character": 9999 } });
    assert_eq!(client.ask("hover", BASKET, far.clone()), Value::Null);
    assert_eq!(client.ask("hover", "shop/missing.fl", far), Value::Null);
    assert_ne!(client.ask_at("hover", BASKET, "li‸mit"), Value::Null);
}

#[test]
fn loading_shows_progress_and_ends_with_the_counts() {
    let project = shop_in("");
    project.write("shop/wrong.fl", "\twrong = missing\n");
    let capabilities = json!({ "window": { "workDoneProgress": true } });
    let mut client = Client::start_with(&project, json!({ "capabilities": capabilities }));
    client.wait_until(|client| client.told("$/progress").len() == 2);
    let steps: Vec<_> =
        client.told("$/progress").iter().map(|it| it["value"]["kind"].clone()).collect();
    assert_eq!(steps, ["begin", "end"]);
    client.wait_for_ready();
    assert_eq!(client.told("flas/status")[0]["state"], "loading");
    assert_eq!(
        *client.told("flas/status")[1],
        json!({ "state": "ready", "errors": 1, "warnings": 0 })
    );
}
