//! Cheap eagerness: tries a call at once, in place of making its thunk, where no program can tell.
//!
//! A function that does little work, and has no effects, can have an *eager twin*. The twin never
//! evaluates a thunk and never fails: where the function would, it gives up and returns a thunk
//! for the call. Either way its result is a valid lazy value, made in bounded time.
//!
//! A function that delays calls of itself, as `range` and `map` do, has a twin with *fuel*, which
//! makes the next few cells or levels in one go. Twins add to the output, so only the code that
//! loops, or that loops may call, uses them.

mod twin;

use super::{CallGraph, Known};
use crate::{
    Eagerness, Effect, Expr, Function, FunctionId, Statement, Target, visit_statements,
    walk_statements,
};

/// The most expressions in a twin, counting those of the twins that it calls.
const COST_LIMIT: usize = 160;

/// What is known of a function that can have a twin.
#[derive(Clone, Copy)]
struct Plan {
    eagerness: Eagerness,
    /// How many levels of itself it makes in one go, if it is recursive.
    fuel: Option<usize>,
    /// A twin calls only twins of a lower rank, or itself with less fuel, and so always ends.
    rank: usize,
}

struct Plans<'a> {
    own: Vec<Option<Plan>>,
    known: &'a Known<'a>,
}

pub(super) fn add_twins(functions: &mut [Function], known: &Known) {
    let graph = CallGraph::with_delays(functions);
    // Any package may use the library in a loop.
    let is_library = known.library.is_none();
    let is_value = if is_library {
        functions.iter().map(|function| function.is_exported).collect()
    } else {
        passed_as_values(functions)
    };
    let is_hot = hot_functions(functions, &graph, &is_value);
    let mut plans = Plans { own: vec![None; functions.len()], known };
    for (rank, &index) in graph.sets.iter().flatten().enumerate().filter(|(_, it)| is_hot[**it]) {
        plans.own[index] = plans.plan(FunctionId(index), &functions[index], rank);
    }
    let is_applied = |index: usize| {
        is_value[index]
            && plans.own[index].is_some_and(|it| it.fuel.is_none() && !it.eagerness.applies)
    };
    let is_offered =
        |index: usize| is_library && is_value[index] && plans.bounded(FunctionId(index)).is_some();
    let mut wanted: Vec<usize> =
        (0..functions.len()).filter(|&it| is_applied(it) || is_offered(it)).collect();
    for index in (0..functions.len()).filter(|&index| is_hot[index]) {
        wanted.extend(plans.twins_to_call(FunctionId(index), &functions[index]));
    }
    make_twins(functions, wanted, &plans, is_applied);
    for (index, function) in functions.iter_mut().enumerate().filter(|(index, _)| is_hot[*index]) {
        visit_statements(&mut function.body, &mut |expr| plans.hasten(FunctionId(index), expr));
    }
}

/// Gives twins to the functions that are `wanted`, and to those that their twins call.
fn make_twins(
    functions: &mut [Function],
    mut wanted: Vec<usize>,
    plans: &Plans,
    is_applied: impl Fn(usize) -> bool,
) {
    while let Some(index) = wanted.pop() {
        let function = &mut functions[index];
        let (Some(plan), None) = (plans.own[index], &function.eager) else { continue };
        let twin = twin::make(FunctionId(index), function, plan, plans, is_applied(index));
        walk_statements(&twin.body, &mut |expr| {
            if let Expr::Eager(Target::Function(callee), _) = expr {
                wanted.push(callee.0);
            }
        });
        function.eager = Some(twin);
    }
}

/// Which functions are given to others of the program's or the library's, which may apply them.
fn passed_as_values(functions: &[Function]) -> Vec<bool> {
    let mut is_value = vec![false; functions.len()];
    for function in functions {
        walk_statements(&function.body, &mut |expr| {
            let (Expr::Call(target, arguments) | Expr::Delay(target, arguments)) = expr else {
                return;
            };
            for argument in arguments.iter().filter(|_| !matches!(target, Target::Runtime(..))) {
                let code = match argument {
                    Expr::Call(Target::Runtime(name, _), parts) if *name == "partial" => &parts[0],
                    _ => argument,
                };
                if let Expr::Reference(Target::Function(id)) = code {
                    is_value[id.0] = true;
                }
            }
        });
    }
    is_value
}

/// Which functions recur or are passed around, or are called by those that do.
fn hot_functions(functions: &[Function], graph: &CallGraph, is_value: &[bool]) -> Vec<bool> {
    let mut is_hot = is_value.to_vec();
    for set in graph.sets.iter().rev() {
        if graph.is_recursive(set) || is_hot[set[0]] || functions[set[0]].is_loop {
            for &index in set {
                is_hot[index] = true;
                graph.callees[index].iter().for_each(|&callee| is_hot[callee] = true);
            }
        }
    }
    is_hot
}

impl Plans<'_> {
    fn bounded(&self, id: FunctionId) -> Option<Plan> {
        self.own[id.0].filter(|plan| plan.fuel.is_none())
    }

    /// That of a callee whose twin takes no fuel, and may be called from this rank.
    fn eagerness(&self, target: Target, rank: usize) -> Option<Eagerness> {
        match target {
            Target::Function(id) => Some(self.bounded(id).filter(|it| it.rank < rank)?.eagerness),
            _ => self.known.summary(target)?.eagerness,
        }
    }

    /// Whether a function with fuel is calling itself.
    fn is_own_call(&self, caller: FunctionId, target: Target) -> bool {
        target == Target::Function(caller) && self.own[caller.0].is_some_and(|it| it.fuel.is_some())
    }

    /// The functions whose twins can take the place of thunks in a function's own code.
    fn twins_to_call(&self, caller: FunctionId, function: &Function) -> Vec<usize> {
        let mut callees = Vec::new();
        walk_statements(&function.body, &mut |expr| {
            if let Expr::Delay(target @ Target::Function(callee), _) = expr
                && (self.is_own_call(caller, *target) || self.bounded(*callee).is_some())
            {
                callees.push(callee.0);
            }
        });
        callees
    }

    fn plan(&self, id: FunctionId, function: &Function, rank: usize) -> Option<Plan> {
        let mut cost = 0;
        let mut applies = false;
        let mut is_possible = true;
        let mut delays_itself = false;
        let mut visit = |expr: &Expr| {
            cost += 1;
            match expr {
                Expr::Delay(target, _) if *target == Target::Function(id) => delays_itself = true,
                Expr::Call(target, _) | Expr::Delay(target, _)
                    if twin::eager_application(*target).is_some() =>
                {
                    applies = true
                }
                Expr::Call(Target::Runtime(name, effect), _) => {
                    is_possible &=
                        *effect == Effect::Builds || *name == "fail" || twin::is_numeric(name)
                }
                Expr::Call(target, _) | Expr::Delay(target, _) => {
                    match self.eagerness(*target, rank) {
                        Some(callee) => {
                            cost += callee.cost;
                            applies |= callee.applies;
                        }
                        None => is_possible &= matches!(expr, Expr::Delay(..)),
                    }
                }
                // It could make a text too long for the engine, which nothing needs.
                Expr::Concatenate(_) => is_possible = false,
                _ => {}
            }
        };
        walk_statements(&function.body, &mut visit);
        // Each of these comes to about as many calls.
        let fuel = delays_itself.then(|| match own_calls(id, &function.body) {
            1 => 32,
            2 => 4,
            3 | 4 => 2,
            _ => 1,
        });
        // A loop that builds nothing would only run out of fuel.
        is_possible &= cost <= COST_LIMIT && (fuel.is_some() || !function.is_loop);
        is_possible.then_some(Plan { eagerness: Eagerness { cost, applies }, fuel, rank })
    }

    /// Replaces the thunks in a function's own code by calls of twins.
    fn hasten(&self, caller: FunctionId, expr: &mut Expr) {
        // It shows what has been evaluated so far.
        if matches!(expr, Expr::Call(Target::Runtime(name, _), _) if *name == "expr") {
            return;
        }
        expr.operands_mut().for_each(|operand| self.hasten(caller, operand));
        let Expr::Delay(target, arguments) = expr else { return };
        if let Some(eager) = twin::eager_application(*target) {
            *expr = Expr::Call(eager, std::mem::take(arguments));
            return;
        }
        if self.is_own_call(caller, *target) {
            arguments.extend(self.own[caller.0].and_then(|plan| plan.fuel).map(Expr::number));
        } else if self.eagerness(*target, usize::MAX).is_none() {
            return;
        }
        *expr = Expr::Eager(*target, std::mem::take(arguments));
    }
}

/// The most calls of itself that one call of a function makes.
///
/// A branch that goes on to what follows it has made no calls: it has only tested patterns.
fn own_calls(id: FunctionId, statements: &[Statement]) -> usize {
    let delays_in = |expr: &Expr| {
        let mut count = 0;
        expr.walk(&mut |part| {
            count += usize::from(
                matches!(part, Expr::Delay(target, _) if *target == Target::Function(id)),
            )
        });
        count
    };
    statements.iter().rev().fold(0, |later, statement| match statement {
        Statement::If(condition, then, otherwise) => {
            delays_in(condition) + own_calls(id, then).max(own_calls(id, otherwise)).max(later)
        }
        Statement::Bind(_, value) | Statement::Do(value) | Statement::Return(value) => {
            later + delays_in(value)
        }
        Statement::Repeat(arguments) => 1 + arguments.iter().map(delays_in).sum::<usize>(),
        _ => later,
    })
}
