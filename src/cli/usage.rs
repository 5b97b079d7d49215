//! Which rules a run uses, for `whilst rules --for`.

use super::console::Console;
use super::exit::{Exit, Failure};
use super::session::Session;
use crate::load::Loaded;
use crate::run::{Reach, Used, Window};
use crate::syntax::Diagnostic;

/// Each use of a rule is derived, which is far slower than running, so only so many are unless `--max-steps` says.
const USUAL_USES: usize = 200_000;
const STEPS_AT_A_TIME: u64 = 250;
/// A rule that stands further from the axiom was nearer to it in another step.
const REACH: Reach = Reach::Frames(500);

/// The rules, and how the run ended. What is amiss with that has been said.
pub fn of_steps(loaded: &Loaded, is_limited: bool, console: &Console) -> Result<(Used, Exit), Failure> {
    let (mut session, mut used) = (Session::stepping(loaded, true, console), Used::default());
    let (mut done, mut uses) = (0, 0);
    loop {
        let target = done + STEPS_AT_A_TIME;
        session.advance_quietly(target)?;
        let (mut here, last) = (session.evaluator.at(done), session.evaluator.reached().min(target));
        while here.steps() < last {
            let Ok(derivation) = here.derive(REACH) else { break };
            let rules = derivation.rules();
            uses += rules.len();
            used.ids.extend(rules.iter().map(|rule| rule.id.clone()));
            here = derivation.into_next();
        }
        if let Some(halt) = session.halt_at(target) {
            let summary = session.summary(Some(&halt));
            return Ok((used, session.report(Some(&halt), &summary)));
        }
        done = target;
        if uses > USUAL_USES && !is_limited {
            session.progress.clear();
            return Ok((used, cut_short(&format!("{done} steps"), console)));
        }
    }
}

pub fn of_tree(loaded: &Loaded, is_limited: bool, console: &Console) -> Result<(Used, Exit), Failure> {
    let mut session = Session::deriving(loaded, console)?;
    session.advance_quietly(u64::MAX)?;
    let settings = session.settings_to_replay();
    let given = usize::try_from(settings.limits.last_step()).unwrap_or(usize::MAX);
    let judgements = if is_limited { given.max(USUAL_USES) } else { USUAL_USES };
    let window = Window { levels: u64::MAX, judgements, values: Some(0), can_expand: false };
    let tree = session.record(&settings, window)?;
    let rules = tree.claims.iter().filter_map(|claim| claim.rule.as_ref());
    let used = Used { is_natural: true, ids: rules.map(|rule| rule.id.clone()).collect() };
    let summary = session.summary(Some(&tree.halt));
    let exit = session.report(Some(&tree.halt), &summary);
    Ok((used, if tree.is_full { cut_short(&format!("{judgements} judgements"), console) } else { exit }))
}

fn cut_short(how_many: &str, console: &Console) -> Exit {
    let error = Diagnostic::error(format!("limit: these are the rules of only the first {how_many}"));
    console.note(error.help("follow more with --max-steps N, or give smaller values in --set"));
    Exit::Endless
}
