//! The actions of methods, and the methods that implement a contract.

use flas_db::{Code, Edit, Name, NameMap, TextRange};
use flas_syntax::SyntaxKind;
use flas_syntax::ast::{self, AstNode};

use super::{Context, Lowering};
use crate::body::{
    Branch, Expr, ExprId, Handler, Implementation, ImplementedMethod, Pattern, PatternId, Root,
};
use crate::outline::name_of;
use crate::{Declaration, DeclarationKind, DefKind, Role, Symbol, TypeName, Variety};

impl Lowering<'_> {
    /// The messages of a method. What is nested beneath its very last action is visible in all of it.
    pub(super) fn method_value(&mut self, name: Name, method: &impl AstNode) -> ExprId {
        let guards: Vec<ast::MethodGuard> = method.lines().collect();
        let Some(last) = guards.last() else {
            return self.with_nested(nested_lines(method), |lowering| lowering.actions(method));
        };
        self.with_nested(nested_lines(last), |lowering| {
            let branch = |guard: &ast::MethodGuard| Branch {
                condition: guard.condition().map(|condition| lowering.expr(&condition)),
                value: if guard == last {
                    lowering.actions(guard)
                } else {
                    lowering.with_nested(nested_lines(guard), |lowering| lowering.actions(guard))
                },
            };
            let mut branches: Vec<Branch> = guards.iter().map(branch).collect();
            if last.condition().is_some() {
                let value = lowering.add_expr(Expr::Actions(Box::default()), method.header_range());
                branches.push(Branch { condition: None, value });
            }
            lowering.add_expr(
                Expr::Guards { function: name, branches: branches.into() },
                method.range(),
            )
        })
    }

    fn actions(&mut self, parent: &impl AstNode) -> ExprId {
        let actions = parent.lines().map(|action| self.action(&action)).collect();
        self.add_expr(Expr::Actions(actions), parent.header_range())
    }

    fn action(&mut self, action: &ast::Action) -> ExprId {
        let range = action.header_range();
        match action {
            ast::Action::Assign(assign) => {
                // Naming a state member to assign it does not read it.
                let is_name = matches!(assign.target(), Some(ast::Expr::Name(_)));
                let context = Context {
                    is_constructing: self.context.is_constructing && !is_name,
                    ..self.context
                };
                let target = self.with_context(context, |lowering| {
                    lowering.optional_expr(assign.target(), range)
                });
                let value = self.optional_expr(assign.value(), range);
                self.add_expr(Expr::Assign { target, value }, range)
            }
            ast::Action::Send(send) => {
                let message = self.optional_expr(send.message(), range);
                let Some(written) = send.subscription() else { return message };
                let name = Some(self.expr(&written));
                if let Expr::Subscribe { send, handler, .. } = self.arenas.exprs[message.index()] {
                    return self.add_expr(Expr::Subscribe { send, handler, name }, range);
                }
                let error = self.error(
                    Code::BadHandlerUse,
                    written.range(),
                    "only a send with a handler can be named",
                );
                self.report(error.help("write `<- service.method -> Handler => name`"));
                message
            }
        }
    }

    pub(super) fn handler_definition(&mut self, node: &ast::HandlerDefinition) {
        let Some(token) = node.name() else { return };
        let def = self.def_named(&token, DefKind::Handler);
        let name = def.handler_type();
        self.record(&token, Symbol::Type(name), Role::Definition);
        let mut contract = None;
        self.define(def, node.range(), |lowering| {
            let handler = lowering.handler(node);
            contract = handler.implementation.contract;
            Root::Handler(handler)
        });
        let kind = DeclarationKind::Handler(contract);
        self.declare(Declaration {
            name,
            parameters: Vec::new(),
            is_native: false,
            is_incomplete: false,
            kind,
        });
    }

    pub(super) fn handler(&mut self, node: &ast::HandlerDefinition) -> Box<Handler> {
        let range = node.contract().map_or(node.header_range(), |contract| contract.range());
        let contract =
            self.contract_named(node.contract(), "a handler").map(|(contract, variety)| {
                if variety != Variety::Handler {
                    let message = format!("`{}` is not a handler contract", contract.name);
                    let error = self.error(Code::WrongContractVariety, range, message);
                    self.report(
                        error.help(format!("declare it as `contract handler {}`", contract.name)),
                    );
                }
                contract
            });
        // A handler's methods run long after the constructor that made it.
        self.with_context(Context { is_constructing: false, ..self.context }, |lowering| {
            lowering.scoped(|lowering| {
                let parameters =
                    node.parameters().map(|pattern| lowering.handler_variable(&pattern)).collect();
                let implementation = lowering.implementation(contract, range, node);
                Box::new(Handler {
                    name: node.name().map(name_of).unwrap_or_default(),
                    parameters,
                    implementation,
                })
            })
        })
    }

    fn handler_variable(&mut self, node: &ast::Pattern) -> PatternId {
        let pattern = self.pattern(node);
        if !matches!(
            self.arenas.patterns[pattern.index()],
            Pattern::Anything(_) | Pattern::Typed(..)
        ) {
            let error = self.error(
                Code::BadPattern,
                node.range(),
                "a handler's variables cannot be taken apart",
            );
            self.report(error.help("write a name, or a type and a name: `(Number count)`"));
        }
        pattern
    }

    pub(super) fn implementation(
        &mut self,
        contract: Option<TypeName>,
        range: TextRange,
        block: &impl AstNode,
    ) -> Implementation {
        let mut seen = NameMap::default();
        let methods = self.beneath(self.is_broken(block.range()), |lowering| {
            block
                .lines()
                .filter_map(|method| lowering.implemented_method(contract, &method, &mut seen))
                .collect()
        });
        let depth =
            block.syntax().ancestors().filter(|node| node.kind() == SyntaxKind::Block).count() + 2;
        Implementation {
            contract,
            mark: self.mark(range),
            end: self.mark(TextRange::empty(self.end_of_line(block.range()))),
            depth,
            methods,
            is_incomplete: block.lines::<ast::Method>().any(|method| method.name().is_none()),
        }
    }

    /// The end of the physical line that `range` ends on, past any comment.
    fn end_of_line(&self, range: TextRange) -> flas_db::TextSize {
        let rest = &self.file.text(self.db)[usize::from(range.end())..];
        range.end() + flas_db::TextSize::of(&rest[..rest.find(['\r', '\n']).unwrap_or(rest.len())])
    }

    fn implemented_method(
        &mut self,
        contract: Option<TypeName>,
        method: &ast::Method,
        seen: &mut NameMap<TextRange>,
    ) -> Option<ImplementedMethod> {
        let token = method.name().filter(|name| self.is_first(seen, name))?;
        let name = name_of(&token);
        if let Some(contract) = contract {
            self.record(&token, Symbol::ContractMethod(contract, name), Role::Implementation);
        }
        let written_handler = method.handler().and_then(|handler| handler.pattern());
        let mut handler = None;
        let case = self.case(&token, method, |lowering| {
            handler = written_handler.as_ref().map(|pattern| lowering.pattern(pattern));
            lowering.method_value(name, method)
        });
        let mut patterns = method.parameters().chain(written_handler);
        let odd =
            patterns.find(|it| !matches!(it, ast::Pattern::Name(_) | ast::Pattern::Wildcard(_)));
        if let Some(pattern) = &odd {
            self.report_not_plain(pattern);
        }
        Some(ImplementedMethod {
            name,
            case,
            handler,
            is_broken: odd.is_some() || self.is_broken(method.range()),
        })
    }

    fn report_not_plain(&mut self, pattern: &ast::Pattern) {
        let message = "the parameters of a contract's method are plain names here";
        let mut error = self
            .error(Code::MethodMismatch, pattern.range(), message)
            .help("their types come from the contract");
        if let ast::Pattern::Typed(typed) = pattern
            && let Some(name) = typed.name()
        {
            error = error.fix(
                "Remove the type",
                vec![Edit { place: self.span(pattern.range()), text: name.text().to_owned() }],
            );
        }
        self.report(error);
    }
}

/// The definitions beneath a list of actions. The parser has reported any not beneath the last.
fn nested_lines(parent: &impl AstNode) -> impl Iterator<Item = ast::Item> {
    parent.lines::<ast::Action>().flat_map(|action| action.lines())
}
