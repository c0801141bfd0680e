//! Files, packages and the project: everything that is set from outside.

use std::sync::Arc;

use crate::{Digest, Name, Stored};

/// The package whose names need no qualification.
pub const ROOT_PACKAGE: &str = "root.package";

/// What a file holds, by its extension.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FileKind {
    Source,
    UnitTests,
    SystemTest,
    ProtocolTests,
    Assembly,
    /// An HTML page with templates in it.
    Design,
}

impl FileKind {
    /// The kind of a file of this name or path, whatever the case of its extension.
    pub fn of_path(path: &str) -> Option<Self> {
        let (_, extension) = path.rsplit_once('.')?;
        Some(match extension.to_ascii_lowercase().as_str() {
            "fl" => Self::Source,
            "ut" => Self::UnitTests,
            "st" => Self::SystemTest,
            "pt" => Self::ProtocolTests,
            "fa" => Self::Assembly,
            "html" | "htm" => Self::Design,
            _ => return None,
        })
    }

    pub fn holds_tests(self) -> bool {
        matches!(self, Self::UnitTests | Self::SystemTest | Self::ProtocolTests)
    }
}

/// Whose file it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    Project,
    Imported,
    /// The standard library, which alone may declare `native` things.
    Library,
}

/// A source file or a design.
#[salsa::input(debug)]
pub struct File {
    /// As shown to people: relative to the project, with `/`. Unique within a project.
    #[returns(deref)]
    pub path: String,
    #[returns(copy)]
    pub kind: FileKind,
    #[returns(copy)]
    pub origin: Origin,
    /// The name of its package; empty for a design.
    #[returns(copy)]
    pub package: Name,
    /// Decoded, without a byte-order mark, and with its line ends as they were.
    #[returns(deref)]
    pub text: String,
}

/// All files that define names under one prefix, from the project and its imports alike.
#[salsa::input(debug)]
pub struct Package {
    #[returns(copy)]
    pub name: Name,
    /// Sorted by path, so that results do not depend on the order of discovery.
    #[returns(deref)]
    pub files: Vec<File>,
    /// Read it through [`stored`](crate::stored), which knows whether it still holds.
    #[default]
    pub cached: Option<Arc<Stored>>,
}

/// The one project of a database.
#[salsa::input(singleton, debug)]
pub struct Project {
    #[returns(copy)]
    pub library: Package,
    /// Sorted by name, each name once; the library is not among them.
    #[returns(deref)]
    pub packages: Vec<Package>,
    /// Sorted by path.
    #[returns(deref)]
    pub designs: Vec<File>,
    /// The digest of a set of designs that the cache knows to be free of mistakes.
    #[default]
    #[returns(copy)]
    pub faultless_designs: Option<Digest>,
}
