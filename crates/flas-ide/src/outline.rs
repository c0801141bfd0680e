//! The tree of what a file declares, and a search of those trees.

use flas_db::{Db, File, Name, TextRange};
use flas_hir::{design, parse};
use flas_syntax::ast::{self, AstNode};
use flas_syntax::{SyntaxKind, SyntaxNode, SyntaxToken};

use crate::nesting::{block_of, header_range};
use crate::symbols::{Kind, is_design, project_files};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OutlineItem {
    pub name: String,
    pub kind: Kind,
    /// Its keyword, or its written type.
    pub detail: Option<String>,
    pub name_range: TextRange,
    /// All its lines. For a function, those of all its cases.
    pub range: TextRange,
    pub children: Vec<OutlineItem>,
}

/// An item of an outline, without its children, and where in the project it is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ProjectItem {
    pub file: File,
    /// The item around it, or else its package.
    pub container: String,
    pub item: OutlineItem,
}

#[salsa::tracked(returns(deref))]
pub fn file_outline(db: &dyn Db, file: File) -> Vec<OutlineItem> {
    if is_design(db, file) { design_outline(db, file) } else { items(&parse(db, file).syntax()) }
}

fn design_outline(db: &dyn Db, file: File) -> Vec<OutlineItem> {
    let design = design(db, file);
    let item = |name: &str, kind, word: &str, name_range: TextRange, id: TextRange| OutlineItem {
        name: name.to_owned(),
        kind,
        detail: Some(word.to_owned()),
        name_range,
        range: id.cover(name_range),
        children: Vec::new(),
    };
    let templates = design.templates.iter().zip(&design.source_map).map(|(template, ranges)| {
        let fields = template.fields.iter().zip(&ranges.fields);
        let children: Vec<_> = fields
            .map(|(it, at)| item(&it.name, Kind::DesignField, it.kind.as_str(), at.name, at.id))
            .collect();
        let range = children.iter().fold(ranges.id, |all, field| all.cover(field.range));
        let own = item(&template.name, Kind::Template, template.kind.as_str(), ranges.name, range);
        OutlineItem { children, ..own }
    });
    templates.collect()
}

/// The items among the lines of a file or a block.
fn items(container: &SyntaxNode) -> Vec<OutlineItem> {
    let mut all = Vec::<OutlineItem>::new();
    for item in container.children().flat_map(|line| line_items(&line)) {
        let has_cases = matches!(item.kind, Kind::Function | Kind::Method | Kind::Constructor);
        match all.last_mut().filter(|it| has_cases && it.kind == item.kind && it.name == item.name)
        {
            Some(earlier) => {
                earlier.range = earlier.range.cover(item.range);
                earlier.children.extend(item.children);
            }
            None => all.push(item),
        }
    }
    all
}

/// A line that names nothing, such as `state` or a guard, gives the items beneath it.
fn line_items(line: &SyntaxNode) -> Vec<OutlineItem> {
    let children = block_of(line).map(|block| items(&block)).unwrap_or_default();
    let item = |(name, name_range, kind): (String, TextRange, Kind), children| OutlineItem {
        name,
        kind,
        detail: detail(line),
        name_range,
        range: line.text_range(),
        children,
    };
    if let Some(tuple) = ast::TupleDefinition::cast(line.clone()) {
        let named = |it: SyntaxToken| (it.text().to_owned(), it.text_range(), Kind::Constant);
        return tuple.names().map(|name| item(named(name), Vec::new())).collect();
    }
    match title(line).filter(|(name, ..)| !name.trim().is_empty()) {
        Some(title) => vec![item(title, children)],
        None => children,
    }
}

fn title(line: &SyntaxNode) -> Option<(String, TextRange, Kind)> {
    use SyntaxKind::*;
    let keyword = own_token(line, Keyword).map(|it| it.text().to_owned()).unwrap_or_default();
    let has_parameters = || line.children().any(|it| ast::Pattern::cast(it).is_some());
    let (token, kind) = match (line.kind(), keyword.as_str()) {
        (StructDeclaration, _) => (UpperName, Kind::Struct),
        (UnionDeclaration, _) => (UpperName, Kind::Union),
        (ContractDeclaration, _) => (UpperName, Kind::Contract),
        (HolderDeclaration, "object") => (UpperName, Kind::Object),
        (HolderDeclaration, _) => (UpperName, Kind::Actor),
        (HandlerDefinition, _) => (UpperName, Kind::Handler),
        (NativeType, _) => (UpperName, Kind::BuiltinType),
        (FieldDeclaration | Requires, _) => (LowerName, Kind::Field),
        (Method, "ctor") => (LowerName, Kind::Constructor),
        (Method, "event") => (LowerName, Kind::Event),
        (Method | ContractMethod, _) | (FunctionCase, "acor") => (LowerName, Kind::Method),
        (FunctionCase, _) if !has_parameters() => (LowerName, Kind::Constant),
        (FunctionCase | NativeFunction, _) => (LowerName, Kind::Function),
        (Template, _) => (DashedName, Kind::Template),
        (FieldBinding, _) => (DashedName, Kind::DesignField),
        (Step, "data") | (CardBinding, _) => (LowerName, Kind::Variable),
        (AssemblyLine, "route") => (String, Kind::Route),
        (AssemblyLine, "application" | "routes") => (Keyword, Kind::Route),
        (Test, "configure" | "finally") => (Keyword, Kind::Test),
        (Test, _) => {
            let description = ast::Test::cast(line.clone())?.description();
            return Some((description, header_range(line), Kind::Test));
        }
        (Implementation, _) => {
            let contract = ast::Implementation::cast(line.clone())?.contract()?;
            return Some((contract.syntax().to_string(), contract.range(), Kind::Contract));
        }
        _ => return None,
    };
    own_token(line, token).map(|name| (name.text().to_owned(), name.text_range(), kind))
}

fn detail(line: &SyntaxNode) -> Option<String> {
    let written = line.children().find_map(ast::Type::cast).map(|it| it.syntax().to_string());
    match line.kind() {
        SyntaxKind::Implementation => None,
        SyntaxKind::Test | SyntaxKind::AssemblyLine => return None,
        _ => written,
    }
    .or_else(|| own_token(line, SyntaxKind::Keyword).map(|keyword| keyword.text().to_owned()))
}

fn own_token(line: &SyntaxNode, kind: SyntaxKind) -> Option<SyntaxToken> {
    line.children_with_tokens().filter_map(|it| it.into_token()).find(|it| it.kind() == kind)
}

impl OutlineItem {
    /// Whether what is inside it is local to it.
    pub(crate) fn has_body(&self) -> bool {
        use Kind::*;
        matches!(self.kind, Function | Constant | Constructor | Method | Event | Test | Template)
    }

    pub(crate) fn placed(&self, file: File, container: &str) -> ProjectItem {
        let (name, detail) = (self.name.clone(), self.detail.clone());
        let item = OutlineItem { name, detail, children: Vec::new(), ..*self };
        ProjectItem { file, container: container.to_owned(), item }
    }
}

/// Up to `limit` items whose names have the letters of `query` in order, the best matches first.
pub fn search_project(db: &dyn Db, query: &str, limit: usize) -> Vec<ProjectItem> {
    let query = query.to_lowercase();
    let mut found = Vec::new();
    for file in project_files(db) {
        let package: Name = file.package(db);
        let mut pending = vec![(package.as_str(), file_outline(db, file))];
        while let Some((container, items)) = pending.pop() {
            for item in items {
                found.extend(rank(&item.name, &query).map(|rank| (rank, file, container, item)));
                if !item.has_body() || is_design(db, file) {
                    pending.push((&item.name, &item.children));
                }
            }
        }
    }
    found.sort_by_key(|&(rank, _, _, item)| (rank, item.name.len()));
    found
        .iter()
        .take(limit)
        .map(|(_, file, container, item)| item.placed(*file, container))
        .collect()
}

/// Lower is better: the whole name, its start, a part of it, scattered letters.
fn rank(name: &str, query: &str) -> Option<u8> {
    let name = name.to_lowercase();
    let mut letters = name.chars();
    query.chars().all(|wanted| letters.any(|letter| letter == wanted)).then(|| {
        [name != query, !name.starts_with(query), !name.contains(query)].map(u8::from).iter().sum()
    })
}
