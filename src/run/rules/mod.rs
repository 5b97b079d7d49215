//! A rule file behind the seam.

mod claims;
mod coming;
mod conditions;
mod derivation;
mod edited;
mod exploration;
mod formula;
mod halt;
mod natural;
mod outline;
mod probe;
mod quiz;
mod search;
mod shared;
mod sheet;
mod stepper;
mod view;
mod why_not;

use std::sync::Arc;

pub use sheet::sheet;
pub use stepper::Stepper;

use super::{About, Evaluation, Here, Letter, Semantics, Settings, Sheet, Used};
use crate::rules::{Configuration, Definition, Feed, Setup, highlight, read_program};
use crate::syntax::language::Language;
use crate::syntax::term::{Program, ShapeId, Span};
use crate::syntax::value::Value;
use crate::syntax::{Class, Parsed, Source};
use shared::Shared;

/// About how many steps of the machine take as long as one goal of the engine.
const EFFORT_OF_A_GOAL: u64 = 4;

#[derive(Debug)]
struct FromFile {
    definition: Arc<Definition>,
    about: Arc<About>,
}

pub fn from_file(definition: &Arc<Definition>) -> Arc<dyn Semantics> {
    Arc::new(FromFile { definition: Arc::clone(definition), about: Arc::new(about(definition)) })
}

/// A bundled file, standing in for the machine. Results and JSON are those of the language.
pub fn as_built_in(definition: &Arc<Definition>, language: Language) -> Arc<dyn Semantics> {
    let about = About {
        trees_count_steps: false,
        counts_fine_steps: false,
        ..About::clone(&super::machine::about(language))
    };
    Arc::new(FromFile { definition: Arc::clone(definition), about: Arc::new(about) })
}

fn about(definition: &Definition) -> About {
    let path = definition.files[0].source.name.as_str();
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path);
    let tokens = definition.step.iter().flat_map(|step| &definition.grammar.form(*step).shape.items);
    let arrow: Vec<&str> = tokens.filter_map(|item| item.token.as_deref()).collect();
    let state = definition.starts.iter().chain(&definition.naturals).find_map(|entry| entry.state.as_ref());
    let letter = Letter::new(state.map_or("σ", |(letter, _)| letter), "state");
    About {
        id: name.strip_suffix(".rules").unwrap_or(name).into(),
        title: definition.title.clone().unwrap_or_else(|| name.into()),
        spelling: definition.reader.unwrap_or(Language::While),
        arrow: arrow.concat(),
        state_letter: letter.clone(),
        ascii_state_letter: letter,
        has_steps: definition.step.is_some(),
        trees_count_steps: false,
        has_rule_sets: false,
        has_fine_steps: definition.switches.iter().any(|switch| switch == "--fine"),
        counts_fine_steps: false,
        means_its_streams: false,
        has_free_forms: true,
    }
}

impl FromFile {
    fn shared(&self, program: &Program, settings: &Settings) -> Arc<Shared> {
        Arc::new(Shared::new(&self.about, Setup::as_far_as_fits(&self.definition, program, settings).0))
    }
}

impl Semantics for FromFile {
    fn about(&self) -> &Arc<About> {
        &self.about
    }

    fn objection(&self, program: &Program, settings: &Settings) -> Option<String> {
        match Setup::new(&self.definition, program, settings) {
            Ok(setup) => Configuration::new(&setup).err().map(|_| {
                "the first configuration cannot be built: a function in `start` has no value for this program"
                    .into()
            }),
            Err(why) => Some(why),
        }
    }

    fn start(&self, program: &Program, settings: &Settings) -> Here {
        Box::new(Stepper::new(self.shared(program, settings)))
    }

    fn evaluation(&self, program: &Program, settings: &Settings) -> Option<Box<dyn Evaluation>> {
        natural::evaluation(self.shared(program, settings))
    }

    fn sheet(&self, _: &Settings, ascii: bool) -> Sheet {
        sheet(&self.definition, ascii, None)
    }

    fn sheet_of_run(&self, _: &Settings, ascii: bool, used: &Used) -> Sheet {
        sheet(&self.definition, ascii, Some(used))
    }

    fn read_term(&self, text: &str, _: &Program) -> Parsed {
        read_program(&self.definition, &Source::new("", text), None)
    }

    fn binders(&self, form: ShapeId) -> &[(usize, usize)] {
        self.definition.grammar.forms.get(form as usize).map_or(&[], |form| &form.binders)
    }

    fn highlight(&self, source: &Source) -> Vec<(Span, Class)> {
        highlight(&self.definition, source)
    }

    fn reads_input(&self, program: &Program) -> bool {
        self.definition.may_read(program)
    }

    fn can_store(&self, value: &Value) -> bool {
        value.is_integer()
    }
}

/// Lends the input to the engine.
#[inline(always)]
fn with_feed<T>(outside: &super::Outside, act: impl FnOnce(Feed) -> T) -> T {
    act(Feed { value_at: &|index| outside.input.get(index).cloned(), may_grow: outside.input_is_open })
}
