//! Finds examples of the arguments that some cases leave uncovered.

use flas_hir::{BUILTINS, TypeName};
use rustc_hash::FxHashMap;

use super::{Cases, Literal, Space};

/// The search is exponential at worst, and gives up after this many steps.
const STEP_LIMIT: usize = 100_000;

type Row<'db> = Vec<Space<'db>>;

impl<'db> Cases<'_, 'db> {
    /// The patterns of up to `most` cases for the arguments that the function does not cover.
    pub(crate) fn uncovered(&self, most: usize) -> Vec<String> {
        self.missing(self.rows.iter(), vec![Space::All; self.rows[0].len()], most)
    }

    /// Up to `most` parts of `target` that none of `rows` matches, each written as patterns.
    pub(super) fn missing<'a>(
        &self,
        rows: impl Iterator<Item = &'a Row<'db>>,
        target: Row<'db>,
        most: usize,
    ) -> Vec<String>
    where
        'db: 'a,
    {
        let mut steps = STEP_LIMIT;
        let examples = self.search(rows.cloned().collect(), &target, most, &mut steps);
        examples
            .iter()
            .map(|row| row.iter().map(|space| self.write(space)).collect::<Vec<_>>().join(" "))
            .collect()
    }

    fn search(
        &self,
        rows: Vec<Row<'db>>,
        target: &[Space<'db>],
        most: usize,
        steps: &mut usize,
    ) -> Vec<Row<'db>> {
        *steps = steps.saturating_sub(1 + rows.len());
        if rows.is_empty() {
            return vec![target.to_vec()];
        }
        let is_over = *steps == 0 || rows.iter().any(|row| self.row_contains(row, target));
        let Some((first, rest)) = target.split_first().filter(|_| !is_over) else {
            return Vec::new();
        };
        let mut by_key = FxHashMap::<_, Vec<&Row>>::default();
        rows.iter().for_each(|row| by_key.entry(self.key(&row[0])).or_default().push(row));
        let mut examples = Vec::new();
        for alternative in self.alternatives(first, &rows) {
            let parts = if let Space::Parts(_, parts, _) = &alternative { &parts[..] } else { &[] };
            let own = self.key(&alternative).and_then(|key| by_key.get(&Some(key)));
            let narrowed = (own.into_iter().chain(by_key.get(&None)).flatten())
                .filter_map(|row| {
                    Some([&self.specialize(&row[0], &alternative)?, &row[1..]].concat())
                })
                .collect();
            for mut example in
                self.search(narrowed, &[parts, rest].concat(), most - examples.len(), steps)
            {
                let found: Vec<_> = example.drain(..parts.len()).collect();
                example.insert(
                    0,
                    match &alternative {
                        Space::Parts(name, _, column) => Space::Parts(*name, found, *column),
                        other => other.clone(),
                    },
                );
                examples.push(example);
            }
            if examples.len() >= most {
                break;
            }
        }
        examples
    }

    /// Splits `target` into sets that each row's first pattern has either all or none of, but for
    /// their parts.
    fn alternatives(&self, target: &Space<'db>, rows: &[Row<'db>]) -> Vec<Space<'db>> {
        let shapes = rows.iter().rev().filter_map(|row| match &row[0] {
            Space::Parts(name, parts, column) => Some((*name, (parts.len(), *column))),
            _ => None,
        });
        let shapes: FxHashMap<_, _> = shapes.collect();
        let taken_apart = |name: Option<TypeName>| {
            let &(count, column) = shapes.get(&name)?;
            Some(Space::Parts(name, vec![Space::All; count], column))
        };
        let column = rows.iter().find_map(|row| match row[0] {
            Space::Types(_, column) | Space::Parts(_, _, column) => Some(column),
            _ => None,
        });
        let names = match (target, column) {
            (Space::Types(names, _), _) => names.clone(),
            (Space::All | Space::Whole, Some(Some(column))) if column != BUILTINS.any => {
                self.hierarchy.leaf_names(column)
            }
            (Space::All | Space::Whole, Some(None)) => {
                return vec![taken_apart(None).unwrap_or(Space::All)];
            }
            _ => return vec![target.clone()],
        };
        names
            .into_iter()
            .map(|name| taken_apart(Some(name)).unwrap_or(Space::Types(vec![name], None)))
            .collect()
    }

    /// What a pattern says of the parts of an alternative, if it matches that alternative at all.
    fn specialize(&self, pattern: &Space<'db>, alternative: &Space<'db>) -> Option<Row<'db>> {
        match (pattern, alternative) {
            (Space::Parts(name, own, _), Space::Parts(other, parts, _)) => {
                (name == other && own.len() == parts.len()).then(|| own.clone())
            }
            (_, Space::Parts(_, parts, _)) => {
                self.contains(pattern, alternative).then(|| vec![Space::All; parts.len()])
            }
            _ => self.contains(pattern, alternative).then(Vec::new),
        }
    }

    fn write(&self, space: &Space) -> String {
        let all = |parts: &[Space], between| {
            parts.iter().map(|part| self.write(part)).collect::<Vec<_>>().join(between)
        };
        match space {
            Space::All | Space::Whole => "_".to_owned(),
            Space::Error => "(Error _)".to_owned(),
            Space::Literal(Literal::Number(number)) if number.value() < 0.0 => {
                format!("({})", number.value())
            }
            Space::Literal(Literal::Number(number)) => number.value().to_string(),
            Space::Literal(Literal::String(text)) => format!("\"{}\"", text.replace('"', "\"\"")),
            Space::Parts(None, parts, _) => format!("({})", all(parts, ", ")),
            Space::Parts(Some(name), parts, _) if parts.len() > 1 => {
                format!("({} {})", name.name, all(parts, " "))
            }
            Space::Parts(Some(name), parts, _) => match self.fields(*name).first() {
                Some(field) => format!("({} {{{}: {}}})", name.name, field.name, all(parts, "")),
                None => name.name.to_string(),
            },
            Space::Types(names, _) => match self.fields(names[0]).len() {
                0 if self.hierarchy.is_struct(names[0]) => names[0].name.to_string(),
                0 => format!("({} _)", names[0].name),
                2 => format!("({} _ _)", names[0].name),
                _ => format!("({} {{}})", names[0].name),
            },
        }
    }

    fn fields(&self, name: TypeName) -> &'db [flas_hir::Field] {
        flas_hir::declaration(self.db, name)
            .and_then(|declared| declared.as_struct())
            .map_or(&[], |it| &it.fields)
    }
}
