//! Declared types: all that other code may know of a type without inferring anything.

use flas_db::Name;
use serde::{Deserialize, Serialize};

use crate::{BUILTINS, DefKind, TypeName};

/// A type with its names resolved.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Type {
    /// Comes from a mistake that has been reported, and agrees with everything.
    Unknown,
    Named(TypeName, Box<[Type]>),
    /// A parameter and a result. A function of several parameters gives a function.
    Function(Box<[Type; 2]>),
    Tuple(Box<[Type]>),
    /// A parameter of the enclosing declaration or signature, by its index.
    Parameter(u32),
    /// A type variable written in a function's patterns, which inference may narrow.
    Variable(Name),
}

impl Type {
    pub fn named(name: TypeName) -> Self {
        Self::Named(name, Box::default())
    }

    pub fn function(parameter: Type, result: Type) -> Self {
        Self::Function(Box::new([parameter, result]))
    }

    pub fn name(&self) -> Option<TypeName> {
        match self {
            Self::Named(name, _) => Some(*name),
            _ => None,
        }
    }

    /// The types directly inside this one.
    pub fn parts(&self) -> &[Type] {
        match self {
            Self::Named(_, parts) | Self::Tuple(parts) => parts,
            Self::Function(parts) => &parts[..],
            Self::Unknown | Self::Parameter(_) | Self::Variable(_) => &[],
        }
    }

    /// This type with `arguments` in place of its parameters.
    pub fn substitute(&self, arguments: &[Type]) -> Type {
        let each = |parts: &[Type]| parts.iter().map(|part| part.substitute(arguments)).collect();
        match self {
            Self::Parameter(index) => {
                arguments.get(*index as usize).cloned().unwrap_or(Self::Unknown)
            }
            Self::Named(name, parts) => Self::Named(*name, each(parts)),
            Self::Tuple(parts) => Self::Tuple(each(parts)),
            Self::Function(parts) => {
                Self::function(parts[0].substitute(arguments), parts[1].substitute(arguments))
            }
            Self::Unknown | Self::Variable(_) => self.clone(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Declaration {
    pub name: TypeName,
    pub parameters: Vec<Name>,
    /// The runtime implements it.
    pub is_native: bool,
    /// Some of its lines could not be parsed, so a member that seems missing may not be.
    pub is_incomplete: bool,
    pub kind: DeclarationKind,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum DeclarationKind {
    /// A native type with no parts that a program can see.
    Opaque,
    Struct(Struct),
    Union(Vec<Type>),
    Contract(Contract),
    Holder(Holder),
    /// A handler, with its contract.
    Handler(Option<TypeName>),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Struct {
    pub is_entity: bool,
    pub fields: Vec<Field>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Field {
    pub name: Name,
    pub declared_type: Type,
    /// It gets its first value from an initializer or the runtime, not from an argument.
    pub is_initialized: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Contract {
    pub variety: Variety,
    pub methods: Vec<ContractMethod>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Variety {
    /// For calls from a container down to a card or an agent.
    Plain,
    Service,
    Handler,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ContractMethod {
    pub name: Name,
    pub is_optional: bool,
    /// Every handler has `success` and `failure` without declaring them.
    pub is_implicit: bool,
    pub parameters: Vec<Parameter>,
    pub handler: Option<Parameter>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Parameter {
    pub name: Name,
    pub declared_type: Type,
}

/// An object, agent, card or service: something with members that share a `self`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Holder {
    pub kind: HolderKind,
    pub state: Vec<Field>,
    pub requirements: Vec<Requirement>,
    pub implementations: Vec<Implemented>,
    pub members: Vec<Member>,
    pub templates: Vec<TemplateHeading>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum HolderKind {
    Object,
    Agent,
    Card,
    Service,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Requirement {
    pub name: Name,
    pub contract: Option<TypeName>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Implemented {
    pub contract: TypeName,
    pub is_provided: bool,
    /// What the holder itself calls a service that it provides.
    pub name: Option<Name>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Member {
    pub name: Name,
    pub kind: DefKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct TemplateHeading {
    pub name: Name,
    pub has_chain: bool,
}

impl Declaration {
    pub fn as_struct(&self) -> Option<&Struct> {
        if let DeclarationKind::Struct(it) = &self.kind { Some(it) } else { None }
    }

    pub fn as_contract(&self) -> Option<&Contract> {
        if let DeclarationKind::Contract(it) = &self.kind { Some(it) } else { None }
    }

    pub fn as_holder(&self) -> Option<&Holder> {
        if let DeclarationKind::Holder(it) = &self.kind { Some(it) } else { None }
    }

    /// Whether its fields are all there is to a value. The runtime keeps more in some native ones.
    pub fn is_made_from_fields(&self) -> bool {
        let has_only_arguments = || self.fields().iter().all(|field| !field.is_initialized);
        !self.is_native || (self.name != BUILTINS.error && has_only_arguments())
    }

    /// A struct's fields or a holder's state.
    pub fn fields(&self) -> &[Field] {
        match &self.kind {
            DeclarationKind::Struct(it) => &it.fields,
            DeclarationKind::Holder(it) => &it.state,
            _ => &[],
        }
    }

    pub fn field(&self, name: Name) -> Option<&Field> {
        self.fields().iter().find(|field| field.name == name)
    }
}

impl Struct {
    /// The fields that its constructor takes.
    pub fn arguments(&self) -> impl Iterator<Item = &Field> {
        self.fields.iter().filter(|field| !field.is_initialized)
    }
}

impl Contract {
    pub fn method(&self, name: Name) -> Option<&ContractMethod> {
        self.methods.iter().find(|method| method.name == name)
    }
}

impl Holder {
    /// The member that a name stands for. Constructors have names of their own.
    pub fn member(&self, name: Name) -> Option<Member> {
        self.members.iter().copied().find(|it| it.name == name && it.kind != DefKind::Constructor)
    }

    /// The contract of the required or provided service that has this name.
    pub fn service(&self, name: Name) -> Option<Option<TypeName>> {
        let required = self.requirements.iter().find(|it| it.name == name).map(|it| it.contract);
        let provided = || self.implementations.iter().find(|it| it.name == Some(name));
        required.or_else(|| provided().map(|it| Some(it.contract)))
    }

    pub fn implements(&self, contract: TypeName) -> bool {
        self.implementations.iter().any(|it| it.contract == contract)
    }
}

impl HolderKind {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Object => "object",
            Self::Agent => "agent",
            Self::Card => "card",
            Self::Service => "service",
        }
    }
}
