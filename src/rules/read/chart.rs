//! An Earley chart over forms. Sorts are worked out from the leaves up, so a term has one derivation however many
//! sorts hold it.

use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::lex::{AtomKind, Lexeme};
use super::predict::{ATOM, END, Prediction, Predictor, Terminals, Want};
use crate::rules::grammar::{Class, FormId, Grammar, Info, Kind, Sorts};
use crate::syntax::term::Span;

pub type ItemId = u32;

/// The work and the links that any text may take, and those that each of its lexemes adds.
const WORK: (usize, usize) = (4_000_000, 400);
const LINKS: (usize, usize) = (200_000, 24);

/// A form, read from `origin` up to its item `dot`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Item {
    pub form: FormId,
    pub dot: u32,
    pub origin: u32,
    pub known: Info,
}

#[derive(Clone, Copy, Debug)]
pub enum Part {
    Token { at: u32, is_respelled: bool },
    Atom(u32),
    Phrase(ItemId),
}

/// One way to have come to an item.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub before: Option<ItemId>,
    pub part: Part,
    pub other: Option<u32>,
}

pub enum Stop {
    /// At this lexeme, or at the end.
    At(usize),
    TooMuchWork,
}

struct Position {
    waiting: Box<[ItemId]>,
    prediction: Rc<Prediction>,
}

pub struct Chart<'a, 'b> {
    pub grammar: &'a Grammar,
    predictor: &'b mut Predictor<'a>,
    /// Each with its latest link.
    pub items: Vec<(Item, u32)>,
    pub links: Vec<Link>,
    /// The lexemes taken so far, with each sign joined to its numeral.
    pub taken: Vec<Lexeme>,
    positions: Vec<Position>,
    root: (FormId, Sorts),
    lookahead: Terminals,
    here: FxHashMap<Item, ItemId>,
    /// The items at this position that are not whole.
    pub open: Vec<ItemId>,
    whole: BinaryHeap<(u32, ItemId)>,
    /// The origin of the nearest form that takes the next token as a further one.
    nearest: Option<u32>,
    is_greedy: bool,
    pub has_been_greedy: bool,
    work: usize,
    most_work: usize,
}

impl<'a, 'b> Chart<'a, 'b> {
    pub fn new(predictor: &'b mut Predictor<'a>, class: Class, sorts: Sorts, is_greedy: bool) -> Self {
        let grammar = predictor.grammar;
        Self {
            grammar,
            predictor,
            items: Vec::new(),
            links: Vec::new(),
            taken: Vec::new(),
            positions: Vec::new(),
            root: (grammar.find_form(Kind::Root(class), "_").unwrap_or_default(), sorts),
            lookahead: Terminals::ALL,
            here: FxHashMap::default(),
            open: Vec::new(),
            whole: BinaryHeap::new(),
            nearest: None,
            is_greedy,
            has_been_greedy: false,
            work: 0,
            most_work: 0,
        }
    }

    /// Gives the whole readings. Unless the text `ends` here, `open` is left with all that could go on.
    pub fn read(&mut self, lexemes: &[Lexeme], ends: bool) -> Result<Vec<ItemId>, Stop> {
        self.most_work = WORK.0 + WORK.1 * lexemes.len();
        self.items.push((Item { form: self.root.0, dot: 0, origin: 0, known: Info::UNREAD }, 0));
        self.open.push(0);
        let (mut scanned, mut next, mut has_supplied) = (Vec::new(), 0, false);
        loop {
            let lexeme = self.next_lexeme(&lexemes[next..], &scanned);
            self.lookahead = match lexeme {
                Some(it) => {
                    Terminals::of([it.token, it.respelled, it.atom.map(|_| ATOM)].into_iter().flatten())
                }
                None if ends => Terminals::of([END]),
                None => Terminals::ALL,
            };
            let roots = self.complete(&scanned);
            if let Some(lexeme) = lexeme.filter(|_| self.open.is_empty() && !has_supplied)
                && let Some(supplied) = self.supply(&scanned, lexeme)
            {
                (scanned, has_supplied) = (supplied, true);
                continue;
            }
            if self.work > self.most_work || self.links.len() > LINKS.0 + LINKS.1 * lexemes.len() {
                return Err(Stop::TooMuchWork);
            }
            let Some(lexeme) = lexeme.filter(|_| !self.open.is_empty()) else {
                let is_read = next == lexemes.len() && (!roots.is_empty() || !ends);
                return if is_read { Ok(roots) } else { Err(Stop::At(next)) };
            };
            (scanned, has_supplied) = (self.scan(lexeme), false);
            next += if lexeme.span == lexemes[next].span { 1 } else { 2 };
        }
    }

    /// Takes an optional token before a lexeme that cannot stand here without one.
    fn supply(&mut self, scanned: &[(Item, Link)], before: Lexeme) -> Option<Vec<(Item, Link)>> {
        let token = self.predictor.optional.iter().copied().find(|&token| {
            self.lookahead = Terminals::of([token]);
            self.complete(scanned);
            !self.open.is_empty()
        })?;
        let span = Span { end: before.span.start, ..before.span };
        Some(self.scan(Lexeme { span, token: Some(token), ..Lexeme::default() }))
    }

    /// A minus directly before a numeral is part of it, unless it follows a term or its form has it as a token.
    fn next_lexeme(&self, rest: &[Lexeme], scanned: &[(Item, Link)]) -> Option<Lexeme> {
        let [Lexeme { negative: Some(info), span, token, respelled, .. }, numeral, ..] = *rest else {
            return rest.first().copied();
        };
        let takes_a_minus = |(item, _): &(Item, Link)| {
            let next = self.grammar.form(item.form).items.get(item.dot as usize);
            next.map_or(!self.grammar.is_operator(item.form), |next| {
                next.is_some() && (*next == token || *next == respelled)
            })
        };
        let is_operator =
            self.taken.last().is_some_and(|last| last.atom.is_some()) || scanned.iter().any(takes_a_minus);
        let negative = Lexeme {
            span: span.join(numeral.span),
            atom: Some((AtomKind::Integer, info)),
            ..Lexeme::default()
        };
        Some(if is_operator { rest[0] } else { negative })
    }

    fn complete(&mut self, scanned: &[(Item, Link)]) -> Vec<ItemId> {
        self.here.clear();
        self.nearest = None;
        scanned.iter().for_each(|&(item, link)| self.add(item, link));
        if let Some((_, info)) = self.taken.last().and_then(|last| last.atom) {
            let at = self.taken.len() as u32 - 1;
            self.advance_over(Part::Atom(at), at, None, info);
        }
        let mut roots = Vec::new();
        while let Some((origin, id)) = self.whole.pop().filter(|_| self.work <= self.most_work) {
            let Item { form, known, .. } = self.items[id as usize].0;
            if form == self.root.0 {
                roots.push(id);
            } else if self.nearest.is_some_and(|nearest| origin <= nearest) {
                self.has_been_greedy = true;
            } else {
                self.advance_over(Part::Phrase(id), origin, Some(form), self.grammar.finish(form, known));
            }
        }
        roots
    }

    fn advance_over(&mut self, part: Part, origin: u32, child: Option<FormId>, info: Info) {
        let grammar = self.grammar;
        let class = child.map_or(Class::Term, |child| grammar.form(child).kind.class());
        let prediction = Rc::clone(&self.positions[origin as usize].prediction);
        let count = self.positions[origin as usize].waiting.len();
        self.work += count + prediction.starting_with_a_place.len();
        for index in 0..count + prediction.starting_with_a_place.len() {
            let before = self.positions[origin as usize].waiting.get(index).copied();
            let item = before.map_or_else(
                || Item {
                    form: prediction.starting_with_a_place[index - count],
                    dot: 0,
                    origin,
                    known: Info::UNREAD,
                },
                |id| self.items[id as usize].0,
            );
            let (form, dot) = (grammar.form(item.form), item.dot as usize);
            if matches!(form.items.get(dot + 1), Some(Some(token)) if !self.lookahead.has(*token))
                || child.is_some_and(|child| !grammar.allows(item.form, dot, child))
            {
                continue;
            }
            let (wanted, sorts) = self.wanted(item);
            if wanted == class
                && (class != Class::Term || info.may & sorts != 0)
                && let Some(known) = grammar.fill(item.form, form.place_at(dot), item.known, info)
            {
                let before = before.filter(|_| dot > 0);
                self.add(Item { dot: item.dot + 1, known, ..item }, Link { before, part, other: None });
            }
        }
    }

    pub fn wanted(&self, item: Item) -> (Class, Sorts) {
        let form = self.grammar.form(item.form);
        let place = form.place_at(item.dot as usize);
        match self.grammar.wanted(item.form, place) {
            (class, _) if item.form == self.root.0 => (class, self.root.1),
            (class, _) if !form.signatures.is_empty() => {
                let alive =
                    form.signatures.iter().enumerate().filter(|(index, _)| item.known.may >> index & 1 == 1);
                (class, alive.fold(0, |sorts, (_, signature)| sorts | 1 << signature.places[place]))
            }
            wanted => wanted,
        }
    }

    fn follow(&self, item: Item) -> Terminals {
        match item.form == self.root.0 {
            true => Terminals::of([END]),
            false => self.positions[item.origin as usize].prediction.follow[item.form as usize],
        }
    }

    fn add(&mut self, item: Item, link: Link) {
        let next = self.grammar.form(item.form).items.get(item.dot as usize);
        let can_go_on = match next {
            Some(Some(token)) => self.lookahead.has(*token),
            Some(None) => self.lookahead.meets(&self.predictor.first),
            None => self.lookahead.meets(&self.follow(item)),
        };
        if !can_go_on {
            return;
        }
        let own = self.links.len() as u32;
        let other = match self.here.entry(item) {
            Entry::Occupied(known) => Some(std::mem::replace(&mut self.items[*known.get() as usize].1, own)),
            Entry::Vacant(new) => {
                let id = *new.insert(self.items.len() as ItemId);
                self.items.push((item, own));
                if next.is_some() {
                    self.open.push(id)
                } else {
                    self.whole.push((item.origin, id))
                }
                None
            }
        };
        self.links.push(Link { other, ..link });
        if self.is_greedy
            && matches!(next, Some(Some(_)))
            && self.grammar.tables.further[item.form as usize][item.dot as usize]
        {
            self.nearest = self.nearest.max(Some(item.origin));
        }
    }

    /// Closes this position, and gives the items that take the lexeme as a token.
    fn scan(&mut self, lexeme: Lexeme) -> Vec<(Item, Link)> {
        let at = self.taken.len() as u32;
        let (mut waiting, mut wants, mut scanned) = (Vec::new(), Vec::new(), Vec::new());
        let mut take = |item: Item, before: Option<ItemId>, token: usize| {
            let part = Part::Token { at, is_respelled: lexeme.token != Some(token) };
            scanned.push((Item { dot: item.dot + 1, ..item }, Link { before, part, other: None }));
        };
        for id in std::mem::take(&mut self.open) {
            let item = self.items[id as usize].0;
            let dot = item.dot as usize;
            match self.grammar.form(item.form).items[dot] {
                Some(token) => take(item, Some(id), token),
                None => {
                    let follow = self.predictor.after(item.form, dot).unwrap_or_else(|| self.follow(item));
                    wants.push(Want { form: item.form, item: dot, sorts: self.wanted(item).1, follow });
                    waiting.push(id);
                }
            }
        }
        let prediction = self.predictor.predict(wants);
        for token in [lexeme.token, lexeme.respelled].into_iter().flatten() {
            let forms = self.predictor.starting_with[token].iter();
            for &form in forms.filter(|form| prediction.follow[**form as usize] != Terminals::default()) {
                take(Item { form, dot: 0, origin: at, known: Info::UNREAD }, None, token);
            }
        }
        self.positions.push(Position { waiting: waiting.into(), prediction });
        self.taken.push(lexeme);
        scanned
    }

    pub fn links_of(&self, id: ItemId) -> impl Iterator<Item = (u32, Link)> {
        let numbered = |link: u32| (link, self.links[link as usize]);
        std::iter::successors(Some(numbered(self.items[id as usize].1)), move |(_, link)| {
            link.other.map(numbered)
        })
    }

    pub fn span_at(&self, position: u32) -> Span {
        self.taken[position as usize].span
    }
}
