//! The grammar: one function for each kind of line, and one for each form within a line.
//!
//! A rule for a line builds one node, and ends by saying what may be indented beneath the line.

mod assemblies;
mod declarations;
mod expressions;
mod functions;
mod patterns;
mod templates;
mod tests;
mod types;

use crate::Dialect;
use crate::parser::Parser;

pub(crate) fn file(parser: &mut Parser) {
    match parser.dialect {
        Dialect::Source | Dialect::Library => parser.top_level(declarations::top_level_line),
        Dialect::UnitTests => parser.top_level(tests::unit_test_line),
        Dialect::SystemTest => tests::system_test_file(parser),
        Dialect::ProtocolTests => tests::protocol_test_file(parser),
        Dialect::Assembly => parser.top_level(assemblies::top_level_line),
    }
}
