//! The layout, by example. Snapshots show a tab as `→`.

use expect_test::{Expect, expect};
use flas_fmt::format;
use flas_syntax::Dialect;

fn check(dialect: Dialect, lines: &[&str], expected: Expect) {
    let formatted = format(&lines.join("\n"), dialect).expect("the text has no syntax error");
    assert_eq!(format(&formatted, dialect).as_ref(), Some(&formatted));
    expected.assert_eq(&formatted.replace('\t', "→"));
}

#[test]
fn tokens_get_the_standard_spacing() {
    let lines = [
        "\tf( Cons{head:h,tail : t} )( -1 )=g( h+1 )[ 1,- 2 ]{a:! b}{ }  ",
        "\tg   x = x . y -1//why",
        "\tstruct  Box\tA",
        "\t\tPair[ A,a . Book ]->A make<-f",
        "\th = - -1 + 1 .size",
    ];
    check(
        Dialect::Source,
        &lines,
        expect![[r#"
        →f (Cons { head: h, tail: t }) (-1) = g (h + 1) [1, -2] { a: !b } {}
        →g x = x.y - 1 //why
        →struct Box A
        →→Pair[A, a.Book] -> A make <- f
        →h = - -1 + 1 .size
    "#]],
    );
}

#[test]
fn a_space_that_changes_the_meaning_is_neither_added_nor_removed() {
    let lines = ["\tf = [type(x),type (x),cast Any [1],cast List[A]  x]"];
    check(
        Dialect::Source,
        &lines,
        expect![[r#"
        →f = [type(x), type (x), cast Any [1], cast List[A] x]
    "#]],
    );
}

#[test]
fn line_breaks_and_the_indentation_of_continuations_are_the_authors() {
    let lines =
        ["", "\t", "\tf = [", "\t    1 ,2,", "\t      3", "\t  ]", "", " ", "\tg=1", "", ""];
    check(
        Dialect::Source,
        &lines,
        expect![[r#"
        →f = [
        →    1, 2,
        →      3
        →  ]

        →g = 1
    "#]],
    );
}

#[test]
fn only_what_the_author_lined_up_is_kept_lined_up() {
    let lines = [
        "\tsize n",
        "\t\t| n==0\t= 'none'",
        "\t\t|\t\t= 'some'",
        "\ta   = 1   // one",
        "\tbcd = '漢'// two",
        "\tadded x = 3",
        "",
        "\tb  = 1",
        "\tlonger = 2",
    ];
    check(
        Dialect::Source,
        &lines,
        expect![[r#"
        →size n
        →→| n == 0 = 'none'
        →→|        = 'some'
        →a       = 1    // one
        →bcd     = '漢' // two
        →added x = 3

        →b = 1
        →longer = 2
    "#]],
    );
}

#[test]
fn free_text_and_zones_stay_as_written() {
    let lines = [
        "\ttest   1+1  is  2 //really ",
        "\t\tmatch  c  text  rows.0:book-row.title",
        "\t\t\ta+b ,  c",
        "\t\texpect<~h",
        "\tignore this",
        "\t\tassert(1+1",
    ];
    check(
        Dialect::UnitTests,
        &lines,
        expect![[r#"
        →test 1+1  is  2 //really
        →→match c text rows.0:book-row.title
        →→→a+b ,  c
        →→expect <~ h
        →ignore this
        →→assert(1+1
    "#]],
    );
}

#[test]
fn each_line_keeps_its_end() {
    let formatted = |text| format(text, Dialect::Source).unwrap();
    assert_eq!(formatted("\ta=1\r\n\r\n\r\n\tb=2"), "\ta = 1\r\n\r\n\tb = 2\r\n");
    assert_eq!(formatted("\ta=1\r \n\tb=2\n\tc=3\r\n"), "\ta = 1\r\r\tb = 2\n\tc = 3\r\n");
    assert_eq!(formatted("\n \n"), "");
}

#[test]
fn prose_is_untouched_even_if_it_reads_as_code() {
    let text = "Two spaces break a line.  \n    x=1\n\ty = 2\n";
    assert_eq!(format(text, Dialect::Source).as_deref(), Some(text));
}

#[test]
fn a_text_with_a_syntax_error_is_refused() {
    assert_eq!(format("\ta=1\n\tb = (", Dialect::Source), None);
    assert_eq!(format("    a=1\n", Dialect::Source), None);
}

#[test]
fn a_zone_that_ends_in_a_dot_does_not_take_in_the_next_word() {
    let text = "\ttest it\n\t\tevent table piles. ClickEvent\n";
    assert_eq!(format(text, Dialect::UnitTests).as_deref(), Some(text));
}
