//! A full disk, Ctrl-C, too little memory and unreadable files: a plain end, and nothing left over.

use expect_test::expect;

use crate::support::TestProject;

#[test]
fn what_an_unreadable_file_would_have_defined_is_not_missed() {
    let card = "\tcard Page\n\t\ttemplate page\n";
    let project = TestProject::with(&[("demo/page.fl", card), ("web.zip", "not a zip")]);
    let records = project.flas_json(&["check"]).records();
    let codes: Vec<_> = records.iter().filter_map(|record| record["code"].as_str()).collect();
    assert_eq!(codes, ["E0001"]);
}

#[test]
fn a_manifest_from_a_word_processor_or_windows_is_told_the_cause() {
    let help = |manifest| {
        let project = TestProject::with(&[("demo/a.fl", "\tx = 1\n"), ("flas.toml", manifest)]);
        let messages = project.flas(&["check"]).stderr;
        messages.lines().find_map(|line| Some(format!("{}\n", line.split_once("help: ")?.1)))
    };
    let manifests = ["sources = [“demo”]", "sources\u{A0}= []", "#\nsources = [\"src\\demo\"]"];
    expect![[r#"
        this line has a typographic quote; strings take plain `"` or `'`
        this line has a non-breaking space; use a plain one
        `\` starts an escape; write paths with `/`
    "#]]
    .assert_eq(&manifests.map(help).map(Option::unwrap).concat());
}

/// These need signals and the shell's limits.
#[cfg(target_os = "linux")]
mod linux {
    use std::fs;
    use std::os::unix::fs::PermissionsExt;
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Command, Stdio};

    use crate::support::TestProject;

    const FILES: [(&str, &str); 2] =
        [("demo/a.fl", "\tx   = 1\n"), ("demo/a.ut", "\ttest x\n\t\tassert x\n\t\t\t1\n")];
    /// Every write to a file then fails, as it does on a full disk.
    const NO_ROOM: &str = "trap '' XFSZ; ulimit -f 0";

    /// The messages of a command that must be unable to do its job after a shell's `setup`.
    fn refusal(project: &TestProject, setup: &str, arguments: &str) -> String {
        let script = format!("{setup}; exec \"$0\" {arguments}");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_flas")]).current_dir(project.path(""));
        let output = shell.env_remove("CLICOLOR_FORCE").output().unwrap();
        let messages = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(2), "{messages}");
        messages
    }

    fn count_in(project: &TestProject, folder: &str) -> usize {
        project.path(folder).read_dir().unwrap().count()
    }

    #[test]
    fn a_full_disk_leaves_the_sources_and_the_last_build() {
        let project = TestProject::with(&FILES);
        project.flas(&["build"]);
        let built = project.read("dist/js/packages/demo.js");
        project.write("demo/a.fl", "\tx   = 2\n");
        assert!(refusal(&project, NO_ROOM, "build").starts_with("error: cannot write"));
        assert_eq!(project.read("dist/js/packages/demo.js"), built);

        let messages = refusal(&project, NO_ROOM, "fmt");
        assert!(
            messages.starts_with("error: cannot write `demo/a.fl`") && !messages.contains(".tmp")
        );
        assert_eq!((&*project.read("demo/a.fl"), count_in(&project, "demo")), ("\tx   = 2\n", 2));
    }

    #[test]
    fn a_project_that_could_not_be_made_can_be_tried_again() {
        let project = TestProject::with(&[]);
        assert!(refusal(&project, NO_ROOM, "new shop").starts_with("error: cannot create"));
        assert_eq!(project.flas(&["new", "shop"]).status, 0);
    }

    #[test]
    fn results_that_cannot_be_printed_are_no_success() {
        let messages = refusal(&TestProject::with(&FILES), "exec >/dev/full", "test");
        assert!(messages.contains("error: cannot print"), "{messages}");
    }

    #[test]
    fn too_little_address_space_is_explained() {
        let setup = "export RAYON_NUM_THREADS=8; ulimit -v 1000000";
        assert!(refusal(&TestProject::with(&FILES), setup, "check").contains("`ulimit -v`"));
    }

    #[test]
    fn an_interruption_ends_the_browser_and_removes_its_profile() {
        let browser = "#!/bin/sh\necho $$ > browser.id\nkill -INT $PPID\nexec sleep 100\n";
        let project = TestProject::with(&[FILES[0], FILES[1], ("browser", browser)]);
        fs::set_permissions(project.path("browser"), fs::Permissions::from_mode(0o755)).unwrap();
        fs::create_dir(project.path("temporary")).unwrap();
        let mut command = project.command(&["test", "--browser-path", "./browser"]);
        command.env("TMPDIR", project.path("temporary")).stdin(Stdio::null());
        let output = command.output().unwrap();
        assert_eq!((output.status.signal(), &*output.stderr), (Some(2), &b""[..]));
        assert!(!fs::exists(format!("/proc/{}", project.read("browser.id").trim())).unwrap());
        assert_eq!(count_in(&project, "temporary"), 0);
    }
}
