//! Each request in LSP's own terms. `flas-ide` has the fuller tests of what they answer.

use expect_test::expect;
use serde_json::{Value, json};

use super::client::{Client, span};
use super::{BASKET, DESIGN, STOCK, TESTS, shop_in};

fn column(list: &Value, pointer: &str) -> Vec<Value> {
    list.as_array()
        .unwrap()
        .iter()
        .map(|it| it.pointer(pointer).cloned().unwrap_or_default())
        .collect()
}

#[test]
fn navigation_in_every_direction() {
    let project = shop_in("");
    let capabilities = json!({ "textDocument": { "definition": { "linkSupport": true } } });
    let mut client = Client::start_with(&project, json!({ "capabilities": capabilities }));
    assert_eq!(
        client.ask_at("definition", BASKET, "ti‸tle <-")[0]["targetUri"],
        client.uri(DESIGN)
    );
    assert_eq!(
        client.ask_at("definition", DESIGN, "content-ti‸tle")[0]["targetUri"],
        client.uri(BASKET)
    );
    assert_eq!(client.ask_at("typeDefinition", BASKET, "found it‸em")[0]["uri"], client.uri(STOCK));
    assert_eq!(
        client.ask_at("implementation", STOCK, "handler Res‸ults")[0]["uri"],
        client.uri(BASKET)
    );
    assert_eq!(
        column(&client.ask_at("documentHighlight", BASKET, "‸items <- Cons"), "/kind"),
        [1, 2, 2, 2, 3, 2]
    );
    for (includes, count) in [(true, 3), (false, 2)] {
        let parameters = json!({ "position": client.position(BASKET, "li‸mit"), "context": { "includeDeclaration": includes } });
        assert_eq!(client.ask("references", BASKET, parameters).as_array().unwrap().len(), count);
    }
    let item = json!({ "item": client.ask_at("prepareCallHierarchy", BASKET, "| is‸Dear")[0] });
    assert_eq!(
        column(&client.request("callHierarchy/incomingCalls", item.clone()), "/from/name"),
        ["basket"]
    );
    assert_eq!(
        column(&client.request("callHierarchy/outgoingCalls", item), "/to/name"),
        ["total", "limit"]
    );
}

#[test]
fn the_library_opens_by_its_own_scheme_or_as_a_read_only_copy() {
    let project = shop_in("");
    let mut client = Client::start_with(
        &project,
        json!({ "initializationOptions": { "librarySources": true } }),
    );
    let uri = client.ask_at("definition", BASKET, "sh‸ow (")[0]["uri"].take();
    assert_eq!(uri, "flas-library:/flas.library/core.fl");
    let source = client.request("flas/librarySource", json!({ "uri": uri }));
    assert!(source.as_str().unwrap().contains("native show"));

    let mut client = Client::start(&project);
    let target = client.ask_at("definition", BASKET, "sh‸ow (")[0].take();
    let uri = target["uri"].as_str().unwrap();
    let decoded = percent_encoding::percent_decode_str(uri).decode_utf8_lossy();
    let path = decoded.strip_prefix(if cfg!(windows) { "file:///" } else { "file://" }).unwrap();
    assert!(cfg!(windows) || std::path::Path::new(path).starts_with(client.cache.path()));
    assert_eq!(std::fs::read_to_string(path).unwrap(), source);
    assert!(std::fs::metadata(path).unwrap().permissions().readonly());
    client.open_with(uri, source.as_str().unwrap());
    let hover = client.ask("hover", uri, json!({ "position": target["range"]["start"] }));
    assert!(hover.to_string().contains("show: Any->String"));
    client.wait_for_ready();
    assert_eq!(client.problems(uri), None);
}

#[test]
fn rename_edits_code_tests_and_design_or_says_why_not() {
    let project = shop_in("");
    let edits = json!({ "documentChanges": true, "resourceOperations": ["rename"] });
    let mut client = Client::start_with(
        &project,
        json!({ "capabilities": { "workspace": { "workspaceEdit": edits } } }),
    );
    client.open(BASKET);
    let mut rename = |excerpt, name| {
        let parameters = json!({
            "textDocument": { "uri": client.uri(BASKET) },
            "position": client.position(BASKET, excerpt),
            "newName": name,
        });
        let id = client.send_request("textDocument/rename", parameters);
        client.reply(id)
    };
    let field = rename("la‸bel", "caption")["result"]["documentChanges"].take();
    let package = rename("sh‸op.stock", "goods")["result"]["documentChanges"].take();
    let clash = rename("li‸mit", "twice")["error"]["message"].take();
    assert_eq!(
        column(&field, "/textDocument/uri"),
        [BASKET, TESTS, DESIGN].map(|it| client.uri(it))
    );
    assert_eq!(column(&field, "/textDocument/version"), [json!(1), Value::Null, Value::Null]);
    assert_eq!(
        package[2],
        json!({ "kind": "rename", "oldUri": client.uri("shop.stock"), "newUri": client.uri("goods") })
    );
    assert!(clash.as_str().unwrap().starts_with("`limit` cannot be renamed to `twice`"));
    assert_eq!(span(&client.ask_at("prepareRename", BASKET, "la‸bel")), "17:3-17:8");
}

#[test]
fn completion_signatures_hints_and_formatting() {
    let project = shop_in("");
    let mut client = Client::start(&project);
    client.open(BASKET);
    let classes = client.ask_at("completion", BASKET, "\"‸dear\"")["items"].take();
    assert_eq!(column(&classes, "/label"), ["dear", "on-offer", "page", "sold-out"]);
    assert_eq!(classes[0]["textEdit"]["range"]["start"], client.position(BASKET, "\"‸dear"));

    let help = client.ask_at("signatureHelp", BASKET, "\"tea\" ‸3");
    assert_eq!(help["signatures"][0]["label"], "search (String words) (Number most)");
    assert_eq!(help["activeParameter"], 1);

    let range = json!({ "start": client.position(BASKET, "‸twice"), "end": client.position(BASKET, "= change‸") });
    assert_eq!(
        column(&client.ask("inlayHint", BASKET, json!({ "range": range })), "/label"),
        ["(", ": A->A)", "(", ": A)", "-> A"]
    );

    client.replace(BASKET, "limit = 100", "limit =   100");
    let edits = client.ask(
        "formatting",
        BASKET,
        json!({ "options": { "tabSize": 4, "insertSpaces": true } }),
    );
    assert_eq!(column(&edits, "/newText"), [""]);
}

#[test]
fn symbols_folds_selections_and_tokens() {
    let project = shop_in("");
    let symbols = json!({ "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } });
    let mut client =
        Client::start_with(&project, json!({ "capabilities": { "textDocument": symbols } }));
    assert_eq!(
        column(&client.ask("documentSymbol", BASKET, json!({})), "/name"),
        ["Basket", "limit", "twice"]
    );
    let found = client.request("workspace/symbol", json!({ "query": "wareh" }));
    assert_eq!(column(&found, "/location/uri"), [client.uri(STOCK)]);
    assert_eq!(
        client.ask("foldingRange", TESTS, json!({}))[0],
        json!({ "startLine": 0, "endLine": 7 })
    );
    let selection = client.ask(
        "selectionRange",
        TESTS,
        json!({ "positions": [client.position(TESTS, "(tw‸ice")] }),
    );
    assert_eq!(
        [&selection[0], &selection[0]["parent"]].map(|it| span(&it["range"])),
        ["10:10-10:15", "10:10-10:29"]
    );

    let range = json!({ "start": client.position(BASKET, "‸limit ="), "end": client.position(BASKET, "\ttwice‸") });
    let data = client.ask("semanticTokens/range", BASKET, json!({ "range": range }))["data"].take();
    let types = &client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    let numbers: Vec<usize> = serde_json::from_value(data).unwrap();
    let tokens =
        numbers.chunks(5).map(|it| format!("{:?} {} {:b}\n", &it[..3], types[it[3]], it[4]));
    expect![[r#"
        [28, 1, 5] "variable" 101
        [0, 6, 1] "operator" 0
        [0, 2, 3] "number" 0
        [2, 0, 34] "comment" 0
        [1, 1, 5] "function" 1
    "#]]
    .assert_eq(&tokens.collect::<String>());
    assert_eq!(client.ask("semanticTokens/full", DESIGN, json!({})), Value::Null);
}

#[test]
fn tests_are_listed_and_have_lenses() {
    let project = shop_in("");
    let mut client = Client::start(&project);
    let (root, uri, name) =
        (client.uri(""), client.uri(TESTS), "twice applies a function two times");
    let listed = client.request("flas/tests", Value::Null)[1].take();
    assert_eq!(span(&listed["range"]), "9:1-9:40");
    assert_eq!(
        listed,
        json!({ "root": root, "uri": uri, "file": TESTS, "name": name, "range": listed["range"] })
    );
    let lenses = client.ask("codeLens", TESTS, json!({}));
    assert_eq!(column(&lenses, "/command/command"), ["flas.runTest"; 3]);
    let arguments = column(&lenses, "/command/arguments/0");
    assert_eq!(arguments[0], json!({ "root": root, "uri": uri, "file": TESTS }));
    assert_eq!(
        arguments[2],
        json!({ "root": root, "uri": uri, "file": TESTS, "name": name, "line": 9 })
    );
}
