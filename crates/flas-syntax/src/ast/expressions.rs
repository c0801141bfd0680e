//! The forms within a line: expressions, patterns and types.

use super::{AstNode, choice, nodes, own_tokens};
use crate::{SyntaxKind, SyntaxNode, SyntaxToken};

choice!(Expr {
    Literal(LiteralExpr),
    Name(NameExpr),
    Hole(HoleExpr),
    Member(MemberExpr),
    Apply(ApplyExpr),
    Unary(UnaryExpr),
    Binary(BinaryExpr),
    Paren(ParenExpr),
    Tuple(TupleExpr),
    List(ListExpr),
    Hash(HashExpr),
    Type(TypeExpr),
    Missing(MissingExpr),
});

choice!(Pattern {
    Name(NamePattern),
    Wildcard(WildcardPattern),
    Literal(LiteralPattern),
    List(ListPattern),
    Tuple(TuplePattern),
    Typed(TypedPattern),
    Struct(StructPattern),
});

choice!(Type {
    Named(NamedType),
    Function(FunctionType),
    Tuple(TupleType),
});

nodes! {
    LiteralExpr {}
    NameExpr {}
    HoleExpr {}
    MemberExpr { receiver: child Expr, }
    /// The function comes first among its parts, and then each argument.
    ApplyExpr { parts: children Expr, }
    UnaryExpr { operand: child Expr, }
    BinaryExpr { left: child Expr, right: second Expr, }
    ParenExpr { inner: child Expr, }
    TupleExpr { items: children Expr, }
    ListExpr { items: children Expr, }
    HashExpr { entries: children HashEntry, }
    HashEntry { value: child Expr, }
    /// Its keyword tells which operation it is.
    TypeExpr { written_type: child Type, operand: child Expr, }
    MissingExpr {}

    NamePattern { name: token LowerName, }
    WildcardPattern {}
    LiteralPattern { minus: token Minus, number: token Number, string: token String, }
    ListPattern { items: children Pattern, }
    /// With one item, only a pattern in parentheses.
    TuplePattern { items: children Pattern, }
    TypedPattern { written_type: child Type, name: token LowerName, }
    /// A type alone, with fields by name, or with fields in order.
    StructPattern { written_type: child Type, fields: children FieldPattern, positional: children Pattern, }
    FieldPattern { name: token LowerName, pattern: child Pattern, }

    NamedType { arguments: children Type, bracket: token OpenBracket, }
    FunctionType { parameter: child Type, result: second Type, }
    /// With one item, only a type in parentheses.
    TupleType { items: children Type, }
}

impl LiteralExpr {
    pub fn token(&self) -> Option<SyntaxToken> {
        self.0.first_token()
    }
}

impl NameExpr {
    pub fn name(&self) -> Option<SyntaxToken> {
        self.0.first_token()
    }
}

impl MemberExpr {
    pub fn name(&self) -> Option<SyntaxToken> {
        self.0.last_token().filter(is_name)
    }
}

impl UnaryExpr {
    pub fn operator(&self) -> Option<SyntaxToken> {
        own_tokens(&self.0).next()
    }
}

impl BinaryExpr {
    pub fn operator(&self) -> Option<SyntaxToken> {
        own_tokens(&self.0).next()
    }
}

impl HashEntry {
    /// A name or a string.
    pub fn key(&self) -> Option<SyntaxToken> {
        own_tokens(&self.0).next()
    }
}

impl NamedType {
    /// The names before and after its dots.
    pub fn segments(&self) -> impl Iterator<Item = SyntaxToken> + use<> {
        own_tokens(&self.0).filter(is_name)
    }
}

fn is_name(token: &SyntaxToken) -> bool {
    matches!(token.kind(), SyntaxKind::LowerName | SyntaxKind::UpperName)
}
