//! Holds the parser, printer, machine and timeline to the obvious, on seeded random programs.

mod constructs;
mod courses;
mod exploring;
pub mod exports;
mod fuzz;
mod generate;
mod grading;
pub mod languages;
mod printing;
mod sheets;
mod stepping;
mod styles;
mod tree;

use crate::run::Here;
use crate::run::machine::Stepper;
use crate::semantics::Machine;
use crate::syntax::term::Program;
use crate::syntax::{Source, parse};

/// Parses text that must give no error and no warning.
fn parsed(text: &str) -> Program {
    let parsed = parse(&Source::new("test", text), None);
    assert_eq!(parsed.diagnostics, [], "in\n{text}");
    parsed.program.unwrap()
}

/// The machine behind the seam.
fn machine(here: &Here) -> &Machine {
    &stepper(here).machine
}

fn stepper(here: &Here) -> &Stepper {
    here.downcast().unwrap()
}
