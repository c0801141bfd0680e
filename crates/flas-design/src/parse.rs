//! Parses HTML as browsers do, keeping the positions of `flas-…` ids.
//!
//! html5ever's tokenizer gives no positions, so html5gum's tokens feed html5ever's tree builder.

use std::collections::HashSet;
use std::convert::Infallible;

use html5ever::interface::TreeSink;
use html5ever::tendril::StrTendril;
use html5ever::tokenizer::states::RawKind;
use html5ever::tokenizer::{Doctype, Tag, TagKind, Token, TokenSink, TokenSinkResult};
use html5ever::tree_builder::{TreeBuilder, TreeBuilderOpts};
use html5ever::{Attribute, LocalName, QualName, ns};
use html5gum::emitters::callback::{Callback, CallbackEmitter, CallbackEvent};
use html5gum::{Emitter, ForwardingEmitter, Span, State, Tokenizer};
use text_size::{TextRange, TextSize};

use crate::document::{Document, NodeId, Sink, SourceElement};
use crate::marker;

/// The tree builder moves and copies elements, and only their attributes go with them. So the
/// position of an id travels as an attribute, under a name that no page can spell.
pub(crate) const ID_RANGE_ATTRIBUTE: &str = "id range";

pub(crate) fn parse(html: &str) -> Document {
    let builder = TreeBuilder::new(Sink::new(), TreeBuilderOpts::default());
    let feeder = Feeder { html, builder: &builder, start_tag: None, next_state: None };
    let Ok(()) = Tokenizer::new_with_emitter(html, Bridge(CallbackEmitter::new(feeder))).finish();
    if !builder.sink.is_too_deep.get() {
        let _ = builder.process_token(Token::EOFToken, LINE);
    }
    builder.end();
    builder.sink.finish()
}

/// The value and the position of an element's id, if it is a `flas-…` one.
pub(crate) fn marker_id(element: &SourceElement) -> Option<(&str, TextRange)> {
    let id = element.attribute("id").filter(|id| marker::is_marker(id))?;
    let (start, end) = element.attribute(ID_RANGE_ATTRIBUTE)?.split_once(' ')?;
    Some((id, range(start.parse().ok()?, end.parse().ok()?)))
}

/// The tree builder wants a line number, but only for errors that we ignore.
const LINE: u64 = 1;

/// Turns html5gum's events into html5ever's tokens.
struct Feeder<'a> {
    html: &'a str,
    builder: &'a TreeBuilder<NodeId, Sink>,
    start_tag: Option<StartTag>,
    /// How the tree builder wants the text after the last tag to be read.
    next_state: Option<State>,
}

/// A start tag whose attributes are still being read.
struct StartTag {
    tag: Tag,
    names: HashSet<LocalName>,
    /// Of two attributes with one name, the first counts.
    is_skipping_value: bool,
}

impl Callback<Infallible, usize> for Feeder<'_> {
    fn handle_event(&mut self, event: CallbackEvent<'_>, span: Span<usize>) -> Option<Infallible> {
        match event {
            CallbackEvent::OpenStartTag { name } => self.open_start_tag(name, span),
            CallbackEvent::AttributeName { name } => self.start_tag.as_mut()?.add_name(name),
            CallbackEvent::AttributeValue { value } => {
                self.start_tag.as_mut()?.add_value(value, || value_range(self.html, span));
            }
            CallbackEvent::CloseStartTag { self_closing } => {
                let tag = self.start_tag.take()?.tag;
                self.feed(Token::TagToken(Tag { self_closing, ..tag }));
            }
            CallbackEvent::EndTag { name } => {
                self.feed(Token::TagToken(tag(TagKind::EndTag, name)))
            }
            CallbackEvent::String { value } => self.feed_text(value),
            CallbackEvent::Comment { .. } => self.feed(Token::CommentToken(StrTendril::new())),
            CallbackEvent::Doctype { name, public_identifier, system_identifier, force_quirks } => {
                self.feed(Token::DoctypeToken(Doctype {
                    name: Some(tendril(name)),
                    public_id: public_identifier.map(tendril),
                    system_id: system_identifier.map(tendril),
                    force_quirks,
                }));
            }
            CallbackEvent::Error(_) => {}
        }
        None
    }
}

impl Feeder<'_> {
    fn open_start_tag(&mut self, name: &[u8], span: Span<usize>) {
        let start = self.html.floor_char_boundary(span.start);
        let end = self.html.floor_char_boundary(start + 1 + name.len());
        self.builder.sink.tag_range.set(range(start, end));
        let tag = tag(TagKind::StartTag, name);
        self.start_tag = Some(StartTag { tag, names: HashSet::new(), is_skipping_value: false });
    }

    fn feed_text(&mut self, text: &[u8]) {
        for (index, part) in text.split(|&byte| byte == 0).enumerate() {
            if index > 0 {
                self.feed(Token::NullCharacterToken);
            }
            if !part.is_empty() {
                self.feed(Token::CharacterTokens(tendril(part)));
            }
        }
    }

    fn feed(&mut self, token: Token) {
        if self.builder.sink.is_too_deep.get() {
            return;
        }
        self.next_state = match self.builder.process_token(token, LINE) {
            TokenSinkResult::Plaintext => Some(State::PlainText),
            TokenSinkResult::RawData(RawKind::Rcdata) => Some(State::RcData),
            TokenSinkResult::RawData(RawKind::Rawtext) => Some(State::RawText),
            TokenSinkResult::RawData(_) => Some(State::ScriptData),
            _ => None,
        };
    }
}

impl StartTag {
    fn add_name(&mut self, name: &[u8]) {
        let name = LocalName::from(String::from_utf8_lossy(name));
        self.is_skipping_value = !self.names.insert(name.clone());
        if !self.is_skipping_value {
            self.tag.attrs.push(attribute(name, StrTendril::new()));
        }
    }

    fn add_value(&mut self, value: &[u8], find_range: impl FnOnce() -> TextRange) {
        let Some(last) = self.tag.attrs.last_mut().filter(|_| !self.is_skipping_value) else {
            return;
        };
        last.value = tendril(value);
        if &*last.name.local == "id" && marker::is_marker(&last.value) {
            let range = find_range();
            let text = format!("{} {}", u32::from(range.start()), u32::from(range.end()));
            self.tag.attrs.push(attribute(ID_RANGE_ATTRIBUTE.into(), text.into()));
        }
    }
}

/// Finds an attribute's value from its start: html5gum's ends are off for unquoted values.
fn value_range(html: &str, span: Span<usize>) -> TextRange {
    let start = html.floor_char_boundary(span.start);
    let (before, rest) = html.split_at(start);
    let length = match before.chars().next_back() {
        Some(quote @ ('"' | '\'')) => rest.find(quote),
        _ => rest.find(|next: char| next.is_ascii_whitespace() || next == '>'),
    };
    range(start, start + length.unwrap_or(rest.len()))
}

/// Passes the tree builder's decisions back to the tokenizer.
struct Bridge<'a>(CallbackEmitter<Feeder<'a>, Infallible, usize>);

impl ForwardingEmitter for Bridge<'_> {
    type Token = Infallible;

    fn inner(&mut self) -> &mut impl Emitter<Token = Infallible> {
        &mut self.0
    }

    fn emit_current_tag(&mut self) -> Option<State> {
        let _ = self.0.emit_current_tag();
        self.0.callback_mut().next_state.take()
    }

    fn adjusted_current_node_present_but_not_in_html_namespace(&mut self) -> bool {
        self.0.callback_mut().builder.adjusted_current_node_present_but_not_in_html_namespace()
    }
}

fn tag(kind: TagKind, name: &[u8]) -> Tag {
    let name = LocalName::from(String::from_utf8_lossy(name));
    Tag { kind, name, self_closing: false, attrs: Vec::new(), had_duplicate_attributes: false }
}

fn attribute(name: LocalName, value: StrTendril) -> Attribute {
    Attribute { name: QualName::new(None, ns!(), name), value }
}

fn tendril(bytes: &[u8]) -> StrTendril {
    StrTendril::from_slice(&String::from_utf8_lossy(bytes))
}

fn range(start: usize, end: usize) -> TextRange {
    TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32))
}
