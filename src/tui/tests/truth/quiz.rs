//! The quiz takes the trace's answers, and its reason against any other is a reason against it.

use super::Scene;
use super::mark::Mark;
use super::reading::{abbreviates, captures, front, rule_id, tokens};
use super::screen::Student;

/// The axioms that are for one construct.
const RIVALS: &[&[&str]] = &[
    &["if-tt", "if-ff"],
    &["while-tt", "while-ff"],
    &["assign", "assign-und"],
    &["declare", "declare-und"],
    &["block-exit", "return-block", "und-block"],
    &["call-exit", "return-pass", "return-catch"],
];

pub fn check(scene: &mut Scene, mark: &Mark, student: &mut Student) {
    scene.screen = student.press("z").look();
    let asked = scene.screen.prose("Quiz");
    let choices = regex!(r"\d+ (\S+)").captures_iter(&asked).map(|found| rule_id(&found[1]));
    let wrong: Vec<String> = choices.filter(|choice| choice != scene.axiom()).collect();
    let tempting = wrong.iter().filter(|choice| is_tempting(scene, choice));
    let any = &wrong[(scene.step + scene.run.text.len()) % wrong.len()];
    for choice in tempting.chain([any]).collect::<Vec<_>>() {
        scene.screen = student.press(&format!("{choice}\n")).look();
        check_refusal(scene, choice);
        student.press("\x1bz");
    }
    scene.screen = student.press(&format!("{}\n", scene.axiom())).look();
    loop {
        let said = scene.screen.prose("Quiz");
        scene.claim("right answer", said.starts_with("Right."), &said);
        let Some((kind, answer)) = next_answer(scene, mark, &said) else { break };
        scene.screen = student.press(&format!("{answer}\n")).look();
        scene.claim(kind, scene.screen.prose("Quiz").starts_with("Right."), &answer);
    }
    student.press("\x1b");
}

/// Whether the axiom is for the statement at the front of the term or for what is stuck, or is a rival of the right one.
fn is_tempting(scene: &Scene, choice: &str) -> bool {
    let front = front(scene.term());
    let construct = match front[..] {
        [_, ":=", ..] => "assign",
        [_, ":", "call", ..] => "call",
        ["var", ..] => "declare",
        ["print_state", ..] => "print",
        ["write", ..] if scene.axiom() == "print" => "print",
        [word @ ("if" | "while" | "write"), ..] => word,
        ["If", ..] => "if",
        _ => "",
    };
    let is_for_front = regex!("-(tt|ff|und)$").replace(choice, "") == construct;
    let reason = scene.run.ending.reason.as_deref().filter(|_| scene.axiom() == "stuck").unwrap_or_default();
    let is_for_fault = match choice {
        "op" => reason.starts_with("division by zero"),
        "var" => reason.ends_with("has no value"),
        _ => false,
    };
    is_for_front || is_for_fault || are_rivals(choice, scene.axiom())
}

fn are_rivals(one: &str, other: &str) -> bool {
    RIVALS.iter().any(|rivals| rivals.contains(&one) && rivals.contains(&other))
}

fn check_refusal(scene: &Scene, choice: &str) {
    let (said, axiom) = (scene.screen.prose("Quiz"), scene.axiom());
    let Some([objection, right]) =
        captures(regex!(r"^No\. (.*?) ?(?:The rule is (\S+)\.|It is stuck: )"), &said)
    else {
        scene.fail("a verdict that is not understood", &said)
    };
    scene.claim(
        "right answer",
        if right.is_empty() { axiom == "stuck" } else { rule_id(right) == axiom },
        &said,
    );
    if choice == "stuck" {
        return;
    }
    let (name, objection) = objection.split_once(' ').unwrap_or_default();
    let is_in_term = |part| abbreviates(part, scene.term(), true);
    let (kind, is_true) = if let Some([redex]) = captures(
        regex!(r"^is for (?:⟨.*⟩|a truth value, a text or the state), but the redex is (.*)\.$"),
        objection,
    ) {
        ("form that is lacking", is_in_term(redex) && !is_tempting(scene, choice))
    } else if let Some([part]) = captures(regex!(r"^needs .*, and (.*) is not yet a value\.$"), objection) {
        let is_a_value = regex!(r"^(-?\d+|true|false|und|T|F)$").is_match(part);
        ("missing value", is_in_term(part) && !is_a_value)
    } else if let Some([condition]) = captures(regex!(r"^needs (.*), which fails here\.$"), objection) {
        // It is the chosen rule's condition that fails, and not the right rule's.
        let asks_for_falsehood = regex!("= (ff|0|und)$|does not hold$").is_match(condition);
        ("failing condition", are_rivals(choice, axiom) && asks_for_falsehood == choice.ends_with("-ff"))
    } else if let Some([premise]) = captures(regex!(r"^does not apply: (.*)\.$"), objection) {
        let reason = tokens(scene.run.ending.reason.as_deref().unwrap_or_default());
        ("failing premise", axiom == "stuck" && tokens(premise).iter().any(|word| reason.contains(word)))
    } else {
        scene.fail("a reason that is not against the answer", &said)
    };
    scene.claim(kind, is_true && rule_id(name) == choice, &said);
}

/// The trace's answer to the question on the screen, if there is one.
fn next_answer(scene: &Scene, mark: &Mark, said: &str) -> Option<(&'static str, String)> {
    let question = regex!(r"Wh(ich|at) .*\?").find(said)?.as_str();
    let next = scene.next();
    let answer = if question.contains("innermost sequence") {
        let rule = next.rules.iter().rfind(|rule| matches!(rule.as_str(), "comp1" | "comp2"));
        return Some(("sequence rule", rule.unwrap_or_else(|| scene.fail("no sequence", question)).clone()));
    } else if let Some([name]) = captures(regex!(r"^What value does (\w+) have afterwards"), question) {
        next.state.get(name).cloned()
    } else if question == "What value is written?" {
        next.wrote.clone()
    } else if question == "What value does it give?" {
        scene.evaluate(&mark.text)
    } else {
        None
    };
    Some(("value in the quiz", answer.unwrap_or_else(|| scene.fail("a question with no answer", question))))
}
