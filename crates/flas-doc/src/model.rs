//! What the documentation says, in no particular format.

use flas_check::{Naming, Scheme, display_scheme, signature};
use flas_db::{Db, File, FileKind, Name, NameMap, Project};
use flas_hir::{BUILTINS, DefId, Definition, Type, lowered_file, parse};
use flas_syntax::ast::{self, AstNode, Item};
use flas_syntax::{SyntaxKind, SyntaxNode, SyntaxToken};

pub(crate) struct Package {
    pub name: Name,
    pub sections: Vec<Section>,
}

/// One source file.
pub(crate) struct Section {
    pub title: String,
    pub introduction: String,
    pub entries: Vec<Entry>,
}

pub(crate) struct Entry {
    pub name: String,
    /// The first line of a declaration, or a function with a name for each parameter.
    pub heading: String,
    /// Of a function, as inferred.
    pub signature: Option<String>,
    pub comment: String,
    pub members: Vec<Entry>,
}

impl Package {
    fn is_library(&self) -> bool {
        self.name == BUILTINS.package
    }

    pub(crate) fn title(&self) -> &str {
        if self.is_library() { "The standard library" } else { &self.name }
    }

    pub(crate) fn introduction(&self) -> &'static str {
        if self.is_library() { include_str!("library.md") } else { "" }
    }
}

/// The packages that have any source files, and then the library.
pub(crate) fn packages(db: &dyn Db) -> Vec<Package> {
    let project = Project::get(db);
    let all = project.packages(db).iter().copied().chain([project.library(db)]);
    all.map(|package| {
        let sources = package.files(db).iter().filter(|file| file.kind(db) == FileKind::Source);
        Package { name: package.name(db), sections: sources.map(|&it| section(db, it)).collect() }
    })
    .filter(|package| !package.sections.is_empty())
    .collect()
}

fn section(db: &dyn Db, file: File) -> Section {
    let name = file.path(db).rsplit('/').next().unwrap_or_default();
    let title = name.rsplit_once('.').map_or(name, |(stem, _)| stem).to_owned();
    let entries = Reader::new(db, file).entries(parse(db, file).syntax().children());
    Section { title, introduction: introduction(file.text(db)), entries }
}

/// The comment at the top of a file, if a blank line parts it from what follows.
fn introduction(text: &str) -> String {
    let paragraph = text.lines().take_while(|line| !line.trim().is_empty());
    if paragraph.clone().any(|line| line.starts_with('\t')) {
        return String::new();
    }
    let lines = paragraph.map(|line| line.strip_prefix("//").map_or(line, str::trim_start));
    lines.collect::<Vec<_>>().join("\n")
}

struct Reader<'a> {
    db: &'a dyn Db,
    file: File,
    /// Methods of different types may share a name.
    definitions: NameMap<Vec<&'a Definition>>,
}

impl<'a> Reader<'a> {
    fn new(db: &'a dyn Db, file: File) -> Self {
        let mut definitions = NameMap::<Vec<_>>::default();
        for definition in &lowered_file(db, file).definitions {
            definitions.entry(definition.def.name).or_default().push(definition);
        }
        Self { db, file, definitions }
    }

    fn entries(&self, lines: impl Iterator<Item = SyntaxNode>) -> Vec<Entry> {
        let lines: Vec<SyntaxNode> = lines.collect();
        let is_same_function = |left: &SyntaxNode, right: &SyntaxNode| {
            self.definition(left).is_some_and(|def| self.definition(right) == Some(def))
        };
        lines.chunk_by(is_same_function).flat_map(|cases| self.entries_of(cases)).collect()
    }

    /// `cases` are the lines of one function, or one line of any other kind.
    fn entries_of(&self, cases: &[SyntaxNode]) -> Vec<Entry> {
        let node = &cases[0];
        let mut entry = Entry {
            name: name_of(node).map(|it| it.text().to_owned()).unwrap_or_default(),
            heading: heading_of(node),
            signature: None,
            comment: ast::documentation(node).unwrap_or_default(),
            members: Vec::new(),
        };
        match Item::cast(node.clone()) {
            Some(Item::State(_) | Item::Template(_)) => return Vec::new(),
            Some(Item::Tuple(tuple)) => return self.tuple_entries(&tuple, &entry.comment),
            Some(Item::Struct(_) | Item::Union(_) | Item::Contract(_) | Item::Holder(_)) => {
                let block = node.children().filter(|child| child.kind() == SyntaxKind::Block);
                entry.members = self.entries(block.flat_map(|it| it.children()));
            }
            _ => self.describe_function(cases, &mut entry),
        }
        vec![entry]
    }

    fn tuple_entries(&self, tuple: &ast::TupleDefinition, comment: &str) -> Vec<Entry> {
        let entry = |name: SyntaxToken| {
            let def = self.definition_named(&name);
            let known = def.and_then(|def| signature(self.db, def));
            Entry {
                name: name.text().to_owned(),
                heading: name.text().to_owned(),
                signature: known.map(|it| self.display(&it.scheme)),
                comment: comment.to_owned(),
                members: Vec::new(),
            }
        };
        tuple.names().map(entry).collect()
    }

    fn describe_function(&self, cases: &[SyntaxNode], entry: &mut Entry) {
        let known = self.definition(&cases[0]).and_then(|def| signature(self.db, def));
        let Some(known) = known else { return };
        let leading = cases[0].children_with_tokens().filter_map(|it| it.into_token());
        let keywords =
            leading.filter(|it| it.kind() == SyntaxKind::Keyword && it.text() != "native");
        let mut words: Vec<String> = keywords.map(|it| it.text().to_owned()).collect();
        words.push(entry.name.clone());
        let mut rest = &known.scheme.body;
        for index in 0..known.parameters.len() {
            let Type::Function(parts) = rest else { break };
            words.push(parameter_name(cases, index, &parts[0]));
            rest = &parts[1];
        }
        words.extend(known.handler.map(|contract| format!("-> {contract}")));
        entry.heading = words.join(" ");
        entry.signature = Some(self.display(&known.scheme));
    }

    fn display(&self, scheme: &Scheme) -> String {
        let package = self.file.package(self.db);
        display_scheme(self.db, scheme, package, Naming::Within(package))
    }

    /// The function or method that a line is a case of.
    fn definition(&self, node: &SyntaxNode) -> Option<DefId> {
        use SyntaxKind::{FunctionCase, Method, NativeFunction};
        let is_function = matches!(node.kind(), FunctionCase | Method | NativeFunction);
        self.definition_named(&name_of(node).filter(|_| is_function)?)
    }

    fn definition_named(&self, name: &SyntaxToken) -> Option<DefId> {
        let namesakes = self.definitions.get(&Name::from(name.text()))?;
        let start = name.text_range().start();
        namesakes.iter().find(|it| it.range.contains(start)).map(|it| it.def)
    }
}

fn name_of(node: &SyntaxNode) -> Option<SyntaxToken> {
    let mut tokens = node.children_with_tokens().filter_map(|it| it.into_token());
    tokens.find(|it| matches!(it.kind(), SyntaxKind::LowerName | SyntaxKind::UpperName))
}

/// A line without those beneath it, its comments, or the `native` that is the library's affair.
fn heading_of(node: &SyntaxNode) -> String {
    let block = node.children().find(|child| child.kind() == SyntaxKind::Block);
    let end = block.map_or(node.text_range().end(), |it| it.text_range().start());
    let tokens = node.descendants_with_tokens().filter_map(|it| it.into_token());
    let mut text = String::new();
    for token in tokens.take_while(|it| it.text_range().start() < end) {
        if !token.kind().is_trivia() {
            text.push_str(token.text());
        } else if !text.ends_with(' ') {
            text.push(' ');
        }
    }
    let text = text.trim();
    text.strip_prefix("native ").unwrap_or(text).to_owned()
}

/// The name that some case gives a parameter, or else one made from its type.
fn parameter_name(cases: &[SyntaxNode], index: usize, inferred: &Type) -> String {
    let pattern_of = |case: &SyntaxNode| case.children().filter_map(ast::Pattern::cast).nth(index);
    let given = cases.iter().filter_map(pattern_of).find_map(|pattern| match pattern {
        ast::Pattern::Name(pattern) => pattern.name(),
        ast::Pattern::Typed(pattern) => pattern.name(),
        _ => None,
    });
    match (given, inferred.name()) {
        (Some(token), _) => token.text().to_owned(),
        (None, Some(type_name)) => type_name.name.to_lowercase(),
        (None, None) => "value".to_owned(),
    }
}
