//! Resolves the names in expressions: locals, then the holder's members, then the package, the
//! root package and the library.

use flas_db::{Code, Diagnostic, Name, TextRange, TextSize, closest_name};
use flas_syntax::SyntaxToken;

use super::Lowering;
use super::holders::Scoped;
use super::open_packages::Found;
use crate::body::Expr;
use crate::outline::name_of;
use crate::{
    BUILTINS, DefId, DefKind, HolderKind, ItemKind, Role, Symbol, TypeKind, TypeName, package_named,
};

impl<'a> Lowering<'a> {
    pub(super) fn find_in(&self, package: Name, name: Name) -> Option<Found<'a>> {
        Some(Found { package, name, kind: &crate::entry(self.db, package, name)?.kind })
    }

    /// Notes that this file uses an item of a package.
    pub(super) fn use_package(&mut self, package: Name, range: TextRange) {
        let is_other = package != self.package && package != BUILTINS.package;
        if is_other && self.output.packages.iter().all(|&(known, _)| known != package) {
            self.output.packages.push((package, range));
        }
    }

    /// The longest run of leading segments, short of all, that names a package, and its length.
    pub(super) fn package_prefix(&self, segments: &[SyntaxToken]) -> Option<(Name, usize)> {
        let lower = segments.iter().take_while(|it| it.text().starts_with(char::is_lowercase));
        let longest = lower.count().min(segments.len() - 1);
        (1..=longest).rev().find_map(|length| {
            let name = Name::from_existing(&dotted(&segments[..length]))?;
            package_named(self.db, name).map(|_| (name, length))
        })
    }

    /// Resolves the start of `a.b.c`. Gives its value, and the number of segments that it took.
    pub(super) fn path(&mut self, segments: &[SyntaxToken]) -> (Expr, usize) {
        let (first, name) = (&segments[0], name_of(&segments[0]));
        if let Some(visible) = self.scopes.get(name) {
            self.record(first, visible.symbol, Role::Use);
            let expr = if visible.is_disputed { Expr::Missing } else { Expr::Local(visible.local) };
            return (expr, 1);
        }
        let member = self.holder_member(name);
        let open = self.packages.find(name);
        if member.is_none()
            && let Some((package, length)) = self.package_prefix(segments)
        {
            let found = self.find_in(package, name_of(&segments[length]));
            if found.is_some() || open.is_none() {
                let range = first.text_range().cover(segments[length - 1].text_range());
                self.record_range(range, Symbol::Package(package), Role::Use);
                let Some(found) = found else {
                    self.report_not_in_package(package, &segments[length]);
                    return (Expr::Missing, segments.len());
                };
                let (expr, taken) = self.item_value(found, &segments[length..]);
                return (expr, length + taken);
            }
            self.output.passes_over_package |= package != self.package;
        }
        let is_template_name =
            self.def.kind == DefKind::Templates && name.starts_with(char::is_lowercase);
        let (expr, taken) = match (member, open.or_else(|| self.handler_for_test(name))) {
            (Some(member), _) => (self.member_value(first, member), 1),
            (None, Some(found)) => self.item_value(found, segments),
            (None, None) if is_template_name => {
                return (Expr::TemplateName { name, otherwise: None }, 1);
            }
            (None, None) => {
                self.report_unknown_name(segments);
                (Expr::Missing, segments.len())
            }
        };
        if is_template_name {
            let otherwise = Some(self.add_expr(expr, first.text_range()));
            return (Expr::TemplateName { name, otherwise }, 1);
        }
        (expr, taken)
    }

    /// A test may name a handler inside a holder by its own name, if that tells which.
    pub(super) fn handler_for_test(&self, name: Name) -> Option<Found<'a>> {
        let names = self.packages.own.filter(|_| self.kind.holds_tests())?.keys();
        let mut matching =
            names.filter(|key| key.split_once('.').is_some_and(|(_, own)| name == own));
        let only = matching.next().filter(|_| matching.next().is_none())?;
        self.find_in(self.package, *only)
    }

    fn member_value(&mut self, token: &SyntaxToken, member: Scoped) -> Expr {
        let Some(holder) = self.holder.as_ref().map(|holder| holder.name) else {
            return Expr::Missing;
        };
        let name = name_of(token);
        let Scoped::Def(kind) = member else {
            self.record(token, Symbol::Field(holder, name), Role::Use);
            self.check_readable(token, member);
            return Expr::State(name);
        };
        let def = DefId::member(holder, name, kind);
        let symbol = if kind == DefKind::Handler {
            Symbol::Type(def.handler_type())
        } else {
            Symbol::Def(def)
        };
        self.record(token, symbol, Role::Use);
        if kind == DefKind::Event {
            let error = self.error(
                Code::NotAValue,
                token.text_range(),
                format!("`{name}` is an event handler, so only an event can call it"),
            );
            self.report(
                error.help("move its actions to a `method`, and send that from both places"),
            );
            return Expr::Missing;
        }
        Expr::Global(def)
    }

    fn check_readable(&mut self, token: &SyntaxToken, member: Scoped) {
        let Scoped::State { is_initialized, range } = member else { return };
        let (name, here) = (token.text(), token.text_range());
        let (message, help) = if self.context.is_constructing && !is_initialized {
            let help = "a constructor's assignments all happen after it; \
                        name the value in a nested definition and use that";
            (format!("`{name}` has no value while the constructor runs"), help)
        } else if self.def.kind == DefKind::Initializers
            && range.start() >= self.initializing_line(here)
        {
            let help = "an initializer can use only the state members above it";
            (format!("`{name}` has no value yet"), help)
        } else {
            return;
        };
        let error = self.error(Code::UninitializedField, here, message).help(help);
        self.report(error.related(self.span(range), "declared here"));
    }

    /// The start of the name of the last state member that is declared before `range`.
    fn initializing_line(&self, range: TextRange) -> TextSize {
        let members = self.holder.iter().flat_map(|holder| holder.members.values());
        let starts = members.filter_map(|it| {
            if let Scoped::State { range, .. } = it { Some(range.start()) } else { None }
        });
        starts.filter(|&start| start < range.start()).max().unwrap_or_default()
    }

    /// The value of a top-level item, whose name is the first of `segments`.
    fn item_value(&mut self, found: Found<'a>, segments: &[SyntaxToken]) -> (Expr, usize) {
        let (token, name) = (&segments[0], found.type_name());
        self.use_package(found.package, token.text_range());
        let ItemKind::Type { kind, .. } = found.kind else {
            let def = DefId {
                package: found.package,
                owner: None,
                name: found.name,
                kind: DefKind::Function,
            };
            self.record(token, Symbol::Def(def), Role::Use);
            return (Expr::Global(def), 1);
        };
        self.record(token, Symbol::Type(name), Role::Use);
        match (kind, segments.get(1)) {
            (TypeKind::Holder { .. }, Some(next))
                if next.text().starts_with(char::is_uppercase) =>
            {
                let handler = self.inner_handler(name, next);
                (handler.map_or(Expr::Missing, |found| handler_value(found.type_name())), 2)
            }
            (TypeKind::Holder { kind: HolderKind::Object, constructors }, Some(next)) => {
                (self.constructor(name, constructors, next), 2)
            }
            (TypeKind::Holder { kind, .. }, _) if *kind != HolderKind::Object => {
                (Expr::Actor(name), 1)
            }
            (TypeKind::Struct { .. }, _) => (Expr::Struct(name), 1),
            (TypeKind::Handler, _) => (handler_value(name), 1),
            _ => {
                self.report(self.not_a_value(token, kind));
                (Expr::Missing, segments.len())
            }
        }
    }

    pub(super) fn inner_handler(
        &mut self,
        holder: TypeName,
        token: &SyntaxToken,
    ) -> Option<Found<'a>> {
        let found =
            self.find_in(holder.package, Name::from(&format!("{}.{}", holder.name, token.text())));
        match found {
            Some(found) => self.record(token, Symbol::Type(found.type_name()), Role::Use),
            None => {
                let message = format!("`{}` has no handler named `{}`", holder.name, token.text());
                self.report(self.error(Code::UnknownType, token.text_range(), message));
            }
        }
        found
    }

    fn constructor(
        &mut self,
        object: TypeName,
        constructors: &[Name],
        token: &SyntaxToken,
    ) -> Expr {
        let name = name_of(token);
        if constructors.contains(&name) {
            let def = DefId::member(object, name, DefKind::Constructor);
            self.record(token, Symbol::Def(def), Role::Use);
            return Expr::Global(def);
        }
        // An object with no constructors at all has been reported.
        if !constructors.is_empty() {
            let message = format!("`{}` has no constructor named `{name}`", object.name);
            let all: Vec<_> = constructors.iter().map(|it| format!("`{it}`")).collect();
            let error = self
                .error(Code::UnknownMember, token.text_range(), message)
                .help(format!("it has {}", all.join(", ")));
            self.report(
                error.did_you_mean(closest_name(&name, constructors.iter().map(Name::as_str))),
            );
        }
        Expr::Missing
    }

    fn not_a_value(&self, token: &SyntaxToken, kind: &TypeKind) -> Diagnostic {
        let name = token.text();
        let help = match kind {
            TypeKind::Holder { constructors, .. } => {
                format!(
                    "create one with a constructor: `{name}.{}`",
                    constructors.first().map_or("make", Name::as_str)
                )
            }
            TypeKind::Union => "a value is made with one of the union's members".to_owned(),
            TypeKind::Contract(_) => {
                "use a handler of this contract, or a service that `requires` names".to_owned()
            }
            _ => format!("for the type as a value, write `type {name}`"),
        };
        self.error(
            Code::NotAValue,
            token.text_range(),
            format!("`{name}` is {}, not a value", kind.describe()),
        )
        .help(help)
    }
}

fn handler_value(name: TypeName) -> Expr {
    let (owner, own) = name
        .name
        .split_once('.')
        .map_or((None, name.name), |(owner, own)| (Some(owner.into()), own.into()));
    Expr::Global(DefId { package: name.package, owner, name: own, kind: DefKind::Handler })
}

pub(super) fn dotted(segments: &[SyntaxToken]) -> String {
    segments.iter().map(SyntaxToken::text).collect::<Vec<_>>().join(".")
}
