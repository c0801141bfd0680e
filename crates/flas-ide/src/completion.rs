//! What can be typed at a place.
//!
//! Half-typed lines seldom parse, so `place` reads the tokens before the cursor and the lines
//! above it to tell what is wanted. The other modules each list one sort of thing.

mod attributes;
mod classes;
mod designs;
mod members;
mod names;
mod place;

use flas_db::{Db, Name, TextRange};
use flas_hir::Symbol;
use rustc_hash::FxHashSet;

pub use self::classes::may_complete_classes;
use self::place::{Cursor, Wanted};
use crate::Position;
use crate::hover::heading;
use crate::keywords::Keyword;
use crate::scope::Scope;
use crate::symbols::{Kind, defining_line, documentation, kind_of, name_of};
use crate::typing::type_of;

#[derive(Debug)]
pub struct Completions {
    /// The part of a word that has been typed, which each completion replaces.
    pub range: TextRange,
    /// The likeliest first. Each has the typed letters in it, in order.
    pub items: Vec<Completion>,
}

#[derive(Debug)]
pub struct Completion {
    pub label: String,
    pub kind: Kind,
    /// Its type or its declaration.
    pub detail: Option<String>,
    pub documentation: Option<String>,
    /// What to insert, if that is more than the label.
    pub text: Option<String>,
    /// What the typed word is matched against, if that is less than the label.
    pub filter: Option<String>,
}

/// `style_sheets` are the texts of the designs' CSS files, which matter only where
/// [`may_complete_classes`] says so.
pub fn completions(
    db: &dyn Db,
    position: Position,
    style_sheets: &[String],
) -> Option<Completions> {
    let mut cursor = Cursor::new(db, position)?;
    let wanted = cursor.wanted()?;
    let mut list = List { db, cursor: &cursor, items: Vec::new(), labels: FxHashSet::default() };
    match wanted {
        Wanted::Keywords(keywords) => list.keywords(&keywords),
        Wanted::Values => list.values(),
        Wanted::Locals => list.symbols(list.scope().locals()),
        Wanted::Targets => list.targets(),
        Wanted::Types(filter) => list.types(filter),
        Wanted::AfterDot(filter) => list.after_dot(filter),
        Wanted::MissingMethods(block) => list.missing_methods(&block),
        Wanted::StepMethods(subject) => list.step_methods(subject),
        Wanted::Fields(written, suffix) => list.fields(written, suffix),
        Wanted::Events => list.events(),
        Wanted::UnboundFields(template) => list.unbound_fields(&template),
        Wanted::DesignTemplates => list.design_templates(),
        Wanted::OwnTemplates => list.own_templates(),
        Wanted::Zones(zone) => list.zones(&zone),
        Wanted::Classes => list.classes(style_sheets),
        Wanted::Attributes(suffix) => list.attributes(suffix),
        Wanted::Ids => list.ids(),
    }
    Some(Completions { range: cursor.word, items: list.items })
}

/// The completions so far. A label that is there already hides any later one.
struct List<'a> {
    db: &'a dyn Db,
    cursor: &'a Cursor<'a>,
    items: Vec<Completion>,
    labels: FxHashSet<String>,
}

impl Completion {
    fn new(label: impl Into<String>, kind: Kind) -> Self {
        let label = label.into();
        Self { label, kind, detail: None, documentation: None, text: None, filter: None }
    }
}

impl<'a> List<'a> {
    fn package(&self) -> Name {
        self.cursor.position.file.package(self.db)
    }

    fn scope(&self) -> Scope<'a> {
        Scope::new(self.db, self.cursor.position, &self.cursor.nesting)
    }

    fn add(&mut self, completion: Completion) {
        if self.fits(&completion.label) && self.labels.insert(completion.label.clone()) {
            self.items.push(completion);
        }
    }

    fn keywords(&mut self, keywords: &[Keyword]) {
        for &(word, meaning) in keywords {
            let documentation = Some(meaning.to_owned());
            self.add(Completion { documentation, ..Completion::new(word, Kind::Keyword) });
        }
    }

    fn symbols(&mut self, symbols: impl IntoIterator<Item = Symbol>) {
        for symbol in symbols {
            if self.fits(name_of(self.db, symbol)) {
                self.add(self.describe(symbol));
            }
        }
    }

    /// Whether a label has the typed letters in order. No editor would show one that has not, and
    /// describing it takes time.
    fn fits(&self, label: &str) -> bool {
        let mut letters = label.bytes();
        self.cursor.typed().bytes().all(|typed| letters.any(|it| it.eq_ignore_ascii_case(&typed)))
    }

    fn describe(&self, symbol: Symbol) -> Completion {
        let db = self.db;
        let declared = || defining_line(db, symbol).map(|line| heading(&line));
        let inferred =
            || type_of(db, symbol).filter(|it| it.is_known()).map(|it| it.show(self.package()));
        let detail = match symbol {
            Symbol::Type(_) | Symbol::ContractMethod(..) | Symbol::Template(..) => declared(),
            _ => inferred(),
        };
        let plain = Completion::new(name_of(db, symbol), kind_of(db, symbol));
        Completion { detail, documentation: documentation(db, symbol), ..plain }
    }
}
