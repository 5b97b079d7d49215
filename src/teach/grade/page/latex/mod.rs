//! Reads LaTeX without running it: tokens, then the author's macros, then groups, then what they would print.

mod commands;
mod environments;
mod expand;
mod exports;
mod group;
mod lex;
mod names;
mod pieces;
mod place;
mod premises;
mod setter;
#[cfg(test)]
mod tests;
mod trees;

use super::{Fault, Page};

/// Each letter takes over a hundred bytes while it is read.
const MOST_MEGABYTES: usize = 4;

/// Whether it holds a command that no plain answer would, as it might `\x. x` or `/\`.
pub fn is_latex(text: &str) -> bool {
    let has_script = |maths: &str| maths.contains("_{") || maths.contains("^{");
    text.lines().any(|line| {
        let line = line.trim();
        lex::commands(line).any(is_command)
            || line.len() > 2 && line.starts_with('$') && line.ends_with('$')
            || line.split('$').skip(1).step_by(2).any(has_script)
    })
}

pub fn starts_with_command(text: &str) -> bool {
    text.strip_prefix('\\').is_some_and(|rest| is_command(rest.split_at(lex::word(rest).len())))
}

fn is_command((name, rest): (&str, &str)) -> bool {
    name.len() > 1 && (names::is_known(name) && !rest.starts_with('.') || rest.starts_with('{'))
}

pub fn read(text: &str) -> Result<Page, Fault> {
    if text.len() > MOST_MEGABYTES << 20 {
        return Err((1, format!("more than {MOST_MEGABYTES} MB of LaTeX is too much to read")));
    }
    let mut tokens = lex::tokens(text);
    exports::mark_own(text, &mut tokens);
    let expanded = expand::expand(tokens)?;
    let items = group::items(group::body(expanded.tokens))?;
    let mut setter = setter::Setter::new(exports::is_export(text), expanded.packages);
    let pieces = setter.pieces(&items, setter::Mode::PAGE)?;
    Ok(place::page(text, &pieces, setter))
}
