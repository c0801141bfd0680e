//! Lowers the templates of a card or an object.

use flas_db::{Code, Name, NameMap, closest_name};
use flas_syntax::ast::{self, AstNode};

use super::Lowering;
use super::holders::Scoped;
use super::types::Variables;
use crate::body::{
    Binding, BindingOption, Customization, ExprId, LocalId, LocalKind, Root, Template,
};
use crate::outline::name_of;
use crate::{DefId, DefKind, Holder, HolderKind, Role, Symbol, TemplateHeading, Type, TypeName};

impl Lowering<'_> {
    pub(super) fn templates(
        &mut self,
        owner: TypeName,
        node: &ast::HolderDeclaration,
        holder: &mut Holder,
    ) {
        let mut seen = NameMap::default();
        let is_new = |template: &ast::Template| {
            template.name().is_some_and(|name| self.is_first(&mut seen, &name))
        };
        let nodes: Vec<_> = node.lines::<ast::Template>().filter(is_new).collect();
        let Some(range) = nodes.iter().map(AstNode::range).reduce(|all, next| all.cover(next))
        else {
            return;
        };
        self.define(DefId::part(owner, DefKind::Templates), range, |lowering| {
            let templates: Vec<_> = nodes
                .iter()
                .filter_map(|node| lowering.scoped(|it| it.template(owner, node)))
                .collect();
            let heading =
                |it: &Template| TemplateHeading { name: it.name, has_chain: !it.chain.is_empty() };
            holder.templates = templates.iter().map(heading).collect();
            Root::Templates(templates)
        });
        if holder.kind == HolderKind::Card
            && let Some(variable) = nodes[0].chain().next()
        {
            let error = self.error(
                Code::BadChain,
                variable.range(),
                "a card's first template cannot have variables",
            );
            self.report(error.help("it shows the card itself, so it uses the card's state"));
        }
    }

    fn template(&mut self, owner: TypeName, node: &ast::Template) -> Option<Template> {
        let token = node.name()?;
        let (name, mark) = (name_of(&token), self.mark(token.text_range()));
        self.record(&token, Symbol::Template(owner, name), Role::Definition);
        self.record(&token, Symbol::DesignTemplate(name), Role::Use);
        let chain = node.chain().map(|pattern| self.chain_variable(&pattern)).collect();
        let mut bindings = Vec::new();
        let customizations = self.customizations(node);
        if !customizations.is_empty() {
            bindings.push(Binding { field: None, mark, options: Vec::new(), customizations });
        }
        let mut seen = NameMap::default();
        for line in node.lines::<ast::FieldBinding>() {
            let Some(token) = line.name() else { continue };
            self.record(&token, Symbol::DesignField(name, name_of(&token)), Role::Use);
            match seen.insert(name_of(&token), token.text_range()) {
                None => bindings.push(self.binding(name_of(&token), token.text_range(), &line)),
                Some(first) => {
                    let error = self.error(
                        Code::BadBinding,
                        token.text_range(),
                        format!("`{token}` is bound twice"),
                    );
                    let help = "to choose between values, put `| condition <- value` lines beneath the field";
                    self.report(error.related(self.span(first), "first bound here").help(help));
                }
            }
        }
        Some(Template { name, mark, chain, bindings })
    }

    fn chain_variable(&mut self, pattern: &ast::Pattern) -> (LocalId, Type) {
        let typed = if let ast::Pattern::Typed(typed) = pattern { Some(typed) } else { None };
        if typed.is_none() {
            let error = self.error(
                Code::BadChain,
                pattern.range(),
                "a template's variable needs a type and a name",
            );
            self.report(error.help("write it as `(Item item)`"));
        }
        let declared = self
            .optional_type(typed.and_then(ast::TypedPattern::written_type), Variables::Declared);
        let local = match typed.and_then(ast::TypedPattern::name) {
            Some(name) => self.bind(&name, LocalKind::Variable),
            None => self.add_local(Name::from("_"), LocalKind::Variable, pattern.range()),
        };
        (local, declared)
    }

    fn binding(
        &mut self,
        field: Name,
        range: flas_db::TextRange,
        line: &ast::FieldBinding,
    ) -> Binding {
        let mut options: Vec<_> = line
            .value()
            .map(|value| self.binding_option(None, &value, Vec::new()))
            .into_iter()
            .collect();
        for option in line.lines::<ast::BindingOption>() {
            let condition = option.condition().map(|condition| self.expr(&condition));
            let customizations = self.customizations(&option);
            options.extend(
                option.value().map(|value| self.binding_option(condition, &value, customizations)),
            );
        }
        Binding {
            field: Some(field),
            mark: self.mark(range),
            options,
            customizations: self.customizations(line),
        }
    }

    fn binding_option(
        &mut self,
        condition: Option<ExprId>,
        node: &ast::BoundValue,
        customizations: Vec<Customization>,
    ) -> BindingOption {
        let value = self.optional_expr(node.value(), node.range());
        let template =
            node.template().map(|token| (name_of(&token), self.mark(token.text_range())));
        BindingOption { condition, value, template, customizations }
    }

    fn customizations(&mut self, parent: &impl AstNode) -> Vec<Customization> {
        let lower = |line| match line {
            ast::Customization::Event(line) => self.event_line(&line),
            ast::Customization::Attribute(line) => {
                line.name().map(|token| Customization::Attribute {
                    name: Name::from(&token.text()[1..]),
                    mark: self.mark(token.text_range()),
                    value: self.optional_expr(line.value(), line.range()),
                })
            }
            ast::Customization::Style(line) => Some(Customization::Style {
                condition: line.condition().map(|condition| self.expr(&condition)),
                styles: self.styles(line.styles()),
                otherwise: self.styles(line.otherwise()),
                nested: self.customizations(&line),
            }),
        };
        parent.lines().filter_map(lower).collect()
    }

    fn styles(&mut self, styles: Option<ast::Styles>) -> Vec<ExprId> {
        styles.iter().flat_map(ast::Styles::items).map(|style| self.expr(&style)).collect()
    }

    fn event_line(&mut self, line: &ast::EventLine) -> Option<Customization> {
        let (token, holder) = (line.handler()?, self.holder.as_ref()?);
        let (name, range) = (name_of(&token), token.text_range());
        let is_event = |scoped: &Scoped| matches!(scoped, Scoped::Def(DefKind::Event));
        let error = match holder.members.get(&name) {
            Some(scoped) if is_event(scoped) => {
                let def = DefId::member(holder.name, name, DefKind::Event);
                self.record(&token, Symbol::Def(def), Role::Use);
                return Some(Customization::Event(def, self.mark(range)));
            }
            None if self.context.may_lack_names => return None,
            Some(_) => self.error(
                Code::BadEventHandler,
                range,
                format!("`{name}` is not an event handler"),
            ),
            None => self.error(
                Code::UnknownName,
                range,
                format!("there is no event handler named `{name}`"),
            ),
        };
        let events = holder
            .members
            .iter()
            .filter(|(_, scoped)| is_event(scoped))
            .map(|(name, _)| name.as_str());
        let error = error.help(format!("define one with `event {name} (ClickEvent event)`"));
        self.report(error.did_you_mean(closest_name(&name, events)));
        None
    }
}
