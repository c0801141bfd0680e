//! From bytes to text, for every file that the toolchain reads.
//!
//! Byte-order marks are removed; line ends stay as they are.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flas_db::{Code, TextRange, TextSize};

use crate::Problem;

/// How far into a page its encoding may be declared.
const DECLARATION_REACH: usize = 4096;

/// Decodes code or a manifest. If that fails, the text is the best that can be made of it.
pub(crate) fn decode_source(bytes: Vec<u8>) -> (String, Option<Problem>) {
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return (String::new(), Some(bad_encoding(TextRange::default(), "this file is in UTF-32")));
    }
    match utf16_variant(&bytes) {
        Some(encoding) => decode_utf16(encoding, &bytes),
        None => decode_utf8(bytes),
    }
}

/// Decodes a page as a browser would, which never fails.
pub(crate) fn decode_page(bytes: &[u8]) -> String {
    let guess = || if str::from_utf8(bytes).is_ok() { UTF_8 } else { WINDOWS_1252 };
    let encoding = utf16_variant(bytes).or_else(|| declared_encoding(bytes)).unwrap_or_else(guess);
    // `decode` lets a byte-order mark overrule the encoding.
    without_mark(encoding.decode(bytes).0.into_owned())
}

pub(crate) fn without_mark(mut text: String) -> String {
    let marks = text.len() - text.trim_start_matches('\u{FEFF}').len();
    text.drain(..marks);
    text
}

fn decode_utf8(bytes: Vec<u8>) -> (String, Option<Problem>) {
    let error = match String::from_utf8(bytes) {
        Ok(text) => return (without_mark(text), None),
        Err(error) => error,
    };
    let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
    let start = without_mark(String::from_utf8_lossy(valid).into_owned()).len();
    let (likely, _) = WINDOWS_1252.decode_without_bom_handling(&rest[..1]);
    let problem =
        bad_encoding(replacement_at(start), "this file is in a legacy code page, not in UTF-8")
            .label(format!("the byte 0x{:02X}, which is `{likely}` in Windows-1252", rest[0]));
    (without_mark(String::from_utf8_lossy(error.as_bytes()).into_owned()), Some(problem))
}

fn decode_utf16(encoding: &'static Encoding, bytes: &[u8]) -> (String, Option<Problem>) {
    let (text, is_damaged) = encoding.decode_without_bom_handling(bytes);
    let text = without_mark(text.into_owned());
    let damage = if is_damaged { text.find(char::REPLACEMENT_CHARACTER) } else { None };
    let problem = damage.map(|start| {
        bad_encoding(replacement_at(start), "this file is in UTF-16, but is damaged")
            .label("half of a character")
    });
    (text, problem)
}

fn replacement_at(start: usize) -> TextRange {
    TextRange::at(TextSize::new(start as u32), TextSize::of(char::REPLACEMENT_CHARACTER))
}

fn bad_encoding(range: TextRange, message: &str) -> Problem {
    Problem::new(Code::BadEncoding, range, message).help("save the file as UTF-8")
}

/// Recognises UTF-16 by its mark, or by the zero byte that it gives each ASCII character.
fn utf16_variant(bytes: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return (encoding != UTF_8).then_some(encoding);
    }
    if !bytes.contains(&0) {
        return None;
    }
    let zeros = |side| bytes.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    let prevails = |ours: usize, theirs: usize| ours > 4 * theirs && ours * 16 >= bytes.len();
    match (zeros(0), zeros(1)) {
        (even, odd) if prevails(odd, even) => Some(UTF_16LE),
        (even, odd) if prevails(even, odd) => Some(UTF_16BE),
        _ => None,
    }
}

/// The encoding that a `<meta>` near the start names, in either of its two forms.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let start =
        String::from_utf8_lossy(&bytes[..bytes.len().min(DECLARATION_REACH)]).to_ascii_lowercase();
    let mut rest = start.as_str();
    loop {
        rest = rest.split_once('<')?.1;
        if rest.starts_with("!--") {
            rest = rest.split_once("-->")?.1;
        } else if let Some(encoding) = rest.strip_prefix("meta").and_then(charset_of_tag) {
            // A page that can be read as ASCII is not in UTF-16, whatever it says.
            return Some(encoding.output_encoding());
        }
    }
}

fn charset_of_tag(after_name: &str) -> Option<&'static Encoding> {
    let (attributes, _) = after_name.split_once('>')?;
    let value = attributes.split_once("charset")?.1.trim_start().strip_prefix('=')?;
    let is_delimiter = |it: char| it.is_ascii_whitespace() || matches!(it, '"' | '\'' | ';' | '/');
    Encoding::for_label(value.split(is_delimiter).find(|part| !part.is_empty())?.as_bytes())
}
