//! What each top-level statement of a module declares and uses.

mod reader;

use std::ops::Range;

use oxc_allocator::Allocator;
use oxc_ast::ast::{self, ImportDeclarationSpecifier, Statement};
use oxc_parser::Parser;
use oxc_semantic::{Scoping, SemanticBuilder};
use oxc_span::SourceType;
use rustc_hash::{FxHashMap, FxHashSet};

use self::reader::Reader;

/// Entries of an actor's description that are left out when they are empty.
const OPTIONAL_KEYS: [&str; 3] = ["events", "implementations", "requires"];

#[derive(Default)]
pub(crate) struct Outline {
    /// The specifiers of the modules that it needs, in order.
    pub dependencies: Vec<String>,
    /// By their local names.
    pub imports: FxHashMap<String, Import>,
    /// The names that only stand for others. Their declarations are not among the items.
    pub aliases: FxHashMap<String, Use>,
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
    is_alias: bool,
    /// Set for a function that means the same as an arrow function, which is shorter.
    pub arrow: Option<Arrow>,
    /// In the order of the text.
    pub uses: Vec<Use>,
    /// The properties that it names.
    pub properties: FxHashSet<String>,
    /// The optional keys that its object literals have.
    pub gives: Vec<&'static str>,
    /// Each `for (… of description.key ?? [])` over an optional key, outermost first.
    pub optional_loops: Vec<(Range<usize>, &'static str)>,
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
    match parsed.diagnostics.first() {
        Some(problem) => Err(problem.to_string()),
        None => Ok(parsed.program),
    }
}

impl Outline {
    fn add(&mut self, statement: &Statement<'_>, scoping: &Scoping) -> Result<(), String> {
        match statement {
            Statement::ImportDeclaration(import) => self.add_import(import),
            Statement::ExportDeclaration(export) => {
                let item = Reader::new(scoping, self).declaration(&export.declaration);
                self.exports.extend(item.owners.iter().map(|it| (it.clone(), it.clone())));
                self.add_item(item);
            }
            Statement::ExportNamedDeclaration(export) => self.add_exports(&export.specifiers, None),
            Statement::ExportFromDeclaration(export) => {
                self.add_exports(&export.specifiers, Some(export.source.value.to_string()));
            }
            _ if statement.is_module_declaration() => {
                return Err("only named exports can be bundled".into());
            }
            _ => self.add_item(Reader::new(scoping, self).statement(statement)),
        }
        Ok(())
    }

    fn add_item(&mut self, mut item: Item) {
        if item.is_alias {
            self.aliases.extend(item.owners.pop().zip(item.uses.pop()));
        } else {
            self.items.push(item);
        }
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
            let exported = each.exported.to_string();
            let mut local = each.local.to_string();
            if let Some(specifier) = specifier.clone() {
                let import = Import { specifier, name: Some(local) };
                // It is imported under a name that no code can have.
                local = format!("export {exported}");
                self.imports.insert(local.clone(), import);
            }
            self.exports.push((exported, local));
        }
        self.dependencies.extend(specifier);
    }
}
