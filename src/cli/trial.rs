//! `whilst check --random`: a rule file's trial, and its report.

use std::sync::Arc;

use super::console::Console;
use super::exit::{Exit, Failure};
use super::output::Output;
use super::platform::Platform;
use super::progress::Progress;
use crate::load::RuleChoice;
use crate::rules::Definition;
use crate::rules::random::{Fault, Finding, Report, Trial};
use crate::syntax::language::Language;
use crate::syntax::text::{counted, printable};

/// The same programs every time, so that a mended rule can be seen to be mended.
const SEED: u64 = 0;

pub fn try_rules(
    definition: &Arc<Definition>,
    rules: &RuleChoice,
    fine: bool,
    count: u64,
    console: &Console,
) -> Result<Exit, Failure> {
    let (mut trial, mut progress) = (Trial::new(definition, SEED), Progress::start());
    for number in 1..=count {
        progress.count("trying program", number);
        trial.try_one();
    }
    progress.clear();
    let report = trial.report();
    if report.tried == 0 {
        return Err(Failure::file(format!("the syntax of {} gives no small program to try", rules.name())));
    }
    let mut lines = summary(&report, definition, &rules.name());
    for finding in &report.findings {
        lines.extend([
            String::new(),
            format!("The smallest program found {}:", what(finding.fault, definition)),
        ]);
        lines.push(format!("  {}", finding.program));
        lines.extend(finding.account.iter().map(|line| format!("    {line}")));
        let mut command = format!("  whilst {}", arguments(finding, definition, rules, fine).join(" "));
        if finding.fault == Fault::Disagreement {
            lines.push(command.clone());
            command += " --semantics natural";
        }
        lines.push(command);
    }
    let mut out = Output::standard(console);
    out.write(|out, look| {
        // A command must stay as the rule file spells it, or it would not run.
        let spell = |line: &str| {
            if line.starts_with("  whilst ") { line.into() } else { look.spell(line).to_string() }
        };
        lines.iter().try_for_each(|line| writeln!(out, "{}", spell(&printable(line))))
    })?;
    out.finish()?;
    let disagrees = report.findings.iter().any(|finding| finding.fault == Fault::Disagreement);
    Ok(if disagrees { Exit::Mismatch } else { Exit::Success })
}

fn summary(report: &Report, definition: &Definition, name: &str) -> Vec<String> {
    let mut lines = vec![format!("{name}: tried {}.", counted(report.tried, "random program"))];
    if report.cut_short > 0 {
        lines[0] += &format!(" {} ran too long to be followed to the end.", report.cut_short);
    }
    lines.push(match report.unfired.len() {
        0 => "Every rule fired.".into(),
        count => format!("{} never fired: {}", counted(count, "rule"), report.unfired.join(", ")),
    });
    let has = |fault| report.findings.iter().any(|finding| finding.fault == fault);
    if definition.step.is_some() && !definition.naturals.is_empty() && !has(Fault::Disagreement) {
        lines.push(match report.compared {
            0 => "No result of natural could be compared with the end of a run.".into(),
            count => format!("A run reaches what natural gives, on all {count} that could be compared."),
        });
    }
    lines
}

fn what(fault: Fault, definition: &Definition) -> &'static str {
    match (fault, definition.step) {
        (Fault::Stuck, Some(_)) => "that gets stuck",
        (Fault::Stuck, None) => "that has no derivation",
        (Fault::Unbound, Some(_)) => "that gets stuck with a name unbound",
        (Fault::Unbound, None) => "that has no derivation with a name unbound",
        (Fault::Choice, _) => "that has a choice",
        (Fault::Disagreement, _) => "on which natural gives a result that no run reaches",
    }
}

/// What shows the finding again, quoted for a shell.
fn arguments(finding: &Finding, definition: &Definition, rules: &RuleChoice, fine: bool) -> Vec<String> {
    let (sample, language) = (&finding.sample, definition.reader.unwrap_or(Language::While));
    let state = sample.initial.iter().map(|(name, value)| format!("{name}={}", value.spell(language)));
    let input = sample.input.iter().map(|value| value.spell(language));
    let options = [
        ("--rules", rules.name()),
        ("--lang", rules.set().map_or("", |_| language.id()).into()),
        ("-e", finding.program.clone()),
        ("--set", state.collect::<Vec<_>>().join(", ")),
        ("--input", input.collect::<Vec<_>>().join(" ")),
    ];
    let given = options.into_iter().filter(|(_, value)| !value.is_empty());
    let words = given.map(|(flag, value)| format!("{flag} {}", Platform::HERE.quote(&value)));
    let command = if definition.step.is_some() { "run" } else { "tree" };
    [command.into()].into_iter().chain(words).chain(fine.then(|| "--fine".into())).collect()
}
