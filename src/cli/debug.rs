//! `whilst [FILE]`: the debugger, where there is a terminal for it.

use std::io::{self, IsTerminal};

use super::console::{Console, is_dumb_terminal};
use super::exit::{Exit, Failure};
use super::feed::piped_input;
use super::trace::Trace;
use crate::load::leave_drafts;
use crate::tui;

pub fn debug(arguments: Trace, console: &Console) -> Result<Exit, Failure> {
    if !io::stdout().is_terminal() || is_dumb_terminal() || arguments.asks_for_text() {
        return arguments.execute(console);
    }
    let Trace { program, mut options, .. } = arguments;
    let mut start = None;
    if program.is_given() {
        let origin = program.origin(console)?;
        let mut loaded = console.load(&origin, &options)?;
        // Piped input can be read only once, and has to outlast a reload.
        if let Some(input) = piped_input(&loaded, console)? {
            options.start.input = Some(input.clone());
            loaded.settings.input = Some(input);
        }
        start = Some((origin, loaded));
    }
    let ended = tui::run(start, options, console.look(true));
    leave_drafts();
    match ended {
        Ok(()) => Ok(Exit::Success),
        Err(error) => Err(Failure::file(format!("the debugger cannot use this terminal: {error}"))),
    }
}
