//! How deep a term may be, and how many errors are worth finding.

use super::diagnostic::Diagnostic;
use super::term::{Node, NodeId, Span, Terms};

pub const MAX_TERM_DEPTH: usize = 2_000;
/// How far parsing may recurse. Each level of a term may bring a pair of brackets.
pub const MAX_NESTING: usize = 2 * MAX_TERM_DEPTH + 2;
pub const MOST_ERRORS: usize = 100;

pub fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error("this program is nested too deeply: the limit on depth is 2,000 levels")
        .at(span, "the limit is passed here")
        .help("split it into shorter statements; a plain sequence of them may be any length")
}

/// Refuses a term that is too deep. A plain sequence adds no depth.
pub fn check_depth(terms: &Terms, root: NodeId) -> Option<Diagnostic> {
    let mut waiting = vec![(root, 0)];
    while let Some((id, depth)) = waiting.pop() {
        if depth > MAX_TERM_DEPTH {
            return Some(too_deep(terms.span(id)));
        }
        match terms[id] {
            Node::Seq(first, rest) => {
                waiting.extend([
                    (rest, depth),
                    (first, depth + usize::from(matches!(terms[first], Node::Seq(..)))),
                ]);
            }
            ref node => waiting.extend(node.children().into_iter().rev().map(|child| (child, depth + 1))),
        }
    }
    None
}
