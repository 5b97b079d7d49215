//! The side conditions in trees are true, and the two engines give the same.

use std::sync::Arc;

use super::{Run, Sample, for_each_language, samples};
use crate::rules::{bundled, read_program};
use crate::run::{self, Around, Claim, Formula, Part, Reach, Semantics, Settings, Window, machine};
use crate::semantics::{Code, Limits};
use crate::syntax::Source;
use crate::syntax::language::Language;
use crate::syntax::term::{Node, NodeId, Program, Span, Terms};
use crate::syntax::value::Value;

for_each_language!(side_conditions_are_true);

/// The big-step tree if there is one, and those of the first steps.
pub fn trees(semantics: &dyn Semantics, program: &Program, settings: &Settings) -> Vec<Vec<Claim>> {
    let window = Window { levels: u64::MAX, judgements: 200, values: None, can_expand: false };
    let whole = semantics.evaluation(program, settings).map(|evaluation| {
        let mut recording = evaluation.into_goal().record(Around::Goal, window);
        std::iter::repeat_with(|| recording.advance(1000)).flatten().next().unwrap().claims
    });
    let mut trees = Vec::from_iter(whole);
    let mut here = semantics.start(program, settings);
    for _ in 0..30 {
        let Ok(derivation) = here.derive(Reach::Whole) else { break };
        trees.push(derivation.claims());
        here = derivation.into_next();
    }
    trees
}

pub fn text(formula: &Formula) -> String {
    Part::join(&formula.parts, formula.printer())
}

/// A copy of an expression without binders, in which these variables are their values.
fn closed(terms: &mut Terms, id: NodeId, values: &[(String, Value)]) -> NodeId {
    let node = match terms[id].clone() {
        Node::Var(name) => match values.iter().rfind(|it| it.0 == terms.name(name)) {
            Some((_, value)) => Node::Const(value.clone()),
            None => return id,
        },
        Node::Unary(op, operand) => Node::Unary(op, closed(terms, operand, values)),
        Node::Binary(op, left, right) => {
            Node::Binary(op, closed(terms, left, values), closed(terms, right, values))
        }
        Node::Bracketed(inner) => return closed(terms, inner, values),
        _ => return id,
    };
    terms.add(node, Span::default())
}

/// The term's value in the condition's own state, by running it as a program. `None` if it reads a closure.
fn value_of(term: NodeId, condition: &Formula, sample: &Sample) -> Option<Value> {
    let (mut terms, language) = ((*condition.terms).clone(), sample.program.language);
    let bindings = condition.parts.iter().find_map(Part::state).map_or(&[][..], |state| &state.bindings);
    let is_read = |name: &str| {
        terms.subterms(term).any(|id| matches!(terms[id], Node::Var(it) if terms.name(it) == name))
    };
    let parse = |text: &str| {
        let mut words = [Value::Und, Value::Truth(true), Value::Truth(false)].into_iter();
        words.find(|it| it.spell(language) == text).or_else(|| Value::from_numeral(text))
    };
    let read = bindings.iter().filter(|(name, _)| is_read(name));
    let initial: Vec<_> =
        read.map(|(name, value)| Some((name.clone(), parse(value)?))).collect::<Option<_>>()?;
    // In MPL only a declaration takes a value from the initial state.
    let is_mpl = matches!(language, Language::Mpl1 | Language::Mpl2);
    let root = if is_mpl { closed(&mut terms, term, &initial) } else { term };
    let settings = Settings { initial, default: sample.settings.default.clone(), ..Settings::default() };
    let program = Program { terms: Arc::new(terms), root, state: Vec::new(), ..sample.program.clone() };
    let run = Run::of(&Code::compile(&program, &settings));
    Some(
        run.last()
            .value()
            .unwrap_or_else(|| panic!("{} has no value: {:?}", text(condition), run.halt))
            .clone(),
    )
}

/// `None` if it cannot be told here. A form that is not known here fails, so that none goes unchecked.
fn holds(condition: &Formula, claim: &Claim, sample: &Sample) -> Option<bool> {
    let language = sample.program.language;
    let stand_in = |part: &Part| match part {
        Part::Term(_) => "e".into(),
        Part::State(_) => "σ".into(),
        Part::Label(_) => "x".into(),
        Part::Value(_) => "v".into(),
        _ => part.text(condition.printer()),
    };
    let form: String = condition.parts.iter().map(stand_in).collect();
    let words: Vec<&str> = (condition.parts.iter())
        .filter_map(
            |part| if let Part::Label(word) | Part::Value(word) = part { Some(word.as_str()) } else { None },
        )
        .collect();
    let term = condition.parts.iter().find_map(Part::term);
    let value = || value_of(term?, condition, sample);
    let bound = |state: &run::StateView, name: &str| {
        state.bindings.iter().find(|it| it.0 == name).map(|it| it.1.clone())
    };
    let is_abrupt = || {
        Some(claim.after.as_ref()?).map(|it| it.abrupt.is_some() || text(&claim.judgement).contains("⇛ ⟨und"))
    };
    // The constant that an `if` or a loop has come to test, or that `write` has come to write.
    let is_operand = || {
        let terms = &claim.judgement.terms;
        let constant =
            |id| if let Node::Const(value) = &terms[id] { Some(value.spell(language)) } else { None };
        let first = claim.term.and_then(|term| terms.subterms(term).find_map(constant));
        first.as_deref() == Some(words[0])
    };
    Some(match form.as_str() {
        "v = 0" | "v ≠ 0" => is_operand() && (words[0] == "0") == form.contains('='),
        "v ≠ und" => is_operand() && words[0] != "und",
        "write v" => is_operand(),
        "B⟦e⟧σ = tt" => value()? == Value::Truth(true),
        "B⟦e⟧σ = ff" => value()? == Value::Truth(false),
        "A⟦e⟧σ = 0" | "A⟦e⟧σ ≠ 0" => (value()?.spell(language) == "0") == form.contains('='),
        "A⟦e⟧σ = und" | "A⟦e⟧σ ≠ und" => {
            (value()?.spell(language) == "und") == form.contains('=')
        }
        "v = V⟦e⟧σ" | "v = A⟦e⟧σ" | "v = Ap(e)" | "v = Ap(e, σ)" => {
            value()?.spell(language) == words[0]
        }
        "v = σ(x)" | "v = A⟦x⟧σ" => {
            let unbound = sample.settings.default.as_ref().map(|it| it.spell(language));
            let found = bound(condition.parts.iter().find_map(Part::state)?, words[1]).or(unbound);
            found.as_deref().unwrap_or("und") == words[0]
        }
        "read v" => sample.settings.input.iter().flatten().any(|it| it.spell(language) == words[0]),
        "write A⟦e⟧σ" => value()?.is_integer(),
        "write W⟦e⟧σ" => claim.term == term,
        "x ≠ x" => words[0] != words[1],
        _ if form.starts_with("accepts(σ, x, ") || form.starts_with("declarable(σ, x, ") => {
            is_abrupt()? == form.ends_with("= und")
        }
        _ if form.starts_with("declared(x) = x(") => sample.program.functions.iter().any(|function| {
            let (terms, names) = (&sample.program.terms, [function.name; 2].into_iter());
            names
                .chain(function.parameters.iter().copied())
                .map(|it| terms.name(it))
                .eq(words.iter().copied())
                && term.is_some_and(|body| terms.same(function.body, &condition.terms, body))
        }),
        _ => panic!("nothing checks {form}"),
    })
}

fn side_conditions_are_true(language: Language) {
    let mut checked = 0;
    for (index, sample) in samples(language).take(60).enumerate() {
        let settings = sample.variants().cycle().nth(index).unwrap();
        for claim in trees(&*machine::built_in(language), &sample.program, &settings).iter().flatten() {
            for condition in &claim.conditions {
                let verdict = holds(condition, claim, sample);
                assert_ne!(verdict, Some(false), "{}{}", text(condition), sample.describe(&settings));
                checked += usize::from(verdict.is_some());
            }
        }
    }
    assert!(checked > 100, "{checked}");
}

#[test]
fn the_rule_engine_gives_the_machines_conditions() {
    let mut compared = 0;
    for language in [Language::While, Language::L] {
        for (index, sample) in samples(language).take(60).enumerate() {
            let settings = sample.variants().cycle().nth(index).unwrap();
            if Run::of(&sample.compile(&settings)).halt != crate::semantics::Halt::Terminal {
                continue;
            }
            let settings = Settings { limits: Limits::default(), ..settings };
            let switches = Vec::from_iter(settings.fine.then(|| "--fine".to_owned()));
            let file =
                bundled::definition(bundled::name_under(language, settings.rules), &switches).ok().unwrap();
            let program =
                read_program(&file, &Source::new("test", sample.text.as_str()), None).program.unwrap();
            let listed = |semantics: &dyn Semantics, program| {
                // Only the machine's state of L holds the streams.
                let bare = |part: &Part| {
                    part.state().map_or(part.clone(), |it| {
                        Part::State(run::StateView::of(it.bindings.clone()).into())
                    })
                };
                let conditions =
                    trees(semantics, program, &settings).into_iter().flatten().flat_map(|it| it.conditions);
                conditions
                    .map(|it| text(&Formula { parts: it.parts.iter().map(bare).collect(), ..it }))
                    .collect::<Vec<_>>()
            };
            let own = listed(&*machine::built_in(language), &sample.program);
            assert_eq!(
                listed(&*run::rules::as_built_in(&file, language), &program),
                own,
                "{}",
                sample.describe(&settings)
            );
            compared += own.len();
        }
    }
    assert!(compared > 200, "{compared}");
}
