//! Lowers a template to its design's elements, and one function for each field that it binds.

use flas_check::{Choice, Show};
use flas_design::{Element, Node};
use flas_hir::body::{Binding, BindingOption, Customization, ExprId, Template};
use flas_hir::{BUILTINS, Type, design_template};

use super::holders::event_type;
use super::{Lowering, full_record, name_text, record};
use crate::{Depth, Effect, Expr, Statement, Variable};

impl<'a> Lowering<'a> {
    pub(super) fn templates(&mut self, templates: &'a [Template]) {
        let described = templates.iter().filter_map(|template| {
            let design = design_template(self.db, template.name)?;
            let bindings = template
                .bindings
                .iter()
                .map(|binding| self.field_binding(template, design, binding))
                .collect();
            // Only a program with something to drag carries the code that reorders a Crobag.
            let watches = is_draggable(&design.root).then_some(BUILTINS.reorder_event);
            let entries = [
                ("tree", tree(&design.root)),
                ("bindings", Expr::Array(bindings)),
                ("watches", watches.map_or(Expr::Null, Expr::Class)),
            ];
            Some((template.name, record(entries)))
        });
        let described = Expr::Record(described.collect());
        self.output.parts.insert(self.def, described);
    }

    fn field_binding(
        &mut self,
        template: &Template,
        design: &flas_design::Template,
        binding: &'a Binding,
    ) -> Expr {
        let id = self.reserve(&format!(
            "{}_{}",
            template.name,
            binding.field.map_or("itself", |field| field.as_str())
        ));
        let slot = self.evaluated_variable("slot");
        let mut body = Vec::new();
        for (index, &(local, _)) in template.chain.iter().enumerate() {
            let variable = self.bind_evaluated(local);
            body.push(Statement::Bind(variable, self.chain_value(index)));
        }
        let chain_length = body.len();
        self.within(id, |lowering| {
            body.extend(lowering.options(slot, &binding.options));
            lowering.customizations(slot, &binding.customizations, &mut body);
        });
        drop_unused(&mut body, chain_length);
        let code = self.fill(id, vec![self.own, slot, self.chain], body);
        self.output.module.functions[id.0].depth = Depth::Shallow;
        let field =
            design.fields.iter().find(|field| binding.field.is_some_and(|name| name == field.name));
        let path = field.into_iter().flat_map(|field| &field.path);
        full_record([
            ("field", binding.field.map_or(Expr::Null, name_text)),
            ("kind", Expr::text(field.map_or("style", |field| field.kind.as_str()))),
            ("path", Expr::Array(path.copied().map(Expr::number).collect())),
            ("code", Expr::Reference(code)),
        ])
    }

    fn options(&mut self, slot: Variable, options: &'a [BindingOption]) -> Vec<Statement> {
        let Some((option, rest)) = options.split_first() else { return Vec::new() };
        let condition = option.condition.map(|condition| self.condition(condition));
        let mut shown =
            vec![self.origin_of(option.value), Statement::Do(self.show(slot, option.value))];
        self.customizations(slot, &option.customizations, &mut shown);
        match condition {
            Some(condition) => vec![Statement::If(condition, shown, self.options(slot, rest))],
            None => shown,
        }
    }

    fn show(&mut self, slot: Variable, expr: ExprId) -> Expr {
        let Some(show) = self.facts.templates.as_ref().and_then(|facts| facts.shows.get(&expr))
        else {
            return self.broken(expr);
        };
        let mut arguments = vec![Expr::Variable(slot), self.value(expr)];
        let name = match show {
            Show::Text => "showText",
            Show::Image => "showImage",
            Show::Link => "showLink",
            Show::Cards => "showCards",
            Show::Control => {
                arguments.extend(
                    self.field_slot(expr).map_or([Expr::Null, Expr::Null], |(holder, name)| {
                        [holder, name_text(name)]
                    }),
                );
                "showControl"
            }
            Show::Templates { is_each, choices } => {
                arguments.push(self.chooser(expr, choices));
                if *is_each { "showItems" } else { "showItem" }
            }
        };
        Expr::runtime(name, Effect::Acts, arguments)
    }

    /// The function from a shown value to the chain of its template.
    fn chooser(&mut self, expr: ExprId, choices: &[Choice]) -> Expr {
        let item = self.variable("item");
        let mut body = vec![Statement::Evaluate(item)];
        for choice in choices {
            let chain = match choice.object {
                Some(_) => vec![Expr::Variable(item), name_text(choice.template)],
                None => {
                    let start = [
                        Expr::Variable(self.own),
                        name_text(choice.template),
                        Expr::Variable(item),
                    ];
                    start
                        .into_iter()
                        .chain(choice.outer.iter().map(|&index| self.chain_value(index)))
                        .collect()
                }
            };
            let chosen = Statement::Return(Expr::Array(chain));
            body.push(match choice.when {
                Some(name) => Statement::If(
                    self.has_type(&Type::named(name), Expr::Variable(item)),
                    vec![chosen],
                    Vec::new(),
                ),
                None => chosen,
            });
        }
        if choices.last().is_none_or(|choice| choice.when.is_some()) {
            let message = Expr::text("no template shows this value");
            body.push(Statement::Return(self.failure(message, expr)));
        }
        self.closure("choose", vec![item], body)
    }

    fn customizations(
        &mut self,
        slot: Variable,
        customizations: &'a [Customization],
        output: &mut Vec<Statement>,
    ) {
        for customization in customizations {
            match customization {
                Customization::Event(def, _) => {
                    let event = event_type(self.db, *def).map_or(Expr::Null, Expr::Class);
                    let code = Expr::Reference(self.target(*def));
                    output.push(action("listen", [Expr::Variable(slot), event, code]));
                }
                Customization::Attribute { name, value, .. } => {
                    let arguments = [Expr::Variable(slot), name_text(name), self.value(*value)];
                    output.push(action("setAttribute", arguments));
                }
                Customization::Style { condition, styles, otherwise, nested } => {
                    let condition = condition.map(|condition| self.condition(condition));
                    let mut then = self.styles(slot, styles);
                    self.customizations(slot, nested, &mut then);
                    match condition {
                        Some(condition) => output.push(Statement::If(
                            condition,
                            then,
                            self.styles(slot, otherwise),
                        )),
                        None => output.append(&mut then),
                    }
                }
            }
        }
    }

    fn styles(&mut self, slot: Variable, styles: &[ExprId]) -> Vec<Statement> {
        let add = |&style: &ExprId| action("addStyle", [Expr::Variable(slot), self.value(style)]);
        styles.iter().map(add).collect()
    }
}

/// A call of the runtime that is made for its effect on a slot.
fn action(name: &str, arguments: impl Into<Vec<Expr>>) -> Statement {
    Statement::Do(Expr::runtime(name, Effect::Acts, arguments))
}

/// Removes those of the first `count` statements that bind a variable which the rest do not use.
pub(super) fn drop_unused(body: &mut Vec<Statement>, count: usize) {
    let mut used = Vec::new();
    crate::walk_statements(&body[count..], &mut |expr| {
        if let Expr::Variable(variable) = expr {
            used.push(*variable);
        }
    });
    let mut index = 0;
    body.retain(|statement| {
        index += 1;
        index > count
            || matches!(statement, Statement::Bind(variable, _) if used.contains(variable))
    });
}

/// Whether an element, or one inside it, has the attribute, which a template may turn on.
fn is_draggable(element: &Element) -> bool {
    let is_inside = |child: &Node| matches!(child, Node::Element(inner) if is_draggable(inner));
    element.attributes.iter().any(|(name, _)| name == "draggable")
        || element.children.iter().any(is_inside)
}

fn tree(element: &Element) -> Expr {
    let attributes =
        element.attributes.iter().flat_map(|(name, value)| [name_text(name), name_text(value)]);
    let children = element.children.iter().map(|child| match child {
        Node::Text(text) => name_text(text),
        Node::Element(element) => tree(element),
    });
    Expr::Array(
        [name_text(&element.tag), Expr::Array(attributes.collect())]
            .into_iter()
            .chain(children)
            .collect(),
    )
}
