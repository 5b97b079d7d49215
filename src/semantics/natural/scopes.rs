//! The rules for blocks, declarations, calls and returns.

use super::world::Cell;
use super::{Derived, Ending, Goal, Natural, Need, World};
use crate::semantics::dialect::Declarations;
use crate::semantics::halt::Cause;
use crate::semantics::rule::Rule;
use crate::syntax::term::{Name, Node, NodeId, Type};
use crate::syntax::value::Value;

impl Natural {
    pub(super) fn scope_rule(
        &self,
        goal: &mut Goal,
        last: Option<Ending>,
        world: &mut World,
    ) -> Derived<Need> {
        match (&self.terms[goal.term], last) {
            (&Node::Block(body), None) if self.dialect.collects_declarations() => {
                self.collecting_block(goal, body, world)
            }
            (&Node::Block(body), None) => {
                (goal.locations, goal.inner) = (world.store.len(), Some(body));
                self.next_in_block(goal, goal.environment.clone())
            }
            (Node::Block(_), Some(Ending::Declared(environment))) => {
                if goal.term == self.root {
                    world.outermost = environment.clone();
                }
                self.next_in_block(goal, environment)
            }
            (Node::Block(_), Some(ending)) => self.leave_block(goal, ending, world),

            (&Node::Declare(name, value), _) => {
                let value = self.side_condition(value, goal, world)?;
                goal.conclude(
                    Rule::Declare,
                    Ending::Declared(world.bind(&goal.environment, name, value.into())),
                )
            }
            (&Node::DeclareProcedure { name, .. }, _) => {
                self.count_steps(1, world)?;
                let closure =
                    Cell { closure: goal.environment.clone(), ..Value::Procedure(goal.term).into() };
                goal.conclude(
                    Rule::DeclareProcedure,
                    Ending::Declared(world.bind(&goal.environment, name, closure)),
                )
            }

            (&Node::Call { procedure, argument, .. }, None) => self.call(goal, procedure, argument, world),
            (&Node::Call { label, .. }, Some(ending)) => {
                self.count_steps(1, world)?;
                world.store.truncate(goal.locations);
                world.active_calls -= 1;
                match ending {
                    Ending::Abrupt(Cause::Uncaught(wanted), _) if wanted == label => {
                        goal.conclude(Rule::CallCatch, Ending::Normal)
                    }
                    Ending::Abrupt(..) => goal.conclude(Rule::CallPass, ending),
                    _ => goal.conclude(Rule::Call, Ending::Normal),
                }
            }
            (&Node::Return(label), _) => {
                goal.conclude(Rule::Return, Ending::Abrupt(Cause::Uncaught(label), goal.term))
            }
            _ => goal.conclude(Rule::Collected, Ending::Normal),
        }
    }

    /// The block's next declaration, or its instruction, in the environment that those before have made.
    fn next_in_block(&self, goal: &mut Goal, environment: super::Environment) -> Derived<Need> {
        let Some(rest) = goal.inner.take() else { return goal.conclude(Rule::Block, Ending::Normal) };
        let next = match self.terms[rest] {
            Node::Seq(first, second) if self.terms[first].is_declaration() => {
                goal.inner = Some(second);
                first
            }
            _ => rest,
        };
        goal.by(Rule::Block, Need::Premise(Goal::new(next, environment, None)))
    }

    fn collecting_block(&self, goal: &mut Goal, body: NodeId, world: &mut World) -> Derived<Need> {
        let is_program = goal.term == self.root;
        let has_own_scope = self.dialect.declarations == Declarations::EachBlock;
        goal.locations = world.store.len();
        self.count_steps((has_own_scope && !is_program).into(), world)?;
        let mut environment = goal.environment.clone();
        for id in self.terms.statements(body).take_while(|_| is_program || has_own_scope) {
            let Node::DeclareTyped(name, declared_type) = self.terms[id] else { continue };
            let is_repeated = environment.location(name) >= goal.locations;
            if is_repeated && !has_own_scope {
                continue;
            }
            self.count_steps(1, world)?;
            let value = self.initial.get(&name).filter(|_| is_program).cloned().unwrap_or(Value::Und);
            if is_repeated || (declared_type == Type::Int && matches!(value, Value::Truth(_))) {
                let cause =
                    if is_repeated { Cause::DeclaredTwice(name) } else { Cause::NotAnInt(name, value) };
                goal.rule = Some(Rule::BlockUnd);
                return self.leave_block(goal, Ending::Abrupt(cause, id), world);
            }
            environment =
                world.bind(&environment, name, Cell { declared_type: Some(declared_type), ..value.into() });
            if is_program {
                world.outermost = environment.clone();
            }
        }
        goal.rule = Some(if is_program { Rule::Program } else { Rule::Block });
        if self.terms[body] == Node::Empty {
            return self.leave_block(goal, Ending::Normal, world);
        }
        Ok(Need::Premise(Goal::new(body, environment, None)))
    }

    fn leave_block(&self, goal: &Goal, ending: Ending, world: &mut World) -> Derived<Need> {
        let is_program = goal.term == self.root;
        let takes_a_step = match self.dialect.declarations {
            Declarations::InOrder => true,
            Declarations::EachBlock => !is_program,
            Declarations::None | Declarations::OneScope => false,
        };
        self.count_steps(takes_a_step.into(), world)?;
        if !is_program {
            world.store.truncate(goal.locations);
        }
        Ok(Need::Nothing(ending))
    }

    fn call(&self, goal: &mut Goal, procedure: Name, argument: NodeId, world: &mut World) -> Derived<Need> {
        let value = self.value_of(argument, goal, world)?;
        let location = goal.environment.location(procedure);
        let Cell { value: callee, closure, .. } = world.store[location].clone();
        let declaration =
            if let Value::Procedure(declaration) = callee { Some(&self.terms[declaration]) } else { None };
        let Some(&Node::DeclareProcedure { name, parameter, body }) = declaration else {
            let cause = if callee == Value::Unbound { Cause::CallsUndeclared } else { Cause::CallsInteger };
            return Err(cause(procedure).at(goal.term));
        };
        self.enter_call(goal, world)?;
        let environment = world.bind(&closure, parameter, value.into()).with(name, location);
        Ok(Need::Premise(Goal::new(body, environment, None)))
    }

    pub(super) fn enter_call(&self, goal: &mut Goal, world: &mut World) -> Derived<()> {
        if !self.settings.limits.allows_depth(world.active_calls + 1) {
            return Err(Cause::TooDeep.at(goal.term));
        }
        self.count_steps(1, world)?;
        world.active_calls += 1;
        goal.locations = world.store.len();
        Ok(())
    }
}
