//! Words the solver's conflicts, from the reason that each type was expected.

use flas_db::{Code, Diagnostic, Edit, Name};
use flas_hir::body::{BinaryOperator, Expr, ExprId};
use flas_hir::{BUILTINS, Node, Place, Symbol, TypeName};

use super::{Checker, count, listed};
use crate::solver::{Bound, Cause, Conflict, Head, Term};

const SHOW: &str = "`show` turns any value into text";

/// Where a constraint comes from.
#[derive(Clone, Copy)]
pub(super) struct Reason {
    pub unit: usize,
    pub node: Node,
    pub why: Why,
}

/// What a value is used as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Why {
    /// An argument of the function that this expression gives.
    Argument(ExprId, usize),
    /// An argument of a contract's method in a test step or a route.
    ContractArgument(TypeName, Name, usize),
    Operand(BinaryOperator),
    Negated,
    /// The value of a tuple definition with so many names.
    Tuple(usize),
    Style,
    Condition,
    /// One of the values that a function can give.
    Result(Name),
    Item,
    /// The value for a field or a state member.
    Field(TypeName, Name),
    /// The value for a slot of a type that is only inferred.
    Assigned,
    Message,
    Handler,
    Called,
    Pattern,
    /// The value that `assert` expects.
    Expected,
    /// Something whose place has a fixed type, as this text says: "the name of a subscription".
    Role(&'static str),
    /// A use of a polymorphic definition.
    Use,
}

pub(super) fn with_article(shown: &str) -> String {
    let mut depth = 0;
    let is_function = shown.chars().any(|character| {
        depth +=
            i32::from(matches!(character, '(' | '[')) - i32::from(matches!(character, ')' | ']'));
        character == '>' && depth == 0
    });
    match shown {
        _ if is_function => format!("a function `{shown}`"),
        _ if shown.starts_with(['A', 'E', 'I', 'O']) => format!("an `{shown}`"),
        _ => format!("a `{shown}`"),
    }
}

fn ordinal(index: usize) -> String {
    const WORDS: [&str; 6] = ["first", "second", "third", "fourth", "fifth", "sixth"];
    WORDS
        .get(index)
        .map_or_else(|| format!("argument {}", index + 1), |word| format!("the {word} argument"))
}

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
                Conflict::Mismatch { lower, upper } => self.mismatch(lower.term, upper.term, blamed, lower.term, upper.term),
                Conflict::NoJoin(first, second) => self.no_join(first, second),
                Conflict::Ambiguous(first, second, unions) => self.ambiguous(first, second, &unions),
                Conflict::NoMeet(first, second) => self.no_meet(first, second),
                Conflict::Infinite(_) => Diagnostic::new(Code::InfiniteType, self.place_of(blamed), "the type of this would have to contain itself")
                    .help("look for a missing argument, or a list where an item should be; a recursive type needs a struct"),
            };
            self.report(error);
        }
        self.switch_to(current);
    }

    fn wanted(&self, term: Term) -> String {
        with_article(&self.show(term, true))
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
        let is_narrow = [BUILTINS.true_, BUILTINS.false_, BUILTINS.nil].map(Some);
        let shown = match is_narrow.contains(&self.solver.name(upper)) {
            true => self.show(actual, false),
            false => self.show_broadly(actual),
        };
        let (found, wanted) = (with_article(&shown), self.wanted(expected));
        let message = match why {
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
        };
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

    /// Adds what most likely mends a mismatch. `is_whole` tells if `lower` is the value's own type.
    fn advise(
        &self,
        error: Diagnostic<Place>,
        node: Node,
        why: Why,
        lower: Term,
        upper: Term,
        is_whole: bool,
    ) -> Diagnostic<Place> {
        let (lower, upper) = (self.solver.resolve(lower), self.solver.resolve(upper));
        let is_part_of = |union: Term, member: Term| {
            let names = self.solver.name(union).zip(self.solver.name(member));
            names.is_some_and(|(union, member)| self.solver.hierarchy.is_subtype(member, union))
        };
        if lower == Term::ANY && matches!(self.solver.head(upper), Some(Head::Rigid(_))) {
            return error.help(
                "what an object's type variable stands for is not known when the program runs, \
                 so no cast or pattern can check for it",
            );
        }
        if lower == Term::ANY && is_whole {
            let error = error.help("a value of type `Any` needs a `cast` before it can be used");
            let cast = format!("cast {}", self.show(upper, true));
            return self.offer_wrapping(error, node, &cast, why);
        }
        if self.solver.head(lower) == Some(Head::Function)
            && self.solver.head(upper) != Some(Head::Function)
        {
            let lacking = count(self.parameter_count(lower), "more argument");
            let reminder = match why {
                Why::Operand(BinaryOperator::Subtract) => {
                    "; a negative argument needs parentheses, as in `(-1)`"
                }
                _ => "",
            };
            return error.help(format!("it needs {lacking} to give a value{reminder}"));
        }
        if is_part_of(lower, upper) {
            return error.help(format!("only some values of `{}` are {}; a function with a case for each can tell them apart", self.show(lower, false), self.wanted(upper)));
        }
        if !is_whole {
            return error.help(format!(
                "within it, {} is not {}",
                self.describe(lower),
                self.wanted(upper)
            ));
        }
        match why {
            Why::Operand(BinaryOperator::Add) if lower == Term::STRING => {
                error.help("strings are joined with `++`")
            }
            Why::Operand(BinaryOperator::Concatenate) if self.is_list(lower) => {
                error.help("lists are joined with `concatLists [first, second]`")
            }
            Why::Operand(
                BinaryOperator::Less
                | BinaryOperator::LessOrEqual
                | BinaryOperator::Greater
                | BinaryOperator::GreaterOrEqual,
            ) => error.help("this operator is for numbers; `compare` orders other values"),
            Why::Argument(..) if matches!(node, Node::Expr(it) if matches!(self.body[it], Expr::Tuple(_))) => {
                error.help("commas make a tuple; arguments are separated by spaces, as in `f a b`")
            }
            Why::Condition if lower == Term::NUMBER => {
                error.help("compare it with something: `… <> 0`")
            }
            Why::Message => error.help(
                "to log a value, send `Debug (show value)`; to store it, write `field <- value`",
            ),
            _ if upper == Term::STRING => self.offer_wrapping(error.help(SHOW), node, "show", why),
            _ if lower == Term::STRING && self.is_list(upper) => {
                error.help("a String is not a list; its length is `strlen text`")
            }
            _ if lower == Term::STRING && upper == Term::NUMBER => {
                error.help("`numberFromString` reads a number from a text")
            }
            _ => error,
        }
    }

    pub(super) fn is_list(&self, term: Term) -> bool {
        self.solver
            .name(term)
            .is_some_and(|name| [BUILTINS.list, BUILTINS.cons, BUILTINS.nil].contains(&name))
    }

    fn parameter_count(&self, function: Term) -> usize {
        let result = |&term: &Term| {
            (self.solver.head(term) == Some(Head::Function)).then(|| self.solver.arguments(term)[1])
        };
        std::iter::successors(Some(function), result).count() - 1
    }

    pub(super) fn offer_show(&self, error: Diagnostic<Place>, node: Node) -> Diagnostic<Place> {
        self.offer_wrapping(error.help(SHOW), node, "show", Why::Use)
    }

    /// Adds a fix that applies `function` to the expression at `node`.
    fn offer_wrapping(
        &self,
        error: Diagnostic<Place>,
        node: Node,
        function: &str,
        why: Why,
    ) -> Diagnostic<Place> {
        let Node::Expr(expr) = node else { return error };
        let is_term = !matches!(
            self.body[expr],
            Expr::Apply { .. }
                | Expr::Unary(..)
                | Expr::Binary(..)
                | Expr::Cast(..)
                | Expr::FromJson(..)
                | Expr::IsType(..)
                | Expr::TypeOf(_)
        );
        let takes_it =
            |it: &Expr| matches!(it, Expr::Apply { arguments, .. } if arguments.contains(&expr));
        let is_argument = matches!(why, Why::ContractArgument(..) | Why::Style)
            || self.body.exprs.iter().any(takes_it);
        let (before, after) = match (is_term, is_argument) {
            (true, true) => (format!("({function} "), ")"),
            (true, false) => (format!("{function} "), ""),
            (false, _) => (format!("{function} ("), ")"),
        };
        let mut edits = vec![Edit { place: Place::Before(self.def, node), text: before }];
        edits.extend(
            (!after.is_empty())
                .then(|| Edit { place: Place::After(self.def, node), text: after.to_owned() }),
        );
        error.fix(format!("Wrap in `{function}`"), edits)
    }

    pub(super) fn callee_name(&self, function: ExprId) -> String {
        let name = match self.body[function] {
            Expr::Local(local) => self.body[local].name,
            Expr::Global(def) => def.name,
            Expr::Struct(name) | Expr::Actor(name) => name.name,
            Expr::State(name) | Expr::Member { name, .. } | Expr::TemplateName { name, .. } => name,
            _ => return "this function".to_owned(),
        };
        format!("`{name}`")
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

    pub(super) fn report_disjoint_patterns(
        &mut self,
        first: Bound,
        second: Bound,
        unions: Vec<TypeName>,
    ) {
        self.solver.conflicts.push(if unions.is_empty() {
            Conflict::NoJoin(first, second)
        } else {
            Conflict::Ambiguous(first, second, unions)
        });
    }
}
