//! Adds a layer's `syntax` to a grammar.

use super::{Alternative, FormId, Grammar, HOLE, INTEGER, Kind, MOST_SORTS, MOST_TOKENS, NAME, Sort, SortId};
use crate::rules::notation::{File, Layer, Word, word_length, words};
use crate::syntax::term::{Item, Shape, Span};
use crate::syntax::text::quoted;
use crate::syntax::value::Value;
use crate::syntax::{Diagnostic, did_you_mean, normal_name};

const MOST_ITEMS: usize = 64;
const MOST_FORMS: usize = 1_000;

pub(super) type Declared<T> = Result<T, Box<Diagnostic>>;

pub(super) fn refuse<T>(message: impl Into<String>, span: Span, help: impl Into<String>) -> Declared<T> {
    Err(Diagnostic::error(message).at(span, "here").help(help).into())
}

/// While a form is read, each of its signatures has one bit in a set of sorts.
pub(super) fn room_for_a_signature(known: usize, span: Span) -> Declared<()> {
    if known < MOST_SORTS {
        return Ok(());
    }
    refuse(format!("this is declared too often: the limit is {MOST_SORTS}"), span, "use wider sorts")
}

pub struct Declarer<'a> {
    pub grammar: &'a mut Grammar,
    pub file: &'a File,
    pub file_number: usize,
}

impl<'a> Declarer<'a> {
    pub fn syntax(&mut self, layer: &Layer) -> Vec<Diagnostic> {
        let mut errors = Vec::new();
        let mut own = Vec::new();
        let named: Vec<_> = layer.syntax.iter().map(|line| self.name_sort(*line, &mut own)).collect();
        for named in named {
            errors.extend(named.and_then(|(sort, words)| self.alternatives(sort, &words)).err());
        }
        for &span in &layer.auxiliary {
            match self.grammar.sort_names.get(&*normal_name(self.file.at(span))) {
                Some(sort) => self.grammar.sorts[*sort].is_auxiliary = true,
                None => errors.push(
                    Diagnostic::error("no sort has this name")
                        .at(span, "here")
                        .help("declare it under `syntax`")
                        .into(),
                ),
            }
        }
        errors.into_iter().map(|error| *error).collect()
    }

    pub(super) fn words(&self, span: Span) -> Declared<Vec<Word<'a>>> {
        words(&self.file.text, span)
    }

    /// Gives the sort that a line declares, and the words of its alternatives.
    fn name_sort(&mut self, line: Span, own: &mut Vec<SortId>) -> Declared<(SortId, Vec<Word<'a>>)> {
        let mut words = self.words(line)?;
        let Some(sign) = words.iter().position(|word| word.is("::=")).filter(|sign| *sign > 0) else {
            return refuse(
                "this line declares no sort",
                line,
                "write it as in `S ::= skip | x := a`, with spaces around `::=`",
            );
        };
        let alternatives = words.split_off(sign + 1);
        let names: Vec<&Word> = words[..sign].iter().filter(|word| !word.is(",")).collect();
        if let Some(odd) = names.iter().find(|word| word.is_quoted || word_length(word.text) == 0) {
            return refuse("a sort's name must be a word", odd.span, "use letters, as in `S` or `σ`");
        }
        let adds = alternatives.split(|word| word.is("|")).any(is_ellipsis);
        let known =
            names.iter().find_map(|name| self.grammar.sort_names.get(&*normal_name(name.text)).copied());
        let sort = match known {
            Some(sort) if adds => sort,
            Some(sort) if own.contains(&sort) => {
                let help = "join the two with `|`, or start this one with `... |`";
                return refuse(
                    format!("the sort {} is declared twice", quoted(words[0].text)),
                    words[0].span,
                    help,
                );
            }
            Some(sort) if !self.grammar.sorts[sort].is_auxiliary => {
                self.grammar.sorts[sort].alternatives.clear();
                self.grammar.sorts[sort].written.clear();
                sort
            }
            None if adds => {
                let near = did_you_mean(words[0].text, self.grammar.sort_names());
                let help = near.map_or("leave out the `...` to declare it".into(), |near| {
                    format!("did you mean `{near}`?")
                });
                return refuse(
                    format!("there is no sort {} to add to", quoted(words[0].text)),
                    words[0].span,
                    help,
                );
            }
            _ => self.new_sort(Vec::new(), line)?,
        };
        for name in names.iter().map(|name| normal_name(name.text).into_owned()) {
            if self.grammar.sort_names.insert(name.clone(), sort) != Some(sort) {
                self.grammar.sorts[sort].names.push(name);
            }
        }
        self.grammar.sorts[sort].declared = Some((self.file_number, words[0].span));
        own.push(sort);
        Ok((sort, alternatives))
    }

    fn new_sort(&mut self, alternatives: Vec<Alternative>, span: Span) -> Declared<SortId> {
        if self.grammar.sorts.len() == MOST_SORTS {
            let message = format!("there are too many sorts: the limit is {}", MOST_SORTS - 3);
            return refuse(message, span, "each numeral in an alternative counts as one too");
        }
        self.grammar.sorts.push(Sort { alternatives, ..Sort::default() });
        Ok(self.grammar.sorts.len() - 1)
    }

    /// The sort with no name that holds just this.
    pub(super) fn unnamed_sort(&mut self, alternative: Alternative, span: Span) -> Declared<SortId> {
        let is_it =
            |sort: &Sort| sort.names.is_empty() && sort.alternatives == std::slice::from_ref(&alternative);
        if let Some(known) = self.grammar.sorts.iter().position(is_it) {
            return Ok(known);
        }
        self.check_room_for(&alternative, span)?;
        self.new_sort(vec![alternative], span)
    }

    fn check_room_for(&self, alternative: &Alternative, span: Span) -> Declared<()> {
        let Alternative::Form(form, _) = alternative else { return Ok(()) };
        let all = self.grammar.sorts.iter().flat_map(|sort| &sort.alternatives);
        room_for_a_signature(
            all.filter(|it| matches!(it, Alternative::Form(own, _) if own == form)).count(),
            span,
        )
    }

    fn alternatives(&mut self, sort: SortId, words: &[Word]) -> Declared<()> {
        let alternatives: Vec<&[Word]> =
            words.split(|word| word.is("|")).filter(|it| !it.is_empty()).collect();
        let doubled = words.windows(2).find(|pair| pair[0].is("|") && pair[1].is("|")).map(|pair| &pair[1]);
        if let Some(bar) = doubled.or(words.last().filter(|last| last.is("|"))) {
            return refuse(
                "an alternative cannot be empty",
                bar.span,
                "give it a token, such as ε; a bar that is a token is \"|\"",
            );
        }
        for words in alternatives.into_iter().filter(|words| !is_ellipsis(words)) {
            let alternative = self.alternative(words)?;
            if alternative == Alternative::Sort(sort) {
                let word = words[0].text;
                let message =
                    format!("{} is a metavariable of this very sort, and adds no term to it", quoted(word));
                return refuse(message, words[0].span, format!("if it is a token, write \"{word}\""));
            }
            if !self.grammar.sorts[sort].alternatives.contains(&alternative) {
                self.check_room_for(&alternative, Word::cover(words))?;
                let written = words.iter().map(|word| word.text.to_owned()).collect();
                self.grammar.sorts[sort].written.push(written);
                self.grammar.sorts[sort].alternatives.push(alternative);
            }
        }
        Ok(())
    }

    fn alternative(&mut self, words: &[Word]) -> Declared<Alternative> {
        let span = Word::cover(words);
        let inner = match words {
            [word] if word.is("integer") || word.is("name") => self.any_sort_of(word).unwrap_or(NAME),
            [map, keys, values] if map.is("map") => {
                let (Some(keys), Some(values)) = (self.any_sort_of(keys), self.any_sort_of(values)) else {
                    return refuse(
                        "a map needs the sorts of its keys and values",
                        span,
                        "declare both, as for `map x n`",
                    );
                };
                self.unnamed_sort(Alternative::Map(keys, values), span)?
            }
            [minus, numeral] if minus.is("-") && !numeral.is_spaced && is_numeral(numeral) => {
                let value = Value::from_numeral(self.file.at(span)).unwrap_or_default();
                self.unnamed_sort(Alternative::Integer(value), span)?
            }
            _ => match self.shape(words)? {
                (shape, places) if shape.items.len() == 1 && places.len() == 1 => places[0],
                (shape, places) => return Ok(Alternative::Form(self.form(shape, Kind::Term, span)?, places)),
            },
        };
        Ok(Alternative::Sort(inner))
    }

    pub(super) fn sort_of(&self, word: &Word) -> Option<SortId> {
        (!word.is_quoted).then(|| self.grammar.sort_of(word.text)).flatten()
    }

    fn any_sort_of(&self, word: &Word) -> Option<SortId> {
        self.sort_of(word).or(word.is("integer").then_some(INTEGER)).or(word.is("name").then_some(NAME))
    }

    /// A form's tokens, and the sorts of its places.
    pub(super) fn shape(&mut self, words: &[Word]) -> Declared<(Shape, Vec<SortId>)> {
        if let Some(extra) = words.get(MOST_ITEMS) {
            return refuse(
                format!("this form is too long: the limit is {MOST_ITEMS} tokens and places"),
                extra.span,
                "give a part of it a sort",
            );
        }
        let (mut items, mut places) = (Vec::new(), Vec::new());
        for word in words {
            if word.text.contains(char::is_whitespace) {
                return refuse("a token cannot hold a space", word.span, "quote each word by itself");
            }
            let place = match Value::from_numeral(word.text).filter(|_| is_numeral(word)) {
                Some(value) => Some(self.unnamed_sort(Alternative::Integer(value), word.span)?),
                None => word.is("□").then_some(HOLE).or_else(|| self.sort_of(word)),
            };
            let is_spaced = word.is_spaced && !items.is_empty();
            items.push(Item { token: place.is_none().then(|| word.text.to_owned()), is_spaced });
            places.extend(place);
        }
        Ok((Shape::of(items), places))
    }

    pub(super) fn form(&mut self, shape: Shape, kind: Kind, span: Span) -> Declared<FormId> {
        if self.grammar.forms.len() >= MOST_FORMS
            || self.grammar.tokens.len() + shape.items.len() > MOST_TOKENS
        {
            let message = format!(
                "this grammar is too large: the limits are {MOST_TOKENS} tokens and {MOST_FORMS} forms"
            );
            return refuse(message, span, "use names for what need not be keywords");
        }
        Ok(self.grammar.add_form(shape, kind))
    }
}

fn is_ellipsis(words: &[Word]) -> bool {
    matches!(words, [word] if word.is("...") || word.is("…"))
}

fn is_numeral(word: &Word) -> bool {
    !word.is_quoted && word.text.starts_with(|first: char| first.is_ascii_digit())
}
