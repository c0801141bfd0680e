//! The names that can be written at a place.

use flas_check::details;
use flas_db::{Db, File, FileKind, Name, ROOT_PACKAGE, Span, TextRange};
use flas_hir::body::{Local, LocalId, LocalKind};
use flas_hir::{
    BUILTINS, Declaration, DefId, DefKind, ItemKind, Symbol, TypeName, declaration, lowered_file,
    package_named, package_scope,
};
use flas_syntax::ast::{self, AstNode};
use flas_syntax::{SyntaxKind, SyntaxNode};

use crate::Position;
use crate::nesting::{Nesting, parent_line};
use crate::symbols::line_at;

pub(crate) struct Scope<'a> {
    db: &'a dyn Db,
    position: Position,
    nesting: &'a Nesting,
}

impl<'a> Scope<'a> {
    pub(crate) fn new(db: &'a dyn Db, position: Position, nesting: &'a Nesting) -> Self {
        Self { db, position, nesting }
    }

    /// The object or actor that the place is in.
    pub(crate) fn holder(&self) -> Option<&'a Declaration> {
        let name = ast::HolderDeclaration::cast(self.nesting.parents.first()?.clone())?.name()?;
        let package = self.position.file.package(self.db);
        declaration(self.db, TypeName { package, name: Name::from(name.text()) })
    }

    /// Locals, the fields of what a template shows, and the holder's members. Each hides those
    /// after it.
    pub(crate) fn nearby(&self) -> Vec<Symbol> {
        let mut all = self.locals();
        all.extend(self.shown_fields().into_iter().flatten());
        if let Some(holder) = self.holder() {
            all.extend(fields_of(holder));
            all.extend(members_of(holder, |it| {
                !matches!(it, DefKind::Constructor | DefKind::Event)
            }));
        }
        all
    }

    /// Innermost first.
    pub(crate) fn locals(&self) -> Vec<Symbol> {
        let Position { file, offset } = self.position;
        let outermost =
            self.nesting.lines().next().map_or(TextRange::empty(offset), |it| it.text_range());
        let definitions = lowered_file(self.db, file).definitions.iter();
        let mut found = Vec::new();
        for definition in definitions.filter(|it| it.range.intersect(outermost).is_some()) {
            let locals = definition.body.locals.iter().zip(&definition.source_map.locals);
            for (index, (local, &range)) in locals.enumerate() {
                let depth = self.depth_of_scope(*local, Span { file, range });
                let symbol = Symbol::Local(definition.def, LocalId(index as u32));
                found.extend(depth.map(|depth| ((depth, range.start()), symbol)));
            }
        }
        found.sort_by_key(|&(order, _)| std::cmp::Reverse(order));
        found.into_iter().map(|(_, symbol)| symbol).collect()
    }

    /// How many lines deep the scope of a local is, if the place is in that scope.
    fn depth_of_scope(&self, local: Local, name: Span) -> Option<usize> {
        let is_written = local.name.starts_with(|it: char| it.is_ascii_alphabetic());
        if !is_written || name.range.contains_inclusive(self.position.offset) {
            return None;
        }
        let line = line_at(self.db, name)?;
        let is_earlier = line.text_range().end() < self.position.offset;
        let scope = match (local.kind, line.kind()) {
            (LocalKind::Parameter, _) | (_, SyntaxKind::Template | SyntaxKind::AssemblyLine) => {
                Some(line)
            }
            (LocalKind::Definition, _) => owner_of_nested(&line),
            (_, SyntaxKind::Step) if self.position.file.kind(self.db) == FileKind::SystemTest => {
                return is_earlier.then_some(0);
            }
            (_, SyntaxKind::Step) if !is_earlier && parent_line(&line).is_some() => return None,
            _ => parent_line(&line),
        };
        scope.map_or(Some(0), |scope| Some(self.nesting.lines().position(|it| *it == scope)? + 1))
    }

    /// In a template, the fields of the values that it shows can be used by their names alone.
    fn shown_fields(&self) -> Option<Vec<Symbol>> {
        let template = self.nesting.lines().find_map(|line| ast::Template::cast(line.clone()))?;
        let name = Name::from(template.name()?.text());
        let chains =
            &details(self.db, DefId::part(self.holder()?.name, DefKind::Templates))?.chains;
        let shown = chains.iter().filter(|(template, _)| *template == name);
        let declared = shown.filter_map(|&(_, shown)| declaration(self.db, shown));
        Some(declared.filter(|it| it.as_struct().is_some()).flat_map(fields_of).collect())
    }
}

/// Definitions beneath the last equation or action are seen by the lines above it too.
fn owner_of_nested(line: &SyntaxNode) -> Option<SyntaxNode> {
    let parent = parent_line(line)?;
    match parent.kind() {
        SyntaxKind::Equation | SyntaxKind::SendAction | SyntaxKind::AssignAction => {
            parent_line(&parent)
        }
        _ => Some(parent),
    }
}

/// A struct's fields, or a holder's state and services.
pub(crate) fn fields_of(declared: &Declaration) -> impl Iterator<Item = Symbol> {
    let services = declared.as_holder().into_iter().flat_map(|holder| {
        let provided = holder.implementations.iter().filter_map(|it| it.name);
        holder.requirements.iter().map(|it| it.name).chain(provided)
    });
    let names = declared.fields().iter().map(|field| field.name).chain(services);
    names.map(|name| Symbol::Field(declared.name, name))
}

pub(crate) fn members_of(
    declared: &Declaration,
    is_wanted: impl Fn(DefKind) -> bool,
) -> impl Iterator<Item = Symbol> {
    let members = declared.as_holder().into_iter().flat_map(|holder| &holder.members);
    let wanted = members.filter(move |member| is_wanted(member.kind));
    wanted.map(|it| Symbol::Def(DefId::member(declared.name, it.name, it.kind)))
}

/// The top-level items that a file can name without a package. Each hides those after it.
pub(crate) fn unqualified(db: &dyn Db, file: File) -> Vec<Symbol> {
    let packages = [file.package(db), Name::from(ROOT_PACKAGE), BUILTINS.package];
    packages.into_iter().flat_map(|package| items_of(db, package)).collect()
}

/// The top-level items of a package that a program can name.
pub(crate) fn items_of(db: &dyn Db, package: Name) -> impl Iterator<Item = Symbol> {
    let scope = package_named(db, package).into_iter().flat_map(move |it| package_scope(db, it));
    scope.filter(|(name, _)| !name.contains(['(', '.'])).filter_map(move |(&name, entry)| {
        match entry.kind {
            ItemKind::Function => {
                Some(Symbol::Def(DefId { package, owner: None, name, kind: DefKind::Function }))
            }
            ItemKind::Type { .. } => Some(Symbol::Type(TypeName { package, name })),
            ItemKind::Application => None,
        }
    })
}
