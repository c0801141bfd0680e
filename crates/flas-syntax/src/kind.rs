//! The kinds of token and node, and the patterns that the lexer finds tokens by.

use logos::Logos;

macro_rules! kinds {
    ($($(#[$attribute:meta])* $kind:ident,)*) => {
        #[derive(Logos, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(u16)]
        pub enum SyntaxKind {
            $($(#[$attribute])* $kind,)*
        }

        const ALL_KINDS: &[SyntaxKind] = &[$(SyntaxKind::$kind,)*];
    };
}

kinds! {
    // Trivia.
    #[regex(r"[ \t\x0B\x0C\u{A0}\u{2000}-\u{200A}\u{202F}\u{3000}]+")] Whitespace,
    /// The tabs at the start of a line.
    Indent,
    Newline,
    #[regex(r"//.*", allow_greedy = true)] Comment,
    /// A line that does not start with a tab.
    LiterateComment,

    // Words and literals.
    #[regex("[a-z][A-Za-z0-9_]*")] LowerName,
    #[regex("[A-Z][A-Za-z0-9_]*")] UpperName,
    /// `_handler`, which introduces a variable in a test.
    #[regex("_[a-z][A-Za-z0-9_]*")] IntroducedName,
    /// `@disabled` or `@style.width`, in a template.
    #[regex("@[A-Za-z][A-Za-z0-9_:.-]*")] AttributeName,
    /// The name of a template or of one of its fields, which may hold hyphens.
    DashedName,
    /// A lower-case word in a place where it has a meaning. No word is reserved.
    Keyword,
    /// A description, expected text or ignored line, taken as it stands.
    FreeText,
    #[regex(r"([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")] Number,
    #[regex(r#""([^"]|"")*"|'([^']|'')*'"#)] String,
    #[regex(r#""([^"]|"")*|'([^']|'')*"#)] UnclosedString,

    // Punctuation and operators.
    #[token("_")] Underscore,
    #[token("(")] OpenParen,
    #[token(")")] CloseParen,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token(",")] Comma,
    #[token(".")] Dot,
    #[token(":")] Colon,
    #[token("=")] Equals,
    #[token("|")] Bar,
    #[token("<-")] LeftArrow,
    #[token("->")] RightArrow,
    #[token("=>")] FatArrow,
    #[token("<~")] Cancel,
    #[token("!")] Bang,
    #[token("*")] Star,
    #[token("/")] Slash,
    #[token("%")] Percent,
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("++")] PlusPlus,
    #[token("==")] EqualsEquals,
    #[token("<>")] #[token("!=")] NotEquals,
    #[token("<")] Less,
    #[token("<=")] LessEquals,
    #[token(">")] Greater,
    #[token(">=")] GreaterEquals,
    #[token("&&")] AndAnd,
    #[token("||")] BarBar,
    Stray,
    /// What the parser sees past the last token of a line. It is never in a tree.
    EndOfLine,

    SourceFile,
    /// The lines indented beneath a line, as the last child of that line's node.
    Block,
    /// Text that could not be parsed.
    Error,

    // Declarations.
    StructDeclaration,
    UnionDeclaration,
    ContractDeclaration,
    /// An object, agent, card or service.
    HolderDeclaration,
    NativeType,
    NativeFunction,
    TypeParameters,
    FieldDeclaration,
    UnionMember,
    ContractMethod,
    HandlerParameter,
    State,
    Requires,
    Implementation,

    // Functions and methods.
    FunctionCase,
    Equation,
    TupleDefinition,
    Method,
    MethodGuard,
    SendAction,
    AssignAction,
    HandlerDefinition,

    // Templates.
    Template,
    FieldBinding,
    BindingOption,
    BoundValue,
    StyleLine,
    Styles,
    EventLine,
    AttributeLine,

    // Tests and assemblies.
    Protocol,
    Test,
    Step,
    DataField,
    ValueLine,
    TextLine,
    Zone,
    AssemblyLine,
    CardBinding,

    // Types.
    NamedType,
    FunctionType,
    TupleType,

    // Patterns.
    NamePattern,
    WildcardPattern,
    LiteralPattern,
    ListPattern,
    TuplePattern,
    TypedPattern,
    StructPattern,
    FieldPattern,

    // Expressions.
    LiteralExpr,
    NameExpr,
    HoleExpr,
    MemberExpr,
    ApplyExpr,
    UnaryExpr,
    BinaryExpr,
    ParenExpr,
    TupleExpr,
    ListExpr,
    HashExpr,
    HashEntry,
    /// `cast`, `istype`, `isa` or `type`.
    TypeExpr,
    /// Stands where an expression should be and is not.
    MissingExpr,
}

impl SyntaxKind {
    pub fn is_trivia(self) -> bool {
        self <= Self::LiterateComment
    }
}

/// Ties rowan's untyped trees to [`SyntaxKind`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Flas {}

impl rowan::Language for Flas {
    type Kind = SyntaxKind;

    fn kind_from_raw(raw: rowan::SyntaxKind) -> SyntaxKind {
        ALL_KINDS[usize::from(raw.0)]
    }

    fn kind_to_raw(kind: SyntaxKind) -> rowan::SyntaxKind {
        rowan::SyntaxKind(kind as u16)
    }
}

pub type SyntaxNode = rowan::SyntaxNode<Flas>;
pub type SyntaxToken = rowan::SyntaxToken<Flas>;
pub type SyntaxElement = rowan::SyntaxElement<Flas>;
