//! Checks a holder's templates against the design: their names, fields, styles and events.

use flas_db::{Code, Diagnostic, Name, closest_name};
use flas_design::{Field, FieldKind, TemplateKind};
use flas_hir::body::{Binding, Customization, ExprId, Mark, Template};
use flas_hir::{HolderKind, Place, Symbol, TypeName, design_template, design_template_names};

use super::Checker;
use super::reasons::Why;
use super::wording::listed;
use crate::solver::Term;
use crate::{Access, TemplateFacts};

/// The templates of one holder, and what is known of them so far.
pub(super) struct Templates<'db> {
    pub owner: TypeName,
    pub is_card: bool,
    pub all: &'db [Template],
    /// For each, the types of the values that it shows, once declared, inferred or found empty.
    pub chains: Vec<Option<Vec<Term>>>,
    pub facts: TemplateFacts,
}

impl Templates<'_> {
    /// How often `=>` names a template, in the others or in all.
    pub(super) fn mentions(&self, index: usize, counts_itself: bool) -> usize {
        let senders =
            self.all.iter().enumerate().filter(|&(other, _)| counts_itself || other != index);
        let options =
            senders.flat_map(|(_, sender)| &sender.bindings).flat_map(|binding| &binding.options);
        options
            .filter(|option| option.template.is_some_and(|(name, _)| name == self.all[index].name))
            .count()
    }
}

impl<'db> Checker<'db> {
    pub(super) fn templates(&mut self, all: &'db [Template]) {
        let (Some(owner), Some(holder)) = (self.def.owner_type(), self.holder()) else { return };
        let chains = all.iter().map(|template| self.declared_chain(template)).collect();
        let is_card = holder.kind == HolderKind::Card;
        let mut templates =
            Templates { owner, is_card, all, chains, facts: TemplateFacts::default() };
        let mut waiting: Vec<usize> = (0..all.len()).collect();
        while !waiting.is_empty() {
            // An object's templates are in any order, so one that is sent a value waits for it.
            let is_ready = |&index: &usize| {
                is_card
                    || templates.chains[index].is_some()
                    || templates.mentions(index, false) == 0
            };
            let index = waiting.remove(waiting.iter().position(is_ready).unwrap_or_default());
            self.template(&mut templates, index);
        }
        self.facts().templates = Some(Box::new(templates.facts));
    }

    fn declared_chain(&mut self, template: &Template) -> Option<Vec<Term>> {
        let link = |(local, declared): &(_, _)| {
            let term = self.written(declared);
            self.set_local(*local, term);
            term
        };
        Some(template.chain.iter().map(link).collect())
            .filter(|chain: &Vec<Term>| !chain.is_empty())
    }

    fn template(&mut self, templates: &mut Templates<'db>, index: usize) {
        let template = &templates.all[index];
        let is_main = templates.is_card && index == 0;
        let had_problems = self.facts().problems.iter().any(|it| it.code == Code::NoTemplateFits);
        let design = self.design_of(template, is_main, templates.is_card);
        if templates.is_card && !is_main && templates.chains[index].is_none() {
            templates.chains[index] = Some(vec![Term::UNKNOWN]);
            if !had_problems && design.is_some_and(|design| design.kind == TemplateKind::Item) {
                let message = format!(
                    "no template above `{}` uses it, so it is not known what it shows",
                    template.name
                );
                let help = format!(
                    "send a value to it from above with `=> {}`, or say what it shows: `<- (Item item)`",
                    template.name
                );
                self.report(
                    self.error(Code::UnreferencedTemplate, template.mark, message).help(help),
                );
            }
        }
        self.chain = templates.chains[index].get_or_insert_default().clone();
        if let Some((_, details)) = &mut self.units[self.current].details {
            let shown = self.chain.iter().filter_map(|&term| self.solver.name(term));
            details.chains.extend(shown.map(|name| (template.name, name)));
        }
        for binding in &template.bindings {
            let field = binding
                .field
                .zip(design)
                .and_then(|(name, design)| self.field_of(design, name, binding.mark));
            self.binding(templates, template, binding, field);
        }
    }

    fn design_of(
        &mut self,
        template: &Template,
        is_main: bool,
        is_card: bool,
    ) -> Option<&'db flas_design::Template> {
        let (name, wanted) =
            (template.name, if is_main { TemplateKind::Card } else { TemplateKind::Item });
        let Some(design) = design_template(self.db, name) else {
            let names: Vec<Name> = design_template_names(self.db).collect();
            let help = if names.is_empty() {
                format!(
                    "put an HTML file in a folder named `web`, with an element whose id is `flas-{}-{name}`",
                    wanted.as_str()
                )
            } else {
                format!("give an element of the design the id `flas-{}-{name}`", wanted.as_str())
            };
            let error = self
                .error(
                    Code::UnknownTemplate,
                    template.mark,
                    format!("no design has a template named `{name}`"),
                )
                .help(help);
            let closest = closest_name(&name, names.iter().map(Name::as_str));
            let near = closest.map(|it| Place::Definition(Symbol::DesignTemplate(Name::from(it))));
            self.report(near.into_iter().fold(error.did_you_mean(closest), |error, place| {
                error.related(place, "a template with a similar name")
            }));
            return None;
        };
        if design.kind != wanted {
            let role = match (is_main, is_card) {
                (true, _) => "the first template of a card",
                (false, true) => "each template of a card after its first",
                (false, false) => "each template of an object",
            };
            let message =
                format!("{role} must be {} template", if is_main { "a card" } else { "an item" });
            let error = self
                .error(Code::WrongTemplateKind, template.mark, message)
                .help(format!("change its id to `flas-{}-{name}`", wanted.as_str()));
            self.report(error.related(
                Place::Definition(Symbol::DesignTemplate(name)),
                format!("its kind is `{}`", design.kind.as_str()),
            ));
        }
        Some(design)
    }

    fn field_of(
        &mut self,
        design: &'db flas_design::Template,
        name: Name,
        mark: Mark,
    ) -> Option<&'db Field> {
        let field = design.fields.iter().find(|field| name == field.name);
        if field.is_none() {
            self.report(self.unknown_field(Code::UnknownField, design, name, mark));
        }
        field
    }

    pub(super) fn unknown_field(
        &self,
        code: Code,
        design: &flas_design::Template,
        name: Name,
        mark: Mark,
    ) -> Diagnostic<Place> {
        let names = || design.fields.iter().map(|field| field.name.as_str());
        let help = if design.fields.is_empty() {
            format!("it has no fields; give an element inside it the id `flas-content-{name}`")
        } else {
            format!("its fields are {}", listed(names()))
        };
        self.error(code, mark, format!("the design of `{}` has no field `{name}`", design.name))
            .related(
                Place::Definition(Symbol::DesignTemplate(Name::from(&design.name))),
                "the template in the design",
            )
            .help(help)
            .did_you_mean(closest_name(&name, names()))
    }

    fn binding(
        &mut self,
        templates: &mut Templates<'db>,
        template: &Template,
        binding: &'db Binding,
        field: Option<&'db Field>,
    ) {
        let field = field.filter(|field| self.suits(template, binding, field));
        for option in &binding.options {
            self.check_condition(option.condition);
            let term = self.settled(option.value);
            let show = self.showing(templates, template.name, field, option, term);
            templates.facts.shows.extend(show.map(|show| (option.value, show)));
            self.customizations(templates, &option.customizations);
        }
        self.customizations(templates, &binding.customizations);
    }

    /// Whether a binding has a value if, and only if, its field can take one.
    fn suits(&mut self, template: &Template, binding: &Binding, field: &Field) -> bool {
        let (name, kind) = (&field.name, field.kind.as_str());
        let (message, help) = match (field.kind, binding.options.is_empty()) {
            (FieldKind::Style, false) => (
                format!("`{name}` is a style field, so it cannot be given a value"),
                format!("change its id to `flas-content-{name}` to set what it shows"),
            ),
            (FieldKind::Style, true) | (_, false) => return true,
            (_, true) => (
                format!("`{name}` is a {kind} field, so it needs a value"),
                format!(
                    "write `{name} <- value`, or change its id to `flas-style-{name}` \
                     to keep what the design has in it"
                ),
            ),
        };
        let error = self.error(Code::BadBinding, binding.mark, message).help(help);
        self.report(self.with_field(error, template.name, field));
        false
    }

    pub(super) fn with_field(
        &self,
        error: Diagnostic<Place>,
        template: Name,
        field: &Field,
    ) -> Diagnostic<Place> {
        let place = Place::Definition(Symbol::DesignField(template, Name::from(&field.name)));
        error.related(place, format!("a {} field in the design", field.kind.as_str()))
    }

    /// The type of an expression whose type decides how it is used, with nothing left open.
    pub(super) fn settled(&mut self, expr: ExprId) -> Term {
        let term = self.infer(expr);
        self.resolve_deferred(0);
        self.solver.pin_deeply(term)
    }

    fn customizations(
        &mut self,
        templates: &mut Templates<'db>,
        customizations: &'db [Customization],
    ) {
        for customization in customizations {
            match customization {
                Customization::Style { condition, styles, otherwise, nested } => {
                    self.check_condition(*condition);
                    styles.iter().chain(otherwise).for_each(|&style| self.style(style));
                    self.customizations(templates, nested);
                }
                Customization::Attribute { name, mark, value } => {
                    self.attribute(*name, *mark, *value)
                }
                Customization::Event(def, _) => {
                    let source = self.chain.first().copied().unwrap_or_else(|| self.owner_term());
                    let scheme = self.solver.export(source, self.rigid_count());
                    templates
                        .facts
                        .sources
                        .push((*def, scheme.map_or(flas_hir::Type::Unknown, |scheme| scheme.body)));
                }
            }
        }
    }

    fn style(&mut self, style: ExprId) {
        let term = self.settled(style);
        let expected = if self.is_list(term) { self.list_of(Term::STRING) } else { Term::STRING };
        self.expect(term, expected, style, Why::Style);
    }

    pub(super) fn template_name(
        &mut self,
        expr: ExprId,
        name: Name,
        otherwise: Option<ExprId>,
    ) -> Term {
        let structs = self.chain.iter().enumerate().filter_map(|(index, &term)| {
            Some((
                index,
                term,
                self.declaration(self.solver.name(term)?).filter(|it| it.as_struct().is_some())?,
            ))
        });
        let structs: Vec<_> = structs.collect();
        if let Some(&(index, term, declared)) =
            structs.iter().find(|(.., declared)| declared.field(name).is_some())
        {
            self.facts().accesses.insert(expr, Access::ChainField(index));
            self.refer(expr, Symbol::Field(declared.name, name));
            return self.field_type(term, name).unwrap_or(Term::UNKNOWN);
        }
        // The name may be a field of a value whose type a reported mistake has hidden.
        if self.chain.contains(&Term::UNKNOWN) {
            return Term::UNKNOWN;
        }
        if let Some(otherwise) = otherwise {
            return self.infer(otherwise);
        }
        let Some(owner) = self.unit().owner.filter(|owner| !owner.is_incomplete) else {
            return Term::UNKNOWN;
        };
        let fields = structs
            .iter()
            .flat_map(|(.., declared)| declared.fields())
            .chain(owner.fields())
            .map(|field| field.name);
        let members = owner
            .as_holder()
            .into_iter()
            .flat_map(|holder| &holder.members)
            .map(|member| member.name);
        let packages = [self.def.package, flas_hir::BUILTINS.package]
            .into_iter()
            .filter_map(|it| flas_hir::package_named(self.db, it));
        let globals =
            packages.flat_map(|package| flas_hir::package_scope(self.db, package).keys().copied());
        let names = fields
            .chain(members)
            .chain(self.body.locals.iter().map(|local| local.name))
            .chain(globals);
        let error = self.error(Code::UnknownName, expr, format!("`{name}` is not defined"));
        self.report(error.did_you_mean(closest_name(&name, names.map(|name| name.as_str()))));
        Term::UNKNOWN
    }
}
