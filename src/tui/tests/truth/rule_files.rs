//! The same property under rule files, for the claims that do not depend on a language's own wording.

use super::reading::{abbreviates, bindings, captures, is_value, rule_id, tokens};
use super::run::Run;
use super::screen::Student;
use super::{MOST_STEPS, Scene, Tally};
use crate::testing::languages::typed_programs;

const PROGRAMS: usize = 8;
/// Of each program.
const STEPS_SEEN: usize = 5;

fn examine(text: &str, tally: &Tally, steps_seen: usize) {
    let run = Run::of(text, MOST_STEPS).unwrap_or_else(|| panic!("this is no program:\n{text}"));
    let (mut student, last) = (Student::open(text, MOST_STEPS).unwrap(), run.lines.len() - 1);
    for step in (0..last).step_by(last.div_ceil(steps_seen).max(1)) {
        let screen = student.press(&format!(":{}\n\x1b:{step}\n\x1b", step + 1)).look();
        let mut scene = Scene { run: &run, step, screen, tally };
        check_configuration(&scene);
        let rule = check_history(&scene);
        check_next_step(&scene, &rule);
        check_quiz(&mut scene, &rule, &mut student);
    }
}

fn check_configuration(scene: &Scene) {
    let shown = scene.screen.prose("Configuration");
    let whole = scene.now().configuration.as_deref().unwrap();
    let is_cut = shown.contains('…') || scene.screen.text().contains("↓ more");
    let is_true = is_cut || tokens(&shown).concat() == tokens(whole).concat();
    scene.claim(if is_cut { "long configuration" } else { "configuration" }, is_true, &shown);
    for row in scene.screen.pane("State") {
        if let Some([name, value]) = captures(regex!(r"^\s*(\w+)\s+↦ (-?\d+)(?:\s|$)"), &row.text()) {
            scene.claim(
                "variable",
                scene.now().state.get(name).is_some_and(|held| held == value),
                &row.text(),
            );
        }
    }
}

/// Gives the rule that does the work.
pub fn check_history(scene: &Scene) -> String {
    let rows: Vec<String> = scene.screen.pane("History").iter().map(|row| row.text()).collect();
    let mut rows = rows.iter().filter_map(|row| captures::<3>(regex!(r"^.\s*(\d+) (\S+)\s*(.*)$"), row));
    let Some([_, rule, said]) = rows.find(|[step, ..]| *step == (scene.step + 1).to_string()) else {
        scene.fail("no row in History", "for the next step")
    };
    scene.claim("rule in History", scene.next().rules.contains(&rule_id(rule)), rule);
    if let Some([name, value]) = captures(regex!(r"\s(\w+) ↦ (-?\d+)$"), said) {
        scene.claim(
            "binding in History",
            is_value(value, scene.next().state.get(name).map(String::as_str)),
            said,
        );
    }
    rule_id(rule)
}

pub fn check_next_step(scene: &Scene, rule: &str) {
    let rows: Vec<String> = scene.screen.pane("Next step").iter().map(|row| row.text()).collect();
    let rows = &rows[rows.iter().take_while(|row| row.is_empty() || row.starts_with(['▶', '▷'])).count()..];
    let bars = rows.iter().filter_map(|row| captures(regex!(r"^─+ (\S+)$"), row));
    let named: Vec<String> = bars.map(|[name]| rule_id(name)).collect();
    let is_named = named.iter().any(|name| name == rule) || rule_id(&rows[0]).ends_with(rule);
    scene.claim(
        "list of rules",
        is_named && named.iter().all(|name| scene.next().rules.contains(name)),
        &rows[0],
    );
    for row in rows.iter().flat_map(|row| conditions_in(row)) {
        if let Some([expression, value]) = captures(regex!(r"^[AB]⟦([^⟧…]*)⟧σ = (-?\d+|tt|ff)$"), row)
        {
            let in_while = expression.replace(" div ", " / ").replace(" mod ", " % ");
            let value_there = scene.run.evaluate_in("while", &in_while, &scene.now().state);
            scene.claim("evaluation", is_value(value, value_there.as_deref()), row);
        } else if let Some([update]) = captures(regex!(r"^σ′ = σ\[((?:\w+ ↦ -?\d+(?:, )?)+)\]$"), row) {
            let mut state = scene.now().state.clone();
            state.extend(bindings(update));
            scene.claim("update", state == scene.next().state, row);
        } else if let Some([context]) = captures(regex!(r"^E = (.*□.*)$"), row) {
            let whole = scene.now().configuration.as_deref().unwrap();
            scene.claim("context", abbreviates(&context.replace('□', " … "), whole, true), row);
        }
    }
    // With no mark, nothing is claimed.
    let program = scene.screen.pane("Program");
    let marked = program.iter().map(|row| row.marked()).collect::<Vec<_>>().join(" ");
    if rule == "assign" {
        let target = tokens(&marked).first().copied().unwrap_or_default();
        let (now, next) = (&scene.now().state, &scene.next().state);
        let is_alone = next.iter().all(|(name, value)| name == target || now.get(name) == Some(value));
        scene.claim("marked statement", tokens(&marked).get(1) == Some(&":=") && is_alone, &marked);
    }
}

/// Where room is short, several share a row.
fn conditions_in(row: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    let is_between = move |letter| {
        depth += i32::from("([{⟨⟦".contains(letter)) - i32::from(")]}⟩⟧".contains(letter));
        letter == ',' && depth == 0
    };
    row.split(is_between).map(str::trim)
}

pub fn check_quiz(scene: &mut Scene, rule: &str, student: &mut Student) {
    scene.screen = student.press("z").look();
    let asked = scene.screen.prose("Quiz");
    let mut choices: Vec<_> = regex!(r"\d+.(\S+)").captures_iter(&asked).map(|it| it[1].to_owned()).collect();
    choices.sort();
    scene.claim("list of choices", choices.windows(2).all(|pair| pair[0] != pair[1]), &asked);
    let mut answer = rule.to_owned();
    loop {
        scene.screen = student.press(&format!("{answer}\n")).look();
        let (said, next) = (scene.screen.prose("Quiz"), scene.next());
        scene.claim("right answer", said.starts_with("Right."), &answer);
        answer = if said.contains("as its premise?") {
            next.rules[next.rules.iter().rposition(|other| other == rule).unwrap() - 1].clone()
        } else if let Some([name]) = captures(regex!(r"What value does (\S+) have"), &said) {
            next.state[name].clone()
        } else if said.contains("What value is written?") {
            next.wrote.clone().unwrap()
        } else {
            break;
        };
    }
    student.press("\x1b");
}

fn expect(tally: Tally, kinds: &[&str]) {
    let tally = tally.into_inner();
    for kind in ["configuration", "rule in History", "list of rules", "right answer"].iter().chain(kinds) {
        assert!(tally.contains_key(kind), "no {kind} was met: {tally:?}");
    }
}

#[test]
fn under_a_file_that_extends_a_bundled_one() {
    let folder = tempfile::tempdir().unwrap();
    for (language, kinds) in [
        ("while", &["evaluation", "update", "marked statement", "variable", "binding in History"][..]),
        ("proc", &["marked statement", "variable"]),
        ("expr4", &["context"]),
    ] {
        let tally = Tally::default();
        for ((set, _), text) in typed_programs(language).take(PROGRAMS) {
            let (path, base) =
                (folder.path().join("own.rules"), if language == "while" { set } else { language });
            std::fs::write(&path, format!("extends {base}\n")).unwrap();
            let text = regex!(r" --(rules|lang) \S+").replace_all(&text, "");
            let text = text.replacen("whilst:", &format!("whilst: --rules '{}'", path.display()), 1);
            examine(&text, &tally, STEPS_SEEN);
        }
        expect(tally, kinds);
    }
}

#[test]
fn under_files_that_stand_alone() {
    let tally = Tally::default();
    for (rules, text) in [
        ("while", "x := 2; while ¬(x = 0) do (x := x - 1 par y := x); (z := 1 or z := 2)"),
        ("swap", "a := 1; b := 2; while ¬(a = 2) do swap a b"),
        ("lambda", "let twice = λf. λx. f (f x) in twice (λy. y + 1) 5"),
        ("cek", "(λf. f (f 1)) (λx. x + 2)"),
    ] {
        let path = format!("{}/tests/rules/{rules}.rules", env!("CARGO_MANIFEST_DIR"));
        examine(&format!("// whilst: --rules '{path}'\n{text}"), &tally, usize::MAX);
    }
    expect(tally, &["evaluation", "update", "context", "marked statement", "variable"]);
}
