//! What is known of a symbol without inference: its name, kind, place and documentation.

use flas_db::{Db, File, FileKind, Name, Span};
use flas_design::Field;
use flas_hir::body::{Defined, Expr, Function, LocalId, LocalKind, Root};
use flas_hir::{
    Body, DefId, DefKind, HolderKind, ItemKind, Occurrence, Role, Symbol, TypeKind, TypeName, body,
    definition_span, design_template, entry, file_of, occurrences, parse,
};
use flas_syntax::{SyntaxKind, SyntaxNode, ast};
use rustc_hash::FxHashMap;

use crate::nesting::{line_of, token_after};

/// The sort of thing that a name or a token is, which editors turn into icons and colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Package,
    BuiltinType,
    Struct,
    Union,
    Contract,
    Object,
    /// A card, an agent or a service.
    Actor,
    Handler,
    TypeVariable,
    Function,
    Constant,
    Constructor,
    Method,
    Event,
    Field,
    Parameter,
    Variable,
    Template,
    DesignField,
    Test,
    Route,
    /// A class of the design's style sheets.
    Style,
    Keyword,
    Operator,
    Number,
    String,
    Comment,
}

/// The one symbol for those that must always have the same name: a holder's template goes by its
/// design's, and a handler by its type's.
pub(crate) fn canonical(symbol: Symbol) -> Symbol {
    match symbol {
        Symbol::Template(_, name) => Symbol::DesignTemplate(name),
        Symbol::Def(def) if def.kind == DefKind::Handler => Symbol::Type(def.handler_type()),
        _ => symbol,
    }
}

/// The name as a program writes it, with no package or holder before it.
pub(crate) fn name_of(db: &dyn Db, symbol: Symbol) -> &'static str {
    match symbol {
        Symbol::Type(it) => it.name.as_str().rsplit('.').next().unwrap_or_default(),
        Symbol::Def(def) => def.name.as_str(),
        Symbol::Local(def, local) => body(db, def).map_or("", |body| body[local].name.as_str()),
        Symbol::Package(name)
        | Symbol::Field(_, name)
        | Symbol::ContractMethod(_, name)
        | Symbol::Template(_, name)
        | Symbol::DesignTemplate(name)
        | Symbol::DesignField(_, name) => name.as_str(),
    }
}

pub(crate) fn kind_of(db: &dyn Db, symbol: Symbol) -> Kind {
    match symbol {
        Symbol::Package(_) => Kind::Package,
        Symbol::Type(name) => match type_kind(db, name) {
            Some(TypeKind::Struct { .. }) => Kind::Struct,
            Some(TypeKind::Union) => Kind::Union,
            Some(TypeKind::Contract(_)) => Kind::Contract,
            Some(TypeKind::Holder { kind: HolderKind::Object, .. }) => Kind::Object,
            Some(TypeKind::Holder { .. }) => Kind::Actor,
            Some(TypeKind::Handler) => Kind::Handler,
            Some(TypeKind::Opaque) | None => Kind::BuiltinType,
        },
        Symbol::Field(..) => Kind::Field,
        Symbol::ContractMethod(..) => Kind::Method,
        Symbol::Def(def) => match (def.kind, body(db, def).map(|body| &body.root)) {
            (DefKind::Handler, _) => Kind::Handler,
            (DefKind::Constructor, _) => Kind::Constructor,
            (DefKind::Accessor | DefKind::Method, _) => Kind::Method,
            (DefKind::Event, _) => Kind::Event,
            (_, Some(Root::Function(function))) if function.arity == 0 => Kind::Constant,
            _ => Kind::Function,
        },
        Symbol::Local(def, local) => {
            body(db, def).map_or(Kind::Variable, |it| local_kind(it, local))
        }
        Symbol::Template(..) | Symbol::DesignTemplate(_) => Kind::Template,
        Symbol::DesignField(..) => Kind::DesignField,
    }
}

fn local_kind(body: &Body, local: LocalId) -> Kind {
    match body[local].kind {
        LocalKind::Parameter => Kind::Parameter,
        LocalKind::Variable => Kind::Variable,
        LocalKind::Definition => match nested_definitions(body).find(|(id, _)| *id == local) {
            Some((_, Defined::Handler(_))) => Kind::Handler,
            Some((_, Defined::Function(function))) if function.arity > 0 => Kind::Function,
            _ => Kind::Variable,
        },
    }
}

pub(crate) fn nested_definitions(body: &Body) -> impl Iterator<Item = (LocalId, &Defined)> {
    let groups = body.exprs.iter().flat_map(|expr| match expr {
        Expr::Let { groups, .. } => &groups[..],
        _ => &[],
    });
    groups.flatten().map(|it| (it.local, &it.value))
}

/// A definition's own function, if it is one, and those nested in it.
pub(crate) fn functions_in(def: DefId, body: &Body) -> impl Iterator<Item = (Symbol, &Function)> {
    let own = if let Root::Function(it) = &body.root { Some((Symbol::Def(def), it)) } else { None };
    own.into_iter().chain(nested_definitions(body).filter_map(move |(local, value)| match value {
        Defined::Function(function) => Some((Symbol::Local(def, local), function)),
        Defined::Handler(_) => None,
    }))
}

pub(crate) fn type_kind(db: &dyn Db, name: TypeName) -> Option<&TypeKind> {
    match &entry(db, name.package, name.name)?.kind {
        ItemKind::Type { kind, .. } => Some(kind),
        _ => None,
    }
}

pub(crate) fn design_field(db: &dyn Db, template: Name, name: Name) -> Option<&Field> {
    design_template(db, template)?.fields.iter().find(|field| name == field.name)
}

/// The line of code that a name is on.
pub(crate) fn line_at(db: &dyn Db, span: Span) -> Option<SyntaxNode> {
    line_of(&token_after(&parse(db, span.file).syntax(), span.range.start())?.parent()?)
}

pub(crate) fn defining_line(db: &dyn Db, symbol: Symbol) -> Option<SyntaxNode> {
    line_at(db, definition_span(db, symbol)?)
}

/// The literate comment above a definition. A parameter does not share its function's.
pub(crate) fn documentation(db: &dyn Db, symbol: Symbol) -> Option<String> {
    let file = match symbol {
        Symbol::Local(..) if kind_of(db, symbol) == Kind::Parameter => return None,
        Symbol::Def(def) | Symbol::Local(def, _) => file_of(db, def)?,
        _ => definition_span(db, symbol)?.file,
    };
    let key = if let Symbol::Def(_) = symbol { canonical(symbol) } else { symbol };
    file_documentation(db, file).get(&key).cloned()
}

/// Completion asks for hundreds at a time, mostly from files that have not changed.
#[salsa::tracked]
fn file_documentation(db: &dyn Db, file: File) -> FxHashMap<Symbol, String> {
    let documented = |name: &Occurrence| {
        let line = line_at(db, Span { file, range: name.range })?;
        let is_chain =
            matches!(name.symbol, Symbol::Local(..)) && line.kind() == SyntaxKind::Template;
        Some((name.symbol, ast::documentation(&line).filter(|_| !is_chain)?))
    };
    // Backwards, so that of a function's cases the first has the last word.
    let names = occurrences(db, file).iter().rev();
    names.filter(|name| name.role == Role::Definition).filter_map(documented).collect()
}

/// Every file of code and every design. The library's are not among them.
pub(crate) fn project_files(db: &dyn Db) -> impl Iterator<Item = File> {
    let project = flas_db::Project::get(db);
    let code = project.packages(db).iter().flat_map(move |package| package.files(db));
    code.chain(project.designs(db)).copied()
}

pub(crate) fn is_design(db: &dyn Db, file: File) -> bool {
    file.kind(db) == FileKind::Design
}
