//! What the command line says about a run, and the part of it that a program's own comment may say.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, CommandFactory, FromArgMatches, Parser};

use super::lang::Lang;
use super::rules::RuleChoice;
use super::words::split_words;
use crate::semantics::Limits;
use crate::syntax::term::Span;
use crate::syntax::value::Value;
use crate::syntax::{Diagnostic, Source, comment_options, parse_bindings, parse_integers};

/// One value for clap, which would take a plain `Vec` for an option that repeats.
type Stream = Vec<Value>;
type Numbers = Vec<u32>;
type Bindings = Vec<(String, Value)>;

#[derive(Args, Clone, Debug, Default, PartialEq)]
pub struct Options {
    #[command(flatten)]
    pub start: Start,
    /// The step to take wherever there are several, as in 2,1,3 [default: the first]
    #[arg(long, value_name = "NUMBERS", value_parser = choices)]
    pub choose: Option<Numbers>,
    /// Choose at random once that list has run out, the same way for the same N
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// Stop after N steps; 0 lifts the limit [default: 100000000]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    pub max_steps: Option<u64>,
    /// Stop at an integer of more than N digits; 0 lifts the limit [default: 100000]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    pub max_digits: Option<u64>,
    /// Stop at more than N active calls; 0 lifts the limit [default: 1000000]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    pub max_depth: Option<u64>,
    /// Under a rule file, stop at a term that has grown by N nodes; 0 lifts the limit [default: 1000000]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    pub max_size: Option<u64>,
    /// The command gives every variable a first value, so none is undeclared.
    #[arg(skip)]
    pub supplies_variables: bool,
    /// What the debugger has switched `--fine` to, which wins over a comment too.
    #[arg(skip)]
    pub switched_fine: Option<bool>,
}

// The options that a comment may give too.
#[derive(Parser, Clone, Debug, Default, PartialEq)]
pub struct Start {
    /// The language [default: by the file's extension, or else its content]
    #[arg(long, value_name = "LANG", ignore_case = true, value_parser = one_of(Lang::ALL, Lang::id))]
    pub lang: Option<Lang>,
    /// The initial state, as in x=2 or 'x=2, y=-3' or '[x -> 2]'; may be repeated
    #[arg(long, value_name = "STATE", allow_hyphen_values = true, value_parser = parse_bindings)]
    pub set: Vec<Bindings>,
    /// What an unbound variable reads as [default: the run is stuck]
    #[arg(long, value_name = "N", allow_hyphen_values = true, value_parser = integer)]
    pub default: Option<Value>,
    /// The input stream, as in '1 -2 3' [default: standard input]
    #[arg(long, value_name = "NUMBERS", allow_hyphen_values = true, value_parser = parse_integers)]
    pub input: Option<Stream>,
    /// Whose rules to follow: nielson, direct, skip, skip-direct, a course of `whilst rules --list`, or a rule file [default: nielson]
    #[arg(long, value_parser = RuleChoice::parse)]
    pub rules: Option<RuleChoice>,
    /// Take a step for each variable and operator too
    #[arg(long)]
    pub fine: bool,
    /// Which declaration a name in a procedure of While means [default: static]
    #[arg(long, ignore_case = true)]
    pub scope: Option<Scope>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, clap::ValueEnum)]
pub enum Scope {
    /// The one around the procedure
    #[default]
    Static,
    /// That for a procedure, and the latest for a variable
    Mixed,
    /// The latest
    Dynamic,
}

impl Scope {
    pub const ALL: [Self; 3] = [Self::Static, Self::Mixed, Self::Dynamic];

    pub fn id(self) -> &'static str {
        match self {
            Self::Static => "static",
            Self::Mixed => "mixed",
            Self::Dynamic => "dynamic",
        }
    }
}

pub fn one_of<T, const N: usize>(all: [T; N], id: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: Copy + Send + Sync + 'static,
{
    let find =
        move |typed: String| all.into_iter().find(|it| id(*it).eq_ignore_ascii_case(&typed)).ok_or("unknown");
    PossibleValuesParser::new(all.map(id)).try_map(find)
}

impl Options {
    pub fn limits(&self) -> Limits {
        let usual = Limits::default();
        Limits {
            steps: self.max_steps.unwrap_or(usual.steps),
            digits: self.max_digits.unwrap_or(usual.digits),
            depth: self.max_depth.unwrap_or(usual.depth),
            size: self.max_size.unwrap_or(usual.size),
        }
    }
}

impl Start {
    /// These options, with `later` winning where both speak.
    pub fn then(mut self, later: Self) -> Self {
        self.set.extend(later.set);
        Self {
            lang: later.lang.or(self.lang),
            set: self.set,
            default: later.default.or(self.default),
            input: later.input.or(self.input),
            rules: later.rules.or(self.rules),
            fine: later.fine || self.fine,
            scope: later.scope.or(self.scope),
        }
    }

    /// The options that a rule file's `when` may ask for.
    pub fn switches(&self) -> Vec<String> {
        let scope = format!("--scope {}", self.scope.unwrap_or_default().id());
        std::iter::once(scope).chain(self.fine.then(|| "--fine".to_owned())).collect()
    }

    /// Reads every `// whilst: …` comment of a program.
    pub fn from_comments(source: &Source) -> Result<Self, Box<Diagnostic>> {
        option_comments(source).try_fold(Self::default(), |earlier, (span, line)| {
            let later = options_in(&line).map_err(|fault| {
                Diagnostic::error("cannot read the options in this comment")
                    .at(span, fault)
                    .help("a comment may give --lang, --set, --default, --input, --rules, --fine and --scope")
            })?;
            Ok(earlier.then(later))
        })
    }
}

/// Options as a comment gives them.
pub fn options_in<T: CommandFactory + FromArgMatches>(line: &str) -> Result<T, String> {
    let note = [" -- ", " // ", " – ", " — "].into_iter().filter_map(|mark| line.find(mark)).min();
    let words = split_words(&line[..note.unwrap_or(line.len())]).ok_or("a quotation mark is not closed")?;
    // A value runs to the next option, so it needs no quotation marks.
    let mut arguments = vec!["whilst".to_owned()];
    let mut takes_more = false;
    for word in words {
        let is_option = word.starts_with("--");
        let continues = std::mem::replace(&mut takes_more, !is_option || word.contains('=')) && !is_option;
        match arguments.last_mut() {
            Some(value) if continues => value.extend([" ", &word]),
            _ => arguments.push(word),
        }
    }
    let command = T::command().disable_help_flag(true).args_override_self(true);
    let options = command.try_get_matches_from(arguments).and_then(|it| T::from_arg_matches(&it));
    options.map_err(|error| error.to_string().lines().next().unwrap_or_default().replacen("error: ", "", 1))
}

/// The options in each comment that starts with `whilst:`. One that goes on in prose has none.
pub fn option_comments(source: &Source) -> impl Iterator<Item = (Span, String)> {
    comment_options(source).into_iter().filter(|(_, line)| line.starts_with(['-', '–', '—']))
}

fn choices(typed: &str) -> Result<Numbers, String> {
    let words = typed.split([',', ' ', '[', ']']).filter(|word| !word.is_empty());
    let numbers: Option<Numbers> = words.map(|word| word.parse().ok().filter(|number| *number > 0)).collect();
    numbers.ok_or_else(|| "the possible steps are numbered from 1, as in 2,1,3".into())
}

fn integer(typed: &str) -> Result<Value, String> {
    let only = <[Value; 1]>::try_from(parse_integers(typed)?);
    only.map(|[value]| value).map_err(|_| "expected one whole number".into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn options_are_found_in_every_kind_of_comment() {
        let text =
            "# whilst: --rules skip\n(* whilst: --fine *) x := 1 /*whilst: --default -1*/\n// whilst: a tool";
        let start = Start::from_comments(&Source::new("", text)).unwrap();
        assert_eq!(
            (start.rules, start.fine, start.default),
            (Some(RuleChoice::Set(crate::semantics::RuleSet::Skip)), true, Some(Value::Small(-1)))
        );
        assert_eq!(Start::from_comments(&Source::new("", "whilst: --fine")).unwrap(), Start::default());
    }

    #[test]
    fn a_note_may_follow_the_options() {
        for note in ["-- it's small", "// try --fine", "# small", "— small"] {
            assert_eq!(options_in::<Start>(&format!("--set x=1 {note}")), options_in::<Start>("--set x=1"));
        }
    }

    #[test]
    fn a_value_needs_no_quotation_marks() {
        let quoted = options_in::<Start>("--set 'x=1, y=2' --input '-1 2'").unwrap();
        assert_eq!(options_in::<Start>("--set x=1, y=2 --input=-1 2").unwrap(), quoted);
        assert_eq!(quoted.input.unwrap().len(), 2);
    }
}
