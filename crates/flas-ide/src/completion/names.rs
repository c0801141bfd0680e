//! The values, types and packages that are in scope.

use flas_check::{signature, union_leaves};
use flas_db::{Project, ROOT_PACKAGE};
use flas_hir::{BUILTINS, HolderKind, Symbol, Type, TypeKind, TypeName, Variety};
use flas_syntax::SyntaxKind;
use flas_syntax::ast::{self, AstNode};

use super::place::TypeFilter;
use super::{Completion, List};
use crate::keywords;
use crate::scope::{items_of, unqualified};
use crate::signature_help::application_at;
use crate::symbols::{Kind, kind_of, name_of, type_kind};
use crate::typing::{type_at, type_of};

/// How much must be typed before other packages' items are offered, and how many of them are.
const FOREIGN_PREFIX: usize = 2;
const FOREIGN_LIMIT: usize = 20;

impl List<'_> {
    /// Those of the type that the place needs come first, and then the nearest.
    pub(super) fn values(&mut self) {
        let mut symbols = self.scope().nearby();
        symbols.extend(self.sorted(unqualified(self.db, self.cursor.position.file)));
        symbols.retain(|&symbol| self.fits(name_of(self.db, symbol)));
        let mut seen = rustc_hash::FxHashSet::default();
        symbols.retain(|&symbol| seen.insert(name_of(self.db, symbol)) && self.is_value(symbol));
        if let Some(expected) = self.expected_type() {
            symbols.sort_by_cached_key(|&symbol| !self.gives(symbol, expected));
        }
        self.symbols(symbols);
        self.keywords(keywords::EXPRESSIONS);
        self.packages("");
        self.foreign(|list, symbol| list.is_value(symbol));
    }

    pub(super) fn targets(&mut self) {
        let mut symbols = self.scope().nearby();
        symbols.retain(|&symbol| matches!(kind_of(self.db, symbol), Kind::Field | Kind::Parameter));
        symbols.sort_by_key(|symbol| !matches!(symbol, Symbol::Field(..)));
        self.symbols(symbols);
    }

    pub(super) fn types(&mut self, filter: TypeFilter) {
        let mut symbols = self.sorted(unqualified(self.db, self.cursor.position.file));
        symbols.retain(|&symbol| self.is_type(symbol, filter));
        self.symbols(symbols);
        if filter == TypeFilter::Events {
            return;
        }
        // In a pattern, a lower-case word is more likely a new variable than a package.
        let is_pattern =
            self.cursor.before.last().is_some_and(|it| it.kind() == SyntaxKind::OpenParen);
        if !is_pattern || self.cursor.typed().is_empty() {
            self.packages("");
        }
        self.foreign(|list, symbol| list.is_type(symbol, filter));
    }

    /// Alphabetical within each package, with the packages in the order that they came.
    pub(super) fn sorted(&self, mut symbols: Vec<Symbol>) -> Vec<Symbol> {
        for run in symbols.chunk_by_mut(|&left, &right| package_of(left) == package_of(right)) {
            run.sort_by_key(|&symbol| name_of(self.db, symbol));
        }
        symbols
    }

    /// The other packages whose names start with `prefix`, less that prefix.
    pub(super) fn packages(&mut self, prefix: &str) {
        for package in Project::get(self.db).packages(self.db) {
            let name = package.name(self.db);
            if let Some(rest) =
                name.strip_prefix(prefix).filter(|_| name != self.package() && name != ROOT_PACKAGE)
            {
                self.add(Completion::new(rest, Kind::Package));
            }
        }
    }

    /// Items of other packages that start as the word does. They are inserted with their package.
    fn foreign(&mut self, is_wanted: impl Fn(&Self, Symbol) -> bool) {
        let (db, typed) = (self.db, self.cursor.typed());
        if typed.len() < FOREIGN_PREFIX {
            return;
        }
        let packages = Project::get(db).packages(db).iter().map(|package| package.name(db));
        let others = packages.filter(|&name| name != self.package() && name != ROOT_PACKAGE);
        let items = others.flat_map(|package| items_of(db, package));
        let matching =
            items.filter(|&it| name_of(db, it).starts_with(typed) && is_wanted(self, it));
        for symbol in self.sorted(matching.collect()).into_iter().take(FOREIGN_LIMIT) {
            // Its type is left out, since that might take the inference of its whole package.
            let name = name_of(db, symbol);
            let label = format!("{}.{name}", package_of(symbol).unwrap_or_default());
            let filter = Some(name.to_owned());
            self.add(Completion { filter, ..Completion::new(label, kind_of(db, symbol)) });
        }
    }

    pub(super) fn is_value(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Type(name) => !matches!(
                type_kind(self.db, name),
                Some(TypeKind::Union | TypeKind::Contract(_) | TypeKind::Opaque)
            ),
            Symbol::Def(def) if def.package == BUILTINS.package => {
                self.is_in_test() || !signature(self.db, def).is_some_and(|it| it.is_test_only)
            }
            _ => true,
        }
    }

    pub(super) fn is_in_test(&self) -> bool {
        self.cursor.position.file.kind(self.db).holds_tests()
    }

    pub(super) fn is_type(&self, symbol: Symbol, filter: TypeFilter) -> bool {
        let Symbol::Type(name) = symbol else { return false };
        match (filter, type_kind(self.db, name)) {
            (TypeFilter::Events, _) => self.is_member(name, BUILTINS.event),
            (TypeFilter::All, _)
            | (TypeFilter::Contracts, Some(TypeKind::Contract(_)))
            | (TypeFilter::Services, Some(TypeKind::Contract(Variety::Service)))
            | (TypeFilter::Handlers, Some(TypeKind::Contract(Variety::Handler)))
            | (TypeFilter::Cards, Some(TypeKind::Holder { kind: HolderKind::Card, .. })) => true,
            _ => false,
        }
    }

    fn is_member(&self, name: TypeName, union: TypeName) -> bool {
        matches!(type_kind(self.db, union), Some(TypeKind::Union))
            && union_leaves(self.db, union).iter().any(|leaf| leaf.name() == Some(name))
    }

    /// The type of the parameter, the assigned member or the condition that is being written.
    fn expected_type(&self) -> Option<TypeName> {
        let (db, position) = (self.db, self.cursor.position);
        if let Some(application) = application_at(db, position) {
            return application.expected(db, position.file)?.whole.name();
        }
        let line = self.cursor.nesting.line.clone()?;
        match (self.cursor.before.last()?.kind(), line.kind()) {
            (SyntaxKind::Bar | SyntaxKind::Bang | SyntaxKind::AndAnd, _) => Some(BUILTINS.boolean),
            (SyntaxKind::Star | SyntaxKind::Slash | SyntaxKind::Plus | SyntaxKind::Minus, _) => {
                Some(BUILTINS.number)
            }
            (SyntaxKind::PlusPlus, _) => Some(BUILTINS.string),
            (SyntaxKind::LeftArrow, SyntaxKind::SendAction) => Some(BUILTINS.message),
            (SyntaxKind::LeftArrow, _) => {
                type_at(db, position.file, ast::AssignAction::cast(line)?.target()?.range())?
                    .whole
                    .name()
            }
            _ => None,
        }
    }

    fn gives(&self, symbol: Symbol, expected: TypeName) -> bool {
        let result = type_of(self.db, symbol).map(|it| it.result().whole);
        result
            .as_ref()
            .and_then(Type::name)
            .is_some_and(|it| it == expected || self.is_member(it, expected))
    }
}

fn package_of(symbol: Symbol) -> Option<flas_db::Name> {
    match symbol {
        Symbol::Def(def) => Some(def.package),
        Symbol::Type(name) => Some(name.package),
        _ => None,
    }
}
