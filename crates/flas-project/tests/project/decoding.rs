//! Files as people really save them.

use expect_test::expect;

use crate::support::{Disk, summary};

/// The text that a file is loaded with, and the summary of its project.
fn load(path: &str, bytes: &[u8]) -> (String, String) {
    let disk = Disk::with(&[]);
    disk.write(path, bytes);
    let workspace = disk.open();
    let file = workspace.file_at(&disk.path(path)).unwrap();
    (file.text(workspace.db()).to_owned(), summary(&workspace))
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn unicode_in_any_form_gives_the_same_text() {
    let text = "説明一つ\r\n\tgreeting = 'é😀'\r";
    for path in ["app/shop/a.fl", "app/web/a.html"] {
        for saved in [text.to_owned(), format!("\u{FEFF}{text}")] {
            for bytes in [
                utf16(&saved, u16::to_le_bytes),
                utf16(&saved, u16::to_be_bytes),
                saved.into_bytes(),
            ] {
                let (loaded, summary) = load(path, &bytes);
                assert_eq!(loaded, text);
                assert_eq!(summary.lines().count(), 1, "{summary}");
            }
        }
    }
}

#[test]
fn an_undecodable_source_names_the_cause() {
    let saved: [&[u8]; 3] = [
        b"\xEF\xBB\xBFnote\n\tx = 'caf\xE9'\n",
        b"\xFF\xFEa\0\n\0\x3D\xD8b\0",
        b"\xFF\xFE\0\0a\0\0\0",
    ];
    expect![[r#"
        package shop: shop/a.fl
        E0002 shop/a.fl:2:10 this file is in a legacy code page, not in UTF-8 the byte 0xE9, which is `é` in Windows-1252
        package shop: shop/a.fl
        E0002 shop/a.fl:2:1 this file is in UTF-16, but is damaged half of a character
        package shop: shop/a.fl
        E0002 shop/a.fl:1:1 this file is in UTF-32
    "#]].assert_eq(&saved.map(|bytes| load("app/shop/a.fl", bytes).1).concat());
}

#[test]
fn a_page_is_read_in_the_encoding_that_it_declares() {
    let pages: [(&[u8], &str); 6] = [
        (b"<META CharSet = koi8-r>\xC4", "д"),
        (b"<meta http-equiv=Content-Type content='text/html; charset=Shift_JIS'>\x82\xA0", "あ"),
        (b"<!-- <meta charset=koi8-r> --><meta name=a><meta charset=\"utf-8\"/>\xC3\xA9", "é"),
        (b"\xEF\xBB\xBF<meta charset=koi8-r>\xC3\xA9", "é"),
        (b"<meta charset=utf-16>\xC3\xA9", "é"),
        (b"<p>\xE9", "é"),
    ];
    for (bytes, ending) in pages {
        assert_eq!(load("app/web/a.html", bytes).0.rsplit('>').next(), Some(ending));
    }
}
