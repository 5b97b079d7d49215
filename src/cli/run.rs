//! `whilst run`: what a program writes, and then its result.

use super::arguments::{Destination, Program};
use super::console::Console;
use super::session::{Session, describe_stop};
use super::{Exit, Failure};
use crate::load::Options;

#[derive(clap::Args)]
pub struct Run {
    #[command(flatten)]
    program: Program,
    #[command(flatten)]
    options: Options,
    #[command(flatten)]
    destination: Destination,
}

impl Run {
    pub fn execute(self, console: &Console) -> Result<Exit, Failure> {
        let loaded = console.load(&self.program.origin(console)?, &self.options)?;
        let format = self.destination.format();
        let mut out = self.program.open_output(self.destination.output.as_deref(), console)?;
        let mut session = Session::new(&loaded, true, console);
        session.advance(u64::MAX, |session| {
            if format.lists_output() || session.output.is_empty() {
                return Ok(());
            }
            if out.is_terminal {
                session.progress.clear();
            }
            let mut values = session.output.drain(..).map(|value| value.spell(loaded.program.language));
            out.write(|out, _| values.try_for_each(|value| writeln!(out, "{value}")))
        })?;
        let halt = session.halt(u64::MAX);
        let summary = session.summary(halt.as_ref());
        out.write(|out, look| format.write_result(out, &summary, look))?;
        out.finish()?;
        let exit = session.report(halt.as_ref(), &summary);
        if !summary.has_result() {
            console.say(&describe_stop(&summary.machine));
        }
        Ok(exit)
    }
}
