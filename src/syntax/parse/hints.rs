//! Advice that takes more than one reading of the file, or that waits for the run.

use super::parse;
use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::notation::Notation;
use crate::syntax::source::Source;
use crate::syntax::term::{LooseLoop, Name, Node, NodeId, Program, Span, Terms};

/// A larger file is no exercise in the wrong language, and is not worth seven readings.
const LARGEST_TRIED: usize = 64 * 1024;
/// How many statements after a loop may have been meant for its body.
const MOST_FOLLOWERS: usize = 8;

/// Adds to the first error a `--lang` under which the file has none. No other message names that option.
pub fn suggest_language(diagnostics: &mut [Diagnostic], source: &Source) {
    let Some(error) = diagnostics.iter_mut().find(|it| it.is_error()) else { return };
    let reads = |notation: &Notation| parse(source, Some(*notation)).program.is_some();
    // MPL-2 before MPL-1, which reads the same files.
    let mut others =
        Notation::ALL.into_iter().filter(|it| *it != Notation::Mpl1 && source.text.len() <= LARGEST_TRIED);
    if let Some(notation) = others.find(reads) {
        let hint =
            format!("the file reads as {}, with `--lang {}`", notation.language().title(), notation.id());
        error.help = Some(error.help.take().map_or(hint.clone(), |help| format!("{help}; or {hint}")));
    }
}

/// The loops whose body nothing closes, and after which a statement changes the condition.
pub fn loose_loops(program: &Program, source: &Source) -> Vec<LooseLoop> {
    let terms = &program.terms;
    let loose = |id| {
        let Node::Seq(first, rest) = terms[id] else { return None };
        let (whole, test) = open_loop(terms, first, source)?;
        let tested: Vec<Name> = terms.subterms(test).filter_map(|id| terms[id].variable()).collect();
        let changes = |id: NodeId| matches!(terms[id], Node::Assign(name, _) | Node::Read(name) if tested.contains(&name));
        let followers = terms.statements(rest).take(MOST_FOLLOWERS);
        let follower = followers
            .take_while(|id| !terms[*id].is_loop())
            .find(|id| terms.subterms(*id).take(200).any(changes))?;
        Some(LooseLoop { whole, follower: terms.span(follower) })
    };
    terms.subterms(program.root).filter_map(loose).collect()
}

/// The place and the test of a `while` that ends with its body, and not with a bracket or a closer.
fn open_loop(terms: &Terms, id: NodeId, source: &Source) -> Option<(Span, NodeId)> {
    let Node::While { test, body } = terms[id] else { return None };
    let whole = terms.span(id);
    let is_bracketed = source.text.get(whole.end as usize..)?.trim_start().starts_with([')', '}']);
    (whole.end == terms.span(body).end && !is_bracketed).then_some((whole, test))
}
