//! Checking whole files and whole projects.

use flas_db::{
    Code, Database, Db, Diagnostic, File, FileKind, Origin, Package, Project, designs_digest,
    replayed, stored,
};
use flas_hir::body::ExprId;
use flas_hir::{
    DefId, DefKind, Place, Symbol, cycle_diagnostics, design_diagnostics, locate, lowered_file,
    package_groups, package_named, package_order, parse, syntax_diagnostics,
};
use rayon::prelude::*;

use crate::{Naming, Show, display_scheme, facts, signature};

/// Everything wrong with a source file or a design, in the order of the text.
#[salsa::tracked(returns(deref))]
pub fn file_diagnostics(db: &dyn Db, file: File) -> Vec<Diagnostic> {
    if let Some(known) = cached_diagnostics(db, file) {
        return known.iter().filter(|it| it.primary.place.file == file).cloned().collect();
    }
    let mut diagnostics = if file.kind(db) == FileKind::Design {
        design_diagnostics(db, file)
    } else {
        source_diagnostics(db, file)
    };
    diagnostics.sort_by_key(|it| (it.primary.place.range.start(), it.code));
    diagnostics.dedup_by_key(|it| (it.primary.place, it.code));
    diagnostics
}

/// The diagnostics that the cache has for a file, among those of the files around it.
fn cached_diagnostics(db: &dyn Db, file: File) -> Option<&[Diagnostic]> {
    if file.kind(db) == FileKind::Design {
        let faultless = Project::get(db).faultless_designs(db)?;
        return (faultless == designs_digest(db)).then_some(&[]);
    }
    replayed(db, package_named(db, file.package(db))?)
}

fn source_diagnostics(db: &dyn Db, file: File) -> Vec<Diagnostic> {
    let lowered = lowered_file(db, file);
    let mut diagnostics = lowered.diagnostics.clone();
    diagnostics.extend(cycle_diagnostics(db, file));
    for definition in &lowered.definitions {
        let Some(facts) = facts(db, definition.def) else { continue };
        let shows = facts.templates.iter().flat_map(|templates| &templates.shows);
        let foreign: Vec<_> = shows
            .filter_map(|(&value, show)| inner_template_use(db, definition.def, value, show))
            .collect();
        let problems = facts.problems.iter().chain(&foreign);
        diagnostics
            .extend(problems.filter_map(|problem| problem.locate(|&place| locate(db, place))));
    }
    diagnostics.retain(|it| !parse(db, file).is_on_broken_line(it.primary.place.range.start()));
    diagnostics.extend(syntax_diagnostics(db, file));
    diagnostics
}

/// Finds a use, from outside, of an object's template that turns out to need a value. Two objects
/// may show each other, so inference cannot ask this itself.
fn inner_template_use(
    db: &dyn Db,
    def: DefId,
    value: ExprId,
    show: &Show,
) -> Option<Diagnostic<Place>> {
    let Show::Templates { choices, .. } = show else { return None };
    let (object, template) =
        choices.iter().find_map(|choice| Some((choice.object?, choice.template)))?;
    let own = facts(db, DefId::part(object, DefKind::Templates))?.templates.as_ref()?;
    own.inferred.contains(&template).then(|| {
        let message =
            format!("`{template}` shows a value inside `{}`, not the object itself", object.name);
        Diagnostic::new(Code::BadChain, Place::Node(def, value.into()), message)
            .related(Place::Definition(Symbol::Template(object, template)), "the template")
    })
}

/// The diagnostics of every file, sorted by path. The work is spread over rayon's threads.
pub fn check_project(db: &Database) -> Vec<Diagnostic> {
    let project = Project::get(db);
    let is_unknown = |package: &&Package| stored(db, **package).is_none();
    let unknown: Vec<Package> = project.packages(db).iter().filter(is_unknown).copied().collect();
    if !unknown.is_empty() {
        lower_packages(db, &unknown);
        let in_order: Vec<Package> =
            package_order(db).iter().flatten().filter(is_unknown).copied().collect();
        check_packages(db, &in_order, |_, _| {});
    }
    let sources = project.packages(db).iter().flat_map(|package| package.files(db));
    let mut files: Vec<File> = sources.chain(project.designs(db)).copied().collect();
    in_parallel(db, &files, |db, &file| _ = file_diagnostics(db, file));
    files.sort_by_key(|file| file.path(db));
    files.iter().flat_map(|&file| file_diagnostics(db, file)).cloned().collect()
}

/// Parses some packages and resolves their names, on rayon's threads.
pub fn lower_packages(db: &Database, packages: &[Package]) {
    let files: Vec<File> = packages.iter().flat_map(|package| package.files(db)).copied().collect();
    // Lowering needs the names of other files, so threads that ran ahead would only wait.
    in_parallel(db, &files, |db, &file| _ = parse(db, file));
    in_parallel(db, &files, |db, &file| _ = lowered_file(db, file));
}

/// Infers the signatures of some packages, each of which comes after those that it uses, on
/// rayon's threads. `then` runs for each package as soon as it is done.
pub fn check_packages(
    db: &Database,
    in_order: &[Package],
    then: impl Fn(&Database, Package) + Send + Sync,
) {
    in_parallel(db, in_order, |db, &package| {
        infer_package(db, package);
        then(db, package);
    });
}

/// Going in dependency order keeps a long chain of definitions from nesting queries deeply.
fn infer_package(db: &dyn Db, package: Package) {
    for group in &package_groups(db, package).in_order {
        signature(db, group[0]);
    }
}

/// Starts the items in their order, on as many threads as there are.
fn in_parallel<Item: Sync>(
    db: &Database,
    items: &[Item],
    work: impl Fn(&Database, &Item) + Send + Sync,
) {
    items.iter().par_bridge().for_each_with(db.clone(), |db, item| work(db, item));
}

pub struct NamedSignature {
    pub name: String,
    pub signature: String,
}

/// The type of each top-level function and constant of the project's own files, sorted by name.
pub fn signatures(db: &Database) -> Vec<NamedSignature> {
    let files = Project::get(db).packages(db).iter().flat_map(|package| package.files(db));
    let own = files.filter(|file| file.origin(db) == Origin::Project);
    let defs =
        own.flat_map(|&file| &lowered_file(db, file).definitions).map(|definition| definition.def);
    let listed = defs.filter(|def| {
        def.kind == DefKind::Function && def.owner.is_none() && !def.is_whole_tuple()
    });
    let named = listed.filter_map(|def| {
        let signature =
            display_scheme(db, &signature(db, def)?.scheme, def.package, Naming::Qualified);
        Some(NamedSignature { name: def.to_string(), signature })
    });
    let mut all: Vec<_> = named.collect();
    all.sort_by(|left, right| left.name.cmp(&right.name));
    all
}
