//! What each token of a file is, for colouring it by meaning.

use flas_db::{Db, File, TextRange};
use flas_hir::{BUILTINS, Role, Symbol, declaration, parse};
use flas_syntax::{SyntaxKind, SyntaxToken, is_type_variable};
use rustc_hash::FxHashMap;

use crate::names::names_in;
use crate::nesting::tokens_in;
use crate::symbols::{Kind, kind_of};

#[derive(Clone, Copy, Debug)]
pub struct Highlight {
    /// Within one line.
    pub range: TextRange,
    pub kind: Kind,
    pub is_definition: bool,
    pub is_from_library: bool,
    /// It is a state member, the one sort of name whose value changes.
    pub is_state: bool,
}

/// The highlights that touch `range`, in order and without overlaps.
pub fn highlights(db: &dyn Db, file: File, range: TextRange) -> Vec<Highlight> {
    let touches = |other: TextRange| other.intersect(range).is_some();
    let names = names_in(db, file, |definition| touches(definition.range));
    let mut names = names.iter().peekable();
    let mut known = FxHashMap::default();
    let mut all = Vec::new();
    for token in tokens_in(&parse(db, file).syntax()).filter(|token| touches(token.text_range())) {
        let range = token.text_range();
        while names.next_if(|name| name.range.end() <= range.start()).is_some() {}
        let is_word = token.kind() != SyntaxKind::String && !token.kind().is_trivia();
        all.extend(match names.peek().filter(|it| is_word && it.range.start() < range.end()) {
            Some(name) => {
                let look = known.entry(name.symbol).or_insert_with(|| look_of(db, name.symbol));
                Some(Highlight { range, is_definition: name.role != Role::Use, ..*look })
            }
            None => token_kind(&token).map(|kind| Highlight { range, ..plain(kind) }),
        });
    }
    all
}

fn plain(kind: Kind) -> Highlight {
    let range = TextRange::default();
    Highlight { range, kind, is_definition: false, is_from_library: false, is_state: false }
}

fn look_of(db: &dyn Db, symbol: Symbol) -> Highlight {
    let package = match symbol {
        Symbol::Def(def) => Some(def.package),
        Symbol::Type(name) | Symbol::Field(name, _) | Symbol::ContractMethod(name, _) => {
            Some(name.package)
        }
        _ => None,
    };
    let is_state = matches!(symbol, Symbol::Field(owner, name)
        if declaration(db, owner).is_some_and(|it| it.as_holder().is_some() && it.field(name).is_some()));
    let is_from_library = package == Some(BUILTINS.package);
    Highlight { is_state, is_from_library, ..plain(kind_of(db, symbol)) }
}

fn token_kind(token: &SyntaxToken) -> Option<Kind> {
    use SyntaxKind::*;
    let parent = token.parent()?.kind();
    Some(match token.kind() {
        Keyword => Kind::Keyword,
        Comment | LiterateComment => Kind::Comment,
        Number => Kind::Number,
        String | UnclosedString | FreeText => Kind::String,
        UpperName if is_type_variable(token.text()) => Kind::TypeVariable,
        DashedName if parent == Zone => Kind::DesignField,
        DashedName => Kind::Template,
        AttributeName => Kind::Field,
        LowerName if parent == HashEntry => Kind::Field,
        // The parameters of a contract's methods are not variables of any body.
        LowerName if parent == TypedPattern => Kind::Parameter,
        Equals | Bar | LeftArrow | RightArrow | FatArrow | Cancel => Kind::Operator,
        kind if matches!(parent, BinaryExpr | UnaryExpr) && !kind.is_trivia() => Kind::Operator,
        _ => return None,
    })
}
