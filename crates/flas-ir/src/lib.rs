//! The target-neutral core language that FLAS compiles to.
