//! Builds trees from what is printed: which text beside a bar is a premise, which a label and which a name.

use super::group::DEEPEST;
use super::pieces::{self, Chunk, Piece, has_transition, nesting};

#[derive(Default)]
pub struct Draft {
    pub line: usize,
    pub text: String,
    pub label: String,
    pub name: Option<String>,
    pub premises: Vec<usize>,
    pub has_parent: bool,
}

#[derive(Default)]
pub struct Forest {
    pub drafts: Vec<Draft>,
    /// Then whatever touches a tree is its label.
    pub is_export: bool,
}

/// One letter with any index and primes, or a mark such as `(*)`.
pub fn is_name(text: &str) -> bool {
    let mut letters = text.chars();
    match letters.next() {
        Some('(') => {
            text.ends_with(')')
                && text.chars().count() <= 5
                && letters.filter(|it| it.is_alphabetic()).count() < 2
        }
        Some(first) if first.is_alphabetic() => {
            let (index, subscript) = letters.as_str().split_once('_').unwrap_or((letters.as_str(), ""));
            index.chars().all(|it| it.is_numeric() || it == '\'')
                && subscript.chars().all(|it| it.is_alphanumeric() || it == '\'')
        }
        _ => false,
    }
}

/// The name in `T_1 =`, `T_1:` or `where T_1 is`, and any sentence before it.
fn title(text: &str) -> Option<(&str, &str)> {
    let bare = text.trim_end_matches(|it| " =:≜≡".contains(it));
    let bare = bare.strip_suffix(" is").or(bare.strip_suffix(" be")).unwrap_or(bare);
    let (before, name) = bare.rsplit_once(' ').unwrap_or(("", bare));
    let is_lead = |word: &str| {
        ["where", "with", "let", "and", "the", "tree", "subtree", "derivation"]
            .contains(&word.to_lowercase().as_str())
    };
    let is_led = before.split_whitespace().all(is_lead);
    let is_equation = !text.trim_end().ends_with(':') && text.trim_end().ends_with(['=', '≜', '≡']);
    (bare.len() < text.trim_end().len() && is_name(name) && (is_led || is_equation))
        .then_some((if is_led { "" } else { before }, name))
}

fn is_rule_name(text: &str) -> bool {
    let is_bracketed = text.starts_with(['[', '(']) && !text.contains(['↦', '→']);
    let is_word =
        !text.contains([' ', '=', ':', '⟦']) && text.starts_with(char::is_alphabetic) && !text.ends_with('.');
    (is_bracketed || is_word) && !is_name(text) && !has_transition(text)
}

fn is_condition(text: &str) -> bool {
    let first = text.trim_start_matches([',', '(', ' ']).split(' ').next().unwrap_or_default();
    ["if", "where", "since", "as", "because", "by", "when", "provided"].contains(&first)
        && text.contains(' ')
        && !has_transition(text)
}

/// Judgements with only a comma or a thin space between them.
fn judgements(text: &str) -> Vec<&str> {
    const LOOKED_AHEAD: usize = 1000;
    let (mut parts, mut start, mut depth, mut arrow) = (Vec::new(), 0, 0, None::<usize>);
    for (at, letter) in text.char_indices() {
        if letter == '⟨'
            && depth == 0
            && let Some(arrow_at) = arrow
        {
            let mut words = text[arrow_at..at].chars().take(LOOKED_AHEAD).skip_while(|it| *it != ' ');
            let has_result = words.any(|it| it != ' ') && !text[..at].trim_end().ends_with('=');
            if has_result && text[at..].chars().take(LOOKED_AHEAD).any(|it| pieces::is_arrow(it) && it != '↦')
            {
                parts.push(&text[start..at]);
                (start, arrow) = (at, None);
            }
        }
        if depth == 0 && pieces::is_arrow(letter) {
            arrow = Some(at);
        }
        depth += nesting(letter);
    }
    parts.push(&text[start..]);
    parts.into_iter().map(|part| part.trim_matches([' ', ','])).filter(|part| !part.is_empty()).collect()
}

impl Forest {
    fn add(&mut self, text: &str, line: usize) -> usize {
        self.drafts.push(Draft { line, text: text.into(), ..Draft::default() });
        self.drafts.len() - 1
    }

    fn label(&mut self, tree: usize, text: &str) {
        let label = &mut self.drafts[tree].label;
        let text = text.trim_matches([' ', ',']);
        label.extend([if label.is_empty() || text.is_empty() { "" } else { " " }, text]);
    }

    /// The inference, or with no conclusion its premises. A conclusion that is a tree takes them at its top.
    pub fn join(&mut self, premises: Vec<usize>, conclusion: &[Piece], label: &str) -> Vec<usize> {
        let is_tree = conclusion.iter().any(|it| matches!(it, Piece::Tree(_)));
        let roots = match pieces::first_line(conclusion) {
            _ if is_tree => self.premises(conclusion),
            Some(line) => vec![self.add(pieces::text(conclusion).trim_end_matches([',', ' ']), line)],
            None => Vec::new(),
        };
        let above = |at: &usize| self.drafts[*at].premises.first().copied();
        let path = std::iter::successors(roots.first().copied(), above);
        let Some(top) = path.take(DEEPEST).last() else { return premises };
        premises.iter().for_each(|premise| self.drafts[*premise].has_parent = true);
        self.drafts[top].premises.extend(premises);
        self.label(top, label);
        roots
    }

    pub fn premises(&mut self, pieces: &[Piece]) -> Vec<usize> {
        let mut nodes = Vec::new();
        for chunk in self.labelled(pieces) {
            match (chunk, nodes.last()) {
                (Chunk::Text(text, _), Some(last)) if text.starts_with('[') && is_rule_name(&text) => {
                    self.label(*last, &text);
                }
                (Chunk::Text(text, line), _) => {
                    nodes.extend(judgements(&text).into_iter().map(|text| self.add(text, line)));
                }
                (Chunk::Tree(tree), _) => nodes.push(tree),
                (Chunk::Break | Chunk::Touch, _) => {}
            }
        }
        nodes
    }

    /// The chunks, less those that label or name a tree.
    pub fn labelled(&mut self, pieces: &[Piece]) -> Vec<Chunk> {
        let mut kept = Vec::new();
        let mut chunks = pieces::chunks(pieces).into_iter().peekable();
        while let Some(chunk) = chunks.next() {
            let Chunk::Tree(tree) = chunk else {
                kept.push(chunk);
                continue;
            };
            let is_label = |chunk: &Chunk| matches!(chunk, Chunk::Text(text, _) if is_rule_name(text));
            let is_titled = self.take_title(tree, &mut kept);
            let is_unlabelled = self.drafts[tree].label.is_empty();
            if let Some(Chunk::Text(text, _)) =
                kept.pop_if(|it| !is_titled && is_unlabelled && is_label(it) && !is_prose(it))
            {
                self.label(tree, &text);
                self.take_title(tree, &mut kept);
            }
            kept.push(chunk);
            let touches = chunks.next_if(|it| matches!(it, Chunk::Touch)).is_some();
            let is_beside = |next: &Chunk| match next {
                Chunk::Text(..) if self.is_export => true,
                Chunk::Text(text, _) => {
                    let is_other =
                        has_transition(text) || is_name(text) || title(text).is_some() || is_prose(next);
                    text.contains(char::is_alphabetic) && !is_other && self.drafts[tree].label.is_empty()
                }
                _ => false,
            };
            if let Some(Chunk::Text(text, _)) = chunks.next_if(|next| touches && is_beside(next)) {
                self.label(tree, &text);
            }
            while let Some(Chunk::Text(text, _)) = chunks.next_if(|next| {
                let is_remark =
                    matches!(next, Chunk::Text(text, _) if is_condition(text) && title(text).is_none());
                is_remark || self.drafts[tree].label.is_empty() && is_label(next) && !is_prose(next)
            }) {
                self.label(tree, &text);
            }
        }
        kept
    }

    fn take_title(&mut self, tree: usize, kept: &mut [Chunk]) -> bool {
        let Some(chunk) = kept.iter_mut().rev().find(|it| !matches!(it, Chunk::Break)) else { return false };
        let Chunk::Text(text, line) = &*chunk else { return false };
        let Some((before, name)) = title(text) else { return false };
        self.drafts[tree].name = Some(name.into());
        *chunk = if before.is_empty() { Chunk::Break } else { Chunk::Text(before.into(), *line) };
        true
    }
}

/// A word that leads from one tree to the next.
fn is_prose(chunk: &Chunk) -> bool {
    let words =
        ["and", "where", "so", "then", "hence", "thus", "with", "therefore", "finally", "next", "first"];
    matches!(chunk, Chunk::Text(text, _) if words.contains(&text.trim_end_matches(',').to_lowercase().as_str()))
}
