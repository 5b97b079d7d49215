//! The parts of a statement that a textbook would give a name.

use crate::syntax::term::{Node, NodeId, Terms};

/// The body of a loop, or the branches of a conditional. In a rule file's form, the word before them tells.
pub fn bodies(terms: &Terms, id: NodeId) -> Vec<NodeId> {
    let bare = |id: NodeId| if let Node::Bracketed(inner) = terms[id] { inner } else { id };
    match &terms[id] {
        Node::While { body, .. } | Node::Repeat { body, .. } => vec![*body],
        Node::If { yes, no, .. } => vec![*yes, *no],
        Node::Form(shape, parts) => {
            let opens = |word: &str| {
                ["then", "else", "do", "repeat", "loop"].iter().any(|it| it.eq_ignore_ascii_case(word))
            };
            let (mut parts, mut is_open, mut bodies) = (parts.iter(), false, Vec::new());
            for item in &terms.shape_of(*shape).items {
                match item.token.as_deref() {
                    Some(token) => {
                        is_open = opens(token) || is_open && !token.starts_with(char::is_alphabetic)
                    }
                    None => bodies
                        .extend(parts.next().filter(|_| std::mem::take(&mut is_open)).map(|it| bare(*it))),
                }
            }
            bodies
        }
        _ => Vec::new(),
    }
}

/// What is left of a sequence after each of its statements.
pub fn tails(terms: &Terms, sequence: NodeId) -> impl Iterator<Item = NodeId> {
    let tail = |id: &NodeId| match &terms[*id] {
        Node::Seq(_, rest) => Some(*rest),
        Node::Form(shape, parts) if terms.shape_of(*shape).is_sequence() => parts.last().copied(),
        _ => None,
    };
    std::iter::successors(Some(sequence), tail).skip(1)
}
