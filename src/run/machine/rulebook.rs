//! The schemas of a built-in language, from the bundled file that defines it.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use crate::rules::bundled;
use crate::run::{self, RuleSet, Schema, Section, Settings, Sheet, Used, Word, Words};
use crate::semantics::{Dialect, Letters, Rule};
use crate::syntax::language::Language;
use crate::syntax::term::Terms;

type Stated = Vec<(Rule, Arc<Schema>)>;

/// The rules of one semantics. Its file is compiled only when one of them is asked for.
#[derive(Debug)]
pub struct Rulebook {
    language: Language,
    rules: RuleSet,
    fine: bool,
    section: &'static str,
    stated: OnceLock<Arc<(Stated, Words)>>,
    by_rule: [OnceLock<Arc<Schema>>; Rule::ALL.len()],
}

impl Rulebook {
    fn new(language: Language, rules: RuleSet, fine: bool, section: &'static str) -> Self {
        let by_rule = [const { OnceLock::new() }; Rule::ALL.len()];
        Self { language, rules, fine, section, stated: OnceLock::new(), by_rule }
    }

    pub fn reduction(language: Language, settings: &Settings) -> Self {
        Self::new(language, settings.rules, settings.fine, Section::REDUCTION)
    }

    pub fn natural(language: Language, settings: &Settings) -> Self {
        Self::new(language, settings.rules, false, Section::NATURAL)
    }

    /// In the file's order. A rule with several cases stands once for each.
    pub fn stated(&self) -> &[(Rule, Arc<Schema>)] {
        &self.compiled().0
    }

    /// What a word in the schemas is.
    pub fn word(&self, word: &str) -> Option<Word> {
        self.compiled().1.get(word).copied()
    }

    /// Once for all runs, as marking starts one at every slip.
    fn compiled(&self) -> &(Stated, Words) {
        type Key = (&'static str, &'static str, bool, &'static str);
        static COMPILED: Mutex<BTreeMap<Key, Arc<(Stated, Words)>>> = Mutex::new(BTreeMap::new());
        let compile = || {
            let Sheet { sections, words, .. } =
                sheet_of_file(self.language, self.rules, self.fine, false, None);
            let schemas = sections.into_iter().filter(|it| it.id == self.section).flat_map(|it| it.schemas);
            Arc::new((
                schemas.filter_map(|schema| Some((Rule::from_id(&schema.id)?, schema))).collect(),
                words,
            ))
        };
        self.stated.get_or_init(|| {
            let key = (self.language.id(), self.rules.id(), self.fine, self.section);
            Arc::clone(
                COMPILED.lock().unwrap_or_else(PoisonError::into_inner).entry(key).or_insert_with(compile),
            )
        })
    }

    /// A step that short-circuits is explained in the words of While's natural rule, which its own file may lack.
    pub fn schema(&self, rule: Rule) -> Arc<Schema> {
        let find = |book: &Self| book.stated().iter().find(|it| it.0 == rule).map(|it| Arc::clone(&it.1));
        let natural = || find(&Self::new(Language::While, RuleSet::Nielson, false, Section::NATURAL));
        let schema = self.by_rule[rule as usize]
            .get_or_init(|| find(self).or_else(natural).unwrap_or_else(|| unstated(rule)));
        Arc::clone(schema)
    }
}

fn unstated(rule: Rule) -> Arc<Schema> {
    if rule == Rule::Edit {
        return Schema::edit();
    }
    Arc::new(Schema {
        id: rule.id().into(),
        name: rule.id().into(),
        meaning: String::new(),
        premises: Vec::new(),
        conclusion: String::new(),
        conditions: Vec::new(),
    })
}

/// The tests compile every bundled file, so none is refused.
fn sheet_of_file(language: Language, rules: RuleSet, fine: bool, ascii: bool, used: Option<&Used>) -> Sheet {
    let switches = Vec::from_iter(fine.then(|| "--fine".to_owned()));
    match bundled::definition(bundled::name_under(language, rules), &switches) {
        Ok(definition) => run::rules::sheet(&definition, ascii, used),
        Err(_) => Sheet::default(),
    }
}

pub fn sheet(language: Language, settings: &Settings, ascii: bool) -> Sheet {
    let mut sheet = sheet_of_file(language, settings.rules, settings.fine, ascii, None);
    if !settings.fine {
        add_fine_rules(&mut sheet, sheet_of_file(language, settings.rules, true, ascii, None));
    }
    if language != Language::Expr4 {
        sheet.legend.push("Inside a statement, var and op are steps only with --fine.".into());
    }
    if language == Language::While {
        sheet.legend.push("The rules of or, par, blocks, procedures and the like are added by --all.".into());
    }
    finished(sheet, language, ascii)
}

pub fn sheet_of_run(language: Language, settings: &Settings, ascii: bool, used: &Used) -> Sheet {
    // A bare expression takes its steps even without `--fine`.
    let coarse = Rulebook::new(language, settings.rules, false, Section::REDUCTION);
    let is_coarse = |id: &String| coarse.stated().iter().any(|(_, schema)| schema.id == *id);
    let fine = !used.is_natural && (settings.fine || !used.ids.iter().all(is_coarse));
    finished(sheet_of_file(language, settings.rules, fine, ascii, Some(used)), language, ascii)
}

fn finished(mut sheet: Sheet, language: Language, ascii: bool) -> Sheet {
    if Dialect::of(language).shows_streams {
        sheet.legend.push("In a run σ is ⟨s, i, o⟩: the state, the unread input and the output.".into());
    }
    respell(&mut sheet, Letters { terms: &Terms::default(), language, ascii });
    sheet
}

/// The steps that only `--fine` takes, with the syntax and functions that they need.
fn add_fine_rules(sheet: &mut Sheet, fine: Sheet) {
    let known: Vec<String> = sheet.clone().step_rules().iter().map(|schema| schema.id.clone()).collect();
    let is_new = |schema: &Arc<Schema>| !known.contains(&schema.id) && Rule::from_id(&schema.id).is_some();
    let added: Vec<_> = fine.clone().step_rules().into_iter().filter(is_new).collect();
    if added.is_empty() {
        return;
    }
    for section in &mut sheet.sections {
        let wider = fine.sections.iter().find(|it| it.id == section.id);
        wider.into_iter().for_each(|wider| section.lines.clone_from(&wider.lines));
        if section.id == Section::REDUCTION {
            section.schemas.extend_from_slice(&added);
        }
    }
    sheet.legend = fine.legend;
    sheet.words.extend(fine.words);
}

/// With the letters that the language's configurations are shown in.
fn respell(sheet: &mut Sheet, letters: Letters) {
    let texts = sheet.sections.iter_mut().flat_map(|section| {
        let schemas = section.schemas.iter_mut().map(Arc::make_mut);
        let rules = schemas
            .flat_map(|it| it.premises.iter_mut().chain([&mut it.conclusion]).chain(&mut it.conditions));
        rules.chain(&mut section.lines)
    });
    texts.chain(&mut sheet.legend).for_each(|text| *text = letters.respell(text));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_rule_of_the_machine_is_in_a_file_with_a_sentence_and_in_the_manual() {
        let manual = include_str!("../../../docs/languages.md");
        let mut stated = std::collections::BTreeSet::from([Rule::Edit]);
        for (language, rules) in
            Language::ALL.into_iter().flat_map(|it| RuleSet::ALL.map(|rules| (it, rules)))
        {
            for fine in [false, true] {
                let settings = Settings { rules, fine, ..Settings::default() };
                for book in [Rulebook::reduction(language, &settings), Rulebook::natural(language, &settings)]
                {
                    assert!(!book.stated().is_empty(), "{language:?} {settings:?}");
                    for (rule, schema) in book.stated() {
                        assert!(manual.contains(&format!("`{}`", schema.id)), "{schema:?}");
                        assert!(schema.meaning.ends_with('.'), "{schema:?}");
                        let all = || book.stated().iter().map(|it| &it.1);
                        let found = Schema::find(all(), &format!("[{}_sos]", schema.name));
                        assert_eq!(found.and_then(|it| all().nth(it)).map(|it| &it.id), Some(&schema.id));
                        stated.insert(*rule);
                    }
                }
            }
        }
        assert_eq!(Vec::from_iter(stated), Rule::ALL);
    }
}
