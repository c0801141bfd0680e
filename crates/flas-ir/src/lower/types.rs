//! Tests of types when the program runs.

use flas_check::{Naming, display_type, union_leaves};
use flas_db::Name;
use flas_hir::body::BinaryOperator;
use flas_hir::{BUILTINS, DeclarationKind, Node, Type, TypeName, declaration};

use super::{Lowering, flag, name_text, record};
use crate::{Effect, Expr, Target, Test};

/// A union with more members than this is tested by the runtime, to keep the code small.
const INLINE_LIMIT: usize = 6;
/// How far a cast follows a type into ever larger forms of itself, as `Nest[A]` into `Nest[List[A]]`.
const UNFOLDING_LIMIT: usize = 3;

impl Lowering<'_> {
    /// Whether the outside of `subject`, which must be cheap to repeat, is that of a type.
    pub(super) fn has_type(&mut self, written: &Type, subject: Expr) -> Expr {
        let names: Vec<TypeName> =
            match written.name().map(|name| (name, union_leaves(self.db, name))) {
                Some((name, [])) => vec![name],
                Some((_, leaves)) if leaves.len() <= INLINE_LIMIT => {
                    leaves.iter().filter_map(Type::name).collect()
                }
                _ => Vec::new(),
            };
        let tests: Option<Vec<Test>> =
            names.into_iter().map(|name| self.simple_test(name)).collect();
        let each =
            tests.into_iter().flatten().map(|test| Expr::Is(test, Box::new(subject.clone())));
        let inline =
            each.reduce(|all, next| Expr::Binary(BinaryOperator::Or, Box::new([all, next])));
        inline.unwrap_or_else(|| {
            Expr::Is(Test::Described(self.type_test(written)), Box::new(subject))
        })
    }

    fn simple_test(&self, name: TypeName) -> Option<Test> {
        Some(match builtin_kind(name) {
            Some("number") => Test::Number,
            Some("string") => Test::String,
            Some(truth @ ("true" | "false")) => Test::Boolean(truth == "true"),
            Some("error") => Test::Failure,
            None if self.is_singleton(name) => Test::Singleton(name),
            None if self.contract_of(name).is_none() => Test::Instance(name),
            _ => return None,
        })
    }

    /// The runtime makes further instances of some native structs that have no fields.
    fn is_singleton(&self, name: TypeName) -> bool {
        let declared =
            declaration(self.db, name).filter(|it| !it.is_native || name == BUILTINS.nil);
        declared
            .and_then(|it| it.as_struct())
            .is_some_and(|it| it.fields.is_empty() && !it.is_entity)
    }

    /// The contract that a contract's or a handler's values are known by.
    fn contract_of(&self, name: TypeName) -> Option<TypeName> {
        match declaration(self.db, name)?.kind {
            DeclarationKind::Contract(_) => Some(name),
            DeclarationKind::Handler(contract) => contract,
            _ => None,
        }
    }

    pub(super) fn cast(&mut self, written: &Type, value: Expr, at: impl Into<Node>) -> Expr {
        let test = Expr::Reference(Target::Own(self.type_test(written)));
        Expr::runtime("cast", Effect::Evaluates, [test, value, self.position(at)])
    }

    /// What `type T` shows as, which is also what `type` gives for a value of that type.
    pub(super) fn type_name(&self, written: &Type) -> Expr {
        match written {
            Type::Named(name, _) if *name == BUILTINS.true_ || *name == BUILTINS.false_ => {
                name_text(BUILTINS.boolean)
            }
            Type::Named(name, _) if *name == BUILTINS.nil || *name == BUILTINS.cons => {
                name_text(BUILTINS.list)
            }
            Type::Named(name, _) => name_text(name),
            Type::Function(_) => Expr::text("Function"),
            Type::Tuple(_) => Expr::text("Tuple"),
            _ => name_text(BUILTINS.any),
        }
    }

    /// The datum that describes a type to the runtime.
    pub(super) fn type_test(&mut self, written: &Type) -> Name {
        self.nested_type_test(written, &mut Vec::new())
    }

    /// `enclosing` are the types whose descriptions this one is part of.
    fn nested_type_test(&mut self, written: &Type, enclosing: &mut Vec<Type>) -> Name {
        if let Some(&name) = self.output.type_tests.get(written) {
            return name;
        }
        let mut entries = vec![("name", Expr::text(display_type(written, &[], Naming::Qualified)))];
        // A type that is part of itself starts as a bare name, and is completed on the way out.
        if !enclosing.contains(written) {
            enclosing.push(written.clone());
            entries.extend(self.description(written, enclosing));
            enclosing.pop();
        }
        let value = match self.output.type_tests.get(written) {
            Some(&bare) => {
                let arguments = [Expr::Reference(Target::Own(bare)), record(entries)];
                Expr::runtime("completeTest", Effect::Acts, arguments)
            }
            None => record(entries),
        };
        let own = written.name().map_or("value", |it| it.name.as_str()).replace('.', "$");
        let name = self.output.add_datum(&format!("is${own}"), false, value);
        self.output.type_tests.insert(written.clone(), name);
        name
    }

    fn description(
        &mut self,
        written: &Type,
        enclosing: &mut Vec<Type>,
    ) -> Vec<(&'static str, Expr)> {
        let kind = |kind| vec![("is", Expr::text(kind))];
        let (name, arguments) = match written {
            Type::Named(name, arguments) => (*name, arguments),
            Type::Function(parts) => {
                let result = self.part_test(&parts[1], enclosing);
                return vec![("is", Expr::text("function")), ("result", result)];
            }
            Type::Tuple(items) => {
                return vec![(
                    "tuple",
                    Expr::Array(self.each_test(items.iter().cloned(), enclosing)),
                )];
            }
            Type::Unknown | Type::Parameter(_) | Type::Variable(_) => return kind("any"),
        };
        if let Some(builtin) = builtin_kind(name) {
            return kind(builtin);
        }
        if let Some(contract) = self.contract_of(name) {
            return vec![("contract", name_text(contract))];
        }
        if name == BUILTINS.list || name == BUILTINS.cons {
            let item = arguments.first().cloned().unwrap_or(Type::named(BUILTINS.any));
            let item = self.part_test(&item, enclosing);
            return vec![("list", item), ("nonEmpty", flag(name == BUILTINS.cons))];
        }
        let is_smaller = |outer: &&Type| outer.name() == Some(name) && size(outer) < size(written);
        let is_too_deep = enclosing.iter().filter(is_smaller).count() >= UNFOLDING_LIMIT;
        match union_leaves(self.db, name) {
            [] if is_too_deep => vec![("class", Expr::Class(name))],
            [] => {
                let fields = self.field_tests(name, arguments, enclosing);
                vec![("class", Expr::Class(name)), ("fields", fields)]
            }
            leaves => {
                let leaf = |leaf: &Type| match leaf.name() {
                    Some(name) if is_too_deep => Type::named(name),
                    _ => leaf.substitute(arguments),
                };
                vec![("union", Expr::Array(self.each_test(leaves.iter().map(leaf), enclosing)))]
            }
        }
    }

    fn each_test(
        &mut self,
        types: impl Iterator<Item = Type>,
        enclosing: &mut Vec<Type>,
    ) -> Vec<Expr> {
        types.map(|written| self.part_test(&written, enclosing)).collect()
    }

    fn part_test(&mut self, written: &Type, enclosing: &mut Vec<Type>) -> Expr {
        Expr::Reference(Target::Own(self.nested_type_test(written, enclosing)))
    }

    /// Tests for the fields whose types depend on a struct's arguments, unless those are all `Any`.
    fn field_tests(
        &mut self,
        name: TypeName,
        arguments: &[Type],
        enclosing: &mut Vec<Type>,
    ) -> Expr {
        let is_vague = |argument: &Type| {
            matches!(argument, Type::Unknown | Type::Parameter(_) | Type::Variable(_))
                || argument.name() == Some(BUILTINS.any)
        };
        let declared = declaration(self.db, name).filter(|_| !arguments.iter().all(is_vague));
        let fields = declared.and_then(|it| it.as_struct()).into_iter().flat_map(|it| &it.fields);
        let tests = fields.filter_map(|field| {
            let written = field.declared_type.substitute(arguments);
            (written != field.declared_type)
                .then(|| (field.name, self.part_test(&written, enclosing)))
        });
        Expr::Record(tests.collect())
    }
}

fn size(written: &Type) -> usize {
    1 + written.parts().iter().map(size).sum::<usize>()
}

/// What the runtime calls a type whose values are not the instances of one class.
fn builtin_kind(name: TypeName) -> Option<&'static str> {
    let all = &*BUILTINS;
    let kinds = [
        (all.any, "any"),
        (all.number, "number"),
        (all.string, "string"),
        (all.true_, "true"),
        (all.false_, "false"),
        (all.error, "error"),
        (all.entity, "entity"),
        (all.card, "card"),
        (all.contract, "contract"),
    ];
    kinds.into_iter().find(|&(builtin, _)| builtin == name).map(|(_, kind)| kind)
}
