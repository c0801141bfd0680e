//! Writing a build beside other people's files.

use std::fs;
use std::time::SystemTime;

use flas_project::{Error, OutputFile, write_output};

use crate::support::{Disk, summary};

fn build(disk: &Disk, folder: &str, files: &[(&str, &str)]) -> Result<(), Error> {
    let files: Vec<_> =
        files.iter().map(|(path, text)| OutputFile { path, bytes: text.as_bytes() }).collect();
    write_output(&disk.path(folder), &files)
}

#[test]
fn unchanged_files_are_not_rewritten() {
    let disk = Disk::with(&[]);
    build(&disk, "out", &[("js/a.js", "a"), ("b.js", "b")]).unwrap();
    let file = fs::File::options().write(true).open(disk.path("out/js/a.js")).unwrap();
    file.set_modified(SystemTime::UNIX_EPOCH).unwrap();

    build(&disk, "out", &[("js/a.js", "a"), ("b.js", "new")]).unwrap();
    let modified = fs::metadata(disk.path("out/js/a.js")).unwrap().modified().unwrap();
    assert_eq!(modified, SystemTime::UNIX_EPOCH);
    assert_eq!(disk.read("out/b.js").unwrap(), "new");
}

#[test]
fn only_our_own_stale_files_are_removed() {
    let disk = Disk::with(&[("out/CNAME", "theirs"), ("out/logo.png", "same")]);
    build(&disk, "out", &[("old/a.js", ""), ("edited.js", ""), ("logo.png", "same"), ("js", "")])
        .unwrap();
    disk.write("out/edited.js", "by hand");

    build(&disk, "out", &[("js/b.js", "b")]).unwrap();
    assert!(!disk.path("out/old").exists());
    let kept = ["CNAME", "logo.png", "edited.js", "js/b.js"]
        .map(|path| disk.read(&format!("out/{path}")).unwrap());
    assert_eq!(kept, ["theirs", "same", "by hand", "b"]);
}

#[test]
fn a_file_in_the_way_stops_the_build_before_anything_changes() {
    let disk = Disk::with(&[("out/index.html", "theirs")]);
    build(&disk, "out", &[("a.js", "good")]).unwrap();
    for blocked in ["index.html", "index.html/b.js"] {
        let error = build(&disk, "out", &[("a.js", "new"), (blocked, "ours")]).unwrap_err();
        assert!(error.message.ends_with("index.html`: flas did not write it"), "{error}");
        assert_eq!(disk.read("out/a.js").unwrap(), "good");
        assert_eq!(disk.read("out/index.html").unwrap(), "theirs");
    }
}

#[test]
fn nothing_outside_the_folder_is_written_or_removed() {
    let disk = Disk::with_empty(&["precious"]);
    assert!(build(&disk, "out", &[("../escaped", "")]).is_err());
    assert!(!disk.path("escaped").exists());

    disk.write("out/.flas-output/files", "00000000 ../precious\ndamaged\n");
    build(&disk, "out", &[("a.js", "")]).unwrap();
    assert!(disk.path("precious").exists());
}

#[test]
fn output_and_input_stay_apart() {
    let disk = Disk::with_empty(&["app/shop/a.fl"]);
    let error = build(&disk, "app", &[("index.html", "")]).unwrap_err();
    assert!(error.message.ends_with("it holds FLAS code"), "{error}");
    build(&disk, "app/website", &[("index.html", "")]).unwrap();
    assert_eq!(summary(&disk.open()), "package shop: shop/a.fl\n");
}

#[test]
fn simultaneous_builds_take_turns() {
    let disk = Disk::with(&[]);
    build(&disk, "out", &[("a.js", "")]).unwrap();
    std::thread::scope(|scope| {
        for text in ["1", "2", "3", "4"] {
            let disk = &disk;
            scope.spawn(move || {
                (0..10).for_each(|_| build(disk, "out", &[("a.js", text), ("b.js", text)]).unwrap())
            });
        }
    });
    assert_eq!(disk.read("out/a.js").unwrap(), disk.read("out/b.js").unwrap());
}
