//! `whilst [FILE]`: the debugger, where there is a terminal for it.

use super::console::Console;
use super::trace::Trace;
use super::{Exit, Failure};

pub fn debug(arguments: Trace, console: &Console) -> Result<Exit, Failure> {
    arguments.execute(console)
}
