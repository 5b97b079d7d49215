//! The forms that every rule may use, and which sorts can stand in each form's places.

use super::{Class, FormId, Grammar, INTEGER, Kind, NAME, Sorts, Way, members, only};
use crate::syntax::term::{BinaryOp, Item, Shape};

const ANY: Sorts = Sorts::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    Compare(BinaryOp),
    Member(bool),
    Fresh,
    /// The first key of a map, so that a function can go through them all.
    Pick,
    /// A name with the fewest primes that make it not free in a term.
    Rename,
    Read,
    Write,
}

/// What is known of a piece of a rule. While a form is half read, it is what the form remembers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Info {
    /// The sorts that it may turn out to have.
    pub may: Sorts,
    /// It has one of these.
    pub is: Sorts,
}

impl Info {
    pub const UNREAD: Self = Self { may: ANY, is: ANY };

    pub fn may_equal(self, other: Self) -> bool {
        self.is & other.may != 0 && other.is & self.may != 0
    }
}

impl Kind {
    pub fn class(self) -> Class {
        match self {
            Self::Relation | Self::Star(_) => Class::Judgement,
            Self::Entry | Self::Entries => Class::Entries,
            Self::Condition(_) => Class::Condition,
            Self::Equation => Class::Equation,
            _ => Class::Term,
        }
    }
}

impl Grammar {
    pub(super) fn add_computing_forms(&mut self) {
        use BinaryOp::*;
        let compare = |op| Kind::Condition(Test::Compare(op));
        let forms = [
            ("(~_~)", Kind::Group),
            ("_~(~_~)", Kind::Lookup),
            ("_~[~_~]", Kind::Update),
            ("_~[~_~]", Kind::Plug),
            ("_ \\ _", Kind::Remove),
            ("[~]", Kind::EmptyMap),
            ("[~_~]", Kind::MapOf),
            ("_ ↦ _", Kind::Entry),
            ("_ |-> _", Kind::Entry),
            ("_~, _", Kind::Entries),
            ("_ + _", Kind::Arithmetic(Add)),
            ("_ - _", Kind::Arithmetic(Subtract)),
            ("_ * _", Kind::Arithmetic(Multiply)),
            ("_ / _", Kind::Arithmetic(Divide)),
            ("_ % _", Kind::Arithmetic(Remainder)),
            ("-~_", Kind::Negate),
            ("_ = _", compare(Equal)),
            ("_ ≠ _", compare(NotEqual)),
            ("_ != _", compare(NotEqual)),
            ("_ < _", compare(Less)),
            ("_ ≤ _", compare(LessOrEqual)),
            ("_ <= _", compare(LessOrEqual)),
            ("_ > _", compare(Greater)),
            ("_ ≥ _", compare(GreaterOrEqual)),
            ("_ >= _", compare(GreaterOrEqual)),
            ("_ ∈ _", Kind::Condition(Test::Member(true))),
            ("_ in _", Kind::Condition(Test::Member(true))),
            ("_ ∉ _", Kind::Condition(Test::Member(false))),
            ("_ notin _", Kind::Condition(Test::Member(false))),
            ("fresh _ _", Kind::Condition(Test::Fresh)),
            ("pick _ _", Kind::Condition(Test::Pick)),
            ("_ renames _ in _", Kind::Condition(Test::Rename)),
            ("read _", Kind::Condition(Test::Read)),
            ("write _", Kind::Condition(Test::Write)),
            ("_ = _", Kind::Equation),
        ];
        let roots = [Class::Term, Class::Judgement, Class::Condition, Class::Equation];
        for (pattern, kind) in forms.into_iter().chain(roots.map(|class| ("_", Kind::Root(class)))) {
            self.form_like(pattern, kind);
        }
    }

    /// `_` is a place, and `~` parts two items that have no space between them.
    pub(super) fn form_like(&mut self, pattern: &str, kind: Kind) -> FormId {
        let words = pattern.split(' ').enumerate();
        let items = words.flat_map(|(index, word)| {
            word.split('~').enumerate().map(move |(part, text)| Item {
                token: (text != "_").then(|| text.to_owned()),
                is_spaced: index > 0 && part == 0,
            })
        });
        self.add_form(Shape::of(items.collect()), kind)
    }

    pub fn info_of_sorts(&self, sorts: Sorts) -> Info {
        Info { may: self.tables.all_overlapping(sorts), is: sorts }
    }

    /// What a place asks for, whatever stands in the others.
    pub fn wanted(&self, form: FormId, place: usize) -> (Class, Sorts) {
        let (form, tables) = (self.form(form), &self.tables);
        let maps = tables.maps.iter().fold(0, |sorts, map| sorts | only(map.sort));
        let sorts = match (form.kind, place) {
            (Kind::Root(class), _) => return (class, ANY),
            (Kind::Update, 1) | (Kind::MapOf | Kind::Entries, _) => return (Class::Entries, ANY),
            (Kind::Term | Kind::Function | Kind::Relation | Kind::Star(_), _) => form.sorts_at(place),
            (Kind::Lookup | Kind::Remove, 0)
            | (Kind::Condition(Test::Member(_) | Test::Fresh | Test::Pick), 1) => maps,
            (Kind::Condition(Test::Rename), 0 | 1) => tables.overlapping[NAME],
            (Kind::Plug, 0) => tables.contexts,
            (Kind::Condition(Test::Compare(BinaryOp::Equal | BinaryOp::NotEqual)), _) => ANY,
            (Kind::Arithmetic(_) | Kind::Negate, _) => only(INTEGER),
            (Kind::Condition(Test::Compare(_) | Test::Fresh | Test::Read), _) => only(INTEGER),
            _ => ANY,
        };
        (Class::Term, sorts)
    }

    /// The sorts that a form may have, whatever stands in its places.
    pub fn may_give(&self, form: FormId) -> Sorts {
        let (form, tables) = (self.form(form), &self.tables);
        match form.kind {
            Kind::Term => tables.all_above(form.results()),
            Kind::Function => tables.all_overlapping(form.results()),
            Kind::Arithmetic(_) | Kind::Negate => tables.overlapping[INTEGER],
            Kind::EmptyMap | Kind::MapOf | Kind::Remove => {
                tables.maps.first().map_or(0, |map| tables.overlapping[map.sort])
            }
            Kind::Root(_) => 0,
            _ => ANY,
        }
    }

    /// What a form knows once `part` stands in this place. `None` if it cannot stand there.
    pub fn fill(&self, id: FormId, place: usize, known: Info, part: Info) -> Option<Info> {
        let (form, tables) = (self.form(id), &self.tables);
        if let Kind::Term | Kind::Function | Kind::Relation | Kind::Star(_) = form.kind {
            let signatures = form.signatures.iter().enumerate();
            let fitting = signatures.filter(|(_, signature)| part.may & only(signature.places[place]) != 0);
            let may = known.may & fitting.fold(0, |set, (index, _)| set | only(index));
            return (may != 0).then_some(Info { may, is: 0 });
        }
        if part.may & self.wanted(id, place).1 == 0 {
            return None;
        }
        let own_maps = |info: Info| tables.maps_in(info.is);
        let with_key = |map: Info, key: Info| own_maps(map).filter(move |map| key.may & only(map.keys) != 0);
        // Entries are known by their values' sorts, and by their keys' in place of their own.
        let holding = |sorts: Sorts| {
            let maps = tables
                .maps_in(sorts)
                .filter(|map| part.is & only(map.keys) != 0 && part.may & only(map.values) != 0);
            maps.fold(0, |sorts, map| sorts | only(map.sort))
        };
        let of_maps = |is: Sorts| (is != 0).then(|| Info { may: tables.all_above(holding(ANY)), is });
        match (form.kind, place) {
            (Kind::Lookup, 1) => {
                let values = with_key(known, part).fold(0, |sorts, map| sorts | only(map.values));
                (values != 0).then(|| self.info_of_sorts(values))
            }
            (Kind::Remove, 1) => with_key(known, part).next().map(|_| known),
            (Kind::Update, 1) => {
                let may_substitute = known.is & !tables.only_maps != 0 && part.is & only(NAME) != 0;
                let substituted =
                    Info { may: known.may | if known.may & only(NAME) == 0 { 0 } else { part.may }, ..known };
                match (of_maps(holding(known.is)), may_substitute) {
                    (Some(updated), true) => Some(Info { may: updated.may | known.may, ..known }),
                    (updated, _) => updated.or(may_substitute.then_some(substituted)),
                }
            }
            (Kind::MapOf, _) => of_maps(holding(ANY)),
            (Kind::Entry, 1) => Some(Info { may: part.may, is: known.may }),
            (Kind::Entries, 1) => Some(Info { may: known.may & part.may, is: known.is & part.is }),
            (Kind::Plug, 0) => {
                Some(Info { may: 0, is: part.is & tables.contexts }).filter(|info| info.is != 0)
            }
            (Kind::Plug, _) => {
                let filled = |way: &Way| match way {
                    Way::Hole => part.may,
                    Way::Inside { form, .. } => self.may_give(*form),
                };
                let may = members(known.is)
                    .flat_map(|sort| &tables.ways[sort])
                    .fold(0, |sorts, way| sorts | filled(way));
                Some(Info { may, is: may })
            }
            (Kind::Arithmetic(_) | Kind::Negate, _) => Some(self.info_of_sorts(only(INTEGER))),
            (Kind::Equation, 1) => (known.is & part.may != 0).then_some(Info::UNREAD),
            (Kind::Condition(_), 1..) | (Kind::Root(_), _) => Some(Info::UNREAD),
            _ => Some(part),
        }
    }

    /// What is known of a form that has been read whole.
    pub fn finish(&self, id: FormId, known: Info) -> Info {
        let form = self.form(id);
        let results = || {
            let fitting =
                form.signatures.iter().enumerate().filter(|(index, _)| known.may & only(*index) != 0);
            fitting.fold(0, |sorts, (_, signature)| sorts | only(signature.result))
        };
        match form.kind {
            Kind::Term => Info { may: self.tables.all_above(results()), is: results() },
            Kind::Function => self.info_of_sorts(results()),
            Kind::EmptyMap => {
                self.info_of_sorts(self.tables.maps.iter().fold(0, |sorts, map| sorts | only(map.sort)))
            }
            Kind::Relation | Kind::Star(_) => Info::UNREAD,
            _ => known,
        }
    }
}
