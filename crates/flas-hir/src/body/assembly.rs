//! An application and its routes.

use super::{Call, LocalId, Mark};
use crate::TypeName;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Application {
    pub title: Option<String>,
    pub base_uri: Option<String>,
    /// Which card shows each type of entity in a punnet.
    pub cards_by_entity: Vec<(TypeName, TypeName)>,
    pub route: Route,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Route {
    pub segment: Segment,
    pub title: Option<String>,
    pub is_secure: bool,
    pub cards: Vec<(LocalId, Option<TypeName>)>,
    pub actions: Vec<RouteAction>,
    pub routes: Vec<Route>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Segment {
    #[default]
    Top,
    Literal(String),
    Parameter(LocalId),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RouteAction {
    pub moment: Moment,
    /// None for `Lifecycle`.
    pub contract: Option<(TypeName, Mark)>,
    pub call: Call,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Moment {
    Enter,
    At,
    Exit,
}
