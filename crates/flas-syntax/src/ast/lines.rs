//! The kinds of line. [`AstNode::lines`] gives what is indented beneath each.

use super::{AstNode, Expr, NamedType, Pattern, Type, choice, nodes, own_tokens, tokens};
use crate::{SyntaxKind, SyntaxNode, SyntaxToken};

choice!(
    /// A line of a source file, of a holder or of a nested scope. The parser has checked that it
    /// may be where it is.
    Item {
        Struct(StructDeclaration),
        Union(UnionDeclaration),
        Contract(ContractDeclaration),
        Holder(HolderDeclaration),
        NativeType(NativeType),
        NativeFunction(NativeFunction),
        Function(FunctionCase),
        Tuple(TupleDefinition),
        Method(Method),
        Handler(HandlerDefinition),
        State(State),
        Requires(Requires),
        Implementation(Implementation),
        Template(Template),
    }
);

choice!(Action {
    Send(SendAction),
    Assign(AssignAction),
});

choice!(Customization {
    Style(StyleLine),
    Event(EventLine),
    Attribute(AttributeLine),
});

nodes! {
    SourceFile {
        items: children Item,
        protocol: child Protocol,
        tests: children Test,
        shared_data: children Step,
        assembly: children AssemblyLine,
    }

    StructDeclaration { name: token UpperName, parameters: child TypeParameters, }
    UnionDeclaration { name: token UpperName, parameters: child TypeParameters, }
    ContractDeclaration { name: token UpperName, }
    HolderDeclaration { name: token UpperName, parameters: child TypeParameters, }
    NativeType { name: token UpperName, }
    NativeFunction {
        name: token LowerName,
        parameters: children Pattern,
        handler: child HandlerParameter,
        result: child Type,
    }
    TypeParameters { names: tokens UpperName, }
    FieldDeclaration { written_type: child Type, name: token LowerName, initializer: child Expr, }
    UnionMember { written_type: child NamedType, }
    ContractMethod { name: token LowerName, parameters: children Pattern, handler: child HandlerParameter, }
    /// What follows `->`: a pattern in a method's heading, a value in a test step.
    HandlerParameter { pattern: child Pattern, value: child Expr, }
    State {}
    Requires { contract: child NamedType, name: token LowerName, }
    Implementation { contract: child NamedType, name: token LowerName, }

    /// It has a value and nested definitions beneath, or else equations beneath.
    FunctionCase { name: token LowerName, parameters: children Pattern, value: child Expr, }
    Equation { expressions: children Expr, }
    TupleDefinition { names: tokens LowerName, value: child Expr, }
    /// A `method`, `ctor` or `event`, or, without a keyword, a method of a contract.
    Method { name: token LowerName, parameters: children Pattern, handler: child HandlerParameter, }
    MethodGuard { condition: child Expr, }
    SendAction { message: child Expr, subscription: second Expr, }
    AssignAction { target: child Expr, value: second Expr, }
    HandlerDefinition { contract: child NamedType, name: token UpperName, parameters: children Pattern, }

    Template { name: token DashedName, chain: children Pattern, }
    FieldBinding { name: token DashedName, value: child BoundValue, }
    BindingOption { condition: child Expr, value: child BoundValue, }
    BoundValue { value: child Expr, template: token DashedName, }
    StyleLine { condition: child Expr, styles: child Styles, otherwise: second Styles, }
    Styles { items: children Expr, }
    EventLine { handler: token LowerName, }
    AttributeLine { name: token AttributeName, value: child Expr, }

    Protocol { contract: child NamedType, name: token LowerName, }
    /// A `test`, `ignore`, `configure` or `finally`.
    Test {}
    /// Its keyword tells which step it is, and so which of these parts it has.
    Step {
        expressions: children Expr,
        written_type: child Type,
        name: token LowerName,
        introduced: token IntroducedName,
        handler: child HandlerParameter,
        zone: child Zone,
        template: token DashedName,
        cancel: token Cancel,
        number: token Number,
        string: token String,
    }
    DataField { name: token LowerName, value: child Expr, }
    ValueLine { value: child Expr, }
    TextLine {}
    Zone {}
    /// Its keyword tells which line it is.
    AssemblyLine { string: token String, types: children NamedType, }
    CardBinding { name: token LowerName, card: child NamedType, }
}

impl Test {
    pub fn description(&self) -> String {
        free_text(&self.0)
    }
}

impl TextLine {
    pub fn text(&self) -> String {
        free_text(&self.0)
    }
}

impl Step {
    /// The keywords after the first, such as `text` and `contains`.
    pub fn options(&self) -> impl Iterator<Item = SyntaxToken> + use<> {
        tokens(&self.0, SyntaxKind::Keyword).skip(1)
    }
}

impl Zone {
    /// Its names, numbers, dots and colons, or the one `_`.
    pub fn parts(&self) -> impl Iterator<Item = SyntaxToken> + use<> {
        own_tokens(&self.0)
    }
}

fn free_text(node: &SyntaxNode) -> String {
    let parts = tokens(node, SyntaxKind::FreeText).map(|part| part.text().trim().to_owned());
    parts.collect::<Vec<_>>().join(" ")
}
