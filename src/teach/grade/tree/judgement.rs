//! Whether a node of an answer's tree is a true judgement, side by side.

use std::rc::Rc;

use crate::run::{Claim, Formula, Part, StateView};
use crate::syntax::text::quoted;
use crate::syntax::to_ascii;
use crate::teach::grade::answer::text::is_dots;
use crate::teach::grade::answer::{Link, Written};
use crate::teach::grade::compare::{Difference, Fit, Reader, sides, ungrouped};

const GIVEN_KEYS: [&str; 2] = ["term", "before"];

pub struct Sides {
    pub given: Fit,
    /// `None` if the answer leaves it open.
    pub result: Option<Fit>,
}

/// Whether it only stands for what is left out.
pub fn is_gap(text: &str) -> bool {
    is_dots(text)
        || text.contains("the run stops here")
        || ["?", "stuck", "(stuck)", "⊥"].contains(&text.trim())
}

/// The first thing that could stand before its arrow, if it has one.
pub fn given<'t>(written: &'t Written, reader: &Reader) -> Option<&'t str> {
    let start = &reader.exercise.start_formula;
    sides(&written.text, start.sides().1.first(), &reader.exercise.notation).first().map(|(given, _)| *given)
}

/// Whether its arrow stands for several steps.
pub fn is_starred(written: &Written, reader: &Reader) -> bool {
    let after = given(written, reader).and_then(|given| written.text.strip_prefix(given)).unwrap_or_default();
    matches!(
        reader.exercise.notation.link(after.trim_start()),
        Some((Link::AtLeast(_) | Link::Steps(2..), _))
    )
}

/// Whether its arrow is spelled as that of this judgement.
pub fn has_arrow_of(written: &Written, judgement: &Formula) -> bool {
    let Some(Part::Arrow(arrow)) = judgement.sides().1.first() else { return false };
    written.text.contains(&**arrow) || written.text.contains(&*to_ascii(arrow)) && written.text.contains("|-")
}

pub fn is_given(written: &Written, claim: &Claim, reader: &mut Reader) -> bool {
    let (formula, (given, result)) = (&claim.judgement, claim.judgement.sides());
    reader.hastily(|reader| match result.first() {
        _ if !written.fields.is_empty() => fit_fields(written, claim, true, reader),
        None => reader.fit(&written.text, given, formula),
        arrow => {
            let ways = sides(&written.text, arrow, &reader.exercise.notation);
            let fits = ways.into_iter().map(|(own, _)| reader.fit(own, given, formula));
            fits.into_iter().find(Fit::holds).unwrap_or(Fit::Differs(Difference::default()))
        }
    })
}

pub fn fit(written: &Written, claim: &Claim, reader: &mut Reader) -> Sides {
    let (formula, (given, result)) = (&claim.judgement, claim.judgement.sides());
    if !written.fields.is_empty() {
        let is_open = written.fields.iter().all(|(key, own)| *key != "after" || own.is_none());
        let result = (!is_open || claim.after.is_none()).then(|| fit_fields(written, claim, false, reader));
        return Sides {
            given: fit_fields(written, claim, true, reader),
            result: result.filter(|it| !is_open || !it.holds()),
        };
    }
    let Some((arrow, result)) = result.split_first() else {
        return Sides { given: reader.fit(&written.text, given, formula), result: Some(Fit::Same) };
    };
    let mut best =
        Sides { given: Fit::Unreadable(format!("{} has no arrow", quoted(&written.text))), result: None };
    let cost = |it: &Sides| (it.given.distance(), it.result.as_ref().map_or(0, Fit::distance));
    for (index, (own, own_result)) in
        sides(&written.text, Some(arrow), &reader.exercise.notation).into_iter().enumerate()
    {
        let is_unknown = claim.after.is_none();
        let is_open = is_gap(own_result)
            || is_unknown && ungrouped(own_result) == ungrouped(&Part::join(result, formula.printer()));
        let result = match (is_open, is_unknown) {
            (true, _) => None,
            (_, true) => Some(Fit::Differs(Difference::default())),
            _ => Some(reader.fit(own_result, result, formula)),
        };
        let found = Sides { given: reader.fit(own, given, formula), result };
        if index == 0 || cost(&found) < cost(&best) {
            best = found;
        }
    }
    best
}

fn fit_fields(written: &Written, claim: &Claim, is_given: bool, reader: &mut Reader) -> Fit {
    let fields =
        written.fields.iter().filter(|(key, _)| GIVEN_KEYS.contains(key) == is_given).cloned().collect();
    let (formula, after) = (&claim.judgement, claim.after.as_ref());
    let state = |state: &Rc<StateView>| Part::State(StateView::of(state.bindings.clone()).into());
    let is_free = !reader.exercise.notation.is_built_in;
    reader.fit_fields(&Written { text: String::new(), fields }, formula, |key| {
        Some(vec![match key {
            "judgement" => return is_free.then(|| formula.parts.clone()),
            "term" => Part::Term(claim.term?),
            "before" => state(&claim.before),
            "after" => state(&after?.state),
            "next" => Part::Term(after?.term?),
            "value" => Part::Value(after?.value.clone()?),
            _ => Part::Label(after?.abrupt.clone()?),
        }])
    })
}
