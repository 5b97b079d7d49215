//! The built-in languages behind the seam: the machine for small steps, and the natural semantics for big ones.

mod conditions;
mod configuration;
mod derivation;
mod instance;
mod natural;
mod objection;
mod quiz;
mod rulebook;
mod search;
mod wording;

use std::sync::Arc;

pub use configuration::Stepper;
pub use rulebook::Rulebook;

use super::{About, Evaluation, Fault, Halt, Here, Letter, Need, Part, Semantics, Settings, Sheet, Used};
use crate::semantics::{self, Cause, Code, Dialect, Explainer};
use crate::syntax::language::Language;
use crate::syntax::term::{Node, NodeId, Program, Span};
use crate::syntax::value::Value;
use crate::syntax::{Class, Notation, Parsed, Printer, Source, highlight, parse};

const ARROW: &str = "⇛";

#[derive(Debug)]
struct BuiltIn {
    language: Language,
    about: Arc<About>,
}

pub fn built_in(language: Language) -> Arc<dyn Semantics> {
    Arc::new(BuiltIn { language, about: about(language) })
}

pub(super) fn about(language: Language) -> Arc<About> {
    let dialect = Dialect::of(language);
    let letter = |(sign, word)| Letter::new(sign, word);
    Arc::new(About {
        id: language.id().into(),
        title: language.title().into(),
        spelling: language,
        arrow: ARROW.into(),
        state_letter: letter(dialect.state_spellings(false)),
        ascii_state_letter: letter(dialect.state_spellings(true)),
        has_steps: true,
        trees_count_steps: true,
        has_rule_sets: dialect.fixed_rules.is_none(),
        has_fine_steps: true,
        counts_fine_steps: true,
        means_its_streams: dialect.shows_streams,
        has_free_forms: false,
    })
}

impl Semantics for BuiltIn {
    fn about(&self) -> &Arc<About> {
        &self.about
    }

    fn start(&self, program: &Program, settings: &Settings) -> Here {
        Here::from(&Code::compile(program, settings))
    }

    fn evaluation(&self, program: &Program, settings: &Settings) -> Option<Box<dyn Evaluation>> {
        Some(natural::evaluation(program, settings))
    }

    fn sheet(&self, settings: &Settings, ascii: bool) -> Sheet {
        rulebook::sheet(self.language, settings, ascii)
    }

    fn sheet_of_run(&self, settings: &Settings, ascii: bool, used: &Used) -> Sheet {
        rulebook::sheet_of_run(self.language, settings, ascii, used)
    }

    fn read_term(&self, text: &str, program: &Program) -> Parsed {
        let functions = Printer::new(&program.terms, self.language).declarations(program);
        parse(&Source::new("", functions + text), Notation::from_id(self.language.id()))
    }

    fn highlight(&self, source: &Source) -> Vec<(Span, Class)> {
        highlight(source, self.language)
    }

    fn reads_input(&self, program: &Program) -> bool {
        program.nodes().any(|node| matches!(node, Node::Read(_)))
    }

    fn can_store(&self, value: &Value) -> bool {
        Dialect::of(self.language).can_store(value)
    }
}

/// An end of either semantics, put into words.
fn explained(halt: &semantics::Halt, explainer: Explainer) -> Halt {
    let Explainer { terms, language, limits, .. } = explainer;
    let (cause, node) = match *halt {
        semantics::Halt::Terminal => return Halt::Terminal,
        semantics::Halt::TooManySteps => return Halt::TooManySteps(limits.steps),
        semantics::Halt::Fault(ref cause, node) => (cause, node),
    };
    let need = match cause {
        Cause::NoInput => Some(Need::Input(Printer::new(terms, language).text(node))),
        Cause::Unbound(name) => Some(Need::Variable(terms.name(*name).into())),
        Cause::TooManyDigits => Some(Need::MoreDigits),
        _ => None,
    };
    Halt::Fault(Arc::new(Fault { outcome: halt.outcome(), need, explanation: explainer.fault(cause, node) }))
}

/// `⟨term, state⟩`.
fn pair(term: NodeId, state: Part) -> Vec<Part> {
    vec![Part::symbols("⟨"), Part::Term(term), Part::symbols(", "), state, Part::symbols("⟩")]
}

/// `⟨term, state⟩`, or else the value, or else the state.
fn remainder(term: Option<NodeId>, value: Option<String>, state: Part) -> Vec<Part> {
    match term {
        Some(term) => pair(term, state),
        None => vec![value.map_or(state, Part::Value)],
    }
}

fn judgement(left: Vec<Part>, arrow: &'static str, right: Vec<Part>) -> Vec<Part> {
    left.into_iter().chain([Part::Arrow(arrow.into())]).chain(right).collect()
}
