//! `whilst tree`: the big-step derivation tree, or the tree of one ⇛ step.

use super::arguments::{Destination, Naming, Pasting, Program};
use super::console::Console;
use super::evaluator::Evaluator;
use super::exit::{Exit, Failure};
use super::output::Output;
use super::session::{Session, require_steps};
use crate::load::{Loaded, Options};
use crate::render::{Document, Proof};
use crate::run::{Halt, Reach, Window, verdict};
use crate::syntax::Diagnostic;
use crate::timeline::Timeline;

#[derive(clap::Args)]
pub struct Tree {
    #[command(flatten)]
    program: Program,
    #[command(flatten)]
    options: Options,
    /// Print the tree of the one step that leads to configuration N
    #[arg(long, value_name = "N", value_parser = step_number, help_heading = "Output")]
    step: Option<u64>,
    /// Leave out the premises that lie more than N levels above the conclusion
    #[arg(long, value_name = "N", conflicts_with = "step", help_heading = "Output")]
    depth: Option<u64>,
    /// Stop after N judgements; 0 lifts the limit [default: 10000, or fewer for a very large program]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_nodes: Option<usize>,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    naming: Naming,
    #[command(flatten)]
    pasting: Pasting,
}

impl Tree {
    pub fn execute(self, console: &Console) -> Result<Exit, Failure> {
        self.pasting.is_fragment(self.destination.format())?;
        let loaded = console.load(&self.program.origin(console)?, &self.options)?;
        match self.step {
            Some(step) => {
                require_steps(&loaded)?;
                self.one_step(step, &loaded, Session::stepping(&loaded, false, console), console)
            }
            // The reduction can prove that the tree has no end.
            None if loaded.about().trees_count_steps => {
                self.whole_run(&loaded, Session::stepping(&loaded, true, console), console)
            }
            None => self.whole_run(&loaded, Session::deriving(&loaded, console)?, console),
        }
    }

    /// Opens where the tree goes, and runs the program once to gather its input and see how it ends.
    fn prepare(&self, session: &mut Session<impl Evaluator>, console: &Console) -> Result<Output, Failure> {
        let out = self.program.open_output(self.destination.output.as_deref(), session.loaded, console)?;
        session.advance_quietly(self.step.unwrap_or(u64::MAX))?;
        session.take_unread_input(self.destination.format());
        Ok(out)
    }

    fn write(&self, proof: &Proof, loaded: &Loaded, mut out: Output) -> Result<(), Failure> {
        let format = self.destination.format();
        let is_fragment = self.pasting.is_fragment(format)?;
        let document = Document { is_fragment, ..self.naming.document(loaded, true, out.look) };
        out.write(|out, _| format.write_proof(out, proof, &document))?;
        out.finish()
    }

    fn one_step(
        &self,
        step: u64,
        loaded: &Loaded,
        mut session: Session<Timeline>,
        console: &Console,
    ) -> Result<Exit, Failure> {
        let out = self.prepare(&mut session, console)?;
        let last = session.evaluator.reached();
        let before = session.evaluator.at(step - 1);
        if let Some(derivation) = before.derive(Reach::Whole).ok().filter(|_| step <= last) {
            self.write(&Proof::of_step(step, &*derivation), loaded, out)?;
            let mut summary = session.summary(None);
            console.say(&session.account_for_choices(&mut summary, self.destination.format()));
            return Ok(Exit::Success);
        }
        console.note(Diagnostic::error(format!("there is no step {step}: the last is step {last}")));
        let halt = session.halt_at(step);
        let summary = session.summary(halt.as_ref());
        Ok(session.report(halt.as_ref(), &summary).max(Exit::Usage))
    }

    fn whole_run(
        &self,
        loaded: &Loaded,
        mut session: Session<impl Evaluator>,
        console: &Console,
    ) -> Result<Exit, Failure> {
        let out = self.prepare(&mut session, console)?;
        let (halt, mut settings) = (session.evaluator.halt().cloned(), session.settings_to_replay());
        if let Some(Halt::Loops { again, .. }) = halt {
            settings.limits.steps = again;
        }
        let judgements = match self.max_nodes {
            Some(0) => usize::MAX,
            given => given.unwrap_or_else(|| usual_judgements(loaded)),
        };
        let window =
            Window { levels: self.depth.unwrap_or(u64::MAX), judgements, values: None, can_expand: false };
        let tree = session.record(&settings, window)?;
        let summary = session.summary(halt.as_ref());
        let is_full = tree.is_full;
        let mut proof = Proof::of_run(tree);
        if let (Some(Halt::Loops { .. }), Some(reason)) = (&halt, &summary.reason) {
            proof.remarks = vec![verdict(summary.outcome, reason)];
        }
        let size = proof.claims.len() as u64;
        if self.destination.format().is_too_long(size) && !is_full {
            let warning = Diagnostic::warning(format!("this export has {size} judgements, too many to read"));
            console.note(warning.help("narrow it with --depth N or smaller values in --set"));
        }
        self.write(&proof, loaded, out)?;

        let exit = session.report(halt.as_ref(), &summary);
        if !is_full {
            return Ok(exit);
        }
        let error = Diagnostic::error(format!("limit: the tree stops after {judgements} judgements"));
        console.note(error.help("narrow it with --depth N or smaller values in --set, or raise --max-nodes"));
        Ok(Exit::Endless)
    }
}

fn step_number(typed: &str) -> Result<u64, &'static str> {
    typed.parse().ok().filter(|step| *step > 0).ok_or("steps are numbered from 1")
}

/// Every judgement holds a term and two states, so a huge program has room for fewer.
fn usual_judgements(loaded: &Loaded) -> usize {
    const ROOM: usize = 10_000_000;
    let terms = &loaded.program.terms;
    let size = terms.subterms(loaded.program.root).count() + 10 * terms.name_count();
    (ROOM / size).clamp(10, 10_000)
}
