//! Printing a random term and reading it back changes nothing, under the grammar of every case.

use super::answer::spell_errors;
use super::{Case, FILES};
use crate::rules::grammar::{Class, only};
use crate::rules::random::{Generator, Sample, Tree};
use crate::rules::read::{AtomKind, Parser, PhraseKind, Phrases};
use crate::rules::{Definition, grammar::Kind};
use crate::syntax::Source;
use crate::syntax::term::Span;
use crate::syntax::value::Value;

const TERMS: usize = 120;

/// One tree, or the keys and values of some entries.
fn trees(phrases: &Phrases, index: usize, text: &str, definition: &Definition) -> Vec<Tree> {
    let (phrase, word) = (&phrases[index], &text[phrases[index].span.range()]);
    let parts = phrase.parts.iter().flat_map(|part| trees(phrases, *part, text, definition)).collect();
    vec![match phrase.kind {
        PhraseKind::Atom(AtomKind::Integer) => Tree::Integer(Value::from_typed_numeral(word).unwrap()),
        PhraseKind::Atom(_) => Tree::Name(word.into()),
        PhraseKind::Form(form) => match definition.grammar.form(form).kind {
            Kind::Term => Tree::Form(form, parts),
            Kind::EmptyMap | Kind::MapOf => Tree::Map(parts),
            _ => return parts,
        },
    }]
}

fn first_fault(definition: &Definition) -> Option<String> {
    let mut parser = Parser::of_programs(&definition.grammar, definition.program_sorts);
    let sorts = definition.entries().iter().fold(0, |sorts, entry| sorts | only(entry.program));
    let mut fault_of = |sample: &Sample| {
        let text = sample.text(definition);
        match parser.parse(&text, Span::new(0..text.len()), Class::Term, sorts) {
            Ok(phrases) if trees(&phrases, phrases.len() - 1, &text, definition) == [sample.tree.clone()] => {
                None
            }
            Ok(_) => Some(format!("`{text}` is not read as {:?}", sample.tree)),
            Err(unread) => {
                Some(format!("`{text}`: {}", spell_errors(&[*unread.diagnostic], &Source::new("", &text))))
            }
        }
    };
    let mut generator = Generator::new(definition, 1);
    let samples = (0..TERMS).map(|index| generator.sample(2 + index % 16).unwrap());
    let wrong = samples.collect::<Vec<_>>().into_iter().find(|sample| fault_of(sample).is_some())?;
    let smallest = generator.shrink(wrong, |sample| fault_of(sample).is_some());
    fault_of(&smallest)
}

#[test]
fn printing_and_reading_back_changes_nothing() {
    let mut grammars = rustc_hash::FxHashSet::default();
    let fault = |case: Case| {
        let definition = case.read().ok().filter(|it| grammars.insert(format!("{:?}", it.grammar.forms)))?;
        Some(format!("# {}\n{}", case.name, first_fault(&definition)?))
    };
    let faults: Vec<String> = FILES.iter().flat_map(|file| Case::all_in(file)).filter_map(fault).collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}
