//! Short names for loops, states and whatever else is too long, as a textbook gives them.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet, VecDeque};

use super::bodies::{bodies, tails};
use super::phrase::{Phrase, Role};
use crate::render::sequence::Row;
use crate::run::{About, Formula, Letter, Part, StateView};
use crate::syntax::Printer;
use crate::syntax::language::Language;
use crate::syntax::term::{NodeId, Terms};
use crate::syntax::text::numbered;

/// The series of the states, however its letter is spelled.
const STATES: &str = "σ";

/// A loop's body or a branch that is wider than this gets a name.
const LONGEST_BODY: usize = 40;
/// So does the rest of one, which would otherwise stand in a row for each of its statements.
const LONGEST_TAIL: usize = 60;
const NAME_WIDTH: usize = 3;

#[derive(Clone)]
pub struct Definition {
    pub name: Phrase,
    pub meaning: Phrase,
}

pub struct Names {
    language: Language,
    state_letter: Letter,
    /// Whether every loop and state is named, and not only those that there is no room for.
    names_all: bool,
    names_loops: bool,
    ascii: bool,
    /// How each letter is spelled, and its next number.
    series: HashMap<&'static str, (String, usize)>,
    /// Loops, bodies, states and values, by their full text.
    by_text: HashMap<String, String>,
    /// Holds for one arena of terms: a whole tree's, or one row's.
    by_node: HashMap<NodeId, String>,
    long_terms: HashSet<NodeId>,
    /// The loops' bodies and the branches that are long, and the terms that have been searched for them.
    long_bodies: HashSet<NodeId>,
    searched: HashSet<NodeId>,
    /// Those among them that are not the program's, and so are other terms in the next row.
    passing: Vec<NodeId>,
    undefined: VecDeque<(String, NodeId)>,
    term_definitions: Vec<Definition>,
    state_definitions: Vec<Definition>,
}

impl Names {
    pub fn new(about: &About, names_all: bool, ascii: bool) -> Self {
        Self {
            language: about.spelling,
            state_letter: if ascii { &about.ascii_state_letter } else { &about.state_letter }.clone(),
            names_all,
            names_loops: names_all,
            ascii,
            series: HashMap::new(),
            by_text: HashMap::new(),
            by_node: HashMap::new(),
            long_terms: HashSet::new(),
            long_bodies: HashSet::new(),
            searched: HashSet::new(),
            passing: Vec::new(),
            undefined: VecDeque::new(),
            term_definitions: Vec::new(),
            state_definitions: Vec::new(),
        }
    }

    /// Names every loop, even if states stay as they are.
    pub fn naming_loops(self) -> Self {
        Self { names_loops: true, ..self }
    }

    pub fn names_all(&self) -> bool {
        self.names_all
    }

    /// The names that were given since the last call: terms first, and then states.
    pub fn take_definitions(&mut self) -> Vec<Definition> {
        self.term_definitions.drain(..).chain(self.state_definitions.drain(..)).collect()
    }

    pub fn row(&mut self, row: &Row) -> Phrase {
        self.configuration(&row.shown.formula)
    }

    /// For a formula with an arena of its own.
    pub fn configuration(&mut self, formula: &Formula) -> Phrase {
        self.by_node.clear();
        for id in self.passing.drain(..) {
            self.long_bodies.remove(&id);
            self.searched.remove(&id);
        }
        formula.parts.iter().filter_map(Part::term).for_each(|term| self.find_bodies(&formula.terms, term));
        self.formula(formula, usize::MAX, usize::MAX)
    }

    /// With names for the states and values that are wider than their room.
    pub fn formula(&mut self, formula: &Formula, state_room: usize, value_room: usize) -> Phrase {
        let terms = &formula.terms;
        let set = |part: &Part| match part {
            Part::Symbols(_) | Part::Arrow(_) => Phrase::symbols(&part.text(formula.printer())),
            Part::Term(term) => self.term(terms, *term),
            Part::State(state) => self.state(terms, state, state_room),
            Part::Value(value) => self.within(terms, Phrase::value(value), "v", value_room),
            Part::Label(label) => {
                let label = Phrase::of(if label == "und" { Role::Keyword } else { Role::Name }, label);
                self.within(terms, label, "l", value_room)
            }
        };
        formula.parts.iter().map(set).fold(Phrase::default(), |phrase, part| phrase + part)
    }

    /// Has the term named from now on, if it is wider than `room`. Ask about its parts first. Gives the width that is left.
    pub fn limit(&mut self, terms: &Terms, term: NodeId, room: usize) -> usize {
        self.width_within(terms, term, room).unwrap_or_else(|| {
            self.long_terms.insert(term);
            NAME_WIDTH
        })
    }

    /// Has the long bodies and branches in the term named from now on, wherever loops are.
    pub fn find_bodies(&mut self, terms: &Terms, term: NodeId) {
        let (mut waiting, mut found) = (vec![term], Vec::new());
        while let Some(id) = waiting.pop().filter(|_| self.names_loops) {
            if self.searched.insert(id) {
                self.passing.extend((!terms.is_in_base(id)).then_some(id));
                for body in bodies(terms, id) {
                    found.push((body, LONGEST_BODY));
                    found.extend(tails(terms, body).map(|tail| (tail, LONGEST_TAIL)));
                }
                waiting.extend(terms[id].children());
            }
        }
        // From the inside out, as a name may make what is around it short enough.
        for (body, room) in found.into_iter().rev().filter(|(body, _)| !terms[*body].children().is_empty()) {
            if self.width_within(terms, body, room).is_none() {
                self.long_bodies.insert(body);
            }
        }
    }

    fn width_within(&self, terms: &Terms, term: NodeId, room: usize) -> Option<usize> {
        let stand_in = |id| self.letter(terms, id).map(|letter| numbered(letter, 1));
        let printer = Printer::new(terms, self.language).ascii(self.ascii).names(&stand_in).budget(room);
        let text = printer.text(term);
        Some(Phrase::of(Role::Symbols, &text).width(self.ascii))
            .filter(|width| *width <= room && !text.contains('…'))
    }

    fn term(&mut self, terms: &Terms, term: NodeId) -> Phrase {
        let phrase = self.print(terms, term, None);
        while let Some((name, id)) = self.undefined.pop_front() {
            let meaning = self.print(terms, id, Some(id));
            self.term_definitions.push(Definition { name: Phrase::of(Role::Letter, name), meaning });
        }
        phrase
    }

    pub fn state(&mut self, terms: &Terms, state: &StateView, room: usize) -> Phrase {
        self.within(terms, Phrase::state(state).among(terms), STATES, if self.names_all { 0 } else { room })
    }

    /// A rule's side conditions. A label cannot break into lines, but a definition can.
    pub fn conditions(&mut self, terms: &Terms, conditions: Phrase, room: usize) -> Phrase {
        self.within(terms, conditions, "C", room)
    }

    /// The phrase, or a name for it if it is wider than `room`.
    fn within(&mut self, terms: &Terms, meaning: Phrase, letter: &'static str, room: usize) -> Phrase {
        if meaning.width(self.ascii) <= room {
            return meaning;
        }
        let text = meaning.text(false);
        if let Some(name) = self.by_text.get(&text) {
            return Phrase::of(Role::Letter, name);
        }
        let name = self.fresh(terms, letter);
        self.by_text.insert(text, name.clone());
        let name = Phrase::of(Role::Letter, name);
        self.state_definitions.push(Definition { name: name.clone(), meaning });
        name
    }

    /// The letter's next number that cannot be mistaken for a name in the program.
    fn fresh(&mut self, terms: &Terms, letter: &'static str) -> String {
        let (language, ascii) = (self.language, self.ascii);
        let (spelled, next) = self.series.entry(letter).or_insert_with(|| {
            if letter == STATES {
                (self.state_letter.among(terms, language, ascii), 0)
            } else {
                (letter.to_owned(), 1)
            }
        });
        while terms.find_name(&format!("{spelled}{next}")).is_some() {
            *next += 1;
        }
        *next += 1;
        numbered(spelled, *next - 1)
    }

    fn print(&mut self, terms: &Terms, term: NodeId, spelled_out: Option<NodeId>) -> Phrase {
        let printer = Printer::new(terms, self.language).ascii(self.ascii);
        let names = RefCell::new(self);
        let name_of = |id| if spelled_out == Some(id) { None } else { names.borrow_mut().name_of(terms, id) };
        Phrase::of_pieces(&printer.names(&name_of).lines(term).concat())
    }

    fn letter(&self, terms: &Terms, id: NodeId) -> Option<&'static str> {
        let is_long = self.long_terms.contains(&id) || self.long_bodies.contains(&id);
        if terms.is_loop(id) {
            (self.names_loops || is_long).then_some("W")
        } else {
            is_long.then(|| if terms.is_expression(id) { "e" } else { "S" })
        }
    }

    fn name_of(&mut self, terms: &Terms, id: NodeId) -> Option<String> {
        let letter = self.letter(terms, id)?;
        if let Some(name) = self.by_node.get(&id) {
            return Some(name.clone());
        }
        let comes_again = letter == "W" || self.long_bodies.contains(&id);
        let text = comes_again.then(|| Printer::new(terms, self.language).text(id));
        let name = text.as_ref().and_then(|text| self.by_text.get(text).cloned()).unwrap_or_else(|| {
            let name = self.fresh(terms, letter);
            self.by_text.extend(text.map(|text| (text, name.clone())));
            self.undefined.push_back((name.clone(), id));
            name
        });
        self.by_node.insert(id, name.clone());
        Some(name)
    }
}
