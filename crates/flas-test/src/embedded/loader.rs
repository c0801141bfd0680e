//! Gives QuickJS the program's modules, from memory.

use std::rc::Rc;

use rquickjs::loader::{ImportAttributes, Loader, Resolver};
use rquickjs::{Ctx, Error, Module};
use rustc_hash::FxHashMap;

/// The text of each module, by its path.
#[derive(Clone)]
pub(super) struct Sources(Rc<FxHashMap<String, String>>);

impl Sources {
    pub(super) fn new(modules: &[crate::Module]) -> Self {
        let texts = modules.iter().map(|module| (module.path.clone(), module.text.clone()));
        Sources(Rc::new(texts.collect()))
    }
}

impl Resolver for Sources {
    fn resolve<'js>(
        &mut self,
        _context: &Ctx<'js>,
        importer: &str,
        specifier: &str,
        _attributes: Option<ImportAttributes<'js>>,
    ) -> rquickjs::Result<String> {
        if !specifier.starts_with('.') {
            return Ok(specifier.to_owned());
        }
        let mut parts: Vec<_> = importer.split('/').collect();
        parts.pop();
        for part in specifier.split('/') {
            match part {
                "." => {}
                ".." => drop(parts.pop()),
                _ => parts.push(part),
            }
        }
        Ok(parts.join("/"))
    }
}

impl Loader for Sources {
    fn load<'js>(
        &mut self,
        context: &Ctx<'js>,
        path: &str,
        _attributes: Option<ImportAttributes<'js>>,
    ) -> rquickjs::Result<Module<'js>> {
        let text = self.0.get(path).ok_or_else(|| Error::new_loading(path))?;
        Module::declare(context.clone(), path, text.as_str())
    }
}
