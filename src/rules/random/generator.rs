//! Writes random programs. They have few names, so that variables are shared, and most of those are bound.

use std::sync::Arc;

use fastrand::Rng;

use super::production::{Production, Productions};
use super::sample::{Sample, Tree};
use crate::rules::Definition;
use crate::rules::compile::{Clause, Op};
use crate::rules::grammar::{FormId, NAME, SortId, Sorts, members, only};
use crate::rules::heap::{Heap, Names};
use crate::rules::setup::constant;
use crate::syntax::value::Value;

const NAMES: usize = 3;
const INTEGERS: [i64; 10] = [0, 0, 0, 1, 1, 1, 2, 2, 3, -1];
const INPUTS: usize = 6;
const MOST_KEPT: usize = 200;
const MOST_GROWN: usize = 7;

pub struct Generator<'a> {
    pub(super) definition: &'a Definition,
    productions: Productions,
    rng: Rng,
    pub(super) names: Vec<Arc<str>>,
    /// What a variable of the first state can hold.
    pub(super) values: Vec<Value>,
    /// The names that have a value where the next term will stand.
    scope: Vec<Arc<str>>,
    /// Programs have binders, so a name that none binds is likely a mistake.
    pub(super) has_binders: bool,
    reads: bool,
    aim: Option<(Production, Sorts)>,
    /// Each with its size.
    kept: Vec<(usize, Tree)>,
    /// Of the program that is being written.
    whole_size: usize,
    /// A bit for each form that it makes little use of. A few forms that meet often show more than all at once.
    shunned: u64,
}

impl<'a> Generator<'a> {
    pub fn new(definition: &'a Definition, seed: u64) -> Self {
        let grammar = &definition.grammar;
        let letters = "xyzuvw".chars().map(String::from).chain((1..).map(|number| format!("x{number}")));
        let is_free = |name: &String| {
            grammar.find_token(name).is_none()
                && grammar.spellings.iter().all(|(spelling, _)| spelling != name)
        };
        let mut forms = grammar.forms.iter().filter(|form| form.results() & definition.program_sorts != 0);
        let mut ops = definition.rules.clauses.iter().flat_map(|clause| &clause.ops);
        Self {
            definition,
            productions: Productions::of(definition),
            rng: Rng::with_seed(seed),
            names: letters.filter(is_free).take(NAMES).map(Arc::from).collect(),
            values: first_values(definition),
            scope: Vec::new(),
            has_binders: forms.any(|form| !form.binders.is_empty()),
            reads: ops.any(|op| matches!(op, Op::Read { .. })),
            aim: None,
            kept: Vec::new(),
            whole_size: 0,
            shunned: 0,
        }
    }

    /// A program of about `size` nodes. `None` if the grammar has no small program.
    pub fn sample(&mut self, size: usize) -> Option<Sample> {
        // Of several ways to start, the first is the usual one.
        let entries = self.definition.entries();
        let entry = if self.rng.bool() { entries.first() } else { self.rng.choice(entries) }?;
        self.scope = if self.values.is_empty() { Vec::new() } else { self.names.clone() };
        (self.whole_size, self.shunned) = (size, self.rng.u64(..));
        let tree = self.grown(entry.program).or_else(|| self.term(entry.program, size));
        self.aim = None;
        let tree = tree?;
        let mut initial = Vec::new();
        for name in tree.free_names(&self.definition.grammar).iter().filter(|_| entry.state.is_some()) {
            let value = self.rng.choice(&self.values).filter(|_| self.rng.u8(..16) > 0);
            initial.extend(value.map(|value| (name.to_string(), value.clone())));
        }
        let input = (0..if self.reads { INPUTS } else { 0 }).map(|_| self.integer()).collect();
        Some(Sample { tree, initial, input })
    }

    /// One smallest term for each alternative of the programs' sorts.
    pub(super) fn smallest_terms(&mut self) -> Vec<Tree> {
        let sorts = members(self.definition.program_sorts);
        let all: Vec<_> = sorts.flat_map(|sort| self.productions.alternatives[sort].clone()).collect();
        all.iter().filter_map(|production| self.produce(production, 0)).collect()
    }

    /// The next program will most likely hold what this rule is about.
    pub fn aim_at(&mut self, rule: &Clause) {
        self.aim = self.productions.sought_by(rule, self.definition).into_iter().next();
    }

    /// Later programs may be built around this one, or a part of it. Few random terms run far, and those made of good parts run further.
    pub fn keep(&mut self, tree: &Tree) {
        // Programs that touch no state never get stuck, and would crowd out those on which two semantics can differ.
        if !self.values.is_empty() && !self.definition.naturals.is_empty() && tree.names().next().is_none() {
            return;
        }
        for tree in
            std::iter::once(tree).chain(self.rng.choice(tree.parts()).filter(|it| !it.parts().is_empty()))
        {
            if self.kept.len() == MOST_KEPT {
                self.kept.swap_remove(self.rng.usize(..MOST_KEPT));
            }
            self.kept.push((tree.size(), tree.clone()));
        }
    }

    /// Now and then, what a rule is about as the last part of some kept programs. A stack machine's rules need such a run-up.
    fn grown(&mut self, sort: SortId) -> Option<Tree> {
        let grammar = &self.definition.grammar;
        let is_of_sort = |tree: &Tree| tree.sorts(grammar) & only(sort) != 0;
        let (aim, _) = self.aim.clone().filter(|_| self.rng.u8(..4) > 0)?;
        // A loop that ends needs room for a test and a body that changes it.
        let size = if self.values.is_empty() || self.rng.bool() { 3 } else { MOST_GROWN };
        let mut tree = self.produce(&aim, size).filter(is_of_sort)?;
        let has_a_tail = |kept: &Tree| kept.parts().last().is_some_and(is_of_sort);
        for _ in 0..self.rng.u8(1..=3) {
            let mut picks = (0..16).filter_map(|_| self.rng.choice(&self.kept));
            let mut before = picks.find(|(size, kept)| *size <= MOST_GROWN && has_a_tail(kept))?.1.clone();
            let mut last = &mut before;
            while has_a_tail(last) && last.parts().len() > 1 {
                last = last.parts_mut().last_mut()?;
            }
            *last = tree;
            tree = before;
        }
        Some(tree).filter(is_of_sort)
    }

    /// Now and then, a term that is likelier than most to make rules fire.
    fn promising(&mut self, sort: SortId, size: usize) -> Option<Tree> {
        let dice = self.rng.u8(..8);
        if let Some((aim, _)) = self.aim.take_if(|(_, sorts)| *sorts & only(sort) != 0 && dice < 5) {
            return self.produce(&aim, size);
        }
        match dice {
            0 | 1 => {
                let redex = self.rng.choice(&self.productions.redexes[sort])?.clone();
                (self.productions.least_size(&redex) <= size).then(|| self.produce(&redex, size))?
            }
            2..=4 if size < self.whole_size => {
                let picks = (0..8).filter_map(|_| self.rng.choice(&self.kept));
                let fitting = picks.filter(|(own, _)| (size / 2..=size).contains(own));
                fitting.max_by_key(|(own, _)| *own).map(|(_, tree)| tree.clone())
            }
            _ => None,
        }
    }

    fn term(&mut self, sort: SortId, size: usize) -> Option<Tree> {
        let promising =
            self.promising(sort, size).filter(|it| it.sorts(&self.definition.grammar) & only(sort) != 0);
        if promising.is_some() {
            return promising;
        }
        let size = size.max(self.productions.least_size(&Production::Sort(sort)));
        let weight = |production: &Production| self.likelihood(production, sort, size);
        let alternatives = &self.productions.alternatives[sort];
        let weights: Vec<usize> = alternatives.iter().map(weight).collect();
        let mut left = self.rng.usize(..weights.iter().sum::<usize>().max(1));
        let chosen =
            weights.iter().position(|weight| left.checked_sub(*weight).map(|it| left = it).is_none())?;
        self.produce(&alternatives[chosen].clone(), size)
    }

    fn likelihood(&self, production: &Production, sort: SortId, size: usize) -> usize {
        let (grammar, least) = (&self.definition.grammar, self.productions.least_size(production));
        let nests = |part: &Production| matches!(part, Production::Sort(own) if grammar.reachable(only(*own)) & only(sort) != 0);
        let weight = match production {
            // What does the work, as `x := a` does, may stand where there is room for only `skip`.
            Production::Form(_, parts)
                if size <= 5 && (1..=3).contains(&parts.len()) && least <= 4 && !parts.iter().any(nests) =>
            {
                if size > 2 {
                    300
                } else {
                    40
                }
            }
            _ if least > size => 0,
            Production::Names if self.scope.is_empty() && self.has_binders => 1,
            _ if size > 2 && self.productions.can_grow(production) => 100,
            Production::Names | Production::Integers => 1 + 60 / size.max(2),
            _ => 1 + 40 / size.max(2),
        };
        match production {
            Production::Form(form, _) if self.shunned >> (form % 64) & 1 == 1 => weight.div_ceil(10),
            _ => weight,
        }
    }

    fn produce(&mut self, production: &Production, size: usize) -> Option<Tree> {
        Some(match production {
            Production::Integers => Tree::Integer(self.integer()),
            Production::Integer(value) => Tree::Integer(value.clone()),
            Production::Names => Tree::Name(self.name()),
            Production::Name(name) => Tree::Name(Arc::clone(name)),
            Production::Sort(sort) => self.term(*sort, size)?,
            Production::Form(form, parts) => {
                self.form(*form, parts, size.saturating_sub(self.productions.least_size(production)))?
            }
            &Production::Map(keys, values) => {
                let entry = [keys, values].map(|sort| self.productions.least_size(&Production::Sort(sort)));
                let count = self.rng.usize(..=2).min(size.saturating_sub(1) / (entry[0] + entry[1]));
                let sorts = [keys, values].repeat(count).into_iter();
                Tree::Map(sorts.map(|sort| self.term(sort, size / (2 * count + 1))).collect::<Option<_>>()?)
            }
        })
    }

    /// `spare` nodes are dealt out among the places that can use them.
    fn form(&mut self, form: FormId, places: &[Production], mut spare: usize) -> Option<Tree> {
        let mut sizes: Vec<usize> = places.iter().map(|place| self.productions.least_size(place)).collect();
        let mut growing: Vec<usize> =
            (0..places.len()).filter(|place| self.productions.can_grow(&places[*place])).collect();
        self.rng.shuffle(&mut growing);
        while let Some(place) = growing.pop() {
            let share = if growing.is_empty() { spare } else { self.rng.usize(..=spare) };
            (sizes[place], spare) = (sizes[place] + share, spare - share);
        }
        let binders = &self.definition.grammar.form(form).binders;
        let is_binder = |place: &usize| binders.iter().any(|(binder, _)| binder == place);
        let mut order: Vec<usize> = (0..places.len()).collect();
        order.sort_by_key(|place| !is_binder(place));
        let mut parts = vec![Tree::Map(Vec::new()); places.len()];
        for place in order {
            let over = binders.iter().filter(|(_, scope)| *scope == place);
            let bound: Vec<_> = over.flat_map(|(binder, _)| parts[*binder].names()).cloned().collect();
            let inside = match is_binder(&place) {
                true => self.names.clone(),
                false => self.scope.iter().cloned().chain(bound).collect(),
            };
            let outside = std::mem::replace(&mut self.scope, inside);
            let part = self.produce(&places[place], sizes[place]);
            self.scope = outside;
            parts[place] = part?;
        }
        Some(Tree::Form(form, parts))
    }

    fn integer(&mut self) -> Value {
        Value::Small(INTEGERS[self.rng.usize(..INTEGERS.len())])
    }

    fn name(&mut self) -> Arc<str> {
        if !self.scope.is_empty() && self.rng.u8(..16) > 0 && self.scope != self.names {
            return Arc::clone(&self.scope[self.rng.usize(..self.scope.len())]);
        }
        Arc::clone(&self.names[self.rng.usize(..NAMES).min(self.rng.usize(..NAMES))])
    }
}

fn first_values(definition: &Definition) -> Vec<Value> {
    let tables = &definition.grammar.tables;
    let states = definition.entries().iter().filter_map(|entry| entry.state.as_ref());
    let maps = tables.maps_in(states.fold(0, |sorts, (_, sort)| sorts | only(*sort)));
    let held = maps.filter(|map| tables.includes(map.keys, NAME)).fold(0, |all, map| all | only(map.values));
    let mut heap = Heap::new(&definition.grammar, Names::default(), u32::MAX);
    let values = INTEGERS.map(Value::Small).into_iter().chain([false, true].map(Value::Truth));
    values.filter(|value| constant(&mut heap, value).is_some_and(|it| heap.sorts(it) & held != 0)).collect()
}
