//! The groups of definitions that must be inferred together because they refer to each other.
//!
//! FLAS has no signatures, so a definition's type depends on those of all that it uses. Finding
//! the groups in a query of their own means that inference queries never form a cycle.

use flas_db::{Db, File, FileKind, Name, NameMap, Package};
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::body::Expr;
use crate::{Body, DefId, DefKind, lowered_file};

/// Sorted, so that the same definitions make the same group wherever they are written.
pub type Group = SmallVec<[DefId; 1]>;

/// The definitions of a package that have signatures.
#[derive(Debug, PartialEq, Eq)]
pub struct Groups {
    /// Each refers only to itself and to earlier ones.
    pub in_order: Vec<Group>,
    indexes: FxHashMap<DefId, usize>,
}

impl Groups {
    pub fn containing(&self, def: DefId) -> Option<&Group> {
        self.indexes.get(&def).map(|&index| &self.in_order[index])
    }
}

#[derive(Debug, PartialEq, Eq)]
struct Uses {
    def: DefId,
    /// The definitions of the same package that it names.
    named: Box<[DefId]>,
    /// The names that it writes after a dot. Which object each belongs to is not known until types
    /// are, so it is taken to use every accessor and method of that name.
    members: Box<[Name]>,
}

#[salsa::tracked]
pub fn package_groups(db: &dyn Db, package: Package) -> Groups {
    let sources = package.files(db).iter().filter(|file| file.kind(db) == FileKind::Source);
    let all: Vec<&Uses> = sources.flat_map(|&file| file_uses(db, file)).collect();
    let mut indexes: FxHashMap<DefId, usize> =
        all.iter().enumerate().map(|(index, it)| (it.def, index)).collect();
    let mut members = NameMap::<Vec<usize>>::default();
    for (index, uses) in all.iter().enumerate() {
        if matches!(uses.def.kind, DefKind::Accessor | DefKind::Method) {
            members.entry(uses.def.name).or_default().push(index);
        }
    }
    let edges = all.iter().enumerate().flat_map(|(from, uses)| {
        let named = uses.named.iter().filter_map(|def| indexes.get(def));
        let dotted = uses.members.iter().filter_map(|name| members.get(name)).flatten();
        named.chain(dotted).map(move |&to| (from, to))
    });
    let mut in_order = Vec::with_capacity(all.len());
    for set in strongly_connected(all.len(), edges) {
        let mut group: Group = set.into_iter().map(|index| all[index].def).collect();
        group.sort_unstable();
        indexes.extend(group.iter().map(|&def| (def, in_order.len())));
        in_order.push(group);
    }
    Groups { in_order, indexes }
}

#[salsa::tracked(returns(deref))]
fn file_uses(db: &dyn Db, file: File) -> Vec<Uses> {
    let definitions = lowered_file(db, file).definitions.iter();
    definitions.filter(|it| it.def.kind.has_signature()).map(|it| uses(it.def, &it.body)).collect()
}

fn uses(def: DefId, body: &Body) -> Uses {
    let (mut named, mut members) = (Vec::new(), Vec::new());
    for expr in &body.exprs {
        match *expr {
            Expr::Global(used) if used.package == def.package => named.push(used),
            Expr::Member { name, .. } => members.push(name),
            _ => {}
        }
    }
    Uses { def, named: named.into(), members: members.into() }
}

/// The strongly connected sets of the nodes `0..count`, each sorted, and each after all that it
/// has edges to.
pub fn strongly_connected(
    count: usize,
    edges: impl Iterator<Item = (usize, usize)>,
) -> Vec<Vec<usize>> {
    if count <= 1 {
        return vec![vec![0]; count];
    }
    let mut graph = DiGraph::<(), ()>::with_capacity(count, count);
    for _ in 0..count {
        graph.add_node(());
    }
    // Numbering backwards keeps unrelated nodes in their own order.
    let node = |index: usize| NodeIndex::new(count - 1 - index);
    for (from, to) in edges {
        graph.add_edge(node(from), node(to), ());
    }
    // Unlike petgraph's Tarjan, this does not recurse, so a long chain cannot overflow the stack.
    let sets = petgraph::algo::kosaraju_scc(&graph).into_iter().map(|set| {
        let mut set: Vec<usize> = set.into_iter().map(|node| count - 1 - node.index()).collect();
        set.sort_unstable();
        set
    });
    sets.collect()
}
