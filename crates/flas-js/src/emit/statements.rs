//! Writes the bodies of functions, and of their twins.

use std::fmt::Write;

use flas_ir::{Depth, Expr, Function, Statement, Target, Test, Variable};

use super::Emitter;

/// An engine's inline cache holds four classes, and one of them is the thunks'.
const CACHED_CLASSES: usize = 3;

impl Emitter<'_> {
    pub(super) fn function_body(&mut self, function: &Function) {
        self.is_counted = function.depth == Depth::Counted && !self.is_twin;
        self.start_body(if self.is_twin { &[] } else { &function.body });
        self.push("(");
        self.parameters(&function.parameters);
        self.push(") ");
        self.braces(|emitter| {
            if emitter.is_counted {
                emitter.depth_check(function);
            }
            emitter.statements(function, &function.prologue);
            if function.is_loop {
                emitter.new_line();
                emitter.push("for (;;) ");
                emitter.is_in_loop = !emitter.is_twin;
                emitter.braces(|emitter| emitter.statements(function, &function.body));
                emitter.is_in_loop = false;
            } else {
                emitter.statements(function, &function.body);
            }
        });
    }

    pub(super) fn start_body(&mut self, body: &[Statement]) {
        self.locals.clear();
        self.class_tests.clear();
        self.count_class_tests(body);
    }

    fn count_class_tests(&mut self, statements: &[Statement]) {
        for statement in statements {
            let Statement::If(condition, then, otherwise) = statement else { continue };
            if let Expr::Is(Test::Instance(_) | Test::Singleton(_), subject) = condition
                && let Expr::Variable(variable) = **subject
            {
                *self.class_tests.entry(variable.index).or_default() += 1;
            }
            self.count_class_tests(then);
            self.count_class_tests(otherwise);
        }
    }

    /// Where a variable meets few classes, reading `$isThunk` costs the engine one comparison. That
    /// is much quicker than an `instanceof` that fails, which walks the chain of prototypes.
    pub(super) fn has_few_classes(&self, variable: Variable) -> bool {
        self.class_tests.get(&variable.index).is_some_and(|&count| count <= CACHED_CLASSES)
    }

    fn evaluate(&mut self, variable: Variable) {
        if self.has_few_classes(variable) {
            self.push("if (");
            self.variable(variable);
            self.push(".$isThunk === true) ");
        }
        self.assignment(variable, &Expr::Force(Box::new(Expr::Variable(variable))))
    }

    /// A thunk for the call that is in progress.
    pub(super) fn own_thunk(&mut self, function: &Function) {
        let arguments: Vec<Expr> =
            function.parameters.iter().copied().map(Expr::Variable).collect();
        self.thunk(Target::Own(function.name), &arguments);
    }

    pub(super) fn parameters(&mut self, parameters: &[Variable]) {
        for (index, &parameter) in parameters.iter().enumerate() {
            self.push(if index == 0 { "" } else { ", " });
            self.variable(parameter);
        }
    }

    pub(super) fn variable(&mut self, variable: Variable) {
        self.text.push_str(self.locals.name(variable));
    }

    pub(super) fn braces(&mut self, contents: impl FnOnce(&mut Self)) {
        self.push("{");
        self.indent += 1;
        contents(self);
        self.indent -= 1;
        self.new_line();
        self.push("}");
    }

    fn depth_check(&mut self, function: &Function) {
        self.new_line();
        self.push("if (");
        self.runtime("enter");
        self.push("()) return ");
        self.runtime("onHeap");
        self.push("(");
        self.own_thunk(function);
        self.push(");");
    }

    pub(super) fn statements(&mut self, function: &Function, statements: &[Statement]) {
        let mut is_line_started = false;
        for statement in statements {
            if !is_line_started {
                self.new_line();
            }
            // An origin writes nothing: it marks the start of the next statement.
            is_line_started = matches!(statement, Statement::Origin(_));
            self.statement(function, statement);
        }
    }

    fn statement(&mut self, function: &Function, statement: &Statement) {
        match statement {
            Statement::Origin(_) if self.is_twin => {}
            Statement::Origin(span) => self.origins.push((self.text.len(), *span)),
            Statement::Bind(variable, value) => {
                self.push("let ");
                self.assignment(*variable, value);
            }
            Statement::Evaluate(variable) => self.evaluate(*variable),
            Statement::Require(variable, need) => self.require(function, *variable, *need),
            Statement::GiveUp => self.give_up(function),
            Statement::Do(value) => {
                self.expr(value);
                self.push(";");
            }
            Statement::Return(value) => self.return_statement(value),
            Statement::Repeat(arguments) => self.repeat(function, arguments),
            Statement::If(condition, then, otherwise) => {
                self.if_statement(function, condition, then, otherwise)
            }
        }
    }

    fn assignment(&mut self, variable: Variable, value: &Expr) {
        self.variable(variable);
        self.push(" = ");
        self.expr(value);
        self.push(";");
    }

    fn if_statement(
        &mut self,
        function: &Function,
        condition: &Expr,
        then: &[Statement],
        otherwise: &[Statement],
    ) {
        self.push("if (");
        self.expr(condition);
        self.push(") ");
        match (then, otherwise) {
            (
                [Statement::Return(_) | Statement::Do(_) | Statement::GiveUp]
                | [Statement::Origin(_), Statement::Return(_)],
                [],
            ) => {
                return then.iter().for_each(|statement| self.statement(function, statement));
            }
            _ => self.braces(|emitter| emitter.statements(function, then)),
        }
        self.push(if otherwise.is_empty() { "" } else { " else " });
        match otherwise {
            [] => {}
            [only @ Statement::If(..)] => self.statement(function, only),
            _ => self.braces(|emitter| emitter.statements(function, otherwise)),
        }
    }

    fn return_statement(&mut self, value: &Expr) {
        self.push("return ");
        let is_failure =
            matches!(value, Expr::Call(Target::Runtime(name, _), _) if *name == "fail");
        match value {
            // What a twin returns is evaluated in its place, so a tail call takes no space.
            Expr::Force(inner) if self.is_twin => self.expr(inner),
            Expr::Call(target, arguments) if self.yields(*target) => self.thunk(*target, arguments),
            _ if self.is_counted && !is_failure => {
                self.runtime("leave");
                self.arguments(std::slice::from_ref(value));
            }
            _ => self.expr(value),
        }
        self.push(";");
    }

    /// Assigns all the parameters at once: no new value may see another's.
    fn repeat(&mut self, function: &Function, arguments: &[Expr]) {
        let pairs = function.parameters.iter().copied().zip(arguments);
        let changed: Vec<_> = pairs
            .filter(
                |(parameter, value)| !matches!(value, Expr::Variable(same) if same == parameter),
            )
            .collect();
        let mut held = Vec::new();
        for (index, &(parameter, value)) in changed.iter().enumerate() {
            if changed[index + 1..].iter().any(|(_, later)| reads(later, parameter)) {
                _ = write!(self.text, "const next${index}$_ = ");
                self.expr(value);
                self.push(";");
                held.push((parameter, index));
            } else if let Expr::Force(inner) = value
                && self.has_few_classes(parameter)
            {
                self.assignment(parameter, inner);
                self.new_line();
                self.evaluate(parameter);
            } else {
                self.assignment(parameter, value);
            }
            self.new_line();
        }
        for (parameter, index) in held {
            self.variable(parameter);
            _ = write!(self.text, " = next${index}$_;");
            self.new_line();
        }
        self.push("continue;");
    }
}

fn reads(expr: &Expr, variable: Variable) -> bool {
    matches!(expr, Expr::Variable(read) if *read == variable)
        || expr.operands().any(|operand| reads(operand, variable))
}
