//! Runs FLAS tests in an embedded JavaScript engine or a browser.
