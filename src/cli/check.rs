//! `whilst check`: diagnostics only.

use std::path::PathBuf;

use super::arguments::Program;
use super::console::Console;
use super::platform::Platform;
use super::{Exit, Failure};
use crate::load::Options;

#[derive(clap::Args)]
pub struct Check {
    #[command(flatten)]
    program: Program,
    /// More files
    #[arg(value_name = "FILE")]
    others: Vec<PathBuf>,
    #[command(flatten)]
    options: Options,
}

impl Check {
    pub fn execute(mut self, console: &Console) -> Result<Exit, Failure> {
        let check = |program: Program| match program
            .origin(console)
            .and_then(|it| console.load(&it, &self.options))
        {
            Ok(_) => Exit::Success,
            Err(failure) => failure.report(console),
        };
        let first = self.program.file.take();
        let unfiled = first.is_none().then_some(self.program);
        let files = Platform::HERE.expand_wildcards(first.into_iter().chain(self.others).collect());
        let programs = unfiled.into_iter().chain(files.into_iter().map(Program::from_file));
        Ok(programs.map(check).fold(Exit::Success, Exit::max))
    }
}
