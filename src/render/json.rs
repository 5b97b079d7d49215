//! One JSON object to a line. The keys are promises to scripts.

use std::io::{self, Write};

use serde::{Serialize, Serializer};

use super::document::Document;
use super::proof::Proof;
use super::sequence::Row;
use super::summary::Summary;
use crate::run::{Formula, Outcome, Part, Sheet};
use crate::syntax::Look;

/// Of every command's JSON.
pub const VERSION: u32 = 1;

#[derive(Serialize)]
struct RowObject<'a> {
    step: u64,
    rules: Vec<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    configuration: Option<String>,
    term: Option<String>,
    #[serde(serialize_with = "as_object")]
    state: &'a [(String, String)],
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    read: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    wrote: Option<String>,
}

#[derive(Serialize)]
struct SummaryObject<'a> {
    version: u32,
    language: &'a str,
    outcome: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    steps: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    configuration: Option<String>,
    #[serde(serialize_with = "as_object")]
    state: Vec<(String, String)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<String>,
    #[serde(serialize_with = "as_output")]
    output: &'a Summary,
    input: Vec<String>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    choose: &'a [u32],
}

#[derive(Serialize)]
struct ClaimObject<'a> {
    id: usize,
    parent: Option<usize>,
    rule: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    judgement: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    conditions: Vec<String>,
    term: Option<String>,
    before: State<'a>,
    after: Option<State<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    next: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    abrupt: Option<&'a str>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    cut: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    fails: bool,
}

#[derive(Serialize)]
struct RuleObject<'a> {
    semantics: &'static str,
    rule: &'a str,
    premises: Vec<String>,
    conclusion: String,
    condition: Option<String>,
    meaning: String,
}

#[derive(Serialize)]
struct State<'a>(#[serde(serialize_with = "as_object")] &'a [(String, String)]);

pub(super) fn as_object<S: Serializer>(bindings: &[(String, String)], out: S) -> Result<S::Ok, S::Error> {
    out.collect_map(bindings.iter().map(|(name, value)| (name, value)))
}

/// Spelled one at a time, because there may be millions.
fn as_output<S: Serializer>(summary: &Summary, out: S) -> Result<S::Ok, S::Error> {
    out.collect_seq(summary.output.iter().map(|value| summary.spell(value)))
}

pub(super) fn whole(formula: &Formula, look: Look) -> String {
    look.spell(&Part::join(&formula.parts, formula.printer().ascii(look.ascii))).into_owned()
}

pub fn write_rows(out: &mut dyn Write, mut rows: impl Iterator<Item = Row>, look: Look) -> io::Result<()> {
    rows.try_for_each(|row| {
        let formula = &row.shown.formula;
        let object = RowObject {
            step: row.step,
            rules: row.rules.iter().map(|rule| rule.id.as_str()).collect(),
            configuration: row.about.has_free_forms.then(|| whole(formula, look)),
            term: row.shown.term.map(|term| formula.printer().ascii(look.ascii).text(term)),
            state: &row.state.bindings,
            value: row.value.as_deref(),
            read: row.read.clone(),
            wrote: row.wrote.clone(),
        };
        write_line(out, &object)
    })
}

pub fn write_proof(
    out: &mut dyn Write,
    proof: &Proof,
    &Document { about, look, .. }: &Document,
) -> io::Result<()> {
    proof.claims.iter().enumerate().try_for_each(|(id, claim)| {
        let (printer, after) = (claim.judgement.printer().ascii(look.ascii), claim.after.as_ref());
        let object = ClaimObject {
            id,
            parent: claim.parent,
            rule: claim.rule.as_ref().map(|rule| rule.id.as_str()),
            judgement: about.has_free_forms.then(|| whole(&claim.judgement, look)),
            conditions: claim.conditions.iter().map(|condition| whole(condition, look)).collect(),
            term: claim.term.map(|term| printer.text(term)),
            before: State(&claim.before.bindings),
            after: after.map(|after| State(&after.state.bindings)),
            next: after.and_then(|after| after.term).map(|term| printer.text(term)),
            value: after.and_then(|after| after.value.as_deref()),
            abrupt: after.and_then(|after| after.abrupt.as_deref()),
            cut: claim.is_cut,
            fails: claim.fails,
        };
        write_line(out, &object)
    })
}

pub fn write_rules(out: &mut dyn Write, sheet: &Sheet, look: Look) -> io::Result<()> {
    let spell = |text: &str| look.spell(text).into_owned();
    for section in &sheet.sections {
        for schema in &section.schemas {
            let object = RuleObject {
                semantics: section.id,
                rule: &schema.id,
                premises: schema.premises.iter().map(|premise| spell(premise)).collect(),
                conclusion: spell(&schema.conclusion),
                condition: schema.condition().as_deref().map(spell),
                meaning: spell(&schema.meaning),
            };
            write_line(out, &object)?;
        }
    }
    Ok(())
}

pub fn write_summary(out: &mut dyn Write, summary: &Summary, look: Look) -> io::Result<()> {
    let left = &summary.left;
    let object = SummaryObject {
        version: VERSION,
        language: &summary.about.id,
        outcome: summary.outcome.map_or("running", Outcome::id),
        reason: summary.reason.as_deref(),
        steps: left.steps,
        configuration: left.configuration.as_ref().map(|formula| whole(formula, look)),
        state: summary.state(),
        value: left.value.as_ref().map(|value| summary.spell(value)),
        output: summary,
        input: left.unread.iter().map(|value| summary.spell(value)).collect(),
        choose: &summary.choices,
    };
    write_line(out, &object)
}

pub(super) fn write_line(out: &mut dyn Write, object: &impl Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *out, object)?;
    writeln!(out)
}
