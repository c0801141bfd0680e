//! Which files make up a project.

use expect_test::expect;
use flas_project::{Options, project_root};

use crate::support::{Disk, summary};

#[test]
fn folders_with_code_are_packages() {
    let disk = Disk::with_empty(&[
        "app/top.fl",
        "app/shop/b.fl",
        "app/shop/a-é b.UT",
        "app/shop/notes.html",
        "app/deep/er/shop/c.st",
        "app/deep/org.cart/d.pt",
        "app/root.package/e.fa",
        "app/web/index.html",
        "app/web/ui/more.HTM",
        "app/web/css/site.css",
        "app/deep/UI-kit/kit.html",
    ]);
    expect![[r#"
        package app: top.fl
        package org.cart: deep/org.cart/d.pt
        package root.package: root.package/e.fa
        package shop: deep/er/shop/c.st, shop/a-é b.UT, shop/b.fl
        design deep/UI-kit/kit.html
        design web/index.html
        design web/ui/more.HTM
        asset css/site.css
    "#]]
    .assert_eq(&summary(&disk.open()));
}

#[test]
fn litter_generated_folders_and_other_projects_are_passed_over() {
    let disk = Disk::with_empty(&[
        "app/shop/a.fl",
        "app/shop/.#a.fl",
        "app/shop/._a.fl",
        "app/shop/#a.fl#",
        "app/shop/a.fl~",
        "app/shop/~$a.fl",
        "app/.git/b.fl",
        "app/dist/b.fl",
        "app/node_modules/web/b.html",
        "app/target/b.fl",
        "app/website/index.html",
        "app/nested/flas.toml",
        "app/nested/inner/b.fl",
        "app/web/Thumbs.db",
        "app/web/site.css.bak",
    ]);
    let options = Options { output: Some(disk.path("app/website")), ..Options::default() };
    assert_eq!(summary(&disk.open_with(options)), "package shop: shop/a.fl\n");
}

#[test]
fn a_badly_named_package_is_one_error() {
    let disk = Disk::with_empty(&["app/My-Shop/a.fl", "app/My-Shop/b.fl", "app/2d/c.fl"]);
    expect![[r#"
        package main: 2d/c.fl
        package my_shop: My-Shop/a.fl, My-Shop/b.fl
        E0004 2d/c.fl:1:1 the folder `2d` holds code, but its name cannot be a package's
        E0004 My-Shop/a.fl:1:1 the folder `My-Shop` holds code, but its name cannot be a package's
    "#]]
    .assert_eq(&summary(&disk.open()));
}

#[test]
fn imports_are_transitive_and_bring_no_tests_or_assemblies() {
    let disk = Disk::with(&[
        ("app/shop/a.fl", ""),
        ("app/web/site.css", "ours"),
        ("app/web/logo.png", "ours"),
        ("app/web/same.png", "same"),
        ("app/vendor/kit/k.fl", ""),
        ("first/flas.toml", "imports = ['../second', '../app']"),
        ("first/shop/b.fl", ""),
        ("first/shop/b.ut", ""),
        ("first/shop/b.fa", ""),
        ("second/flas.toml", "imports = ['..\\first']"),
        ("second/base/c.fl", ""),
        ("second/ui/c.html", ""),
        ("second/ui/site.css", "theirs"),
        ("second/ui/logo.png", "theirs"),
        ("second/ui/same.png", "same"),
    ]);
    let imports = vec![disk.path("first"), disk.path("app/vendor")];
    expect![[r#"
        package base: ../second/base/c.fl (imported)
        package kit: vendor/kit/k.fl (imported)
        package shop: ../first/shop/b.fl (imported), shop/a.fl
        design ../second/ui/c.html (imported)
        asset site_.css
        asset logo.png
        asset same.png
        asset site.css
        clash logo.png
    "#]]
    .assert_eq(&summary(&disk.open_with(Options { imports, ..Options::default() })));
}

#[test]
fn a_manifest_names_other_places() {
    let disk = Disk::with(&[
        ("app/flas.toml", "\u{FEFF}sources = ['src', 'src/shop']\rdesigns = ['../pages']\r\n"),
        ("app/src/shop/a.fl", ""),
        ("app/drafts/b.fl", ""),
        ("app/web/old.html", ""),
        ("pages/new.html", ""),
    ]);
    expect![[r#"
        package shop: src/shop/a.fl
        design ../pages/new.html
    "#]]
    .assert_eq(&summary(&disk.open()));
}

#[test]
fn mistakes_in_a_manifest_are_located() {
    let manifests = [
        "\nsource = ['src']",
        "sources = 'src'",
        "imports = [",
        "imports = ['gone']\ndesigns = ['flas.toml']\nsources = ['flas.toml']",
    ];
    let summaries = manifests.map(|text| summary(&Disk::with(&[("app/flas.toml", text)]).open()));
    expect![[r#"
        E0003 flas.toml:2:1 the manifest is not valid: unknown field `source`, expected one of `sources`, `designs`, `imports`
        E0003 flas.toml:1:11 the manifest is not valid: invalid type: string "src", expected a sequence
        E0003 flas.toml:1:12 the manifest is not valid: unclosed array, expected `]`
        E0003 flas.toml:1:12 `gone` cannot be opened
        E0003 flas.toml:2:12 `flas.toml` is neither a folder nor a zip file
        E0003 flas.toml:3:12 `flas.toml` is not a folder
    "#]].assert_eq(&summaries.concat());
}

#[test]
fn an_oversized_file_is_refused_unread() {
    let disk = Disk::with_empty(&["app/shop/a.fl"]);
    let file = std::fs::File::create(disk.path("app/shop/a.fl")).unwrap();
    file.set_len(flas_project::limits::FILE_SIZE + 1).unwrap();
    expect![[r#"
        package shop: shop/a.fl
        E0005 shop/a.fl:1:1 this file is larger than 32 MB
    "#]]
    .assert_eq(&summary(&disk.open()));
}

#[cfg(unix)]
#[test]
fn links_are_followed_but_never_round_a_loop() {
    let disk =
        Disk::with_empty(&["app/shop/a.fl", "app/export/a.html", "outside/b.fl", "other/c.fl"]);
    for (link, target) in [
        ("app/alias", "shop"),
        ("app/shop/again", ".."),
        ("app/up", ".."),
        ("app/knot", "knot"),
        ("app/linked", "../outside"),
        ("app/web", "export"),
        ("app/shop/broken.fl", "nowhere"),
        ("shortcut", "app"),
    ] {
        std::os::unix::fs::symlink(target, disk.path(link)).unwrap();
    }
    let workspace = disk.open();
    expect![[r#"
        package linked: linked/b.fl
        package shop: shop/a.fl, shop/broken.fl
        design web/a.html
        E0001 shop/broken.fl:1:1 this file cannot be read
    "#]]
    .assert_eq(&summary(&workspace));
    let file = workspace.file_at(&disk.path("shortcut/linked/b.fl")).unwrap();
    assert_eq!(workspace.path_of(file), Some(&*disk.path("app/linked/b.fl")));
}

#[test]
fn a_files_project_is_found_by_manifest_then_design_then_editor_folder() {
    let disk = Disk::with_empty(&[
        "all/listed/flas.toml",
        "all/listed/src/web/a.html",
        "all/designed/web/a.html",
        "all/designed/src/shop/a.fl",
        "all/plain/shop/a.fl",
    ]);
    let all = disk.path("all");
    let root = |file, folder| project_root(&disk.path(file), folder);
    assert_eq!(root("all/listed/src/shop/a.fl", None), Some(disk.path("all/listed")));
    assert_eq!(root("all/designed/src/shop/a.fl", Some(&*all)), Some(disk.path("all/designed")));
    assert_eq!(root("all/designed/web/a.html", None), Some(disk.path("all/designed")));
    assert_eq!(root("all/plain/shop/a.fl", Some(&*all)), Some(all.clone()));
    assert_eq!(root("all/plain/shop/a.fl", None), None);
}
