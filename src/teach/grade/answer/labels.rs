//! The rule names that an answer gives for a step, and whether they fit it.

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::Arc;

use super::text::{group, inside, is_surely_state, on_one_line, outermost, split_outside};
use crate::run::{Schema, Section, Sheet, rule_names};
use crate::syntax::text::quoted;
use crate::syntax::to_ascii;

const FILLERS: [&str; 11] =
    ["by", "using", "via", "with", "rule", "rules", "axiom", "and", "the", "then", "from"];
const REASONS: [&str; 6] = ["since", "because", "as", "where", "if", "when"];
const LONGEST_NAME: usize = 60;

#[derive(Clone, Debug)]
pub struct Label {
    pub text: String,
    pub line: usize,
    /// The rules that it may mean: `if` does not say which. None for a name that is no rule's.
    ids: Vec<String>,
}

impl Label {
    pub fn of_id(id: String, line: usize) -> Self {
        Self { text: id.clone(), line, ids: vec![id] }
    }

    pub fn fits(&self, rule: &Schema) -> bool {
        // A rule that is named after a term has that term in its name.
        self.ids.contains(&rule.id)
            || self.ids.is_empty() && to_ascii(&self.text) == to_ascii(&on_one_line(&rule.name))
    }

    pub fn is_known(&self) -> bool {
        !self.ids.is_empty()
    }
}

pub struct RuleNames {
    /// Each rule's id and name, and whether a step may use it.
    rules: Vec<(Arc<Schema>, bool)>,
    /// All of those in ASCII.
    spellings: String,
    known: RefCell<HashMap<String, Vec<String>>>,
}

/// The names in a remark, and the rest of it.
#[derive(Default)]
pub struct Naming {
    pub labels: Vec<Label>,
    pub rest: Vec<String>,
}

impl RuleNames {
    pub fn of(sheet: &Sheet) -> Self {
        let listed = |section: &Section| {
            let is_for_steps = section.id != Section::NATURAL;
            section.schemas.clone().into_iter().map(move |rule| (rule, is_for_steps))
        };
        let rules: Vec<_> = sheet.sections.iter().flat_map(listed).collect();
        let names = rules.iter().flat_map(|(rule, _)| [&rule.id, " ", &rule.name, " "]).collect::<String>();
        Self { rules, spellings: to_ascii(&names).into(), known: RefCell::default() }
    }

    fn ids(&self, typed: &str) -> Vec<String> {
        // Most phrases of a long text are told from names by a numeral, which is much sooner done.
        let has_other_numeral = || {
            let mut numerals = typed.split(|it: char| !it.is_ascii_digit());
            numerals.any(|numeral| numeral.len() > 1 && !self.spellings.contains(numeral))
        };
        if typed.len() > LONGEST_NAME || has_other_numeral() {
            return Vec::new();
        }
        let find = || {
            let mut ids = Vec::new();
            for wanted in [true, false] {
                let rules: Vec<&Schema> =
                    self.rules.iter().filter(|it| it.1 == wanted).map(|it| &*it.0).collect();
                let all = |holds: &dyn Fn(&Schema) -> bool| {
                    (0..rules.len()).filter(|at| holds(rules[*at])).collect()
                };
                let ways: [Vec<usize>; 5] = [
                    all(&|rule| rule.id == typed || rule.name == typed),
                    rule_names::meant(rules.iter().map(|rule| rule.id.as_str()), typed),
                    rule_names::meant(rules.iter().map(|rule| rule.name.as_str()), typed),
                    all(&|rule| rule.name.strip_suffix('R').is_some_and(|it| it.eq_ignore_ascii_case(typed))),
                    all(&|rule| rule_names::is_family_of(typed, &rule.id)),
                ];
                let places = ways.into_iter().find(|places| !places.is_empty()).unwrap_or_default();
                ids.extend(places.into_iter().map(|at| rules[at].id.clone()));
            }
            ids
        };
        let ids = self.known.borrow_mut().entry(typed.into()).or_insert_with(find).clone();
        match ids.is_empty().then(|| plainer(typed)).flatten() {
            Some(plain) => self.ids(&plain),
            None => ids,
        }
    }

    pub fn knows(&self, typed: &str) -> bool {
        !self.ids(typed).is_empty()
    }

    /// In square brackets any phrase is a name, and in round ones or after "by" any lone word, even if no rule has it.
    pub fn read(&self, remark: &str, line: usize) -> Naming {
        let remark = on_one_line(remark);
        let bracket = group(&remark).filter(|it| it.len() == remark.len()).and_then(|it| it.chars().next());
        let content = if bracket.is_some() { inside(&remark) } else { &remark };
        let (names, reason) = content.split_at(self.reason_starts(content));
        let mut naming = Naming { labels: Vec::new(), rest: vec![reason.into()] };
        for phrase in split_outside(names, &[',', ';']) {
            let words: Vec<_> =
                phrase.split(' ').filter(|word| !word.is_empty() && !is_filler(word)).collect();
            let label = |text: &str| Label { text: text.trim().into(), line, ids: self.ids(text.trim()) };
            let joined = words.join(" ");
            let apart = joined.split([' ', '/', '+', '&']).filter(|word| !word.is_empty());
            let ways =
                [vec![label(phrase)], vec![label(&joined)], apart.take(LONGEST_NAME).map(label).collect()];
            let is_introduced =
                bracket.is_some() || phrase.split(' ').any(|word| ["by", "rule"].contains(&word));
            match ways.into_iter().find(|labels| !labels.is_empty() && labels.iter().all(Label::is_known)) {
                Some(labels) => naming.labels.extend(labels),
                None if !joined.contains(char::is_alphabetic) => {
                    naming.rest.extend(joined.contains('=').then(|| phrase.into()))
                }
                None if bracket == Some('[') => naming.labels.push(label(phrase)),
                // `(a)` numbers a part of the exercise.
                None if words.len() == 1 && is_introduced && joined.chars().count() > 1 => {
                    naming.labels.push(label(&joined))
                }
                None => naming.rest.push(phrase.into()),
            }
        }
        naming.rest.retain(|rest| !rest.trim().is_empty());
        naming
    }

    /// Where the names end: at a colon, or at a word such as "since". An `if` may itself be the name.
    fn reason_starts(&self, content: &str) -> usize {
        let starts_reason = |(at, sign): &(usize, char)| {
            let (before, rest) = content.split_at(*at);
            let Some((word, after)) = rest.split_once(' ') else { return false };
            let is_name = word == "if"
                && (after.starts_with("if ")
                    || self.knows(&format!("if {}", after.split([',', ' ']).next().unwrap_or_default())));
            *sign == ':' && word == ":"
                || (before.is_empty() || before.ends_with(' ')) && REASONS.contains(&word) && !is_name
        };
        let found = outermost(content)
            .filter(|(at, sign)| *sign == ':' || *at == 0 || content[..*at].ends_with(' '))
            .find(starts_reason);
        found.map_or(content.len(), |(at, _)| at)
    }

    /// Whether the remark is only names that rules have.
    pub fn is_naming(&self, remark: &str) -> bool {
        let naming = self.read(remark, 0);
        // `(skip, σ)` is a configuration.
        let is_pair =
            remark.starts_with('(') && split_outside(inside(remark), &[',']).into_iter().any(is_surely_state);
        !is_pair && !naming.labels.is_empty() && naming.labels.iter().all(Label::is_known)
    }
}

/// The name without one course's ornament: the `S-` of `S-While`, or the `T` of `IfT`.
fn plainer(typed: &str) -> Option<String> {
    // Courses number the rules of a family each in their own way.
    if typed.contains(|it: char| it.is_numeric()) {
        return None;
    }
    let (head, tail) = typed.split_at(typed.find(['-', '_']).unwrap_or(typed.len()));
    if head.len() == 1 && head != head.to_lowercase() && tail.len() > 2 {
        return Some(tail[1..].into());
    }
    let (stem, test) = ["if", "while"].into_iter().find_map(|stem| {
        Some((stem, typed.to_lowercase().strip_prefix(stem)?.trim_start_matches(['-', '_']).to_owned()))
    })?;
    let truth = test.split('_').next().filter(|it| ["t", "f"].contains(it))?;
    Some(format!("{stem}-{truth}{test}"))
}

/// A lone word such as `comp3` or `SeqSkip`, which no sentence would have.
pub fn looks_like_name(text: &str) -> bool {
    let is_marked = text.chars().skip(1).any(|it| !it.is_lowercase() && it != '.');
    text.chars().take_while(|it| it.is_alphabetic() || *it == '-').count() > 2
        && text.contains(char::is_lowercase)
        && text.chars().all(|it| it.is_alphanumeric() || "-_^.".contains(it))
        && is_marked
}

pub fn is_filler(word: &str) -> bool {
    FILLERS.iter().any(|filler| filler.eq_ignore_ascii_case(word))
}

pub fn is_reason(word: &str) -> bool {
    REASONS.contains(&word) && word != "if"
}

/// Those that say something of these rules: they are known, or they fit.
fn telling<'a>(labels: &'a [Label], rules: &'a [Arc<Schema>]) -> impl Iterator<Item = &'a Label> + Clone {
    labels.iter().filter(|label| label.is_known() || rules.iter().any(|rule| label.fits(rule)))
}

/// The line of each name that is no rule's, and a clause that says so.
pub fn unknown<'a>(labels: &'a [Label], rules: &'a [Arc<Schema>]) -> impl Iterator<Item = (usize, String)> {
    let is_unknown = |label: &&Label| !label.is_known() && !rules.iter().any(|rule| label.fits(rule));
    labels
        .iter()
        .filter(is_unknown)
        .map(|label| (label.line, format!("no rule is called {}", quoted(&label.text))))
}

/// Any of a step's rules may be named, from the conclusion up or from the axiom down.
pub fn fault_in_step(labels: &[Label], rules: &[Arc<Schema>]) -> Option<String> {
    let follows = |mut left: &mut dyn Iterator<Item = &Arc<Schema>>| {
        telling(labels, rules).all(|label| Iterator::any(&mut left, |rule| label.fits(rule)))
    };
    if follows(&mut rules.iter()) || follows(&mut rules.iter().rev()) {
        return None;
    }
    let stray = telling(labels, rules).find(|label| !rules.iter().any(|rule| label.fits(rule)));
    let (right, axiom) = (Schema::list(rules, false), rules.last()?);
    let is_for =
        |label: &Label, named: &str, used: &str| label.ids == [named] && rules.iter().any(|it| it.id == used);
    let fault = match stray {
        Some(stray) if is_for(stray, "comp1", "comp2") => {
            "the rule is comp², not comp¹: the first statement finishes in this step".into()
        }
        Some(stray) if is_for(stray, "comp2", "comp1") => {
            "the rule is comp¹, not comp²: something of the first statement is left after this step".into()
        }
        Some(stray) => format!("this step is by {right}, and does not use {}. {}", stray.text, axiom.meaning),
        None => format!("the rules, from the conclusion up to the axiom, are {right}"),
    };
    Some(format!("The configuration is right, but {}.", fault.trim_end().trim_end_matches('.')))
}

/// For an arrow of several steps, which use these rules.
pub fn fault_in_steps(labels: &[Label], rules: &[Arc<Schema>]) -> Option<String> {
    let stray = telling(labels, rules).find(|label| !rules.iter().any(|rule| label.fits(rule)))?;
    Some(format!("The configuration is right, but no step on the way to it uses {}.", stray.text))
}
