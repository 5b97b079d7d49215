//! Splits an answer into configurations, the arrows and rule names between them, and abbreviations.

use super::definitions::{self, Definitions};
use super::entry::{Entry, Link, settle_labels};
use super::labels::{self, Label};
use super::text::{
    ANGLE_CLOSERS, ANGLE_OPENERS, SHAFT, after_arrow, after_word, first_line, group, inside, is_state,
    line_nested_too_deeply, parts, skip_blanks, unescaped, without_comments,
};
use crate::syntax::language::Language;
use crate::syntax::term::Program;
use crate::syntax::text::quoted;
use crate::syntax::{scan_word, to_ascii};

const FORM: &str = "a configuration looks like ⟨x := 1, [x ↦ 0]⟩";
const ENDINGS: [&str; 7] = ["stuck", "loops", "forever", "diverges", "etc", "error", "undefined"];

pub struct Answer {
    pub entries: Vec<Entry>,
    pub definitions: Definitions,
}

/// The error is a line's number, and what is amiss there.
pub fn scan(text: &str, program: &Program) -> Result<Answer, (usize, String)> {
    let (text, mut transfers) = without_comments(&unescaped(text));
    if let Some(line) = line_nested_too_deeply(&text) {
        return Err((line, "too many brackets are open here".into()));
    }
    let answer = Answer { entries: Vec::new(), definitions: Definitions::default() };
    let mut scanner = Scanner { rest: &text, line: 1, indent: 0, program, answer, next: Entry::default() };
    while !scanner.rest.is_empty() {
        scanner.whole_line().map_err(|why| (scanner.line, why))?;
    }
    let mut answer = scanner.answer;
    for entry in answer.entries.iter_mut().rev() {
        entry.transfer = transfers.remove(&entry.last_line);
    }
    settle_labels(&mut answer.entries);
    Ok(answer)
}

struct Scanner<'a> {
    rest: &'a str,
    line: usize,
    indent: usize,
    program: &'a Program,
    answer: Answer,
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

    fn is_at_line_end(&self) -> bool {
        self.rest.is_empty() || self.rest.starts_with('\n')
    }

    fn whole_line(&mut self) -> Result<(), String> {
        self.indent = self.rest.len() - skip_blanks(self.rest).len();
        self.take(0);
        self.heading();
        self.definitions()?;
        while !self.is_at_line_end() {
            self.item()?;
        }
        // Names on a line of their own are read like those at the end of the line above.
        if let (false, Some(last)) = (self.awaits_entry(), self.answer.entries.last_mut()) {
            last.labels_after.append(&mut self.next.labels);
        }
        self.rest = self.rest.get(1..).unwrap_or_default();
        self.line += 1;
        Ok(())
    }

    /// Passes `3`, `3.`, `(3)` or `Step 3:`.
    fn heading(&mut self) {
        let start = after_word(self.rest, &["step"]).map_or(self.rest, skip_blanks).trim_start_matches('(');
        let after = start.trim_start_matches(|it: char| it.is_ascii_digit());
        let Ok(number) = start[..start.len() - after.len()].parse() else { return };
        let after = skip_blanks(after.trim_start_matches(['.', ':', ')']));
        let is_value =
            self.awaits_entry() && !after.starts_with(ANGLE_OPENERS) && !group(after).is_some_and(is_state);
        if !is_value {
            self.next.number = Some(number);
            self.go_to(after);
        }
    }

    fn definitions(&mut self) -> Result<(), String> {
        let terms = &self.program.terms;
        while let Some((name, body)) = definitions::head(self.rest, terms) {
            if self.awaits_entry() && self.rest.starts_with(name) {
                break;
            }
            let length = definitions::body_length(body, self.indent, terms);
            self.answer.definitions.add(name, &body[..length])?;
            self.go_to(body[length..].trim_start_matches([',', ';']));
        }
        Ok(())
    }

    fn item(&mut self) -> Result<(), String> {
        let rest = self.rest;
        let is_dots = rest.starts_with("...") || rest.starts_with(['…', '⋯', '⋮']);
        if let Some(after) = after_arrow(rest) {
            self.arrow(after);
        } else if is_dots {
            self.next.link = Link::AtLeast(0);
            self.go_to(rest.trim_start_matches(['.', '…', '⋯', '⋮']));
        } else if rest.starts_with(ANGLE_OPENERS) {
            self.configuration()?;
        } else if let Some(group) = group(rest) {
            self.bracketed(group);
        } else if rest.starts_with(['[', '{']) {
            return Err(format!("the bracket in {} is never closed", quoted(first_line(rest))));
        } else if let Some(after) = rest.strip_prefix('=').filter(|after| self.restates(skip_blanks(after))) {
            self.next.link = Link::Equals;
            self.go_to(after);
        } else if let Some(length) = self.bare_result() {
            self.bare(length)?;
        } else if !self.awaits_entry() && definitions::head(rest, &self.program.terms).is_some() {
            self.definitions()?;
        } else {
            self.remark()?;
        }
        Ok(())
    }

    fn restates(&self, after: &str) -> bool {
        let is_entry = after.starts_with(ANGLE_OPENERS) || group(after).is_some_and(is_state);
        is_entry && !self.awaits_entry() && !self.answer.entries.is_empty()
    }

    fn arrow(&mut self, after: &'a str) {
        let raised =
            after.strip_prefix('^').map(|power| group(power).map_or((power, 0), |it| (inside(it), it.len())));
        let (power, braced) = raised.unwrap_or((after, 0));
        let is_digit = |it: char| "⁰¹²³⁴⁵⁶⁷⁸⁹".contains(it) || raised.is_some() && it.is_ascii_digit();
        let digits = &power[..power.len() - power.trim_start_matches(is_digit).len()];
        let (link, length) = match (power.chars().next(), to_ascii(digits).parse()) {
            (Some(star @ ('*' | '∗' | '⋆')), _) => (Link::AtLeast(0), star.len_utf8()),
            (Some(plus @ ('+' | '⁺')), _) => (Link::AtLeast(1), plus.len_utf8()),
            (_, Ok(count)) => (Link::Steps(count), digits.len()),
            _ => (Link::Steps(1), 0),
        };
        // `⇒ … ⇒` is one arrow of several steps.
        if !matches!(self.next.link, Link::AtLeast(_)) {
            self.next.link = link;
        }
        let after = &after[usize::from(raised.is_some()) + if braced > 0 { braced } else { length }..];
        self.go_to(after.trim_start_matches('_'));
    }

    fn configuration(&mut self) -> Result<(), String> {
        let text = self.rest;
        let start = text.chars().next().map_or(0, char::len_utf8);
        let unclosed = || format!("{} is not complete; {FORM}", quoted(first_line(text)));
        let (mut at, mut depth, mut comma, mut commas_of_for) = (start, 1, None, 0);
        while depth > 0 {
            let rest = &text[at..];
            let first = rest.chars().next().ok_or_else(unclosed)?;
            // Within a term, `<` and `>` compare.
            let is_past_term = comma.is_some() || text[..at].trim_end().ends_with(']');
            let whole = group(rest).filter(|it| comma.is_some() || is_state(it)).or_else(|| scan_word(rest));
            let maps = ["->", "→"].into_iter().find(|sign| comma.is_some() && rest.starts_with(sign));
            match first {
                _ if maps.is_none() && after_arrow(rest).is_some() => return Err(unclosed()),
                ',' if commas_of_for > 0 => commas_of_for -= 1,
                ',' => comma = comma.or(Some(at)),
                _ if ANGLE_OPENERS.contains(&first) && comma.is_some() => depth += 1,
                _ if ANGLE_CLOSERS.contains(&first) && (first != '>' || is_past_term) => depth -= 1,
                _ if whole == Some("for") && self.program.language == Language::L => commas_of_for += 2,
                _ => {}
            }
            at += whole.or(maps).map_or(first.len_utf8(), str::len);
        }
        let content = inside(&text[..at]);
        let end = at - text[..at].chars().next_back().map_or(0, char::len_utf8);
        match comma {
            Some(comma) => self.entry(at, Some(&text[start..comma]), &text[comma + 1..end]),
            None if group(content) == Some(content) || content.starts_with('σ') => {
                self.entry(at, None, content)
            }
            None => return Err(format!("{} needs a comma and a state; {FORM}", quoted(&text[..at]))),
        }
        Ok(())
    }

    fn bracketed(&mut self, whole: &'a str) {
        let content = inside(whole);
        let listed = parts(content);
        let ends_in_state = listed.last().is_some_and(|last| {
            let is_named =
                last.starts_with(['s', 'σ']) && !last.split('[').next().unwrap_or_default().contains(' ');
            (is_named || last.starts_with(['[', '{', '(', '<', '⟨'])) && labels::read(last, false).is_empty()
        });
        if is_state(whole) {
            self.entry(self.with_updates(whole.len()), None, &self.rest[..self.with_updates(whole.len())]);
        } else if let ([head, _, ..], true) = (listed.as_slice(), whole.starts_with('(') && ends_in_state) {
            self.entry(whole.len(), Some(head), content[head.len()..].trim_start().trim_start_matches(','));
        } else {
            self.name_rules(labels::read(content, whole.starts_with('[')));
            self.take(whole.len());
        }
    }

    /// The length of a state whose first `length` bytes are followed by any `[x ↦ 1]`.
    fn with_updates(&self, mut length: usize) -> usize {
        while let Some(update) = group(skip_blanks(&self.rest[length..])).filter(|it| is_state(it)) {
            length = self.rest.len() - skip_blanks(&self.rest[length..]).len() + update.len();
        }
        length
    }

    /// The length of a value or a state's name that stands after an arrow.
    fn bare_result(&self) -> Option<usize> {
        let unsigned = self.rest.strip_prefix(['-', '−']).unwrap_or(self.rest);
        let after = unsigned.trim_start_matches(|it: char| it.is_ascii_digit());
        let length = match scan_word(self.rest) {
            _ if !self.awaits_entry() => return None,
            None if self.rest.starts_with('∅') => '∅'.len_utf8(),
            None => (after.len() < unsigned.len()).then_some(self.rest.len() - after.len())?,
            Some(word) if labels::is_filler(word) || ENDINGS.contains(&word) => return None,
            Some(word) => word.len(),
        };
        let after = skip_blanks(&self.rest[length..]);
        let is_name =
            !labels::read(&self.rest[..length], false).is_empty() || after.starts_with(ANGLE_OPENERS);
        (!is_name).then(|| self.with_updates(length))
    }

    /// In `⇒ σ₂ = σ₁[x ↦ 1]` the name is defined and used at once.
    fn bare(&mut self, length: usize) -> Result<(), String> {
        if skip_blanks(&self.rest[length..]).starts_with([',', ';', ':'])
            && first_line(self.rest).contains(":=")
            && !first_line(self.rest).contains("where")
        {
            return Err(format!("{} lacks its opening bracket; {FORM}", quoted(first_line(self.rest))));
        }
        let Some((name, body)) = definitions::head(self.rest, &self.program.terms) else {
            self.entry(length, None, &self.rest[..length]);
            return Ok(());
        };
        self.go_to(body);
        if let Some(length) = group(self.rest).or_else(|| scan_word(self.rest)).map(str::len) {
            let state = &self.rest[..self.with_updates(length)];
            if self.answer.definitions.get(name).is_none() {
                self.answer.definitions.add(name, state)?;
            }
            self.entry(state.len(), None, state);
        }
        Ok(())
    }

    /// Words up to the next bracket, arrow or "where". They may name rules.
    fn remark(&mut self) -> Result<(), String> {
        let line = first_line(self.rest);
        let is_boundary = |at: &usize| {
            let rest = &line[*at..];
            let is_word_start = line[..*at].ends_with([' ', ',']);
            let opens = rest.starts_with(ANGLE_OPENERS) && (!rest.starts_with('<') || rest.contains(','));
            opens
                || rest.starts_with(['[', '(']) && group(rest).is_some()
                || after_arrow(rest).is_some()
                || is_word_start && after_word(rest, &["where"]).is_some()
        };
        let length = line.char_indices().skip(1).map(|(at, _)| at).find(is_boundary).unwrap_or(line.len());
        let (words, after) = line.split_at(length);
        let names = labels::read(words.trim_matches(SHAFT), false);
        let is_linking = |word: &str| labels::is_filler(word) || !word.contains(char::is_alphanumeric);
        let is_prose = names.is_empty() && !words.split_whitespace().all(is_linking);
        let is_alone = !self.awaits_entry() && !self.follows_entry();
        let has_arrow = |text: &str| text.contains(['⇛', '⇒']) || text.contains("=>");
        let is_heading = words.trim_end().ends_with([':', ')']) && after.starts_with(ANGLE_OPENERS);
        if is_prose
            && is_alone
            && !(is_heading && self.answer.entries.is_empty())
            && after_word(after, &["where"]).is_none()
        {
            let is_broken = after.trim_end().ends_with(ANGLE_CLOSERS) && words.contains(',');
            if has_arrow(line) || is_broken {
                return Err(format!("cannot make out {}; {FORM}, and a remark starts with //", quoted(line)));
            }
            self.take(line.len());
        } else if is_prose
            && !self.awaits_entry()
            && !is_alone
            && !has_arrow(after)
            && !after.starts_with("where")
            && group(after).is_some_and(is_state)
        {
            self.take(line.len());
        } else {
            self.name_rules(names);
            self.take(length);
        }
        Ok(())
    }

    fn follows_entry(&self) -> bool {
        self.answer.entries.last().is_some_and(|last| last.last_line == self.line)
    }

    fn name_rules(&mut self, names: Vec<Label>) {
        let is_after = self.follows_entry() && !self.awaits_entry();
        match self.answer.entries.last_mut() {
            Some(last) if is_after => last.labels_after.extend(names),
            _ => self.next.labels.extend(names),
        }
    }

    fn entry(&mut self, length: usize, head: Option<&str>, rest: &str) {
        let line = self.line;
        let text = self.take(length).split_whitespace().collect::<Vec<_>>().join(" ");
        let (head, rest, last_line) = (head.map(String::from), rest.trim().into(), self.line);
        self.answer.entries.push(Entry {
            line,
            last_line,
            head,
            rest,
            text,
            ..std::mem::take(&mut self.next)
        });
    }
}
