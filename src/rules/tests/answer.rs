//! What the engine says to each kind of question, on one line.

use std::sync::Arc;

use crate::rules::random::Trial;
use crate::rules::view::{View, explain_stop, inferences};
use crate::rules::{Configuration, Definition, End, Feed, Recording, Search, Setup, Term, read_program};
use crate::semantics::{Limits, Settings};
use crate::syntax::term::{Node, NodeId, Terms};
use crate::syntax::{Diagnostic, Source, parse_bindings, parse_integers};

const LIMITS: Limits = Limits { steps: 1_000, digits: 100, depth: 500, size: 5_000 };

pub fn answer(definition: &Arc<Definition>, question: &str) -> String {
    let (verb, rest) = question.split_once(' ').unwrap_or((question, ""));
    let mut words = rest.split("  --");
    let (text, mut settings) = (words.next().unwrap(), Settings { limits: LIMITS, ..Settings::default() });
    for option in words {
        match option.split_once(' ').unwrap() {
            ("set", bindings) => settings.initial = parse_bindings(bindings).unwrap(),
            ("input", values) => settings.input = Some(parse_integers(values).unwrap()),
            ("default", value) => settings.default = parse_integers(value).unwrap().pop(),
            (other, _) => panic!("there is no option {other}"),
        }
    }
    match verb {
        "check" => "fine".into(),
        "rules" => {
            let rules = definition.named_rules().map(|(.., name)| format!("[{}] {}", name.id, name.meaning));
            rules.map(|rule| rule.trim().to_owned()).collect::<Vec<_>>().join(" ")
        }
        "random" => random(definition, text.parse().unwrap()),
        _ => about_program(definition, verb, &text.replace("\\n", "\n"), &settings),
    }
}

pub fn about_program(definition: &Arc<Definition>, verb: &str, text: &str, settings: &Settings) -> String {
    let source = Source::new("program", text);
    let parsed = read_program(definition, &source, None);
    let Some(program) = parsed.program else { return spell_errors(&parsed.diagnostics, &source) };
    let setup = match Setup::new(definition, &program, settings) {
        Ok(setup) => setup,
        Err(why) => return why,
    };
    let feed = Feed { value_at: &|index| settings.input.as_ref()?.get(index).cloned(), may_grow: false };
    let first = || Configuration::new(&setup).unwrap();
    match verb {
        "read" => structure(&program.terms, program.root),
        "print" => spell(&Search::new(&setup), setup.term),
        "start" => spell(&first().search, first().term()),
        "run" | "why" => run(first(), feed, verb == "why"),
        "reason" => reason(first(), feed),
        "steps" => steps(first(), feed),
        "natural" | "tree" | "goals" => natural(&setup, feed, verb),
        _ => panic!("there is no question {verb}"),
    }
}

pub fn spell_errors(errors: &[Diagnostic], source: &Source) -> String {
    let spell = |error: &Diagnostic| {
        let place = error.span.map_or("nowhere".into(), |span| {
            format!(
                "line {} «{}»",
                source.text[..span.start as usize].matches('\n').count() + 1,
                source.slice(span)
            )
        });
        format!("{place}: {} ({}). {}", error.message, error.label, error.help.as_deref().unwrap_or_default())
    };
    errors.iter().map(spell).collect::<Vec<_>>().join(" AND ")
}

/// With braces around each compound part, and without the program's own brackets.
fn structure(terms: &Terms, id: NodeId) -> String {
    let part = |id: &NodeId| match structure(terms, *id) {
        compound if compound.contains(' ') => format!("{{{compound}}}"),
        atom => atom,
    };
    match &terms[id] {
        Node::Bracketed(inside) => structure(terms, *inside),
        Node::Form(form, parts) => {
            let mut parts = parts.iter().map(part);
            let items = terms.shape_of(*form).items.iter();
            items
                .map(|item| item.token.clone().or_else(|| parts.next()).unwrap())
                .collect::<Vec<_>>()
                .join(" ")
        }
        _ => crate::syntax::Printer::new(terms, crate::syntax::language::Language::While).text(id),
    }
}

fn spell(search: &Search, term: Term) -> String {
    View::new(&search.setup, &search.heap, None).spell(term, None)
}

fn writing(written: impl Iterator<Item = String>) -> String {
    written.map(|value| format!(", wrote {value}")).collect()
}

fn whole() -> Option<Recording> {
    Some(Recording::within(usize::MAX, usize::MAX))
}

fn names(search: &Search, proof: Term) -> String {
    let rules = inferences(search.record(proof));
    rules.iter().map(|it| it.record.clause().rule.as_ref().unwrap().id.as_str()).collect::<Vec<_>>().join(" ")
}

fn why(search: &Search) -> String {
    let failure = View::new(&search.setup, &search.heap, None).failure(&search.failures(), "it");
    let lines: Vec<&str> = failure.lines.iter().map(|line| line.trim()).collect();
    if lines.is_empty() { failure.reason.clone() } else { lines.join(" / ") }
}

fn run(mut at: Configuration, feed: Feed, asks_why: bool) -> String {
    let mut written = Vec::new();
    for _ in 0..at.setup().settings.limits.steps {
        let end = match at.step(feed) {
            Ok(values) => {
                written.extend(values.into_iter().map(|value| spell(&at.search, value)));
                continue;
            }
            Err(End::Stopped(stop)) => return explain_stop(stop, at.setup()).0,
            Err(End::Final) => "final",
            Err(End::Abrupt) => "abrupt",
            Err(End::Stuck { .. }) if asks_why => {
                at.begin(whole()).unwrap();
                at.search.solve(0, feed).unwrap_err();
                return why(&at.search);
            }
            Err(End::Stuck { .. } | End::NoSuchStep) => "stuck",
        };
        return format!("{end} {}{}", spell(&at.search, at.term()), writing(written.into_iter()));
    }
    "no end".into()
}

fn reason(mut at: Configuration, feed: Feed) -> String {
    at.begin(whole()).unwrap();
    at.search.solve(0, feed).unwrap_err();
    View::new(at.setup(), at.heap(), None).failure(&at.search.failures(), "it").reason
}

fn steps(mut at: Configuration, feed: Feed) -> String {
    at.begin(whole()).unwrap();
    let (search, mut steps) = (&mut at.search, Vec::new());
    while let Ok(step) = search.solve(steps.len(), feed) {
        let written = search.transfers(step.streams).1.into_iter().map(|value| spell(search, value));
        steps.push(format!(
            "[{}] {}{}",
            names(search, step.proof),
            spell(search, step.result),
            writing(written)
        ));
    }
    if steps.is_empty() { "none".into() } else { steps.join("  ") }
}

fn natural(setup: &Arc<Setup>, feed: Feed, verb: &str) -> String {
    let (entry, mut search) = (setup.natural().unwrap(), Search::new(setup));
    let goal = [search.enter(entry).unwrap(), vec![Term::count(0)]].concat();
    search.begin_big_step(entry.relation, &goal, whole());
    match search.solve(0, feed) {
        Ok(solution) if verb == "tree" => names(&search, solution.proof),
        Ok(_) if verb == "goals" => search.spent().0.to_string(),
        Ok(solution) => {
            let written = search.transfers(solution.streams).1.into_iter().map(|value| spell(&search, value));
            spell(&search, solution.result) + &writing(written)
        }
        Err(End::Stopped(stop)) => explain_stop(stop, setup).0,
        Err(_) => format!("none: {}", why(&search)),
    }
}

fn random(definition: &Arc<Definition>, count: usize) -> String {
    let mut trial = Trial::new(definition, 0);
    (0..count).for_each(|_| trial.try_one());
    let report = trial.report();
    let findings = report.findings.iter().map(|finding| {
        format!("; {:?} `{}`: {}", finding.fault, finding.program, finding.account.join(" / "))
    });
    let compared = if report.compared > 0 { "compared" } else { "not compared" };
    format!(
        "{} tried, {compared}, unfired [{}]{}",
        report.tried,
        report.unfired.join(" "),
        findings.collect::<String>()
    )
}
