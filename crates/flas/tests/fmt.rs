//! `flas fmt`.

use std::fs;

use expect_test::expect;
use serde_json::json;

use crate::support::TestProject;

const UNTIDY: &str = "\tdouble n=n*2";
const TIDY: &str = "\tdouble n = n * 2\n";

#[test]
fn formats_every_kind_of_code_in_the_project_and_nothing_else() {
    let project = TestProject::with(&[
        ("app/flas.toml", "imports = ['../other']"),
        ("app/demo/a.fl", UNTIDY),
        ("app/demo/tidy.fl", TIDY),
        ("app/demo/a.ut", "\ttest 1+1\n\t\tassert unknown+1\n\t\t\t2"),
        ("app/demo/a.st", "\tconfigure\n\t\tdata  Shelf s\n"),
        ("app/demo/a.pt", "\tprotocol  Store s\n"),
        ("app/demo/a.fa", "\tapplication\n\t\ttitle  'A'\n"),
        ("app/node_modules/b.fl", UNTIDY),
        ("other/shared/c.fl", UNTIDY),
    ]);
    expect![[r#"
        Changed 5 of 6 files
        app/demo/a.fa
        app/demo/a.fl
        app/demo/a.pt
        app/demo/a.st
        app/demo/a.ut
        [exit 0]
    "#]]
    .assert_eq(&project.flas(&["fmt", "app"]).transcript());
    assert_eq!(project.read("app/demo/a.fl"), TIDY);
    assert_eq!(project.read("app/demo/a.ut"), "\ttest 1+1\n\t\tassert unknown + 1\n\t\t\t2\n");
    assert_eq!(project.read("app/node_modules/b.fl"), UNTIDY);
    assert_eq!(project.read("other/shared/c.fl"), UNTIDY);
    assert_eq!(fs::read_dir(project.path("app/demo")).unwrap().count(), 6);
    assert_eq!(project.flas(&["fmt", "--check", "app"]).status, 0);
}

#[test]
fn check_names_the_files_once_and_changes_none() {
    let project = TestProject::with(&[("a.fl", UNTIDY), ("b.fl", TIDY)]);
    expect![[r#"
        Would change 1 of 2 files
        a.fl
        [exit 1]
    "#]]
    .assert_eq(&project.flas(&["fmt", "--check", ".", "a.fl"]).transcript());
    let records = project.flas_json(&["fmt", "--check"]).records();
    assert_eq!(records, [json!({ "type": "unformatted", "file": "a.fl" })]);
    assert_eq!(project.read("a.fl"), UNTIDY);
}

#[test]
fn a_named_file_is_formatted_without_its_neighbours() {
    let project = TestProject::with(&[("My é/a.fl", UNTIDY), ("My é/b.fl", UNTIDY)]);
    project.write("My é/c.fl", b"\xE9");
    assert_eq!(project.flas(&["fmt", "My é/a.fl"]).status, 0);
    assert_eq!([project.read("My é/a.fl"), project.read("My é/b.fl")], [TIDY, UNTIDY]);
}

#[test]
fn files_that_cannot_be_parsed_or_decoded_are_reported_and_left_alone() {
    let (broken, legacy) = ("\ta=1\n\tb = (2", b"\ta='caf\xE9'");
    let project = TestProject::with(&[("broken.fl", broken), ("good.fl", UNTIDY)]);
    project.write("legacy.fl", legacy);
    expect![[r#"
        error[E0002]: this file is in a legacy code page, not in UTF-8
         --> legacy.fl:1:8
          |
        1 |     a='caf�'
          |           ^ the byte 0xE9, which is `é` in Windows-1252
          |
          = help: save the file as UTF-8

        error[E0103]: this `(` is never closed
         --> broken.fl:2:6
          |
        2 |     b = (2
          |         ^
          |
          = help: to go on to another line, start that line with the same tabs and then spaces
        help: Add `)`
          |
        2 |     b = (2)
          |           +

        For the rule and an example, run `flas explain E0002`.
        Changed 1 of 3 files, 2 errors
        good.fl
        [exit 1]
    "#]]
    .assert_eq(&project.flas(&["fmt"]).transcript());
    assert_eq!([project.read("broken.fl"), project.read("good.fl")], [broken, TIDY]);
    assert_eq!(fs::read(project.path("legacy.fl")).unwrap(), legacy);
}

#[test]
fn encodings_marks_and_line_ends_are_kept() {
    let encodings: [fn(&str) -> Vec<u8>; 3] = [
        |text| text.into(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for encode in encodings {
        for mark in ["", "\u{FEFF}"] {
            let project = TestProject::with(&[]);
            project.write("a.fl", encode(&format!("{mark}\ta='é😀'\r\n\tb=2")));
            assert_eq!(project.flas(&["fmt"]).status, 0);
            let expected = encode(&format!("{mark}\ta = 'é😀'\r\n\tb = 2\r\n"));
            assert_eq!(fs::read(project.path("a.fl")).unwrap(), expected);
        }
    }
}

#[test]
fn a_wrong_path_stops_the_command_before_it_changes_anything() {
    let project = TestProject::with(&[("a.fl", UNTIDY), ("notes.txt", UNTIDY)]);
    assert_eq!(project.flas(&["fmt", "a.fl", "missing.fl"]).status, 2);
    expect![[r#"
        error: there is no FLAS code in `notes.txt`
         |
         = help: code is in `.fl`, `.ut`, `.st`, `.pt` and `.fa` files
        [exit 2]
    "#]]
    .assert_eq(&project.flas(&["fmt", "a.fl", "notes.txt"]).transcript());
    assert_eq!(project.read("a.fl"), UNTIDY);
}

#[cfg(unix)]
#[test]
fn links_and_permissions_are_kept_and_a_read_only_file_is_refused() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let project = TestProject::with(&[(".store/real.fl", UNTIDY), ("locked.fl", UNTIDY)]);
    let real = project.path(".store/real.fl");
    symlink(&real, project.path("link.fl")).unwrap();
    fs::set_permissions(&real, fs::Permissions::from_mode(0o664)).unwrap();
    fs::set_permissions(project.path("locked.fl"), fs::Permissions::from_mode(0o444)).unwrap();
    expect![[r#"
        error: cannot write `locked.fl`: it is read-only
        link.fl
        [exit 2]
    "#]]
    .assert_eq(&project.flas(&["fmt"]).transcript());
    assert!(project.path("link.fl").is_symlink());
    assert_eq!([project.read(".store/real.fl"), project.read("locked.fl")], [TIDY, UNTIDY]);
    assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o664);
}
