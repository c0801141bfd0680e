//! Keeps text that came from a program from controlling the terminal that shows it.

/// Spells out control characters, but for line ends and tabs.
pub(super) fn harmless(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if is_harmful(character) {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// Replaces control characters in source text without moving any offset. A lone CR ends a line in
/// FLAS but not for the renderer, so it becomes LF.
pub(super) fn harmless_source(text: &str) -> String {
    let replace = |(offset, character): (usize, char)| match character {
        '\r' if text[offset..].starts_with("\r\n") => '\r',
        '\r' => '\n',
        _ if !is_harmful(character) => character,
        _ => ['?', '¿', char::REPLACEMENT_CHARACTER][character.len_utf8() - 1],
    };
    text.char_indices().map(replace).collect()
}

/// Besides the control characters, those that reorder the text around them.
fn is_harmful(character: char) -> bool {
    (character.is_control() && !matches!(character, '\n' | '\t'))
        || matches!(character, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}
