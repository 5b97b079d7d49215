//! What `equiv` found, as text, as JSON, and as commands that replay it.

use serde_json::json;

use crate::cli::platform::Platform;
use crate::load::{Loaded, Options, Origin};
use crate::render::{JSON_VERSION, choose_option};
use crate::semantics::{Outcome, StateView};
use crate::syntax::language::Language;
use crate::syntax::text::counted;
use crate::syntax::value::Value;
use crate::teach::equiv::{Difference, Ending, Findings, Question, Witness};

const VALUES_SHOWN: usize = 20;

pub struct Account<'a> {
    pub options: &'a Options,
    pub origins: [Origin; 2],
    pub loaded: &'a [Loaded; 2],
    pub question: Question<'a>,
    pub findings: Findings,
}

impl Account<'_> {
    fn language(&self, side: usize) -> Language {
        self.loaded[side].program.language
    }

    fn name(&self, side: usize) -> String {
        match &self.origins[side] {
            Origin::Text { .. } => ["the first", "the second"][side].into(),
            origin => origin.name(),
        }
    }

    fn state(&self, found: &Witness) -> Vec<(String, String)> {
        let mut state = StateView::default();
        for (name, value) in self.options.start.set.iter().flatten().chain(&found.state) {
            state.bind(name, value.spell(self.language(0)));
        }
        state.bindings
    }

    fn input(&self, found: &Witness) -> Option<Vec<String>> {
        found
            .input
            .as_ref()
            .or(self.options.start.input.as_ref())
            .map(|input| spelled(input, self.language(0)))
    }

    pub fn commands(&self, found: &Witness) -> [String; 2] {
        let for_shell = |word: &str| Platform::HERE.quote(word);
        let Options { start, max_steps, max_digits, max_depth, max_size, .. } = self.options;
        let state: Vec<_> = self.state(found).iter().map(|(name, value)| format!("{name}={value}")).collect();
        let options = [
            ("--set", (!state.is_empty()).then(|| state.join(", "))),
            ("--input", self.input(found).map(|input| input.join(" "))),
            ("--lang", start.lang.map(|lang| lang.id().into())),
            ("--default", start.default.as_ref().map(|value| value.spell(self.language(0)))),
            ("--rules", start.rules.as_ref().map(|rules| rules.name())),
            ("--scope", start.scope.map(|scope| scope.id().into())),
            ("--max-steps", max_steps.map(|it| it.to_string())),
            ("--max-digits", max_digits.map(|it| it.to_string())),
            ("--max-depth", max_depth.map(|it| it.to_string())),
            ("--max-size", max_size.map(|it| it.to_string())),
        ];
        let options = options
            .iter()
            .filter_map(|(flag, value)| Some(format!(" {flag} {}", for_shell(value.as_deref()?))));
        let options: String = options.chain(start.fine.then(|| " --fine".into())).collect();
        [0, 1].map(|side| {
            let origin = &self.origins[side];
            let name = origin.name();
            let program = match origin {
                Origin::Text { text, .. } => {
                    format!("-e {}", for_shell(text.replace("\r\n", "\n").replace('\t', "    ").trim_end()))
                }
                // Else it could be taken for an option or a command.
                _ if name.starts_with('-') || !name.contains(['.', '/', std::path::MAIN_SEPARATOR]) => {
                    for_shell(&format!("./{name}"))
                }
                _ => for_shell(&name),
            };
            // No one run shows that an end is missing, and a list of choices cannot go on for ever.
            match found.endings[side]
                .choices
                .as_ref()
                .filter(|_| found.difference != Difference::OnlyEndOf(1 - side))
            {
                Some(choices) => {
                    let choose =
                        choose_option(choices).map(|option| format!(" {option}")).unwrap_or_default();
                    format!("whilst {program}{options}{choose}")
                }
                None => format!("whilst explore {program}{options}"),
            }
        })
    }

    fn compared(&self) -> Vec<&'static str> {
        let question = &self.question;
        let aspects = [
            ("outcome", true),
            ("state", question.compares_state()),
            ("output", question.compares_output()),
            ("value", question.compares_value()),
            ("configuration", question.compares_configuration()),
        ];
        aspects.into_iter().filter_map(|(aspect, is_compared)| is_compared.then_some(aspect)).collect()
    }

    pub fn as_text(&self) -> Vec<String> {
        let Findings { tried, unknown, without_result, witness } = &self.findings;
        let aspects = self.compared().into_iter().map(|aspect| match aspect {
            "outcome" => "how the runs end".into(),
            "state" if self.question.only.is_empty() => "the final value of every variable".into(),
            "state" => format!("the final value of {}", self.question.only.join(", ")),
            "configuration" => "the whole of the last configuration".into(),
            other => format!("the {other}"),
        });
        let compared = format!("Compared: {}.", aspects.collect::<Vec<_>>().join("; "));
        let Some(found) = witness else {
            let mut lines = vec![format!(
                "No difference found on {}. This is no proof that there is none.",
                counted(*tried, "start")
            )];
            lines.extend(
                (*unknown > 0).then(|| {
                    format!("On {unknown} of them a run met a limit, so the answer there is unknown.")
                }),
            );
            lines.extend((*without_result > 0).then(|| {
                format!("On {without_result} of them neither gives a result: both are stuck, or both loop.")
            }));
            return [lines, vec![compared]].concat();
        };
        let state = StateView::of(self.state(found));
        let input = self
            .input(found)
            .map(|input| format!(" with the input [{}]", input.join(", ")))
            .unwrap_or_default();
        let mut lines = vec![
            match found.difference {
                Difference::Undecided => {
                    format!("Inconclusive: {}, from the state {state}{input}.", finding(found))
                }
                _ => format!("{}, from the state {state}{input}.", finding(found).replacen("the", "The", 1)),
            },
            String::new(),
        ];
        let width = self.name(0).chars().count().max(self.name(1).chars().count());
        lines.extend([0, 1].map(|side| {
            let ending = &found.endings[side];
            let choose = ending.choices.as_deref().and_then(choose_option).map(|it| format!(" ({it})"));
            let one_run = || {
                format!(
                    "has a run{} that {}",
                    choose.as_deref().unwrap_or_default(),
                    self.result(side, ending)
                )
            };
            let result = match found.difference {
                Difference::OnlyEndOf(only) if only == side => one_run(),
                Difference::Undecided if choose.is_some() => one_run(),
                Difference::OnlyEndOf(_) => "has no such run".into(),
                _ => self.result(side, ending),
            };
            format!("  {:<width$}  {result}", self.name(side))
        }));
        lines.push(String::new());
        if found.difference == Difference::Undecided {
            let starts = counted(*tried, "start");
            lines.push(format!("No difference was found, but a run met a limit on {unknown} of {starts}."));
        }
        lines.push(compared);
        if let Difference::Variables(variables) = &found.difference
            && self.question.only.is_empty()
            && let Some((temporary, _)) = variables.iter().find(|(name, _)| !self.question.is_in_both(name))
        {
            let shared = found.endings[0].state.iter().map(|(name, _)| name.as_str());
            let shared: Vec<_> = shared.filter(|name| self.question.is_in_both(name)).collect();
            let hint = format!(
                "Only one program uses {temporary}. To compare the variables that both use, add --only {}",
                Platform::HERE.quote(&shared.join(","))
            );
            lines.extend((!shared.is_empty()).then_some(hint));
        }
        let has_two_runs = !matches!(found.difference, Difference::OnlyEndOf(_))
            && found.endings.iter().all(|it| it.choices.is_some());
        lines.push(if has_two_runs { "To step through the two runs:" } else { "To see the runs:" }.into());
        lines
    }

    fn result(&self, side: usize, ending: &Ending) -> String {
        let (language, reason) = (self.language(side), ending.reason.as_deref().unwrap_or_default());
        let verb = match ending.outcome {
            Outcome::Stuck => return format!("is stuck: {reason}"),
            Outcome::Loops => return format!("loops: {reason}"),
            Outcome::Limit => return format!("meets a limit: {reason}"),
            Outcome::Abrupt => format!("ends abruptly ({reason})"),
            Outcome::Terminal => "ends".into(),
        };
        let bindings =
            ending.state.iter().map(|(name, value)| (name.clone(), value.abridged(language))).collect();
        let whole = ending.configuration.clone().unwrap_or_else(|| StateView::of(bindings).to_string());
        let state = self.question.compares_state().then(|| format!(" in {whole}"));
        let value =
            ending.value.as_ref().map(|value| format!(" with the value {}", value.abridged(language)));
        let output = self
            .question
            .compares_output()
            .then(|| format!(" with the output [{}]", self.output(ending, language)));
        [Some(verb), state, value, output].into_iter().flatten().collect()
    }

    /// A long output is shown from just before the first value that differs.
    fn output(&self, ending: &Ending, language: Language) -> String {
        let pairs = self
            .findings
            .witness
            .iter()
            .flat_map(|it| it.endings[0].output.iter().zip(&it.endings[1].output));
        let agreed = pairs.take_while(|(first, second)| first == second).count();
        let from = if agreed < VALUES_SHOWN { 0 } else { agreed - VALUES_SHOWN / 2 };
        let shown = ending.output.iter().skip(from).take(VALUES_SHOWN).map(|value| value.abridged(language));
        let more = |is_cut: bool| is_cut.then(|| "…".to_owned());
        let values =
            more(from > 0).into_iter().chain(shown).chain(more(ending.output.len() > from + VALUES_SHOWN));
        values.collect::<Vec<_>>().join(", ")
    }

    pub fn as_json(&self) -> serde_json::Value {
        let Findings { tried, unknown, witness, .. } = &self.findings;
        let verdict = self.findings.verdict().id();
        let mut object = json!({"version": JSON_VERSION, "verdict": verdict, "tried": tried, "unknown": unknown, "compared": self.compared()});
        let Some(found) = witness else { return object };
        let as_object = |state: Vec<(String, String)>| state.into_iter().collect::<serde_json::Value>();
        let commands = self.commands(found);
        object["reason"] = finding(found).into();
        object["state"] = as_object(self.state(found));
        object["input"] = self.input(found).unwrap_or_default().into();
        let run = |side: usize| {
            let (ending, language) = (&found.endings[side], self.language(side));
            let state =
                ending.state.iter().map(|(name, value)| (name.clone(), value.spell(language))).collect();
            let mut run = json!({
                "file": self.origins[side].name(), "outcome": ending.outcome.id(), "reason": ending.reason,
                "state": as_object(state), "value": ending.value.as_ref().map(|value| value.spell(language)),
                "output": spelled(&ending.output, language), "command": commands[side],
            });
            if ending.outcome == Outcome::Limit {
                // It has no result, which is not an empty one.
                ["state", "output"].into_iter().for_each(|key| run[key] = serde_json::Value::Null);
            }
            if let Some(configuration) = &ending.configuration {
                run["configuration"] = configuration.as_str().into();
            }
            if let Some(choices) = ending.choices.as_deref().filter(|it| !it.is_empty()) {
                run["choose"] = choices.into();
            }
            if let Difference::OnlyEndOf(only) = found.difference {
                run["unmatched"] = (only == side).into();
            }
            run
        };
        object["runs"] = [0, 1].map(run).into();
        object
    }
}

fn finding(found: &Witness) -> String {
    let aspect: String = match &found.difference {
        Difference::Undecided => {
            return match found.endings.iter().all(|it| matches!(it.outcome, Outcome::Loops | Outcome::Limit))
            {
                true => "no start was decided, and limits hide how the programs end".into(),
                false => "one program ends and the other meets a limit".into(),
            };
        }
        Difference::Outcome(_) => "in how they end".into(),
        Difference::OnlyEndOf(_) => "in how they can end".into(),
        Difference::Configuration => "in their last configuration".into(),
        Difference::Value => "in their value".into(),
        Difference::Output => "in their output".into(),
        Difference::Variables(variables) => {
            format!(
                "in {}",
                variables.iter().map(|(name, _)| name.as_str()).collect::<Vec<_>>().join(" and ")
            )
        }
    };
    format!("the programs differ {aspect}")
}

fn spelled(values: &[Value], language: Language) -> Vec<String> {
    values.iter().map(|value| value.spell(language)).collect()
}
