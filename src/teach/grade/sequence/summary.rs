//! The last object of a trace in JSON, which says again how the run ended.

use crate::run::{Outcome, Part, Reach, StateView};
use crate::syntax::value::Value;
use crate::teach::grade::answer::Written;
use crate::teach::grade::compare::{Reader, ungrouped};
use crate::teach::grade::position::Position;

pub fn fault(written: &Written, last: &Position, has_repeated: bool, reader: &mut Reader) -> Option<String> {
    let (formula, halt) = (last.formula(), last.ways().err());
    let spell = |value: &Value| value.spell(formula.spelling);
    let listed = |values: &mut dyn Iterator<Item = &Value>| values.map(spell).collect::<Vec<_>>().join(", ");
    let mut is_right = |(key, own): &&(&str, Option<String>)| {
        let Some(own) = own else { return true };
        let is = |right: &str| ungrouped(own) == ungrouped(right);
        match *key {
            "outcome" if own == Outcome::Loops.id() => has_repeated,
            "outcome" => match &halt {
                Some(halt) => is(halt.outcome().id()),
                None => own == "running" || own == Outcome::Limit.id(),
            },
            "steps" => is(&last.steps.to_string()),
            "output" => is(&listed(&mut last.output.iter())),
            "input" => is(&listed(&mut last.here.unread_input())),
            "value" => last.here.value().is_some_and(|value| is(&spell(&value))),
            "configuration" => {
                reader.fit(own, &last.here.show(Reach::Whole, None).formula.parts, &formula).holds()
            }
            _ => {
                let state = StateView::of(
                    last.here.result().iter().map(|(name, it)| (name.clone(), spell(it))).collect(),
                );
                reader.fit_as_shaped(own, &[Part::State(state.into())], &formula).holds()
            }
        }
    };
    written
        .fields
        .iter()
        .find(|field| !is_right(field))
        .map(|(key, _)| format!("The steps are right, but the `{key}` after them is not."))
}
