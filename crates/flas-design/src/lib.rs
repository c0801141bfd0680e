//! Splits a designer's HTML into templates and their fields.
//!
//! An id of the form `flas-KIND-name` marks a template (`card`, `item`) or a field of the nearest
//! template around it (`content`, `container`, `style`, `punnet`). The page is parsed as a browser
//! parses it, so the compiler and the designer agree on what is inside what.
//!
//! This crate knows nothing of salsa or of the FLAS language.

mod document;
mod marker;
mod model;
mod parse;
mod splitter;
#[cfg(test)]
mod tests;

pub use model::{
    Design, DesignError, DesignErrorKind, Element, Field, FieldElement, FieldKind, FieldRanges,
    Node, Template, TemplateKind, TemplateRanges,
};

/// How deep elements may nest. Browsers themselves stop nesting at twice this depth.
pub const MAX_DEPTH: usize = 256;

/// Finds the templates of a page. Any text gives a result.
pub fn split(html: &str) -> Design {
    splitter::split(&parse::parse(html))
}
