//! The program of cards: each file has two, with their templates, a contract and a page of design.

use anyhow::Result;

use super::{Workload, fill};

const SOURCE: &str = include_str!("../../../bench/workload/cards.fl.txt");
const DESIGN: &str = include_str!("../../../bench/workload/cards.html.txt");
const TESTS: &str = include_str!("../../../bench/workload/cards.ut.txt");

pub(super) fn write(workload: &Workload) -> Result<()> {
    for unit in workload.units() {
        let ([j, k, m], callee) = (unit.constants(0), unit.callee(1 + unit.file % 2));
        let id = unit.module().to_lowercase();
        let values: [(&str, &dyn ToString); _] = [
            ("file", &workload.suffix(unit)),
            ("id", &id),
            ("salt", &unit.salt()),
            ("previous", &workload.previous_checksum(unit)),
            ("qualifier", &workload.qualifier(unit, callee)),
            ("other", &workload.suffix(callee)),
            ("j", &j),
            ("k", &k),
            ("m", &m),
        ];
        workload.write(&workload.path(unit), &fill(SOURCE, &values))?;
        workload.write(&format!("web/{id}.html"), &fill(DESIGN, &values))?;
    }
    workload.last_units().try_for_each(|unit| {
        let (file, checksum) = (workload.suffix(unit), workload.checksum(unit));
        let tests = fill(TESTS, &[("file", &file), ("checksum", &checksum)]);
        workload.write(&format!("{}/board.ut", workload.package(unit)), &tests)
    })
}
