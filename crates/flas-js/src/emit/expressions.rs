//! Writes expressions, with no more parentheses than they need.

use std::fmt::Write;

use flas_db::Name;
use flas_hir::body::BinaryOperator;
use flas_hir::{BUILTINS, TypeName};
use flas_ir::{Depth, Effect, Expr, Target, Test};

use super::Emitter;
use super::names::{EAGER, identifier, package_alias, write_escaped, write_string};
use crate::exports::module_of;

/// The most arguments that a thunk holds without an array.
const THUNK_ARGUMENTS: usize = 4;

/// JavaScript's levels of precedence, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Yield,
    Or,
    And,
    Equality,
    Order,
    Sum,
    Product,
    Prefix,
    Atom,
}

/// An operator's text, its level, and the level that its right operand needs.
fn operator_form(operator: BinaryOperator) -> (&'static str, Level, Level) {
    use BinaryOperator::*;
    match operator {
        Or => ("||", Level::Or, Level::Or),
        And => ("&&", Level::And, Level::And),
        Equal => ("===", Level::Equality, Level::Order),
        NotEqual => ("!==", Level::Equality, Level::Order),
        Less | LessOrEqual | Greater | GreaterOrEqual => {
            (operator.symbol(), Level::Order, Level::Sum)
        }
        Add | Subtract | Concatenate => (&operator.symbol()[..1], Level::Sum, Level::Product),
        Multiply | Divide | Remainder => (operator.symbol(), Level::Product, Level::Prefix),
    }
}

/// The runtime's function for an operator whose operands may be thunks or unset.
fn careful_form(operator: BinaryOperator) -> &'static str {
    use BinaryOperator::*;
    match operator {
        Add => "lazyAdd",
        Subtract => "lazySubtract",
        Multiply => "lazyMultiply",
        Divide => "lazyDivide",
        Remainder => "lazyRemainder",
        Less => "less",
        LessOrEqual => "lessOrEqual",
        Greater => "greater",
        GreaterOrEqual => "greaterOrEqual",
        Concatenate | Equal | NotEqual | And | Or => "equal",
    }
}

impl Emitter<'_> {
    fn level(&self, expr: &Expr) -> Level {
        match expr {
            Expr::Force(_) if self.is_twin => Level::Yield,
            Expr::Call(target, _) if self.yields(*target) => Level::Yield,
            Expr::Binary(operator, _) => operator_form(*operator).1,
            Expr::Negate(_) | Expr::Not(_) => Level::Prefix,
            Expr::Number(number)
                if number.value().is_sign_negative() || number.value().is_infinite() =>
            {
                Level::Product
            }
            Expr::Is(Test::Described(_), _) => Level::Atom,
            Expr::Is(Test::Instance(_) | Test::Failure, _) => Level::Order,
            Expr::Is(..) => Level::Equality,
            _ => Level::Atom,
        }
    }

    pub(super) fn yields(&self, target: Target) -> bool {
        self.is_twin
            && match target {
                Target::Function(id) => self.module.functions[id.0].depth != Depth::Shallow,
                _ => matches!(target, Target::Foreign(..) | Target::Runtime(_, Effect::Evaluates)),
            }
    }

    fn operand(&mut self, expr: &Expr, needed: Level) {
        let is_looser = self.level(expr) < needed;
        self.push(if is_looser { "(" } else { "" });
        self.expr(expr);
        self.push(if is_looser { ")" } else { "" });
    }

    /// With a test of its own, a loop that never meets a thunk can keep its numbers in registers.
    fn number_operand(&mut self, expr: &Expr, needed: Level) {
        match expr {
            Expr::Force(inner) if self.is_in_loop && matches!(**inner, Expr::Variable(_)) => {
                self.push("(");
                self.test(&Test::Number, inner);
                self.push(" ? ");
                self.expr(inner);
                self.push(" : ");
                self.expr(expr);
                self.push(")");
            }
            _ => self.operand(expr, needed),
        }
    }

    pub(super) fn expr(&mut self, expr: &Expr) {
        match expr {
            Expr::Number(number) => self.number(number.value()),
            Expr::String(text) => write_string(&mut self.text, text),
            Expr::Boolean(truth) => self.push(if *truth { "true" } else { "false" }),
            Expr::Null => self.push("null"),
            Expr::Variable(variable) => self.variable(*variable),
            Expr::Reference(target) => self.target(*target),
            Expr::Class(name) => self.class_name(*name),
            Expr::Singleton(name) if *name == BUILTINS.nil => self.runtime("nil"),
            Expr::Singleton(name) => {
                self.class_name(*name);
                self.push(".$only");
            }
            Expr::New(name, arguments) => {
                self.push("new ");
                self.class_name(*name);
                self.arguments(arguments);
            }
            Expr::Array(items) => self.array(items),
            Expr::Record(entries) => self.record(entries),
            Expr::Field(whole, name) => {
                self.operand(whole, Level::Atom);
                self.push(".");
                self.push(name);
            }
            Expr::Item(whole, index) => {
                self.operand(whole, Level::Atom);
                _ = write!(self.text, "[{index}]");
            }
            Expr::Call(target, arguments) if self.yields(*target) => {
                self.push("yield ");
                self.thunk(*target, arguments);
            }
            Expr::Call(target, arguments) => {
                self.target(*target);
                self.arguments(arguments);
            }
            Expr::Force(inner) if self.is_twin => {
                self.push("yield ");
                self.expr(inner);
            }
            Expr::Force(inner) => {
                self.runtime("force");
                self.arguments(std::slice::from_ref(inner));
            }
            // The passes leave none of these, and an evaluated value is a valid lazy one.
            Expr::Lazy(inner) => self.operand(inner, Level::Atom),
            Expr::Delay(target, arguments) => self.thunk(*target, arguments),
            Expr::Eager(target, arguments) => {
                self.target(*target);
                self.push(EAGER);
                self.arguments(arguments);
            }
            Expr::Speculate(operator, operands) | Expr::Compare(operator, operands) => {
                self.runtime(careful_form(*operator));
                self.arguments(&operands[..]);
            }
            Expr::Binary(operator, operands) => {
                let (symbol, left, right) = operator_form(*operator);
                let write =
                    if operator.is_arithmetic() { Self::number_operand } else { Self::operand };
                write(self, &operands[0], left);
                self.text.extend([" ", symbol, " "]);
                write(self, &operands[1], right);
            }
            Expr::Concatenate(parts) => self.template_string(parts),
            Expr::Negate(operand) | Expr::Not(operand) => {
                self.push(if matches!(expr, Expr::Not(_)) { "!" } else { "-" });
                self.operand(operand, Level::Atom);
            }
            Expr::Is(test, subject) => self.test(test, subject),
        }
    }

    fn number(&mut self, value: f64) {
        // A program may have a struct named `Infinity`.
        _ = match value {
            _ if value.is_infinite() => write!(self.text, "{} / 0", value.signum()),
            _ if value == 0.0 || (1e-6..1e21).contains(&value.abs()) => {
                write!(self.text, "{value}")
            }
            _ => write!(self.text, "{value:e}"),
        };
    }

    fn target(&mut self, target: Target) {
        match target {
            Target::Function(id) => self.push(&identifier(self.module.functions[id.0].name)),
            Target::Own(name) => self.push(&identifier(name)),
            Target::Runtime(name, _) => self.runtime(name),
            Target::Foreign(package, name) => {
                self.imports.packages.insert(package);
                self.text.extend([&package_alias(package), ".", &identifier(name)]);
            }
        }
    }

    fn class_name(&mut self, name: TypeName) {
        if name.package == BUILTINS.package {
            let native = [format!("{}Value", name.name), name.name.to_string()]
                .into_iter()
                .find(|it| module_of(it).is_some());
            if let Some(native) = native {
                return self.runtime(native);
            }
        }
        let is_own = self.module.package == Some(name.package);
        self.target(if is_own {
            Target::Own(name.name)
        } else {
            Target::Foreign(name.package, name.name)
        });
    }

    pub(super) fn thunk(&mut self, target: Target, arguments: &[Expr]) {
        let is_wide = arguments.len() > THUNK_ARGUMENTS;
        self.runtime(if is_wide { "lazyMany" } else { "lazy" });
        self.push("(");
        self.target(target);
        self.push(if arguments.is_empty() { "" } else { ", " });
        if is_wide {
            self.array(arguments)
        } else {
            self.separated(arguments)
        }
        self.push(")");
    }

    fn separated(&mut self, items: &[Expr]) {
        for (index, item) in items.iter().enumerate() {
            self.push(if index == 0 { "" } else { ", " });
            self.expr(item);
        }
    }

    pub(super) fn arguments(&mut self, arguments: &[Expr]) {
        self.push("(");
        self.separated(arguments);
        self.push(")");
    }

    fn array(&mut self, items: &[Expr]) {
        self.push("[");
        if items.iter().any(|item| matches!(item, Expr::Record(_))) {
            self.on_lines(items, Self::expr);
        } else {
            self.separated(items);
        }
        self.push("]");
    }

    fn record(&mut self, entries: &[(Name, Expr)]) {
        let entry = |emitter: &mut Self, (key, value): &(Name, Expr)| {
            if key.contains('-') {
                write_string(&mut emitter.text, key)
            } else {
                emitter.push(key)
            }
            emitter.push(": ");
            emitter.expr(value);
        };
        let is_nested = |value: &Expr| {
            matches!(value, Expr::Record(_))
                || value.operands().any(|it| it.operands().next().is_some())
        };
        self.push("{");
        if entries.iter().any(|(_, value)| is_nested(value)) {
            self.on_lines(entries, entry);
        } else {
            for (index, each) in entries.iter().enumerate() {
                self.push(if index == 0 { " " } else { ", " });
                entry(self, each);
            }
            self.push(if entries.is_empty() { "" } else { " " });
        }
        self.push("}");
    }

    fn on_lines<Item>(&mut self, items: &[Item], write: impl Fn(&mut Self, &Item)) {
        self.indent += 1;
        for item in items {
            self.new_line();
            write(self, item);
            self.push(",");
        }
        self.indent -= 1;
        self.new_line();
    }

    /// An unset part gives "" in a template string, where `+` would fail.
    fn template_string(&mut self, parts: &[Expr]) {
        self.push("`");
        for part in parts {
            if let Expr::String(text) = part {
                write_escaped(&mut self.text, text, '`');
            } else {
                self.push("${");
                self.expr(part);
                self.push("}");
            }
        }
        self.push("`");
    }

    fn test(&mut self, test: &Test, subject: &Expr) {
        match test {
            Test::Described(datum) => {
                self.runtime("isType");
                _ = write!(self.text, "({datum}, ");
                self.expr(subject);
                return self.push(")");
            }
            Test::Number | Test::String => self.push("typeof "),
            _ => {}
        }
        self.operand(subject, Level::Prefix);
        let is_class = matches!(test, Test::Instance(_) | Test::Failure);
        self.push(if is_class { " instanceof " } else { " === " });
        match test {
            Test::Number => self.push("\"number\""),
            Test::String => self.push("\"string\""),
            Test::Boolean(truth) => self.expr(&Expr::Boolean(*truth)),
            Test::EqualsNumber(number) => self.number(number.value()),
            Test::EqualsString(text) => write_string(&mut self.text, text),
            Test::Singleton(name) => self.expr(&Expr::Singleton(*name)),
            Test::Instance(name) => self.class_name(*name),
            Test::Failure => self.runtime("Failure"),
            Test::Described(_) => {}
        }
    }
}
