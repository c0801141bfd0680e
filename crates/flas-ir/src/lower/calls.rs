//! Lowers names and their application. A call of a known function with all its arguments is direct.

use flas_check::{Access, signature};
use flas_db::Name;
use flas_hir::body::{Expr as Source, ExprId, Native, Root};
use flas_hir::{BUILTINS, Declaration, DefId, DefKind, Type, TypeName, body, declaration};

use super::definitions::native_call;
use super::{Binding, Lowering, exported_name, lazily, name_text};
use crate::{Effect, Expr, Statement, Target, Variable};

/// Something that can be applied to arguments.
enum Callee<'a> {
    /// Any value, of which nothing is known.
    Value(Expr),
    /// With what it takes before its own parameters, and the number of those.
    Function(Target, Vec<Expr>, usize),
    Native(DefId, &'a Native),
    Struct(&'a Declaration),
    Send {
        target: Expr,
        method: Name,
        contract: Option<TypeName>,
        arity: usize,
    },
}

/// A function value: `code` with its first arguments given.
pub(super) fn partial(code: Target, arguments: Vec<Expr>) -> Expr {
    if arguments.is_empty() {
        return Expr::Reference(code);
    }
    Expr::runtime("partial", Effect::Builds, [Expr::Reference(code), Expr::Array(arguments)])
}

/// Applies a function value, which may be lazy.
fn apply(function: Expr, mut arguments: Vec<Expr>) -> Expr {
    let name = match arguments.len() {
        0 => return function,
        1 => "apply1",
        2 => "apply2",
        3 => "apply3",
        _ => {
            return Expr::runtime(
                "applyMany",
                Effect::Evaluates,
                [function, Expr::Array(arguments)],
            );
        }
    };
    arguments.insert(0, function);
    Expr::runtime(name, Effect::Evaluates, arguments)
}

impl<'a> Lowering<'a> {
    pub(super) fn call(&mut self, function: ExprId, written: &[ExprId]) -> Expr {
        if let &[shown] = written
            && self.facts.simple_shows.contains(&function)
            // In a template, the name may have turned out to be a field's.
            && !self.facts.accesses.contains_key(&function)
        {
            return Expr::Concatenate(vec![self.value(shown)]);
        }
        let callee = self.callee(function);
        let mut arguments = self.lazy_values(written);
        let arity = match &callee {
            Callee::Value(_) => 0,
            Callee::Function(_, _, arity) | Callee::Send { arity, .. } => *arity,
            Callee::Native(_, native) => native.parameters.len(),
            Callee::Struct(declared) => declared.as_struct().map_or(0, |it| it.arguments().count()),
        };
        if arguments.len() < arity {
            return self.unsaturated(function, callee, arguments, arity);
        }
        let mut extra = arguments.split_off(arity);
        if let (&Callee::Struct(declared), Some(&hash)) = (&callee, written.get(arity))
            && declared.name != BUILTINS.error
        {
            let made = self.construct(function, declared, arguments);
            let fields = self.overridable(declared, hash);
            return Expr::runtime(
                "override",
                Effect::Evaluates,
                [made, extra.remove(0).forced(), fields],
            );
        }
        apply(self.saturated(function, callee, arguments), extra)
    }

    fn saturated(&mut self, expr: ExprId, callee: Callee<'a>, arguments: Vec<Expr>) -> Expr {
        match callee {
            Callee::Value(value) => value,
            Callee::Function(target, mut leading, _) => {
                leading.extend(arguments);
                Expr::Call(target, leading)
            }
            Callee::Native(def, native) => native_call(def, native, arguments),
            Callee::Struct(declared) => self.construct(expr, declared, arguments),
            Callee::Send { target, method, contract, .. } => {
                let contract = contract.map_or(Expr::Null, name_text);
                Expr::runtime(
                    "send",
                    Effect::Builds,
                    [
                        target,
                        name_text(method),
                        Expr::Array(arguments),
                        contract,
                        self.position(expr),
                    ],
                )
            }
        }
    }

    fn unsaturated(
        &mut self,
        expr: ExprId,
        callee: Callee<'a>,
        mut given: Vec<Expr>,
        arity: usize,
    ) -> Expr {
        let (name, callee, leading) = match callee {
            Callee::Function(target, mut leading, _) => {
                leading.append(&mut given);
                return partial(target, leading);
            }
            Callee::Native(def, _) => return partial(self.target(def), given),
            Callee::Send { target, method, contract, arity } => {
                let receiver = self.variable("target");
                given.insert(0, target);
                (
                    method,
                    Callee::Send { target: Expr::Variable(receiver), method, contract, arity },
                    Some(receiver),
                )
            }
            Callee::Struct(declared) => (declared.name.name, callee, None),
            Callee::Value(value) => return value,
        };
        // These are not functions in the output, so one is made for the purpose.
        let own: Vec<Variable> = (0..arity).map(|_| self.variable("argument")).collect();
        let made = self.saturated(expr, callee, own.iter().copied().map(lazily).collect());
        let id = self.reserve(&name);
        partial(
            self.fill(id, leading.into_iter().chain(own).collect(), vec![Statement::Return(made)]),
            given,
        )
    }

    fn callee(&mut self, expr: ExprId) -> Callee<'a> {
        match (&self.body[expr], self.facts.accesses.get(&expr)) {
            (Source::Local(local), _) => match self.bindings[local.index()].clone() {
                Some(Binding::Variable(variable)) => {
                    Callee::Value(Expr::Variable(variable).forced())
                }
                Some(Binding::Constant(name)) => {
                    Callee::Value(Expr::Reference(Target::Own(name)).forced())
                }
                Some(Binding::Function(id, captures, arity)) => Callee::Function(
                    Target::Function(id),
                    captures.iter().copied().map(lazily).collect(),
                    arity,
                ),
                None => Callee::Value(self.broken(expr)),
            },
            (Source::Global(def), _) => self.global(expr, *def),
            (Source::Struct(name), _) => declaration(self.db, *name)
                .map_or_else(|| Callee::Value(self.broken(expr)), Callee::Struct),
            (&Source::TemplateName { otherwise: Some(otherwise), .. }, None) => {
                self.callee(otherwise)
            }
            (&Source::Member { receiver, .. }, Some(&Access::Member(def))) => {
                let receiver = self.value(receiver);
                self.member_of(expr, def, receiver)
            }
            (
                &Source::Member { receiver, name, .. },
                Some(&Access::ContractMethod { contract, arity }),
            ) => Callee::Send {
                target: self.value(receiver).lazy(),
                method: name,
                contract: Some(contract),
                arity,
            },
            (&Source::Member { receiver, name, .. }, Some(Access::ErrorMessage)) => {
                Callee::Value(self.outcome(receiver).field(name))
            }
            (Source::Member { .. } | Source::TemplateName { .. }, _) => {
                Callee::Value(self.field_slot(expr).map_or_else(
                    || self.broken(expr),
                    |(holder, name)| holder.field(name).forced(),
                ))
            }
            _ => Callee::Value(self.value(expr)),
        }
    }

    /// How this module refers to a definition's function.
    pub(super) fn target(&self, def: DefId) -> Target {
        self.output.target(def)
    }

    fn global(&mut self, expr: ExprId, def: DefId) -> Callee<'a> {
        if def.package == BUILTINS.package
            && let Some(Root::Native(native)) = body(self.db, def).map(|body| &body.root)
        {
            return Callee::Native(def, native);
        }
        let Some(arity) = signature(self.db, def).map(|it| it.parameters.len()) else {
            return Callee::Value(self.broken(expr));
        };
        match def.kind {
            DefKind::Constructor => {
                Callee::Function(self.target(def), vec![Expr::Variable(self.own)], arity)
            }
            DefKind::Handler if def.owner.is_some() && self.def.kind == DefKind::Tests => {
                self.handler_for_test(def, arity)
            }
            _ if def.owner.is_some() => self.member_of(expr, def, Expr::Variable(self.own)),
            DefKind::Function if arity == 0 => {
                let is_own = self.output.functions.contains_key(&def);
                let target =
                    if is_own { Target::Own(exported_name(def)) } else { self.target(def) };
                Callee::Value(Expr::Reference(target).forced())
            }
            _ => Callee::Function(self.target(def), Vec::new(), arity),
        }
    }

    /// A test gives a handler its holder as an argument, which has to be evaluated on the way.
    fn handler_for_test(&mut self, def: DefId, arity: usize) -> Callee<'a> {
        let parameters: Vec<Variable> = (0..=arity).map(|_| self.variable("argument")).collect();
        let mut arguments: Vec<Expr> = parameters.iter().copied().map(Expr::Variable).collect();
        arguments[0] = Expr::Variable(parameters[0]).forced();
        let id = self.reserve(&def.name);
        let call = Expr::Call(self.target(def), arguments);
        Callee::Function(
            self.fill(id, parameters, vec![Statement::Return(call)]),
            Vec::new(),
            arity + 1,
        )
    }

    fn member_of(&mut self, expr: ExprId, def: DefId, holder: Expr) -> Callee<'a> {
        match signature(self.db, def) {
            Some(it) if it.is_sent => Callee::Send {
                target: holder.lazy(),
                method: def.name,
                contract: None,
                arity: it.parameters.len(),
            },
            Some(it) => Callee::Function(self.target(def), vec![holder], it.parameters.len()),
            None => Callee::Value(self.broken(expr)),
        }
    }

    /// A struct, from lazy values for the fields that have no initializers.
    pub(super) fn construct(
        &mut self,
        at: impl Into<flas_hir::Node>,
        declared: &Declaration,
        mut arguments: Vec<Expr>,
    ) -> Expr {
        let name = declared.name;
        match declared.as_struct() {
            _ if name == BUILTINS.true_ || name == BUILTINS.false_ => {
                Expr::Boolean(name == BUILTINS.true_)
            }
            _ if name == BUILTINS.error => self.failure(arguments.remove(0).forced(), at),
            Some(it) if it.fields.is_empty() && !it.is_entity => Expr::Singleton(name),
            Some(it) if it.fields.len() > arguments.len() && !declared.is_native => {
                Expr::Call(self.target(DefId::part(name, DefKind::Initializers)), arguments)
            }
            _ => {
                if name == BUILTINS.cons
                    && matches!(&arguments[1], Expr::Lazy(tail) if matches!(**tail, Expr::Field(..)))
                {
                    // A state member that is unset makes an empty tail.
                    let tail = arguments.remove(1).forced();
                    arguments.push(Expr::runtime("orEmpty", Effect::Builds, [tail]).lazy());
                }
                Expr::New(name, arguments)
            }
        }
    }

    /// The fields that a hash may override, each with the test of its type. The values of a
    /// literal hash have been checked already.
    fn overridable(&mut self, declared: &Declaration, hash: ExprId) -> Expr {
        let literal =
            if let Source::Hash(entries) = &self.body[hash] { Some(entries) } else { None };
        let fields = declared
            .fields()
            .iter()
            .filter(|field| literal.is_none_or(|all| all.iter().any(|it| field.name == *it.key)));
        let any = Type::named(BUILTINS.any);
        let test = |field: &flas_hir::Field| {
            let test = self.type_test(if literal.is_some() { &any } else { &field.declared_type });
            (field.name, Expr::Reference(Target::Own(test)))
        };
        Expr::Record(fields.map(test).collect())
    }
}
