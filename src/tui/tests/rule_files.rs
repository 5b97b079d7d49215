//! The debugger under a rule file.

use std::path::Path;

use tempfile::TempDir;

use super::Driver;
use crate::load::Origin;

const DOUBLE: &str =
    "// whilst: --set x1=2,x2=2\nwhile ¬(x1 = 0) do (\n  x2 := x2 * 2;\n  x1 := x1 - 1\n);\ny := x2";
const SUMS: &str = "syntax\n  n ::= integer\n  e ::= n | e + e\nprecedence\n  left e + e\nnatural e ⇓ n\n\
    [num] n ⇓ n\n[add] e1 ⇓ n1   e2 ⇓ n2\n  ---\n  e1 + e2 ⇓ n\n  where n = n1 + n2\n";
const SWAP: &str = "extends nielson\nsyntax\n  S ::= ... | swap x x\n\
    [swap] ⟨swap x1 x2, σ⟩ ⇛ σ[x1 ↦ σ(x2)][x2 ↦ σ(x1)]\n";

fn under(rules: &Path, text: &str) -> Driver {
    Driver::program(&format!("{text}\n// whilst: --rules '{}'", rules.display())).sized(120, 30)
}

fn given(name: &str, text: &str) -> Driver {
    under(&Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/rules/{name}.rules")), text)
}

fn written(rules: &str, text: &str) -> (TempDir, Driver) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("own.rules");
    std::fs::write(&path, rules).unwrap();
    (folder, under(&path, text))
}

impl Driver {
    #[track_caller]
    fn lacks(mut self, text: &str) -> Self {
        let screen = self.screen();
        assert!(!screen.contains(text), "{text:?} is on this screen:\n{screen}");
        self
    }
}

#[test]
fn motions_follow_the_program() {
    let driver = given("while", DOUBLE).shows("step 0 of 12").lacks("f fine").keys("n").shows("step 11 of");
    let driver = driver.shows("▶ 6 y := x2").keys("N").shows("step 0 of").keys("2l").shows("▶ 3");
    let driver = driver.shows("A⟦x2 * 2⟧σ = 4").shows("σ′ = σ[x2 ↦ 4]").keys("o").shows("step 4 of");
    driver.keys("]").shows("step 7 of").shows("x2 ↦ 8  was 4").keys("[").shows("step 4 of");
}

#[test]
fn breakpoints_and_questions_find_their_steps() {
    for (keys, step) in [
        (":break 4\nc", 3),
        (":break 4 if x1 = 1\nc", 7),
        (":break rule if-ff\nc", 9),
        (":watch x1\ncc", 8),
        ("G:watch x1\nC", 8),
        (":find x2 > 4\n", 7),
        ("G:rfind x1 = 2\n", 3),
        ("G\tw", 8),
    ] {
        given("while", DOUBLE).keys(keys).shows(&format!("step {step} of"));
    }
    given("while", DOUBLE).keys("3l:print x1 + x2\n").shows("x1 + x2 is 6");
}

#[test]
fn what_if_changes_the_map_of_start() {
    let driver = given("while", DOUBLE).keys("4l:set x1 = 2\nG").shows("y  ↦ 16");
    driver.keys(":undo\nG").shows("y  ↦ 8").keys(":restart x1 = 0\nG").shows("y  ↦ 2");
    given("lambda", "1 + 2").keys(":print x\n").shows("no state");
}

#[test]
fn a_stuck_run_says_why_once_and_asks_for_the_value() {
    let driver = given("while", "x := 1; y := x + zed").keys("G").shows("Stuck: zed has no value in σ");
    let driver = driver.shows("Why not?").shows("--set zed=1").lacks("No rule applies");
    driver.keys("4\nG").shows("finished").shows("↦ 5");
}

#[test]
fn a_file_that_extends_nielson_reads_steps_finely_and_loops() {
    let text = "read x; y := 2; swap x y; write x + 1; while true do skip";
    let (_folder, driver) = written(SWAP, text);
    let driver = driver
        .shows("needs input")
        .keys("5\n:3\n")
        .shows("↦ 2  was 5")
        .shows("⟦x + 1⟧σ = 3")
        .shows("3 joins the end");
    driver
        .keys("f")
        .shows("starts again")
        .keys(":break rule op\nc")
        .shows("2 + 1")
        .keys("G")
        .shows("loops forever");
}

#[test]
fn a_context_is_shown_unless_it_is_empty() {
    let driver = given("lambda", "let f = λx. x + 1 in f (f 2)").lacks("E =").keys("2l");
    driver.shows("E = (λx. x + 1) □").shows("2 + 1 = 3").keys("d").shows("2  -> (λx. x + 1) (2 + 1)");
}

#[test]
fn a_machine_shows_its_closures_and_no_letter_without_a_meaning() {
    let driver = given("cek", "(λf. f (f 1)) (λx. x + 2)").keys("5l").shows("f ↦ clo(λx.x + 2, [])  new");
    let driver = driver.keys("7l").lacks("ρ′").shows("↦ ⟨x + 2 | [x ↦ 1] |");
    driver.keys("t").shows("[x ↦ 1] ⊢ x + 2 ⇓ 3").lacks("go to its step");
}

#[test]
fn a_state_that_start_builds_has_its_letter() {
    let text = "begin var t = 0; proc add(n) {\nt := t + n\n} in a: call add(2) end";
    let driver = under(Path::new("proc"), text).keys("3l").shows("▶ 2 t := t + n");
    driver.shows("⟨t := t + n, σ⟩ ⇛ σ′").keys("l").shows(" t := t + n  ");
}

#[test]
fn the_sequence_cuts_a_configuration_that_has_grown_huge() {
    let (_folder, driver) =
        written("syntax\n  t ::= o | p(t, t)\nstep t -> t\nstart t\n[two] t -> p(t, t)\n", "o");
    driver.sized(200, 60).keys("d").lacks("…").keys("G").shows("18  -> p(p(").shows("…");
}

#[test]
fn big_steps_alone_are_never_called_stuck() {
    let (_folder, driver) = written(SUMS, "1 + 2");
    let mut driver = driver.shows("1 + 2 ⇓ 3").keys("t");
    for keys in ["d", "z", "l", "p", "G", "n", "c", ":why-not add\n", ":break rule add\n"] {
        driver = driver.keys(keys).shows("no small steps").lacks("tuck");
    }
}

#[test]
fn why_not_answers_for_a_file_and_for_a_built_in_language() {
    given("while", DOUBLE).keys("l:why-not if-ff\n").shows("B⟦¬(x1 = 0)⟧σ is tt");
    given("while", DOUBLE).keys("l:why-not if-tt\n").shows("[if-tt] applies");
    Driver::example("double").sized(120, 30).keys("l:why-not if-ff\n").shows("Why not if-ff?").shows("is tt");
}

#[test]
fn the_quiz_takes_a_rule_by_any_name_and_offers_no_other_that_applies() {
    let rules =
        "syntax\n  t ::= a | b | c | d\nstep t -> t\nstart t\nfinal d\n[2] a -> b\n[⊕] b -> c\n[∥] c -> d\n";
    let (_folder, driver) = written(rules, "a");
    driver.keys("z2\n\n[⊕]\n\n[∥]\n").shows("3 of 3 right");
    given("while", "skip or x := 1").keys("z").shows("or1").lacks("or2");
}

#[test]
fn saving_a_file_that_the_rules_extend_reloads_them() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let save = |mut driver: Driver, name: &str, text: &str| {
        std::fs::write(path(name), text).unwrap();
        assert!(driver.app.reload_if_saved());
        driver
    };
    std::fs::write(path("base.rules"), SWAP).unwrap();
    std::fs::write(path("top.rules"), "extends \"base.rules\"\n").unwrap();
    std::fs::write(path("p.txt"), "// whilst: --rules top.rules --set a=1,b=2\nswap a b; skip").unwrap();
    let driver = Driver::open(Origin::File(path("p.txt")), false).keys("l").shows("a ↦ 2  was 1");
    let driver =
        save(driver, "base.rules", &SWAP.replace("σ(x2)", "σ(x9)")).shows("base.rules").lacks("was 1");
    let driver = save(driver, "base.rules", &SWAP.replace("σ(x2)", "70")).shows("step 1 of").shows("a ↦ 70");
    let driver = save(driver, "top.rules", "extends \"new.rules\"\n").shows("new.rules").lacks("a ↦ 70");
    save(driver, "new.rules", SWAP).shows("a ↦ 2  was 1");
}

#[test]
fn rules_can_be_changed_to_a_file_and_exported_but_not_written_over() {
    let folder = tempfile::tempdir().unwrap();
    let [rules, sheet] = ["own.txt", "sheet.md"].map(|name| folder.path().join(name));
    std::fs::write(&rules, format!("title Ours\n{SWAP}")).unwrap();
    let driver = Driver::example("double").sized(200, 30).keys(&format!(":rules {}\n", rules.display()));
    let driver = driver.shows("· Ours").keys(&format!(":export rules {}\n", sheet.display()));
    assert!(std::fs::read_to_string(&sheet).unwrap().contains("[swap]"));
    let driver = driver.keys(&format!(":export {}\n", rules.display())).shows("give another file");
    driver.keys(":rules missing.rules\n").shows("stay as they were").keys("\x1b:rules skip\n").shows("of 14");
}
