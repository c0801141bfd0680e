//! A diagnostic as a value, which the terminal, JSON and the language server all render.

use serde::{Deserialize, Serialize};

use crate::{Code, File, Severity, TextRange};

/// A stretch of one file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Span {
    pub file: File,
    pub range: TextRange,
}

/// Something wrong, or doubtful, in a program.
///
/// `Place` is a [`Span`] by the time that people see it. Queries that must not depend on
/// positions use places of their own, and [`Diagnostic::locate`] converts them.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Diagnostic<Place = Span> {
    pub code: Code,
    /// One line that stands on its own, with code in backticks and no full stop.
    pub message: String,
    /// Where the mistake is. Its text may be empty.
    pub primary: Label<Place>,
    /// The other places involved, in any file.
    pub related: Vec<Label<Place>>,
    /// What to do about it.
    pub help: Option<String>,
    pub fixes: Vec<Fix<Place>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Label<Place = Span> {
    pub place: Place,
    pub text: String,
}

/// A change that mends a mistake, and that an editor can apply.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fix<Place = Span> {
    pub title: String,
    pub edits: Vec<Edit<Place>>,
}

/// Replaces the text at a place.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Edit<Place = Span> {
    pub place: Place,
    pub text: String,
}

impl<Place> Diagnostic<Place> {
    pub fn new(code: Code, place: Place, message: impl Into<String>) -> Self {
        Self {
            code,
            message: message.into(),
            primary: Label { place, text: String::new() },
            related: Vec::new(),
            help: None,
            fixes: Vec::new(),
        }
    }

    pub fn severity(&self) -> Severity {
        self.code.severity()
    }

    pub fn is_error(&self) -> bool {
        self.severity() == Severity::Error
    }

    /// Sets the text under the primary place.
    #[must_use]
    pub fn label(mut self, text: impl Into<String>) -> Self {
        self.primary.text = text.into();
        self
    }

    #[must_use]
    pub fn related(mut self, place: Place, text: impl Into<String>) -> Self {
        self.related.push(Label { place, text: text.into() });
        self
    }

    #[must_use]
    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.help = Some(text.into());
        self
    }

    #[must_use]
    pub fn fix(mut self, title: impl Into<String>, edits: Vec<Edit<Place>>) -> Self {
        self.fixes.push(Fix { title: title.into(), edits });
        self
    }

    /// Offers `suggestion`, if there is one, in place of the name at the primary place.
    #[must_use]
    pub fn did_you_mean(self, suggestion: Option<&str>) -> Self
    where
        Place: Clone,
    {
        let Some(name) = suggestion else { return self };
        let edit = Edit { place: self.primary.place.clone(), text: name.to_owned() };
        self.help(format!("did you mean `{name}`?")).fix(format!("Change to `{name}`"), vec![edit])
    }

    /// Converts the places. Labels and fixes whose places cannot be found are left out.
    pub fn locate<New>(&self, find: impl Fn(&Place) -> Option<New>) -> Option<Diagnostic<New>> {
        let label =
            |it: &Label<Place>| Some(Label { place: find(&it.place)?, text: it.text.clone() });
        let edit = |it: &Edit<Place>| Some(Edit { place: find(&it.place)?, text: it.text.clone() });
        let fix = |it: &Fix<Place>| {
            let edits = it.edits.iter().map(edit).collect::<Option<_>>()?;
            Some(Fix { title: it.title.clone(), edits })
        };
        Some(Diagnostic {
            code: self.code,
            message: self.message.clone(),
            primary: label(&self.primary)?,
            related: self.related.iter().filter_map(label).collect(),
            help: self.help.clone(),
            fixes: self.fixes.iter().filter_map(fix).collect(),
        })
    }
}
