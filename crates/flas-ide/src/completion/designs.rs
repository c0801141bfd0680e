//! Names that come from the design: templates, their fields, and the zones of tests.

use flas_check::templates_shown_in;
use flas_db::Name;
use flas_design::{Field, FieldKind, TemplateKind};
use flas_hir::{Declaration, HolderKind, Symbol, TypeName, design_template, design_template_names};
use flas_syntax::ast::{self, AstNode};

use super::{Completion, List};
use crate::actions::unbound_fields;
use crate::keywords;
use crate::symbols::Kind;

impl<'a> List<'a> {
    pub(super) fn unbound_fields(&mut self, template: &ast::Template) {
        let typed = self.cursor.typed();
        let design =
            template.name().and_then(|name| design_template(self.db, Name::from(name.text())));
        // The line being typed does not count as binding its field.
        let own = design.into_iter().flat_map(|it| &it.fields).filter(|field| field.name == typed);
        for field in own.chain(unbound_fields(self.db, template)) {
            let text = (field.kind != FieldKind::Style).then(|| format!("{} <- ", field.name));
            self.add(Completion { text, ..field_completion(field) });
        }
    }

    /// Those of the kind that fits, and that the holder does not have yet.
    pub(super) fn design_templates(&mut self) {
        let holder =
            self.cursor.nesting.parents.first().cloned().and_then(ast::HolderDeclaration::cast);
        let Some(holder) = holder else { return };
        let others: Vec<_> = holder
            .lines::<ast::Template>()
            .filter(|it| Some(it.syntax()) != self.cursor.nesting.line.as_ref())
            .collect();
        let is_first = others.iter().all(|it| it.range().start() > self.cursor.position.offset);
        let wanted = if is_first && holder.has_keyword("card") {
            TemplateKind::Card
        } else {
            TemplateKind::Item
        };
        let mut names: Vec<_> = design_template_names(self.db).collect();
        names.retain(|name| {
            others.iter().filter_map(ast::Template::name).all(|it| *name != it.text())
        });
        names.retain(|&name| design_template(self.db, name).is_some_and(|it| it.kind == wanted));
        names.sort_unstable();
        self.symbols(names.into_iter().map(Symbol::DesignTemplate));
    }

    /// Those of the object being shown, and then those of the holder that the cursor is in.
    pub(super) fn own_templates(&mut self) {
        let shown = self
            .cursor
            .before
            .iter()
            .nth_back(1)
            .and_then(|it| self.type_named_at(it.text_range().end()));
        for declared in shown.into_iter().chain(self.scope().holder()) {
            let Some(holder) = declared.as_holder() else { continue };
            let items = holder.templates.iter().skip(usize::from(holder.kind == HolderKind::Card));
            self.symbols(items.map(|it| Symbol::Template(declared.name, it.name)));
        }
    }

    pub(super) fn zones(&mut self, so_far: &str) {
        let subject =
            self.cursor.before.get(1).and_then(|it| self.type_named_at(it.text_range().end()));
        let templates = subject.map(|it| self.follow(it, so_far)).unwrap_or_default();
        for (holder, template) in templates {
            if so_far.ends_with(':') {
                self.symbols([Symbol::Template(holder, template)]);
            } else {
                let fields =
                    design_template(self.db, template).into_iter().flat_map(|it| &it.fields);
                fields.for_each(|field| self.add(field_completion(field)));
            }
        }
        match self.cursor.before.first().filter(|_| so_far.is_empty()).map(|it| it.text()) {
            Some("match") => self.keywords(&keywords::MODES[..1]),
            Some(_) => self.keywords(&[("_", "The whole card.")]),
            None => {}
        }
    }

    /// The templates that may be showing at the end of a zone.
    fn follow(&self, subject: &Declaration, zone: &str) -> Vec<(TypeName, Name)> {
        let Some(holder) = subject.as_holder() else { return Vec::new() };
        let roots = if holder.kind == HolderKind::Card { 1 } else { usize::MAX };
        let mut shown: Vec<_> =
            holder.templates.iter().take(roots).map(|it| (subject.name, it.name)).collect();
        for part in zone.split('.') {
            let (field, chosen) = part.split_once(':').unwrap_or((part, ""));
            if let Some(field) =
                Name::from_existing(field).filter(|it| it.starts_with(char::is_lowercase))
            {
                let inner =
                    |&(holder, template): &_| templates_shown_in(self.db, holder, template, field);
                shown = shown.iter().filter_map(inner).flatten().collect();
            } else if field.starts_with(char::is_lowercase) {
                return Vec::new();
            }
            shown.retain(|(_, template)| chosen.is_empty() || *template == chosen);
        }
        shown
    }

    pub(super) fn ids(&mut self) {
        let templates = TemplateKind::ALL.map(|kind| (kind.as_str(), "template", Kind::Template));
        let fields = FieldKind::ALL.map(|kind| (kind.as_str(), "field", Kind::DesignField));
        for (word, what, kind) in templates.into_iter().chain(fields) {
            let detail = Some(format!("{word} {what}"));
            self.add(Completion { detail, ..Completion::new(format!("flas-{word}-"), kind) });
        }
    }
}

fn field_completion(field: &Field) -> Completion {
    let detail = Some(format!("{} field", field.kind.as_str()));
    Completion { detail, ..Completion::new(&field.name, Kind::DesignField) }
}
