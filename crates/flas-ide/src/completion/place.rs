//! Tells what sort of thing belongs at the cursor.

use flas_db::{Db, TextRange, TextSize};
use flas_hir::parse;
use flas_syntax::SyntaxKind::{self, *};
use flas_syntax::ast::{self, AstNode};
use flas_syntax::{SyntaxNode, SyntaxToken};

use crate::Position;
use crate::keywords::{self, Keyword};
use crate::nesting::{Nesting, token_before, tokens_until};
use crate::symbols::is_design;

pub(super) enum Wanted {
    Keywords(Vec<Keyword>),
    Values,
    /// A variable of a test or a route.
    Locals,
    /// What a method can assign to.
    Targets,
    Types(TypeFilter),
    /// A member, or an item of a package: a value, or else a type of this sort.
    AfterDot(Option<TypeFilter>),
    /// Those that this `implements`, `provides` or `handler` lacks.
    MissingMethods(SyntaxNode),
    /// Those of the contract or the mock whose name ends here.
    StepMethods(TextSize),
    /// Those of the struct whose name ends here, each to be followed by this text.
    Fields(TextSize, &'static str),
    Events,
    UnboundFields(ast::Template),
    DesignTemplates,
    /// Those that `=>` can name.
    OwnTemplates,
    /// The next part of a zone that starts with this text.
    Zones(std::string::String),
    Classes,
    /// Each is to be followed by this text.
    Attributes(&'static str),
    /// The start of an id in a design.
    Ids,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum TypeFilter {
    All,
    Contracts,
    Services,
    Handlers,
    Cards,
    Events,
}

pub(super) struct Cursor<'a> {
    db: &'a dyn Db,
    pub position: Position,
    pub nesting: Nesting,
    /// What has been typed of the word.
    pub word: TextRange,
    /// The tokens of the line before the word, without trivia.
    pub before: Vec<SyntaxToken>,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(db: &'a dyn Db, position: Position) -> Option<Self> {
        let nesting = match is_design(db, position.file) {
            true => Nesting { parents: Vec::new(), line: None, depth: 0 },
            false => Nesting::at(db, position),
        };
        let is_prose = nesting.depth == 0 && !is_design(db, position.file);
        if is_prose {
            return None;
        }
        let word = TextRange::empty(position.offset);
        let mut cursor = Self { db, position, nesting, word, before: Vec::new() };
        cursor.find_word(false);
        Some(cursor)
    }

    fn find_word(&mut self, has_dashes: bool) {
        let is_part =
            |it: char| it.is_ascii_alphanumeric() || it == '_' || (has_dashes && it == '-');
        let start = TextSize::of(self.text_until(self.position.offset).trim_end_matches(is_part));
        self.start_word_at(start);
    }

    fn start_word_at(&mut self, start: TextSize) {
        self.word = TextRange::new(start, self.position.offset);
        self.before = self.nesting.line.iter().flat_map(|line| tokens_until(line, start)).collect();
    }

    fn text_until(&self, offset: TextSize) -> &'a str {
        &self.position.file.text(self.db)[..offset.into()]
    }

    pub(super) fn typed(&self) -> &'a str {
        &self.position.file.text(self.db)[self.word]
    }

    /// Also widens the word to take in hyphens, where a name can have them.
    pub(super) fn wanted(&mut self) -> Option<Wanted> {
        if let Some(start) = self.attribute_start() {
            self.start_word_at(start);
            return self.attribute();
        }
        let plain = self.word;
        self.find_word(true);
        if let Some(wanted) = self.dashed_name() {
            return Some(wanted);
        }
        if self.word != plain {
            self.find_word(false);
        }
        let starts_a_number = self.typed().starts_with(|it: char| it.is_ascii_digit());
        if is_design(self.db, self.position.file) || starts_a_number || self.prose().is_some() {
            return None;
        }
        match self.last_kind() {
            None => self.line_start(),
            Some(Dot) => Some(Wanted::AfterDot(match self.within_line(self.path_start()) {
                Some(Wanted::Types(filter)) => Some(filter),
                _ => None,
            })),
            Some(_) => self.within_line(self.before.len()),
        }
    }

    /// The comment, string or free text that the cursor is in.
    fn prose(&self) -> Option<SyntaxToken> {
        let offset = self.position.offset;
        token_before(&parse(self.db, self.position.file).syntax(), offset).filter(|it| {
            match it.kind() {
                Comment | LiterateComment | UnclosedString | FreeText => true,
                String => offset < it.text_range().end(),
                _ => false,
            }
        })
    }

    fn last_kind(&self) -> Option<SyntaxKind> {
        self.before.last().map(SyntaxToken::kind)
    }

    /// The index in `before` of the first name of the `a.b.` that ends it.
    pub(super) fn path_start(&self) -> usize {
        let mut start = self.before.len();
        while let [.., name, dot] = &self.before[..start]
            && dot.kind() == Dot
            && matches!(name.kind(), LowerName | UpperName)
        {
            start -= 2;
        }
        start
    }

    fn first_word(&self) -> &str {
        self.before.first().map_or("", SyntaxToken::text)
    }

    fn parent_kind(&self) -> Option<SyntaxKind> {
        self.nesting.parents.last().map(SyntaxNode::kind)
    }

    fn is_in_template(&self) -> bool {
        self.nesting.parents.iter().any(|it| it.kind() == Template)
    }

    /// Where the `@` is, if the word has one.
    fn attribute_start(&self) -> Option<TextSize> {
        let is_part = |it: char| it.is_ascii_alphanumeric() || "_:.-".contains(it);
        let before_name = self.text_until(self.position.offset).trim_end_matches(is_part);
        before_name.strip_suffix('@').map(TextSize::of)
    }

    fn attribute(&self) -> Option<Wanted> {
        match (self.parent_kind()?, self.first_word(), self.before.len()) {
            (_, _, 0) if self.is_in_template() && self.prose().is_none() => {
                Some(Wanted::Attributes(" <- "))
            }
            (Test, "match", 2) => Some(Wanted::Attributes("")),
            _ => None,
        }
    }

    /// The places for names from the design.
    fn dashed_name(&self) -> Option<Wanted> {
        if is_design(self.db, self.position.file) {
            let before = self.text_until(self.word.start()).trim_end_matches(['"', '\'']);
            let attribute = before.strip_suffix("id=")?;
            return attribute.ends_with(char::is_whitespace).then_some(Wanted::Ids);
        }
        let in_template = self.is_in_template();
        let has = |kind| self.before.iter().any(|token| token.kind() == kind);
        if let Some(prose) = self.prose() {
            let is_style = in_template && has(FatArrow) && self.first_word() == "|";
            return (is_style && matches!(prose.kind(), String | UnclosedString))
                .then_some(Wanted::Classes);
        }
        match (self.parent_kind()?, self.first_word(), self.last_kind()) {
            (Template, _, None) => {
                ast::Template::cast(self.nesting.parents.last()?.clone()).map(Wanted::UnboundFields)
            }
            (HolderDeclaration, "template", _) if self.before.len() == 1 => {
                Some(Wanted::DesignTemplates)
            }
            (_, _, Some(FatArrow)) if in_template && has(LeftArrow) => Some(Wanted::OwnTemplates),
            (Test, "render", Some(FatArrow)) => Some(Wanted::OwnTemplates),
            (Test, "event" | "input", _) => self.zone(2),
            (Test, "match", _) => self.zone(3),
            _ => None,
        }
    }

    /// A zone is the word at this index of its step.
    fn zone(&self, index: usize) -> Option<Wanted> {
        let start = self.before.first()?.text_range().start();
        let line = &self.text_until(self.word.start())[start.into()..];
        let zone = line.rsplit(char::is_whitespace).next()?;
        let earlier = line[..line.len() - zone.len()].split_whitespace().count();
        (earlier == index).then(|| Wanted::Zones(zone.to_owned()))
    }

    fn line_start(&self) -> Option<Wanted> {
        let parent = self.nesting.parents.last();
        let first = parent.and_then(SyntaxNode::first_token);
        Some(match (self.parent_kind(), first.as_ref().map_or("", SyntaxToken::text)) {
            (Some(StructDeclaration | State | UnionDeclaration), _) => {
                Wanted::Types(TypeFilter::All)
            }
            (Some(Implementation | HandlerDefinition), _) => {
                Wanted::MissingMethods(parent?.clone())
            }
            (Some(Method | MethodGuard), _) => Wanted::Targets,
            (Some(Step), "data") => {
                let written = ast::Step::cast(parent?.clone())?.written_type()?;
                let ast::Type::Named(named) = written else { return None };
                Wanted::Fields(named.segments().last()?.text_range().end(), " <- ")
            }
            (Some(Step), "assert" | "identical" | "shove" | "input" | "responses") => {
                Wanted::Values
            }
            (Some(AssemblyLine), "enter" | "at" | "exit") => Wanted::Locals,
            _ => Wanted::Keywords(keywords::starting_a_line(
                self.position.file.kind(self.db),
                parent,
            )),
        })
    }

    /// What belongs after the first `count` tokens of the line.
    fn within_line(&self, count: usize) -> Option<Wanted> {
        let before = &self.before[..count];
        let Some(last) = before.last() else { return self.line_start() };
        let has = |kind| before.iter().any(|token| token.kind() == kind);
        if matches!(last.text(), "cast" | "fromJson" | "istype" | "isa") {
            return Some(Wanted::Types(TypeFilter::All));
        }
        match (self.nesting.line.as_ref()?.kind(), self.first_word(), count) {
            (_, "requires" | "provides", 1) => Some(Wanted::Types(TypeFilter::Services)),
            (_, "implements" | "protocol", 1) => Some(Wanted::Types(TypeFilter::Contracts)),
            (_, "handler", 1) => Some(Wanted::Types(TypeFilter::Handlers)),
            (ContractDeclaration, _, 1) => Some(Wanted::Keywords(keywords::VARIETIES.to_vec())),
            (Step, ..) => self.step(before),
            (EventLine, _, 1) => Some(Wanted::Events),
            (CardBinding, _, 2) => Some(Wanted::Types(TypeFilter::Cards)),
            (AssemblyLine, "card", _) if has(FatArrow) => Some(Wanted::Types(TypeFilter::Cards)),
            (AssemblyLine, "card", 1) => Some(Wanted::Types(TypeFilter::All)),
            (Method, "event", _) => {
                (last.kind() == OpenParen).then_some(Wanted::Types(TypeFilter::Events))
            }
            (FunctionCase | TupleDefinition, ..) if has(Equals) => Some(Wanted::Values),
            (FieldDeclaration | DataField | FieldBinding | AttributeLine, ..) if has(LeftArrow) => {
                Some(Wanted::Values)
            }
            (FunctionCase | Method | HandlerDefinition | ContractMethod | Template, ..) => {
                self.pattern(before)
            }
            (FieldDeclaration | UnionMember, ..) => written_type(last),
            (
                Equation | MethodGuard | SendAction | AssignAction | BindingOption | StyleLine
                | ValueLine,
                ..,
            ) => Some(Wanted::Values),
            _ => None,
        }
    }

    /// New variables get their names here, so nothing is offered that might replace one.
    fn pattern(&self, before: &[SyntaxToken]) -> Option<Wanted> {
        let last = before.last()?;
        let brace = before.iter().rposition(|it| matches!(it.kind(), OpenBrace | CloseBrace));
        if let Some(brace) = brace.filter(|&index| before[index].kind() == OpenBrace)
            && matches!(last.kind(), OpenBrace | Comma)
        {
            return Some(Wanted::Fields(before[..brace].last()?.text_range().end(), ": "));
        }
        let is_capital = self.typed().starts_with(char::is_uppercase);
        let is_qualified = before.len() < self.before.len();
        (is_capital || is_qualified || last.kind() == OpenParen)
            .then_some(Wanted::Types(TypeFilter::All))
    }

    fn step(&self, before: &[SyntaxToken]) -> Option<Wanted> {
        let last = before.last()?;
        // `contract card a.b.Contract`: nothing but the contract's name follows the card's.
        let is_after_contract = || {
            last.kind() == UpperName
                && before[2..].iter().skip(1).step_by(2).all(|it| it.kind() == Dot)
        };
        let has_arrow = before.iter().any(|token| token.kind() == LeftArrow);
        Some(match (self.first_word(), before.len()) {
            ("data", 1) => Wanted::Types(TypeFilter::All),
            ("contract", 2) => Wanted::Types(TypeFilter::Contracts),
            ("data", _) if !has_arrow => written_type(last)?,
            ("ajax", 1) => Wanted::Keywords(keywords::AJAX.to_vec()),
            ("match", 2) => Wanted::Keywords(keywords::CATEGORIES.to_vec()),
            ("match", 3..) => Wanted::Keywords(keywords::MODES.to_vec()),
            ("expect", 2) if last.kind() != Cancel => Wanted::StepMethods(last.text_range().end()),
            ("contract", 3..) if is_after_contract() => {
                Wanted::StepMethods(last.text_range().end())
            }
            ("newdiv" | "application", _) | ("render", 2..) => return None,
            ("assert" | "identical" | "invoke", _) | (_, 2..) => Wanted::Values,
            _ => Wanted::Locals,
        })
    }
}

fn written_type(last: &SyntaxToken) -> Option<Wanted> {
    matches!(last.kind(), OpenParen | OpenBracket | Comma | RightArrow)
        .then_some(Wanted::Types(TypeFilter::All))
}
