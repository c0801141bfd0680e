//! Finds, decodes and loads the files of a FLAS project, and writes its output.
