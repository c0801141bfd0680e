//! The packages whose names need no qualification: a file's own, the root package and the library.

use flas_db::{Db, Name, NameMap, ROOT_PACKAGE};

use crate::{BUILTINS, Entry, ItemKind, TypeName, package_named, package_scope};

/// The scopes whose names need no qualification.
pub(super) struct Packages<'a> {
    pub own: Option<&'a NameMap<Entry>>,
    /// In the order of search, each with the name of its package.
    open: Vec<(Name, &'a NameMap<Entry>)>,
}

impl<'a> Packages<'a> {
    pub(super) fn new(db: &'a dyn Db, own: Name) -> Self {
        let scope = |name| Some((name, package_scope(db, package_named(db, name)?)));
        // The library must mean the same in every project.
        let names = if own == BUILTINS.package {
            &[own][..]
        } else {
            &[own, Name::from(ROOT_PACKAGE), BUILTINS.package]
        };
        Self {
            own: scope(own).map(|(_, scope)| scope),
            open: names.iter().copied().filter_map(scope).collect(),
        }
    }

    pub(super) fn find(&self, name: Name) -> Option<Found<'a>> {
        self.open.iter().find_map(|&(package, scope)| {
            Some(Found { package, name, kind: &scope.get(&name)?.kind })
        })
    }

    pub(super) fn names(&self) -> impl Iterator<Item = Name> {
        self.open.iter().flat_map(|(_, scope)| scope.keys()).copied()
    }
}

/// A top-level item.
#[derive(Clone, Copy)]
pub(super) struct Found<'a> {
    pub package: Name,
    pub name: Name,
    pub kind: &'a ItemKind,
}

impl Found<'_> {
    pub(super) fn type_name(self) -> TypeName {
        TypeName { package: self.package, name: self.name }
    }
}
