//! Follows a test's zone, such as `rows.0.label`, through templates to a field of the design.

use flas_db::{Code, Db, Name};
use flas_design::{Field, FieldKind};
use flas_hir::body::{Expr, ExprId, Mark, Root, ZonePart, ZonePartKind};
use flas_hir::{DefId, DefKind, HolderKind, Symbol, TypeName, body, design_template};

use super::Checker;
use super::tests::Rendered;
use super::wording::listed;
use crate::{Show, facts};

/// A template, and the holder that has it.
type Shown = (TypeName, Name);

impl<'db> Checker<'db> {
    /// Checks that a step looks at something on the screen. Gives the zone's field if that is known.
    pub(super) fn visible(
        &mut self,
        card: ExprId,
        zone: &[ZonePart],
        rendered: &Rendered,
    ) -> Option<&'db Field> {
        let declared =
            self.holder_under_test(card, "only a card or a rendered object can be seen", |kind| {
                matches!(kind, HolderKind::Card | HolderKind::Object)
            })?;
        let holder = declared.as_holder()?;
        let template = match self.body[card] {
            Expr::Local(local) if holder.kind == HolderKind::Object => {
                rendered.get(&local).copied()
            }
            _ => holder.templates.first().map(|main| main.name),
        };
        if let Some(template) = template {
            return self.follow(vec![(declared.name, template)], zone);
        }
        if holder.kind == HolderKind::Object {
            let error = self.error(
                Code::BadTestStep,
                card,
                format!("{} has not been rendered", self.callee_name(card)),
            );
            self.report(error.help("show an object first, with `render object => template`"));
        } else if let Some(first) = zone.first() {
            self.report(self.error(
                Code::UnknownZone,
                first.mark,
                format!("`{}` has no template, so it has no zones", declared.name.name),
            ));
        }
        None
    }

    /// `templates` are those that the place reached so far may be showing.
    fn follow(&mut self, mut templates: Vec<Shown>, zone: &[ZonePart]) -> Option<&'db Field> {
        let mut field: Option<&Field> = None;
        for part in zone {
            match part.kind {
                // What a punnet holds is not known until the program runs.
                _ if field.is_some_and(|field| field.kind == FieldKind::Punnet) => return None,
                ZonePartKind::Index(_) if templates.is_empty() => {
                    return self.lost(part.mark, field?);
                }
                ZonePartKind::Index(_) => {}
                ZonePartKind::Template(name) => {
                    templates = self.only(templates, name, part.mark)?
                }
                ZonePartKind::Field(_) if templates.is_empty() => {
                    return self.lost(part.mark, field?);
                }
                ZonePartKind::Field(name) => {
                    let (entered, inner) = self.enter(&templates, name, part.mark)?;
                    field = Some(entered);
                    templates = inner;
                }
            }
        }
        field
    }

    fn lost(&mut self, mark: Mark, field: &Field) -> Option<&'db Field> {
        self.report(self.error(
            Code::UnknownZone,
            mark,
            format!("`{}` shows no template, so it has no zones inside it", field.name),
        ));
        None
    }

    fn only(&mut self, templates: Vec<Shown>, name: Name, mark: Mark) -> Option<Vec<Shown>> {
        let Some(&(holder, _)) = templates.iter().find(|(_, template)| *template == name) else {
            let error = self.error(
                Code::UnknownZone,
                mark,
                format!("nothing here is shown through `{name}`"),
            );
            self.report(error.help(format!(
                "the templates here are {}",
                listed(templates.iter().map(|(_, name)| name))
            )));
            return None;
        };
        self.refer(mark, Symbol::Template(holder, name));
        Some(vec![(holder, name)])
    }

    /// A field of one of `templates`, and the templates that it may show in its turn.
    fn enter(
        &mut self,
        templates: &[Shown],
        name: Name,
        mark: Mark,
    ) -> Option<(&'db Field, Vec<Shown>)> {
        let designs: Vec<_> = templates
            .iter()
            .map(|&(_, template)| design_template(self.db, template))
            .collect::<Option<_>>()?;
        let mut found = None;
        let mut inner = Vec::new();
        for (&(holder, template), design) in templates.iter().zip(&designs) {
            if let Some(field) = design.fields.iter().find(|field| name == field.name) {
                self.refer(mark, Symbol::DesignField(template, name));
                found = Some(field);
                inner.extend(templates_shown_in(self.db, holder, template, name)?);
            }
        }
        if found.is_none() {
            self.report(self.unknown_field(Code::UnknownZone, designs[0], name, mark));
        }
        Some((found?, inner))
    }
}

/// The templates that a field may show. None if its binding has a mistake.
pub fn templates_shown_in(
    db: &dyn Db,
    holder: TypeName,
    template: Name,
    field: Name,
) -> Option<Vec<Shown>> {
    let def = DefId::part(holder, DefKind::Templates);
    let Root::Templates(all) = &body(db, def)?.root else { return None };
    let shows = &facts(db, def)?.templates.as_ref()?.shows;
    let bindings = all.iter().filter(|it| it.name == template).flat_map(|it| &it.bindings);
    let mut shown = Vec::new();
    for option in bindings.filter(|it| it.field == Some(field)).flat_map(|it| &it.options) {
        if let Show::Templates { choices, .. } = shows.get(&option.value)? {
            shown.extend(
                choices.iter().map(|choice| (choice.object.unwrap_or(holder), choice.template)),
            );
        }
    }
    Some(shown)
}
