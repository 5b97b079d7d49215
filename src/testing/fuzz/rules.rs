//! What must hold of any bytes as a rule file, and as a program under one.

use std::sync::{Arc, LazyLock};

use super::LIMITS;
use crate::rules::random::Trial;
use crate::rules::view::View;
use crate::rules::{Configuration, Definition, Feed, Refusal, Setup, bundled, highlight, read_program};
use crate::semantics::Settings;
use crate::syntax::{Diagnostic, Look, Printer, Source, decode, render_diagnostics};

macro_rules! files {
    ($($name:literal)*) => {
        &[$((concat!($name, ".rules"), include_str!(concat!("../../../tests/rules/", $name, ".rules")))),*]
    };
}

pub const RULE_FILES: &[(&str, &str)] =
    files!("while" "swap" "lambda" "sums" "arith" "typed" "references" "cek" "stack" "ccs");

fn read(source: Source) -> Result<Arc<Definition>, Refusal> {
    let mut resolve = |_: &Source, name: &str| {
        let found = RULE_FILES.iter().find(|(own, _)| *own == name);
        found.map(|(name, text)| Source::new(*name, text)).ok_or_else(|| "there is no such file".to_owned())
    };
    Definition::read(source, &[], &mut resolve).map(Arc::new)
}

fn show(diagnostics: &[Diagnostic], source: &Source) {
    assert!(diagnostics.iter().any(Diagnostic::is_error));
    let shown = render_diagnostics(diagnostics, source, Look::default());
    assert!(!shown.contains(|it: char| it.is_control() && it != '\n'), "{shown:?}");
}

pub fn rule_file(bytes: &[u8]) -> bool {
    let Ok(decoded) = decode(bytes) else { return false };
    let read = read(Source::new("fuzz", decoded.text));
    let Ok(definition) = read.inspect_err(|refusal| show(&refusal.diagnostics, &refusal.source)) else {
        return false;
    };
    let mut trial = Trial::new(&definition, bytes.len() as u64);
    (0..2).for_each(|_| trial.try_one());
    assert!(trial.report().findings.iter().all(|finding| !finding.account.is_empty()));
    true
}

/// Says whether any of the rule files takes it.
pub fn program(bytes: &[u8]) -> bool {
    static DEFINITIONS: LazyLock<Vec<Arc<Definition>>> =
        LazyLock::new(|| RULE_FILES.iter().flat_map(|(name, text)| read(Source::new(*name, text))).collect());
    let Ok(decoded) = decode(bytes) else { return false };
    let source = Source::new("fuzz", decoded.text);
    DEFINITIONS.iter().filter(|definition| run(definition, &source).is_some()).count() > 0
}

/// A program of While that only the engine runs.
pub fn constructs(source: &Source) -> bool {
    let whole = bundled::definition("nielson", &[])
        .and_then(|core| bundled::definition("nielson", &core.uses().collect::<Vec<_>>()));
    whole.is_ok_and(|definition| run(&definition, source).is_some())
}

pub fn ctsl(bytes: &[u8]) -> bool {
    let (Ok(decoded), Ok(definition)) = (decode(bytes), bundled::definition("ctsl", &[])) else {
        return false;
    };
    run(&definition, &Source::new("fuzz", decoded.text)).is_some()
}

fn run(definition: &Arc<Definition>, source: &Source) -> Option<()> {
    highlight(definition, source).iter().for_each(|(span, _)| _ = source.slice(*span));
    let mut at = start(definition, source).inspect_err(|errors| show(errors, source)).ok()?;
    let print = |at: &Configuration, term| View::new(at.setup(), at.heap(), None).spell(term, None);
    let program = |at: &Configuration| {
        let program = &at.setup().program;
        match definition.grammar.is_of_elements {
            true => Printer::new(&program.terms, program.language).whole().text(program.root),
            false => print(at, Configuration::unstarted(at.setup()).term()),
        }
    };
    let text = program(&at);
    let again = start(definition, &Source::new("printed", &text));
    assert_eq!(again.as_ref().map(program), Ok(text));
    for _ in (0..LIMITS.steps / 10).take_while(|_| at.step(Feed::EMPTY).is_ok()) {}
    assert!(!print(&at, at.term()).is_empty());
    Some(())
}

fn start(definition: &Arc<Definition>, source: &Source) -> Result<Configuration, Vec<Diagnostic>> {
    let parsed = read_program(definition, source, None);
    let program = parsed.program.ok_or(parsed.diagnostics)?;
    let setup = Setup::new(definition, &program, &Settings { limits: LIMITS, ..Settings::default() });
    let setup = setup.map_err(|why| vec![Diagnostic::error(why)])?;
    Ok(Configuration::new(&setup).unwrap_or_else(|_| Configuration::unstarted(&setup)))
}
