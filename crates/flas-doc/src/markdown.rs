//! A package as one Markdown file: for each source file, a table of its functions and its types.

use crate::Page;
use crate::model::{Entry, Package, Section};

pub(crate) fn page(package: &Package) -> Page {
    let mut blocks = vec![format!("# {}", package.title()), package.introduction().to_owned()];
    let link =
        |it: &Section| format!("[{0}](#{1})", it.title, it.title.to_lowercase().replace(' ', "-"));
    blocks.push(package.sections.iter().map(link).collect::<Vec<_>>().join(" · "));
    for section in &package.sections {
        blocks.extend([format!("## {}", section.title), section.introduction.clone()]);
        let (functions, types): (Vec<_>, Vec<_>) =
            section.entries.iter().partition(|entry| entry.signature.is_some());
        blocks.push(table(&functions));
        blocks.extend(types.into_iter().flat_map(declaration));
    }
    let blocks: Vec<&str> = blocks.iter().map(|it| it.trim()).filter(|it| !it.is_empty()).collect();
    Page { path: format!("{}.md", package.name), text: blocks.join("\n\n") + "\n" }
}

fn declaration(entry: &Entry) -> [String; 3] {
    let members: Vec<&Entry> = entry.members.iter().collect();
    let is_plain = members.iter().all(|it| it.comment.is_empty() && it.signature.is_none());
    let parts = if is_plain {
        members.iter().map(|it| code(&it.heading)).collect::<Vec<_>>().join(", ")
    } else {
        table(&members)
    };
    [format!("### {}", code(&entry.heading)), entry.comment.clone(), parts]
}

fn table(entries: &[&Entry]) -> String {
    if entries.is_empty() {
        return String::new();
    }
    let has_types = entries.iter().any(|entry| entry.signature.is_some());
    let head = if has_types {
        "| Use | Type | Meaning |\n|---|---|---|\n"
    } else {
        "| Use | Meaning |\n|---|---|\n"
    };
    let rows: String = entries.iter().map(|entry| row(entry, has_types)).collect();
    format!("{head}{rows}")
}

fn row(entry: &Entry, has_types: bool) -> String {
    let mut cells = vec![code(&entry.heading)];
    if has_types {
        cells.push(entry.signature.as_deref().map(code).unwrap_or_default());
    }
    cells.push(entry.comment.clone());
    let cells: Vec<_> = cells.iter().map(|it| it.replace('|', "\\|").replace('\n', " ")).collect();
    format!("| {} |\n", cells.join(" | "))
}

fn code(text: &str) -> String {
    if text.contains('`') { format!("`` {text} ``") } else { format!("`{text}`") }
}
