//! The templates of the project's HTML designs, whose names are global across files.

use flas_db::{Code, Db, Diagnostic, File, Name, NameMap, Project, Span, closest_name};
use flas_design::{Design, DesignError, DesignErrorKind, Template};

const KINDS: [&str; 6] = ["card", "item", "content", "container", "style", "punnet"];

#[salsa::tracked]
pub fn design(db: &dyn Db, file: File) -> Design {
    flas_design::split(file.text(db))
}

/// The file and index of the first template of each name.
#[salsa::tracked]
fn template_index(db: &dyn Db) -> NameMap<(File, usize)> {
    let mut index = NameMap::default();
    for &file in Project::get(db).designs(db) {
        for (position, template) in design(db, file).templates.iter().enumerate() {
            index.entry(Name::from(&template.name)).or_insert((file, position));
        }
    }
    index
}

pub fn design_template_names(db: &dyn Db) -> impl Iterator<Item = Name> {
    template_index(db).keys().copied()
}

/// The file that a template is in.
pub fn design_file(db: &dyn Db, name: Name) -> Option<File> {
    template_index(db).get(&name).map(|&(file, _)| file)
}

/// A template without its positions: its users do not notice changes elsewhere in its file.
pub fn design_template(db: &dyn Db, name: Name) -> Option<&Template> {
    #[salsa::tracked]
    fn design_template_of(db: &dyn Db, _: Project, name: Name) -> Option<Template> {
        let &(file, position) = template_index(db).get(&name)?;
        design(db, file).templates.get(position).cloned()
    }
    design_template_of(db, Project::get(db), name).as_ref()
}

/// The name of a template, or of one of its fields, within its id.
pub(crate) fn span(db: &dyn Db, template: Name, field: Option<Name>) -> Option<Span> {
    let &(file, position) = template_index(db).get(&template)?;
    let design = design(db, file);
    let ranges = design.source_map.get(position)?;
    let Some(field) = field else { return Some(Span { file, range: ranges.name }) };
    let index = design.templates[position].fields.iter().position(|it| field == it.name)?;
    Some(Span { file, range: ranges.fields.get(index)?.name })
}

pub fn design_diagnostics(db: &dyn Db, file: File) -> Vec<Diagnostic> {
    let design = design(db, file);
    let duplicates =
        design.templates.iter().zip(&design.source_map).filter_map(|(template, ranges)| {
            let here = Span { file, range: ranges.name };
            let first =
                span(db, Name::from(&template.name), None).filter(|first| *first != here)?;
            let message = format!("there is already a template named `{}`", template.name);
            let diagnostic = Diagnostic::new(Code::DuplicateDesignName, here, message);
            Some(
                diagnostic
                    .related(first, "the first one")
                    .help("the names of templates are shared by all designs"),
            )
        });
    design.errors.iter().map(|error| design_diagnostic(file, error)).chain(duplicates).collect()
}

fn design_diagnostic(file: File, error: &DesignError) -> Diagnostic {
    let here = Span { file, range: error.range };
    match &error.kind {
        DesignErrorKind::UnknownKind { kind } => {
            let help = match closest_name(kind, KINDS) {
                Some(closest) => format!("did you mean `flas-{closest}-…`?"),
                None => {
                    format!("an id is `flas-KIND-name`, and the kinds are {}", KINDS.join(", "))
                }
            };
            Diagnostic::new(
                Code::BadDesignId,
                here,
                format!("`{kind}` is not a kind of template or field"),
            )
            .help(help)
        }
        DesignErrorKind::BadName => Diagnostic::new(
            Code::BadDesignId,
            here,
            "this id does not end in a valid name",
        )
        .help(
            "a name starts with a lower-case letter, and goes on with letters, digits, `-` and `_`",
        ),
        DesignErrorKind::TypographicQuotes => {
            Diagnostic::new(Code::BadDesignId, here, "this id is in typographic quotes")
                .help("HTML takes plain `\"` or `'`")
        }
        DesignErrorKind::FieldOutsideTemplate { name } => Diagnostic::new(
            Code::FieldOutsideTemplate,
            here,
            format!("the field `{name}` is not inside a template"),
        )
        .help("put it inside an element whose id is `flas-card-…` or `flas-item-…`"),
        DesignErrorKind::DuplicateField { name, first } => Diagnostic::new(
            Code::DuplicateDesignName,
            here,
            format!("this template already has a field `{name}`"),
        )
        .related(Span { file, range: *first }, "the first one"),
        DesignErrorKind::TooDeep => Diagnostic::new(
            Code::LimitExceeded,
            here,
            "the elements of this design are nested too deeply",
        ),
    }
}
