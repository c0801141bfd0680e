//! Reference pages for a project's packages and the standard library.
//!
//! [`model`] gathers what there is to say, and [`html`] and [`markdown`] say it. Literate comments
//! are taken to be Markdown. This crate knows nothing of the disk.

mod html;
mod markdown;
mod model;

use flas_db::Db;

/// A file of the documentation.
pub struct Page {
    pub path: String,
    pub text: String,
}

/// A static site, which needs no script and no server: an index, and a page for each package.
pub fn html_pages(db: &dyn Db, project_name: &str) -> Vec<Page> {
    html::pages(project_name, &model::packages(db))
}

/// A Markdown file for each package.
pub fn markdown_pages(db: &dyn Db) -> Vec<Page> {
    model::packages(db).iter().map(markdown::page).collect()
}
