//! Every fix that a fixture's diagnostics offer does mend its mistake, and leaves code that parses.

use std::cmp::Reverse;
use std::fs;

use flas_db::{Code, Database, Diagnostic, Fix};

use super::assert_none;
use super::fixture_file::parse;
use super::fixtures::chosen_files;
use super::project::{Compiler, SourceFile};

#[test]
fn each_fix_mends_its_mistake() {
    let mut compiler = Compiler::new();
    let (mut complaints, mut applied) = (Vec::new(), 0);
    for path in chosen_files() {
        let text = fs::read_to_string(path).unwrap();
        for fixture in parse(&text).1.into_iter().filter(|fixture| !fixture.marks.is_empty()) {
            let compiled = compiler.load(&fixture.files);
            let fixes = compiled.diagnostics.iter().flat_map(|mistake| {
                let fixed = |fix| (mistake.clone(), apply(compiled.db(), fix, &fixture.files));
                mistake.fixes.iter().map(fixed)
            });
            let fixes: Vec<_> = fixes.collect();
            let before = compiled.diagnostics;
            for (mistake, files) in fixes {
                let after = compiler.load(&files);
                if !has_mended(&mistake, &before, &after.diagnostics) {
                    let (name, left) = (fixture.name, after.render(&after.diagnostics));
                    complaints
                        .push(format!("{name}: the fix of \"{}\" gives\n{left}", mistake.message));
                }
                applied += 1;
            }
        }
    }
    assert_none(&complaints);
    assert!(applied > 0, "no fixture offers a fix");
}

/// A fix may bring out a deeper mistake, but none of form.
fn has_mended(mistake: &Diagnostic, before: &[Diagnostic], after: &[Diagnostic]) -> bool {
    let same = |all: &[Diagnostic]| all.iter().filter(|it| it.message == mistake.message).count();
    let is_of_form = |it: &&Diagnostic| {
        it.code.id().starts_with("E01")
            || matches!(it.code, Code::NotAFunction | Code::MethodMismatch)
    };
    let of_form = |all: &[Diagnostic]| all.iter().filter(is_of_form).count();
    same(after) < same(before) && of_form(after) <= of_form(before)
}

fn apply(db: &Database, fix: &Fix, files: &[SourceFile]) -> Vec<SourceFile> {
    let mut files = files.to_vec();
    let mut edits: Vec<_> = fix.edits.iter().collect();
    edits.sort_by_key(|edit| Reverse(edit.place.range.start()));
    for edit in edits {
        let (_, bytes) =
            files.iter_mut().find(|(path, _)| path == edit.place.file.path(db)).unwrap();
        bytes.splice(std::ops::Range::<usize>::from(edit.place.range), edit.text.bytes());
    }
    files
}
