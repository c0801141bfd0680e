//! The files of a design other than its pages, which a build copies as they are.

use std::collections::BTreeMap;
use std::fs;

use flas_db::{FileKind, Origin};
use rayon::prelude::*;

use crate::layout::{DesignPlace, Layout};
use crate::manifest::MANIFEST_NAME;
use crate::names::has_extension;
use crate::paths::portable;
use crate::{Error, archive, discovery};

/// A style sheet, an image, a font or the like.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Asset {
    /// From its design's folder or zip file, with `/`.
    pub path: String,
    pub bytes: Vec<u8>,
}

impl Asset {
    pub fn is_style_sheet(&self) -> bool {
        has_extension(&self.path, "css")
    }
}

/// The assets of all designs, merged into one tree.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Assets {
    /// Each path once. Imported designs come first, so that the project's styles overrule theirs.
    pub files: Vec<Asset>,
    /// The paths at which designs have different files. The project's own is the one kept.
    pub clashes: Vec<String>,
}

pub(crate) fn read(layout: &Layout) -> Result<Assets, Error> {
    let mut assets = Assets::default();
    let mut indexes = BTreeMap::new();
    let mut imported_from = None;
    for place in &layout.design_places {
        if place.origin != Origin::Project {
            imported_from.get_or_insert(assets.files.len());
        }
        for asset in read_place(place, layout)? {
            assets.add(asset, &mut indexes);
        }
    }
    assets.files.rotate_left(imported_from.unwrap_or(0));
    Ok(assets)
}

impl Assets {
    /// Pages link style sheets themselves, so one whose path is taken can simply have another
    /// name. It stays in its folder, for the sake of its relative URLs.
    fn add(&mut self, mut asset: Asset, indexes: &mut BTreeMap<String, usize>) {
        while let Some(&index) = indexes.get(&asset.path) {
            if self.files[index].bytes == asset.bytes {
                return;
            }
            if !asset.is_style_sheet() {
                return self.clashes.push(asset.path);
            }
            asset.path.insert(asset.path.len() - ".css".len(), '_');
        }
        indexes.insert(asset.path.clone(), self.files.len());
        self.files.push(asset);
    }
}

fn read_place(place: &DesignPlace, layout: &Layout) -> Result<Vec<Asset>, Error> {
    if place.is_zip {
        let members = archive::unpack(&place.path, is_asset)
            .map_err(|problem| Error::cannot("unpack", &place.path, problem.message))?;
        return Ok(members
            .into_iter()
            .map(|it| Asset { path: it.path, bytes: it.bytes })
            .collect());
    }
    let files = discovery::list(&place.path, &layout.excluded).files.into_iter();
    let mut files: Vec<_> = files.map(|file| (portable(&file, &place.path), file)).collect();
    // `exists` leaves out broken links.
    files.retain(|(path, file)| is_asset(path) && file.exists());
    files.sort();
    (files.into_par_iter())
        .map(|(path, file)| match fs::read(&file) {
            Ok(bytes) => Ok(Asset { path, bytes }),
            Err(cause) => Err(Error::cannot("read", &file, cause)),
        })
        .collect()
}

fn is_asset(path: &str) -> bool {
    FileKind::of_path(path).is_none() && path != MANIFEST_NAME
}
