//! What follows from the sorts' alternatives: which include which, which overlap, and which hold contexts.

use super::{
    Alternative, FormId, Grammar, HOLE, INTEGER, Kind, NAME, Signature, SortId, Sorts, members, only,
};
use crate::syntax::value::Value;

#[derive(Clone, Copy, Debug)]
pub struct MapSort {
    pub sort: SortId,
    pub keys: SortId,
    pub values: SortId,
}

/// One way in which a context holds its hole.
#[derive(Clone, Debug)]
pub enum Way {
    Hole,
    Inside { form: FormId, places: Vec<SortId>, hole: usize },
}

#[derive(Clone, Debug, Default)]
pub struct Tables {
    /// For each sort, those that list it as an alternative, directly or not, and itself.
    pub above: Vec<Sorts>,
    /// For each sort, those that share a term with it. Empty if it has no terms.
    pub overlapping: Vec<Sorts>,
    pub maps: Vec<MapSort>,
    /// The sorts of each integer that an alternative names.
    pub literals: Vec<(Value, Sorts)>,
    pub contexts: Sorts,
    /// For each sort of contexts, in the order of its alternatives.
    pub ways: Vec<Vec<Way>>,
    /// The sorts that hold nothing but integers, names or maps.
    pub only_integers: Sorts,
    pub only_names: Sorts,
    pub only_maps: Sorts,
    /// The sorts that hold nothing but forms with no places, as `op ::= + | -` does.
    pub only_tokens: Sorts,
    /// For each form and item, whether a shorter form ends just before it.
    pub further: Vec<Vec<bool>>,
}

impl Tables {
    pub fn includes(&self, wide: SortId, narrow: SortId) -> bool {
        self.above[narrow] & only(wide) != 0
    }

    /// Whether a term of any of the `known` sorts is surely of one of the `wanted`.
    pub fn implies(&self, known: Sorts, wanted: Sorts) -> bool {
        known != 0 && members(known).all(|sort| self.above[sort] & wanted != 0)
    }

    pub fn all_above(&self, sorts: Sorts) -> Sorts {
        members(sorts).fold(0, |all, sort| all | self.above[sort])
    }

    pub fn all_overlapping(&self, sorts: Sorts) -> Sorts {
        members(sorts).fold(0, |all, sort| all | self.overlapping[sort])
    }

    /// The sorts of maps that are among these sorts or their alternatives.
    pub fn maps_in(&self, sorts: Sorts) -> impl Iterator<Item = &MapSort> + Clone {
        self.maps.iter().filter(move |map| self.above[map.sort] & sorts != 0)
    }

    pub fn sorts_of_integer(&self, value: &Value) -> Sorts {
        let literals = self.literals.iter().filter(|(literal, _)| literal == value);
        literals.fold(self.above[INTEGER], |sorts, (_, own)| sorts | own)
    }
}

impl Grammar {
    /// Works the tables out again, after declarations.
    pub fn analyse(&mut self) {
        self.forms.iter_mut().filter(|form| form.kind == Kind::Term).for_each(|form| form.signatures.clear());
        let mut tables = Tables { above: self.inclusions(), ..Tables::default() };
        for (sort, declared) in self.sorts.iter().enumerate() {
            for alternative in &declared.alternatives {
                match alternative {
                    Alternative::Form(form, places) => self.forms[*form as usize]
                        .signatures
                        .push(Signature { places: places.clone(), result: sort }),
                    &Alternative::Map(keys, values) => tables.maps.push(MapSort { sort, keys, values }),
                    Alternative::Integer(value) => tables.literals.push((value.clone(), tables.above[sort])),
                    _ => {}
                }
            }
        }
        tables.overlapping = self.overlaps(&tables);
        tables.only_integers =
            self.holding_only(|it| matches!(it, Alternative::Integers | Alternative::Integer(_)));
        tables.only_names = self.holding_only(|it| *it == Alternative::Names);
        tables.only_maps = self.holding_only(|it| matches!(it, Alternative::Map(..)));
        tables.only_tokens =
            self.holding_only(|it| matches!(it, Alternative::Form(_, places) if places.is_empty()));
        tables.contexts = self.contexts();
        let ways = |sort| {
            if tables.contexts & only(sort) == 0 {
                Vec::new()
            } else {
                self.ways(sort, tables.contexts, &mut 0)
            }
        };
        tables.ways = (0..self.sorts.len()).map(ways).collect();
        tables.further = self.further_items();
        self.tables = tables;
    }

    /// Whether it is a token that stands for itself, and is no operand for a minus after it.
    pub fn is_operator(&self, form: FormId) -> bool {
        self.form(form).kind == Kind::Term && self.may_give(form) & !self.tables.only_tokens == 0
    }

    fn inclusions(&self) -> Vec<Sorts> {
        let mut above: Vec<Sorts> = (0..self.sorts.len()).map(only).collect();
        for (sort, declared) in self.sorts.iter().enumerate() {
            for alternative in &declared.alternatives {
                if let Alternative::Sort(inner) = alternative {
                    above[*inner] |= only(sort);
                }
            }
        }
        for middle in 0..above.len() {
            let through = above[middle];
            above.iter_mut().filter(|sorts| **sorts & only(middle) != 0).for_each(|sorts| *sorts |= through);
        }
        above
    }

    fn overlaps(&self, tables: &Tables) -> Vec<Sorts> {
        let mut overlapping = vec![0; self.sorts.len()];
        let join = |overlapping: &mut [Sorts], one: Sorts, other: Sorts| {
            members(one).fold(false, |has_grown, sort| {
                let before = overlapping[sort];
                overlapping[sort] |= other;
                has_grown | (overlapping[sort] != before)
            })
        };
        // The empty map is of every sort of maps.
        let maps = tables.maps.iter().fold(0, |sorts, map| sorts | tables.above[map.sort]);
        let literals = tables.literals.iter().map(|(value, _)| tables.sorts_of_integer(value));
        for sorts in literals.chain([tables.above[INTEGER], tables.above[NAME], maps]) {
            join(&mut overlapping, sorts, sorts);
        }
        loop {
            let mut has_grown = false;
            for form in self.forms.iter().filter(|form| form.kind == Kind::Term) {
                for (one, other) in
                    form.signatures.iter().flat_map(|one| form.signatures.iter().map(move |it| (one, it)))
                {
                    if one.places.iter().zip(&other.places).all(|(a, b)| overlapping[*a] & only(*b) != 0) {
                        has_grown |=
                            join(&mut overlapping, tables.above[one.result], tables.above[other.result]);
                    }
                }
            }
            if !has_grown {
                return overlapping;
            }
        }
    }

    /// The largest set of sorts in which each passes `test`, given that set.
    fn largest_set(&self, test: impl Fn(&[Alternative], Sorts) -> bool) -> Sorts {
        let mut set = (0..self.sorts.len()).fold(0, |set, sort| set | only(sort));
        while let Some(misfit) = members(set).find(|sort| !test(&self.sorts[*sort].alternatives, set)) {
            set &= !only(misfit);
        }
        set
    }

    fn holding_only(&self, is_fit: impl Fn(&Alternative) -> bool) -> Sorts {
        self.largest_set(|alternatives, set| {
            alternatives
                .iter()
                .all(|it| matches!(it, Alternative::Sort(inner) if set & only(*inner) != 0) || is_fit(it))
        })
    }

    /// A value that holds a continuation has a hole somewhere in it, and is no context for that.
    fn contexts(&self) -> Sorts {
        self.largest_set(|alternatives, set| {
            let has = |alternative: &Alternative, wanted: Sorts| match alternative {
                Alternative::Sort(inner) => wanted & only(*inner) != 0,
                Alternative::Form(_, places) => places.iter().any(|place| wanted & only(*place) != 0),
                _ => false,
            };
            alternatives == self.sorts[HOLE].alternatives
                || alternatives.iter().all(|it| has(it, set))
                || alternatives.iter().any(|it| has(it, only(HOLE)))
        })
    }

    fn ways(&self, sort: SortId, contexts: Sorts, seen: &mut Sorts) -> Vec<Way> {
        if std::mem::replace(seen, *seen | only(sort)) & only(sort) != 0 || contexts & only(sort) == 0 {
            return Vec::new();
        }
        let ways_of = |alternative: &Alternative| match alternative {
            _ if sort == HOLE => vec![Way::Hole],
            Alternative::Sort(inner) => self.ways(*inner, contexts, seen),
            Alternative::Form(form, places) => {
                let hole = places.iter().position(|place| contexts & only(*place) != 0);
                hole.map(|hole| Way::Inside { form: *form, places: places.clone(), hole })
                    .into_iter()
                    .collect()
            }
            _ => Vec::new(),
        };
        self.sorts[sort].alternatives.iter().flat_map(ways_of).collect()
    }

    fn further_items(&self) -> Vec<Vec<bool>> {
        let is_live = |form: &&super::Form| form.kind == Kind::Term && !form.signatures.is_empty();
        let whole: rustc_hash::FxHashSet<&[Option<usize>]> =
            self.forms.iter().filter(is_live).map(|form| form.items.as_slice()).collect();
        let further = |form: &super::Form| {
            (0..form.items.len()).map(|item| is_live(&form) && whole.contains(&form.items[..item])).collect()
        };
        self.forms.iter().map(further).collect()
    }

    /// The sorts whose terms can stand inside a term of these, and these.
    pub fn reachable(&self, sorts: Sorts) -> Sorts {
        self.reachable_through(sorts, |_| true)
    }

    pub fn reachable_through(&self, mut sorts: Sorts, is_open: impl Fn(&&Alternative) -> bool) -> Sorts {
        loop {
            let alternatives =
                members(sorts).flat_map(|sort| &self.sorts[sort].alternatives).filter(&is_open);
            let wider = alternatives.fold(sorts, |sorts, alternative| match alternative {
                Alternative::Sort(inner) => sorts | only(*inner),
                Alternative::Map(keys, values) => sorts | only(*keys) | only(*values),
                Alternative::Form(_, places) => {
                    places.iter().fold(sorts, |sorts, place| sorts | only(*place))
                }
                _ => sorts,
            });
            if std::mem::replace(&mut sorts, wider) == wider {
                return sorts;
            }
        }
    }
}
