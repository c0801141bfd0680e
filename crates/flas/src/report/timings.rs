//! What `--timings` shows.

use std::time::Duration;

use flas_cache::Miss;

use super::harmless::harmless;
use crate::compiler::Timings;

/// For people: a line for each phase, then the cache's hits, and each miss with its reason.
pub(super) fn table(timings: &Timings<'_>) -> String {
    let total: Duration = timings.phases.iter().map(|&(_, time)| time).sum();
    let phase =
        |&(name, time): &(&str, Duration)| format!("{name:>14} {:>9.1} ms", milliseconds(time));
    let mut lines: Vec<_> = timings.phases.iter().chain([&("total", total)]).map(phase).collect();
    let misses: Vec<_> =
        timings.packages.iter().filter_map(|&(name, miss)| Some((name, miss?))).collect();
    let hits = timings.packages.len() - misses.len();
    lines.push(format!("{:>14} {hits} hit, {} missed", "cache", misses.len()));
    for (name, miss) in misses {
        lines.push(format!("{:>14} {}: {}", "", harmless(&name), reason(miss).1));
    }
    lines.join("\n")
}

pub(super) fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1000.0
}

/// The reason for a miss as JSON names it, and in words.
pub(super) fn reason(miss: Miss) -> (&'static str, &'static str) {
    match miss {
        Miss::Sources => ("sources", "nothing is cached for its files as they are"),
        Miss::Design => ("design", "the design of one of its templates changed"),
        Miss::Interfaces => ("interfaces", "the types of a package that it uses changed"),
        Miss::Code => ("code", "it was checked before, but not compiled"),
    }
}
