//! Splits an answer's text into configurations, the arrows and rule names between them, abbreviations and remarks.

use super::comments::{self, Comment};
use super::entry::{Entry, Link, Written, settle_labels};
use super::labels::{self, Naming};
use super::notation::{Notation, SHAFT};
use super::text::{
    ANGLE_CLOSERS, ANGLE_OPENERS, DOTS, after_word, find_outside, first_line, group, inside, is_state_name,
    is_surely_state, line_nested_too_deeply, skip_blanks, state_length,
};
use super::{Answer, Unread, definitions, extent};
use crate::syntax::scan_word;
use crate::syntax::text::quoted;

pub const TOO_DEEP: &str = "too many brackets are open here";
const FORM: &str = "a configuration looks like ⟨x := 1, [x ↦ 0]⟩";
const ENDINGS: [&str; 7] = ["stuck", "loops", "forever", "diverges", "etc", "error", "undefined"];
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
        self.heading();
        self.definitions();
        while !self.rest.is_empty() && !self.rest.starts_with('\n') {
            self.looked_at += first_line(self.rest).len();
            if self.looked_at > MOST_LOOKED_AT {
                return Err("this line holds too much to be read".into());
            }
            self.item()?;
        }
        // Names on a line of their own are read like those at the end of the line above.
        if let (false, Some(last)) = (self.awaits_entry(), self.answer.entries.last_mut()) {
            last.labels_after.append(&mut self.next.labels);
        }
        self.next.number.take_if(|_| self.seen == Seen::Prose);
        self.rest = self.rest.get(1..).unwrap_or_default();
        self.line += 1;
        Ok(())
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

    /// The length of a configuration that has no brackets of its own. Only an arrow beside it shows that it is one.
    fn bare_configuration(&mut self) -> Option<usize> {
        let (notation, rest) = (self.notation, self.rest);
        let is_angled = rest.starts_with(ANGLE_OPENERS);
        if !self.awaits_entry() && (self.follows_entry() || self.seen == Seen::Step)
            || is_angled && notation.is_bracketed
        {
            return None;
        }
        let (stretch, is_before_arrow) = extent::stretch(rest, notation);
        self.looked_at += stretch.len();
        let text = extent::without_remarks(stretch, notation);
        let is_label = group(text).is_some_and(|it| {
            notation.rules.is_naming(it)
                && (it.starts_with('[') || it.len() < text.len() && notation.is_bracketed)
        });
        let is_beside_arrow = self.awaits_entry() || is_before_arrow || self.next.number == Some(0);
        let is_prose = text.ends_with(':') || has_prose_before_brackets(text);
        let is_lone_word = scan_word(text) == Some(text);
        let is_one = match notation.is_bracketed {
            _ if text.is_empty()
                || !is_beside_arrow
                || is_label
                || is_prose
                || super::text::is_dots(text) =>
            {
                false
            }
            _ if ENDINGS.contains(&text) && notation.is_built_in => false,
            true if !self.awaits_entry() && is_lone_word => {
                self.answer.definitions.get(text).is_some() || text.starts_with('γ')
            }
            true => {
                extent::is_bare_pair(text, notation)
                    && (!text.ends_with(ANGLE_CLOSERS) || text.contains(ANGLE_OPENERS))
                    || self.awaits_entry()
                        && !notation.is_built_in
                        && !text.starts_with(['[', '{'])
                        && find_outside(text, &[" = ", "⟨", "<"]).is_none()
                        && !notation.rules.is_naming(text)
            }
            false => true,
        };
        is_one.then_some(text.len())
    }

    fn restates(&self, after: &str) -> bool {
        let is_state = state_length(after).is_some_and(|length| is_surely_state(&after[..length]));
        let is_entry = after.starts_with(ANGLE_OPENERS)
            || is_state
            || group(after).is_some_and(|it| extent::is_round_pair(it, self.notation));
        is_entry && !self.awaits_entry() && !self.answer.entries.is_empty() && self.seen != Seen::Prose
    }

    fn bracketed(&mut self, whole: &'a str) {
        let is_named = !inside(whole).is_empty() && self.notation.rules.is_naming(whole);
        let is_beside = self.follows_entry() && !self.awaits_entry();
        match state_length(self.rest).filter(|_| !is_named) {
            Some(length) if !is_beside => self.entry(length),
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

    /// The length of a value or a state's name that stands after an arrow.
    fn bare_result(&self) -> Option<usize> {
        let unsigned = self.rest.strip_prefix(['-', '−']).unwrap_or(self.rest);
        let after = unsigned.trim_start_matches(|it: char| it.is_ascii_digit());
        let word = scan_word(self.rest);
        let length = match word {
            _ if !self.awaits_entry() => return None,
            None if self.rest.starts_with('∅') => return state_length(self.rest),
            None if self.rest.starts_with('“') => {
                return Some(self.rest.split_inclusive('”').next()?.len());
            }
            None => return (after.len() < unsigned.len()).then_some(self.rest.len() - after.len()),
            Some(word) if labels::is_filler(word) || labels::is_reason(word) || ENDINGS.contains(&word) => {
                return None;
            }
            Some(word) => word.len(),
        };
        let after = skip_blanks(&self.rest[length..]);
        let token = self.rest.split_whitespace().next().unwrap_or_default().trim_matches(SHAFT);
        let is_name = word.is_some_and(|it| {
            !is_state_name(it)
                && self.answer.definitions.get(it).is_none()
                && (self.notation.rules.knows(it) || self.notation.rules.knows(token))
        });
        (!is_name && !after.starts_with(ANGLE_OPENERS)).then(|| state_length(self.rest))?
    }

    /// In `⇒ σ₂ = σ₁[x ↦ 1]` the name is defined and used at once.
    fn bare(&mut self, length: usize) -> Result<(), String> {
        let line = first_line(self.rest);
        if skip_blanks(&self.rest[length..]).starts_with([',', ';', ':'])
            && line.contains(":=")
            && !line.contains("where")
        {
            return Err(format!("{} lacks its opening bracket; {FORM}", quoted(line)));
        }
        let Some((name, body)) = definitions::head(self.rest, self.notation) else {
            self.entry(length);
            return Ok(());
        };
        self.go_to(body);
        if let Some(length) = extent::angled(self.rest, self.notation).or_else(|| state_length(self.rest)) {
            self.answer.definitions.add(name, &self.rest[..length], self.line);
            self.entry(length);
        }
        Ok(())
    }

    /// Words up to the next bracket, arrow or "where". They may name rules.
    fn remark(&mut self) -> Result<(), String> {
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
        let starts = super::text::outermost(line).skip(1).map(|(at, _)| at);
        let length = starts.into_iter().find(is_boundary).unwrap_or(line.len());
        let (words, after) = line.split_at(length);
        let is_linking = |word: &str| labels::is_filler(word) || !word.contains(char::is_alphanumeric);
        let is_prose =
            !notation.rules.is_naming(words.trim_matches(SHAFT)) && !words.split_whitespace().all(is_linking);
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
        super::text::outermost(line).any(|(at, first)| {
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
        &line[..super::text::outermost(line).map(|(at, _)| at).find(defines).unwrap_or(line.len())]
    }

    fn name_rules(&mut self, remark: &str) {
        if self.seen == Seen::Prose && !self.follows_entry() {
            return self.answer.remarks.push((self.line, remark.into()));
        }
        let Naming { labels, rest } = self.notation.rules.read(remark, self.line);
        self.answer.remarks.extend(rest.into_iter().map(|rest| (self.line, rest)));
        let is_after = self.follows_entry() && !self.awaits_entry();
        match self.answer.entries.last_mut() {
            Some(last) if is_after => last.labels_after.extend(labels),
            _ => self.next.labels.extend(labels),
        }
    }

    fn entry(&mut self, length: usize) {
        let (line, is_in_prose) = (self.line, self.seen == Seen::Prose);
        let written = Written::of(self.take(length));
        let next = std::mem::take(&mut self.next);
        self.answer.entries.push(Entry { line, last_line: self.line, is_in_prose, written, ..next });
    }
}

fn is_angled(text: &str, notation: &Notation) -> bool {
    extent::angled(text, notation)
        .is_some_and(|length| text[..length].contains(',') && !text[..length].contains('\n'))
}

/// As in "We show that ⟨S, s⟩" or "Claim: S / s".
fn has_prose_before_brackets(text: &str) -> bool {
    let end = text.find(|it: char| !it.is_alphabetic() && !" ,.'".contains(it)).unwrap_or(text.len());
    let (words, rest) = text.split_at(end);
    let is_capitalised =
        words.starts_with(char::is_uppercase) && words.chars().nth(1).is_some_and(char::is_lowercase);
    let is_before_pair = words.ends_with(' ')
        && (rest.starts_with(ANGLE_OPENERS) && text.ends_with(ANGLE_CLOSERS) && !rest.starts_with("< ")
            || rest.starts_with('⟨'))
        && !words.contains(',');
    !words.trim().is_empty() && (is_before_pair || is_capitalised && rest.starts_with(": "))
}
