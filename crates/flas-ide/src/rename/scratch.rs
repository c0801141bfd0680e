//! A database for throwaway work, which stops whenever work on the real one would.
//!
//! An edit waits for every reader of the real database. A reader that was busy in an unrelated one
//! would not notice, and would hold up the editor until it had finished.

use std::sync::{Mutex, PoisonError};

use flas_db::{Database, Db};
use salsa::{Event, EventKind, Storage};

#[salsa::db]
pub(super) struct Scratch {
    storage: Storage<Self>,
}

#[salsa::db]
impl salsa::Database for Scratch {}

impl Scratch {
    pub(super) fn cancelled_with(real: &Database) -> Self {
        // A clone hears of edits, but has its own token for the cancelling of a request.
        let request = real.cancellation_token();
        let clone = Mutex::new(real.clone());
        let on_event = move |event: Event| {
            if matches!(event.kind, EventKind::WillCheckCancellation) {
                let clone = clone.lock().unwrap_or_else(PoisonError::into_inner);
                if request.is_cancelled() {
                    clone.cancellation_token().cancel();
                }
                clone.unwind_if_revision_cancelled();
            }
        };
        Self { storage: Storage::new(Some(Box::new(on_event))) }
    }
}

#[cfg(test)]
mod tests {
    use std::panic::AssertUnwindSafe;
    use std::time::{Duration, Instant};

    use flas_db::{File, FileKind, Origin};
    use salsa::{Cancelled, Setter};

    use super::*;

    fn file_in(db: &dyn Db) -> File {
        File::new(db, "a/a.fl".into(), FileKind::Source, Origin::Project, "a".into(), String::new())
    }

    fn query(scratch: &Scratch, file: File) -> Result<(), Cancelled> {
        Cancelled::catch(AssertUnwindSafe(|| _ = flas_hir::parse(scratch, file)))
    }

    #[test]
    fn a_cancelled_request_stops_its_queries() {
        let real = Database::default();
        let scratch = Scratch::cancelled_with(&real);
        let file = file_in(&scratch);
        assert!(query(&scratch, file).is_ok());
        real.cancellation_token().cancel();
        assert!(matches!(query(&scratch, file), Err(Cancelled::Local)));
    }

    #[test]
    fn an_edit_stops_its_queries() {
        let mut real = Database::default();
        let edited = file_in(&real);
        let scratch = Scratch::cancelled_with(&real);
        let file = file_in(&scratch);
        let edit = std::thread::spawn(move || edited.set_text(&mut real).to("\tx = 1".into()));
        let patience = Instant::now() + Duration::from_secs(60);
        while query(&scratch, file).is_ok() {
            assert!(Instant::now() < patience, "the edit is still waiting");
        }
        drop(scratch);
        edit.join().unwrap();
    }
}
