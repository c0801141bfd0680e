//! Objects, agents, cards and services, whose members all see each other.

use flas_db::{Code, Name, NameMap, TextRange};
use flas_syntax::SyntaxToken;
use flas_syntax::ast::{self, AstNode, Item};

use super::Lowering;
use super::items::{Gathered, gather};
use crate::body::{Initializer, Root};
use crate::outline::{holder_kind, name_of, whole_tuple_name};
use crate::{
    DeclarationKind, DefId, DefKind, Holder, HolderKind, Implemented, Member, Requirement, Role,
    Symbol, TypeKind, TypeName, Variety,
};

/// The names that code inside a holder can see.
pub(super) struct HolderScope {
    pub name: TypeName,
    pub members: NameMap<Scoped>,
}

#[derive(Clone, Copy)]
pub(super) enum Scoped {
    State { is_initialized: bool, range: TextRange },
    Service,
    Def(DefKind),
}

impl Lowering<'_> {
    pub(super) fn holder_declaration(&mut self, node: &ast::HolderDeclaration) {
        let Some(token) = node.name() else { return };
        let name = self.type_heading(&token, node.parameters());
        let mut holder = Holder {
            kind: holder_kind(node),
            state: Vec::new(),
            requirements: Vec::new(),
            implementations: Vec::new(),
            members: Vec::new(),
            templates: Vec::new(),
        };
        self.holder = Some(HolderScope { name, members: NameMap::default() });
        let is_incomplete = self.lacks_lines(node);
        self.beneath(is_incomplete, |lowering| lowering.holder_members(name, node, &mut holder));
        self.holder = None;
        let has_constructor =
            holder.members.iter().any(|member| member.kind == DefKind::Constructor);
        if holder.kind == HolderKind::Object && !has_constructor && !is_incomplete {
            let message = format!("the object `{}` has no constructor", name.name);
            let error = self.error(Code::NoConstructor, token.text_range(), message);
            self.report(error.help("add a line such as `ctor make` beneath it"));
        }
        self.declare_type(name, node, DeclarationKind::Holder(holder));
    }

    fn holder_members(
        &mut self,
        name: TypeName,
        node: &ast::HolderDeclaration,
        holder: &mut Holder,
    ) {
        let items = gather(node.lines());
        let mut seen = NameMap::default();
        let state = self.state(name, node, holder, &mut seen);
        let mut constructors = NameMap::default();
        let fresh: Vec<Vec<bool>> = items
            .iter()
            .map(|item| match member_kind(item, holder.kind) {
                Some(DefKind::Constructor) => self.declare_member(item, holder, &mut constructors),
                _ => self.declare_member(item, holder, &mut seen),
            })
            .collect();

        if state.iter().any(|line| line.initializer().is_some()) {
            self.define(DefId::part(name, DefKind::Initializers), node.range(), |lowering| {
                Root::Initializers(
                    state.iter().map(|line| lowering.state_initializer(line)).collect(),
                )
            });
        }
        let mut contracts = Vec::new();
        for (item, fresh) in items.iter().zip(fresh) {
            match (item, member_kind(item, holder.kind)) {
                (Gathered::Other(Item::Requires(line)), _) => self.requirement(line, holder),
                (Gathered::Other(Item::Implementation(block)), _) => {
                    self.holder_implementation(name, block, holder, &mut contracts);
                }
                (_, Some(kind)) if fresh.contains(&true) => {
                    self.value_definition(item, kind, &fresh)
                }
                _ => {}
            }
        }
        self.templates(name, node, holder);
    }

    fn state(
        &mut self,
        name: TypeName,
        node: &ast::HolderDeclaration,
        holder: &mut Holder,
        seen: &mut NameMap<TextRange>,
    ) -> Vec<ast::FieldDeclaration> {
        let blocks: Vec<ast::State> = node.lines().collect();
        for again in blocks.iter().skip(1) {
            let error = self.error(
                Code::DuplicateDefinition,
                again.header_range(),
                "there is already a `state` block",
            );
            self.report(error.related(self.span(blocks[0].header_range()), "the first one"));
        }
        let (fields, lines) =
            self.fields(name, blocks.iter().flat_map(|block| block.lines()), seen);
        for field in &fields {
            self.bring_into_holder(
                field.name,
                Scoped::State { is_initialized: field.is_initialized, range: seen[&field.name] },
            );
        }
        holder.state = fields;
        lines
    }

    fn state_initializer(&mut self, line: &ast::FieldDeclaration) -> Initializer {
        let value = line.initializer().map(|value| self.expr(&value));
        Initializer { field: line.name().map(name_of).unwrap_or_default(), local: None, value }
    }

    /// Makes an item's names visible, and tells for each whether it is new.
    fn declare_member(
        &mut self,
        item: &Gathered,
        holder: &mut Holder,
        seen: &mut NameMap<TextRange>,
    ) -> Vec<bool> {
        let kind = member_kind(item, holder.kind);
        if let Gathered::Other(Item::Tuple(tuple)) = item {
            holder.members.push(Member { name: whole_tuple_name(tuple), kind: DefKind::Function });
        }
        let declare = |token: &SyntaxToken| {
            let (name, is_new) = (name_of(token), self.is_first(seen, token));
            if is_new {
                holder.members.extend(kind.map(|kind| Member { name, kind }));
                if kind != Some(DefKind::Constructor) {
                    self.bring_into_holder(name, kind.map_or(Scoped::Service, Scoped::Def));
                }
            }
            is_new
        };
        item.names().iter().map(declare).collect()
    }

    fn bring_into_holder(&mut self, name: Name, scoped: Scoped) {
        if let Some(holder) = &mut self.holder {
            holder.members.insert(name, scoped);
        }
    }

    fn record_service(&mut self, token: &SyntaxToken) -> Name {
        if let Some(holder) = &self.holder {
            self.record(token, Symbol::Field(holder.name, name_of(token)), Role::Definition);
        }
        name_of(token)
    }

    fn requirement(&mut self, line: &ast::Requires, holder: &mut Holder) {
        let contract = self.contract_named(line.contract(), "`requires`").map(|(name, _)| name);
        if let Some(token) = line.name() {
            holder.requirements.push(Requirement { name: self.record_service(&token), contract });
        }
    }

    fn holder_implementation(
        &mut self,
        owner: TypeName,
        block: &ast::Implementation,
        holder: &mut Holder,
        seen: &mut Vec<(TypeName, TextRange)>,
    ) {
        let Some(written) = block.contract() else { return };
        let keyword = if block.has_keyword("provides") { "`provides`" } else { "`implements`" };
        let name = block.name().map(|token| self.record_service(&token));
        let Some((contract, variety)) = self.contract_named(Some(written.clone()), keyword) else {
            holder.requirements.extend(name.map(|name| Requirement { name, contract: None }));
            return;
        };
        if let Some(&(_, first)) = seen.iter().find(|(earlier, _)| *earlier == contract) {
            let message = format!("`{}` is implemented twice", contract.name);
            let error = self.error(Code::DuplicateDefinition, written.range(), message);
            return self.report(error.related(self.span(first), "first implemented here"));
        }
        seen.push((contract, written.range()));
        self.check_variety(block, holder.kind, contract, variety);
        holder.implementations.push(Implemented {
            contract,
            is_provided: variety == Variety::Service,
            name,
        });
        self.define(DefId::implementation(owner, contract), block.range(), |lowering| {
            Root::Implementation(lowering.implementation(Some(contract), written.range(), block))
        });
    }

    fn check_variety(
        &mut self,
        block: &ast::Implementation,
        holder: HolderKind,
        contract: TypeName,
        variety: Variety,
    ) {
        let (name, is_provides) = (contract.name, block.has_keyword("provides"));
        let range = block.keyword().map_or(block.range(), |keyword| keyword.text_range());
        let error = |message| self.error(Code::WrongContractVariety, range, message);
        let error = match variety {
            Variety::Handler => {
                error(format!("`{name}` is a handler contract, so only a handler can implement it"))
                    .help(format!("write `handler {name} SomeName`"))
            }
            Variety::Plain if holder == HolderKind::Service => error(format!(
                "a service cannot implement `{name}`, which is not a service contract"
            ))
            .help("an `agent` can, or declare it with `contract service`"),
            Variety::Plain if is_provides => {
                error(format!("`{name}` is not a service contract, so it cannot be provided"))
                    .did_you_mean(Some("implements"))
            }
            Variety::Service if !is_provides && holder != HolderKind::Service => {
                error(format!("`{name}` is a service contract, so it is provided, not implemented"))
                    .did_you_mean(Some("provides"))
            }
            _ => return,
        };
        self.report(error);
    }

    /// The contract that `user`, such as "`requires`", names.
    pub(super) fn contract_named(
        &mut self,
        written: Option<ast::NamedType>,
        user: &str,
    ) -> Option<(TypeName, Variety)> {
        let accept = |kind: &TypeKind| {
            if let TypeKind::Contract(variety) = kind { Some(*variety) } else { None }
        };
        self.type_of_kind(&written?, user, "a contract", accept)
    }
}

/// The kind of definition that an item makes, if it makes one under its own name.
fn member_kind(item: &Gathered, holder: HolderKind) -> Option<DefKind> {
    let keyword = match item {
        Gathered::Cases(cases) => cases.keyword,
        Gathered::Other(Item::NativeFunction(native)) => {
            ["ctor", "acor", "method"].into_iter().find(|word| native.has_keyword(word))?
        }
        Gathered::Other(Item::Tuple(_)) => "",
        Gathered::Other(Item::Handler(_)) => return Some(DefKind::Handler),
        Gathered::Other(_) => return None,
    };
    Some(match keyword {
        "ctor" => DefKind::Constructor,
        "acor" => DefKind::Accessor,
        "event" => DefKind::Event,
        "method" if holder == HolderKind::Object => DefKind::Method,
        _ => DefKind::Function,
    })
}
