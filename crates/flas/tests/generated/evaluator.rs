//! The reference: a lazy interpreter that knows nothing of inferred types.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use super::syntax::{Case, Definition, Expr, Pattern, joined};
use super::types::{Type, fields, is_within, leaves};

/// Why there is no value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Stop {
    /// An Error. Its message is left out, as it is not defined which of two comes out.
    Failure,
    /// A value was used as a type that it is not.
    WrongType,
    /// The language leaves the outcome open, or it takes too long to find.
    Undefined,
}

type Outcome<'a> = Result<Value<'a>, Stop>;
type Delayed<'a> = Box<dyn Fn() -> Outcome<'a> + 'a>;
type Bindings<'a> = Vec<(&'a str, Thunk<'a>)>;
type Code<'a> = Rc<dyn Fn(&[Thunk<'a>]) -> Outcome<'a> + 'a>;

#[derive(Clone)]
enum Value<'a> {
    Number(f64),
    String(String),
    /// A tuple has the name "".
    Struct(&'static str, Vec<Thunk<'a>>),
    Hash(Vec<(&'static str, Thunk<'a>)>),
    /// With its arity and the arguments that it has so far.
    Function(Code<'a>, usize, Vec<Thunk<'a>>),
}

#[derive(Clone)]
struct Thunk<'a>(Rc<(OnceCell<Outcome<'a>>, Delayed<'a>)>);

#[derive(Clone, Default)]
struct Scope<'a>(Rc<OnceCell<(Bindings<'a>, Scope<'a>)>>);

const STRUCTS: [&str; 11] = [
    "True", "False", "Nil", "Cons", "Dot", "Circle", "Square", "Label", "Absent", "Present", "Both",
];

thread_local!(static STEPS_LEFT: Cell<usize> = const { Cell::new(0) });

/// What `show main` gives, with each Error written as `Error`.
pub(super) fn run(program: &[Definition]) -> Result<String, Stop> {
    STEPS_LEFT.set(5000);
    show(&Scope::default().define(program).find("main"), false)
}

fn delay<'a>(code: impl Fn() -> Outcome<'a> + 'a) -> Thunk<'a> {
    Thunk(Rc::new((OnceCell::new(), Box::new(code))))
}

fn ready(value: Value<'_>) -> Thunk<'_> {
    delay(move || Ok(value.clone()))
}

fn truth<'a>(holds: bool) -> Value<'a> {
    Value::Struct(if holds { "True" } else { "False" }, Vec::new())
}

fn function<'a>(arity: usize, code: impl Fn(&[Thunk<'a>]) -> Outcome<'a> + 'a) -> Outcome<'a> {
    if arity == 0 { code(&[]) } else { Ok(Value::Function(Rc::new(code), arity, Vec::new())) }
}

impl<'a> Thunk<'a> {
    fn force(&self) -> Outcome<'a> {
        STEPS_LEFT.set(STEPS_LEFT.get().checked_sub(1).ok_or(Stop::Undefined)?);
        self.0.0.get_or_init(&self.0.1).clone()
    }

    /// The value, or None for an Error.
    fn attempt(&self) -> Result<Option<Value<'a>>, Stop> {
        self.force().map(Some).or_else(|stop| (stop == Stop::Failure).then_some(None).ok_or(stop))
    }

    fn number(&self) -> Result<f64, Stop> {
        if let Value::Number(number) = self.force()? { Ok(number) } else { Err(Stop::WrongType) }
    }

    fn text(&self) -> Result<String, Stop> {
        if let Value::String(text) = self.force()? { Ok(text) } else { Err(Stop::WrongType) }
    }

    fn holds(&self) -> Result<bool, Stop> {
        let name = self.force()?.type_name();
        is_within(name, "Boolean").then_some(name == "True").ok_or(Stop::WrongType)
    }

    fn cell(&self) -> Result<Option<[Thunk<'a>; 2]>, Stop> {
        match self.force()? {
            Value::Struct("Cons" | "Nil", parts) => Ok(parts.try_into().ok()),
            _ => Err(Stop::WrongType),
        }
    }
}

impl Value<'_> {
    fn type_name(&self) -> &'static str {
        match self {
            Self::Number(_) => "Number",
            Self::String(_) => "String",
            Self::Struct(name, _) => name,
            Self::Hash(_) => "Hash",
            Self::Function(..) => "Function",
        }
    }
}

impl<'a> Scope<'a> {
    fn with(&self, bindings: Bindings<'a>) -> Self {
        Self(Rc::new(OnceCell::from((bindings, self.clone()))))
    }

    fn define(&self, definitions: &'a [Definition]) -> Self {
        let (inner, mut bindings) = (Self::default(), Vec::new());
        for Definition { names, cases } in definitions {
            let scope = inner.clone();
            let whole = delay(move || {
                let scope = scope.clone();
                function(cases[0].patterns.len(), move |given| scope.best_case(cases, given))
            });
            for (index, name) in names.iter().enumerate() {
                let whole = whole.clone();
                let item = move || match whole.force()? {
                    value if names.len() == 1 => Ok(value),
                    Value::Struct("", items) if items.len() == names.len() => items[index].force(),
                    _ => Err(Stop::WrongType),
                };
                bindings.push((name.as_str(), delay(item)));
            }
        }
        _ = inner.0.set((bindings, self.clone()));
        inner
    }

    fn find(&self, name: &'a str) -> Thunk<'a> {
        let Some((bindings, outer)) = self.0.get() else { return delay(move || builtin(name)) };
        bindings.iter().find(|it| it.0 == name).map_or_else(|| outer.find(name), |it| it.1.clone())
    }

    fn best_case(&self, cases: &'a [Case], given: &[Thunk<'a>]) -> Outcome<'a> {
        let catching = cases.iter().find(|it| matches!(it.patterns.first(), Some(Pattern::Error)));
        let is_caught = catching.is_some() && given[0].attempt()?.is_none();
        let (mut matching, mut failing) = (Vec::new(), Vec::new());
        for case in cases {
            if matches!(case.patterns.first(), Some(Pattern::Error)) != is_caught {
                continue;
            }
            let mut bindings = Vec::new();
            match match_all(&case.patterns, given, &mut bindings) {
                Ok(is_match) => matching.extend(is_match.then_some((case, bindings))),
                Err(Stop::Failure) => failing.push(case),
                Err(stop) => return Err(stop),
            }
        }
        let covers = |outer: &Case, inner: &Case| covers_all(&outer.patterns, &inner.patterns);
        let best = matching.iter().find(|it| matching.iter().all(|other| covers(other.0, it.0)));
        let (best, bindings) = best.ok_or(Stop::Failure)?;
        if failing.iter().any(|case| covers(best, case)) {
            return Err(Stop::Failure);
        }
        if failing.iter().any(|case| !covers(case, best)) {
            // Nothing says which of two unrelated cases is tried first.
            return Err(Stop::Undefined);
        }
        let scope = self.with(bindings.clone()).define(&best.nested);
        for (condition, value) in &best.branches {
            if condition.as_ref().map_or(Ok(true), |it| scope.delay(it).holds())? {
                return scope.evaluate(value);
            }
        }
        Err(Stop::Failure)
    }

    fn delay(&self, expr: &'a Expr) -> Thunk<'a> {
        let scope = self.clone();
        delay(move || scope.evaluate(expr))
    }

    fn evaluate(&self, expr: &'a Expr) -> Outcome<'a> {
        let each = |exprs: &'a [Expr]| exprs.iter().map(|it| self.delay(it));
        Ok(match expr {
            Expr::Number(number) => Value::Number(*number as f64),
            Expr::String(text) => Value::String((*text).to_owned()),
            Expr::Name(name) => self.find(name).force()?,
            Expr::Apply(function, all) => each(all).try_fold(self.evaluate(function)?, apply)?,
            Expr::Section(body) => {
                let scope = self.clone();
                function(1, move |given| scope.with(vec![("_", given[0].clone())]).evaluate(body))?
            }
            Expr::Binary(operator, two) => {
                operate(operator, &self.delay(&two[0]), &self.delay(&two[1]))?
            }
            Expr::Tuple(items) => Value::Struct("", each(items).collect()),
            Expr::List(items) => each(items).rfold(Value::Struct("Nil", vec![]), |rest, item| {
                Value::Struct("Cons", vec![item, ready(rest)])
            }),
            Expr::Hash(entries) => {
                Value::Hash(entries.iter().map(|(key, it)| (*key, self.delay(it))).collect())
            }
            Expr::Field(whole, field) => {
                let Value::Struct(name, parts) = self.evaluate(whole)? else {
                    return Err(Stop::WrongType);
                };
                let index = fields(name, &[]).iter().position(|it| it.0 == *field);
                parts[index.ok_or(Stop::WrongType)?].force()?
            }
            Expr::Cast(name, value) => Some(self.evaluate(value)?)
                .filter(|value| is_within(value.type_name(), name))
                .ok_or(Stop::Failure)?,
            Expr::IsType(name, value) => {
                let own = self.delay(value).attempt()?.map_or("Error", |it| it.type_name());
                truth(is_within(own, name))
            }
        })
    }
}

fn apply<'a>(callee: Value<'a>, argument: Thunk<'a>) -> Outcome<'a> {
    let Value::Function(code, arity, mut given) = callee else { return Err(Stop::WrongType) };
    given.push(argument);
    if given.len() == arity { code(&given) } else { Ok(Value::Function(code, arity, given)) }
}

fn builtin(name: &str) -> Outcome<'_> {
    match name {
        "Error" => function(1, |_| Err(Stop::Failure)),
        "spin" => function(1, |_| Err(Stop::Undefined)),
        "always" => function(2, |given| given[0].force()),
        "choose" => function(3, |given| given[if given[0].holds()? { 1 } else { 2 }].force()),
        "strlen" => function(1, |given| Ok(Value::Number(given[0].text()?.len() as f64))),
        "length" => function(1, |given| length(&given[0]).map(Value::Number)),
        "from" => function(1, |given| Ok(from(given[0].clone()))),
        "take" => function(2, |given| take(given[0].number()?, &given[1])),
        "assoc" => function(2, |given| {
            let Value::Hash(entries) = given[0].force()? else { return Err(Stop::WrongType) };
            let key = given[1].text()?;
            entries.iter().find(|it| it.0 == key).ok_or(Stop::Failure)?.1.force()
        }),
        _ => {
            let name = *STRUCTS.iter().find(|it| **it == name).expect(name);
            function(fields(name, &[]).len(), move |given| Ok(Value::Struct(name, given.to_vec())))
        }
    }
}

fn length(list: &Thunk) -> Result<f64, Stop> {
    list.cell()?.map_or(Ok(0.0), |[_, rest]| Ok(1.0 + length(&rest)?))
}

fn from(start: Thunk<'_>) -> Value<'_> {
    let first = start.clone();
    let next = delay(move || Ok(Value::Number(start.number()? + 1.0)));
    Value::Struct("Cons", vec![first, delay(move || Ok(from(next.clone())))])
}

fn take<'a>(count: f64, list: &Thunk<'a>) -> Outcome<'a> {
    Ok(match if count < 1.0 { None } else { list.cell()? } {
        Some([first, rest]) => {
            Value::Struct("Cons", vec![first, delay(move || take(count - 1.0, &rest))])
        }
        None => Value::Struct("Nil", Vec::new()),
    })
}

fn operate<'a>(operator: &str, left: &Thunk<'a>, right: &Thunk<'a>) -> Outcome<'a> {
    Ok(match operator {
        "&&" => truth(left.holds()? && right.holds()?),
        "||" => truth(left.holds()? || right.holds()?),
        "==" => truth(equal(left, right)?),
        "<>" => truth(!equal(left, right)?),
        "<" => truth(left.number()? < right.number()?),
        "<=" => truth(left.number()? <= right.number()?),
        "++" => Value::String(left.text()? + &right.text()?),
        "+" => Value::Number(left.number()? + right.number()?),
        "-" => Value::Number(left.number()? - right.number()?),
        "*" => Value::Number(left.number()? * right.number()?),
        _ => Value::Number(left.number()? % right.number()?),
    })
}

fn equal(left: &Thunk, right: &Thunk) -> Result<bool, Stop> {
    Ok(match (left.force()?, right.force()?) {
        (Value::Number(left), Value::Number(right)) => left == right,
        (Value::String(left), Value::String(right)) => left == right,
        (Value::Struct(name, parts), Value::Struct(other, others)) if name == other => {
            let mut pairs = parts.iter().zip(&others);
            pairs.try_fold(true, |same, (left, right)| Ok(same && equal(left, right)?))?
        }
        _ => false,
    })
}

fn match_all<'a>(
    patterns: &'a [Pattern],
    values: &[Thunk<'a>],
    bindings: &mut Bindings<'a>,
) -> Result<bool, Stop> {
    for (pattern, value) in patterns.iter().zip(values) {
        let is_match = match pattern {
            Pattern::Variable(name, written, is_written) => {
                bindings.push((name, value.clone()));
                !is_written || is_within(value.force()?.type_name(), outside(written))
            }
            Pattern::Number(own) => {
                matches!(value.force()?, Value::Number(it) if it == *own as f64)
            }
            Pattern::String(own) => matches!(value.force()?, Value::String(it) if it == *own),
            Pattern::Struct(_, parts) | Pattern::Tuple(parts) => match value.force()? {
                Value::Struct(name, values) if name == tested(pattern) => {
                    parts.len() == values.len() && match_all(parts, &values, bindings)?
                }
                _ => false,
            },
            Pattern::Error => true,
        };
        if !is_match {
            return Ok(false);
        }
    }
    Ok(true)
}

fn outside(written: &Type) -> &'static str {
    if let Type::Named(name, _) = written { name } else { "" }
}

/// The type that a pattern other than a bare variable tests for.
fn tested(pattern: &Pattern) -> &'static str {
    match pattern {
        Pattern::Variable(_, written, _) => outside(written),
        Pattern::Struct(name, _) => name,
        Pattern::Number(_) => "Number",
        Pattern::String(_) => "String",
        Pattern::Tuple(_) => "",
        Pattern::Error => "Error",
    }
}

fn covers_all(outer: &[Pattern], inner: &[Pattern]) -> bool {
    outer.iter().zip(inner).all(|pair| match pair {
        (Pattern::Variable(_, _, false), _) => true,
        (_, Pattern::Variable(_, _, false)) => false,
        (outer @ Pattern::Variable(..), inner) => {
            leaves(tested(inner)).iter().all(|leaf| is_within(leaf, tested(outer)))
        }
        (Pattern::Struct(name, parts), Pattern::Struct(other, others)) => {
            name == other && covers_all(parts, others)
        }
        (Pattern::Tuple(parts), Pattern::Tuple(others)) => covers_all(parts, others),
        (outer, inner) => outer.to_string() == inner.to_string(),
    })
}

fn show(value: &Thunk, is_argument: bool) -> Result<String, Stop> {
    let each = |parts: &[Thunk], are_arguments| {
        parts.iter().map(|part| show(part, are_arguments)).collect::<Result<Vec<_>, _>>()
    };
    let (text, is_compound) = match value.attempt()? {
        None => ("Error".to_owned(), true),
        Some(Value::Number(number)) if number.abs() > 1e15 => return Err(Stop::Undefined),
        Some(Value::Number(number)) => ((number + 0.0).to_string(), number < 0.0),
        Some(Value::String(text)) => (format!("{text:?}"), false),
        Some(Value::Struct("", items)) => (format!("({})", each(&items, false)?.join(", ")), false),
        Some(Value::Struct("Cons" | "Nil", _)) => (format!("[{}]", show_items(value)?), false),
        Some(Value::Struct(name, parts)) => (
            joined([name.to_owned()].into_iter().chain(each(&parts, true)?), " "),
            !parts.is_empty(),
        ),
        Some(other) => (format!("<{}>", other.type_name()), false),
    };
    Ok(if is_argument && is_compound { format!("({text})") } else { text })
}

fn show_items(list: &Thunk) -> Result<String, Stop> {
    let (mut items, mut rest) = (Vec::new(), list.clone());
    while rest.attempt()?.is_some() {
        let Some([first, others]) = rest.cell()? else { return Ok(items.join(", ")) };
        items.push(show(&first, false)?);
        rest = others;
    }
    Ok(items.join(", ") + ", ...Error")
}
