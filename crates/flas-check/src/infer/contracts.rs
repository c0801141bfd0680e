//! Holds handlers, `implements` and `provides` to their contracts.

use flas_db::{Code, Diagnostic, Edit, Name, closest_name};
use flas_hir::body::{Call, Handler, Implementation, ImplementedMethod, Mark};
use flas_hir::{BUILTINS, Contract, ContractMethod, Place, Symbol, TypeName};

use super::Checker;
use super::functions::Heading;
use super::reasons::Why;
use super::wording::{count, listed};
use crate::Matching;
use crate::solver::Term;

impl<'db> Checker<'db> {
    pub(super) fn handler_heading(&mut self, handler: &Handler, result: Term) -> Heading {
        let outer = self.variables.clone();
        let parameter = |&pattern: &_| {
            let term = self.solver.fresh();
            self.column(term, &[pattern], false);
            term
        };
        let parameters: Vec<Term> = handler.parameters.iter().map(parameter).collect();
        Heading {
            term: self.solver.function(&parameters, result),
            result,
            matchings: vec![Matching::Untested; parameters.len()].into(),
            is_sent: false,
            variables: std::mem::replace(&mut self.variables, outer),
        }
    }

    pub(super) fn handler_body(&mut self, handler: &'db Handler, heading: &Heading) {
        let outer = std::mem::replace(&mut self.variables, heading.variables.clone());
        self.implementation(&handler.implementation);
        self.variables = outer;
    }

    fn contract(&self, name: TypeName) -> Option<&'db Contract> {
        self.declaration(name)?.as_contract()
    }

    pub(super) fn implementation(&mut self, implementation: &'db Implementation) {
        let mut misspelt = Vec::new();
        for method in &implementation.methods {
            let declared = implementation.contract.and_then(|contract| {
                let declared = self.contract_method(contract, method.name, method.case.name);
                if declared.is_none() {
                    misspelt.extend(self.closest_method(contract, method.name));
                }
                declared.filter(|declared| {
                    !method.is_broken && self.has_parameters_of(contract, declared, method)
                })
            });
            self.implemented_method(method, declared);
        }
        if let Some(contract) = implementation.contract.filter(|_| !implementation.is_incomplete) {
            let methods = self.contract(contract).into_iter().flat_map(|it| &it.methods);
            let is_written = |name: Name| {
                implementation.methods.iter().any(|it| it.name == name)
                    || misspelt.contains(&name.as_str())
            };
            let missing: Vec<_> =
                methods.filter(|it| !it.is_optional && !is_written(it.name)).collect();
            if !missing.is_empty() {
                self.report(self.missing_methods(implementation, contract, &missing));
            }
        }
    }

    fn closest_method(&self, contract: TypeName, name: Name) -> Option<&'static str> {
        closest_name(
            &name,
            self.contract(contract)?.methods.iter().map(|method| method.name.as_str()),
        )
    }

    /// A method of a contract. It is reported if there is none.
    pub(super) fn contract_method(
        &mut self,
        contract: TypeName,
        name: Name,
        mark: Mark,
    ) -> Option<&'db ContractMethod> {
        let declared = self.declaration(contract)?;
        let methods = declared.as_contract()?;
        let found = methods.method(name);
        if found.is_none() && !declared.is_incomplete && !name.is_empty() {
            let names = methods.methods.iter().filter(|it| !it.is_implicit).map(|it| it.name);
            let error = self.error(
                Code::MethodMismatch,
                mark,
                format!("the contract `{}` has no method `{name}`", contract.name),
            );
            let error = error
                .help(format!("it has {}", listed(names)))
                .did_you_mean(self.closest_method(contract, name));
            self.report(self.with_declaration(error, contract));
        }
        found
    }

    fn has_parameters_of(
        &mut self,
        contract: TypeName,
        declared: &ContractMethod,
        method: &ImplementedMethod,
    ) -> bool {
        let (wanted, given) = (declared.parameters.len(), method.case.patterns.len());
        if wanted != given {
            let message = format!(
                "`{}` has {} in its contract, but {given} here",
                method.name,
                count(wanted, "parameter")
            );
            let error = self.error(Code::MethodMismatch, method.case.heading, message);
            let heading = heading_of(declared, method.handler.is_none());
            let error =
                error.help(format!("its contract calls for `{}`", heading_of(declared, true)));
            let error = if given == 0 {
                error.fix(
                    "Add the parameters",
                    vec![Edit { place: self.place(method.case.heading), text: heading }],
                )
            } else {
                error
            };
            self.report(self.with_method(error, contract, method.name));
        }
        wanted == given
    }

    fn with_method(
        &self,
        error: Diagnostic<Place>,
        contract: TypeName,
        name: Name,
    ) -> Diagnostic<Place> {
        if contract.package == BUILTINS.package {
            return error;
        }
        error.related(Place::Definition(Symbol::ContractMethod(contract, name)), "declared here")
    }

    fn implemented_method(
        &mut self,
        method: &'db ImplementedMethod,
        declared: Option<&ContractMethod>,
    ) {
        for (index, &pattern) in method.case.patterns.iter().enumerate() {
            let term = declared.map_or(Term::UNKNOWN, |it| {
                self.solver.import(&it.parameters[index].declared_type, &[])
            });
            self.column(term, &[pattern], false);
        }
        if let Some(pattern) = method.handler {
            let term = declared.map_or(Term::UNKNOWN, |declared| self.handler_type(declared));
            self.column(term, &[pattern], false);
        }
        self.infer(method.case.value);
    }

    /// The type of the handler that a method can be given.
    pub(super) fn handler_type(&mut self, method: &ContractMethod) -> Term {
        match &method.handler {
            Some(handler) => self.solver.import(&handler.declared_type, &[]),
            None => self.builtin(BUILTINS.contract),
        }
    }

    fn missing_methods(
        &self,
        implementation: &Implementation,
        contract: TypeName,
        missing: &[&ContractMethod],
    ) -> Diagnostic<Place> {
        let message = format!(
            "`{}` needs {} to be implemented",
            contract.name,
            listed(missing.iter().map(|it| it.name))
        );
        let indent = "\t".repeat(implementation.depth);
        let text = missing
            .iter()
            .flat_map(|method| ["\n".to_owned(), indent.clone(), heading_of(method, true)])
            .collect();
        let error = self
            .error(Code::MissingMethod, implementation.mark, message)
            .help("a method with nothing beneath it does nothing")
            .fix(
                "Add the missing methods",
                vec![Edit { place: self.place(implementation.end), text }],
            );
        missing.iter().fold(error, |error, method| self.with_method(error, contract, method.name))
    }

    /// Checks a call in a test step or a route, and gives its method.
    pub(super) fn contract_call(
        &mut self,
        contract: Option<TypeName>,
        call: &Call,
    ) -> Option<&'db ContractMethod> {
        let found = contract.and_then(|contract| {
            Some((contract, self.contract_method(contract, call.method, call.mark)?))
        });
        let Some((contract, method)) = found else {
            self.infer_each(&call.arguments);
            return None;
        };
        self.refer(call.mark, Symbol::ContractMethod(contract, call.method));
        if method.parameters.len() != call.arguments.len() {
            let message = format!(
                "`{}` takes {}, but has {}",
                call.method,
                count(method.parameters.len(), "argument"),
                call.arguments.len()
            );
            let error = self.error(Code::MethodMismatch, call.mark, message);
            self.report(self.with_method(error, contract, call.method));
            self.infer_each(&call.arguments);
            return Some(method);
        }
        for (index, (&argument, parameter)) in
            call.arguments.iter().zip(&method.parameters).enumerate()
        {
            let expected = self.solver.import(&parameter.declared_type, &[]);
            self.check(argument, expected, Why::ContractArgument(contract, call.method, index));
        }
        Some(method)
    }
}

/// The first line of an implementation of a method.
fn heading_of(method: &ContractMethod, with_handler: bool) -> String {
    let mut words = vec![method.name.as_str()];
    words.extend(method.parameters.iter().map(|parameter| parameter.name.as_str()));
    words.extend(
        method
            .handler
            .iter()
            .filter(|_| with_handler)
            .flat_map(|handler| ["->", handler.name.as_str()]),
    );
    words.join(" ")
}
