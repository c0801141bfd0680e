//! The JavaScript back end and runtime of FLAS.
