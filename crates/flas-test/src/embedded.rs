//! Runs tests in QuickJS. One engine, with its modules loaded once, serves until a test breaks it.

mod zones;

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::Duration;

use rquickjs::loader::{BuiltinLoader, BuiltinResolver};
use rquickjs::{CatchResultExt, CaughtError, Context, Ctx, Function, Module, Object, Runtime};

use crate::run::Runner;
use crate::trace::{Event, Trace};
use crate::{EnvironmentError, Options, Program};

/// The most that rquickjs accepts: it takes a larger limit to mean none.
const ENGINE_STACK: usize = 16 << 20;
/// For the thread that runs the engine, with room for the parts of it that do not check the stack.
pub(crate) const THREAD_STACK: usize = 16 * ENGINE_STACK;

const ENTRY_MODULE: &str = "runtime/testing/embedded.js";

pub(crate) struct EmbeddedRunner<'a> {
    program: &'a Program,
    memory_limit: usize,
    watch: Rc<Watch>,
    engine: Option<Context>,
}

/// What the engine's callbacks share with the runner.
struct Watch {
    trace: RefCell<Trace>,
    time_limit: Duration,
    /// False while modules load, which is no test's time.
    is_timing: Cell<bool>,
}

impl Watch {
    fn is_overdue(&self) -> bool {
        self.is_timing.get() && self.trace.borrow().elapsed() > self.time_limit
    }
}

impl<'a> EmbeddedRunner<'a> {
    pub(crate) fn new(program: &'a Program, options: &Options) -> Self {
        let watch = Watch {
            trace: RefCell::new(Trace::new()),
            time_limit: options.time_limit,
            is_timing: Cell::new(false),
        };
        EmbeddedRunner {
            program,
            memory_limit: options.memory_limit,
            watch: Rc::new(watch),
            engine: None,
        }
    }

    fn start_engine(&self) -> rquickjs::Result<Context> {
        let runtime = Runtime::new()?;
        let context = Context::full(&runtime)?;
        context.with(|context| {
            let offset = Function::new(context.clone(), zones::offset)?;
            context.globals().set("flasZoneOffset", offset)
        })?;
        let watch = Rc::clone(&self.watch);
        runtime.set_interrupt_handler(Some(Box::new(move || watch.is_overdue())));
        let mut resolver = BuiltinResolver::default();
        let mut loader = BuiltinLoader::default();
        for module in &self.program.modules {
            resolver.add_module(module.path.as_str());
            loader.add_module(module.path.as_str(), module.text.as_str());
        }
        runtime.set_loader(resolver, loader);
        runtime.set_max_stack_size(ENGINE_STACK);
        runtime.set_memory_limit(self.memory_limit);
        Ok(context)
    }

    fn call_test(&self, context: &Ctx<'_>, module: &str, index: usize) -> rquickjs::Result<()> {
        let entry: Object = Module::import(context, ENTRY_MODULE)?.finish()?;
        let tests: Object = Module::import(context, module)?.finish()?;
        let watch = Rc::clone(&self.watch);
        let report = Function::new(context.clone(), move |json: String| {
            let event = serde_json::from_str(&json);
            let event = event.unwrap_or_else(|error| Event::Crash { message: error.to_string() });
            watch.trace.borrow_mut().record(event);
        })?;
        self.watch.trace.borrow_mut().record(Event::Loaded);
        self.watch.is_timing.set(true);
        entry.get::<_, Function>("runEmbedded")?.call((tests, index, report))
    }

    /// Ends the trace of a test that the engine did not finish.
    fn blame(&self, error: &CaughtError<'_>) {
        let is_overdue = self.watch.is_overdue();
        let mut trace = self.watch.trace.borrow_mut();
        if is_overdue {
            trace.fail(format!("the test ran past its time limit of {:?}", self.watch.time_limit));
        } else if is_out_of_memory(error) {
            let megabytes = self.memory_limit >> 20;
            trace.fail(format!("the test ran past its memory limit of {megabytes} MB"));
        } else {
            trace.record(Event::Crash { message: error.to_string().trim().to_owned() });
        }
    }
}

impl Runner for EmbeddedRunner<'_> {
    fn run(&mut self, module: &str, index: usize) -> Result<Trace, EnvironmentError> {
        let engine = match self.engine.take() {
            Some(engine) => engine,
            None => self.start_engine().map_err(|it| EnvironmentError::new("start QuickJS", it))?,
        };
        self.watch.trace.replace(Trace::new());
        let is_sound = engine.with(|context| {
            let result = self.call_test(&context, module, index).catch(&context);
            if let Err(error) = &result {
                self.blame(error);
            }
            result.is_ok()
        });
        self.watch.is_timing.set(false);
        self.engine = is_sound.then_some(engine);
        Ok(self.watch.trace.replace(Trace::new()))
    }
}

/// QuickJS throws `null` when it has no memory left even for the error.
fn is_out_of_memory(error: &CaughtError<'_>) -> bool {
    match error {
        CaughtError::Value(value) => value.is_null(),
        CaughtError::Exception(exception) => {
            exception.message().is_none_or(|text| text == "out of memory")
        }
        CaughtError::Error(error) => matches!(error, rquickjs::Error::Allocation),
    }
}
