//! Lowers one file's tree to declarations and bodies, resolving names on the way.

mod assemblies;
mod declarations;
mod expressions;
mod functions;
mod holders;
mod items;
mod locals;
mod methods;
mod names;
mod open_packages;
mod patterns;
mod templates;
mod tests;
mod types;
mod unknown_names;

use std::sync::Arc;

use flas_db::{Code, Db, Diagnostic, File, FileKind, Name, NameMap, Span, TextRange};
use flas_syntax::{Parse, SyntaxToken};
use rustc_hash::FxHashMap;

use self::holders::HolderScope;
use self::locals::Scopes;
use self::open_packages::Packages;

use crate::body::{Expr, ExprId, Local, Mark, Pattern, PatternId, Root};
use crate::{Body, Declaration, DefId, DefKind, Occurrence, Role, SourceMap, Symbol, parse};

#[derive(Debug, Default, PartialEq, Eq)]
pub struct LoweredFile {
    pub declarations: Vec<Arc<Declaration>>,
    pub definitions: Vec<Definition>,
    /// The other packages that it names, each with its first mention. The library is left out.
    pub packages: Vec<(Name, TextRange)>,
    /// A name could have been a package's, had that package defined what follows it. So the file's
    /// meaning depends on a package that it does not name.
    pub passes_over_package: bool,
    pub diagnostics: Vec<Diagnostic>,
    declaration_indexes: NameMap<usize>,
    definition_indexes: FxHashMap<DefId, usize>,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Definition {
    pub def: DefId,
    pub body: Arc<Body>,
    pub source_map: SourceMap,
    /// All its lines.
    pub range: TextRange,
}

impl LoweredFile {
    pub fn definition(&self, def: DefId) -> Option<&Definition> {
        self.definition_indexes.get(&def).map(|&index| &self.definitions[index])
    }

    pub fn declaration(&self, name: Name) -> Option<&Arc<Declaration>> {
        self.declaration_indexes.get(&name).map(|&index| &self.declarations[index])
    }
}

pub(crate) fn lower(
    db: &dyn Db,
    file: File,
    occurrences: Option<&mut Vec<Occurrence>>,
) -> LoweredFile {
    let package = file.package(db);
    let mut lowering = Lowering {
        db,
        file,
        kind: file.kind(db),
        parse: parse(db, file),
        package,
        packages: Packages::new(db, package),
        output: LoweredFile::default(),
        occurrences,
        type_parameters: Vec::new(),
        holder: None,
        def: DefId::application(package),
        arenas: Arenas::default(),
        scopes: Scopes::default(),
        context: Context::default(),
    };
    let tree = lowering.parse.tree();
    match lowering.kind {
        FileKind::Source => lowering.source_file(&tree),
        FileKind::UnitTests | FileKind::SystemTest | FileKind::ProtocolTests => {
            lowering.test_file(&tree)
        }
        FileKind::Assembly => lowering.assembly_file(&tree),
        FileKind::Design => {}
    }
    lowering.output
}

struct Lowering<'a> {
    db: &'a dyn Db,
    file: File,
    kind: FileKind,
    parse: &'a Parse,
    package: Name,
    packages: Packages<'a>,
    output: LoweredFile,
    occurrences: Option<&'a mut Vec<Occurrence>>,
    /// Those of the declaration being lowered.
    type_parameters: Vec<Name>,
    holder: Option<HolderScope>,
    /// The definition being lowered.
    def: DefId,
    arenas: Arenas,
    scopes: Scopes,
    context: Context,
}

/// The body being built. The vectors are emptied but kept from one body to the next.
#[derive(Default)]
struct Arenas {
    exprs: Vec<Expr>,
    patterns: Vec<Pattern>,
    locals: Vec<Local>,
    source_map: SourceMap,
}

/// What the code around an expression means for the names in it.
#[derive(Clone, Copy, Default)]
struct Context {
    /// A line that may have defined names could not be parsed, so unknown names are no news.
    may_lack_names: bool,
    /// The code runs before its object's constructor has assigned anything.
    is_constructing: bool,
}

impl Lowering<'_> {
    /// Lowers one definition, whose root `build` gives.
    fn define(&mut self, def: DefId, range: TextRange, build: impl FnOnce(&mut Self) -> Root) {
        self.def = def;
        let context = Context { is_constructing: def.kind == DefKind::Constructor, ..self.context };
        let root = self.with_context(context, |lowering| lowering.scoped(build));
        let arenas = &mut self.arenas;
        let body = Body {
            exprs: arenas.exprs.drain(..).collect(),
            patterns: arenas.patterns.drain(..).collect(),
            locals: arenas.locals.drain(..).collect(),
            root,
        };
        let ranges = &mut arenas.source_map;
        let source_map = ranges.clone();
        for list in [&mut ranges.exprs, &mut ranges.patterns, &mut ranges.locals, &mut ranges.marks]
        {
            list.clear();
        }
        self.output.definition_indexes.insert(def, self.output.definitions.len());
        self.output.definitions.push(Definition { def, body: Arc::new(body), source_map, range });
    }

    fn declare(&mut self, declaration: Declaration) {
        self.output
            .declaration_indexes
            .insert(declaration.name.name, self.output.declarations.len());
        self.output.declarations.push(Arc::new(declaration));
    }

    fn with_context<T>(&mut self, context: Context, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.context, context);
        let result = lower(self);
        self.context = outer;
        result
    }

    /// Lowers what is beneath a line that may be broken.
    fn beneath<T>(&mut self, is_broken: bool, lower: impl FnOnce(&mut Self) -> T) -> T {
        let may_lack_names = self.context.may_lack_names || is_broken;
        self.with_context(Context { may_lack_names, ..self.context }, lower)
    }

    fn add_expr(&mut self, expr: Expr, range: TextRange) -> ExprId {
        self.arenas.exprs.push(expr);
        self.arenas.source_map.exprs.push(range);
        ExprId(self.arenas.exprs.len() as u32 - 1)
    }

    fn add_pattern(&mut self, pattern: Pattern, range: TextRange) -> PatternId {
        self.arenas.patterns.push(pattern);
        self.arenas.source_map.patterns.push(range);
        PatternId(self.arenas.patterns.len() as u32 - 1)
    }

    fn mark(&mut self, range: TextRange) -> Mark {
        self.arenas.source_map.marks.push(range);
        Mark(self.arenas.source_map.marks.len() as u32 - 1)
    }

    fn record(&mut self, token: &SyntaxToken, symbol: Symbol, role: Role) {
        self.record_range(token.text_range(), symbol, role);
    }

    fn record_range(&mut self, range: TextRange, symbol: Symbol, role: Role) {
        if let Some(occurrences) = &mut self.occurrences {
            occurrences.push(Occurrence { range, symbol, role });
        }
    }

    fn is_broken(&self, line: TextRange) -> bool {
        self.parse.is_on_broken_line(line.start())
    }

    fn span(&self, range: TextRange) -> Span {
        Span { file: self.file, range }
    }

    fn error(&self, code: Code, range: TextRange, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(code, self.span(range), message)
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.output.diagnostics.push(diagnostic);
    }

    fn report_duplicate(&mut self, name: &SyntaxToken, first: Span) {
        let message = format!("`{}` is defined twice", name.text());
        let error = self.error(Code::DuplicateDefinition, name.text_range(), message);
        self.report(error.label("defined again here").related(first, "first defined here"));
    }

    /// Notes a name in `seen`, or reports that it is there already and gives false.
    fn is_first(&mut self, seen: &mut NameMap<TextRange>, name: &SyntaxToken) -> bool {
        let first = *seen.entry(Name::from(name.text())).or_insert(name.text_range());
        if first != name.text_range() {
            self.report_duplicate(name, self.span(first));
        }
        first == name.text_range()
    }
}
