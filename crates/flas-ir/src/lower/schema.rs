//! Describes a type in full, so that the runtime can make values of it from JSON.
//!
//! A schema is an array of entries that refer to each other by index, since types may be recursive.

use flas_check::{Naming, display_type, union_leaves};
use flas_db::Db;
use flas_hir::{BUILTINS, DefId, DefKind, Struct, Type, TypeName, declaration};
use rustc_hash::FxHashMap;

use super::{Lowering, Output, name_text, record};
use crate::{Expr, Target};

/// A struct that holds itself at ever larger arguments has no end of types. Those past this depth
/// cannot be read.
const NESTING_LIMIT: usize = 8;

type Entry = Vec<(&'static str, Expr)>;

#[derive(Default)]
struct Table {
    /// The types of a schema, in the order of its entries.
    types: Vec<Type>,
    indexes: FxHashMap<Type, usize>,
}

impl Table {
    /// The index of a type's entry. A new type is added.
    fn index(&mut self, written: &Type) -> Expr {
        let index = self.indexes.entry(written.clone()).or_insert_with(|| {
            self.types.push(written.clone());
            self.types.len() - 1
        });
        Expr::number(*index)
    }
}

impl Lowering<'_> {
    /// A reference to the schema of a type.
    pub(super) fn schema(&mut self, written: &Type) -> Expr {
        self.output.schema(self.db, written)
    }
}

impl Output {
    pub(super) fn schema(&mut self, db: &dyn Db, written: &Type) -> Expr {
        let mut table = Table::default();
        table.index(written);
        let mut entries = Vec::new();
        while let Some(next) = table.types.get(entries.len()).cloned() {
            let mut entry = vec![("name", Expr::text(display_type(&next, &[], Naming::Qualified)))];
            entry.extend(self.schema_entry(db, &next, &mut table));
            entries.push(record(entry));
        }
        Expr::Reference(Target::Own(self.add_datum("schema$", false, Expr::Array(entries))))
    }

    fn schema_entry(&self, db: &dyn Db, written: &Type, table: &mut Table) -> Entry {
        let (name, arguments) = match written {
            _ if nesting(written) > NESTING_LIMIT => return kind("other"),
            Type::Named(name, arguments) => (*name, arguments),
            Type::Function(_) => return kind("other"),
            Type::Tuple(items) => {
                return vec![(
                    "tuple",
                    Expr::Array(items.iter().map(|it| table.index(it)).collect()),
                )];
            }
            Type::Unknown | Type::Parameter(_) | Type::Variable(_) => return kind("any"),
        };
        if let Some(entry) = library_entry(name, arguments, table) {
            return entry;
        }
        let declared = declaration(db, name).filter(|it| it.is_made_from_fields());
        match (union_leaves(db, name), declared.and_then(|it| it.as_struct())) {
            ([], None) => kind("other"),
            ([], Some(it)) => self.struct_entry(name, it, arguments, table),
            (leaves, _) => {
                let members = leaves.iter().map(|leaf| table.index(&leaf.substitute(arguments)));
                vec![("union", Expr::Array(members.collect()))]
            }
        }
    }

    fn struct_entry(
        &self,
        name: TypeName,
        declared: &Struct,
        arguments: &[Type],
        table: &mut Table,
    ) -> Entry {
        if declared.fields.is_empty() && !declared.is_entity {
            return instance(name, ("is", Expr::text("name")));
        }
        let fields = declared.fields.iter();
        let types = fields
            .clone()
            .map(|it| (it.name, table.index(&it.declared_type.substitute(arguments))));
        let mut entry = instance(name, ("fields", Expr::Record(types.collect())));
        let initialized: Vec<Expr> =
            fields.filter(|it| it.is_initialized).map(|it| name_text(it.name)).collect();
        if !initialized.is_empty() {
            let make = self.target(DefId::part(name, DefKind::Initializers));
            entry.extend([
                ("initialized", Expr::Array(initialized)),
                ("make", Expr::Reference(make)),
            ]);
        }
        entry
    }
}

/// The entry of one of the library's types that has a form of its own in JSON.
fn library_entry(name: TypeName, arguments: &[Type], table: &mut Table) -> Option<Entry> {
    let mut argument = || table.index(arguments.first().unwrap_or(&Type::Unknown));
    let made_from = |json| instance(name, ("is", Expr::text(json)));
    Some(match (name.package == BUILTINS.package).then_some(name.name.as_str())? {
        simple @ ("Any" | "Number" | "String" | "True" | "False" | "Hash") => {
            kind(&simple.to_lowercase())
        }
        "List" => vec![("list", argument())],
        "Cons" => vec![("list", argument()), ("nonEmpty", Expr::Boolean(true))],
        "Nil" => kind("nil"),
        "Some" => instance(name, ("some", argument())),
        "Crobag" => instance(name, ("values", argument())),
        "None" => made_from("none"),
        "Instant" => made_from("instant"),
        "Date" => made_from("date"),
        "Uri" => made_from("string"),
        "Interval" => made_from("number"),
        _ => return None,
    })
}

fn kind(kind: &str) -> Entry {
    vec![("is", Expr::text(kind))]
}

fn instance(class: TypeName, detail: (&'static str, Expr)) -> Entry {
    vec![("class", Expr::Class(class)), detail]
}

fn nesting(written: &Type) -> usize {
    1 + written.parts().iter().map(nesting).max().unwrap_or(0)
}
