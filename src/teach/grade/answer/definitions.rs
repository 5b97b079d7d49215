//! Abbreviations such as `W = while …` and `σ₁ = σ₀[x ↦ 1]`, wherever they stand in an answer.

use std::collections::HashMap;

use super::notation::Notation;
use super::text::{ANGLE_OPENERS, after_word, first_line, group, is_bindings, on_one_line, skip_blanks};
use crate::syntax::term::Terms;
use crate::syntax::{normal_name, scan_word};

pub const INTRODUCTIONS: [&str; 6] = ["where", "let", "and", "with", "define", "write"];
const GOING_ON: [&str; 9] = ["od", "fi", "end", "done", "else", "then", "do", "until", "endwhile"];

#[derive(Clone)]
pub struct Definition {
    pub name: String,
    pub body: String,
    pub line: usize,
}

#[derive(Clone, Default)]
pub struct Definitions {
    /// In the order of the answer. Of several for one name, the first counts.
    pub all: Vec<Definition>,
    firsts: HashMap<String, usize>,
}

impl Definitions {
    pub fn get(&self, name: &str) -> Option<&str> {
        self.firsts.get(&key(name)).map(|index| self.all[*index].body.as_str())
    }

    pub fn add(&mut self, name: &str, body: &str, line: usize) {
        let body = body.trim_end().trim_end_matches([',', ';']);
        let body = if body.ends_with("..") { body } else { body.trim_end_matches('.') };
        let body = body.strip_suffix(" and").unwrap_or(body).trim_end_matches(',');
        if self.get(name).is_none_or(|earlier| on_one_line(earlier) != on_one_line(body)) {
            self.firsts.entry(key(name)).or_insert(self.all.len());
            self.all.push(Definition { name: name.into(), body: body.into(), line });
        }
    }
}

/// `σ₁`, `σ_1` and `σ1` are one name.
pub fn key(name: &str) -> String {
    normal_name(name).replace('_', "").replace("sigma", "σ")
}

/// The name that the text starts to define, and all after the sign. `x = 1` is a test if x is a variable.
pub fn head<'a>(text: &'a str, notation: &Notation) -> Option<(&'a str, &'a str)> {
    let program: &Terms = &notation.terms;
    let text =
        after_word(text, &INTRODUCTIONS).map_or(text, |rest| skip_blanks(rest.trim_start_matches(':')));
    let name = scan_word(text)?;
    let after = skip_blanks(&text[name.len()..]);
    let is_variable = program.find_name(&normal_name(name)).is_some();
    let body =
        match ["≡", "≜", "≝", "=def", "::=", "==", "="].iter().find_map(|sign| after.strip_prefix(sign))
        {
            Some(body) => body,
            None => after.strip_prefix(":=").filter(|_| !is_variable)?,
        };
    let start = skip_blanks(body);
    let is_no_number =
        start.starts_with(['[', '{', '<', '⟨']) || after_word(start, &["while", "repeat"]).is_some();
    (notation.after_arrow(after).is_none() && (!is_variable || is_no_number)).then_some((name, body))
}

/// How far a body goes: to the next definition, an arrow, or a line that does not carry it on.
pub fn body_length(text: &str, indent: usize, notation: &Notation) -> usize {
    let (mut at, mut depth) = (0, 0);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let ends = match first {
            '\n' => {
                let next = skip_blanks(&rest[1..]);
                let so_far = text[..at].trim_end();
                let is_open = depth > 0 || so_far.is_empty() || so_far.ends_with(" do");
                let is_deeper = rest.len() - next.len() - 1 > indent || after_word(next, &GOING_ON).is_some();
                let is_other = starts_step(next, notation) || starts_another(next, so_far, notation);
                !(is_open || is_deeper || so_far.ends_with(';')) || is_other || next.starts_with('\n')
            }
            '.' if depth == 0 && starts_sentence(&rest[1..], notation) => true,
            ',' | ';' | ' ' if depth == 0 && !text[..at].trim().is_empty() => {
                let next = skip_blanks(&rest[1..]);
                let is_introduced = first != ' ' || after_word(next, &["and", "where"]).is_some();
                is_introduced && starts_another(next, &text[..=at], notation)
            }
            _ => depth == 0 && notation.is_at_step(text, at),
        };
        if ends {
            break;
        }
        depth += i32::from("([{⟨".contains(first)) - i32::from(")]}⟩".contains(first));
        at += first.len_utf8();
    }
    at
}

fn starts_sentence(text: &str, notation: &Notation) -> bool {
    let is_capitalised =
        |word: &str| word.starts_with(char::is_uppercase) && word.ends_with(char::is_lowercase);
    let word = text.strip_prefix(' ').and_then(|it| scan_word(skip_blanks(it)));
    word.is_some_and(|word| is_capitalised(word) && !notation.is_in_terms(".") && !notation.has_word(word))
}

/// After a `;`, `x := 1` is a statement, even if only a run has the variable.
fn starts_another(text: &str, before: &str, notation: &Notation) -> bool {
    let is_assignment = |body: &str| text[..text.len() - body.len()].ends_with(":=") && before.ends_with(';');
    head(text, notation).is_some_and(|(_, body)| !is_assignment(body))
}

fn starts_step(line: &str, notation: &Notation) -> bool {
    let line = first_line(line);
    let start = line.trim_start_matches(|it: char| it.is_ascii_digit() || " \t.:()".contains(it));
    let is_labelled = group(start).is_some_and(|group| group.starts_with('[') && !is_bindings(group));
    start.starts_with(ANGLE_OPENERS)
        || notation.after_arrow(start).is_some()
        || is_labelled
        || line.contains(['↦', '⇛', '⇒']) && line.starts_with('(')
}
