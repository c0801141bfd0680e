//! Describes a package's surface to the runtime, which makes the host's entry points from it.

use flas_db::{Db, Name};
use flas_hir::{ContractMethod, Declaration, HolderKind, Type, Variety};
use rustc_hash::FxHashMap;

use super::{Output, flag, name_text, record};
use crate::{APPLICATION, Effect, Expr, Module, Surface, Target};

pub(crate) fn interop(db: &dyn Db, surface: &Surface) -> Module {
    let mut describer =
        Describer { db, surface, output: Output::default(), schemas: FxHashMap::default() };
    let described = describer.surface();
    let mut output = describer.output;
    let described = Expr::Reference(Target::Own(output.add_datum("surface", false, described)));
    let has =
        |kind| surface.actors.iter().filter_map(|it| it.as_holder()).any(|it| it.kind == kind);
    let entry_points = [
        ("mount", "cardMounter", has(HolderKind::Card)),
        ("create", "agentCreator", has(HolderKind::Agent)),
        ("start", "applicationStarter", surface.has_application),
    ];
    for (name, maker, _) in entry_points.into_iter().filter(|&(.., is_offered)| is_offered) {
        output.add_datum(name, true, Expr::runtime(maker, Effect::Builds, [described.clone()]));
    }
    output.module
}

struct Describer<'a> {
    db: &'a dyn Db,
    surface: &'a Surface<'a>,
    output: Output,
    schemas: FxHashMap<Type, Expr>,
}

impl Describer<'_> {
    fn surface(&mut self) -> Expr {
        let surface = self.surface;
        let actors = surface.actors.iter().map(|it| (it.name.name, Expr::Class(it.name)));
        let application = Target::Foreign(surface.package, Name::from(APPLICATION));
        let application = surface.has_application.then_some(Expr::Reference(application));
        record([
            ("actors", Expr::Record(actors.collect())),
            (
                "contracts",
                Expr::Array(surface.contracts.iter().map(|it| self.contract(it)).collect()),
            ),
            ("application", application.unwrap_or(Expr::Null)),
        ])
    }

    fn contract(&mut self, declared: &Declaration) -> Expr {
        let Some(contract) = declared.as_contract() else { return Expr::Null };
        record([
            ("key", Expr::text(self.surface.key(declared.name))),
            ("name", name_text(declared.name)),
            ("isService", flag(contract.variety == Variety::Service)),
            ("methods", Expr::Array(contract.methods.iter().map(|it| self.method(it)).collect())),
        ])
    }

    fn method(&mut self, method: &ContractMethod) -> Expr {
        let handler = method.handler.as_ref().and_then(|it| it.declared_type.name());
        let handler = self.surface.contracts.iter().position(|it| Some(it.name) == handler);
        let parameters = method
            .parameters
            .iter()
            .map(|it| Expr::Array(vec![name_text(it.name), self.schema(&it.declared_type)]));
        record([
            ("name", name_text(method.name)),
            ("optional", flag(method.is_optional)),
            ("parameters", Expr::Array(parameters.collect())),
            ("handler", handler.map_or(Expr::Null, Expr::number)),
        ])
    }

    fn schema(&mut self, written: &Type) -> Expr {
        let known = self.schemas.entry(written.clone());
        known.or_insert_with(|| self.output.schema(self.db, written)).clone()
    }
}
