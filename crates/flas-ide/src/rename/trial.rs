//! Tries a rename on a copy of the project, so that the compiler itself finds any clash and no rule
//! of the language is stated twice.

use std::collections::BTreeMap;

use flas_check::file_diagnostics;
use flas_db::{Database, Db, Diagnostic, File, Name, Package};
use flas_hir::{Definition, Occurrence, Symbol, empty_project};
use rustc_hash::FxHashMap;
use salsa::Setter;

use super::Rename;
use super::scratch::Scratch;
use crate::edits::edited_text;
use crate::names::names_in;
use crate::references::has_word;
use crate::symbols::{canonical, is_design, project_files};

pub(super) fn run(db: &Database, rename: &Rename, old: &str, new: &str) -> Result<(), String> {
    let (copy_db, copies) = renamed_copy(db, rename, new);
    let mut meanings = Meanings::default();
    for (file, copy) in copies {
        if !has_word(copy.text(&copy_db), new) {
            continue;
        }
        let (before, after) = (named(db, file, [old, new]), named(&copy_db, copy, [old, new]));
        let means_the_same = before.len() == after.len()
            && before.into_iter().zip(after).all(|it| meanings.agree(it));
        let reason = match new_error(file_diagnostics(db, file), file_diagnostics(&copy_db, copy)) {
            _ if !means_the_same => format!("it would clash with another `{new}`"),
            Some(error) => error.message.clone(),
            None => continue,
        };
        return Err(format!(
            "`{old}` cannot be renamed to `{new}`: in `{}`, {reason}.",
            file.path(db)
        ));
    }
    Ok(())
}

/// The new database, and each file with its copy.
fn renamed_copy(db: &Database, rename: &Rename, new_name: &str) -> (Scratch, Vec<(File, File)>) {
    let mut copy_db = Scratch::cancelled_with(db);
    let project = empty_project(&copy_db);
    let mut packages = BTreeMap::<Name, Vec<File>>::new();
    let mut designs = Vec::new();
    let mut copies = Vec::new();
    for file in project_files(db) {
        db.unwind_if_revision_cancelled();
        let is_moved = rename.moved.contains(&file);
        let package = if is_moved { Name::from(new_name) } else { file.package(db) };
        let path = file.path(db).to_owned();
        let text = edited_text(db, file, &rename.edits);
        let copy = File::new(&copy_db, path, file.kind(db), file.origin(db), package, text);
        if is_design(db, file) {
            designs.push(copy);
        } else {
            packages.entry(package).or_default().push(copy);
        }
        copies.push((file, copy));
    }
    let packages = packages.into_iter().map(|(name, files)| Package::new(&copy_db, name, files));
    let packages = packages.collect();
    project.set_packages(&mut copy_db).to(packages);
    project.set_designs(&mut copy_db).to(designs);
    (copy_db, copies)
}

/// An error of a kind that there is now more of.
fn new_error<'a>(before: &[Diagnostic], after: &'a [Diagnostic]) -> Option<&'a Diagnostic> {
    let count = |all: &[Diagnostic], code| all.iter().filter(|it| it.code == code).count();
    let mut grown = after.iter().filter(|it| count(after, it.code) > count(before, it.code));
    grown.find(|it| it.is_error() && before.iter().all(|old| old.message != it.message))
}

/// What each mention of either name stands for, in the order of the text.
fn named(db: &dyn Db, file: File, words: [&str; 2]) -> Vec<Symbol> {
    let text = file.text(db);
    let mentions_one = |it: &Definition| words.iter().any(|word| has_word(&text[it.range], word));
    let is_one = |it: &Occurrence| words.contains(&&text[it.range]);
    names_in(db, file, mentions_one)
        .into_iter()
        .filter(is_one)
        .map(|it| canonical(it.symbol))
        .collect()
}

/// Pairs each symbol of the old program with one of the new.
#[derive(Default)]
struct Meanings {
    forward: FxHashMap<Symbol, Symbol>,
    backward: FxHashMap<Symbol, Symbol>,
}

impl Meanings {
    /// False if this pair merges two symbols, or splits one.
    fn agree(&mut self, (before, after): (Symbol, Symbol)) -> bool {
        *self.forward.entry(before).or_insert(after) == after
            && *self.backward.entry(after).or_insert(before) == before
    }
}
