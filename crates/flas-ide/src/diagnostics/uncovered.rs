//! Functions that leave some arguments without a case.

use flas_check::details;
use flas_db::{Code, Db, Diagnostic, File, Span};
use flas_hir::body::Pattern;
use flas_hir::{Definition, lowered_file};
use flas_syntax::SyntaxKind;

use crate::edits::insert_lines;
use crate::nesting::depth_at;
use crate::symbols::line_at;

const EXAMPLES_SHOWN: usize = 3;

pub(super) fn hints(db: &dyn Db, file: File) -> Vec<Diagnostic> {
    let tests_arguments = |it: &&Definition| {
        it.body.patterns.iter().any(|pattern| !matches!(pattern, Pattern::Anything(_)))
    };
    let mut all = Vec::new();
    for definition in lowered_file(db, file).definitions.iter().filter(tests_arguments) {
        for (mark, examples) in details(db, definition.def).into_iter().flat_map(|it| &it.uncovered)
        {
            let range = definition.source_map.range((*mark).into());
            all.extend(range.and_then(|range| hint(db, Span { file, range }, examples)));
        }
    }
    all
}

/// `place` is the name of the function's last case.
fn hint(db: &dyn Db, place: Span, examples: &[String]) -> Option<Diagnostic> {
    let (text, line) = (place.file.text(db), line_at(db, place)?);
    let name = &text[place.range];
    let shown = examples.iter().take(EXAMPLES_SHOWN).map(|it| format!("`{it}`"));
    let more = (examples.len() > EXAMPLES_SHOWN).then(|| "others".to_owned());
    let listed = shown.chain(more).collect::<Vec<_>>().join(", ");
    // With any keyword that comes before the name.
    let heading = &text[line.text_range().start().into()..place.range.end().into()];
    let cases = examples.iter().map(|patterns| match line.kind() {
        SyntaxKind::Method => format!("{heading} {patterns}"),
        _ => format!("{heading} {patterns} = Error \"not written yet\""),
    });
    let depth = depth_at(text, place.range.start());
    let edit = insert_lines(db, place.file, line.text_range().end(), depth, cases);
    let hint =
        Diagnostic::new(Code::UncoveredCases, place, format!("`{name}` has no case for {listed}"));
    Some(hint.help("such arguments give an Error").fix("Add the missing cases", vec![edit]))
}
