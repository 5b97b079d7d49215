//! All six languages: the two semantics against each other, the printer against the parsers, and the rule files.

mod agreement;
mod author;
mod conditions;
mod course_conditions;
mod coverage;
mod definitions;
mod depth;
mod extending;
mod round_trip;
mod searching;
mod trees;

use std::sync::{Arc, OnceLock};

use crate::semantics::{Code, Dialect, Event, Halt, Limits, Machine, RuleSet, Settings};
use crate::syntax::language::Language;
use crate::syntax::term::Program;
use crate::syntax::{Notation, Source, parse};
use author::Author;

const SAMPLES: usize = 300;
const LIMITS: Limits = Limits { steps: 250, digits: 60, depth: 12, size: 0 };

/// Makes one test for each language out of a function that takes the language.
macro_rules! for_each_language {
    ($($check:ident),*) => {$(
        mod $check {
            super::super::for_each_language!(
                @tests $check in_while While in_l L in_expr4 Expr4 in_proc Proc in_mpl1 Mpl1 in_mpl2 Mpl2
            );
        }
    )*};
    (@tests $check:ident $($test:ident $language:ident)*) => {$(
        #[test]
        fn $test() {
            super::$check(crate::syntax::language::Language::$language);
        }
    )*};
}
use for_each_language;

/// A random program, and what it starts from.
struct Sample {
    text: String,
    program: Program,
    settings: Settings,
}

/// Written and parsed once, for all the tests.
fn samples(language: Language) -> impl Iterator<Item = &'static Sample> {
    static WRITTEN: [OnceLock<Vec<Sample>>; 6] = [const { OnceLock::new() }; 6];
    let mut author = Author::new(language);
    let sample = move || {
        let text = author.program();
        Sample { program: read(&text, notation_of(language)), text, settings: author.settings() }
    };
    WRITTEN[language as usize].get_or_init(|| std::iter::repeat_with(sample).take(SAMPLES).collect()).iter()
}

/// Short random programs whose first line gives their options, and which `--rules` and `--fine` those choose.
pub fn typed_programs(language: &str) -> impl Iterator<Item = ((&'static str, bool), String)> {
    const LONGEST: usize = 700;
    let language = Language::ALL.into_iter().find(|it| it.id() == language).unwrap();
    let mut author = Author::new(language);
    let variants =
        rule_sets(language).into_iter().flat_map(|rules| [(rules.id(), false), (rules.id(), true)]);
    variants.cycle().map(move |(rules, fine)| {
        let text = std::iter::repeat_with(|| author.program()).find(|text| text.len() <= LONGEST).unwrap();
        let Settings { initial, default, input, .. } = author.settings();
        let mut options = vec![format!("--lang {}", language.id())];
        options.extend(initial.iter().map(|(name, value)| format!("--set {name}={}", value.spell(language))));
        options.extend(default.map(|value| format!("--default {}", value.spell(language))));
        let input: Vec<String> = input.iter().flatten().map(|value| value.spell(language)).collect();
        options.extend((!input.is_empty()).then(|| format!("--input '{}'", input.join(" "))));
        options.extend(Dialect::of(language).fixed_rules.is_none().then(|| format!("--rules {rules}")));
        options.extend(fine.then(|| "--fine".into()));
        ((rules, fine), format!("// whilst: {}\n{text}", options.join(" ")))
    })
}

fn notation_of(language: Language) -> Notation {
    Notation::from_id(language.id()).unwrap()
}

#[track_caller]
fn read(text: &str, notation: Notation) -> Program {
    let parsed = parse(&Source::new("test", text), Some(notation));
    parsed.program.unwrap_or_else(|| panic!("{:?} in\n{text}", parsed.diagnostics))
}

fn rule_sets(language: Language) -> Vec<RuleSet> {
    Dialect::of(language).fixed_rules.map_or(RuleSet::ALL.into(), |rules| vec![rules])
}

impl Sample {
    /// The settings for each of the language's rule sets, plain and fine.
    fn variants(&self) -> impl Iterator<Item = Settings> + Clone {
        let rule_sets = rule_sets(self.program.language).into_iter();
        rule_sets
            .flat_map(|rules| [false, true].map(|fine| Settings { rules, fine, ..self.settings.clone() }))
    }

    fn compile(&self, settings: &Settings) -> Arc<Code> {
        Code::compile(&self.program, settings)
    }

    /// Enough to run a failing sample by hand.
    fn describe(&self, settings: &Settings) -> String {
        format!("\n{}\nwith {settings:?}", self.text)
    }
}

/// Every configuration of a run, the steps between them, and why there are no more.
struct Run {
    machines: Vec<Machine>,
    events: Vec<Event>,
    halt: Halt,
}

impl Run {
    fn of(code: &Arc<Code>) -> Self {
        let mut machine = Machine::new(code);
        let (mut machines, mut events) = (Vec::new(), Vec::new());
        loop {
            machines.push(machine.clone());
            match machine.step() {
                Err(halt) => return Self { machines, events, halt },
                Ok(_) if machine.steps() > code.settings.limits.steps => {
                    return Self { machines, events, halt: Halt::TooManySteps };
                }
                Ok(event) => events.push(event),
            }
        }
    }

    fn last(&self) -> &Machine {
        self.machines.last().unwrap()
    }
}
