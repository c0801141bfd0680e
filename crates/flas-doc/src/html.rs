//! The documentation as a static site.

use std::collections::HashMap;

use pulldown_cmark::{Event, Options, Parser, Tag};

use crate::Page;
use crate::model::{Entry, Package, Section};

const STYLE_SHEET: &str = "style.css";

/// The address of each type, by its qualified name.
type Addresses = HashMap<String, String>;

pub(crate) fn pages(project_name: &str, packages: &[Package]) -> Vec<Page> {
    let mut addresses = Addresses::new();
    for package in packages {
        for entry in entries(package).filter(|entry| entry.signature.is_none()) {
            addresses.insert(format!("{}.{}", package.name, entry.name), address(package, entry));
        }
    }
    let site = Site { project_name, packages, addresses };
    let mut pages = vec![Page { path: STYLE_SHEET.into(), text: include_str!("style.css").into() }];
    pages.extend(packages.iter().map(|package| site.package_page(package)));
    pages.push(site.index());
    pages
}

fn entries(package: &Package) -> impl Iterator<Item = &Entry> {
    package.sections.iter().flat_map(|section| &section.entries)
}

/// The suffix keeps a package called `index` from taking the place of the index.
fn path_of(package: &Package) -> String {
    format!("{}.package.html", package.name)
}

fn address(package: &Package, entry: &Entry) -> String {
    format!("{}#{}", path_of(package), entry.name)
}

struct Site<'a> {
    project_name: &'a str,
    packages: &'a [Package],
    addresses: Addresses,
}

impl Site<'_> {
    /// Lists every name, so that the browser's own search finds any.
    fn index(&self) -> Page {
        let package = |package: &Package| {
            let names: String =
                entries(package).map(|it| link(&address(package, it), &it.name) + "\n").collect();
            format!(
                "<h2>{}</h2>\n<p class=\"names\">{names}</p>\n",
                link(&path_of(package), package.title())
            )
        };
        let body: String = self.packages.iter().map(package).collect();
        Page { path: "index.html".into(), text: self.frame(self.project_name, "", &body) }
    }

    fn package_page(&self, package: &Package) -> Page {
        let sections = package.sections.iter();
        let contents = sections.clone().map(|it| link(&format!("#file-{}", it.title), &it.title));
        let contents = format!("<h2>Files</h2>\n{}", contents.collect::<String>());
        let body = prose(package.introduction())
            + &sections.map(|it| self.section(package, it)).collect::<String>();
        Page { path: path_of(package), text: self.frame(package.title(), &contents, &body) }
    }

    fn section(&self, package: &Package, section: &Section) -> String {
        let entry = |it: &Entry| self.entry(package, it, &format!(" id=\"{}\"", escape(&it.name)));
        let entries: String = section.entries.iter().map(entry).collect();
        let title = escape(&section.title);
        let introduction = prose(&section.introduction);
        format!("<h2 id=\"file-{title}\">{title}</h2>\n{introduction}{entries}")
    }

    /// Members have no `attributes`, since only a top-level name is unique in its page.
    fn entry(&self, package: &Package, entry: &Entry, attributes: &str) -> String {
        let mut heading = format!("<code>{}</code>", self.code(package, &entry.heading));
        if let Some(signature) = &entry.signature {
            heading += &format!(" <code class=\"type\">{}</code>", self.code(package, signature));
        }
        let members: String = entry.members.iter().map(|it| self.entry(package, it, "")).collect();
        format!(
            "<section{attributes}>\n<header>{heading}</header>\n{}{members}</section>\n",
            prose(&entry.comment)
        )
    }

    /// Code in which each name of a type is a link.
    fn code(&self, package: &Package, text: &str) -> String {
        let is_part_of_name = |it: char| it.is_alphanumeric() || it == '.' || it == '_';
        let characters: Vec<char> = text.chars().collect();
        let words =
            characters.chunk_by(|left, right| is_part_of_name(*left) && is_part_of_name(*right));
        let linked = |word: String| match self.type_address(package, &word) {
            Some(address) => link(address, &word),
            None => escape(&word),
        };
        words.map(|word| linked(word.iter().collect())).collect()
    }

    /// Where the type that a package means by this name is described.
    fn type_address(&self, package: &Package, name: &str) -> Option<&String> {
        let scopes = [&package.name, flas_db::ROOT_PACKAGE, flas_hir::LIBRARY_PACKAGE];
        let in_scope = |scope: &&str| self.addresses.get(&format!("{scope}.{name}"));
        self.addresses.get(name).or_else(|| scopes.iter().find_map(in_scope))
    }

    fn frame(&self, title: &str, contents: &str, body: &str) -> String {
        let packages: String =
            self.packages.iter().map(|it| link(&path_of(it), it.title())).collect();
        let title = escape(title);
        let home = link("index.html", self.project_name);
        format!(
            r#"<!DOCTYPE html>
<html>
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<link rel="stylesheet" href="{STYLE_SHEET}">
</head>
<body>
<nav>
<strong>{home}</strong>
<h2>Packages</h2>
{packages}
{contents}
</nav>
<main>
<h1>{title}</h1>
{body}</main>
</body>
</html>
"#
        )
    }
}

/// A comment's Markdown. Any HTML in it stays text, and no link in it can run a script.
fn prose(markdown: &str) -> String {
    let events = Parser::new_ext(markdown, Options::ENABLE_TABLES).map(|mut event| {
        match &mut event {
            Event::Html(text) | Event::InlineHtml(text) => return Event::Text(text.clone()),
            Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. })
                if !is_harmless(dest_url) =>
            {
                *dest_url = "".into();
            }
            _ => {}
        }
        event
    });
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, events);
    html
}

fn is_harmless(address: &str) -> bool {
    let schemes = ["http:", "https:", "mailto:"];
    !address.contains(':') || schemes.iter().any(|scheme| address.starts_with(scheme))
}

fn link(address: &str, text: &str) -> String {
    format!("<a href=\"{}\">{}</a>", escape(address), escape(text))
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
