//! Runs programs, takes their time and memory, and sums up samples.

use std::io::{Read, pipe};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

/// Times are in milliseconds throughout.
#[derive(Clone, Copy)]
pub(super) struct Cost {
    pub wall: f64,
    pub cpu: f64,
    /// The peak resident memory of the largest process.
    pub megabytes: f64,
}

impl Cost {
    pub(super) fn median(samples: &[Self]) -> Self {
        Self {
            wall: median(samples.iter().map(|cost| cost.wall)),
            cpu: median(samples.iter().map(|cost| cost.cpu)),
            megabytes: median(samples.iter().map(|cost| cost.megabytes)),
        }
    }
}

/// Runs a command that must succeed.
pub(super) fn cost(mut command: Command) -> Result<Cost> {
    let name = format!("{command:?}");
    let (mut reader, writer) = pipe()?;
    command.stdin(Stdio::null()).stdout(writer.try_clone()?).stderr(writer);
    let start = Instant::now();
    let mut child = command.spawn().with_context(|| format!("cannot run {name}"))?;
    // It holds the pipe open.
    drop(command);
    let mut printed = Vec::new();
    reader.read_to_end(&mut printed)?;
    let end = child.wait4()?;
    let wall = milliseconds(start.elapsed());
    ensure!(end.status.success(), "{name} failed:\n{}", String::from_utf8_lossy(&printed));
    let cpu = milliseconds(end.rusage.utime + end.rusage.stime);
    Ok(Cost { wall, cpu, megabytes: end.rusage.maxrss as f64 / 1024.0 / 1024.0 })
}

/// What a command prints. It must succeed.
pub(super) fn output(command: &mut Command) -> Result<String> {
    let end = command.output().with_context(|| format!("cannot run {command:?}"))?;
    let (printed, errors) =
        (String::from_utf8_lossy(&end.stdout), String::from_utf8_lossy(&end.stderr));
    ensure!(end.status.success(), "{command:?} failed:\n{printed}{errors}");
    Ok(printed.into_owned())
}

pub(super) fn resident_megabytes(process: u32) -> Result<f64> {
    let kilobytes = output(Command::new("ps").args(["-o", "rss=", "-p", &process.to_string()]))?;
    Ok(kilobytes.trim().parse::<f64>()? / 1024.0)
}

pub(super) fn milliseconds(duration: Duration) -> f64 {
    duration.as_secs_f64() * 1000.0
}

pub(super) fn median(samples: impl IntoIterator<Item = f64>) -> f64 {
    percentile(samples, 50)
}

/// The least sample that so many in a hundred do not exceed.
pub(super) fn percentile(samples: impl IntoIterator<Item = f64>, rank: usize) -> f64 {
    let mut sorted = Vec::from_iter(samples);
    sorted.sort_by(f64::total_cmp);
    sorted[(sorted.len() * rank).div_ceil(100) - 1]
}

pub(super) fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}
