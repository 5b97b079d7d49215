//! History's row for the coming step.

use super::Scene;
use super::mark::Mark;
use super::reading::{abbreviates, bindings, captures, is_value, rule_id, tokens};

pub fn check(scene: &Scene, mark: &Mark) {
    let next = scene.next();
    let rows: Vec<String> = scene.screen.pane("History").iter().map(|row| row.text()).collect();
    let mut rows = rows.iter().filter_map(|row| captures(regex!(r"^.\s*(\d+) (\S+)\s+(.*)$"), row));
    let Some([_, rule, said]) = rows.find(|[step, _, _]| *step == (scene.step + 1).to_string()) else {
        scene.fail("no row in History", "for the next step")
    };
    scene.claim("rule in History", rule_id(rule) == scene.axiom(), rule);

    let start =
        regex!(r"  |\s(\w+ ↦|out \S+$|(\w+, )*\w+ ends)").find(said).map_or(said.len(), |it| it.start());
    let (subject, effect) = said.split_at(start);
    for (name, value) in bindings(effect).into_iter().filter(|(_, value)| !value.ends_with('…')) {
        let held = next.state.get(&name).map_or("proc", String::as_str);
        scene.claim("binding in History", is_value(&value, Some(held)), said);
    }
    if let Some(value) = effect.trim().strip_prefix("out ") {
        scene.claim("value in History", is_value(value, next.wrote.as_deref()), said);
    }

    if let Some([line]) = captures(regex!(r"^(?:unfold |implied by )?line (\d+)$"), subject) {
        scene.claim("line in History", line == mark.line.to_string(), said);
    } else if let Some(value) = subject.strip_prefix("the value is ") {
        scene.claim("value in History", is_value(value, next.value.as_deref()), said);
    } else if let Some(value) = subject.strip_prefix("the body is ") {
        scene.claim(
            "value in History",
            tokens(scene.term()).join(" ").contains(&format!("in {}", tokens(value).join(" "))),
            said,
        );
    } else if let Some((expression, value)) = subject.rsplit_once(" is ").filter(|(_, it)| !it.ends_with('…'))
    {
        scene.claim("value in History", abbreviates(expression, &mark.text, false), said);
        scene.claim_value("value in History", &mark.text, value);
    } else if let Some([what]) = captures(regex!("^(?:leave|drop) the (call|block|skip)$"), subject) {
        let is_of_a_call = what == "call" && matches!(scene.axiom(), "return-pass" | "return-catch");
        scene.claim("rule in History", scene.axiom().contains(what) || is_of_a_call, said);
    } else {
        let statement = regex!(" is?( .*)?…$").replace(subject, " …");
        let is_marked = !tokens(subject).is_empty() && abbreviates(&statement, &mark.text, false);
        scene.claim("statement in History", is_marked, said);
    }
}
