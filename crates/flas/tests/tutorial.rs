//! Follows `docs/tutorial.md` in an empty folder.
//!
//! A block whose info string names a file is written there, or added to its end after the word
//! `more`, or added for a moment after `wrong`; a `text` block quotes the error that follows. The
//! lines of a `sh` block are run, apart from those that would wait for a person.

use std::fs;

use crate::support::{TestProject, repository};

#[test]
fn each_step_works() {
    let tutorial = fs::read_to_string(repository("docs/tutorial.md")).unwrap();
    let (home, mut folder, mut last_error) = (TestProject::with(&[]), String::new(), String::new());
    for block in tutorial.split("```").skip(1).step_by(2) {
        let (info, text) = block.split_once('\n').unwrap();
        match info.split_whitespace().collect::<Vec<_>>()[..] {
            ["sh"] => text.lines().for_each(|line| run(&home, &mut folder, line)),
            ["text"] => assert!(last_error.contains(text), "the error is now:\n{last_error}"),
            [_, path] => home.write(&format!("{folder}/{path}"), text),
            [_, path, "more"] => {
                let path = format!("{folder}/{path}");
                home.write(&path, home.read(&path) + "\n" + text);
            }
            [_, path, "wrong"] => {
                let path = format!("{folder}/{path}");
                let right = home.read(&path);
                home.write(&path, format!("{right}\n{text}"));
                last_error = home.flas(&["check", &folder]).stderr;
                home.write(&path, right);
            }
            _ => panic!("a block of `{info}` is not checked"),
        }
    }
    assert!(
        home.read(&format!("{folder}/dist/index.html")).contains("<title>Reading list</title>")
    );
}

fn run(home: &TestProject, folder: &mut String, line: &str) {
    match &line.split(' ').collect::<Vec<_>>()[..] {
        ["cd", name] => *folder = (*name).to_owned(),
        ["flas", "serve"] | ["flas", "test", "--watch"] => {}
        ["flas", arguments @ ..] => {
            let output = home.command(arguments).current_dir(home.path(folder)).output().unwrap();
            let said = String::from_utf8([output.stderr, output.stdout].concat()).unwrap();
            assert!(output.status.success() && !said.contains("warning"), "{line}:\n{said}");
        }
        _ => panic!("`{line}` is not checked"),
    }
}
