//! Why one rule does or does not take part in the coming step.

use super::formula::Setter;
use super::{Stepper, with_feed};
use crate::rules::view::{BRIEF, View};
use crate::rules::{End, Record, Recording};
use crate::run::Part;

/// How many of a configuration's steps are looked through.
const MOST_STEPS: usize = 200;
const RECORDED_GOALS: usize = 200_000;

pub struct Verdict {
    /// It may be part of some step from here.
    pub may_apply: bool,
    pub lines: Vec<String>,
}

pub fn verdict(here: &Stepper, rule: &str) -> Verdict {
    let (shared, mut copy) = (&here.shared, here.now.clone());
    let named = || shared.setup.definition.named_rules().filter(|(.., name)| name.id == rule);
    let name = named().next().map_or(rule, |(.., name)| &name.shown);
    let watched: Vec<_> = named().map(|(clause, ..)| clause).collect();
    let said = |may_apply, line: String| Verdict { may_apply, lines: vec![line] };

    let recording = Recording { watched: watched.clone(), ..Recording::within(RECORDED_GOALS, usize::MAX) };
    let mut end = copy.begin(Some(recording)).err();
    for number in 0..MOST_STEPS {
        let Ok(step) =
            with_feed(&here.outside, |feed| copy.search.solve(number, feed)).map_err(|it| end = Some(it))
        else {
            break;
        };
        let mut waiting = vec![copy.search.record(step.proof)];
        while let Some(record) = waiting.pop() {
            match (watched.contains(&record.clause_id()), number) {
                (true, 0) => {
                    return said(true, format!("[{name}] applies: the first possible step uses it."));
                }
                (true, _) => {
                    return said(true, format!("[{name}] applies, in possible step {}.", number + 1));
                }
                _ => waiting.extend(record.premises()),
            }
        }
    }
    if !matches!(end, Some(End::Stuck { .. })) {
        return said(
            true,
            format!("No step that was found uses [{name}], but the search for more was given up."),
        );
    }

    let view = || {
        let mut view = View::new(&shared.setup, copy.heap(), BRIEF);
        view.letters.extend(shared.lettered_state(&view, copy.term(), false));
        view
    };
    let account = |attempt: Record| match attempt.is_proof() {
        true => {
            let mut setter = Setter::new(view(), Some(6));
            let parts = setter.judgement(attempt.clause().owner, &attempt.inputs(), attempt.result(), None);
            let formula = setter.finish()(parts);
            let judgement = Part::join(&formula.parts, formula.printer().budget(32));
            vec![format!("[{name}] derives {judgement}, but no step is derived from that")]
        }
        false => view().failure(&[attempt], "").lines,
    };
    let lines: Vec<String> = copy.search.sightings().into_iter().flat_map(account).collect();
    if lines.is_empty() {
        let schema = watched.iter().find_map(|clause| shared.schemas()[*clause as usize].as_ref());
        let conclusion = schema.map_or("", |schema| &schema.conclusion);
        let fits = "which fits neither this configuration nor any premise that a rule asks for here";
        return said(false, format!("[{name}] concludes {conclusion}, {fits}."));
    }
    Verdict { may_apply: false, lines }
}
