//! Runs every case in `tests/cases/*.toml` through `whilst run --format json`, under both semantics, or through `whilst explore`.
#![cfg(test)]

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::time::Duration;

use assert_cmd::cargo::cargo_bin_cmd;
use serde::Deserialize;
use serde_json::Value;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases");

#[derive(Deserialize)]
struct Cases {
    case: Vec<Case>,
}

#[derive(Deserialize)]
struct Case {
    name: String,
    source: String,
    /// A rule file, by its path from the cases.
    rules: Option<String>,
    ext: Option<String>,
    encoding: Option<String>,
    #[serde(default)]
    args: Vec<String>,
    #[serde(default)]
    exit: i32,
    /// A pattern that standard error or the reason must match. Without one, a good run must say nothing.
    says: Option<String>,
    /// The state of every end, in any order. Such a case is explored.
    ends: Option<Vec<Value>>,
    /// Keys of the JSON result.
    #[serde(flatten)]
    expected: serde_json::Map<String, Value>,
}

impl Case {
    fn bytes(&self) -> Vec<u8> {
        match self.encoding.as_deref().unwrap_or("utf-8") {
            "utf-8-sig" => format!("\u{feff}{}", self.source).into_bytes(),
            "utf-16" => {
                format!("\u{feff}{}", self.source).encode_utf16().flat_map(u16::to_le_bytes).collect()
            }
            label => {
                encoding_rs::Encoding::for_label(label.as_bytes()).unwrap().encode(&self.source).0.into()
            }
        }
    }

    fn fault(&self, semantics: &str) -> Option<String> {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(format!("p.{}", self.ext.as_deref().unwrap_or("txt")));
        fs::write(&path, self.bytes()).unwrap();
        let mut command = cargo_bin_cmd!("whilst");
        command
            .arg(if self.ends.is_some() { "explore" } else { "run" })
            .arg(path)
            .args(["--format", "json"])
            .args(&self.args);
        match &self.rules {
            Some(rules) => command.arg("--rules").arg(Path::new(FOLDER).join(rules)),
            None if self.ends.is_some() => &mut command,
            None => command.args(["--semantics", semantics]),
        };
        let ran = command.timeout(Duration::from_secs(120)).output().unwrap();
        let stderr = String::from_utf8_lossy(&ran.stderr);
        if ran.status.code() != Some(self.exit) {
            return Some(format!("{}: {stderr}", ran.status));
        }
        let result: Value = serde_json::from_slice(&ran.stdout).unwrap_or_default();
        let ends = result["ends"].as_array().into_iter().flatten().map(|end| &end["state"]);
        if self.ends.as_ref().is_some_and(|wanted| in_any_order(wanted.iter()) != in_any_order(ends)) {
            return Some(format!("the ends are {}", result["ends"]));
        }
        let mut expected = self.expected.iter().filter(|(key, _)| *key != "steps" || semantics != "natural");
        if let Some((key, wanted)) = expected.find(|(key, it)| as_text(&result[key]) != as_text(it)) {
            return Some(format!("{key} is {}, not {wanted}", result[key]));
        }
        let said = format!("{stderr}{}", result["reason"].as_str().unwrap_or_default());
        match &self.says {
            Some(says) => {
                let pattern = regex::Regex::new(&format!("(?i){says}")).unwrap();
                (!pattern.is_match(&said)).then(|| format!("nothing matches /{says}/ in: {said}"))
            }
            None if self.exit == 0 => (!said.is_empty()).then(|| format!("needless warning: {said}")),
            None => said.is_empty().then(|| "failed without a word".into()),
        }
    }
}

/// Cases may write a number where the JSON has a string.
fn as_text(value: &Value) -> Value {
    match value {
        Value::Number(number) => number.to_string().into(),
        Value::Array(items) => items.iter().map(as_text).collect(),
        Value::Object(entries) => entries.iter().map(|(key, value)| (key.clone(), as_text(value))).collect(),
        other => other.clone(),
    }
}

fn in_any_order<'a>(states: impl Iterator<Item = &'a Value>) -> Vec<BTreeMap<String, String>> {
    let mut states: Vec<_> = states.map(|state| serde_json::from_value(as_text(state)).unwrap()).collect();
    states.sort();
    states
}

fn assert_passes(semantics: &str, is_wanted: impl Fn(&Case) -> bool + Copy) {
    let mut cases = Vec::new();
    for entry in fs::read_dir(FOLDER).unwrap() {
        let text = fs::read_to_string(entry.unwrap().path()).unwrap();
        cases.extend(toml::from_str::<Cases>(&text).unwrap().case.into_iter().filter(is_wanted));
    }
    assert!(!cases.is_empty());
    let faults: Vec<_> =
        cases.iter().filter_map(|case| Some(format!("{}: {}", case.name, case.fault(semantics)?))).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn every_case_passes() {
    assert_passes("reduction", |_| true);
}

#[test]
fn every_case_that_ends_passes_under_the_natural_semantics() {
    let has_big_steps = |case: &Case| {
        let is_of_a_course = case
            .args
            .windows(2)
            .any(|pair| pair[0] == "--rules" && !pair[1].contains("skip") && pair[1] != "direct");
        case.rules.is_none()
            && !is_of_a_course
            && case.ext.as_deref() != Some("ctsl")
            && !case.source.contains(" par ")
    };
    assert_passes("natural", move |case| case.exit != 4 && case.ends.is_none() && has_big_steps(case));
}
