//! The listed steps, their marks and the list of ends are held to the runs that `--choose` gives.

use std::collections::BTreeSet;

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::reading::{bindings, captures, rule_id, tokens};
use super::rule_files::{check_history, check_next_step, check_quiz};
use super::run::Run;
use super::screen::{Row, Student};
use super::{MOST_STEPS, Scene, Tally};

/// No two assignments have the same target and value, so that a state tells which has run.
const PROGRAMS: [&str; 4] = [
    "x := 0;\n((a := x; x := a + 1)\npar\n(b := x + 5; x := b + 1))",
    "(x := 1\npar x := 2\npar (y := 3 or y := 4))",
    "x := 0; (protect x := 1; y := 2 end\npar\nif x = 0 then z := 3 else z := 4)",
    "x := 0; ((assert x = 1; y := 2)\npar\n(x := 1; x := 3))",
];

fn run(text: &str, choices: &[u32]) -> Option<Run> {
    Run::choosing(text, MOST_STEPS, choices)
}

/// The runs that begin with these choices and differ in the next. None if no choice is left.
fn branches(text: &str, made: &[u32]) -> Vec<Run> {
    let runs = (1..).map_while(|number| run(text, &[made, &[number]].concat()));
    runs.take_while(|run| run.ending.choose.len() > made.len()).collect()
}

fn check_list(scene: &Scene, branches: &[Run], selected: usize) {
    let rows: Vec<String> = scene.screen.pane("Next step").iter().map(Row::text).collect();
    let listed: Vec<[&str; 4]> = rows
        .iter()
        .filter_map(|row| captures(regex!(r"^([▶▷])#(\d+) (\S+) +(.*?) +line \d+$"), row))
        .collect();
    scene.claim("count of possible steps", listed.len() == branches.len(), &rows.join("\n"));
    let program = scene.screen.pane("Program");
    let marks = |mark: fn(&Row) -> String| tokens(&program.iter().map(mark).collect::<String>()).concat();
    let (marked, underlined) = (marks(|row| row.marked()), marks(|row| row.underlined()));
    for (index, ([pointer, number, rule, said], branch)) in listed.into_iter().zip(branches).enumerate() {
        let next = &branch.lines[scene.step + 1];
        let is_placed = number == (index + 1).to_string() && (pointer == "▶") == (index == selected);
        scene.claim("possible step", is_placed && next.rules.contains(&rule_id(rule)), said);
        if let Some([statement, effect]) = captures(regex!(r"^(\w+ := .*?) +(\w+ ↦ \d+)$"), said) {
            let mut state = scene.now().state.clone();
            state.extend(bindings(effect));
            scene.claim("effect of a possible step", state == next.state, said);
            let statement = tokens(statement).concat();
            let is_marked =
                if index == selected { marked == statement } else { underlined.contains(&statement) };
            scene.claim("mark of a possible step", is_marked, said);
        }
    }
}

#[test]
fn a_student_who_selects_sees_the_run_of_those_choices() {
    let (tally, mut random) = (Tally::default(), TestRng::from_seed(RngAlgorithm::ChaCha, &[3; 32]));
    for text in PROGRAMS {
        let (mut student, mut made) = (Student::open(text, MOST_STEPS).unwrap(), Vec::new());
        let mut current = run(text, &made).unwrap();
        for step in 0.. {
            let others = branches(text, &made);
            let at = |run: &Run| run.lines.get(step + 1).map(|next| (next.rules.clone(), next.term.clone()));
            if at(&current).is_none() {
                break;
            }
            let is_a_choice = others.iter().any(|other| at(other) != at(&current));
            let selected = random.random_range(..others.len().max(1));
            if is_a_choice {
                made.push(selected as u32 + 1);
                student.press(&format!("s{}s", selected + 1));
                current = run(text, &made).unwrap();
            }
            let mut scene =
                Scene { run: &current, step, screen: student.press("l\x1bh").look(), tally: &tally };
            check_list(&scene, if is_a_choice { &others } else { &[] }, selected);
            let history = scene.screen.prose("History");
            let marks: Vec<u32> =
                regex!(r"#(\d+)").captures_iter(&history).map(|it| it[1].parse().unwrap()).collect();
            scene.claim("choices in History", marks == made, &history);
            let rule = check_history(&scene);
            check_next_step(&scene, &rule);
            check_quiz(&mut scene, &rule, &mut student);
            student.press("l");
        }
    }
    for kind in ["possible step", "effect of a possible step", "mark of a possible step"] {
        assert!(tally.borrow().get(kind) >= Some(&8), "{tally:?}");
    }
}

#[test]
fn the_listed_ends_are_those_of_all_the_runs() {
    for text in PROGRAMS {
        let (mut ends, mut waiting) = (BTreeSet::new(), vec![Vec::new()]);
        while let Some(made) = waiting.pop() {
            let others = branches(text, &made);
            waiting.extend((1..=others.len() as u32).map(|number| [&made[..], &[number]].concat()));
            ends.extend(others.into_iter().map(|run| (run.ending.outcome == "terminal", run.ending.state)));
        }
        let screen = Student::open(text, MOST_STEPS).unwrap().press("x").look();
        let end = |row: &Row| {
            let text = row.text();
            let [outcome, state] = captures(regex!(r"^. (finished|stuck) +\d+ steps? +\[(.*)\]$"), &text)?;
            Some((outcome == "finished", bindings(state).into_iter().collect()))
        };
        let listed: BTreeSet<_> = screen.pane("The ends").iter().filter_map(end).collect();
        assert_eq!(listed, ends, "{}", screen.text());
    }
}
