//! Structs, unions, contracts, and what the library declares as native.

use flas_db::{Code, Name, NameMap, TextRange};
use flas_syntax::ast::{self, AstNode};
use flas_syntax::{SyntaxKind, SyntaxToken};

use super::Lowering;
use super::types::Variables;
use crate::body::{Initializer, LocalKind, Native, Root};
use crate::outline::{name_of, variety};
use crate::{
    BUILTINS, Contract, ContractMethod, Declaration, DeclarationKind, DefId, DefKind, Field,
    Parameter, Role, Struct, Symbol, Type, TypeKind, TypeName, Variety,
};

impl Lowering<'_> {
    /// Starts a declaration: notes its name, and brings its type parameters into scope.
    pub(super) fn type_heading(
        &mut self,
        name: &SyntaxToken,
        parameters: Option<ast::TypeParameters>,
    ) -> TypeName {
        let type_name = TypeName { package: self.package, name: name_of(name) };
        self.record(name, Symbol::Type(type_name), Role::Definition);
        let mut seen = NameMap::default();
        for parameter in parameters.iter().flat_map(ast::TypeParameters::names) {
            self.is_first(&mut seen, &parameter);
            self.type_parameters.push(name_of(parameter));
        }
        type_name
    }

    pub(super) fn declare_type(
        &mut self,
        name: TypeName,
        node: &impl AstNode,
        kind: DeclarationKind,
    ) {
        let parameters = self.type_parameters.clone();
        let is_native = node.has_keyword("native");
        self.declare(Declaration {
            name,
            parameters,
            is_native,
            is_incomplete: self.lacks_lines(node),
            kind,
        });
    }

    /// Whether a line beneath this one, or a field of a `state` there, could not be parsed.
    pub(super) fn lacks_lines(&self, node: &impl AstNode) -> bool {
        let block = node.syntax().last_child().filter(|child| child.kind() == SyntaxKind::Block);
        block.into_iter().flat_map(|block| block.children()).any(|line| match line.kind() {
            SyntaxKind::State => {
                ast::State::cast(line).is_some_and(|state| self.lacks_lines(&state))
            }
            SyntaxKind::FieldDeclaration => {
                ast::FieldDeclaration::cast(line).is_some_and(|it| it.name().is_none())
            }
            SyntaxKind::FunctionCase | SyntaxKind::Template => false,
            _ => self.is_broken(line.text_range()),
        })
    }

    pub(super) fn native_type(&mut self, node: &ast::NativeType) {
        let Some(name) = node.name() else { return };
        let name = self.type_heading(&name, None);
        self.declare_type(name, node, DeclarationKind::Opaque);
    }

    pub(super) fn struct_declaration(&mut self, node: &ast::StructDeclaration) {
        let Some(name) = node.name() else { return };
        let name = self.type_heading(&name, node.parameters());
        let (fields, lines) = self.fields(name, node.lines(), &mut NameMap::default());
        if lines.iter().any(|line| line.initializer().is_some()) {
            self.define(DefId::part(name, DefKind::Initializers), node.range(), |lowering| {
                Root::Initializers(lowering.struct_initializers(name, &lines))
            });
        }
        let is_entity = node.has_keyword("entity");
        self.declare_type(name, node, DeclarationKind::Struct(Struct { is_entity, fields }));
    }

    /// An initializer sees the constructor's arguments and the fields initialized before it.
    fn struct_initializers(
        &mut self,
        owner: TypeName,
        lines: &[ast::FieldDeclaration],
    ) -> Vec<Initializer> {
        let bind = |lowering: &mut Self, line: &ast::FieldDeclaration| {
            let name = line.name()?;
            let local = lowering.add_local(name_of(&name), LocalKind::Variable, name.text_range());
            lowering.make_visible(local, Symbol::Field(owner, name_of(name)));
            Some(local)
        };
        let arguments: Vec<_> = lines
            .iter()
            .map(|line| line.initializer().is_none().then(|| bind(self, line)).flatten())
            .collect();
        let initializers = lines.iter().zip(arguments).map(|(line, argument)| {
            let value = line.initializer().map(|value| self.expr(&value));
            let local = argument.or_else(|| bind(self, line));
            Initializer { field: line.name().map(name_of).unwrap_or_default(), local, value }
        });
        initializers.collect()
    }

    /// The fields that are well named, and the line of each.
    pub(super) fn fields(
        &mut self,
        owner: TypeName,
        lines: impl Iterator<Item = ast::FieldDeclaration>,
        seen: &mut NameMap<TextRange>,
    ) -> (Vec<Field>, Vec<ast::FieldDeclaration>) {
        let mut fields = Vec::<Field>::new();
        let mut kept = Vec::new();
        for line in lines {
            let declared_type = self.optional_type(line.written_type(), Variables::Declared);
            let Some(token) = line.name() else { continue };
            let name = name_of(&token);
            if !self.is_first(seen, &token) {
                // Either type could be the one that its uses have in mind.
                if let Some(first) = fields.iter_mut().find(|it| it.name == name) {
                    first.declared_type = Type::Unknown;
                }
                continue;
            }
            if name == "id" {
                let error = self.error(
                    Code::ReservedField,
                    token.text_range(),
                    "a field cannot be named `id`",
                );
                self.report(error.help("`id` is kept for the identity of entities; try `key`"));
            }
            self.record(&token, Symbol::Field(owner, name), Role::Definition);
            let is_initialized = line.initializer().is_some() || line.has_keyword("native");
            fields.push(Field { name, declared_type, is_initialized });
            kept.push(line);
        }
        (fields, kept)
    }

    pub(super) fn union_declaration(&mut self, node: &ast::UnionDeclaration) {
        let Some(name) = node.name() else { return };
        let name = self.type_heading(&name, node.parameters());
        let mut members = Vec::new();
        let mut seen = rustc_hash::FxHashMap::default();
        for written in node.lines::<ast::UnionMember>().filter_map(|line| line.written_type()) {
            let member = self.named_type(&written, Variables::Declared);
            let range = written.range();
            match member.name() {
                Some(member) if member == name || member == BUILTINS.any => {
                    let message = format!("`{}` cannot be a member of this union", member.name);
                    self.report(self.error(Code::WrongKindOfType, range, message));
                }
                Some(member_name) => match seen.insert(member_name, range) {
                    None => members.push(member),
                    Some(first) => {
                        let message = format!("`{}` is in this union twice", member_name.name);
                        let error = self.error(Code::DuplicateDefinition, range, message);
                        self.report(error.related(self.span(first), "first listed here"));
                    }
                },
                None if member == Type::Unknown => members.push(member),
                None => {
                    let error = self.error(
                        Code::WrongKindOfType,
                        range,
                        "a type variable cannot be a member of a union",
                    );
                    self.report(error.help(
                        "wrap it in a struct, so that a pattern can tell it from the others",
                    ));
                }
            }
        }
        self.declare_type(name, node, DeclarationKind::Union(members));
    }

    pub(super) fn contract_declaration(&mut self, node: &ast::ContractDeclaration) {
        let Some(name) = node.name() else { return };
        let name = self.type_heading(&name, None);
        let mut seen = NameMap::default();
        let methods =
            node.lines().filter_map(|line| self.contract_method(name, &line, &mut seen)).collect();
        let mut contract = Contract { variety: variety(node), methods };
        if contract.variety == Variety::Handler {
            add_implicit_methods(&mut contract);
        }
        self.declare_type(name, node, DeclarationKind::Contract(contract));
    }

    fn contract_method(
        &mut self,
        contract: TypeName,
        line: &ast::ContractMethod,
        seen: &mut NameMap<TextRange>,
    ) -> Option<ContractMethod> {
        let token = line.name().filter(|name| self.is_first(seen, name))?;
        let name = name_of(&token);
        self.record(&token, Symbol::ContractMethod(contract, name), Role::Definition);
        let mut names = NameMap::default();
        let parameters = line.parameters().map(|pattern| {
            let parameter = self.parameter(&pattern, Variables::Declared, &mut names);
            if matches!(self.kind_of(&parameter.declared_type), Some(TypeKind::Contract(_))) {
                let error = self.error(
                    Code::BadHandlerUse,
                    pattern.range(),
                    "a contract cannot be an argument of a contract's method",
                );
                self.report(error.help("a method can take one handler, after `->`"));
            }
            parameter
        });
        let parameters = parameters.collect();
        let handler = self.handler_parameter(line.handler(), &mut names);
        Some(ContractMethod {
            name,
            is_optional: line.has_keyword("optional"),
            is_implicit: false,
            parameters,
            handler,
        })
    }

    fn handler_parameter(
        &mut self,
        node: Option<ast::HandlerParameter>,
        names: &mut NameMap<TextRange>,
    ) -> Option<Parameter> {
        let pattern = node?.pattern()?;
        let mut handler = self.parameter(&pattern, Variables::Declared, names);
        let kind = self.kind_of(&handler.declared_type);
        if handler.declared_type != Type::Unknown && !matches!(kind, Some(TypeKind::Contract(_))) {
            let error = self.error(
                Code::WrongContractVariety,
                pattern.range(),
                "the type of a handler must be a contract",
            );
            self.report(error.help("declare one with `contract handler`"));
            handler.declared_type = Type::Unknown;
        }
        Some(handler)
    }

    fn parameter(
        &mut self,
        pattern: &ast::Pattern,
        variables: Variables,
        seen: &mut NameMap<TextRange>,
    ) -> Parameter {
        let ast::Pattern::Typed(typed) = pattern else {
            let error = self.error(
                Code::BadPattern,
                pattern.range(),
                "this parameter needs a type and a name",
            );
            self.report(error.help("write it as `(String name)`"));
            return Parameter { name: Name::from("_"), declared_type: Type::Unknown };
        };
        let name =
            typed.name().filter(|name| self.is_first(seen, name)).map_or(Name::from("_"), name_of);
        Parameter { name, declared_type: self.optional_type(typed.written_type(), variables) }
    }

    pub(super) fn native_function(&mut self, node: &ast::NativeFunction, kind: DefKind) {
        let Some(name) = node.name() else { return };
        let def = self.def_named(&name, kind);
        self.record(&name, Symbol::Def(def), Role::Definition);
        self.define(def, node.range(), |lowering| {
            let mut names = NameMap::default();
            Root::Native(Box::new(Native {
                parameters: node
                    .parameters()
                    .map(|it| lowering.parameter(&it, Variables::Free, &mut names))
                    .collect(),
                handler: lowering.handler_parameter(node.handler(), &mut names),
                result: node.result().map(|result| lowering.written_type(&result, Variables::Free)),
                is_test_only: node.has_keyword("test"),
                is_lazy: node.has_keyword("lazy"),
            }))
        });
    }
}

/// Every handler has `success` and `failure`, whether or not its contract declares them.
fn add_implicit_methods(contract: &mut Contract) {
    let message =
        Parameter { name: Name::from("message"), declared_type: Type::named(BUILTINS.string) };
    for (name, parameters) in [("success", vec![]), ("failure", vec![message])] {
        let name = Name::from(name);
        if contract.method(name).is_none() {
            contract.methods.push(ContractMethod {
                name,
                is_optional: true,
                is_implicit: true,
                parameters,
                handler: None,
            });
        }
    }
}
