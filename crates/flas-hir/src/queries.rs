//! The queries that lead from a file or an identity to what is known of it.
//!
//! Each projection picks one thing out of a lowered file, so that its users run again only when
//! that one thing changes.

use std::sync::Arc;

use flas_db::{Code, Db, Diagnostic, Edit, File, FileKind, Name, Origin, Span, TextRange};
use flas_syntax::{Dialect, ErrorKind, Parse, SyntaxError};

use crate::lower::{self, Definition, LoweredFile};
use crate::outline::APPLICATION;
use crate::stored_outline::decoded_outline;
use crate::{
    Body, Declaration, DefId, DefKind, Entry, Occurrence, Place, Role, Symbol, TypeName, designs,
    package_named, package_scope,
};

/// A [`DefId`] as the key of a query.
#[salsa::interned]
pub struct DefKey<'db> {
    #[returns(copy)]
    pub def: DefId,
}

/// A [`TypeName`] as the key of a query.
#[salsa::interned]
pub struct TypeKey<'db> {
    #[returns(copy)]
    pub name: TypeName,
}

/// The grammar of a user's file of this kind. A design has none of its own.
pub fn dialect(kind: FileKind) -> Dialect {
    match kind {
        FileKind::Source | FileKind::Design => Dialect::Source,
        FileKind::UnitTests => Dialect::UnitTests,
        FileKind::SystemTest => Dialect::SystemTest,
        FileKind::ProtocolTests => Dialect::ProtocolTests,
        FileKind::Assembly => Dialect::Assembly,
    }
}

#[salsa::tracked]
pub fn parse(db: &dyn Db, file: File) -> Parse {
    let (text, dialect) = match file.kind(db) {
        FileKind::Source if file.origin(db) == Origin::Library => (file.text(db), Dialect::Library),
        FileKind::Design => ("", Dialect::Source),
        kind => (file.text(db), dialect(kind)),
    };
    Parse::new(text, dialect)
}

#[salsa::tracked]
pub fn lowered_file(db: &dyn Db, file: File) -> LoweredFile {
    lower::lower(db, file, None)
}

/// The names in a file that can be resolved without types, in the order of the text.
/// Only editors and error messages need them, so a build does not pay for them.
#[salsa::tracked]
pub fn occurrences(db: &dyn Db, file: File) -> Vec<Occurrence> {
    let mut found = Vec::new();
    lower::lower(db, file, Some(&mut found));
    found.sort_by_key(|occurrence| occurrence.range.start());
    found
}

/// What the scope of a package holds under a name.
pub fn entry(db: &dyn Db, package: Name, name: Name) -> Option<&Entry> {
    package_scope(db, package_named(db, package)?).get(&name)
}

/// The file that a definition is in.
pub fn file_of(db: &dyn Db, def: DefId) -> Option<File> {
    let name = match def.kind {
        DefKind::Tests => {
            let files = package_named(db, def.package)?.files(db);
            return files.iter().copied().find(|file| def.name == file.path(db));
        }
        DefKind::Application => Name::from(APPLICATION),
        _ => def.owner.unwrap_or(def.name),
    };
    entry(db, def.package, name).map(|entry| entry.file)
}

/// A definition with its positions. Whatever calls this runs again on any edit to its file.
pub fn definition(db: &dyn Db, def: DefId) -> Option<(File, &Definition)> {
    let file = file_of(db, def)?;
    Some((file, lowered_file(db, file).definition(def)?))
}

pub fn body(db: &dyn Db, def: DefId) -> Option<&Body> {
    #[salsa::tracked]
    fn body_of<'db>(db: &'db dyn Db, key: DefKey<'db>) -> Option<Arc<Body>> {
        definition(db, key.def(db)).map(|(_, definition)| definition.body.clone())
    }
    body_of(db, DefKey::new(db, def)).as_deref()
}

pub fn declaration(db: &dyn Db, name: TypeName) -> Option<&Declaration> {
    #[salsa::tracked]
    fn declaration_of<'db>(db: &'db dyn Db, key: TypeKey<'db>) -> Option<Arc<Declaration>> {
        let name = key.name(db);
        if let Some(outline) = decoded_outline(db, package_named(db, name.package)?) {
            return outline.declarations.get(&name.name).cloned();
        }
        lowered_file(db, entry(db, name.package, name.name)?.file).declaration(name.name).cloned()
    }
    declaration_of(db, TypeKey::new(db, name)).as_deref()
}

/// Where a place is in the text now.
pub fn locate(db: &dyn Db, place: Place) -> Option<Span> {
    let (def, node) = match place {
        Place::Definition(symbol) => return definition_span(db, symbol),
        Place::Node(def, node) | Place::Before(def, node) | Place::After(def, node) => (def, node),
    };
    let (file, definition) = definition(db, def)?;
    let range = definition.source_map.range(node)?;
    let range = match place {
        Place::Before(..) => TextRange::empty(range.start()),
        Place::After(..) => TextRange::empty(range.end()),
        _ => range,
    };
    Some(Span { file, range })
}

/// The name of a symbol where it is first defined.
pub fn definition_span(db: &dyn Db, symbol: Symbol) -> Option<Span> {
    let file = match symbol {
        Symbol::Package(_) => return None,
        Symbol::DesignTemplate(template) => return designs::span(db, template, None),
        Symbol::DesignField(template, field) => return designs::span(db, template, Some(field)),
        Symbol::Def(def) | Symbol::Local(def, _) => file_of(db, def)?,
        Symbol::Type(name)
        | Symbol::Field(name, _)
        | Symbol::ContractMethod(name, _)
        | Symbol::Template(name, _) => entry(db, name.package, name.name)?.file,
    };
    let symbol = match symbol {
        Symbol::Def(def) if def.kind == DefKind::Handler => Symbol::Type(def.handler_type()),
        _ => symbol,
    };
    let found = occurrences(db, file)
        .iter()
        .find(|it| it.symbol == symbol && it.role == Role::Definition)?;
    Some(Span { file, range: found.range })
}

pub fn syntax_diagnostics(db: &dyn Db, file: File) -> impl Iterator<Item = Diagnostic> {
    parse(db, file).errors().iter().map(move |error| syntax_diagnostic(file, error))
}

fn syntax_diagnostic(file: File, error: &SyntaxError) -> Diagnostic {
    let code = match error.kind {
        ErrorKind::Unexpected => Code::UnexpectedSyntax,
        ErrorKind::UnclosedString => Code::UnclosedString,
        ErrorKind::UnbalancedBrackets => Code::UnbalancedBrackets,
        ErrorKind::StrayCharacter => Code::StrayCharacter,
        ErrorKind::BadIndentation => Code::BadIndentation,
        ErrorKind::SpacesForTabs => Code::SpacesForTabs,
        ErrorKind::MissingBlock => Code::MissingBlock,
        ErrorKind::MisplacedLine => Code::MisplacedLine,
        ErrorKind::TooDeep => Code::LimitExceeded,
        ErrorKind::CodeInComment => Code::CodeInComment,
    };
    let span = |range| Span { file, range };
    let mut diagnostic = Diagnostic::new(code, span(error.range), &error.message);
    diagnostic.help.clone_from(&error.help);
    if let Some((range, text)) = &error.related {
        diagnostic = diagnostic.related(span(*range), text);
    }
    if let Some((title, changes)) = &error.fix {
        let edits = changes.iter().map(|it| Edit { place: span(it.range), text: it.text.clone() });
        diagnostic = diagnostic.fix(title, edits.collect());
    }
    diagnostic
}
