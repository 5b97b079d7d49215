//! `whilst completions` and `whilst man`, both made from the command line's own definition.

use clap::Command;
use clap_complete::Shell;
use clap_mangen::Man;

use super::console::Console;
use super::exit::{Exit, Failure};
use super::output::Output;

#[derive(clap::Args)]
pub struct Completions {
    shell: Shell,
}

impl Completions {
    pub fn execute(self, mut whilst: Command, console: &Console) -> Result<Exit, Failure> {
        // The generator panics if a write fails, so it gets a buffer.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut whilst, "whilst", &mut script);
        Output::standard(console).write(|out, _| out.write_all(&script)).map(|()| Exit::Success)
    }
}

/// One page, with a section for each command.
pub fn man(whilst: Command, console: &Console) -> Result<Exit, Failure> {
    let command = whilst.disable_help_subcommand(true);
    let written = Output::standard(console).write(|out, _| {
        let page = Man::new(command.clone());
        page.render_title(out)?;
        page.render_name_section(out)?;
        page.render_synopsis_section(out)?;
        page.render_description_section(out)?;
        page.render_options_section(out)?;
        for inner in command.get_subcommands() {
            writeln!(
                out,
                ".SH \"WHILST {}\"\n{}",
                inner.get_name().to_uppercase(),
                inner.get_about().unwrap_or_default()
            )?;
            let mut options = Vec::new();
            Man::new(inner.clone()).render_options_section(&mut options)?;
            out.write_all(String::from_utf8_lossy(&options).replace(".SH ", ".SS ").as_bytes())?;
        }
        page.render_extra_section(out)?;
        page.render_version_section(out)
    });
    written.map(|()| Exit::Success)
}
