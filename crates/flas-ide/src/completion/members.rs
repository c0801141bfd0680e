//! The parts of types and packages: fields, methods, constructors and items.

use flas_db::{Name, TextSize};
use flas_hir::{
    BUILTINS, ContractMethod, Declaration, DeclarationKind, DefKind, Symbol, TypeName, declaration,
};
use flas_syntax::ast::{self, AstNode};
use flas_syntax::{SyntaxKind, SyntaxNode};

use super::place::TypeFilter;
use super::{Completion, List};
use crate::Position;
use crate::hover::without_parentheses;
use crate::names::name_at;
use crate::nesting::block_of;
use crate::scope::{fields_of, items_of, members_of};
use crate::symbols::name_of;
use crate::typing::{type_at, type_of};

impl<'a> List<'a> {
    pub(super) fn after_dot(&mut self, filter: Option<TypeFilter>) {
        if filter.is_none() && self.receiver_members().is_some() {
            return;
        }
        let path = &self.cursor.before[self.cursor.path_start()..];
        let prefix: String = path.iter().map(|token| token.text()).collect();
        if let Some(package) = prefix.strip_suffix('.').and_then(Name::from_existing) {
            let mut items = self.sorted(items_of(self.db, package).collect());
            items.retain(|&it| {
                filter.map_or_else(|| self.is_value(it), |filter| self.is_type(it, filter))
            });
            self.symbols(items);
        }
        if !prefix.is_empty() {
            self.packages(&prefix);
        }
    }

    /// Gives nothing if what is before the dot is not a value or a type.
    fn receiver_members(&mut self) -> Option<()> {
        let (db, file) = (self.db, self.cursor.position.file);
        let [.., last, dot] = &self.cursor.before[..] else { return None };
        let is_action = self
            .cursor
            .nesting
            .parents
            .last()
            .is_some_and(|it| it.kind() == SyntaxKind::AssemblyLine);
        if last.kind() == SyntaxKind::UpperName && is_action {
            return self.named_in_action(last.text());
        }
        if last.kind() == SyntaxKind::UpperName
            && let Some(holder) =
                self.type_named_at(last.text_range().end()).filter(|it| it.as_holder().is_some())
        {
            self.symbols(members_of(holder, |kind| kind == DefKind::Constructor));
            return Some(());
        }
        let receiver = dot.parent().and_then(ast::MemberExpr::cast).and_then(|it| it.receiver());
        let inferred = receiver.and_then(|it| type_at(db, file, without_parentheses(it).range()));
        // Where the line is too broken to have been lowered, a lone variable is still known.
        let variable = || {
            let mut nearby = self.scope().nearby().into_iter();
            let is_alone = self.cursor.path_start() + 2 == self.cursor.before.len();
            type_of(db, nearby.find(|&it| is_alone && name_of(db, it) == last.text())?)
        };
        let declared = declaration(db, inferred.or_else(variable)?.whole.name()?)?;
        self.members(declared);
        if is_action {
            self.contract_methods(BUILTINS.lifecycle);
        }
        Some(())
    }

    /// The methods after `card.Contract.` in a route's action.
    fn named_in_action(&mut self, contract: &str) -> Option<()> {
        let mut visible = crate::scope::unqualified(self.db, self.cursor.position.file).into_iter();
        let Symbol::Type(name) = visible.find(|&it| name_of(self.db, it) == contract)? else {
            return None;
        };
        self.contract_methods(name);
        Some(())
    }

    fn members(&mut self, declared: &Declaration) {
        let is_inside = self.scope().holder().is_some_and(|it| it.name == declared.name);
        let sees_all = is_inside || self.is_in_test();
        if declared.as_struct().is_some() || sees_all {
            self.symbols(fields_of(declared));
        }
        let is_offered = |kind| {
            matches!(kind, DefKind::Accessor | DefKind::Method)
                || (sees_all && kind == DefKind::Function)
        };
        let offered: Vec<_> =
            members_of(declared, is_offered).filter(|&it| self.is_value(it)).collect();
        self.symbols(offered);
        match &declared.kind {
            DeclarationKind::Contract(_) => self.contract_methods(declared.name),
            DeclarationKind::Handler(Some(contract)) => self.contract_methods(*contract),
            DeclarationKind::Holder(holder) => {
                holder.implementations.iter().for_each(|it| self.contract_methods(it.contract))
            }
            _ => {}
        }
    }

    fn methods_of(&self, contract: TypeName) -> &'a [ContractMethod] {
        declaration(self.db, contract)
            .and_then(Declaration::as_contract)
            .map_or(&[], |it| &it.methods)
    }

    fn contract_methods(&mut self, contract: TypeName) {
        let methods = self.methods_of(contract).iter();
        self.symbols(methods.map(|method| Symbol::ContractMethod(contract, method.name)));
    }

    /// The type whose name ends at an offset, or that of the variable there.
    pub(super) fn type_named_at(&self, offset: TextSize) -> Option<&'a Declaration> {
        let name = match name_at(self.db, Position { offset, ..self.cursor.position })?.symbol {
            Symbol::Type(name) => name,
            symbol => type_of(self.db, symbol)?.whole.name()?,
        };
        declaration(self.db, name)
    }

    pub(super) fn step_methods(&mut self, subject: TextSize) {
        if let Some(contract) = self.type_named_at(subject) {
            self.contract_methods(contract.name);
        }
    }

    pub(super) fn fields(&mut self, written: TextSize, suffix: &str) {
        for symbol in self.type_named_at(written).into_iter().flat_map(fields_of) {
            let field = self.describe(symbol);
            self.add(Completion { text: Some(format!("{}{suffix}", field.label)), ..field });
        }
    }

    /// Those that must be written come first. Each is inserted with its parameters.
    pub(super) fn missing_methods(&mut self, block: &SyntaxNode) {
        let written = block.children().find_map(ast::NamedType::cast);
        let Some(contract) = written.and_then(|it| self.type_named_at(it.range().end())) else {
            return;
        };
        let lines = block_of(block).into_iter().flat_map(|it| it.children());
        let others = lines.filter(|line| Some(line) != self.cursor.nesting.line.as_ref());
        let present: Vec<_> = others.filter_map(|line| ast::Method::cast(line)?.name()).collect();
        let mut missing: Vec<_> = self.methods_of(contract.name).iter().collect();
        missing.retain(|method| present.iter().all(|name| method.name != name.text()));
        missing.sort_by_key(|method| (method.is_optional, method.is_implicit));
        for method in missing {
            let parameters = method.parameters.iter().map(|it| format!(" {}", it.name));
            let handler = method.handler.iter().map(|it| format!(" -> {}", it.name));
            let text =
                Some(parameters.chain(handler).fold(method.name.to_string(), |all, it| all + &it));
            self.add(Completion {
                text,
                ..self.describe(Symbol::ContractMethod(contract.name, method.name))
            });
        }
    }

    pub(super) fn events(&mut self) {
        let holder = self.scope().holder().into_iter();
        self.symbols(holder.flat_map(|it| members_of(it, |kind| kind == DefKind::Event)));
    }
}
