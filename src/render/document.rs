//! What every format is told besides the content.

use crate::run::About;
use crate::syntax::Look;
use crate::syntax::term::Program;

/// What a sequence, a tree or a table of rules is set in.
#[derive(Clone, Copy)]
pub struct Document<'a> {
    pub about: &'a About,
    /// The program's file name, or for rules the language's name.
    pub title: &'a str,
    /// The program as it was typed. Rules have none.
    pub source: &'a str,
    pub program: Option<&'a Program>,
    pub look: Look,
    /// Whether loops and states get names.
    pub abbreviate: bool,
    /// Whether it is to be pasted into another document.
    pub is_fragment: bool,
}

impl<'a> Document<'a> {
    pub fn of_rules(about: &'a About, title: &'a str, look: Look) -> Self {
        Self { about, title, source: "", program: None, look, abbreviate: false, is_fragment: false }
    }
}
