//! The machine and the natural evaluator are shortcuts: they must do just what the bundled rule files say.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::{Sample, for_each_language, notation_of, read, samples};
use crate::load::EXAMPLES;
use crate::rules::view::{View, inferences};
use crate::rules::{Clause, Configuration, End, Feed, Record, Recording, Setup, Term, bundled, read_program};
use crate::semantics::{Evaluation, Limits, Machine, Outcome, Reach, Recorder, Settings, Window};
use crate::syntax::language::Language;
use crate::syntax::value::Value;
use crate::syntax::{Look, Printer, Source, render_diagnostics};

for_each_language!(the_shortcuts_follow_the_files);

const MOST_STEPS: u64 = 80;

/// Programs for the rules that random ones seldom reach. They run under every variant.
fn rare_programs(language: Language) -> &'static [&'static str] {
    match language {
        Language::While => &[
            "while false do skip; while true do x := 1 / 0",
            "while 1 < 0 do skip; while 0 < 1 do abort",
            "x := 0; repeat x := x + 1 until x = 2",
            "x10 := 1; x2 := -2; print 'a \"b\", c: ', x2 < 0, x2 > 0, '', \"x2\"; print_state",
            "¬(-(1) = 1) ∧ (false ∨ true) ∧ (false ∧ true ∨ (true ∨ false))",
        ],
        Language::L => &[
            "while 0 do skip od; while 1 do x := 1 / 0 od",
            "while 1 < 0 do skip od",
            "x := 0; repeat x := x + 1 until x == 2",
            "!(-(1) == 1) && !2",
        ],
        Language::Expr4 => &["f() <= 1. let x = f() in If Not F Then x Else 2"],
        Language::Proc => &[
            "begin skip end; begin begin var x = 1 in return to l end end",
            "begin var x = 0 in while (true) do begin proc p(p) { x := x + 1 } in 1: call p(x) end; return to 1 done end",
            "begin var x = 0; proc p(y) { begin var z = y in x := z end } in while (x < 2 ∧ ¬false) do l: call p(x + 1) done end",
        ],
        Language::Mpl1 | Language::Mpl2 => &[
            "(program p)",
            "(program p (var x int) (if x then) (if 0 then (var y int) else) (if x then else) (while x do))",
            "(program p (var x int) (block (var y int) (var y element)) (x := true))",
        ],
    }
}

/// Whether the file's configurations hold the term just as the machine prints it.
fn prints_as_the_machine(language: Language) -> bool {
    matches!(language, Language::While | Language::L)
}

/// A rule as it is written: its file, its line and its name.
type Place = (String, usize, String);

type State = BTreeMap<String, String>;

fn the_shortcuts_follow_the_files(language: Language) {
    let examples =
        EXAMPLES.iter().filter(|it| it.file.ends_with(&format!(".{}", language.id()))).map(|it| it.text);
    let rare = rare_programs(language).iter().copied().chain(examples).map(|text| Sample {
        text: text.to_string(),
        program: read(text, notation_of(language)),
        settings: Settings::default(),
    });
    let rare: Vec<Sample> = rare.filter(|sample| !sample.program.has_constructs()).collect();
    let random = samples(language).enumerate().flat_map(|(index, sample)| {
        sample.variants().cycle().skip(index % 8).take(1).map(move |settings| (sample, settings))
    });
    let (mut written, mut fired) = (BTreeSet::new(), BTreeSet::new());
    for (sample, settings) in random.chain(rare.iter().flat_map(|it| it.variants().map(move |own| (it, own))))
    {
        let mut trial = Trial::new(sample, settings, &mut fired);
        trial.step_together();
        trial.derive_together();
        written.extend(trial.setup.definition.named_rules().map(|(_, clause, _)| trial.place(clause)));
    }
    assert_eq!(written.difference(&fired).collect::<Vec<_>>(), [] as [&Place; 0], "these never fire");
}

struct Trial<'a> {
    sample: &'a Sample,
    settings: Settings,
    setup: Arc<Setup>,
    fired: &'a mut BTreeSet<Place>,
    about: String,
}

impl<'a> Trial<'a> {
    fn new(sample: &'a Sample, settings: Settings, fired: &'a mut BTreeSet<Place>) -> Self {
        let (name, about) =
            (bundled::name_under(sample.program.language, settings.rules), sample.describe(&settings));
        let switches = Vec::from_iter(settings.fine.then(|| "--fine".to_owned()));
        let definition = bundled::definition(name, &switches).unwrap_or_else(|refusal| {
            panic!("{}", render_diagnostics(&refusal.diagnostics, &refusal.source, Look::default()))
        });
        let parsed = read_program(&definition, &Source::new("test", sample.text.as_str()), None);
        let program = parsed.program.unwrap_or_else(|| panic!("{:?}{about}", parsed.diagnostics));
        // The limits count other things in the two engines, so only the machine is held to them.
        let unlimited = Settings { limits: Limits::default(), ..settings.clone() };
        let setup = Setup::new(&definition, &program, &unlimited).expect(&about);
        Self { sample, settings, setup, fired, about }
    }

    fn language(&self) -> Language {
        self.sample.program.language
    }

    fn place(&self, clause: &Clause) -> Place {
        let source = &self.setup.definition.files[clause.written.file].source;
        let line = source.line_of(clause.written.text.head.start as usize);
        (source.name.clone(), line, clause.rule.as_ref().unwrap().id.clone())
    }

    /// Each rule that a derivation shows, conclusion first, with the index of the one below it.
    fn rules_of(&mut self, proof: Record) -> Vec<(String, Option<usize>)> {
        let mut waiting = vec![proof];
        while let Some(record) = waiting.pop() {
            self.fired.insert(self.place(record.clause()));
            waiting.extend(record.premises());
        }
        let id = |record: Record| record.clause().rule.as_ref().unwrap().id.clone();
        inferences(proof).into_iter().map(|it| (id(it.record), it.parent)).collect()
    }

    fn spell(&self, file: &Configuration, term: Term) -> String {
        View::new(&self.setup, file.heap(), None).spell(term, None)
    }

    fn spell_all<'v>(&self, values: impl IntoIterator<Item = &'v Value>) -> Vec<String> {
        values.into_iter().map(|value| value.spell(self.language())).collect()
    }

    fn state_of(&self, file: &Configuration) -> Option<State> {
        let (heap, map) = file.variables();
        let view = View::new(&self.setup, &heap, None);
        Some(
            heap.entries(map?)
                .map(|(name, value)| (view.spell(name, None), view.spell(value, None)))
                .collect(),
        )
    }

    /// An expression ends in its value, and a statement in its variables.
    fn compare_results(&self, file: &Configuration, value: Option<&Value>, state: Vec<(String, Value)>) {
        if let Some(value) = value {
            return assert_eq!(self.spell(file, file.term()), value.spell(self.language()), "{}", self.about);
        }
        let state = state.into_iter().map(|(name, value)| (name, value.spell(self.language())));
        assert_eq!(self.state_of(file), Some(state.collect()), "{}", self.about);
    }

    fn compare_configurations(&self, file: &Configuration, machine: &Machine, place: &str) {
        assert_eq!(file.read, machine.now.read, "{place}");
        if machine.value().is_none() {
            let state = machine.variables().map(|it| (it.name.to_owned(), it.value.spell(self.language())));
            assert_eq!(self.state_of(file), Some(state.collect()), "{place}");
        }
        if prints_as_the_machine(self.language()) {
            let own = machine.configuration(Reach::Whole);
            let printed = own.term.map(|term| Printer::new(&own.terms, self.language()).text(term));
            assert_eq!(file.term_and_state().0.map(|term| self.spell(file, term)), printed, "{place}");
        }
    }

    fn step_together(&mut self) {
        let input = self.settings.input.clone().unwrap_or_default();
        let feed = Feed { value_at: &|index| input.get(index).cloned(), may_grow: false };
        let mut machine = Machine::new(&self.sample.compile(&self.settings));
        let mut file = Configuration::new(&self.setup).expect(&self.about);
        while machine.steps() < MOST_STEPS {
            let place = format!("after step {}{}", machine.steps(), self.about);
            self.compare_configurations(&file, &machine, &place);
            file.begin(Some(Recording::within(usize::MAX, usize::MAX))).expect(&place);
            let (derivation, step) = match (machine.derive(Reach::Whole), file.search.solve(0, feed)) {
                (Ok(derivation), Ok(step)) => (derivation, step),
                (Err(halt), _) if halt.outcome() == Outcome::Limit => return,
                (Err(halt), Err(end)) => {
                    assert_eq!(outcome_of(file.settle(end)), halt.outcome(), "{place}");
                    if halt.outcome() == Outcome::Terminal {
                        self.compare_results(&file, machine.value(), machine.result());
                    }
                    return;
                }
                (own, step) => {
                    panic!("{:?} against the file's {:?} {place}", own.map(|it| it.rules()), step.err())
                }
            };
            let rules: Vec<_> =
                self.rules_of(file.search.record(step.proof)).into_iter().map(|it| it.0).collect();
            assert_eq!(rules, derivation.rules().iter().map(|it| it.id()).collect::<Vec<_>>(), "{place}");
            let mut other = file.clone();
            other.begin(None).expect(&place);
            assert!(other.search.solve(1, feed).is_err(), "the file has a second step {place}");
            let written: Vec<_> = file.take(step).into_iter().map(|it| self.spell(&file, it)).collect();
            assert_eq!(written, self.spell_all(derivation.event.value_written()), "{place}");
            machine = derivation.next;
        }
    }

    fn derive_together(&mut self) {
        let (mut evaluation, mut output) =
            (Evaluation::new(&self.sample.program, &self.settings), Vec::new());
        let outcome = evaluation.run(u64::MAX, &mut output).unwrap().outcome();
        if outcome == Outcome::Limit {
            return;
        }
        let input = self.settings.input.clone().unwrap_or_default();
        let feed = Feed { value_at: &|index| input.get(index).cloned(), may_grow: false };
        let mut file = Configuration::new(&self.setup).expect(&self.about);
        let entry = self.setup.natural().expect(&self.about);
        let mut goal = file.search.enter(entry).expect(&self.about);
        goal.push(Term::count(0));
        file.search.begin_big_step(entry.relation, &goal, Some(Recording::within(usize::MAX, usize::MAX)));
        let solution = match file.search.solve(0, feed) {
            Ok(solution) => solution,
            Err(end) => return assert_eq!(outcome_of(end), outcome, "{}", self.about),
        };
        assert_ne!(outcome, Outcome::Stuck, "{}", self.about);

        let window = Window { levels: u64::MAX, judgements: usize::MAX, values: Some(0), can_expand: false };
        let start = Evaluation::new(&self.sample.program, &self.settings).into();
        let tree = Recorder::new(start, window).advance(u64::MAX).unwrap();
        let own: Vec<_> =
            tree.judgements.iter().map(|it| (it.rule.unwrap().id().to_owned(), it.parent)).collect();
        assert_eq!(self.rules_of(file.search.record(solution.proof)), own, "{}", self.about);
        let written: Vec<_> = file.take(solution).into_iter().map(|it| self.spell(&file, it)).collect();
        assert_eq!(written, self.spell_all(&output), "{}", self.about);
        assert_eq!(input.len() - file.read, evaluation.unread_input().count(), "{}", self.about);
        let is_abrupt = file.settle(End::Stuck { has_starved: false }) == End::Abrupt;
        assert_eq!(is_abrupt, outcome == Outcome::Abrupt, "{}", self.about);
        self.compare_results(&file, evaluation.value(), evaluation.result());
    }
}

fn outcome_of(end: End) -> Outcome {
    match end {
        End::Final => Outcome::Terminal,
        End::Abrupt => Outcome::Abrupt,
        End::Stuck { .. } | End::NoSuchStep => Outcome::Stuck,
        End::Stopped(_) => Outcome::Limit,
    }
}
