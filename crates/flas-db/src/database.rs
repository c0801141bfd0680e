//! The salsa database. Clones share their memos, so each thread works on a clone.

use std::sync::{Arc, Mutex, PoisonError};

/// The storage behind all queries.
#[salsa::db]
#[derive(Clone, Default)]
pub struct Database {
    storage: salsa::Storage<Self>,
}

#[salsa::db]
impl salsa::Database for Database {}

impl Database {
    /// A database that notes each query it runs, for tests of what an edit recomputes.
    pub fn with_query_log() -> (Self, QueryLog) {
        let log = QueryLog::default();
        let writer = log.clone();
        let storage = salsa::Storage::new(Some(Box::new(move |event| {
            if let salsa::EventKind::WillExecute { database_key } = event.kind {
                writer.0.lock().unwrap_or_else(PoisonError::into_inner).push(database_key);
            }
        })));
        (Self { storage }, log)
    }
}

/// The queries that a database has run.
#[derive(Clone, Default)]
pub struct QueryLog(Arc<Mutex<Vec<salsa::DatabaseKeyIndex>>>);

impl QueryLog {
    /// The names of the queries run since the last call, once for each run.
    pub fn take(&self, db: &Database) -> Vec<String> {
        use salsa::Database as _;
        let keys = std::mem::take(&mut *self.0.lock().unwrap_or_else(PoisonError::into_inner));
        keys.iter().map(|key| db.ingredient_debug_name(key.ingredient_index()).into()).collect()
    }
}
