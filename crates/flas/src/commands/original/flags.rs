//! The original's flags, and how to tell its command line from a subcommand's.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{Args, CommandFactory, Parser};
use flas_db::FileKind;
use flas_project::Error;

use crate::arguments::{Arguments, Color, MessageFormat};
use crate::report::Reporter;

/// The flags of both command lines that take a value, and so say nothing of which is meant.
const SHARED_FLAGS: [&str; 3] = ["color", "message-format", "import"];

/// Checks packages, runs their tests and writes their applications, as the original FLAS compiler
/// does.
#[derive(Parser)]
#[command(name = "flas", bin_name = "flas", args_override_self = true)]
pub(crate) struct Flags {
    /// The folder of each package, in any order
    #[arg(value_name = "PACKAGE", required_unless_present = "lsp")]
    pub(super) packages: Vec<PathBuf>,

    /// The folder that all other paths start from [default: the current one]
    #[arg(long, value_name = "DIR")]
    pub(super) project_dir: Option<PathBuf>,

    /// A design; may be repeated [default: those that `flas build` finds]
    #[arg(long = "web", value_name = "DIR|ZIP")]
    pub(super) designs: Vec<PathBuf>,

    /// Make another project's packages visible; may be repeated
    #[arg(long = "import", value_name = "DIR")]
    pub(super) imports: Vec<PathBuf>,

    /// Also write the errors and warnings to this file
    #[arg(long, value_name = "FILE")]
    pub(super) errors: Option<PathBuf>,

    /// Write the inferred types to this file
    #[arg(long, value_name = "FILE")]
    pub(super) types: Option<PathBuf>,

    /// Write a report on each file of tests to this folder
    #[arg(long = "testReports", value_name = "DIR")]
    pub(super) test_reports: Option<PathBuf>,

    /// The name of an application's page
    #[arg(long = "html", value_name = "NAME", default_value = "index.html")]
    pub(super) page_name: String,

    /// Put this before the addresses of the page's script and style sheets
    #[arg(long = "incl-prefix", value_name = "PREFIX")]
    pub(super) address_prefix: Option<String>,

    /// Write no applications
    #[arg(long)]
    pub(super) no_gen_apps: bool,

    /// Run unit and protocol tests even with --no-unit-jvm
    #[arg(long)]
    unit_js: bool,

    /// Run system tests even with --no-system-jvm
    #[arg(long)]
    system_js: bool,

    /// Run no unit or protocol tests, unless --unit-js is given
    #[arg(long)]
    no_unit_jvm: bool,

    /// Run no system tests, unless --system-js is given
    #[arg(long)]
    no_system_jvm: bool,

    /// Be the language server, on standard input and output or on a port of 127.0.0.1
    #[arg(long, value_name = "PORT", conflicts_with = "packages")]
    pub(super) lsp: Option<Option<u16>>,

    #[command(flatten)]
    pub(super) obsolete: Obsolete,

    /// Report to people, or as one JSON object a line
    #[arg(long, value_name = "FORMAT", default_value = "human")]
    pub(super) message_format: MessageFormat,

    /// When to use colours
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    pub(super) color: Color,
}

impl Flags {
    /// Whether these arguments, less the program's name, are for this command line. A word that is
    /// no package, with none of the original's flags, is left to be a misspelt subcommand.
    pub(crate) fn are_meant(arguments: &[OsString]) -> bool {
        let (flags, commands) = (Self::command(), Arguments::command());
        let is_own = |name: &str| flags.get_arguments().any(|it| it.get_long() == Some(name));
        let mut first_word = None;
        let mut arguments = arguments.iter();
        while let Some(argument) = arguments.next() {
            let text = argument.to_string_lossy();
            if let Some(flag) = text.strip_prefix("--") {
                let name = flag.split_once('=').map_or(flag, |(name, _)| name);
                if SHARED_FLAGS.contains(&flag) {
                    arguments.next();
                } else if is_own(name) && !SHARED_FLAGS.contains(&name) {
                    return true;
                }
            } else if first_word.is_none() {
                if text == "help" || commands.find_subcommand(argument).is_some() {
                    return false;
                }
                first_word = Some(Path::new(argument));
            }
        }
        first_word.is_some_and(super::holds_code)
    }

    pub(super) fn locate(&self, path: &Path) -> PathBuf {
        self.project_dir.as_ref().map_or_else(|| path.to_owned(), |folder| folder.join(path))
    }

    /// There is one engine, which runs the tests that the original would run in either of its two.
    pub(super) fn runs(&self, tests: FileKind) -> bool {
        match tests {
            FileKind::SystemTest => self.system_js || !self.no_system_jvm,
            _ => self.unit_js || !self.no_unit_jvm,
        }
    }
}

// The flags that cannot apply here.
#[derive(Args)]
pub(super) struct Obsolete {
    #[arg(long, hide = true)]
    phase: Option<OsString>,
    #[arg(long, hide = true)]
    flim: Vec<OsString>,
    #[arg(long, hide = true)]
    flascklib: Vec<OsString>,
    #[arg(long, hide = true)]
    module: Vec<OsString>,
    #[arg(long, hide = true)]
    moduledir: Vec<OsString>,
    #[arg(long, hide = true)]
    store_html: Vec<OsString>,
    #[arg(long, hide = true)]
    testname: Vec<OsString>,
    #[arg(long, hide = true)]
    capture_repository: Vec<OsString>,
}

impl Obsolete {
    /// Says what to do instead of each. Old scripts go on working, except with `--phase`: to ignore
    /// that would run and write what was not wanted.
    pub(super) fn answer(&self, reporter: &mut dyn Reporter) -> Result<(), Error> {
        if self.phase.is_some() {
            return Err(Error {
                message: "`--phase` cannot apply here, as there are no separate phases".into(),
                help: Some("to stop after checking, use `flas check`".into()),
            });
        }
        let modules = "there are no compiler modules; `--import` the project with the packages, \
                       and provide services from JavaScript";
        let advice = [
            (
                "flim",
                &self.flim,
                "compiled packages are cached in `.flas/`; to use another project's, `--import` \
                 its sources",
            ),
            ("flascklib", &self.flascklib, "the runtime is built in, so leave the flag out"),
            ("module", &self.module, modules),
            ("moduledir", &self.moduledir, modules),
            (
                "store-html",
                &self.store_html,
                "tests need no pages; to run them in a browser, use `flas test --browser`",
            ),
            ("testname", &self.testname, "to choose tests, use `flas test --filter TEXT`"),
            (
                "capture-repository",
                &self.capture_repository,
                "to list what is defined, use `--types FILE` or `flas doc`",
            ),
        ];
        for (name, _, instead) in advice.iter().filter(|(_, values, _)| !values.is_empty()) {
            reporter.warning(&format!("`--{name}` has no effect here: {instead}"));
        }
        Ok(())
    }
}
