//! A rule file's own words for a stuck or abrupt run: the `//!` at the end of a line.

use super::View;
use crate::rules::{Definition, Record};
use crate::syntax::normal_name;

/// The remark on the line at which an attempt failed for no deeper cause.
pub(super) fn remark_of(attempt: Record<'_>) -> Option<&str> {
    let clause = attempt.clause();
    let remark = clause.written.remark_on(&clause.purposes.get(attempt.at())?.line)?;
    attempt.causes().is_empty().then_some(remark)
}

impl View<'_> {
    /// With each `{x}` replaced by what that metavariable holds.
    pub(super) fn filled(&self, remark: &str, record: Record) -> String {
        let values = || record.clause().values.iter().map(|(expr, ..)| expr);
        let fill = |piece: &str| {
            let (name, rest) = piece.split_once('}')?;
            let expr =
                values().find(|it| it.variable().is_some_and(|(own, _)| *own == *normal_name(name)))?;
            Some(self.spell_value(record.value_of(expr)?) + rest)
        };
        let mut pieces = remark.split('{');
        let first = pieces.next().unwrap_or_default().to_owned();
        pieces.fold(first, |text, piece| text + &fill(piece).unwrap_or_else(|| format!("{{{piece}")))
    }
}

/// The remark on a file's only `abrupt`.
pub fn remark_on_abrupt(definition: &Definition) -> Option<&str> {
    let [only] = definition.rules.procedures[definition.is_abrupt as usize].clauses[..] else { return None };
    let written = &definition.rules.clauses[only as usize].written;
    written.remark_on(&written.head)
}
