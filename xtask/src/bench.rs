//! Measures FLAS beside its peers, and prints the figures and the targets as Markdown.
//! `docs/performance.md` gives the method. All work is done in a copy of `bench/` under `target/`.

mod client;
mod code;
mod compile;
mod measure;
mod rendering;
mod report;
mod scaling;
mod server;
mod tools;

use std::path::PathBuf;

use anyhow::Result;
use clap::ValueEnum;

use self::report::Targets;
use self::tools::Tools;
use crate::workspace::Workspace;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The sections to run [default: all]
    sections: Vec<Section>,
    /// The `flas` to measure [default: a fresh release build]
    #[arg(long, value_name = "FILE")]
    flas: Option<PathBuf>,
    /// The `flas-lsp` to measure [default: the one beside `flas`]
    #[arg(long, value_name = "FILE")]
    flas_lsp: Option<PathBuf>,
    /// The folder in whose `bench` the peers are installed and run [default: target]
    #[arg(long, value_name = "DIR")]
    scratch: Option<PathBuf>,
    #[command(flatten)]
    size: Size,
}

#[derive(Clone, Copy, clap::Args)]
struct Size {
    /// How many times to take each measure
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// The size of the workloads. The targets are set for the default, which is 97,000 lines
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u32).range(1..))]
    packages: u32,
    /// How many edits the server's memory is watched over
    #[arg(long, value_name = "N", default_value_t = 10_000, value_parser = clap::value_parser!(u32).range(10..))]
    edits: u32,
}

#[derive(Clone, Copy, ValueEnum)]
enum Section {
    /// Cold builds, builds with nothing changed and builds after an edit
    Compile,
    /// The language server's start, replies and memory
    Server,
    /// Builds of ten times the lines, in each shape
    Scaling,
    /// Generated code in Node
    Code,
    /// A table of rows in Chromium
    Rendering,
}

pub(crate) fn run(workspace: &Workspace, arguments: &Arguments) -> Result<()> {
    let tools = Tools::install(workspace, arguments)?;
    let Size { runs, packages, .. } = arguments.size;
    println!("{}. Medians of {runs} runs; workloads of {packages} packages.", tools.machine()?);
    let chosen = &arguments.sections[..];
    let mut targets = Targets::default();
    for section in if chosen.is_empty() { Section::value_variants() } else { chosen } {
        let run = match section {
            Section::Compile => compile::run,
            Section::Server => server::run,
            Section::Scaling => scaling::run,
            Section::Code => code::run,
            Section::Rendering => rendering::run,
        };
        run(&tools, arguments.size, &mut targets)?;
    }
    targets.print();
    Ok(())
}
