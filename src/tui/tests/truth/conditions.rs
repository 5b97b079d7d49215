//! Each side condition in Next step holds of this configuration and the next. One that is not understood fails.

use super::Scene;
use super::mark::Mark;
use super::reading::{abbreviates, bindings, captures, holds, is_value, tokens};
use super::run::State;

pub fn check(scene: &Scene, mark: &Mark, said: &str) {
    let (now, next, axiom) = (scene.now(), scene.next(), scene.axiom());
    if let Some([expression, rest]) = captures(regex!("^[AB]⟦(.*)⟧σ = (.*)$"), said) {
        check_evaluation(scene, mark, expression, rest);
    } else if let Some([name, value]) =
        captures(regex!(r"^[σρ][₀-₉]*\((\w+)\) = ([^\s,]+)(?:, as ρ[₀-₉]+ adds the lets around it)?$"), said)
    {
        let is_held = is_value(value, now.state.get(name).map(String::as_str));
        scene.claim("look-up", axiom == "var" && name == mark.text && is_held, said);
    } else if let Some([name, value]) = captures(regex!(r"^(\w+) is unbound, and reads as (\S+)$"), said) {
        scene.claim("default", name == mark.text && !now.state.contains_key(name), said);
        scene.claim_value("default", name, value);
    } else if let Some([update]) = captures(regex!(r"^σ′ = σ\[(.*)\]$"), said) {
        scene.claim("update", is_state(&updated(&now.state, update), &next.state), said);
        // In L the streams are part of σ.
        scene.claim("update", scene.language() != "l" || next.read.is_none() && next.wrote.is_none(), said);
    } else if let Some([binding]) = captures(regex!(r"^σ′ = σ \+ \((.*)\)$"), said) {
        let is_declared =
            axiom.starts_with("declare") && is_state(&updated(&now.state, binding), &next.state);
        scene.claim("new variable", is_declared, said);
    } else if let Some([state]) = captures(regex!(r"^σ′ = \[(.*)\]$"), said) {
        let is_true = match state.ends_with(", …") {
            true => is_state(&updated(&next.state, state), &next.state),
            false => is_state(&bindings(state), &next.state),
        };
        scene.claim("whole state", is_true, said);
    } else if let Some([update, value]) =
        captures(regex!(r"^σ′ is σ\[(.*)\] with (\S+) taken from its input$"), said)
    {
        let is_updated = is_state(&updated(&now.state, update), &next.state);
        scene.claim("input", is_updated && is_value(value, next.read.as_deref()), said);
    } else if let Some(value) = said.strip_suffix(" leaves the front of the input") {
        scene.claim("input", is_value(value, next.read.as_deref()), said);
    } else if let Some([in_state, beside]) =
        captures(regex!(r"^σ′ is σ with (\S+) added to its output$|^the output gains (.+)$"), said)
    {
        let is_written = is_value(&[in_state, beside].concat(), next.wrote.as_deref());
        scene.claim("output", is_written && now.state == next.state, said);
    } else if let Some([callee, parameter]) =
        captures(regex!(r"^σ′ has the ρ of (\w+)'s closure(, with .*)?$"), said)
    {
        let is_bound = is_state(&updated(&next.state, parameter), &next.state);
        scene.claim("change of scope", axiom == "call" && tokens(&mark.text)[3] == callee && is_bound, said);
    } else if said == "σ′ has the caller's ρ again" {
        scene.claim("change of scope", matches!(axiom, "call-exit" | "return-pass" | "return-catch"), said);
    } else if matches!(said, "σ′ has the ρ from before the block" | "σ′ is σ without its innermost scope")
    {
        scene.claim("change of scope", matches!(axiom, "block-exit" | "return-block" | "und-block"), said);
    } else if let Some([origin, line]) = captures(regex!(r"^this skip is (.*) on line (\d+)$"), said) {
        let is_origin = match origin {
            "the missing else of the if" => matches!(tokens(&mark.text)[0], "if" | "elif"),
            "the end of the loop" => matches!(tokens(&mark.text)[0], "while" | "for" | "repeat"),
            "left by the statement" => axiom == "comp-skip" && mark.text != "skip",
            _ => scene.fail("a condition that is not understood", said),
        };
        scene.claim("untyped skip", is_origin && line == mark.line.to_string(), said);
    } else if said.contains('⇐') {
        let mut declared = scene.run.declarations().map(|line| line.trim_end_matches('.'));
        let is_called = axiom == "apply" && tokens(said)[0] == tokens(&mark.text)[0];
        let is_declared = declared.any(|line| abbreviates(said, line, false));
        scene.claim("declaration of a function", is_called && is_declared, said);
    } else if let Some((operation, value)) = said.rsplit_once(" is ").filter(|_| axiom == "op") {
        scene.claim("operation", abbreviates(operation, scene.term(), true), said);
        scene.claim_value("operation", operation, value);
        scene.claim_value("operation", &mark.text, value);
    } else {
        scene.fail("a condition that is not understood", said);
    }
}

/// `rest` is `v`, `e = v` or `v, being e`.
fn check_evaluation(scene: &Scene, mark: &Mark, expression: &str, rest: &str) {
    let being = rest.split_once(", being ").map(|(value, worked)| (worked, value));
    let (worked, value) = being.or(rest.rsplit_once(" = ")).unwrap_or(("", rest));
    scene.claim_value("evaluation", expression, value);
    scene.claim("evaluation", abbreviates(expression, scene.term(), true), expression);
    if !worked.is_empty() {
        scene.claim_value("worked evaluation", worked, value);
        // A term has a negative number in brackets only after a minus or, outside MPL, another arithmetic operator.
        let is_mpl = scene.language().starts_with("mpl");
        let needless =
            if is_mpl { regex!(r"[^-]\(-\d+\)") } else { regex!(r"(^|[(=<>≠≤≥&|] ?)\(-\d+\)") };
        scene.claim("worked evaluation", !needless.is_match(worked), worked);
        scene.claim("worked evaluation", is_mpl || !regex!("[-+·*/%] -").is_match(worked), worked);
    }
    let (next, marked) = (scene.next(), tokens(&mark.text));
    let held_by = |name: &str| is_value(value, next.state.get(name).map(String::as_str));
    let is_used = match scene.axiom() {
        "assign" => held_by(marked[0]),
        "declare" => held_by(marked[1]),
        "print" => next.wrote.as_deref() == Some(if value == "tt" { "true" } else { "false" }),
        "write" => is_value(value, next.wrote.as_deref()),
        "call" | "assign-und" => true,
        test => (value != "ff" && holds(value, scene.language())) == test.ends_with("tt"),
    };
    scene.claim("evaluation", is_used, rest);
}

/// The trace does not list a name that holds a procedure.
fn updated(state: &State, update: &str) -> State {
    let mut state = state.clone();
    state.extend(bindings(update));
    state.retain(|_, value| value != "proc");
    state
}

fn is_state(shown: &State, state: &State) -> bool {
    shown.keys().eq(state.keys()) && shown.iter().all(|(name, value)| is_value(value, Some(&state[name])))
}
