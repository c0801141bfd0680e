//! Finds the statements that a program can come to need.
//!
//! A function's twin and a class's `define…` live and die with it. A class that is only ever on the
//! right of `instanceof` has no instances, and dies too. A loop over an entry that no description
//! has never runs, so a program without contracts carries none of their machinery.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::link::{Program, Symbol};
use crate::outline::{Item, Use};

#[derive(Default)]
pub(crate) struct Live<'a> {
    pub symbols: FxHashSet<Symbol<'a>>,
    /// With the index of each one's unit, in the order in which they run.
    pub items: Vec<(usize, &'a Item)>,
    /// The optional keys that some description has.
    keys: FxHashSet<&'static str>,
}

impl Live<'_> {
    /// The uses in an item that are in no dead loop.
    pub(crate) fn uses<'a>(&self, item: &'a Item) -> impl Iterator<Item = &'a Use> {
        item.uses.iter().filter(|used| self.dead_loop_at(item, used.range.start).is_none())
    }

    /// The loops of an item that never run, but for those within others.
    pub(crate) fn dead_loops<'a>(&self, item: &'a Item) -> impl Iterator<Item = &'a Range<usize>> {
        let loops = item.optional_loops.iter().map(|(range, _)| range);
        loops.filter(|&range| self.dead_loop_at(item, range.start) == Some(range))
    }

    /// The outermost loop that never runs and holds this offset of an item's module.
    fn dead_loop_at<'a>(&self, item: &'a Item, offset: usize) -> Option<&'a Range<usize>> {
        let mut loops = item.optional_loops.iter();
        loops
            .find(|(range, key)| range.contains(&offset) && !self.keys.contains(key))
            .map(|it| &it.0)
    }
}

pub(crate) fn live_code<'a>(program: &'a Program<'_>) -> Result<Live<'a>, String> {
    let mut live = Live::default();
    // The code that a key brings to life may have descriptions of its own.
    loop {
        live.symbols = reachable(program, &live)?;
        let is_live = |&(unit, item): &(usize, &Item)| {
            let mut owners = item.owners.iter();
            item.owners.is_empty()
                || owners.any(|name| live.symbols.contains(&Symbol { unit, name }))
        };
        live.items = all_items(program).filter(is_live).collect();
        let keys: FxHashSet<_> =
            live.items.iter().flat_map(|(_, item)| &item.gives).copied().collect();
        if live.keys == keys {
            return Ok(live);
        }
        live.keys = keys;
    }
}

fn reachable<'a>(
    program: &'a Program<'_>,
    live: &Live<'_>,
) -> Result<FxHashSet<Symbol<'a>>, String> {
    let mut owned = FxHashMap::<Symbol<'_>, Vec<(usize, &Item)>>::default();
    let mut classes = FxHashSet::default();
    let mut waiting = Vec::new();
    for (unit, item) in all_items(program) {
        for symbol in item.owners.iter().map(|name| Symbol { unit, name }) {
            owned.entry(symbol).or_default().push((unit, item));
            if item.is_class {
                classes.insert(symbol);
            }
        }
        if item.owners.is_empty() {
            waiting.push((unit, item));
        }
    }
    let mut symbols: FxHashSet<_> = program.exports()?.into_iter().map(|(_, it)| it).collect();
    waiting.extend(symbols.iter().filter_map(|symbol| owned.remove(symbol)).flatten());
    while let Some((unit, item)) = waiting.pop() {
        for used in live.uses(item) {
            let symbol = program.symbol(unit, used)?;
            if used.instance_test.is_none() || !classes.contains(&symbol) {
                symbols.insert(symbol);
                waiting.extend(owned.remove(&symbol).into_iter().flatten());
            }
        }
    }
    Ok(symbols)
}

fn all_items<'a>(program: &'a Program<'_>) -> impl Iterator<Item = (usize, &'a Item)> {
    let units = program.units.iter().enumerate();
    units.flat_map(|(index, unit)| unit.outline.items.iter().map(move |item| (index, item)))
}
