//! Lowers an assembly: the application and its tree of routes.

use flas_db::{Code, Name, NameMap, TextRange, TextSize};
use flas_syntax::SyntaxToken;
use flas_syntax::ast::{self, AstNode, string_value};

use super::Lowering;
use crate::body::{Application, Call, LocalKind, Moment, Root, Route, RouteAction, Segment};
use crate::outline::{APPLICATION, name_of};
use crate::{DefId, HolderKind, ItemKind, TypeKind, TypeName};

impl Lowering<'_> {
    pub(super) fn assembly_file(&mut self, tree: &ast::SourceFile) {
        let first_file = self
            .packages
            .own
            .and_then(|scope| scope.get(&Name::from(APPLICATION)))
            .map(|entry| entry.file);
        for (index, node) in
            tree.assembly().filter(|line| line.has_keyword("application")).enumerate()
        {
            if index == 0 && first_file == Some(self.file) {
                self.define(DefId::application(self.package), node.range(), |lowering| {
                    Root::Application(Box::new(lowering.application_root(&node)))
                });
            } else {
                let message = format!("the package `{}` already has an application", self.package);
                let error = self.error(Code::BadApplication, node.header_range(), message);
                self.report(error.help("give each application a package of its own"));
            }
        }
    }

    fn application_root(&mut self, node: &ast::AssemblyLine) -> Application {
        let mut application = Application {
            title: None,
            base_uri: None,
            cards_by_entity: Vec::new(),
            route: Route::default(),
        };
        let mut seen = NameMap::default();
        for (keyword, line) in keyword_lines(node) {
            match keyword.text() {
                "card" => {
                    application.cards_by_entity.extend(self.card_for_entity(&line, &mut seen))
                }
                _ if !self.is_first(&mut seen, &keyword) => {}
                "title" => application.title = line.string().as_ref().map(string_value),
                "baseuri" => application.base_uri = line.string().as_ref().map(string_value),
                _ => application.route = self.top_route(&line),
            }
        }
        if !seen.contains_key(&Name::from("routes")) && !self.lacks_lines(node) {
            let error = self.error(
                Code::BadApplication,
                node.header_range(),
                "this application has no `routes`",
            );
            self.report(
                error
                    .help("add `routes`, and beneath it `main <- Card` to say which card is shown"),
            );
        }
        application
    }

    fn card_for_entity(
        &mut self,
        line: &ast::AssemblyLine,
        seen: &mut NameMap<TextRange>,
    ) -> Option<(TypeName, TypeName)> {
        let mut written = line.types();
        let entity = written.next()?;
        self.is_first(seen, &entity.segments().last()?);
        let is_entity =
            |kind: &TypeKind| matches!(kind, TypeKind::Struct { is_entity: true }).then_some(());
        let entity = self.type_of_kind(&entity, "`card`", "an entity before `=>`", is_entity);
        let card = self.card_named(written.next());
        Some((entity?.0, card?))
    }

    fn card_named(&mut self, written: Option<ast::NamedType>) -> Option<TypeName> {
        let is_card = |kind: &TypeKind| {
            matches!(kind, TypeKind::Holder { kind: HolderKind::Card, .. }).then_some(())
        };
        Some(self.type_of_kind(&written?, "an application", "a card here", is_card)?.0)
    }

    fn top_route(&mut self, line: &ast::AssemblyLine) -> Route {
        let has_main = line
            .lines::<ast::CardBinding>()
            .any(|it| it.name().is_some_and(|name| name.text() == "main"));
        if !has_main && !self.lacks_lines(line) {
            let error = self.error(
                Code::BadApplication,
                line.header_range(),
                "these routes have no `main` card",
            );
            self.report(error.help("add `main <- Card` directly beneath `routes`"));
        }
        self.route(line)
    }

    fn route(&mut self, node: &ast::AssemblyLine) -> Route {
        self.scoped(|lowering| {
            let mut route = Route {
                segment: node.string().map(|it| lowering.segment(&it)).unwrap_or_default(),
                ..Route::default()
            };
            for binding in node.lines::<ast::CardBinding>() {
                let card = lowering.card_named(binding.card());
                route.cards.extend(
                    binding.name().map(|name| {
                        (lowering.bind_unhidden(name_of(&name), name.text_range()), card)
                    }),
                );
            }
            let (mut settings, mut segments) = (NameMap::default(), NameMap::default());
            for (keyword, line) in keyword_lines(node) {
                match keyword.text() {
                    "route" => {
                        lowering.check_distinct(&line, &mut segments);
                        route.routes.push(lowering.route(&line));
                    }
                    _ if !lowering.is_first(&mut settings, &keyword) => {}
                    "title" => route.title = line.string().as_ref().map(string_value),
                    "secure" => route.is_secure = true,
                    "enter" => lowering.route_actions(&line, Moment::Enter, &mut route),
                    "at" => lowering.route_actions(&line, Moment::At, &mut route),
                    _ => lowering.route_actions(&line, Moment::Exit, &mut route),
                }
            }
            route
        })
    }

    /// Binds a card or a parameter, which may not hide one of an enclosing route.
    fn bind_unhidden(&mut self, name: Name, range: TextRange) -> crate::body::LocalId {
        let Some(outer) = self.scopes.get(name) else {
            return self.bind_name(name, range, LocalKind::Variable);
        };
        let first = self.span(self.arenas.source_map.locals[outer.local.index()]);
        let error = self.error(
            Code::BadApplication,
            range,
            format!("`{name}` already has a meaning in this route"),
        );
        self.report(error.related(first, "given here").help("give one of them another name"));
        self.add_local(name, LocalKind::Variable, range)
    }

    fn segment(&mut self, token: &SyntaxToken) -> Segment {
        let text = string_value(token);
        let is_name = |name: &&str| {
            name.starts_with(|it: char| it.is_ascii_lowercase())
                && name.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'_')
        };
        if let Some(name) =
            text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).filter(is_name)
        {
            let range =
                TextRange::at(token.text_range().start() + TextSize::of("\"{"), TextSize::of(name));
            return Segment::Parameter(self.bind_unhidden(Name::from(name), range));
        }
        if text.is_empty() || text.contains(['/', '{', '}', '?', '#']) {
            let error = self.error(
                Code::BadApplication,
                token.text_range(),
                "a route matches exactly one segment of a path",
            );
            self.report(error.help("write `\"about\"`, or `\"{name}\"` for a parameter, and nest routes for longer paths"));
        }
        Segment::Literal(text)
    }

    fn check_distinct(&mut self, line: &ast::AssemblyLine, seen: &mut NameMap<TextRange>) {
        let Some(token) = line.string() else { return };
        let text = string_value(&token);
        if let Some(first) = seen.insert(
            Name::from(if text.starts_with('{') { "{}" } else { &text }),
            token.text_range(),
        ) {
            let error = self.error(
                Code::BadApplication,
                token.text_range(),
                "this route can never be taken",
            );
            self.report(error.related(self.span(first), "this one matches the same segments"));
        }
    }

    fn route_actions(&mut self, block: &ast::AssemblyLine, moment: Moment, route: &mut Route) {
        for value in block.lines::<ast::ValueLine>().filter_map(|line| line.value()) {
            let mut parts: Vec<_> = if let ast::Expr::Apply(call) = &value {
                call.parts().collect()
            } else {
                vec![value.clone()]
            };
            let callee = parts.remove(0);
            let Some((card, contract, method)) = split_callee(&callee) else {
                let error =
                    self.error(Code::BadApplication, callee.range(), "this is not an action");
                self.report(
                    error
                        .help("write `card.method arguments`, or `card.Contract.method arguments`"),
                );
                continue;
            };
            let target = self.expr(&card);
            let arguments = parts.iter().map(|argument| self.expr(argument)).collect();
            let call = Call {
                target,
                method: name_of(&method),
                mark: self.mark(method.text_range()),
                arguments,
            };
            let contract = match contract.last() {
                None => None,
                Some(last) => match self.action_contract(&contract) {
                    Some(name) => Some((name, self.mark(last.text_range()))),
                    None => continue,
                },
            };
            route.actions.push(RouteAction { moment, contract, call });
        }
    }

    fn action_contract(&mut self, segments: &[SyntaxToken]) -> Option<TypeName> {
        let last = segments.last()?;
        if last.text().starts_with(char::is_uppercase) {
            let found = self.find_type(segments)?;
            if matches!(found.kind, ItemKind::Type { kind: TypeKind::Contract(_), .. }) {
                return Some(found.type_name());
            }
        }
        self.report(self.error(
            Code::WrongKindOfType,
            last.text_range(),
            format!("`{last}` is not a contract"),
        ));
        None
    }
}

fn keyword_lines(
    parent: &ast::AssemblyLine,
) -> impl Iterator<Item = (SyntaxToken, ast::AssemblyLine)> {
    parent.lines::<ast::AssemblyLine>().filter_map(|line| Some((line.keyword()?, line)))
}

/// The card, the contract's name if there is one, and the method of `card.Contract.method`.
fn split_callee(callee: &ast::Expr) -> Option<(ast::Expr, Vec<SyntaxToken>, SyntaxToken)> {
    let mut names = Vec::new();
    let mut card = callee.clone();
    while let ast::Expr::Member(member) = &card {
        names.push(member.name()?);
        card = member.receiver()?;
    }
    names.reverse();
    let method = names.pop()?;
    matches!(card, ast::Expr::Name(_)).then_some((card, names, method))
}
