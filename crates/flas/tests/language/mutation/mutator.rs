//! Small random changes to text and to bytes.

use std::ops::Range;

use fastrand::Rng;

/// What the samples have seldom or never.
const ODDITIES: &[&str] = &[
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "'",
    "\"",
    ",",
    ".",
    ":",
    "|",
    "_",
    "-",
    "=",
    "<-",
    "->",
    "=>",
    "\\",
    "//",
    "\t",
    " ",
    "\n",
    "\r",
    "\r\n",
    "\n\t  ",
    "\n\t\t\t\t",
    "\0",
    "\u{A0}",
    "\u{FEFF}",
    "\u{2028}",
    "\u{C}",
    "“",
    "é",
    "😀",
    "007",
    "1e999",
    "0.",
    "()",
    "[]",
    "{}",
    "Any",
    "Error",
    "__proto__",
    "<",
    ">",
    "</",
    "<!--",
    "&#",
    "<table>",
    "<template>",
    "<svg>",
    "<select>",
    " id='flas-card-a'",
    " id=flas-content-",
];

/// The text with a few changes, which may bring in parts of `donor`.
pub(super) fn text(original: &str, donor: &str, random: &mut Rng) -> String {
    let mut text = original.to_owned();
    for _ in 0..[1, 1, 1, 2, 3, 8][random.usize(..6)] {
        let source = if random.u8(..4) == 0 { donor } else { original };
        let (range, replacement) = match random.u8(..3) {
            0 => change_lines(&text, source, random),
            _ => change_word(&text, source, random),
        };
        text.replace_range(range, &replacement);
    }
    text
}

type Change = (Range<usize>, String);

fn change_lines(text: &str, source: &str, random: &mut Rng) -> Change {
    let range = some_lines(text, random);
    let (old, other) = (&text[range.clone()], &source[some_lines(source, random)]);
    let each = |change: fn(&str) -> String| old.split_inclusive('\n').map(change).collect();
    let new = match random.u8(..7) {
        0 => String::new(),
        1 => old.repeat(2),
        2 => other.to_owned(),
        3 => format!("{old}{other}"),
        4 => each(|line| format!("\t{line}")),
        5 => each(|line| line.replacen('\t', "", 1)),
        _ => old.split_inclusive('\n').rev().collect(),
    };
    (range, new)
}

fn change_word(text: &str, source: &str, random: &mut Rng) -> Change {
    let range = random.choice(words(text)).unwrap_or_default();
    let old = &text[range.clone()];
    let mut others: Vec<&str> = words(source).into_iter().map(|range| &source[range]).collect();
    let (other, oddity) =
        (random.choice(&others).map_or("", |it| it), ODDITIES[random.usize(..ODDITIES.len())]);
    let new = match random.u8(..14) {
        0 => String::new(),
        1 => oddity.to_owned(),
        2 => format!("{old}{oddity}"),
        3 => format!("{}{old}", oddity.repeat(random.usize(..300))),
        4 => format!("{old} {other}"),
        5 => format!("({old} {other})"),
        6 => format!("[{old}]"),
        7 => other.to_owned(),
        // A word of the same sort leaves the syntax whole, and so reaches the later passes.
        _ => {
            others.retain(|it| it.chars().next().map(sort) == old.chars().next().map(sort));
            random.choice(others).unwrap_or(old).to_owned()
        }
    };
    (range, new)
}

fn sort(first: char) -> [bool; 3] {
    [first.is_lowercase(), first.is_uppercase(), first.is_numeric()]
}

/// Runs of letters and digits, and runs of punctuation.
fn words(text: &str) -> Vec<Range<usize>> {
    let mut words: Vec<Range<usize>> = Vec::new();
    let mut was_alphanumeric = false;
    for (start, character) in text.char_indices().filter(|(_, it)| !it.is_whitespace()) {
        let end = start + character.len_utf8();
        match words.last_mut() {
            Some(word) if word.end == start && was_alphanumeric == character.is_alphanumeric() => {
                word.end = end
            }
            _ => words.push(start..end),
        }
        was_alphanumeric = character.is_alphanumeric();
    }
    words
}

fn some_lines(text: &str, random: &mut Rng) -> Range<usize> {
    let ends = text.match_indices('\n').map(|(index, _)| index + 1);
    let starts: Vec<usize> = [0].into_iter().chain(ends).collect();
    let first = random.usize(..starts.len());
    starts[first]..starts.get(first + [1, 1, 2, 5][random.usize(..4)]).map_or(text.len(), |it| *it)
}

/// The bytes with a few changes, most of which keep the length.
pub(super) fn bytes(original: &[u8], random: &mut Rng) -> Vec<u8> {
    let mut bytes = original.to_vec();
    for _ in 0..random.usize(1..4) {
        if bytes.is_empty() {
            break;
        }
        let (here, there) = (random.usize(..bytes.len()), random.usize(..bytes.len()));
        match random.u8(..16) {
            0 => bytes.truncate(here),
            1 => _ = bytes.remove(here),
            2 => _ = bytes.splice(here..here, vec![bytes[there]; random.usize(..2000)]),
            3 => bytes[here] = random.u8(..),
            4..7 => bytes[here] = bytes[there],
            7..10 => bytes[here] = random.u8(..8),
            _ => bytes[here] ^= 1 << random.u8(..3),
        }
    }
    bytes
}
