//! `whilst print`: the program as it was understood, or in one of L's two notations.

use std::path::PathBuf;

use super::arguments::Program;
use super::console::Console;
use super::exit::{Exit, Failure};
use crate::load::{Loaded, Options, option_comments};
use crate::render::text;
use crate::syntax::language::Language;
use crate::syntax::term::{self, Node};
use crate::syntax::{Diagnostic, Notation, parse, to_vertical};

#[derive(clap::Args)]
pub struct Print {
    #[command(flatten)]
    program: Program,
    #[command(flatten)]
    options: Options,
    /// Convert an L program to this notation
    #[arg(long, value_name = "NOTATION", ignore_case = true, help_heading = "Output")]
    to: Option<Target>,
    /// Write the program to this file
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Target {
    L,
    Vertical,
}

impl Print {
    pub fn execute(self, console: &Console) -> Result<Exit, Failure> {
        let loaded = console.load(&self.program.origin(console)?, &self.options)?;
        let refuse = |errors: Vec<Diagnostic>| {
            console.report(&errors, &loaded.source);
            Failure { exit: Exit::File, message: None }
        };
        let program = match self.to {
            Some(_) => as_l(&loaded, console).map_err(refuse)?,
            None => loaded.program.clone(),
        };
        if self.to == Some(Target::Vertical) && (program.input.is_some() || !program.state.is_empty()) {
            return Err(Failure::file(
                "the vertical notation has no place for a configuration's state and input",
            ));
        }
        let vertical = (self.to == Some(Target::Vertical)).then(|| to_vertical(&program));
        let vertical = vertical.transpose().map_err(|error| refuse(vec![*error]))?;

        // Of the comments, only these change how the program runs. One that names a notation would be wrong.
        let (comments, dropped): (Vec<_>, Vec<_>) =
            option_comments(&loaded.source).partition(|(_, options)| {
                vertical.is_none() && (self.to.is_none() || !options.contains("--lang"))
            });
        for (span, _) in dropped {
            let warning = Diagnostic::warning("the converted program does not carry these options");
            console.report(&[warning.at(span, "give them on the command line")], &loaded.source);
        }

        let mut out = self.program.open_output(self.output.as_deref(), &loaded, console)?;
        out.write(|out, look| {
            for (_, options) in &comments {
                text::write_line(out, &format!("// whilst: {options}"), look)?;
            }
            match &vertical {
                Some(tokens) => tokens.lines().try_for_each(|token| writeln!(out, "{token}")),
                None => text::write_program(out, &program, look),
            }
        })?;
        out.finish().map(|()| Exit::Success)
    }
}

/// The program in L. Many L programs are While programs too, and are taken for such when nothing says otherwise.
fn as_l(loaded: &Loaded, console: &Console) -> Result<term::Program, Vec<Diagnostic>> {
    let error = |why: &str| Diagnostic::error(format!("--to converts only L programs, and this {why}"));
    match loaded.program.language {
        _ if loaded.definition.is_some() => return Err(vec![error("is read by a rule file")]),
        Language::L => return Ok(loaded.program.clone()),
        Language::While if loaded.program.state.is_empty() => {}
        Language::While => return Err(vec![error("is a While configuration, with a state")]),
        other => return Err(vec![error(&format!("is {}", other.title()))]),
    }
    let parsed = parse(&loaded.source, Some(Notation::L));
    let Some(program) = parsed.program else {
        let first = parsed.diagnostics.into_iter().find(Diagnostic::is_error);
        return Err([error("While program is not valid L")].into_iter().chain(first).collect());
    };
    let is_logical = |id: &_| matches!(program.terms[*id], Node::Binary(op, ..) if op.is_logical());
    if let Some(id) = program.terms.subterms(program.root).find(is_logical) {
        let warning = Diagnostic::warning("this program was read as L, which evaluates both operands here");
        let warning = warning.at(program.terms.span(id), "While skips the right one when the left decides");
        console.report(&[warning], &loaded.source);
    }
    Ok(program)
}
