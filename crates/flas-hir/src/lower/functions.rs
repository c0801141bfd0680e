//! Functions, their guards, and the scopes nested beneath them.

use flas_db::{Code, Name, TextRange};
use flas_syntax::SyntaxToken;
use flas_syntax::ast::{self, AstNode, Item};

use super::Lowering;
use super::items::{Cases, Gathered, gather};
use super::patterns::unknown;
use crate::body::{
    Branch, Case, Defined, Expr, ExprId, Function, LocalDefinition, LocalId, LocalKind, PatternId,
};
use crate::outline::{name_of, whole_tuple_name};
use crate::{Role, Symbol, strongly_connected};

impl Lowering<'_> {
    pub(super) fn function(&mut self, cases: &Cases, symbol: Symbol) -> Function {
        let name = name_of(&cases.name);
        let mut is_broken = false;
        let lowered = cases.lines.iter().filter_map(|line| {
            is_broken |= self.is_broken(line.range());
            let token = match line {
                Item::Function(it) => it.name(),
                Item::Method(it) => it.name(),
                _ => None,
            }?;
            // A nested function's first name was recorded when it was bound.
            if token != cases.name || matches!(symbol, Symbol::Def(_)) {
                self.record(&token, symbol, Role::Definition);
            }
            Some(self.case(&token, line, |lowering| match line {
                Item::Function(it) => lowering.function_value(name, it),
                _ => lowering.method_value(name, line),
            }))
        });
        let mut lowered: Box<[Case]> = lowered.collect();
        let arity = lowered.iter().map(|case| case.patterns.len()).max().unwrap_or_default();
        if let Some(odd) =
            lowered.iter().find(|case| case.patterns.len() != lowered[0].patterns.len())
        {
            if !is_broken {
                self.report_uneven(name, &lowered[0], odd);
            }
            is_broken = true;
            lowered.iter_mut().for_each(|case| self.pad(case, arity));
        }
        Function { name, arity, cases: lowered, is_broken }
    }

    /// Binds the patterns of a line, and lowers its value in their scope.
    pub(super) fn case(
        &mut self,
        name: &SyntaxToken,
        line: &impl AstNode,
        value: impl FnOnce(&mut Self) -> ExprId,
    ) -> Case {
        self.scoped(|lowering| {
            let mut heading = name.text_range();
            let patterns = line.syntax().children().filter_map(ast::Pattern::cast).map(|pattern| {
                heading = heading.cover(pattern.range());
                lowering.pattern(&pattern)
            });
            let patterns: Box<[PatternId]> = patterns.collect();
            let value = lowering.beneath(lowering.is_broken(line.range()), value);
            Case {
                name: lowering.mark(name.text_range()),
                heading: lowering.mark(heading),
                patterns,
                value,
            }
        })
    }

    fn report_uneven(&mut self, name: Name, first: &Case, odd: &Case) {
        let count = |case: &Case| match case.patterns.len() {
            1 => "1 parameter".to_owned(),
            count => format!("{count} parameters"),
        };
        let range = |case: &Case| self.arenas.source_map.marks[case.heading.index()];
        let message = format!("the cases of `{name}` have different numbers of parameters");
        let error = self
            .error(Code::UnevenCases, range(odd), message)
            .label(format!("this has {}", count(odd)));
        self.report(error.related(self.span(range(first)), format!("this has {}", count(first))));
    }

    fn pad(&mut self, case: &mut Case, arity: usize) {
        let mut patterns = std::mem::take(&mut case.patterns).into_vec();
        let range = self.arenas.source_map.marks[case.heading.index()];
        patterns.resize_with(arity, || self.add_pattern(unknown(), range));
        case.patterns = patterns.into();
    }

    fn function_value(&mut self, name: Name, line: &ast::FunctionCase) -> ExprId {
        if let Some(value) = line.value() {
            return self.with_nested(line.lines(), |lowering| lowering.expr(&value));
        }
        let equations: Vec<ast::Equation> = line.lines().collect();
        let is_broken = equations.iter().any(|equation| self.is_broken(equation.range()));
        self.beneath(is_broken, |lowering| {
            lowering.with_nested(equations.iter().flat_map(|it| it.lines()), |lowering| {
                let branches: Box<[Branch]> =
                    equations.iter().map(|it| lowering.equation(it)).collect();
                match branches[..] {
                    [] => lowering.add_expr(Expr::Missing, line.range()),
                    [Branch { condition: None, value }] => value,
                    _ => lowering.add_expr(Expr::Guards { function: name, branches }, line.range()),
                }
            })
        })
    }

    fn equation(&mut self, equation: &ast::Equation) -> Branch {
        let mut expressions: Vec<_> = equation.expressions().collect();
        let value = expressions.pop();
        let condition = expressions.pop().map(|condition| self.expr(&condition));
        Branch { condition, value: self.optional_expr(value, equation.range()) }
    }

    /// Lowers `body` in the scope of some nested definitions.
    pub(super) fn with_nested(
        &mut self,
        lines: impl Iterator<Item = Item>,
        body: impl FnOnce(&mut Self) -> ExprId,
    ) -> ExprId {
        let items = gather(lines);
        if items.is_empty() {
            return body(self);
        }
        self.scoped(|lowering| {
            let bind = |item: &Gathered| {
                item.names().iter().map(|it| lowering.bind(it, LocalKind::Definition)).collect()
            };
            let locals: Vec<Vec<LocalId>> = items.iter().map(bind).collect();
            let mut definitions = Vec::new();
            for (item, locals) in items.iter().zip(&locals).filter(|(_, locals)| !locals.is_empty())
            {
                lowering.nested_item(item, locals, &mut definitions);
            }
            let groups = lowering.in_dependency_order(definitions);
            let body = body(lowering);
            lowering.add_expr(
                Expr::Let { groups, body },
                lowering.arenas.source_map.exprs[body.index()],
            )
        })
    }

    fn nested_item(
        &mut self,
        item: &Gathered,
        locals: &[LocalId],
        definitions: &mut Vec<LocalDefinition>,
    ) {
        match item {
            Gathered::Cases(cases) => definitions.push(self.nested(locals[0], |lowering| {
                Defined::Function(lowering.function(cases, Symbol::Local(lowering.def, locals[0])))
            })),
            Gathered::Other(Item::Handler(handler)) => {
                definitions.push(
                    self.nested(locals[0], |lowering| Defined::Handler(lowering.handler(handler))),
                );
            }
            Gathered::Other(Item::Tuple(tuple)) => {
                let whole = self.add_local(
                    whole_tuple_name(tuple),
                    LocalKind::Definition,
                    tuple.header_range(),
                );
                let is_own =
                    |expr: &Expr| matches!(expr, Expr::Local(local) if locals.contains(local));
                definitions.push(self.nested(whole, |lowering| {
                    Defined::Function(lowering.whole_tuple(tuple, is_own))
                }));
                let extent = tuple_extent(tuple);
                for (index, (name, &local)) in tuple.names().zip(locals).enumerate() {
                    definitions.push(self.nested(local, |lowering| {
                        Defined::Function(lowering.tuple_item(
                            extent,
                            Expr::Local(whole),
                            &name,
                            index,
                        ))
                    }));
                }
            }
            Gathered::Other(_) => {}
        }
    }

    fn nested(
        &mut self,
        local: LocalId,
        lower: impl FnOnce(&mut Self) -> Defined,
    ) -> LocalDefinition {
        let counts = |lowering: &Self| {
            (lowering.arenas.exprs.len() as u32, lowering.arenas.locals.len() as u32)
        };
        let start = counts(self);
        let value = lower(self);
        let end = counts(self);
        LocalDefinition { local, value, exprs: start.0..end.0, locals: start.1..end.1 }
    }

    fn in_dependency_order(
        &self,
        definitions: Vec<LocalDefinition>,
    ) -> Box<[Box<[LocalDefinition]>]> {
        let indexes: rustc_hash::FxHashMap<_, _> =
            definitions.iter().enumerate().map(|(index, it)| (it.local, index)).collect();
        let edges = definitions.iter().enumerate().flat_map(|(from, definition)| {
            let exprs =
                &self.arenas.exprs[definition.exprs.start as usize..definition.exprs.end as usize];
            let used = exprs.iter().filter_map(|expr| {
                if let Expr::Local(local) = expr { indexes.get(local) } else { None }
            });
            used.map(move |&to| (from, to))
        });
        let sets = strongly_connected(definitions.len(), edges);
        let mut definitions: Vec<_> = definitions.into_iter().map(Some).collect();
        sets.into_iter()
            .map(|set| set.into_iter().filter_map(|index| definitions[index].take()).collect())
            .collect()
    }

    /// The value that a tuple definition takes apart. `is_own` recognises the names that it defines.
    pub(super) fn whole_tuple(
        &mut self,
        tuple: &ast::TupleDefinition,
        is_own: impl Fn(&Expr) -> bool,
    ) -> Function {
        let start = self.arenas.exprs.len();
        let value = self.with_nested(tuple.lines(), |lowering| {
            lowering.optional_expr(tuple.value(), tuple.range())
        });
        for index in start..self.arenas.exprs.len() {
            if is_own(&self.arenas.exprs[index]) {
                let message = "a tuple definition cannot use the names that it defines";
                self.report(self.error(
                    Code::CircularDefinition,
                    self.arenas.source_map.exprs[index],
                    message,
                ));
                self.arenas.exprs[index] = Expr::Missing;
            }
        }
        self.constant(whole_tuple_name(tuple), tuple.header_range(), value)
    }

    pub(super) fn tuple_item(
        &mut self,
        (range, length): (TextRange, usize),
        whole: Expr,
        name: &SyntaxToken,
        index: usize,
    ) -> Function {
        let whole = self.add_expr(whole, range);
        let item = Expr::TupleItem { tuple: whole, index, length };
        let value = self.add_expr(item, name.text_range());
        self.constant(name_of(name), name.text_range(), value)
    }

    fn constant(&mut self, name: Name, range: TextRange, value: ExprId) -> Function {
        let mark = self.mark(range);
        let case = Case { name: mark, heading: mark, patterns: Box::default(), value };
        Function { name, arity: 0, cases: Box::new([case]), is_broken: self.is_broken(range) }
    }
}

/// Where a tuple definition's value is, and how many names it has. Finding either walks the line.
pub(super) fn tuple_extent(tuple: &ast::TupleDefinition) -> (TextRange, usize) {
    (tuple.value().map_or(tuple.range(), |value| value.range()), tuple.names().count())
}
