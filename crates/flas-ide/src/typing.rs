//! The types of symbols and expressions, ready to be shown.

use flas_check::{Naming, Scheme, details, display_type, signature};
use flas_db::{Db, File, Name, TextRange};
use flas_hir::body::{Defined, Function, LocalId, Pattern, PatternId, Root};
use flas_hir::{
    BUILTINS, Body, DeclarationKind, DefId, DefKind, Parameter, Symbol, Type, TypeName, body,
    declaration, lowered_file,
};

use crate::symbols::{functions_in, nested_definitions};

/// A type whose variables all have names, so that its parts agree when they are shown apart.
#[derive(Clone)]
pub(crate) struct Typed {
    pub whole: Type,
    variables: Vec<Name>,
}

impl Typed {
    /// `owner` names the first variables.
    fn new(db: &dyn Db, whole: Type, owner: Option<TypeName>) -> Self {
        let declared = owner.and_then(|owner| declaration(db, owner));
        let variables = declared.map(|it| it.parameters.clone()).unwrap_or_default();
        let mut typed = Self { whole: Type::Unknown, variables };
        typed.name_variables(&whole);
        Self { whole, ..typed }
    }

    /// A variable with a bound shows as that bound, as in `flas types`.
    fn of_scheme(db: &dyn Db, scheme: &Scheme, def: DefId) -> Self {
        Self::new(db, with_bounds(&scheme.body, &scheme.bounds), def.owner_type())
    }

    fn name_variables(&mut self, part: &Type) {
        if let &Type::Parameter(index) = part {
            let index = index as usize;
            self.variables.resize(self.variables.len().max(index + 1), Name::default());
            if self.variables[index].is_empty() {
                let mut letters = (0..).map(variable_name);
                let unused = letters.find(|name| !self.variables.contains(name));
                self.variables[index] = unused.unwrap_or_default();
            }
        }
        part.parts().iter().for_each(|part| self.name_variables(part));
    }

    pub(crate) fn is_known(&self) -> bool {
        self.whole != Type::Unknown
    }

    /// As code in `package` would write it.
    pub(crate) fn show(&self, package: Name) -> String {
        display_type(&self.whole, &self.variables, Naming::Within(package))
    }

    fn part(&self, part: &Type) -> Self {
        Self { whole: part.clone(), variables: self.variables.clone() }
    }

    /// The types of up to `arity` parameters, and of what is left after them.
    pub(crate) fn split(&self, arity: usize) -> (Vec<Typed>, Typed) {
        let (mut parameters, mut rest) = (Vec::new(), &self.whole);
        while let (Type::Function(parts), true) = (rest, parameters.len() < arity) {
            parameters.push(self.part(&parts[0]));
            rest = &parts[1];
        }
        (parameters, self.part(rest))
    }

    /// What it gives once it has all its arguments.
    pub(crate) fn result(&self) -> Typed {
        self.split(usize::MAX).1
    }
}

fn with_bounds(whole: &Type, bounds: &[(u32, Type)]) -> Type {
    let each = |parts: &[Type]| parts.iter().map(|part| with_bounds(part, bounds)).collect();
    match whole {
        Type::Parameter(index) => {
            bounds.iter().find(|(it, _)| it == index).map_or(whole, |(_, bound)| bound).clone()
        }
        Type::Named(name, parts) => Type::Named(*name, each(parts)),
        Type::Tuple(parts) => Type::Tuple(each(parts)),
        Type::Function(parts) => {
            Type::function(with_bounds(&parts[0], bounds), with_bounds(&parts[1], bounds))
        }
        Type::Unknown | Type::Variable(_) => whole.clone(),
    }
}

/// `A` to `Z`, then `A1` and so on.
fn variable_name(position: usize) -> Name {
    let letter = char::from(b'A' + (position % 26) as u8);
    let round = if position < 26 { String::new() } else { (position / 26).to_string() };
    Name::from(&format!("{letter}{round}"))
}

/// The type that a symbol has as a value. For a struct, that is its constructor's.
pub(crate) fn type_of(db: &dyn Db, symbol: Symbol) -> Option<Typed> {
    match symbol {
        Symbol::Def(def) if def.kind.has_signature() => {
            Some(Typed::of_scheme(db, &signature(db, def)?.scheme, def))
        }
        Symbol::Local(def, local) => parameter_type(db, def, local).or_else(|| {
            Some(Typed::of_scheme(db, details(db, def)?.locals.get(local.index())?, def))
        }),
        Symbol::Field(owner, name) => {
            let declared = declaration(db, owner)?;
            let service = || declared.as_holder()?.service(name)?.map(Type::named);
            let whole = declared.field(name).map(|it| it.declared_type.clone()).or_else(service)?;
            Some(Typed::new(db, whole, Some(owner)))
        }
        Symbol::ContractMethod(contract, name) => {
            let method = declaration(db, contract)?.as_contract()?.method(name)?;
            let parameters = method.parameters.iter().map(|it| &it.declared_type);
            Some(Typed::new(db, curried(parameters, Type::named(BUILTINS.send)), None))
        }
        Symbol::Type(name) => constructor_type(db, name),
        _ => None,
    }
}

fn constructor_type(db: &dyn Db, name: TypeName) -> Option<Typed> {
    let declared = declaration(db, name)?;
    match &declared.kind {
        DeclarationKind::Struct(fields) => {
            let arguments = (0..declared.parameters.len() as u32).map(Type::Parameter).collect();
            let parameters = fields.arguments().map(|field| &field.declared_type);
            Some(Typed::new(db, curried(parameters, Type::Named(name, arguments)), Some(name)))
        }
        DeclarationKind::Handler(_) => type_of(db, Symbol::Def(handler_def(name))),
        _ => None,
    }
}

fn handler_def(name: TypeName) -> DefId {
    let inner = name.name.split_once('.').map(|(owner, own)| (Some(owner.into()), own.into()));
    let (owner, own) = inner.unwrap_or((None, name.name));
    DefId { package: name.package, owner, name: own, kind: DefKind::Handler }
}

fn curried<'a>(parameters: impl Iterator<Item = &'a Type>, result: Type) -> Type {
    let parameters: Vec<_> = parameters.cloned().collect();
    parameters.into_iter().rfold(result, |result, parameter| Type::function(parameter, result))
}

/// A plain parameter takes its type from its function's, so that both use the same letters.
fn parameter_type(db: &dyn Db, def: DefId, local: LocalId) -> Option<Typed> {
    let body = body(db, def)?;
    let is_it = |&pattern: &PatternId| body[pattern] == Pattern::Anything(Some(local));
    let (function, index) = functions_in(def, body).find_map(|(symbol, function)| {
        Some((symbol, function.cases.iter().find_map(|case| case.patterns.iter().position(is_it))?))
    })?;
    type_of(db, function)?.split(index + 1).0.into_iter().nth(index)
}

/// The names of the parameters that a symbol's definition takes. One that only patterns match has
/// an empty name.
pub(crate) fn parameter_names(db: &dyn Db, symbol: Symbol) -> Option<Vec<Name>> {
    let declared = |parameters: &[Parameter]| parameters.iter().map(|it| it.name).collect();
    let written = |body: &Body, patterns: &[PatternId]| {
        patterns.iter().map(|&it| variable_of(body, it).unwrap_or_default()).collect()
    };
    Some(match symbol {
        Symbol::Type(name) => match declaration(db, name)?.as_struct() {
            Some(fields) => fields.arguments().map(|field| field.name).collect(),
            None => parameter_names(db, Symbol::Def(handler_def(name)))?,
        },
        Symbol::ContractMethod(contract, name) => {
            declared(&declaration(db, contract)?.as_contract()?.method(name)?.parameters)
        }
        Symbol::Def(def) => match body(db, def).map(|body| (body, &body.root))? {
            (body, Root::Function(function)) => column_names(body, function),
            (body, Root::Handler(handler)) => written(body, &handler.parameters),
            (_, Root::Native(native)) => declared(&native.parameters),
            _ => return None,
        },
        Symbol::Local(def, local) => {
            let body = body(db, def)?;
            match nested_definitions(body).find(|(id, _)| *id == local)?.1 {
                Defined::Function(function) => column_names(body, function),
                Defined::Handler(handler) => written(body, &handler.parameters),
            }
        }
        _ => return None,
    })
}

fn column_names(body: &Body, function: &Function) -> Vec<Name> {
    let name = |column: usize| {
        function.cases.iter().find_map(|case| variable_of(body, *case.patterns.get(column)?))
    };
    (0..function.arity).map(|column| name(column).unwrap_or_default()).collect()
}

fn variable_of(body: &Body, pattern: PatternId) -> Option<Name> {
    match body[pattern] {
        Pattern::Anything(local) | Pattern::Typed(_, local) => Some(body[local?].name),
        _ => None,
    }
}

/// The type of the expression that has exactly this range.
pub(crate) fn type_at(db: &dyn Db, file: File, range: TextRange) -> Option<Typed> {
    let definitions = lowered_file(db, file).definitions.iter();
    definitions.filter(|it| it.range.contains_range(range)).find_map(|definition| {
        let schemes = definition.source_map.exprs.iter().zip(&details(db, definition.def)?.exprs);
        // Nested definitions and template names wrap an expression in another of the same range.
        let mut here = schemes.filter(|(own, it)| **own == range && it.body != Type::Unknown);
        Some(Typed::of_scheme(db, here.next()?.1, definition.def))
    })
}
