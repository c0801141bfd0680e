//! The threads that a command runs on, and how the process ends.

use std::backtrace::{Backtrace, BacktraceStatus};
use std::panic::{self, AssertUnwindSafe, PanicHookInfo};
use std::process::ExitCode;
use std::sync::Once;

use flas_project::Error;

use crate::report;

/// Queries recurse as deep as definitions depend on each other. Only what is used is paid for.
const STACK_SIZE: usize = 256 << 20;

/// The exit status.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Exit {
    Success = 0,
    /// The program has errors, or a test failed.
    Failure = 1,
    /// The command could not do its job, through no fault of the program.
    Unusable = 2,
}

/// Runs a command in rayon's global pool, whose threads all get large stacks.
pub(crate) fn run(command: impl FnOnce() -> Exit + Send) -> ExitCode {
    panic::set_hook(Box::new(report_panic));
    let exit = match rayon::ThreadPoolBuilder::new().stack_size(STACK_SIZE).build_global() {
        Ok(()) => panic::catch_unwind(AssertUnwindSafe(|| rayon::scope(|_| command())))
            .unwrap_or(Exit::Unusable),
        Err(cause) => {
            let help = format!(
                "each reserves {} MB of address space; raise `ulimit -v`, or set \
                 RAYON_NUM_THREADS=1",
                STACK_SIZE >> 20
            );
            let message = format!("cannot start threads: {cause}");
            report::fatal(&Error { message, help: Some(help) });
            Exit::Unusable
        }
    };
    ExitCode::from(exit as u8)
}

/// Reports the first panic; any others are its echoes in other threads. Salsa's cancellation
/// unwinds without calling the hook, so it is never reported.
fn report_panic(panic: &PanicHookInfo<'_>) {
    static REPORTED: Once = Once::new();
    REPORTED.call_once(|| {
        let cause = panic.payload_as_str().unwrap_or("no message");
        let place = panic.location().map(|place| format!(" at {place}")).unwrap_or_default();
        let backtrace = Backtrace::capture();
        let backtrace = match backtrace.status() {
            BacktraceStatus::Captured => format!("\n{backtrace}"),
            _ => "\nset RUST_BACKTRACE=1 to see more".to_owned(),
        };
        report::fatal(&Error {
            message: format!(
                "internal error in flas {}{place}: {cause}",
                env!("CARGO_PKG_VERSION")
            ),
            help: Some(format!(
                "this is a bug in flas, not in your program\nplease file an issue with the FLAS \
                 toolchain, giving this message, the command and the code that causes it{backtrace}"
            )),
        });
    });
}

#[cfg(test)]
mod tests {
    use std::{env, process};

    use super::*;

    /// No input is known to cause a panic, so this test runs itself as a command that has one.
    #[test]
    fn a_panic_is_reported_once_as_an_internal_error() {
        if env::var_os("FLAS_TEST_PANICS").is_some() {
            let status = run(|| rayon::join(|| panic!("a bug"), || -> Exit { panic!("a bug") }).0);
            return assert_eq!(status, ExitCode::from(2));
        }
        let mut command = process::Command::new(env::current_exe().unwrap());
        command.args(["a_panic_is_reported", "--nocapture"]).env("FLAS_TEST_PANICS", "1");
        let output = command.output().unwrap();
        let messages = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success(), "{messages}");
        assert_eq!(messages.matches("internal error in flas").count(), 1, "{messages}");
        assert!(messages.contains(": a bug") && messages.contains("please file an issue"));
    }
}
