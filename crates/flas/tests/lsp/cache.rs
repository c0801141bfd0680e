//! The cache that the server shares with the command line.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::time::Duration;

use serde_json::json;

use super::client::Client;
use crate::support::TestProject;

const BASE: &str = "base/base.fl";
const SHOP: &str = "shop/shop.fl";

fn project(double: &str) -> TestProject {
    TestProject::with(&[(BASE, double), (SHOP, "\ttotal = base.double 4 + 1\n")])
}

fn cache_files(project: &TestProject) -> BTreeSet<OsString> {
    let entries = std::fs::read_dir(project.path(".flas/cache")).into_iter().flatten().flatten();
    entries.map(|entry| entry.file_name()).collect()
}

/// Waits until the cache has all that a build of the same files leaves in its own.
fn wait_for_cache(project: &TestProject) {
    let twin = self::project(&project.read(BASE));
    twin.flas(&["build"]);
    let is_written = (0..1200).any(|_| {
        std::thread::sleep(Duration::from_millis(50));
        cache_files(project).is_superset(&cache_files(&twin))
    });
    assert!(is_written, "the server did not write the cache");
}

#[test]
fn a_build_after_the_server_compiles_nothing() {
    let project = project("\tdouble n = n * 2\n");
    let mut client = Client::start(&project);
    let nothing = [json!({ "type": "summary", "compiled": 0, "reused": 2 })];
    wait_for_cache(&project);
    assert_eq!(project.flas_json(&["build"]).records(), nothing);

    client.open(BASE);
    client.replace(BASE, "n * 2", "n + n");
    project.write(BASE, client.text(BASE));
    client.notify("textDocument/didSave", json!({ "textDocument": { "uri": client.uri(BASE) } }));
    wait_for_cache(&project);
    assert_eq!(project.flas_json(&["build"]).records(), nothing);
    assert!(project.read("dist/js/packages/base.js").contains("n + n"));
}

#[test]
fn an_edit_reaches_the_packages_that_came_from_the_cache() {
    let project = project("\tdouble n = n * 2\n");
    project.flas(&["build"]);
    let mut client = Client::start(&project);
    client.wait_for_ready();
    let found = client.ask_at("definition", SHOP, "base.dou‸ble");
    assert_eq!(found[0]["uri"], client.uri(BASE));
    client.open(BASE);
    client.replace(BASE, "n * 2", "show n");
    client.wait_for_codes(SHOP, &["E0301"]);
    client.replace(BASE, "show n", "n * 2");
    client.wait_for_codes(SHOP, &[]);
}
