//! The notation that a sheet uses and no file defines: judgements, and what is built into every rule.

use super::needs::pieces;
use super::{Mark, Marked, RuleSheet};
use crate::rules::grammar::{Kind, Test, only};
use crate::rules::read::{Expr, ExprKind};
use crate::syntax::term::BinaryOp;

impl RuleSheet<'_> {
    /// Each described function, and then the rest of the notation as the sheet first uses it, with a sentence.
    pub fn legend(&self) -> Vec<(Marked, String)> {
        let (definition, mut legend) = (self.definition, Vec::new());
        let signature = |form| vec![(Mark::Symbols, definition.grammar.spell_first_signature(form))];
        for (form, meaning) in &definition.functions {
            let is_shown = !meaning.is_empty() && self.needs.functions.contains(form);
            legend.extend(is_shown.then(|| (signature(*form), meaning.clone())));
        }
        let clauses = self.needs.clauses.iter().map(|clause| &definition.rules.clauses[*clause as usize]);
        let shown = clauses.filter(|clause| {
            clause.rule.is_some()
                || self.needs.functions.contains(&clause.owner)
                || [definition.is_final, definition.is_abrupt].contains(&clause.owner)
        });
        let (mut relations, mut built_in) = (Vec::new(), Vec::<(&str, Vec<Marked>)>::new());
        for (written, piece) in shown.flat_map(|clause| pieces(clause).map(|it| (&clause.written, it))) {
            if let Some((form, Kind::Relation)) = piece.form() {
                relations.extend((!relations.contains(&form)).then_some(form));
            } else if let Some(meaning) = self.meaning_of(piece) {
                let example = self.line_in_case(written.file, piece.span, written.stand_in.as_ref());
                match built_in.iter_mut().find(|(known, _)| *known == meaning) {
                    Some((_, examples)) => examples.push(example),
                    None => built_in.push((meaning, vec![example])),
                }
            }
        }
        legend.extend(relations.into_iter().map(|form| {
            let meaning = match form {
                _ if definition.step == Some(form) => "One step, from the left to the right.",
                _ if definition.naturals.iter().any(|it| it.relation == form) => {
                    "A big step, with its result on the right."
                }
                _ => "A judgement, which holds only where the rules derive it.",
            };
            (signature(form), meaning.into())
        }));
        legend.extend(built_in.into_iter().filter_map(|(meaning, examples)| {
            Some((examples.into_iter().min_by_key(Vec::len)?, meaning.into()))
        }));
        legend
    }

    fn meaning_of(&self, piece: &Expr) -> Option<&'static str> {
        Some(match piece.role()? {
            Kind::Star(_) => "Any number of such steps.",
            Kind::Lookup => "What the map gives for that key. If it gives nothing, the rule does not apply.",
            Kind::Update if self.is_a_map(&piece.parts[0]) => "The map, but with that value for that key.",
            Kind::Update => "The term, with that in place of the name wherever it is free.",
            Kind::Remove => "The map without that key.",
            Kind::Plug => "The context, with that term in its hole.",
            Kind::EmptyMap => "The empty map.",
            Kind::MapOf => "The map with only those keys and values.",
            Kind::Arithmetic(BinaryOp::Divide) => {
                "Between integers, the quotient, rounded toward zero. There is none for 0."
            }
            Kind::Arithmetic(BinaryOp::Remainder) => {
                "Between integers, what is left by a quotient that is rounded toward zero."
            }
            Kind::Condition(Test::Member(true)) => "The map has that key.",
            Kind::Condition(Test::Member(false)) => "The map lacks that key.",
            Kind::Condition(Test::Fresh) => "The number is the least that is no key of the map.",
            Kind::Condition(Test::Pick) => "That is the first key of the map.",
            Kind::Condition(Test::Rename) => {
                "The first name is the second, with the fewest primes that make it not free in the term."
            }
            Kind::Condition(Test::Read) => "That value is taken from the front of the input.",
            Kind::Condition(Test::Write) => "That value joins the end of the output.",
            _ => return None,
        })
    }

    fn is_a_map(&self, operand: &Expr) -> bool {
        match operand.kind {
            ExprKind::Form(_, Kind::Update | Kind::Remove) => self.is_a_map(&operand.parts[0]),
            _ => self.definition.grammar.tables.maps.iter().any(|map| operand.info.may & only(map.sort) != 0),
        }
    }
}
