//! What reading an answer needs to know of the course: its arrows, its brackets and its rules' names.

use std::sync::Arc;

use super::entry::Link;
use super::labels::RuleNames;
use super::text::{ANGLE_OPENERS, group, inside, is_bindings, is_state_name, pieces, skip_blanks};
use crate::run::{About, Formula, Part, Sheet};
use crate::syntax::term::{Node, Program, Terms};
use crate::syntax::{Printer, scan_word, to_ascii};

pub const SHAFT: [char; 6] = ['-', '−', '=', '─', '—', '–'];
const LONGEST_SHAFT: usize = 40;
const HEADS: [char; 10] = ['↠', '⇛', '⇒', '→', '⟹', '⟶', '⇨', '➔', '⇝', '↝'];
/// Under an arrow they say which kind of reduction it is.
const KINDS: [char; 3] = ['β', 'δ', 'ᵦ'];
/// They give a result, however many steps it takes.
const BIG_ARROWS: [&str; 3] = ["⇓", "↓", "\\||/"];

pub struct Notation {
    pub terms: Arc<Terms>,
    pub rules: RuleNames,
    /// A configuration is a term and a state, in one of the built-in languages.
    pub is_built_in: bool,
    /// A configuration stands in brackets.
    pub is_bracketed: bool,
    pub has_state_first: bool,
    /// The text of the program's loop, if it has just one.
    pub only_loop: Option<String>,
    /// The arrow of a step, and its spelling in ASCII.
    arrows: [String; 2],
    /// The program in ASCII.
    printed: String,
}

impl Notation {
    pub fn new(about: &About, program: &Program, start: &Formula, sheet: &Sheet) -> Self {
        let mut places = start.parts.iter().filter(|part| !matches!(part, Part::Symbols(_)));
        let print = |term| Printer::new(&program.terms, about.spelling).whole().text(term);
        let terms = program.terms.subterms(program.root);
        let mut loops = terms.filter(|term| matches!(program.terms[*term], Node::While { .. }));
        Self {
            only_loop: loops.next().filter(|_| loops.next().is_none()).map(print),
            terms: Arc::clone(&program.terms),
            rules: RuleNames::of(sheet),
            is_built_in: !about.has_free_forms,
            is_bracketed: matches!(start.parts.first(), Some(Part::Symbols(it)) if it.starts_with(['⟨', '<', '('])),
            has_state_first: places.next().is_some_and(|first| first.state().is_some()),
            arrows: [about.arrow.clone(), to_ascii(&about.arrow).into()],
            printed: to_ascii(&print(program.root)).into(),
        }
    }

    pub fn is_in_terms(&self, sign: &str) -> bool {
        self.printed.contains(&*to_ascii(sign))
    }

    pub fn has_word(&self, word: &str) -> bool {
        self.terms.find_name(word).is_some() || pieces(&self.printed).any(|piece| piece == to_ascii(word))
    }

    /// Whether `=` can only stand between two ways to write a configuration that has no brackets.
    pub fn parts_at_equals(&self) -> bool {
        !self.is_bracketed && !self.printed.contains('=')
    }

    /// What follows the arrow that the text starts with.
    pub fn after_arrow<'a>(&self, text: &'a str) -> Option<&'a str> {
        let shaft = text.chars().take(LONGEST_SHAFT).take_while(|it| SHAFT.contains(it));
        let head = &text[shaft.map(char::len_utf8).sum()..];
        let usual = head.strip_prefix('>').filter(|_| head.len() < text.len()).or(head.strip_prefix(HEADS));
        let own = self.arrows.iter().map(String::as_str).filter(|arrow| !arrow.is_empty()).chain(BIG_ARROWS);
        let own = own.filter_map(|arrow| {
            let is_glued = |after: &&str| {
                arrow.ends_with(char::is_alphanumeric) && after.starts_with(char::is_alphanumeric)
            };
            text.strip_prefix(arrow).filter(|after| !is_glued(after))
        });
        own.chain(usual).min_by_key(|after| after.len())
    }

    /// Whether an arrow starts here that is no part of a term. One that terms hold too must stand apart.
    pub fn is_at_step(&self, text: &str, at: usize) -> bool {
        let (before, rest) = text.split_at(at);
        self.after_arrow(rest).is_some_and(|after| {
            let is_maplet = before.ends_with(['|', '!', '<']) || before.ends_with("|-");
            !is_maplet && (!self.is_in_terms(&rest[..rest.len() - after.len()]) || before.ends_with("  "))
        })
    }

    /// The arrow that the text starts with, and what follows it and its marks.
    pub fn link<'a>(&self, text: &'a str) -> Option<(Link, &'a str)> {
        let after = self.after_arrow(text)?;
        if BIG_ARROWS.iter().any(|arrow| text.starts_with(arrow) && !self.arrows.contains(&(*arrow).into())) {
            return Some((Link::Result, without_subscript(after)));
        }
        let arrow = &text[..text.len() - after.len()];
        let after = without_subscript(after);
        if arrow == "↠" && !self.arrows.contains(&arrow.into()) {
            return Some((Link::AtLeast(0), after));
        }
        let raised =
            after.strip_prefix('^').map(|power| group(power).map_or((power, 0), |it| (inside(it), it.len())));
        let (power, braced) = raised.unwrap_or((after, 0));
        // In `->1 ⟨…⟩` the digit is no value.
        let is_count =
            raised.is_some() || is_before_entry(power.trim_start_matches(|it: char| it.is_ascii_digit()));
        let is_digit = |it: char| "⁰¹²³⁴⁵⁶⁷⁸⁹".contains(it) || is_count && it.is_ascii_digit();
        let digits = &power[..power.len() - power.trim_start_matches(is_digit).len()];
        let (link, length) = match (power.chars().next(), to_ascii(digits).parse()) {
            (Some(star @ ('*' | '∗' | '⋆')), _) => (Link::AtLeast(0), star.len_utf8()),
            (Some(plus @ ('+' | '⁺')), _) => (Link::AtLeast(1), plus.len_utf8()),
            (_, Ok(count)) => (Link::Steps(count), digits.len()),
            // `⇒^k`, for some k.
            (Some(letter), _) if raised.is_some() && "nkm".contains(letter) || "ⁿᵏ".contains(letter) => {
                (Link::AtLeast(0), letter.len_utf8())
            }
            _ => (Link::Steps(1), 0),
        };
        let after = &after[usize::from(raised.is_some()) + if braced > 0 { braced } else { length }..];
        Some((link, without_subscript(after).trim_start_matches('_')))
    }
}

/// Passes what says which relation an arrow is: `₁`, `_sos`, `_{c}`, or the `e` of `→e ⟨…⟩`.
fn without_subscript(after: &str) -> &str {
    let is_tag = |tag: &str| {
        tag.chars().count() == 1 || ["sos", "ns", "rs", "SOS", "NS", "cbv", "beta"].contains(&tag)
    };
    if let Some(rest) = after.strip_prefix('_').unwrap_or(after).strip_prefix(KINDS) {
        return rest;
    }
    if let Some(lowered) = after.strip_prefix('_') {
        let plain = &lowered[..lowered.find(|it: char| !it.is_ascii_alphanumeric()).unwrap_or(lowered.len())];
        let (tag, length) = group(lowered).map_or((plain, plain.len()), |it| (inside(it), it.len()));
        return if is_tag(tag) { &lowered[length..] } else { after };
    }
    let letter = after.strip_prefix(|it: char| it.is_ascii_lowercase());
    let letter = letter.filter(|rest| rest.starts_with(' ') && skip_blanks(rest).starts_with(ANGLE_OPENERS));
    letter.unwrap_or_else(|| after.trim_start_matches(|it| "₁ₐₑₛₒₙₚᴬᴮ".contains(it)))
}

fn is_before_entry(text: &str) -> bool {
    let next = skip_blanks(text);
    next.starts_with(ANGLE_OPENERS)
        || group(next).is_some_and(|it| is_bindings(it) || it.starts_with('(') && it.contains(','))
        || scan_word(next).is_some_and(is_state_name)
}
