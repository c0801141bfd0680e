//! Walks a parsed page, lifting out each template and noting its fields.

use std::collections::{HashMap, HashSet};

use html5ever::{Attribute, ns};
use text_size::TextRange;

use crate::document::{Content, Document, NodeId, ROOT, SourceElement};
use crate::marker::{Marker, Role};
use crate::parse::{ID_RANGE_ATTRIBUTE, marker_id};
use crate::{
    Design, DesignError, DesignErrorKind, Element, Field, FieldElement, FieldKind, FieldRanges,
    MAX_DEPTH, Node, Template, TemplateKind, TemplateRanges,
};

pub(crate) fn split(document: &Document) -> Design {
    let mut splitter = Splitter {
        document,
        templates: Vec::new(),
        errors: Vec::new(),
        seen_ids: HashSet::new(),
        depth: 0,
        has_met_depth_limit: false,
    };
    splitter.search(ROOT, Surroundings::Page);
    let Splitter { mut templates, mut errors, .. } = splitter;
    templates.sort_by_key(|(_, ranges)| ranges.id.start());
    errors.sort_by_key(|error| error.range.start());
    let (templates, source_map) = templates.into_iter().unzip();
    Design { templates, source_map, errors }
}

struct Splitter<'a> {
    document: &'a Document,
    templates: Vec<(Template, TemplateRanges)>,
    errors: Vec<DesignError>,
    /// Browsers mend misnested tags by copying elements, ids and all. Only the first copy counts.
    seen_ids: HashSet<TextRange>,
    depth: usize,
    has_met_depth_limit: bool,
}

/// What surrounds markup that belongs to no template.
#[derive(Clone, Copy, PartialEq)]
enum Surroundings {
    Page,
    /// Sample content that the program replaces, or the inside of an element with a faulty id.
    /// A field here is no mistake of its own.
    Discarded,
}

/// The template being copied.
#[derive(Default)]
struct Draft {
    fields: Vec<Field>,
    field_ranges: Vec<FieldRanges>,
    declared: HashMap<String, TextRange>,
    /// From the root to the element in hand.
    path: Vec<usize>,
}

impl<'a> Splitter<'a> {
    /// Looks for templates beneath a node whose own markup is not kept.
    fn search(&mut self, parent: NodeId, surroundings: Surroundings) {
        for &id in &self.document.node(parent).children {
            self.descend(id, |this, element| this.search_element(id, element, surroundings));
        }
    }

    fn search_element(&mut self, id: NodeId, element: &SourceElement, surroundings: Surroundings) {
        match self.marker(element) {
            Ok(None) => self.search(id, surroundings),
            Ok(Some(marker)) => match marker.role {
                Role::Template(kind) => self.lift(id, element, kind, marker),
                Role::Field(_) => {
                    if surroundings == Surroundings::Page {
                        let kind = DesignErrorKind::FieldOutsideTemplate { name: marker.name };
                        self.errors.push(DesignError { kind, range: marker.ranges.id });
                    }
                    self.search(id, surroundings);
                }
            },
            Err(error) => {
                self.errors.push(error);
                self.search(id, Surroundings::Discarded);
            }
        }
    }

    /// Visits a node if it is an element within the depth limit.
    fn descend<T>(
        &mut self,
        id: NodeId,
        visit: impl FnOnce(&mut Self, &'a SourceElement) -> T,
    ) -> Option<T> {
        let element = self.document.element(id)?;
        if self.depth == MAX_DEPTH {
            if !std::mem::replace(&mut self.has_met_depth_limit, true) {
                let range = element.tag_range;
                self.errors.push(DesignError { kind: DesignErrorKind::TooDeep, range });
            }
            return None;
        }
        self.depth += 1;
        let result = visit(self, element);
        self.depth -= 1;
        Some(result)
    }

    fn marker(&mut self, element: &SourceElement) -> Result<Option<Marker>, DesignError> {
        let id = marker_id(element).filter(|(_, range)| self.seen_ids.insert(*range));
        id.map(|(id, range)| Marker::read(id, range)).transpose()
    }

    fn lift(&mut self, id: NodeId, element: &SourceElement, kind: TemplateKind, marker: Marker) {
        let (id, element) = self.unwrapped(id).unwrap_or((id, element));
        let mut draft = Draft::default();
        let mut root = bare_copy(element);
        if ["html", "body", "template"].iter().any(|tag| element.is_html(tag)) {
            // These cannot be shown inside a page.
            root.tag = "div".into();
        }
        root.children = self.copy_children(id, &mut draft);
        let FieldRanges { name, id } = marker.ranges;
        self.templates.push((
            Template { name: marker.name, kind, root, fields: draft.fields },
            TemplateRanges { name, id, fields: draft.field_ranges },
        ));
    }

    /// A `<template>` around a single unmarked element stands for that element.
    fn unwrapped(&self, id: NodeId) -> Option<(NodeId, &'a SourceElement)> {
        let document = self.document;
        document.element(id).filter(|element| element.is_html("template"))?;
        let mut shown = document.node(id).children.iter().filter(|&&child| {
            match &document.node(child).content {
                Content::Element(_) => true,
                Content::Text(text) => !text.trim_ascii().is_empty(),
                Content::Other => false,
            }
        });
        let (&only, None) = (shown.next()?, shown.next()) else { return None };
        let element = document.element(only)?;
        (marker_id(element).is_none() && !is_script(element)).then_some((only, element))
    }

    fn copy_children(&mut self, parent: NodeId, draft: &mut Draft) -> Vec<Node> {
        let mut children = Vec::new();
        for &id in &self.document.node(parent).children {
            if let Content::Text(text) = &self.document.node(id).content {
                push_text(&mut children, text);
                continue;
            }
            draft.path.push(children.len());
            let copy = self.descend(id, |this, element| this.copy_element(id, element, draft));
            children.extend(copy.flatten().map(Node::Element));
            draft.path.pop();
        }
        children
    }

    /// Copies an element into the template, unless it has no place there.
    fn copy_element(
        &mut self,
        id: NodeId,
        element: &SourceElement,
        draft: &mut Draft,
    ) -> Option<Element> {
        if is_script(element) {
            return None;
        }
        let marker = self.marker(element).unwrap_or_else(|error| {
            self.errors.push(error);
            None
        });
        match marker.map(|marker| (marker.role, marker)) {
            Some((Role::Template(kind), marker)) => self.lift(id, element, kind, marker),
            _ if element.is_html("template") => self.search(id, Surroundings::Discarded),
            Some((Role::Field(kind), marker)) => {
                return Some(self.copy_field(id, element, kind, marker, draft));
            }
            None => {
                return Some(Element {
                    children: self.copy_children(id, draft),
                    ..bare_copy(element)
                });
            }
        }
        None
    }

    fn copy_field(
        &mut self,
        id: NodeId,
        source: &SourceElement,
        kind: FieldKind,
        marker: Marker,
        draft: &mut Draft,
    ) -> Element {
        let mut copy = bare_copy(source);
        let attribute = format!("data-flas-{}", kind.as_str());
        copy.attributes.retain(|(name, _)| *name != attribute);
        copy.attributes.push((attribute, marker.name.clone()));
        let element = field_element(source);
        self.errors.extend(draft.declare(marker, kind, element).err());
        match (kind, element) {
            (FieldKind::Style, _)
            | (FieldKind::Content, FieldElement::Select | FieldElement::Radios) => {
                copy.children = self.copy_children(id, draft);
            }
            _ => self.search(id, Surroundings::Discarded),
        }
        copy
    }
}

impl Draft {
    fn declare(
        &mut self,
        marker: Marker,
        kind: FieldKind,
        element: FieldElement,
    ) -> Result<(), DesignError> {
        let Marker { name, ranges, .. } = marker;
        if let Some(&first) = self.declared.get(&name) {
            let kind = DesignErrorKind::DuplicateField { name, first };
            return Err(DesignError { kind, range: ranges.id });
        }
        self.declared.insert(name.clone(), ranges.id);
        self.fields.push(Field { name, kind, element, path: self.path.clone() });
        self.field_ranges.push(ranges);
        Ok(())
    }
}

/// An element's tag and attributes, without a `flas-…` id.
fn bare_copy(element: &SourceElement) -> Element {
    let prefix = match element.name.ns {
        ns!(svg) => "svg:",
        ns!(mathml) => "math:",
        _ => "",
    };
    let is_marked = marker_id(element).is_some();
    let attributes = (element.attributes.iter())
        .map(|attribute| (attribute_name(attribute), attribute.value.to_string()))
        .filter(|(name, _)| name != ID_RANGE_ATTRIBUTE && !(is_marked && name == "id"))
        .collect();
    Element { tag: format!("{prefix}{}", &*element.name.local), attributes, children: Vec::new() }
}

fn attribute_name(attribute: &Attribute) -> String {
    let local = &*attribute.name.local;
    match attribute.name.prefix.as_deref() {
        None | Some("") => local.into(),
        Some(prefix) => format!("{prefix}:{local}"),
    }
}

fn push_text(children: &mut Vec<Node>, text: &str) {
    match children.last_mut() {
        Some(Node::Text(last)) => last.push_str(text),
        _ if text.is_empty() => {}
        _ => children.push(Node::Text(text.into())),
    }
}

/// `<noscript>` goes with scripts: where a card runs, it is never shown.
fn is_script(element: &SourceElement) -> bool {
    &*element.name.local == "script" || element.is_html("noscript")
}

fn field_element(element: &SourceElement) -> FieldElement {
    if element.name.ns != ns!(html) {
        return FieldElement::Plain;
    }
    match &*element.name.local {
        "img" => FieldElement::Image,
        "a" => FieldElement::Link,
        "textarea" => FieldElement::TextControl,
        "select" => FieldElement::Select,
        "input" => match &*element.attribute("type").unwrap_or_default().to_ascii_lowercase() {
            "checkbox" => FieldElement::Checkbox,
            "radio" => FieldElement::Radios,
            "button" | "file" | "image" | "reset" | "submit" => FieldElement::Plain,
            _ => FieldElement::TextControl,
        },
        _ if element.attribute("role") == Some("radiogroup") => FieldElement::Radios,
        _ => FieldElement::Plain,
    }
}
