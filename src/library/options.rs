//! How a run starts.

use crate::run::{RuleSet, Settings};
use crate::syntax::normal_name;
use crate::syntax::value::Value;

/// How a run starts, and which rules it follows. Options in a program's comments are not read.
///
/// ```
/// use whilst::{Options, Program, RuleSet};
///
/// let options = Options::new().set("x", 1).input([41]).rules(RuleSet::Skip);
/// let mut run = Program::parse("read y; x := x + y")?.run(&options);
/// assert_eq!(run.seek(u64::MAX), 3);
/// assert_eq!(run.state()["x"], "42");
/// # Ok::<(), whilst::ParseError>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options(pub(super) Settings);

impl Options {
    /// An empty state, no input, Nielson and Nielson's rules, and the command line's usual limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives a variable its first value.
    pub fn set(mut self, name: &str, value: i64) -> Self {
        self.0.initial.push((normal_name(name).into_owned(), Value::Small(value)));
        self
    }

    /// Adds to the input stream.
    pub fn input(mut self, values: impl IntoIterator<Item = i64>) -> Self {
        self.0.input.get_or_insert_default().extend(values.into_iter().map(Value::Small));
        self
    }

    /// Chooses the reduction rules of While and L.
    pub fn rules(mut self, rules: RuleSet) -> Self {
        self.0.rules = rules;
        self
    }

    /// Whether each variable and operator takes a step too.
    pub fn fine(mut self, fine: bool) -> Self {
        self.0.fine = fine;
        self
    }

    /// Ends a run after this many steps. 0 lifts the limit.
    pub fn max_steps(mut self, steps: u64) -> Self {
        self.0.limits.steps = steps;
        self
    }
}
