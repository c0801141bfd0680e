//! What most likely mends a mismatch of types: a line of help, and a fix where there is one.

use flas_db::{Diagnostic, Edit, Name};
use flas_hir::body::{BinaryOperator, Expr, ExprId, Pattern};
use flas_hir::{Node, Place, Type};

use super::Checker;
use super::reasons::Why;
use super::wording::count;
use crate::solver::{Head, Term};

const SHOW: &str = "`show` turns any value into text";

impl Checker<'_> {
    /// Adds what most likely mends a mismatch. `is_whole` tells if `lower` is the value's own type.
    pub(super) fn advise(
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
            let (union, member) = (self.show(lower, false), self.wanted(upper));
            return error.help(format!(
                "only some values of `{union}` are {member}; \
                 a function with a case for each can tell them apart"
            ));
        }
        if !is_whole {
            return error.help(format!(
                "within it, {} is not {}",
                self.describe(lower),
                self.wanted(upper)
            ));
        }
        if let Some(help) = self.field_meant(node) {
            return error.help(help);
        }
        self.advise_on_value(error, node, why, lower, upper)
    }

    /// The slips that a value's own type and its use give away.
    fn advise_on_value(
        &self,
        error: Diagnostic<Place>,
        node: Node,
        why: Why,
        lower: Term,
        upper: Term,
    ) -> Diagnostic<Place> {
        let is_tuple = matches!(node, Node::Expr(it) if matches!(self.body[it], Expr::Tuple(_)));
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
            Why::Argument(..) if is_tuple => {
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

    /// Help for a variable that was probably meant as a field. `(Circle radius)` looks like
    /// `(Cons head tail)`, but a type and one name make a typed pattern, which names the whole.
    pub(super) fn field_meant(&self, node: Node) -> Option<String> {
        let Node::Expr(expr) = node else { return None };
        let (variable, written) = self.typed_variable(expr)?;
        let declared = self.declaration(written.name()?)?;
        let field = match &declared.as_struct()?.fields[..] {
            [only] if matches!(only.declared_type, Type::Parameter(_)) => only.name,
            _ => declared.field(variable)?.name,
        };
        let owner = declared.name.name;
        Some(format!(
            "`{variable}` here is the whole `{owner}`; \
             to name its field, write `({owner} {{{field}: v}})`"
        ))
    }

    /// The name and the written type of a variable that a typed pattern binds.
    fn typed_variable(&self, expr: ExprId) -> Option<(Name, &Type)> {
        let Expr::Local(local) = self.body[expr] else { return None };
        self.body.patterns.iter().find_map(|pattern| match pattern {
            Pattern::Typed(written, Some(bound)) if *bound == local => {
                Some((self.body[local].name, written))
            }
            _ => None,
        })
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
        if !after.is_empty() {
            edits.push(Edit { place: Place::After(self.def, node), text: after.to_owned() });
        }
        error.fix(format!("Wrap in `{function}`"), edits)
    }
}
