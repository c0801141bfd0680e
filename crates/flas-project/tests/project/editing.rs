//! A workspace over time: changes on disk, and an editor's buffers.

use std::fs;
use std::path::Path;

use expect_test::expect;
use flas_db::{Database, Db, Project};
use flas_project::{Options, Workspace};

use crate::support::{Disk, empty_project, summary};

/// Depends on every input that a workspace sets.
#[salsa::tracked(returns(copy))]
fn total_length(db: &dyn Db, project: Project) -> usize {
    let code = project.packages(db).iter().flat_map(|package| package.files(db));
    code.chain(project.designs(db)).map(|file| file.text(db).len()).sum()
}

fn length(workspace: &Workspace) -> usize {
    total_length(workspace.db(), workspace.project())
}

#[test]
fn a_refresh_sets_only_what_changed() {
    let disk =
        Disk::with(&[("app/shop/a.fl", "1"), ("app/web/a.html", "22"), ("app/flas.toml", "")]);
    let (db, log) = Database::with_query_log();
    let project = empty_project(&db);
    let mut workspace =
        Workspace::open(db, project, &disk.path("app"), Options::default()).unwrap();
    assert_eq!((length(&workspace), log.take(workspace.db()).len()), (3, 1));

    disk.write("app/shop/a.fl", "\u{FEFF}1");
    workspace.refresh();
    workspace.set_buffer(&disk.path("app/web/a.html"), "22".into());
    assert_eq!((length(&workspace), log.take(workspace.db()).len()), (3, 0));

    disk.write("app/shop/a.fl", "4444");
    workspace.refresh();
    assert_eq!((length(&workspace), log.take(workspace.db()).len()), (6, 1));
}

#[test]
fn files_come_and_go() {
    let disk = Disk::with_empty(&["app/shop/a.fl"]);
    let mut workspace = disk.open();
    let file = workspace.file_at(&disk.path("app/shop/a.fl")).unwrap();

    fs::rename(disk.path("app/shop"), disk.path("app/store")).unwrap();
    workspace.refresh();
    assert_eq!(summary(&workspace), "package store: store/a.fl\n");
    assert_eq!(workspace.path_of(file), None);

    fs::rename(disk.path("app/store"), disk.path("app/shop")).unwrap();
    workspace.refresh();
    assert_eq!(workspace.file_at(&disk.path("app/shop/a.fl")), Some(file));
}

#[test]
fn a_buffer_hides_the_disk_until_it_is_removed() {
    let disk = Disk::with(&[]);
    disk.write("app/shop/a.fl", b"\xE9");
    let (mut workspace, path) = (disk.open(), disk.path("app/shop/a.fl"));

    let file = workspace.set_buffer(&path, "typed".into()).unwrap();
    assert_eq!(workspace.diagnostics(), []);
    workspace.refresh();
    assert_eq!(file.text(workspace.db()), "typed");

    workspace.remove_buffer(&path);
    assert_eq!((file.text(workspace.db()), workspace.diagnostics().len()), ("\u{FFFD}", 1));
}

#[test]
fn unsaved_files_join_the_project_where_saved_ones_would() {
    let disk = Disk::with_empty(&["app/web/a.html", "app/flas.toml"]);
    let mut workspace = disk.open();
    for path in ["app/shop/new.fl", "app/web/new.html"] {
        assert!(workspace.set_buffer(&disk.path(path), String::new()).is_some());
    }
    for path in ["app/notes.html", "app/flas.toml", "elsewhere/shop/a.fl"] {
        assert_eq!(workspace.set_buffer(&disk.path(path), String::new()), None);
    }
    expect![[r#"
        package shop: shop/new.fl
        design web/a.html
        design web/new.html
    "#]]
    .assert_eq(&summary(&workspace));
}

#[test]
fn an_untitled_file_needs_no_folder() {
    let db = Database::default();
    let project = empty_project(&db);
    let mut workspace = Workspace::without_folder(db, project);
    let path = Path::new("Untitled-1");

    let file = workspace.set_buffer(path, "\tx = 1".into()).unwrap();
    assert_eq!(summary(&workspace), "package main: Untitled-1\n");
    assert_eq!((workspace.path_of(file), length(&workspace)), (Some(path), 6));

    workspace.remove_buffer(path);
    assert_eq!(summary(&workspace), "");
}
