//! What follows a dot. It depends on the type before the dot, so it may have to wait for that.

use flas_db::{Code, Diagnostic, Name, closest_name};
use flas_hir::body::{Expr, ExprId, LocalKind, Mark};
use flas_hir::{
    BUILTINS, Declaration, DeclarationKind, DefId, DefKind, Holder, Place, Symbol, TypeName,
};

use super::Checker;
use super::reasons::Why;
use super::wording::listed;
use crate::Access;
use crate::solver::Term;

/// A check that waits for types that come later in the group.
#[derive(Clone, Copy)]
pub(super) struct Deferred {
    unit: usize,
    expr: ExprId,
    kind: Waiting,
}

#[derive(Clone, Copy)]
pub(super) enum Waiting {
    Member {
        receiver: Term,
        result: Term,
    },
    /// The expression is a member that is assigned to.
    Target,
    /// The expression is a member whose call is given this handler.
    Handler(ExprId, Term),
}

impl<'db> Checker<'db> {
    pub(super) fn member(&mut self, expr: ExprId, receiver: ExprId, name: Name) -> Term {
        let term = self.infer(receiver);
        if let Some(known) = self
            .event_source(expr, receiver, name)
            .or_else(|| self.route_variable(expr, receiver, name))
        {
            return known;
        }
        if let Some(result) = self.try_member(expr, term, false) {
            return result;
        }
        let result = self.solver.fresh();
        self.defer(expr, Waiting::Member { receiver: term, result });
        result
    }

    pub(super) fn defer(&mut self, expr: ExprId, kind: Waiting) {
        self.deferred.push(Deferred { unit: self.current, expr, kind });
    }

    /// Resolves the members from `first` on whose receivers have become known. A receiver that no
    /// value is known to reach takes the type that its other uses need, but only as a last resort.
    pub(super) fn resolve_deferred(&mut self, first: usize) {
        let current = self.current;
        let mut may_use_upper = false;
        while self.deferred.len() > first {
            let waiting = self.deferred.split_off(first);
            let count = waiting.len();
            for deferred in waiting {
                self.switch_to(deferred.unit);
                if !self.try_deferred(deferred, may_use_upper) {
                    self.deferred.push(deferred);
                }
            }
            let is_stuck = self.deferred.len() - first == count;
            if is_stuck && may_use_upper {
                break;
            }
            may_use_upper = is_stuck;
        }
        self.switch_to(current);
    }

    fn try_deferred(&mut self, Deferred { expr, kind, .. }: Deferred, may_use_upper: bool) -> bool {
        let access = self.facts().accesses.get(&expr).copied();
        match (kind, access) {
            (Waiting::Member { receiver, result }, _) => {
                let Some(found) = self.try_member(expr, receiver, may_use_upper) else {
                    return false;
                };
                if !self.solver.decide(result, found) {
                    self.expect(found, result, expr, Why::Use);
                }
            }
            (Waiting::Target, Some(access)) => self.check_assignable(expr, access),
            (Waiting::Handler(handler, term), Some(access)) => {
                self.check_handler(expr, access, handler, term)
            }
            (_, None) => return false,
        }
        true
    }

    /// What a nested function cannot resolve by itself, its uses may tell.
    pub(super) fn resolve_deferred_or_keep_outside(&mut self, first: usize) {
        self.resolve_deferred(first);
        for index in first..self.deferred.len() {
            match self.deferred[index].kind {
                Waiting::Member { receiver, result } => {
                    self.solver.keep_outside(receiver);
                    self.solver.keep_outside(result);
                }
                Waiting::Handler(_, term) => self.solver.keep_outside(term),
                Waiting::Target => {}
            }
        }
    }

    pub(super) fn resolve_all_deferred(&mut self) {
        self.resolve_deferred(0);
        let current = self.current;
        for Deferred { unit, expr, kind } in std::mem::take(&mut self.deferred) {
            let Waiting::Member { receiver, result } = kind else { continue };
            self.switch_to(unit);
            if !self.solver.is_unknown(receiver) {
                self.report_unknown_receiver(expr);
            }
            self.solver.taint(receiver);
            self.solver.taint(result);
        }
        self.switch_to(current);
    }

    fn report_unknown_receiver(&mut self, expr: ExprId) {
        let Expr::Member { receiver, name, .. } = self.body[expr] else { return };
        let error = self.error(
            Code::UnknownReceiver,
            receiver,
            format!("the type of this must be known to find its `{name}`"),
        );
        self.report(match self.body[receiver] {
            Expr::Local(local)
                if self.body[local].kind == LocalKind::Parameter
                    && self.body[local].name != "_" =>
            {
                error.related(self.place(local), "nothing says what type this has").help(format!(
                    "give the parameter a type: `(SomeType {})`",
                    self.body[local].name
                ))
            }
            _ => error.help("pass it to a function with a typed parameter, or use `cast`"),
        });
    }

    /// The type of a member, unless its receiver's is not known yet.
    fn try_member(&mut self, expr: ExprId, receiver: Term, may_use_upper: bool) -> Option<Term> {
        let Expr::Member { receiver: written, name, mark } = self.body[expr] else {
            return Some(Term::UNKNOWN);
        };
        let receiver = self.solver.pin(receiver, may_use_upper);
        if self.solver.is_unknown(receiver) || name.is_empty() {
            return Some(Term::UNKNOWN);
        }
        if self.solver.is_free(receiver) {
            return None;
        }
        let declared = self.solver.name(receiver).and_then(|name| self.declaration(name));
        let found = declared.and_then(|declared| self.find_member(declared, name));
        let Some((access, symbol)) = found else {
            if !declared
                .is_some_and(|it| it.is_incomplete || it.kind == DeclarationKind::Handler(None))
            {
                let error = self.no_such_member(receiver, declared, name, mark);
                // A near miss, which comes with a fix, is the likelier slip.
                let help = self.field_meant(written.into()).filter(|_| error.fixes.is_empty());
                self.report(match help {
                    Some(help) => error.help(help),
                    None => error,
                });
            }
            return Some(Term::UNKNOWN);
        };
        self.refer(mark, symbol);
        if !self.may_access(access, declared, mark, symbol) {
            return Some(Term::UNKNOWN);
        }
        self.facts().accesses.insert(expr, access);
        Some(self.member_type(expr, access, receiver, name))
    }

    fn find_member(&self, declared: &'db Declaration, name: Name) -> Option<(Access, Symbol)> {
        let owner = declared.name;
        let holder = declared.as_holder();
        if declared.field(name).is_some()
            || is_identity(declared, name)
            || holder.is_some_and(|holder| holder.service(name).is_some())
        {
            let access =
                if owner == BUILTINS.error { Access::ErrorMessage } else { Access::Field(owner) };
            return Some((access, Symbol::Field(owner, name)));
        }
        let member = holder
            .and_then(|holder| holder.member(name))
            .filter(|it| it.kind.has_signature() && it.kind != DefKind::Handler);
        if let Some(member) = member {
            let def = DefId::member(owner, name, member.kind);
            return Some((Access::Member(def), Symbol::Def(def)));
        }
        self.contracts_of(declared).into_iter().find_map(|contract| {
            let method = self.declaration(contract)?.as_contract()?.method(name)?;
            Some((
                Access::ContractMethod { contract, arity: method.parameters.len() },
                Symbol::ContractMethod(contract, name),
            ))
        })
    }

    /// The contracts whose methods can be sent to a value of this type.
    fn contracts_of(&self, declared: &Declaration) -> Vec<TypeName> {
        match &declared.kind {
            DeclarationKind::Contract(_) => vec![declared.name],
            DeclarationKind::Handler(contract) => contract.iter().copied().collect(),
            DeclarationKind::Holder(holder) => {
                holder.implementations.iter().map(|it| it.contract).collect()
            }
            _ => Vec::new(),
        }
    }

    fn may_access(
        &mut self,
        access: Access,
        declared: Option<&Declaration>,
        mark: Mark,
        symbol: Symbol,
    ) -> bool {
        let Some(owner) = declared.filter(|it| it.as_holder().is_some() && !self.is_in_test())
        else {
            return true;
        };
        let is_inside = self.def.owner_type() == Some(owner.name);
        let (name, what) = match (access, symbol) {
            (Access::Field(_), Symbol::Field(_, name)) if !is_inside => (name, "state members"),
            // A group does not count such a use among its dependencies.
            (Access::Member(def), _)
                if def.kind == DefKind::Function
                    && (!is_inside || self.def.kind.has_signature()) =>
            {
                (def.name, "inner definitions")
            }
            _ => return true,
        };
        let error = self.error(
            Code::PrivateMember,
            mark,
            format!("`{name}` is one of the {what} of `{}`, which are private", owner.name.name),
        );
        let help = "an object offers values with `acor` and changes with `method`; an actor offers contracts";
        self.report(error.related(Place::Definition(symbol), "declared here").help(help));
        false
    }

    fn member_type(&mut self, expr: ExprId, access: Access, receiver: Term, name: Name) -> Term {
        let arguments = self.solver.arguments(receiver);
        match access {
            Access::Member(def) => self.use_of(expr, def, &arguments),
            Access::ContractMethod { contract, .. } => {
                let method = self
                    .declaration(contract)
                    .and_then(Declaration::as_contract)
                    .and_then(|it| it.method(name));
                let parameters = method.into_iter().flat_map(|method| &method.parameters);
                let parameters: Vec<Term> =
                    parameters.map(|it| self.solver.import(&it.declared_type, &[])).collect();
                let send = self.builtin(BUILTINS.send);
                self.solver.function(&parameters, send)
            }
            _ => self.field_type(receiver, name).unwrap_or(Term::UNKNOWN),
        }
    }

    /// The type of a field, state member or service of a value of type `receiver`.
    pub(super) fn field_type(&mut self, receiver: Term, name: Name) -> Option<Term> {
        let declared = self.declaration(self.solver.name(receiver)?)?;
        match declared.field(name) {
            Some(field) => {
                Some(self.solver.import(&field.declared_type, &self.solver.arguments(receiver)))
            }
            None if is_identity(declared, name) => Some(self.builtin(BUILTINS.id)),
            None => Some(self.builtin(declared.as_holder()?.service(name)??)),
        }
    }

    pub(super) fn no_such_member(
        &self,
        receiver: Term,
        declared: Option<&Declaration>,
        name: Name,
        mark: Mark,
    ) -> Diagnostic<Place> {
        let error = |what: &str| {
            self.error(
                Code::UnknownMember,
                mark,
                format!("`{}` has no {what} `{name}`", self.show(receiver, false)),
            )
        };
        let Some(declared) = declared else { return error("member") };
        let (what, mut names) = match &declared.kind {
            DeclarationKind::Opaque if receiver == Term::ANY => {
                return error("member")
                    .help("a value of type `Any` needs a `cast` before it can be used");
            }
            DeclarationKind::Opaque if declared.name == BUILTINS.hash => {
                return error("member")
                    .help(format!("a hash is read with `assoc hash \"{name}\"`"));
            }
            DeclarationKind::Opaque => return error("member"),
            DeclarationKind::Union(_) => {
                return error("member").help(self.advice_for_union(declared, name));
            }
            DeclarationKind::Struct(it) => {
                ("field", it.fields.iter().map(|field| field.name).collect())
            }
            DeclarationKind::Holder(holder)
                if holder
                    .members
                    .iter()
                    .any(|it| it.name == name && it.kind == DefKind::Constructor) =>
            {
                return error("method").help(format!(
                    "a constructor is called on the type: `{}.{name}`",
                    declared.name.name
                ));
            }
            DeclarationKind::Holder(holder)
                if holder.templates.iter().any(|it| it.name == name) =>
            {
                return error("member")
                    .help(format!("a template is chosen with `=>`: `field <- value => {name}`"));
            }
            DeclarationKind::Holder(holder) => ("member", self.visible_members(holder)),
            DeclarationKind::Contract(_) | DeclarationKind::Handler(_) => ("method", Vec::new()),
        };
        let contracts = self
            .contracts_of(declared)
            .into_iter()
            .filter_map(|it| self.declaration(it)?.as_contract());
        names.extend(
            contracts.flat_map(|it| &it.methods).filter(|it| !it.is_implicit).map(|it| it.name),
        );
        let error = error(what).help(format!("it has {}", listed(&names)));
        self.with_declaration(
            error.did_you_mean(closest_name(&name, names.iter().map(Name::as_str))),
            declared.name,
        )
    }

    fn visible_members(&self, holder: &Holder) -> Vec<Name> {
        let offered = holder
            .members
            .iter()
            .filter(|it| matches!(it.kind, DefKind::Accessor | DefKind::Method))
            .map(|it| it.name);
        offered
            .chain(holder.state.iter().filter(|_| self.is_in_test()).map(|field| field.name))
            .collect()
    }

    fn advice_for_union(&self, union: &Declaration, name: Name) -> String {
        let mut leaves = self.solver.hierarchy.leaf_names(union.name).into_iter();
        let has_field =
            |&leaf: &TypeName| self.declaration(leaf).is_some_and(|it| it.field(name).is_some());
        let advice = match leaves.find(has_field) {
            Some(leaf) => {
                format!("match a `{}` in a function's case to read its `{name}`", leaf.name)
            }
            None if union.name == BUILTINS.list && name == "length" => {
                return "the length of a list is `length list`".to_owned();
            }
            None => "a function with a case for each member can read theirs".to_owned(),
        };
        format!("a union has no fields of its own; {advice}")
    }
}

/// Every entity has an `id`, which can be read but not assigned.
fn is_identity(declared: &Declaration, name: Name) -> bool {
    name == "id" && declared.as_struct().is_some_and(|it| it.is_entity)
}
