//! Reads an answer's terms by the language's own grammar, with their abbreviations written out.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::term::{Copier, Term};
use super::{Contrast, Difference, Fit, Reader, tokens};
use crate::syntax::language::Language;
use crate::syntax::term::{Node, Program};
use crate::syntax::text::quoted;
use crate::syntax::{Class, Source, normal_name, scan_word};
use crate::teach::grade::answer::NOW;
use crate::teach::grade::answer::text::{on_one_line, pieces};

/// A letter that nobody types. It ends a name that the parser must take for a variable.
const MARK: &str = "ʬ";
/// Follows the name of a statement, to make an assignment that holds its place.
const STAND_IN: &str = "ʭ := 0";
/// In nodes or bytes, of a term with its abbreviations written out.
const LARGEST: usize = 1 << 20;
const BEFORE_STATEMENT: [&str; 7] = [";", "then", "else", "do", "repeat", "{", "begin"];
const AFTER_STATEMENT: [&str; 8] = [";", "else", "od", "fi", "until", "}", "end", "done"];
/// They stand for the program, unless the answer or the program gives them another meaning.
pub const PROGRAM_NAMES: [&str; 4] = ["S", "P", "C", "c"];

/// A term over several lines has two readings if its layout could mean something.
pub type Readings = Result<Vec<Rc<Term>>, String>;

/// What takes the place of an abbreviation.
#[derive(Clone, Copy)]
enum Filling {
    /// A statement is parsed apart, since its way of closing a body may not be that of the text around it.
    StandIn,
    Between(&'static str, &'static str),
}

impl Reader<'_> {
    pub(super) fn fit_term(&mut self, written: &str, right: &str) -> Fit {
        let (own, theirs) = (tokens::of(written), tokens::of(right));
        if own == theirs {
            return Fit::Same;
        }
        let flat = match self.flat(written) {
            Ok(flat) => flat,
            Err(why) => return Fit::Unreadable(why),
        };
        let undefined = self.undefined_name(&flat, &theirs);
        let differs = |parsed| {
            if let Some(name) = &undefined {
                return Fit::Unreadable(not_defined(name));
            }
            let contrast = Contrast { written: on_one_line(written), right: right.into(), parsed };
            Fit::Differs(Difference { term: Some(contrast), ..Difference::default() })
        };
        let ungrouped = || tokens::ungrouped(&flat.replace(tokens::OPEN, " ").replace(tokens::CLOSE, " "));
        let has_dots = |tokens: &[String]| tokens.iter().any(|token| token == tokens::DOTS);
        let flat_tokens = tokens::of(&flat);
        let is_same_text = || tokens::same_but_around_names(&flat_tokens, &theirs);
        if has_dots(&flat_tokens) {
            let right = tokens::ungrouped(right);
            return match tokens::left_out(&ungrouped(), &right) {
                _ if is_same_text() => Fit::Same,
                Some(gaps) if gaps.iter().all(|gap| self.is_unchanged(gap)) => Fit::Same,
                Some(_) => Fit::Unsure("`…` stands for a part that has changed".into()),
                None => differs(None),
            };
        }
        // No grammar has the forms that only a run makes.
        let Some(right_term) = self.true_term(right) else {
            return match () {
                () if is_same_text() => Fit::Same,
                () if ungrouped() == tokens::ungrouped(right) => Fit::Unsure(
                    "its brackets differ from the expected ones, and may group it otherwise".into(),
                ),
                () => differs(None),
            };
        };
        match self.readings(written) {
            Ok(readings) if readings.iter().any(|it| it.is_like(&right_term, self.exercise.likeness())) => {
                Fit::Same
            }
            Ok(_)
                if self.exercise.has_forms_of_runs
                    && is_same_text()
                    && !tokens::may_regroup(&flat_tokens) =>
            {
                Fit::Same
            }
            Ok(readings) => differs(readings.first().map(|first| (Rc::clone(first), right_term))),
            Err(_) if is_same_text() => Fit::Same,
            // It may hold one of those forms, which no parser's message would suit.
            Err(_) if self.exercise.has_forms_of_runs => differs(None),
            Err(why) => Fit::Unreadable(why),
        }
    }

    /// A rule file's grammar may take an abbreviation that is not defined for a variable.
    fn undefined_name(&self, flat: &str, right: &[String]) -> Option<String> {
        let exercise = self.exercise;
        if self.is_hasty || exercise.notation.is_built_in {
            return None;
        }
        let is_capital = |word: &&str| {
            word.starts_with(|it: char| it.is_ascii_uppercase())
                && word.matches(char::is_alphabetic).count() == 1
        };
        let name = pieces(flat).find(is_capital)?;
        let has_capitals =
            exercise.program.terms.names().chain(right.iter().map(String::as_str)).any(|it| is_capital(&it));
        (!has_capitals).then(|| name.into())
    }

    fn is_unchanged(&self, part: &[String]) -> bool {
        let before = self.before.iter().map(|before| tokens::ungrouped(&super::text_of(before)));
        self.exercise.holds(part) || before.into_iter().any(|whole| tokens::find(&whole, part).is_some())
    }

    fn true_term(&mut self, text: &str) -> Option<Rc<Term>> {
        self.exercise.remembered(text, || {
            let marked = pieces(text).flat_map(|piece| [piece, self.mark_for(piece)]).collect::<String>();
            self.parsed(&marked, &HashMap::new()).ok().map(Rc::new)
        })
    }

    /// With every abbreviation written out between two control characters.
    pub(super) fn flat(&mut self, text: &str) -> Result<String, String> {
        let flat =
            self.written_out(text, Filling::Between(tokens::OPEN, tokens::CLOSE), &mut HashMap::new())?;
        Ok(flat.replace(MARK, ""))
    }

    pub(super) fn readings(&mut self, text: &str) -> Readings {
        if let Some(known) = self.terms.get(text) {
            return known.clone();
        }
        let joined = self.term(&text.replace('\n', " "));
        let laid_out = text.trim().contains('\n').then(|| self.term(text).ok()).flatten();
        let readings = match laid_out {
            Some(laid_out) => Ok(std::iter::once(laid_out).chain(joined).map(Rc::new).collect()),
            None => joined.map(|joined| vec![Rc::new(joined)]),
        };
        self.terms.insert(text.into(), readings.clone());
        readings
    }

    fn term(&mut self, text: &str) -> Result<Term, String> {
        if text.trim().is_empty() {
            return Err("a statement is missing".into());
        }
        // How a leading declaration is read depends on the procedures that a stand-in would hide.
        let body = self.definitions.get(text.trim()).unwrap_or(text);
        let has_stand_ins = matches!(self.exercise.about().spelling, Language::While | Language::L)
            && !self.starts_with_declaration(body);
        let others = [("(", ")"), ("{", "}"), (" ", " ")].map(|(open, close)| Filling::Between(open, close));
        let has_others = !has_stand_ins || !self.exercise.notation.is_built_in;
        let fillings = has_stand_ins
            .then_some(Filling::StandIn)
            .into_iter()
            .chain(others.into_iter().filter(|_| has_others));
        let (mut refusal, mut tried) = (None, None);
        for filling in fillings {
            let mut statements = HashMap::new();
            let why = match self.written_out(text, filling, &mut statements) {
                Ok(written) if tried.as_ref() == Some(&written) => break,
                Ok(written) => match self.parsed(tried.insert(written), &statements) {
                    Ok(term) => return Ok(term),
                    Err(why) => format!("in {}, {why}", quoted(text.trim())),
                },
                Err(why) => why,
            };
            refusal.get_or_insert(why);
        }
        Err(refusal.unwrap_or_default())
    }

    fn parsed(&self, text: &str, statements: &HashMap<String, Rc<Term>>) -> Result<Term, String> {
        let noted = text.split_once(NOW).and_then(|(before, after)| Some((before, after.split_once("*/")?)));
        let mut copier = Copier::over(&self.exercise.program);
        let plain = noted.map_or(text.into(), |(before, (_, after))| format!("{before}{after}"));
        copier.now = noted.map(|(_, (now, _))| self.parsed(now, statements).map(Rc::new)).transpose()?;
        self.exercise.spend(20 * text.len());
        let parsed = self.exercise.semantics.read_term(&plain, &self.exercise.program);
        // A pasted configuration is a program too, but no term.
        let Some(Program { terms, root, .. }) = parsed.program.filter(|it| it.state.is_empty()) else {
            let why = parsed
                .diagnostics
                .first()
                .map_or("a state stands for a term", |error| error.message.as_str());
            return Err(why.replace(STAND_IN, "").replace(MARK, "").replace('ʭ', ""));
        };
        let graft = |copier: &mut Copier, node: &Node| {
            let name = match node {
                Node::Assign(name, _) => *name,
                Node::Form(_, parts) if parts.len() == 2 => terms[parts[0]].variable()?,
                _ => return None,
            };
            let term: &Rc<Term> = statements.get(terms.name(name)).filter(|_| copier.size <= LARGEST)?;
            copier.now = term.now.clone().or(copier.now.take());
            Some(copier.copy(&term.terms, term.root, &|_, _| None, &str::to_owned))
        };
        let root =
            copier.copy(&terms, root, &graft, &|name| self.exercise.variable(name.trim_end_matches(MARK)));
        self.exercise.spend(copier.size);
        if copier.size > LARGEST { Err(too_large()) } else { Ok(copier.finish(root)) }
    }

    fn written_out(
        &mut self,
        text: &str,
        filling: Filling,
        statements: &mut HashMap<String, Rc<Term>>,
    ) -> Result<String, String> {
        let (exercise, pieces) = (self.exercise, pieces(text).collect::<Vec<_>>());
        let mut written = String::new();
        let after_lambdas = text.split(['λ', '\\']).skip(1);
        let bound: HashSet<_> = after_lambdas.filter_map(|it| scan_word(it.trim_start())).collect();
        for (index, &piece) in pieces.iter().enumerate() {
            if scan_word(piece).is_none() {
                written.push_str(piece);
                continue;
            }
            let is_variable = exercise.is_variable(piece);
            let is_statement = exercise.notation.is_built_in
                && matches!(exercise.about().spelling, Language::While | Language::L)
                && !exercise.program.is_expression()
                && is_beside(pieces[..index].iter().rev(), "(", &BEFORE_STATEMENT)
                && is_beside(pieces[index + 1..].iter(), ")", &AFTER_STATEMENT);
            let is_free = !is_variable || is_statement && exercise.notation.is_built_in;
            // Some courses keep σ for states, and call a statement s.
            let is_program = (PROGRAM_NAMES.contains(&piece)
                || is_statement && piece == "s" && text.trim() == piece)
                && !is_variable
                && !bound.contains(&piece)
                && !exercise.holds(&[piece.into()]);
            let body =
                self.definitions.get(piece).filter(|_| is_free).or(is_program.then_some(&*exercise.text));
            // A branch of MPL is a block, with no word to say so.
            let is_branch = is_beside(pieces[..index].iter().rev(), "", &["then", "else", "do"])
                && index > 0
                && is_beside(pieces[index + 1..].iter(), "", &[")", "else"]);
            let unblocked = body
                .and_then(|body| body.trim().strip_prefix("(block ")?.strip_suffix(')'))
                .filter(|_| is_branch);
            match (unblocked.or(body), filling) {
                (Some(body), _) => {
                    written +=
                        &self.within(piece, |reader| reader.filled(piece, body, filling, statements))?
                }
                (None, Filling::StandIn)
                    if is_statement
                        && !is_variable
                        && !self.is_keyword(piece)
                        && (self.open.is_empty() || text.trim() != piece) =>
                {
                    return Err(not_defined(piece));
                }
                (None, _) => written.extend([piece, self.mark_for(piece)]),
            }
            if written.len() > LARGEST.max(2 * text.len())
                || !exercise.spend(piece.len() + body.map_or(0, str::len))
            {
                exercise.meet_limit();
                return Err(too_large());
            }
        }
        Ok(written)
    }

    fn filled(
        &mut self,
        name: &str,
        body: &str,
        filling: Filling,
        statements: &mut HashMap<String, Rc<Term>>,
    ) -> Result<String, String> {
        let (open, close) = match filling {
            // The rest of a block would mean something else in brackets, or as a program of its own.
            Filling::StandIn | Filling::Between("(", _) if self.starts_with_declaration(body) => (" ", " "),
            Filling::Between(open, close) => (open, close),
            Filling::StandIn => match self.readings(body)?.into_iter().next() {
                Some(term) if !term.terms.is_expression(term.root) => {
                    statements.insert(format!("{}ʭ", normal_name(name)), term);
                    return Ok(format!("{name}{STAND_IN}"));
                }
                _ => ("(", ")"),
            },
        };
        Ok([open, &self.written_out(body.trim(), filling, statements)?, close].concat())
    }

    fn starts_with_declaration(&self, text: &str) -> bool {
        self.exercise.about().spelling == Language::While
            && scan_word(text.trim_start())
                .is_some_and(|word| matches!(word, "var" | "proc") && !self.exercise.is_variable(word))
    }

    fn mark_for(&self, piece: &str) -> &'static str {
        let is_marked =
            self.exercise.notation.is_built_in && self.exercise.is_variable(piece) && self.is_keyword(piece);
        if is_marked { MARK } else { "" }
    }

    fn is_keyword(&self, word: &str) -> bool {
        let classes = || self.exercise.semantics.highlight(&Source::new("", word));
        word == "print_state" || word.len() > 1 && classes().iter().any(|(_, class)| *class != Class::Name)
    }
}

/// Whether the first piece that is no space or `bracket` is one of `wanted`, or there is none.
fn is_beside<'a>(mut pieces: impl Iterator<Item = &'a &'a str>, bracket: &str, wanted: &[&str]) -> bool {
    let next = pieces.find(|piece| **piece != bracket && !piece.trim().is_empty());
    next.is_none_or(|next| wanted.contains(&next.to_lowercase().as_str()))
}

fn not_defined(name: &str) -> String {
    format!("{} is not defined; add a line that starts with {name} =", quoted(name))
}

fn too_large() -> String {
    "this term is too large once its abbreviations are written out".into()
}
