//! A whole page as a tree, and the sink through which html5ever builds it.
//!
//! Nodes live in one vector, so dropping a deep tree does not recurse.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};

use html5ever::interface::{ElementFlags, NodeOrText, QuirksMode, TreeSink};
use html5ever::tendril::StrTendril;
use html5ever::{Attribute, QualName, local_name, ns};
use text_size::TextRange;

use crate::MAX_DEPTH;

pub(crate) type NodeId = usize;

pub(crate) const ROOT: NodeId = 0;

pub(crate) struct Document {
    nodes: Vec<DocumentNode>,
}

pub(crate) struct DocumentNode {
    pub(crate) content: Content,
    /// For a `<template>`, its contents.
    pub(crate) children: Vec<NodeId>,
    parent: Option<NodeId>,
}

pub(crate) enum Content {
    Element(SourceElement),
    Text(String),
    /// A comment, or the document itself.
    Other,
}

pub(crate) struct SourceElement {
    pub(crate) name: QualName,
    pub(crate) attributes: Vec<Attribute>,
    /// The start of the tag that was being read when the element was made.
    pub(crate) tag_range: TextRange,
    holds_html_in_math: bool,
}

impl SourceElement {
    pub(crate) fn is_html(&self, tag: &str) -> bool {
        self.name.ns == ns!(html) && &*self.name.local == tag
    }

    pub(crate) fn attribute(&self, name: &str) -> Option<&str> {
        let is_wanted = |it: &&Attribute| it.name.ns == ns!() && &*it.name.local == name;
        self.attributes.iter().find(is_wanted).map(|attribute| &*attribute.value)
    }
}

impl Document {
    pub(crate) fn node(&self, id: NodeId) -> &DocumentNode {
        &self.nodes[id]
    }

    pub(crate) fn element(&self, id: NodeId) -> Option<&SourceElement> {
        match &self.nodes[id].content {
            Content::Element(element) => Some(element),
            _ => None,
        }
    }

    fn add(&mut self, content: Content) -> NodeId {
        self.nodes.push(DocumentNode { content, children: Vec::new(), parent: None });
        self.nodes.len() - 1
    }

    fn detach(&mut self, id: NodeId) {
        if let Some((parent, index)) = self.place_of(id) {
            self.nodes[parent].children.remove(index);
            self.nodes[id].parent = None;
        }
    }

    /// The parent of a node and its index there. The parser mostly asks about the last children.
    fn place_of(&self, id: NodeId) -> Option<(NodeId, usize)> {
        let parent = self.nodes[id].parent?;
        Some((parent, self.nodes[parent].children.iter().rposition(|&child| child == id)?))
    }

    fn is_too_deep(&self, id: NodeId) -> bool {
        std::iter::successors(Some(id), |&id| self.nodes[id].parent).nth(MAX_DEPTH + 1).is_some()
    }
}

/// Builds a [`Document`] at the tree builder's direction.
pub(crate) struct Sink {
    document: RefCell<Document>,
    /// Stands in for the name of a node that has none.
    no_name: QualName,
    pub(crate) tag_range: Cell<TextRange>,
    /// Each token costs the tree builder time in proportion to the depth, so parsing stops here.
    pub(crate) is_too_deep: Cell<bool>,
}

impl Sink {
    pub(crate) fn new() -> Self {
        let mut document = Document { nodes: Vec::new() };
        document.add(Content::Other);
        Self {
            document: RefCell::new(document),
            no_name: QualName::new(None, ns!(), local_name!("")),
            tag_range: Cell::default(),
            is_too_deep: Cell::new(false),
        }
    }

    /// Puts a child before `sibling`, or else last. The splitter merges adjacent texts.
    fn insert(&self, parent: NodeId, sibling: Option<NodeId>, child: NodeOrText<NodeId>) {
        let mut document = self.document.borrow_mut();
        let child = match child {
            NodeOrText::AppendNode(id) => id,
            NodeOrText::AppendText(text) => document.add(Content::Text(text.into())),
        };
        document.detach(child);
        let place = sibling.and_then(|sibling| document.place_of(sibling));
        let index = place.map_or(document.nodes[parent].children.len(), |(_, index)| index);
        document.nodes[parent].children.insert(index, child);
        document.nodes[child].parent = Some(parent);
        if document.element(child).is_some() && document.is_too_deep(child) {
            self.is_too_deep.set(true);
        }
    }

    fn parent_of(&self, id: NodeId) -> Option<NodeId> {
        self.document.borrow().nodes[id].parent
    }
}

impl TreeSink for Sink {
    type Handle = NodeId;
    type Output = Document;
    type ElemName<'a> = ElementName;

    fn finish(self) -> Document {
        self.document.into_inner()
    }

    fn get_document(&self) -> NodeId {
        ROOT
    }

    fn elem_name(&self, target: &NodeId) -> ElementName {
        let document = self.document.borrow();
        ElementName(document.element(*target).map_or(&self.no_name, |it| &it.name).clone())
    }

    fn create_element(
        &self,
        name: QualName,
        attributes: Vec<Attribute>,
        flags: ElementFlags,
    ) -> NodeId {
        self.document.borrow_mut().add(Content::Element(SourceElement {
            name,
            attributes,
            tag_range: self.tag_range.get(),
            holds_html_in_math: flags.mathml_annotation_xml_integration_point,
        }))
    }

    fn create_comment(&self, _text: StrTendril) -> NodeId {
        self.document.borrow_mut().add(Content::Other)
    }

    fn create_pi(&self, _target: StrTendril, data: StrTendril) -> NodeId {
        self.create_comment(data)
    }

    fn append(&self, parent: &NodeId, child: NodeOrText<NodeId>) {
        self.insert(*parent, None, child);
    }

    fn append_before_sibling(&self, sibling: &NodeId, child: NodeOrText<NodeId>) {
        if let Some(parent) = self.parent_of(*sibling) {
            self.insert(parent, Some(*sibling), child);
        }
    }

    fn append_based_on_parent_node(
        &self,
        sibling: &NodeId,
        fallback: &NodeId,
        child: NodeOrText<NodeId>,
    ) {
        match self.parent_of(*sibling) {
            Some(parent) => self.insert(parent, Some(*sibling), child),
            None => self.insert(*fallback, None, child),
        }
    }

    fn get_template_contents(&self, target: &NodeId) -> NodeId {
        *target
    }

    fn same_node(&self, left: &NodeId, right: &NodeId) -> bool {
        left == right
    }

    fn add_attrs_if_missing(&self, target: &NodeId, mut attributes: Vec<Attribute>) {
        if let Content::Element(element) = &mut self.document.borrow_mut().nodes[*target].content {
            attributes.retain(|new| element.attributes.iter().all(|old| old.name != new.name));
            element.attributes.append(&mut attributes);
        }
    }

    fn remove_from_parent(&self, target: &NodeId) {
        self.document.borrow_mut().detach(*target);
    }

    fn reparent_children(&self, node: &NodeId, new_parent: &NodeId) {
        let nodes = &mut self.document.borrow_mut().nodes;
        for child in std::mem::take(&mut nodes[*node].children) {
            nodes[child].parent = Some(*new_parent);
            nodes[*new_parent].children.push(child);
        }
    }

    fn is_mathml_annotation_xml_integration_point(&self, target: &NodeId) -> bool {
        self.document.borrow().element(*target).is_some_and(|element| element.holds_html_in_math)
    }

    fn allow_declarative_shadow_roots(&self, _intended_parent: &NodeId) -> bool {
        false
    }

    // Browsers accept any markup without complaint, and so do we.
    fn parse_error(&self, _message: Cow<'static, str>) {}

    fn append_doctype_to_document(
        &self,
        _name: StrTendril,
        _public: StrTendril,
        _system: StrTendril,
    ) {
    }

    fn set_quirks_mode(&self, _mode: QuirksMode) {}
}

/// An owned name, so that the tree builder holds no borrow while it changes the tree.
#[derive(Debug)]
pub(crate) struct ElementName(QualName);

impl html5ever::interface::ElemName for ElementName {
    fn ns(&self) -> &html5ever::Namespace {
        &self.0.ns
    }

    fn local_name(&self) -> &html5ever::LocalName {
        &self.0.local
    }
}
