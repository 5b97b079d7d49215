//! `whilst examples`: the built-in programs.

use super::console::Console;
use super::exit::{Exit, Failure};
use super::output::Output;
use crate::load::{EXAMPLES, Example};
use crate::render::text::write_line;

#[derive(clap::Args)]
pub struct Examples {
    /// The example to print; `whilst --example NAME` opens it
    #[arg(value_name = "NAME", value_parser = Example::named)]
    example: Option<&'static Example>,
}

impl Examples {
    pub fn execute(self, console: &Console) -> Result<Exit, Failure> {
        let mut out = Output::standard(console);
        if let Some(example) = self.example {
            out.write(|out, look| example.text.lines().try_for_each(|line| write_line(out, line, look)))?;
            return Ok(Exit::Success);
        }
        let width = EXAMPLES.iter().map(|example| example.name.len()).max().unwrap_or(0);
        let mut lines = EXAMPLES
            .iter()
            .map(|example| format!("{:width$}  {:5}  {}", example.name, example.language(), example.summary));
        out.write(|out, look| lines.try_for_each(|line| write_line(out, &line, look)))?;
        if out.is_terminal {
            console.say("\nOpen one with: whilst --example factorial\n");
        }
        Ok(Exit::Success)
    }
}
