//! Resolves written types.

use flas_db::{Code, Diagnostic, Name};
use flas_syntax::ast::{self, AstNode};
use flas_syntax::{SyntaxToken, is_type_variable};

use super::Lowering;
use super::holders::Scoped;
use super::open_packages::Found;
use crate::outline::name_of;
use crate::{
    BUILTINS, DefId, DefKind, ItemKind, Role, Symbol, Type, TypeKind, TypeName, declaration,
};

/// What a written type may leave unsaid.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Variables {
    /// Only the enclosing declaration's parameters may appear.
    Declared,
    /// Any type variable may appear, for inference to fill in.
    Free,
    /// As `Free`, and a type may also leave out all its arguments, which are then `Any`.
    Optional,
}

impl<'a> Lowering<'a> {
    pub(super) fn optional_type(
        &mut self,
        written: Option<ast::Type>,
        variables: Variables,
    ) -> Type {
        written.map_or(Type::Unknown, |written| self.written_type(&written, variables))
    }

    pub(super) fn written_type(&mut self, written: &ast::Type, variables: Variables) -> Type {
        match written {
            ast::Type::Named(named) => self.named_type(named, variables),
            ast::Type::Function(function) => {
                let parameter = self.optional_type(function.parameter(), variables);
                Type::function(parameter, self.optional_type(function.result(), variables))
            }
            ast::Type::Tuple(tuple) => {
                let mut items: Vec<_> =
                    tuple.items().map(|item| self.written_type(&item, variables)).collect();
                if items.len() > 1 {
                    Type::Tuple(items.into())
                } else {
                    items.pop().unwrap_or(Type::Unknown)
                }
            }
        }
    }

    pub(super) fn named_type(&mut self, written: &ast::NamedType, variables: Variables) -> Type {
        let segments: Vec<_> = written.segments().collect();
        if let [only] = &segments[..]
            && is_type_variable(only.text())
            && written.bracket().is_none()
        {
            return self.type_variable(only, variables);
        }
        let found = self.find_type(&segments);
        let mut arguments: Vec<_> =
            written.arguments().map(|it| self.written_type(&it, variables)).collect();
        let Some((name, &ItemKind::Type { parameters, .. })) =
            found.map(|it| (it.type_name(), it.kind))
        else {
            return Type::Unknown;
        };
        if arguments.is_empty() && variables == Variables::Optional {
            arguments.resize(parameters, Type::named(BUILTINS.any));
        }
        if arguments.len() != parameters {
            let error = self.wrong_argument_count(written, name, parameters, arguments.len());
            let may_mean_field = arguments.is_empty() && variables == Variables::Free;
            let help =
                may_mean_field.then(|| self.field_meant(written, name, parameters)).flatten();
            self.report(match help {
                Some(help) => error.help(help),
                None => error,
            });
            return Type::Unknown;
        }
        if name == BUILTINS.crobag {
            self.check_holds_entities(written, &mut arguments[0]);
        }
        Type::Named(name, arguments.into())
    }

    fn type_variable(&mut self, token: &SyntaxToken, variables: Variables) -> Type {
        let name = name_of(token);
        if let Some(index) = self.type_parameters.iter().position(|&parameter| parameter == name) {
            return Type::Parameter(index as u32);
        }
        if variables != Variables::Declared {
            return Type::Variable(name);
        }
        let error = self.error(
            Code::UnknownType,
            token.text_range(),
            format!("the type variable `{name}` is not declared"),
        );
        self.report(error.help(format!(
            "a struct, union or object lists its type variables after its name: `struct Box {name}`"
        )));
        Type::Unknown
    }

    fn wrong_argument_count(
        &self,
        written: &ast::NamedType,
        name: TypeName,
        wanted: usize,
        given: usize,
    ) -> Diagnostic {
        let name = name.name;
        let error = |message| self.error(Code::WrongTypeArguments, written.range(), message);
        let message = match wanted {
            0 => return error(format!("`{name}` takes no type arguments")),
            1 => format!("`{name}` takes 1 type argument, but has {given}"),
            _ => format!("`{name}` takes {wanted} type arguments, but has {given}"),
        };
        let example = with_example_arguments(name, wanted);
        error(message)
            .help(format!("say what it holds, as in `{example}`, with no space before `[`"))
    }

    /// Help for `(Some value)`, which looks like `(Cons head tail)` but is a typed pattern.
    fn field_meant(
        &self,
        written: &ast::NamedType,
        name: TypeName,
        parameters: usize,
    ) -> Option<String> {
        let variable = ast::TypedPattern::cast(written.syntax().parent()?)?.name()?;
        if !matches!(self.kind_of(&Type::named(name))?, TypeKind::Struct { .. }) {
            return None;
        }
        // Asking for any declaration but the library's could lead back to lowering this file.
        let field = if name.package == BUILTINS.package && self.package != BUILTINS.package {
            let [only] = declaration(self.db, name)?.fields() else { return None };
            only.name.as_str()
        } else {
            "field"
        };
        let (name, example) = (name.name, with_example_arguments(name.name, parameters));
        Some(format!(
            "`{variable}` here is the whole `{name}`: to name a field, write \
             `({name} {{{field}: v}})`; for the whole, write `({example} {variable})`"
        ))
    }

    fn check_holds_entities(&mut self, written: &ast::NamedType, item: &mut Type) {
        let is_fit = match (&*item, self.kind_of(item)) {
            (Type::Named(name, _), _) if *name == BUILTINS.entity || *name == BUILTINS.any => true,
            (_, Some(kind)) => {
                matches!(kind, TypeKind::Struct { is_entity: true } | TypeKind::Union)
            }
            (other, None) => !matches!(other, Type::Function(_) | Type::Tuple(_)),
        };
        if !is_fit {
            let range =
                written.arguments().next().map_or(written.range(), |argument| argument.range());
            let error = self.error(Code::WrongKindOfType, range, "a Crobag can hold only entities");
            self.report(error.help("declare the type of its items with `entity`, or use a `List`"));
            *item = Type::Unknown;
        }
    }

    pub(super) fn kind_of(&self, resolved: &Type) -> Option<&'a TypeKind> {
        let name = resolved.name()?;
        if let ItemKind::Type { kind, .. } = self.find_in(name.package, name.name)?.kind {
            Some(kind)
        } else {
            None
        }
    }

    /// A type of a kind that `accept` gives something for. `user` needs it, as `wanted` describes.
    pub(super) fn type_of_kind<T>(
        &mut self,
        written: &ast::NamedType,
        user: &str,
        wanted: &str,
        accept: impl Fn(&TypeKind) -> Option<T>,
    ) -> Option<(TypeName, T)> {
        let found = self.find_type(&written.segments().collect::<Vec<_>>())?;
        let ItemKind::Type { kind, .. } = found.kind else { return None };
        let accepted = accept(kind);
        if accepted.is_none() {
            let message =
                format!("{user} needs {wanted}, but `{}` is {}", found.name, kind.describe());
            self.report(self.error(Code::WrongKindOfType, written.range(), message));
        }
        Some((found.type_name(), accepted?))
    }

    /// Resolves `Name`, `package.Name` or `Holder.Handler`, and reports it if there is no such type.
    pub(super) fn find_type(&mut self, segments: &[SyntaxToken]) -> Option<Found<'a>> {
        let start = segments.iter().position(|it| it.text().starts_with(char::is_uppercase))?;
        let token = &segments[start];
        let found = if start == 0 {
            self.find_unqualified_type(token)
        } else {
            self.find_qualified_type(&segments[..=start])
        }?;
        self.use_package(found.package, token.text_range());
        self.record(token, Symbol::Type(found.type_name()), Role::Use);
        match segments.get(start + 1) {
            Some(inner) => self.inner_handler(found.type_name(), inner),
            None => Some(found),
        }
    }

    fn find_qualified_type(&mut self, segments: &[SyntaxToken]) -> Option<Found<'a>> {
        let (token, prefix) = segments.split_last()?;
        let Some((package, _)) =
            self.package_prefix(segments).filter(|&(_, length)| length == prefix.len())
        else {
            self.report_unknown_package(prefix);
            return None;
        };
        let range = prefix[0].text_range().cover(prefix[prefix.len() - 1].text_range());
        self.record_range(range, Symbol::Package(package), Role::Use);
        let found = self.find_in(package, name_of(token));
        if found.is_none() {
            self.report_not_in_package(package, token);
        }
        found
    }

    fn find_unqualified_type(&mut self, token: &SyntaxToken) -> Option<Found<'a>> {
        let name = name_of(token);
        if let (Some(Scoped::Def(_)), Some(holder)) = (self.holder_member(name), &self.holder) {
            return self.find_in(
                self.package,
                DefId::member(holder.name, name, DefKind::Handler).handler_type().name,
            );
        }
        let found = self.packages.find(name).or_else(|| self.handler_for_test(name));
        if found.is_none() {
            self.report_unknown_type(token);
        }
        found
    }
}

fn with_example_arguments(name: Name, count: usize) -> String {
    format!("{name}[{}]", vec!["String"; count].join(", "))
}
