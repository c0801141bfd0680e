//! Tests of the real binaries. Add a module here rather than a new test binary: linking is slow.

mod cache;
mod cli;
mod doc;
mod examples;
mod fmt;
mod generated;
mod language;
mod large_inputs;
mod lsp;
mod mishaps;
mod new;
mod original;
mod programs;
mod release;
mod support;
mod test_selection;
mod tutorial;
mod watching;
