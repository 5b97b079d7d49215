//! Expressions: evaluated within a statement's step, or one step for each variable and operator.

use std::mem::replace;

use super::{Callee, Compiler, Exit, Quickener};
use crate::semantics::code::{Action, Focus, Operand, PointId, Quick, Silent, Slot, Sort};
use crate::semantics::dialect::Logic;
use crate::semantics::rule::Rule;
use crate::syntax::descend;
use crate::syntax::term::{BinaryOp, Name, Node, NodeId, UnaryOp};
use crate::syntax::value::Value;

impl Compiler<'_> {
    /// Emits the step of `statement`, whose first subterm is the expression `value`.
    pub(super) fn with_operand(
        &mut self,
        statement: NodeId,
        value: NodeId,
        action: impl FnOnce(Operand) -> Action,
    ) -> PointId {
        let operand = self.operand(statement, value, Sort::Number);
        self.emit(action(operand), Focus::Redex(statement, self.settings.fine.into()))
    }

    pub(super) fn test(&mut self, statement: NodeId, test: NodeId, rules: [Rule; 2]) -> PointId {
        let operand = self.operand(statement, test, Sort::Truth);
        let stepped = operand.stepped;
        let point = self.emit(Action::Test(operand, rules), Focus::Redex(statement, stepped.into()));
        self.places[point as usize].detail = self.terms.span(test);
        point
    }

    pub(super) fn operand(&mut self, parent: NodeId, node: NodeId, sort: Sort) -> Operand {
        if self.settings.fine || self.program.is_expression() {
            self.inside(parent, 0, |this| this.steps(node, Some(sort)));
            return Operand { quick: Quick::Never, node, stepped: true };
        }
        for id in self.terms.subterms(node) {
            if let Node::Var(name) = self.terms[id] {
                self.slot_of.resize(self.slot_of.len().max(id.index() + 1), 0);
                self.slot_of[id.index()] = self.slot(name);
            }
        }
        let quickener = Quickener {
            terms: &self.terms,
            operators: &self.operators,
            logic: self.dialect.logic,
            slot: &|name| self.slot(name),
        };
        Operand { quick: quickener.quick(node, sort), node, stepped: false }
    }

    pub(super) fn expression_program(&mut self, root: NodeId) {
        let functions = &self.program.functions;
        for function in functions {
            let entry = self.emit_aside(Action::Silent(Silent::Jump), Focus::End(None));
            let parameters = function.parameters.iter().map(|name| name.0).collect();
            // The call step puts the arguments in place of these stand-ins.
            let stand_in = self.build(Node::Const(Value::Unbound), function.body);
            let body = function.parameters.iter().rev().fold(function.body, |body, &name| {
                self.terms.add(Node::Let { name, value: stand_in, body }, function.span)
            });
            self.callees.insert(function.name.0, Callee { entry, parameters, body });
        }
        for function in functions {
            let Callee { entry, body, .. } = self.callees[&function.name.0];
            let main = replace(&mut self.exits, vec![Exit::Next(entry)]);
            self.in_region(true, |this| this.function_body(body, function.parameters.len()));
            self.silently(Silent::EndOfFunction);
            self.exits = main;
        }
        self.begins = true;
        self.steps(root, None);
        self.emit(Action::Num, Focus::Redex(root, 0));
    }

    /// The body inside its parameters' `let`s, which the call has already bound.
    fn function_body(&mut self, id: NodeId, parameters: usize) {
        match self.terms[id] {
            Node::Let { body, .. } if parameters > 0 => self.as_statement(id, |this| {
                this.inside(id, 1, |this| this.function_body(body, parameters - 1));
                this.emit(Action::LetExit, Focus::Redex(id, 2));
            }),
            _ => self.branch(id),
        }
    }

    fn branch(&mut self, id: NodeId) {
        self.begins = true;
        self.steps(id, Some(Sort::Number));
        self.begins = false;
    }

    /// Emits the steps that leave the value of `id` on top of the operands.
    fn steps(&mut self, id: NodeId, sort: Option<Sort>) {
        if self.program.is_expression() {
            self.as_statement(id, |this| this.steps_of_node(id, sort));
        } else {
            descend(|| self.steps_of_node(id, sort));
        }
    }

    fn steps_of_node(&mut self, id: NodeId, sort: Option<Sort>) {
        match self.terms[id].clone() {
            Node::Const(value) => _ = self.silently(Silent::Push(value)),
            Node::Var(name) => {
                let sort = sort.filter(|_| self.dialect.logic == Logic::Sorted);
                self.emit(Action::Var(self.slot(name), sort), Focus::Redex(id, 0));
            }
            Node::Unary(op, operand) => {
                self.subterm(id, 0, operand, if op == UnaryOp::Not { Sort::Truth } else { Sort::Number });
                self.emit(Action::Unary(op), Focus::Redex(id, 1));
            }
            Node::Binary(op, left, right) => self.binary(id, op, left, right),
            Node::If { test, yes, no } => {
                let fork = self.test(id, test, [Rule::IfTrue, Rule::IfFalse]);
                self.branch(yes);
                self.other_path(fork, |this| this.branch(no));
            }
            Node::Let { name, value, body } => {
                self.subterm(id, 0, value, Sort::Number);
                self.silently(Silent::Bind(name.0 as Slot));
                self.in_region(true, |this| {
                    this.inside(id, 1, |this| this.branch(body));
                    this.as_statement(id, |this| _ = this.emit(Action::LetExit, Focus::Redex(id, 2)));
                });
            }
            Node::Apply { function, arguments } => self.apply(id, function, &arguments),
            _ => {}
        }
    }

    fn subterm(&mut self, parent: NodeId, hole: u32, id: NodeId, sort: Sort) {
        self.inside(parent, hole, |this| this.steps(id, Some(sort)));
    }

    fn binary(&mut self, id: NodeId, op: BinaryOp, left: NodeId, right: NodeId) {
        let sort = if op.is_logical() { Sort::Truth } else { Sort::Number };
        self.subterm(id, 0, left, sort);
        let fork =
            (op.is_logical() && self.dialect.short_circuits).then(|| self.silently(Silent::Shortcut(op)));
        self.subterm(id, 1, right, sort);
        self.emit(Action::Binary(op), Focus::Redex(id, 2));
        if let Some(fork) = fork {
            self.other_path(fork, |this| _ = this.emit(Action::Decided, Focus::Redex(id, 1)));
        }
    }

    fn apply(&mut self, id: NodeId, function: Name, arguments: &[NodeId]) {
        for (hole, &argument) in (0..).zip(arguments) {
            self.subterm(id, hole, argument, Sort::Number);
        }
        let site = self.add_site(function, None);
        let point = self.emit(Action::Apply(site), Focus::Redex(id, arguments.len() as u32));
        self.places[point as usize].unfolded = self.callees.get(&function.0).map(|callee| callee.body);
    }
}
