//! Cold builds of each shape at a tenth of the size, the size itself, and ten times the size.

use anyhow::Result;

use super::Size;
use super::measure::{Cost, cost, output};
use super::report::{Targets, row, table};
use super::tools::{Tools, clean, remove};
use crate::workload::Shape;

/// The largest size is slow to build, so it gets no more runs than this.
const LARGE_RUNS: u32 = 3;

pub(super) fn run(tools: &Tools, size: Size, targets: &mut Targets) -> Result<()> {
    table(
        "Scaling",
        &[
            "Shape, packages",
            "ms",
            "CPU ms",
            "MB",
            "Time ÷ the row above",
            "Memory ÷ the row above",
        ],
    );
    let tenth = size.packages.div_ceil(10);
    for shape in [Shape::Functions, Shape::Cards, Shape::OnePackage] {
        let name = shape.name();
        let mut smaller = Cost { wall: f64::NAN, cpu: f64::NAN, megabytes: f64::NAN };
        let (mut worst_time, mut worst_memory) = (0f64, 0f64);
        for factor in [1, 10, 100] {
            let cost = cold_builds(tools, shape, tenth, factor, size.runs)?;
            let (time, memory) = (cost.wall / smaller.wall, cost.megabytes / smaller.megabytes);
            row(
                &format!("{name}, {}", tenth * factor),
                &[cost.wall, cost.cpu, cost.megabytes, time, memory],
            );
            (worst_time, worst_memory, smaller) =
                (worst_time.max(time), worst_memory.max(memory), cost);
        }
        targets.at_most(&format!("ten times the lines, {name}: time"), worst_time, 12.0);
        targets.at_most(&format!("ten times the lines, {name}: memory"), worst_memory, 12.0);
    }
    Ok(())
}

fn cold_builds(tools: &Tools, shape: Shape, tenth: u32, factor: u32, runs: u32) -> Result<Cost> {
    let workload = tools.workload(shape, tenth * factor)?;
    let build = |_| clean(&workload).and_then(|()| cost(tools.build(&workload)));
    let runs = if factor == 100 { runs.min(LARGE_RUNS) } else { runs };
    let samples = (0..runs).map(build).collect::<Result<Vec<_>>>()?;
    // The largest single package is a module of 250 MB, which Node takes many minutes to load.
    if shape != Shape::OnePackage || factor < 100 {
        tools.verify(&workload)?;
    }
    if factor == 1 {
        output(tools.flas(&workload.folder).arg("test"))?;
    }
    remove(&workload.folder)?;
    Ok(Cost::median(&samples))
}
