//! Records a window of a tree while its root is derived.

use std::rc::Rc;

use super::tree::{Conclusion, Judgement, Tree, Window};
use super::walk::{Start, Walk};
use super::{Ending, Environment, Evaluation, Goal, Move, Natural, World};
use crate::semantics::dialect::Declarations;
use crate::semantics::halt::{Cause, Halt};
use crate::semantics::view::{StateView, Streams, spell};
use crate::syntax::term::Node;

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

    pub fn knowing(self, known: Option<Conclusion>) -> Self {
        Self { known, ..self }
    }

    /// What has been recorded so far, as if the run had met its limit here. Later judgements only add to it.
    pub fn preview(&self) -> Tree {
        let natural = Rc::clone(&self.walk.evaluation.natural);
        Tree { natural, judgements: self.judgements.clone(), halt: Halt::TooManySteps, is_full: self.is_full }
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
        // Its two states may each take a look at every name.
        self.walk.evaluation.world.effort += 8 * self.walk.evaluation.natural.listing.len() as u64;
    }

    fn finish(&mut self, halt: Halt) -> Tree {
        let depth = self.walk.depth();
        self.open_at(depth).into_iter().for_each(|judgement| judgement.fails = true);
        let judgements = std::mem::take(&mut self.judgements);
        Tree { judgements, halt, ..self.preview() }
    }
}

impl Natural {
    fn state_view(&self, environment: &Environment, world: &World, limit: Option<usize>) -> StateView {
        let streams = self.dialect.shows_streams.then_some(Streams {
            input: &world.input,
            read: world.read,
            recent: &world.recent_output,
            written: world.written,
        });
        StateView::new(self.readable(environment, world), streams, self.language, limit)
    }
}
