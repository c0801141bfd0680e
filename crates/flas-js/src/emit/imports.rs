//! What a module uses of the runtime and of other packages, and the lines that import it.

use std::collections::BTreeMap;
use std::fmt::Write;

use flas_db::{Name, NameSet};

use super::names::package_alias;
use crate::build::package_path;
use crate::exports::module_of;

/// Engines load and check an import at each use, but compile a constant into the code. These are
/// the names of the runtime for which that is worth a copy.
const COPIED: [&str; 8] = ["Cons", "Thunk", "enter", "force", "known", "lazy", "leave", "nil"];

#[derive(Default)]
pub(super) struct Imports {
    pub runtime_names: NameSet,
    pub packages: NameSet,
}

impl Imports {
    /// `root` is the way from the module to the build's folder. Gives the runtime's modules used.
    pub(super) fn write(&self, text: &mut String, root: &str) -> Vec<&'static str> {
        let by_module = self.runtime_names_by_module();
        for (path, names) in &by_module {
            let suffix = |name: &Name| if COPIED.contains(&name.as_str()) { "_" } else { "" };
            let names: Vec<String> =
                names.iter().map(|name| format!("{name} as ${name}{}", suffix(name))).collect();
            _ = writeln!(text, "import {{ {} }} from \"{root}{path}\";", names.join(", "));
        }
        for package in sorted(&self.packages) {
            let (alias, path) = (package_alias(package), package_path(package));
            _ = writeln!(text, "import * as {alias} from \"{root}{path}\";");
        }
        for name in COPIED {
            if self.runtime_names.contains(&Name::from(name)) {
                _ = writeln!(text, "const ${name} = ${name}_;");
            }
        }
        by_module.into_keys().collect()
    }

    fn runtime_names_by_module(&self) -> BTreeMap<&'static str, Vec<Name>> {
        let mut by_module = BTreeMap::<_, Vec<_>>::new();
        for name in sorted(&self.runtime_names) {
            // Only a fault of the compiler asks for a name that is not there. It shows on loading.
            let path = module_of(&name).unwrap_or("runtime/missing.js");
            by_module.entry(path).or_default().push(name);
        }
        by_module
    }
}

fn sorted(names: &NameSet) -> Vec<Name> {
    let mut names: Vec<Name> = names.iter().copied().collect();
    names.sort_unstable();
    names
}
