//! The program of structs, unions and functions, in each language.

use anyhow::Result;
use serde_json::json;

use super::model::BLOCKS;
use super::{Shape, Unit, Workload, fill};

pub(super) fn write(workload: &Workload) -> Result<()> {
    for unit in workload.units() {
        workload.write(&workload.path(unit), &source(workload, unit))?;
    }
    match workload.shape {
        Shape::Typescript => write_typescript_project(workload),
        Shape::Rescript => write_rescript_project(workload),
        _ => write_tests(workload),
    }
}

pub(super) fn source(workload: &Workload, unit: Unit) -> String {
    let (outer, inner) = templates(workload.shape);
    let file = workload.suffix(unit);
    let block = |(block, (letter, _))| {
        let ([j, k, m], callee) = (unit.constants(block), unit.callee(block));
        let name = format!("{file}{letter}");
        let qualifier = workload.qualifier(unit, callee);
        let other = format!("{}{letter}", workload.suffix(callee));
        let text = fill(inner, &[("block", &name), ("qualifier", &qualifier), ("other", &other)]);
        fill(&text, &[("j", &j), ("k", &k), ("m", &m)])
    };
    let blocks: String = (0..).zip(BLOCKS).map(block).collect();
    let callees = (0..3).map(|block| unit.callee(block)).filter(|&callee| callee != unit);
    let values: [(&str, &dyn ToString); _] = [
        ("blocks", &blocks),
        ("file", &file),
        ("salt", &unit.edited_salt(workload.first_salt)),
        ("imports", &imports(callees, "..")),
        ("previous", &workload.previous_checksum(unit)),
    ];
    fill(outer, &values)
}

/// That of a file, and that of each of its blocks.
fn templates(shape: Shape) -> (&'static str, &'static str) {
    match shape {
        Shape::Typescript => (
            include_str!("../../../bench/workload/functions.ts.txt"),
            include_str!("../../../bench/workload/block.ts.txt"),
        ),
        Shape::Rescript => (
            include_str!("../../../bench/workload/functions.res.txt"),
            include_str!("../../../bench/workload/block.res.txt"),
        ),
        _ => (
            include_str!("../../../bench/workload/functions.fl.txt"),
            include_str!("../../../bench/workload/block.fl.txt"),
        ),
    }
}

fn imports(units: impl Iterator<Item = Unit>, root: &str) -> String {
    let import = |unit: Unit| {
        let Unit { package, file } = unit;
        format!("import * as {} from \"{root}/p{package:03}/f{file}.js\";\n", unit.module())
    };
    units.map(import).collect()
}

fn write_tests(workload: &Workload) -> Result<()> {
    workload.last_units().try_for_each(|unit| {
        let (suffix, checksum) = (workload.suffix(unit), workload.checksum(unit));
        let test =
            format!("\ttest the package checksum\n\t\tassert check{suffix}\n\t\t\t{checksum}\n");
        let number = if workload.shape == Shape::OnePackage { suffix } else { String::new() };
        workload.write(&format!("{}/checksum{number}.ut", workload.package(unit)), &test)
    })
}

/// Statements that print the checksums.
fn prints(workload: &Workload, console: &str) -> String {
    let print =
        |unit: Unit| format!("{console}.log({}.check{});\n", unit.module(), workload.suffix(unit));
    workload.last_units().map(print).collect()
}

fn write_manifest(workload: &Workload) -> Result<()> {
    let manifest = json!({ "name": "bench", "private": true, "type": "module" });
    workload.write("package.json", &manifest.to_string())
}

fn write_typescript_project(workload: &Workload) -> Result<()> {
    let options = json!({
        "strict": true, "incremental": true, "skipLibCheck": true,
        "target": "es2022", "module": "es2022", "lib": ["es2022"], "types": [],
        "rootDir": "src", "outDir": "out", "tsBuildInfoFile": "out/info",
    });
    let settings = json!({ "compilerOptions": options, "include": ["src"] });
    let console = "declare const console: { log(n: number): void };\n";
    let main = imports(workload.last_units(), ".") + console + &prints(workload, "console");
    workload.write("tsconfig.json", &settings.to_string())?;
    workload.write("src/list.ts", include_str!("../../../bench/workload/list.ts.txt"))?;
    workload.write("src/main.ts", &main)?;
    write_manifest(workload)
}

fn write_rescript_project(workload: &Workload) -> Result<()> {
    let settings = json!({
        "name": "bench", "sources": { "dir": "src", "subdirs": true }, "suffix": ".js",
        "package-specs": { "module": "esmodule", "in-source": false },
    });
    workload.write("rescript.json", &settings.to_string())?;
    workload.write("src/Main.res", &prints(workload, "Console"))?;
    write_manifest(workload)
}
