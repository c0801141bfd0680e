//! Gathers the lines of a scope into items, joining the cases of each function, and lowers the
//! items of a source file.

use flas_db::{Code, NameMap, Span, TextRange};
use flas_syntax::SyntaxToken;
use flas_syntax::ast::{self, AstNode, Item};

use super::Lowering;
use crate::body::{Expr, Root};
use crate::outline::{name_of, whole_tuple_name};
use crate::{DefId, DefKind, Role, Symbol, parse};

/// One thing that a scope defines.
pub(super) enum Gathered {
    /// The consecutive cases of a function or method.
    Cases(Cases),
    Other(Item),
}

pub(super) struct Cases {
    pub name: SyntaxToken,
    /// `method`, `acor`, `ctor`, `event`, or empty.
    pub keyword: &'static str,
    /// Each is a function's case or a method.
    pub lines: Vec<Item>,
}

impl Cases {
    pub(super) fn range(&self) -> TextRange {
        self.lines.iter().map(Item::range).fold(self.name.text_range(), TextRange::cover)
    }
}

impl Gathered {
    /// The names that it defines in its scope.
    pub(super) fn names(&self) -> Vec<SyntaxToken> {
        match self {
            Self::Cases(cases) => vec![cases.name.clone()],
            Self::Other(item) => defined_names(item),
        }
    }
}

fn defined_names(item: &Item) -> Vec<SyntaxToken> {
    let name = match item {
        Item::Tuple(it) => return it.names().collect(),
        Item::Struct(it) => it.name(),
        Item::Union(it) => it.name(),
        Item::Contract(it) => it.name(),
        Item::Holder(it) => it.name(),
        Item::NativeType(it) => it.name(),
        Item::NativeFunction(it) => it.name(),
        Item::Function(it) => it.name(),
        Item::Method(it) => it.name(),
        Item::Handler(it) => it.name(),
        Item::Requires(it) => it.name(),
        Item::Implementation(it) => it.name(),
        Item::State(_) | Item::Template(_) => None,
    };
    name.into_iter().collect()
}

pub(super) fn gather(items: impl Iterator<Item = Item>) -> Vec<Gathered> {
    let mut gathered = Vec::new();
    for item in items {
        let name = match &item {
            Item::Function(it) => it.name(),
            Item::Method(it) => it.name(),
            _ => {
                gathered.push(Gathered::Other(item));
                continue;
            }
        };
        let Some(name) = name else { continue };
        let keyword = leading_keyword(&item);
        match gathered.last_mut() {
            Some(Gathered::Cases(cases)) if continues(cases, &name, keyword, &item) => {
                cases.lines.push(item)
            }
            _ => gathered.push(Gathered::Cases(Cases { name, keyword, lines: vec![item] })),
        }
    }
    gathered
}

fn leading_keyword(item: &Item) -> &'static str {
    let first = item
        .syntax()
        .first_token()
        .filter(|token| token.kind() == flas_syntax::SyntaxKind::Keyword);
    let keywords = ["method", "acor", "ctor", "event"];
    first
        .and_then(|token| keywords.into_iter().find(|word| *word == token.text()))
        .unwrap_or_default()
}

/// A constant has one case, and so has a constructor or an event handler.
fn continues(cases: &Cases, name: &SyntaxToken, keyword: &str, item: &Item) -> bool {
    let has_parameters =
        |item: &Item| item.syntax().children().any(|it| ast::Pattern::cast(it).is_some());
    cases.name.text() == name.text()
        && cases.keyword == keyword
        && !matches!(keyword, "ctor" | "event")
        && (has_parameters(item) || cases.lines.iter().any(has_parameters))
}

impl Lowering<'_> {
    pub(super) fn source_file(&mut self, tree: &ast::SourceFile) {
        let mut seen = NameMap::default();
        for item in gather(tree.items()) {
            let names = item.names();
            let fresh: Vec<bool> =
                names.iter().map(|name| self.is_new_in_package(&mut seen, name)).collect();
            if !fresh.contains(&true) {
                continue;
            }
            self.type_parameters.clear();
            match &item {
                Gathered::Other(Item::Struct(it)) => self.struct_declaration(it),
                Gathered::Other(Item::Union(it)) => self.union_declaration(it),
                Gathered::Other(Item::Contract(it)) => self.contract_declaration(it),
                Gathered::Other(Item::Holder(it)) => self.holder_declaration(it),
                Gathered::Other(Item::NativeType(it)) => self.native_type(it),
                _ => self.value_definition(&item, DefKind::Function, &fresh),
            }
        }
    }

    /// Lowers a function, method, tuple or handler of the package or of the current holder.
    /// `fresh` tells, for each name that it defines, whether this is that name's first definition.
    pub(super) fn value_definition(&mut self, item: &Gathered, kind: DefKind, fresh: &[bool]) {
        match item {
            Gathered::Cases(cases) => {
                let def = self.def_named(&cases.name, kind);
                self.define(def, cases.range(), |lowering| {
                    Root::Function(lowering.function(cases, Symbol::Def(def)))
                });
            }
            Gathered::Other(Item::Tuple(tuple)) => self.tuple_definitions(tuple, fresh),
            Gathered::Other(Item::Handler(handler)) => self.handler_definition(handler),
            Gathered::Other(Item::NativeFunction(native)) => self.native_function(native, kind),
            Gathered::Other(_) => {}
        }
    }

    pub(super) fn def_named(&self, name: &SyntaxToken, kind: DefKind) -> DefId {
        let owner = self.holder.as_ref().map(|holder| holder.name.name);
        DefId { package: self.package, owner, name: name_of(name), kind }
    }

    /// One constant for the whole tuple, and one for each name.
    fn tuple_definitions(&mut self, tuple: &ast::TupleDefinition, fresh: &[bool]) {
        let names: Vec<_> = tuple.names().collect();
        let defs: Vec<_> =
            names.iter().map(|name| self.def_named(name, DefKind::Function)).collect();
        let whole = DefId { name: whole_tuple_name(tuple), ..defs[0] };
        self.define(whole, tuple.range(), |lowering| {
            Root::Function(
                lowering.whole_tuple(
                    tuple,
                    |expr| matches!(expr, Expr::Global(def) if defs.contains(def)),
                ),
            )
        });
        let extent = super::functions::tuple_extent(tuple);
        for (index, name) in names.iter().enumerate().filter(|&(index, _)| fresh[index]) {
            self.record(name, Symbol::Def(defs[index]), Role::Definition);
            self.define(defs[index], name.text_range(), |lowering| {
                Root::Function(lowering.tuple_item(extent, Expr::Global(whole), name, index))
            });
        }
    }

    fn is_new_in_package(&mut self, seen: &mut NameMap<TextRange>, name: &SyntaxToken) -> bool {
        let file =
            self.packages.own.and_then(|scope| scope.get(&name_of(name))).map(|entry| entry.file);
        let Some(file) = file.filter(|&file| file != self.file) else {
            let is_first = self.is_first(seen, name);
            if !is_first && name.text().starts_with(char::is_lowercase) {
                self.explain_split_cases();
            }
            return is_first;
        };
        let mut names = parse(self.db, file).tree().items().flat_map(|item| defined_names(&item));
        let range = names.find(|first| first.text() == name.text()).map(|first| first.text_range());
        self.report_duplicate(name, Span { file, range: range.unwrap_or_default() });
        false
    }

    fn explain_split_cases(&mut self) {
        if let Some(last) =
            self.output.diagnostics.last_mut().filter(|it| it.code == Code::DuplicateDefinition)
        {
            last.help = Some(
                "if these are cases of one function, they must follow each other directly".into(),
            );
        }
    }
}
