//! Builds of one program by FLAS, TypeScript 7 and ReScript 12.

use anyhow::Result;

use super::Size;
use super::measure::{Cost, cost};
use super::report::{Targets, row, table};
use super::tools::{Tools, clean};
use crate::workload::{Shape, Workload};

struct Side {
    name: &'static str,
    workload: Workload,
    cold: Vec<Cost>,
    unchanged: Vec<Cost>,
    edited: Vec<Cost>,
}

impl Side {
    fn best_edit(&self) -> f64 {
        self.edited.iter().map(|cost| cost.wall).fold(f64::INFINITY, f64::min)
    }
}

pub(super) fn run(tools: &Tools, size: Size, targets: &mut Targets) -> Result<()> {
    let side = |name, shape| -> Result<Side> {
        let workload = tools.workload(shape, size.packages)?;
        Ok(Side { name, workload, cold: vec![], unchanged: vec![], edited: vec![] })
    };
    let mut sides = [
        side("FLAS", Shape::Functions)?,
        side("TypeScript 7", Shape::Typescript)?,
        side("ReScript 12", Shape::Rescript)?,
    ];
    take_turns(tools, &mut sides, size.runs)?;
    print(&sides);

    let [flas, typescript, rescript] = &sides;
    let (ours, theirs) = (Cost::median(&flas.cold), Cost::median(&typescript.cold));
    targets.at_most("cold build: time ÷ TypeScript 7's", ours.wall / theirs.wall, 0.33);
    targets.at_most("cold build: memory ÷ TypeScript 7's", ours.megabytes / theirs.megabytes, 0.5);
    let unchanged = Cost::median(&flas.unchanged).wall / Cost::median(&rescript.unchanged).wall;
    targets.at_most("build with nothing changed ÷ ReScript 12's", unchanged, 0.5);
    let edited = Cost::median(&flas.edited).wall / rescript.best_edit();
    targets.at_most("build after a body edit ÷ ReScript 12's best", edited, 0.33);
    Ok(())
}

fn take_turns(tools: &Tools, sides: &mut [Side], runs: u32) -> Result<()> {
    for run in 0..runs {
        // ReScript's cold build is slow, and no target needs it.
        for side in sides.iter_mut().filter(|it| run == 0 || it.workload.shape != Shape::Rescript) {
            clean(&side.workload)?;
            side.cold.push(cost(tools.build(&side.workload))?);
        }
    }
    sides.iter().try_for_each(|side| tools.verify(&side.workload))?;
    for _ in 0..runs {
        for side in &mut *sides {
            side.unchanged.push(cost(tools.build(&side.workload))?);
        }
    }
    for _ in 0..runs {
        for side in &mut *sides {
            side.workload.edit()?;
            side.edited.push(cost(tools.build(&side.workload))?);
        }
    }
    sides.iter().try_for_each(|side| tools.verify(&side.workload))
}

fn print(sides: &[Side]) {
    let columns = [
        "Compiler",
        "Cold, ms",
        "Cold, CPU ms",
        "Cold, MB",
        "Nothing changed, ms",
        "Body edit, ms",
        "Best body edit, ms",
    ];
    table("Builds", &columns);
    for side in sides {
        let [cold, unchanged, edited] =
            [&side.cold, &side.unchanged, &side.edited].map(|it| Cost::median(it));
        let best = side.best_edit();
        row(side.name, &[cold.wall, cold.cpu, cold.megabytes, unchanged.wall, edited.wall, best]);
    }
}
