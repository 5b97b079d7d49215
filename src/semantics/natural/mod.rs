//! The natural (big-step) semantics, written from its own rules and sharing only the operators with the machine.
//!
//! The judgements under way are kept on the heap, and one whose last premise gives its result makes way for that
//! premise. So recursion never uses the host's stack, and a loop runs in constant memory.

mod expressions;
mod locator;
mod recorder;
mod scopes;
mod statements;
mod tree;
mod walk;
mod world;

use std::collections::HashMap;
use std::rc::Rc;

use super::code::Sort;
use super::dialect::{Declarations, Dialect};
use super::halt::{Cause, Explainer, Halt};
use super::operators::Operators;
use super::outside::Input;
use super::rule::Rule;
use super::settings::Settings;
use crate::syntax::language::Language;
use crate::syntax::term::{Function, Name, Node, NodeId, Program, Span, Terms};
use crate::syntax::value::Value;
pub use locator::Locator;
pub use recorder::Recorder;
pub use tree::{Conclusion, Judgement, Tree, Window};
pub use walk::Start;
use world::{Environment, World};

type Derived<T> = Result<T, Box<Halt>>;

/// A program with its settings: all that stays the same during an evaluation.
#[derive(Debug)]
pub struct Natural {
    pub language: Language,
    pub terms: Terms,
    pub dialect: Dialect,
    settings: Settings,
    operators: Operators,
    unbound_value: Option<Value>,
    initial: HashMap<Name, Value>,
    functions: HashMap<Name, Function>,
    /// Every name, in the order that a state lists them.
    listing: Vec<Name>,
    root: NodeId,
}

/// The right-hand side of a judgement, besides the state.
#[derive(Clone, Debug)]
enum Ending {
    Normal,
    Value(Value),
    /// A `return to` or `und`, and the statement that it came from.
    Abrupt(Cause, NodeId),
    Declared(Environment),
}

/// A judgement that is being derived.
#[derive(Clone, Debug)]
struct Goal {
    term: NodeId,
    environment: Environment,
    /// The sort that an expression's place asks for.
    sort: Option<Sort>,
    /// Known once the side conditions have chosen it.
    rule: Option<Rule>,
    values: Vec<Value>,
    /// In a block, the declarations and the instruction still to come.
    inner: Option<NodeId>,
    /// The locations in use before this judgement took any.
    locations: usize,
}

/// What a rule needs next.
enum Need {
    Premise(Goal),
    /// A premise whose result is the conclusion's too.
    LastPremise(Goal),
    Nothing(Ending),
}

/// What the innermost judgement has just done, and by which rule.
enum Move {
    ToPremise,
    ToLastPremise(Option<Rule>),
    Concluded(Option<Rule>, Environment),
}

impl Goal {
    fn new(term: NodeId, environment: Environment, sort: Option<Sort>) -> Self {
        Self { term, environment, sort, rule: None, values: Vec::new(), inner: None, locations: 0 }
    }

    fn subterm(&self, term: NodeId) -> Self {
        Self::new(term, self.environment.clone(), None)
    }

    fn by(&mut self, rule: Rule, need: Need) -> Derived<Need> {
        self.rule = Some(rule);
        Ok(need)
    }

    fn conclude(&mut self, rule: Rule, ending: Ending) -> Derived<Need> {
        self.by(rule, Need::Nothing(ending))
    }
}

/// A derivation in progress.
#[derive(Clone, Debug)]
pub struct Evaluation {
    natural: Rc<Natural>,
    world: World,
    /// Conclusion first.
    goals: Vec<Goal>,
    /// The result of the premise that has just been derived.
    ending: Option<Ending>,
}

impl Evaluation {
    pub fn new(program: &Program, settings: &Settings) -> Self {
        let dialect = Dialect::of(program.language);
        let mut terms = Terms::over(&program.terms);
        let initial =
            settings.initial.iter().map(|(name, value)| (terms.intern(name), value.clone())).collect();
        let span = terms.span(program.root);
        let root = if dialect.collects_declarations() {
            terms.add(Node::Block(program.root), span)
        } else {
            program.root
        };
        let natural = Natural {
            language: program.language,
            dialect,
            settings: Settings { rules: dialect.fixed_rules.unwrap_or(settings.rules), ..settings.clone() },
            operators: Operators::new(dialect.logic, settings.limits.digits),
            unbound_value: dialect.unbound_value(settings.default.as_ref()),
            functions: program.functions.iter().map(|function| (function.name, function.clone())).collect(),
            initial,
            listing: terms.names_as_listed(),
            terms,
            root,
        };
        let goals = vec![Goal::new(root, Environment::default(), None)];
        Self { world: World::new(&natural), natural: Rc::new(natural), goals, ending: None }
    }

    /// Derives for about `effort` plain steps, and says how the run ended if it did. What it writes joins `output`.
    ///
    /// A run that stopped for want of input goes on once it has been given some.
    pub fn run(&mut self, effort: u64, output: &mut Vec<Value>) -> Option<Halt> {
        let pause = self.world.effort.saturating_add(effort);
        let mut halt = None;
        while halt.is_none() && self.world.effort < pause {
            halt = self.advance().err().map(|halt| *halt);
        }
        output.append(&mut self.world.fresh_output);
        halt
    }

    /// Takes the innermost judgement to its next premise, or to its conclusion.
    fn advance(&mut self) -> Derived<Move> {
        let Self { natural, world, goals, ending } = self;
        let Some(goal) = goals.last_mut() else { return Err(self.finish()) };
        world.effort += 4;
        let need = natural.rule_for(goal, ending.take(), world)?;
        Ok(match need {
            Need::Premise(premise) => {
                goals.push(premise);
                Move::ToPremise
            }
            Need::LastPremise(premise) => Move::ToLastPremise(std::mem::replace(goal, premise).rule),
            Need::Nothing(result) => {
                let made = Move::Concluded(goal.rule, goal.environment.clone());
                if goals.len() == 1 && world.is_whole_program && matches!(result, Ending::Value(_)) {
                    natural.count_steps(1, world)?;
                }
                goals.pop();
                *ending = Some(result);
                made
            }
        })
    }

    fn finish(&self) -> Box<Halt> {
        match &self.ending {
            Some(Ending::Abrupt(cause, from)) => cause.clone().at(*from),
            _ => Box::new(Halt::Terminal),
        }
    }

    pub fn input(&mut self) -> &mut Input {
        &mut self.world.input
    }

    pub fn unread_input(&self) -> impl Iterator<Item = &Value> {
        (self.world.read..self.world.input.len()).filter_map(|index| self.world.input.get(index))
    }

    /// How many ⇛ steps the same work takes, which is what `--max-steps` limits.
    pub fn steps(&self) -> u64 {
        self.world.steps
    }

    /// The state that counts as the run's result.
    pub fn result(&self) -> Vec<(String, Value)> {
        match self.natural.dialect.declarations {
            // With no outermost block to speak for the program, it is the bindings in force.
            Declarations::None => self.variables(),
            _ => self.natural.visible(&self.world.outermost, &self.world),
        }
    }

    /// The result of an expression that has finished.
    pub fn value(&self) -> Option<&Value> {
        if let (Some(Ending::Value(value)), []) = (&self.ending, self.goals.as_slice()) {
            Some(value)
        } else {
            None
        }
    }

    pub fn language(&self) -> Language {
        self.natural.language
    }

    /// The variables that the innermost judgement could read.
    pub fn variables(&self) -> Vec<(String, Value)> {
        let environment = self.goals.last().map_or(&self.world.outermost, |goal| &goal.environment);
        self.natural.visible(environment, &self.world)
    }

    /// Where the innermost judgement stands in the source.
    pub fn place(&self) -> Option<Span> {
        self.goals.last().map(|goal| self.natural.terms.span(goal.term))
    }

    pub fn with_explainer<T>(&self, act: impl FnOnce(Explainer) -> T) -> T {
        let Natural { terms, language, settings, .. } = &*self.natural;
        let bound: Vec<String> = self.variables().into_iter().map(|(name, _)| name).collect();
        act(Explainer { terms, language: *language, limits: settings.limits, bound: &bound })
    }
}

impl Natural {
    /// Applies the rule for the goal's term, given the result of the premise before.
    fn rule_for(&self, goal: &mut Goal, last: Option<Ending>, world: &mut World) -> Derived<Need> {
        if goal.sort.is_some() || self.terms.is_expression(goal.term) {
            self.expression_rule(goal, last, world)
        } else {
            self.statement_rule(goal, last, world)
        }
    }

    /// Counts the ⇛ steps that stand for this part of a rule.
    fn count_steps(&self, steps: u64, world: &mut World) -> Derived<()> {
        world.steps += steps;
        if world.steps > self.settings.limits.last_step() {
            world.steps = self.settings.limits.last_step();
            return Err(Box::new(Halt::TooManySteps));
        }
        Ok(())
    }
}
