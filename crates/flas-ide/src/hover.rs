//! What a name, an expression or a keyword is.

use flas_check::{Naming, display_scheme, signature};
use flas_db::{Db, File, Name, Span, TextRange};
use flas_hir::{
    DefKind, LIBRARY_PACKAGE, Occurrence, Role, Symbol, TypeName, declaration, definition_span,
    design_template, package_named, parse,
};
use flas_syntax::ast::{self, AstNode};
use flas_syntax::{SyntaxKind, SyntaxNode};

use crate::names::name_at;
use crate::nesting::{block_of, header_range, is_line, token_after, token_before, tokens_in};
use crate::symbols::{Kind, defining_line, design_field, documentation, kind_of, name_of};
use crate::typing::{type_at, type_of};
use crate::{Position, keywords};

/// How many of a type's members are listed.
const MEMBER_LIMIT: usize = 16;

#[derive(Debug, Default)]
pub struct Hover {
    pub range: TextRange,
    /// A declaration, or a name with its type. Empty if there is only prose.
    pub code: String,
    /// Paragraphs of Markdown.
    pub prose: Vec<String>,
}

pub fn hover(db: &dyn Db, position: Position) -> Option<Hover> {
    match name_at(db, position) {
        Some(name) => Some(name_hover(db, position.file, name)),
        None => token_hover(db, position),
    }
}

fn name_hover(db: &dyn Db, file: File, Occurrence { range, symbol, role }: Occurrence) -> Hover {
    let package = file.package(db);
    let general = type_of(db, symbol).map(|it| it.show(package));
    let here = (role == Role::Use && !matches!(symbol, Symbol::Local(..) | Symbol::Type(_)))
        .then(|| type_at(db, file, range))
        .flatten()
        .map(|it| it.show(package))
        .filter(|here| general.as_ref().is_some_and(|general| general != here));
    let prose = [
        origin(db, symbol),
        here.map(|here| format!("Here it is `{here}`.")),
        documentation(db, symbol),
    ];
    let code = code(db, symbol, bounded_type(db, symbol, package).or(general)).unwrap_or_default();
    Hover { range, code, prose: prose.into_iter().flatten().collect() }
}

/// A type that has bounds on its variables, as `flas types` writes it.
fn bounded_type(db: &dyn Db, symbol: Symbol, package: Name) -> Option<String> {
    let Symbol::Def(def) = symbol else { return None };
    let scheme = &signature(db, def).filter(|it| !it.scheme.bounds.is_empty())?.scheme;
    Some(display_scheme(db, scheme, def.package, Naming::Within(package)))
}

fn code(db: &dyn Db, symbol: Symbol, shown_type: Option<String>) -> Option<String> {
    let name = name_of(db, symbol);
    let typed = shown_type.map(|shown| format!("{name}: {shown}"));
    let heading = || defining_line(db, symbol).map(|line| heading(&line));
    match symbol {
        Symbol::Package(_) => Some(name.to_owned()),
        Symbol::Type(_) => Some(with_members(&defining_line(db, symbol)?)),
        Symbol::ContractMethod(..) => heading().or(typed),
        Symbol::DesignTemplate(name) => {
            Some(format!("flas-{}-{name}", design_template(db, name)?.kind.as_str()))
        }
        Symbol::DesignField(template, name) => {
            Some(format!("flas-{}-{name}", design_field(db, template, name)?.kind.as_str()))
        }
        _ => typed.or_else(heading),
    }
}

/// A line on one line, without comments or the library's marks.
pub(crate) fn heading(line: &SyntaxNode) -> String {
    let end = header_range(line).end();
    let mut text = String::new();
    for token in tokens_in(line).take_while(|token| token.text_range().end() <= end) {
        if !token.kind().is_trivia() {
            text.push_str(token.text());
        } else if !text.ends_with(' ') {
            text.push(' ');
        }
    }
    text.trim().trim_start_matches("native ").to_owned()
}

/// A type's declaration, with what can be seen of it from outside.
fn with_members(line: &SyntaxNode) -> String {
    let is_shown = |member: &SyntaxNode| match member.kind() {
        SyntaxKind::Error | SyntaxKind::State | SyntaxKind::Template => false,
        SyntaxKind::HandlerDefinition | SyntaxKind::TupleDefinition => false,
        SyntaxKind::FunctionCase => member.first_token().is_some_and(|it| it.text() == "acor"),
        SyntaxKind::Method => member.first_token().is_some_and(|it| it.text() != "event"),
        _ => true,
    };
    let without_value = |member: SyntaxNode| match (member.kind(), heading(&member)) {
        (SyntaxKind::FunctionCase, text) => text.split(" =").next().unwrap_or_default().to_owned(),
        (_, text) => text,
    };
    let members = block_of(line).into_iter().flat_map(|block| block.children());
    let mut members: Vec<_> = members.filter(is_shown).map(without_value).collect();
    if members.len() > MEMBER_LIMIT {
        members.truncate(MEMBER_LIMIT);
        members.push("…".to_owned());
    }
    members.iter().fold(heading(line), |text, member| format!("{text}\n\t{member}"))
}

/// A sentence on what a symbol is and where it comes from.
fn origin(db: &dyn Db, symbol: Symbol) -> Option<String> {
    let from = |package: Name| match package.as_str() {
        LIBRARY_PACKAGE => "From the standard library.".to_owned(),
        _ => format!("From the package `{package}`."),
    };
    let part = |what: &str, owner: TypeName| format!("{what} of `{}`.", owner.name);
    Some(match symbol {
        Symbol::Package(name) => match package_named(db, name)?.files(db).len() {
            1 => "A package of 1 file.".to_owned(),
            count => format!("A package of {count} files."),
        },
        Symbol::Type(name) => from(name.package),
        Symbol::Field(owner, name) => match declaration(db, owner)? {
            declared if declared.as_struct().is_some() => part("A field", owner),
            declared if declared.field(name).is_some() => part("A state member", owner),
            _ => part("A service", owner),
        },
        Symbol::ContractMethod(contract, _) => part("A method", contract),
        Symbol::Def(def) => match (def.owner_type(), def.kind) {
            (None, _) => from(def.package),
            (Some(owner), DefKind::Constructor) => part("A constructor", owner),
            (Some(owner), DefKind::Accessor) => part("An accessor", owner),
            (Some(owner), DefKind::Method) => part("A method", owner),
            (Some(owner), DefKind::Event) => part("An event handler", owner),
            (Some(owner), _) => part("A private member", owner),
        },
        Symbol::Local(..) if kind_of(db, symbol) == Kind::Parameter => "A parameter.".to_owned(),
        Symbol::Local(..) => return None,
        Symbol::Template(_, name) | Symbol::DesignTemplate(name) => template_origin(db, name)?,
        Symbol::DesignField(template, name) => {
            let kind = design_field(db, template, name)?.kind.as_str();
            let Span { file, .. } = definition_span(db, symbol)?;
            format!("A {kind} field of `{template}`, in `{}`.", file.path(db))
        }
    })
}

fn template_origin(db: &dyn Db, name: Name) -> Option<String> {
    let path = definition_span(db, Symbol::DesignTemplate(name))?.file.path(db);
    let fields = design_template(db, name)?.fields.iter();
    let fields: Vec<_> = fields.map(|it| format!("`{}` ({})", it.name, it.kind.as_str())).collect();
    Some(match fields.is_empty() {
        true => format!("A template in `{path}`, with no fields."),
        false => format!("A template in `{path}`, with the fields {}.", fields.join(", ")),
    })
}

/// A literal, an operator or a bracket stands for the expression that it is part of.
fn token_hover(db: &dyn Db, Position { file, offset }: Position) -> Option<Hover> {
    let root = parse(db, file).syntax();
    let mut near = token_after(&root, offset).into_iter().chain(token_before(&root, offset));
    let token = near.find(|token| !token.kind().is_trivia())?;
    if token.kind() == SyntaxKind::Keyword {
        let prose = vec![keywords::meaning(&token)?.to_owned()];
        return Some(Hover { range: token.text_range(), prose, ..Hover::default() });
    }
    let mut within = token.parent_ancestors().take_while(|node| !is_line(node));
    let written = within.find_map(ast::Expr::cast)?;
    let shown = type_at(db, file, without_parentheses(written.clone()).range())?;
    Some(Hover { range: written.range(), code: shown.show(file.package(db)), prose: Vec::new() })
}

pub(crate) fn without_parentheses(mut expr: ast::Expr) -> ast::Expr {
    while let ast::Expr::Paren(paren) = &expr
        && let Some(inner) = paren.inner()
    {
        expr = inner;
    }
    expr
}
