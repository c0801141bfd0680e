//! Chooses the templates that show a value: the one that `=>` names, or those that fit its type.

use flas_db::{Code, Diagnostic, Name, closest_name};
use flas_hir::body::{ExprId, Mark};
use flas_hir::{BUILTINS, Declaration, HolderKind, Place, Symbol, TypeName};

use super::Checker;
use super::showing::{Decision, refuse};
use super::templates::Templates;
use super::wording::{listed, with_article};
use crate::solver::Term;
use crate::{Choice, Show};

impl<'db> Checker<'db> {
    /// `value => name`.
    pub(super) fn through_named(
        &mut self,
        templates: &mut Templates<'db>,
        value: ExprId,
        term: Term,
        name: Name,
        mark: Mark,
    ) -> Decision<Show> {
        let index = templates.all.iter().position(|template| template.name == name);
        let first_link = index.and_then(|index| templates.chains[index].as_ref()?.first().copied());
        // A template for a whole list is sent the list, and any other each of its items.
        let list_link = first_link.filter(|&link| self.items_of(link).is_some());
        let items = self.items_of(term).filter(|&item| {
            list_link
                .is_none_or(|link| !self.solver.fits(term, link) || self.solver.fits(item, link))
        });
        let item = items.unwrap_or(term);
        if items.is_none() && self.is_plain_value(term) {
            let error = self.error(
                Code::UnshowableValue,
                value,
                format!("{} has no parts for a template to show", self.describe(term)),
            );
            return refuse(error.help("bind it to a content field, without `=>`"));
        }
        let takes_object =
            first_link.is_some_and(|link| link != Term::UNKNOWN && self.solver.fits(item, link));
        let choice = match self
            .declared(item)
            .filter(|declared| declared.as_holder().is_some() && !declared.is_native)
        {
            Some(object) if !takes_object || self.has_template(object, name) => {
                self.object_choice(object, value, name, mark)?
            }
            _ => self.own_choice(templates, index, value, item, name, mark)?,
        };
        Ok(Show::Templates { is_each: items.is_some(), choices: vec![choice] })
    }

    /// The type of the items of a list or a Crobag.
    fn items_of(&self, term: Term) -> Option<Term> {
        let is_collection = self.is_list(term) || self.solver.name(term) == Some(BUILTINS.crobag);
        is_collection.then(|| {
            self.solver
                .arguments(term)
                .first()
                .map_or(Term::ERROR, |&item| self.solver.resolve(item))
        })
    }

    fn has_template(&self, holder: &Declaration, name: Name) -> bool {
        holder
            .as_holder()
            .is_some_and(|holder| holder.templates.iter().any(|template| template.name == name))
    }

    fn object_choice(
        &mut self,
        object: &Declaration,
        value: ExprId,
        name: Name,
        mark: Mark,
    ) -> Decision<Choice> {
        if object.as_holder().is_some_and(|holder| holder.kind != HolderKind::Object) {
            let error = self.error(
                Code::UnshowableValue,
                value,
                format!("{} cannot be shown here", with_article(&object.name.name)),
            );
            return refuse(error.help("a card is shown in a punnet: `flas-punnet-…`"));
        }
        self.outer_template(object, name, mark)?;
        Ok(Choice { when: None, object: Some(object.name), template: name, outer: Vec::new() })
    }

    /// Checks that an object has a template that shows the object itself.
    pub(super) fn outer_template(
        &mut self,
        object: &Declaration,
        name: Name,
        mark: Mark,
    ) -> Decision<()> {
        let headings = object.as_holder().map_or(&[][..], |holder| &holder.templates);
        let Some(heading) = headings.iter().find(|heading| heading.name == name) else {
            return refuse(self.unknown_template(
                object.name,
                headings.iter().map(|it| it.name).collect(),
                name,
                mark,
            ));
        };
        self.refer(mark, Symbol::Template(object.name, name));
        if heading.has_chain {
            let message = format!(
                "`{name}` shows a value inside `{}`, not the object itself",
                object.name.name
            );
            let error = self
                .error(Code::BadChain, mark, message)
                .help("from outside, only a template without variables can be used");
            return refuse(
                error.related(
                    Place::Definition(Symbol::Template(object.name, name)),
                    "the template",
                ),
            );
        }
        Ok(())
    }

    fn unknown_template(
        &self,
        holder: TypeName,
        names: Vec<Name>,
        name: Name,
        mark: Mark,
    ) -> Diagnostic<Place> {
        self.error(
            Code::UnknownTemplate,
            mark,
            format!("`{}` has no template named `{name}`", holder.name),
        )
        .help(format!("add `template {name}` to `{}`", holder.name))
        .did_you_mean(closest_name(&name, names.iter().map(Name::as_str)))
    }

    fn own_choice(
        &mut self,
        templates: &mut Templates<'db>,
        index: Option<usize>,
        value: ExprId,
        item: Term,
        name: Name,
        mark: Mark,
    ) -> Decision<Choice> {
        let Some(index) = index else {
            return refuse(self.unknown_template(
                templates.owner,
                templates.all.iter().map(|it| it.name).collect(),
                name,
                mark,
            ));
        };
        self.refer(mark, Symbol::Template(templates.owner, name));
        let definition = self.place(templates.all[index].mark);
        if templates.chains[index].is_none() {
            // With one sender, a template also sees all that the sender does.
            let outer = if templates.mentions(index, true) == 1 { &self.chain[..] } else { &[] };
            templates.chains[index] = Some([&[item], outer].concat());
            templates.facts.inferred.push(name);
        }
        let Some(&link) = templates.chains[index].iter().flatten().next() else {
            let message = format!(
                "`{name}` shows `{}` itself, so it cannot be sent a value",
                templates.owner.name
            );
            return refuse(
                self.error(Code::WrongTemplateKind, mark, message)
                    .related(definition, "the template"),
            );
        };
        if !self.solver.fits(item, link) {
            let message = format!(
                "`{name}` shows {}, but is sent {}",
                self.describe(link),
                self.describe(item)
            );
            return refuse(
                self.error(Code::BadChain, value, message).related(definition, "the template"),
            );
        }
        self.choice(templates, index, value, None)
    }

    /// Finds the rest of a template's chain, by type, among the values that the sender shows.
    fn choice(
        &mut self,
        templates: &Templates<'db>,
        index: usize,
        value: ExprId,
        when: Option<TypeName>,
    ) -> Decision<Choice> {
        let template = &templates.all[index];
        let mut outer = Vec::new();
        for (position, &link) in templates.chains[index].iter().flatten().enumerate().skip(1) {
            let fits = |checker: &mut Self, at: usize| {
                !outer.contains(&at) && checker.solver.fits(checker.chain[at], link)
            };
            let Some(found) = (0..self.chain.len()).find(|&at| fits(self, at)) else {
                if self.chain.contains(&Term::UNKNOWN) {
                    return Err(None);
                }
                let message = format!(
                    "`{}` also needs {}, and none is being shown here",
                    template.name,
                    self.describe(link)
                );
                let needed = template
                    .chain
                    .get(position)
                    .map_or(self.place(template.mark), |(local, _)| self.place(*local));
                let help = "a template's later variables come from the templates around it";
                return refuse(
                    self.error(Code::BadChain, value, message)
                        .related(needed, "needed here")
                        .help(help),
                );
            };
            outer.push(found);
        }
        Ok(Choice { when, object: None, template: template.name, outer })
    }

    /// A value in a container without `=>`.
    pub(super) fn through_fitting(
        &mut self,
        templates: &Templates<'db>,
        value: ExprId,
        term: Term,
    ) -> Decision<Show> {
        let items = self.items_of(term);
        let (item, is_each) = (items.unwrap_or(term), items.is_some());
        if item == Term::ERROR || self.solver.is_free(item) || self.solver.is_unknown(item) {
            return Ok(Show::Templates { is_each, choices: Vec::new() });
        }
        if self.is_plain_value(item) {
            let error = self.error(
                Code::UnshowableValue,
                value,
                format!("a container cannot show {} by itself", self.describe(term)),
            );
            return refuse(error.help(if is_each {
                "name the template for its items with `=>`"
            } else {
                "text goes in a content field: `flas-content-…`"
            }));
        }
        if let Some(choice) = self.fitting(templates, value, item, None)? {
            return Ok(Show::Templates { is_each, choices: vec![choice] });
        }
        let leaves = self
            .solver
            .name(item)
            .and_then(|name| self.solver.hierarchy.leaves(name))
            .filter(|_| !self.is_list(item));
        let Some(leaves) = leaves else {
            return refuse(self.no_template_fits(value, item, &[item]));
        };
        let (mut choices, mut unshown) = (Vec::new(), Vec::new());
        for name in leaves.names() {
            let leaf = self.solver.leaf(item, name).unwrap_or(Term::UNKNOWN);
            match self.fitting(templates, value, leaf, Some(name))? {
                Some(choice) => choices.push(choice),
                None => unshown.push(leaf),
            }
        }
        if unshown.is_empty() {
            Ok(Show::Templates { is_each, choices })
        } else {
            refuse(self.no_template_fits(value, item, &unshown))
        }
    }

    /// The one template for values of this type. One for exactly that type wins over wider ones.
    fn fitting(
        &mut self,
        templates: &Templates<'db>,
        value: ExprId,
        item: Term,
        when: Option<TypeName>,
    ) -> Decision<Option<Choice>> {
        let links = templates
            .chains
            .iter()
            .enumerate()
            .filter_map(|(index, chain)| Some((index, *chain.as_ref()?.first()?)));
        let mut candidates: Vec<(usize, Term)> =
            links.filter(|&(_, link)| self.solver.fits(item, link)).collect();
        let is_exact =
            |&(_, link): &(usize, Term)| self.solver.head(link) == self.solver.head(item);
        if candidates.iter().any(is_exact) {
            candidates.retain(is_exact);
        } else if candidates.iter().any(|&(_, link)| link == Term::UNKNOWN) {
            return Err(None);
        }
        if candidates.len() > 1 {
            let supplied: Vec<_> = candidates
                .iter()
                .copied()
                .filter(|&(index, _)| self.choice(templates, index, value, when).is_ok())
                .collect();
            candidates = if supplied.is_empty() { candidates } else { supplied };
        }
        match candidates[..] {
            [] => Ok(None),
            [(index, _)] => self.choice(templates, index, value, when).map(Some),
            _ => {
                let all = || candidates.iter().map(|&(index, _)| &templates.all[index]);
                let message = format!(
                    "{} can each show {}",
                    listed(all().map(|it| it.name)),
                    self.describe(item)
                );
                let error =
                    self.error(Code::NoTemplateFits, value, message).help("choose one with `=>`");
                refuse(all().fold(error, |error, template| {
                    error.related(self.place(template.mark), "this fits")
                }))
            }
        }
    }

    fn no_template_fits(&self, value: ExprId, item: Term, unshown: &[Term]) -> Diagnostic<Place> {
        let names: Vec<String> = unshown.iter().map(|&term| self.show(term, false)).collect();
        let help = match self.declared(item).and_then(Declaration::as_holder) {
            Some(holder) if holder.kind == HolderKind::Object => {
                "name one of the object's templates with `=>`".to_owned()
            }
            Some(_) => "a card is shown in a punnet: `flas-punnet-…`".to_owned(),
            None => format!(
                "add `template some-name <- ({} item)`, or name a template with `=>`",
                names[0]
            ),
        };
        self.error(Code::NoTemplateFits, value, format!("no template here shows {}", listed(names)))
            .help(help)
    }
}
