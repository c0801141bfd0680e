//! The stretches of a file that can be folded or selected.

use flas_db::{Db, File, TextRange};
use flas_hir::parse;
use flas_syntax::{SyntaxKind, SyntaxToken};

use crate::Position;
use crate::nesting::{header_range, is_line, token_after, token_before, tokens_in};

#[derive(Debug)]
pub struct Fold {
    /// It has a line end in it.
    pub range: TextRange,
    pub is_comment: bool,
}

/// Each line that has others beneath it or continuing it, and each run of comments.
pub fn folds(db: &dyn Db, file: File) -> Vec<Fold> {
    let root = parse(db, file).syntax();
    let lines = root.descendants().filter(is_line);
    let mut all: Vec<_> =
        lines.map(|it| Fold { range: it.text_range(), is_comment: false }).collect();
    all.extend(
        comment_runs(tokens_in(&root)).into_iter().map(|range| Fold { range, is_comment: true }),
    );
    all.retain(|fold| file.text(db)[fold.range].contains(['\n', '\r']));
    all.sort_by_key(|fold| fold.range.start());
    all
}

fn comment_runs(tokens: impl Iterator<Item = SyntaxToken>) -> Vec<TextRange> {
    let mut runs = Vec::<TextRange>::new();
    // Since the last comment of a run, or more than any if code has come between.
    let mut line_ends = usize::MAX;
    let mut follows_code = false;
    for token in tokens {
        match token.kind() {
            SyntaxKind::Newline => {
                line_ends = line_ends.saturating_add(1);
                follows_code = false;
            }
            SyntaxKind::Comment | SyntaxKind::LiterateComment if !follows_code => {
                match runs.last_mut().filter(|_| line_ends == 1) {
                    Some(run) => *run = run.cover(token.text_range()),
                    None => runs.push(token.text_range()),
                }
                line_ends = 0;
            }
            kind if kind.is_trivia() => {}
            _ => {
                line_ends = usize::MAX;
                follows_code = true;
            }
        }
    }
    runs
}

/// Ever larger ranges around a position, from its token to the whole file.
pub fn selection_ranges(db: &dyn Db, Position { file, offset }: Position) -> Vec<TextRange> {
    let root = parse(db, file).syntax();
    let near = token_after(&root, offset).into_iter().chain(token_before(&root, offset));
    let is_word = |it: &SyntaxToken| it.text().starts_with(|it: char| it.is_alphanumeric());
    let Some(token) = near.min_by_key(|it| (!is_word(it), it.kind().is_trivia())) else {
        return vec![TextRange::empty(offset)];
    };
    let mut ranges = vec![token.text_range()];
    for node in token.parent_ancestors().filter(|node| node.kind() != SyntaxKind::Block) {
        let header = is_line(&node).then(|| header_range(&node));
        ranges.extend(header.filter(|header| header.contains_range(token.text_range())));
        ranges.push(node.text_range());
    }
    ranges.dedup();
    ranges
}
