//! What an engine asks about the coming step. `teach` marks the answers.

use std::sync::Arc;

use super::Schema;
use crate::syntax::value::Value;

#[derive(Clone, Debug)]
pub struct Question {
    pub text: String,
    pub expected: Expected,
}

#[derive(Clone, Debug)]
pub enum Expected {
    Rule {
        /// Each with what speaks against it, were it wrong.
        choices: Vec<(Arc<Schema>, String)>,
        may_stick: bool,
        /// `None` if no rule applies.
        answer: Option<Arc<Schema>>,
        why: String,
    },
    Value {
        answer: Value,
        spelled: String,
    },
}
