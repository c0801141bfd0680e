//! The names that a file defines, and from them the scope of a package. Neither changes when only
//! a body or a position does.

use flas_db::{Db, File, FileKind, Name, NameMap, Package};
use flas_syntax::SyntaxToken;
use flas_syntax::ast::{self, AstNode, Item};
use serde::{Deserialize, Serialize};

use crate::stored_outline::decoded_outline;
use crate::{HolderKind, Variety, parse};

/// The name under which a package's scope holds its application. No program can write it.
pub(crate) const APPLICATION: &str = "(application)";

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ItemKind {
    Function,
    Type { kind: TypeKind, parameters: usize },
    Application,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum TypeKind {
    Opaque,
    Struct { is_entity: bool },
    Union,
    Contract(Variety),
    Holder { kind: HolderKind, constructors: Vec<Name> },
    Handler,
}

/// What a name stands for in its package.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    pub file: File,
    pub kind: ItemKind,
}

/// The top-level names of a package. Where a name is defined twice, the first counts.
#[salsa::tracked]
pub fn package_scope(db: &dyn Db, package: Package) -> NameMap<Entry> {
    if let Some(outline) = decoded_outline(db, package) {
        return outline.scope.clone();
    }
    let mut scope = NameMap::default();
    for &file in package.files(db) {
        if matches!(file.kind(db), FileKind::Source | FileKind::Assembly) {
            for (name, kind) in file_outline(db, file) {
                scope.entry(*name).or_insert_with(|| Entry { file, kind: kind.clone() });
            }
        }
    }
    scope
}

#[salsa::tracked]
fn file_outline(db: &dyn Db, file: File) -> Vec<(Name, ItemKind)> {
    let tree = parse(db, file).tree();
    let mut outline = Outline::default();
    if file.kind(db) == FileKind::Source {
        tree.items().for_each(|item| outline.item(&item));
    } else if tree.assembly().any(|line| line.has_keyword("application")) {
        outline.0.push((Name::from(APPLICATION), ItemKind::Application));
    }
    outline.0.dedup();
    outline.0
}

#[derive(Default)]
struct Outline(Vec<(Name, ItemKind)>);

impl Outline {
    fn item(&mut self, item: &Item) {
        match item {
            Item::Struct(it) => {
                let kind = TypeKind::Struct { is_entity: it.has_keyword("entity") };
                self.declared_type(it.name(), kind, it.parameters());
            }
            Item::Union(it) => self.declared_type(it.name(), TypeKind::Union, it.parameters()),
            Item::Contract(it) => {
                self.declared_type(it.name(), TypeKind::Contract(variety(it)), None)
            }
            Item::Holder(it) => self.holder(it),
            Item::NativeType(it) => self.declared_type(it.name(), TypeKind::Opaque, None),
            Item::Handler(it) => self.declared_type(it.name(), TypeKind::Handler, None),
            Item::NativeFunction(it) => self.functions(it.name()),
            Item::Function(it) => self.functions(it.name()),
            Item::Method(it) => self.functions(it.name()),
            Item::Tuple(it) => {
                self.functions(it.names());
                self.0.push((whole_tuple_name(it), ItemKind::Function));
            }
            Item::State(_) | Item::Requires(_) | Item::Implementation(_) | Item::Template(_) => {}
        }
    }

    fn holder(&mut self, holder: &ast::HolderDeclaration) {
        let Some(name) = holder.name() else { return };
        let mut constructors = Vec::new();
        for member in holder.lines::<Item>() {
            match &member {
                Item::Method(it) if it.has_keyword("ctor") => {
                    constructors.extend(it.name().map(name_of))
                }
                Item::NativeFunction(it) if it.has_keyword("ctor") => {
                    constructors.extend(it.name().map(name_of))
                }
                Item::Handler(it) => self.0.extend(it.name().map(|handler| {
                    let kind = ItemKind::Type { kind: TypeKind::Handler, parameters: 0 };
                    (Name::from(&format!("{name}.{handler}")), kind)
                })),
                _ => {}
            }
        }
        let kind = TypeKind::Holder { kind: holder_kind(holder), constructors };
        self.declared_type(Some(name), kind, holder.parameters());
    }

    fn declared_type(
        &mut self,
        name: Option<SyntaxToken>,
        kind: TypeKind,
        parameters: Option<ast::TypeParameters>,
    ) {
        let parameters = parameters.map_or(0, |it| it.names().count());
        self.0.extend(name.map(|name| (name_of(name), ItemKind::Type { kind, parameters })));
    }

    fn functions(&mut self, names: impl IntoIterator<Item = SyntaxToken>) {
        self.0.extend(names.into_iter().map(|name| (name_of(name), ItemKind::Function)));
    }
}

pub(crate) fn name_of(token: impl std::borrow::Borrow<SyntaxToken>) -> Name {
    Name::from(token.borrow().text())
}

/// The name of the value that a tuple definition takes apart, such as `(low,high)`.
pub(crate) fn whole_tuple_name(tuple: &ast::TupleDefinition) -> Name {
    let names: Vec<_> = tuple.names().map(|name| name.text().to_owned()).collect();
    Name::from(&format!("({})", names.join(",")))
}

pub(crate) fn variety(contract: &ast::ContractDeclaration) -> Variety {
    if contract.has_keyword("service") {
        Variety::Service
    } else if contract.has_keyword("handler") {
        Variety::Handler
    } else {
        Variety::Plain
    }
}

pub(crate) fn holder_kind(holder: &ast::HolderDeclaration) -> HolderKind {
    let kinds = [HolderKind::Agent, HolderKind::Card, HolderKind::Service];
    kinds.into_iter().find(|kind| holder.has_keyword(kind.as_str())).unwrap_or(HolderKind::Object)
}

impl TypeKind {
    /// For messages: "`Shape` is a union".
    pub fn describe(&self) -> &'static str {
        match self {
            Self::Opaque => "a built-in type",
            Self::Struct { is_entity: false } => "a struct",
            Self::Struct { is_entity: true } => "an entity",
            Self::Union => "a union",
            Self::Contract(Variety::Plain) => "a plain contract",
            Self::Contract(Variety::Service) => "a service contract",
            Self::Contract(Variety::Handler) => "a handler contract",
            Self::Holder { kind: HolderKind::Object, .. } => "an object",
            Self::Holder { kind: HolderKind::Agent, .. } => "an agent",
            Self::Holder { kind: HolderKind::Card, .. } => "a card",
            Self::Holder { kind: HolderKind::Service, .. } => "a service",
            Self::Handler => "a handler",
        }
    }
}
