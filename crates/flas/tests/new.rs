//! `flas new` and `flas completions`.

use expect_test::expect;

use crate::support::TestProject;

#[test]
fn a_new_project_is_formatted_and_passes_its_tests() {
    let parent = TestProject::with(&[]);
    let runs = [&["new", "my-shop"][..], &["test", "my-shop"], &["fmt", "--check", "my-shop"]];
    expect![[r#"
        Created `my-shop`. Go into it and run `flas serve`.
        [exit 0]
        app/app.ut
          pass    many waves are counted
          pass    a click on the button waves

        Tested: 2 passed, 0 failed
        [exit 0]
        Would change 0 of 3 files
        [exit 0]
    "#]]
    .assert_eq(&runs.map(|arguments| parent.flas(arguments).transcript()).concat());
    assert!(parent.read("my-shop/app/app.fa").contains("title \"My shop\""));
}

#[test]
fn any_name_makes_a_project_that_compiles() {
    let parent = TestProject::with(&[]);
    for name in ["web", "it's & 2", "deep/er", "…"] {
        assert_eq!(parent.flas(&["new", name]).status, 0, "{name}");
        assert_eq!(parent.flas(&["check", name]).status, 0, "{name}");
    }
}

#[test]
fn nothing_is_overwritten() {
    let parent = TestProject::with(&[("taken/README.md", "mine"), ("repo/.gitignore", "mine")]);
    expect![[r#"
        error: cannot make a project in `taken`: it exists and is not empty
         |
         = help: choose a name that is not in use
        [exit 2]
    "#]]
    .assert_eq(&parent.flas(&["new", "taken"]).transcript());
    assert_eq!(parent.flas(&["new", "taken/README.md"]).status, 2);
    assert_eq!(parent.flas(&["new", "repo"]).status, 0);
    assert_eq!([parent.read("taken/README.md"), parent.read("repo/.gitignore")], ["mine", "mine"]);
}

#[test]
fn completions_know_the_commands_and_flags() {
    let folder = TestProject::with(&[]);
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let run = folder.flas(&["completions", shell]);
        assert!(run.status == 0 && run.stdout.contains("serve") && run.stdout.contains("release"));
    }
    assert_eq!(folder.flas(&["completions", "sh"]).status, 2);
}
