//! Whatever the text, formatting keeps its tree and comments, and a second run changes nothing.

use fastrand::Rng;
use flas_fmt::format;
use flas_syntax::{Dialect, Parse, SyntaxElement, SyntaxKind};

use crate::corpus::{self, Sample};

/// Gives the formatted text, unless there are syntax errors.
fn check(text: &str, dialect: Dialect) -> Option<String> {
    let formatted = format(text, dialect)?;
    assert_eq!(meaning(&formatted, dialect), meaning(text, dialect), "for {text:?}");
    assert_eq!(format(&formatted, dialect).as_ref(), Some(&formatted), "for {text:?}");
    Some(formatted)
}

fn elements(text: &str, dialect: Dialect) -> impl Iterator<Item = SyntaxElement> + use<> {
    Parse::new(text, dialect).syntax().descendants_with_tokens()
}

/// Every node, token and comment, with its depth in the tree.
fn meaning(text: &str, dialect: Dialect) -> Vec<(usize, SyntaxKind, String)> {
    use SyntaxKind::{Indent, Newline, Whitespace};
    let kept =
        elements(text, dialect).filter(|it| !matches!(it.kind(), Indent | Newline | Whitespace));
    kept.map(|it| {
        let text = it.as_token().map_or("", |token| token.text().trim_end());
        (it.ancestors().count(), it.kind(), text.to_owned())
    })
    .collect()
}

/// The sample with whatever `change` makes of each token.
fn rewrite(sample: &Sample, mut change: impl FnMut(SyntaxKind, &str) -> String) -> String {
    let tokens = elements(&sample.text, sample.dialect).filter_map(SyntaxElement::into_token);
    tokens.map(|token| change(token.kind(), token.text())).collect()
}

#[test]
fn the_samples_are_in_the_standard_layout() {
    for sample in corpus::own() {
        assert_eq!(check(&sample.text, sample.dialect), Some(sample.text));
    }
}

#[test]
fn a_comment_on_and_around_every_line_survives() {
    for sample in corpus::own() {
        let mut count = 0;
        let text = rewrite(&sample, |kind, text| {
            if kind != SyntaxKind::Newline {
                return text.to_owned();
            }
            count += 1;
            format!("  // after {count}\nProse {count}.\n\t\t// between {count}\n")
        });
        let formatted = check(&text, sample.dialect).expect("comments are no error");
        for word in ["// after", "Prose ", "// between"] {
            assert_eq!(formatted.matches(word).count(), text.matches(word).count());
        }
    }
}

#[test]
fn any_white_space_is_formatted_safely() {
    let mut random = Rng::with_seed(1);
    for sample in corpus::own() {
        let mut formatted = 0;
        for _ in 0..120 {
            let text = scramble(&sample, &mut random);
            formatted += usize::from(check(&text, sample.dialect).is_some());
        }
        assert!(formatted >= 20, "only {formatted} variants of {:?} parse", sample.path);
    }
}

/// Widens gaps often, and seldom opens or closes one, which may well break the text.
fn scramble(sample: &Sample, random: &mut Rng) -> String {
    let rarity = sample.text.len() / 10;
    rewrite(sample, |kind, text| {
        let choices: &[&str] = match kind {
            SyntaxKind::Whitespace if random.usize(..rarity) == 0 => &[""],
            SyntaxKind::Whitespace => &[" ", " ", "  ", "\t", " \t ", "\u{A0}"],
            SyntaxKind::Newline => &["\n", "\n", "\r\n", "\r", " \n", "\n\t\n\n", "\t// note\n"],
            _ if random.usize(..rarity) == 0 => return format!("{text} "),
            _ => &[text],
        };
        choices[random.usize(..choices.len())].to_owned()
    })
}

#[test]
fn closing_any_one_gap_is_formatted_safely() {
    for sample in corpus::own() {
        for (gap, _) in sample.text.match_indices(' ') {
            check(&[&sample.text[..gap], &sample.text[gap + 1..]].concat(), sample.dialect);
        }
    }
}

#[test]
#[ignore = "needs a folder of FLAS files in FLAS_CASES"]
fn an_external_corpus_is_formatted_safely() {
    let samples = corpus::external();
    let formatted = samples.iter().filter_map(|it| check(&it.text, it.dialect)).count();
    println!("{formatted} of {} files have no syntax error", samples.len());
    assert!(formatted > samples.len() / 2);
}
