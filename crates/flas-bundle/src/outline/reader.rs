//! Reads one top-level statement into an [`Item`].

use std::ops::Range;

use oxc_ast::ast::{self, Expression, Statement};
use oxc_ast_visit::{Visit, walk};
use oxc_semantic::{ScopeFlags, Scoping, SymbolId};
use oxc_span::{GetSpan, Span};

use super::{Arrow, Form, Item, OPTIONAL_KEYS, Outline, Use};

pub(super) struct Reader<'a> {
    scoping: &'a Scoping,
    /// What the module has before this statement.
    earlier: &'a Outline,
    item: Item,
}

impl<'a> Reader<'a> {
    pub(super) fn new(scoping: &'a Scoping, earlier: &'a Outline) -> Self {
        Self { scoping, earlier, item: Item::default() }
    }

    pub(super) fn declaration(mut self, declaration: &ast::Declaration<'_>) -> Item {
        self.visit_declaration(declaration);
        self.item.is_alias = self.is_alias(declaration);
        self.finish(declaration.span())
    }

    pub(super) fn statement(mut self, statement: &Statement<'_>) -> Item {
        if let Some(declaration) = statement.as_declaration() {
            return self.declaration(declaration);
        }
        self.item.owners.extend(self.completed_name(statement));
        self.visit_statement(statement);
        self.finish(statement.span())
    }

    /// Whether the declaration, which has been visited, is `const name = other`.
    fn is_alias(&self, declaration: &ast::Declaration<'_>) -> bool {
        let ast::Declaration::VariableDeclaration(variables) = declaration else { return false };
        let ([variable], [name, other]) = (&variables.declarations[..], &self.item.uses[..]) else {
            return false;
        };
        let Some(value) = &variable.init else { return false };
        let reference = value.get_identifier_reference();
        let symbol =
            reference.and_then(|it| self.scoping.get_reference(it.reference_id()).symbol_id());
        variables.kind.is_const()
            && name.range == range(variable.id.span())
            && other.range == range(value.span())
            && !symbol.is_some_and(|it| self.scoping.symbol_is_mutated(it))
    }

    fn finish(mut self, span: Span) -> Item {
        self.item.range = range(span);
        self.item.uses.sort_by_key(|it| it.range.start);
        // A name in a special form is visited as that first, and then as a plain one.
        self.item.uses.dedup_by_key(|it| it.range.start);
        self.item
    }

    /// The `name` of `name.property = …` or `define…(name, …)`, if this module declares it.
    fn completed_name(&self, statement: &Statement<'_>) -> Option<String> {
        let Statement::ExpressionStatement(statement) = statement else { return None };
        let subject = match &statement.expression {
            Expression::AssignmentExpression(it) => it.left.as_member_expression()?.object(),
            Expression::CallExpression(call) => {
                let callee = call.callee.get_identifier_reference()?.name;
                let first = call.arguments.first()?.as_expression();
                first.filter(|_| callee.trim_start_matches('$').starts_with("define"))?
            }
            _ => return None,
        };
        let name = self.top_level_name(subject.get_identifier_reference()?)?;
        let is_foreign =
            self.earlier.imports.contains_key(&name) || self.earlier.aliases.contains_key(&name);
        (!is_foreign).then_some(name)
    }

    fn top_level_name(&self, reference: &ast::IdentifierReference<'_>) -> Option<String> {
        let symbol = self.scoping.get_reference(reference.reference_id()).symbol_id()?;
        self.is_top_level(symbol).then(|| reference.name.to_string())
    }

    /// The name that an expression is, if that comes from `import * as name`.
    fn namespace_name(&self, expression: &Expression<'_>) -> Option<String> {
        let name = self.top_level_name(expression.get_identifier_reference()?)?;
        self.earlier.imports.get(&name)?.name.is_none().then_some(name)
    }

    fn is_top_level(&self, symbol: SymbolId) -> bool {
        self.scoping.symbol_scope_id(symbol) == self.scoping.root_scope_id()
    }

    fn note(&mut self, span: Span, name: String, form: Form) {
        self.item.uses.push(Use { range: range(span), name, form, instance_test: None });
    }

    fn note_reference(&mut self, reference: &ast::IdentifierReference<'_>, form: Form) {
        if let Some(name) = self.top_level_name(reference) {
            self.note(reference.span, name, form);
        }
    }
}

impl<'a> Visit<'a> for Reader<'_> {
    fn visit_identifier_reference(&mut self, reference: &ast::IdentifierReference<'a>) {
        if reference.name == "arguments" {
            self.item.arrow = None;
        }
        self.note_reference(reference, Form::Plain);
    }

    fn visit_binding_identifier(&mut self, binding: &ast::BindingIdentifier<'a>) {
        if self.is_top_level(binding.symbol_id()) {
            self.item.owners.push(binding.name.to_string());
            self.note(binding.span, binding.name.to_string(), Form::Plain);
        }
    }

    fn visit_identifier_name(&mut self, name: &ast::IdentifierName<'a>) {
        self.item.properties.insert(name.name.to_string());
    }

    fn visit_function(&mut self, function: &ast::Function<'a>, flags: ScopeFlags) {
        if let Some(name) = function.id.as_ref().filter(|it| self.is_top_level(it.symbol_id())) {
            self.item.arrow = arrow_form(name, function);
        }
        walk::walk_function(self, function, flags);
    }

    fn visit_this_expression(&mut self, _: &ast::ThisExpression) {
        self.item.arrow = None;
    }

    fn visit_call_expression(&mut self, call: &ast::CallExpression<'a>) {
        if let (Expression::Identifier(callee), [argument]) = (&call.callee, &call.arguments[..])
            && !argument.is_spread()
            // Without its callee, a call with a trailing comma would not parse.
            && argument.span().end + 1 == call.span.end
        {
            self.note_reference(callee, Form::Callee);
        }
        walk::walk_call_expression(self, call);
    }

    fn visit_class(&mut self, class: &ast::Class<'a>) {
        self.item.is_class |= class.id.as_ref().is_some_and(|it| self.is_top_level(it.symbol_id()));
        walk::walk_class(self, class);
    }

    fn visit_object_property(&mut self, property: &ast::ObjectProperty<'a>) {
        if property.shorthand
            && let Expression::Identifier(reference) = &property.value
        {
            self.note_reference(reference, Form::Shorthand);
        }
        self.item.gives.extend(property.key.static_name().and_then(|key| optional_key(&key)));
        walk::walk_object_property(self, property);
    }

    fn visit_for_of_statement(&mut self, statement: &ast::ForOfStatement<'a>) {
        if let Expression::LogicalExpression(source) = &statement.right
            && matches!(&source.right, Expression::ArrayExpression(it) if it.elements.is_empty())
            && let Expression::StaticMemberExpression(member) = &source.left
            && let Some(key) = optional_key(&member.property.name)
        {
            self.item.optional_loops.push((range(statement.span), key));
        }
        walk::walk_for_of_statement(self, statement);
    }

    fn visit_binding_property(&mut self, property: &ast::BindingProperty<'a>) {
        if property.shorthand
            && let Some(binding) = property.value.get_binding_identifier()
            && self.is_top_level(binding.symbol_id())
        {
            self.note(binding.span, binding.name.to_string(), Form::Shorthand);
        }
        walk::walk_binding_property(self, property);
    }

    fn visit_assignment_target_property_identifier(
        &mut self,
        property: &ast::AssignmentTargetPropertyIdentifier<'a>,
    ) {
        self.note_reference(&property.binding, Form::Shorthand);
        walk::walk_assignment_target_property_identifier(self, property);
    }

    fn visit_static_member_expression(&mut self, member: &ast::StaticMemberExpression<'a>) {
        match self.namespace_name(&member.object) {
            Some(name) => {
                self.note(member.span, name, Form::Member(member.property.name.to_string()));
            }
            None => walk::walk_static_member_expression(self, member),
        }
    }

    fn visit_binary_expression(&mut self, test: &ast::BinaryExpression<'a>) {
        walk::walk_binary_expression(self, test);
        // Only a local on the left can be dropped along with the test.
        if let Expression::Identifier(subject) = &test.left
            && test.operator == ast::BinaryOperator::Instanceof
            && self.top_level_name(subject).is_none()
            && let Some(last) = self.item.uses.last_mut()
            && last.range == range(test.right.span())
        {
            last.instance_test = Some(range(test.span));
        }
    }
}

fn arrow_form(name: &ast::BindingIdentifier<'_>, function: &ast::Function<'_>) -> Option<Arrow> {
    let body = function.body.as_ref().filter(|_| !function.generator && !function.r#async)?;
    let is_identity = match (&function.params.items[..], &body.statements[..]) {
        ([parameter], [Statement::ReturnStatement(result)]) if parameter.initializer.is_none() => {
            let returned = result.argument.as_ref().and_then(Expression::get_identifier_reference);
            returned.is_some_and(|it| parameter.pattern.get_identifier_name() == Some(it.name))
        }
        _ => false,
    };
    Some(Arrow { name: range(name.span), body_start: body.span.start as usize, is_identity })
}

fn optional_key(name: &str) -> Option<&'static str> {
    OPTIONAL_KEYS.into_iter().find(|&key| key == name)
}

fn range(span: Span) -> Range<usize> {
    span.start as usize..span.end as usize
}
