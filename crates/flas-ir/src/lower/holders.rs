//! Classes, and the descriptions by which the runtime knows objects and actors.

use flas_check::signature;
use flas_db::{Db, Name};
use flas_hir::body::{Customization, Implementation, Initializer, Pattern, Root};
use flas_hir::{
    BUILTINS, Declaration, DeclarationKind, DefId, DefKind, Holder, Type, TypeName, body,
};

use super::{Lowering, Output, flag, name_text, record};
use crate::{Class, ClassKind, Effect, Expr, Statement, Target};

impl Output {
    pub(super) fn class(&mut self, db: &dyn Db, declared: &Declaration) {
        let mut fields: Vec<_> = declared.fields().iter().map(|field| field.name).collect();
        let kind = match &declared.kind {
            _ if declared.is_native => return,
            DeclarationKind::Struct(it) if it.is_entity => ClassKind::Entity,
            DeclarationKind::Struct(_) => ClassKind::Struct,
            DeclarationKind::Holder(holder) => {
                fields.extend(holder.requirements.iter().map(|it| it.name));
                fields.extend(holder.implementations.iter().filter_map(|it| it.name));
                ClassKind::Holder(self.description(db, declared.name, holder))
            }
            _ => return,
        };
        self.module.classes.push(Class { name: declared.name, fields, kind });
    }

    fn description(&mut self, db: &dyn Db, name: TypeName, holder: &Holder) -> Expr {
        let requires = holder.requirements.iter().filter_map(|it| {
            let names = [name_text(it.name), name_text(it.contract?)];
            Some(Expr::Array(names.into_iter().chain(container_service(it.contract?)).collect()))
        });
        let implementations = holder.implementations.iter().map(|it| {
            record([
                ("contract", name_text(it.contract)),
                ("provides", flag(it.is_provided)),
                ("name", it.name.map_or(Expr::Null, name_text)),
                ("methods", self.part(DefId::implementation(name, it.contract))),
            ])
        });
        let implementations = Expr::Array(implementations.collect());
        record([
            ("name", name_text(name)),
            ("kind", Expr::text(holder.kind.as_str())),
            ("initializers", self.part(DefId::part(name, DefKind::Initializers))),
            ("requires", Expr::Array(requires.collect())),
            ("implementations", implementations),
            ("methods", self.methods(db, name, holder)),
            ("events", self.whole_card_events(db, name, holder)),
            ("templates", self.part(DefId::part(name, DefKind::Templates))),
        ])
    }

    fn methods(&self, db: &dyn Db, name: TypeName, holder: &Holder) -> Expr {
        let methods =
            members(name, holder, DefKind::Method).filter(|&def| signature(db, def).is_some());
        Expr::Record(methods.map(|def| (def.name, self.code_of(def))).collect())
    }

    fn whole_card_events(&self, db: &dyn Db, name: TypeName, holder: &Holder) -> Expr {
        let attached = attached_events(db, name);
        let events = members(name, holder, DefKind::Event).filter(|def| !attached.contains(def));
        let entry =
            |def| Some(Expr::Array(vec![Expr::Class(event_type(db, def)?), self.code_of(def)]));
        Expr::Array(events.filter_map(entry).collect())
    }

    fn code_of(&self, def: DefId) -> Expr {
        self.functions.get(&def).map_or(Expr::Null, |&id| Expr::Reference(Target::Function(id)))
    }

    fn part(&mut self, def: DefId) -> Expr {
        self.parts.remove(&def).unwrap_or(Expr::Null)
    }
}

fn members(name: TypeName, holder: &Holder, kind: DefKind) -> impl Iterator<Item = DefId> {
    let of_kind = holder.members.iter().filter(move |it| it.kind == kind);
    of_kind.map(move |it| DefId::member(name, it.name, kind))
}

/// The runtime's function that answers a contract when nothing else provides it.
fn container_service(contract: TypeName) -> Option<Expr> {
    // The original's programs declare `Repeater` themselves, in the root package.
    let is_served = contract.package == BUILTINS.package || contract.to_string() == "Repeater";
    let name = Name::from(&format!("{}$serve", contract.name));
    is_served.then_some(Expr::Reference(Target::Runtime(name, Effect::Acts)))
}

/// The kind of event that a handler takes.
pub(super) fn event_type(db: &dyn Db, handler: DefId) -> Option<TypeName> {
    let body = body(db, handler)?;
    let Root::Function(function) = &body.root else { return None };
    match body[*function.cases[0].patterns.first()?] {
        Pattern::Typed(Type::Named(name, _), _) | Pattern::Struct(name, _) => Some(name),
        _ => None,
    }
}

/// The event handlers that templates attach to elements. The others are for the whole card.
fn attached_events(db: &dyn Db, holder: TypeName) -> Vec<DefId> {
    fn collect(customizations: &[Customization], found: &mut Vec<DefId>) {
        for customization in customizations {
            match customization {
                Customization::Event(def, _) => found.push(*def),
                Customization::Style { nested, .. } => collect(nested, found),
                Customization::Attribute { .. } => {}
            }
        }
    }
    let mut found = Vec::new();
    if let Some(Root::Templates(templates)) =
        body(db, DefId::part(holder, DefKind::Templates)).map(|body| &body.root)
    {
        for binding in templates.iter().flat_map(|template| &template.bindings) {
            collect(&binding.customizations, &mut found);
            binding.options.iter().for_each(|option| collect(&option.customizations, &mut found));
        }
    }
    found
}

impl<'a> Lowering<'a> {
    pub(super) fn state_initializers(&mut self, fields: &[Initializer]) {
        let initializers = fields.iter().filter_map(|field| {
            let value = field.value?;
            let id = self.reserve(&format!("initial_{}", field.field));
            let value = self.within(id, |lowering| lowering.value(value));
            let code = self.fill(id, vec![self.own], vec![Statement::Return(value)]);
            Some(Expr::Array(vec![name_text(field.field), Expr::Reference(code)]))
        });
        let initializers = Expr::Array(initializers.collect());
        self.output.parts.insert(self.def, initializers);
    }

    pub(super) fn implementation(&mut self, implementation: &'a Implementation) {
        let Some(contract) = implementation.contract else { return };
        self.prefix = format!("{}${}", self.prefix, contract.name).into();
        let methods = implementation.methods.iter().map(|method| {
            let (id, mut parameters, body) = self.contract_method(contract, method);
            parameters.insert(0, self.own);
            (method.name, Expr::Reference(self.fill(id, parameters, body)))
        });
        let methods = Expr::Record(methods.collect());
        self.output.parts.insert(self.def, methods);
    }
}
