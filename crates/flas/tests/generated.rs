//! Compares the compiler with a reference evaluator, on programs made from seeds.
//!
//! For a long run set `FLAS_PROGRAMS` to a count, and `FLAS_SEED` to the first seed.

mod evaluator;
mod generator;
mod syntax;
mod types;

use std::fmt::Write;

use self::evaluator::Stop;
use crate::support::TestProject;

/// So many programs share a project, and so a start of the compiler and of the engine.
const BATCH: usize = 200;
/// More calls than the stack is allowed to hold, so that what they lead to runs as twins.
const DEEP: usize = 700;

struct Sample {
    /// Its package, named for its seed.
    name: String,
    source: String,
    outcome: Result<String, Stop>,
}

#[test]
fn well_typed_programs_are_accepted_and_agree_with_the_reference() {
    for_each_batch(false, |samples| {
        let project = project_of(samples);
        let refused = refusals(&project, samples);
        if refused.is_empty() {
            return disagreements(&project, samples);
        }
        refused.into_iter().map(|(sample, reason)| fault(sample, &reason)).collect()
    });
}

#[test]
fn programs_that_would_use_a_value_as_the_wrong_type_are_refused() {
    for_each_batch(true, |samples| {
        let refused = refusals(&project_of(samples), samples);
        let accepted =
            samples.iter().filter(|it| refused.iter().all(|(other, _)| other.name != it.name));
        accepted.map(|sample| fault(sample, "it was accepted")).collect()
    });
}

fn for_each_batch(has_mistake: bool, find_faults: impl Fn(&[Sample]) -> Vec<String> + Sync) {
    let setting = |name, default| std::env::var(name).map_or(default, |it| it.parse().unwrap());
    let (count, first) = (setting("FLAS_PROGRAMS", BATCH), setting("FLAS_SEED", 0));
    let search = || {
        let mut samples = (first as u64..).filter_map(|seed| sample(seed, has_mistake)).take(count);
        let batches = std::iter::from_fn(|| {
            Some(samples.by_ref().take(BATCH).collect::<Vec<_>>()).filter(|it| !it.is_empty())
        });
        batches.flat_map(|batch| find_faults(&batch)).collect::<Vec<_>>()
    };
    // The evaluator recurses as deep as the program does.
    let thread = std::thread::Builder::new().stack_size(64 << 20);
    let mut faults =
        std::thread::scope(|scope| thread.spawn_scoped(scope, search).unwrap().join().unwrap());
    faults.sort_by_key(String::len);
    let shortest = faults[..faults.len().min(8)].join("\n");
    assert!(faults.is_empty(), "{} of {count} went wrong. The shortest:\n{shortest}", faults.len());
}

fn sample(seed: u64, has_mistake: bool) -> Option<Sample> {
    let program = generator::program(seed, has_mistake);
    let outcome = evaluator::run(&program);
    let is_ill_typed = outcome == Err(Stop::WrongType);
    let source = || syntax::source(&program, 1);
    assert!(has_mistake || !is_ill_typed, "seed {seed} is ill-typed:\n{}", source());
    let is_useful = if has_mistake { is_ill_typed } else { outcome.is_ok() };
    is_useful.then(|| Sample { name: format!("seed{seed}"), source: source(), outcome })
}

fn project_of(samples: &[Sample]) -> TestProject {
    let project = TestProject::with(&[("root.package/prelude.fl", types::PRELUDE)]);
    for Sample { name, source, .. } in samples {
        project.write(&format!("{name}/program.fl"), source);
    }
    project
}

/// Each sample with a type error, and the first of them.
fn refusals<'a>(project: &TestProject, samples: &'a [Sample]) -> Vec<(&'a Sample, String)> {
    let run = project.flas_json(&["check"]);
    assert!(run.status < 2, "{}{}", run.stdout, run.stderr);
    let errors: Vec<_> = run.records().into_iter().filter(|it| it["severity"] == "error").collect();
    let first_error = |sample: &'a Sample| {
        let file = format!("{}/program.fl", sample.name);
        let error = errors.iter().find(|it| it["file"] == *file)?;
        Some((sample, format!("{}:{}: {}", error["line"], error["column"], error["message"])))
    };
    samples.iter().filter_map(first_error).collect()
}

/// Runs each sample twice: on the stack, and on the heap.
fn disagreements(project: &TestProject, samples: &[Sample]) -> Vec<String> {
    let mut tests = String::new();
    for levels in [0, DEEP] {
        _ = writeln!(tests, "\ttest {levels} calls deep");
        for Sample { name, .. } in samples {
            _ = writeln!(tests, "\t\tinvoke Debug (deeply {levels} (always (show {name}.main)))");
        }
    }
    project.write("checks/all.ut", tests);
    let run = project.flas_json(&["test", "--time-limit", "120"]);
    let results: Vec<_> = run.records().into_iter().filter(|it| it["log"].is_array()).collect();
    assert_eq!(results.len(), 2, "{}{}", run.stdout, run.stderr);
    let mut faults = Vec::new();
    for result in results {
        for (index, sample) in samples.iter().enumerate() {
            let Some(actual) = result["log"][index].as_str().map(without_messages) else {
                faults.push(fault(sample, &format!("{}: {}", result["name"], result["message"])));
                break;
            };
            if let Some(expected) = sample.outcome.as_ref().ok().filter(|it| **it != actual) {
                let reason = format!("{}:\nexpected {expected}\nbut got  {actual}", result["name"]);
                faults.push(fault(sample, &reason));
            }
        }
    }
    faults
}

fn without_messages(shown: &str) -> String {
    let mut parts = shown.split("Error \"");
    let first = parts.next().into_iter();
    syntax::joined(first.chain(parts.filter_map(|part| Some(part.split_once('"')?.1))), "Error")
}

fn fault(sample: &Sample, reason: &str) -> String {
    format!("{}: {reason}\n{}", sample.name, sample.source)
}
