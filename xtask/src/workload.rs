//! Writes synthetic projects for timing compilers, from the templates in `bench/workload`.
//!
//! Packages form layers of five, and each uses two packages of the layer below. A package has ten
//! files, each of which also uses the one before it. The last file of each defines a checksum.

mod cards;
mod functions;
mod model;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;

pub(crate) use self::model::Unit;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    shape: Shape,
    /// A new or empty folder
    dir: PathBuf,
    /// The size: each package has about 1,000 lines
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u32).range(1..))]
    packages: u32,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum Shape {
    /// Structs, unions and functions, in many packages
    Functions,
    /// Cards, templates, contracts and HTML, in many packages
    Cards,
    /// The program of `functions`, all in one package
    OnePackage,
    /// The program of `functions`, in TypeScript
    Typescript,
    /// The program of `functions`, in ReScript
    Rescript,
}

pub(crate) struct Workload {
    pub shape: Shape,
    pub folder: PathBuf,
    pub packages: u32,
    /// The constant that edits change, in the body of the first file's `mix`.
    first_salt: u32,
}

pub(crate) fn run(Arguments { shape, dir, packages }: Arguments) -> Result<()> {
    let is_used = fs::read_dir(&dir).is_ok_and(|mut entries| entries.next().is_some());
    ensure!(!is_used, "{} is not empty", dir.display());
    Workload::create(shape, &dir, packages).map(drop)
}

impl Shape {
    pub(crate) fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }
}

impl Workload {
    pub(crate) fn create(shape: Shape, folder: &Path, packages: u32) -> Result<Self> {
        let first_salt = Unit::FIRST.salt();
        let workload = Self { shape, folder: folder.to_owned(), packages, first_salt };
        match shape {
            Shape::Cards => cards::write(&workload)?,
            _ => functions::write(&workload)?,
        }
        workload.write("expected.txt", &workload.checksums())?;
        Ok(workload)
    }

    /// Changes one function's body, but not its type or its length.
    pub(crate) fn edit(&mut self) -> Result<()> {
        self.first_salt += 1;
        self.write(&self.path(Unit::FIRST), &functions::source(self, Unit::FIRST))
    }

    /// What the program must compute, one line for each package.
    pub(crate) fn checksums(&self) -> String {
        self.last_units().map(|unit| format!("{}\n", self.checksum(unit))).collect()
    }

    /// The qualified names of the checksums, in FLAS.
    pub(crate) fn checksum_names(&self) -> Vec<String> {
        let name = |unit| format!("{}.check{}", self.package(unit), self.suffix(unit));
        self.last_units().map(name).collect()
    }

    pub(crate) fn path(&self, unit: Unit) -> String {
        let Unit { package, file } = unit;
        match self.shape {
            Shape::Functions | Shape::Cards => format!("bench.p{package:03}/f{file}.fl"),
            Shape::OnePackage => format!("bench/p{package:03}f{file}.fl"),
            Shape::Typescript => format!("src/p{package:03}/f{file}.ts"),
            Shape::Rescript => format!("src/p{package:03}/{}.res", unit.module()),
        }
    }

    fn checksum(&self, unit: Unit) -> u32 {
        if self.shape == Shape::Cards {
            unit.board_checksum()
        } else {
            unit.checksum(self.first_salt)
        }
    }

    fn package(&self, unit: Unit) -> String {
        match self.shape {
            Shape::OnePackage => "bench".to_owned(),
            _ => format!("bench.p{:03}", unit.package),
        }
    }

    /// What ends each name that a file defines.
    fn suffix(&self, unit: Unit) -> String {
        if self.shape == Shape::OnePackage { unit.module() } else { format!("F{}", unit.file) }
    }

    /// What one file writes before a name from another.
    fn qualifier(&self, user: Unit, owner: Unit) -> String {
        match self.shape {
            Shape::Typescript | Shape::Rescript if user != owner => format!("{}.", owner.module()),
            _ if self.package(user) != self.package(owner) => format!("{}.", self.package(owner)),
            _ => String::new(),
        }
    }

    /// The expression that a file's checksum starts from.
    fn previous_checksum(&self, unit: Unit) -> String {
        unit.previous().map_or("0".to_owned(), |previous| {
            format!("{}check{}", self.qualifier(unit, previous), self.suffix(previous))
        })
    }

    fn units(&self) -> impl Iterator<Item = Unit> {
        (0..self.packages).flat_map(Unit::all_of)
    }

    fn last_units(&self) -> impl Iterator<Item = Unit> {
        (0..self.packages).map(Unit::last_of)
    }

    fn write(&self, name: &str, text: &str) -> Result<()> {
        let path = self.folder.join(name);
        let written = fs::create_dir_all(path.parent().unwrap_or(&self.folder));
        written
            .and_then(|()| fs::write(&path, text))
            .with_context(|| format!("cannot write {}", path.display()))
    }
}

/// Replaces each `«name»` in a template.
fn fill(template: &str, values: &[(&str, &dyn ToString)]) -> String {
    let replace = |text: String, (name, value): &(&str, &dyn ToString)| {
        text.replace(&format!("«{name}»"), &value.to_string())
    };
    values.iter().fold(template.to_owned(), replace)
}
