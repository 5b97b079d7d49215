//! The marked part of the source is what takes the step.

use super::Scene;
use super::reading::{captures, front, holds, tokens};

pub struct Mark {
    pub text: String,
    pub line: usize,
}

pub fn read(scene: &Scene) -> Mark {
    let rows = scene.screen.pane("Program");
    let first = rows.iter().position(|row| !row.marked().is_empty());
    let pointer = rows.iter().position(|row| row.text().starts_with(" ▶"));
    scene.claim("pointer", first.is_some() && first == pointer, "▶");
    let line = rows[..=first.unwrap()].iter().rev().find_map(|row| {
        captures(regex!(r"^.. +(\d+)"), &row.text().chars().take(5).collect::<String>())
            .map(|[number]| number.parse().unwrap())
    });
    let text: Vec<String> = rows.iter().map(|row| row.marked()).collect();
    Mark { text: text.join(" ").trim().to_owned(), line: line.unwrap_or(0) }
}

pub fn check(scene: &Scene, mark: &Mark) {
    let (text, axiom) = (mark.text.as_str(), scene.axiom());
    let (marked, front) = (tokens(text), front(scene.term()));
    let is_fine = scene.run.text.contains("--fine");
    let begins_with = |words: &[&str]| marked.first().is_some_and(|first| words.contains(first));
    // Under --fine the term has values where the source has an expression.
    let leads = |count: usize| front.starts_with(&marked[..count.min(marked.len())]);
    let leads_whole_or = |count| leads(if is_fine { count } else { marked.len() });
    let (kind, is_true) = match axiom {
        "assign" | "assign-und" => ("marked statement", marked.get(1) == Some(&":=") && leads_whole_or(2)),
        "print" => ("marked statement", begins_with(&["write", "print_state"]) && leads(1)),
        "write" => ("marked statement", begins_with(&["write"]) && leads_whole_or(1)),
        "read" => ("marked statement", begins_with(&["read"]) && leads(2)),
        "declare" | "declare-und" => ("marked statement", begins_with(&["var"]) && leads_whole_or(3)),
        "declare-proc" => ("marked statement", begins_with(&["proc"]) && leads(3)),
        "call" => ("marked statement", marked.get(2) == Some(&"call") && leads_whole_or(4)),
        "while" => ("marked statement", begins_with(&["for"]) || begins_with(&["while"]) && leads(2)),
        "repeat" => ("marked statement", begins_with(&["repeat"]) && leads(1)),
        "skip" => ("marked statement", begins_with(&["skip", "if", "elif", "while", "for", "repeat"])),
        // What has finished is gone from the term, so only the source can show it.
        "comp-skip" => ("marked statement", front[0] == "skip" && !marked.is_empty()),
        "block-enter" => ("marked statement", leads(2) || front[1..].starts_with(&marked[..1])),
        "if-tt" | "if-ff" | "while-tt" | "while-ff" => {
            let value = scene.evaluate(text).map(|value| holds(&value, scene.language()));
            let is_in_term = is_fine || scene.language() == "expr4" || front[1..].starts_with(&marked);
            ("marked test", is_in_term && value == Some(axiom.ends_with("tt")))
        }
        "var" => ("marked expression", marked.len() == 1 && tokens(scene.term()).contains(&marked[0])),
        "op" => ("marked expression", marked.len() > 1 && scene.evaluate(text).is_some()),
        "num" => ("marked expression", scene.evaluate(text) == scene.next().value),
        "apply" => ("marked expression", scene.term().contains(&format!("{}(", marked[0]))),
        "let-exit" => ("marked expression", begins_with(&["let"]) || text.contains("<=")),
        "block-exit" => ("marked way out", begins_with(&["begin"]) || scene.language() == "mpl2"),
        "call-exit" => ("marked way out", begins_with(&["proc"])),
        "return-block" | "return-pass" | "return-catch" => {
            ("marked way out", begins_with(&["return", "begin"]) || marked.get(2) == Some(&"call"))
        }
        "und-block" => ("marked way out", front[0] == "und" && (text.contains(":=") || text.contains("var"))),
        _ => scene.fail("a rule that this check does not know", axiom),
    };
    scene.claim(kind, is_true, text);
}
