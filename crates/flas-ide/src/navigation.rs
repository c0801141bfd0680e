//! From a name to its definition, to its type's, and to its implementations.

use flas_db::{Db, File, Span, TextRange};
use flas_hir::{Occurrence, Role, Symbol, Type, TypeName, definition_span, package_named};
use flas_syntax::SyntaxKind;
use flas_syntax::ast::{self, AstNode};

use crate::Position;
use crate::names::{name_at, names_at};
use crate::nesting::parent_line;
use crate::references::mentions;
use crate::symbols::{canonical, is_design, line_at};
use crate::typing::type_of;

#[derive(Debug)]
pub struct Navigation {
    /// The name that was asked about.
    pub origin: TextRange,
    pub targets: Vec<Target>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Target {
    pub name: Span,
    /// The line that the name is on, with the lines beneath it.
    pub whole: TextRange,
}

/// A template or a field leads to its id in the design, and the id leads back to the code.
pub fn definition(db: &dyn Db, position: Position) -> Option<Navigation> {
    let names = names_at(db, position);
    let spans = names.iter().flat_map(|name| match name.symbol {
        symbol if is_design(db, position.file) => bindings(db, symbol),
        Symbol::Package(package) => {
            let files = package_named(db, package).into_iter().flat_map(|it| it.files(db));
            let sources = files.filter(|file| !file.kind(db).holds_tests());
            sources.map(|&file| Span { file, range: TextRange::default() }).collect()
        }
        Symbol::Template(..) if name.role == Role::Definition => Vec::new(),
        // A handler's `success` and `failure` are declared nowhere.
        symbol @ Symbol::ContractMethod(contract, _) => {
            let declared = definition_span(db, symbol);
            declared.or_else(|| definition_span(db, Symbol::Type(contract))).into_iter().collect()
        }
        symbol => definition_span(db, symbol).into_iter().collect(),
    });
    navigation(db, names.first()?.range, spans)
}

/// The lines of templates that fill in a part of a design.
fn bindings(db: &dyn Db, symbol: Symbol) -> Vec<Span> {
    let is_binding = |span: &Span| {
        line_at(db, *span).is_some_and(|line| match symbol {
            Symbol::DesignField(..) => line.kind() == SyntaxKind::FieldBinding,
            _ => line.kind() == SyntaxKind::Template,
        })
    };
    mentions(db, &[canonical(symbol)]).into_iter().map(span_of).filter(is_binding).collect()
}

/// The declarations of the named types within a name's type, outermost first.
pub fn type_definition(db: &dyn Db, position: Position) -> Option<Navigation> {
    let Occurrence { range, symbol, .. } = name_at(db, position)?;
    let mut names = Vec::new();
    match symbol {
        Symbol::Type(name) => names.push(name),
        _ => named_types(&type_of(db, symbol)?.result().whole, &mut names),
    }
    navigation(db, range, names.into_iter().filter_map(|it| definition_span(db, Symbol::Type(it))))
}

fn named_types(whole: &Type, names: &mut Vec<TypeName>) {
    names.extend(whole.name());
    whole.parts().iter().for_each(|part| named_types(part, names));
}

/// From a contract or its method to the actors and handlers that implement it, and from a part of
/// a design to the templates that bind it.
pub fn implementations(db: &dyn Db, position: Position) -> Option<Navigation> {
    let Occurrence { range, symbol, .. } = name_at(db, position)?;
    let spans = match symbol {
        Symbol::ContractMethod(..) => {
            let all = mentions(db, &[symbol]).into_iter();
            all.filter(|(_, it)| it.role == Role::Implementation).map(span_of).collect()
        }
        Symbol::Type(_) => {
            let all = mentions(db, &[symbol]).into_iter().map(span_of);
            all.filter_map(|span| implementer(db, span)).collect()
        }
        Symbol::Template(..) | Symbol::DesignTemplate(_) | Symbol::DesignField(..) => {
            bindings(db, symbol)
        }
        _ => Vec::new(),
    };
    navigation(db, range, spans.into_iter())
}

/// The name of the holder or handler, if this mention of a contract says that it implements it.
fn implementer(db: &dyn Db, mention: Span) -> Option<Span> {
    let line = line_at(db, mention)?;
    let contract = line.children().find_map(ast::NamedType::cast)?;
    let name = match line.kind() {
        _ if !contract.range().contains_range(mention.range) => None,
        SyntaxKind::Implementation => ast::HolderDeclaration::cast(parent_line(&line)?)?.name(),
        _ => ast::HandlerDefinition::cast(line)?.name(),
    };
    Some(Span { range: name?.text_range(), ..mention })
}

fn span_of((file, occurrence): (File, Occurrence)) -> Span {
    Span { file, range: occurrence.range }
}

fn navigation(
    db: &dyn Db,
    origin: TextRange,
    spans: impl Iterator<Item = Span>,
) -> Option<Navigation> {
    let mut targets = Vec::new();
    for name in spans {
        let whole = line_at(db, name).map_or(name.range, |it| it.text_range().cover(name.range));
        if !targets.contains(&Target { name, whole }) {
            targets.push(Target { name, whole });
        }
    }
    (!targets.is_empty()).then_some(Navigation { origin, targets })
}
