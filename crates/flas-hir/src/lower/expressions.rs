//! Lowers expressions. Holes become the parameters of a section here.

use flas_db::{Code, Name, TextRange};
use flas_syntax::ast::{self, AstNode, string_value};
use flas_syntax::{SyntaxKind, SyntaxToken};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Lowering;
use super::types::Variables;
use crate::body::{
    BinaryOperator, Expr, ExprId, HashEntry, LocalId, LocalKind, Number, UnaryOperator,
};
use crate::outline::name_of;

type Holes = Vec<LocalId>;

impl Lowering<'_> {
    pub(super) fn optional_expr(&mut self, node: Option<ast::Expr>, fallback: TextRange) -> ExprId {
        match node {
            Some(node) => self.expr(&node),
            None => self.add_expr(Expr::Missing, fallback),
        }
    }

    pub(super) fn expr(&mut self, node: &ast::Expr) -> ExprId {
        if let ast::Expr::Hole(hole) = node {
            let error = self.error(Code::MisplacedHole, hole.range(), "`_` cannot stand alone");
            self.report(
                error.help(
                    "a hole makes a function of the call or operation that it is in: `(_ + 1)`",
                ),
            );
            return self.add_expr(Expr::Missing, hole.range());
        }
        let mut holes = Holes::new();
        let body = self.operand(node, &mut holes);
        self.section(holes, body, node.range())
    }

    fn section(&mut self, holes: Holes, body: ExprId, range: TextRange) -> ExprId {
        if holes.is_empty() {
            body
        } else {
            self.add_expr(Expr::Section { parameters: holes.into(), body }, range)
        }
    }

    fn optional_operand(
        &mut self,
        node: Option<ast::Expr>,
        fallback: TextRange,
        holes: &mut Holes,
    ) -> ExprId {
        match node {
            Some(node) => self.operand(&node, holes),
            None => self.add_expr(Expr::Missing, fallback),
        }
    }

    /// Lowers an expression whose holes, if no call or bracket encloses them, go to `holes`.
    fn operand(&mut self, node: &ast::Expr, holes: &mut Holes) -> ExprId {
        let range = node.range();
        let expr = match node {
            ast::Expr::Missing(_) => Expr::Missing,
            ast::Expr::Literal(it) => it.token().map_or(Expr::Missing, |token| literal(&token)),
            ast::Expr::Name(_) | ast::Expr::Member(_) => return self.members(node, holes),
            ast::Expr::Hole(_) => {
                let local = self.add_local(Name::from("_"), LocalKind::Parameter, range);
                holes.push(local);
                Expr::Local(local)
            }
            ast::Expr::Apply(it) => return self.application(it),
            ast::Expr::Unary(it) => {
                let is_not = it.operator().is_some_and(|token| token.kind() == SyntaxKind::Bang);
                let operator = if is_not { UnaryOperator::Not } else { UnaryOperator::Negate };
                Expr::Unary(operator, self.optional_operand(it.operand(), range, holes))
            }
            ast::Expr::Binary(it) => {
                let left = self.optional_operand(it.left(), range, holes);
                let right = self.optional_operand(it.right(), range, holes);
                match it.operator().and_then(|token| binary_operator(token.kind())) {
                    Some(operator) => Expr::Binary(operator, left, right),
                    None => Expr::Subscribe { send: left, handler: right, name: None },
                }
            }
            ast::Expr::Paren(it) => return self.optional_expr(it.inner(), range),
            ast::Expr::Tuple(it) => Expr::Tuple(it.items().map(|item| self.expr(&item)).collect()),
            ast::Expr::List(it) => Expr::List(it.items().map(|item| self.expr(&item)).collect()),
            ast::Expr::Hash(it) => self.hash(it),
            ast::Expr::Type(it) => self.type_operation(it, holes),
        };
        self.add_expr(expr, range)
    }

    fn application(&mut self, node: &ast::ApplyExpr) -> ExprId {
        let mut holes = Holes::new();
        let mut parts = node.parts();
        let function = self.optional_operand(parts.next(), node.range(), &mut holes);
        let arguments = parts.map(|argument| match argument {
            ast::Expr::Hole(_) => self.operand(&argument, &mut holes),
            _ => self.expr(&argument),
        });
        let arguments = arguments.collect();
        let call = self.add_expr(Expr::Apply { function, arguments }, node.range());
        self.section(holes, call, node.range())
    }

    /// Lowers `a.b.c`, of which any leading part may be a package's name or a constructor.
    fn members(&mut self, node: &ast::Expr, holes: &mut Holes) -> ExprId {
        let start = TextRange::empty(node.range().start());
        let mut segments = SmallVec::<[SyntaxToken; 4]>::new();
        let mut base = Some(node.clone());
        let mut is_unfinished = false;
        while let Some(ast::Expr::Member(member)) = &base {
            is_unfinished |= member.name().is_none();
            segments.extend(member.name());
            base = member.receiver();
        }
        let first = if let Some(ast::Expr::Name(it)) = &base { it.name() } else { None };
        segments.extend(first.clone());
        segments.reverse();
        let (mut receiver, taken) = if first.is_some() {
            let (expr, taken) = self.path(&segments);
            (self.add_expr(expr, start.cover(segments[taken - 1].text_range())), taken)
        } else {
            (self.optional_operand(base, start, holes), 0)
        };
        for token in &segments[taken..] {
            let mark = self.mark(token.text_range());
            receiver = self.add_expr(
                Expr::Member { receiver, name: name_of(token), mark },
                start.cover(token.text_range()),
            );
        }
        if is_unfinished {
            // The receiver keeps its place, so that an editor can learn its type and offer members.
            let mark = self.mark(TextRange::empty(node.range().end()));
            return self
                .add_expr(Expr::Member { receiver, name: Name::default(), mark }, node.range());
        }
        receiver
    }

    fn hash(&mut self, node: &ast::HashExpr) -> Expr {
        let mut seen = FxHashMap::default();
        let entries = node.entries().filter_map(|entry| {
            let value = self.optional_expr(entry.value(), entry.range());
            let token = entry.key()?;
            let key = if token.kind() == SyntaxKind::String {
                string_value(&token)
            } else {
                token.text().to_owned()
            };
            if let Some(first) = seen.insert(key.clone(), token.text_range()) {
                self.report_duplicate(&token, self.span(first));
            }
            Some(HashEntry { key: key.into(), mark: self.mark(token.text_range()), value })
        });
        Expr::Hash(entries.collect())
    }

    fn type_operation(&mut self, node: &ast::TypeExpr, holes: &mut Holes) -> Expr {
        let written =
            node.written_type().map(|it| Box::new(self.written_type(&it, Variables::Optional)));
        let operand = node.operand().map(|operand| self.operand(&operand, holes));
        match (written, operand) {
            (Some(written), Some(operand)) if node.has_keyword("cast") => {
                Expr::Cast(written, operand)
            }
            (Some(written), Some(operand)) if node.has_keyword("fromJson") => {
                Expr::FromJson(written, operand)
            }
            (Some(written), Some(operand)) => Expr::IsType(written, operand),
            (Some(written), None) => Expr::TypeNamed(written),
            (None, Some(operand)) if node.has_keyword("type") => Expr::TypeOf(operand),
            (None, _) => Expr::Missing,
        }
    }
}

fn literal(token: &SyntaxToken) -> Expr {
    if token.kind() == SyntaxKind::String {
        return Expr::String(string_value(token).into());
    }
    token.text().parse().map_or(Expr::Missing, |value| Expr::Number(Number::new(value)))
}

/// None for `->`.
fn binary_operator(kind: SyntaxKind) -> Option<BinaryOperator> {
    Some(match kind {
        SyntaxKind::Plus => BinaryOperator::Add,
        SyntaxKind::Minus => BinaryOperator::Subtract,
        SyntaxKind::Star => BinaryOperator::Multiply,
        SyntaxKind::Slash => BinaryOperator::Divide,
        SyntaxKind::Percent => BinaryOperator::Remainder,
        SyntaxKind::PlusPlus => BinaryOperator::Concatenate,
        SyntaxKind::EqualsEquals => BinaryOperator::Equal,
        SyntaxKind::NotEquals => BinaryOperator::NotEqual,
        SyntaxKind::Less => BinaryOperator::Less,
        SyntaxKind::LessEquals => BinaryOperator::LessOrEqual,
        SyntaxKind::Greater => BinaryOperator::Greater,
        SyntaxKind::GreaterEquals => BinaryOperator::GreaterOrEqual,
        SyntaxKind::AndAnd => BinaryOperator::And,
        SyntaxKind::BarBar => BinaryOperator::Or,
        _ => return None,
    })
}
