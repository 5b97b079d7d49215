//! What an answer says that a configuration is, with its abbreviations written out.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use super::definitions::{Definitions, key};
use super::entry::Entry;
use super::term::{Copier, Term};
use super::text::{ANGLE_OPENERS, NOW, group, inside, parts, pieces, unescaped};
use crate::semantics::Settings;
use crate::syntax::term::{Node, Program};
use crate::syntax::text::quoted;
use crate::syntax::value::Value;
use crate::syntax::{
    Class, Notation, Source, descend, highlight, normal_name, parse, parse_bindings, parse_integers,
    parse_value, scan_word, to_ascii,
};

/// A letter that nobody types. It ends a name that the parser must take for a variable.
const MARK: &str = "ʬ";
/// Follows the name of a statement, to make an assignment that holds its place.
const STAND_IN: &str = "ʭ := 0";
/// In nodes or bytes, of a term with its abbreviations written out.
const LARGEST: usize = 1 << 20;
const BEFORE_STATEMENT: [&str; 7] = [";", "then", "else", "do", "repeat", "{", "begin"];
const AFTER_STATEMENT: [&str; 8] = [";", "else", "od", "fi", "until", "}", "end", "done"];

#[derive(Clone, Default)]
pub struct State {
    pub variables: BTreeMap<String, Value>,
    /// The input and the output.
    pub streams: Option<[Stream; 2]>,
}

#[derive(Clone)]
pub struct Stream {
    pub values: Vec<Value>,
    /// `…` stands for more at the far end.
    pub is_cut: bool,
}

pub enum Claim {
    /// A term over several lines has two readings if its layout could mean something.
    Running(Vec<Rc<Term>>, State),
    Finished(State),
    Value(Value),
}

pub struct Reader<'a> {
    program: &'a Program,
    definitions: &'a Definitions,
    start: State,
    /// The program's variables, by the way that `--ascii` spells them.
    spellings: HashMap<String, String>,
    terms: HashMap<String, Vec<Rc<Term>>>,
    states: HashMap<String, State>,
    /// The abbreviations being written out.
    open: Vec<String>,
}

impl<'a> Reader<'a> {
    pub fn new(program: &'a Program, settings: &Settings, definitions: &'a Definitions) -> Self {
        let names: Vec<_> =
            program.terms.names().chain(settings.initial.iter().map(|(name, _)| name.as_str())).collect();
        let spelled = names.iter().map(|name| (unescaped(&to_ascii(name)), (*name).to_owned()));
        let spellings =
            spelled.chain(names.iter().map(|name| ((*name).to_owned(), (*name).to_owned()))).collect();
        let start = State { variables: settings.initial.iter().cloned().collect(), streams: None };
        Self {
            program,
            definitions,
            start,
            spellings,
            terms: HashMap::new(),
            states: HashMap::new(),
            open: Vec::new(),
        }
    }

    pub fn claim(&mut self, entry: &Entry) -> Result<Claim, String> {
        let rest = &entry.rest;
        let Some(head) = &entry.head else {
            return match parse_value(rest).filter(|_| self.definitions.get(rest).is_none()) {
                Some(value) => Ok(Claim::Value(value)),
                None => self.state(rest).map(Claim::Finished),
            };
        };
        if parts(rest).len() == 2 && parse_bindings(rest).is_err() {
            return self.state(&format!("{head}, {rest}")).map(Claim::Finished);
        }
        Ok(Claim::Running(self.readings(head)?, self.state(rest)?))
    }

    fn variable(&self, word: &str) -> String {
        let name = normal_name(word.trim_end_matches(MARK));
        self.spellings.get(&*name).cloned().unwrap_or_else(|| name.into())
    }

    fn within<T>(
        &mut self,
        name: &str,
        read: impl FnOnce(&mut Self) -> Result<T, String>,
    ) -> Result<T, String> {
        if self.open.iter().any(|open| open == name) {
            return Err(format!("{} is defined in terms of itself", quoted(name)));
        }
        self.open.push(name.into());
        let read = descend(|| read(self));
        self.open.pop();
        read
    }

    fn state(&mut self, text: &str) -> Result<State, String> {
        let text = text.trim();
        if text.starts_with(ANGLE_OPENERS) || text.starts_with('(') {
            return descend(|| self.state(inside(text)));
        }
        let word = scan_word(text);
        if word.is_some() && parse_bindings(text).is_ok() {
            return self.state(&format!("[{text}]"));
        }
        if let [variables, input, output] = parts(text)[..] {
            return Ok(State {
                streams: Some([self.stream(input)?, self.stream(output)?]),
                ..self.state(variables)?
            });
        }
        let refuse = || format!("{} is not a state; a state looks like [x ↦ 1, y ↦ 2]", quoted(text));
        let (mut state, mut rest) = match word {
            Some(name) => (self.named_state(name)?, &text[name.len()..]),
            None if text.is_empty() => return Err("the state is missing; an empty one is written []".into()),
            None => (State::default(), text.trim_start_matches('∅')),
        };
        while !rest.trim().is_empty() {
            let update = group(rest.trim_start()).ok_or_else(refuse)?;
            let typed = update.replace('⟼', "↦").replace(":=", "=").replace(':', "=");
            let mut bound = BTreeMap::new();
            for (name, value) in
                parse_bindings(&typed).map_err(|why| format!("in {}, {why}", quoted(update)))?
            {
                if bound.insert(self.variable(&name), value).is_some() {
                    return Err(format!("{} gives {name} two values", quoted(update)));
                }
            }
            state.variables.extend(bound);
            rest = &rest.trim_start()[update.len()..];
        }
        Ok(state)
    }

    fn named_state(&mut self, name: &str) -> Result<State, String> {
        if let Some(known) = self.states.get(name) {
            return Ok(known.clone());
        }
        let state = match self.definitions.get(name) {
            Some(body) => self.within(name, |reader| reader.state(body))?,
            None if ["σ", "σ0", "s", "s0"].contains(&key(name).as_str()) => self.start.clone(),
            None => {
                return Err(format!(
                    "the state {} is not defined; add a line such as {name} = [x ↦ 1]",
                    quoted(name)
                ));
            }
        };
        self.states.insert(name.into(), state.clone());
        Ok(state)
    }

    fn stream(&self, text: &str) -> Result<Stream, String> {
        let text = self.definitions.get(text).unwrap_or(text).trim().replace("...", "…");
        let is_empty = ["ε", "ϵ", "eps", "nil", "∅"].contains(&text.as_str());
        let values =
            if is_empty { Vec::new() } else { parse_integers(&text.replace(['…', ';', ':', '·'], " "))? };
        Ok(Stream { values, is_cut: text.contains('…') })
    }

    fn readings(&mut self, text: &str) -> Result<Vec<Rc<Term>>, String> {
        if let Some(known) = self.terms.get(text) {
            return Ok(known.clone());
        }
        let joined = self.term(&text.replace('\n', " "));
        let laid_out = text.trim().contains('\n').then(|| self.term(text).ok()).flatten();
        let readings: Vec<_> = match laid_out {
            Some(laid_out) => std::iter::once(laid_out).chain(joined).map(Rc::new).collect(),
            None => vec![Rc::new(joined?)],
        };
        self.terms.insert(text.into(), readings.clone());
        Ok(readings)
    }

    fn term(&mut self, text: &str) -> Result<Term, String> {
        if text.trim().is_empty() {
            return Err("a statement is missing".into());
        }
        let noted = text.split_once(NOW).and_then(|(before, after)| Some((before, after.split_once("*/")?)));
        let (plain, now) = match noted {
            Some((before, (now, after))) => (format!("{before}{after}"), Some(self.term(now)?)),
            None => (text.into(), None),
        };
        let mut statements = HashMap::new();
        let source = Source::new("", self.written_out(&plain, &mut statements)?);
        let parsed = parse(&source, Notation::from_id(self.program.language.id()));
        let Some(Program { terms, root, .. }) = parsed.program else {
            let why = parsed.diagnostics.first().map(|error| error.message.as_str()).unwrap_or_default();
            let why = why.replace(STAND_IN, "").replace(MARK, "").replace('ʭ', "");
            return Err(format!("in {}, {why}", quoted(text.trim())));
        };
        let graft = |copier: &mut Copier, node: &Node| {
            let Node::Assign(name, _) = node else { return None };
            let term: &Rc<Term> = statements.get(terms.name(*name)).filter(|_| copier.size <= LARGEST)?;
            copier.now = term.now.map(|now| copier.copy_plain(&term.terms, now)).or(copier.now);
            Some(copier.copy_plain(&term.terms, term.root))
        };
        let mut copier = Copier::default();
        copier.now = now.map(|now| copier.copy_plain(&now.terms, now.root));
        let root = copier.copy(&terms, root, &graft, &|name| self.variable(name));
        if copier.size > LARGEST { Err(too_large()) } else { Ok(copier.finish(root)) }
    }

    /// Writes out the expressions that have names. Each named statement is parsed apart, and joins `statements`.
    fn written_out(
        &mut self,
        text: &str,
        statements: &mut HashMap<String, Rc<Term>>,
    ) -> Result<String, String> {
        let pieces: Vec<_> = pieces(text).collect();
        let mut written = String::new();
        for (index, &piece) in pieces.iter().enumerate() {
            if scan_word(piece).is_none() {
                written.push_str(piece);
                continue;
            }
            let is_variable = self.spellings.contains_key(&*normal_name(piece));
            let is_statement = !self.program.is_expression()
                && is_beside(pieces[..index].iter().rev(), "(", &BEFORE_STATEMENT)
                && is_beside(pieces[index + 1..].iter(), ")", &AFTER_STATEMENT);
            let body = self.definitions.get(piece).filter(|_| !is_variable || is_statement);
            let named = match body {
                Some(body) => self.within(piece, |reader| reader.readings(body))?.into_iter().next(),
                None if is_variable || !is_statement || self.is_keyword(piece) => None,
                None if ["S", "P"].contains(&piece) && text.trim() == piece => {
                    Some(Rc::new(Term::of(&self.program.terms, self.program.root)))
                }
                None if self.open.is_empty() || text.trim() != piece => {
                    return Err(format!(
                        "{} is not defined; add a line that starts with {piece} =",
                        quoted(piece)
                    ));
                }
                None => None,
            };
            match (named, body) {
                (Some(term), Some(body)) if term.terms.is_expression(term.root) => {
                    let expression =
                        self.within(piece, |reader| reader.written_out(body.trim(), statements))?;
                    written.extend(["(", &expression, ")"]);
                }
                (Some(term), _) => {
                    statements.insert(format!("{}ʭ", normal_name(piece)), term);
                    written.extend([piece, STAND_IN]);
                }
                (None, _) => {
                    written.extend([piece, if is_variable && self.is_keyword(piece) { MARK } else { "" }])
                }
            }
            if written.len() > LARGEST.max(2 * text.len()) {
                return Err(too_large());
            }
        }
        Ok(written)
    }

    fn is_keyword(&self, word: &str) -> bool {
        word == "print_state"
            || highlight(&Source::new("", word), self.program.language)
                .iter()
                .any(|(_, class)| *class != Class::Name)
    }
}

/// Whether the first piece that is no space or `bracket` is one of `wanted`, or there is none.
fn is_beside<'a>(mut pieces: impl Iterator<Item = &'a &'a str>, bracket: &str, wanted: &[&str]) -> bool {
    let next = pieces.find(|piece| **piece != bracket && !piece.trim().is_empty());
    next.is_none_or(|next| wanted.contains(&next.to_lowercase().as_str()))
}

fn too_large() -> String {
    "this term is too large once its abbreviations are written out".into()
}
