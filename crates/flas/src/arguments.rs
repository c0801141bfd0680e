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
                  2 for wrong usage or an unusable environment."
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
    /// Report the errors in a project
    Check(ProjectArguments),
    /// List the inferred type of each definition
    Types(ProjectArguments),
    /// Compile a project to a static site
    Build(BuildArguments),
    /// Run a project's tests
    Test(TestArguments),
}

#[derive(Args)]
pub(crate) struct ProjectArguments {
    /// The project's folder
    #[arg(value_name = "DIR", default_value = ".")]
    pub(crate) folder: PathBuf,

    /// Make another project's packages visible; may be repeated
    #[arg(long = "import", value_name = "DIR")]
    pub(crate) imports: Vec<PathBuf>,
}

#[derive(Args)]
pub(crate) struct BuildArguments {
    #[command(flatten)]
    pub(crate) project: ProjectArguments,

    /// Where to write the site [default: `dist` in the project]
    #[arg(long, value_name = "DIR")]
    pub(crate) out: Option<PathBuf>,
}

#[derive(Args)]
pub(crate) struct TestArguments {
    #[command(flatten)]
    pub(crate) project: ProjectArguments,

    /// Run only the tests whose name or file contains this text
    #[arg(long, value_name = "TEXT")]
    pub(crate) filter: Option<String>,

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
