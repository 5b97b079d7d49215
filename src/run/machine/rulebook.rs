//! The table of rules as schemas.

use std::sync::{Arc, OnceLock};

use crate::run::{RuleSet, Schema, Section, Sheet};
use crate::semantics::{self, Rule, Table};
use crate::syntax::language::Language;

/// A schema for each rule of one semantics, made when the first is asked for.
#[derive(Debug)]
pub struct Rulebook {
    language: Language,
    rules: RuleSet,
    section: fn(Table) -> Vec<semantics::Schema>,
    schemas: OnceLock<Vec<Arc<Schema>>>,
}

impl Rulebook {
    pub fn reduction(language: Language, rules: RuleSet) -> Self {
        Self { language, rules, section: |table| table.reduction, schemas: OnceLock::new() }
    }

    pub fn natural(language: Language, rules: RuleSet) -> Self {
        Self { section: |table| table.natural, ..Self::reduction(language, rules) }
    }

    pub fn schema(&self, rule: Rule) -> Arc<Schema> {
        let schemas = self.schemas.get_or_init(|| {
            let rows = (self.section)(Table::of(self.language, self.rules));
            Rule::ALL.iter().map(|rule| schema(*rule, rows.iter().find(|row| row.rule == *rule))).collect()
        });
        Arc::clone(&schemas[rule as usize])
    }
}

/// An edit has no row.
fn schema(rule: Rule, row: Option<&semantics::Schema>) -> Arc<Schema> {
    Arc::new(Schema {
        id: rule.id().into(),
        name: rule.name().into(),
        meaning: rule.meaning().into(),
        premises: row.map(|row| row.premises.clone()).unwrap_or_default(),
        conclusion: row.map(|row| row.conclusion.clone()).unwrap_or_default(),
        conditions: row.and_then(|row| row.condition.clone()).into_iter().collect(),
    })
}

pub fn sheet(language: Language, rules: RuleSet, ascii: bool) -> Sheet {
    let table = Table::of(language, rules);
    let table = if ascii { table.for_ascii() } else { table };
    let section = |title: &str, id, rows: &[semantics::Schema]| Section {
        title: title.into(),
        id,
        lines: Vec::new(),
        schemas: rows.iter().map(|row| schema(row.rule, Some(row))).collect(),
    };
    let sections = vec![
        section("Small steps", Section::REDUCTION, &table.reduction),
        section("Big steps", Section::NATURAL, &table.natural),
    ];
    Sheet { sections, legend: table.legend }
}
