//! The command line. The comments on these types are its `--help`.

use std::path::PathBuf;
use std::time::Duration;

use anstream::ColorChoice;
use clap::{Args, Parser, Subcommand, ValueEnum, value_parser};

/// Checks, tests and builds FLAS projects.
#[derive(Parser)]
#[command(
    version,
    after_help = "Exit status: 0 for success, 1 for errors in the program or failed tests, \
                  2 for wrong usage or an unusable environment.\n\n\
                  The original compiler's `flas [FLAGS] PACKAGE...` works too; \
                  `flas --project-dir . --help` lists its flags."
)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,

    /// Report to people, or as one JSON object a line
    #[arg(
        long,
        global = true,
        value_name = "FORMAT",
        default_value = "human",
        display_order = 100
    )]
    pub(crate) message_format: MessageFormat,

    /// When to use colours; `auto` means on a terminal, unless NO_COLOR is set
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto", display_order = 101)]
    pub(crate) color: Color,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Start a project, with a small application and its tests
    New(NewArguments),
    /// Show a project in the browser, and rebuild it on each change
    Serve(ServeArguments),
    /// Report the errors in a project
    Check(ProjectArguments),
    /// List the inferred type of each definition
    Types(ProjectArguments),
    /// Compile a project to a static site
    Build(BuildArguments),
    /// Run a project's tests
    Test(TestArguments),
    /// Remove the cache in `.flas/`
    Clean(CleanArguments),
    /// Put code in the standard layout
    Fmt(FmtArguments),
    /// Explain an error's code, with examples
    Explain(ExplainArguments),
    /// Write reference pages for a project and the standard library
    Doc(DocArguments),
    /// Print a script with which a shell completes commands and flags
    Completions(CompletionsArguments),
}

#[derive(Args, Default)]
pub(crate) struct ProjectArguments {
    /// The project's folder
    #[arg(value_name = "DIR", default_value = ".")]
    pub(crate) folder: PathBuf,

    /// Make another project's packages visible; may be repeated
    #[arg(long = "import", value_name = "DIR")]
    pub(crate) imports: Vec<PathBuf>,

    /// Show the time of each phase, and which packages came from the cache
    #[arg(long)]
    pub(crate) timings: bool,

    /// Neither read nor write the cache in `.flas/`
    #[arg(long)]
    pub(crate) no_cache: bool,

    #[arg(skip)]
    pub(crate) selection: flas_project::Selection,
}

#[derive(Args)]
pub(crate) struct CleanArguments {
    /// The project's folder
    #[arg(value_name = "DIR", default_value = ".")]
    pub(crate) folder: PathBuf,
}

#[derive(Args)]
pub(crate) struct BuildArguments {
    #[command(flatten)]
    pub(crate) project: ProjectArguments,

    /// Where to write the site [default: `dist` in the project]
    #[arg(long, value_name = "DIR")]
    pub(crate) out: Option<PathBuf>,

    /// Make one small script of the code that is used, and name files by their content
    #[arg(long)]
    pub(crate) release: bool,

    /// Also bundle the module through which a page of your own uses this package; may be repeated
    #[arg(long = "embed", value_name = "PACKAGE", requires = "release")]
    pub(crate) embedded: Vec<String>,
}

#[derive(Args)]
pub(crate) struct NewArguments {
    /// The folder to make, or an empty one
    #[arg(value_name = "NAME")]
    pub(crate) folder: PathBuf,
}

#[derive(Args)]
// This command and `doc` keep everything in memory, and have no use for the cache or its timings.
#[command(mut_arg("timings", |it| it.hide(true)), mut_arg("no_cache", |it| it.hide(true)))]
pub(crate) struct ServeArguments {
    #[command(flatten)]
    pub(crate) project: ProjectArguments,

    /// The port on 127.0.0.1; 0 takes any [default: the first free one from 8000]
    #[arg(long)]
    pub(crate) port: Option<u16>,
}

#[derive(Args)]
#[command(mut_arg("timings", |it| it.hide(true)), mut_arg("no_cache", |it| it.hide(true)))]
pub(crate) struct DocArguments {
    #[command(flatten)]
    pub(crate) project: ProjectArguments,

    /// Where to write the pages [default: `dist-doc` in the project]
    #[arg(long, value_name = "DIR")]
    pub(crate) out: Option<PathBuf>,

    /// Write Markdown instead of HTML
    #[arg(long)]
    pub(crate) markdown: bool,
}

#[derive(Args)]
pub(crate) struct CompletionsArguments {
    pub(crate) shell: clap_complete::Shell,
}

#[derive(Args, Default)]
pub(crate) struct TestArguments {
    #[command(flatten)]
    pub(crate) project: ProjectArguments,

    /// Run only the tests whose name or file contains this text
    #[arg(long, value_name = "TEXT")]
    pub(crate) filter: Option<String>,

    /// Run only the tests of this file of the project, or the one that starts on this line; may be
    /// repeated
    #[arg(long, value_name = "FILE[:LINE]")]
    pub(crate) only: Vec<String>,

    /// Run the tests again on each change to the code or the design
    #[arg(long)]
    pub(crate) watch: bool,

    /// Also write the outcomes to this file as JUnit XML
    #[arg(long, value_name = "FILE")]
    pub(crate) junit: Option<PathBuf>,

    /// Fail a test that runs for longer than this many seconds
    #[arg(long, value_name = "S", value_parser = seconds)]
    pub(crate) time_limit: Option<Duration>,

    /// Fail a test that needs more than this many megabytes
    #[arg(long, value_name = "MB", value_parser = value_parser!(u32).range(1..))]
    pub(crate) memory_limit: Option<u32>,

    /// Run in Chromium or Chrome instead of the embedded engine
    #[arg(long)]
    pub(crate) browser: bool,

    /// The browser to run in; implies --browser [default: FLAS_BROWSER, or one on the PATH]
    #[arg(long, value_name = "PATH")]
    pub(crate) browser_path: Option<PathBuf>,
}

#[derive(Args)]
pub(crate) struct FmtArguments {
    /// Files, or folders to search
    #[arg(value_name = "PATH", default_value = ".")]
    pub(crate) paths: Vec<PathBuf>,

    /// Change nothing, but list the files that would change, and fail if there are any
    #[arg(long)]
    pub(crate) check: bool,
}

#[derive(Args)]
pub(crate) struct ExplainArguments {
    /// A code such as E0201 [default: list the codes]
    pub(crate) code: Option<String>,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum MessageFormat {
    Human,
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Color {
    Auto,
    Always,
    Never,
}

impl Color {
    /// Settles the choice for everything that the process prints from now on.
    pub(crate) fn apply(self) {
        match self {
            Self::Auto => ColorChoice::Auto,
            Self::Always => ColorChoice::Always,
            Self::Never => ColorChoice::Never,
        }
        .write_global();
    }
}

/// Timers overflow on very long times, and no test needs more than a day.
const LONGEST_TIME_LIMIT: f64 = 86_400.0;

fn seconds(text: &str) -> Result<Duration, String> {
    match text.parse() {
        Ok(seconds) if seconds > 0.0 && seconds <= LONGEST_TIME_LIMIT => {
            Ok(Duration::from_secs_f64(seconds))
        }
        _ => Err(format!("expected a number of seconds above 0 and up to {LONGEST_TIME_LIMIT}")),
    }
}
