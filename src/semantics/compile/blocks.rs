//! Blocks, declarations, procedures, and the ways out of them.
//!
//! Each declaration has one slot, whose earlier value is saved while it is in force. No procedure is ever passed or
//! returned, so the latest instance of a declaration is the one that static binding means.

use std::collections::HashSet;
use std::mem::replace;

use super::{Boundary, Callee, Compiler, Exit};
use crate::semantics::code::{Action, Binding, Focus, PointId, Silent, Slot, SlotInfo, Sort};
use crate::semantics::dialect::Declarations;
use crate::semantics::halt::Cause;
use crate::semantics::rule::Rule;
use crate::syntax::descend;
use crate::syntax::term::{Name, Node, NodeId, Type};
use crate::syntax::value::Value;

impl Compiler<'_> {
    pub(super) fn scoped_statement(&mut self, id: NodeId) {
        match self.terms[id] {
            Node::Block(body) if self.dialect.declarations == Declarations::EachBlock => {
                let body = self.declarations_first(body);
                let scope = self.build(Node::Scope(body), id);
                self.rewrite(Rule::BlockEnter, id, scope);
                self.block(scope, body);
            }
            Node::Block(body) => self.block(id, body),
            Node::Declare(name, value) => {
                let slot = self.new_slot(name, None);
                self.with_operand(id, value, |operand| Action::Declare(slot, operand));
                self.bring_into_scope(slot);
            }
            Node::DeclareProcedure { name, parameter, body } => self.procedure(id, name, parameter, body),
            Node::DeclareTyped(name, declared_type) => self.typed_variable(id, name, declared_type),
            Node::Call { label, procedure, argument } => self.call(id, label, procedure, argument),
            Node::Return(label) => {
                self.silently(Silent::Raise(label, id));
                let point = self.escape_point();
                self.places[point as usize].begins = true;
                self.join_exits_to(point);
            }
            _ => {}
        }
    }

    fn block(&mut self, id: NodeId, body: NodeId) {
        let is_program = id == self.program.root && !self.dialect.collects_declarations();
        let (scope, bindings_before) = (self.scope, self.hidden.len());
        let outside = self.escape_point();
        let boundary = Boundary::Block { bindings_before, outside, keeps_variables: is_program };
        let boundary = replace(&mut self.boundary, boundary);
        self.level += 1;
        self.in_region(true, |this| {
            this.inside(id, 0, |this| {
                this.statement(body);
                let bindings = if is_program { 0 } else { this.hidden.len() - bindings_before };
                this.emit(Action::LeaveBlock(bindings as u32, Rule::BlockExit), Focus::Finished);
            });
        });
        if is_program {
            self.outermost_scope = self.scope;
            self.places[outside as usize].scope = self.scope;
        }
        self.leave_scope(scope, bindings_before, boundary);
    }

    fn leave_scope(&mut self, scope: Option<u32>, bindings_before: usize, boundary: Boundary) {
        for (name, slot) in self.hidden.drain(bindings_before..).rev() {
            self.meaning[name.0 as usize] = slot;
        }
        (self.scope, self.boundary) = (scope, boundary);
        self.level -= 1;
    }

    /// Adds the point at which a `return to` or `und` stands here.
    pub(super) fn escape_point(&mut self) -> PointId {
        let (action, next) = match self.boundary {
            Boundary::Program => (Action::Abrupt, 0),
            Boundary::Call => (Action::ReturnThroughCall, 0),
            Boundary::Block { bindings_before, outside, keeps_variables } => {
                let bindings = if keeps_variables { 0 } else { self.hidden.len() - bindings_before };
                let rule =
                    if self.dialect.collects_declarations() { Rule::UndBlock } else { Rule::ReturnBlock };
                (Action::LeaveBlock(bindings as u32, rule), outside)
            }
        };
        let point = self.emit_aside(action, Focus::Escaping);
        self.points[point as usize].next = next;
        point
    }

    fn new_slot(&mut self, name: Name, declared_type: Option<Type>) -> Slot {
        self.slots.push(SlotInfo { name, declared_type, level: self.level });
        self.slots.len() as Slot - 1
    }

    fn bring_into_scope(&mut self, slot: Slot) {
        let name = self.slots[slot as usize].name;
        self.hidden.push((name, replace(&mut self.meaning[name.0 as usize], slot)));
        let outer = self.scope.replace(self.bindings.len() as u32);
        self.bindings.push(Binding { slot, outer });
    }

    fn procedure(&mut self, id: NodeId, name: Name, parameter: Name, body: NodeId) {
        let slot = self.new_slot(name, None);
        self.emit(Action::DeclareAs(slot, Value::Procedure(id), Rule::DeclareProcedure), Focus::Redex(id, 0));
        self.bring_into_scope(slot);

        let (scope, bindings_before) = (self.scope, self.hidden.len());
        let boundary = replace(&mut self.boundary, Boundary::Call);
        let context = self.context.take();
        self.level += 1;
        let parameter_slot = self.new_slot(parameter, None);
        self.bring_into_scope(parameter_slot);
        if parameter == name {
            // A call runs in ρ′[y ↦ k, p ↦ ρ(p)], where p comes last.
            self.bring_into_scope(slot);
        }
        let entry = self.emit_aside(Action::Silent(Silent::Jump), Focus::End(None));
        self.callees.insert(slot, Callee { entry, parameters: Box::new([parameter_slot]), body });
        let after_declaration = replace(&mut self.exits, vec![Exit::Next(entry)]);
        self.in_region(true, |this| {
            this.statement(body);
            this.emit(Action::CallExit, Focus::Finished);
        });
        (self.exits, self.context) = (after_declaration, context);
        self.leave_scope(scope, bindings_before, boundary);
    }

    fn call(&mut self, id: NodeId, label: Name, procedure: Name, argument: NodeId) {
        let slot = self.slot(procedure);
        let operand = self.operand(id, argument, Sort::Number);
        let body = self.callees.get(&slot).map_or(id, |callee| callee.body);
        let active = self.build(Node::Active { label, body }, id);
        let site = self.inside(active, 0, |this| this.add_site(procedure, Some(label)));
        let point = self.emit(Action::Call(site, slot, operand), Focus::Redex(id, self.settings.fine.into()));
        self.places[point as usize].unfolded = Some(active);
        self.points[point as usize].otherwise = self.escape_point();
    }

    pub(super) fn collecting_program(&mut self, root: NodeId) {
        let mut body = self.declarations_first(root);
        if self.dialect.declarations == Declarations::OneScope {
            let mut declared = HashSet::new();
            let mut statements: Vec<NodeId> = (self.terms.statements(body))
                .filter(|id| matches!(self.terms[*id], Node::DeclareTyped(name, _) if declared.insert(name)))
                .collect();
            self.without_scopes(root, &mut statements);
            body = self.terms.sequence(&statements, self.terms.span(root));
        }
        self.statement(body);
        self.outermost_scope = self.scope;
    }

    fn declarations_first(&mut self, body: NodeId) -> NodeId {
        let mut statements: Vec<NodeId> = self.terms.statements(body).collect();
        statements.sort_by_key(|id| !matches!(self.terms[*id], Node::DeclareTyped(..)));
        self.terms.sequence(&statements, self.terms.span(body))
    }

    /// Collects the statements that take steps when blocks and their `var`s mean nothing.
    fn without_scopes(&mut self, body: NodeId, kept: &mut Vec<NodeId>) {
        for id in self.terms.statements(body).collect::<Vec<_>>() {
            descend(|| match self.terms[id].clone() {
                Node::DeclareTyped(..) => {}
                Node::Block(inner) => self.without_scopes(inner, kept),
                mut node @ (Node::If { .. } | Node::While { .. }) => {
                    for branch in node.children_mut().into_iter().skip(1) {
                        let mut inner = Vec::new();
                        self.without_scopes(*branch, &mut inner);
                        *branch = self.terms.sequence(&inner, self.terms.span(*branch));
                    }
                    kept.push(self.build(node, id));
                }
                _ => kept.push(id),
            });
        }
    }

    fn typed_variable(&mut self, id: NodeId, name: Name, declared_type: Type) {
        let earlier = self.slot(name);
        let first_value = self.initial.get(&name).filter(|_| self.level == 0).cloned().unwrap_or(Value::Und);
        let refusal = if earlier != name.0 && self.slots[earlier as usize].level == self.level {
            Some(Cause::DeclaredTwice(name))
        } else if declared_type == Type::Int && matches!(first_value, Value::Truth(_)) {
            Some(Cause::NotAnInt(name, first_value.clone()))
        } else {
            None
        };
        if let Some(cause) = refusal {
            self.emit(Action::DeclareUnd(cause), Focus::Redex(id, 0));
            let point = self.escape_point();
            self.join_exits_to(point);
        } else {
            let slot = self.new_slot(name, Some(declared_type));
            self.emit(Action::DeclareAs(slot, first_value, Rule::Declare), Focus::Redex(id, 0));
            self.bring_into_scope(slot);
        }
    }
}
