//! The graph of a small program's configurations, in words.

use crate::render::document::Document;
use crate::render::handout::{Definition, Names, Phrase, Role};
use crate::render::survey::{Survey, choose_option};
use crate::run::{Outcome, Reach, Reached, Schema};
use crate::syntax::text::counted;
use crate::syntax::value::Value;

const MOST_NODES: usize = 200;
const MOST_ON_PAPER: usize = 80;
/// In characters.
const NODE_WIDTH: usize = 34;
const LABEL_WIDTH: usize = 18;
const MOST_LINES: usize = 8;
/// Of each kind in one configuration.
const MOST_VALUES: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Medium {
    Dot,
    Latex,
    Typst,
    Html,
}

impl Medium {
    pub(super) fn is_paged(self) -> bool {
        matches!(self, Self::Latex | Self::Typst)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Border {
    Plain,
    /// Of an end, or of what `--find` found.
    Heavy,
    /// Some of its steps are not drawn.
    Dashed,
}

pub(super) struct Node {
    /// Its distance from the start.
    pub layer: usize,
    pub caption: Vec<Phrase>,
    pub lines: Vec<Phrase>,
    is_marked: bool,
    steps: usize,
    /// The names that it is the first to use.
    definitions: Vec<Definition>,
}

pub(super) struct Edge {
    pub from: usize,
    pub to: usize,
    pub label: Vec<Phrase>,
}

/// Nodes are in the order of their distance.
pub struct Chart<'a> {
    survey: &'a Survey<'a>,
    pub(super) medium: Medium,
    pub(super) nodes: Vec<Node>,
    pub(super) edges: Vec<Edge>,
}

impl<'a> Chart<'a> {
    /// With the nearest configurations, which may still be too many to draw.
    pub(super) fn untrimmed(survey: &'a Survey<'a>, medium: Medium, document: &Document) -> Self {
        let graph = survey.exploration.graph(if medium.is_paged() { MOST_ON_PAPER } else { MOST_NODES });
        let mut names = Names::new(document.about, false, false).naming_loops();
        let nodes: Vec<Node> =
            graph.nodes.iter().enumerate().map(|(number, it)| node(number, it, survey, &mut names)).collect();
        let edges = graph.edges.iter().map(|edge| {
            let mut label = Schema::list(&edge.rules, document.look.ascii);
            if nodes[edge.to].layer <= nodes[edge.from].layer && medium != Medium::Dot {
                label += &format!(" to {}", edge.to);
            }
            Edge { from: edge.from, to: edge.to, label: wrap(&Phrase::of(Role::Prose, label), LABEL_WIDTH) }
        });
        let edges = edges.collect();
        Self { survey, medium, nodes, edges }
    }

    pub(super) fn border(&self, index: usize) -> Border {
        match self.nodes[index].is_marked {
            true => Border::Heavy,
            false if self.lacks_steps(index) => Border::Dashed,
            false => Border::Plain,
        }
    }

    fn lacks_steps(&self, index: usize) -> bool {
        self.edges.iter().filter(|edge| edge.from == index).count() < self.nodes[index].steps
    }

    /// A clause that says what was found and is not drawn, if anything is.
    pub fn omission(&self) -> Option<String> {
        let (drawn, exploration) = (self.nodes.len(), self.survey.exploration);
        if drawn < exploration.configurations() {
            let all = counted(exploration.configurations(), "configuration");
            return Some(format!("the drawing has room for only the nearest {drawn} of {all}"));
        }
        (exploration.is_complete() && (0..drawn).any(|index| self.lacks_steps(index)))
            .then(|| "the drawing has no room for all the steps of one configuration".into())
    }

    /// What is said above the drawing.
    pub(super) fn remarks(&self) -> Vec<String> {
        let is_open = (0..self.nodes.len()).any(|index| self.border(index) == Border::Dashed);
        let omission = self.omission().map(|clause| format!("Cut short: {clause}."));
        let legend = is_open.then(|| "A dashed configuration has steps that are not drawn.".to_owned());
        self.survey.verdict().into_iter().chain(omission).chain(legend).collect()
    }

    pub(super) fn definitions(&self) -> impl Iterator<Item = &Definition> {
        self.nodes.iter().flat_map(|node| &node.definitions)
    }
}

fn node(number: usize, reached: &Reached, survey: &Survey, names: &mut Names) -> Node {
    let Reached { here, halt, output, choices } = reached;
    let about = here.about();
    let formula = here.show(Reach::Frames(0), Some(MOST_VALUES)).formula;
    let mut lines = wrap(&names.configuration(&formula), NODE_WIDTH);
    let unread: Vec<Value> = here.unread_input().take(MOST_VALUES + 1).cloned().collect();
    // Two configurations may differ in nothing else.
    for (name, values) in [("output ", output), ("unread ", &unread)] {
        if !values.is_empty() && !about.means_its_streams {
            let shown = values.iter().take(MOST_VALUES).map(|it| Phrase::value(&it.abridged(about.spelling)));
            let more = (values.len() > MOST_VALUES).then(|| Phrase::value("…"));
            let stream = Phrase::of(Role::Prose, name) + Phrase::list("[", shown.chain(more), "]");
            lines.extend(wrap(&stream, NODE_WIDTH));
        }
    }
    let outcome = halt.as_ref().map(|halt| halt.outcome());
    let is_found =
        survey.found.as_ref().is_some_and(|it| it.choices == *choices && it.here.steps() == here.steps());
    let is_marked = is_found || outcome.is_some();
    let notes = [
        (number == 0).then(|| "start".to_owned()),
        is_found.then(|| "found".to_owned()),
        outcome.map(Outcome::id).map(str::to_owned),
        choose_option(choices).filter(|_| is_marked),
    ];
    let notes = notes.into_iter().flatten().collect::<Vec<_>>().join(", ");
    let caption = if notes.is_empty() { number.to_string() } else { format!("{number}: {notes}") };
    Node {
        layer: here.steps() as usize,
        caption: wrap(&Phrase::of(Role::Prose, caption), NODE_WIDTH),
        lines,
        is_marked,
        steps: if halt.is_some() { 0 } else { here.choice().map_or(1, |choice| choice.count as usize) },
        definitions: names.take_definitions(),
    }
}

/// Breaks at spaces, but keeps a binding or an assignment with its name. What has no room ends in `…`.
fn wrap(phrase: &Phrase, width: usize) -> Vec<Phrase> {
    let letters: Vec<(usize, char)> = phrase
        .0
        .iter()
        .enumerate()
        .flat_map(|(at, token)| token.text.chars().map(move |it| (at, it)))
        .collect();
    let set = |letters: &[(usize, char)]| {
        letters.chunk_by(|a, b| a.0 == b.0).fold(Phrase::default(), |line, run| {
            line + Phrase::of(phrase.0[run[0].0].role, run.iter().map(|it| it.1).collect::<String>())
        })
    };
    let (mut lines, mut rest) = (Vec::new(), letters.as_slice());
    while rest.len() > width {
        let spaces = || (1..=width).rev().filter(|at| rest[*at].1 == ' ');
        let next = |at: usize| rest.get(at + 1).map(|it| it.1);
        let binds = |at: &usize| rest[at - 1].1 == '↦' || matches!(next(*at), Some('↦' | ':'));
        let before_a_state = spaces().find(|at| rest[at - 1].1 == ',' && next(*at) == Some('['));
        let space = before_a_state.or_else(|| spaces().find(|at| !binds(at))).or_else(|| spaces().next());
        let line = set(&rest[..space.unwrap_or(width)]);
        if lines.len() + 1 == MOST_LINES {
            lines.push(line + " …");
            return lines;
        }
        lines.push(line);
        rest = &rest[space.map_or(width, |at| at + 1)..];
    }
    lines.push(set(rest));
    lines
}
