//! What a design is made of. Positions are kept apart from templates, so that moving a template
//! within its page leaves the template equal.

use text_size::TextRange;

/// The templates of one page, in the order of their start tags.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Design {
    /// Names may repeat: they are global, so only the caller can find all clashes.
    pub templates: Vec<Template>,
    /// Parallel to `templates`.
    pub source_map: Vec<TemplateRanges>,
    pub errors: Vec<DesignError>,
}

/// A piece of markup that a card or an object can fill in and show.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Template {
    pub name: String,
    pub kind: TemplateKind,
    pub root: Element,
    pub fields: Vec<Field>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TemplateKind {
    Card,
    Item,
}

impl TemplateKind {
    pub const ALL: [Self; 2] = [Self::Card, Self::Item];

    /// The word for this kind in an id.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Card => "card",
            Self::Item => "item",
        }
    }
}

/// An element of a template that a program can bind.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field {
    pub name: String,
    pub kind: FieldKind,
    pub element: FieldElement,
    /// Child indexes from the template's root down to the element. Text nodes count.
    pub path: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FieldKind {
    Content,
    Container,
    Style,
    Punnet,
}

impl FieldKind {
    pub const ALL: [Self; 4] = [Self::Content, Self::Container, Self::Style, Self::Punnet];

    /// The word for this kind in an id.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Content => "content",
            Self::Container => "container",
            Self::Style => "style",
            Self::Punnet => "punnet",
        }
    }
}

/// The sort of element that a field is on, which decides what it can show.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FieldElement {
    Plain,
    Image,
    Link,
    /// A `textarea`, or an `input` whose value is text that the user enters.
    TextControl,
    Checkbox,
    Select,
    /// One radio button, or an element with `role="radiogroup"` around several.
    Radios,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Element {
    /// Outside HTML, it has the prefix `svg:` or `math:`.
    pub tag: String,
    pub attributes: Vec<(String, String)>,
    /// No text is empty or next to another.
    pub children: Vec<Node>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Node {
    Text(String),
    Element(Element),
}

/// Where a template is declared.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TemplateRanges {
    /// Just the name, within the id's value.
    pub name: TextRange,
    /// The whole value of the id, without quotes.
    pub id: TextRange,
    /// Parallel to the template's fields.
    pub fields: Vec<FieldRanges>,
}

/// Where a field is declared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FieldRanges {
    /// Just the name, within the id's value.
    pub name: TextRange,
    /// The whole value of the id, without quotes.
    pub id: TextRange,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DesignError {
    pub kind: DesignErrorKind,
    pub range: TextRange,
}

/// A mistake in a design. Its range is the id's whole value unless the variant says otherwise.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DesignErrorKind {
    /// The word after `flas-` is not a kind. The range is that word.
    UnknownKind {
        kind: String,
    },
    /// The name is missing, or is not a letter followed by letters, digits, `-` and `_`.
    BadName,
    /// The id is between quotes such as `“` and `”`, which HTML does not know.
    TypographicQuotes,
    FieldOutsideTemplate {
        name: String,
    },
    DuplicateField {
        name: String,
        first: TextRange,
    },
    /// Elements nest deeper than [`crate::MAX_DEPTH`]. The range is the first tag that does, and
    /// the rest of the page is not read.
    TooDeep,
}
