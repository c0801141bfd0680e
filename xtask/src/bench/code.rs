//! The programs in `bench/code`, compiled by FLAS and by ReScript, and run in Node.

use std::path::Path;

use anyhow::{Result, ensure};
use serde::Deserialize;

use super::Size;
use super::measure::{geometric_mean, median, output};
use super::report::{Targets, row, table};
use super::tools::Tools;

/// ReScript's name for each, what it works on, and its input.
const PROGRAMS: [(&str, &str, u32); 12] = [
    ("Queens", "lists", 10),
    ("Mergesort", "lists", 100),
    ("Pipeline", "lists", 300),
    ("Sieve", "lists", 20_000),
    ("Trees", "trees", 150),
    ("Avl", "trees", 20),
    ("Heap", "trees", 30),
    ("Interpreter", "trees", 1000),
    ("Fibonacci", "arithmetic", 35),
    // Beyond this, the sequences overflow ReScript's 32-bit integers.
    ("Collatz", "arithmetic", 100_000),
    ("Mandelbrot", "arithmetic", 700),
    ("Orbit", "arithmetic", 2_000_000),
];

/// What `time.js` prints.
#[derive(Deserialize)]
struct Sample {
    result: f64,
    wall: f64,
    cpu: f64,
}

pub(super) fn run(tools: &Tools, size: Size, targets: &mut Targets) -> Result<()> {
    let [flas, rescript] = ["code/flas", "code/rescript"].map(|it| tools.folder.join(it));
    output(tools.flas(&flas).arg("build"))?;
    output(tools.rescript(&rescript).arg("build"))?;
    table("Generated code", &["Program", "FLAS, ms", "ReScript, ms", "Ratio", "Ratio of CPU time"]);
    let (mut ratios, mut cpu_ratios) = (Vec::new(), Vec::new());
    for (module, kind, input) in PROGRAMS {
        let name = module.to_lowercase();
        let (mut ours, mut theirs) = (Vec::new(), Vec::new());
        for _ in 0..size.runs {
            ours.push(time(tools, &flas.join(format!("dist/js/packages/{name}.js")), input)?);
            theirs.push(time(tools, &rescript.join(format!("lib/es6/src/{module}.js")), input)?);
        }
        let agree = ours.iter().chain(&theirs).all(|it| it.result == theirs[0].result);
        ensure!(
            agree,
            "{name} gives {} in FLAS and {} in ReScript",
            ours[0].result,
            theirs[0].result
        );
        let wall = [&ours, &theirs].map(|samples| median(samples.iter().map(|it| it.wall)));
        let cpu = [&ours, &theirs].map(|samples| median(samples.iter().map(|it| it.cpu)));
        let (ratio, cpu_ratio) = (wall[0] / wall[1], cpu[0] / cpu[1]);
        row(&format!("{name} ({kind})"), &[wall[0], wall[1], ratio, cpu_ratio]);
        ratios.push(ratio);
        cpu_ratios.push(cpu_ratio);
    }
    let mean = geometric_mean(&ratios);
    row("geometric mean", &[f64::NAN, f64::NAN, mean, geometric_mean(&cpu_ratios)]);
    targets.at_most("generated code: time ÷ ReScript 12's", mean, 2.0);
    Ok(())
}

fn time(tools: &Tools, module: &Path, input: u32) -> Result<Sample> {
    let printed = output(tools.node().arg("code/time.js").arg(module).arg(input.to_string()))?;
    Ok(serde_json::from_str(&printed)?)
}
