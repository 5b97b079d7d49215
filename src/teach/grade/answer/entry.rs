//! One configuration as an answer writes it, with the arrow and the rule names that lead to it.

use super::labels::Label;

/// What joins a configuration to the one before.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Link {
    /// No arrow: the next configuration, an earlier one over again, or the start of a side derivation.
    #[default]
    Nothing,
    Equals,
    Steps(u64),
    AtLeast(u64),
    /// A big step.
    Result,
}

/// A configuration or a judgement.
#[derive(Clone, Debug, Default)]
pub struct Written {
    pub text: String,
    /// What an object of JSON says, key by key. `text` is then only for messages.
    pub fields: Vec<(&'static str, Option<String>)>,
}

impl Written {
    pub fn of(text: &str) -> Self {
        Self { text: text.trim().into(), fields: Vec::new() }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Entry {
    pub line: usize,
    pub last_line: usize,
    pub number: Option<u64>,
    pub link: Link,
    /// How its arrow is spelled.
    pub arrow: String,
    /// Its arrow is the first thing on a line.
    pub arrow_leads: bool,
    /// Words stand before it on its line.
    pub is_in_prose: bool,
    pub labels: Vec<Label>,
    pub labels_after: Vec<Label>,
    /// Each `read` or `wrote` that is noted beside it, with its values.
    pub transfers: Vec<(&'static str, String)>,
    pub written: Written,
}

impl Entry {
    pub fn has_arrow(&self) -> bool {
        !matches!(self.link, Link::Nothing | Link::Equals)
    }
}

/// Names after a configuration led to it. If the start has some, then they all lead away instead.
pub fn settle_labels(entries: &mut [Entry]) {
    let lead_away = entries.first().is_some_and(|it| it.link == Link::Nothing && !it.labels_after.is_empty());
    let mut carried = Vec::new();
    for run in entries.chunk_by_mut(|_, next| next.link == Link::Equals) {
        let [entry, restated @ ..] = run else { continue };
        entry.labels_after.extend(restated.iter_mut().flat_map(|it| it.labels_after.drain(..)));
        entry.labels.splice(..0, carried.drain(..));
        if lead_away { &mut carried } else { &mut entry.labels }.append(&mut entry.labels_after);
    }
    entries.last_mut().into_iter().for_each(|last| last.labels_after.append(&mut carried));
}
