//! What a run is given: compiled modules, the tests in them, and how to run those.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

/// A compiled project with its tests.
#[derive(Clone, Debug, Default)]
pub struct Program {
    /// The generated modules and all those of the runtime, at the paths of `docs/runtime.md`.
    pub modules: Vec<Module>,
    /// The design's style sheets and images. Only a browser uses them, and it links every `.css`.
    pub assets: Vec<Asset>,
    pub suites: Vec<Suite>,
}

/// An ES module.
#[derive(Clone, Debug)]
pub struct Module {
    /// From the root of the build, with `/` between the parts: `packages/demo.js`.
    pub path: String,
    pub text: String,
}

/// A file that a page can refer to.
#[derive(Clone, Debug)]
pub struct Asset {
    /// From the root of the build, with `/` between the parts.
    pub path: String,
    pub bytes: Vec<u8>,
}

/// The tests of one source file.
#[derive(Clone, Debug)]
pub struct Suite {
    /// The source file, as reports name it.
    pub file: String,
    /// The path of the module that exports `tests`.
    pub module: String,
    pub cases: Vec<Case>,
}

/// A unit test, or the whole script of a system test.
#[derive(Clone, Debug)]
pub struct Case {
    pub name: String,
    /// From 1.
    pub line: u32,
    pub kind: CaseKind,
}

/// Each `index` is a position in the `tests` of the suite's module.
#[derive(Clone, Debug)]
pub enum CaseKind {
    Unit { index: usize },
    Ignored,
    System { index: usize, stages: Vec<Stage> },
}

/// A `test` of a system test, which is reported on its own.
#[derive(Clone, Debug)]
pub struct Stage {
    pub name: String,
    /// From 1.
    pub line: u32,
}

/// How to run.
#[derive(Clone, Debug)]
pub struct Options {
    /// Keeps the tests whose name or file contains this text.
    pub filter: Option<String>,
    /// For each unit test, and for each stage of a system test.
    pub time_limit: Duration,
    /// In bytes, for the JavaScript heap.
    pub memory_limit: usize,
    pub engine: Engine,
    /// Once this is set, a run in a browser closes the browser and ends with an error.
    pub is_interrupted: Arc<AtomicBool>,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            filter: None,
            time_limit: Duration::from_secs(10),
            memory_limit: 1 << 30,
            engine: Engine::Embedded,
            is_interrupted: Arc::default(),
        }
    }
}

/// What runs the JavaScript.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Engine {
    /// QuickJS, with a small DOM that has no layout.
    Embedded,
    /// Chromium or Chrome: the one at `path`, else at `FLAS_BROWSER`, else on the `PATH`.
    Browser { path: Option<PathBuf> },
}
