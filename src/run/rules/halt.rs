//! How the engine's searches end, put into words.

use std::sync::Arc;

use super::{Shared, Stepper};
use crate::rules::view::{BRIEF, Failure, View, explain_stop, remark_on_abrupt};
use crate::rules::{Configuration, End, Excess, Reason, Search, Stop, Wish};
use crate::run::{Configuration as _, Explanation, Fault, Halt, Need, Outcome, Reach, Replay, Schema};
use crate::syntax::Source;
use crate::syntax::text::counted;

/// A stuck configuration must be one whose search recorded.
pub fn of_step(end: End, shared: &Shared, here: &Configuration) -> Halt {
    let mut view = View::new(&shared.setup, here.heap(), BRIEF);
    let whole = view.spell(here.term(), BRIEF);
    view.letters.extend(shared.lettered_state(&view, here.term(), false));
    match end {
        End::Abrupt => {
            let usual = || format!("the run has come to {whole}, which the rules call abrupt");
            let reason = remark_on_abrupt(&shared.setup.definition).map_or_else(usual, str::to_owned);
            let parts = here.term_and_state().0.into_iter().chain(here.heap().parts(here.term()));
            let span = parts.filter_map(|part| view.span(part)).find(|span| !span.range().is_empty());
            fault(Outcome::Abrupt, None, Explanation { reason, span, ..Explanation::default() })
        }
        End::Stuck { .. } => {
            let mut failure = view.failure(&here.search.failures(), &whole);
            failure.span = failure.span.or_else(|| view.span(here.term_and_state().0?));
            stuck(end, failure, shared)
        }
        _ => of_search(end, shared, &here.search, &whole),
    }
}

/// `goal` names what has no derivation.
pub fn of_search(end: End, shared: &Shared, search: &Search, goal: &str) -> Halt {
    match end {
        End::Final | End::Abrupt | End::NoSuchStep => Halt::Terminal,
        End::Stuck { .. } => stuck(
            end,
            View::new(&shared.setup, &search.heap, BRIEF).failure(&search.failures(), goal),
            shared,
        ),
        End::Stopped(stop) => stopped(stop, shared),
    }
}

pub fn no_such_step(here: &Stepper) -> Halt {
    const MOST_LISTED: u32 = 20;
    let count = here.choice().map_or(0, |choice| choice.count);
    let line = |number| {
        let (taking, nowhere) = (here.taking(number), Source::new("", ""));
        let rules = taking.derive(Reach::Whole).ok()?.rules();
        Some(format!(
            "  {number}  {}  {}",
            Schema::list(&rules, false),
            taking.duplicate().step(&nowhere).ok()?.subject
        ))
    };
    let wished = if let Wish::Number(number) = here.wish() { number } else { 0 };
    let reason = format!(
        "--choose asks for step {wished} after {}, where there are {count}",
        counted(here.steps(), "step")
    );
    let details =
        (1..=count.min(MOST_LISTED)).filter_map(line).chain((count > MOST_LISTED).then(|| "  …".into()));
    fault(
        Outcome::Stuck,
        Some(Need::OtherChoice),
        Explanation { reason, details: details.collect(), ..Explanation::default() },
    )
}

pub fn too_much_toil(steps: u64) -> Halt {
    let what = format!(
        "the derivations have grown so long that {steps} steps have taken all the work that is allowed"
    );
    fault(Outcome::Limit, None, Explanation::of_limit(what, "steps"))
}

fn fault(outcome: Outcome, need: Option<Need>, explanation: Explanation) -> Halt {
    Halt::Fault(Arc::new(Fault { outcome, need, explanation }))
}

const MORE_INPUT: &str = "give it more, as in --input '1 2 3'";

fn stuck(end: End, failure: Failure, shared: &Shared) -> Halt {
    let Failure { reason, premise, mut mend, span, unbound, is_remark, lines } = failure;
    let is_given = |name: &String| shared.setup.settings.initial.iter().any(|(given, _)| given == name);
    let need = match unbound.filter(|name| shared.has_state() && !is_given(name)) {
        _ if end == (End::Stuck { has_starved: true }) => {
            mend = Some(MORE_INPUT.into());
            Some(Need::Input("read".into()))
        }
        Some(name) if shared.setup.can_start_with(&name) => {
            let give = format!("give it a value before it is read, or start with --set {name}=1");
            mend = Some(mend.map_or(give.clone(), |near| format!("{near} If not, {give}")));
            Some(Need::Variable(name))
        }
        _ => None,
    };
    let details = match lines.len() {
        0 | 1 => Vec::new(),
        // Whoever did not write the rules is better served by the cause alone. `:why-not` has the rest.
        _ if is_remark || !shared.about.has_free_forms => Vec::new(),
        _ => std::iter::once("Why not?".into()).chain(lines.iter().map(|line| format!("  {line}"))).collect(),
    };
    let premise = premise.filter(|premise| *premise != reason && !is_remark);
    fault(Outcome::Stuck, need, Explanation { reason, premise, mend, span, details })
}

fn stopped(stop: Stop, shared: &Shared) -> Halt {
    let (reason, flag) = explain_stop(stop, &shared.setup);
    if stop.reason == Reason::NeedsInput {
        let explanation = Explanation { reason, mend: Some(MORE_INPUT.into()), ..Explanation::default() };
        return fault(Outcome::Stuck, Some(Need::Input("read".into())), explanation);
    }
    let need = (stop.reason == Reason::Excess(Excess::Digits)).then_some(Need::MoreDigits);
    match flag {
        Some(flag) => fault(Outcome::Limit, need, Explanation::of_limit(reason, flag)),
        None => fault(Outcome::Limit, need, Explanation { reason, ..Explanation::default() }),
    }
}
