//! Builds rowan's green tree from the bottom up.
//!
//! rowan's own builder hashes every small node in order to share it, and hashes whole subtrees
//! again as its table grows, which is quadratic for a long chain of operators. Nearly all that can
//! be shared is tokens and nodes of one token, so only those are shared here.

use rowan::{GreenNode, GreenToken, Language, NodeOrToken};
use rustc_hash::FxHashMap;

use crate::{Flas, SyntaxKind};

/// A place among the parts so far, at which a node may yet turn out to start.
#[derive(Clone, Copy)]
pub(crate) struct Checkpoint(usize);

#[derive(Default)]
pub(crate) struct Builder<'a> {
    /// The children of all unfinished nodes.
    parts: Vec<NodeOrToken<GreenNode, GreenToken>>,
    /// The index in `shared` of each distinct token, and of the one that was added last.
    indexes: FxHashMap<(SyntaxKind, &'a str), usize>,
    last: usize,
    /// Each token, with the latest node that holds it alone.
    shared: Vec<(GreenToken, Option<GreenNode>)>,
}

impl<'a> Builder<'a> {
    pub(crate) fn token(&mut self, kind: SyntaxKind, text: &'a str) {
        self.last = *self.indexes.entry((kind, text)).or_insert_with(|| {
            self.shared.push((GreenToken::new(Flas::kind_to_raw(kind), text), None));
            self.shared.len() - 1
        });
        self.parts.push(NodeOrToken::Token(self.shared[self.last].0.clone()));
    }

    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.parts.len())
    }

    /// Makes one node of all that has been added since `start`.
    pub(crate) fn node(&mut self, Checkpoint(start): Checkpoint, kind: SyntaxKind) {
        let kind = Flas::kind_to_raw(kind);
        let is_one_token = matches!(self.parts[start..], [NodeOrToken::Token(_)]);
        let children = self.parts.drain(start..);
        let node = match self.shared.get_mut(self.last).filter(|_| is_one_token) {
            Some((_, Some(node))) if node.kind() == kind => {
                drop(children);
                node.clone()
            }
            Some((_, latest)) => latest.insert(GreenNode::new(kind, children)).clone(),
            None => GreenNode::new(kind, children),
        };
        self.parts.push(NodeOrToken::Node(node));
    }

    pub(crate) fn finish(self, root: SyntaxKind) -> GreenNode {
        GreenNode::new(Flas::kind_to_raw(root), self.parts)
    }
}
