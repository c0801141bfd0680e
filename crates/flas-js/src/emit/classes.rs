//! Writes classes, and the calls that describe them to the runtime.

use std::fmt::Write;

use flas_ir::{Class, ClassKind};

use super::Emitter;
use super::names::{identifier, write_string};

impl Emitter<'_> {
    pub(super) fn class(&mut self, class: &Class) {
        self.start_definition(true, "class", class.name.name);
        match class.kind {
            ClassKind::Struct => self.data_class(class, "defineStruct"),
            ClassKind::Entity => self.data_class(class, "defineEntity"),
            ClassKind::Holder(_) => self.holder_class(class),
        }
    }

    fn data_class(&mut self, class: &Class, define: &str) {
        let parameters: Vec<_> = class.fields.iter().copied().map(identifier).collect();
        _ = write!(self.text, " {{\n  constructor({}) {{\n", parameters.join(", "));
        for (field, parameter) in class.fields.iter().zip(&parameters) {
            _ = writeln!(self.text, "    this.{field} = {parameter};");
        }
        self.push("    this.$settled = false;\n  }\n}\n");
        self.runtime(define);
        _ = write!(self.text, "({}, ", identifier(class.name.name));
        write_string(&mut self.text, &class.name.to_string());
        let fields: Vec<String> = class.fields.iter().map(|field| format!("\"{field}\"")).collect();
        _ = writeln!(self.text, ", [{}]);", fields.join(", "));
    }

    fn holder_class(&mut self, class: &Class) {
        self.push(" {\n  constructor() {\n");
        for field in &class.fields {
            _ = write!(self.text, "    this.{field} = ");
            self.runtime("unset");
            _ = writeln!(self.text, "(\"{field}\");");
        }
        self.push("    this.$actor = null;\n  }\n}\n");
    }

    /// It is apart from its class, as it may use any of the module's classes and data.
    pub(super) fn holder_description(&mut self, class: &Class) {
        let ClassKind::Holder(description) = &class.kind else { return };
        self.push("\n");
        self.runtime("defineActor");
        _ = write!(self.text, "({}, ", identifier(class.name.name));
        self.expr(description);
        self.push(");\n");
    }
}
