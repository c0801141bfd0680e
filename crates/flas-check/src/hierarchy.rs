//! Which declared types are subtypes of which, leaving their arguments aside.
//!
//! A type is below each union that lists it, directly or through another union, and a union is
//! below any that has all its members. Entities are below `Entity`, cards below `Card`, and
//! whatever implements a contract is below it and `Contract`. `Error` is below all, `Any` above.

use std::cell::RefCell;

use flas_db::{Db, FileKind, Name, Package, ROOT_PACKAGE};
use flas_hir::{
    BUILTINS, Declaration, DeclarationKind, HolderKind, ItemKind, Type, TypeKey, TypeKind,
    TypeName, declaration, package_named, package_references, package_scope,
};
use rustc_hash::{FxHashMap, FxHashSet};

/// The members of a union that are not unions themselves, in terms of its parameters.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Leaves {
    pub in_order: Vec<Type>,
    indexes: FxHashMap<TypeName, usize>,
    /// A member could not be resolved, so anything may be one.
    is_incomplete: bool,
}

impl Leaves {
    pub(crate) fn get(&self, name: TypeName) -> Option<&Type> {
        self.indexes.get(&name).map(|&index| &self.in_order[index])
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = TypeName> {
        self.in_order.iter().filter_map(Type::name)
    }
}

/// The members of a union, through any unions that it lists. Empty for any other type.
pub fn union_leaves(db: &dyn Db, name: TypeName) -> &[Type] {
    relations(db, TypeKey::new(db, name)).leaves.as_ref().map_or(&[], |leaves| &leaves.in_order)
}

#[derive(Debug, Default, PartialEq, Eq)]
struct Relations {
    leaves: Option<Leaves>,
    /// Its supertypes other than unions and `Any`.
    supertypes: Vec<TypeName>,
    /// Values of its arguments' types can flow in as well as out.
    is_invariant: bool,
    parameters: usize,
}

#[salsa::tracked]
fn relations<'db>(db: &'db dyn Db, key: TypeKey<'db>) -> Relations {
    let Some(declared) = declaration(db, key.name(db)) else { return Relations::default() };
    let leaves = matches!(declared.kind, DeclarationKind::Union(_)).then(|| {
        let parameters: Vec<_> =
            (0..declared.parameters.len() as u32).map(Type::Parameter).collect();
        let mut leaves = Leaves::default();
        collect_leaves(
            db,
            &Type::Named(declared.name, parameters.into()),
            &mut FxHashSet::default(),
            &mut leaves,
        );
        leaves
    });
    let is_invariant = takes_values_in(db, declared, &mut FxHashSet::default());
    Relations {
        leaves,
        supertypes: supertypes(declared),
        is_invariant,
        parameters: declared.parameters.len(),
    }
}

fn collect_leaves(db: &dyn Db, member: &Type, seen: &mut FxHashSet<TypeName>, leaves: &mut Leaves) {
    let Type::Named(name, arguments) = member else {
        leaves.is_incomplete = true;
        return;
    };
    if !seen.insert(*name) {
        return;
    }
    if let Some(Declaration { kind: DeclarationKind::Union(members), is_incomplete, .. }) =
        declaration(db, *name)
    {
        leaves.is_incomplete |= is_incomplete;
        for inner in members {
            collect_leaves(db, &inner.substitute(arguments), seen, leaves);
        }
    } else {
        leaves.indexes.insert(*name, leaves.in_order.len());
        leaves.in_order.push(member.clone());
    }
}

fn supertypes(declared: &Declaration) -> Vec<TypeName> {
    match &declared.kind {
        DeclarationKind::Struct(it) if it.is_entity => vec![BUILTINS.entity],
        DeclarationKind::Contract(_) => vec![BUILTINS.contract],
        DeclarationKind::Handler(contract) => {
            contract.iter().copied().chain([BUILTINS.contract]).collect()
        }
        DeclarationKind::Holder(holder) => {
            let contracts = holder.implementations.iter().map(|it| it.contract);
            let card = (holder.kind == HolderKind::Card).then_some(BUILTINS.card);
            card.into_iter().chain(contracts).collect()
        }
        _ => Vec::new(),
    }
}

/// Whether a polymorphic type is an object, or has a parameter in one or in a function's argument.
fn takes_values_in(db: &dyn Db, declared: &Declaration, seen: &mut FxHashSet<TypeName>) -> bool {
    fn is_open(part: &Type) -> bool {
        matches!(part, Type::Parameter(_)) || part.parts().iter().any(is_open)
    }
    fn in_type(db: &dyn Db, part: &Type, seen: &mut FxHashSet<TypeName>) -> bool {
        let here = match part {
            Type::Function(parts) => is_open(&parts[0]),
            Type::Named(name, _) => {
                is_open(part)
                    && declaration(db, *name).is_some_and(|it| takes_values_in(db, it, seen))
            }
            _ => false,
        };
        here || part.parts().iter().any(|inner| in_type(db, inner, seen))
    }
    if declared.parameters.is_empty() || !seen.insert(declared.name) {
        return false;
    }
    match &declared.kind {
        DeclarationKind::Struct(it) => {
            it.fields.iter().any(|field| in_type(db, &field.declared_type, seen))
        }
        DeclarationKind::Union(members) => members.iter().any(|member| in_type(db, member, seen)),
        _ => true,
    }
}

/// For each type, the unions of a package that it is a leaf of, sorted.
#[salsa::tracked]
fn unions_by_leaf(db: &dyn Db, package: Package) -> FxHashMap<TypeName, Vec<TypeName>> {
    let is_union = |kind: &ItemKind| matches!(kind, ItemKind::Type { kind: TypeKind::Union, .. });
    let entries = package_scope(db, package).iter();
    let unions = entries
        .filter(|(_, entry)| is_union(&entry.kind) && entry.file.kind(db) == FileKind::Source);
    let mut names: Vec<_> =
        unions.map(|(&name, _)| TypeName { package: package.name(db), name }).collect();
    names.sort_unstable();
    let mut index = FxHashMap::<_, Vec<_>>::default();
    for union in names {
        for leaf in union_leaves(db, union).iter().filter_map(Type::name) {
            index.entry(leaf).or_default().push(union);
        }
    }
    index
}

/// The hierarchy as one package sees it. It remembers answers for the length of one inference.
pub(crate) struct Hierarchy<'db> {
    db: &'db dyn Db,
    package: Name,
    known: RefCell<FxHashMap<TypeName, &'db Relations>>,
}

impl<'db> Hierarchy<'db> {
    pub(crate) fn new(db: &'db dyn Db, package: Name) -> Self {
        Self { db, package, known: RefCell::default() }
    }

    fn relations(&self, name: TypeName) -> &'db Relations {
        self.known
            .borrow_mut()
            .entry(name)
            .or_insert_with(|| relations(self.db, TypeKey::new(self.db, name)))
    }

    pub(crate) fn leaves(&self, name: TypeName) -> Option<&'db Leaves> {
        self.relations(name).leaves.as_ref()
    }

    /// A union's leaves, or else the type itself.
    pub(crate) fn leaf_names(&self, name: TypeName) -> Vec<TypeName> {
        self.leaves(name).map_or_else(|| vec![name], |leaves| leaves.names().collect())
    }

    /// Any union above a type has this leaf, so it is where a search for one starts.
    fn first_leaf(&self, name: TypeName) -> Option<TypeName> {
        self.leaves(name).map_or(Some(name), |leaves| leaves.names().next())
    }

    pub(crate) fn parameters(&self, name: TypeName) -> usize {
        self.relations(name).parameters
    }

    pub(crate) fn is_invariant(&self, name: TypeName) -> bool {
        self.relations(name).is_invariant
    }

    pub(crate) fn is_struct(&self, name: TypeName) -> bool {
        declaration(self.db, name).is_some_and(|declared| declared.as_struct().is_some())
    }

    pub(crate) fn is_subtype(&self, lower: TypeName, upper: TypeName) -> bool {
        if lower == upper || upper == BUILTINS.any || lower == BUILTINS.error {
            return true;
        }
        let below = self.relations(lower);
        if let Some(leaves) = &below.leaves {
            return leaves.names().all(|leaf| self.is_subtype(leaf, upper));
        }
        match self.leaves(upper) {
            Some(leaves) => {
                leaves.is_incomplete
                    || [lower].iter().chain(&below.supertypes).any(|&it| leaves.get(it).is_some())
            }
            None => below.supertypes.contains(&upper),
        }
    }

    /// The unions that have `name` as a leaf, of those that the package could have in mind.
    fn unions_of(&self, name: TypeName) -> Vec<TypeName> {
        let own = package_named(self.db, self.package);
        let mut packages = vec![name.package, self.package];
        if self.package != BUILTINS.package {
            packages.extend([BUILTINS.package, Name::from(ROOT_PACKAGE)]);
            packages
                .extend(own.into_iter().flat_map(|package| package_references(self.db, package)));
        }
        packages.sort_unstable();
        packages.dedup();
        let indexes = packages
            .into_iter()
            .filter_map(|it| Some(unions_by_leaf(self.db, package_named(self.db, it)?)));
        indexes.filter_map(|index| index.get(&name)).flatten().copied().collect()
    }

    /// The least types that are above all of `names` and that `is_allowed`: one, if all is well.
    pub(crate) fn join(
        &self,
        names: &[TypeName],
        is_allowed: impl Fn(TypeName) -> bool,
    ) -> Vec<TypeName> {
        let is_above = |upper: TypeName| {
            names.iter().all(|&lower| self.is_subtype(lower, upper)) && is_allowed(upper)
        };
        if let Some(&own) = names.iter().find(|&&name| is_above(name)) {
            return vec![own];
        }
        // Most joins are these, and no union can be less than one of just two members.
        if let Some(union) =
            names.first().and_then(|&name| builtin_union(name)).filter(|&it| is_above(it))
        {
            return vec![union];
        }
        let Some(first) = names.first().and_then(|&name| self.first_leaf(name)) else {
            return Vec::new();
        };
        let mut candidates = self.unions_of(first);
        candidates.retain(|&union| is_above(union));
        if candidates.is_empty() {
            // Sharing these says too little to make two types one.
            let is_telling =
                |name: &TypeName| *name != BUILTINS.entity && *name != BUILTINS.contract;
            let supertypes = self.relations(first).supertypes.iter().copied();
            return supertypes
                .filter(is_telling)
                .find(|&name| is_above(name))
                .into_iter()
                .collect();
        }
        self.least(candidates)
    }

    /// The one least union that a struct is in, if there is just one.
    pub(crate) fn widen(&self, name: TypeName) -> Option<TypeName> {
        match builtin_union(name) {
            Some(union) => Some(union),
            _ if !self.is_struct(name) => None,
            _ => {
                if let [only] = self.least(self.unions_of(name))[..] {
                    Some(only)
                } else {
                    None
                }
            }
        }
    }

    /// The program's own unions that have all of a type, and more.
    pub(crate) fn wider_unions(&self, name: TypeName) -> Vec<TypeName> {
        let mut unions =
            self.first_leaf(name).map(|first| self.unions_of(first)).unwrap_or_default();
        unions.retain(|&union| union != name && union.package != BUILTINS.package);
        unions.retain(|&union| !self.is_subtype(union, name) && self.is_subtype(name, union));
        unions
    }

    /// The one of `names` that is above all the others.
    pub(crate) fn widest(&self, names: &[TypeName]) -> Option<TypeName> {
        let wider = |one, other| if self.is_subtype(other, one) { one } else { other };
        let widest = names.iter().copied().reduce(wider)?;
        names.iter().all(|&name| self.is_subtype(name, widest)).then_some(widest)
    }

    fn least(&self, candidates: Vec<TypeName>) -> Vec<TypeName> {
        let is_below =
            |lower, upper| self.is_subtype(lower, upper) && !self.is_subtype(upper, lower);
        candidates
            .iter()
            .copied()
            .filter(|&name| !candidates.iter().any(|&other| is_below(other, name)))
            .collect()
    }

    /// The greatest type that is below all of `names`, if there is just one.
    pub(crate) fn meet(&self, names: &[TypeName]) -> Option<TypeName> {
        let is_below = |lower: TypeName| names.iter().all(|&upper| self.is_subtype(lower, upper));
        if let Some(&own) = names.iter().find(|&&name| is_below(name)) {
            return Some(own);
        }
        let mut shared = self.leaf_names(*names.iter().find(|&&name| self.leaves(name).is_some())?);
        shared.retain(|&leaf| is_below(leaf));
        if let [only] = self.join(&shared, is_below)[..] { Some(only) } else { None }
    }
}

/// `List` or `Boolean`, for one of their members.
fn builtin_union(member: TypeName) -> Option<TypeName> {
    let all = &*BUILTINS;
    let unions = [(all.list, [all.nil, all.cons]), (all.boolean, [all.true_, all.false_])];
    unions.into_iter().find(|(_, members)| members.contains(&member)).map(|(union, _)| union)
}
