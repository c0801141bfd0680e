//! Makes programs by choosing a type first, and then something of that type or a narrower one.
//! Every program ends: each recursion counts down, and nothing needs an endless value in full.

mod expressions;
mod patterns;

use super::syntax::{Case, Definition, Expr, Pattern, binary};
use super::types::{BOOLEAN, NUMBER, STRING, Type, function, named};

/// Something that an expression may use.
#[derive(Clone)]
struct Known {
    expr: Expr,
    own: Type,
    /// The variables of `own` that each use chooses for itself.
    variables: Vec<usize>,
    /// Its type is written in the source, so its fields can be read.
    is_written: bool,
}

pub(super) struct Generator {
    state: u64,
    names: usize,
    known: Vec<Known>,
    /// The type variables of the enclosing functions.
    variables: Vec<usize>,
    /// How many expressions to make before one of a random type.
    until_mistake: Option<usize>,
}

/// A program whose `main` is a tuple of data. A mistake changes the type of one expression.
pub(super) fn program(seed: u64, has_mistake: bool) -> Vec<Definition> {
    let mut generator = Generator {
        state: seed,
        names: 0,
        known: Vec::new(),
        variables: Vec::new(),
        until_mistake: None,
    };
    generator.until_mistake = has_mistake.then(|| generator.below(40));
    let size = generator.below(3);
    let mut definitions = generator.definitions(1 + size, size);
    let mut results = vec![Expr::Number(0)];
    for known in generator.known.clone() {
        results.extend([generator.full_use(&known), generator.full_use(&known)]);
    }
    let main =
        Case { patterns: vec![], branches: vec![(None, Expr::Tuple(results))], nested: vec![] };
    definitions.push(Definition { names: vec!["main".to_owned()], cases: vec![main] });
    definitions
}

impl Generator {
    /// SplitMix64.
    fn below(&mut self, limit: usize) -> usize {
        self.state = self.state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.state ^ (self.state >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ (mixed >> 31)) % limit as u64) as usize
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    fn pick<Item: Clone>(&mut self, items: &[Item]) -> Item {
        items[self.below(items.len())].clone()
    }

    fn shuffle<Item>(&mut self, items: &mut [Item]) {
        (1..items.len()).for_each(|index| items.swap(index, self.below(index + 1)));
    }

    fn name(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    fn any_type(&mut self, depth: usize) -> Type {
        if !self.variables.is_empty() && self.one_in(3) {
            return Type::Variable(self.pick(&self.variables.clone()));
        }
        let choice = self.below(if depth == 0 { 7 } else { 14 });
        let mut part = || self.any_type(depth - 1);
        match choice {
            0 | 1 => NUMBER,
            2 => STRING,
            3 => BOOLEAN,
            4..=6 => named(self.pick(&["Shape", "Shape", "Round", "Mark", "Circle", "Square"])),
            7 | 8 => Type::Named("List", vec![part()]),
            9 => Type::Named("Optional", vec![part()]),
            10 => Type::Named("Both", vec![part(), part()]),
            11 => Type::Tuple(vec![part(), part()]),
            _ => function(&[part()], part()),
        }
    }

    fn learn(&mut self, expr: Expr, own: Type, variables: &[usize]) {
        self.known.push(Known { expr, own, variables: variables.to_vec(), is_written: false });
    }

    fn definitions(&mut self, count: usize, size: usize) -> Vec<Definition> {
        let mut definitions = Vec::new();
        for _ in 0..count {
            match self.below(8) {
                0 | 1 => definitions.push(self.constant(1, size)),
                2 => definitions.push(self.constant(2, size)),
                3 => definitions.extend(self.functions(1, true, size)),
                4 => definitions.extend(self.functions(2, true, size.min(1))),
                _ => definitions.extend(self.functions(1, false, size)),
            }
        }
        self.shuffle(&mut definitions);
        definitions
    }

    /// With several names, a tuple definition.
    fn constant(&mut self, count: usize, size: usize) -> Definition {
        let names: Vec<_> = (0..count).map(|_| self.name("constant")).collect();
        let types: Vec<_> = (0..count).map(|_| self.any_type(2)).collect();
        let whole = if count == 1 { types[0].clone() } else { Type::Tuple(types.clone()) };
        let case = self.case(Vec::new(), &whole, size, count == 1);
        for (name, own) in names.iter().zip(types) {
            self.learn(Expr::Name(name.clone()), own, &[]);
        }
        Definition { names, cases: vec![case] }
    }

    /// Functions of one type. Recursive ones take a count first, and may all call each other.
    fn functions(&mut self, count: usize, is_recursive: bool, size: usize) -> Vec<Definition> {
        let names: Vec<_> = (0..count).map(|_| self.name("function")).collect();
        let variables: Vec<_> = (0..self.below(3)).map(|index| self.names * 2 + index).collect();
        self.variables.extend(&variables);
        let mut parameters: Vec<_> = (0..1 + self.below(2)).map(|_| self.any_type(2)).collect();
        parameters.extend(variables.iter().copied().map(Type::Variable));
        self.shuffle(&mut parameters);
        let result = self.any_type(2);
        let own = function(&parameters, result.clone());
        let counted =
            |name: &String, count| Expr::Apply(Expr::Name(name.clone()).into(), vec![count]);
        let mut definitions = Vec::new();
        for name in &names {
            let mut cases = Vec::new();
            for mut patterns in self.rows(&parameters, !is_recursive) {
                if !is_recursive {
                    cases.push(self.case(patterns, &result, size, true));
                    continue;
                }
                let (counter, outer) = (self.name("count"), self.known.len());
                self.bind(&patterns);
                let last = self.expr(&result, 1);
                self.known.truncate(outer);
                for name in &names {
                    let lower = binary("-", Expr::Name(counter.clone()), Expr::Number(1));
                    self.learn(counted(name, lower), own.clone(), &[]);
                }
                let is_last = binary("<=", Expr::Name(counter.clone()), Expr::Number(0));
                patterns.insert(0, Pattern::Variable(counter, NUMBER, false));
                let mut case = self.case(patterns, &result, size, true);
                case.branches.insert(0, (Some(is_last), last));
                self.known.truncate(outer);
                cases.push(case);
            }
            definitions.push(Definition { names: vec![name.clone()], cases });
        }
        self.variables.truncate(self.variables.len() - variables.len());
        for name in &names {
            let count = Expr::Number(1 + self.below(3));
            let expr = if is_recursive { counted(name, count) } else { Expr::Name(name.clone()) };
            self.learn(expr, own.clone(), &variables);
        }
        definitions
    }

    fn case(
        &mut self,
        patterns: Vec<Pattern>,
        result: &Type,
        size: usize,
        may_guard: bool,
    ) -> Case {
        let outer = self.known.len();
        self.bind(&patterns);
        let count = if size > 0 && self.one_in(2) { 1 + self.below(2) } else { 0 };
        let nested = self.definitions(count, size.saturating_sub(1));
        let mut branches = Vec::new();
        while may_guard && self.one_in(4) {
            branches.push((Some(self.expr(&BOOLEAN, 2)), self.expr(result, 2)));
        }
        if branches.is_empty() || !self.one_in(8) {
            branches.push((None, self.expr(result, 2 + size / 2)));
        }
        self.known.truncate(outer);
        Case { patterns, branches, nested }
    }
}
