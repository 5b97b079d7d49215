//! The rules for ρ ⊢ e ⇒ v, and the functions 𝒜 and ℬ that a statement's side conditions use.

use super::{Derived, Ending, Goal, Natural, Need, World};
use crate::semantics::code::Sort;
use crate::semantics::dialect::Logic;
use crate::semantics::halt::Cause;
use crate::semantics::operators::{Operators, effort};
use crate::semantics::rule::Rule;
use crate::syntax::descend;
use crate::syntax::term::{BinaryOp, Name, Node, NodeId, UnaryOp};
use crate::syntax::value::Value;

impl Natural {
    pub(super) fn expression_rule(
        &self,
        goal: &mut Goal,
        last: Option<Ending>,
        world: &mut World,
    ) -> Derived<Need> {
        if let Some(Ending::Value(value)) = last {
            goal.values.reserve_exact(1);
            goal.values.push(value);
        }
        let premise = |goal: &Goal, term, sort| Goal::new(term, goal.environment.clone(), Some(sort));
        let (rule, value) = match (&self.terms[goal.term], goal.values.as_slice()) {
            (Node::Const(value), _) => return goal.conclude(Rule::Constant, Ending::Value(value.clone())),
            (&Node::Var(name), _) => (Rule::Variable, self.sorted_variable(name, goal, world)),

            (&Node::Unary(UnaryOp::Not, operand), []) => {
                return goal.by(Rule::Not, Need::Premise(premise(goal, operand, Sort::Truth)));
            }
            (&Node::Unary(_, operand), []) => {
                return goal.by(Rule::Arithmetic, Need::Premise(premise(goal, operand, Sort::Number)));
            }
            (&Node::Unary(op, _), [operand, ..]) => {
                (goal.rule.unwrap_or(Rule::Not), self.operators.unary(op, operand))
            }

            (&Node::Binary(op, ..), [left]) if self.skips_right(op, left) => {
                (Rule::Decided, Ok(left.clone()))
            }
            (&Node::Binary(op, ..), [left, right]) => {
                (rule_of(op), self.apply_operator(op, left, right, world))
            }
            (&Node::Binary(op, left, right), derived) => {
                let operand = if derived.is_empty() { left } else { right };
                let sort = if op.is_logical() { Sort::Truth } else { Sort::Number };
                return goal.by(rule_of(op), Need::Premise(premise(goal, operand, sort)));
            }

            (&Node::If { test, .. }, []) => {
                return goal.by(Rule::Conditional, Need::Premise(premise(goal, test, Sort::Truth)));
            }
            (&Node::If { test, yes, no }, [truth, ..]) => {
                let holds = self.operators.holds(truth).map_err(|cause| cause.at(test))?;
                self.count_steps(1, world)?;
                return Ok(Need::LastPremise(premise(goal, if holds { yes } else { no }, Sort::Number)));
            }

            (&Node::Let { value, .. }, []) => {
                return goal.by(Rule::Local, Need::Premise(premise(goal, value, Sort::Number)));
            }
            (&Node::Let { name, body, .. }, [value]) => {
                goal.locations = world.store.len();
                let environment = world.bind(&goal.environment, name, value.clone().into());
                return Ok(Need::Premise(Goal::new(body, environment, Some(Sort::Number))));
            }
            (Node::Let { .. }, [.., result]) => {
                world.store.truncate(goal.locations);
                (Rule::Local, Ok(result.clone()))
            }
            (Node::Apply { function, arguments }, _) => {
                return self.apply_function(goal, *function, arguments, world);
            }
            _ => return Err(Cause::Abort.at(goal.term)),
        };
        let value = value.map_err(|cause| cause.at(goal.term))?;
        self.count_steps(1, world)?;
        goal.conclude(rule, Ending::Value(value))
    }

    fn apply_function(
        &self,
        goal: &mut Goal,
        name: Name,
        arguments: &[NodeId],
        world: &mut World,
    ) -> Derived<Need> {
        goal.rule = Some(Rule::Function);
        if let Some(&argument) = arguments.get(goal.values.len()) {
            return Ok(Need::Premise(Goal::new(argument, goal.environment.clone(), Some(Sort::Number))));
        }
        if let Some(result) = goal.values.get(arguments.len()) {
            self.count_steps(arguments.len() as u64, world)?;
            world.store.truncate(goal.locations);
            world.active_calls -= 1;
            return Ok(Need::Nothing(Ending::Value(result.clone())));
        }
        let function = self.functions.get(&name).ok_or_else(|| Cause::CallsUndeclared(name).at(goal.term))?;
        self.enter_call(goal, world)?;
        // It is the caller's ρ that is extended, which binds the body's free variables dynamically.
        let environment = (function.parameters.iter().zip(&goal.values))
            .fold(goal.environment.clone(), |inner, (name, value)| {
                world.bind(&inner, *name, value.clone().into())
            });
        Ok(Need::Premise(Goal::new(function.body, environment, Some(Sort::Number))))
    }

    fn sorted_variable(&self, name: Name, goal: &Goal, world: &World) -> Result<Value, Cause> {
        let value = self.variable(name, &goal.environment, world)?;
        let is_misplaced = goal.sort.is_some_and(|sort| value.is_integer() != (sort == Sort::Number));
        if is_misplaced && self.dialect.logic == Logic::Sorted {
            Err(Cause::WrongSort(value))
        } else {
            Ok(value)
        }
    }

    fn skips_right(&self, op: BinaryOp, left: &Value) -> bool {
        self.dialect.short_circuits && Operators::decides(op, left)
    }

    fn apply_operator(
        &self,
        op: BinaryOp,
        left: &Value,
        right: &Value,
        world: &mut World,
    ) -> Result<Value, Cause> {
        world.effort += effort(op, left, right);
        self.operators.binary(op, left, right)
    }

    /// The value of an expression inside a statement.
    pub(super) fn value_of(&self, expression: NodeId, goal: &Goal, world: &mut World) -> Derived<Value> {
        self.operators.admit(self.meaning(expression, goal, world)?).map_err(|cause| cause.at(expression))
    }

    fn meaning(&self, id: NodeId, goal: &Goal, world: &mut World) -> Derived<Value> {
        world.effort += 4;
        let mut operand = |id| descend(|| self.meaning(id, goal, world));
        let value = match self.terms[id] {
            Node::Const(ref value) => return Ok(value.clone()),
            Node::Var(name) => self.variable(name, &goal.environment, world),
            Node::Unary(op, inner) => self.operators.unary(op, &operand(inner)?),
            Node::Binary(op, left, right) => match operand(left)? {
                left if self.skips_right(op, &left) => Ok(left),
                left => {
                    let right = operand(right)?;
                    self.apply_operator(op, &left, &right, world)
                }
            },
            _ => Err(Cause::Abort),
        };
        let value = value.map_err(|cause| cause.at(id))?;
        self.count_steps(self.settings.fine.into(), world)?;
        Ok(value)
    }
}

fn rule_of(op: BinaryOp) -> Rule {
    match op {
        _ if op.is_arithmetic() => Rule::Arithmetic,
        _ if op.is_logical() => Rule::Logical,
        _ => Rule::Comparison,
    }
}
