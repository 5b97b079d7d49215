//! The table of rules: each language's premises and conclusions, as a course would print them.

mod natural;
mod reduction;

use super::dialect::Dialect;
use super::letters::Letters;
use super::rule::Rule;
use super::settings::RuleSet;
use crate::syntax::language::Language;
use crate::syntax::term::Terms;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Schema {
    pub rule: Rule,
    pub premises: Vec<String>,
    pub conclusion: String,
    pub condition: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Table {
    pub reduction: Vec<Schema>,
    pub natural: Vec<Schema>,
    /// What the letters stand for.
    pub legend: Vec<String>,
    language: Language,
}

/// A rule, its premises, its conclusion and its side condition. `{…}` is filled in by [`Writer::fill`].
type Row = (Rule, &'static [&'static str], &'static str, &'static str);

struct Writer {
    language: Language,
    dialect: Dialect,
    rules: RuleSet,
}

impl Table {
    pub fn of(language: Language, rules: RuleSet) -> Self {
        let dialect = Dialect::of(language);
        let writer = Writer { language, dialect, rules: dialect.fixed_rules.unwrap_or(rules) };
        let write = |rows: Vec<Row>| rows.into_iter().map(|row| writer.schema(row)).collect();
        Self {
            reduction: write(reduction::rows(&writer)),
            natural: write(natural::rows(&writer)),
            legend: legend(language).iter().map(|line| line.to_string()).collect(),
            language,
        }
    }

    /// With letters that stay apart when they are spelled in ASCII.
    pub fn for_ascii(mut self) -> Self {
        let letters = Letters { terms: &Terms::default(), language: self.language, ascii: true };
        let schemas = self.reduction.iter_mut().chain(&mut self.natural);
        let texts = schemas
            .flat_map(|it| it.premises.iter_mut().chain([&mut it.conclusion]).chain(&mut it.condition));
        texts.chain(&mut self.legend).for_each(|text| *text = letters.respell(text));
        self
    }
}

impl Writer {
    fn schema(&self, (rule, premises, conclusion, condition): Row) -> Schema {
        Schema {
            rule,
            premises: premises.iter().map(|premise| self.fill(premise)).collect(),
            conclusion: self.fill(conclusion),
            condition: (!condition.is_empty()).then(|| self.fill(condition)),
        }
    }

    /// Spells the shared constructs in this language. `{done σ}` is a finished statement under these rules.
    fn fill(&self, template: &str) -> String {
        let holes = ["{if}", "{unfolded}", "{while}", "{assign}", "{;}", "{holds}", "{fails}"];
        let sorted = ["B⟦b⟧σ = tt", "B⟦b⟧σ = ff"];
        let (forms, [holds, fails]) = match self.language {
            Language::While | Language::Expr4 => (
                ["if b then S₁ else S₂", "if b then (S; {while}) else skip", "while b do S", "x := a", ";"],
                sorted,
            ),
            Language::L => (
                [
                    "if b then S₁ else S₂ fi",
                    "if b then S; {while} else skip fi",
                    "while b do S od",
                    "x := a",
                    ";",
                ],
                ["A⟦b⟧σ ≠ 0", "A⟦b⟧σ = 0"],
            ),
            Language::Proc => {
                (["if (b) then { S₁ } else { S₂ }", "", "while (b) do S done", "x := a", ";"], sorted)
            }
            Language::Mpl1 | Language::Mpl2 => (
                ["(if b then S₁ else S₂)", "(if b then S, {while})", "(while b do S)", "(x := a)", ","],
                ["A⟦b⟧σ ≠ und", "A⟦b⟧σ = und"],
            ),
        };
        let forms = forms.into_iter().chain([holds, fails]);
        let text = holes
            .into_iter()
            .zip(forms)
            .fold(template.to_owned(), |text, (hole, form)| text.replace(hole, form));
        let decided =
            if self.dialect.short_circuits { ". false ∧ b and true ∨ b need no v₂" } else { "" };
        let text = text.replace("{decided}", decided).replace("{σ}", self.dialect.state_letter);
        let Some((before, state)) = text.split_once("{done ") else { return text };
        let state = state.trim_end_matches('}');
        if self.rules.finishes_as_skip() {
            format!("{before}⟨skip, {state}⟩")
        } else {
            format!("{before}{state}")
        }
    }
}

fn legend(language: Language) -> &'static [&'static str] {
    const CONTEXT: &str = "E is the term around the leftmost variable or operator that can take a step.";
    const FINE: &str = "Inside a statement, var and op are steps only with --fine.";
    const MPL: &str =
        "σ is the conceptual state, and r is σ′ or (σ′, und). Branches and loop bodies are blocks.";
    match language {
        Language::While => &[
            "A⟦a⟧σ and B⟦b⟧σ are the values of expressions. i and o are the input and the output.",
            CONTEXT,
            FINE,
        ],
        Language::L => &[
            "σ is ⟨s, i, o⟩: the state, the unread input and the output. σ[x ↦ v] changes s.",
            CONTEXT,
            FINE,
        ],
        Language::Expr4 => {
            &["E is the term around the leftmost redex, and holds no let's body. v is a value."]
        }
        Language::Proc => &[
            "σ is (ρ, s): an environment and a store. σ[x ↦ v] changes s at ρ(x). σ + (x ↦ v) binds x to an unused location that holds v.",
            "R is return to l, or R; S. A result r is σ′, or (σ′, l) while returning to l. Inside a block, d in S steps as d; S does.",
            CONTEXT,
            FINE,
        ],
        Language::Mpl1 => &[
            MPL,
            "The top-level vars move to the front. Other vars, and a block's brackets, take no step.",
            CONTEXT,
            FINE,
        ],
        Language::Mpl2 => &[MPL, "The top-level vars move to the front. U is und, or U, S.", CONTEXT, FINE],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_lists_every_rule() {
        let manual = include_str!("../../../docs/languages.md");
        for (language, rules) in
            Language::ALL.into_iter().flat_map(|language| RuleSet::ALL.map(|rules| (language, rules)))
        {
            let table = Table::of(language, rules);
            for schema in table.reduction.iter().chain(&table.natural) {
                assert!(manual.contains(&format!("`{}`", schema.rule.id())), "{}", schema.rule.id());
                assert!(!format!("{schema:?}").contains("{done"), "{schema:?}");
            }
        }
    }
}
