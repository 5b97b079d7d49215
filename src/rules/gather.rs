//! Reads each layer's rules by the grammar as it stands there, so that what a later file adds cannot make them
//! ambiguous, and puts them with those that it inherits.

use super::compile::RuleName;
use super::grammar::{Class, Declarer, Form, FormId, Grammar, Kind, SortId, Sorts, only};
use super::naming::Naming;
use super::notation::{ClauseText, File, Files, Layer};
use super::read::{AtomKind, Expr, Parser, PhraseKind, Phrases, Reader, Written};
use super::{Refusal, showing};
use crate::syntax::language::Language;
use crate::syntax::term::{Showing, Span};
use crate::syntax::text::quoted;
use crate::syntax::{Diagnostic, Notation, did_you_mean};

type Read<T> = Result<T, Box<Diagnostic>>;

pub struct Rule {
    pub name: RuleName,
    pub name_span: Span,
    pub relation: FormId,
    pub written: Written,
}

/// All that is in force.
#[derive(Default)]
pub struct Gathered {
    pub grammar: Grammar,
    pub title: Option<String>,
    pub reader: Option<Language>,
    /// The metavariable that stands, in every rule, for the whole program.
    pub given: Option<Expr>,
    pub rules: Vec<Rule>,
    pub equations: Vec<Written>,
    /// Each declaration of a function, with its sentence.
    pub functions: Vec<(FormId, String)>,
    /// The relation, and the sort of its configurations.
    pub step: Option<(FormId, SortId, usize, Span)>,
    pub starts: Vec<Written>,
    pub naturals: Vec<Written>,
    pub finals: Vec<Written>,
    pub abrupts: Vec<Written>,
    pub variables: Vec<Written>,
    pub values: Vec<Written>,
    pub showings: Vec<(FormId, Showing)>,
    displayed: Vec<(String, String)>,
    naming: Naming,
}

impl Gathered {
    pub fn of(files: &Files) -> Result<Self, Refusal> {
        let mut gathered = Self { grammar: Grammar::new(), ..Self::default() };
        for (number, layer) in &files.layers {
            let file = &files.files[*number];
            let refuse = |diagnostics: Vec<Diagnostic>| match diagnostics.is_empty() {
                true => Ok(()),
                false => Err(Refusal { source: Box::new(file.source.clone()), diagnostics }),
            };
            refuse(gathered.declare(file, *number, layer))?;
            refuse(gathered.read(file, *number, layer))?;
        }
        for name in gathered.rules.iter_mut().map(|rule| &mut rule.name) {
            let shown = gathered.displayed.iter().rfind(|(id, _)| *id == name.id);
            name.shown = shown.map_or(&name.id, |(_, shown)| shown).clone();
        }
        Ok(gathered)
    }

    fn declare(&mut self, file: &File, file_number: usize, layer: &Layer) -> Vec<Diagnostic> {
        let mut declarer = Declarer { grammar: &mut self.grammar, file, file_number };
        let mut errors = declarer.syntax(layer);
        if !errors.is_empty() {
            return errors;
        }
        for function in &layer.functions {
            match declarer.function(function.signature) {
                Ok(form) => self.functions.push((form, function.meaning.clone())),
                Err(error) => errors.push(*error),
            }
        }
        errors.extend(layer.relations.iter().filter_map(|line| Some(*declarer.relation(*line).err()?)));
        for (index, &line) in layer.steps.iter().enumerate() {
            let refuse = |message, help| Diagnostic::error(message).at(line, "here").help(help);
            match declarer.relation(line) {
                Ok(_) if index > 0 => errors
                    .push(refuse("only one relation can be stepped", "declare the others with `relation`")),
                Ok((form, places)) if places.len() == 2 => {
                    self.step = Some((form, places[0], file_number, line))
                }
                Ok((form, _)) if has_label(declarer.grammar.form(form)) => errors.push(refuse(
                    "`step` relates one configuration to the next, and has no place for a label",
                    "make the label and the target one term, with `T ::= α--> P` and `relation P --T`. \
                     Then add `step P ⟶ P`, and a rule that concludes P ⟶ P' from P --α--> P'",
                )),
                Ok(_) => errors.push(refuse(
                    "`step` relates one configuration to the next",
                    "give configurations a sort, as in `γ ::= ⟨S, σ⟩ | σ`, and write `step γ ⇛ γ`",
                )),
                Err(error) => errors.push(*error),
            }
        }
        errors.extend(declarer.annotations(layer));
        self.grammar.analyse();
        errors.extend(self.empty_sorts(file_number));
        if errors.is_empty() && !layer.naturals.is_empty() {
            errors = self.declare_naturals(file, file_number, layer);
        }
        errors
    }

    /// A line that is an instance of a known relation, such as `natural [] ⊢ e : τ`, declares none.
    fn declare_naturals(&mut self, file: &File, file_number: usize, layer: &Layer) -> Vec<Diagnostic> {
        let mut parser = Parser::of_rules(&self.grammar);
        let is_instance = |phrases: Phrases| {
            let is_variable = |kind| matches!(kind, PhraseKind::Atom(AtomKind::Variable(_)));
            let is_star = |form| matches!(self.grammar.form(form).kind, Kind::Star(_));
            phrases.split_last().is_some_and(|(whole, inner)| {
                !matches!(whole.kind, PhraseKind::Form(form) if is_star(form))
                    && !inner.iter().all(|it| is_variable(it.kind))
            })
        };
        let is_new = |line: &Span| {
            !parser.parse(&file.text, *line, Class::Judgement, Sorts::MAX).is_ok_and(is_instance)
        };
        let new: Vec<Span> = layer.naturals.iter().copied().filter(is_new).collect();
        let mut declarer = Declarer { grammar: &mut self.grammar, file, file_number };
        let errors = new.into_iter().filter_map(|line| Some(*declarer.relation(line).err()?)).collect();
        self.grammar.analyse();
        errors
    }

    fn empty_sorts(&self, file: usize) -> Vec<Diagnostic> {
        let sorts = self.grammar.sorts.iter().zip(&self.grammar.tables.overlapping);
        let empty = sorts.filter(|(_, overlapping)| **overlapping == 0).filter_map(|(sort, _)| {
            let (_, span) = sort.declared.filter(|(own, _)| *own == file)?;
            let error = Diagnostic::error(format!("the sort {} has no terms", quoted(sort.names.first()?)));
            Some(
                error
                    .at(span, "each alternative needs a term that cannot be built")
                    .help("add an alternative that needs no term of this sort"),
            )
        });
        empty.collect()
    }

    fn read(&mut self, file: &File, number: usize, layer: &Layer) -> Vec<Diagnostic> {
        let mut reader = Reader::new(&self.grammar, file, number);
        let configurations = self.step.map_or(Sorts::MAX, |(form, ..)| {
            self.grammar.form(form).sorts_at(0) | self.grammar.form(form).sorts_at(1)
        });
        let bare = |lines: &[Span]| {
            lines.iter().map(|head| ClauseText { head: *head, ..ClauseText::default() }).collect()
        };
        for (texts, list, class, sorts) in [
            (
                &bare(&layer.starts),
                &mut self.starts,
                Class::Term,
                self.step.map_or(Sorts::MAX, |(_, sort, ..)| only(sort)),
            ),
            (&bare(&layer.naturals), &mut self.naturals, Class::Judgement, Sorts::MAX),
            (&layer.finals, &mut self.finals, Class::Term, configurations),
            (&layer.abrupts, &mut self.abrupts, Class::Term, configurations),
            (&layer.variables, &mut self.variables, Class::Condition, Sorts::MAX),
            (&layer.values, &mut self.values, Class::Condition, Sorts::MAX),
        ] {
            if !texts.is_empty() {
                *list = texts.iter().flat_map(|text| reader.clauses(text, class, sorts)).collect();
            }
        }
        if let Some(error) = self.step_like_natural(number) {
            return vec![error];
        }
        let equations = layer.functions.iter().flat_map(|function| &function.equations);
        self.equations.splice(
            ..0,
            equations.flat_map(|text| reader.clauses(text, Class::Equation, Sorts::MAX)).collect::<Vec<_>>(),
        );
        reader
            .errors
            .extend(layer.names.iter().filter_map(|line| Some(*self.naming.add(*line, file).err()?)));
        let mut rules = Vec::new();
        for text in &layer.rules {
            for mut written in reader.clauses(&text.clause, Class::Judgement, Sorts::MAX) {
                let name = self.naming.name(file.at(text.name), &mut written);
                let name = RuleName { meaning: text.meaning.clone(), ..name };
                let relation = written.head.form().map(|(relation, _)| relation);
                rules.extend(relation.map(|relation| Rule { name, name_span: text.name, relation, written }));
            }
        }
        let shown = layer.shown.iter().filter_map(|line| showing::read(*line, file, &mut reader));
        self.showings.splice(..0, shown.collect::<Vec<_>>());
        let given = layer.given.map(|head| ClauseText { head, ..ClauseText::default() });
        for Written { head, .. } in
            given.iter().flat_map(|it| reader.clauses(it, Class::Term, Sorts::MAX)).collect::<Vec<_>>()
        {
            if head.variable().is_none() {
                let error = Diagnostic::error("`given` takes one metavariable").at(head.span, "here");
                reader.errors.push(error.help("after `given P_whole`, P_whole is the program in every rule"));
            }
            self.given = Some(head);
        }
        let mut errors = reader.errors;
        errors.extend(layer.drops.iter().filter_map(|span| self.unknown_rule(file.at(*span), *span)));
        self.rules.retain(|rule| !layer.drops.iter().any(|span| file.at(*span) == rule.name.id));
        errors.extend(self.add_rules(rules));
        if errors.is_empty() {
            errors.extend(self.describe(file, layer).err().map(|error| *error));
        }
        errors.sort_by_key(|error| error.span.map(|span| span.start));
        errors
    }

    fn step_like_natural(&self, file: usize) -> Option<Diagnostic> {
        let (step, _, step_file, step_span) = self.step?;
        let is_alike =
            |it: &&Written| it.head.form().is_some_and(|(form, _)| self.grammar.looks_like(form, step));
        let natural = self.naturals.iter().find(is_alike)?;
        let (_, span) = [(natural.file, natural.head.span), (step_file, step_span)]
            .into_iter()
            .find(|it| it.0 == file)?;
        let error =
            Diagnostic::error("the `step` looks like the `natural`, so no rule could say which it is for");
        Some(error.at(span, "here").help("give one of the two another arrow"))
    }

    fn add_rules(&mut self, rules: Vec<Rule>) -> Vec<Diagnostic> {
        let (mut errors, mut own) = (Vec::new(), rustc_hash::FxHashMap::default());
        for rule in rules {
            let first = own.insert((rule.name.id.clone(), rule.relation), rule.name_span);
            let is_namesake = |old: &Rule| old.name.id == rule.name.id && old.relation == rule.relation;
            if let Some(first) = first.filter(|first| *first != rule.name_span) {
                let error = Diagnostic::error(format!(
                    "the name {} is used twice in one relation",
                    quoted(&rule.name.id)
                ));
                errors.push(
                    error
                        .at(rule.name_span, "and again here")
                        .also(first, "first here")
                        .help("rename one of the two"),
                );
            } else if self.grammar.form(rule.relation).kind != Kind::Relation {
                let error =
                    Diagnostic::error("a conclusion cannot have a `*`").at(rule.written.head.span, "here");
                errors.push(error.help("whilst derives many steps from the rules for one"));
            } else if let Some(start) = self.rules.iter().position(is_namesake) {
                // A rule's cases stand together, and its first replaces all that were inherited.
                let end = start + self.rules[start..].iter().take_while(|old| is_namesake(old)).count();
                self.rules.splice(if first.is_some() { end } else { start }..end, [rule]);
            } else {
                self.rules.push(rule);
            }
        }
        errors
    }

    fn unknown_rule(&self, id: &str, span: Span) -> Option<Diagnostic> {
        let names = || self.rules.iter().map(|rule| rule.name.id.as_str());
        (!names().any(|known| known == id)).then(|| {
            let help = did_you_mean(id, names())
                .map_or("`whilst rules` lists the names".into(), |near| format!("did you mean `{near}`?"));
            Diagnostic::error(format!("there is no rule called {} here", quoted(id)))
                .at(span, "here")
                .help(help)
        })
    }

    /// The declarations that say only how things are shown and typed.
    fn describe(&mut self, file: &File, layer: &Layer) -> Read<()> {
        for &span in &layer.quiet {
            self.unknown_rule(file.at(span), span).map_or(Ok(()), Err)?;
            self.rules.iter_mut().for_each(|rule| rule.name.is_quiet |= rule.name.id == file.at(span));
        }
        for &line in &layer.display {
            let odd = || {
                Diagnostic::error("this line displays no name")
                    .at(line, "here")
                    .help("write it as in `comp1 as comp¹`")
            };
            let (id, shown) = file.at(line).split_once(" as ").ok_or_else(odd)?;
            self.displayed.push((id.trim().to_owned(), shown.trim().to_owned()));
        }
        if layer.reader.is_some_and(|span| file.at(span) == "ctsl") {
            (self.reader, self.grammar.is_of_elements) = (None, true);
        } else if let Some(span) = layer.reader {
            let ids = || Notation::ALL.map(Notation::id).join(", ");
            let odd = || {
                Diagnostic::error("there is no such reader")
                    .at(span, "here")
                    .help(format!("they are {}, ctsl", ids()))
            };
            self.reader = Some(Notation::from_id(file.at(span)).ok_or_else(odd)?.language());
            (self.grammar.brackets_negatives, self.grammar.is_of_elements) = (true, false);
        }
        if layer.when.is_none() {
            self.title = layer.title.map(|span| file.at(span).to_owned());
        }
        Ok(())
    }
}

/// Whether a relation looks like `P --α--> P`, whose arrow closes round a place.
fn has_label(relation: &Form) -> bool {
    matches!(relation.items[..], [None, Some(_), .., None, Some(_), None])
        && relation.arity() == 3
        && !relation.shape.items[relation.items.len() - 2].is_spaced
}
