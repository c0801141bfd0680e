//! Keeps tables lined up.
//!
//! Nothing is lined up unasked, as that makes a change to one line touch its neighbours. But where
//! the author has padded two neighbouring lines to one column, all of their run is brought to one.

use crate::line::{Anchor, Line};

pub(crate) fn align(lines: &mut [Line]) {
    align_by(lines, |line| line.separator);
    align_by(lines, |line| line.comment);
}

fn align_by(lines: &mut [Line], anchor: fn(&Line) -> Option<Anchor>) {
    let kind = |line: &Line| anchor(line).map(|it| it.kind);
    for run in lines.chunk_by_mut(|a, b| a.indent == b.indent && kind(a) == kind(b)) {
        let anchors: Vec<_> = run.iter().filter_map(anchor).collect();
        if !is_table(anchors.clone()) {
            continue;
        }
        let columns = run.iter().zip(&anchors).map(|(line, anchor)| line.column(anchor.offset));
        let widest = columns.max().unwrap_or_default();
        for (line, anchor) in run.iter_mut().zip(anchors) {
            line.pad(anchor.offset, widest - line.column(anchor.offset));
        }
    }
}

fn is_table(mut anchors: Vec<Anchor>) -> bool {
    anchors.sort_by_key(|anchor| anchor.written_column);
    let mut columns = anchors.chunk_by(|a, b| a.written_column == b.written_column);
    columns.any(|column| column.len() > 1 && column.iter().any(|anchor| anchor.was_padded))
}
