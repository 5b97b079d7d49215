//! Big-step derivation trees. A run's tree can be a million levels deep, so only a window of it is ever recorded.

use std::rc::Rc;

use super::{Ending, Evaluation, Goal, Move, Natural, World};
use crate::semantics::dialect::Declarations;
use crate::semantics::halt::{Cause, Explainer, Halt};
use crate::semantics::rule::Rule;
use crate::semantics::view::{StateView, Streams, spell};
use crate::syntax::language::Language;
use crate::syntax::term::{Node, NodeId, Terms};

/// The right-hand side of a judgement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conclusion {
    pub state: StateView,
    /// An expression's value.
    pub value: Option<String>,
    /// The label of a `return to`, or `und`.
    pub abrupt: Option<String>,
    /// The configuration of the reduction at which this judgement is finished.
    pub last_step: u64,
}

#[derive(Clone, Debug)]
pub struct Judgement {
    pub term: NodeId,
    /// `None` if the run stopped before a rule was chosen.
    pub rule: Option<Rule>,
    pub before: StateView,
    /// `None` if the run stopped inside it.
    pub after: Option<Conclusion>,
    /// The configuration of the reduction at which it begins.
    pub first_step: u64,
    /// How many judgements lie between it and the program's.
    pub depth: u64,
    pub parent: Option<usize>,
    pub premises: Vec<usize>,
    /// It has premises that were not recorded.
    pub is_cut: bool,
    /// The run stopped at this very judgement.
    pub fails: bool,
    start: Option<Rc<Start>>,
}

/// A judgement that is about to be derived.
#[derive(Clone, Debug)]
pub struct Start {
    evaluation: Evaluation,
    depth: u64,
}

/// How much of a tree to record.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    /// How far above the root to go.
    pub levels: u64,
    pub judgements: usize,
    /// As for `Machine::state`.
    pub values: Option<usize>,
    /// Whether the judgements at the edge keep what expanding them takes.
    pub can_expand: bool,
}

#[derive(Clone, Debug)]
pub struct Tree {
    natural: Rc<Natural>,
    /// The root comes first, and a conclusion before its premises.
    pub judgements: Vec<Judgement>,
    /// How the root's derivation ended.
    pub halt: Halt,
    /// Judgements within the window were left out, because there were too many.
    pub is_full: bool,
}

impl Tree {
    pub fn terms(&self) -> &Terms {
        &self.natural.terms
    }

    pub fn language(&self) -> Language {
        self.natural.language
    }

    pub fn with_explainer<T>(&self, act: impl FnOnce(Explainer) -> T) -> T {
        let failing = self.judgements.iter().find(|judgement| judgement.fails);
        let bound: Vec<String> =
            failing.iter().flat_map(|it| &it.before.bindings).map(|(name, _)| name.clone()).collect();
        act(Explainer {
            terms: self.terms(),
            language: self.language(),
            limits: self.natural.settings.limits,
            bound: &bound,
        })
    }

    /// Starts to record what lies above a judgement at the window's edge. [`Tree::graft`] adds the result.
    pub fn expansion(&self, index: usize, window: Window) -> Option<Recorder> {
        let judgement = &self.judgements[index];
        let start = judgement.start.as_deref().filter(|_| judgement.is_cut)?;
        Some(Recorder { known: judgement.after.clone(), ..Recorder::new(start.clone(), window) })
    }

    pub fn graft(&mut self, index: usize, branch: Self) {
        let offset = self.judgements.len() - 1;
        let place = |old: usize| if old == 0 { index } else { old + offset };
        for (old, mut judgement) in branch.judgements.into_iter().enumerate() {
            judgement.premises.iter_mut().for_each(|premise| *premise = place(*premise));
            if old == 0 {
                self.judgements[index] = Judgement { parent: self.judgements[index].parent, ..judgement };
            } else {
                self.judgements.push(Judgement { parent: judgement.parent.map(place), ..judgement });
            }
        }
    }
}

/// An evaluation that knows how deep in the tree it is.
#[derive(Clone, Debug)]
struct Walk {
    evaluation: Evaluation,
    /// For each goal, the depth of the first judgement that stood in its place, and its own.
    depths: Vec<(u64, u64)>,
}

impl Walk {
    fn new(start: Start) -> Self {
        Self { evaluation: start.evaluation, depths: vec![(start.depth, start.depth)] }
    }

    fn depth(&self) -> u64 {
        self.depths.last().map_or(0, |(_, depth)| *depth)
    }

    /// Gives the move, and the depths of the goal that made it.
    fn advance(&mut self) -> Result<(Move, (u64, u64)), Box<Halt>> {
        let made = self.evaluation.advance()?;
        self.evaluation.world.fresh_output.clear();
        let (first, own) = self.depths.pop().unwrap_or_default();
        match made {
            Move::ToPremise => self.depths.extend([(first, own), (own + 1, own + 1)]),
            Move::ToLastPremise(_) => self.depths.push((first, own + 1)),
            Move::Concluded(..) => {}
        }
        Ok((made, (first, own)))
    }

    /// The innermost goal alone, which has just been entered.
    fn start(&self) -> Start {
        let Evaluation { natural, world, goals, .. } = &self.evaluation;
        let world = World { is_whole_program: world.is_whole_program && goals.len() == 1, ..world.clone() };
        let goals = goals.last().cloned().into_iter().collect();
        Start {
            evaluation: Evaluation { natural: Rc::clone(natural), world, goals, ending: None },
            depth: self.depth(),
        }
    }
}

impl From<Evaluation> for Start {
    fn from(evaluation: Evaluation) -> Self {
        Self { evaluation, depth: 0 }
    }
}

/// Finds the judgement some levels below the one that a ⇛ step belongs to.
#[derive(Debug)]
pub struct Locator {
    root: Start,
    walk: Walk,
    step: u64,
    levels: u64,
    /// The depth wanted, and the latest judgement entered at it. `None` on the first pass, which finds that depth.
    wanted: Option<(u64, Start)>,
}

impl Locator {
    pub fn new(root: Start, step: u64, levels: u64) -> Self {
        Self { walk: Walk::new(root.clone()), root, step, levels, wanted: None }
    }

    /// Finds the judgement at this depth that the step belongs to.
    pub fn at_depth(root: Start, step: u64, depth: u64) -> Self {
        Self { wanted: Some((depth, root.clone())), ..Self::new(root, step, 0) }
    }

    /// Works for about `effort` plain steps, and gives the judgement once it is found.
    pub fn advance(&mut self, effort: u64) -> Option<Start> {
        let pause = self.walk.evaluation.world.effort + effort;
        while self.walk.evaluation.world.effort < pause {
            let depth = self.walk.depth();
            let made = self.walk.advance();
            let has_arrived = made.is_err() || self.walk.evaluation.steps() > self.step;
            match (&mut self.wanted, made) {
                (Some((_, found)), _) if has_arrived => return Some(found.clone()),
                (None, _) if has_arrived && depth <= self.levels => return Some(self.root.clone()),
                (None, _) if has_arrived => {
                    *self = Self::at_depth(self.root.clone(), self.step, depth - self.levels);
                    return None;
                }
                (Some((wanted, found)), Ok((Move::ToPremise | Move::ToLastPremise(_), _)))
                    if self.walk.depth() == *wanted =>
                {
                    *found = self.walk.start();
                }
                _ => {}
            }
        }
        None
    }
}

#[derive(Debug)]
pub struct Recorder {
    walk: Walk,
    window: Window,
    edge: u64,
    judgements: Vec<Judgement>,
    /// The recorded judgements that have no conclusion yet, root first.
    open: Vec<usize>,
    /// The root's conclusion, if an earlier recording has found it.
    known: Option<Conclusion>,
    is_full: bool,
}

impl Recorder {
    pub fn new(start: Start, window: Window) -> Self {
        let edge = start.depth.saturating_add(window.levels);
        let mut recorder = Self {
            walk: Walk::new(start),
            window,
            edge,
            judgements: Vec::new(),
            open: Vec::new(),
            known: None,
            is_full: false,
        };
        recorder.enter();
        recorder
    }

    /// How many ⇛ steps the work so far stands for.
    pub fn steps(&self) -> u64 {
        self.walk.evaluation.steps()
    }

    /// Works for about `effort` plain steps, and gives the tree once it is finished.
    pub fn advance(&mut self, effort: u64) -> Option<Tree> {
        let pause = self.walk.evaluation.world.effort.saturating_add(effort);
        while self.walk.evaluation.world.effort < pause {
            // What is left is a chain of last premises, and so ends as the root does.
            if let Some(known) =
                self.known.take_if(|_| self.walk.depths.len() == 1 && self.walk.depth() > self.edge)
            {
                self.conclude(0, &known);
                return Some(self.finish(Halt::Terminal));
            }
            match self.walk.advance() {
                Ok((made, depths)) => self.record(made, depths),
                Err(halt) => return Some(self.finish(*halt)),
            }
        }
        None
    }

    fn open_at(&mut self, depth: u64) -> Option<&mut Judgement> {
        self.open
            .last()
            .map(|index| &mut self.judgements[*index])
            .filter(|judgement| judgement.depth == depth)
    }

    fn record(&mut self, made: Move, (first, own): (u64, u64)) {
        let goals = &self.walk.evaluation.goals;
        let rule = match &made {
            Move::ToPremise => goals.iter().rev().nth(1).and_then(|goal| goal.rule),
            Move::ToLastPremise(rule) | Move::Concluded(rule, _) => *rule,
        };
        self.open_at(own).into_iter().for_each(|judgement| judgement.rule = rule);
        let Move::Concluded(_, environment) = made else { return self.enter() };
        if self.open.last().is_some_and(|index| self.judgements[*index].depth >= first) {
            let Evaluation { natural, world, ending, .. } = &self.walk.evaluation;
            let environment = match ending {
                Some(Ending::Declared(extended)) => extended,
                // The program's own variables outlast it, as its result.
                _ if own == 0
                    && natural.dialect.declarations != Declarations::None
                    && matches!(natural.terms[natural.root], Node::Block(_)) =>
                {
                    &world.outermost
                }
                _ => &environment,
            };
            let conclusion = Conclusion {
                state: natural.state_view(environment, world, self.window.values),
                value: if let Some(Ending::Value(value)) = ending {
                    Some(spell(value, natural.language, self.window.values))
                } else {
                    None
                },
                abrupt: match ending {
                    Some(Ending::Abrupt(Cause::Uncaught(label), _)) => {
                        Some(natural.terms.name(*label).to_owned())
                    }
                    Some(Ending::Abrupt(..)) => Some("und".into()),
                    _ => None,
                },
                last_step: world.steps,
            };
            self.conclude(first, &conclusion);
        }
    }

    fn conclude(&mut self, depth: u64, conclusion: &Conclusion) {
        while let Some(index) = self.open.pop_if(|index| self.judgements[*index].depth >= depth) {
            self.judgements[index].after = Some(conclusion.clone());
        }
    }

    fn enter(&mut self) {
        let depth = self.walk.depth();
        let is_full = self.judgements.len() >= self.window.judgements;
        self.is_full |= is_full && depth <= self.edge;
        if depth > self.edge || is_full {
            return self.open_at(depth - 1).into_iter().for_each(|parent| parent.is_cut = true);
        }
        let Evaluation { natural, world, goals, .. } = &self.walk.evaluation;
        let Some(Goal { term, environment, .. }) = goals.last() else { return };
        let (index, parent) = (self.judgements.len(), self.open.last().copied());
        self.judgements.push(Judgement {
            term: *term,
            rule: None,
            before: natural.state_view(environment, world, self.window.values),
            after: None,
            first_step: world.steps,
            depth,
            parent,
            premises: Vec::new(),
            is_cut: false,
            fails: false,
            start: (depth == self.edge && self.window.can_expand).then(|| Rc::new(self.walk.start())),
        });
        parent.into_iter().for_each(|parent| self.judgements[parent].premises.push(index));
        self.open.push(index);
    }

    fn finish(&mut self, halt: Halt) -> Tree {
        let depth = self.walk.depth();
        self.open_at(depth).into_iter().for_each(|judgement| judgement.fails = true);
        Tree {
            natural: Rc::clone(&self.walk.evaluation.natural),
            judgements: std::mem::take(&mut self.judgements),
            halt,
            is_full: self.is_full,
        }
    }
}

impl Natural {
    fn state_view(&self, environment: &super::Environment, world: &World, limit: Option<usize>) -> StateView {
        let variables = self.visible(environment, world);
        let streams = self.dialect.shows_streams.then_some(Streams {
            input: &world.input,
            read: world.read,
            recent: &world.recent_output,
            written: world.written,
        });
        StateView::new(
            variables.iter().map(|(name, value)| (name.as_str(), value)),
            streams,
            self.language,
            limit,
        )
    }
}
