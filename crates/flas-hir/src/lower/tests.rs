//! Lowers a file of unit, system or protocol tests into one body.

use flas_db::{Code, FileKind, Name, TextRange, TextSize};
use flas_syntax::SyntaxKind;
use flas_syntax::ast::{self, AstNode, string_value};

use super::Lowering;
use super::types::Variables;
use crate::body::{
    Call, DataField, ExprId, LocalId, LocalKind, MatchMode, Root, Step, StepKind, Test, TestKind,
    Tests, ZonePart, ZonePartKind,
};
use crate::outline::name_of;
use crate::{DefId, DefKind, TypeKind};

impl Lowering<'_> {
    pub(super) fn test_file(&mut self, tree: &ast::SourceFile) {
        let name = Name::from(self.file.path(self.db));
        let def = DefId { package: self.package, owner: None, name, kind: DefKind::Tests };
        self.define(def, tree.range(), |lowering| {
            let protocol = tree.protocol().and_then(|line| {
                let contract =
                    lowering.contract_named(line.contract(), "`protocol`").map(|(name, _)| name);
                Some((contract, lowering.bind(&line.name()?, LocalKind::Variable)))
            });
            let lacks_subject = lowering.kind == FileKind::ProtocolTests && protocol.is_none();
            lowering.beneath(lacks_subject, |lowering| {
                let shared = lowering.shared_data(tree);
                let tests = lowering.tests(&tree.tests().collect::<Vec<_>>());
                Root::Tests(Box::new(Tests { protocol, shared, tests }))
            })
        });
    }

    /// Mocks come first, so that whatever requires them finds them.
    fn shared_data(&mut self, tree: &ast::SourceFile) -> Vec<Step> {
        let is_mock = |line: &ast::Step| {
            let Some(ast::Type::Named(written)) = line.written_type() else { return false };
            let segments: Vec<_> = written.segments().collect();
            let found = segments.last().and_then(|last| match self.package_prefix(&segments) {
                Some((package, _)) => self.find_in(package, name_of(last)),
                None => self.packages.find(name_of(last)),
            });
            let is_contract = matches!(
                found.map(|it| it.kind),
                Some(crate::ItemKind::Type { kind: TypeKind::Contract(_), .. })
            );
            is_contract && line.expressions().next().is_none()
        };
        let (mocks, others): (Vec<_>, Vec<_>) = tree.shared_data().partition(is_mock);
        mocks.iter().chain(&others).filter_map(|line| self.step(line)).collect()
    }

    fn tests(&mut self, nodes: &[ast::Test]) -> Vec<Test> {
        if self.kind != FileKind::SystemTest {
            return nodes.iter().map(|node| self.scoped(|lowering| lowering.test(node))).collect();
        }
        // The stages share one world: each sees the data of those before, and may hide it.
        let stage = |node| {
            self.start_inner_scope();
            self.test(node)
        };
        nodes.iter().map(stage).collect()
    }

    fn test(&mut self, node: &ast::Test) -> Test {
        let kind = match node.keyword().as_ref().map(|keyword| keyword.text()) {
            Some("ignore") => TestKind::Ignored,
            Some("configure") => TestKind::Configure,
            Some("finally") => TestKind::Finally,
            _ => TestKind::Test,
        };
        let mut description = node.description();
        if let (TestKind::Ignored, Some(rest)) = (kind, description.strip_prefix("test ")) {
            description = rest.trim_start().to_owned();
        }
        let steps = self.beneath(self.lacks_lines(node), |lowering| {
            node.lines().filter_map(|it| lowering.step(&it)).collect()
        });
        Test { kind, description, mark: self.mark(node.header_range()), steps }
    }

    fn step(&mut self, line: &ast::Step) -> Option<Step> {
        let kind = self.step_kind(line)?;
        Some(Step { mark: self.mark(line.header_range()), kind })
    }

    fn step_kind(&mut self, line: &ast::Step) -> Option<StepKind> {
        let mut written = line.expressions();
        let mut next =
            |lowering: &mut Self| lowering.optional_expr(written.next(), line.header_range());
        Some(match line.keyword()?.text() {
            "data" => self.data(line)?,
            "assert" => StepKind::Assert { actual: next(self), expected: self.value_beneath(line) },
            "identical" => {
                StepKind::Identical { actual: next(self), expected: self.value_beneath(line) }
            }
            "shove" => StepKind::Shove { target: next(self), value: self.value_beneath(line) },
            "invoke" => StepKind::Invoke(next(self)),
            "contract" => self.contract_step(line)?,
            "event" => {
                StepKind::Event { card: next(self), zone: self.zone(line), event: next(self) }
            }
            "input" => StepKind::Input {
                card: next(self),
                zone: self.zone(line),
                value: self.value_beneath(line),
            },
            "expect" if line.cancel().is_some() => StepKind::ExpectCancel(next(self)),
            "expect" => StepKind::Expect { call: self.call(line), handler: self.introduced(line) },
            "close" => StepKind::Close(next(self)),
            "match" => self.match_step(line)?,
            "newdiv" => StepKind::Newdiv(
                line.number().map(|number| number.text().parse().unwrap_or(u32::MAX)),
            ),
            "render" => {
                let (object, token) = (next(self), line.template()?);
                StepKind::Render {
                    object,
                    template: name_of(&token),
                    mark: self.mark(token.text_range()),
                }
            }
            "application" => StepKind::Application(self.bind(&line.name()?, LocalKind::Variable)),
            "route" => StepKind::Route {
                application: next(self),
                path: next(self),
                scope: self.introduced(line),
            },
            "login" => StepKind::Login { application: next(self), user: next(self) },
            "ajax" if line.has_keyword("pump") => StepKind::AjaxPump(next(self)),
            _ => self.ajax_create(line)?,
        })
    }

    fn data(&mut self, line: &ast::Step) -> Option<StepKind> {
        let declared_type = self.optional_type(line.written_type(), Variables::Free);
        let value = line.expressions().next().map(|value| self.expr(&value));
        let mut seen = flas_db::NameMap::default();
        let fields = line.lines::<ast::DataField>().filter_map(|field| {
            let value = self.optional_expr(field.value(), field.range());
            let name = field.name().filter(|name| self.is_first(&mut seen, name))?;
            Some(DataField { name: name_of(&name), mark: self.mark(name.text_range()), value })
        });
        let fields = fields.collect();
        Some(StepKind::Data {
            local: self.bind(&line.name()?, LocalKind::Variable),
            declared_type,
            value,
            fields,
        })
    }

    fn contract_step(&mut self, line: &ast::Step) -> Option<StepKind> {
        let ast::Type::Named(written) = line.written_type()? else { return None };
        let contract = self.contract_named(Some(written), "this step").map(|(name, _)| name);
        let call = self.call(line);
        let handler =
            line.handler().map(|handler| self.optional_expr(handler.value(), handler.range()));
        Some(StepKind::Contract { contract, call, handler })
    }

    fn call(&mut self, line: &ast::Step) -> Call {
        let mut written = line.expressions();
        let target = self.optional_expr(written.next(), line.header_range());
        let mark = self.mark(line.name().map_or(line.header_range(), |name| name.text_range()));
        let method = line.name().map(name_of).unwrap_or_default();
        Call {
            target,
            method,
            mark,
            arguments: written.map(|argument| self.expr(&argument)).collect(),
        }
    }

    /// Binds `handler` for `_handler`.
    fn introduced(&mut self, line: &ast::Step) -> Option<LocalId> {
        let token = line.introduced()?;
        let range = TextRange::new(
            token.text_range().start() + TextSize::of('_'),
            token.text_range().end(),
        );
        Some(self.bind_name(Name::from(&token.text()[1..]), range, LocalKind::Variable))
    }

    fn value_beneath(&mut self, line: &ast::Step) -> ExprId {
        let value = line.lines::<ast::ValueLine>().next().and_then(|beneath| beneath.value());
        self.optional_expr(value, line.header_range())
    }

    fn match_step(&mut self, line: &ast::Step) -> Option<StepKind> {
        let card = self.optional_expr(line.expressions().next(), line.header_range());
        let mut options = line.options();
        let category = name_of(options.next()?);
        let mode = match options.next() {
            None => MatchMode::Equals,
            Some(word) if word.text() == "contains" => MatchMode::Contains,
            Some(_) => MatchMode::Fails,
        };
        let text = line.lines::<ast::TextLine>().map(|it| it.text()).collect::<Vec<_>>().join(" ");
        Some(StepKind::Match { card, category, zone: self.zone(line), mode, text })
    }

    fn zone(&mut self, line: &ast::Step) -> Vec<ZonePart> {
        let Some(zone) = line.zone() else { return Vec::new() };
        let mut parts = Vec::<ZonePart>::new();
        let mut separator = Some(SyntaxKind::Dot);
        for token in zone.parts().filter(|token| token.kind() != SyntaxKind::Underscore) {
            let last = parts.last().map(|part| part.kind);
            let kind = match (separator.take(), token.kind(), last) {
                (None, SyntaxKind::Dot | SyntaxKind::Colon, _) => {
                    separator = Some(token.kind());
                    continue;
                }
                (Some(SyntaxKind::Dot), SyntaxKind::DashedName, _) => {
                    ZonePartKind::Field(name_of(&token))
                }
                (Some(SyntaxKind::Dot), SyntaxKind::Number, Some(ZonePartKind::Field(_))) => {
                    ZonePartKind::Index(token.text().parse().unwrap_or(u32::MAX))
                }
                (
                    Some(SyntaxKind::Colon),
                    SyntaxKind::DashedName,
                    Some(ZonePartKind::Field(_) | ZonePartKind::Index(_)),
                ) => ZonePartKind::Template(name_of(&token)),
                _ => return self.bad_zone(token.text_range()),
            };
            parts.push(ZonePart { mark: self.mark(token.text_range()), kind });
        }
        if separator.is_some() && !parts.is_empty() { self.bad_zone(zone.range()) } else { parts }
    }

    fn bad_zone(&mut self, range: TextRange) -> Vec<ZonePart> {
        let error = self.error(Code::UnknownZone, range, "this is not how a zone is written");
        self.report(error.help(
            "a zone is fields with dots between, each perhaps with one index: `rows.0.label`",
        ));
        Vec::new()
    }

    fn ajax_create(&mut self, line: &ast::Step) -> Option<StepKind> {
        let responses = line.lines::<ast::Step>().filter_map(|subscription| {
            let lines = subscription
                .lines::<ast::Step>()
                .flat_map(|responses| responses.lines::<ast::ValueLine>());
            let values = lines.map(|it| self.optional_expr(it.value(), it.range())).collect();
            Some((string_value(&subscription.string()?), values))
        });
        let responses = responses.collect();
        let local = self.bind(&line.name()?, LocalKind::Variable);
        Some(StepKind::AjaxCreate {
            local,
            base: line.string().as_ref().map(string_value).unwrap_or_default(),
            responses,
        })
    }
}
