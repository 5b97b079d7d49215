//! Adds a layer's `syntax`, `precedence`, `binders` and `spellings` to a grammar.

use super::{
    Alternative, FormId, Grammar, Grouping, HOLE, INTEGER, Kind, MOST_SORTS, MOST_TOKENS, NAME, Sort, SortId,
};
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

    /// These name forms, so they come after everything that declares one.
    pub fn the_rest(&mut self, layer: &Layer) -> Vec<Diagnostic> {
        let mut errors: Vec<_> =
            layer.spellings.iter().filter_map(|line| self.spellings(*line).err()).collect();
        errors.extend(layer.optional.iter().filter_map(|line| self.optional(*line).err()));
        let (mut above, mut listed) = (None, Vec::new());
        for &line in &layer.precedence {
            match self.level(line, above, &mut listed) {
                Ok(rank) => above = Some(rank),
                Err(error) => errors.push(error),
            }
        }
        errors.extend(layer.binders.iter().filter_map(|line| self.binder(*line).err()));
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
        let alternatives = vec![alternative];
        let known = self
            .grammar
            .sorts
            .iter()
            .position(|sort| sort.names.is_empty() && sort.alternatives == alternatives);
        known.map_or_else(|| self.new_sort(alternatives, span), Ok)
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

    /// The form of terms that these words name.
    fn known_form(&mut self, words: &[Word], line: Span) -> Declared<FormId> {
        let (mut shape, _) = self.shape(words)?;
        let find = |grammar: &Grammar, shape: &Shape| grammar.find_form(Kind::Term, &shape.key());
        let literal = find(self.grammar, &shape);
        for token in shape.items.iter_mut().filter_map(|item| item.token.as_mut()) {
            let meant = self.grammar.spellings.iter().find(|(spelling, _)| spelling == token);
            meant.into_iter().for_each(|(_, meant)| token.clone_from(&self.grammar.tokens[*meant]));
        }
        let Some(form) = literal.or_else(|| find(self.grammar, &shape)) else {
            let span = if words.is_empty() { line } else { Word::cover(words) };
            let has_bar = self.grammar.find_token("|").is_some() && self.file.at(line).contains(" | ");
            let help = match has_bar {
                true => {
                    "write it as an alternative under `syntax` has it; a bar that is a token is \"|\" here too"
                }
                false => "write it as an alternative under `syntax` has it",
            };
            return refuse(format!("no sort has the form {}", quoted(self.file.at(span))), span, help);
        };
        Ok(form)
    }

    fn level(&mut self, line: Span, above: Option<usize>, listed: &mut Vec<FormId>) -> Declared<usize> {
        let words = self.words(line)?;
        let groupings = [("left", Grouping::Left), ("right", Grouping::Right), ("none", Grouping::None)];
        let Some((_, grouping)) = groupings.into_iter().find(|(name, _)| words[0].is(name)) else {
            return refuse(
                "a level starts with `left`, `right` or `none`",
                words[0].span,
                "as in: left a + a | a - a",
            );
        };
        let mut forms = Vec::new();
        for words in words[1..].split(|word| word.is("|")) {
            let form = self.known_form(words, line)?;
            if listed.contains(&form) {
                return refuse(
                    "this form is on two levels",
                    Word::cover(words),
                    "forms that look the same are one form, and have one level",
                );
            }
            forms.push(form);
        }
        listed.extend(&forms);
        Ok(self.grammar.set_level(&forms, grouping, above).rank)
    }

    fn binder(&mut self, line: Span) -> Declared<()> {
        let words = self.words(line)?;
        let position = |text: &str| words.iter().position(|word| word.is(text));
        let Some((is_in, of)) =
            position("in").zip(position("of")).filter(|(is_in, of)| 0 < *is_in && is_in + 1 < *of)
        else {
            return refuse("this line declares no binder", line, "write it as in `x in t of λx. t`");
        };
        let written = &words[of + 1..];
        let form = self.known_form(written, line)?;
        let items = &self.grammar.form(form).items;
        let places: Vec<&Word> =
            written.iter().zip(items).filter(|(_, item)| item.is_none()).map(|it| it.0).collect();
        let place_of = |word: &Word| {
            let is_it = |place: &&Word| normal_name(place.text) == normal_name(word.text);
            match (places.iter().position(is_it), places.iter().rposition(is_it)) {
                (Some(first), Some(last)) if first == last => Ok(first),
                (Some(_), _) => refuse(
                    format!("{} stands twice in the form", quoted(word.text)),
                    word.span,
                    "number them, as in `x in e2 of let x = e1 in e2`",
                ),
                (None, _) => refuse(
                    format!("{} is no place of the form", quoted(word.text)),
                    word.span,
                    "name one of the metavariables after `of`",
                ),
            }
        };
        let all = |words: &[Word]| {
            words.iter().filter(|word| !word.is(",")).map(place_of).collect::<Declared<Vec<_>>>()
        };
        let (names, scopes) = (all(&words[..is_in])?, all(&words[is_in + 1..of])?);
        let pairs = names.iter().flat_map(|name| scopes.iter().map(|scope| (*name, *scope)));
        self.grammar.forms[form as usize].binders.extend(pairs);
        Ok(())
    }

    fn optional(&mut self, line: Span) -> Declared<()> {
        for word in self.words(line)? {
            let Some(token) = self.grammar.find_token(word.text) else {
                let message = format!("no form has the token {}", quoted(word.text));
                return refuse(message, word.span, "list the tokens that programs may leave out: optional ,");
            };
            self.grammar.optional.push(token);
        }
        Ok(())
    }

    fn spellings(&mut self, line: Span) -> Declared<()> {
        let words = self.words(line)?;
        let Some(token) = self.grammar.find_token(words[0].text).filter(|_| words.len() > 1) else {
            return refuse(
                "this line respells no token",
                line,
                "write a token of some form, and then its other spellings: ≤ <=",
            );
        };
        self.grammar.spellings.extend(words[1..].iter().map(|word| (word.text.to_owned(), token)));
        Ok(())
    }
}

fn is_ellipsis(words: &[Word]) -> bool {
    matches!(words, [word] if word.is("...") || word.is("…"))
}

fn is_numeral(word: &Word) -> bool {
    !word.is_quoted && word.text.starts_with(|first: char| first.is_ascii_digit())
}
