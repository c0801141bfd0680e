//! Writes the live statements of all modules as one, with names that cannot clash.

use std::ops::Range;

use crate::link::{Program, Symbol};
use crate::outline::{Form, Item};
use crate::shake::Live;

#[derive(Default)]
pub(crate) struct Joined {
    pub text: String,
    /// In the order of the text.
    pub pieces: Vec<Piece>,
}

/// The text from `start` to the next piece comes from a unit, at `offset`.
pub(crate) struct Piece {
    pub start: usize,
    pub unit: usize,
    pub offset: usize,
}

pub(crate) fn join(program: &Program<'_>, live: &Live<'_>) -> Result<Joined, String> {
    let mut joined = Joined::default();
    for &(unit, item) in &live.items {
        joined.add(program, live, unit, item)?;
    }
    for (name, symbol) in program.exports()? {
        joined.text += &format!("export {{ {} as {name} }};\n", unique_name(symbol));
    }
    Ok(joined)
}

impl Joined {
    fn add(
        &mut self,
        program: &Program<'_>,
        live: &Live<'_>,
        unit: usize,
        item: &Item,
    ) -> Result<(), String> {
        let source = &*program.units[unit].module.text;
        let mut copied = item.range.start;
        for used in &item.uses {
            let symbol = program.symbol(unit, used)?;
            let (range, replacement): (&Range<usize>, _) = match &used.instance_test {
                Some(test) if !live.symbols.contains(&symbol) => (test, "false".to_owned()),
                _ if used.form == Form::Shorthand => {
                    (&used.range, format!("{}: {}", used.name, unique_name(symbol)))
                }
                _ => (&used.range, unique_name(symbol)),
            };
            self.push(unit, copied, &source[copied..range.start]);
            self.push(unit, range.start, &replacement);
            copied = range.end;
        }
        self.push(unit, copied, &source[copied..item.range.end]);
        self.text.push('\n');
        Ok(())
    }

    fn push(&mut self, unit: usize, offset: usize, text: &str) {
        self.pieces.push(Piece { start: self.text.len(), unit, offset });
        self.text.push_str(text);
    }
}

/// Neither the compiler nor the runtime has a name with `$$$` in it.
fn unique_name(symbol: Symbol<'_>) -> String {
    format!("{}$$${}", symbol.name, symbol.unit)
}
