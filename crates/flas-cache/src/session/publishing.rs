//! Gives the database the entries that hold, so that its queries need not read those sources.

use std::sync::Arc;

use flas_db::{Database, Db, Name, Package, Replay, Stored, designs_digest, source_digest};
use salsa::Setter;

use super::{Session, Unit};

/// How much of a unit's entry the database has.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Published {
    Nothing,
    Interface,
    /// With the interface.
    Diagnostics,
}

impl Session {
    /// Gives the database whatever is known to hold and that it lacks.
    pub(super) fn publish(&mut self, db: &mut Database) {
        // All are read first, since setting an input starts a new revision.
        let news: Vec<_> = self.units.iter().map(|unit| self.unpublished(db, unit)).collect();
        for (unit, news) in self.units.iter_mut().zip(news) {
            if let Some((extent, stored)) = news {
                unit.published = extent;
                unit.package.set_cached(db).to(Some(Arc::new(stored)));
            }
        }
    }

    fn unpublished(&self, db: &dyn Db, unit: &Unit) -> Option<(Published, Stored)> {
        let entry = unit.entry.as_ref().filter(|_| unit.reach.is_some())?;
        let checked = self.valid_check(entry);
        let extent = if checked.is_some() { Published::Diagnostics } else { Published::Interface };
        if extent <= unit.published {
            return None;
        }
        let stored = Stored {
            source: source_digest(db, unit.package),
            surroundings: self.keys.surroundings.clone(),
            designs: (!entry.designs.is_empty()).then(|| designs_digest(db)),
            references: self.packages_named(&entry.references),
            outline: entry.outline[..].into(),
            signatures: entry.signatures[..].into(),
            replay: checked.map(|it| Replay {
                test_references: self.packages_named(&it.test_references),
                diagnostics: it.diagnostics(db, unit.package),
            }),
        };
        Some((extent, stored))
    }

    fn packages_named(&self, names: &[Name]) -> Vec<Package> {
        let indexes = names.iter().filter_map(|name| self.indexes.get(name));
        indexes.map(|&index| self.units[index].package).collect()
    }
}
