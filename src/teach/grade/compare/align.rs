//! The ways to share an answer's text out among the places of a true configuration or judgement.

use crate::run::Part;
use crate::syntax::to_ascii;
use crate::teach::grade::answer::Notation;
use crate::teach::grade::answer::text::{ANGLE_CLOSERS, ANGLE_OPENERS, outermost, unwrapped};

/// So many ways to go on are tried, for all the places together.
const MOST_TRIES: usize = 400;
/// Between a term and its state, any of these does for another.
const SEPARATORS: [&str; 4] = [",", "/", "|-", "|"];

/// Each place, with its text.
pub type Alignment<'a> = Vec<(Part, &'a str)>;

#[derive(Clone)]
enum Item {
    /// In ASCII, with no spaces.
    Sign(String),
    Separator,
    Place(Part),
}

/// The outer brackets may be of any kind or none, and a term and its state may stand in either order.
pub fn alignments<'a>(text: &'a str, parts: &[Part]) -> Vec<Alignment<'a>> {
    let (text, mut items) = (text.trim(), items(parts));
    let is_bracketed = match &items[..] {
        [Item::Sign(open), .., Item::Sign(close)] => {
            open.starts_with(['<', '(']) && close.ends_with(['>', ')'])
        }
        _ => false,
    };
    let mut shapes = vec![items.clone()];
    if is_bracketed {
        if let [Item::Sign(open), .., Item::Sign(close)] = &mut items[..] {
            open.remove(0);
            close.pop();
        }
        items.retain(|item| !matches!(item, Item::Sign(sign) if sign.is_empty()));
        shapes = vec![items.clone()];
    }
    if let [Item::Place(first), Item::Sign(sign), Item::Place(second)] = &items[..]
        && SEPARATORS.contains(&sign.as_str())
        && first.state().is_some() != second.state().is_some()
    {
        let pair = |first: &Part, second: &Part| {
            vec![Item::Place(first.clone()), Item::Separator, Item::Place(second.clone())]
        };
        shapes = vec![pair(first, second), pair(second, first)];
    }
    let (mut found, mut tries) = (Vec::new(), MOST_TRIES);
    for text in unwrapped(text).filter(|_| items.len() > 1).into_iter().chain([text]) {
        shapes.iter().for_each(|items| share(text, items, &mut Vec::new(), &mut found, &mut tries));
    }
    found
}

fn items(parts: &[Part]) -> Vec<Item> {
    let mut items = Vec::new();
    for (index, part) in parts.iter().enumerate() {
        let (Part::Symbols(symbols) | Part::Arrow(symbols)) = part else {
            items.push(Item::Place(part.clone()));
            continue;
        };
        // The `tt` that ends a condition is a value, which may be a wrong one.
        let ending = symbols
            .rsplit_once("= ")
            .filter(|(_, it)| index + 1 == parts.len() && it.chars().all(char::is_alphanumeric));
        let signs = &symbols[..symbols.len() - ending.map_or(0, |(_, value)| value.len())];
        let signs: String = signs.chars().filter(|it| !it.is_whitespace()).map(folded).collect();
        match items.last_mut() {
            Some(Item::Sign(before)) => *before += &signs,
            _ => items.push(Item::Sign(signs)),
        }
        items.extend(
            ending.filter(|it| !it.1.is_empty()).map(|(_, value)| Item::Place(Part::Value(value.into()))),
        );
    }
    items
}

fn folded(sign: char) -> String {
    match sign {
        _ if ANGLE_OPENERS.contains(&sign) => "<".into(),
        _ if ANGLE_CLOSERS.contains(&sign) => ">".into(),
        _ => to_ascii(sign.encode_utf8(&mut [0; 4])).replace(' ', ""),
    }
}

/// What follows the sign, if the text starts with it in any spelling.
fn after_sign<'a>(text: &'a str, mut sign: &str) -> Option<&'a str> {
    let mut letters = text.chars();
    while !sign.is_empty() {
        sign = sign.strip_prefix(&folded(letters.find(|it| !it.is_whitespace())?))?;
    }
    Some(letters.as_str())
}

fn after_item<'a>(text: &'a str, item: &Item) -> Option<&'a str> {
    match item {
        Item::Sign(sign) => after_sign(text, sign),
        Item::Separator => {
            SEPARATORS.iter().find_map(|sign| after_sign(text, sign)).filter(|it| !it.starts_with('>'))
        }
        Item::Place(_) => Some(text),
    }
}

fn share<'a>(
    text: &'a str,
    items: &[Item],
    so_far: &mut Alignment<'a>,
    found: &mut Vec<Alignment<'a>>,
    tries: &mut usize,
) {
    match items {
        [] if text.trim().is_empty() => found.push(so_far.clone()),
        [] => {}
        [Item::Place(part), rest @ ..] => {
            let is_end =
                |at: &usize| rest.first().is_some_and(|next| after_item(&text[*at..], next).is_some());
            let is_glued = matches!(rest.first(), Some(Item::Sign(sign)) if sign.is_empty());
            let starts = outermost(text).filter(|(_, it)| it.is_whitespace() == is_glued).map(|(at, _)| at);
            let mut ends: Vec<usize> =
                starts.filter(is_end).chain(rest.is_empty().then_some(text.len())).collect();
            // A term may hold the sign that ends it, and a state hardly ever does.
            if part.state().is_none() {
                ends.reverse();
            }
            for end in ends {
                let Some(left) = tries.checked_sub(1) else { return };
                *tries = left;
                so_far.push((part.clone(), text[..end].trim()));
                share(&text[end..], rest, so_far, found, tries);
                so_far.pop();
            }
        }
        [sign, rest @ ..] => {
            after_item(text, sign).into_iter().for_each(|text| share(text, rest, so_far, found, tries))
        }
    }
}

/// The ways to part a judgement at its arrow, which may be any course's.
pub fn sides<'a>(text: &'a str, arrow: Option<&Part>, notation: &Notation) -> Vec<(&'a str, &'a str)> {
    const MOST: usize = 12;
    let own =
        if let Some(Part::Arrow(own)) = arrow { own.chars().map(folded).collect() } else { String::new() };
    let mut passed = 0;
    let parted = outermost(text).filter_map(|(at, first)| {
        let (before, rest) = text.split_at(at);
        let linked = || notation.link(rest).map(|(_, after)| after).filter(|_| !before.ends_with(['|', '!']));
        let after = [linked(), after_sign(rest, &own).filter(|_| !own.is_empty())].into_iter().flatten();
        let after = after.min_by_key(|it| it.len()).filter(|_| at >= passed && !first.is_whitespace())?;
        passed = text.len() - after.len();
        Some((before.trim(), after.trim()))
    });
    parted.filter(|(before, _)| !before.is_empty()).take(MOST).collect()
}
