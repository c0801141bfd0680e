//! The inference queries.
//!
//! Definitions with signatures are inferred by groups. The rest (templates, events, tests and so
//! on) are each a group of their own, on which no signature depends.

use std::sync::Arc;

use flas_db::Db;
use flas_hir::{DefId, DefKey, Group, package_groups, package_named};

use crate::infer::{Inferred, infer};
use crate::interface::decoded_signatures;
use crate::{Details, Facts, Signature};

#[salsa::interned]
struct GroupKey<'db> {
    members: Group,
}

#[salsa::tracked]
fn infer_group<'db>(db: &'db dyn Db, group: GroupKey<'db>) -> Box<[Inferred]> {
    infer(db, group.members(db), false)
}

/// Inference again, keeping the type of every expression, which a build has no use for.
#[salsa::tracked]
fn detail_group<'db>(db: &'db dyn Db, group: GroupKey<'db>) -> Box<[Inferred]> {
    infer(db, group.members(db), true)
}

/// A definition's group, and its index in it.
fn group_of(db: &dyn Db, def: DefId) -> Option<(GroupKey<'_>, usize)> {
    if !def.kind.has_signature() {
        return Some((GroupKey::new(db, Group::from_elem(def, 1)), 0));
    }
    let group = package_groups(db, package_named(db, def.package)?).containing(def)?;
    let key = match group.len() {
        1 => GroupKey::new(db, group.clone()),
        _ => (*group_led_by(db, DefKey::new(db, group[0])))?,
    };
    Some((key, group.binary_search(&def).ok()?))
}

/// Hashes a group once, and not once for each of its members.
#[salsa::tracked]
fn group_led_by<'db>(db: &'db dyn Db, first: DefKey<'db>) -> Option<GroupKey<'db>> {
    let first = first.def(db);
    let group = package_groups(db, package_named(db, first.package)?).containing(first)?;
    Some(GroupKey::new(db, group.clone()))
}

/// The type of a definition. Its users run again only if this changes.
pub fn signature(db: &dyn Db, def: DefId) -> Option<&Signature> {
    shared_signature(db, def).map(|signature| &**signature)
}

pub(crate) fn shared_signature(db: &dyn Db, def: DefId) -> Option<&Arc<Signature>> {
    #[salsa::tracked]
    fn signature_of<'db>(db: &'db dyn Db, key: DefKey<'db>) -> Option<Arc<Signature>> {
        let def = key.def(db);
        if let Some(stored) = decoded_signatures(db, package_named(db, def.package)?) {
            return stored.get(&def).cloned();
        }
        let (group, index) = group_of(db, def)?;
        infer_group(db, group).get(index)?.signature.clone()
    }
    signature_of(db, DefKey::new(db, def)).as_ref()
}

pub fn facts(db: &dyn Db, def: DefId) -> Option<&Facts> {
    let (group, index) = group_of(db, def)?;
    Some(&infer_group(db, group).get(index)?.facts)
}

pub fn details(db: &dyn Db, def: DefId) -> Option<&Details> {
    let (group, index) = group_of(db, def)?;
    detail_group(db, group).get(index)?.details.as_deref()
}
