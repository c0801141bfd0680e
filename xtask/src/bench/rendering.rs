//! The tables in `bench/rendering`, built for release and timed in Chromium.

use std::fs;
use std::path::PathBuf;

use anyhow::Result;
use serde::Deserialize;

use super::Size;
use super::measure::{geometric_mean, median, output};
use super::report::{Targets, row, table};
use super::tools::Tools;

const PAGE: &str = "<!doctype html>\n<body><script type=\"module\" src=\"main.js\"></script>\n";

/// A line of what `time.js` prints.
#[derive(Deserialize)]
struct Operation {
    name: String,
    /// FLAS, Preact, Solid and plain DOM code.
    sites: [Vec<Sample>; 4],
}

#[derive(Deserialize)]
struct Sample {
    script: f64,
    total: f64,
}

pub(super) fn run(tools: &Tools, size: Size, targets: &mut Targets) -> Result<()> {
    let flas = tools.folder.join("rendering/flas");
    output(tools.flas(&flas).args(["build", "--release"]))?;
    let mut babel = tools.node();
    babel.arg(tools.installed("@babel/cli/bin/babel.js")).args(["--presets", "solid"]);
    output(babel.args(["rendering/solid.jsx", "--out-file", "rendering/solid.js"]))?;
    let mut timer = tools.node();
    timer.args(["rendering/time.js", &size.runs.to_string()]).arg(flas.join("dist"));
    for entry in ["preact.jsx", "solid.js", "dom.js"] {
        timer.arg(bundle(tools, entry)?);
    }
    let printed = output(&mut timer)?;
    let operations = printed.lines().map(serde_json::from_str).collect::<Result<Vec<_>, _>>()?;
    let ratio = print("Rendering: script, style and layout", &operations, |it| it.total);
    print("Rendering: script alone", &operations, |it| it.script);
    targets.at_most("rendering: time ÷ Preact's", ratio, 1.0);
    Ok(())
}

/// Makes a site of a peer's table, and gives its folder.
fn bundle(tools: &Tools, entry: &str) -> Result<PathBuf> {
    let site = tools.folder.join("rendering/sites").join(entry);
    let mut esbuild = tools.node();
    esbuild.arg(tools.installed("esbuild/bin/esbuild")).arg(format!("rendering/{entry}"));
    esbuild.args(["--bundle", "--minify", "--format=esm", "--jsx=automatic", "--tsconfig-raw={}"]);
    let script = output(&mut esbuild)?;
    fs::create_dir_all(&site)?;
    fs::write(site.join("main.js"), script)?;
    fs::write(site.join("index.html"), PAGE)?;
    Ok(site)
}

/// Gives the ratio of FLAS's geometric mean to Preact's.
fn print(title: &str, operations: &[Operation], time: fn(&Sample) -> f64) -> f64 {
    table(
        title,
        &["Operation", "FLAS, ms", "Preact, ms", "Solid, ms", "Plain DOM, ms", "FLAS ÷ Preact"],
    );
    let mut columns = [const { Vec::new() }; 4];
    for Operation { name, sites } in operations {
        let times = sites.each_ref().map(|samples| median(samples.iter().map(time)));
        row(name, &[&times[..], &[times[0] / times[1]]].concat());
        columns.iter_mut().zip(times).for_each(|(column, time)| column.push(time));
    }
    let means = columns.map(|column| geometric_mean(&column));
    row("geometric mean", &[&means[..], &[means[0] / means[1]]].concat());
    means[0] / means[1]
}
