//! Checks a hand-written derivation sequence against the true one, comparing terms and states.

mod claim;
mod definitions;
mod entry;
mod labels;
mod page;
mod position;
mod scan;
mod slips;
mod term;
mod text;
mod walk;

use claim::Reader;
use walk::Walk;

use crate::semantics::{RuleSet, Settings};
use crate::syntax::Source;
use crate::syntax::language::Language;
use crate::syntax::term::Program;

pub const LANGUAGES: [Language; 2] = [Language::While, Language::L];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Right,
    Wrong,
    /// Right as far as it goes, or as far as it could be checked.
    Incomplete,
    Unreadable,
}

impl Verdict {
    pub const ALL: [Self; 4] = [Self::Right, Self::Wrong, Self::Incomplete, Self::Unreadable];

    pub fn id(self) -> &'static str {
        match self {
            Self::Right => "right",
            Self::Wrong => "wrong",
            Self::Incomplete => "incomplete",
            Self::Unreadable => "unreadable",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Mark {
    pub verdict: Verdict,
    pub reason: String,
    /// The first step of the run that is wrong or missing.
    pub step: Option<u64>,
    pub line: Option<usize>,
    /// The last configuration that was right.
    pub from: Option<String>,
    pub written: Option<String>,
    pub expected: Option<String>,
    /// The steps at which the answer slips.
    pub slips: Vec<u64>,
    /// Each line that could not be checked, and why.
    pub unchecked: Vec<(usize, String)>,
}

impl Mark {
    pub fn new(verdict: Verdict, reason: impl Into<String>) -> Self {
        Self {
            verdict,
            reason: reason.into(),
            step: None,
            line: None,
            from: None,
            written: None,
            expected: None,
            slips: Vec::new(),
            unchecked: Vec::new(),
        }
    }

    fn unreadable(line: usize, reason: String) -> Self {
        Self { line: Some(line), ..Self::new(Verdict::Unreadable, reason) }
    }
}

/// The limit on steps in `settings` bounds the search that `⇛*` asks for.
pub fn grade(program: &Program, settings: &Settings, answer: &Source) -> Mark {
    let answer = match page::read(&answer.text).and_then(|page| scan::scan(&page.text, program)) {
        Ok(answer) if answer.entries.is_empty() => {
            return Mark::new(Verdict::Unreadable, "it holds no configuration such as ⟨x := 1, [x ↦ 0]⟩");
        }
        Ok(answer) => answer,
        Err((line, why)) => return Mark::unreadable(line, why),
    };
    let mut reader = Reader::new(program, settings, &answer.definitions);
    let mut mark_under =
        |settings: &Settings| Walk::new(program, settings).mark(&answer.entries, &mut reader);
    let mut mark = mark_under(settings);
    if mark.verdict == Verdict::Right || mark.verdict == Verdict::Unreadable || mark.step == Some(0) {
        return mark;
    }
    let others =
        [settings.fine, !settings.fine].into_iter().flat_map(|fine| RuleSet::ALL.map(|rules| (rules, fine)));
    let others = others.filter(|other| *other != (settings.rules, settings.fine));
    let verdicts: Vec<_> = others
        .filter(|_| mark.verdict == Verdict::Wrong || mark.written.is_none())
        .map(|(rules, fine)| (mark_under(&Settings { rules, fine, ..settings.clone() }), rules, fine))
        .collect();
    let is_better = |other: &Mark| {
        other.verdict == Verdict::Incomplete && other.written.is_none() && mark.verdict == Verdict::Wrong
    };
    let best = verdicts
        .iter()
        .find(|it| it.0.verdict == Verdict::Right)
        .or(verdicts.iter().find(|it| is_better(&it.0)));
    if let Some((other, rules, fine)) = best {
        let rules = (*rules != settings.rules).then(|| format!("under --rules {}", rules.id()));
        let fine =
            (*fine != settings.fine).then(|| format!("{} --fine", if *fine { "with" } else { "without" }));
        let options = rules.into_iter().chain(fine).collect::<Vec<_>>().join(" ");
        let so_far = if other.verdict == Verdict::Right { "" } else { " as far as it goes" };
        mark.reason += &format!(" The answer would be right{so_far} {options}.");
    }
    mark
}
