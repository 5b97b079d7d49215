//! What a class was asked to derive. Built once, for all its answers.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;
use std::sync::Arc;

use super::answer::Notation;
use super::answer::text::unescaped;
use super::compare::{Likeness, Term, find_tokens, ungrouped};
use super::position::Position;
use crate::run::{
    About, Around, Choices, Formula, Halt, Part, RuleSet, Semantics, Settings, StateView, Tree, Window,
};
use crate::syntax::language::Language;
use crate::syntax::term::{Node, Program};
use crate::syntax::value::Value;
use crate::syntax::{Printer, normal_name, to_ascii};
use crate::timeline::{SLICE, Timeline};

/// The work that one answer may take, for each step that it may be followed for. A unit is about a byte handled.
const WORK_OF_A_STEP: u64 = 60;
/// What is left to an answer that has run into a limit once, and would most likely do so again.
const WORK_AFTER_A_LIMIT: u64 = 2_000_000;
/// A fault is looked into at length, so an answer is marked for only a few hundred.
pub(super) const WORK_OF_A_FAULT: usize = 300_000;
const FEWEST_STEPS: u64 = 1_000_000;
/// The bytes of true terms whose readings are kept from one answer to the next.
const MOST_REMEMBERED: usize = 1 << 22;
const MOST_CLAIMS_KEPT: usize = 50_000;

/// What the lecturer asks of an answer.
#[derive(Clone, Copy, Debug, Default)]
pub struct Demands {
    /// Only the first so many steps.
    pub steps: Option<u64>,
    /// No arrow may stand for several.
    pub every_step: bool,
    /// `;` may group either way.
    pub loose_brackets: bool,
}

/// By their texts, with the bytes of those.
type TrueTerms = (HashMap<String, Option<Rc<Term>>>, usize);
/// By how many are passed over, and the levels and judgements recorded.
type Derivations = HashMap<(usize, u64, usize), Option<Rc<Tree>>>;

pub struct Exercise {
    pub(super) semantics: Arc<dyn Semantics>,
    pub(super) program: Program,
    pub(super) settings: Settings,
    pub(super) demands: Demands,
    pub(super) notation: Notation,
    pub(super) start: Position,
    /// The first configuration, or under rules with no small steps the program's judgement.
    pub(super) start_formula: Formula,
    pub(super) start_states: Vec<StateView>,
    pub(super) state_letter: String,
    pub(super) uses_streams: bool,
    /// Whether a run may make terms that no program can hold.
    pub(super) has_forms_of_runs: bool,
    /// What a variable reads as before it is given a value.
    pub(super) default: Option<String>,
    /// The program on one line.
    pub(super) text: String,
    tokens: Vec<String>,
    /// The program's names, also by the way that `--ascii` spells them.
    spellings: HashMap<String, String>,
    work_left: Cell<u64>,
    true_terms: RefCell<TrueTerms>,
    variants: OnceCell<Vec<Self>>,
    derivations: RefCell<Derivations>,
    never_ends: OnceCell<bool>,
}

impl Exercise {
    /// The limit on steps in `settings` bounds the search that `⇛*` asks for.
    pub fn new(
        semantics: &Arc<dyn Semantics>,
        program: &Program,
        settings: &Settings,
        demands: Demands,
    ) -> Self {
        // Any legal run is right, whichever the options would choose.
        let (about, settings) =
            (semantics.about(), Settings { choices: Choices::default(), ..settings.clone() });
        let start = Position::new(semantics.start(program, &settings));
        let root = Window { levels: 0, judgements: 1, values: None, can_expand: false };
        let judgement =
            (!about.has_steps).then(|| big_step_tree(&**semantics, program, &settings, 0, root)).flatten();
        let start_formula = judgement
            .and_then(|it| it.claims.into_iter().next())
            .map_or_else(|| start.formula(), |it| it.judgement);
        let text = Printer::new(&program.terms, about.spelling).whole().text(program.root);

        let names = || program.terms.names().chain(settings.initial.iter().map(|(name, _)| name.as_str()));
        let spelled = names().map(|name| (unescaped(&to_ascii(name)), name.to_owned()));
        let spellings: HashMap<_, _> =
            spelled.chain(names().map(|name| (name.into(), name.into()))).collect();
        let unbound =
            (0..).map(|it| format!("unbound{it}")).find(|it| !spellings.contains_key(it)).unwrap_or_default();
        let read = start.here.probe(&unbound, program).and_then(|probe| start.here.value_of(&probe));
        let default = settings.default.clone().or(read.ok().filter(Value::is_integer));
        Self {
            notation: Notation::new(about, program, &start_formula, &semantics.sheet(&settings, false)),
            start_states: start_formula.sides().0.iter().filter_map(Part::state).cloned().collect(),
            state_letter: about.state_letter.among(&program.terms, about.spelling, false),
            has_forms_of_runs: !matches!(about.spelling, Language::While | Language::L)
                || about.has_free_forms
                || program.nodes().any(|node| matches!(node, Node::Form(..) | Node::Construct(..))),
            uses_streams: start.here.uses_streams(),
            default: default.map(|value| value.spell(about.spelling)),
            tokens: ungrouped(&text),
            work_left: Cell::new(0),
            true_terms: RefCell::default(),
            variants: OnceCell::new(),
            derivations: RefCell::default(),
            never_ends: OnceCell::new(),
            semantics: Arc::clone(semantics),
            program: program.clone(),
            settings,
            demands,
            start,
            start_formula,
            text,
            spellings,
        }
    }

    pub(super) fn about(&self) -> &About {
        self.semantics.about()
    }

    /// The same program under the other built-in rules, and with or without `--fine`.
    pub(super) fn variants(&self) -> &[Self] {
        self.variants.get_or_init(|| {
            let Settings { rules, fine, .. } = self.settings;
            let sets = RuleSet::ALL.into_iter().filter(|set| self.about().has_rule_sets || *set == rules);
            let others =
                [fine, !fine].into_iter().flat_map(|fine| sets.clone().map(move |rules| (rules, fine)));
            let others = others.filter(|other| *other != (rules, fine) && self.about().counts_fine_steps);
            let settings = others.map(|(rules, fine)| Settings { rules, fine, ..self.settings.clone() });
            settings
                .map(|settings| Self::new(&self.semantics, &self.program, &settings, self.demands))
                .collect()
        })
    }

    /// The program's big-step derivation that comes after `passed` others.
    pub(super) fn derivation(&self, passed: usize, window: Window) -> Option<Rc<Tree>> {
        let mut known = self.derivations.borrow_mut();
        if known.values().flatten().map(|tree| tree.claims.len()).sum::<usize>() > MOST_CLAIMS_KEPT {
            known.clear();
        }
        let record =
            || big_step_tree(&*self.semantics, &self.program, &self.settings, passed, window).map(Rc::new);
        known.entry((passed, window.levels, window.judgements)).or_insert_with(record).clone()
    }

    /// Whether the one run that there is comes back to where it has been.
    pub(super) fn never_ends(&self) -> bool {
        *self.never_ends.get_or_init(|| {
            let mut timeline = Timeline::new(self.start.here.clone());
            timeline.reach(u64::MAX);
            timeline.end().is_some_and(|end| matches!(end.halt, Halt::Loops { has_choices: false, .. }))
        })
    }

    pub(super) fn likeness(&self) -> Likeness<'_> {
        Likeness { semantics: &*self.semantics, is_loose: self.demands.loose_brackets }
    }

    pub(super) fn is_variable(&self, word: &str) -> bool {
        self.spellings.contains_key(&*normal_name(word))
    }

    /// In the order of the program, and then of its start.
    pub(super) fn variables(&self) -> Vec<String> {
        let given = self.settings.initial.iter().map(|(name, _)| name.as_str());
        let mut seen = HashSet::new();
        self.program.terms.names().chain(given).filter(|name| seen.insert(*name)).map(String::from).collect()
    }

    /// The name that a word means.
    pub(super) fn variable(&self, word: &str) -> String {
        let name = normal_name(word);
        self.spellings.get(&*name).cloned().unwrap_or_else(|| name.into())
    }

    /// Whether these signs stand together in the program.
    pub(super) fn holds(&self, tokens: &[String]) -> bool {
        find_tokens(&self.tokens, tokens).is_some()
    }

    /// A long answer gets more, since reading it through is no search.
    pub(super) fn allow_work(&self, bytes: usize, share: u64) {
        let steps = self.settings.limits.last_step().max(FEWEST_STEPS) / share;
        self.work_left.set(steps.saturating_add(bytes as u64).saturating_mul(WORK_OF_A_STEP));
    }

    /// Says whether the answer may take still more.
    pub(super) fn spend(&self, work: usize) -> bool {
        self.work_left.set(self.work_left.get().saturating_sub(work as u64));
        self.work_left.get() > 0
    }

    pub(super) fn meet_limit(&self) {
        self.work_left.set(self.work_left.get().min(WORK_AFTER_A_LIMIT));
    }

    pub(super) fn remembered(&self, text: &str, read: impl FnOnce() -> Option<Rc<Term>>) -> Option<Rc<Term>> {
        if let Some(known) = self.true_terms.borrow().0.get(text) {
            return known.clone();
        }
        let (term, (known, bytes)) = (read(), &mut *self.true_terms.borrow_mut());
        if *bytes > MOST_REMEMBERED {
            (*known, *bytes) = Default::default();
        }
        *bytes += text.len();
        known.insert(text.into(), term.clone());
        term
    }
}

/// The derivation that comes after `passed` others, or the attempt that came nearest to one.
pub fn big_step_tree(
    semantics: &dyn Semantics,
    program: &Program,
    settings: &Settings,
    passed: usize,
    window: Window,
) -> Option<Tree> {
    let goal = semantics.evaluation(program, settings)?.into_goal();
    let mut recording =
        if passed == 0 { goal.record(Around::Goal, window) } else { goal.record_other(passed, window)? };
    std::iter::repeat_with(|| recording.advance(SLICE)).flatten().next()
}
