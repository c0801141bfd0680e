//! Reads the `flas-KIND-name` ids that mark templates and fields.

use text_size::{TextRange, TextSize};

use crate::{DesignError, DesignErrorKind, FieldKind, FieldRanges, TemplateKind};

const PREFIX: &str = "flas-";
/// A browser takes these for part of the id.
const TYPOGRAPHIC_QUOTES: [char; 5] = ['“', '”', '„', '‘', '’'];

/// Whether an id is meant to mark something.
pub(crate) fn is_marker(id: &str) -> bool {
    id.trim_start_matches(TYPOGRAPHIC_QUOTES).starts_with(PREFIX)
}

/// What an id declares.
pub(crate) struct Marker {
    pub(crate) role: Role,
    pub(crate) name: String,
    pub(crate) ranges: FieldRanges,
}

#[derive(Clone, Copy)]
pub(crate) enum Role {
    Template(TemplateKind),
    Field(FieldKind),
}

impl Marker {
    /// Reads an id that [`is_marker`] and is written at `range`.
    pub(crate) fn read(id: &str, range: TextRange) -> Result<Self, DesignError> {
        let Some(rest) = id.strip_prefix(PREFIX) else {
            return Err(DesignError { kind: DesignErrorKind::TypographicQuotes, range });
        };
        let (kind, name) = rest.split_once('-').unwrap_or((rest, ""));
        // With character references in the id, its parts cannot be found by their lengths.
        let is_verbatim = TextSize::of(id) == range.len();
        let part = |start: usize, text: &str| {
            let start = range.start() + TextSize::new(start as u32);
            if is_verbatim { TextRange::at(start, TextSize::of(text)) } else { range }
        };
        let Some(role) = Role::from_word(kind) else {
            let range = part(PREFIX.len(), kind);
            return Err(DesignError {
                kind: DesignErrorKind::UnknownKind { kind: kind.into() },
                range,
            });
        };
        if !is_name(name) {
            return Err(DesignError { kind: DesignErrorKind::BadName, range });
        }
        let ranges = FieldRanges { name: part(id.len() - name.len(), name), id: range };
        Ok(Self { role, name: name.into(), ranges })
    }
}

impl Role {
    fn from_word(word: &str) -> Option<Self> {
        let template = TemplateKind::ALL.into_iter().find(|kind| kind.as_str() == word);
        let field = FieldKind::ALL.into_iter().find(|kind| kind.as_str() == word);
        template.map(Self::Template).or(field.map(Self::Field))
    }
}

fn is_name(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_alphabetic())
        && text.chars().all(|next| next.is_ascii_alphanumeric() || matches!(next, '-' | '_'))
}
