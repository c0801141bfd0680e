//! The parameters of whatever the cursor is giving arguments to.

use std::ops::Range;

use flas_db::{Db, File, TextRange, TextSize};
use flas_hir::{Symbol, parse};
use flas_syntax::ast::{self, AstNode};
use flas_syntax::{SyntaxKind, SyntaxNode, SyntaxToken};

use crate::Position;
use crate::names::name_at;
use crate::nesting::{Nesting, is_line, token_after, tokens_until};
use crate::symbols::{documentation, name_of};
use crate::typing::{Typed, parameter_names, type_at, type_of};

#[derive(Debug)]
pub struct SignatureHelp {
    /// Such as `take (Number count) (List[A] list) = List[A]`.
    pub label: String,
    /// Where each parameter is in the label, which is ASCII.
    pub parameters: Vec<Range<usize>>,
    pub active: usize,
    pub documentation: Option<String>,
}

/// Something that is being given arguments.
pub(crate) struct Application {
    symbol: Symbol,
    /// The callee as an expression, or only its name in a test's step.
    callee: TextRange,
    /// The index of the argument that the cursor is in or would start.
    active: usize,
}

pub fn signature_help(db: &dyn Db, position: Position) -> Option<SignatureHelp> {
    let Application { symbol, active, .. } = application_at(db, position)?;
    let package = position.file.package(db);
    let names = parameter_names(db, symbol).unwrap_or_default();
    let (types, result) = type_of(db, symbol)?.split(usize::MAX);
    let mut label = name_of(db, symbol).to_owned();
    let mut parameters = Vec::new();
    for (index, parameter) in types.iter().enumerate() {
        let name = names.get(index).filter(|name| !name.is_empty()).map_or("_", |it| it.as_str());
        let start = label.len() + 1;
        label += &format!(" ({} {name})", parameter.show(package));
        parameters.push(start..label.len());
    }
    if !matches!(symbol, Symbol::ContractMethod(..)) {
        label += &format!(" = {}", result.show(package));
    }
    Some(SignatureHelp { label, parameters, active, documentation: documentation(db, symbol) })
}

impl Application {
    /// The type that the argument at the cursor should have.
    pub(crate) fn expected(&self, db: &dyn Db, file: File) -> Option<Typed> {
        let general = type_of(db, self.symbol);
        let types = general.into_iter().chain(type_at(db, file, self.callee));
        let mut parameters =
            types.filter_map(|it| it.split(usize::MAX).0.into_iter().nth(self.active));
        parameters.find(|it| it.whole.name().is_some())
    }
}

/// The innermost application around a position whose callee takes an argument there.
pub(crate) fn application_at(db: &dyn Db, position: Position) -> Option<Application> {
    let Position { file, offset } = position;
    let line = Nesting::at(db, position).line?;
    let touched = token_after(&parse(db, file).syntax(), offset)
        .filter(|it| it.text_range().start() < offset && !it.kind().is_trivia());
    let token = touched.or_else(|| tokens_until(&line, offset).pop())?;
    let within = token.parent_ancestors().take_while(|node| !is_line(node)).chain([line.clone()]);
    within.filter_map(|node| parts(&node, &token, offset)).find_map(|(callee, arguments)| {
        let name = name_at(db, Position { file, offset: callee.end() })?;
        let active = arguments.iter().filter(|argument| argument.end() < offset).count();
        let arity = type_of(db, name.symbol)?.split(usize::MAX).0.len();
        let fits = name.range.end() == callee.end() && active < arity;
        fits.then_some(Application { symbol: name.symbol, callee, active })
    })
}

/// The callee and the arguments so far, if a node is an application that goes on at `offset`.
fn parts(
    node: &SyntaxNode,
    last: &SyntaxToken,
    offset: TextSize,
) -> Option<(TextRange, Vec<TextRange>)> {
    let mut ranges = node.children().filter_map(ast::Expr::cast).map(|it| it.range());
    let callee = match node.kind() {
        SyntaxKind::ApplyExpr => ranges.next()?,
        SyntaxKind::Step => {
            ranges.next();
            ast::Step::cast(node.clone())?.name()?.text_range()
        }
        // A name with a space after it is about to be applied, unless it is an argument itself.
        SyntaxKind::NameExpr | SyntaxKind::MemberExpr
            if node.text_range().end() == last.text_range().end() && !is_argument(node) =>
        {
            return (node.text_range().end() < offset).then(|| (node.text_range(), Vec::new()));
        }
        _ => return None,
    };
    (callee.end() < offset).then(|| (callee, ranges.collect()))
}

fn is_argument(node: &SyntaxNode) -> bool {
    let in_step = |step: ast::Step| step.name().is_some() && !step.has_keyword("data");
    node.parent().is_some_and(|parent| {
        parent.kind() == SyntaxKind::ApplyExpr || ast::Step::cast(parent).is_some_and(in_step)
    })
}
