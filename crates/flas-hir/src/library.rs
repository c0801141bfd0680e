//! The standard library, whose sources are part of the compiler.

use std::sync::LazyLock;

use flas_db::{Db, File, FileKind, Name, Origin, Package, Project};
use salsa::Durability;

use crate::TypeName;

/// The library's names need no qualification, but can take this one when they are hidden.
pub const LIBRARY_PACKAGE: &str = "flas.library";

macro_rules! sources {
    ($($name:literal),* $(,)?) => {
        &[$((concat!("flas.library/", $name), include_str!(concat!("../library/", $name)))),*]
    };
}

const SOURCES: &[(&str, &str)] = sources![
    "actors.fl",
    "core.fl",
    "events.fl",
    "crobag.fl",
    "functions.fl",
    "hashes.fl",
    "json.fl",
    "lists.fl",
    "maths.fl",
    "optional.fl",
    "order.fl",
    "random.fl",
    "services.fl",
    "strings.fl",
    "time.fl",
    "web.fl",
];

/// Creates the database's project, with the library and nothing else in it.
pub fn empty_project(db: &dyn Db) -> Project {
    let name = Name::from(LIBRARY_PACKAGE);
    let file = |&(path, text): &(&str, &str)| {
        File::builder(path.to_owned(), FileKind::Source, Origin::Library, name, text.to_owned())
            .durability(Durability::HIGH)
            .new(db)
    };
    let files = SOURCES.iter().map(file).collect();
    let library = Package::builder(name, files).durability(Durability::HIGH).new(db);
    Project::builder(library, Vec::new(), Vec::new()).library_durability(Durability::HIGH).new(db)
}

macro_rules! builtins {
    ($($field:ident: $name:literal,)*) => {
        /// The library's types that the language's own rules mention.
        pub struct Builtins {
            pub package: Name,
            $(pub $field: TypeName,)*
        }

        pub static BUILTINS: LazyLock<Builtins> = LazyLock::new(|| {
            let package = Name::from(LIBRARY_PACKAGE);
            Builtins { package, $($field: TypeName { package, name: Name::from($name) },)* }
        });
    };
}

builtins! {
    any: "Any",
    error: "Error",
    number: "Number",
    string: "String",
    boolean: "Boolean",
    true_: "True",
    false_: "False",
    list: "List",
    nil: "Nil",
    cons: "Cons",
    hash: "Hash",
    type_: "Type",
    entity: "Entity",
    id: "Id",
    contract: "Contract",
    card: "Card",
    message: "Message",
    send: "Send",
    assign: "Assign",
    return_with_messages: "ReturnWithMessages",
    event: "Event",
    reorder_event: "ReorderEvent",
    lifecycle: "Lifecycle",
    crobag: "Crobag",
    image: "Image",
    link: "Link",
    uri: "Uri",
}
