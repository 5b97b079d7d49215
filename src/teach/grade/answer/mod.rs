//! An answer taken apart: configurations, what links them, trees, abbreviations and remarks. Knows no run.

mod comments;
mod definitions;
mod entry;
mod extent;
mod json;
pub mod labels;
mod notation;
pub mod prose;
mod scan;
pub mod text;
mod wording;

pub use comments::NOW;
pub use definitions::{Definitions, key};
pub use entry::{Entry, Link, Written};
pub use notation::Notation;

use super::page;
use crate::run::{FAILING_PREMISE, Outcome, verdict};

#[derive(Clone, Default)]
pub struct Answer {
    pub entries: Vec<Entry>,
    /// Each after its parent.
    pub nodes: Vec<Node>,
    pub definitions: Definitions,
    /// Whatever else it says, by line.
    pub remarks: Vec<(usize, String)>,
    /// Its sentences on why the run has no ordinary end, by line.
    pub verdicts: Vec<(usize, String)>,
    /// The last object of a trace in JSON, and its line.
    pub summary: Option<(usize, Written)>,
}

/// A judgement or a side condition in a tree.
#[derive(Clone)]
pub struct Node {
    pub line: usize,
    pub written: Written,
    pub label: Option<String>,
    pub parent: Option<usize>,
    pub premises: Vec<usize>,
}

/// A line's number, and what is amiss there.
pub type Unread = (usize, String);

impl Answer {
    /// The trees, and the text around them that [`Answer::with_text`] reads.
    pub fn of_trees(text: &str) -> Result<(Self, String), Unread> {
        if let Some(answer) = json::read(text) {
            return Ok((answer?, String::new()));
        }
        let page = page::read(text)?;
        let mut answer = Self::default();
        for page::Node { line, text, label, parent, .. } in page.nodes {
            if text::line_nested_too_deeply(&text).is_some() {
                return Err((line, scan::TOO_DEEP.into()));
            }
            // An axiom may have its name raised beside it, in place of a bar.
            let raised =
                text.strip_suffix("])").and_then(|it| it.rsplit_once("^([")).filter(|_| label.is_none());
            let (text, label) =
                raised.map_or((&*text, label), |(text, name)| (text, Some(format!("[{name}]"))));
            answer.add_node(
                line,
                Written::of(&text::unescaped(text)),
                label.map(|it| text::unescaped(&it)),
                parent,
            );
        }
        Ok((answer, page.text))
    }

    /// Reads the text too. A tree's conclusion is a part of that only if it is `kept`.
    pub fn with_text(
        &self,
        text: &str,
        kept: impl Fn(usize) -> bool,
        notation: &Notation,
    ) -> Result<Self, Unread> {
        let mut lines: Vec<_> = text.split('\n').map(text::unescaped).collect();
        for root in self.roots().filter(|root| !kept(*root)).map(|root| &self.nodes[root]) {
            if let Some(line) = lines.get_mut(root.line - 1) {
                *line = line.replacen(&root.written.text, "", 1);
            }
        }
        let mut answer = self.clone();
        answer.take_verdicts(&mut lines);
        if !text.is_empty() {
            answer.scan(&lines.join("\n"), notation)?;
        }
        Ok(answer)
    }

    /// With no brackets and no arrow, the one configuration of a run that takes no step looks like a remark.
    pub fn with_lone_start(&self, mut is_start: impl FnMut(&str) -> bool) -> Option<Self> {
        let mut remarks = self.remarks.iter().filter(|_| self.entries.is_empty() && self.nodes.is_empty());
        let &(line, ref text) = remarks.find(|(_, text)| is_start(text))?;
        let entry = Entry { line, last_line: line, written: Written::of(text), ..Entry::default() };
        let remarks = self.remarks.iter().filter(|remark| remark.0 != line).cloned().collect();
        Some(Self { entries: vec![entry], remarks, ..self.clone() })
    }

    /// The sentences with which an export ends quote rules, and are no part of the derivation.
    fn take_verdicts(&mut self, lines: &mut [String]) {
        let outcomes = [Outcome::Stuck, Outcome::Abrupt, Outcome::Loops, Outcome::Limit, Outcome::Terminal];
        let openings =
            outcomes.map(|outcome| verdict(Some(outcome), "").trim_end_matches([' ', '.']).to_owned());
        let mut is_open = false;
        for (line, number) in lines.iter_mut().zip(1..) {
            let opens = openings
                .iter()
                .map(String::as_str)
                .chain([FAILING_PREMISE])
                .any(|it| line.trim_start().starts_with(it));
            if opens {
                self.verdicts.push((number, String::new()));
            }
            if let Some((_, sentence)) = self.verdicts.last_mut().filter(|_| opens || is_open) {
                is_open = !line.trim().is_empty() && !line.trim_end().ends_with('.');
                sentence.extend([" ", &std::mem::take(line)]);
            }
        }
    }

    pub fn add_node(&mut self, line: usize, written: Written, label: Option<String>, parent: Option<usize>) {
        let own = self.nodes.len();
        let parent = parent.filter(|parent| *parent < own);
        parent.into_iter().for_each(|parent| self.nodes[parent].premises.push(own));
        self.nodes.push(Node { line, written, label, parent, premises: Vec::new() });
    }

    pub fn roots(&self) -> impl Iterator<Item = usize> {
        (0..self.nodes.len()).filter(|index| self.nodes[*index].parent.is_none())
    }
}
