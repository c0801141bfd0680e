//! Writes the TypeScript declarations of a package's interop module.
//!
//! A value has the form that it has in JSON. The names that this module makes up start or end with
//! `$`, and the browser's go through `globalThis`, so that none can clash with a program's.

use std::fmt::Write;

use flas_check::union_leaves;
use flas_db::{Db, Name};
use flas_hir::{
    BUILTINS, Contract, ContractMethod, Declaration, DeclarationKind, HolderKind, Type, TypeName,
    Variety, declaration,
};
use flas_ir::Surface;

use crate::emit::identifier;

const APPLICATION: &str = "
export interface $Application {
  /** Goes to a route, as a link does. */
  navigate(address: string): void;
  /** Lets navigation into `secure` routes. */
  login(): void;
}

/** The `detail` of the event `flas-login`. */
export interface $Login {
  /** The path and query that were asked for. */
  route: string;
  login(): void;
  cancel(): void;
}

/** Starts the application in the element `flas-root`. */
export function start(options?: $Options): $Application;
";

pub(crate) fn declarations(db: &dyn Db, surface: &Surface) -> String {
    let mut writer = Writer { db, surface, text: String::new(), data: Vec::new() };
    _ = writeln!(writer.text, "// Generated from the package `{}`.", surface.package);
    writer.options();
    surface.actors.iter().for_each(|actor| writer.actor(actor));
    if surface.has_application {
        writer.text.push_str(APPLICATION);
    }
    surface.contracts.iter().for_each(|contract| writer.contract(contract));
    // Each declaration may mention more types.
    let mut written = 0;
    while let Some(&declared) = writer.data.get(written) {
        writer.data_type(declared);
        written += 1;
    }
    writer.text
}

struct Writer<'a> {
    db: &'a dyn Db,
    surface: &'a Surface<'a>,
    text: String,
    /// The structs and unions that have been mentioned.
    data: Vec<&'a Declaration>,
}

/// Who has the code of a contract's methods.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    JavaScript,
    Flas,
}

impl Writer<'_> {
    fn name(&self, name: TypeName) -> String {
        self.surface.key(name).replace(|it: char| !it.is_ascii_alphanumeric() && it != '_', "$")
    }

    fn contract_name(&self, name: TypeName, side: Side) -> String {
        self.name(name) + if side == Side::Flas { "$Remote" } else { "" }
    }

    fn options(&mut self) {
        self.text.push_str("\nexport interface $Options {\n  services?: {\n");
        for declared in &self.surface.contracts {
            if declared.as_contract().is_some_and(|it| it.variety == Variety::Service) {
                let (key, name) = (self.surface.key(declared.name), self.name(declared.name));
                _ = writeln!(self.text, "    {key:?}?: {name};");
            }
        }
        self.text.push_str("  };\n}\n");
    }

    fn actor(&mut self, declared: &Declaration) {
        let Some(holder) = declared.as_holder() else { return };
        let name = self.name(declared.name);
        _ = writeln!(self.text, "\nexport interface {name} {{");
        for contract in holder.implementations.iter().map(|it| it.contract) {
            let (key, remote) =
                (self.surface.key(contract), self.contract_name(contract, Side::Flas));
            _ = writeln!(self.text, "  readonly {key:?}: {remote};");
        }
        let (function, host) = match holder.kind {
            HolderKind::Card => ("mount", "host: globalThis.Element, "),
            _ => ("create", ""),
        };
        _ = writeln!(
            self.text,
            "  close(): void;\n}}\n\
             export function {function}(name: \"{name}\", {host}options?: $Options): {name};"
        );
    }

    fn contract(&mut self, declared: &Declaration) {
        let Some(contract) = declared.as_contract() else { return };
        self.interface(declared.name, contract, Side::JavaScript);
        self.interface(declared.name, contract, Side::Flas);
    }

    fn interface(&mut self, name: TypeName, contract: &Contract, side: Side) {
        let name = self.contract_name(name, side);
        let verb = if side == Side::Flas { "calls" } else { "implements" };
        _ = writeln!(self.text, "\n/** As JavaScript {verb} it. */\nexport interface {name} {{");
        for method in &contract.methods {
            let mark = if method.is_optional && side == Side::JavaScript { "?" } else { "" };
            let parameters = self.parameters(method, side).join(", ");
            // As a property, it has its parameters checked strictly, and may be named `new`.
            _ = writeln!(self.text, "  {}{mark}: ({parameters}) => void;", method.name);
        }
        if contract.variety == Variety::Handler && side == Side::Flas {
            self.text.push_str("  readonly abortSignal: globalThis.AbortSignal;\n");
        }
        self.text.push_str("}\n");
    }

    fn parameters(&mut self, method: &ContractMethod, side: Side) -> Vec<String> {
        let mut parameters: Vec<String> = (method.parameters.iter())
            .map(|it| format!("{}: {}", identifier(it.name), self.written(&it.declared_type, &[])))
            .collect();
        let handler = method.handler.as_ref().and_then(|it| it.declared_type.name());
        if let Some(handler) = self.surface.contracts.iter().find(|it| Some(it.name) == handler) {
            let (mark, other) = match side {
                Side::JavaScript => ("", Side::Flas),
                Side::Flas => ("?", Side::JavaScript),
            };
            parameters.push(format!("handler${mark}: {}", self.contract_name(handler.name, other)));
        }
        parameters
    }

    fn data_type(&mut self, declared: &Declaration) {
        let variables: Vec<&str> = declared.parameters.iter().map(Name::as_str).collect();
        let heading = applied(self.name(declared.name), &variables.join(", "));
        if let DeclarationKind::Struct(it) = &declared.kind {
            _ = writeln!(self.text, "\nexport interface {heading} {{");
            _ = writeln!(self.text, "  $type?: \"{}\";", declared.name.name);
            for field in &it.fields {
                let written = self.written(&field.declared_type, &declared.parameters);
                _ = writeln!(self.text, "  {}: {written};", field.name);
            }
            return self.text.push_str("}\n");
        }
        let leaves = union_leaves(self.db, declared.name).iter();
        let members: Vec<String> = leaves.map(|it| self.member(it, &declared.parameters)).collect();
        let members = if members.is_empty() { "never".to_owned() } else { members.join(" | ") };
        _ = writeln!(self.text, "\nexport type {heading} = {members};");
    }

    /// In a union, a struct always says which it is.
    fn member(&mut self, leaf: &Type, variables: &[Name]) -> String {
        let written = self.written(leaf, variables);
        match leaf.name().filter(|&name| self.data.iter().any(|it| it.name == name)) {
            Some(name) => format!("({written} & {{ $type: \"{}\" }})", name.name),
            None => written,
        }
    }

    fn written(&mut self, written: &Type, variables: &[Name]) -> String {
        let parts: Vec<String> =
            written.parts().iter().map(|part| self.written(part, variables)).collect();
        match written {
            Type::Named(name, _) => {
                library_type(*name, &parts).unwrap_or_else(|| self.declared_type(*name, &parts))
            }
            Type::Tuple(_) => format!("[{}]", parts.join(", ")),
            Type::Function(_) => "never".to_owned(),
            Type::Parameter(index) => {
                variables.get(*index as usize).map_or("unknown", Name::as_str).to_owned()
            }
            Type::Unknown | Type::Variable(_) => "unknown".to_owned(),
        }
    }

    fn declared_type(&mut self, name: TypeName, arguments: &[String]) -> String {
        let Some(declared) = declaration(self.db, name) else { return "never".to_owned() };
        match &declared.kind {
            DeclarationKind::Struct(it) if it.fields.is_empty() && !it.is_entity => {
                return format!("\"{}\"", name.name);
            }
            DeclarationKind::Struct(_) | DeclarationKind::Union(_) => {}
            // Objects, actors and handlers cannot cross the boundary as values.
            _ => return "never".to_owned(),
        }
        if self.data.iter().all(|known| known.name != name) {
            self.data.push(declared);
        }
        let argument = |index| arguments.get(index).map_or("unknown", String::as_str);
        let arguments: Vec<&str> = (0..declared.parameters.len()).map(argument).collect();
        applied(self.name(name), &arguments.join(", "))
    }
}

fn applied(name: String, arguments: &str) -> String {
    if arguments.is_empty() { name } else { format!("{name}<{arguments}>") }
}

/// One of the library's types that has a form of its own in JSON.
fn library_type(name: TypeName, arguments: &[String]) -> Option<String> {
    let item = arguments.first().map_or("unknown", String::as_str);
    let plain = match (name.package == BUILTINS.package).then_some(name.name.as_str())? {
        "List" | "Cons" if item.contains(' ') => return Some(format!("({item})[]")),
        "List" | "Cons" => return Some(format!("{item}[]")),
        "Optional" => return Some(format!("{item} | null")),
        "Hash" | "Crobag" => return Some(format!("{{ [key: string]: {item} }}")),
        "Some" => item,
        "Any" => "unknown",
        "Number" | "Interval" => "number",
        "String" | "Instant" | "Date" | "Uri" | "Type" => "string",
        "Boolean" => "boolean",
        "True" => "true",
        "False" => "false",
        "Nil" => "[]",
        "None" => "null",
        "Error" => "never",
        _ => return None,
    };
    Some(plain.to_owned())
}
