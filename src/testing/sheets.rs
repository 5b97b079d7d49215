//! Every symbol on a sheet of rules is defined on it, whether the sheet is whole or has one rule.

use std::collections::BTreeSet;

use crate::rules::bundled;
use crate::run::{self, Section, Sheet, Used, Word, machine};
use crate::semantics::{RuleSet, Settings};
use crate::syntax::language::Language;

/// The words of the sheet itself, and school arithmetic.
const KNOWN: &str = "where is one of ( ) , = ≠ ! < ≤ > ≥ + - *";

/// Words without their subscripts and primes, and each other sign apart.
fn symbols(text: &str) -> BTreeSet<String> {
    let is_in_word = |it: char| it.is_ascii_alphanumeric() || it == '_';
    let signs = text.chars().filter(|it| !is_in_word(*it) && !it.is_numeric() && !" ′″".contains(*it));
    let words = text.split(|it| !is_in_word(it)).map(|word| word.split('_').next().unwrap_or(word));
    words
        .filter(|word| word.starts_with(char::is_alphabetic))
        .map(Into::into)
        .chain(signs.map(Into::into))
        .collect()
}

fn undefined(sheet: &Sheet) -> BTreeSet<String> {
    let lines =
        |id: &'static str| sheet.sections.iter().filter(move |it| it.id == id).flat_map(|it| &it.lines);
    let notation = sheet.legend.iter().filter_map(|line| Some(line.rsplit_once(": ")?.0));
    let schemas = sheet.sections.iter().flat_map(|section| &section.schemas);
    let stated = schemas.flat_map(|it| it.premises.iter().chain(&it.conditions).chain([&it.conclusion]));
    let texts: Vec<&str> = stated
        .chain(lines("functions"))
        .chain(lines("syntax"))
        .map(String::as_str)
        .chain(notation.clone())
        .collect();

    let sorts = lines("syntax").filter_map(|line| Some(line.split_once(" ::= ")?.0));
    let stand_ins = texts.iter().filter_map(|text| text.split_once(" is one of ")?.0.rsplit(' ').next());
    let declared: BTreeSet<String> = sorts.chain(stand_ins).flat_map(symbols).collect();
    let words = |kind| sheet.words.iter().filter(move |it| *it.1 == kind).flat_map(|it| symbols(it.0));
    let heads = lines("functions")
        .filter(|line| !line.starts_with(' '))
        .filter_map(|it| Some(it.split_once(" = ")?.0));
    let forms = lines("syntax").map(String::as_str).chain(heads).chain(notation).chain([KNOWN]);
    let tokens: BTreeSet<String> = forms.flat_map(symbols).chain(words(Word::Name)).collect();
    let (metavariables, keywords) =
        (BTreeSet::from_iter(words(Word::Metavariable)), BTreeSet::from_iter(words(Word::Keyword)));
    let is_defined = |symbol: &String| match metavariables.contains(symbol) && !keywords.contains(symbol) {
        true => declared.contains(symbol),
        false => declared.contains(symbol) || tokens.contains(symbol),
    };
    texts.into_iter().flat_map(symbols).filter(|symbol| !is_defined(symbol)).collect()
}

/// Gives what is amiss, and how many sheets were looked at.
fn check(name: &str, whole: &Sheet, of_run: impl Fn(&Used) -> Sheet) -> (Vec<String>, usize) {
    let mut sheets = vec![("all".to_owned(), whole.clone())];
    for section in &whole.sections {
        for id in BTreeSet::from_iter(section.schemas.iter().map(|schema| &schema.id)) {
            let used =
                Used { is_natural: section.id == Section::NATURAL, ids: [id.clone()].into_iter().collect() };
            sheets.push((id.clone(), of_run(&used)));
        }
    }
    let faults = sheets.iter().map(|(id, sheet)| (id, undefined(sheet))).filter(|(_, it)| !it.is_empty());
    (faults.map(|(id, symbols)| format!("{name}, {id}: {symbols:?}")).collect(), sheets.len())
}

#[test]
fn a_bundled_files_sheets_define_their_symbols() {
    let (mut faults, mut count) = (Vec::new(), 0);
    for name in bundled::names() {
        let plain = bundled::definition(name, &[]).ok().unwrap();
        let scopes =
            ["static", "mixed", "dynamic"].map(|it| plain.uses().chain([format!("--scope {it}")]).collect());
        let scopes = scopes.into_iter().filter(|_| name == "nielson");
        for switches in [vec![], vec!["--fine".to_owned()]].into_iter().chain(scopes) {
            let definition = bundled::definition(name, &switches).ok().unwrap();
            let sheet = |used: Option<&Used>| run::rules::sheet(&definition, false, used);
            let (found, sheets) = check(name, &sheet(None), |used| sheet(Some(used)));
            faults.extend(found);
            count += sheets;
        }
    }
    assert!(faults.is_empty() && count > 500, "{count} {faults:#?}");
}

#[test]
fn a_built_in_languages_sheets_define_their_symbols() {
    for language in Language::ALL {
        let (semantics, settings) = (machine::built_in(language), Settings::default());
        let of_run = |used: &Used| semantics.sheet_of_run(&settings, false, used);
        assert_eq!(check(language.id(), &semantics.sheet(&settings, false), of_run).0, [""; 0]);
        for rules in RuleSet::ALL {
            let sheet = semantics.sheet(&Settings { rules, ..Settings::default() }, false);
            assert_eq!(undefined(&sheet), BTreeSet::new(), "{language:?} {rules:?}");
        }
    }
}

#[test]
fn a_symbol_whose_definition_is_taken_away_is_noticed() {
    let mut sheet = machine::built_in(Language::While).sheet(&Settings::default(), false);
    sheet.legend.retain(|line| !line.contains('⇛') && !line.starts_with("not "));
    for section in &mut sheet.sections {
        section.lines.retain(|line| !line.starts_with("not ") && !line.starts_with("x ::="));
    }
    assert_eq!(Vec::from_iter(undefined(&sheet)), ["not", "x", "⇛"]);
}
