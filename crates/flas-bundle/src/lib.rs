//! Turns the modules of an application into one small script.
