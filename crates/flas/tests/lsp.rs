//! Tests of the real `flas-lsp`, driven over its standard input and output.

mod cache;
pub(crate) mod client;
mod documents;
mod features;
mod lifecycle;
mod typing;
mod workspace;

use crate::support::TestProject;

const STOCK: &str = "shop.stock/stock.fl";
const BASKET: &str = "shop/basket.fl";
const TESTS: &str = "shop/basket.ut";
const DESIGN: &str = "web/basket.html";

/// A copy of `test-data/shop` in a folder of a temporary project. `folder` is empty or ends in `/`.
fn shop_in(folder: &str) -> TestProject {
    let project = TestProject::with(&[]);
    add_shop(&project, folder);
    project
}

fn add_shop(project: &TestProject, folder: &str) {
    let original = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../test-data/shop");
    for path in [STOCK, BASKET, TESTS, DESIGN, "web/basket.css"] {
        let text = std::fs::read_to_string(original.join(path)).unwrap();
        project.write(&format!("{folder}{path}"), text.replace('\r', ""));
    }
}
