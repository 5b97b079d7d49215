//! Rules as data, and the sheet that lists them.

use std::collections::HashMap;
use std::sync::Arc;

use super::rule_names;

/// A rule, wherever one is named or stated.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Schema {
    /// As JSON spells it.
    pub id: String,
    /// As people see it typeset.
    pub name: String,
    /// What it does, in a sentence.
    pub meaning: String,
    pub premises: Vec<String>,
    pub conclusion: String,
    pub conditions: Vec<String>,
}

impl Schema {
    /// Stands for a change by hand.
    pub fn edit() -> Arc<Self> {
        Arc::new(Self {
            id: "edit".into(),
            name: "edit".into(),
            meaning: "No rule does this: the state was changed by hand.".into(),
            premises: Vec::new(),
            conclusion: String::new(),
            conditions: Vec::new(),
        })
    }

    /// The name for a screen that has only ASCII, or for one that has more.
    pub fn spelled(&self, ascii: bool) -> &str {
        if ascii { &self.id } else { &self.name }
    }

    /// `[comp¹, assign]`.
    pub fn list(rules: &[Arc<Self>], ascii: bool) -> String {
        format!("[{}]", rules.iter().map(|rule| rule.spelled(ascii)).collect::<Vec<_>>().join(", "))
    }

    /// Its conditions on one line.
    pub fn condition(&self) -> Option<String> {
        (!self.conditions.is_empty()).then(|| self.conditions.join(", "))
    }

    /// The index of the rule that a user means, in any course's spelling.
    pub fn find<'a>(rules: impl Iterator<Item = &'a Arc<Self>>, typed: &str) -> Option<usize> {
        let rules: Vec<_> = rules.collect();
        let bare = typed.strip_prefix('[').and_then(|inside| inside.strip_suffix(']')).unwrap_or(typed);
        let exact = rules.iter().position(|rule| rule.id == bare || rule.name == bare);
        exact.or_else(|| rule_names::meant(rules.iter().map(|rule| rule.id.as_str()), bare).first().copied())
    }
}

#[derive(Clone, Debug, Default)]
pub struct Sheet {
    pub sections: Vec<Section>,
    /// What the letters stand for.
    pub legend: Vec<String>,
    pub words: Words,
}

/// What each word in a sheet's formulas is, as it is spelled there.
pub type Words = HashMap<String, Word>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    Keyword,
    Metavariable,
    Name,
}

#[derive(Clone, Debug)]
pub struct Section {
    pub title: String,
    /// The `semantics` of its rules in JSON.
    pub id: &'static str,
    /// A grammar or equations, set as they stand before any rules.
    pub lines: Vec<String>,
    pub schemas: Vec<Arc<Schema>>,
}

impl Section {
    pub const REDUCTION: &str = "reduction";
    /// The rules that no step uses.
    pub const NATURAL: &str = "natural";
}

impl Sheet {
    /// The rules that a step may use.
    pub fn step_rules(self) -> Vec<Arc<Schema>> {
        let sections = self.sections.into_iter().filter(|section| section.id != Section::NATURAL);
        sections.flat_map(|section| section.schemas).collect()
    }
}
