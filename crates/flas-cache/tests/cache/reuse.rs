//! What is compiled again after each kind of change, and what is not.

use std::fs;

use crate::support::{Folder, plain_results};

const BASE: &str = "\tstruct Price\n\t\tNumber cents\n\tdouble n = n * 2\n\tprice n = Price n\n";
const SHOP: &str = "\ttotal = base.double 4\n\tcheapest = base.price 1\n";
const CARD: &str = "\tcard Till\n\t\ttemplate till\n\t\t\tsum <- show shop.total\n";
const DESIGN: &str = "<div id=flas-card-till><p id=flas-content-sum></p></div>";

/// `till` uses `shop`, which uses `base`.
fn built_project() -> Folder {
    let files = [
        ("base/base.fl", BASE),
        ("shop/shop.fl", SHOP),
        ("till/till.fl", CARD),
        ("web/till.html", DESIGN),
    ];
    let folder = Folder::new(&files);
    assert_eq!(folder.build().compiled, ["base", "shop", "till"]);
    folder
}

#[track_caller]
fn assert_compiles(folder: &Folder, expected: &[&str]) {
    let run = folder.build();
    assert_eq!(run.compiled, expected);
    assert_eq!(run.results, folder.build_clean());
}

fn count(queries: &[String], name: &str) -> usize {
    queries.iter().filter(|query| *query == name).count()
}

#[test]
fn a_build_with_nothing_changed_parses_nothing() {
    let folder = built_project();
    let run = folder.build();
    assert_eq!(run.results, folder.build_clean());
    assert_eq!(
        (run.compiled.len(), count(&run.queries, "parse"), count(&run.queries, "design")),
        (0, 0, 0)
    );
    assert_eq!(fs::read_to_string(folder.root().join(".flas/.gitignore")).unwrap(), "*\n");
}

#[test]
fn an_edit_that_keeps_the_types_compiles_one_package() {
    let folder = built_project();
    folder.write(
        "base/base.fl",
        &format!("A comment that moves everything.\n\n{}", BASE.replace("n * 2", "n + n + 0")),
    );
    assert_compiles(&folder, &["base"]);
}

#[test]
fn an_edit_that_makes_a_function_lazier_compiles_one_package() {
    let folder = built_project();
    folder.write("base/base.fl", &BASE.replace("= n * 2", "\n\t\t| True = 0\n\t\t| = n * 2"));
    assert_compiles(&folder, &["base"]);
}

#[test]
fn a_package_is_compiled_against_the_cached_interfaces_of_others() {
    let folder = built_project();
    folder.write("shop/shop.fl", &SHOP.replace('4', "5"));
    let (mut workspace, log) = folder.open();
    flas_cache::restore(workspace.db_mut(), folder.root());
    let (db, root) = (workspace.db(), workspace.root().unwrap());
    flas_check::file_diagnostics(db, workspace.file_at(&root.join("shop/shop.fl")).unwrap());
    log.take(db);
    flas_hir::parse(db, workspace.file_at(&root.join("base/base.fl")).unwrap());
    assert_eq!(log.take(db), ["parse"], "`base` should not have been parsed until now");
}

#[test]
fn a_change_of_type_compiles_only_the_packages_that_can_see_it() {
    let folder = built_project();
    folder.write("base/base.fl", &format!("{BASE}\textra = 1\n"));
    assert_compiles(&folder, &["base", "shop", "till"]);
    folder.write("shop/shop.fl", "\ttotal = base.double 4\n");
    assert_compiles(&folder, &["shop", "till"]);
    // No type of `base` is in the interface of `shop` any more.
    folder.write("base/base.fl", &format!("{BASE}\tanother = 1\n"));
    assert_compiles(&folder, &["base", "shop"]);
}

#[test]
fn going_back_to_an_earlier_text_compiles_nothing() {
    let folder = built_project();
    folder.write("base/base.fl", &BASE.replace('2', "3"));
    assert_compiles(&folder, &["base"]);
    folder.write("base/base.fl", BASE);
    assert_compiles(&folder, &[]);
}

#[test]
fn a_design_compiles_the_packages_with_its_templates() {
    let folder = built_project();
    folder.write("web/till.html", &DESIGN.replace("<p", "<p class=large"));
    assert_compiles(&folder, &["till"]);
    folder.write("web/other.html", "<div id=flas-item-other></div>");
    assert_compiles(&folder, &[]);
    folder.write("web/other.html", "<div id=flas-item-till></div>");
    assert_eq!(folder.build().results, folder.build_clean());
    assert!(!folder.build_clean().diagnostics.is_empty());
}

#[test]
fn warnings_are_replayed() {
    let folder = built_project();
    folder.write("base/base.fl", &format!("{BASE}    lost = 1\n"));
    let (first, second) = (folder.build(), folder.build());
    assert_eq!((first.results.diagnostics.len(), second.compiled.len()), (1, 0));
    assert_eq!(first.results, second.results);
}

#[test]
fn an_error_in_a_body_does_not_compile_its_users() {
    let folder = built_project();
    folder.write("base/base.fl", &BASE.replace("n * 2", "n * \"two\""));
    assert_compiles(&folder, &["base"]);
    assert_compiles(&folder, &["base"]);
}

#[test]
fn a_check_spares_the_next_check_but_not_the_code() {
    let folder = built_project();
    folder.write("base/base.fl", &BASE.replace('2', "3"));
    assert_eq!((folder.check().compiled, folder.check().compiled), (vec!["base"], vec![]));
    assert_compiles(&folder, &["base"]);
}

#[test]
fn each_damaged_or_missing_file_is_made_again() {
    let folder = built_project();
    let clean = folder.build_clean();
    for (index, path) in folder.cache_files().into_iter().enumerate() {
        let mut bytes = fs::read(&path).unwrap();
        let (whole, middle) = (bytes.clone(), bytes.len() / 2);
        match index % 3 {
            0 => bytes[middle] ^= 1,
            1 => bytes.truncate(middle),
            _ => bytes.clear(),
        }
        if bytes.is_empty() { fs::remove_file(&path) } else { fs::write(&path, bytes) }.unwrap();
        assert_eq!(folder.build().results, clean);
        assert_eq!(fs::read(&path).unwrap(), whole);
    }
}

#[test]
fn a_cache_that_cannot_be_written_costs_only_time() {
    let folder =
        Folder::new(&[("base/base.fl", BASE), (".flas", "a file where the folder should be")]);
    assert_compiles(&folder, &["base"]);
    assert_compiles(&folder, &["base"]);
}

#[test]
fn the_cache_stays_bounded_and_leaves_other_files_alone() {
    let folder = built_project();
    let needed = folder.cache_files().len();
    folder.write(".flas/cache/notes.txt", "mine");
    (0..400).for_each(|number| folder.write(&format!(".flas/cache/{number:032x}"), "old"));
    folder.write("base/base.fl", &BASE.replace('2', "3"));
    assert_compiles(&folder, &["base"]);
    assert_eq!(folder.cache_files().len(), needed + 256 + 1);
    assert_compiles(&folder, &[]);
    flas_cache::clean(folder.root()).unwrap();
    assert_eq!(folder.cache_files(), [folder.root().join(".flas/cache/notes.txt")]);
}

#[test]
fn what_a_server_saves_leaves_a_build_nothing_to_compile() {
    let folder = built_project();
    let (mut workspace, _) = folder.open();
    flas_cache::restore(workspace.db_mut(), folder.root());
    folder.write("base/base.fl", &format!("{BASE}\textra = 1\n"));
    workspace.refresh();
    flas_cache::save(workspace.db(), folder.root(), |_, _| true);
    assert_compiles(&folder, &[]);
}

#[test]
fn nothing_that_depends_on_an_unsaved_buffer_is_written() {
    let folder = built_project();
    let before = folder.cache_files();
    let (mut workspace, _) = folder.open();
    flas_cache::restore(workspace.db_mut(), folder.root());
    let path = workspace.root().unwrap().join("base/base.fl");
    let unsaved = workspace.set_buffer(&path, format!("{BASE}\tsecret = 1\n")).unwrap();
    assert!(plain_results(workspace.db()).modules["packages/base.js"].contains("secret"));
    flas_cache::save(workspace.db(), folder.root(), |_, file| file != unsaved);
    assert_eq!(folder.cache_files(), before);
}
