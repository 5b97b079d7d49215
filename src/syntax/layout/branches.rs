//! Which `if` each `else` belongs to, in a file that does not close its conditionals.

use std::collections::HashSet;

use super::style::Style;
use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::lex::{Kind, Token};

/// How many `if`s an `else` may look past for the one that it lines up with.
const REACH: usize = 64;

#[derive(Debug, Default)]
pub struct Branches {
    /// The places of the `if` and `elif` tokens that have an `else`.
    pub with_else: HashSet<usize>,
    /// About the first `else` whose indentation and nearest `if` disagree.
    pub warning: Option<Diagnostic>,
    has_orphan: bool,
}

impl Branches {
    pub fn of(tokens: &[Token], style: &Style) -> Self {
        if style.closes_conditionals {
            return Self::default();
        }
        let as_indented = Self::pair(tokens, style, true);
        if as_indented.has_orphan { Self::pair(tokens, style, false) } else { as_indented }
    }

    fn pair(tokens: &[Token], style: &Style, heed_indentation: bool) -> Self {
        let mut branches = Self::default();
        // The `if`s that have no `else` yet, and how many of them are outside each open group.
        let (mut waiting, mut groups) = (Vec::<usize>::new(), Vec::new());
        let mut misleading = Vec::new();
        // The first tokens of the lines that no later line stands to the left of.
        let mut margins: Vec<&Token> = Vec::new();
        for (index, token) in tokens.iter().enumerate() {
            let mut line_above = None;
            if token.starts_line && token.kind != Kind::Then {
                while margins.pop_if(|margin| margin.indent > token.indent).is_some() {}
                line_above = margins.pop_if(|margin| margin.indent == token.indent).map(|margin| margin.line);
                margins.push(token);
            }
            match token.kind {
                Kind::Open(_) | Kind::Begin | Kind::Repeat => groups.push(waiting.len()),
                Kind::Do if style.closes_loops => groups.push(waiting.len()),
                Kind::Try => groups.push(waiting.len()),
                Kind::Close(_)
                | Kind::End
                | Kind::EndWhile
                | Kind::Until
                | Kind::Catch
                | Kind::EndTry
                | Kind::EndProc => {
                    waiting.truncate(groups.pop().unwrap_or(0));
                }
                Kind::Else | Kind::Elif if waiting.len() <= groups.last().copied().unwrap_or(0) => {
                    branches.has_orphan = true;
                }
                Kind::Else | Kind::Elif => {
                    let nearest = waiting.len() - 1;
                    let reach = groups.last().copied().unwrap_or(0).max(nearest.saturating_sub(REACH));
                    let (inner, mut owner) = (&tokens[waiting[nearest]], nearest);
                    let above = |place: &usize| Some(tokens[waiting[*place]].line) == line_above;
                    if inner.indent > token.indent && heed_indentation {
                        owner = (reach..nearest).rev().find(above).unwrap_or(nearest);
                    }
                    if owner != nearest && branches.warning.is_none() {
                        branches.warning = Some(read_by_indentation(token, &tokens[waiting[owner]], inner));
                    }
                    let over = |place: &usize| {
                        let outer = &tokens[waiting[*place]];
                        token.starts_line && outer.line == inner.line && outer.column == token.column
                    };
                    if let Some(outer) = (reach..owner).find(over) {
                        misleading.push((token, waiting[outer], inner));
                    }
                    branches.with_else.insert(waiting[owner]);
                    waiting.truncate(owner);
                }
                _ => {}
            }
            if matches!(token.kind, Kind::Proc | Kind::Catch | Kind::Protect | Kind::In)
                && style.closed.contains(&index)
            {
                groups.push(waiting.len());
            }
            if matches!(token.kind, Kind::If | Kind::Elif) {
                waiting.push(index);
            }
        }
        let misleading = misleading.into_iter().find(|(_, outer, _)| !branches.with_else.contains(outer));
        branches.warning =
            branches.warning.or(misleading.map(|(word, _, inner)| read_as_nearest(word, inner)));
        branches
    }
}

fn read_by_indentation(word: &Token, owner: &Token, nearest: &Token) -> Diagnostic {
    Diagnostic::warning("this `else` was matched to an `if` by its indentation")
        .at(word.span, "this `else`")
        .also(owner.span, "read as belonging to this `if`")
        .also(nearest.span, "and not to this nearer one")
        .help("put brackets around the inner `if` to make that plain")
}

fn read_as_nearest(word: &Token, nearest: &Token) -> Diagnostic {
    Diagnostic::warning("this `else` belongs to the nearest `if`, despite its indentation")
        .at(word.span, "lined up with the outer `if`")
        .also(nearest.span, "but it belongs to this one")
        .help("to give it to the outer `if`, put brackets around the inner one")
}
