//! Refuses `fromJson` of a type that JSON cannot hold, such as a function or an object.

use flas_db::{Code, Db};
use flas_hir::body::ExprId;
use flas_hir::{
    BUILTINS, Declaration, DeclarationKind, Place, Symbol, Type, TypeName, declaration,
};
use rustc_hash::FxHashMap;

use super::Checker;
use super::reasons::Why;
use crate::solver::Term;
use crate::{Naming, display_type};

/// The library's types that are not plain structs or unions, and yet have a form in JSON.
const SIMPLE_TYPES: [&str; 8] =
    ["Any", "Number", "String", "Hash", "Instant", "Interval", "Date", "Uri"];

/// After so many types the search gives up, and leaves the matter to the check at run time.
const SEARCH_LIMIT: usize = 10_000;

impl Checker<'_> {
    pub(super) fn json_reading(&mut self, expr: ExprId, written: &Type, text: ExprId) -> Term {
        self.check(text, Term::STRING, Why::Role("the text that `fromJson` reads"));
        self.require_any_for_variables(written, expr);
        let mut search = Search { db: self.db, known: FxHashMap::default() };
        if let Some(Obstacle { part, field }) = search.in_type(written, &[]) {
            let shown = display_type(part, &[], Naming::Within(self.def.package));
            let message = format!("a value of type `{shown}` cannot be read from JSON");
            let mut error = self.error(Code::WrongKindOfType, expr, message).help(
                "JSON holds only data; read a struct of plain values, and make the rest from that",
            );
            if let Some(field) = field {
                error = error.related(Place::Definition(field), "needed for this field");
            }
            self.report(error);
        }
        self.written(written)
    }
}

/// A part of a type that cannot be read, and the innermost of the program's fields that needs it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Obstacle<'a> {
    part: &'a Type,
    field: Option<Symbol>,
}

type Verdict<'a> = Option<Obstacle<'a>>;

struct Search<'a> {
    db: &'a dyn Db,
    /// By a type's name and its arguments' verdicts. Unlike the arguments themselves, those are
    /// finite even if a struct holds itself at ever larger types.
    known: FxHashMap<(TypeName, Vec<Verdict<'a>>), Verdict<'a>>,
}

impl<'a> Search<'a> {
    fn in_type(&mut self, part: &'a Type, parameters: &[Verdict<'a>]) -> Verdict<'a> {
        match part {
            Type::Unknown | Type::Variable(_) => None,
            Type::Parameter(index) => *parameters.get(*index as usize)?,
            Type::Function(_) => Some(Obstacle { part, field: None }),
            Type::Tuple(items) => items.iter().find_map(|item| self.in_type(item, parameters)),
            Type::Named(name, arguments) => {
                let arguments = arguments.iter().map(|it| self.in_type(it, parameters)).collect();
                self.in_named(part, *name, arguments)
            }
        }
    }

    fn in_named(
        &mut self,
        part: &'a Type,
        name: TypeName,
        arguments: Vec<Verdict<'a>>,
    ) -> Verdict<'a> {
        if name == BUILTINS.list || name == BUILTINS.crobag {
            return *arguments.first()?;
        }
        let is_simple =
            name.package == BUILTINS.package && SIMPLE_TYPES.contains(&name.name.as_str());
        if is_simple || self.known.len() > SEARCH_LIMIT {
            return None;
        }
        let declared = declaration(self.db, name)?;
        let key = (name, arguments);
        if let Some(&verdict) = self.known.get(&key) {
            return verdict;
        }
        // Holding itself is no obstacle.
        self.known.insert(key.clone(), None);
        let verdict = self.in_declaration(part, declared, &key.1);
        self.known.insert(key, verdict);
        verdict
    }

    /// A field with an initializer may be left out, and a union needs just one readable member.
    fn in_declaration(
        &mut self,
        part: &'a Type,
        declared: &'a Declaration,
        arguments: &[Verdict<'a>],
    ) -> Verdict<'a> {
        match &declared.kind {
            DeclarationKind::Struct(it) if declared.is_made_from_fields() => {
                it.arguments().find_map(|field| {
                    let obstacle = self.in_type(&field.declared_type, arguments)?;
                    let is_own = declared.name.package != BUILTINS.package;
                    let here = is_own.then_some(Symbol::Field(declared.name, field.name));
                    Some(Obstacle { field: obstacle.field.or(here), ..obstacle })
                })
            }
            DeclarationKind::Union(members) => {
                let obstacles: Option<Vec<_>> =
                    members.iter().map(|member| self.in_type(member, arguments)).collect();
                obstacles?.first().copied()
            }
            _ => Some(Obstacle { part, field: None }),
        }
    }
}
