//! The functions that each kind of definition becomes.

use flas_db::Name;
use flas_hir::body::{self, Expr as Source, Handler, Initializer, Native, Root};
use flas_hir::{BUILTINS, DefId, DefKind, Definition, body as body_of, declaration};
use rustc_hash::FxHashSet;

use super::calls::partial;
use super::{Lowering, Output, exported_name, lazily, name_text};
use crate::{Constant, Effect, Expr, FunctionId, Statement, Target, Variable};

impl Output {
    /// Reserves a definition's name and function, so that others can refer to them.
    pub(super) fn declare(&mut self, definition: &Definition) {
        let def = definition.def;
        let is_constant = match &definition.body.root {
            Root::Function(function) => function.arity == 0 && def.owner.is_none(),
            // A native method is the runtime's, which finds it by its name.
            Root::Native(_) if def.kind == DefKind::Method => return,
            Root::Native(_) | Root::Handler(_) => false,
            Root::Initializers(fields) if fields.iter().any(|it| it.local.is_some()) => false,
            _ => return,
        };
        let name = exported_name(def);
        let id = if is_constant {
            self.names.insert(name);
            let code = self.reserve(&format!("{name}$"));
            self.module.constants.push(Constant { name, is_exported: true, code });
            code
        } else {
            let id = self.reserve(&name);
            self.module.functions[id.0].is_exported = true;
            id
        };
        self.functions.insert(def, id);
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn definition(&mut self) {
        let id = self.output.functions.get(&self.def).copied();
        let own: Vec<Variable> = self.def.owner.map(|_| self.own).into_iter().collect();
        match (&self.body.root, id) {
            (Root::Function(function), Some(id)) if self.def.kind == DefKind::Constructor => {
                self.constructor(id, function)
            }
            (Root::Function(function), Some(id)) if !own.is_empty() => self.member(id, function),
            (Root::Function(function), Some(id)) => {
                self.function(id, &own, function);
            }
            (Root::Handler(handler), Some(id)) => self.handler(id, &own, handler),
            (Root::Native(native), Some(id)) => self.native(id, native),
            (Root::Initializers(fields), Some(id)) => self.struct_builder(id, fields),
            (Root::Initializers(fields), None) => self.state_initializers(fields),
            (Root::Implementation(implementation), _) => self.implementation(implementation),
            (Root::Templates(templates), _) => self.templates(templates),
            (Root::Application(application), _) => self.application(application),
            _ => {}
        }
    }

    /// Fills in a function that takes `leading` and then the function's own parameters.
    pub(super) fn function(
        &mut self,
        id: FunctionId,
        leading: &[Variable],
        function: &'a body::Function,
    ) -> Target {
        let (parameters, body) = self.cases(function);
        self.fill(id, [leading, &parameters].concat(), body)
    }

    fn member(&mut self, id: FunctionId, function: &'a body::Function) {
        let is_constant =
            function.arity == 0 && matches!(self.def.kind, DefKind::Function | DefKind::Accessor);
        if is_constant && !self.reads_state(self.def, &mut FxHashSet::default()) {
            let value = self.shared_value(function);
            self.fill(id, vec![self.own], vec![Statement::Return(value)]);
        } else {
            self.function(id, &[self.own], function);
        }
        self.pass_unset_through(id);
    }

    /// A constant that reads no state has one value: for the program, or, if it needs its holder
    /// to create things, for each holder.
    fn shared_value(&mut self, function: &'a body::Function) -> Expr {
        let code = self.reserve("value");
        if self.body.exprs.iter().any(|expr| self.needs_own(expr)) {
            let code = Expr::Reference(self.function(code, &[self.own], function));
            return Expr::runtime(
                "shared",
                Effect::Evaluates,
                [Expr::Variable(self.own), name_text(self.def.name), code],
            );
        }
        self.function(code, &[], function);
        Expr::Reference(Target::Own(self.add_constant("once", code))).forced()
    }

    pub(super) fn add_constant(&mut self, name: &str, code: FunctionId) -> Name {
        let name = self.output.unique_name(&format!("{}${name}", self.prefix));
        self.output.module.constants.push(Constant { name, is_exported: false, code });
        name
    }

    /// Whether a member may read state, itself or through others that are not among those `seen`.
    fn reads_state(&self, def: DefId, seen: &mut FxHashSet<DefId>) -> bool {
        let Some(body) = body_of(self.db, def) else { return false };
        if !seen.insert(def) {
            return false;
        }
        body.exprs.iter().any(|expr| match *expr {
            Source::State(_) => true,
            // Each mention of a handler is a new subscriber.
            Source::Global(used) if used.kind == DefKind::Handler => true,
            Source::Global(used) => {
                used.owner_type() == def.owner_type()
                    && used.kind != DefKind::Constructor
                    && self.reads_state(used, seen)
            }
            // What follows a dot may be another object's state.
            Source::Member { .. } => true,
            _ => false,
        })
    }

    /// An accessor of an unset object is unset.
    fn pass_unset_through(&mut self, id: FunctionId) {
        if self.def.kind == DefKind::Accessor {
            let own = Expr::Variable(self.own);
            let is_unset = Expr::runtime("isUnset", Effect::Builds, [own.clone()]);
            self.output.module.functions[id.0]
                .body
                .insert(0, Statement::If(is_unset, vec![Statement::Return(own)], Vec::new()));
        }
    }

    /// The exported function makes the object, and has the runtime queue the constructor's messages.
    fn constructor(&mut self, id: FunctionId, function: &'a body::Function) {
        let Some(object) = self.def.owner_type() else { return };
        let code = self.reserve("messages");
        let code = Expr::Reference(self.function(code, &[self.own], function));
        let creator = self.evaluated_variable("creator");
        let parameters = self.parameters_of(function);
        let arguments = Expr::Array(parameters.iter().copied().map(Expr::Variable).collect());
        let created = Expr::runtime(
            "createObject",
            Effect::Acts,
            [Expr::Class(object), Expr::Variable(creator), code, arguments],
        );
        self.fill(id, [&[creator], &parameters[..]].concat(), vec![Statement::Return(created)]);
    }

    /// Lets a native be used as a value, and called as any other function is.
    fn native(&mut self, id: FunctionId, native: &Native) {
        let own = (self.def.kind == DefKind::Accessor).then_some(self.own);
        let parameters: Vec<Variable> = own
            .into_iter()
            .chain(native.parameters.iter().map(|it| self.variable(it.name)))
            .collect();
        let call = native_call(self.def, native, parameters.iter().copied().map(lazily).collect());
        self.fill(id, parameters, vec![Statement::Return(call)]);
        self.pass_unset_through(id);
    }

    /// The function that makes a struct with initializers from the rest of its fields.
    fn struct_builder(&mut self, id: FunctionId, fields: &[Initializer]) {
        let Some(name) = self.def.owner_type() else { return };
        self.prefix = exported_name(self.def);
        let variables: Vec<Variable> =
            fields.iter().filter_map(|field| field.local).map(|local| self.bind(local)).collect();
        let (mut parameters, mut body) = (Vec::new(), Vec::new());
        for (field, &variable) in fields.iter().zip(&variables) {
            match field.value {
                Some(value) => body.push(Statement::Bind(variable, self.value(value).lazy())),
                None => parameters.push(variable),
            }
        }
        body.push(Statement::Return(Expr::New(
            name,
            variables.into_iter().map(Expr::Variable).collect(),
        )));
        self.fill(id, parameters, body);
    }

    /// Fills in the function that makes a handler from `leading` and the handler's own variables.
    pub(super) fn handler(&mut self, id: FunctionId, leading: &[Variable], handler: &'a Handler) {
        let Some(contract) = handler.implementation.contract else { return };
        let own_variables = handler.parameters.iter().map(|&pattern| self.plain_parameter(pattern));
        let parameters: Vec<Variable> = leading.iter().copied().chain(own_variables).collect();
        let methods = handler.implementation.methods.iter().map(|method| {
            let (code, mut own, body) = self.contract_method(contract, method);
            // With one parameter more than it needs, even a method that takes nothing is a function.
            own.push(self.variable("unused"));
            let code = self.fill(code, [&parameters[..], &own].concat(), body);
            let given = parameters.iter().copied().map(Expr::Variable).collect();
            (method.name, partial(code, given))
        });
        let methods = Expr::Record(methods.collect());
        let own = if leading.contains(&self.own) { Expr::Variable(self.own) } else { Expr::Null };
        let name = if self.def.kind == DefKind::Handler && self.def.name == handler.name {
            name_text(self.def.handler_type())
        } else {
            name_text(handler.name)
        };
        let made =
            Expr::runtime("handler", Effect::Builds, [name, name_text(contract), own, methods]);
        self.fill(id, parameters, vec![Statement::Return(made)]);
    }

    /// The reserved function, the parameters and the body of a contract's method.
    pub(super) fn contract_method(
        &mut self,
        contract: flas_hir::TypeName,
        method: &'a body::ImplementedMethod,
    ) -> (FunctionId, Vec<Variable>, Vec<Statement>) {
        let id = self.reserve(&method.name);
        let mut parameters: Vec<Variable> =
            method.case.patterns.iter().map(|&pattern| self.plain_parameter(pattern)).collect();
        let declared =
            declaration(self.db, contract).and_then(|it| it.as_contract()?.method(method.name));
        match method.handler {
            Some(pattern) => parameters.push(self.plain_parameter(pattern)),
            None if declared.is_some_and(|it| it.handler.is_some()) => {
                parameters.push(self.variable("handler"))
            }
            None => {}
        }
        let mut body = Vec::new();
        self.within(id, |lowering| lowering.result(method.case.value, &mut body));
        (id, parameters, body)
    }
}

/// A call of the runtime's function for a native, with `arguments` marked lazy or evaluated.
pub(super) fn native_call(def: DefId, native: &Native, arguments: Vec<Expr>) -> Expr {
    let name =
        def.owner.map_or_else(|| def.name.to_string(), |owner| format!("{owner}${}", def.name));
    let evaluate = |argument: Expr| {
        if native.is_lazy || !matches!(argument, Expr::Lazy(_)) {
            argument
        } else {
            argument.forced()
        }
    };
    let call = Expr::runtime(
        &name,
        Effect::Evaluates,
        arguments.into_iter().map(evaluate).collect::<Vec<_>>(),
    );
    // A native that gives a part of what it was given may give a thunk.
    let is_simple = |name| [BUILTINS.number, BUILTINS.string, BUILTINS.boolean].contains(&name);
    if native.result.as_ref().and_then(flas_hir::Type::name).is_some_and(is_simple) {
        call
    } else {
        call.forced()
    }
}
