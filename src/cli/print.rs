//! `whilst print`: the program as it was understood.

use std::path::PathBuf;

use super::arguments::Program;
use super::console::Console;
use super::{Exit, Failure};
use crate::load::{Options, option_comments};
use crate::render::text;

#[derive(clap::Args)]
pub struct Print {
    #[command(flatten)]
    program: Program,
    #[command(flatten)]
    options: Options,
    /// Write the program to this file
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,
}

impl Print {
    pub fn execute(self, console: &Console) -> Result<Exit, Failure> {
        let loaded = console.load(&self.program.origin(console)?, &self.options)?;
        let mut out = self.program.open_output(self.output.as_deref(), console)?;
        out.write(|out, look| {
            // Of the comments, only these change how the program runs.
            for (_, options) in option_comments(&loaded.source) {
                text::write_line(out, &format!("// whilst: {options}"), look)?;
            }
            text::write_program(out, &loaded.program, look)
        })?;
        out.finish().map(|()| Exit::Success)
    }
}
