//! Sequences, assignments, conditionals and loops, under each of the rule sets.

use super::{Compiler, Exit};
use crate::semantics::code::{Action, Focus, PointId};
use crate::semantics::dialect::Declarations;
use crate::semantics::rule::Rule;
use crate::syntax::descend;
use crate::syntax::term::{Name, Node, NodeId};

impl Compiler<'_> {
    pub(super) fn statement(&mut self, mut id: NodeId) {
        while let Node::Seq(first, second) = self.terms[id] {
            self.first_of_sequence(id, first, second, |this| this.statement(first));
            id = second;
        }
        self.begins = true;
        self.as_statement(id, |this| this.single_statement(id));
        self.begins = false;
    }

    fn first_of_sequence(
        &mut self,
        whole: NodeId,
        first: NodeId,
        second: NodeId,
        compile: impl FnOnce(&mut Self),
    ) {
        self.inside(whole, 0, |this| descend(|| compile(this)));
        if self.settings.rules.finishes_as_skip() {
            let skip = if self.terms[first] == Node::Skip { first } else { self.build(Node::Skip, first) };
            let redex = self.build(Node::Seq(skip, second), first);
            self.as_statement(first, |this| this.rewrite(Rule::CompSkip, redex, second));
        }
    }

    fn single_statement(&mut self, id: NodeId) {
        let redex = Focus::Redex(id, 0);
        match self.terms[id] {
            Node::Skip => self.skip(id),
            Node::Assign(name, value) => self.assign(id, name, value),
            Node::Read(name) => _ = self.emit(Action::Read(self.slot(name)), redex),
            Node::Write(value) => _ = self.with_operand(id, value, Action::Write),
            Node::WriteState => _ = self.emit(Action::WriteState, redex),
            Node::Abort => _ = self.emit(Action::Abort, redex),
            Node::If { test, yes, no } => {
                let fork = self.test(id, test, [Rule::IfTrue, Rule::IfFalse]);
                self.statement(yes);
                self.other_path(fork, |this| this.else_branch(id, no));
            }
            Node::While { test, body } => self.while_loop(id, test, body),
            Node::Repeat { body, test } => self.repeat_loop(id, body, test),
            _ => self.scoped_statement(id),
        }
    }

    /// A missing `else` stands nowhere in the source, so its `skip` is the last step of the `if` itself.
    fn else_branch(&mut self, conditional: NodeId, branch: NodeId) {
        if self.terms[branch] == Node::Skip && self.terms.span(branch).range().is_empty() {
            let skip = self.build(Node::Skip, conditional);
            self.skip(skip);
        } else {
            self.statement(branch);
        }
    }

    fn skip(&mut self, id: NodeId) {
        if self.terms[id] == Node::Skip && !self.settings.rules.finishes_as_skip() {
            self.emit(Action::Rewrite(Rule::Skip), Focus::Redex(id, 0));
        }
    }

    fn assign(&mut self, id: NodeId, name: Name, value: NodeId) {
        let slot = self.slot(name);
        if self.dialect.collects_declarations() {
            let point = self.with_operand(id, value, |operand| Action::AssignTyped(slot, operand));
            self.points[point as usize].otherwise = self.escape_point();
        } else if self.dialect.declarations == Declarations::InOrder && slot == name.0 {
            self.with_operand(id, value, |operand| Action::AssignIfDeclared(slot, operand));
        } else {
            self.with_operand(id, value, |operand| Action::Assign(slot, operand));
        }
    }

    pub(super) fn rewrite(&mut self, rule: Rule, redex: NodeId, result: NodeId) {
        let point = self.emit(Action::Rewrite(rule), Focus::Redex(redex, 0));
        self.places[point as usize].unfolded = Some(result);
    }

    fn while_loop(&mut self, id: NodeId, test: NodeId, body: NodeId) {
        let head = self.next_point();
        let is_empty = self.terms[body] == Node::Empty;
        let round = if is_empty { id } else { self.build(Node::Seq(body, id), id) };
        let (fork, done) = if self.settings.rules.tests_directly() {
            let fork = self.test(id, test, [Rule::WhileTrue, Rule::WhileFalse]);
            self.places[fork as usize].unfolded = Some(round);
            (fork, None)
        } else {
            let nothing = if self.dialect.collects_declarations() { Node::Empty } else { Node::Skip };
            let done = self.build(nothing, id);
            let unfolded = self.build(Node::If { test, yes: round, no: done }, id);
            self.rewrite(Rule::While, id, unfolded);
            (self.test(unfolded, test, [Rule::IfTrue, Rule::IfFalse]), Some(done))
        };
        if !is_empty {
            self.loop_body(round, body, id);
        }
        self.leave_loop(head, Exit::Otherwise(fork), done);
    }

    fn repeat_loop(&mut self, id: NodeId, body: NodeId, test: NodeId) {
        let head = self.next_point();
        let done = self.build(Node::Skip, id);
        let decision = self.build(Node::If { test, yes: done, no: id }, id);
        let round = self.build(Node::Seq(body, decision), id);
        self.rewrite(Rule::Repeat, id, round);
        self.loop_body(round, body, decision);
        let fork = self.test(decision, test, [Rule::IfTrue, Rule::IfFalse]);
        self.exits = vec![Exit::Otherwise(fork)];
        self.leave_loop(head, Exit::Next(fork), Some(done));
    }

    fn loop_body(&mut self, round: NodeId, body: NodeId, rest: NodeId) {
        self.first_of_sequence(round, body, rest, |this| this.in_region(true, |this| this.statement(body)));
    }

    fn leave_loop(&mut self, head: PointId, way_out: Exit, done: Option<NodeId>) {
        self.join_exits_to(head);
        self.exits.push(way_out);
        if let Some(done) = done {
            self.skip(done);
        }
    }
}
