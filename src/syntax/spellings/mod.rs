//! Other courses' spellings of what While already has. They end here: the layout pass sees only the usual tokens.
//!
//! A row touches only text that would otherwise be a mistake, so no correct program changes its meaning.

mod absent;
mod annotations;
mod assignments;
pub mod comments;
mod doubts;
mod file;
mod places;
mod streams;
#[cfg(test)]
mod tests;

pub use absent::{RULE_FILES, absent_construct};
pub use doubts::not_a_comment;

use self::file::File;
use super::diagnostic::Diagnostic;
use super::language::Language;
use super::lex::{Kind, Lexed, Token, free_assigned_keywords};
use super::source::Source;

struct Spelling {
    /// Only the tests ask for it, to find the row's examples.
    #[cfg_attr(not(test), expect(dead_code))]
    name: &'static str,
    /// Whether the file, as the rows above have left it, is one that may spell things so.
    suits: fn(&File) -> bool,
    reading: Reading,
    /// Speaks up where another course would read the same text otherwise.
    doubt: Option<fn(&File) -> Option<Diagnostic>>,
}

enum Reading {
    /// The lexer settles it, by [`comments`] or by its own rules.
    Lexical,
    /// What stands for the tokens that start at an index, if they are spelled so.
    Tokens(fn(&File, usize) -> Option<Vec<Edit>>),
}

/// Puts `tokens` in place of those in `range`. A row gives its edits in order.
struct Edit {
    range: std::ops::Range<usize>,
    tokens: Vec<Token>,
}

const fn lexical(
    name: &'static str,
    suits: fn(&File) -> bool,
    doubt: fn(&File) -> Option<Diagnostic>,
) -> Spelling {
    Spelling { name, suits, reading: Reading::Lexical, doubt: Some(doubt) }
}

const fn rewritten(
    name: &'static str,
    suits: fn(&File) -> bool,
    edits: fn(&File, usize) -> Option<Vec<Edit>>,
) -> Spelling {
    Spelling { name, suits, reading: Reading::Tokens(edits), doubt: None }
}

impl Spelling {
    const fn doubting(self, doubt: fn(&File) -> Option<Diagnostic>) -> Self {
        Self { doubt: Some(doubt), ..self }
    }
}

fn any_language(_: &File) -> bool {
    true
}

fn is_while(file: &File) -> bool {
    file.language == Language::While
}

/// In the order in which they apply. A row's doubt sees the tokens as they are before its own edits.
const SPELLINGS: &[Spelling] = &[
    lexical("-- comment", any_language, doubts::dashes),
    lexical("// comment", any_language, doubts::slashes),
    lexical("<-", any_language, doubts::arrow),
    lexical("% comment", is_while, doubts::per_cent),
    lexical("{ comment }", is_while, doubts::braces),
    Spelling { name: "# for ≠", suits: is_while, reading: Reading::Lexical, doubt: None },
    rewritten("header", is_while, annotations::header),
    rewritten("label", is_while, annotations::label),
    rewritten("::=", is_while, assignments::long_sign),
    rewritten("+=", is_while, assignments::compound),
    rewritten("x++", is_while, assignments::by_one),
    rewritten("output", is_while, streams::output),
    rewritten("print_state", is_while, streams::whole_state),
    rewritten("assertion", is_while, annotations::assertion).doubting(annotations::doubtful_assertion),
    rewritten("= for :=", assignments::assigns_by_equals, assignments::equals),
    rewritten("input", is_while, streams::input).doubting(doubts::unbound_word),
    rewritten("bare print", is_while, streams::bare_print),
    rewritten("print a, b", is_while, streams::items),
    rewritten("unary +", is_while, assignments::unary_plus).doubting(doubts::doubled_sign),
];

/// What [`respell`] found.
#[derive(Default)]
pub struct Respelled {
    pub diagnostics: Vec<Diagnostic>,
    pub has_changed: bool,
}

/// Brings the tokens into the usual spelling. `pasted` are the names of a pasted state.
pub fn respell(lexed: &mut Lexed, pasted: &[&str], source: &Source, language: Language) -> Respelled {
    let mut file = File::new(std::mem::take(&mut lexed.tokens), &lexed.comments, pasted, source, language);
    let mut respelled = Respelled::default();
    for row in SPELLINGS {
        if !(row.suits)(&file) {
            continue;
        }
        respelled.diagnostics.extend(row.doubt.and_then(|doubt| doubt(&file)));
        if let Reading::Tokens(edits_at) = row.reading
            && let Some(mut tokens) = edited(&file, edits_at)
        {
            free_assigned_keywords(&mut tokens, source, language);
            file.replace(tokens);
            respelled.has_changed = true;
        }
    }
    lexed.tokens = file.tokens;
    respelled
}

/// Drops `<{` and `}>` from around a program, before they can be taken for a configuration's brackets.
pub fn unwrap_program(tokens: &mut Vec<Token>, source: &Source, language: Language) {
    let is = |pair: &[Token], text| source.slice(pair[0].span.join(pair[1].span)) == text;
    let finish = tokens.len() - 1;
    let end = finish - usize::from(finish > 0 && tokens[finish - 1].kind == Kind::Dot);
    if language == Language::While
        && end > 4
        && is(&tokens[..2], "<{")
        && is(&tokens[end - 2..end], "}>")
        && file::closer_of(tokens, 1) == Some(end - 2)
    {
        tokens.drain(end - 2..finish);
        tokens.drain(..2);
    }
}

/// `None` if the row finds nothing to do.
fn edited(file: &File, edits_at: fn(&File, usize) -> Option<Vec<Edit>>) -> Option<Vec<Token>> {
    let (mut edits, mut at) = (Vec::new(), 0);
    while at + 1 < file.tokens.len() {
        let found = edits_at(file, at).unwrap_or_default();
        at = found.last().map_or(0, |edit| edit.range.end).max(at + 1);
        edits.extend(found);
    }
    if edits.is_empty() {
        return None;
    }
    let (mut tokens, mut kept) = (Vec::with_capacity(file.tokens.len()), 0);
    for edit in edits {
        tokens.extend(&file.tokens[kept..edit.range.start]);
        tokens.extend(edit.tokens);
        kept = edit.range.end;
    }
    tokens.extend(&file.tokens[kept..]);
    // What followed a dropped token may now be the first on its line.
    let mut line = 0;
    for token in &mut tokens {
        token.starts_line = token.line > line || token.kind == Kind::Finish;
        line = line.max(token.line);
    }
    Some(tokens)
}
