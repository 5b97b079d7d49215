//! The sorts and forms that a rule file declares, and what follows from them.

mod annotate;
mod brackets;
mod computing;
mod declare;
mod precedence;
mod relations;
mod sorts;

use rustc_hash::FxHashMap;

pub use brackets::{kept_apart, placed};
pub use computing::{Info, Test};
pub use declare::Declarer;
pub use precedence::{Grouping, Level};
pub use sorts::{Tables, Way};

use crate::syntax::normal_name;
use crate::syntax::term::{BinaryOp, Shape, ShapeId, Span};
use crate::syntax::value::Value;

pub type FormId = ShapeId;
pub type SortId = usize;
/// A set of sorts, with a bit for each.
pub type Sorts = u64;

/// The sorts that every grammar has, under no name.
pub const INTEGER: SortId = 0;
pub const NAME: SortId = 1;
pub const HOLE: SortId = 2;

pub const MOST_SORTS: usize = Sorts::BITS as usize;
pub const MOST_TOKENS: usize = 500;

pub fn only(sort: SortId) -> Sorts {
    1 << sort
}

pub fn members(mut sorts: Sorts) -> impl Iterator<Item = SortId> + Clone {
    std::iter::from_fn(move || {
        let first = (sorts != 0).then(|| sorts.trailing_zeros() as SortId)?;
        sorts &= sorts - 1;
        Some(first)
    })
}

#[derive(Clone, Debug, Default)]
pub struct Sort {
    /// Empty for one that only a numeral or a map in another's alternative makes.
    pub names: Vec<String>,
    pub alternatives: Vec<Alternative>,
    /// The words of each alternative, which say by which of its names a sort was called there.
    pub written: Vec<Vec<String>>,
    /// Its file and place.
    pub declared: Option<(usize, Span)>,
    /// A file that declares this name again means a sort of its own.
    pub is_auxiliary: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Alternative {
    Integers,
    Names,
    Integer(Value),
    Map(SortId, SortId),
    Sort(SortId),
    Form(FormId, Vec<SortId>),
}

/// What a piece of a rule is, apart from its sort.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    Term,
    Entries,
    Judgement,
    Condition,
    Equation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Term,
    Function,
    Relation,
    /// Zero or more steps of this relation.
    Star(FormId),
    Group,
    Lookup,
    /// Of a map, or a substitution in anything else.
    Update,
    Remove,
    EmptyMap,
    MapOf,
    Entry,
    Entries,
    Plug,
    Arithmetic(BinaryOp),
    Negate,
    Condition(Test),
    Equation,
    /// The whole of what is read.
    Root(Class),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signature {
    /// For a relation, the last of these is its result.
    pub places: Vec<SortId>,
    pub result: SortId,
}

#[derive(Clone, Debug)]
pub struct Form {
    pub shape: Shape,
    pub kind: Kind,
    /// The number of each item's token, or `None` for a place.
    pub items: Vec<Option<usize>>,
    pub signatures: Vec<Signature>,
    pub level: Option<Level>,
    /// The place of a name, and a place in which it binds.
    pub binders: Vec<(usize, usize)>,
}

impl Form {
    pub fn arity(&self) -> usize {
        self.place_at(self.items.len())
    }

    /// How many places stand before this item.
    pub fn place_at(&self, item: usize) -> usize {
        self.items[..item].iter().filter(|item| item.is_none()).count()
    }

    /// Every sort that some signature has in this place.
    pub fn sorts_at(&self, place: usize) -> Sorts {
        self.signatures.iter().fold(0, |sorts, signature| sorts | only(signature.places[place]))
    }

    pub fn results(&self) -> Sorts {
        self.signatures.iter().fold(0, |sorts, signature| sorts | only(signature.result))
    }

    /// Whether it has a token at each end, and so never needs brackets.
    pub fn is_closed(&self) -> bool {
        !self.shape.starts_with_a_place() && !self.shape.ends_with_a_place()
    }
}

#[derive(Clone, Debug, Default)]
pub struct Grammar {
    pub sorts: Vec<Sort>,
    pub forms: Vec<Form>,
    pub tokens: Vec<String>,
    /// Other ways to type a token.
    pub spellings: Vec<(String, usize)>,
    /// The tokens that a program may leave out, where it has no reading without one.
    pub optional: Vec<usize>,
    pub tables: Tables,
    /// Whether `1 - (-2)` is printed so, as the built-in languages print it.
    pub brackets_negatives: bool,
    /// Programs are CTSL's elements, in which a bracket never merely groups.
    pub is_of_elements: bool,
    sort_names: FxHashMap<String, SortId>,
    form_keys: FxHashMap<(Kind, String), FormId>,
}

impl Grammar {
    pub fn new() -> Self {
        let mut grammar = Self::default();
        grammar.add_computing_forms();
        let hole = grammar.form_like("□", Kind::Term);
        for alternative in [Alternative::Integers, Alternative::Names, Alternative::Form(hole, Vec::new())] {
            grammar.sorts.push(Sort { alternatives: vec![alternative], ..Sort::default() });
        }
        grammar
    }

    pub fn form(&self, form: FormId) -> &Form {
        &self.forms[form as usize]
    }

    pub fn numbered_forms(&self) -> impl Iterator<Item = (FormId, &Form)> + Clone {
        (0..).zip(&self.forms)
    }

    pub fn find_form(&self, kind: Kind, key: &str) -> Option<FormId> {
        self.form_keys.get(&(kind, key.to_owned())).copied()
    }

    /// The form with this shape, which is added if it is new.
    fn add_form(&mut self, shape: Shape, kind: Kind) -> FormId {
        let next = self.forms.len() as FormId;
        let form = *self.form_keys.entry((kind, shape.key())).or_insert(next);
        if form == next {
            let items =
                shape.items.iter().map(|item| item.token.as_deref().map(|it| self.add_token(it))).collect();
            self.forms.push(Form {
                shape,
                kind,
                items,
                signatures: Vec::new(),
                level: None,
                binders: Vec::new(),
            });
        }
        form
    }

    pub fn find_token(&self, text: &str) -> Option<usize> {
        self.tokens.iter().position(|token| token == text)
    }

    fn add_token(&mut self, text: &str) -> usize {
        self.find_token(text).unwrap_or_else(|| {
            self.tokens.push(text.to_owned());
            self.tokens.len() - 1
        })
    }

    pub fn sort_names(&self) -> impl Iterator<Item = &str> {
        self.sorts.iter().flat_map(|sort| &sort.names).map(String::as_str)
    }

    /// The sort of a metavariable: `t₁′` and `t_left` are of the sort `t`.
    pub fn sort_of(&self, word: &str) -> Option<SortId> {
        let word = normal_name(word);
        let is_mark = |mark: &str| {
            let rest = mark.trim_start_matches(|it: char| it.is_ascii_digit() || it == '\'');
            rest.is_empty() || rest.starts_with('_') && rest.len() > 1
        };
        let ends = (1..=word.len().min(64)).rev().filter(|end| word.is_char_boundary(*end));
        ends.filter(|end| is_mark(&word[*end..])).find_map(|end| self.sort_names.get(&word[..end]).copied())
    }

    /// What to call a sort in a message.
    pub fn sort_name(&self, sort: SortId) -> String {
        match (self.sorts[sort].names.first(), self.sorts[sort].alternatives.first()) {
            (Some(name), _) => name.clone(),
            (_, Some(Alternative::Integer(value))) => {
                value.abridged(crate::syntax::language::Language::While)
            }
            (_, Some(Alternative::Map(..))) => "map".into(),
            _ => ["integer", "name", "□"].get(sort).copied().unwrap_or("configuration").into(),
        }
    }

    /// `a or b`.
    pub fn spell_sorts(&self, sorts: Sorts) -> String {
        let widest = members(sorts).filter(|sort| {
            !members(sorts).any(|other| other > *sort && self.tables.includes(other, *sort))
                && !members(sorts)
                    .any(|other| self.tables.includes(other, *sort) && !self.tables.includes(*sort, other))
        });
        widest.map(|sort| self.sort_name(sort)).collect::<Vec<_>>().join(" or ")
    }

    /// A form as a declaration would write it, with the sorts of `places`.
    pub fn spell_form(&self, form: FormId, places: &[SortId]) -> String {
        let mut places = places.iter();
        let spell = |item: &crate::syntax::term::Item| {
            let place = || places.next().map_or("_".into(), |sort| self.sort_name(*sort));
            format!("{}{}", if item.is_spaced { " " } else { "" }, item.token.clone().unwrap_or_else(place))
        };
        self.form(form).shape.items.iter().map(spell).collect()
    }

    pub fn spell_first_signature(&self, form: FormId) -> String {
        self.spell_form(form, self.form(form).signatures.first().map_or(&[], |first| &first.places))
    }
}
