//! Which forms can begin at a position, and which tokens can follow each there.
//!
//! A form is completed only if the next token can follow it. That keeps a long right-nested `;` linear, where plain
//! Earley parsing completes every tail of it at every statement.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::rules::grammar::{Class, FormId, Grammar, Kind, MOST_TOKENS, Sorts};

pub const ATOM: usize = MOST_TOKENS;
pub const END: usize = MOST_TOKENS + 1;

/// A set of tokens, with [`ATOM`] and [`END`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Terminals([u64; END / 64 + 1]);

impl Terminals {
    pub const ALL: Self = Self([u64::MAX; END / 64 + 1]);

    pub fn of(terminals: impl IntoIterator<Item = usize>) -> Self {
        let mut set = Self::default();
        terminals.into_iter().for_each(|terminal| set.0[terminal / 64] |= 1 << (terminal % 64));
        set
    }

    pub fn has(&self, terminal: usize) -> bool {
        self.0[terminal / 64] >> (terminal % 64) & 1 == 1
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).any(|(mine, theirs)| mine & theirs != 0)
    }

    fn add(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(mine, theirs)| *mine |= theirs);
    }
}

/// A place that waits to be filled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Want {
    pub form: FormId,
    pub item: usize,
    pub sorts: Sorts,
    pub follow: Terminals,
}

#[derive(Debug)]
pub struct Prediction {
    /// For each form, what can follow it. Empty if it cannot begin here.
    pub follow: Vec<Terminals>,
    pub starting_with_a_place: Vec<FormId>,
}

pub struct Predictor<'a> {
    pub grammar: &'a Grammar,
    /// Each form with the sorts that it may give.
    forms: Vec<(FormId, Class, Sorts)>,
    pub starting_with: Vec<Vec<FormId>>,
    /// What a term can begin with.
    pub first: Terminals,
    /// The tokens that the text may leave out.
    pub optional: &'a [usize],
    candidates: FxHashMap<(FormId, usize, Sorts), Rc<[FormId]>>,
    known: FxHashMap<Vec<Want>, Rc<Prediction>>,
}

impl<'a> Predictor<'a> {
    pub fn new(grammar: &'a Grammar, mut forms: Vec<FormId>) -> Self {
        forms.retain(|form| !matches!(grammar.form(*form).kind, Kind::Root(_)));
        let mut starting_with = vec![Vec::new(); grammar.tokens.len()];
        for &form in &forms {
            grammar.form(form).items[0].into_iter().for_each(|token| starting_with[token].push(form));
        }
        let first = (0..starting_with.len()).filter(|token| !starting_with[*token].is_empty());
        let described = |form: &FormId| (*form, grammar.form(*form).kind.class(), grammar.may_give(*form));
        Self {
            grammar,
            forms: forms.iter().map(described).collect(),
            first: Terminals::of(first.chain([ATOM])),
            starting_with,
            optional: &[],
            candidates: FxHashMap::default(),
            known: FxHashMap::default(),
        }
    }

    /// What can follow this item of a form, unless it is the last.
    pub fn after(&self, form: FormId, item: usize) -> Option<Terminals> {
        let next = self.grammar.form(form).items.get(item + 1)?;
        Some(next.map_or(self.first, |token| Terminals::of([token])))
    }

    pub fn predict(&mut self, mut wants: Vec<Want>) -> Rc<Prediction> {
        wants.sort_unstable();
        wants.dedup();
        if let Some(known) = self.known.get(&wants) {
            return Rc::clone(known);
        }
        let mut follow = vec![Terminals::default(); self.grammar.forms.len()];
        let (mut starting_with_a_place, mut waiting) = (Vec::new(), wants.clone());
        while let Some(want) = waiting.pop() {
            for &form in self.candidates(want).iter() {
                let is_new = follow[form as usize] == Terminals::default();
                follow[form as usize].add(&want.follow);
                if is_new && self.grammar.form(form).items[0].is_none() {
                    starting_with_a_place.push(form);
                    let (sorts, follow) =
                        (self.grammar.wanted(form, 0).1, self.after(form, 0).unwrap_or_default());
                    waiting.push(Want { form, item: 0, sorts, follow });
                }
            }
        }
        let prediction = Rc::new(Prediction { follow, starting_with_a_place });
        self.known.insert(wants, Rc::clone(&prediction));
        prediction
    }

    fn candidates(&mut self, Want { form, item, sorts, .. }: Want) -> Rc<[FormId]> {
        let (grammar, forms) = (self.grammar, &self.forms);
        Rc::clone(self.candidates.entry((form, item, sorts)).or_insert_with(|| {
            let wanted = grammar.wanted(form, grammar.form(form).place_at(item)).0;
            let fitting = forms.iter().filter(|(child, class, gives)| {
                *class == wanted && gives & sorts != 0 && grammar.allows(form, item, *child)
            });
            fitting.map(|(child, ..)| *child).collect()
        }))
    }
}
