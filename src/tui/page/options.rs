//! The page's line of options, which also says what the debugger has been told.

use clap::Parser;

use super::link::Texts;
use crate::load::{Options, RuleChoice, options_in};
use crate::syntax::value::Value;
use crate::tui::debugger::Debugger;

#[derive(Parser)]
struct Line {
    #[command(flatten)]
    options: Options,
    /// Wins over a `--fine` in the program's comment, as the key `f` does.
    #[arg(long)]
    no_fine: bool,
}

/// The rules in their editor apply, unless the line names bundled ones.
pub fn read(texts: &Texts) -> Result<Options, String> {
    let Line { mut options, no_fine } = options_in(&texts.options)?;
    options.switched_fine = no_fine.then_some(false);
    let typed = (!texts.rules.trim().is_empty()).then(|| RuleChoice::Typed(texts.rules.as_str().into()));
    let named = options.start.rules.take();
    let is_file = matches!(named, Some(RuleChoice::File(_)));
    options.start.rules = if is_file { typed.or(named) } else { named.or(typed) };
    Ok(options)
}

/// The line that starts the debugger's run, but for its choices and edits.
pub fn of(debugger: &Debugger) -> String {
    let (options, start, answers) = (&debugger.options, &debugger.options.start, &debugger.answers);
    let spell = |value: &Value| value.spell(debugger.session.about().spelling);
    let mut bindings: Vec<&(String, Value)> = Vec::new();
    for binding in answers.bindings.iter().chain(start.set.iter().chain(&answers.starts).flatten()) {
        bindings.retain(|earlier| earlier.0 != binding.0);
        bindings.push(binding);
    }
    let bindings: Vec<_> = bindings.iter().map(|(name, value)| format!("{name}={}", spell(value))).collect();
    let input = if answers.input.is_empty() { &start.input } else { &debugger.session.loaded.settings.input };
    let input = input.as_ref().map(|input| input.iter().map(spell).collect::<Vec<_>>().join(" "));
    let number = |number: Option<u64>| number.map(|number| number.to_string());
    let values = [
        ("lang", start.lang.map(|lang| lang.id().into())),
        (
            "rules",
            start.rules.as_ref().filter(|rules| !matches!(rules, RuleChoice::Typed(_))).map(RuleChoice::name),
        ),
        ("scope", start.scope.map(|scope| scope.id().into())),
        ("set", (!bindings.is_empty()).then(|| bindings.join(", "))),
        ("default", start.default.as_ref().map(spell)),
        ("input", input),
        ("seed", number(options.seed)),
        ("max-steps", number(options.max_steps)),
        ("max-digits", number(options.max_digits)),
        ("max-depth", number(options.max_depth)),
        ("max-size", number(options.max_size)),
    ];
    let given = values.into_iter().filter_map(|(name, value)| {
        let value = value?;
        Some(if value.contains([' ', '\'']) || value.is_empty() {
            format!("--{name} \"{value}\"")
        } else {
            format!("--{name} {value}")
        })
    });
    let fine = match options.switched_fine.or(start.fine.then_some(true)) {
        Some(true) => Some("--fine".into()),
        Some(false) => Some("--no-fine".into()),
        None => None,
    };
    given.chain(fine).collect::<Vec<_>>().join(" ")
}
