//! The side conditions in a course's trees are true as they are printed: each is read back as a test of While.

use regex::Regex;

use super::conditions::{text, trees};
use super::{LIMITS, Run, read};
use crate::rules::random::Generator;
use crate::rules::{bundled, read_program};
use crate::run::rules::from_file;
use crate::semantics::{Code, Halt, Settings};
use crate::syntax::value::Value;
use crate::syntax::{Notation, Source};

/// Each form of condition, with the test that it stands for. `state` is the map in which that is made.
const FORMS: [(&str, &str); 5] = [
    (r"^bval (.+) \[(?<state>.*)\] = true$", "$1"),
    (r"^bval (.+) \[(?<state>.*)\] = false$", "¬($1)"),
    (r"^(\S+) = \[(?<state>.*)\]\((\w+)\)$", "$1 = $3"),
    (r"^(\w+) ∈ \[(?<state>.*)\]$", "$1 = $1"),
    (r"^(?<state>)([-+*/%=≠<≤>≥()\d ]+)$", "$2"),
];

fn holds(condition: &str, forms: &[(Regex, &str)]) -> bool {
    let found = forms.iter().find_map(|(form, test)| Some((form.captures(condition)?, test)));
    let (parts, template) = found.unwrap_or_else(|| panic!("nothing checks {condition}"));
    let mut test = String::new();
    parts.expand(template, &mut test);
    let bindings = parts["state"].split(", ").filter_map(|binding| binding.split_once(" ↦ "));
    let initial = bindings.map(|(name, value)| (name.into(), Value::from_numeral(value).unwrap())).collect();
    let program = read(&format!("if {test} then skip else abort"), Notation::from_id("while").unwrap());
    let settings = Settings { initial, limits: LIMITS, ..Settings::default() };
    Run::of(&Code::compile(&program, &settings)).halt == Halt::Terminal
}

fn forms() -> [(Regex, &'static str); 5] {
    FORMS.map(|(form, test)| (Regex::new(form).unwrap(), test))
}

#[test]
fn a_courses_side_conditions_are_true() {
    let forms = forms();
    for course in ["concrete", "cornell", "imperial", "l1", "am", "lambda"] {
        let definition = bundled::definition(course, &[]).ok().unwrap();
        let (semantics, mut generator, mut checked) =
            (from_file(&definition), Generator::new(&definition, 1), 0);
        let rules: Vec<_> =
            definition.named_rules().filter(|it| !it.1.written.conditions.is_empty()).collect();
        for index in 0..60 {
            generator.aim_at(rules[index % rules.len()].1);
            let sample = generator.sample(4 + index % 12).unwrap();
            // Random code for a stack machine sticks at once unless it has operands.
            let operands = format!("PUSH-{}:PUSH-{}:", index % 3, index % 4);
            let code = format!("{}{}", if course == "am" { &operands } else { "" }, sample.text(&definition));
            let source = Source::new("test", code.as_str());
            let program = read_program(&definition, &source, None).program.unwrap();
            let claims = trees(&*semantics, &program, &sample.settings(LIMITS)).into_iter().flatten();
            for condition in claims.flat_map(|claim| claim.conditions).map(|it| text(&it)) {
                assert!(holds(&condition, &forms), "{course}: {condition} in {code}");
                checked += 1;
            }
        }
        assert!(checked >= 5, "{course}: {checked}");
    }
}

#[test]
fn a_false_condition_is_noticed() {
    let forms = forms();
    for condition in
        ["bval (x < 1) [x ↦ 1] = true", "bval true [] = false", "2 = [x ↦ 1](x)", "y ∈ [x ↦ 1]", "1 = 2 - 3"]
    {
        assert!(!holds(condition, &forms), "{condition}");
    }
}
