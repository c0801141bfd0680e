//! Tests of the formatter.

#[path = "../../../flas-syntax/tests/syntax/corpus.rs"]
mod corpus;
mod layout;
mod properties;
