//! The truth: a program's JSON trace, and the values that expressions have when they are run as programs.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};

use serde::Deserialize;

use super::screen::Student;

/// A line of the trace.
#[derive(Deserialize)]
pub struct Line {
    pub rules: Vec<String>,
    pub configuration: Option<String>,
    pub term: Option<String>,
    pub state: State,
    pub value: Option<String>,
    pub read: Option<String>,
    pub wrote: Option<String>,
}

pub type State = BTreeMap<String, String>;

#[derive(Deserialize)]
pub struct Ending {
    pub language: String,
    pub outcome: String,
    pub reason: Option<String>,
    pub state: State,
    value: Option<String>,
    #[serde(default)]
    pub choose: Vec<u32>,
}

pub struct Run {
    pub text: String,
    pub lines: Vec<Line>,
    pub ending: Ending,
    values: RefCell<HashMap<String, Option<String>>>,
}

impl Run {
    pub fn of(text: &str, max_steps: u64) -> Option<Self> {
        Self::choosing(text, max_steps, &[])
    }

    /// `None` also if a number names no step.
    pub fn choosing(text: &str, max_steps: u64, choices: &[u32]) -> Option<Self> {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("run.json");
        Student::choosing(text, max_steps, choices)?.press(&format!(":export {}\n", path.display()));
        let json = std::fs::read_to_string(path).ok()?;
        let (lines, ending) = json.trim_end().rsplit_once('\n').unwrap();
        Some(Self {
            text: text.into(),
            lines: lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect(),
            ending: serde_json::from_str(ending).unwrap(),
            values: RefCell::default(),
        })
    }

    /// The axiom that leads on from this step.
    pub fn axiom(&self, step: usize) -> Option<&str> {
        self.lines.get(step + 1)?.rules.last().map(String::as_str)
    }

    /// Expr4's, each of which stands on its own line.
    pub fn declarations(&self) -> impl Iterator<Item = &str> {
        self.text.lines().filter(|line| self.ending.language == "expr4" && line.contains("<="))
    }

    /// `None` if it has no value there.
    pub fn evaluate(&self, expression: &str, state: &State) -> Option<String> {
        self.evaluate_in(&self.ending.language, expression, state)
    }

    pub fn evaluate_in(&self, language: &str, expression: &str, state: &State) -> Option<String> {
        let set: String = state.iter().map(|(name, value)| format!(" --set {name}={value}")).collect();
        let default = regex!(r" --default \S+").find(&self.text).map_or("", |found| found.as_str());
        let options = format!("// whilst: --lang {language}{set}{default}");
        let program = match language {
            "mpl1" | "mpl2" => {
                let variables: String = state.keys().map(|name| format!("(var {name} element) ")).collect();
                format!("{options}\n(program e {variables}(var it element) (it := {expression}))")
            }
            // Proc has no bare expressions, and its own are While's.
            "proc" => {
                format!("{options} --lang while\n{}", expression.replace("div", "/").replace("mod", "%"))
            }
            _ => format!("{options}\n{}\n{expression}", self.declarations().collect::<Vec<_>>().join("\n")),
        };
        let mut values = self.values.borrow_mut();
        let value = values.entry(program).or_insert_with_key(|program| {
            let Ending { outcome, value, mut state, .. } =
                Self::of(program, 400).unwrap_or_else(|| panic!("this is no program:\n{program}")).ending;
            value.or(state.remove("it")).filter(|_| outcome == "terminal")
        });
        value.clone()
    }
}
