//! One configuration as an answer writes it, with the arrow and the rule names that lead to it.

use super::labels::Label;
use super::text::Transfer;

/// What joins a configuration to the one before.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Link {
    /// No arrow: the next configuration, or the last one over again.
    #[default]
    Nothing,
    Equals,
    Steps(u64),
    AtLeast(u64),
}

#[derive(Debug, Default)]
pub struct Entry {
    pub line: usize,
    pub number: Option<u64>,
    pub link: Link,
    pub labels: Vec<Label>,
    pub transfer: Option<Transfer>,
    /// Up to the first comma, for what is in the brackets of a configuration.
    pub head: Option<String>,
    pub rest: String,
    /// As it was typed.
    pub text: String,
    pub last_line: usize,
    pub labels_after: Vec<Label>,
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
}
