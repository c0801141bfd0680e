//! Projects on a real disk, through the crate's public interface.

mod archives;
mod decoding;
mod discovery;
mod editing;
mod output;
mod support;
