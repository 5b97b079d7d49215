//! The programs that are built in.

use std::path::Path;

use super::lang::Lang;
use crate::syntax::did_you_mean;

#[derive(Debug, PartialEq, Eq)]
pub struct Example {
    pub name: &'static str,
    /// The name with its extension, which gives the language.
    pub file: &'static str,
    /// The comment on the first line.
    pub summary: &'static str,
    pub text: &'static str,
}

macro_rules! example {
    ($name:literal, $extension:literal) => {{
        let text = include_str!(concat!("../../assets/examples/", $name, ".", $extension));
        Example { name: $name, file: concat!($name, ".", $extension), summary: first_comment(text), text }
    }};
}

/// The one to see first, and then a course: each language from its first step to its subtlest point.
/// Last comes one for each bundled course.
pub static EXAMPLES: &[Example] = &[
    example!("factorial", "while"),
    example!("first", "while"),
    example!("double", "while"),
    example!("swap", "while"),
    example!("gcd", "while"),
    example!("collatz", "while"),
    example!("repeat", "while"),
    example!("expression", "while"),
    example!("guard", "while"),
    example!("body", "while"),
    example!("stuck", "while"),
    example!("loops", "while"),
    example!("for", "while"),
    example!("assert", "while"),
    example!("choice", "while"),
    example!("race", "while"),
    example!("protect", "while"),
    example!("scopes", "while"),
    example!("procedures", "while"),
    example!("exceptions", "while"),
    example!("echo", "l"),
    example!("sum", "l"),
    example!("squares", "l"),
    example!("strict", "l"),
    example!("countdown", "vl"),
    example!("let", "expr4"),
    example!("fact", "expr4"),
    example!("parity", "expr4"),
    example!("dynamic", "expr4"),
    example!("blocks", "proc"),
    example!("call", "proc"),
    example!("static", "proc"),
    example!("return", "proc"),
    example!("nearest", "proc"),
    example!("typed", "mpl1"),
    example!("collected", "mpl1"),
    example!("und", "mpl1"),
    example!("scope", "mpl2"),
    example!("shadow", "mpl2"),
    example!("fresh", "mpl2"),
    example!("unwind", "mpl2"),
    example!("tiny", "ctsl"),
    example!("concrete", "while"),
    example!("foundations", "while"),
    example!("cornell", "while"),
    example!("imperial", "while"),
    example!("l1", "l1"),
    example!("am", "am"),
    example!("guarded", "gcl"),
    example!("lambda", "lc"),
];

const fn first_comment(text: &str) -> &str {
    let mut end = 0;
    while text.as_bytes()[end] != b'\n' {
        end += 1;
    }
    text.split_at(end).0.split_at("//".len()).1.trim_ascii()
}

impl Example {
    /// A language that only a rule file knows goes by its extension.
    pub fn language(&self) -> String {
        let extension = || self.file[self.name.len() + 1..].to_uppercase();
        Lang::of_file(Path::new(self.file)).map_or_else(extension, |lang| lang.title().into())
    }

    /// What its extension says, unless that is While.
    #[cfg(any(test, target_family = "wasm"))]
    pub fn unusual_lang(&self) -> Option<Lang> {
        Lang::of_file(Path::new(self.file)).filter(|lang| lang.id() != "while")
    }

    pub fn named(name: &str) -> Result<&'static Self, String> {
        let found = EXAMPLES.iter().find(|it| it.name.eq_ignore_ascii_case(name) || it.file == name);
        found.ok_or_else(|| {
            let names = || EXAMPLES.iter().map(|example| example.name);
            match did_you_mean(name, names()) {
                Some(near) => format!("did you mean {near}?"),
                None => format!("the examples are {}", names().collect::<Vec<_>>().join(", ")),
            }
        })
    }
}
