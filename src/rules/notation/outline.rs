//! Splits a rule file into its declarations, by its lines alone.

use super::conditions::{after_word, beside_bar};
use crate::syntax::term::Span;
use crate::syntax::text::quoted;
use crate::syntax::{Diagnostic, did_you_mean};

const HEADS: [&str; 25] = [
    "syntax",
    "precedence",
    "binders",
    "spellings",
    "optional",
    "function",
    "relation",
    "step",
    "natural",
    "start",
    "final",
    "abrupt",
    "variables",
    "value",
    "given",
    "extends",
    "drop",
    "quiet",
    "auxiliary",
    "display",
    "names",
    "shown",
    "reader",
    "title",
    "when",
];

/// The declarations at the top of a file, or those under one `when`.
#[derive(Clone, Debug, Default)]
pub struct Layer {
    pub when: Option<Span>,
    pub extends: Vec<Span>,
    pub title: Option<Span>,
    pub reader: Option<Span>,
    pub given: Option<Span>,
    pub syntax: Vec<Span>,
    pub precedence: Vec<Span>,
    pub binders: Vec<Span>,
    pub spellings: Vec<Span>,
    pub optional: Vec<Span>,
    pub auxiliary: Vec<Span>,
    pub functions: Vec<FunctionText>,
    pub relations: Vec<Span>,
    pub steps: Vec<Span>,
    pub naturals: Vec<Span>,
    pub starts: Vec<Span>,
    pub finals: Vec<ClauseText>,
    pub abrupts: Vec<ClauseText>,
    pub variables: Vec<ClauseText>,
    pub values: Vec<ClauseText>,
    pub rules: Vec<RuleText>,
    pub drops: Vec<Span>,
    pub quiet: Vec<Span>,
    pub display: Vec<Span>,
    pub names: Vec<Span>,
    pub shown: Vec<Span>,
}

#[derive(Clone, Debug, Default)]
pub struct ClauseText {
    pub premises: Vec<Span>,
    /// A conclusion, an equation or a pattern.
    pub head: Span,
    pub conditions: Vec<Span>,
}

#[derive(Clone, Debug)]
pub struct RuleText {
    pub name: Span,
    pub meaning: String,
    pub clause: ClauseText,
}

#[derive(Clone, Debug)]
pub struct FunctionText {
    pub signature: Span,
    pub meaning: String,
    pub equations: Vec<ClauseText>,
}

/// A line in column 0, and the indented ones below it.
struct Block {
    lines: Vec<Span>,
    meaning: String,
}

/// The text with its comments blanked, its layers, and whatever is wrong with them.
pub fn outline(text: &str) -> (String, Vec<Layer>, Vec<Diagnostic>) {
    let (text, blocks, mut errors) = blocks(text);
    let mut layers = vec![Layer::default()];
    for block in blocks {
        errors.extend(Reader { text: &text }.declare(block, &mut layers).err().map(|error| *error));
    }
    (text, layers, errors)
}

fn blocks(text: &str) -> (String, Vec<Block>, Vec<Diagnostic>) {
    let (mut blanked, mut blocks, mut errors) = (String::new(), Vec::<Block>::new(), Vec::new());
    let mut meaning: Vec<&str> = Vec::new();
    for line in text.split_inclusive('\n') {
        let (start, code) = (blanked.len(), without_comment(line));
        blanked.push_str(code);
        blanked.extend(line[code.len()..].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
        let indent = code.len() - code.trim_start().len();
        let span = Span::new(start + indent..start + indent + code.trim().len());
        if code.trim().is_empty() {
            meaning.extend(line.trim().strip_prefix("///").map(str::trim).filter(|it| !it.starts_with('/')));
        } else if indent == 0 {
            blocks.push(Block { lines: vec![span], meaning: std::mem::take(&mut meaning).join(" ") });
        } else if let Some(block) = blocks.last_mut() {
            block.lines.push(span);
            meaning.clear();
        } else if errors.is_empty() {
            let error = Diagnostic::error("this line belongs to no declaration").at(span, "it is indented");
            errors.push(error.help("a declaration, such as `syntax`, starts in the first column"));
        }
    }
    (blanked, blocks, errors)
}

fn without_comment(line: &str) -> &str {
    let mut is_in_quotes = false;
    let is_comment = |&(at, letter): &(usize, char)| {
        is_in_quotes ^= letter == '"';
        !is_in_quotes && line[at..].starts_with("//")
    };
    line.char_indices().find(is_comment).map_or(line, |(at, _)| &line[..at])
}

#[derive(Clone, Copy)]
struct Reader<'a> {
    text: &'a str,
}

type Read<T> = Result<T, Box<Diagnostic>>;

impl<'a> Reader<'a> {
    fn at(self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    /// What follows the first `bytes`, without space around it.
    fn after(self, span: Span, bytes: usize) -> Span {
        let rest = self.at(span)[bytes..].trim_start();
        Span { start: span.end - rest.len() as u32, ..span }
    }

    fn before(self, span: Span, bytes: usize) -> Span {
        Span { end: span.start + self.at(span)[..bytes].trim_end().len() as u32, ..span }
    }

    fn declare(self, Block { mut lines, meaning }: Block, layers: &mut Vec<Layer>) -> Read<()> {
        let first = self.at(lines[0]);
        if first.starts_with('[') {
            let mut rule = self.rule(lines, meaning)?;
            if matches!(self.at(rule.name), "..." | "…") {
                let lonely = || {
                    let error = Diagnostic::error("this case follows no rule").at(rule.name, "here");
                    error.help("[...] is a further case of the rule above it; give this one a name")
                };
                let above = layers.last().and_then(|layer| layer.rules.last()).ok_or_else(lonely)?;
                rule.name = above.name;
                if rule.meaning.is_empty() {
                    rule.meaning.clone_from(&above.meaning);
                }
            }
            layers.last_mut().into_iter().for_each(|layer| layer.rules.push(rule.clone()));
            return Ok(());
        }
        let head = &first[..first.find(|letter: char| !letter.is_alphanumeric()).unwrap_or(first.len())];
        let head_span = self.before(lines[0], if head.is_empty() { first.len() } else { head.len() });
        if !HEADS.contains(&head) {
            return Err(unknown_declaration(self.at(head_span), head_span).into());
        }
        lines[0] = self.after(lines[0], head.len());
        lines.retain(|line| !line.range().is_empty());
        let Some(whole) = lines.iter().copied().reduce(Span::join) else {
            let error = Diagnostic::error(format!("this `{head}` declares nothing")).at(head_span, "here");
            return Err(error.help("what belongs to it stands beside it, or indented below it").into());
        };
        if head == "when" {
            layers.push(Layer { when: Some(whole), ..Layer::default() });
        }
        let Some(layer) = layers.last_mut() else { return Ok(()) };
        match head {
            "syntax" => layer.syntax.extend(self.joined_at_bars(lines)),
            "precedence" => layer.precedence.extend(self.joined_at_bars(lines)),
            "binders" => layer.binders.extend(lines),
            "spellings" => layer.spellings.extend(lines),
            "optional" => layer.optional.push(whole),
            "display" => layer.display.extend(lines),
            "names" => layer.names.extend(lines),
            "shown" => layer.shown.extend(lines),
            "value" => layer.values.extend(self.clauses(&lines, false)?),
            "relation" => layer.relations.extend(lines),
            "step" => layer.steps.extend(lines),
            "natural" => layer.naturals.extend(lines),
            "start" => layer.starts.extend(lines),
            "final" => layer.finals.extend(self.clauses(&lines, false)?),
            "abrupt" => layer.abrupts.extend(self.clauses(&lines, false)?),
            "variables" => layer.variables.extend(self.clauses(&lines, false)?),
            "function" => {
                let equations = self.clauses(&lines[1..], true)?;
                layer.functions.push(FunctionText { signature: lines[0], meaning, equations });
            }
            "extends" => layer.extends.push(whole),
            "drop" => layer.drops.extend(self.names(whole)),
            "quiet" => layer.quiet.extend(self.names(whole)),
            "auxiliary" => layer.auxiliary.extend(self.names(whole)),
            "reader" => layer.reader = Some(whole),
            "given" => layer.given = Some(whole),
            "title" => layer.title = Some(whole),
            _ => {}
        }
        Ok(())
    }

    fn joined_at_bars(self, lines: Vec<Span>) -> Vec<Span> {
        let goes_on =
            |last: &Span, next: &Span| self.at(*next).starts_with('|') || self.at(*last).ends_with(" |");
        lines.chunk_by(goes_on).filter_map(|lines| lines.iter().copied().reduce(Span::join)).collect()
    }

    /// Words apart by spaces or commas, or whole names in square brackets.
    fn names(self, mut rest: Span) -> Vec<Span> {
        let mut names = Vec::new();
        while !rest.range().is_empty() {
            let text = self.at(rest);
            let end = match text.strip_prefix('[').and_then(|inside| inside.find(']')) {
                Some(close) => {
                    names.push(self.after(self.before(rest, close + 1), 1));
                    close + 2
                }
                None => {
                    let end = text.find(|gap: char| gap.is_whitespace() || gap == ',').unwrap_or(text.len());
                    names.extend((end > 0).then(|| self.before(rest, end)));
                    end.max(1)
                }
            };
            rest = self.after(rest, end);
        }
        names
    }

    fn condition(self, line: Span) -> Option<Span> {
        after_word(self.text, line, "where")
    }

    /// Each starts a line, and takes in the `where` lines below it and, if it may go on, the deeper ones.
    fn clauses(self, lines: &[Span], may_go_on: bool) -> Read<Vec<ClauseText>> {
        let column =
            |span: Span| self.text[..span.start as usize].chars().rev().take_while(|it| *it != '\n').count();
        let mut clauses: Vec<ClauseText> = Vec::new();
        for &line in lines {
            let is_deeper = |last: &&mut ClauseText| may_go_on && column(line) > column(last.head);
            if let Some(condition) = self.condition(line) {
                let lonely = || {
                    Diagnostic::error("this `where` follows no equation")
                        .at(line, "here")
                        .help("put it below the equation that it is for")
                };
                clauses.last_mut().ok_or_else(lonely)?.conditions.push(condition);
            } else if let Some(last) = clauses.last_mut().filter(is_deeper) {
                match last.conditions.is_empty() {
                    true => last.head = last.head.join(line),
                    false => last.conditions.push(line),
                }
            } else {
                clauses.push(ClauseText { head: line, ..ClauseText::default() });
            }
        }
        Ok(clauses)
    }

    fn rule(self, mut lines: Vec<Span>, meaning: String) -> Read<RuleText> {
        let first = lines[0];
        let refuse = |message: &str, span, help: &str| {
            Box::new(Diagnostic::error(message).at(span, "here").help(help))
        };
        let name = self.at(first).find(']').map(|close| (self.after(self.before(first, close), 1), close));
        let (name, close) = name.filter(|(name, _)| !name.range().is_empty()).ok_or_else(|| {
            refuse(
                "this rule has no name",
                first,
                "a rule starts with its name in square brackets, as in [skip]",
            )
        })?;
        lines[0] = self.after(first, close + 1);
        lines.retain(|line| !line.range().is_empty());
        let is_bar = |line: &Span| beside_bar(self.text, *line).is_some();
        let (above, below) = lines
            .iter()
            .position(is_bar)
            .map_or((&[][..], &lines[..]), |bar| (&lines[..bar], &lines[bar + 1..]));
        if let Some(second) = below.iter().find(|line| is_bar(line)) {
            return Err(refuse(
                "this rule has two lines",
                *second,
                "start the next rule with its [name], in the first column",
            ));
        }
        let (head, wheres) =
            below.split_at(below.iter().position(|it| self.condition(*it).is_some()).unwrap_or(below.len()));
        let head = head.iter().copied().reduce(Span::join).ok_or_else(|| {
            refuse(
                "this rule has no conclusion",
                name,
                "write it beside the name, or indented below the line",
            )
        })?;
        let beside = lines.iter().find_map(|line| beside_bar(self.text, *line));
        let wheres = wheres.iter().map(|line| self.condition(*line).unwrap_or(*line));
        let conditions = beside.filter(|it| !it.range().is_empty()).into_iter().chain(wheres).collect();
        let premises =
            above.iter().flat_map(|line| self.premises(self.condition(*line).unwrap_or(*line))).collect();
        Ok(RuleText { name, meaning, clause: ClauseText { premises, head, conditions } })
    }

    fn premises(self, mut line: Span) -> Vec<Span> {
        let mut premises = Vec::new();
        while let Some(gap) = ["   ", "\t"].iter().filter_map(|gap| self.at(line).find(gap)).min() {
            premises.push(self.before(line, gap));
            line = self.after(line, gap);
        }
        premises.push(line);
        premises
    }
}

fn unknown_declaration(word: &str, span: Span) -> Diagnostic {
    let help = match did_you_mean(word, HEADS) {
        Some(near) => format!("did you mean `{near}`?"),
        None => "indent the line if it belongs to the one above. A declaration starts with a rule's [name], or with \
                 syntax, precedence, binders, function, relation, step, natural, start, final, abrupt, extends or drop"
            .into(),
    };
    Diagnostic::error(format!("{} starts no declaration", quoted(word)))
        .at(span, "in the first column")
        .help(help)
}
