//! Sources that are too large or too odd to be written in a fixture.

use flas_db::lines;
use flas_test::{Engine, Status};

use super::project::{Compiled, Compiler, SourceFile, describe, full_path, run};

fn file(name: &str, text: &str) -> SourceFile {
    (full_path(name), text.into())
}

#[test]
fn a_long_literal_loads_and_a_long_list_is_folded_compared_and_shown() {
    let items: Vec<_> = (1..=10_000).map(|number: u32| number.to_string()).collect();
    let source = format!(
        "\tliteral = [{}]\n\
         \tlong = concatLists (map copy (take 10 literal))\n\t\tcopy _ = literal\n\
         \ttotal [] = 0\n\ttotal (Cons first rest) = first + total rest\n",
        items.join(", ")
    );
    let shown = 10 * items.concat().len() + 2 * 100_000;
    let tests = format!(
        "\ttest a hundred thousand items\n\
         \t\tassert (total long, long == reverse (reverse long), strlen (show long))\n\
         \t\t\t(500050000, True, {shown})\n"
    );
    let mut compiler = Compiler::new();
    let program = compiler.load(&[file("fl", &source), file("ut", &tests)]).program().unwrap();
    let outcome = &run(&program, Engine::Embedded)[0];
    assert_eq!(outcome.status, Status::Pass, "{}", describe(outcome));
}

#[test]
fn line_ends_do_not_move_an_error() {
    let mut compiler = Compiler::new();
    for [first, second] in [["\n", "\n"], ["\r\n", "\r\n"], ["\r\n", "\n"], ["\r", "\r\n"]] {
        let text = format!("Prose.{first}\tx = '…😀' ++{second}\t  'é' ++ missing{first}");
        let compiled = compiler.load(&[file("fl", &text)]);
        let [error] = &compiled.diagnostics[..] else { panic!("not one error in {text:?}") };
        let place = error.primary.place;
        let position = lines(compiled.db(), place.file).position(&text, place.range.start());
        assert_eq!((position.line, position.column), (3, 11), "{text:?}");
    }
}

#[test]
fn files_that_call_each_other_give_the_same_errors_on_any_threads() {
    let link = |index: usize| {
        let next = (index + 1) % 8;
        let text = format!(
            "\tstep{index} 0 = 0\n\tstep{index} n = step{next} (n - 1)\n\
             \twrong{index} = step{next} 'text'\n"
        );
        file(&format!("part{index}.fl"), &text)
    };
    let files: Vec<_> = (0..8).map(link).collect();
    let report = |compiled: Compiled| compiled.render(&compiled.diagnostics);
    let first = report(Compiler::new().load(&files));
    assert_eq!(first.matches("error[E0301]").count(), 8);
    for _ in 0..10 {
        assert_eq!(report(Compiler::new().load(&files)), first);
    }
}
