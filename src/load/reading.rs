//! A program read under its rules, and the engine that will run it.

use std::path::PathBuf;
use std::sync::Arc;

use super::error::LoadError;
use super::options::Start;
use super::rules::{ReadRules, RuleChoice};
use crate::rules::{Definition, bundled, read_program, words_used};
use crate::run::rules::{as_built_in, from_file};
use crate::run::{Semantics, machine};
use crate::syntax::term::Program;
use crate::syntax::{Diagnostic, Notation, Parsed, Source, parse};

pub struct Reading {
    pub program: Program,
    pub semantics: Arc<dyn Semantics>,
    /// `None` for the machine.
    pub definition: Option<Arc<Definition>>,
    pub rule_files: Vec<PathBuf>,
    pub warnings: Vec<Diagnostic>,
}

/// The machine takes a program if the rules are built in and it knows every construct.
pub fn read(source: &Source, notation: Option<Notation>, start: &Start) -> Result<Reading, LoadError> {
    if let Some(file) = start.rules.as_ref().filter(|rules| rules.set().is_none()) {
        return under(file, source, notation, start);
    }
    let Parsed { program, diagnostics: warnings } = parse(source, notation);
    let program = program.ok_or_else(|| LoadError::of(source.clone(), warnings.clone()))?;
    if program.has_constructs() {
        return by_bundled_file(source, &program, start);
    }
    let semantics = machine::built_in(program.language);
    Ok(Reading { program, semantics, definition: None, rule_files: Vec::new(), warnings })
}

/// A program of a built-in language, on the engine.
pub fn by_bundled_file(source: &Source, program: &Program, start: &Start) -> Result<Reading, LoadError> {
    let set = start.rules.as_ref().and_then(RuleChoice::set).unwrap_or_default();
    let file = RuleChoice::Bundled(bundled::name_under(program.language, set));
    let notations = Notation::ALL.into_iter().filter(|it| it.language() == program.language);
    let mut readings = notations.map(|notation| under(&file, source, Some(notation), start));
    let first = readings.next().unwrap_or_else(|| under(&file, source, None, start));
    let mut reading = first.or_else(|error| readings.find(Result::is_ok).unwrap_or(Err(error)))?;
    reading.semantics =
        reading.definition.as_ref().map_or(reading.semantics, |it| as_built_in(it, program.language));
    Ok(reading)
}

/// The file's own forms come first. Only a program that they cannot read brings in what its `when uses` offer.
fn under(
    file: &RuleChoice,
    source: &Source,
    notation: Option<Notation>,
    start: &Start,
) -> Result<Reading, LoadError> {
    let mut switches = start.switches();
    let mut rules = file.read(&switches)?;
    let mut parsed = read_program(&rules.definition, source, notation);
    let used = if parsed.program.is_none() { words_used(&rules.definition, source) } else { Vec::new() };
    if !used.is_empty() {
        switches.extend(used);
        rules = file.read(&switches)?;
        parsed = read_program(&rules.definition, source, notation);
    }
    let ReadRules { definition, mut warnings, files: rule_files } = rules;
    warnings.extend(parsed.diagnostics);
    match parsed.program {
        Some(program) => {
            let semantics = from_file(&definition);
            Ok(Reading { program, semantics, definition: Some(definition), rule_files, warnings })
        }
        None => Err(LoadError { rule_files, ..LoadError::of(source.clone(), warnings) }),
    }
}
