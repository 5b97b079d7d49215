//! The rule names that an answer gives for a step, and whether they fit it.

use crate::run::machine::Rulebook;
use crate::semantics::Rule;
use crate::syntax::text::quoted;

const FILLERS: [&str; 11] =
    ["by", "using", "via", "with", "rule", "rules", "axiom", "and", "the", "then", "from"];
const REASONS: [&str; 4] = ["since", "because", "as", "where"];

#[derive(Clone, Debug, PartialEq)]
pub enum Label {
    Rule(Rule),
    /// `if`, without saying which.
    Conditional,
    Unknown(String),
}

impl Label {
    fn known(typed: &str) -> Option<Self> {
        let is_conditional = ["if", "if_sos", "if_rs"].contains(&typed.to_lowercase().as_str());
        Rule::from_typed(typed).map(Self::Rule).or(is_conditional.then_some(Self::Conditional))
    }

    fn fits(&self, rule: Rule) -> bool {
        match self {
            Self::Rule(Rule::Comp) => matches!(rule, Rule::Comp1 | Rule::Comp2 | Rule::CompSkip),
            Self::Rule(named) => *named == rule,
            Self::Conditional => matches!(rule, Rule::IfTrue | Rule::IfFalse),
            Self::Unknown(_) => false,
        }
    }

    fn name(&self, book: &Rulebook) -> String {
        match self {
            Self::Rule(rule) => book.schema(*rule).name.clone(),
            Self::Conditional => "if".into(),
            Self::Unknown(word) => quoted(word),
        }
    }
}

/// The names in a remark. In square brackets, a lone word is a name even if no rule has it.
pub fn read(remark: &str, is_square: bool) -> Vec<Label> {
    let is_square = is_square && !remark.contains(':');
    let remark = remark.split(':').next().unwrap_or_default();
    remark.split([',', ';', '/', '+', '&']).flat_map(|phrase| read_phrase(phrase, is_square)).collect()
}

fn read_phrase(phrase: &str, is_square: bool) -> Vec<Label> {
    let words = phrase.split_whitespace().take_while(|word| !REASONS.contains(word));
    let words: Vec<_> = words.filter(|word| !is_filler(word)).collect();
    if let Some(whole) = Label::known(&words.concat()) {
        return vec![whole];
    }
    match words.as_slice() {
        [word] if is_square && word.starts_with(char::is_alphabetic) => vec![Label::Unknown((*word).into())],
        _ => words.into_iter().map(Label::known).collect::<Option<_>>().unwrap_or_default(),
    }
}

pub fn is_filler(word: &str) -> bool {
    FILLERS.contains(&word.to_lowercase().as_str())
}

/// Any of a step's rules may be named, from the conclusion up or from the axiom down.
pub fn fault_in_step(labels: &[Label], rules: &[Rule], book: &Rulebook) -> Option<String> {
    let follows = |mut rules: &mut dyn Iterator<Item = &Rule>| {
        labels.iter().all(|label| Iterator::any(&mut rules, |rule| label.fits(*rule)))
    };
    if follows(&mut rules.iter()) || follows(&mut rules.iter().rev()) {
        return None;
    }
    let stray = labels.iter().find(|label| !rules.iter().any(|rule| label.fits(*rule)));
    let (right, axiom) = (book.list(rules), book.schema(*rules.last()?));
    let fault = match stray {
        Some(Label::Rule(Rule::Comp1)) if rules.contains(&Rule::Comp2) => {
            "the rule is comp², not comp¹: the first statement finishes in this step".into()
        }
        Some(Label::Rule(Rule::Comp2)) if rules.contains(&Rule::Comp1) => {
            "the rule is comp¹, not comp²: something of the first statement is left after this step".into()
        }
        Some(unknown @ Label::Unknown(_)) => {
            format!("no rule is called {}: this step is by {right}", unknown.name(book))
        }
        Some(stray) => {
            format!("this step is by {right}, and does not use {}. {}", stray.name(book), axiom.meaning)
        }
        None => format!("the rules, from the conclusion up to the axiom, are {right}"),
    };
    Some(format!("The configuration is right, but {}.", fault.trim_end_matches('.')))
}

/// For an arrow of several steps, whose axioms these are.
pub fn fault_in_steps(labels: &[Label], axioms: &[Rule], book: &Rulebook) -> Option<String> {
    let is_used =
        |label: &&Label| axioms.iter().chain(&[Rule::Comp1, Rule::Comp2]).any(|rule| label.fits(*rule));
    let stray = labels.iter().find(|label| !is_used(label))?;
    Some(format!("The configuration is right, but no step on the way to it uses {}.", stray.name(book)))
}
