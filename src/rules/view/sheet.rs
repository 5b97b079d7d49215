//! A rule file as it is typeset: its syntax, its functions and its rules, in its author's own words and spacing.

use super::needs::{Needs, Used, relations};
use crate::rules::grammar::{Alternative, HOLE, members};
use crate::rules::notation::ClauseText;
use crate::rules::read::{AtomKind, Lexer, StandIn};
use crate::rules::{ClauseId, Definition, RuleName};
use crate::syntax::normal_name;
use crate::syntax::term::Span;
use crate::syntax::text::numbered;

/// What a piece of a line is, which decides how it is set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Keyword,
    Metavariable,
    Name,
    /// Numerals, operators, brackets and spaces.
    Symbols,
}

pub type Marked = Vec<(Mark, String)>;

#[derive(Clone, Debug)]
pub struct Stated {
    pub premises: Vec<Marked>,
    pub head: Marked,
    pub conditions: Vec<Marked>,
}

pub struct RuleSheet<'a> {
    pub(super) definition: &'a Definition,
    pub(super) needs: Needs,
    lexer: Lexer<'a>,
}

/// `S1'` as S₁′.
pub fn typeset_variable(word: &str) -> String {
    let word = normal_name(word);
    let (stem, suffix) = word.split_at(word.find('_').filter(|at| *at > 0).unwrap_or(word.len()));
    let letters = stem.trim_end_matches(|it: char| it.is_ascii_digit() || it == '\'');
    let lowered = |digit: char| digit.to_digit(10).map_or("′".into(), |digit| numbered("", digit as usize));
    format!(
        "{letters}{}{suffix}",
        stem[letters.len()..].chars().map(lowered).collect::<String>().replace("′′", "″")
    )
}

fn token(text: &str) -> (Mark, String) {
    (if text.starts_with(char::is_alphabetic) { Mark::Keyword } else { Mark::Symbols }, text.to_owned())
}

impl<'a> RuleSheet<'a> {
    /// With `used`, only those rules and what they mention.
    pub fn of(definition: &'a Definition, used: Option<&Used>) -> Self {
        let needs = used.map_or_else(|| Needs::of_all(definition), |used| Needs::of_run(definition, used));
        Self { definition, needs, lexer: Lexer::of_rules(&definition.grammar) }
    }

    fn has(&self, clause: ClauseId) -> bool {
        self.needs.clauses.binary_search(&clause).is_ok()
    }

    /// A line for each sort that has a name.
    pub fn syntax(&self) -> Vec<Marked> {
        let sorts = self.definition.grammar.sorts.iter().enumerate();
        let sorts =
            sorts.filter(|(id, sort)| !sort.names.is_empty() && self.needs.sorts.contains(id)).map(|it| it.1);
        let line = |sort: &crate::rules::grammar::Sort| {
            let names = sort
                .names
                .iter()
                .map(|name| vec![(Mark::Metavariable, name.clone())])
                .collect::<Vec<_>>()
                .join(&token(", "));
            let alternatives: Vec<Marked> = (sort.alternatives.iter().enumerate())
                .map(|(index, it)| self.alternative(it, sort.written.get(index).map_or(&[], Vec::as_slice)))
                .collect();
            [names, alternatives.join(&token(" | "))].join(&token(" ::= "))
        };
        sorts.map(line).collect()
    }

    fn alternative(&self, alternative: &Alternative, words: &[String]) -> Marked {
        let grammar = &self.definition.grammar;
        let place =
            |sort, index| self.alternative(&Alternative::Sort(sort), words.get(index..).unwrap_or(&[]));
        // A bare bar would look like the start of another alternative.
        let own = |text: &str| vec![token(if text == "|" { "\"|\"" } else { text })];
        match alternative {
            Alternative::Sort(sort) if grammar.sorts[*sort].names.is_empty() => {
                self.alternative(&grammar.sorts[*sort].alternatives[0], words)
            }
            Alternative::Sort(sort) => {
                let written = words.first().filter(|word| grammar.sorts[*sort].names.contains(word));
                vec![(Mark::Metavariable, written.cloned().unwrap_or_else(|| grammar.sort_name(*sort)))]
            }
            Alternative::Integers => vec![(Mark::Name, "integer".into())],
            Alternative::Names => vec![(Mark::Name, "name".into())],
            Alternative::Integer(value) => {
                vec![token(&value.spell(crate::syntax::language::Language::While))]
            }
            Alternative::Map(keys, values) => {
                let [keys, values] = [(keys, 1), (values, 2)].map(|(sort, index)| place(*sort, index));
                [vec![(Mark::Name, "map".into())], keys, values].join(&token(" "))
            }
            Alternative::Form(form, places) => {
                let mut places = places.iter();
                let items = grammar.form(*form).shape.items.iter().enumerate().flat_map(|(index, item)| {
                    let place = || places.next().map_or(Vec::new(), |sort| place(*sort, index));
                    item.is_spaced
                        .then(|| token(" "))
                        .into_iter()
                        .chain(item.token.as_deref().map_or_else(place, own))
                });
                items.collect()
            }
        }
    }

    /// Each function's sentence and equations.
    pub fn functions(&self) -> Vec<(String, Vec<Stated>)> {
        let Definition { functions, rules, .. } = self.definition;
        let firsts = functions
            .iter()
            .enumerate()
            .filter(|(index, (form, _))| functions[..*index].iter().all(|(other, _)| other != form));
        let equations = |form: u32| {
            let clauses = rules.procedures[form as usize].clauses.iter();
            clauses.filter(|clause| !self.is_a_copy(**clause)).map(|clause| self.state(*clause)).collect()
        };
        let firsts = firsts.filter(|(_, (form, _))| self.needs.functions.contains(form));
        firsts.map(|(_, (form, meaning))| (meaning.clone(), equations(*form))).collect()
    }

    /// The rules that the steps need, and then those that only the big steps do.
    pub fn rules(&self) -> [Vec<(ClauseId, &'a RuleName)>; 2] {
        let definition = self.definition;
        let [small, big] = relations(definition);
        let is_small =
            |owner: u32| small.contains(&owner) || definition.step.is_some() && !big.contains(&owner);
        let mut rules: Vec<_> =
            definition.named_rules().filter(|(id, ..)| self.has(*id) && !self.is_a_copy(*id)).collect();
        rules.sort_by_key(|(_, clause, _)| {
            small.iter().chain(&big).position(|it| *it == clause.owner).unwrap_or(usize::MAX)
        });
        [true, false].map(|side| {
            rules
                .iter()
                .filter(|(_, clause, _)| is_small(clause.owner) == side)
                .map(|(id, _, name)| (*id, *name))
                .collect()
        })
    }

    /// Whether it is the clause before it, with another of the tokens that a word stands for.
    fn is_a_copy(&self, clause: ClauseId) -> bool {
        let place = |clause: ClauseId| {
            let written = &self.definition.rules.clauses[clause as usize].written;
            (written.file, written.text.head)
        };
        let case = &self.definition.rules.clauses[clause as usize].written.stand_in;
        clause > 0 && place(clause - 1) == place(clause) && !case.as_ref().is_some_and(|it| it.is_named)
    }

    /// The patterns of `final`, and those of `abrupt`.
    pub fn ends(&self) -> [Vec<Stated>; 2] {
        let Definition { is_final, is_abrupt, rules, .. } = self.definition;
        [is_final, is_abrupt].map(|patterns| {
            rules.procedures[*patterns as usize]
                .clauses
                .iter()
                .filter(|clause| self.has(**clause))
                .map(|clause| self.state(*clause))
                .collect()
        })
    }

    /// Whether some sort holds contexts.
    pub fn has_contexts(&self) -> bool {
        members(self.definition.grammar.tables.contexts)
            .any(|sort| sort != HOLE && self.needs.sorts.contains(&sort))
    }

    pub fn state(&self, clause: ClauseId) -> Stated {
        let written = &self.definition.rules.clauses[clause as usize].written;
        let ClauseText { premises, head, conditions } = &written.text;
        // A case with a name of its own is stated with its own token.
        let case = written.stand_in.as_ref().filter(|case| case.is_named);
        let line = |span: &Span| self.line_in_case(written.file, *span, case);
        let all = |lines: &[Span]| {
            lines.iter().filter(|span| case.is_none_or(|it| it.list != **span)).map(line).collect()
        };
        Stated { premises: all(premises), head: line(head), conditions: all(conditions) }
    }

    /// With the case's own token for the word that stands for it.
    pub(super) fn line_in_case(&self, file: usize, span: Span, case: Option<&StandIn>) -> Marked {
        let piece =
            |piece: (Mark, String)| case.filter(|it| it.word == piece.1).map_or(piece, |it| token(&it.token));
        self.line(file, span).into_iter().map(piece).collect()
    }

    fn line(&self, file: usize, span: Span) -> Marked {
        let (text, mut marked, mut end) = (&self.definition.files[file].text, Vec::new(), span.start);
        for scanned in self.lexer.scan(text, span) {
            let own = scanned.map_or_else(|span| span, |lexeme| lexeme.span);
            marked.extend(
                (std::mem::replace(&mut end, own.end) < own.start && !marked.is_empty()).then(|| token(" ")),
            );
            let word = &text[own.range()];
            marked.push(match scanned.ok().and_then(|lexeme| lexeme.atom) {
                Some((AtomKind::Variable(_), _)) => (Mark::Metavariable, typeset_variable(word)),
                Some((AtomKind::Name, _)) => (Mark::Name, word.trim_matches('"').to_owned()),
                _ if word == "|->" && self.definition.grammar.spellings.iter().all(|(it, _)| it != word) => {
                    token("↦")
                }
                _ => token(word.trim_matches('"')),
            });
        }
        marked
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::bundled;

    #[test]
    fn an_inherited_function_is_shown_only_while_something_calls_it() {
        let shows = |file: &str, function: &str| {
            let definition = bundled::definition(file, &[]).ok().unwrap();
            let functions = RuleSheet::of(&definition, None).functions();
            functions.iter().any(|(_, equations)| equations[0].head[0].1 == function)
        };
        assert!(shows("mpl1", "once") && !shows("mpl2", "once"));
        assert!(shows("mpl2", "accepts") && shows("mpl2", "vars"));
    }
}
