//! `flas new`: makes a project from the files in `starter/`.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use flas_project::{Error, is_litter};

use crate::arguments::NewArguments;
use crate::interruption::postponed;
use crate::process::Exit;
use crate::report::{Reporter, Summary};

macro_rules! starter {
    ($($path:literal),*) => {
        &[$(($path, include_str!(concat!("../../starter/", $path)))),*]
    };
}

const FILES: &[(&str, &str)] =
    starter!["README.md", "app/app.fa", "app/app.fl", "app/app.ut", "web/app.css", "web/app.html"];

/// The starter's own title, which gives way to the project's name.
const TITLE: &str = "Starter";
const IGNORED: &str = "/.flas/\n/dist/\n/dist-doc/\n";

pub(super) fn run(arguments: &NewArguments, reporter: &mut dyn Reporter) -> Result<Exit, Error> {
    let folder = &arguments.folder;
    if is_occupied(folder) {
        let error = Error::cannot("make a project in", folder, "it exists and is not empty");
        return Err(error.help("choose a name that is not in use"));
    }
    fs::create_dir_all(folder).map_err(|cause| Error::cannot("create", folder, cause))?;
    postponed(|_| {
        let mut created = Vec::new();
        // Half a project would stand in the way of the next try.
        fill(folder, &mut created).inspect_err(|_| remove(&created, folder))
    })?;
    reporter.summary(&Summary::Created { folder });
    Ok(Exit::Success)
}

fn fill(folder: &Path, created: &mut Vec<PathBuf>) -> Result<(), Error> {
    let title = title_of(folder);
    for (path, text) in FILES {
        create(&folder.join(path), &text.replace(TITLE, &title), created)?;
    }
    if !folder.join(".gitignore").exists() {
        create(&folder.join(".gitignore"), IGNORED, created)?;
    }
    Ok(())
}

/// Removes files, and the folders within `folder` that this leaves empty.
fn remove(files: &[PathBuf], folder: &Path) {
    for file in files {
        _ = fs::remove_file(file);
        if let Some(parent) = file.parent().filter(|&parent| parent != folder) {
            _ = fs::remove_dir(parent);
        }
    }
}

/// A folder with only hidden files, as `git init` leaves it, is free.
fn is_occupied(folder: &Path) -> bool {
    match fs::read_dir(folder) {
        Ok(entries) => entries.flatten().any(|it| !is_litter(&it.file_name().to_string_lossy())),
        Err(_) => folder.symlink_metadata().is_ok(),
    }
}

/// The folder's name, as text that is safe in a FLAS string and in Markdown.
fn title_of(folder: &Path) -> String {
    let real = fs::canonicalize(folder).unwrap_or_default();
    let name = real.file_name().unwrap_or_default().to_string_lossy();
    let words: Vec<&str> =
        name.split(|it: char| !it.is_alphanumeric()).filter(|it| !it.is_empty()).collect();
    let title = words.join(" ");
    let mut letters = title.chars();
    letters.next().map_or(TITLE.to_owned(), |first| first.to_uppercase().chain(letters).collect())
}

fn create(path: &Path, text: &str, created: &mut Vec<PathBuf>) -> Result<(), Error> {
    let parent = path.parent().map_or(Ok(()), fs::create_dir_all);
    let written = parent.and_then(|()| {
        let mut file = fs::File::create_new(path)?;
        created.push(path.to_owned());
        file.write_all(text.as_bytes())
    });
    written.map_err(|cause| Error::cannot("create", path, cause))
}
