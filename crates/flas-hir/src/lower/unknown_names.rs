//! Reports names that stand for nothing, with what they were probably meant to be.

use flas_db::{Code, Diagnostic, Edit, Name, Project, closest_name};
use flas_syntax::SyntaxToken;

use super::Lowering;
use super::names::dotted;
use crate::outline::name_of;
use crate::packages::packages_by_name;
use crate::{package_named, package_scope};

impl Lowering<'_> {
    pub(super) fn report_unknown_name(&mut self, segments: &[SyntaxToken]) {
        if self.context.may_lack_names {
            return;
        }
        let token = &segments[0];
        let follows_if = |earlier: &Diagnostic| earlier.message.starts_with("`if` ");
        if matches!(token.text(), "then" | "else") && self.output.diagnostics.iter().any(follows_if)
        {
            return;
        }
        let members = self.holder.iter().flat_map(|holder| holder.members.keys().copied());
        let visible = self.scopes.names().chain(members).chain(self.packages.names());
        let suggestion = closest_name(token.text(), visible.map(|name| name.as_str()));
        let error = self.error(
            Code::UnknownName,
            token.text_range(),
            format!("`{}` is not defined", token.text()),
        );
        let error = match (suggestion, foreign_word(token.text())) {
            _ if segments.len() == 1 && package_named(self.db, name_of(token)).is_some() => error
                .help(format!("it is a package; its names are written `{}.name`", token.text())),
            (None, Some(help)) => error.help(help),
            (_, Some(help)) if matches!(token.text(), "if" | "let" | "not") => error.help(help),
            (None, None) if segments.len() > 2 => {
                return self.report_unknown_package(&segments[..segments.len() - 1]);
            }
            _ => error.did_you_mean(suggestion),
        };
        self.report(self.offer_qualified(error, token));
    }

    pub(super) fn report_not_in_package(&mut self, package: Name, token: &SyntaxToken) {
        let names = package_named(self.db, package)
            .into_iter()
            .flat_map(|it| package_scope(self.db, it).keys());
        let suggestion = closest_name(token.text(), names.map(Name::as_str));
        let code = if token.text().starts_with(char::is_uppercase) {
            Code::UnknownType
        } else {
            Code::UnknownName
        };
        let message = format!("the package `{package}` does not define `{}`", token.text());
        self.report(self.error(code, token.text_range(), message).did_you_mean(suggestion));
    }

    pub(super) fn report_unknown_package(&mut self, segments: &[SyntaxToken]) {
        let written = dotted(segments);
        let range = segments[0].text_range().cover(segments[segments.len() - 1].text_range());
        let suggestion = closest_name(&written, packages_by_name(self.db).keys().map(Name::as_str));
        let message =
            format!("`{}` is not defined, and there is no package `{written}`", segments[0].text());
        let error = self
            .error(Code::UnknownName, range, message)
            .help("another project's packages need `--import`");
        self.report(error.did_you_mean(suggestion));
    }

    /// Adds a fix for each other package that defines the name.
    fn offer_qualified(&self, mut error: Diagnostic, token: &SyntaxToken) -> Diagnostic {
        let name = name_of(token);
        let packages = Project::get(self.db).packages(self.db).iter();
        for package in
            packages.filter(|&&package| package_scope(self.db, package).contains_key(&name)).take(5)
        {
            let text = format!("{}.{name}", package.name(self.db));
            error = error
                .help(format!("a name from another package needs the package's name: `{text}`"))
                .fix(
                    format!("Qualify as `{text}`"),
                    vec![Edit { place: self.span(token.text_range()), text }],
                );
        }
        error
    }

    pub(super) fn report_unknown_type(&mut self, token: &SyntaxToken) {
        let name = name_of(token);
        let types = self.packages.names().filter(|name| name.starts_with(char::is_uppercase));
        let suggestion =
            familiar_type(name).or_else(|| closest_name(&name, types.map(|name| name.as_str())));
        let message = format!("there is no type named `{name}`");
        let error = self.error(Code::UnknownType, token.text_range(), message);
        self.report(self.offer_qualified(error.did_you_mean(suggestion), token));
    }
}

/// What FLAS has in place of a word that other languages use.
fn foreign_word(word: &str) -> Option<&'static str> {
    Some(match word {
        "if" | "then" | "else" => {
            "FLAS chooses with guards: `| condition = value` on lines beneath a definition"
        }
        "otherwise" => "the last guard needs no condition: `| = value`",
        "let" | "where" => "local definitions go on the lines beneath, one tab deeper",
        "not" => "\"not\" is written `!`",
        "this" | "self" => "inside a card or an object, members are used by their names alone",
        _ => return None,
    })
}

/// FLAS's name for a type that other languages call something else.
fn familiar_type(name: Name) -> Option<&'static str> {
    Some(match name.as_str() {
        "Int" | "Integer" | "Float" | "Double" => "Number",
        "Bool" => "Boolean",
        "Str" | "Text" | "Char" => "String",
        "Array" | "Vec" => "List",
        "Map" | "Dict" => "Hash",
        _ => return None,
    })
}
