//! The engine's explorer, as an exploration.

use super::probe::Probe;
use super::{EFFORT_OF_A_GOAL, Stepper, halt, with_feed};
use crate::rules::view::View;
use crate::rules::{Cut, Explorer};
use crate::run::{Configuration, Edge, Explanation, Exploration, Graph, Reach, Reached, Replay};

/// What finding and keeping a configuration costs beyond its steps, in plain steps.
const EFFORT_OF_A_VISIT: u64 = 200;

pub struct Exploring {
    explorer: Explorer,
    start: Stepper,
    /// Is made each configuration in turn.
    here: Stepper,
    condition: Option<Probe>,
    found: Option<u32>,
    fault: Option<String>,
    has_had_a_value: bool,
}

impl Exploring {
    pub fn new(start: &Stepper, most: usize, condition: Option<Probe>) -> Self {
        let mut start = start.clone();
        let outside = start.outside_mut();
        (outside.input_is_open, outside.edits, outside.choices) =
            (false, Default::default(), Default::default());
        let explorer = Explorer::new(&start.now, most);
        Self {
            explorer,
            here: start.clone(),
            start,
            condition,
            found: None,
            fault: None,
            has_had_a_value: false,
        }
    }

    fn reached(&self, index: u32) -> Reached {
        let (mut now, (steps, choices)) = (self.start.now.clone(), self.explorer.path_to(index));
        self.explorer.go_to(index, &mut now);
        let (heap, written) = self.explorer.output_of(index);
        let view = View::new(&self.start.shared.setup, heap, None);
        let output: Vec<_> = written.into_iter().map(|term| view.value(term, None)).collect();
        let here: Box<dyn Configuration> = Box::new(self.start.further_on(now, steps, &output));
        Reached { halt: here.halt(), here, output, choices }
    }
}

impl Exploration for Exploring {
    fn advance(&mut self, effort: u64) -> bool {
        let mut spent = 0;
        while let Some(index) = self.explorer.next().filter(|_| self.found.is_none()) {
            if spent >= effort {
                return false;
            }
            self.explorer.go_to(index, &mut self.here.now);
            if let Some(holds) = self.condition.as_ref().map(|condition| condition.holds(&self.here)) {
                self.has_had_a_value |= holds.is_ok();
                self.found = (holds == Ok(true)).then_some(index);
                self.fault = holds.err().filter(|_| !self.has_had_a_value);
            }
            with_feed(&self.here.outside, |feed| self.explorer.visit(&mut self.here.now, feed));
            spent += EFFORT_OF_A_VISIT + EFFORT_OF_A_GOAL * self.here.now.search.spent().1;
        }
        true
    }

    fn configurations(&self) -> usize {
        self.explorer.count()
    }

    fn end_count(&self) -> usize {
        self.explorer.ends.len()
    }

    fn end(&self, index: usize) -> Reached {
        self.reached(self.explorer.ends[index].0)
    }

    fn steps_to_end(&self, index: usize) -> u64 {
        self.explorer.ends[index].1
    }

    fn found(&self) -> Option<Reached> {
        self.found.map(|index| self.reached(index))
    }

    fn fault(&self) -> Option<String> {
        self.fault.clone()
    }

    fn is_complete(&self) -> bool {
        self.explorer.next().is_none() && self.explorer.cut.is_none()
    }

    fn limit(&self) -> Option<Explanation> {
        let (count, shared) = (self.explorer.count(), &self.start.shared);
        Some(match self.explorer.cut? {
            Cut::Configurations => {
                Explanation::of_limit(format!("there are more than {count} configurations"), "configurations")
            }
            Cut::Memory => Explanation {
                reason: format!("{count} configurations have met the limit on memory, which is 1 GiB"),
                ..Explanation::default()
            },
            Cut::Steps => Explanation::of_step_limit(self.start.step_limit()),
            Cut::Search(_, end) => halt::of_step(end, shared, &self.start.now).explain()?,
        })
    }

    fn loops(&self) -> bool {
        self.explorer.has_a_cycle()
    }

    fn graph(&self, most: usize) -> Graph {
        let nodes: Vec<Reached> =
            (0..self.explorer.count().min(most) as u32).map(|it| self.reached(it)).collect();
        let mut edges = Vec::new();
        for (from, node) in nodes.iter().enumerate() {
            for (number, &to) in (1..=most as u32)
                .zip(self.explorer.targets_of(from as u32))
                .filter(|(_, to)| (**to as usize) < most)
            {
                let rules = node.here.taking(number).derive(Reach::Whole).map(|step| step.rules());
                edges.push(Edge { from, to: to as usize, rules: rules.unwrap_or_default() });
            }
        }
        Graph { nodes, edges }
    }
}
