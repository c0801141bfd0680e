//! The identities of things. They are made of names alone, so they survive edits and restarts.

use std::fmt;

use flas_db::{Name, ROOT_PACKAGE};
use serde::{Deserialize, Serialize};

use crate::LIBRARY_PACKAGE;
use crate::body::LocalId;

/// A declared type. A handler inside a holder is named `Holder.Handler`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct TypeName {
    pub package: Name,
    pub name: Name,
}

/// Something that has a [`Body`](crate::Body).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct DefId {
    pub package: Name,
    /// The struct, object or actor that it is part of.
    pub owner: Option<Name>,
    pub name: Name,
    pub kind: DefKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum DefKind {
    /// A function, constant or standalone method.
    Function,
    Handler,
    Constructor,
    Accessor,
    /// A method of an object.
    Method,
    Event,
    /// The first values of all its owner's fields.
    Initializers,
    /// An `implements` or `provides` block, named as its contract.
    Implementation,
    /// All its owner's templates, which are checked together.
    Templates,
    /// All the tests of one file, named as its path.
    Tests,
    Application,
}

/// Anything that a name in the source can stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Package(Name),
    Type(TypeName),
    /// A field of a struct, or a holder's state member or service.
    Field(TypeName, Name),
    ContractMethod(TypeName, Name),
    Def(DefId),
    Local(DefId, LocalId),
    /// A holder's template.
    Template(TypeName, Name),
    DesignTemplate(Name),
    /// A field of a design, after the name of its template.
    DesignField(Name, Name),
}

impl DefKind {
    /// Whether other code can use its value, and so depend on its inferred type.
    pub fn has_signature(self) -> bool {
        self <= Self::Method
    }
}

impl DefId {
    pub fn member(owner: TypeName, name: Name, kind: DefKind) -> Self {
        Self { package: owner.package, owner: Some(owner.name), name, kind }
    }

    /// The one definition of a kind that its owner can have.
    pub fn part(owner: TypeName, kind: DefKind) -> Self {
        Self::member(owner, Name::default(), kind)
    }

    pub fn application(package: Name) -> Self {
        Self { package, owner: None, name: Name::default(), kind: DefKind::Application }
    }

    pub fn implementation(owner: TypeName, contract: TypeName) -> Self {
        Self::member(owner, Name::from(&contract.to_string()), DefKind::Implementation)
    }

    pub fn owner_type(self) -> Option<TypeName> {
        Some(TypeName { package: self.package, name: self.owner? })
    }

    /// The type that a handler's definition also declares.
    pub fn handler_type(self) -> TypeName {
        let name =
            self.owner.map_or(self.name, |owner| Name::from(&format!("{owner}.{}", self.name)));
        TypeName { package: self.package, name }
    }

    /// The whole of a tuple definition has a body, but no name that a program could write.
    pub fn is_whole_tuple(self) -> bool {
        self.name.starts_with('(')
    }
}

fn write_package(package: Name, formatter: &mut fmt::Formatter) -> fmt::Result {
    if package == LIBRARY_PACKAGE || package == ROOT_PACKAGE {
        Ok(())
    } else {
        write!(formatter, "{package}.")
    }
}

/// Qualified, unless the name is visible everywhere.
impl fmt::Display for TypeName {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write_package(self.package, formatter)?;
        formatter.write_str(&self.name)
    }
}

impl fmt::Display for DefId {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write_package(self.package, formatter)?;
        if let Some(owner) = self.owner {
            write!(formatter, "{owner}.")?;
        }
        formatter.write_str(&self.name)
    }
}
