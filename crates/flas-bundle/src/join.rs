//! Writes the live statements of all modules as one, with names that cannot clash.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::link::{Program, Symbol};
use crate::outline::{Form, Item, Use};
use crate::shake::Live;

#[derive(Default)]
pub(crate) struct Joined {
    pub text: String,
    /// In the order of the text.
    pieces: Vec<Piece>,
}

/// The text from `start` to the next piece comes from a unit, at `offset`.
struct Piece {
    start: usize,
    unit: usize,
    offset: usize,
}

/// Text to put in place of a range of a module.
type Edit = (Range<usize>, String);

pub(crate) fn join(program: &Program<'_>, live: &Live<'_>) -> Result<Joined, String> {
    // An arrow function is not hoisted, so those go first.
    let (arrows, others): (Vec<_>, Vec<_>) =
        live.items.iter().copied().partition(|(_, item)| item.arrow.is_some());
    let identities = arrows
        .iter()
        .filter(|(_, item)| item.arrow.as_ref().is_some_and(|arrow| arrow.is_identity))
        .map(|&(unit, item)| Symbol { unit, name: &item.owners[0] })
        .collect();
    let editor = Editor { program, live, identities };
    let mut joined = Joined::default();
    for &(unit, item) in arrows.iter().chain(&others) {
        let source = &*program.units[unit].module.text;
        let mut copied = item.range.start;
        for (range, replacement) in editor.edits(unit, item)? {
            joined.push(unit, copied, &source[copied..range.start]);
            joined.push(unit, range.start, &replacement);
            copied = range.end;
        }
        joined.push(unit, copied, &source[copied..item.range.end]);
        joined.text.push_str(";\n");
    }
    for (name, symbol) in program.exports()? {
        joined.text += &format!("export {{ {} as {name} }};\n", unique_name(symbol));
    }
    Ok(joined)
}

impl Joined {
    /// The unit that the text at an offset comes from, and the offset in its module.
    pub(crate) fn origin(&self, offset: usize) -> Option<(usize, usize)> {
        let following = self.pieces.partition_point(|piece| piece.start <= offset);
        let piece = self.pieces[..following].last()?;
        Some((piece.unit, piece.offset + offset - piece.start))
    }

    fn push(&mut self, unit: usize, offset: usize, text: &str) {
        self.pieces.push(Piece { start: self.text.len(), unit, offset });
        self.text.push_str(text);
    }
}

struct Editor<'a> {
    program: &'a Program<'a>,
    live: &'a Live<'a>,
    /// Functions that only return their argument, so that a call of one can be left out.
    identities: FxHashSet<Symbol<'a>>,
}

impl Editor<'_> {
    /// In the order of the text.
    fn edits(&self, unit: usize, item: &Item) -> Result<Vec<Edit>, String> {
        let uses = self.live.uses(item);
        let mut edits: Vec<Edit> = uses.map(|it| self.edit(unit, it)).collect::<Result<_, _>>()?;
        edits.extend(self.live.dead_loops(item).map(|range| (range.clone(), ";".to_owned())));
        if let Some(arrow) = &item.arrow {
            edits.extend([
                (item.range.start..arrow.name.start, "const ".to_owned()),
                (arrow.name.end..arrow.name.end, " = ".to_owned()),
                (arrow.body_start..arrow.body_start, "=> ".to_owned()),
            ]);
        }
        edits.sort_by_key(|(range, _)| range.start);
        Ok(edits)
    }

    fn edit(&self, unit: usize, used: &Use) -> Result<Edit, String> {
        let symbol = self.program.symbol(unit, used)?;
        if let Some(test) = used.instance_test.clone()
            && !self.live.symbols.contains(&symbol)
        {
            return Ok((test, "false".to_owned()));
        }
        let replacement = match used.form {
            Form::Shorthand => format!("{}: {}", used.name, unique_name(symbol)),
            // The argument's parentheses remain.
            Form::Callee if self.identities.contains(&symbol) => String::new(),
            _ => unique_name(symbol),
        };
        Ok((used.range.clone(), replacement))
    }
}

/// Neither the compiler nor the runtime has a name with `$$$` in it.
fn unique_name(symbol: Symbol<'_>) -> String {
    format!("{}$$${}", symbol.name, symbol.unit)
}
