//! Giving something a new name everywhere that it is mentioned.

mod scratch;
mod trial;

use flas_db::{Database, Db, Edit, File, Name, Origin, ROOT_PACKAGE, Span, TextRange};
use flas_hir::{Symbol, definition_span, package_named};
use flas_syntax::is_type_variable;

use crate::Position;
use crate::names::name_at;
use crate::references::{mentions, symbols_at};
use crate::symbols::name_of;

#[derive(Debug, Default)]
pub struct Rename {
    /// Those of each file are together and in order.
    pub edits: Vec<Edit>,
    /// When a package is renamed: its files, whose folders must take the new name.
    pub moved: Vec<File>,
}

/// The range of the name at a position, or a sentence on why it cannot be renamed.
pub fn prepare_rename(db: &dyn Db, position: Position) -> Result<TextRange, String> {
    let name = name_at(db, position).ok_or("There is no name here to rename.")?;
    symbols_at(db, position).into_iter().try_for_each(|symbol| check_own(db, symbol))?;
    Ok(name.range)
}

/// Refuses, with a sentence on why, if the program would not mean the same afterwards.
pub fn rename(db: &Database, position: Position, new_name: &str) -> Result<Rename, String> {
    prepare_rename(db, position)?;
    let mut symbols = symbols_at(db, position);
    let (symbol, old_name) = (symbols[0], name_of(db, symbols[0]));
    if new_name == old_name {
        return Ok(Rename::default());
    }
    check_spelling(symbol, old_name, new_name)?;
    let spans = spans_of_all(db, &mut symbols);
    symbols.iter().try_for_each(|&symbol| check_own(db, symbol))?;
    let edits = spans.into_iter().map(|place| Edit { place, text: new_name.to_owned() }).collect();
    let moved = match symbol {
        Symbol::Package(_) if package_named(db, Name::from(new_name)).is_some() => {
            return Err(format!("There is already a package named `{new_name}`."));
        }
        Symbol::Package(name) => package_named(db, name).map(|it| it.files(db).to_vec()),
        _ => None,
    };
    let rename = Rename { edits, moved: moved.unwrap_or_default() };
    trial::run(db, &rename, old_name, new_name)?;
    Ok(rename)
}

/// A test's zone may stand for a field of several templates, which must then all be renamed.
fn spans_of_all(db: &dyn Db, symbols: &mut Vec<Symbol>) -> Vec<Span> {
    loop {
        let found = mentions(db, symbols).into_iter();
        let mut spans: Vec<_> = found.map(|(file, it)| Span { file, range: it.range }).collect();
        spans.dedup();
        let known = symbols.len();
        let is_field = matches!(symbols[0], Symbol::DesignField(..));
        for zone in spans.iter().filter(|span| is_field && span.file.kind(db).holds_tests()) {
            let mut others =
                symbols_at(db, Position { file: zone.file, offset: zone.range.start() });
            others.retain(|symbol| !symbols.contains(symbol));
            symbols.extend(others);
        }
        if symbols.len() == known {
            return spans;
        }
    }
}

fn check_own(db: &dyn Db, symbol: Symbol) -> Result<(), String> {
    let name = name_of(db, symbol);
    let files = match symbol {
        Symbol::Package(_) if name == ROOT_PACKAGE => {
            return Err(format!("The name `{name}` is part of the language."));
        }
        Symbol::Package(package) => package_named(db, package).map(|it| it.files(db).to_vec()),
        _ => definition_span(db, symbol).map(|span| vec![span.file]),
    };
    let files = files.ok_or_else(|| format!("`{name}` is not defined in this project."))?;
    match files.iter().map(|file| file.origin(db)).find(|&origin| origin != Origin::Project) {
        None => Ok(()),
        Some(Origin::Library) => Err(format!("`{name}` belongs to the standard library.")),
        Some(_) => Err(format!("`{name}` belongs to an imported project; rename it from there.")),
    }
}

fn check_spelling(symbol: Symbol, old_name: &str, new_name: &str) -> Result<(), String> {
    let is_word = |word: &str, first: fn(&char) -> bool, others: &str| {
        word.chars().next().as_ref().is_some_and(first)
            && word.chars().all(|it| it.is_ascii_alphanumeric() || others.contains(it))
    };
    let lower = char::is_ascii_lowercase;
    let (is_valid, rule) = match symbol {
        Symbol::Package(_) => (
            new_name.split('.').all(|word| is_word(word, lower, "_")),
            "is words that start in lower case, with dots between them",
        ),
        Symbol::DesignTemplate(_) | Symbol::DesignField(..) => (
            is_word(new_name, lower, "_-"),
            "starts with a lower-case letter, and goes on with letters, digits, `-` and `_`",
        ),
        _ if old_name.starts_with(char::is_uppercase) => (
            is_word(new_name, char::is_ascii_uppercase, "_") && !is_type_variable(new_name),
            "starts with a capital, goes on with letters, digits and `_`, and is not like a type variable",
        ),
        _ => (
            is_word(new_name, lower, "_"),
            "starts with a lower-case letter, and goes on with letters, digits and `_`",
        ),
    };
    is_valid.then_some(()).ok_or_else(|| format!("`{new_name}` will not do: such a name {rule}."))
}
