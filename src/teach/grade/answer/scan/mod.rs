//! Splits an answer's text into configurations, the arrows and rule names between them, abbreviations and remarks.

mod bare;
mod words;

use super::comments::{self, Comment};
use super::entry::{Entry, Link, Written, settle_labels};
use super::labels::Naming;
use super::notation::Notation;
use super::text::{
    ANGLE_OPENERS, DOTS, after_word, first_line, group, inside, is_state_name, is_surely_state, is_values,
    line_nested_too_deeply, skip_blanks, state_length,
};
use super::{Answer, Unread, definitions, extent, wording};
use crate::syntax::scan_word;
use crate::syntax::text::quoted;

pub const TOO_DEEP: &str = "too many brackets are open here";
const FORM: &str = "a configuration looks like ⟨x := 1, [x ↦ 0]⟩";
/// Each thing on a line may take a look at the rest of it. This bounds the bytes looked at.
const MOST_LOOKED_AT: usize = 60_000_000;

impl Answer {
    pub(super) fn scan(&mut self, text: &str, notation: &Notation) -> Result<(), Unread> {
        let (text, comments) = comments::take_out(text, notation);
        if let Some(line) = line_nested_too_deeply(&text) {
            return Err((line, TOO_DEEP.into()));
        }
        let next = Entry::default();
        let mut scanner = Scanner {
            rest: &text,
            line: 1,
            indent: 0,
            looked_at: 0,
            seen: Seen::Nothing,
            notation,
            answer: self,
            next,
        };
        while !scanner.rest.is_empty() {
            scanner.whole_line().map_err(|why| (scanner.line, why))?;
        }
        let left = scanner.next.labels;
        self.remarks.extend(left.into_iter().map(|label| (label.line, format!("[{}]", label.text))));
        comments.into_iter().for_each(|comment| self.place(comment, notation));
        settle_labels(&mut self.entries);
        for (line, remark) in &self.remarks {
            wording::define(remark, *line, &mut self.definitions, notation);
        }
        Ok(())
    }

    /// Beside a configuration, a comment may note a transfer or name a rule.
    fn place(&mut self, Comment { line, text, is_remark }: Comment, notation: &Notation) {
        let count = self.entries.partition_point(|entry| entry.last_line <= line);
        let entry = self.entries[..count].last_mut().filter(|entry| entry.last_line == line);
        let transfer = |note: &str| {
            let (verb, values) = note.trim().split_once(' ')?;
            Some((["read", "wrote"].into_iter().find(|it| *it == verb)?, values.to_owned()))
        };
        match (entry, text.split("  //").map(transfer).collect::<Option<Vec<_>>>()) {
            (Some(entry), Some(transfers)) => entry.transfers = transfers,
            (Some(entry), _) if !is_remark && notation.rules.is_naming(&text) => {
                let Naming { labels, rest } = notation.rules.read(&text, line);
                entry.labels_after.extend(labels);
                self.remarks.extend(rest.into_iter().map(|rest| (line, rest)));
            }
            _ => self.remarks.push((line, text)),
        }
    }
}

/// The most that the line has shown so far.
#[derive(Clone, Copy, PartialEq)]
enum Seen {
    Nothing,
    Prose,
    Step,
}

struct Scanner<'a> {
    rest: &'a str,
    line: usize,
    indent: usize,
    looked_at: usize,
    seen: Seen,
    notation: &'a Notation,
    answer: &'a mut Answer,
    /// What has been read of the coming entry.
    next: Entry,
}

impl<'a> Scanner<'a> {
    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.line += taken.matches('\n').count();
        self.rest = skip_blanks(rest);
        taken
    }

    fn go_to(&mut self, rest: &str) {
        self.take(self.rest.len() - rest.len());
    }

    fn awaits_entry(&self) -> bool {
        self.next.link != Link::Nothing
    }

    fn follows_entry(&self) -> bool {
        self.answer.entries.last().is_some_and(|last| last.last_line == self.line)
    }

    fn whole_line(&mut self) -> Result<(), String> {
        (self.indent, self.seen) = (self.rest.len() - skip_blanks(self.rest).len(), Seen::Nothing);
        self.take(0);
        let line = first_line(self.rest);
        self.heading();
        self.definitions();
        while !self.rest.is_empty() && !self.rest.starts_with('\n') {
            self.looked_at += first_line(self.rest).len();
            if self.looked_at > MOST_LOOKED_AT {
                return Err("this line holds too much to be read".into());
            }
            self.item()?;
        }
        if !self.awaits_entry() && !self.answer.entries.is_empty() {
            self.place_loose_names(self.seen == Seen::Prose || line.trim_end().ends_with(':'));
        }
        self.next.number.take_if(|_| self.seen == Seen::Prose);
        self.rest = self.rest.get(1..).unwrap_or_default();
        self.line += 1;
        Ok(())
    }

    /// Names on a line of their own are read like those at the end of the line above. A sentence may be of any step near it.
    fn place_loose_names(&mut self, is_sentence: bool) {
        let (names, answer) = (&mut self.next.labels, &mut *self.answer);
        match answer.entries.last_mut() {
            Some(last) if !is_sentence => last.labels_after.append(names),
            _ if extent::starts_with_arrow(self.rest, self.notation) => {}
            _ => answer.remarks.extend(names.drain(..).map(|name| (name.line, format!("[{}]", name.text)))),
        }
    }

    /// Passes `3`, `3.`, `(3)` or `Step 3:`.
    fn heading(&mut self) {
        let start = after_word(self.rest, &["step"]).map_or(self.rest, skip_blanks);
        let digits = start.strip_prefix('(').unwrap_or(start);
        let after = digits.trim_start_matches(|it: char| it.is_ascii_digit());
        let Ok(number) = digits[..digits.len() - after.len()].parse() else { return };
        let is_marked =
            after.starts_with(if digits.len() < start.len() { &[')'][..] } else { &['.', ':', ')'] });
        let next = skip_blanks(if is_marked { after[1..].trim_start_matches([':', '.']) } else { after });
        let is_before_entry = next.starts_with(ANGLE_OPENERS) || group(next).is_some_and(is_surely_state);
        let is_term = match self.notation.is_bracketed {
            true => self.awaits_entry() && !is_before_entry,
            false => !is_marked && !after.starts_with("  ") && self.notation.after_arrow(next).is_none(),
        };
        if !is_term && (is_marked || digits.len() == start.len()) {
            self.next.number = Some(number);
            self.go_to(next);
        }
    }

    fn definitions(&mut self) {
        while let Some((name, body)) = definitions::head(self.rest, self.notation) {
            let is_row = !self.notation.is_bracketed && self.next.number == Some(0);
            if is_row || self.awaits_entry() && self.rest.starts_with(name) {
                break;
            }
            let start = skip_blanks(body);
            let length = match extent::angled(start, self.notation) {
                Some(length) if skip_blanks(&start[length..]).starts_with(['\n', ',', '.']) => {
                    body.len() - start.len() + length
                }
                _ => definitions::body_length(body, self.indent, self.notation),
            };
            self.define(name, &body[..length]);
            // In `γ = ⟨S, s⟩ ⇒ …` the name starts a sequence.
            if extent::starts_with_arrow(&body[length..], self.notation)
                && !is_surely_state(&body[..length])
                && (start.starts_with(ANGLE_OPENERS) || !self.notation.is_bracketed)
            {
                return self.go_to(start);
            }
            self.go_to(body[length..].trim_start_matches([',', ';']));
        }
    }

    /// `s₁ = s[x ↦ 1] = [x ↦ 1]` says it twice.
    fn define(&mut self, name: &str, mut body: &str) {
        while let Some(length) = state_length(body.trim_start()) {
            let (state, after) = body.trim_start().split_at(length);
            let Some(after) = after.trim_start().strip_prefix('=').filter(|_| is_surely_state(state)) else {
                // `begin [x ↦ 1] in S end` is a term.
                let is_named = scan_word(state)
                    .is_none_or(|word| is_state_name(word) || !state[word.len()..].starts_with(' '));
                let is_remarked = is_named
                    && is_surely_state(state)
                    && state.ends_with([']', '}'])
                    && after.starts_with([' ', ',', '.']);
                if is_remarked && self.notation.is_built_in {
                    self.answer.remarks.push((self.line, after.into()));
                    body = state;
                }
                break;
            };
            self.answer.definitions.add(name, state, self.line);
            body = after;
        }
        self.answer.definitions.add(name, body, self.line);
    }

    fn item(&mut self) -> Result<(), String> {
        let rest = self.rest;
        if let Some((link, after)) = self.notation.link(rest) {
            // `⇒ … ⇒` is one arrow of several steps.
            if !matches!(self.next.link, Link::AtLeast(_)) {
                self.next.link = link;
            }
            self.next.arrow = rest[..rest.len() - self.notation.after_arrow(rest).map_or(0, str::len)].into();
            self.next.arrow_leads |= !self.follows_entry();
            self.seen = Seen::Step;
            self.go_to(after);
        } else if let Some(length) = self.bare_configuration() {
            self.entry(length);
        } else if rest.starts_with("...") || rest.starts_with(DOTS) {
            self.next.link = Link::AtLeast(0);
            self.go_to(rest.trim_start_matches(|it| it == '.' || DOTS.contains(&it)));
        } else if rest.starts_with(ANGLE_OPENERS) {
            match extent::angled(rest, self.notation) {
                Some(length) => self.entry(length),
                None if self.seen == Seen::Prose && rest.starts_with('<') => self.remark()?,
                None => return Err(format!("{} is not complete; {FORM}", quoted(first_line(rest)))),
            }
        } else if let Some(group) = group(rest) {
            self.bracketed(group);
        } else if rest.starts_with(['[', '{']) && self.seen != Seen::Prose {
            return Err(format!("the bracket in {} is never closed", quoted(first_line(rest))));
        } else if let Some(after) = rest.strip_prefix('=').filter(|after| self.restates(skip_blanks(after))) {
            self.next.link = Link::Equals;
            self.go_to(after);
        } else if let Some(length) = self.bare_result() {
            self.bare(length)?;
        } else if !self.awaits_entry() && definitions::head(rest, self.notation).is_some() {
            self.next.number = None;
            self.definitions();
        } else {
            self.remark()?;
        }
        Ok(())
    }

    fn restates(&self, after: &str) -> bool {
        let is_state = state_length(after).is_some_and(|length| is_surely_state(&after[..length]));
        let is_entry = after.starts_with(ANGLE_OPENERS)
            || self.notation.parts_at_equals()
            || is_state
            || group(after).is_some_and(|it| extent::is_round_pair(it, self.notation));
        is_entry && !self.awaits_entry() && !self.answer.entries.is_empty() && self.seen != Seen::Prose
    }

    fn bracketed(&mut self, whole: &'a str) {
        let is_named = !inside(whole).is_empty() && self.notation.rules.is_naming(whole);
        let is_beside = self.follows_entry() && !self.awaits_entry();
        match state_length(self.rest).filter(|_| !is_named) {
            Some(length) if !is_beside => self.entry(length),
            None if self.awaits_entry() && whole.starts_with('[') && is_values(whole) => {
                self.entry(whole.len())
            }
            None if !is_named && !is_beside && extent::is_round_pair(whole, self.notation) => {
                self.entry(whole.len())
            }
            Some(length) => {
                self.answer.remarks.push((self.line, self.rest[..length].into()));
                self.take(length);
            }
            None => {
                self.name_rules(whole);
                self.take(whole.len());
            }
        }
    }

    fn entry(&mut self, length: usize) {
        let (line, is_in_prose) = (self.line, self.seen == Seen::Prose);
        let written = Written::of(self.take(length));
        let next = std::mem::take(&mut self.next);
        self.answer.entries.push(Entry { line, last_line: self.line, is_in_prose, written, ..next });
    }
}
