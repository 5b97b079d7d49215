//! Typst, as far as whilst's own exports go.

mod markup;

use super::{Fault, Node, Page, exports};
use markup::{Call, Reader, Value};

const CALLS: [&str; 6] = ["step", "derivation", "where", "aside", "heading", "program-line"];
const SETUP: [&str; 4] = ["#let ", "#set ", "#show ", "#import "];
/// In the definition of `step`, the arrow follows this.
const BEFORE_ARROW: &str = "if number > 0 { narrowed(1.3em)";

pub fn is_typst(text: &str) -> bool {
    let is_known = |line: &str| {
        ["#set page(", "#set text(", "#import \"", "#let step(", "#let infer("]
            .iter()
            .any(|it| line.starts_with(it))
    };
    text.lines().any(|line| is_known(line) || line.starts_with("#step(") || line.starts_with("#derivation("))
}

pub fn read(text: &str) -> Result<Page, Fault> {
    let mut reader = Reader::new(text);
    let lines = vec![String::new(); text.split('\n').count()];
    let mut document = Document { lines, nodes: Vec::new(), arrow: "⇛".into(), has_calls: false };
    while !reader.rest.is_empty() {
        let line = reader.line;
        document.statement(&mut reader).map_err(|why| (line, why))?;
    }
    match document.has_calls {
        true => Ok(Page { text: document.lines.join("\n"), nodes: document.nodes }),
        false => Err((1, "Typst is read only as whilst writes it; hand in text, Markdown or LaTeX".into())),
    }
}

struct Document {
    lines: Vec<String>,
    nodes: Vec<Node>,
    arrow: String,
    has_calls: bool,
}

impl Document {
    fn statement(&mut self, reader: &mut Reader) -> Result<(), String> {
        reader.take_while(char::is_whitespace);
        let line = reader.line;
        let is_call = |name: &&str| {
            reader
                .rest
                .strip_prefix('#')
                .and_then(|it| it.strip_prefix(*name))
                .is_some_and(|it| it.starts_with(['(', '[']))
        };
        if let Some(name) = CALLS.into_iter().find(is_call) {
            reader.take(name.len() + 1);
            return self.set(reader.call(name)?);
        }
        if SETUP.iter().any(|it| reader.rest.starts_with(it)) {
            return self.setup(reader);
        }
        let text = reader.take_while(|it| it != '\n').trim_end();
        let heading = text.starts_with('=').then(|| text.trim_start_matches('=').strip_prefix(' ')).flatten();
        if !(text.starts_with("//")
            || ["#[", "]"].contains(&text)
            || heading.is_some_and(exports::is_heading))
        {
            self.write(line, heading.unwrap_or(text));
        }
        Ok(())
    }

    /// Passes a definition, which ends with the first line that leaves no bracket open.
    fn setup(&mut self, reader: &mut Reader) -> Result<(), String> {
        let mut depth = 0;
        let end = reader.rest.find(|it| {
            depth += i64::from("([{".contains(it)) - i64::from(")]}".contains(it));
            depth <= 0 && it == '\n'
        });
        let definition = reader.take(end.unwrap_or(reader.rest.len()));
        if let Some((_, after)) = definition.split_once(BEFORE_ARROW) {
            self.arrow = texts(Reader::new(after).call("narrowed")?).concat();
        }
        if depth > 0 { Err("a bracket of this definition is never closed".into()) } else { Ok(()) }
    }

    fn write(&mut self, line: usize, text: &str) {
        let line = &mut self.lines[line - 1];
        *line += if line.is_empty() || text.is_empty() { "" } else { "   " };
        *line += text;
    }

    fn set(&mut self, call: Call) -> Result<(), String> {
        let (line, name) = (call.line, call.name.clone());
        self.has_calls |= name == "step" || name == "derivation";
        if name == "derivation" {
            return self.derivation(call);
        }
        let text = match (name.as_str(), &texts(call)[..]) {
            ("heading" | "program-line", _) => String::new(),
            ("step", [number, configuration, reason]) => {
                let arrow =
                    if number == "0" { " ".repeat(self.arrow.chars().count()) } else { self.arrow.clone() };
                exports::row(number, &format!("{arrow} {configuration}"), reason)
            }
            ("where", [name, meaning]) => format!("  {name} = {meaning}"),
            ("aside", [text]) => text.clone(),
            _ => return Err(unlike(&name)),
        };
        self.write(line, &text);
        Ok(())
    }

    fn derivation(&mut self, call: Call) -> Result<(), String> {
        let (named, trees): (Vec<_>, Vec<_>) =
            call.arguments.into_iter().partition(|(_, key, _)| key.is_some());
        let mut name = named.into_iter().find_map(|(.., value)| value.into_text()).filter(|it| it != "none");
        let mut waiting: Vec<_> =
            trees.into_iter().rev().map(|(line, _, value)| (line, value, None)).collect();
        while let Some((line, value, parent)) = waiting.pop() {
            let (line, text, label) = match value {
                Value::Text(text) => (line, text, None),
                Value::Call(call) => {
                    let mut arguments = call.arguments.into_iter().map(|(line, _, value)| (line, value));
                    let ("infer", Some((_, Value::Text(label))), Some((line, Value::Text(text)))) =
                        (call.name.as_str(), arguments.next(), arguments.next())
                    else {
                        return Err(unlike(&call.name));
                    };
                    waiting
                        .extend(arguments.rev().map(|(line, value)| (line, value, Some(self.nodes.len()))));
                    (line, text, Some(label).filter(|it| !it.is_empty()))
                }
            };
            if parent.is_none() {
                self.write(line, &text);
            }
            self.nodes.push(Node { line, text, label, parent, name: name.take() });
        }
        Ok(())
    }
}

fn unlike(name: &str) -> String {
    format!("this `{name}` is not as whilst writes it")
}

/// The arguments that have no key.
fn texts(call: Call) -> Vec<String> {
    call.arguments
        .into_iter()
        .filter(|(_, key, _)| key.is_none())
        .filter_map(|(.., value)| value.into_text())
        .collect()
}
