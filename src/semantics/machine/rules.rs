//! The axioms, one arm each. A rule that does not apply leaves the machine as it was.

use super::evaluate::{Evaluator, Exactly};
use super::event::Observer;
use super::snapshot::{ActiveCall, Snapshot};
use crate::semantics::code::{Action, CallSite, Code, Focus, Operand, Point, PointId, Silent, Slot, Sort};
use crate::semantics::halt::{Cause, Halt};
use crate::semantics::operators::{Operators, effort};
use crate::semantics::rule::Rule;
use crate::semantics::stack::Stack;
use crate::syntax::term::{Name, NodeId, Type};
use crate::syntax::value::Value;

/// What it costs to spell a variable of the state, in plain steps.
const EFFORT_OF_A_VARIABLE: u64 = 50;

/// The halt is boxed to keep the usual result in registers.
pub(super) type Fired<T> = Result<T, Box<Halt>>;

/// The step that is being taken.
#[derive(Clone, Copy)]
struct Step<'a> {
    at: PointId,
    point: &'a Point,
    code: &'a Code,
}

impl Step<'_> {
    fn redex(self) -> Option<NodeId> {
        if let Focus::Redex(node, _) = self.code.places[self.at as usize].focus { Some(node) } else { None }
    }

    #[cold]
    fn fails(self, cause: Cause) -> Box<Halt> {
        self.redex().map_or_else(|| Box::new(Halt::Terminal), |redex| cause.at(redex))
    }

    fn name(self, slot: Slot) -> Name {
        self.code.name_of(slot)
    }
}

/// The rules that a plain loop spends its time in, over either way of evaluating. `None` for any other rule.
#[inline(always)]
pub(super) fn fire_common<E: Evaluator>(
    point: &Point,
    evaluator: &mut E,
    code: &Code,
    observer: &mut impl Observer,
) -> Result<Option<PointId>, E::Failure> {
    Ok(Some(match &point.action {
        Action::Assign(slot, operand) => {
            evaluator.assign(*slot, operand, observer)?;
            observer.fired(Rule::Assign);
            point.next
        }
        Action::Rewrite(rule) => {
            observer.fired(*rule);
            point.next
        }
        Action::Test(test, [if_true, if_false]) => {
            let holds = evaluator.holds(test, code, observer)?;
            if holds {
                observer.fired(*if_true);
                point.next
            } else {
                // A branch lets the processor run ahead, where a conditional move would make it wait.
                std::hint::cold_path();
                observer.fired(*if_false);
                point.otherwise
            }
        }
        _ => return Ok(None),
    }))
}

impl Snapshot {
    /// Applies the rule at `point`, and gives the point that it leads to.
    #[inline(never)]
    pub(super) fn fire(
        &mut self,
        at: PointId,
        point: &Point,
        code: &Code,
        input: &Stack<Value>,
        observer: &mut impl Observer,
    ) -> Fired<PointId> {
        if let Some(next) = fire_common(point, &mut Exactly { now: self, code }, code, observer)? {
            return Ok(next);
        }
        let step = Step { at, point, code };
        let (rule, value) = match &point.action {
            Action::Read(slot) => {
                let value = input.get(self.read).cloned().ok_or(Cause::NoInput);
                let value =
                    value.and_then(|value| code.operators.admit(value)).map_err(|cause| step.fails(cause))?;
                self.read += 1;
                self.assign(*slot, value.clone(), observer);
                (Rule::Read, value)
            }
            Action::Write(operand) => {
                let value = self.value_of(operand, code)?;
                observer.wrote(&value);
                self.write(value.clone());
                (if value.is_integer() { Rule::Write } else { Rule::Print }, value)
            }
            Action::WriteState => {
                let variables =
                    code.globals.iter().map(|slot| (code.slot_name(*slot), &self.store[*slot as usize]));
                let value = Value::of_state(variables.filter(|(_, value)| **value != Value::Unbound));
                self.burn(EFFORT_OF_A_VARIABLE * code.globals.len() as u64);
                observer.wrote(&value);
                self.write(value.clone());
                (Rule::Print, value)
            }
            Action::Var(slot, sort) => {
                let value =
                    self.variable(*slot, step.name(*slot), code).map_err(|cause| step.fails(cause))?;
                if sort.is_some_and(|sort| (sort == Sort::Number) != value.is_integer()) {
                    return Err(step.fails(Cause::WrongSort(value)));
                }
                self.operands.push(value.clone());
                (Rule::Var, value)
            }
            Action::Unary(op) => {
                let value = code.operators.unary(*op, self.operand(0)).map_err(|cause| step.fails(cause))?;
                self.replace_operands(1, value.clone());
                (Rule::Op, value)
            }
            Action::Binary(op) => {
                let (left, right) = (self.operand(1), self.operand(0));
                let value = code.operators.binary(*op, left, right).map_err(|cause| step.fails(cause))?;
                self.burn(effort(*op, left, right));
                self.replace_operands(2, value.clone());
                (Rule::Op, value)
            }
            Action::Decided => (Rule::Op, self.operand(0).clone()),
            Action::Num => (Rule::Num, self.operand(0).clone()),
            Action::LetExit => {
                let value = self.operand(0).clone();
                self.replace_operands(2, value.clone());
                self.unbind(1, observer);
                (Rule::LetExit, value)
            }
            Action::AssignIfDeclared(slot, operand) => {
                if self.store[*slot as usize] == Value::Unbound {
                    return Err(self.fails_after(operand, step, Cause::AssignsUndeclared(step.name(*slot))));
                }
                let value = self.value_of(operand, code)?;
                self.assign(*slot, value.clone(), observer);
                (Rule::Assign, value)
            }
            Action::Declare(slot, operand) => {
                let value = self.value_of(operand, code)?;
                self.bind(*slot, value.clone(), observer);
                (Rule::Declare, value)
            }
            Action::DeclareAs(slot, value, rule) => {
                self.bind(*slot, value.clone(), observer);
                (*rule, value.clone())
            }
            Action::Abort => return Err(step.fails(Cause::Abort)),
            _ => {
                let (rule, next) = self.jump(step, observer)?;
                observer.fired(rule);
                return Ok(next);
            }
        };
        self.expression_steps += u64::from(matches!(rule, Rule::Var | Rule::Op));
        observer.fired(rule);
        observer.gave(|| value);
        Ok(point.next)
    }

    /// The rules that enter or leave a call or a block.
    fn jump(&mut self, step: Step, observer: &mut impl Observer) -> Fired<(Rule, PointId)> {
        let Step { point, code, .. } = step;
        Ok(match &point.action {
            Action::Apply(site) => {
                if !self.has_room_for_a_call(code) {
                    return Err(step.fails(Cause::TooDeep));
                }
                let CallSite { parameters, entry, .. } = self.enter(*site, code);
                for (depth, slot) in (0..parameters.len()).rev().zip(parameters) {
                    self.bind(*slot, self.operand(depth).clone(), observer);
                }
                (Rule::Apply, *entry)
            }
            Action::Call(site, procedure, argument) => {
                let refusal = match self.store[*procedure as usize] {
                    Value::Procedure(_) => (!self.has_room_for_a_call(code)).then_some(Cause::TooDeep),
                    Value::Unbound => Some(Cause::CallsUndeclared(step.name(*procedure))),
                    _ => Some(Cause::CallsInteger(step.name(*procedure))),
                };
                if let Some(cause) = refusal {
                    return Err(self.fails_after(argument, step, cause));
                }
                let value = self.value_of(argument, code)?;
                let CallSite { parameters, entry, .. } = self.enter(*site, code);
                parameters.iter().for_each(|slot| self.bind(*slot, value.clone(), observer));
                observer.gave(|| value);
                (Rule::Call, *entry)
            }
            Action::CallExit | Action::ReturnThroughCall => {
                self.unbind(1, observer);
                let Some((call, label)) = self.leave(code) else { return Err(Box::new(Halt::Terminal)) };
                match self.escaping {
                    None => (Rule::CallExit, call.next),
                    Some((Cause::Uncaught(wanted), _)) if Some(wanted) == label => {
                        self.escaping = None;
                        (Rule::ReturnCatch, call.next)
                    }
                    Some(_) => (Rule::ReturnPass, call.otherwise),
                }
            }
            Action::LeaveBlock(bindings, rule) => {
                self.unbind(*bindings, observer);
                (*rule, point.next)
            }
            Action::AssignTyped(slot, operand) => {
                let value = self.value_of(operand, code)?;
                observer.gave(|| value.clone());
                let cause = match code.slots[*slot as usize].declared_type {
                    None => Cause::UndeclaredGivesUnd(step.name(*slot)),
                    Some(Type::Int) if !value.is_integer() => Cause::NotAnInt(step.name(*slot), value),
                    Some(_) => {
                        self.assign(*slot, value, observer);
                        return Ok((Rule::Assign, point.next));
                    }
                };
                self.escaping = step.redex().map(|redex| (cause, redex));
                (Rule::AssignUnd, point.otherwise)
            }
            Action::DeclareUnd(cause) => {
                self.escaping = step.redex().map(|redex| (cause.clone(), redex));
                (Rule::DeclareUnd, point.next)
            }
            _ => {
                return Err(self
                    .escaping
                    .clone()
                    .map_or(Box::new(Halt::Terminal), |(cause, from)| cause.at(from)));
            }
        })
    }

    #[inline(never)]
    pub(super) fn keep_books(
        &mut self,
        silent: &Silent,
        point: &Point,
        code: &Code,
        observer: &mut impl Observer,
    ) -> PointId {
        match silent {
            Silent::Jump => {}
            Silent::Push(value) => self.operands.push(value.clone()),
            Silent::Shortcut(op) if Operators::decides(*op, self.operand(0)) => return point.otherwise,
            Silent::Shortcut(_) => {}
            Silent::Bind(slot) => self.bind(*slot, self.operand(0).clone(), observer),
            Silent::EndOfFunction => return self.leave(code).map_or(point.next, |(call, _)| call.next),
            Silent::Raise(label, from) => self.escaping = Some((Cause::Uncaught(*label), *from)),
        }
        point.next
    }

    fn has_room_for_a_call(&self, code: &Code) -> bool {
        code.settings.limits.allows_depth(self.calls.len() + 1)
    }

    /// A fault in the statement's expression comes before its own, as it does when the expression takes steps.
    #[cold]
    fn fails_after(&mut self, operand: &Operand, step: Step, cause: Cause) -> Box<Halt> {
        let earlier = if operand.stepped { None } else { self.value_of(operand, step.code).err() };
        earlier.unwrap_or_else(|| step.fails(cause))
    }

    fn enter<'a>(&mut self, site: u32, code: &'a Code) -> &'a CallSite {
        self.calls.push(ActiveCall { site, bindings: self.hidden.len() as u32 });
        &code.sites[site as usize]
    }

    /// Ends the innermost call, and gives the point that made it and its label.
    fn leave<'a>(&mut self, code: &'a Code) -> Option<(&'a Point, Option<Name>)> {
        let site = &code.sites[self.calls.pop()?.site as usize];
        Some((&code.points[site.point as usize], site.label))
    }
}
