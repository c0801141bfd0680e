//! Very wide and very long definitions give a result, or one error, and code of a fair size.

use crate::support::TestProject;

const COUNT: usize = 600;

fn each(line: impl Fn(usize) -> String) -> String {
    (0..COUNT).map(line).collect()
}

/// Requires `main` to be `expected`, and the JavaScript to be in proportion to the source.
fn assert_gives(source: &str, expected: usize) {
    let test = format!("\ttest main\n\t\tassert main\n\t\t\t{expected}\n");
    let project = TestProject::with(&[("demo/main.fl", source), ("demo/main.ut", &test)]);
    let run = project.flas(&["test", "--time-limit", "120"]);
    assert_eq!(run.status, 0, "{}", run.transcript());
    assert_eq!(project.flas(&["build"]).status, 0);
    let size = project.read("dist/js/packages/demo.js").len();
    assert!(size < 40 * source.len(), "{size} bytes from {}", source.len());
}

#[test]
fn nested_functions_do_not_each_capture_all_that_came_before() {
    let step = |n| format!("\t\tc{n} = x + 1\n\t\tg{} y = g{n} y + c{n}\n", n + 1);
    let source = format!("\tmain = f 1\n\tf x = g{COUNT} 0\n\t\tg0 y = y\n{}", each(step));
    assert_gives(&source, 2 * COUNT);
}

#[test]
fn constants_in_a_cycle_do_not_each_capture_all_the_others() {
    let link = |n| format!("\t\tc{n} = Cons (x + {n}) c{}\n", (n + 1) % COUNT);
    assert_gives(&format!("\tmain = f 1\n\tf x = nth {} c0\n{}", COUNT + 5, each(link)), 6);
}

#[test]
fn a_table_of_cases_may_differ_deep_in_any_parameter() {
    let cases = each(|n| format!("\tf x ({}, {n}) = x + {n}\n", n % 2));
    assert_gives(&format!("\tmain = f 1 (1, 77) + f 5 (0, 77)\n\tf x y = x\n{cases}"), 83);
}

#[test]
fn a_union_may_have_a_case_for_each_of_many_members() {
    let structs = each(|n| format!("\tstruct Member{n}\n\t\tNumber value\n"));
    let members = each(|n| format!("\t\tMember{n}\n"));
    let cases = each(|n| format!("\tf (Member{n} {{value: x}}) = x + {n}\n"));
    assert_gives(&format!("\tmain = f (Member77 1)\n{structs}\tunion All\n{members}{cases}"), 78);
}

#[test]
fn a_chain_of_ever_deeper_types_is_one_error() {
    let source = format!("\tc0 = 1\n{}", each(|n| format!("\tc{} = [c{n}]\n", n + 1)));
    let records = TestProject::with(&[("demo/main.fl", &source)]).flas_json(&["check"]).records();
    let codes: Vec<_> = records.iter().filter_map(|record| record["code"].as_str()).collect();
    assert_eq!(codes, ["E0005"]);
}
