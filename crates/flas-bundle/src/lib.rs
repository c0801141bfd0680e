//! Turns the modules of a build into one small script, with a source map.
//!
//! The steps are [`outline`], [`link`], [`shake`], [`join`], [`minify`] and [`source_map`]. They
//! rely on the habits that `docs/runtime.md` lays down, so this is no bundler for other JavaScript.
//! This crate knows nothing of the disk.

mod join;
mod link;
mod minify;
mod outline;
mod properties;
mod shake;
mod source_map;

use flas_js::Module;

/// An ES module with the exports of the entry that it was made from, and no imports.
pub struct Bundle {
    pub code: String,
    /// A version-3 source map, back to FLAS sources where the modules have maps of their own.
    pub map: String,
}

/// Bundles the module at the path `entry`. Only a fault of the compiler can make it fail.
pub fn bundle(modules: &[Module], entry: &str) -> Result<Bundle, String> {
    let program = link::Program::new(modules, entry)?;
    let live = shake::live_code(&program)?;
    let joined = join::join(&program, &live)?;
    let (code, map) = minify::minify(&joined.text, &properties::of_program(&program, &live))?;
    Ok(Bundle { code, map: source_map::trace_back(&map, &joined, &program, modules)? })
}
