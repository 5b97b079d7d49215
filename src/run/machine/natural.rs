//! The natural semantics as an evaluation, and its judgements as formulas.

use std::rc::Rc;

use super::instance::Instance;
use super::rulebook::Rulebook;
use super::{explained, judgement, pair};
use crate::run::{
    Around, Claim, Conclusion, Evaluation, Formula, Goal, Halt, Input, Part, Recording, Remains, Settings,
    StateView, Tree, Window,
};
use crate::semantics::{self, Judgement, Locator, Recorder, Rule, Start};
use crate::syntax::language::Language;
use crate::syntax::term::{Function, Node, Program, Span, Terms};
use crate::syntax::value::Value;

struct Shared {
    rules: Rulebook,
    functions: Vec<Function>,
}

struct BigStep {
    evaluation: semantics::Evaluation,
    shared: Rc<Shared>,
}

pub fn evaluation(program: &Program, settings: &Settings) -> Box<dyn Evaluation> {
    let rules = Rulebook::natural(program.language, settings);
    let shared = Rc::new(Shared { rules, functions: program.functions.clone() });
    Box::new(BigStep { evaluation: semantics::Evaluation::new(program, settings), shared })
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
        Rc::new(Pending { start: Rc::new(self.evaluation.into()), known: None, shared: self.shared })
    }
}

struct Pending {
    start: Rc<Start>,
    /// Its conclusion, if an earlier recording has found it.
    known: Option<semantics::Conclusion>,
    shared: Rc<Shared>,
}

impl Goal for Pending {
    fn record(&self, around: Around, window: Window) -> Box<dyn Recording> {
        let start = Start::clone(&self.start);
        let stage = match around {
            Around::Goal => Stage::Recording(Recorder::new(start, window).knowing(self.known.clone()).into()),
            Around::Step { step, levels } => Stage::Locating(Locator::new(start, step, levels).into()),
            Around::Depth { step, depth } => Stage::Locating(Locator::at_depth(start, step, depth).into()),
        };
        Box::new(Work { stage, window, shared: Rc::clone(&self.shared) })
    }
}

enum Stage {
    Locating(Box<Locator>),
    Recording(Box<Recorder>),
}

struct Work {
    stage: Stage,
    window: Window,
    shared: Rc<Shared>,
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
        let rules: Vec<_> = tree.judgements.iter().map(|it| it.rule.filter(|_| !it.fails)).collect();
        let claims = tree.judgements.into_iter().map(|judgement| self.claim(judgement, &terms, spelling));
        let mut claims: Vec<Claim> = claims.collect();
        for (index, rule) in rules.into_iter().enumerate().filter(|_| self.window.values.is_none()) {
            claims[index].conditions =
                rule.and_then(|it| self.conditions(it, &claims, index)).unwrap_or_default();
        }
        Tree { claims, halt, is_full: tree.is_full }
    }

    fn conditions(&self, rule: Rule, claims: &[Claim], index: usize) -> Option<Vec<Formula>> {
        let Claim { judgement, term, before, after, premises, is_cut, .. } = &claims[index];
        let (terms, term, after) = (&judgement.terms, (*term)?, after.as_ref());
        // With its premises left out, an unfinished judgement may be where the run stopped.
        if *is_cut && after.is_none() && !matches!(terms[term], Node::While { .. } | Node::If { .. }) {
            return None;
        }
        let first = premises.first().and_then(|first| claims[*first].after.as_ref());
        let read = match terms[term] {
            Node::Read(name) => after?.state.bindings.iter().find(|(own, _)| own == terms.name(name)),
            _ => None,
        };
        let function = match terms[term] {
            Node::Apply { function, .. } => self.shared.functions.iter().find(|it| it.name == function),
            _ => None,
        };
        let instance = Instance {
            rule,
            judgement,
            term,
            before,
            midway: if rule == Rule::RepeatTrue { after } else { first }.map(|it| Rc::clone(&it.state)),
            value: read.map(|(_, value)| value.clone()),
            target: after.and_then(|after| after.abrupt.clone()),
            function: function.map(|it| (it.parameters.clone(), it.body)),
        };
        Some(instance.conditions(&self.shared.rules))
    }

    fn claim(&self, found: Judgement, terms: &Rc<Terms>, spelling: Language) -> Claim {
        let goal = found.start.map(|start| -> Rc<dyn Goal> {
            Rc::new(Pending { start, known: found.after.clone(), shared: Rc::clone(&self.shared) })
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
            rule: found.rule.map(|rule| self.shared.rules.schema(rule)),
            judgement: Formula { terms: Rc::clone(terms), spelling, parts },
            conditions: Vec::new(),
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
