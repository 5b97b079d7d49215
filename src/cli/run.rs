//! `whilst run`: what a program writes, and then its result.

use super::arguments::{Destination, Program, Semantics};
use super::console::Console;
use super::evaluator::Evaluator;
use super::exit::{Exit, Failure};
use super::session::Session;
use crate::load::{Loaded, Options};

#[derive(clap::Args)]
pub struct Run {
    #[command(flatten)]
    program: Program,
    /// Which rules give the result
    #[arg(long, ignore_case = true, default_value = "reduction")]
    semantics: Semantics,
    #[command(flatten)]
    options: Options,
    #[command(flatten)]
    destination: Destination,
}

impl Run {
    pub fn execute(self, console: &Console) -> Result<Exit, Failure> {
        self.destination.text_or_json("run")?;
        let loaded = console.load(&self.program.origin(console)?, &self.options)?;
        match self.semantics {
            Semantics::Reduction if loaded.about().has_steps => {
                self.finish(Session::stepping(&loaded, true, console), &loaded, console)
            }
            _ => self.finish(Session::deriving(&loaded, console)?, &loaded, console),
        }
    }

    fn finish(
        &self,
        mut session: Session<impl Evaluator>,
        loaded: &Loaded,
        console: &Console,
    ) -> Result<Exit, Failure> {
        let format = self.destination.format();
        let mut out = self.program.open_output(self.destination.output.as_deref(), loaded, console)?;
        session.advance(u64::MAX, |session| {
            if format.lists_output() || session.output.is_empty() {
                return Ok(());
            }
            if out.is_terminal {
                session.progress.clear();
            }
            let mut values = session.output.drain(..).map(|value| value.spell(loaded.about().spelling));
            out.write(|out, look| values.try_for_each(|value| writeln!(out, "{}", look.spell(&value))))
        })?;
        session.take_unread_input(format);
        let halt = session.evaluator.halt().cloned();
        let mut summary = session.summary(halt.as_ref());
        let other_runs = session.account_for_choices(&mut summary, format);
        out.write(|out, look| format.write_result(out, &summary, look))?;
        out.finish()?;
        let exit = session.report(halt.as_ref(), &summary);
        if !summary.has_result() {
            console.say(&session.evaluator.describe_stop());
        }
        console.say(&other_runs);
        Ok(exit)
    }
}
