//! The long explanation of each code: a section `## CODE` of a file in `explanations/`.

use crate::Code;

const PAGES: &[&str] = &[
    include_str!("../explanations/files.md"),
    include_str!("../explanations/syntax.md"),
    include_str!("../explanations/names.md"),
    include_str!("../explanations/types.md"),
    include_str!("../explanations/actors.md"),
    include_str!("../explanations/templates.md"),
    include_str!("../explanations/tests.md"),
];

impl Code {
    /// Markdown that gives the rule, an example that breaks it, and that example mended.
    pub fn explanation(self) -> &'static str {
        let mut sections = PAGES.iter().flat_map(|page| page.split("\n## "));
        sections.find_map(|section| section.strip_prefix(self.id())).unwrap_or_default().trim()
    }
}
