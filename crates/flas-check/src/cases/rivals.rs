//! Finds the pairs of cases that may overlap, without looking at every pair: cases that ask for
//! different literals or structs at one place cannot. That keeps a table of thousands cheap.

use flas_hir::TypeName;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Cases, Literal, Space};

/// What a pattern needs the outside of a value to be. No value has two.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Key<'db> {
    Literal(Literal<'db>),
    Struct(TypeName),
}

/// The parameters and their parts, numbered as they are met.
#[derive(Default)]
struct Places<'db> {
    /// By the place that encloses each, and its index there.
    numbers: FxHashMap<(Option<usize>, usize), usize>,
    /// For each place, the rows that have a key there.
    keys: Vec<Vec<(usize, Key<'db>)>>,
}

impl<'db> Cases<'_, 'db> {
    pub(super) fn key(&self, space: &Space<'db>) -> Option<Key<'db>> {
        match space {
            Space::Literal(literal) => Some(Key::Literal(*literal)),
            Space::Parts(name, ..) => name.map(Key::Struct),
            Space::Types(names, _) if names.len() == 1 && self.hierarchy.is_struct(names[0]) => {
                Some(Key::Struct(names[0]))
            }
            _ => None,
        }
    }

    /// Each pair has the earlier case first.
    pub(super) fn rivals(&self) -> Vec<(usize, usize)> {
        let mut by_key = FxHashMap::<_, Vec<usize>>::default();
        let (mut unkeyed, mut pairs) = (Vec::new(), Vec::new());
        for (index, key) in self.most_telling_keys().into_iter().enumerate() {
            if let Some(key) = key {
                let same = by_key.entry(key).or_default();
                pairs.extend(same.iter().chain(&unkeyed).map(|&earlier| (earlier, index)));
                same.push(index);
            } else {
                pairs.extend((0..index).map(|earlier| (earlier, index)));
                unkeyed.push(index);
            }
        }
        pairs
    }

    /// Each row's key at the place that has the most different keys.
    fn most_telling_keys(&self) -> Vec<Option<Key<'db>>> {
        const FEW_ROWS: usize = 4;
        let mut places = Places::default();
        if self.rows.len() > FEW_ROWS {
            for (index, row) in self.rows.iter().enumerate() {
                self.note_keys(index, row, None, &mut places);
            }
        }
        let variety = |keys: &Vec<(usize, Key<'db>)>| {
            keys.iter().map(|&(_, key)| key).collect::<FxHashSet<_>>().len()
        };
        let mut keys = vec![None; self.rows.len()];
        for (row, key) in places.keys.into_iter().max_by_key(variety).unwrap_or_default() {
            keys[row] = Some(key);
        }
        keys
    }

    fn note_keys(
        &self,
        row: usize,
        spaces: &[Space<'db>],
        outer: Option<usize>,
        places: &mut Places<'db>,
    ) {
        for (index, space) in spaces.iter().enumerate().filter(|(_, space)| !space.is_wild()) {
            let place = *places.numbers.entry((outer, index)).or_insert_with(|| {
                places.keys.push(Vec::new());
                places.keys.len() - 1
            });
            places.keys[place].extend(self.key(space).map(|key| (row, key)));
            if let Space::Parts(_, parts, _) = space {
                self.note_keys(row, parts, Some(place), places);
            }
        }
    }
}
