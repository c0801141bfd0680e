//! Templates, as a holder's code describes them.

use flas_db::Name;

use super::{ExprId, LocalId, Mark};
use crate::{DefId, Type};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Template {
    pub name: Name,
    pub mark: Mark,
    /// The shown value and then those around it. If empty, it is inferred from the template's uses.
    pub chain: Vec<(LocalId, Type)>,
    pub bindings: Vec<Binding>,
}

/// All that a template says about one field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Binding {
    /// None for the template's own element.
    pub field: Option<Name>,
    pub mark: Mark,
    /// The first whose condition holds gives the value.
    pub options: Vec<BindingOption>,
    pub customizations: Vec<Customization>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BindingOption {
    pub condition: Option<ExprId>,
    pub value: ExprId,
    /// What follows `=>`.
    pub template: Option<(Name, Mark)>,
    pub customizations: Vec<Customization>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Customization {
    Style {
        condition: Option<ExprId>,
        styles: Vec<ExprId>,
        otherwise: Vec<ExprId>,
        nested: Vec<Customization>,
    },
    Event(DefId, Mark),
    /// `name` is without its `@`.
    Attribute {
        name: Name,
        mark: Mark,
        value: ExprId,
    },
}
