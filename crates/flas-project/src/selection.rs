//! The parts of a project that a command line names, in place of those that would be found.

use std::path::{Path, PathBuf};

use crate::Error;
use crate::names::has_extension;
use crate::paths::file_name;

/// An empty list leaves the choice to the manifest or the conventions.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    /// The folders of packages. Those beneath them are not included.
    pub packages: Vec<PathBuf>,
    /// Folders and zip files.
    pub designs: Vec<PathBuf>,
}

impl Selection {
    /// The same places by absolute paths, once each is known to exist.
    pub(crate) fn resolved(&self) -> Result<Self, Error> {
        Ok(Self {
            packages: self.packages.iter().map(|it| package(it)).collect::<Result<_, _>>()?,
            designs: self.designs.iter().map(|it| design(it)).collect::<Result<_, _>>()?,
        })
    }
}

/// A link to a folder keeps its own name, since that is the package's.
fn package(path: &Path) -> Result<PathBuf, Error> {
    let resolve = || {
        let real = dunce::canonicalize(path)?;
        let named = std::path::absolute(path)?;
        match named.parent().zip(named.file_name()) {
            Some((parent, name)) => dunce::canonicalize(parent).map(|parent| parent.join(name)),
            None => Ok(real),
        }
    };
    resolve().map_err(|cause: std::io::Error| Error::cannot("open the package", path, cause))
}

fn design(path: &Path) -> Result<PathBuf, Error> {
    let action = "open the design";
    let real = dunce::canonicalize(path).map_err(|cause| Error::cannot(action, path, cause))?;
    if real.is_dir() || (real.is_file() && has_extension(&file_name(path), "zip")) {
        return Ok(real);
    }
    Err(Error::cannot(action, path, "it is neither a folder nor a zip file"))
}
