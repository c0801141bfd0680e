//! The actions of methods: sends, assignments and subscriptions; and event handlers.

use flas_db::{Code, Name};
use flas_hir::body::{Expr, ExprId, Function, LocalId, LocalKind, Pattern, Root};
use flas_hir::{BUILTINS, Declaration, DefId, DefKind, Symbol, Type};
use rustc_hash::FxHashMap;

use super::Checker;
use super::members::Waiting;
use super::reasons::Why;
use crate::solver::{Head, Term};
use crate::{Access, facts};

/// A slot as it is written.
#[derive(PartialEq, Eq, Hash)]
enum Slot {
    State(Name),
    Local(LocalId),
    Member(Box<Slot>, Name),
}

impl<'db> Checker<'db> {
    /// Whether a method's value is written as a `ReturnWithMessages` in any branch.
    pub(super) fn gives_value(&self, expr: ExprId) -> bool {
        match &self.body[expr] {
            Expr::Let { body, .. } => self.gives_value(*body),
            Expr::Guards { branches, .. } => {
                branches.iter().any(|branch| self.gives_value(branch.value))
            }
            Expr::Actions(actions) => self.body.valued_action(actions).is_some(),
            _ => false,
        }
    }

    pub(super) fn actions(&mut self, actions: &[ExprId]) -> Term {
        let message = self.builtin(BUILTINS.message);
        let mut result = self.list_of(message);
        let valued = self.body.valued_action(actions).map(|(index, ..)| index);
        let mut assigned = FxHashMap::default();
        for (index, &action) in actions.iter().enumerate() {
            if valued == Some(index) {
                result = self.infer(action);
            } else {
                self.check(action, message, Why::Message);
            }
            let Expr::Assign { target, .. } = self.body[action] else { continue };
            if let Some(first) = self.slot(target).and_then(|slot| assigned.insert(slot, target)) {
                let error = self.error(
                    Code::ConflictingAssignments,
                    target,
                    format!("{} is assigned twice in one method", self.callee_name(target)),
                );
                let help = "a method's actions all happen together, on the old state; work out the final value and assign it once";
                self.report(error.related(self.place(first), "first assigned here").help(help));
            }
        }
        result
    }

    fn slot(&self, target: ExprId) -> Option<Slot> {
        match self.body[target] {
            Expr::State(name) => Some(Slot::State(name)),
            Expr::Local(local) => Some(Slot::Local(local)),
            Expr::Member { receiver, name, .. } => {
                Some(Slot::Member(Box::new(self.slot(receiver)?), name))
            }
            _ => None,
        }
    }

    pub(super) fn assignment(&mut self, target: ExprId, value: ExprId) -> Term {
        let (slot, why) = self.target(target);
        self.check(value, slot, why);
        self.builtin(BUILTINS.assign)
    }

    /// The type that a slot holds, and the reason to give for it.
    pub(super) fn target(&mut self, target: ExprId) -> (Term, Why) {
        let term = self.infer(target);
        let owner = self.unit().owner;
        let help = match self.body[target] {
            Expr::Missing => return (Term::UNKNOWN, Why::Assigned),
            Expr::State(name) => match owner.filter(|owner| owner.field(name).is_some()) {
                Some(owner) => return (term, Why::Field(owner.name, name)),
                None => "a service is connected once, when its user is created",
            },
            Expr::Member { name, .. } => {
                self.defer(target, Waiting::Target);
                let why = match self.facts().accesses.get(&target) {
                    Some(&Access::Field(owner)) => Why::Field(owner, name),
                    _ => Why::Assigned,
                };
                // The slot keeps its type: a wider value must not widen it.
                return (self.solver.pin_deeply(term), why);
            }
            Expr::Local(local) if self.body[local].kind != LocalKind::Definition => {
                "only state can change; a parameter or a variable keeps its value"
            }
            _ => {
                let cell = self.solver.pin_deeply(term);
                if self.solver.is_unknown(cell) {
                    return (Term::UNKNOWN, Why::Assigned);
                }
                if self.solver.name(cell) == Some(BUILTINS.cons) {
                    return (self.solver.arguments(cell)[0], Why::Assigned);
                }
                "what can be assigned is a state member, a field, or a cell of a list that `item` gives"
            }
        };
        self.report_not_assignable(target, help);
        (Term::UNKNOWN, Why::Assigned)
    }

    fn report_not_assignable(&mut self, target: ExprId, help: &str) {
        let name = Some(self.callee_name(target)).filter(|name| name.starts_with('`'));
        let message = format!("{} cannot be assigned to", name.as_deref().unwrap_or("this"));
        self.report(self.error(Code::NotAssignable, target, message).help(help));
    }

    pub(super) fn check_assignable(&mut self, target: ExprId, access: Access) {
        let Expr::Member { name, .. } = self.body[target] else { return };
        let declared =
            if let Access::Field(owner) = access { self.declaration(owner) } else { None };
        if declared.and_then(|declared| declared.field(name)).is_none() {
            self.report_not_assignable(
                target,
                "after a dot, only a field or a state member can be assigned",
            );
        } else if declared
            .is_some_and(|it| self.solver.hierarchy.is_subtype(it.name, BUILTINS.event))
        {
            self.report_not_assignable(
                target,
                "an event is a record of what happened; the fields of its `source` can be assigned",
            );
        }
    }

    pub(super) fn subscription(
        &mut self,
        send: ExprId,
        handler: ExprId,
        name: Option<ExprId>,
    ) -> Term {
        let result = self.builtin(BUILTINS.send);
        let callee =
            if let Expr::Apply { function, .. } = self.body[send] { function } else { send };
        if matches!(self.body[callee], Expr::Member { .. }) {
            self.check(send, result, Why::Role("what comes before `->`"));
        } else {
            self.infer(send);
        }
        let term = self.infer(handler);
        if let Some(name) = name {
            self.check(name, Term::STRING, Why::Role("the name of a subscription"));
        }
        match self.body[callee] {
            Expr::Member { .. } => self.defer(callee, Waiting::Handler(handler, term)),
            Expr::Missing => {}
            _ => {
                let error = self.error(
                    Code::BadHandlerUse,
                    send,
                    "only a call of a contract's method can be given a handler",
                );
                self.report(error.help("write `service.method arguments -> Handler`"));
            }
        }
        result
    }

    pub(super) fn check_handler(
        &mut self,
        callee: ExprId,
        access: Access,
        handler: ExprId,
        term: Term,
    ) {
        let Expr::Member { name, .. } = self.body[callee] else { return };
        let contract = match access {
            // Any method may be given a handler, to hear of `success` or `failure`.
            Access::ContractMethod { contract, .. } => {
                let method = self
                    .declaration(contract)
                    .and_then(Declaration::as_contract)
                    .and_then(|it| it.method(name));
                method
                    .and_then(|it| it.handler.as_ref())
                    .map(|it| it.declared_type.clone())
                    .or(Some(Type::named(BUILTINS.contract)))
            }
            Access::Member(def) if self.unit_of(def).is_none() => {
                self.foreign_signature(def).and_then(|it| it.handler).map(Type::named)
            }
            _ => None,
        };
        match contract {
            Some(contract) => {
                let expected = self.solver.import(&contract, &[]);
                self.expect(term, expected, handler, Why::Handler);
            }
            None => self.report(self.error(
                Code::BadHandlerUse,
                handler,
                format!("`{name}` does not take a handler"),
            )),
        }
    }

    pub(super) fn event_handler(&mut self, function: &'db Function) {
        let case = &function.cases[0];
        let event = self.builtin(BUILTINS.event);
        let is_valid = match case.patterns[..] {
            [only] => match &self.body[only] {
                Pattern::Typed(Type::Unknown, _) => true,
                Pattern::Typed(Type::Named(name, _), _) | Pattern::Struct(name, _) => {
                    self.solver.leaf(event, *name).is_some()
                }
                _ => false,
            },
            _ => false,
        };
        if !is_valid && !function.is_broken {
            let error = self.error(
                Code::BadEventHandler,
                case.heading,
                "an event handler has one parameter, whose type is a kind of event",
            );
            self.report(error.help(format!(
                "write `event {} (ClickEvent event)`, or name another member of the union `Event`",
                function.name
            )));
        }
        for &pattern in &case.patterns {
            let term = if is_valid { self.solver.fresh() } else { Term::UNKNOWN };
            self.column(term, &[pattern], false);
        }
        self.infer(case.value);
    }

    /// The type of `event.source` in an event handler: what the templates that use it show.
    pub(super) fn event_source(
        &mut self,
        expr: ExprId,
        receiver: ExprId,
        name: Name,
    ) -> Option<Term> {
        let Root::Function(function) = &self.body.root else { return None };
        if self.def.kind != DefKind::Event || name != "source" {
            return None;
        }
        let Pattern::Typed(Type::Named(event, _), Some(local)) =
            self.body[*function.cases[0].patterns.first()?]
        else {
            return None;
        };
        let Expr::Member { mark, .. } = self.body[expr] else { return None };
        if self.body[receiver] != Expr::Local(local) {
            return None;
        }
        self.facts().accesses.insert(expr, Access::Field(event));
        self.refer(mark, Symbol::Field(event, name));
        let templates = facts(self.db, DefId::part(self.def.owner_type()?, DefKind::Templates))
            .and_then(|it| it.templates.as_ref());
        let sources =
            templates.into_iter().flat_map(|it| &it.sources).filter(|(def, _)| *def == self.def);
        let mut sources: Vec<&Type> = sources.map(|(_, source)| source).collect();
        sources.dedup();
        let terms: Vec<Term> = sources.into_iter().map(|source| self.written(source)).collect();
        Some(self.common_source(&terms))
    }

    fn common_source(&mut self, terms: &[Term]) -> Term {
        let Some(&first) = terms.first() else { return self.owner_term() };
        if terms.contains(&Term::UNKNOWN) {
            return Term::UNKNOWN;
        }
        if terms.iter().all(|&term| term == first) {
            return first;
        }
        let mut names: Vec<_> = terms.iter().filter_map(|&term| self.solver.name(term)).collect();
        names.sort_unstable();
        names.dedup();
        match self.solver.join_heads(names.into_iter().map(Head::Named).collect(), &[])[..] {
            [Head::Named(name)]
                if self.solver.hierarchy.parameters(name) == 0
                    && terms.iter().all(|&it| self.solver.name(it).is_some()) =>
            {
                self.builtin(name)
            }
            _ => Term::ANY,
        }
    }
}
