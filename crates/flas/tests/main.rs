//! Tests of the real binaries. Add a module here rather than a new test binary: linking is slow.

mod cli;
mod support;
