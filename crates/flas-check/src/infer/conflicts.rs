//! Words the solver's conflicts, from the reason that each type was expected.

use flas_db::{Code, Diagnostic};
use flas_hir::body::Expr;
use flas_hir::{BUILTINS, Node, Place, Symbol, TypeName};

use super::Checker;
use super::reasons::{Reason, Why};
use super::wording::{listed, ordinal, with_article};
use crate::solver::{Bound, Cause, Conflict, Term};

impl Checker<'_> {
    fn reason(&self, cause: Cause) -> Reason {
        self.reasons[cause.index as usize]
    }

    fn place_of(&self, cause: Cause) -> Place {
        let reason = self.reason(cause);
        Place::Node(self.units[reason.unit].def, reason.node)
    }

    /// Reports that the constraint `cause` failed as it was added.
    pub(super) fn report_unexpected(
        &mut self,
        actual: Term,
        expected: Term,
        cause: Cause,
        conflict: &Conflict,
    ) {
        let Conflict::Mismatch { lower, upper } = *conflict else { return };
        let mut error = self.mismatch(actual, expected, cause, lower.term, upper.term);
        if upper.cause.index != cause.index {
            error = error.related(
                self.place_of(upper.cause),
                format!("this needs {}", self.wanted(upper.term)),
            );
        } else if lower.cause.index != cause.index && self.reason(lower.cause).why != Why::Use {
            error = error.related(
                self.place_of(lower.cause),
                format!("because of this, it can be {}", self.describe(lower.term)),
            );
        }
        self.report(error);
    }

    /// Reports what the solver found as it chose types.
    pub(super) fn report_solver_conflicts(&mut self) {
        let current = self.current;
        for conflict in std::mem::take(&mut self.solver.conflicts) {
            let blamed = match &conflict {
                Conflict::Mismatch { upper: bound, .. }
                | Conflict::NoJoin(_, bound)
                | Conflict::Ambiguous(_, bound, _)
                | Conflict::NoMeet(_, bound)
                | Conflict::Infinite(bound) => bound.cause,
            };
            self.switch_to(self.reason(blamed).unit);
            // Swapped arguments give both, and the mismatch is the one that shows the mistake.
            let is_mismatch = |it: &Diagnostic<Place>| it.code == Code::TypeMismatch;
            if matches!(conflict, Conflict::Infinite(_))
                && self.facts().problems.iter().any(is_mismatch)
            {
                continue;
            }
            let error = match conflict {
                Conflict::Mismatch { lower, upper } => {
                    self.mismatch(lower.term, upper.term, blamed, lower.term, upper.term)
                }
                Conflict::NoJoin(first, second) => self.no_join(first, second),
                Conflict::Ambiguous(first, second, unions) => {
                    self.ambiguous(first, second, &unions)
                }
                Conflict::NoMeet(first, second) => self.no_meet(first, second),
                Conflict::Infinite(_) => self.infinite(blamed),
            };
            self.report(error);
        }
        self.switch_to(current);
    }

    /// `lower` and `upper` are the parts of `actual` and `expected` that do not fit.
    fn mismatch(
        &self,
        actual: Term,
        expected: Term,
        cause: Cause,
        lower: Term,
        upper: Term,
    ) -> Diagnostic<Place> {
        let Reason { node, why, .. } = self.reason(cause);
        // Between `True` and `False`, or `Nil` and `Cons`, the broad name would hide the point.
        let narrow = [BUILTINS.true_, BUILTINS.false_, BUILTINS.nil].map(Some);
        let shown = if narrow.contains(&self.solver.name(upper)) {
            self.show(actual, false)
        } else {
            self.show_broadly(actual)
        };
        let (found, message) = (with_article(&shown), self.requirement(why, expected));
        let code = if why == Why::Called { Code::NotAFunction } else { Code::TypeMismatch };
        let mut error = self.error(code, node, format!("{message}, but this is {found}"));
        if !matches!(why, Why::Called | Why::Message | Why::Tuple(_)) {
            error =
                error.label(format!("expected `{}`, found `{shown}`", self.show(expected, true)));
        }
        if let Some((symbol, text)) = self.source_of_expectation(why) {
            error = error.related(Place::Definition(symbol), text);
        }
        let is_whole = self.solver.values(actual).contains(&self.solver.resolve(lower));
        self.advise(error, node, why, lower, upper, is_whole)
    }

    /// What a place asks of its value: "a condition must be a `Boolean`".
    fn requirement(&self, why: Why, expected: Term) -> String {
        let wanted = self.wanted(expected);
        match why {
            Why::Argument(function, index) => {
                format!("{} of {} must be {wanted}", ordinal(index), self.callee_name(function))
            }
            Why::ContractArgument(_, method, index) => {
                format!("{} of `{method}` must be {wanted}", ordinal(index))
            }
            Why::Operand(operator) => {
                format!("`{}` needs {wanted} on each side", operator.symbol())
            }
            Why::Negated if expected == Term::BOOLEAN => format!("`!` needs {wanted}"),
            Why::Negated => format!("`-` needs {wanted}"),
            Why::Tuple(length) => format!("{length} names need a tuple of {length} values"),
            Why::Style => format!("a style must be {wanted}"),
            Why::Condition => format!("a condition must be {wanted}"),
            Why::Result(name) => format!("`{name}` must give {wanted}"),
            Why::Item => format!("each item of this list must be {wanted}"),
            Why::Field(_, name) => format!("`{name}` holds {wanted}"),
            Why::Assigned => format!("this slot holds {wanted}"),
            Why::Message => "only messages can be sent".to_owned(),
            Why::Handler => format!("the handler here must be {wanted}"),
            Why::Called => "only a function can be given arguments".to_owned(),
            Why::Role(role) => format!("{role} must be {wanted}"),
            Why::Pattern | Why::Expected | Why::Use => format!("{wanted} is needed here"),
        }
    }

    /// The user's own declaration that a type comes from.
    fn source_of_expectation(&self, why: Why) -> Option<(Symbol, String)> {
        let (package, symbol, text) = match why {
            Why::Field(owner, name) => {
                (owner.package, Symbol::Field(owner, name), "declared here".to_owned())
            }
            Why::ContractArgument(contract, name, _) => (
                contract.package,
                Symbol::ContractMethod(contract, name),
                "declared here".to_owned(),
            ),
            Why::Argument(function, index) => match self.body[function] {
                Expr::Global(def) if def != self.def => {
                    (def.package, Symbol::Def(def), "defined here".to_owned())
                }
                Expr::Struct(name) => {
                    let field = self.declaration(name)?.as_struct()?.arguments().nth(index)?;
                    (
                        name.package,
                        Symbol::Field(name, field.name),
                        "the argument is for this field".to_owned(),
                    )
                }
                _ => return None,
            },
            _ => return None,
        };
        (package != BUILTINS.package).then_some((symbol, text))
    }

    /// Labels both of two values that meet, unless they are at one place.
    fn pair(
        &self,
        code: Code,
        first: Bound,
        second: Bound,
        message: String,
        verb: &str,
    ) -> Diagnostic<Place> {
        let error = Diagnostic::new(code, self.place_of(second.cause), message);
        if self.place_of(first.cause) == self.place_of(second.cause) {
            return error;
        }
        error.label(format!("this {verb} {}", self.describe(second.term))).related(
            self.place_of(first.cause),
            format!("this {verb} {}", self.describe(first.term)),
        )
    }

    fn no_join(&self, first: Bound, second: Bound) -> Diagnostic<Place> {
        let (one, other) = (self.describe(first.term), self.describe(second.term));
        let why = self.reason(second.cause).why;
        let message = match why {
            Why::Result(name) => format!("`{name}` gives {one} in one case and {other} in another"),
            Why::Operand(operator) => {
                format!("`{}` cannot compare {one} with {other}", operator.symbol())
            }
            Why::Expected => format!("this expects {other}, but the value is {one}"),
            Why::Pattern => format!("this parameter is matched as {one} and as {other}"),
            Why::Argument(function, _) => format!(
                "{} needs values of one type here, but gets {one} and {other}",
                self.callee_name(function)
            ),
            _ => format!("{one} and {other} meet here, and no type has both"),
        };
        let error = self.pair(Code::NoCommonType, first, second, message, "is");
        match why {
            Why::Pattern => error.help("declare a union of them, or add a case with `(Any value)`"),
            Why::Result(_) => error.help("to allow both, declare a union that lists them"),
            _ => error,
        }
    }

    fn ambiguous(&self, first: Bound, second: Bound, unions: &[TypeName]) -> Diagnostic<Place> {
        let (one, other) = (self.show(first.term, false), self.show(second.term, false));
        let message = format!(
            "`{one}` and `{other}` are together in {}, so the type here is unclear",
            listed(unions.iter().map(|it| it.name))
        );
        let help = match self.reason(second.cause).why {
            Why::Pattern => format!("say which with a last case: `({} other)`", unions[0].name),
            _ => format!("say which with a cast on one of them: `cast {} …`", unions[0].name),
        };
        self.pair(Code::AmbiguousUnion, second, first, message, "is").help(help)
    }

    fn no_meet(&self, first: Bound, second: Bound) -> Diagnostic<Place> {
        let subject = match self.reason(second.cause).node {
            Node::Expr(expr)
                if matches!(self.body[expr], Expr::Local(_)) && second.cause.is_outermost =>
            {
                self.callee_name(expr)
            }
            _ => "one value".to_owned(),
        };
        let message = format!(
            "{subject} is used both as {} and as {}",
            self.wanted(first.term),
            self.wanted(second.term)
        );
        self.pair(Code::TypeMismatch, first, second, message, "use needs")
    }

    fn infinite(&self, cause: Cause) -> Diagnostic<Place> {
        let message = "the type of this would have to contain itself";
        Diagnostic::new(Code::InfiniteType, self.place_of(cause), message).help(
            "look for a missing argument, or a list where an item should be; \
             a recursive type needs a struct",
        )
    }
}
