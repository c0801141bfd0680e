//! What each top-level statement of a module declares and uses.

use std::ops::Range;

use oxc_allocator::Allocator;
use oxc_ast::ast::{self, Expression, ImportDeclarationSpecifier, Statement};
use oxc_ast_visit::{Visit, walk};
use oxc_parser::Parser;
use oxc_semantic::{ScopeFlags, Scoping, SemanticBuilder, SymbolId};
use oxc_span::{GetSpan, SourceType, Span};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub(crate) struct Outline {
    /// The specifiers of the modules that it needs, in order.
    pub dependencies: Vec<String>,
    /// By their local names.
    pub imports: FxHashMap<String, Import>,
    /// Each exported name, and the local name that it stands for.
    pub exports: Vec<(String, String)>,
    pub items: Vec<Item>,
}

pub(crate) struct Import {
    pub specifier: String,
    /// None for `import * as name`.
    pub name: Option<String>,
}

/// A statement, without any `export`.
#[derive(Default)]
pub(crate) struct Item {
    pub range: Range<usize>,
    /// The names that it declares or completes. One that has none is run for its effect.
    pub owners: Vec<String>,
    pub is_class: bool,
    /// Set for a function that means the same as an arrow function, which is shorter.
    pub arrow: Option<Arrow>,
    /// In the order of the text.
    pub uses: Vec<Use>,
    /// The properties that it names.
    pub properties: FxHashSet<String>,
}

/// The parts of a function's declaration that an arrow function needs.
pub(crate) struct Arrow {
    pub name: Range<usize>,
    pub body_start: usize,
    /// All it does is return its one parameter, as the runtime's casts for the type checker do.
    pub is_identity: bool,
}

/// A top-level name in the text.
pub(crate) struct Use {
    pub range: Range<usize>,
    pub name: String,
    pub form: Form,
    /// The range of `value instanceof Name`, if that is all that this use does.
    pub instance_test: Option<Range<usize>>,
}

#[derive(PartialEq)]
pub(crate) enum Form {
    Plain,
    /// Called with one argument.
    Callee,
    /// As in `{ name }`.
    Shorthand,
    /// `namespace.member`, all of which the range covers.
    Member(String),
}

pub(crate) fn outline(text: &str) -> Result<Outline, String> {
    let allocator = Allocator::default();
    let program = parse(&allocator, text)?;
    let scoping = SemanticBuilder::new().build(&program).semantic.into_scoping();
    let mut outline = Outline::default();
    for statement in &program.body {
        outline.add(statement, &scoping)?;
    }
    Ok(outline)
}

pub(crate) fn parse<'a>(
    allocator: &'a Allocator,
    text: &'a str,
) -> Result<ast::Program<'a>, String> {
    let parsed = Parser::new(allocator, text, SourceType::mjs()).parse();
    parsed.diagnostics.first().map_or(Ok(parsed.program), |problem| Err(problem.to_string()))
}

impl Outline {
    fn add(&mut self, statement: &Statement<'_>, scoping: &Scoping) -> Result<(), String> {
        let mut reader = Reader { scoping, imports: &self.imports, item: Item::default() };
        match statement {
            Statement::ImportDeclaration(import) => self.add_import(import),
            Statement::ExportDeclaration(export) => {
                reader.visit_declaration(&export.declaration);
                let item = reader.finish(export.declaration.span());
                self.exports.extend(item.owners.iter().map(|it| (it.clone(), it.clone())));
                self.items.push(item);
            }
            Statement::ExportNamedDeclaration(export) => self.add_exports(&export.specifiers, None),
            Statement::ExportFromDeclaration(export) => {
                self.add_exports(&export.specifiers, Some(export.source.value.to_string()));
            }
            _ if statement.is_module_declaration() => {
                return Err("only named exports can be bundled".into());
            }
            _ => {
                reader.item.owners.extend(reader.completed_name(statement));
                reader.visit_statement(statement);
                self.items.push(reader.finish(statement.span()));
            }
        }
        Ok(())
    }

    fn add_import(&mut self, import: &ast::ImportDeclaration<'_>) {
        let specifier = import.source.value.to_string();
        for each in import.specifiers.iter().flatten() {
            let name = match each {
                ImportDeclarationSpecifier::ImportSpecifier(it) => Some(it.imported.to_string()),
                ImportDeclarationSpecifier::ImportDefaultSpecifier(_) => Some("default".into()),
                ImportDeclarationSpecifier::ImportNamespaceSpecifier(_) => None,
            };
            let import = Import { specifier: specifier.clone(), name };
            self.imports.insert(each.local().name.to_string(), import);
        }
        self.dependencies.push(specifier);
    }

    fn add_exports(&mut self, list: &[ast::ExportSpecifier<'_>], specifier: Option<String>) {
        for each in list {
            let (exported, mut local) = (each.exported.to_string(), each.local.to_string());
            if let Some(specifier) = specifier.clone() {
                // An import, under a name that no code can have.
                let name = Some(std::mem::replace(&mut local, format!("export {exported}")));
                self.imports.insert(local.clone(), Import { specifier, name });
            }
            self.exports.push((exported, local));
        }
        self.dependencies.extend(specifier);
    }
}

/// Fills in the item of one statement.
struct Reader<'a> {
    scoping: &'a Scoping,
    imports: &'a FxHashMap<String, Import>,
    item: Item,
}

impl Reader<'_> {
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
        (!self.imports.contains_key(&name)).then_some(name)
    }

    fn top_level_name(&self, reference: &ast::IdentifierReference<'_>) -> Option<String> {
        let symbol = self.scoping.get_reference(reference.reference_id()).symbol_id()?;
        self.is_top_level(symbol).then(|| reference.name.to_string())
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
        if let (true, Expression::Identifier(reference)) = (property.shorthand, &property.value) {
            self.note_reference(reference, Form::Shorthand);
        }
        walk::walk_object_property(self, property);
    }

    fn visit_binding_property(&mut self, property: &ast::BindingProperty<'a>) {
        let binding = property.value.get_binding_identifier().filter(|_| property.shorthand);
        if let Some(binding) = binding.filter(|it| self.is_top_level(it.symbol_id())) {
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
        let object =
            member.object.get_identifier_reference().and_then(|it| self.top_level_name(it));
        match object.filter(|name| self.imports.get(name).is_some_and(|it| it.name.is_none())) {
            Some(name) => {
                self.note(member.span, name, Form::Member(member.property.name.to_string()))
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

fn range(span: Span) -> Range<usize> {
    span.start as usize..span.end as usize
}
