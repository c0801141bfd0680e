//! Local variables: their scopes, and the rules on which names they may hide.

use flas_db::{Code, Name, NameMap, TextRange};
use flas_syntax::SyntaxToken;

use super::Lowering;
use super::holders::Scoped;
use crate::body::{Local, LocalId, LocalKind};
use crate::outline::name_of;
use crate::{Role, Symbol};

#[derive(Default)]
pub(super) struct Scopes {
    visible: NameMap<Visible>,
    /// What each name stood for before it was bound, innermost last.
    hidden: Vec<(Name, Option<Visible>)>,
    depth: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Visible {
    pub local: LocalId,
    pub symbol: Symbol,
    /// It wrongly has the name of a state member, so a use of the name could mean either.
    pub is_disputed: bool,
    depth: usize,
}

impl Scopes {
    pub(super) fn get(&self, name: Name) -> Option<Visible> {
        self.visible.get(&name).copied()
    }

    pub(super) fn names(&self) -> impl Iterator<Item = Name> {
        self.visible.keys().copied()
    }
}

impl Lowering<'_> {
    /// Runs `lower` in a new scope, whose names are gone afterwards.
    pub(super) fn scoped<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let (start, depth) = (self.scopes.hidden.len(), self.scopes.depth);
        self.start_inner_scope();
        let result = lower(self);
        self.scopes.depth = depth;
        for (name, previous) in self.scopes.hidden.drain(start..).rev() {
            match previous {
                Some(previous) => self.scopes.visible.insert(name, previous),
                None => self.scopes.visible.remove(&name),
            };
        }
        result
    }

    /// Starts a scope that lasts as long as the current one.
    pub(super) fn start_inner_scope(&mut self) {
        self.scopes.depth += 1;
    }

    /// A local that no name leads to yet.
    pub(super) fn add_local(&mut self, name: Name, kind: LocalKind, range: TextRange) -> LocalId {
        self.arenas.locals.push(Local { name, kind });
        self.arenas.source_map.locals.push(range);
        LocalId(self.arenas.locals.len() as u32 - 1)
    }

    pub(super) fn make_visible(&mut self, local: LocalId, symbol: Symbol) {
        let Local { name, kind } = self.arenas.locals[local.index()];
        let is_disputed = self.state_hidden_by(name, kind).is_some();
        let visible = Visible { local, symbol, is_disputed, depth: self.scopes.depth };
        let previous = self.scopes.visible.insert(name, visible);
        self.scopes.hidden.push((name, previous));
    }

    pub(super) fn bind(&mut self, token: &SyntaxToken, kind: LocalKind) -> LocalId {
        self.bind_name(name_of(token), token.text_range(), kind)
    }

    pub(super) fn bind_name(&mut self, name: Name, range: TextRange, kind: LocalKind) -> LocalId {
        let local = self.add_local(name, kind, range);
        let symbol = Symbol::Local(self.def, local);
        self.record_range(range, symbol, Role::Definition);
        if self.may_bind(name, range, kind) {
            self.make_visible(local, symbol);
        }
        local
    }

    /// Reports a name that may not be bound here. Gives false if it should stay as it was.
    fn may_bind(&mut self, name: Name, range: TextRange, kind: LocalKind) -> bool {
        if let Some(outer) = self.scopes.get(name) {
            let first = self.span(self.arenas.source_map.locals[outer.local.index()]);
            if outer.depth == self.scopes.depth {
                let mut error = self.error(
                    Code::DuplicateDefinition,
                    range,
                    format!("`{name}` is defined twice"),
                );
                if kind == LocalKind::Parameter {
                    error = error.help(
                        "to match equal arguments, name them apart and compare them in a guard",
                    );
                }
                self.report(error.label("defined again here").related(first, "first defined here"));
                return false;
            }
            if kind == LocalKind::Definition
                && self.arenas.locals[outer.local.index()].kind == LocalKind::Parameter
            {
                let message = format!("this definition would hide the parameter `{name}`");
                let error =
                    self.error(Code::ShadowedName, range, message).related(first, "the parameter");
                self.report(error.help("give one of them another name"));
            }
        } else if let Some(state) = self.state_hidden_by(name, kind) {
            let error = self.error(
                Code::ShadowedName,
                range,
                format!("this would hide the state member `{name}`"),
            );
            self.report(
                error
                    .related(self.span(state), "the state member")
                    .help("give one of them another name"),
            );
        }
        true
    }

    /// Where the state member is that a local would hide, unless it may.
    fn state_hidden_by(&self, name: Name, kind: LocalKind) -> Option<TextRange> {
        match self.holder_member(name)? {
            Scoped::State { range, .. } if kind != LocalKind::Variable => Some(range),
            _ => None,
        }
    }

    pub(super) fn holder_member(&self, name: Name) -> Option<Scoped> {
        self.holder.as_ref()?.members.get(&name).copied()
    }
}
