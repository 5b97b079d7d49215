//! What is said on standard error, also while a program is loaded, and how text may look.

use std::env;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use clap::ColorChoice;

use super::exit::{Exit, Failure};
use super::platform::enable_ansi;
use crate::load::{self, LoadError, Loaded, Options, Origin, ReadRules, RuleChoice};
use crate::syntax::text::printable_lines;
use crate::syntax::{Diagnostic, Look, Source, render_diagnostics};

pub struct Console {
    ascii: bool,
    color: ColorChoice,
    obeys_escapes: bool,
}

impl Console {
    pub fn new(ascii: bool, color: ColorChoice) -> Self {
        Self { ascii, color, obeys_escapes: enable_ansi() && !is_dumb_terminal() }
    }

    pub fn look(&self, is_terminal: bool) -> Look {
        let is_unwanted = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        let color = match self.color {
            ColorChoice::Auto => is_terminal && self.obeys_escapes && !is_unwanted,
            choice => choice == ColorChoice::Always,
        };
        Look { ascii: self.ascii, color }
    }

    /// `-` is standard input, which is read here.
    pub fn origin(&self, file: &Path) -> Result<Origin, String> {
        if file != Path::new("-") {
            return Ok(Origin::File(file.into()));
        }
        let (origin, announcement) = Origin::standard_input()?;
        announcement.into_iter().for_each(|warning| self.note(warning));
        Ok(origin)
    }

    /// Loads a program, and reports its warnings or what is wrong with it.
    pub fn load(&self, origin: &Origin, options: &Options) -> Result<Loaded, Failure> {
        let loaded = load::load(origin, options).map_err(|error| self.refuse(&error))?;
        self.report(&loaded.warnings, &loaded.source);
        Ok(loaded)
    }

    /// As [`Console::load`], for rules alone.
    pub fn read_rules(&self, rules: &RuleChoice, switches: &[String]) -> Result<ReadRules, Failure> {
        let read = rules.read(switches).map_err(|error| self.refuse(&error))?;
        self.report(&read.warnings, &read.definition.files[0].source);
        Ok(read)
    }

    fn refuse(&self, error: &LoadError) -> Failure {
        self.report(&error.diagnostics, &error.source);
        Failure { exit: if error.is_wrong_usage { Exit::Usage } else { Exit::File }, message: None }
    }

    pub fn report(&self, diagnostics: &[Diagnostic], source: &Source) {
        let look = self.look(io::stderr().is_terminal());
        write_error(&render_diagnostics(diagnostics, source, look));
    }

    pub fn report_failure(&self, failure: Failure) -> Exit {
        if let Some(message) = failure.message {
            self.note(Diagnostic::error(message));
        }
        failure.exit
    }

    /// Reports something that has no place in a program.
    pub fn note(&self, diagnostic: Diagnostic) {
        self.report(&[diagnostic], &Source::new("", ""));
    }

    /// Says something without ending the line.
    pub fn say(&self, text: &str) {
        write_error(&self.look(false).spell(&printable_lines(text)));
    }
}

/// Such a terminal cannot move its cursor.
pub fn is_dumb_terminal() -> bool {
    env::var_os("TERM").is_some_and(|term| term == "dumb")
}

/// Prints the help or the version, or what is wrong with the arguments, which it may quote.
pub fn report_usage(error: &clap::Error) -> Exit {
    if error.use_stderr() {
        write_error(&printable_lines(&error.to_string()));
        return Exit::Usage;
    }
    _ = error.print();
    Exit::Success
}

fn write_error(text: &str) {
    // If standard error is closed, there is nowhere to say so.
    _ = io::stderr().write_all(text.as_bytes());
}
