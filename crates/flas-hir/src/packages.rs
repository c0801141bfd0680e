//! Packages: finding one by name, their order, and cycles between them.

use flas_db::{Code, Db, Diagnostic, File, Name, NameMap, Package, Project, Span, stored};

use crate::{BUILTINS, lowered_file, strongly_connected};

/// The package of this name, which may be the library.
pub fn package_named(db: &dyn Db, name: Name) -> Option<Package> {
    if name == BUILTINS.package {
        return Some(Project::get(db).library(db));
    }
    packages_by_name(db).get(&name).copied()
}

#[salsa::tracked]
pub(crate) fn packages_by_name(db: &dyn Db) -> NameMap<Package> {
    Project::get(db).packages(db).iter().map(|&package| (package.name(db), package)).collect()
}

/// The other packages, sorted, that a package's code names. Its tests do not count, since nothing
/// can depend on them, and nor does the library.
#[salsa::tracked(returns(deref))]
pub fn package_references(db: &dyn Db, package: Package) -> Vec<Name> {
    if let Some(stored) = stored(db, package) {
        return stored.references.iter().map(|used| used.name(db)).collect();
    }
    let files = package.files(db).iter().filter(|file| !file.kind(db).holds_tests());
    let mut names: Vec<Name> = files.flat_map(|&file| file_references(db, file)).copied().collect();
    names.sort_unstable();
    names.dedup();
    names
}

#[salsa::tracked(returns(deref))]
fn file_references(db: &dyn Db, file: File) -> Vec<Name> {
    lowered_file(db, file).packages.iter().map(|&(name, _)| name).collect()
}

/// All packages but the library, in sets that refer only to earlier sets. A set of more than one
/// is a cycle.
#[salsa::tracked(returns(deref))]
pub fn package_order(db: &dyn Db) -> Vec<Vec<Package>> {
    let packages = Project::get(db).packages(db);
    let indexes: NameMap<usize> =
        packages.iter().enumerate().map(|(index, it)| (it.name(db), index)).collect();
    let edges = packages.iter().enumerate().flat_map(|(from, &package)| {
        let targets = package_references(db, package).iter().filter_map(|name| indexes.get(name));
        targets.map(move |&to| (from, to))
    });
    let sets = strongly_connected(packages.len(), edges);
    sets.into_iter().map(|set| set.into_iter().map(|index| packages[index]).collect()).collect()
}

/// The other packages that are in a cycle with this one. Their inferred types must not be asked
/// for from here, or the queries would form a cycle too.
#[salsa::tracked(returns(deref))]
pub fn package_cycle(db: &dyn Db, package: Package) -> Vec<Name> {
    if !is_on_cycle(db, package) {
        return Vec::new();
    }
    let set = package_order(db).iter().find(|set| set.contains(&package));
    let others = set.into_iter().flatten().filter(|&&other| other != package);
    others.map(|other| other.name(db)).collect()
}

/// Looks only at what the package uses, so that checking it does not read the whole project.
fn is_on_cycle(db: &dyn Db, package: Package) -> bool {
    let (mut waiting, mut seen) = (vec![package], flas_db::NameSet::default());
    // Nothing that the cache has is on a cycle, or leads to one.
    while let Some(next) = waiting.pop() {
        if stored(db, next).is_none() {
            let unseen = package_references(db, next).iter().filter(|&&name| seen.insert(name));
            waiting.extend(unseen.filter_map(|&name| package_named(db, name)));
        }
    }
    seen.contains(&package.name(db))
}

/// One error for each cycle, in the file of the first reference of its first package.
pub fn cycle_diagnostics(db: &dyn Db, file: File) -> Option<Diagnostic> {
    let package = package_named(db, file.package(db))?;
    let (name, others) = (package.name(db), package_cycle(db, package));
    if others.first().is_none_or(|other| *other < name) {
        return None;
    }
    let path = shortest_cycle(db, name, others)?;
    let mut steps = path.iter().zip(&path[1..]).filter_map(|(&from, &to)| {
        Some((first_reference(db, from, to)?, format!("`{from}` uses `{to}` here")))
    });
    let (span, text) = steps.next().filter(|(span, _)| span.file == file)?;
    let names: Vec<_> = path.iter().map(|name| format!("`{name}`")).collect();
    let message = format!("packages depend on each other: {}", names.join(" uses "));
    let diagnostic = Diagnostic::new(Code::PackageCycle, span, message)
        .label(text)
        .help("move what they share into a package that uses none of them");
    Some(steps.fold(diagnostic, |diagnostic, (span, text)| diagnostic.related(span, text)))
}

/// A path of references from `start` back to itself, through `members` alone.
fn shortest_cycle(db: &dyn Db, start: Name, members: &[Name]) -> Option<Vec<Name>> {
    let mut paths = std::collections::VecDeque::from([vec![start]]);
    let mut unvisited = members.to_vec();
    while let Some(path) = paths.pop_front() {
        for &next in package_references(db, package_named(db, *path.last()?)?) {
            let longer = || [&path[..], &[next]].concat();
            if next == start {
                return Some(longer());
            }
            if let Some(index) = unvisited.iter().position(|&name| name == next) {
                unvisited.swap_remove(index);
                paths.push_back(longer());
            }
        }
    }
    None
}

fn first_reference(db: &dyn Db, from: Name, to: Name) -> Option<Span> {
    let mut files =
        package_named(db, from)?.files(db).iter().filter(|file| !file.kind(db).holds_tests());
    files.find_map(|&file| {
        let &(_, range) = lowered_file(db, file).packages.iter().find(|(name, _)| *name == to)?;
        Some(Span { file, range })
    })
}
