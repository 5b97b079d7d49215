//! What stands beside a bar: the rule's name, and side conditions.

use crate::run::Formula;
use crate::teach::grade::answer::Notation;
use crate::teach::grade::answer::labels::Label;
use crate::teach::grade::answer::text::{
    after_word, group, is_bindings, on_one_line, outermost, split_outside,
};
use crate::teach::grade::compare::{Fit, Reader, brief, text_of, ungrouped};

const INTRODUCTIONS: [&str; 8] = ["if", "since", "because", "as", "where", "when", "and", "with"];
const RELATIONS: [char; 12] = ['=', '<', '>', '≠', '≤', '≥', '∈', '∉', '⟦', '↦', '≡', '⊨'];

const MOST_COMMAS: usize = 40;

pub enum Truth {
    Holds,
    /// With a sentence.
    Fails(String),
    /// With a clause.
    Unknown(String),
}

/// The names in a label, and the rest of it.
pub fn split_label(label: &str, line: usize, notation: &Notation) -> (Vec<Label>, String) {
    let (label, rules) = (on_one_line(label), &notation.rules);
    let is_name = |(at, name): &(usize, &str)| {
        let stands_apart = (*at == 0 || label[..*at].ends_with(' '))
            && label[at + name.len()..].chars().next().is_none_or(|it| " ,:".contains(it));
        stands_apart && (rules.is_naming(name) || *at == 0 && name.starts_with('[') && !is_bindings(name))
    };
    let mut groups = outermost(&label).filter_map(|(at, _)| Some((at, group(&label[at..])?)));
    let (naming, rest) = match groups.find(is_name) {
        Some((at, name)) => (rules.read(name, line), [&label[..at], &label[at + name.len()..]].join(" ")),
        None if let Some((name, rest)) =
            label.split_once(" if ").filter(|it| rules.is_naming(it.0) || !it.0.contains(' ')) =>
        {
            (rules.read(&format!("[{}]", name.trim_end_matches([',', ':'])), line), rest.into())
        }
        None if label.contains(RELATIONS) && !rules.is_naming(&label) => return (Vec::new(), label.clone()),
        None => (rules.read(&label, line), String::new()),
    };
    (
        naming.labels,
        naming
            .rest
            .into_iter()
            .chain([rest])
            .filter(|it| !it.trim().is_empty())
            .collect::<Vec<_>>()
            .join(", "),
    )
}

/// Holds a list of conditions to those that the rule has here.
pub fn check(text: &str, right: &[Formula], reader: &mut Reader) -> Vec<Truth> {
    let text = reader.named(bare(text)).to_owned();
    let (parts, mut truths, mut at) = (split_outside(&text, &[',']), Vec::new(), 0);
    while at < parts.len() {
        // A condition may hold commas of its own.
        let joined = |end: usize| bare(&parts[at..end].join(",")).to_owned();
        let ends = || (at + 1..=parts.len()).take(MOST_COMMAS);
        let holds = ends().find(|end| joined(*end).is_empty() || is_among(&joined(*end), right, reader));
        let (end, truth) = holds.map(|end| (end, Truth::Holds)).unwrap_or_else(|| {
            let mut truths = ends().map(|end| (end, other(&joined(end), right, reader)));
            let first = truths.next().unwrap_or((parts.len(), Truth::Holds));
            let is_unknown = matches!(first.1, Truth::Unknown(_));
            truths.find(|it| is_unknown && matches!(it.1, Truth::Fails(_))).unwrap_or(first)
        });
        truths.push(truth);
        at = end;
    }
    truths
}

fn bare(text: &str) -> &str {
    let text = text.trim().trim_start_matches(':').trim_end_matches('.').trim();
    let text = group(text)
        .filter(|it| it.len() == text.len() && it.starts_with('('))
        .map_or(text, |it| &it[1..it.len() - 1]);
    after_word(text, &INTRODUCTIONS).filter(|rest| !rest.contains(" then ")).unwrap_or(text).trim()
}

pub fn is_among(text: &str, right: &[Formula], reader: &mut Reader) -> bool {
    let own = if right.is_empty() { Vec::new() } else { reader.spelled_out(text) };
    right.iter().any(|it| own == ungrouped(&text_of(it)) || reader.fit_as_shaped(text, &it.parts, it).holds())
}

/// A condition that is not written as any of the rule's is.
fn other(text: &str, right: &[Formula], reader: &mut Reader) -> Truth {
    let (own, holds) = (reader.spelled_out(text), reader.equation(text));
    let sorted = |mut tokens: Vec<String>| {
        tokens.sort();
        tokens
    };
    let mut is_miswritten = |condition: &&Formula| {
        let theirs = ungrouped(&text_of(condition));
        let is_near = own.len() == theirs.len()
            && own.iter().zip(&theirs).filter(|(own, theirs)| own != theirs).count() == 1;
        let is_reordered = holds == Some(true) && sorted(own.clone()) == sorted(theirs);
        !is_reordered
            && (is_near && own.len() > 2
                || matches!(reader.fit_as_shaped(text, &condition.parts, condition), Fit::Differs(_)))
    };
    let meant = right.iter().find(|it| is_miswritten(it));
    let text = brief(&on_one_line(text));
    match (meant, holds) {
        (Some(meant), _) => {
            Truth::Fails(format!("The side condition is {}, not {text}.", reader.abbreviated(meant)))
        }
        (_, Some(false)) => Truth::Fails(format!("It is not true that {text}.")),
        (_, Some(true)) => Truth::Holds,
        (_, None) => Truth::Unknown(format!("cannot work out `{text}`")),
    }
}
