//! No feature fails on unfinished or damaged code.

use flas_db::{Edit, Span, TextRange, TextSize};
use flas_ide::Position;
use salsa::Setter;

use crate::fixture::{BASKET, DESIGN, Fixture, STOCK, TESTS};

fn ask_everything(fixture: &Fixture, position: Position) {
    let (db, Position { file, offset }) = (&fixture.db, position);
    let whole = TextRange::up_to(TextSize::of(file.text(db)));
    let mut ranges = flas_ide::selection_ranges(db, position);
    ranges.extend(flas_ide::hover(db, position).map(|it| it.range));
    ranges.extend(flas_ide::completions(db, position, &[]).map(|it| it.range));
    ranges.extend(flas_ide::prepare_rename(db, position));
    ranges.extend(flas_ide::folds(db, file).iter().map(|it| it.range));
    ranges.extend(
        flas_ide::inlay_hints(db, file, whole).iter().map(|it| TextRange::empty(it.offset)),
    );
    ranges.extend(flas_ide::file_outline(db, file).iter().map(|it| it.range));
    ranges.extend(flas_ide::outgoing_calls(db, position).into_iter().flat_map(|it| it.sites));
    for jump in [flas_ide::definition, flas_ide::type_definition, flas_ide::implementations] {
        ranges.extend(jump(db, position).map(|it| it.origin));
    }
    let highlights = flas_ide::highlights(db, file, whole);
    assert!(highlights.is_sorted_by(|left, right| left.range.end() <= right.range.start()));
    assert!(
        flas_ide::signature_help(db, position).is_none_or(|it| it.active < it.parameters.len())
    );
    let actions = flas_ide::actions(db, Span { file, range: TextRange::empty(offset) }, &[]);
    let edits =
        actions.into_iter().flat_map(|action| action.fix.edits).map(|Edit { place, .. }| place);
    let references = flas_ide::references(db, position).into_iter().map(|it| it.span);
    for span in ranges.into_iter().map(|range| Span { file, range }).chain(edits).chain(references)
    {
        assert!(span.file.text(db).get(std::ops::Range::<usize>::from(span.range)).is_some());
    }
}

#[test]
fn every_feature_survives_a_line_cut_short_or_a_stray_character() {
    let mut fixture = Fixture::shop();
    for path in [STOCK, BASKET, TESTS, DESIGN] {
        let (file, text) = (fixture.file(path), fixture.text(path).to_owned());
        let strays = ["", "", "😀", "(", ".", "\"", "\n", "\t", "\r"].iter().cycle();
        for ((offset, _), stray) in text.char_indices().step_by(5).zip(strays) {
            let (before, rest) = text.split_at(offset);
            let rest = if stray.is_empty() { &rest[rest.find('\n').unwrap()..] } else { rest };
            file.set_text(&mut fixture.db).to(format!("{before}{stray}{rest}"));
            let offset = TextSize::new((offset + stray.len()) as u32);
            ask_everything(&fixture, Position { file, offset });
        }
        file.set_text(&mut fixture.db).to(text);
    }
}
