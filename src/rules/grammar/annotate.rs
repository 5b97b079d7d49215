//! Adds a layer's `precedence`, `binders`, `spellings` and `optional`, which speak of forms that are declared.

use super::declare::{Declared, Declarer, refuse};
use super::{FormId, Grammar, Grouping, Kind};
use crate::rules::notation::{Layer, Word};
use crate::syntax::term::{Shape, Span};
use crate::syntax::text::quoted;
use crate::syntax::{Diagnostic, normal_name};

impl Declarer<'_> {
    /// Comes after everything that declares a form.
    pub fn annotations(&mut self, layer: &Layer) -> Vec<Diagnostic> {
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
