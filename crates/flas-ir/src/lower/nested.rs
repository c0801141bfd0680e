//! Lifts nested definitions and sections to the top of the module.

use std::rc::Rc;

use flas_hir::body::{Defined, Expr as Source, ExprId, LocalDefinition, LocalId};
use flas_hir::{DefKind, declaration};

use super::{Binding, Lowering, calls, lazily};
use crate::{Effect, Expr, FunctionId, Statement, Target, Variable, walk_statements};

/// A function that captures more than this becomes a value, for its users to capture in one piece.
const CAPTURE_LIMIT: usize = 16;

impl<'a> Lowering<'a> {
    /// Binds a group of nested definitions. Only constants that capture something need statements.
    pub(super) fn nested_group(
        &mut self,
        group: &'a [LocalDefinition],
        output: &mut Vec<Statement>,
    ) {
        let is_closed = self.captures(group).is_empty();
        if let [only] = group
            && !is_closed
            && let Some(value) = self.plain_value(only)
        {
            let value = self.value(value).lazy();
            return output.push(Statement::Bind(self.bind(only.local), value));
        }
        let constants = || group.iter().filter(|definition| !is_closed && is_constant(definition));
        let is_cyclic = group.len() > 1 || self.uses_itself(&group[0]);
        let variables: Vec<Variable> =
            constants().map(|definition| self.bind(definition.local)).collect();
        if is_cyclic {
            // The constants of a cycle exist before their values do, so that all can capture them.
            let placeholder = || Expr::runtime("placeholder", Effect::Acts, []);
            output.extend(variables.iter().map(|&it| Statement::Bind(it, placeholder())));
        }
        // Functions call each other directly, so they share their captures. Constants do not.
        let shared: Rc<[Variable]> =
            self.captures(group.iter().filter(|definition| !is_constant(definition))).into();
        let ids: Vec<FunctionId> = group
            .iter()
            .map(|definition| self.declare_nested(definition, &shared, is_closed))
            .collect();
        let values: Vec<Expr> = (group.iter().zip(ids))
            .filter_map(|(definition, id)| self.fill_nested(definition, id, &shared))
            .collect();
        for (variable, value) in variables.into_iter().zip(values) {
            output.push(if is_cyclic {
                let arguments = [Expr::Variable(variable), value];
                Statement::Do(Expr::runtime("fill", Effect::Acts, arguments))
            } else {
                Statement::Bind(variable, value)
            });
        }
        if shared.len() > CAPTURE_LIMIT {
            group.iter().for_each(|definition| self.make_value(definition.local, output));
        }
    }

    /// Fills in the function of a nested definition. For a constant, gives the lazy call of it.
    fn fill_nested(
        &mut self,
        definition: &'a LocalDefinition,
        id: FunctionId,
        shared: &[Variable],
    ) -> Option<Expr> {
        let own = is_constant(definition).then(|| self.captures([definition]));
        let captures = own.as_deref().unwrap_or(shared);
        self.within(id, |lowering| match &definition.value {
            Defined::Function(function) => {
                lowering.function(id, captures, function);
            }
            Defined::Handler(handler) => lowering.handler(id, captures, handler),
        });
        let arguments = own?.into_iter().map(lazily).collect();
        Some(Expr::Call(Target::Function(id), arguments).lazy())
    }

    fn make_value(&mut self, local: LocalId, output: &mut Vec<Statement>) {
        if let Some(Binding::Function(id, captures, 1..)) = &self.bindings[local.index()] {
            let captures = captures.iter().copied().map(Expr::Variable).collect();
            let value = calls::partial(Target::Function(*id), captures);
            output.push(Statement::Bind(self.bind(local), value));
        }
    }

    fn declare_nested(
        &mut self,
        definition: &LocalDefinition,
        captures: &Rc<[Variable]>,
        is_closed: bool,
    ) -> FunctionId {
        let name = self.body[definition.local].name;
        let name = if name.starts_with('(') { "tuple" } else { name.as_str() };
        let id = self.reserve(name);
        let binding = match &definition.value {
            Defined::Handler(handler) => {
                Binding::Function(id, captures.clone(), handler.parameters.len())
            }
            Defined::Function(function) if function.arity > 0 => {
                Binding::Function(id, captures.clone(), function.arity)
            }
            Defined::Function(_) if is_closed => {
                Binding::Constant(self.add_constant(&format!("{name}$once"), id))
            }
            Defined::Function(_) => return id,
        };
        self.bindings[definition.local.index()] = Some(binding);
        id
    }

    /// The value of a constant that has no guards, no definitions beneath it and no use of itself.
    fn plain_value(&self, definition: &LocalDefinition) -> Option<ExprId> {
        let Defined::Function(function) = &definition.value else { return None };
        let value = function.cases[0].value;
        let is_plain = function.arity == 0
            && !matches!(self.body[value], Source::Let { .. } | Source::Guards { .. });
        (is_plain && !self.uses_itself(definition)).then_some(value)
    }

    fn uses_itself(&self, definition: &LocalDefinition) -> bool {
        self.exprs_of(definition).contains(&Source::Local(definition.local))
    }

    fn exprs_of(&self, definition: &LocalDefinition) -> &'a [Source] {
        &self.body.exprs[definition.exprs.start as usize..definition.exprs.end as usize]
    }

    /// The variables from outside that a group uses, directly or through other nested functions.
    fn captures(&self, group: impl IntoIterator<Item = &'a LocalDefinition>) -> Vec<Variable> {
        let group = Vec::from_iter(group);
        let mut captures = Vec::new();
        // Nothing inside the definitions is bound yet, so whatever has a binding is from outside.
        for expr in group.iter().flat_map(|definition| self.exprs_of(definition)) {
            match expr {
                Source::Local(local) => match &self.bindings[local.index()] {
                    Some(Binding::Variable(variable)) => captures.push(*variable),
                    Some(Binding::Function(_, inner, _)) => captures.extend(inner.iter()),
                    _ => {}
                },
                _ if self.needs_own(expr) => captures.push(self.own),
                _ => {}
            }
        }
        // A handler belongs to its holder even if it never mentions it, and ends with it.
        let has_handler =
            group.iter().any(|definition| matches!(definition.value, Defined::Handler(_)));
        if has_handler && self.def.owner.is_some() {
            captures.push(self.own);
        }
        captures.sort_unstable_by_key(|variable| variable.index);
        captures.dedup();
        captures
    }

    /// Whether an expression needs the object or actor whose code it is in.
    pub(super) fn needs_own(&self, expr: &Source) -> bool {
        match expr {
            Source::State(_) | Source::Actor(_) => true,
            Source::Global(def) if def.kind == DefKind::Constructor => def
                .owner_type()
                .and_then(|name| declaration(self.db, name))
                .is_some_and(|object| !object.is_native),
            Source::Global(def) => def.owner.is_some(),
            Source::Let { groups, .. } => {
                self.def.owner.is_some()
                    && groups.iter().flatten().any(|it| matches!(it.value, Defined::Handler(_)))
            }
            _ => false,
        }
    }

    pub(super) fn section(&mut self, holes: &[LocalId], body: ExprId) -> Expr {
        let parameters: Vec<Variable> = holes.iter().map(|&hole| self.bind(hole)).collect();
        let value = self.value(body);
        self.closure("section", parameters, vec![Statement::Return(value)])
    }

    /// A function value with this body, which captures the variables that are bound outside it.
    pub(super) fn closure(
        &mut self,
        name: &str,
        parameters: Vec<Variable>,
        body: Vec<Statement>,
    ) -> Expr {
        let first_own = parameters.first().map_or(self.variable_count, |parameter| parameter.index);
        let mut captures = Vec::new();
        walk_statements(&body, &mut |expr| {
            if let Expr::Variable(variable) = expr
                && variable.index < first_own
                && !captures.contains(variable)
            {
                captures.push(*variable);
            }
        });
        let id = self.reserve(name);
        let code = self.fill(id, [&captures[..], &parameters].concat(), body);
        calls::partial(code, captures.into_iter().map(Expr::Variable).collect())
    }
}

fn is_constant(definition: &LocalDefinition) -> bool {
    matches!(&definition.value, Defined::Function(function) if function.arity == 0)
}
