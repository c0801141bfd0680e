//! Semantic tokens.

use flas_db::{File, TextRange, TextSize};
use flas_ide::{Highlight, Kind};
use tower_lsp::lsp_types::*;

use super::kinds::look;
use crate::snapshot::Snapshot;

const TYPES: &[SemanticTokenType] = &[
    SemanticTokenType::NAMESPACE,
    SemanticTokenType::TYPE,
    SemanticTokenType::STRUCT,
    SemanticTokenType::ENUM,
    SemanticTokenType::INTERFACE,
    SemanticTokenType::CLASS,
    SemanticTokenType::TYPE_PARAMETER,
    SemanticTokenType::FUNCTION,
    SemanticTokenType::METHOD,
    SemanticTokenType::EVENT,
    SemanticTokenType::PROPERTY,
    SemanticTokenType::PARAMETER,
    SemanticTokenType::VARIABLE,
    SemanticTokenType::MACRO,
    SemanticTokenType::ENUM_MEMBER,
    SemanticTokenType::KEYWORD,
    SemanticTokenType::OPERATOR,
    SemanticTokenType::NUMBER,
    SemanticTokenType::STRING,
    SemanticTokenType::COMMENT,
];

type Test = fn(&Highlight) -> bool;

const MODIFIERS: &[(SemanticTokenModifier, Test)] = &[
    (SemanticTokenModifier::DECLARATION, |it| it.is_definition),
    (SemanticTokenModifier::DEFAULT_LIBRARY, |it| it.is_from_library),
    (SemanticTokenModifier::READONLY, |it| it.kind == Kind::Constant),
    (SemanticTokenModifier::new("mutable"), |it| it.is_state),
];

pub(crate) fn legend() -> SemanticTokensLegend {
    let token_modifiers = MODIFIERS.iter().map(|(modifier, _)| modifier.clone()).collect();
    SemanticTokensLegend { token_types: TYPES.to_vec(), token_modifiers }
}

pub(crate) fn tokens(
    snapshot: &Snapshot,
    file: File,
    range: Option<Range>,
) -> Option<SemanticTokens> {
    snapshot.is_code(file).then_some(())?;
    let positions = snapshot.positions(file);
    let whole = TextRange::up_to(TextSize::of(file.text(&snapshot.db)));
    let range = range.map_or(whole, |range| positions.offsets(range));
    let mut previous = Position::default();
    let encode = |highlight: Highlight| {
        let wanted = look(highlight.kind).token;
        let token_type = TYPES.iter().position(|it| *it == wanted)? as u32;
        let Range { start, end } = positions.range(highlight.range);
        let before = std::mem::replace(&mut previous, start);
        let bits =
            MODIFIERS.iter().enumerate().map(|(bit, (_, has))| u32::from(has(&highlight)) << bit);
        Some(SemanticToken {
            delta_line: start.line - before.line,
            delta_start: start.character
                - if start.line == before.line { before.character } else { 0 },
            length: end.character - start.character,
            token_type,
            token_modifiers_bitset: bits.sum(),
        })
    };
    let data =
        flas_ide::highlights(&snapshot.db, file, range).into_iter().filter_map(encode).collect();
    Some(SemanticTokens { result_id: None, data })
}
