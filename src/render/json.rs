//! One JSON object to a line. The keys are promises to scripts.

use std::io::{self, Write};

use serde::{Serialize, Serializer};

use super::{Row, Summary};
use crate::semantics::Outcome;
use crate::syntax::Look;

const VERSION: u32 = 1;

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
