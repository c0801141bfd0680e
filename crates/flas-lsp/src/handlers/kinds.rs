//! The nearest that LSP has to each kind of thing in FLAS.

use flas_ide::Kind;
use tower_lsp::lsp_types::{CompletionItemKind, SemanticTokenType, SymbolKind};

pub(super) struct Look {
    pub symbol: SymbolKind,
    pub completion: CompletionItemKind,
    pub token: SemanticTokenType,
}

pub(super) fn look(kind: Kind) -> Look {
    use {CompletionItemKind as Item, SemanticTokenType as Token, SymbolKind as Symbol};
    let (symbol, completion, token) = match kind {
        Kind::Package | Kind::Route => (Symbol::MODULE, Item::MODULE, Token::NAMESPACE),
        Kind::BuiltinType => (Symbol::STRUCT, Item::STRUCT, Token::TYPE),
        Kind::Struct => (Symbol::STRUCT, Item::STRUCT, Token::STRUCT),
        Kind::Union => (Symbol::ENUM, Item::ENUM, Token::ENUM),
        Kind::Contract => (Symbol::INTERFACE, Item::INTERFACE, Token::INTERFACE),
        Kind::Object | Kind::Actor | Kind::Handler => (Symbol::CLASS, Item::CLASS, Token::CLASS),
        Kind::TypeVariable => (Symbol::TYPE_PARAMETER, Item::TYPE_PARAMETER, Token::TYPE_PARAMETER),
        Kind::Function | Kind::Test => (Symbol::FUNCTION, Item::FUNCTION, Token::FUNCTION),
        Kind::Constant => (Symbol::CONSTANT, Item::CONSTANT, Token::VARIABLE),
        Kind::Constructor => (Symbol::CONSTRUCTOR, Item::CONSTRUCTOR, Token::METHOD),
        Kind::Method => (Symbol::METHOD, Item::METHOD, Token::METHOD),
        Kind::Event => (Symbol::EVENT, Item::EVENT, Token::EVENT),
        Kind::Field => (Symbol::FIELD, Item::FIELD, Token::PROPERTY),
        Kind::Parameter => (Symbol::VARIABLE, Item::VARIABLE, Token::PARAMETER),
        Kind::Variable => (Symbol::VARIABLE, Item::VARIABLE, Token::VARIABLE),
        Kind::Template => (Symbol::OBJECT, Item::REFERENCE, Token::MACRO),
        Kind::DesignField => (Symbol::PROPERTY, Item::PROPERTY, Token::ENUM_MEMBER),
        Kind::Style | Kind::String => (Symbol::STRING, Item::VALUE, Token::STRING),
        Kind::Keyword => (Symbol::KEY, Item::KEYWORD, Token::KEYWORD),
        Kind::Operator => (Symbol::OPERATOR, Item::OPERATOR, Token::OPERATOR),
        Kind::Number => (Symbol::NUMBER, Item::VALUE, Token::NUMBER),
        Kind::Comment => (Symbol::STRING, Item::TEXT, Token::COMMENT),
    };
    Look { symbol, completion, token }
}
