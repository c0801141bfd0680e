//! Tells the minifier which properties to rename, and to what.

use oxc_ast::ast;
use oxc_ast_visit::Visit;
use oxc_minifier::ManglePropertiesOptions;
use rustc_hash::FxHashSet;

/// A name that starts with `$` still does, as the runtime tells its own from a program's by that.
pub(super) fn options(
    program: &ast::Program<'_>,
    properties: &[&str],
) -> Result<ManglePropertiesOptions, String> {
    let mut spelled = Spelled::default();
    spelled.visit_program(program);
    let mut names = properties.to_vec();
    names.retain(|&name| !spelled.strings.contains(name));
    let pattern = format!("^({})$", names.join("|").replace('$', r"\$"));
    let mut options = ManglePropertiesOptions::from_pattern(&pattern)?;
    let reserved_names = names.into_iter().filter(|name| name.starts_with('$'));
    let free_names = (0..)
        .map(short_name)
        .filter(|name| !spelled.strings.contains(name) && !spelled.properties.contains(name));
    for (name, short) in reserved_names.zip(free_names) {
        options.cache.insert(name.into(), Some(short.into())).map_err(|it| it.to_string())?;
    }
    Ok(options)
}

/// `$` and some letters. The commonest letters come first, as those compress best.
fn short_name(index: usize) -> String {
    const LETTERS: &[u8] = b"etnriaoslcudfphmgvbywxkjqzETNRIAOSLCUDFPHMGVBYWXKJQZ";
    let first =
        if index < LETTERS.len() { "$".into() } else { short_name(index / LETTERS.len() - 1) };
    format!("{first}{}", char::from(LETTERS[index % LETTERS.len()]))
}

/// The strings and the names of properties that are in a module.
#[derive(Default)]
struct Spelled {
    strings: FxHashSet<String>,
    properties: FxHashSet<String>,
}

impl<'a> Visit<'a> for Spelled {
    fn visit_string_literal(&mut self, literal: &ast::StringLiteral<'a>) {
        self.strings.insert(literal.value.to_string());
    }

    fn visit_identifier_name(&mut self, name: &ast::IdentifierName<'a>) {
        self.properties.insert(name.name.to_string());
    }
}
