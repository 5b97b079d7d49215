//! Chooses the one reading of a text, or shows two.

use super::chart::{Chart, Item, ItemId, Link, Part};
use super::lex::AtomKind;
use crate::rules::grammar::{FormId, Info, Kind, Test};
use crate::syntax::term::{BinaryOp, Span};
use crate::syntax::{Diagnostic, descend};

/// What it costs to compare things that can never be equal, beside 1 for any other doubtful reading.
const NEVER_EQUAL: i32 = 100_000;
const LONGEST_SHOWN: usize = 90;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PhraseKind {
    Atom(AtomKind),
    Form(FormId),
}

#[derive(Clone, Debug)]
pub struct Phrase {
    pub kind: PhraseKind,
    pub span: Span,
    pub info: Info,
    pub parts: Vec<usize>,
}

/// A phrase comes after its parts, so the last is the whole.
pub type Phrases = Vec<Phrase>;

/// The cheapest way to an item.
#[derive(Clone, Copy)]
struct Choice {
    cost: i32,
    link: u32,
    /// Another that is as cheap.
    rival: Option<u32>,
}

struct Forest<'a, 'g> {
    chart: &'a Chart<'g, 'a>,
    text: &'a str,
    choices: Vec<Option<Choice>>,
    phrases: Phrases,
}

pub fn choose(chart: &Chart, root: ItemId, text: &str) -> Result<Phrases, Box<Diagnostic>> {
    let mut forest = Forest::new(chart, text);
    forest.take(Part::Phrase(root))?;
    forest.phrases.pop();
    Ok(forest.phrases)
}

/// Shows the first two readings that were found before the search was given up.
pub fn too_ambiguous(chart: &Chart, whole: Span, text: &str) -> Diagnostic {
    let is_whole = |item: &Item| item.dot as usize == chart.grammar.form(item.form).items.len();
    let doubtful =
        (0..).zip(&chart.items).filter(|(id, (item, _))| is_whole(item) && chart.links_of(*id).count() > 1);
    let mut forest = Forest::new(chart, text);
    let example = doubtful.take(20).find_map(|(id, _)| forest.take(Part::Phrase(id)).err());
    let message = "this text has too many readings to go through: it meets the limit on the work of parsing";
    match example {
        Some(example) => Diagnostic { message: format!("{message}, and {}", example.message), ..*example },
        None => Diagnostic::error(message)
            .at(chart.taken.last().map_or(whole, |last| last.span), "the limit is passed here")
            .help("put round brackets around long parts, or list their forms under `precedence`"),
    }
}

impl<'a, 'g> Forest<'a, 'g> {
    fn new(chart: &'a Chart<'g, 'a>, text: &'a str) -> Self {
        Self { chart, text, choices: vec![None; chart.items.len()], phrases: Vec::new() }
    }

    fn item(&self, id: ItemId) -> Item {
        self.chart.items[id as usize].0
    }

    fn kind(&self, id: ItemId) -> Kind {
        self.chart.grammar.form(self.item(id).form).kind
    }

    fn choice(&mut self, id: ItemId) -> Choice {
        if let Some(choice) = self.choices[id as usize] {
            return choice;
        }
        let mut best = Choice { cost: i32::MAX, link: 0, rival: None };
        for (number, link) in self.chart.links_of(id) {
            let cost = descend(|| self.cost(id, link));
            if cost < best.cost {
                best = Choice { cost, link: number, rival: None };
            } else if cost == best.cost {
                best.rival = Some(number);
            }
        }
        self.choices[id as usize] = Some(best);
        best
    }

    /// A computing form gives way to the grammar's own, except for arithmetic on integers in a condition.
    fn cost(&mut self, id: ItemId, link: Link) -> i32 {
        let (grammar, kind) = (self.chart.grammar, self.kind(id));
        let before = link.before.map_or(0, |before| self.choice(before).cost);
        let own = match link.part {
            // A word that is both a token and a metavariable is the token only where it must be.
            Part::Token { at, is_respelled } => {
                return before
                    .saturating_add((is_respelled || self.chart.taken[at as usize].atom.is_some()).into());
            }
            Part::Atom(_) => 0,
            Part::Phrase(part) => {
                let cost = self.choice(part).cost;
                match self.kind(part) {
                    inner @ (Kind::Arithmetic(_) | Kind::Negate | Kind::Group)
                        if matches!(kind, Kind::Condition(_))
                            && (cost > 0 || inner != Kind::Group)
                            && self.is_surely_integer(link.part) =>
                    {
                        -1
                    }
                    Kind::Arithmetic(_) | Kind::Negate | Kind::EmptyMap | Kind::MapOf => {
                        cost.saturating_add(1)
                    }
                    Kind::Group => {
                        cost.saturating_add(grammar.find_form(Kind::Term, "( _ )").is_some().into())
                    }
                    _ => cost,
                }
            }
        };
        let info = self.info(link.part);
        let doubt = match (kind, link.before) {
            (Kind::Lookup | Kind::Update | Kind::Remove, None) => {
                (info.is & !grammar.tables.only_maps != 0).into()
            }
            (Kind::Plug, None) => (info.is & !grammar.tables.contexts != 0).into(),
            (Kind::Condition(Test::Compare(BinaryOp::Equal | BinaryOp::NotEqual)), Some(left)) => {
                if self.item(left).known.may_equal(info) { 0 } else { NEVER_EQUAL }
            }
            _ => 0,
        };
        before.saturating_add(own).saturating_add(doubt)
    }

    fn info(&self, part: Part) -> Info {
        match part {
            Part::Phrase(id) => self.chart.grammar.finish(self.item(id).form, self.item(id).known),
            Part::Atom(at) => self.chart.taken[at as usize].atom.map(|(_, info)| info).unwrap_or_default(),
            Part::Token { .. } => Info::default(),
        }
    }

    fn is_surely_integer(&mut self, part: Part) -> bool {
        match part {
            Part::Token { .. } => true,
            Part::Atom(at) if matches!(self.chart.taken[at as usize].atom, Some((AtomKind::Integer, _))) => {
                true
            }
            Part::Phrase(id) if matches!(self.kind(id), Kind::Arithmetic(_) | Kind::Negate | Kind::Group) => {
                self.parts(id, None).into_iter().all(|part| descend(|| self.is_surely_integer(part)))
            }
            _ => self.info(part).is & !self.chart.grammar.tables.only_integers == 0,
        }
    }

    /// The chosen tokens and parts of an item, but with the rival link of the item `doubted`.
    fn parts(&mut self, id: ItemId, doubted: Option<ItemId>) -> Vec<Part> {
        let (mut parts, mut next) = (Vec::new(), Some(id));
        while let Some(id) = next {
            let choice = self.choice(id);
            let link = self.chart.links
                [choice.rival.filter(|_| doubted == Some(id)).unwrap_or(choice.link) as usize];
            parts.push(link.part);
            next = link.before;
        }
        parts.reverse();
        parts
    }

    /// Adds the phrase for a part, and gives its span.
    fn take(&mut self, part: Part) -> Result<Span, Box<Diagnostic>> {
        let (kind, span, parts) = match part {
            Part::Token { at, .. } => return Ok(self.chart.span_at(at)),
            Part::Atom(at) => {
                let kind = self.chart.taken[at as usize].atom.map_or(AtomKind::Name, |(kind, _)| kind);
                (PhraseKind::Atom(kind), self.chart.span_at(at), Vec::new())
            }
            Part::Phrase(id) => {
                let mut next = Some(id);
                while let Some(partial) = next {
                    let choice = self.choice(partial);
                    if choice.rival.is_some() {
                        return Err(self.two_readings(id, partial).into());
                    }
                    next = self.chart.links[choice.link as usize].before;
                }
                let (mut span, mut parts) = (self.chart.span_at(self.item(id).origin), Vec::new());
                for part in self.parts(id, None) {
                    span = span.join(descend(|| self.take(part))?);
                    parts.extend((!matches!(part, Part::Token { .. })).then(|| self.phrases.len() - 1));
                }
                (PhraseKind::Form(self.item(id).form), span, parts)
            }
        };
        self.phrases.push(Phrase { kind, span, info: self.info(part), parts });
        Ok(span)
    }

    fn span(&mut self, part: Part) -> Span {
        let mut last = part;
        while let Part::Phrase(id) = last {
            last = self.chart.links[self.choice(id).link as usize].part;
        }
        let start = |part| match part {
            Part::Token { at, .. } | Part::Atom(at) => at,
            Part::Phrase(id) => self.item(id).origin,
        };
        self.chart.span_at(start(part)).join(self.chart.span_at(start(last)))
    }

    fn two_readings(&mut self, whole: ItemId, doubted: ItemId) -> Diagnostic {
        let [ones, others] = [None, Some(doubted)].map(|doubted| self.parts(whole, doubted));
        // Where both divide the text alike, the difference lies in one part.
        let spans = |forest: &mut Self, parts: &[Part]| {
            parts.iter().map(|part| forest.span(*part)).collect::<Vec<_>>()
        };
        let is_divided_alike = spans(self, &ones) == spans(self, &others);
        let differing = ones.iter().zip(&others).find_map(|pair| match pair {
            (Part::Phrase(one), Part::Phrase(other)) if one != other && is_divided_alike => {
                Some([*one, *other])
            }
            _ => None,
        });
        let readings = match differing {
            Some(ids) => ids.map(|id| (id, self.parts(id, None))),
            None => [(whole, ones), (whole, others)],
        };
        let [one, other] = readings.each_ref().map(|(_, parts)| self.bracketed(parts));
        let span = self.span(Part::Phrase(readings[0].0));
        let [first, second] =
            readings.each_ref().map(|(id, _)| self.chart.grammar.spell_first_signature(self.item(*id).form));
        let (shown, help) = match one == other {
            true => (format!("as `{first}`, and as `{second}`"), "give one of the two forms other tokens"),
            false => (
                format!("`{one}` and `{other}`"),
                "add round brackets, or list the forms under `precedence` in the rule file",
            ),
        };
        Diagnostic::error(format!("this has two readings: {shown}")).at(span, "here").help(help)
    }

    /// The text, with brackets around each part that has no token at one end.
    fn bracketed(&mut self, parts: &[Part]) -> String {
        let (mut shown, mut end) = (String::new(), None);
        for &part in parts {
            let span = self.span(part);
            let is_open =
                matches!(part, Part::Phrase(id) if !self.chart.grammar.form(self.item(id).form).is_closed());
            let words: Vec<&str> = self.text[span.range()].split_whitespace().take(LONGEST_SHOWN).collect();
            let mut text = words.join(" ");
            if let Some((cut, _)) = text.char_indices().nth(LONGEST_SHOWN / parts.len().min(3)) {
                text.replace_range(cut.., "…");
            }
            shown += if end.replace(span.end).is_some_and(|end| end < span.start) { " " } else { "" };
            shown += &if is_open { format!("({text})") } else { text };
        }
        shown
    }
}
