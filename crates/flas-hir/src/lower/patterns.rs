//! Lowers patterns, binding their variables in the current scope.

use flas_db::{Code, NameMap, TextRange};
use flas_syntax::ast::{self, AstNode, string_value};

use super::Lowering;
use super::types::Variables;
use crate::body::{FieldKey, FieldPattern, LocalKind, Number, Pattern, PatternId};
use crate::outline::name_of;
use crate::{BUILTINS, ItemKind, Role, Symbol, Type, TypeKind, TypeName};

/// Each item of a list pattern nests the rest a level deeper, in the compiler and in its output.
const LIST_PATTERN_LIMIT: usize = 100;

impl Lowering<'_> {
    pub(super) fn pattern(&mut self, node: &ast::Pattern) -> PatternId {
        let pattern = match node {
            ast::Pattern::Name(it) => {
                Pattern::Anything(it.name().map(|name| self.bind(&name, LocalKind::Parameter)))
            }
            ast::Pattern::Wildcard(_) => Pattern::Anything(None),
            ast::Pattern::Literal(it) => literal(it),
            ast::Pattern::List(it) => return self.list_pattern(it),
            ast::Pattern::Tuple(it) => {
                let items: Box<[_]> = it.items().map(|item| self.pattern(&item)).collect();
                match items[..] {
                    [] => unknown(),
                    [only] => return only,
                    _ => Pattern::Tuple(items),
                }
            }
            ast::Pattern::Typed(it) => {
                let declared = self.optional_type(it.written_type(), Variables::Free);
                Pattern::Typed(
                    declared,
                    it.name().map(|name| self.bind(&name, LocalKind::Parameter)),
                )
            }
            ast::Pattern::Struct(it) => self.struct_pattern(it),
        };
        self.add_pattern(pattern, node.range())
    }

    fn list_pattern(&mut self, node: &ast::ListPattern) -> PatternId {
        let items: Vec<_> = node.items().map(|item| self.pattern(&item)).collect();
        if items.len() > LIST_PATTERN_LIMIT {
            let message = format!("this list pattern has more than {LIST_PATTERN_LIMIT} items");
            self.report(
                self.error(Code::LimitExceeded, node.range(), message)
                    .help("compare with `==` in a guard"),
            );
            return self.add_pattern(unknown(), node.range());
        }
        let end = self.add_pattern(Pattern::Struct(BUILTINS.nil, Box::default()), node.range());
        items.into_iter().rfold(end, |rest, item| {
            self.add_pattern(Pattern::Struct(BUILTINS.cons, in_order([item, rest])), node.range())
        })
    }

    fn struct_pattern(&mut self, node: &ast::StructPattern) -> Pattern {
        let Some(ast::Type::Named(written)) = node.written_type() else {
            return Pattern::Typed(self.optional_type(node.written_type(), Variables::Free), None);
        };
        let has_fields = node.fields().next().is_some() || node.positional().next().is_some();
        if !has_fields && written.bracket().is_some() {
            return Pattern::Typed(self.named_type(&written, Variables::Free), None);
        }
        let found = self.find_type(&written.segments().collect::<Vec<_>>());
        let name = found.map(|found| found.type_name());
        let mut fields = in_order(node.positional().map(|it| self.pattern(&it))).into_vec();
        let mut seen = NameMap::default();
        fields
            .extend(node.fields().filter_map(|field| self.field_pattern(name, &field, &mut seen)));
        let Some((name, ItemKind::Type { kind, parameters })) =
            name.zip(found.map(|found| found.kind))
        else {
            return unknown();
        };
        match kind {
            TypeKind::Struct { .. } => Pattern::Struct(name, fields.into()),
            _ if !has_fields => {
                let variable =
                    |index| Type::Variable(format!("{}.{index}", self.next_pattern_id()).into());
                Pattern::Typed(Type::Named(name, (0..*parameters).map(variable).collect()), None)
            }
            _ => {
                let message =
                    format!("`{}` is {}, so it has no fields to match", name.name, kind.describe());
                let error = self.error(Code::BadPattern, written.range(), message);
                self.report(
                    error.help(format!("to name the whole value, write `({} value)`", name.name)),
                );
                unknown()
            }
        }
    }

    /// Makes the unwritten arguments of a bare `List` pattern differ from those of all others.
    fn next_pattern_id(&self) -> u32 {
        self.arenas.patterns.len() as u32
    }

    fn field_pattern(
        &mut self,
        owner: Option<TypeName>,
        node: &ast::FieldPattern,
        seen: &mut NameMap<TextRange>,
    ) -> Option<FieldPattern> {
        let pattern = self.pattern(&node.pattern()?);
        let token = node.name().filter(|name| self.is_first(seen, name))?;
        if let Some(owner) = owner {
            self.record(&token, Symbol::Field(owner, name_of(&token)), Role::Use);
        }
        Some(FieldPattern {
            field: FieldKey::Named(name_of(&token), self.mark(token.text_range())),
            pattern,
        })
    }
}

fn in_order(patterns: impl IntoIterator<Item = PatternId>) -> Box<[FieldPattern]> {
    let field = |(index, pattern)| FieldPattern { field: FieldKey::Position(index), pattern };
    patterns.into_iter().enumerate().map(field).collect()
}

fn literal(node: &ast::LiteralPattern) -> Pattern {
    if let Some(string) = node.string() {
        return Pattern::String(string_value(&string).into());
    }
    let sign = if node.minus().is_some() { -1.0 } else { 1.0 };
    let value = node.number().and_then(|number| number.text().parse::<f64>().ok());
    value.map_or_else(unknown, |value| Pattern::Number(Number::new(sign * value)))
}

pub(super) fn unknown() -> Pattern {
    Pattern::Typed(Type::Unknown, None)
}
