//! Tests of the parser. `UPDATE_EXPECT=1 cargo test -p flas-syntax` rewrites the snapshots.

mod corpus;
mod errors;
mod lossless;
mod render;
mod trees;
