//! What a package offers to code in the host's own language.

use flas_db::{Db, FileKind, Name, Origin, Package};
use flas_hir::body::{Root, Route};
use flas_hir::{Declaration, DefId, HolderKind, TypeName, body, declaration, entry, lowered_file};

pub struct Surface<'a> {
    db: &'a dyn Db,
    pub package: Name,
    /// Its cards and agents.
    pub actors: Vec<&'a Declaration>,
    /// Its own contracts, those that its actors and objects name, and those of their handlers.
    pub contracts: Vec<&'a Declaration>,
    pub has_application: bool,
}

impl<'a> Surface<'a> {
    /// None for a package that is not the project's own, or has nothing to offer.
    pub fn of(db: &'a dyn Db, package: Package) -> Option<Self> {
        let files = package
            .files(db)
            .iter()
            .filter(|file| file.origin(db) == Origin::Project && file.kind(db) != FileKind::Design);
        let sources = files.clone().filter(|file| file.kind(db) == FileKind::Source);
        let own: Vec<&Declaration> = sources
            .flat_map(|&file| &lowered_file(db, file).declarations)
            .map(|it| &**it)
            .collect();
        let has_assembly = files.clone().any(|file| file.kind(db) == FileKind::Assembly);
        let routes = has_assembly.then(|| routes_of(db, package.name(db))).flatten();
        let mut surface = Self {
            db,
            package: package.name(db),
            actors: own.iter().copied().filter(|it| is_actor(it)).collect(),
            contracts: Vec::new(),
            has_application: routes.is_some(),
        };
        let mut cards = Vec::new();
        if let Some(route) = routes {
            cards_in(route, &mut cards);
        }
        let routed = cards.into_iter().filter_map(|card| declaration(db, card));
        own.into_iter().chain(routed).for_each(|declared| surface.add_contracts_of(declared));
        let is_empty = surface.actors.is_empty() && surface.contracts.is_empty();
        (surface.has_application || !is_empty).then_some(surface)
    }

    /// What the host calls a type: as little of its name as tells it from the package's own.
    pub fn key(&self, name: TypeName) -> String {
        match entry(self.db, self.package, name.name) {
            _ if name.package == self.package => name.name.to_string(),
            Some(_) => format!("{}.{}", name.package, name.name),
            None => name.to_string(),
        }
    }

    fn add_contracts_of(&mut self, declared: &Declaration) {
        let Some(holder) = declared.as_holder() else { return self.add_contract(declared.name) };
        let required = holder.requirements.iter().filter_map(|it| it.contract);
        let implemented = holder.implementations.iter().map(|it| it.contract);
        required.chain(implemented).for_each(|name| self.add_contract(name));
    }

    fn add_contract(&mut self, name: TypeName) {
        let mut waiting = vec![name];
        while let Some(name) = waiting.pop() {
            let Some(declared) = declaration(self.db, name) else { continue };
            let Some(contract) = declared.as_contract() else { continue };
            if self.contracts.iter().all(|known| known.name != name) {
                self.contracts.push(declared);
                let handlers = contract.methods.iter().filter_map(|it| it.handler.as_ref());
                waiting.extend(handlers.filter_map(|it| it.declared_type.name()));
            }
        }
    }
}

fn is_actor(declared: &Declaration) -> bool {
    declared.as_holder().is_some_and(|it| matches!(it.kind, HolderKind::Card | HolderKind::Agent))
}

fn routes_of(db: &dyn Db, package: Name) -> Option<&Route> {
    let root = &body(db, DefId::application(package))?.root;
    if let Root::Application(application) = root { Some(&application.route) } else { None }
}

fn cards_in(route: &Route, cards: &mut Vec<TypeName>) {
    cards.extend(route.cards.iter().filter_map(|&(_, card)| card));
    route.routes.iter().for_each(|inner| cards_in(inner, cards));
}
