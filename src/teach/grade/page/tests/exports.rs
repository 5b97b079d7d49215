//! Every export reads back as what it was made from.

use std::collections::HashMap;

use regex::{Captures, Regex};

use super::{Page, read};
use crate::load::{EXAMPLES, Loaded, Options, Origin, RuleChoice, load};
use crate::render::{Document, Format, Proof, Sequence, Summary};
use crate::run::{Around, Formula, Part, Reach, Settings, Window};
use crate::semantics::Limits;
use crate::syntax::Look;
use crate::testing::exports::{EXPORTS, Export};
use crate::timeline::Timeline;

const STEPS: u64 = 8;

/// JSON is no page: `answer` reads it.
fn exports() -> impl Iterator<Item = Export> {
    EXPORTS.into_iter().filter(|export| export.format != Format::Json)
}

fn programs() -> Vec<Loaded> {
    let names = Origin::inline(
        "a_b' := 10 % 3; größe := -a_b'; αx := 123456789012345678901234567890123456789 * größe",
    );
    let long = Origin::inline(&["counter := 1"; 40].join("; "));
    let origins = EXAMPLES.iter().map(Origin::Example).chain([names, long]);
    let mut programs: Vec<_> =
        origins.map(|origin| load(&origin, &Options::default()).ok().unwrap()).collect();
    for name in RuleChoice::names() {
        let mut options = Options::default();
        options.start.rules = RuleChoice::parse(name).ok();
        let mut fitting = EXAMPLES.iter().filter_map(|it| load(&Origin::Example(it), &options).ok());
        programs.push(fitting.next().expect(name));
    }
    let mut fine = Options::default();
    fine.start.fine = true;
    programs.extend(load(&Origin::Example(&EXAMPLES[0]), &fine).ok());
    programs
}

fn document(loaded: &Loaded) -> Document<'_> {
    loaded.document(Look { ascii: false, color: false }, true)
}

fn timeline(loaded: &Loaded) -> Timeline {
    let mut timeline = Timeline::new(loaded.start());
    timeline.reach(STEPS);
    timeline
}

fn trace(loaded: &Loaded, export: Export) -> String {
    let mut timeline = timeline(loaded);
    let last = timeline.reached().min(STEPS);
    let summary = Summary {
        choices: Vec::new(),
        about: loaded.about().clone(),
        outcome: None,
        reason: None,
        left: timeline.at(last).remains(),
        has_written: false,
        output: Vec::new(),
    };
    export.trace(Sequence::new(&mut timeline, 0..=last), &summary, document(loaded))
}

/// Without the spaces that line them up.
fn rows(text: &str) -> Vec<String> {
    let rows = text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "));
    rows.filter(|row| !row.is_empty() && row != "Derivation sequence").collect()
}

#[test]
fn a_sequence_comes_back_as_the_text_format_prints_it() {
    let (number, mut faults) = (Regex::new(r"(?m)^ *\d+ ").unwrap(), Vec::new());
    for (index, loaded) in programs().iter().filter(|it| !it.about().arrow.is_empty()).enumerate() {
        for (place, export) in exports().enumerate() {
            // By turns, so that every program and every format is seen both ways.
            let export = Export { abbreviates: (index + place) % 2 == 0, ..export };
            let Export { format, is_fragment, .. } = export;
            let text = trace(loaded, Export { format: Format::Text, ..export });
            let has_numbers = !is_fragment || format != Format::Latex;
            let expected = rows(&if has_numbers { text } else { number.replace_all(&text, "").into() });
            let page = read(&trace(loaded, export)).unwrap();
            let mut found = rows(&page.text);
            found.pop_if(|last| format != Format::Text && last.ends_with('.'));
            if found != expected || !page.nodes.is_empty() {
                let first = found.iter().zip(&expected).find(|(found, expected)| found != expected);
                faults.push(format!(
                    "{format:?} of {}: {first:?}, {:?}",
                    loaded.source.name,
                    page.nodes.first()
                ));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

fn proofs(loaded: &Loaded) -> Vec<Proof> {
    let mut timeline = timeline(loaded);
    let of_step = |step| Some(Proof::of_step(step + 1, &*timeline.at(step).derive(Reach::Whole).ok()?));
    let mut proofs: Vec<_> = [0, 3].into_iter().filter_map(of_step).collect();
    let limits = Limits { steps: 200, ..loaded.settings.limits };
    if let Ok(evaluation) = loaded.evaluation(&Settings { limits, ..loaded.settings.clone() }) {
        let window = Window { levels: u64::MAX, judgements: 40, values: None, can_expand: false };
        let mut recorder = evaluation.into_goal().record(Around::Goal, window);
        proofs.extend((0..100).find_map(|_| recorder.advance(1000)).map(Proof::of_run));
    }
    proofs
}

/// A name's meaning may need brackets where it is used, so none are compared, nor MPL's `(block …)`.
fn unabbreviated(text: &str, meanings: &HashMap<&str, &str>, name: &Regex) -> String {
    let meaning = |found: &Captures| match meanings.get(&found[0]) {
        Some(meaning) => unabbreviated(meaning, meanings, name),
        None => found[0].into(),
    };
    name.replace_all(text, meaning).replace("(block ", "").replace(['(', ')', '{', '}', ' '], "")
}

fn spelled(formula: &Formula) -> String {
    Part::join(&formula.parts, formula.printer())
}

/// How many claims are in their places, or else the first that is not.
fn compare(proof: &Proof, page: &Page, name: &Regex) -> Result<usize, String> {
    let Page { text, nodes } = page;
    let meanings = text.lines().filter_map(|line| line.trim().split_once(" = ")).collect();
    let roots = nodes.iter().filter(|node| node.parent.is_none()).count();
    if roots != 1 {
        return Err(format!("{roots} trees"));
    }
    let (mut waiting, mut compared) = (vec![(0, 0)], 0);
    while let Some((claim, at)) = waiting.pop() {
        let (claim, node) = (&proof.claims[claim], &nodes[at]);
        let rule = claim.rule.as_ref().map_or("?", |rule| rule.spelled(false));
        let conditions: Vec<_> = claim.conditions.iter().map(spelled).collect();
        let joint = if conditions.is_empty() { "" } else { " if " };
        let expected = format!("{} | {rule}{joint}{}", spelled(&claim.judgement), conditions.join(", "));
        let found = format!("{} | {}", node.text, node.label.as_deref().unwrap_or_default());
        let [found, expected] = [found, expected].map(|it| unabbreviated(&it, &meanings, name));
        let premises: Vec<_> = (0..nodes.len()).filter(|it| nodes[*it].parent == Some(at)).collect();
        if found != expected
            || premises.len() != claim.premises.len() + usize::from(claim.is_cut || claim.fails)
        {
            return Err(format!(
                "line {}: {found} with {} premises, for {expected}",
                node.line,
                premises.len()
            ));
        }
        waiting.extend(claim.premises.iter().copied().zip(premises));
        compared += 1;
    }
    Ok(compared)
}

/// Each node's place, and whether it has a label.
fn shape(page: &Page) -> Vec<(Option<usize>, bool)> {
    page.nodes.iter().map(|node| (node.parent, node.label.is_some())).collect()
}

#[test]
fn a_tree_comes_back_with_every_claim_in_its_place() {
    let (name, mut compared, mut faults) = (Regex::new(r"\p{L}+[₀-₉]+").unwrap(), 0, Vec::new());
    for loaded in programs() {
        for (index, proof) in proofs(&loaded).iter().enumerate() {
            let mut first_shape = None;
            for export @ Export { format, ascii, .. } in exports() {
                let page = read(&export.proof(proof, document(&loaded))).unwrap();
                let is_alike = *first_shape.get_or_insert_with(|| shape(&page)) == shape(&page);
                let found = match ascii {
                    true if is_alike => Ok(0),
                    true => Err("its shape differs".into()),
                    false => compare(proof, &page, &name),
                };
                match found {
                    Ok(claims) => compared += claims,
                    Err(why) => faults.push(format!(
                        "{format:?} of {}, tree {index}, ascii {ascii}: {why}",
                        loaded.source.name
                    )),
                }
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(compared > 3000, "{compared}");
}
