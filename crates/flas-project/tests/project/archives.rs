//! Designs in zip files.

use std::io::{Cursor, Write};

use expect_test::expect;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::support::{Disk, summary};

/// A zip in which each file holds its own name.
fn zip_of(names: &[&str]) -> Vec<u8> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for name in names {
        writer.start_file(name, SimpleFileOptions::default()).unwrap();
        writer.write_all(name.as_bytes()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

fn project_with(zip: &[u8]) -> Disk {
    let disk = Disk::with(&[]);
    disk.write("app/web.ZIP", zip);
    disk
}

#[test]
fn zips_from_macos_and_windows_give_the_same_design() {
    let macos =
        ["Site/", "Site/é.html", "Site/css/a.css", "Site/.DS_Store", "__MACOSX/Site/._é.html"];
    let windows = ["é.html", "css\\", "css\\a.css", "Thumbs.db"];
    for names in [&macos[..], &windows] {
        let disk = project_with(&zip_of(names));
        let workspace = disk.open();
        assert_eq!(summary(&workspace), "design web.ZIP/é.html\nasset css/a.css\n");
        let page = workspace.file_at(&disk.path("app/web.ZIP/é.html")).unwrap();
        assert!(page.text(workspace.db()).ends_with("é.html"));
        assert!(workspace.assets().unwrap().files[0].bytes.ends_with(b"a.css"));
    }
}

#[test]
fn a_faulty_zip_is_one_error_and_gives_no_files() {
    let zips =
        [zip_of(&["a.html", "css/../../b.css"]), zip_of(&["C:\\b.css"]), b"not a zip".to_vec()];
    expect![[r#"
        E0001 web.ZIP:1:1 this zip file cannot be read: its entry `css/../../b.css` leads outside it
        E0001 web.ZIP:1:1 this zip file cannot be read: its entry `C:\b.css` leads outside it
        E0001 web.ZIP:1:1 this zip file cannot be read: invalid Zip archive: Could not find EOCD
    "#]]
    .assert_eq(&zips.map(|zip| summary(&project_with(&zip).open())).concat());
}

#[test]
fn sizes_are_checked_before_and_while_unpacking() {
    let claiming = |name, size: u32| {
        let mut zip = zip_of(&[name]);
        let directory = zip.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
        zip[directory + 24..directory + 28].copy_from_slice(&size.to_le_bytes());
        summary(&project_with(&zip).open())
    };
    let summaries =
        [claiming("a.png", 1 << 30), claiming("a.html", 1 << 26), claiming("a.html", 2)];
    expect![[r#"
        E0005 web.ZIP:1:1 this zip file unpacks to more than 512 MB
        E0005 web.ZIP:1:1 this zip file has a page of more than 32 MB
        E0001 web.ZIP:1:1 this zip file cannot be read: File is larger than its declared uncompressed size
    "#]].assert_eq(&summaries.concat());
}
