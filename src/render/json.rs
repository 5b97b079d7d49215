//! One JSON object to a line. The keys are promises to scripts.

use std::io::{self, Write};

use serde::{Serialize, Serializer};

use super::{Proof, Row, Summary};
use crate::semantics::{Outcome, Table};
use crate::syntax::{Look, Printer};

/// Of every command's JSON.
pub const VERSION: u32 = 1;

#[derive(Serialize)]
struct RowObject<'a> {
    step: u64,
    rules: Vec<&'static str>,
    term: Option<String>,
    #[serde(serialize_with = "as_object")]
    state: &'a [(String, String)],
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    read: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    wrote: Option<&'a str>,
}

#[derive(Serialize)]
struct SummaryObject<'a> {
    version: u32,
    language: &'static str,
    outcome: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    steps: Option<u64>,
    #[serde(serialize_with = "as_object")]
    state: Vec<(String, String)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<String>,
    #[serde(serialize_with = "as_output")]
    output: &'a Summary,
    input: Vec<String>,
}

#[derive(Serialize)]
struct ClaimObject<'a> {
    id: usize,
    parent: Option<usize>,
    rule: Option<&'static str>,
    term: String,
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
struct RuleObject {
    semantics: &'static str,
    rule: &'static str,
    premises: Vec<String>,
    conclusion: String,
    condition: Option<String>,
    meaning: String,
}

#[derive(Serialize)]
struct State<'a>(#[serde(serialize_with = "as_object")] &'a [(String, String)]);

fn as_object<S: Serializer>(bindings: &[(String, String)], out: S) -> Result<S::Ok, S::Error> {
    out.collect_map(bindings.iter().map(|(name, value)| (name, value)))
}

/// Spelled one at a time, because there may be millions.
fn as_output<S: Serializer>(summary: &Summary, out: S) -> Result<S::Ok, S::Error> {
    out.collect_seq(summary.output.iter().map(|value| summary.spell(value)))
}

pub fn write_rows(out: &mut dyn Write, mut rows: impl Iterator<Item = Row>, look: Look) -> io::Result<()> {
    rows.try_for_each(|row| {
        let object = RowObject {
            step: row.step,
            rules: row.rules.iter().map(|rule| rule.id()).collect(),
            term: row.term().map(|(printer, term)| printer.ascii(look.ascii).text(term)),
            state: &row.state.bindings,
            value: row.value.as_deref(),
            read: row.read.as_deref(),
            wrote: row.wrote.as_deref(),
        };
        write_line(out, &object)
    })
}

pub fn write_proof(out: &mut dyn Write, proof: &Proof, look: Look) -> io::Result<()> {
    let printer = Printer::new(proof.terms, proof.language).ascii(look.ascii);
    proof.claims.iter().enumerate().try_for_each(|(id, claim)| {
        let after = claim.after.as_ref();
        let object = ClaimObject {
            id,
            parent: claim.parent,
            rule: claim.rule.map(|rule| rule.id()),
            term: printer.text(claim.term),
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

pub fn write_rules(out: &mut dyn Write, table: &Table, look: Look) -> io::Result<()> {
    let spell = |text: &str| look.spell(text).into_owned();
    for (semantics, schemas) in [("reduction", &table.reduction), ("natural", &table.natural)] {
        for schema in schemas {
            let object = RuleObject {
                semantics,
                rule: schema.rule.id(),
                premises: schema.premises.iter().map(|premise| spell(premise)).collect(),
                conclusion: spell(&schema.conclusion),
                condition: schema.condition.as_deref().map(spell),
                meaning: spell(schema.rule.meaning()),
            };
            write_line(out, &object)?;
        }
    }
    Ok(())
}

pub fn write_summary(out: &mut dyn Write, summary: &Summary) -> io::Result<()> {
    let left = &summary.left;
    let object = SummaryObject {
        version: VERSION,
        language: summary.language.id(),
        outcome: summary.outcome.map_or("running", Outcome::id),
        reason: summary.reason.as_deref(),
        steps: left.steps,
        state: summary.state(),
        value: left.value.as_ref().map(|value| summary.spell(value)),
        output: summary,
        input: left.unread.iter().map(|value| summary.spell(value)).collect(),
    };
    write_line(out, &object)
}

fn write_line(out: &mut dyn Write, object: &impl Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *out, object)?;
    writeln!(out)
}
