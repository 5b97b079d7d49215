//! The natural semantics as an evaluation, and its judgements as formulas.

use std::rc::Rc;

use super::rulebook::Rulebook;
use super::{explained, judgement, pair};
use crate::run::{
    Around, Claim, Conclusion, Evaluation, Formula, Goal, Halt, Input, Part, Recording, Remains, Settings,
    StateView, Tree, Window,
};
use crate::semantics::{self, Judgement, Locator, Recorder, Start};
use crate::syntax::language::Language;
use crate::syntax::term::{Program, Span, Terms};
use crate::syntax::value::Value;

struct BigStep {
    evaluation: semantics::Evaluation,
    rules: Rc<Rulebook>,
}

pub fn evaluation(program: &Program, settings: &Settings) -> Box<dyn Evaluation> {
    let rules = Rc::new(Rulebook::natural(program.language, settings));
    Box::new(BigStep { evaluation: semantics::Evaluation::new(program, settings), rules })
}

impl Evaluation for BigStep {
    fn run(&mut self, effort: u64, output: &mut Vec<Value>) -> Option<Halt> {
        let halt = self.evaluation.run(effort, output)?;
        Some(self.evaluation.with_explainer(|explainer| explained(&halt, explainer)))
    }

    fn steps(&self) -> u64 {
        self.evaluation.steps()
    }

    fn input(&mut self) -> &mut Input {
        self.evaluation.input()
    }

    fn remains(&self) -> Remains {
        Remains {
            steps: None,
            state: self.evaluation.result(),
            value: self.evaluation.value().cloned(),
            unread: self.evaluation.unread_input().cloned().collect(),
            configuration: None,
        }
    }

    fn whereabouts(&self, values: usize) -> String {
        let language = self.evaluation.language();
        let mut variables = self.evaluation.variables().into_iter();
        let shown = variables.by_ref().take(values).map(|(name, value)| (name, value.abridged(language)));
        let bindings = shown.collect();
        StateView { bindings, has_more_bindings: variables.next().is_some(), streams: None }.to_string()
    }

    fn place(&self) -> Option<Span> {
        self.evaluation.place()
    }

    fn into_goal(self: Box<Self>) -> Rc<dyn Goal> {
        Rc::new(Pending { start: Rc::new(self.evaluation.into()), known: None, rules: self.rules })
    }
}

struct Pending {
    start: Rc<Start>,
    /// Its conclusion, if an earlier recording has found it.
    known: Option<semantics::Conclusion>,
    rules: Rc<Rulebook>,
}

impl Goal for Pending {
    fn record(&self, around: Around, window: Window) -> Box<dyn Recording> {
        let start = Start::clone(&self.start);
        let stage = match around {
            Around::Goal => Stage::Recording(Recorder::new(start, window).knowing(self.known.clone()).into()),
            Around::Step { step, levels } => Stage::Locating(Locator::new(start, step, levels).into()),
            Around::Depth { step, depth } => Stage::Locating(Locator::at_depth(start, step, depth).into()),
        };
        Box::new(Work { stage, window, rules: Rc::clone(&self.rules) })
    }
}

enum Stage {
    Locating(Box<Locator>),
    Recording(Box<Recorder>),
}

struct Work {
    stage: Stage,
    window: Window,
    rules: Rc<Rulebook>,
}

impl Recording for Work {
    fn advance(&mut self, effort: u64) -> Option<Tree> {
        match &mut self.stage {
            Stage::Locating(locator) => {
                self.stage = Stage::Recording(Recorder::new(locator.advance(effort)?, self.window).into());
                None
            }
            Stage::Recording(recorder) => recorder.advance(effort).map(|tree| self.tree(tree)),
        }
    }

    fn steps(&self) -> u64 {
        if let Stage::Recording(recorder) = &self.stage { recorder.steps() } else { 0 }
    }

    fn preview(&self) -> Option<Tree> {
        if let Stage::Recording(recorder) = &self.stage { Some(self.tree(recorder.preview())) } else { None }
    }
}

impl Work {
    fn tree(&self, tree: semantics::Tree) -> Tree {
        let halt = tree.with_explainer(|explainer| explained(&tree.halt, explainer));
        let (terms, spelling) = (Rc::new(tree.terms().clone()), tree.language());
        let claims = tree.judgements.into_iter().map(|judgement| self.claim(judgement, &terms, spelling));
        Tree { claims: claims.collect(), halt, is_full: tree.is_full }
    }

    fn claim(&self, found: Judgement, terms: &Rc<Terms>, spelling: Language) -> Claim {
        let goal = found.start.map(|start| -> Rc<dyn Goal> {
            Rc::new(Pending { start, known: found.after.clone(), rules: Rc::clone(&self.rules) })
        });
        let before = Rc::new(found.before);
        let after = found.after.map(|after| Conclusion {
            term: None,
            state: Rc::new(after.state),
            value: after.value,
            abrupt: after.abrupt,
            last_step: Some(after.last_step),
        });
        let (state, result) = (Part::State(Rc::clone(&before)), result(after.as_ref()));
        let parts = if terms.is_expression(found.term) {
            judgement(vec![state, Part::symbols(" ⊢ "), Part::Term(found.term)], "⇒", result)
        } else {
            judgement(pair(found.term, state), "→", result)
        };
        Claim {
            parent: found.parent,
            premises: found.premises,
            depth: found.depth,
            key: (found.first_step, found.term.index() as u64),
            rule: found.rule.map(|rule| self.rules.schema(rule)),
            judgement: Formula { terms: Rc::clone(terms), spelling, parts },
            term: Some(found.term),
            before,
            after,
            first_step: Some(found.first_step),
            is_cut: found.is_cut,
            fails: found.fails,
            goal,
        }
    }
}

fn result(after: Option<&Conclusion>) -> Vec<Part> {
    let Some(after) = after else { return vec![Part::symbols("?")] };
    let state = Part::State(Rc::clone(&after.state));
    match (after.value.clone(), after.abrupt.clone()) {
        (Some(value), _) => vec![Part::Value(value)],
        (_, Some(label)) => {
            vec![Part::symbols("("), state, Part::symbols(", "), Part::Label(label), Part::symbols(")")]
        }
        _ => vec![state],
    }
}
