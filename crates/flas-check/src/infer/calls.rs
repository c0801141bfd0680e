//! Uses of other definitions and of constructors, and their application to arguments.

use std::sync::Arc;

use flas_db::{Code, Name, closest_name};
use flas_hir::body::{Expr, ExprId};
use flas_hir::{BUILTINS, Declaration, DeclarationKind, DefId, DefKind, Place, Symbol, TypeName};

use super::Checker;
use super::reasons::Why;
use super::wording::{count, listed};
use crate::Matching;
use crate::solver::{Arguments, Head, Term};

impl<'db> Checker<'db> {
    pub(super) fn global(&mut self, expr: ExprId, def: DefId) -> Term {
        let is_own_member = def.owner.is_some() && def.owner_type() == self.def.owner_type();
        if def.kind == DefKind::Constructor {
            self.check_creation(expr, def);
            return self.use_of(expr, def, &[]);
        }
        if is_own_member {
            let rigid = self.rigid();
            return self.use_of(expr, def, &rigid);
        }
        let Some(owner) = def.owner_type() else { return self.use_of(expr, def, &[]) };
        // Outside its holder, a handler takes that holder as its first argument.
        if !self.is_in_test() {
            let message = format!(
                "`{}` belongs to `{}`, and only tests can make one from outside",
                def.name, owner.name
            );
            self.report(self.error(Code::PrivateMember, expr, message));
            return Term::UNKNOWN;
        }
        let holder = self.solver.instance(Head::Named(owner));
        let handler = self.use_of(expr, def, &self.solver.arguments(holder));
        self.solver.function(&[holder], handler)
    }

    /// The type of one use of a definition. `owner` has the arguments of the type that it is part of.
    pub(super) fn use_of(&mut self, expr: ExprId, def: DefId, owner: &[Term]) -> Term {
        if let Some(index) = self.unit_of(def) {
            // Within a group a definition has just one type, and so has the object that it is in.
            for (position, &argument) in owner.iter().enumerate() {
                let rigid = self.solver.node(Head::Rigid(position as u32), &[]);
                self.expect(argument, rigid, expr, Why::Use);
                self.expect(rigid, argument, expr, Why::Use);
            }
            return self.units[index]
                .heading
                .as_ref()
                .map_or(Term::UNKNOWN, |heading| heading.term);
        }
        let Some(signature) = self.foreign_signature(def) else { return Term::UNKNOWN };
        if signature.is_test_only && !self.is_in_test() {
            self.report(self.error(
                Code::TestOnly,
                expr,
                format!("`{}` can be used only in tests", def.name),
            ));
        }
        if signature.scheme.variables == 0 {
            return self.solver.import(&signature.scheme.body, &[]);
        }
        let cause = self.cause(expr, Why::Use, Matching::Untested);
        self.solver.instantiate(&signature.scheme, owner, cause)
    }

    pub(super) fn unit_of(&self, def: DefId) -> Option<usize> {
        match &self.units[..] {
            [only] => (only.def == def).then_some(0),
            units => units.binary_search_by_key(&def, |unit| unit.def).ok(),
        }
    }

    /// An object belongs to an actor, which supplies its services and runs its constructor.
    fn check_creation(&mut self, expr: ExprId, constructor: DefId) {
        let Some(object) = constructor.owner_type().and_then(|name| self.declaration(name)) else {
            return;
        };
        // A native object has no messages to run. One that can be filled must not be a constant.
        let is_plain_value = object.is_native && object.parameters.is_empty();
        let is_in_state = self.def.kind == DefKind::Initializers && self.holder().is_some();
        if is_plain_value
            || (object.is_native && is_in_state)
            || !self.may_create(expr, object)
            || self.is_in_test()
        {
            return;
        }
        let (Some(creator), Some(created)) = (self.holder(), object.as_holder()) else { return };
        for requirement in &created.requirements {
            let Some(contract) = requirement.contract else { continue };
            if !creator.implements(contract)
                && creator
                    .requirements
                    .iter()
                    .all(|it| it.contract.is_some_and(|it| it != contract))
            {
                let message = format!(
                    "`{}` requires `{}`, which is not available here",
                    object.name.name, contract.name
                );
                let help = format!(
                    "an object gets its services from its creator, \
                     so add `requires {} {}` to the creator too",
                    contract.name, requirement.name
                );
                let required = Place::Definition(Symbol::Field(object.name, requirement.name));
                let error = self.error(Code::MissingService, expr, message);
                self.report(error.related(required, "required here").help(help));
            }
        }
    }

    pub(super) fn holder(&self) -> Option<&'db flas_hir::Holder> {
        self.unit().owner?.as_holder()
    }

    fn may_create(&mut self, expr: ExprId, created: &Declaration) -> bool {
        let name = created.name.name;
        let error = |message| self.error(Code::MisplacedCreation, expr, message);
        let error = match self.def.kind {
            DefKind::Initializers => error(format!("`{name}` cannot be created in an initializer"))
                .help("create it in a constructor, or in the `init` method of `Lifecycle`"),
            _ if self.holder().is_some() || self.is_in_test() => return true,
            _ => error(format!(
                "`{name}` can be created only inside a card, agent, service, object or test"
            ))
            .help("create it there, and pass it to this definition"),
        };
        self.report(error);
        false
    }

    pub(super) fn new_actor(&mut self, expr: ExprId, name: TypeName) -> Term {
        if let Some(declared) = self.declaration(name) {
            self.may_create(expr, declared);
        }
        self.builtin(name)
    }

    pub(super) fn struct_constructor(&mut self, name: TypeName) -> Term {
        if name == BUILTINS.error {
            let result = self.solver.fresh();
            return self.solver.function(&[Term::STRING], result);
        }
        let Some(declared) = self.declaration(name).filter(|it| !it.is_incomplete) else {
            return Term::UNKNOWN;
        };
        let parameters: Arguments =
            declared.parameters.iter().map(|_| self.solver.fresh()).collect();
        let fields = declared.as_struct().into_iter().flat_map(|it| it.arguments());
        let fields: Vec<Term> =
            fields.map(|field| self.solver.import(&field.declared_type, &parameters)).collect();
        let result = self.solver.named(name, &parameters);
        self.solver.function(&fields, result)
    }

    pub(super) fn application_of(&mut self, function: ExprId, arguments: &[ExprId]) -> Term {
        if let Some(message) = self.handmade_message(function, arguments) {
            return message;
        }
        let mut term = self.infer(function);
        let matchings = self.matchings(function);
        for (index, &argument) in arguments.iter().enumerate() {
            if self.solver.is_free(term) {
                let called = self.solver.instance(Head::Function);
                self.expect(term, called, function, Why::Called);
                term = called;
            }
            if self.solver.head(term) == Some(Head::Function) {
                let parts = self.solver.arguments(term);
                let matching = matchings
                    .as_ref()
                    .and_then(|all| all.as_slice().get(index).copied())
                    .unwrap_or_default();
                let why = Why::Argument(function, index);
                if self.is_show(function) {
                    let actual = self.shown_value(function, argument);
                    self.expect_matched(actual, parts[0], argument.into(), why, matching);
                } else {
                    self.check_matched(argument, parts[0], why, matching);
                }
                term = parts[1];
            } else if !self.overrides(function, term, &arguments[index..]) {
                let extra: Vec<Term> =
                    arguments[index..].iter().map(|&it| self.infer(it)).collect();
                self.report_extra_argument(function, term, index, argument, extra[0]);
                extra.into_iter().for_each(|term| self.solver.taint(term));
                return Term::UNKNOWN;
            }
        }
        term
    }

    fn is_show(&self, function: ExprId) -> bool {
        match self.body[function] {
            Expr::Global(def) => def.package == BUILTINS.package && def.name == "show",
            Expr::TemplateName { otherwise: Some(otherwise), .. } => self.is_show(otherwise),
            _ => false,
        }
    }

    /// Infers the argument of `show`, and notes if it is known to need none of `show`'s generality.
    fn shown_value(&mut self, show: ExprId, argument: ExprId) -> Term {
        let actual = self.infer(argument);
        if matches!(self.solver.resolve(actual), Term::NUMBER | Term::STRING) {
            self.facts().simple_shows.insert(show);
        }
        actual
    }

    fn matchings(&self, function: ExprId) -> Option<Matchings<'db>> {
        match self.body[function] {
            Expr::Local(local) => {
                self.unit().locals[local.index()].matchings.clone().map(Matchings::Own)
            }
            Expr::Global(def) if def.kind == DefKind::Function => match self.unit_of(def) {
                Some(index) => {
                    Some(Matchings::Own(self.units[index].heading.as_ref()?.matchings.clone()))
                }
                None => Some(Matchings::Foreign(&self.foreign_signature(def)?.parameters)),
            },
            _ => None,
        }
    }

    /// Takes one argument more than a struct's constructor needs as a hash of fields to override.
    fn overrides(&mut self, function: ExprId, value: Term, extra: &[ExprId]) -> bool {
        let (&Expr::Struct(name), &[hash]) = (&self.body[function], extra) else { return false };
        let Some(declared) = self
            .declaration(name)
            .filter(|it| self.solver.name(value) == Some(name) && !it.fields().is_empty())
        else {
            return false;
        };
        let Expr::Hash(entries) = &self.body[hash] else {
            if matches!(
                self.body[hash],
                Expr::Number(_) | Expr::String(_) | Expr::List(_) | Expr::Struct(_)
            ) {
                return false;
            }
            let expected = self.builtin(BUILTINS.hash);
            self.check(
                hash,
                expected,
                Why::Role("an argument beyond a struct's own overrides its fields, so it"),
            );
            // Its values are cast to the fields' types, and a type variable cannot be checked.
            self.solver
                .arguments(value)
                .into_iter()
                .for_each(|it| self.expect(Term::ANY, it, hash, Why::Use));
            return true;
        };
        let arguments = self.solver.arguments(value);
        for entry in entries {
            let key = Name::from(&entry.key);
            if let Some(field) = declared.field(key) {
                self.refer(entry.mark, Symbol::Field(name, key));
                let expected = self.solver.import(&field.declared_type, &arguments);
                self.check(entry.value, expected, Why::Field(name, key));
            } else {
                self.infer(entry.value);
                let names = || declared.fields().iter().map(|field| field.name.as_str());
                let message =
                    format!("`{}` has no field `{key}`, so this gives an Error", name.name);
                let warning = self
                    .error(Code::UnknownOverride, entry.mark, message)
                    .help(format!("its fields are {}", listed(names())));
                self.report(warning.did_you_mean(closest_name(&key, names())));
            }
        }
        true
    }

    fn report_extra_argument(
        &mut self,
        function: ExprId,
        result: Term,
        taken: usize,
        argument: ExprId,
        extra: Term,
    ) {
        if self.solver.is_unknown(result) {
            return;
        }
        let name = self.callee_name(function);
        let kind = |term| {
            self.solver
                .name(term)
                .and_then(|name| self.declaration(name))
                .map(|declared| &declared.kind)
        };
        if self.solver.name(result) == Some(BUILTINS.send)
            && matches!(
                kind(extra),
                Some(DeclarationKind::Handler(_) | DeclarationKind::Contract(_))
            )
        {
            let edit = flas_db::Edit {
                place: Place::Before(self.def, argument.into()),
                text: "-> ".to_owned(),
            };
            let error = self.error(
                Code::BadHandlerUse,
                argument,
                "a handler is passed after `->`, not as an argument",
            );
            return self.report(error.fix("Insert `->`", vec![edit]));
        }
        let mut error = match (taken, &self.body[function]) {
            (0, Expr::Struct(_)) | (1.., _) => self
                .error(
                    Code::NotAFunction,
                    argument,
                    format!("{name} takes {}", count(taken, "argument")),
                )
                .label("this is one too many"),
            _ => {
                let name = if name.starts_with('`') { &name } else { "this" };
                self.error(
                    Code::NotAFunction,
                    function,
                    format!("{name} is {}, not a function", self.describe(result)),
                )
                .related(self.place(argument), "so it cannot take this argument")
            }
        };
        if matches!(kind(result), Some(DeclarationKind::Contract(_))) {
            error = error.help("name one of the contract's methods after a dot");
        } else if result == Term::ANY {
            error = error.help("a value of type `Any` needs a `cast` before it can be used");
        } else if taken > 0 {
            error = error.help("an argument that is itself a call needs parentheses");
        }
        self.report(error);
    }
}

enum Matchings<'db> {
    Own(Arc<[Matching]>),
    Foreign(&'db [Matching]),
}

impl Matchings<'_> {
    fn as_slice(&self) -> &[Matching] {
        match self {
            Self::Own(own) => own,
            Self::Foreign(foreign) => foreign,
        }
    }
}
