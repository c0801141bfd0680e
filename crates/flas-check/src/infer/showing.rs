//! Decides how a field shows a value of some type: as content, as cards, or through templates.

use flas_db::{Code, Diagnostic, Name};
use flas_design::{Field, FieldElement, FieldKind};
use flas_hir::body::{BindingOption, ExprId};
use flas_hir::{BUILTINS, Declaration, DeclarationKind, Place};

use super::Checker;
use super::templates::Templates;
use crate::Show;
use crate::solver::Term;

/// A refusal has no diagnostic if it follows from a mistake that has been reported.
pub(super) type Decision<T> = Result<T, Option<Box<Diagnostic<Place>>>>;

pub(super) fn refuse<T>(error: Diagnostic<Place>) -> Decision<T> {
    Err(Some(Box::new(error)))
}

impl<'db> Checker<'db> {
    /// `field` is missing, and the result too, after a mistake.
    pub(super) fn showing(
        &mut self,
        templates: &mut Templates<'db>,
        template: Name,
        field: Option<&Field>,
        option: &BindingOption,
        term: Term,
    ) -> Option<Show> {
        let decision = match field {
            Some(field) if !self.solver.is_unknown(term) => {
                self.decide_show(templates, field, option, term)
            }
            _ => Err(None),
        };
        let error = match decision {
            Ok(show) => return Some(show),
            Err(error) => error,
        };
        if let Some((error, field)) = error.zip(field) {
            let is_about_field = error.code == Code::UnshowableValue;
            self.report(if is_about_field {
                self.with_field(*error, template, field)
            } else {
                *error
            });
        }
        // The template that it names has been used, though with what is not known.
        let target = option
            .template
            .and_then(|(name, _)| templates.all.iter().position(|it| it.name == name));
        if let Some(index) = target {
            templates.chains[index].get_or_insert(vec![Term::UNKNOWN]);
        }
        None
    }

    fn decide_show(
        &mut self,
        templates: &mut Templates<'db>,
        field: &Field,
        option: &BindingOption,
        term: Term,
    ) -> Decision<Show> {
        let value = option.value;
        match (field.kind, option.template) {
            (FieldKind::Punnet, None) => self.in_punnet(value, term),
            (FieldKind::Punnet, Some((_, mark))) => refuse(self.error(
                Code::UnshowableValue,
                mark,
                "a punnet shows cards, and each has its own template",
            )),
            (_, Some((name, mark)))
                if field.element == FieldElement::Plain
                    || field.kind == FieldKind::Container
                    || field.element == FieldElement::Link =>
            {
                self.through_named(templates, value, term, name, mark)
            }
            (FieldKind::Container, None) => self.through_fitting(templates, value, term),
            (_, Some((_, mark))) => refuse(self.error(
                Code::UnshowableValue,
                mark,
                format!("the element of `{}` cannot hold a template", field.name),
            )),
            (_, None) => self.as_content(field, value, term),
        }
    }

    fn as_content(&mut self, field: &Field, value: ExprId, term: Term) -> Decision<Show> {
        let (expected, show) = match field.element {
            FieldElement::Image => (self.builtin(BUILTINS.image), Show::Image),
            FieldElement::Link if self.solver.resolve(term) != Term::STRING => {
                (self.builtin(BUILTINS.link), Show::Link)
            }
            FieldElement::Plain | FieldElement::Link => (Term::STRING, Show::Text),
            FieldElement::TextControl | FieldElement::Select | FieldElement::Radios => {
                (Term::STRING, Show::Control)
            }
            FieldElement::Checkbox => (Term::BOOLEAN, Show::Control),
        };
        if self.solver.fits(term, expected) {
            return Ok(show);
        }
        let message = format!(
            "`{}` shows {}, but this is {}",
            field.name,
            self.describe(expected),
            self.describe(term)
        );
        let error = self.error(Code::UnshowableValue, value, message);
        refuse(match show {
            Show::Image => error.help("make one with `Image.asset \"path\"` or `Image.uri`"),
            Show::Link => error.help("make one with `Link (parseUri \"/path\") \"label\"`"),
            Show::Text if !self.is_plain_value(term) => {
                error.help("to show it through a template, add `=> template-name`")
            }
            _ if expected == Term::STRING => self.offer_show(error, value.into()),
            _ => error,
        })
    }

    fn in_punnet(&mut self, value: ExprId, term: Term) -> Decision<Show> {
        let card = self.builtin(BUILTINS.card);
        let cards = self.list_of(card);
        if self.solver.fits(term, card)
            || self.solver.fits(term, cards)
            || self.solver.name(term) == Some(BUILTINS.crobag)
        {
            return Ok(Show::Cards);
        }
        let message = format!(
            "a punnet shows a card, a list of cards or a Crobag, but this is {}",
            self.describe(term)
        );
        refuse(
            self.error(Code::UnshowableValue, value, message)
                .help("other values go in a container: `flas-container-…`"),
        )
    }

    pub(super) fn declared(&self, term: Term) -> Option<&'db Declaration> {
        self.declaration(self.solver.name(term)?)
    }

    /// Whether a value has no parts that a template could show.
    pub(super) fn is_plain_value(&self, term: Term) -> bool {
        self.is_primitive(term)
            || self.declared(term).is_some_and(|it| it.kind == DeclarationKind::Opaque)
    }
}
