//! Trees written as an indented list, with the conclusion first or last.

use std::collections::HashSet;

use unicode_width::UnicodeWidthStr;

use super::bars::{Kind, kind_of, without_tabs};
use super::{Node, join, signs};

const TAB: usize = 4;
const BULLETS: [char; 10] = ['-', '*', '+', '•', '◦', '▪', '‣', '·', '–', '○'];
const BRANCHES: &str = "│├└┌╰╭┃┣┗─━|`+\\- ";
const LINKS: [&str; 12] = [
    "because",
    "since",
    "from",
    "and",
    "as",
    "so",
    "hence",
    "thus",
    "therefore",
    "premise",
    "premises",
    "by",
];

struct Item {
    line: usize,
    depth: usize,
    kind: Kind,
    text: String,
    labels: Vec<String>,
    name: Option<String>,
    /// The lines that hold only its name, its label or a word such as "because".
    other_lines: Vec<usize>,
    premises: Vec<usize>,
}

/// Takes the trees out of the lines, and leaves their conclusions.
/// A judgement on its own is a tree if it has a name that another tree uses.
pub fn take(lines: &mut [String], others: &[Node]) -> Vec<Node> {
    let (lists, mut nodes) = (lists(lines), Vec::new());
    let texts =
        lists.iter().flatten().map(|it| it.text.as_str()).chain(others.iter().map(|it| it.text.as_str()));
    let labels = others.iter().filter_map(|it| it.label.as_deref()).map(join::cited);
    let used: HashSet<_> = texts.chain(labels).filter_map(signs::name).collect();
    for mut list in lists {
        let mut waiting = nest(&mut list);
        waiting.sort_unstable_by(|one, other| other.cmp(one));
        while let Some(item) = waiting.pop() {
            let is_used =
                list[item].name.as_deref().and_then(signs::name).is_some_and(|name| used.contains(&name));
            match is_used || is_root(&list, item) {
                true => plant(&mut list, item, lines, &mut nodes),
                false => waiting.extend(list[item].premises.iter().rev()),
            }
        }
    }
    nodes
}

/// The runs of lines that could be items.
fn lists(lines: &[String]) -> Vec<Vec<Item>> {
    let (mut lists, mut list) = (Vec::new(), Vec::<Item>::new());
    let (mut title, mut after_blank, mut numbered) = (None, false, None);
    for (line, number) in lines.iter().zip(1..) {
        let line = without_tabs(line, TAB);
        let (text, marker) = after_marker(&line);
        if text.is_empty() {
            after_blank |= marker == Marker::None;
            if let (Marker::Other, Some(last)) = (marker, list.last_mut()) {
                last.other_lines.push(number);
            }
            continue;
        }
        let (indent, mut depth) =
            (line.len() - line.trim_start().len(), line[..line.len() - text.len()].width());
        // 9. and 10. are at one depth, however they are aligned.
        if marker == Marker::Number {
            depth = numbered.filter(|(other, _)| *other == indent).map_or(depth, |(_, depth)| depth);
            numbered = Some((indent, depth));
        }
        if std::mem::take(&mut after_blank) && marker == Marker::None {
            lists.push(std::mem::take(&mut list));
        }
        let (text, named) = (text.trim_end(), title.take());
        let mut item = Item::read(text, number, depth);
        let is_inside = list.first().is_some_and(|first| depth > first.depth);
        match (item.kind, list.last_mut()) {
            (Kind::Judgement, _) if !signs::is_chain(&item.text) => {
                if let Some((name, line)) = named {
                    item.name = Some(name);
                    item.other_lines.push(line);
                }
                list.push(item);
            }
            (Kind::Label, Some(last)) if depth >= last.depth => {
                last.labels.extend(Some(item.text).filter(|it| !it.is_empty()));
                last.other_lines.push(number);
            }
            (Kind::Name | Kind::Dots, Some(_)) if is_inside => list.push(item),
            (Kind::Condition, _)
                if signs::is_test(&item.text)
                    || is_inside
                        && !item.text.starts_with(signs::ANGLES)
                        && signs::sides(&item.text).is_none() =>
            {
                list.push(item)
            }
            (Kind::Aside, _) if is_inside => {}
            _ => {
                title = signs::title(text)
                    .or(signs::name(text).map(|_| text))
                    .map(|name| (name.to_owned(), number));
                lists.push(std::mem::take(&mut list));
            }
        }
    }
    lists.push(list);
    lists
}

#[derive(PartialEq)]
enum Marker {
    None,
    Number,
    Other,
}

/// Passes indentation, and a bullet, a branch or a number.
fn after_marker(line: &str) -> (&str, Marker) {
    let text = line.trim_start();
    let branched = text.trim_start_matches(|it| BRANCHES.contains(it));
    let branch = &text[..text.len() - branched.len()];
    let is_branch = !branch.is_ascii()
        || branch.starts_with(['|', '`', '+', '\\'])
            && (branch.contains("--") || branch.contains("+-") || branched.is_empty());
    if is_branch && !branched.starts_with('>') {
        return (branched, Marker::Other);
    }
    let Some((word, rest)) = text.split_once(' ') else { return (text, Marker::None) };
    let number = word.trim_end_matches(['.', ')']);
    let is_numeric = !number.is_empty() && number.chars().all(|it| it.is_ascii_digit() || it == '.');
    let is_lettered =
        number.len() == 1 && number.starts_with(char::is_lowercase) || ["ii", "iii", "iv"].contains(&number);
    match () {
        () if word.strip_prefix(BULLETS) == Some("") || is_numeric && number.contains('.') => {
            (rest.trim_start(), Marker::Other)
        }
        () if (is_numeric || is_lettered) && number.len() < word.len()
            || is_numeric && rest.trim_start().starts_with(['⟨', '<']) && !rest.starts_with("< ") =>
        {
            (rest.trim_start(), Marker::Number)
        }
        () => (text, Marker::None),
    }
}

fn is_link(word: &str) -> bool {
    LINKS.iter().any(|it| it.eq_ignore_ascii_case(word.trim_end_matches([':', ','])))
}

/// Without a "because" at either end, or the punctuation of a sentence.
fn unlinked(text: &str) -> &str {
    let text = match text.split_once(' ') {
        Some((word, rest))
            if is_link(word) && (!word.eq_ignore_ascii_case("by") || rest.starts_with(signs::ANGLES)) =>
        {
            rest.trim_start()
        }
        _ => text,
    };
    let text = text.rsplit_once(' ').filter(|(_, word)| is_link(word)).map_or(text, |(rest, _)| rest);
    if signs::is_dots(text) { text } else { text.trim_end_matches([' ', ',', ':', '.']) }
}

/// The label in `[comp] …`, `comp: …` or `by comp, …`, and the judgement.
fn label_before(text: &str) -> Option<(&str, &str)> {
    const LONGEST: usize = 40;
    let spaces = text.char_indices().take(LONGEST).filter(|(_, it)| *it == ' ');
    spaces.map(|(at, _)| (&text[..at], text[at..].trim_start())).find_map(|(head, rest)| {
        let label = head.trim_end_matches([':', ',']);
        let (is_stopped, opens) =
            (label.len() < head.len(), rest.starts_with(signs::ANGLES) && !rest.starts_with("< "));
        let is_label = match label.chars().next()? {
            '[' => signs::is_label(label) && !rest.starts_with(['⊢', '|']),
            '(' => signs::is_label(label) && (is_stopped || opens),
            _ => {
                (signs::is_label(&label.to_lowercase()) || signs::is_rule_word(label))
                    && (opens || head.ends_with(':'))
            }
        };
        (is_label && signs::is_judgement(rest)).then_some((label, rest))
    })
}

impl Item {
    fn read(text: &str, line: usize, depth: usize) -> Self {
        let (name, text) = signs::split_title(text)
            .map_or((None, text), |(head, rest)| (Some(signs::title(head).unwrap_or(head)), rest));
        let text = if is_link(text) { "" } else { unlinked(text) };
        let (before, text) = label_before(text).map_or((None, text), |(label, rest)| (Some(label), rest));
        let (text, after) = signs::split_label(text);
        Self {
            line,
            depth,
            kind: if text.is_empty() { Kind::Label } else { kind_of(text) },
            text: text.into(),
            labels: before.into_iter().chain(after).map(String::from).collect(),
            name: name.map(String::from),
            other_lines: Vec::new(),
            premises: Vec::new(),
        }
    }
}

/// Gives each item its premises, and returns those that are nobody's.
fn nest(list: &mut [Item]) -> Vec<usize> {
    let least = list.iter().map(|it| it.depth).min();
    let is_outermost = |item: Option<&Item>| item.map(|it| it.depth) == least;
    let is_upside_down = !is_outermost(list.first()) && is_outermost(list.last());
    let (mut open, mut roots) = (Vec::<usize>::new(), Vec::new());
    for step in 0..list.len() {
        let index = if is_upside_down { list.len() - 1 - step } else { step };
        while open.pop_if(|it| list[*it].depth >= list[index].depth).is_some() {}
        match open.last() {
            Some(&parent) => list[parent].premises.push(index),
            None => roots.push(index),
        }
        open.extend((list[index].kind == Kind::Judgement).then_some(index));
    }
    list.iter_mut().for_each(|item| item.premises.sort_unstable());
    roots
}

/// Whether what is indented proves it, and does not go on from it or spell out its steps.
fn is_root(list: &[Item], index: usize) -> bool {
    let root = &list[index];
    let premises = || root.premises.iter().map(|it| &list[*it]);
    let judgements: Vec<_> =
        premises().filter(|it| it.kind == Kind::Judgement).map(|it| it.text.as_str()).collect();
    let (Some(first), Some(last)) = (judgements.first(), judgements.last()) else {
        return premises().any(|it| it.kind == Kind::Name) && !signs::is_starred(&root.text);
    };
    let starts_alike = signs::sides(&root.text)
        .zip(signs::sides(first))
        .is_some_and(|(one, other)| signs::is_same(one.0, other.0));
    let is_sequence = signs::leads_to(&root.text, first)
        || signs::leads_to(last, &root.text)
        || judgements
            .windows(2)
            .any(|pair| pair[1].starts_with(signs::ANGLES) && signs::leads_to(pair[0], pair[1]));
    !(signs::is_starred(&root.text) || starts_alike || is_sequence)
}

fn plant(list: &mut [Item], root: usize, lines: &mut [String], nodes: &mut Vec<Node>) {
    let mut waiting = vec![(root, None)];
    while let Some((index, parent)) = waiting.pop() {
        let item = &mut list[index];
        item.other_lines.iter().for_each(|line| lines[line - 1].clear());
        lines[item.line - 1] = if parent.is_none() { item.text.clone() } else { String::new() };
        waiting.extend(item.premises.iter().rev().map(|premise| (*premise, Some(nodes.len()))));
        let (label, name) = (Some(item.labels.join(" ")).filter(|it| !it.is_empty()), item.name.take());
        let (text, name) = (std::mem::take(&mut item.text), name.filter(|_| parent.is_none()));
        nodes.push(Node { line: item.line, text, label, parent, name });
    }
}
