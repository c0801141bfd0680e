//! Finds the statements that a program can come to need.
//!
//! A function's twin and a class's `define…` live and die with it. A class that is only ever on the
//! right of `instanceof` has no instances, and dies too.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::link::{Program, Symbol};
use crate::outline::Item;

#[derive(Default)]
pub(crate) struct Live<'a> {
    pub symbols: FxHashSet<Symbol<'a>>,
    /// With the index of each one's unit, in the order in which they run.
    pub items: Vec<(usize, &'a Item)>,
}

pub(crate) fn live_code<'a>(program: &'a Program<'_>) -> Result<Live<'a>, String> {
    let mut owned = FxHashMap::<Symbol<'_>, Vec<(usize, &Item)>>::default();
    let mut classes = FxHashSet::default();
    let mut waiting = Vec::new();
    for (unit, item) in all_items(program) {
        for symbol in item.owners.iter().map(|name| Symbol { unit, name }) {
            owned.entry(symbol).or_default().push((unit, item));
            classes.extend(item.is_class.then_some(symbol));
        }
        waiting.extend(item.owners.is_empty().then_some((unit, item)));
    }
    let mut symbols: FxHashSet<_> = program.exports()?.into_iter().map(|(_, it)| it).collect();
    waiting.extend(symbols.iter().filter_map(|symbol| owned.remove(symbol)).flatten());
    while let Some((unit, item)) = waiting.pop() {
        for used in &item.uses {
            let symbol = program.symbol(unit, used)?;
            if used.instance_test.is_none() || !classes.contains(&symbol) {
                symbols.insert(symbol);
                waiting.extend(owned.remove(&symbol).into_iter().flatten());
            }
        }
    }
    let is_live = |&(unit, item): &(usize, &Item)| {
        let mut owners = item.owners.iter();
        item.owners.is_empty() || owners.any(|name| symbols.contains(&Symbol { unit, name }))
    };
    Ok(Live { items: all_items(program).filter(is_live).collect(), symbols })
}

fn all_items<'a>(program: &'a Program<'_>) -> impl Iterator<Item = (usize, &'a Item)> {
    let units = program.units.iter().enumerate();
    units.flat_map(|(index, unit)| unit.outline.items.iter().map(move |item| (index, item)))
}
