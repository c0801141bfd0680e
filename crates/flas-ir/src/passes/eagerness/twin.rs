//! Makes a function's eager twin. All that a statement would evaluate or could fail on is checked
//! before it, even where `&&` would have skipped it: that can only make the twin give up sooner.

use flas_db::Name;
use flas_hir::body::BinaryOperator;

use super::{Plan, Plans};
use crate::{
    EagerTwin, Effect, Expr, Function, FunctionId, Need, Statement, Target, Test, Variable,
};

/// The runtime's functions that cannot fail, and evaluate nothing, when all they get is numbers.
pub(super) fn is_numeric(name: &str) -> bool {
    matches!(
        name,
        "compare" | "equal" | "floor" | "power" | "sqrt" | "exp" | "ln" | "sin" | "cos" | "atan2"
    )
}

/// The runtime's eager twin of a function that applies function values.
pub(super) fn eager_application(target: Target) -> Option<Target> {
    let name = match target {
        Target::Runtime(name, _) if name == "apply1" => "applyEagerly1",
        Target::Runtime(name, _) if name == "apply2" => "applyEagerly2",
        _ => return None,
    };
    Some(Target::Runtime(Name::from(name), Effect::Builds))
}

pub(super) fn make(
    id: FunctionId,
    function: &Function,
    plan: Plan,
    plans: &Plans,
    is_applied: bool,
) -> EagerTwin {
    let mut maker = Maker {
        id,
        plan,
        plans,
        fuel: None,
        last_index: u32::MAX,
        met: Vec::new(),
        output: Vec::new(),
    };
    if plan.fuel.is_some() {
        let fuel = maker.new_variable(Name::from("fuel"));
        let is_spent = Expr::Is(
            Test::EqualsNumber(flas_hir::body::Number::new(0.0)),
            Box::new(Expr::Variable(fuel)),
        );
        maker.output.push(Statement::If(is_spent, vec![Statement::GiveUp], Vec::new()));
        maker.fuel = Some(fuel);
    }
    maker.statements(&function.prologue);
    maker.statements(&function.body);
    EagerTwin { eagerness: plan.eagerness, fuel: maker.fuel, is_applied, body: maker.output }
}

struct Maker<'a> {
    id: FunctionId,
    plan: Plan,
    plans: &'a Plans<'a>,
    fuel: Option<Variable>,
    /// New variables count down, so as to miss the function's own.
    last_index: u32,
    /// The needs that have been checked on the way here, by the indexes of their variables.
    met: Vec<(u32, Need)>,
    output: Vec<Statement>,
}

impl Maker<'_> {
    fn statements(&mut self, statements: &[Statement]) {
        for statement in statements {
            let made = match statement {
                Statement::Evaluate(variable) => {
                    self.require(*variable, Need::Value);
                    continue;
                }
                Statement::Bind(variable, value) => Statement::Bind(*variable, self.value(value)),
                Statement::If(condition, then, otherwise) => {
                    let condition = self.value(condition);
                    let then = self.branch(then, proved_number(&condition));
                    Statement::If(condition, then, self.branch(otherwise, None))
                }
                Statement::Return(value) if is_failure(value) => Statement::GiveUp,
                Statement::Return(value) => Statement::Return(self.unforced(value).0),
                Statement::Repeat(arguments) => {
                    Statement::Return(self.delay(Target::Function(self.id), arguments))
                }
                Statement::Do(value) => Statement::Do(self.value(value)),
                Statement::Origin(_) | Statement::Require(..) | Statement::GiveUp => continue,
            };
            self.output.push(made);
        }
    }

    fn branch(&mut self, statements: &[Statement], number: Option<Variable>) -> Vec<Statement> {
        let (outer, met) = (std::mem::take(&mut self.output), self.met.len());
        self.met.extend(number.map(|variable| (variable.index, Need::Number)));
        self.statements(statements);
        self.met.truncate(met);
        std::mem::replace(&mut self.output, outer)
    }

    /// An expression with the same value, and whether it may be a thunk where the original is not.
    fn unforced(&mut self, expr: &Expr) -> (Expr, bool) {
        let numbers =
            |maker: &mut Self, two: &[Expr; 2]| Box::new(two.each_ref().map(|it| maker.number(it)));
        let made = match expr {
            _ if is_failure(expr) => {
                self.output.push(Statement::GiveUp);
                Expr::Null
            }
            Expr::Force(inner) => return (self.unforced(inner).0, true),
            Expr::Call(target, arguments) if let Some(eager) = eager_application(*target) => {
                return (Expr::Call(eager, self.values(arguments)), true);
            }
            Expr::Call(Target::Runtime(name, _), arguments) if is_numeric(name) => {
                let arguments: Vec<Expr> = arguments.iter().map(|it| self.number(it)).collect();
                Expr::runtime(name, Effect::Builds, arguments)
            }
            Expr::Call(target @ (Target::Function(_) | Target::Foreign(..)), arguments) => {
                return (Expr::Eager(*target, self.values(arguments)), true);
            }
            Expr::Delay(target, arguments) => self.delay(*target, arguments),
            Expr::Binary(operator, two) if operator.is_arithmetic() => {
                Expr::Binary(*operator, numbers(self, two))
            }
            Expr::Compare(operator, two) => Expr::Binary(*operator, numbers(self, two)),
            Expr::Speculate(operator, two) if two.iter().all(|it| self.is_number(it)) => {
                Expr::Binary(*operator, two.clone())
            }
            Expr::Negate(operand) => Expr::Negate(Box::new(self.number(operand))),
            _ => {
                let mut copy = expr.clone();
                copy.operands_mut().for_each(|operand| *operand = self.value(operand));
                copy
            }
        };
        (made, false)
    }

    fn value(&mut self, expr: &Expr) -> Expr {
        match self.unforced(expr) {
            (value, true) => self.checked(value, Need::Value),
            (value, false) => value,
        }
    }

    fn values(&mut self, exprs: &[Expr]) -> Vec<Expr> {
        exprs.iter().map(|expr| self.value(expr)).collect()
    }

    fn number(&mut self, expr: &Expr) -> Expr {
        match self.unforced(expr).0 {
            number @ (Expr::Number(_) | Expr::Negate(_)) => number,
            number @ Expr::Binary(operator, _) if operator.is_arithmetic() => number,
            other => self.checked(other, Need::Number),
        }
    }

    fn is_number(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Variable(variable) => self.met.contains(&(variable.index, Need::Number)),
            _ => matches!(expr, Expr::Number(_)),
        }
    }

    fn delay(&mut self, target: Target, arguments: &[Expr]) -> Expr {
        let mut arguments = self.values(arguments);
        if let Some(eager) = eager_application(target) {
            return Expr::Call(eager, arguments);
        }
        if let Some(fuel) = self.fuel.filter(|_| target == Target::Function(self.id)) {
            let operands = [Expr::Variable(fuel), Expr::number(1)];
            arguments.push(Expr::Binary(BinaryOperator::Subtract, Box::new(operands)));
        } else if self.plans.eagerness(target, self.plan.rank).is_none() {
            return Expr::Delay(target, arguments);
        }
        Expr::Eager(target, arguments)
    }

    /// A variable with a value, after a check that it meets a need.
    fn checked(&mut self, value: Expr, need: Need) -> Expr {
        let variable = match value {
            Expr::Variable(variable) => variable,
            _ => {
                let variable = self.new_variable(if let Expr::Field(_, name) = value {
                    name
                } else {
                    Name::from("value")
                });
                self.output.push(Statement::Bind(variable, value));
                variable
            }
        };
        self.require(variable, need);
        Expr::Variable(variable)
    }

    fn require(&mut self, variable: Variable, need: Need) {
        if self.met.iter().any(|&(index, met)| index == variable.index && met >= need) {
            return;
        }
        self.met.push((variable.index, need));
        // A stricter check takes the place of one that only checks have followed.
        let mut checks = self.output.iter_mut().rev().map_while(|statement| match statement {
            Statement::Require(checked, need) => Some((*checked, need)),
            _ => None,
        });
        match checks.find(|(checked, _)| *checked == variable) {
            Some((_, earlier)) => *earlier = need,
            None => self.output.push(Statement::Require(variable, need)),
        }
    }

    fn new_variable(&mut self, name: Name) -> Variable {
        self.last_index -= 1;
        Variable { index: self.last_index, name, is_evaluated: false }
    }
}

/// The variable that holds a number wherever a condition holds.
fn proved_number(condition: &Expr) -> Option<Variable> {
    match condition {
        Expr::Is(Test::Number, subject) if let Expr::Variable(variable) = **subject => {
            Some(variable)
        }
        _ => None,
    }
}

fn is_failure(expr: &Expr) -> bool {
    matches!(expr, Expr::Call(Target::Runtime(name, _), _) if *name == "fail")
}
