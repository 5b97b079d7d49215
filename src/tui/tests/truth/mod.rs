//! Holds what Program, Next step, History and the quiz say to the run itself.
//!
//! It reads only the drawn screen, and knows only the source, the JSON trace and what expressions give when they
//! are run. So it holds for whatever engine stands behind the panes.

macro_rules! regex {
    ($pattern:literal) => {{
        static PATTERN: std::sync::LazyLock<regex::Regex> =
            std::sync::LazyLock::new(|| regex::Regex::new($pattern).unwrap());
        &*PATTERN
    }};
}

mod choices;
mod conditions;
mod history;
mod mark;
mod next_step;
mod quiz;
mod reading;
mod rule_files;
mod run;
mod screen;

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};

use self::run::{Line, Run};
use self::screen::{Screen, Student};
use crate::testing::languages::typed_programs;

const MOST_STEPS: u64 = 60;
const PROGRAMS: usize = 96;
/// How often each kind of step is looked at under each `--rules` and `--fine`.
const VISITS: usize = 2;

/// How often each kind of claim was checked.
type Tally = RefCell<BTreeMap<&'static str, usize>>;

/// One configuration, as it is shown and as it is.
struct Scene<'a> {
    run: &'a Run,
    step: usize,
    screen: Screen,
    tally: &'a Tally,
}

impl Scene<'_> {
    fn now(&self) -> &Line {
        &self.run.lines[self.step]
    }

    fn next(&self) -> &Line {
        &self.run.lines[self.step + 1]
    }

    fn term(&self) -> &str {
        self.now().term.as_deref().unwrap_or_default()
    }

    fn axiom(&self) -> &str {
        self.run.axiom(self.step).unwrap_or("stuck")
    }

    fn language(&self) -> &str {
        &self.run.ending.language
    }

    fn evaluate(&self, expression: &str) -> Option<String> {
        self.run.evaluate(expression, &self.now().state)
    }

    #[track_caller]
    fn claim(&self, kind: &'static str, is_true: bool, said: &str) {
        if !is_true {
            self.fail(&format!("a false {kind}"), said);
        }
        *self.tally.borrow_mut().entry(kind).or_default() += 1;
    }

    /// An expression that is cut short cannot be run.
    #[track_caller]
    fn claim_value(&self, kind: &'static str, expression: &str, value: &str) {
        if !expression.contains('…') {
            let is_true = reading::is_value(value, self.evaluate(expression).as_deref());
            self.claim(kind, is_true, &format!("{expression} is {value}"));
        }
    }

    #[track_caller]
    fn fail(&self, fault: &str, said: &str) -> ! {
        panic!("{fault}: {said:?}, at step {} of\n{}\n{}", self.step, self.run.text, self.screen.text())
    }
}

/// Looks at each step of the program that `is_wanted`.
fn examine(text: &str, tally: &Tally, mut is_wanted: impl FnMut(&Run, usize) -> bool) {
    let run = Run::of(text, MOST_STEPS).unwrap_or_else(|| panic!("this is no program:\n{text}"));
    let mut student = Student::open(text, MOST_STEPS).unwrap();
    let mut names = HashMap::new();
    let last = run.lines.len() - 1;
    // The debugger asks for missing input, and so is not stuck on it.
    let is_stuck = run.ending.outcome == "stuck" && !run.ending.reason.as_ref().unwrap().contains("no input");
    for step in (0..last + usize::from(is_stuck)).filter(|step| is_wanted(&run, *step)) {
        // By way of the step after, which History then lists. Esc declines to give an unbound variable a value.
        let screen = student.press(&format!(":{}\n\x1b:{step}\n\x1b", last.min(step + 1))).look();
        let mut scene = Scene { run: &run, step, screen, tally };
        let mark = mark::read(&scene);
        if step < last {
            mark::check(&scene, &mark);
            next_step::check(&scene, &mark, &mut names);
            history::check(&scene, &mark);
        } else {
            next_step::check_stuck(&scene);
        }
        quiz::check(&mut scene, &mark, &mut student);
    }
}

/// `written` holds what the random programs lack, and is looked at in full.
fn check(language: &str, written: &[&str], own_claims: &[&str]) {
    let tally = Tally::default();
    for text in written {
        examine(&format!("// whilst: --lang {language} {text}"), &tally, |_, _| true);
    }
    let mut visits: HashMap<_, usize> = HashMap::new();
    for (variant, text) in typed_programs(language).take(PROGRAMS) {
        examine(&text, &tally, |run, step| {
            let seen = visits.entry((variant, run.axiom(step).map(str::to_owned))).or_default();
            *seen += 1;
            // Not only the first steps of a run.
            *seen % 3 == 1 && *seen < 3 * VISITS
        });
    }
    let tally = tally.into_inner();
    println!("{language}: {} claims, {tally:?}", tally.values().sum::<usize>());
    for kind in EVERYWHERE.iter().chain(own_claims) {
        assert!(tally.contains_key(kind), "no {kind} was met in {language}: {tally:?}");
    }
}

const EVERYWHERE: &[&str] = &[
    "pointer",
    "marked test",
    "marked expression",
    "list of rules",
    "judgement",
    "prime",
    "meaning",
    "look-up",
    "default",
    "operation",
    "rule in History",
    "value in History",
    "binding in History",
    "right answer",
    "value in the quiz",
    "form that is lacking",
    "failing condition",
    "missing value",
];
const IMPERATIVE: &[&str] = &[
    "marked statement",
    "evaluation",
    "worked evaluation",
    "update",
    "statement in History",
    "sequence rule",
];
const STUCK: &[&str] = &["reason for sticking", "failing premise"];

const TWO_LOOPS: &str = "while x < 1 do (x := x + 100000000000 - 99999999999; y := y + 100000000000 - 99999999999); \
     while y < 2 do (y := y + 100000000000 - 99999999999; x := x + 100000000000 - 99999999999)";

#[test]
fn in_while() {
    let written = [
        "--set x=0\nif x > 0 then\n  y := 1;\ny := 10 / x",
        "--set x=0 --fine\nif x ≠ 0 ∧ 10 / x > 1 then y := 1 else y := 2",
        DEFAULTED,
        &format!("--set x=0,y=0\n{TWO_LOOPS}"),
    ];
    let own = ["untyped skip", "short circuit", "input", "output", "line in History", "name"];
    check("while", &written, &[IMPERATIVE, STUCK, &own].concat());
}

#[test]
fn in_l() {
    let written =
        ["--input 0\nread (x);\nif x != 0 && 10 / x > 1 then write (1) else write (0) fi", DEFAULTED];
    let own = ["untyped skip", "input", "output", "line in History", "advice"];
    check("l", &written, &[IMPERATIVE, STUCK, &own].concat());
}

#[test]
fn in_expr4() {
    let written =
        ["\nscale(x) <= x * k.\nlet k = 2 in\n  scale(1) + (let k = 100 in scale(3))", "--default 7\nu + 1"];
    check("expr4", &written, &[STUCK, &["declaration of a function"]].concat());
}

#[test]
fn in_proc() {
    let written = [
        "\nbegin var x = 0; proc add(a) { x := x + a } in\n  begin var x = 100 in l: call add(5) end\nend",
        "--default 7 --fine\nbegin var x = u in skip end",
    ];
    let own = ["whole state", "new variable", "change of scope", "marked way out"];
    check("proc", &written, &[IMPERATIVE, STUCK, &own].concat());
}

#[test]
fn in_mpl1() {
    check("mpl1", &[UNDECLARED], &[IMPERATIVE, &["new variable"]].concat());
}

#[test]
fn in_mpl2() {
    let own = ["whole state", "new variable", "change of scope", "marked way out", "line in History"];
    check("mpl2", &[UNDECLARED], &[IMPERATIVE, &own].concat());
}

const DEFAULTED: &str = "--default 7 --fine\nx := u";
const UNDECLARED: &str = "--fine\n(program t (var x element) (x := u))";
