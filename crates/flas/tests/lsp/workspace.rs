//! Several files, projects and folders, and changes on disk.

use std::fs;

use serde_json::{Value, json};

use super::client::{Client, folder};
use super::{BASKET, DESIGN, STOCK, TESTS, add_shop, shop_in};
use crate::support::TestProject;

#[test]
fn an_unsaved_edit_to_the_design_updates_the_card() {
    let project = shop_in("");
    let mut client = Client::start(&project);
    client.open(DESIGN);
    client.replace(DESIGN, "content-title", "content-heading");
    client.wait_for_codes(BASKET, &["E0506"]);
    client.replace(DESIGN, "content-heading", "content-title");
    client.wait_for_codes(BASKET, &[]);
}

#[test]
fn folders_stay_apart_and_can_come_and_go() {
    let project = shop_in("one/");
    add_shop(&project, "two/");
    project.write("two/shop/wrong.fl", "\twrong = missing\n");
    let mut client =
        Client::start_with(&project, json!({ "workspaceFolders": [folder(&project, "one")] }));
    let change = |client: &mut Client, added: Value, removed: Value| {
        let event = json!({ "event": { "added": added, "removed": removed } });
        client.notify("workspace/didChangeWorkspaceFolders", event);
    };
    change(&mut client, json!([folder(&project, "two")]), json!([]));
    client.wait_for_codes("two/shop/wrong.fl", &["E0201"]);
    for side in ["one", "two"] {
        let found = client.ask_at("definition", &format!("{side}/{TESTS}"), "data Bas‸ket");
        assert_eq!(found[0]["uri"], client.uri(&format!("{side}/{BASKET}")));
        assert_eq!(client.problems(&format!("{side}/{BASKET}")), None);
    }
    change(&mut client, json!([]), json!([folder(&project, "two")]));
    client.wait_for_codes("two/shop/wrong.fl", &[]);
}

#[test]
fn projects_in_one_folder_stay_apart_and_an_import_sees_unsaved_edits() {
    let project = shop_in("one/");
    add_shop(&project, "two/");
    project.write("till/flas.toml", "imports = [\"../one\"]\n");
    project.write("till/till/till.fl", "\tmost = shop.limit + 1\n");
    let mut client = Client::start(&project);
    client.wait_for_ready();
    assert_eq!(client.told("flas/status")[1]["errors"], 0);
    assert_eq!(client.request("flas/tests", Value::Null).as_array().unwrap().len(), 4);
    client.open("one/shop/basket.fl");
    client.replace("one/shop/basket.fl", "limit = 100", "ceiling = 100");
    client.wait_for_codes("till/till/till.fl", &["E0201"]);
    assert_eq!(client.problems("two/shop/basket.ut"), None);
}

/// Creates, changes, renames and deletes. `tell` gets the path of each change.
fn change_the_disk(project: &TestProject, client: &mut Client, tell: impl Fn(&mut Client, &str)) {
    project.write("extra/new.fl", "\tx = shop.missing\n");
    tell(client, "extra");
    client.wait_for_codes("extra/new.fl", &["E0201"]);
    project.write("extra/new.fl", "\tx = shop.limit ++ \"a\"\n");
    tell(client, "extra/new.fl");
    client.wait_for_codes("extra/new.fl", &["E0301"]);
    fs::rename(project.path("extra"), project.path("moved.away")).unwrap();
    tell(client, "extra");
    client.wait_for_codes("moved.away/new.fl", &["E0301"]);
    client.wait_for_codes("extra/new.fl", &[]);
    fs::remove_file(project.path("moved.away/new.fl")).unwrap();
    tell(client, "moved.away/new.fl");
    client.wait_for_codes("moved.away/new.fl", &[]);
}

#[test]
fn changes_on_disk_are_noticed_without_the_client() {
    let project = shop_in("");
    let mut client = Client::start(&project);
    client.wait_for_ready();
    change_the_disk(&project, &mut client, |_, _| {});
}

#[test]
fn a_client_that_watches_is_asked_to_and_believed() {
    let project = shop_in("");
    let capabilities =
        json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } });
    let mut client = Client::start_with(&project, json!({ "capabilities": capabilities }));
    client.wait_until(|client| !client.told("client/registerCapability").is_empty());
    change_the_disk(&project, &mut client, |client, path| {
        let changes = json!({ "changes": [{ "uri": client.uri(path), "type": 2 }] });
        client.notify("workspace/didChangeWatchedFiles", changes);
    });
}

#[test]
fn a_file_opened_without_a_folder_finds_its_project() {
    let project = shop_in("");
    let mut client = Client::start_with(&project, json!({ "workspaceFolders": [] }));
    client.open(BASKET);
    assert_eq!(client.diagnostics(BASKET), [Value::Null; 0]);
    assert_eq!(client.ask_at("definition", BASKET, "stock.to‸tal")[0]["uri"], client.uri(STOCK));
}

#[test]
fn a_mistake_in_the_manifest_is_reported_on_it() {
    let project = shop_in("");
    project.write("flas.toml", "imports = 3\n");
    Client::start(&project).wait_for_codes("flas.toml", &["E0003"]);
}

#[test]
fn builds_beside_a_live_server_equal_one_alone() {
    let [busy, alone] = [(); 2].map(|()| {
        let project = shop_in("");
        project.write("shop/shop.fa", "\tapplication\n\t\troutes\n\t\t\tmain <- Basket\n");
        project
    });
    let mut client = Client::start(&busy);
    client.open(BASKET);
    std::thread::scope(|scope| {
        let builds = [(); 2].map(|()| scope.spawn(|| busy.flas(&["build"]).status));
        client.replace(BASKET, "limit = 100", "limit = 200");
        assert_eq!(builds.map(|build| build.join().unwrap()), [0, 0]);
    });
    assert_eq!(alone.flas(&["build"]).status, 0);
    assert_eq!(busy.read("dist/js/packages/shop.js"), alone.read("dist/js/packages/shop.js"));
    assert_eq!(client.diagnostics(BASKET), [Value::Null; 0]);
}

#[test]
fn hover_works_in_a_project_that_cannot_be_written_to() {
    let project = shop_in("");
    // Permissions do not bind an administrator, but a file where a folder should be does.
    project.write("dist", "");
    let set_read_only = |is_read_only| {
        let mut permissions = fs::metadata(project.path("")).unwrap().permissions();
        permissions.set_readonly(is_read_only);
        fs::set_permissions(project.path(""), permissions).unwrap();
    };
    set_read_only(true);
    let mut client = Client::start(&project);
    client.wait_for_ready();
    let hover = client.ask_at("hover", BASKET, "li‸mit");
    set_read_only(false);
    assert!(hover.to_string().contains("limit: Number"));
}
