//! What comes to a run from outside. Every configuration carries it, so every replay meets it again.

use std::sync::Arc;

use super::settings::Settings;
use super::stack::Stack;
use crate::syntax::value::Value;

/// The whole input stream, read and unread.
pub type Input = Arc<Stack<Value>>;

#[derive(Clone, Debug, Default)]
pub struct Outside {
    pub input: Input,
    /// More may come, so a `read` that finds none has not failed yet.
    pub input_is_open: bool,
    /// In the order of their steps.
    pub edits: Arc<[Edit]>,
    pub choices: Choices,
}

/// Which step to take at each configuration that has several.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Choices {
    /// Numbers from 1, or [`Choices::UNSAID`].
    pub list: Arc<[u32]>,
    /// After the list, a random step is taken and not the first.
    pub seed: Option<u64>,
}

impl Choices {
    /// Leaves one choice as it would be after the list.
    pub const UNSAID: u32 = 0;

    /// Whether a configuration that stood after `earlier` choices, and again after `later`, will come back for ever.
    pub fn are_settled(&self, earlier: u64, later: u64) -> bool {
        earlier.min(later) >= self.list.len() as u64 && (self.seed.is_none() || earlier == later)
    }
}

/// "What if?": a change to the state, which takes a step of its own.
#[derive(Clone, Debug, PartialEq)]
pub struct Edit {
    /// The configuration that it changes. The changed one is the next.
    pub step: u64,
    pub bindings: Vec<(String, Value)>,
}

impl Outside {
    pub fn new(settings: &Settings) -> Self {
        let mut outside = Self {
            input_is_open: settings.input.is_none(),
            choices: settings.choices.clone(),
            ..Self::default()
        };
        Input::make_mut(&mut outside.input).extend(settings.input.iter().flatten().cloned());
        outside
    }

    /// The first edit at this step or later.
    pub fn next_edit(&self, step: u64) -> Option<&Edit> {
        self.edits.get(self.edits.partition_point(|edit| edit.step < step))
    }
}
