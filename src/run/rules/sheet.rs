//! A rule file's rules as schemas, and its sheet.

use std::cell::RefCell;
use std::sync::Arc;

use unicode_width::UnicodeWidthStr;

use crate::rules::Definition;
use crate::rules::view::{Mark, Marked, RuleSheet, Stated, Used};
use crate::run::{Schema, Section, Sheet, Word, Words};
use crate::syntax::text::plain_capitals;

const LINE_WIDTH: usize = 76;

/// By clause. An equation has none.
pub type Schemas = Vec<Option<Arc<Schema>>>;

struct Writer<'a> {
    sheet: RuleSheet<'a>,
    definition: &'a Definition,
    /// σ's own ASCII spelling is the name of another sort.
    spells_sigma: bool,
    /// Those that have been written so far.
    words: RefCell<Words>,
}

pub fn schemas(definition: &Definition, ascii: bool) -> Schemas {
    Writer::new(definition, ascii, None).schemas()
}

pub fn sheet(definition: &Definition, ascii: bool, used: Option<&Used>) -> Sheet {
    let writer = Writer::new(definition, ascii, used);
    let schemas = writer.schemas();
    let [small, big] = writer.sheet.rules().map(|rules| {
        rules.into_iter().filter_map(|(clause, _)| schemas[clause as usize].clone()).collect::<Vec<_>>()
    });
    let sections = [
        ("Syntax", "syntax", writer.syntax(), Vec::new()),
        ("Functions", "functions", writer.functions(), Vec::new()),
        ("Small steps", Section::REDUCTION, Vec::new(), small),
        ("Big steps", Section::NATURAL, Vec::new(), big),
    ];
    let sections = sections.into_iter().filter(|(_, _, lines, schemas)| lines.len() + schemas.len() > 0);
    let section =
        |(title, id, lines, schemas): (&str, _, _, _)| Section { title: title.into(), id, lines, schemas };
    Sheet { sections: sections.map(section).collect(), legend: writer.legend(), words: writer.words.take() }
}

impl<'a> Writer<'a> {
    fn new(definition: &'a Definition, ascii: bool, used: Option<&Used>) -> Self {
        let spells_sigma = ascii && definition.grammar.sort_names().any(|name| name == "s");
        Self { sheet: RuleSheet::of(definition, used), definition, spells_sigma, words: RefCell::default() }
    }

    fn text(&self, line: &Marked) -> String {
        let word = |(mark, text): &(Mark, String)| match mark {
            Mark::Metavariable if self.spells_sigma => text.replace('σ', "sigma"),
            _ if self.definition.is_bundled() => plain_capitals(text).into_owned(),
            _ => text.clone(),
        };
        let noted = |piece: &(Mark, String)| {
            let text = word(piece);
            let kind = match piece.0 {
                Mark::Keyword => Word::Keyword,
                Mark::Metavariable => Word::Metavariable,
                Mark::Name => Word::Name,
                Mark::Symbols => return text,
            };
            self.words.borrow_mut().entry(text.clone()).or_insert(kind);
            text
        };
        line.iter().map(noted).collect()
    }

    fn texts(&self, lines: &[Marked]) -> Vec<String> {
        lines.iter().map(|line| self.text(line)).collect()
    }

    fn schemas(&self) -> Schemas {
        let mut schemas = vec![None; self.definition.rules.clauses.len()];
        for (clause, _, name) in self.definition.named_rules() {
            let Stated { premises, head, conditions } = self.sheet.state(clause);
            schemas[clause as usize] = Some(Arc::new(Schema {
                id: name.id.clone(),
                name: name.shown.clone(),
                meaning: name.meaning.clone(),
                premises: self.texts(&premises),
                conclusion: self.text(&head),
                conditions: self.texts(&conditions),
            }));
        }
        schemas
    }

    /// A long sort goes on over several lines, each of which starts with its bar.
    fn syntax(&self) -> Vec<String> {
        let mut lines: Vec<String> = Vec::new();
        for sort in self.sheet.syntax() {
            let mut alternatives = sort.split(|(_, text)| text == " | ").map(|it| self.text(&it.to_vec()));
            let mut line = alternatives.next().unwrap_or_default();
            let indent = " ".repeat(line.split(" ::= ").next().unwrap_or_default().width() + 2);
            for alternative in alternatives {
                if line.width() + alternative.width() + 3 > LINE_WIDTH {
                    lines.push(std::mem::replace(&mut line, indent.clone()));
                }
                line = format!("{line} | {alternative}");
            }
            lines.push(line);
        }
        lines
    }

    fn with_conditions(&self, stated: &Stated) -> String {
        match self.texts(&stated.conditions).join(", ") {
            conditions if conditions.is_empty() => self.text(&stated.head),
            conditions => format!("{}   where {conditions}", self.text(&stated.head)),
        }
    }

    fn functions(&self) -> Vec<String> {
        let equation = |stated: &Stated| match self.with_conditions(stated) {
            line if line.width() <= LINE_WIDTH => vec![line],
            _ => {
                let conditions =
                    self.texts(&stated.conditions).into_iter().map(|it| format!("    where {it}"));
                std::iter::once(self.text(&stated.head)).chain(conditions).collect()
            }
        };
        let functions = self.sheet.functions();
        let lines = functions.iter().map(|(_, equations)| equations.iter().flat_map(equation).collect());
        lines.collect::<Vec<Vec<String>>>().join(&String::new())
    }

    fn legend(&self) -> Vec<String> {
        let entries = self.sheet.legend().into_iter();
        let mut legend: Vec<String> =
            entries.map(|(notation, meaning)| format!("{}: {meaning}", self.text(&notation))).collect();
        for (patterns, what) in self.sheet.ends().iter().zip(["finishes", "ends abruptly"]) {
            let patterns: Vec<String> = patterns.iter().map(|it| self.with_conditions(it)).collect();
            legend.extend(
                (!patterns.is_empty()).then(|| format!("The run {what} at {}.", patterns.join(" or "))),
            );
        }
        legend.extend(self.sheet.has_contexts().then(|| "□: The hole of a context.".into()));
        legend
    }
}
