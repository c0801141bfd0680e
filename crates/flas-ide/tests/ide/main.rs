//! Tests of each feature, on the project in `test-data/shop` and on small additions to it.

mod actions;
mod completion;
mod fixture;
mod information;
mod navigation;
mod rename;
mod robustness;
mod structure;
