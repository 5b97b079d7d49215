//! The words between configurations, which are names of rules or else prose.

use super::{FORM, Scanner, Seen};
use crate::syntax::text::quoted;
use crate::teach::grade::answer::labels::{self, Naming};
use crate::teach::grade::answer::notation::{Notation, SHAFT};
use crate::teach::grade::answer::text::{
    ANGLE_CLOSERS, ANGLE_OPENERS, after_word, first_line, group, outermost, skip_blanks,
};
use crate::teach::grade::answer::{definitions, extent};

impl<'a> Scanner<'a> {
    /// Words up to the next bracket, arrow or "where". They may name rules.
    pub(super) fn remark(&mut self) -> Result<(), String> {
        let (line, notation) = (first_line(self.rest), self.notation);
        let is_boundary = |at: &usize| {
            let (before, rest) = line.split_at(*at);
            let opens = rest.starts_with(ANGLE_OPENERS)
                && !(rest.starts_with('<')
                    && before.ends_with(' ')
                    && rest[1..].starts_with([' ', '='])
                    && !is_angled(rest, notation));
            opens && (!rest.starts_with('<') || is_angled(rest, notation))
                || rest.starts_with(['[', '('])
                    && !before.ends_with(|it: char| it.is_alphanumeric() || "])'".contains(it))
                    && group(rest).is_some()
                || notation.after_arrow(rest).is_some() && !before.ends_with('|')
                || before.ends_with([' ', ',']) && after_word(rest, &["where", "let"]).is_some()
                || before.ends_with(": ") && !notation.is_bracketed
        };
        let length = outermost(line).skip(1).map(|(at, _)| at).find(is_boundary).unwrap_or(line.len());
        let (words, after) = line.split_at(length);
        let is_linking = |word: &str| labels::is_filler(word) || !word.contains(char::is_alphanumeric);
        let is_on_arrow =
            words.starts_with(SHAFT) && !words.contains(' ') && notation.after_arrow(after).is_some();
        // The `while` of a program that is copied out names no rule.
        let is_program = line.contains(":=") && !line.contains([',', '[']) && !self.leads_to_step(line);
        let is_naming = is_on_arrow || !is_program && notation.rules.is_naming(words.trim_matches(SHAFT));
        let is_prose = !is_naming && !words.split_whitespace().all(is_linking);
        if !is_prose || self.awaits_entry() || self.follows_entry() {
            // What is said after a configuration ends at a state, which is then no step.
            let said = if is_prose && !self.awaits_entry() && !self.leads_to_step(line) {
                self.until_definition(line)
            } else {
                words
            };
            self.name_rules(said.trim_matches(SHAFT));
            self.take(said.len());
            return Ok(());
        }
        if after.trim_end().ends_with(ANGLE_CLOSERS)
            && words.contains(',')
            && words.contains(":=")
            && !after.contains(ANGLE_OPENERS)
        {
            return Err(format!("cannot make out {}; {FORM}, and a remark starts with //", quoted(line)));
        }
        let is_heading = words.trim_end().ends_with([':', ')'])
            && after.starts_with(ANGLE_OPENERS)
            && self.answer.entries.is_empty();
        let said = if is_heading || self.leads_to_step(line) { words } else { self.until_definition(line) };
        self.answer.remarks.push((self.line, said.into()));
        self.seen = Seen::Prose;
        self.take(said.len());
        Ok(())
    }

    /// Whether a configuration on the rest of this line has an arrow beside it.
    fn leads_to_step(&self, line: &str) -> bool {
        let notation = self.notation;
        let rest = |at: usize| &self.rest[at..];
        outermost(line).any(|(at, first)| {
            let pair = || group(rest(at)).filter(|it| extent::is_round_pair(it, notation)).map(str::len);
            let length =
                if ANGLE_OPENERS.contains(&first) { extent::angled(rest(at), notation) } else { pair() };
            let is_bare =
                !notation.is_bracketed && line[..at].ends_with(": ") && extent::stretch(rest(at), notation).1;
            let goes_on =
                notation.link(rest(at)).is_some_and(|(_, after)| is_angled(skip_blanks(after), notation));
            is_bare
                || goes_on
                || length.is_some_and(|length| extent::starts_with_arrow(rest(at + length), notation))
        })
    }

    fn until_definition(&self, line: &'a str) -> &'a str {
        let defines = |at: &usize| {
            line[..*at].ends_with(' ')
                && after_word(&line[*at..], &["where", "let", "with", "write"]).is_some()
                && definitions::head(&line[*at..], self.notation).is_some()
        };
        &line[..outermost(line).map(|(at, _)| at).find(defines).unwrap_or(line.len())]
    }

    pub(super) fn name_rules(&mut self, remark: &str) {
        if self.seen == Seen::Prose && !self.follows_entry() {
            return self.answer.remarks.push((self.line, remark.into()));
        }
        let is_after = self.follows_entry() && !self.awaits_entry();
        let is_name = (is_after || self.awaits_entry()) && labels::looks_like_name(remark.trim());
        let remark = if is_name { &format!("[{}]", remark.trim()) } else { remark };
        let Naming { labels, rest } = self.notation.rules.read(remark, self.line);
        self.answer.remarks.extend(rest.into_iter().map(|rest| (self.line, rest)));
        match self.answer.entries.last_mut() {
            Some(last) if is_after => last.labels_after.extend(labels),
            _ => self.next.labels.extend(labels),
        }
    }
}

fn is_angled(text: &str, notation: &Notation) -> bool {
    extent::angled(text, notation)
        .is_some_and(|length| text[..length].contains(',') && !text[..length].contains('\n'))
}
