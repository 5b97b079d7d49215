//! A rule file with questions and their answers. `tests/rules/README.md` has the format.

use std::fs::read_to_string;
use std::sync::Arc;

use super::answer::{answer, spell_errors};
use crate::rules::{Definition, Refusal};
use crate::syntax::Source;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/rules");

#[derive(Default)]
pub struct Case {
    pub name: String,
    /// The first is the one that is read.
    files: Vec<(String, String)>,
    switches: Vec<String>,
    /// Each with the lines that say what its answer must be.
    questions: Vec<(String, Vec<String>)>,
}

impl Case {
    pub fn all_in(file: &str) -> Vec<Self> {
        let mut cases: Vec<Self> = Vec::new();
        for line in read_to_string(format!("{FOLDER}/cases/{file}.txt")).unwrap().lines() {
            let (mark, rest) = line.split_once(' ').unwrap_or((line, ""));
            if mark == "#" {
                cases.push(Self { name: format!("{file}: {rest}"), ..Self::of("") });
                continue;
            }
            let case = cases.last_mut().unwrap();
            match mark {
                "@" => case.files.push((rest.into(), String::new())),
                "%" => case.switches.push(rest.into()),
                "?" => case.questions.push((rest.into(), Vec::new())),
                "=" | "~" | "!" => case.questions.last_mut().unwrap().1.push(line.into()),
                _ => case.files.last_mut().unwrap().1 += &format!("{line}\n"),
            }
        }
        cases
    }

    pub fn of(rules: &str) -> Self {
        Self { files: vec![("own.rules".into(), rules.into())], ..Self::default() }
    }

    pub fn read(&self) -> Result<Arc<Definition>, Refusal> {
        let source = |name: &str| {
            let own = self.files.iter().find(|(own, _)| own == name).map(|(_, text)| text.clone());
            let text = own.or_else(|| read_to_string(format!("{FOLDER}/{name}")).ok());
            text.map(|text| Source::new(name, text)).ok_or(format!("there is no file {name}"))
        };
        Definition::read(source("own.rules").unwrap(), &self.switches, &mut |_, name| source(name))
            .map(Arc::new)
    }

    pub fn definition(&self) -> Arc<Definition> {
        self.read()
            .unwrap_or_else(|refusal| panic!("{}", spell_errors(&refusal.diagnostics, &refusal.source)))
    }

    fn faults(&self) -> Vec<String> {
        let read = self.read();
        let mut faults =
            Vec::from_iter(self.questions.is_empty().then(|| format!("{} asks nothing", self.name)));
        for (question, expectations) in &self.questions {
            let found = match &read {
                Ok(definition) => answer(definition, question),
                Err(refusal) => format!(
                    "{}: {}",
                    refusal.source.name,
                    spell_errors(&refusal.diagnostics, &refusal.source)
                ),
            };
            let holds = |expectation: &String| match expectation.split_at(2) {
                ("= ", whole) => found == whole,
                ("~ ", part) => found.contains(part),
                (_, part) => !found.contains(part),
            };
            let is_explained = read.as_ref().err().is_none_or(|refusal| {
                question == "check" && refusal.diagnostics.iter().all(|error| error.help.is_some())
            });
            if expectations.is_empty() || !expectations.iter().all(holds) || !is_explained {
                faults.push(format!(
                    "# {}\n? {question}\n{}\nbut {found}\n",
                    self.name,
                    expectations.join("\n")
                ));
                if read.is_err() {
                    break;
                }
            }
        }
        faults
    }
}

pub fn check(cases: &[Case]) {
    let faults: Vec<String> = cases.iter().flat_map(Case::faults).collect();
    assert!(!cases.is_empty() && faults.is_empty(), "\n{}", faults.join("\n"));
}
