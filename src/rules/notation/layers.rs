//! A rule file and those that it extends, as layers from the base up.

use super::outline::{Layer, outline};
use crate::rules::Refusal;
use crate::rules::bundled;
use crate::syntax::term::Span;
use crate::syntax::text::quoted;
use crate::syntax::{Diagnostic, MAX_SOURCE_BYTES, Source, did_you_mean};

const MOST_FILES: usize = 32;

/// Reads the file that one names after `extends`. The error is a sentence.
pub type Resolver<'a> = &'a mut dyn FnMut(&Source, &str) -> Result<Source, String>;

/// The options that a `when` can ask for, each as it is typed: `--fine`, `--scope mixed`, `uses par`.
pub type Switches = [String];

#[derive(Clone, Debug)]
pub struct File {
    pub source: Source,
    /// The text, with its comments blanked.
    pub text: String,
    pub is_bundled: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Files {
    pub files: Vec<File>,
    /// Those in force, each with the number of its file.
    pub layers: Vec<(usize, Layer)>,
    /// Every option that some `when` asks for.
    pub switches: Vec<String>,
    /// The files whose bases are being read.
    open: Vec<usize>,
}

impl File {
    pub fn at(&self, span: Span) -> &str {
        &self.text[span.range()]
    }
}

impl Files {
    pub fn read(
        source: Source,
        is_bundled: bool,
        switches: &Switches,
        resolve: Resolver,
    ) -> Result<Self, Refusal> {
        let mut files = Self::default();
        files.add(source, is_bundled, switches, resolve).map(|()| files)
    }

    pub fn over_usual_sorts(mut self) -> Self {
        const USUAL: &str = "syntax\n n ::= integer\n x ::= name\n σ ::= map x n\nauxiliary n x σ";
        let (text, layers, _) = outline(USUAL);
        self.layers.splice(..0, layers.into_iter().map(|layer| (self.files.len(), layer)));
        self.files.push(File { source: Source::new("the usual sorts", USUAL), text, is_bundled: true });
        self
    }

    fn add(
        &mut self,
        source: Source,
        is_bundled: bool,
        switches: &Switches,
        resolve: Resolver,
    ) -> Result<(), Refusal> {
        if source.text.len() > MAX_SOURCE_BYTES {
            return Err(Refusal::of(
                &source,
                Diagnostic::error("this rule file is too large: the limit is 4 MiB"),
            ));
        }
        let (text, layers, diagnostics) = outline(&source.text);
        if !diagnostics.is_empty() {
            return Err(Refusal { source: Box::new(source), diagnostics });
        }
        let file = self.files.len();
        self.files.push(File { source, text, is_bundled });
        self.open.push(file);
        for layer in layers {
            if let Some(when) = layer.when
                && !self.holds(file, when, switches)?
            {
                continue;
            }
            for &span in &layer.extends {
                self.extend(file, span, switches, resolve)?;
            }
            self.layers.push((file, layer));
        }
        self.open.pop();
        Ok(())
    }

    /// `when --scope static mixed --fine` needs each option, with one of the values after it.
    fn holds(&mut self, file: usize, when: Span, switches: &Switches) -> Result<bool, Refusal> {
        let words: Vec<&str> = self.files[file].at(when).split_whitespace().collect();
        let is_option = |word: &str| word.starts_with("--") || word == "uses";
        let mut holds = true;
        for option in words.chunk_by(|_, next| !is_option(next)) {
            let Some((flag, values)) = option.split_first().filter(|(flag, _)| is_option(flag)) else {
                let error = Diagnostic::error("`when` needs an option").at(when, "here");
                return Err(Refusal::of(&self.files[file].source, error.help("as in: when --fine")));
            };
            let spelled = values.iter().map(|value| format!("{flag} {value}"));
            let spelled: Vec<String> = spelled.chain(values.is_empty().then(|| flag.to_string())).collect();
            holds &= spelled.iter().any(|switch| switches.contains(switch));
            self.switches.extend(spelled);
        }
        Ok(holds)
    }

    fn extend(
        &mut self,
        file: usize,
        span: Span,
        switches: &Switches,
        resolve: Resolver,
    ) -> Result<(), Refusal> {
        let own = &self.files[file];
        let refuse = |error: Diagnostic| Refusal::of(&own.source, error.at(span, "here"));
        let path = own.at(span).strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        let base = match path {
            Some(path) => resolve(&own.source, path).map_err(|why| {
                refuse(Diagnostic::error(why).help("the path starts at this rule file's own folder"))
            })?,
            None => bundled::source(own.at(span)).ok_or_else(|| refuse(unknown_base(own.at(span))))?,
        };
        let is_bundled = path.is_none();
        let known =
            self.files.iter().position(|it| it.source.name == base.name && it.is_bundled == is_bundled);
        match known {
            Some(known) if self.open.contains(&known) => {
                let circle = self.open.iter().skip_while(|open| **open != known).chain([&known]);
                let names: Vec<&str> = circle.map(|file| self.files[*file].source.name.as_str()).collect();
                let error = Diagnostic::error(format!(
                    "`extends` goes round in a cycle: {}",
                    names.join(" extends ")
                ));
                Err(refuse(error.help("remove one of these `extends`")))
            }
            Some(_) => Ok(()),
            None if self.files.len() >= MOST_FILES => Err(refuse(Diagnostic::error(format!(
                "too many files are extended: the limit is {MOST_FILES}"
            )))),
            None => self.add(base, is_bundled, switches, resolve),
        }
    }
}

fn unknown_base(name: &str) -> Diagnostic {
    let help = match did_you_mean(name, bundled::names()) {
        Some(near) => format!("did you mean `{near}`?"),
        None if name.contains('.') => format!("a file's name stands in quotation marks: extends \"{name}\""),
        None => format!("they are {}", bundled::names().collect::<Vec<_>>().join(", ")),
    };
    Diagnostic::error(format!("no bundled rule file is called {}", quoted(name))).help(help)
}
