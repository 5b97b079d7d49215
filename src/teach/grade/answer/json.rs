//! An answer that is whilst's own JSON: a trace or a tree, one object to a line.

use serde_json::{Map, Value};

use super::{Answer, Entry, Link, Unread, Written, labels::Label};

type Object = Map<String, Value>;

const OF_A_ROW: [&str; 4] = ["configuration", "term", "state", "value"];
const OF_A_NODE: [&str; 7] = ["judgement", "term", "before", "after", "next", "value", "abrupt"];
const OF_THE_SUMMARY: [&str; 7] = ["outcome", "steps", "configuration", "state", "value", "output", "input"];

/// `None` if the text is no JSON.
pub fn read(text: &str) -> Option<Result<Answer, Unread>> {
    let mut lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty()).peekable();
    let first: Object = serde_json::from_str(lines.peek()?.1).ok()?;
    ["step", "id", "outcome"].iter().find(|key| first.contains_key(**key))?;
    let mut answer = Answer::default();
    let add = |(line, text)| {
        let object =
            serde_json::from_str(text).map_err(|_| (line, "this is no object of JSON".to_owned()))?;
        answer.add_object(line, &object);
        Ok(())
    };
    Some(lines.try_for_each(add).map(|()| answer))
}

impl Answer {
    fn add_object(&mut self, line: usize, object: &Object) {
        let field = |key: &str| object.get(key).and_then(as_text);
        let written = |keys: &[&'static str], text: String| Written {
            text,
            fields: keys.iter().map(|key| (*key, field(key))).collect(),
        };
        let pair = |term: &str, state: &str| match (field(term), field("value"), field(state)) {
            (Some(term), _, state) => format!("⟨{term}, {}⟩", state.unwrap_or_default()),
            (None, value, state) => value.or(state).unwrap_or_else(|| "?".into()),
        };
        if object.contains_key("outcome") {
            self.summary = Some((line, written(&OF_THE_SUMMARY, String::new())));
        } else if object.contains_key("id") {
            let text = field("judgement")
                .unwrap_or_else(|| format!("{} → {}", pair("term", "before"), pair("next", "after")));
            let parent = object.get("parent").and_then(Value::as_u64).and_then(|it| usize::try_from(it).ok());
            let conditions =
                object.get("conditions").and_then(Value::as_array).into_iter().flatten().filter_map(as_text);
            let rule = field("rule").map(|rule| format!("[{rule}] "));
            let label = rule.unwrap_or_default() + &conditions.collect::<Vec<_>>().join(", ");
            self.add_node(line, written(&OF_A_NODE, text), Some(label), parent);
        } else {
            let number = object.get("step").and_then(Value::as_u64);
            let rules =
                object.get("rules").and_then(Value::as_array).into_iter().flatten().filter_map(as_text);
            self.entries.push(Entry {
                line,
                last_line: line,
                number,
                link: if number == Some(0) { Link::Nothing } else { Link::Steps(1) },
                labels: rules.map(|id| Label::of_id(id, line)).collect(),
                transfers: ["read", "wrote"]
                    .into_iter()
                    .filter_map(|verb| Some((verb, field(verb)?)))
                    .collect(),
                written: written(&OF_A_ROW, field("configuration").unwrap_or_else(|| pair("term", "state"))),
                ..Entry::default()
            });
        }
    }
}

/// A state as `[x ↦ 1]`, and a list as `1, 2`.
fn as_text(value: &Value) -> Option<String> {
    let listed = |parts: Vec<String>| parts.join(", ");
    Some(match value {
        Value::Null => return None,
        Value::String(text) => super::text::unescaped(text),
        Value::Array(values) => listed(values.iter().filter_map(as_text).collect()),
        Value::Object(state) => {
            let binding = |(name, value)| Some(format!("{name} ↦ {}", as_text(value)?));
            format!("[{}]", listed(state.iter().filter_map(binding).collect()))
        }
        other => other.to_string(),
    })
}
