//! The rules for ⟨S, σ⟩ → σ′ that all the imperative languages share.

use super::{Derived, Ending, Goal, Natural, Need, World};
use crate::semantics::dialect::Declarations;
use crate::semantics::halt::Cause;
use crate::semantics::rule::Rule;
use crate::syntax::term::{Name, Node, NodeId, Type};
use crate::syntax::value::Value;

impl Natural {
    pub(super) fn statement_rule(
        &self,
        goal: &mut Goal,
        last: Option<Ending>,
        world: &mut World,
    ) -> Derived<Need> {
        let has_skip_steps = self.settings.rules.finishes_as_skip();
        let (skip_step, drop_skip_step) = (u64::from(!has_skip_steps), u64::from(has_skip_steps));
        match (&self.terms[goal.term], last) {
            (Node::Skip, _) => {
                self.count_steps(skip_step, world)?;
                goal.conclude(Rule::Skip, Ending::Normal)
            }
            (Node::Abort, _) => Err(Cause::Abort.at(goal.term)),
            (&Node::Assign(name, value), _) => self.assign(goal, name, value, world),
            (&Node::Read(name), _) => {
                let value = world.input.get(world.read).cloned().ok_or(Cause::NoInput);
                let value = value
                    .and_then(|value| self.operators.admit(value))
                    .map_err(|cause| cause.at(goal.term))?;
                self.count_steps(1, world)?;
                world.read += 1;
                world.cell(&goal.environment, name).value = value;
                goal.conclude(Rule::Read, Ending::Normal)
            }
            (node @ (Node::Write(_) | Node::WriteState), _) => {
                let value = if let Node::Write(value) = *node {
                    self.side_condition(value, goal, world)?
                } else {
                    self.count_steps(1, world)?;
                    Value::of_state(self.readable(&goal.environment, world))
                };
                let rule = if value.is_integer() { Rule::Write } else { Rule::Print };
                world.recent_output.push(value.clone());
                world.fresh_output.push(value);
                world.written += 1;
                goal.conclude(rule, Ending::Normal)
            }

            (&Node::Seq(first, _), None) => goal.by(Rule::Comp, Need::Premise(goal.subterm(first))),
            (Node::Seq(..), Some(abrupt @ Ending::Abrupt(..))) => goal.conclude(Rule::CompAbrupt, abrupt),
            (&Node::Seq(_, second), Some(_)) => {
                self.count_steps(drop_skip_step, world)?;
                Ok(Need::LastPremise(goal.subterm(second)))
            }

            (&Node::If { test, yes, no }, _) => {
                let (rule, branch) =
                    if self.holds(test, goal, world)? { (Rule::IfTrue, yes) } else { (Rule::IfFalse, no) };
                let is_missing = self.terms[branch] == Node::Empty;
                goal.by(
                    rule,
                    if is_missing {
                        Need::Nothing(Ending::Normal)
                    } else {
                        Need::LastPremise(goal.subterm(branch))
                    },
                )
            }

            (&Node::While { test, body }, None) => {
                let unfolds = !self.settings.rules.tests_directly();
                self.count_steps(unfolds.into(), world)?;
                if self.holds(test, goal, world)? {
                    return goal.by(Rule::WhileTrue, Need::Premise(goal.subterm(body)));
                }
                self.count_steps(
                    if unfolds && !self.dialect.collects_declarations() { skip_step } else { 0 },
                    world,
                )?;
                goal.conclude(Rule::WhileFalse, Ending::Normal)
            }
            (Node::While { .. }, Some(abrupt @ Ending::Abrupt(..))) => {
                goal.conclude(Rule::WhileAbrupt, abrupt)
            }
            (Node::While { .. }, Some(_)) => {
                self.count_steps(drop_skip_step, world)?;
                Ok(Need::LastPremise(goal.subterm(goal.term)))
            }

            (&Node::Repeat { body, .. }, None) => {
                self.count_steps(1, world)?;
                Ok(Need::Premise(goal.subterm(body)))
            }
            (&Node::Repeat { test, .. }, Some(_)) => {
                self.count_steps(drop_skip_step, world)?;
                if !self.holds(test, goal, world)? {
                    return goal.by(Rule::RepeatFalse, Need::LastPremise(goal.subterm(goal.term)));
                }
                self.count_steps(skip_step, world)?;
                goal.conclude(Rule::RepeatTrue, Ending::Normal)
            }
            (_, last) => self.scope_rule(goal, last, world),
        }
    }

    fn assign(&self, goal: &mut Goal, name: Name, value: NodeId, world: &mut World) -> Derived<Need> {
        let is_undeclared = world.cell(&goal.environment, name).value == Value::Unbound;
        let value = self.value_of(value, goal, world)?;
        if is_undeclared && self.dialect.declarations == Declarations::InOrder {
            return Err(Cause::AssignsUndeclared(name).at(goal.term));
        }
        self.count_steps(1, world)?;
        let cell = world.cell(&goal.environment, name);
        let refusal = match cell.declared_type {
            None if self.dialect.collects_declarations() => Cause::UndeclaredGivesUnd(name),
            Some(Type::Int) if !value.is_integer() => Cause::NotAnInt(name, value),
            _ => {
                cell.value = value;
                return goal.conclude(Rule::Assign, Ending::Normal);
            }
        };
        goal.conclude(Rule::AssignUnd, Ending::Abrupt(refusal, goal.term))
    }

    fn holds(&self, test: NodeId, goal: &Goal, world: &mut World) -> Derived<bool> {
        self.operators.holds(&self.side_condition(test, goal, world)?).map_err(|cause| cause.at(test))
    }

    /// The value of a statement's expression, counting the statement's own step.
    pub(super) fn side_condition(
        &self,
        expression: NodeId,
        goal: &Goal,
        world: &mut World,
    ) -> Derived<Value> {
        let value = self.value_of(expression, goal, world)?;
        self.count_steps(1, world)?;
        Ok(value)
    }
}
