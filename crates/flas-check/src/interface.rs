//! All that other packages can learn of one by inference, in the form that the disk cache keeps.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::sync::Arc;

use flas_db::{Db, FileKind, Name, Package, stored};
use flas_hir::body::{Root, Template};
use flas_hir::{
    BUILTINS, Declaration, DeclarationKind, DefId, Definition, Type, TypeName, design_template,
    lowered_file,
};
use rustc_hash::FxHashMap;

use crate::queries::shared_signature;
use crate::{Scheme, Show, Signature, facts};

/// With a package's outline, this decides how any code that uses the package is compiled.
pub struct Interface {
    pub signatures: Vec<u8>,
    /// What tests and templates elsewhere can see of its templates. It is only ever compared.
    pub templates: String,
    /// The names of the templates that it takes from designs.
    pub designs: Vec<Name>,
    /// The other packages whose types occur in it, and so matter to its users.
    pub exposed: BTreeSet<Name>,
}

pub fn interface(db: &dyn Db, package: Package) -> Interface {
    let mut found = Interface {
        signatures: Vec::new(),
        templates: String::new(),
        designs: Vec::new(),
        exposed: BTreeSet::new(),
    };
    let mut signatures = Vec::new();
    for &file in package.files(db).iter().filter(|file| file.kind(db) == FileKind::Source) {
        let lowered = lowered_file(db, file);
        lowered.declarations.iter().for_each(|declared| found.expose_declaration(declared));
        for Definition { def, body, .. } in &lowered.definitions {
            if let Root::Templates(templates) = &body.root {
                found.describe_templates(db, *def, templates);
            } else if def.kind.has_signature() {
                signatures.extend(shared_signature(db, *def).map(|it| (*def, it.clone())));
            }
        }
    }
    for (_, signature) in &signatures {
        found.expose(&signature.scheme.body);
        signature.scheme.bounds.iter().for_each(|(_, bound)| found.expose(bound));
    }
    signatures.sort_unstable_by_key(|(def, _)| *def);
    found.signatures = postcard::to_stdvec(&signatures).unwrap_or_default();
    found.exposed.retain(|&name| name != package.name(db));
    found
}

impl Interface {
    fn expose_name(&mut self, name: TypeName) {
        if name.package != BUILTINS.package {
            self.exposed.insert(name.package);
        }
    }

    fn expose(&mut self, part: &Type) {
        if let Some(name) = part.name() {
            self.expose_name(name);
        }
        part.parts().iter().for_each(|inner| self.expose(inner));
    }

    fn expose_declaration(&mut self, declared: &Declaration) {
        declared.fields().iter().for_each(|field| self.expose(&field.declared_type));
        match &declared.kind {
            DeclarationKind::Opaque
            | DeclarationKind::Struct(_)
            | DeclarationKind::Handler(None) => {}
            DeclarationKind::Union(members) => members.iter().for_each(|it| self.expose(it)),
            DeclarationKind::Handler(Some(contract)) => self.expose_name(*contract),
            DeclarationKind::Contract(contract) => {
                let methods = contract.methods.iter();
                let parameters = methods.flat_map(|it| it.parameters.iter().chain(&it.handler));
                parameters.for_each(|parameter| self.expose(&parameter.declared_type));
            }
            DeclarationKind::Holder(holder) => {
                let required = holder.requirements.iter().filter_map(|it| it.contract);
                let implemented = holder.implementations.iter().map(|it| it.contract);
                required.chain(implemented).for_each(|contract| self.expose_name(contract));
            }
        }
    }

    fn describe_templates(&mut self, db: &dyn Db, def: DefId, templates: &[Template]) {
        let Some(known) = facts(db, def).and_then(|facts| facts.templates.as_ref()) else { return };
        _ = writeln!(self.templates, "{def} {:?}", known.inferred);
        for template in templates {
            self.designs.push(template.name);
            let fields = design_template(db, template.name).into_iter().flat_map(|it| &it.fields);
            let fields: Vec<_> = fields.map(|it| (&it.name, it.kind, it.element)).collect();
            _ = writeln!(self.templates, "{} {fields:?}", template.name);
            for binding in &template.bindings {
                for show in binding.options.iter().map(|option| known.shows.get(&option.value)) {
                    _ = writeln!(self.templates, "{:?} {show:?}", binding.field);
                    let Some(Show::Templates { choices, .. }) = show else { continue };
                    choices.iter().filter_map(|it| it.object).for_each(|it| self.expose_name(it));
                }
            }
        }
    }
}

#[salsa::tracked(returns(as_ref))]
pub(crate) fn decoded_signatures(
    db: &dyn Db,
    package: Package,
) -> Option<FxHashMap<DefId, Arc<Signature>>> {
    let bytes = &stored(db, package)?.signatures;
    let all: Vec<(DefId, Arc<Signature>)> = postcard::from_bytes(bytes).ok()?;
    let is_sound =
        |scheme: &Scheme| scheme.variables as usize <= bytes.len() && has_its_variables(scheme);
    all.iter().all(|(_, it)| is_sound(&it.scheme)).then(|| all.into_iter().collect())
}

/// Inference takes this for granted, which it cannot of what comes from the disk.
fn has_its_variables(scheme: &Scheme) -> bool {
    fn is_within(part: &Type, count: u32) -> bool {
        !matches!(*part, Type::Parameter(index) if index >= count)
            && part.parts().iter().all(|inner| is_within(inner, count))
    }
    let count = scheme.variables;
    is_within(&scheme.body, count)
        && scheme.bounds.iter().all(|(index, bound)| *index < count && is_within(bound, count))
}
