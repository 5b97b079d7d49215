//! Text to lexemes. The longest token wins.

use rustc_hash::FxHashMap;

use crate::rules::grammar::{FormId, Grammar, Info, Kind, NAME, SortId, Sorts, only};
use crate::rules::notation::{is_word_letter, numeral_length, word_length};
use crate::syntax::term::Span;
use crate::syntax::text::quoted;
use crate::syntax::value::Value;
use crate::syntax::{Diagnostic, did_you_mean, scan_word};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AtomKind {
    Integer,
    Name,
    Variable(SortId),
}

/// One piece of text, with every way in which it can be taken.
#[derive(Clone, Copy, Debug, Default)]
pub struct Lexeme {
    pub span: Span,
    pub token: Option<usize>,
    /// The token that this is another spelling of.
    pub respelled: Option<usize>,
    pub atom: Option<(AtomKind, Info)>,
    /// For a minus directly before a numeral, what the two are together.
    pub negative: Option<Info>,
}

pub struct Lexer<'a> {
    pub grammar: &'a Grammar,
    /// The forms that this kind of text can hold.
    pub forms: Vec<FormId>,
    pub is_for_rules: bool,
    /// The sorts that this kind of text can hold.
    pub sorts: Sorts,
    /// A word that means this token for now.
    pub stand_in: Option<(&'a str, Lexeme)>,
    /// By first letter, longest first.
    tokens: FxHashMap<char, Vec<(&'a str, Lexeme)>>,
    /// Letters such as Λ, which are declared with no space before the name that follows.
    prefixes: Vec<&'a str>,
}

impl<'a> Lexer<'a> {
    pub fn of_rules(grammar: &'a Grammar) -> Self {
        let forms = grammar
            .numbered_forms()
            .filter(|(_, form)| form.kind != Kind::Term || !form.signatures.is_empty());
        Self::new(grammar, forms.map(|(id, _)| id).collect(), true)
    }

    pub fn of_programs(grammar: &'a Grammar, sorts: Sorts) -> Self {
        let sorts = grammar.reachable(sorts);
        let has_maps = grammar.tables.maps.iter().any(|map| sorts & only(map.sort) != 0);
        let forms = grammar.numbered_forms().filter(|(_, form)| match form.kind {
            Kind::Term => form.results() & sorts != 0,
            Kind::EmptyMap | Kind::MapOf | Kind::Entry | Kind::Entries => has_maps,
            kind => matches!(kind, Kind::Group | Kind::Root(_)),
        });
        Self { sorts, ..Self::new(grammar, forms.map(|(id, _)| id).collect(), false) }
    }

    fn new(grammar: &'a Grammar, forms: Vec<FormId>, is_for_rules: bool) -> Self {
        let mut meanings: FxHashMap<&str, Lexeme> = FxHashMap::default();
        let mut prefixes = Vec::new();
        for form in forms.iter().map(|form| grammar.form(*form)) {
            for (index, token) in
                form.items.iter().enumerate().filter_map(|(index, item)| Some((index, (*item)?)))
            {
                let text = grammar.tokens[token].as_str();
                meanings.entry(text).or_default().token = Some(token);
                let is_glued = form
                    .shape
                    .items
                    .get(index + 1)
                    .is_some_and(|next| !next.is_spaced && next.token.is_none());
                prefixes.extend((is_glued && !text.is_ascii() && text.chars().count() == 1).then_some(text));
            }
        }
        // In a rule, `-` is arithmetic even where the language's own minus is `−`.
        let minus = [("−", "-"), ("-", "−")].into_iter().take(if is_for_rules { 1 } else { 2 });
        let minus = minus.filter_map(|(spelling, meant)| Some((spelling, grammar.find_token(meant)?)));
        for (spelling, token) in
            minus.chain(grammar.spellings.iter().map(|(text, token)| (text.as_str(), *token)))
        {
            if meanings.get(grammar.tokens[token].as_str()).is_some_and(|meaning| meaning.token.is_some()) {
                meanings.entry(spelling).or_default().respelled = Some(token);
            }
        }
        let mut tokens: FxHashMap<char, Vec<_>> = FxHashMap::default();
        for (text, meaning) in meanings {
            tokens.entry(text.chars().next().unwrap_or_default()).or_default().push((text, meaning));
        }
        tokens.values_mut().for_each(|tokens| tokens.sort_by_key(|(text, _)| usize::MAX - text.len()));
        Self { grammar, forms, is_for_rules, sorts: Sorts::MAX, stand_in: None, tokens, prefixes }
    }

    pub fn lex(&self, text: &str, span: Span) -> Result<Vec<Lexeme>, Box<Diagnostic>> {
        self.scan(text, span).map(|scanned| scanned.map_err(|span| self.unknown(text, span).into())).collect()
    }

    /// Each lexeme, or the span of what is none.
    pub fn scan<'b>(&'b self, text: &'b str, span: Span) -> impl Iterator<Item = Result<Lexeme, Span>> + 'b {
        let (mut rest, end) = (&text[span.range()], span.end as usize);
        std::iter::from_fn(move || {
            rest = rest.trim_start();
            while rest.starts_with("//") && self.starts_a_comment(&text[..end - rest.len()]) {
                rest = rest[rest.find('\n').unwrap_or(rest.len())..].trim_start();
            }
            let first = rest.chars().next()?;
            let found = self.longest(rest, first);
            let length = found.map_or_else(|| word_length(rest).max(first.len_utf8()), |(length, _)| length);
            let span = Span::new(end - rest.len()..end - rest.len() + length);
            rest = &rest[length..];
            Some(found.map(|(_, lexeme)| Lexeme { span, ..lexeme }).ok_or(span))
        })
    }

    /// In a language that has `//` as a token, only a whole line is a comment.
    fn starts_a_comment(&self, before: &str) -> bool {
        let last = || before.chars().rfind(|letter| !matches!(letter, ' ' | '\t'));
        !self.is_for_rules && (self.token("//").is_none() || last().is_none_or(|last| last == '\n'))
    }

    pub fn token(&self, text: &str) -> Option<Lexeme> {
        self.tokens
            .get(&text.chars().next()?)?
            .iter()
            .find(|(token, _)| *token == text)
            .map(|(_, meaning)| *meaning)
    }

    fn longest(&self, rest: &str, first: char) -> Option<(usize, Lexeme)> {
        if let Some((word, meaning)) = self.stand_in.filter(|(word, _)| rest[..word_length(rest)] == **word) {
            return Some((word.len(), meaning));
        }
        if first == '"' && self.is_for_rules {
            let inside = &rest[1..1 + rest[1..].find('"')?];
            let name = || scan_word(inside).filter(|word| *word == inside).map(|_| self.name());
            return Some((
                inside.len() + 2,
                self.token(inside).or_else(|| {
                    Some(Lexeme { atom: name(), ..Lexeme::default() }).filter(|it| it.atom.is_some())
                })?,
            ));
        }
        let is_whole = |token: &str| {
            let ends_in_a_word = token.ends_with(|last: char| last.is_alphanumeric() && is_word_letter(last));
            !ends_in_a_word
                || !rest[token.len()..].starts_with(is_word_letter)
                || self.prefixes.contains(&token)
        };
        let mut tokens = self.tokens.get(&first).into_iter().flatten();
        let token = tokens
            .find(|(token, _)| rest.starts_with(token) && is_whole(token))
            .map(|(text, it)| (text.len(), *it));
        let sign =
            rest.strip_prefix(['-', '−']).map(|digits| (rest.len() - digits.len(), numeral_length(digits)));
        let atom = match sign.filter(|(_, digits)| *digits > 0) {
            Some((sign, digits)) => match (token, self.integer(&rest[..sign + digits])) {
                (Some((length, minus)), (_, info)) if length == sign => {
                    return Some((sign, Lexeme { negative: Some(info), ..minus }));
                }
                (_, atom) => Some((sign + digits, atom)),
            },
            None if first.is_ascii_digit() => {
                Some(numeral_length(rest)).map(|digits| (digits, self.integer(&rest[..digits])))
            }
            None => self.word(rest),
        };
        match (token, atom) {
            (Some((length, token)), Some((same, atom))) if length == same => {
                Some((length, Lexeme { atom: Some(atom).filter(|_| self.is_for_rules), ..token }))
            }
            (Some((length, _)), Some((other, _)))
                if length > other || self.prefixes.contains(&&rest[..length]) =>
            {
                token
            }
            (_, Some((length, atom))) => Some((length, Lexeme { atom: Some(atom), ..Lexeme::default() })),
            (token, None) => token,
        }
    }

    fn word(&self, rest: &str) -> Option<(usize, (AtomKind, Info))> {
        if !self.is_for_rules {
            let length = if self.token("λ").is_some() { word_length(rest) } else { scan_word(rest)?.len() };
            return (length > 0).then(|| (length, self.name()));
        }
        let length = word_length(rest);
        let sort = self.grammar.sort_of(&rest[..length])?;
        Some((length, (AtomKind::Variable(sort), self.grammar.info_of_sorts(only(sort)))))
    }

    fn name(&self) -> (AtomKind, Info) {
        (AtomKind::Name, Info { may: self.grammar.tables.above[NAME], is: only(NAME) })
    }

    fn integer(&self, numeral: &str) -> (AtomKind, Info) {
        // A numeral that is too long for any alternative to name need not be converted.
        let value = (numeral.len() < 100).then(|| Value::from_typed_numeral(numeral)).flatten();
        let sorts = self.grammar.tables.sorts_of_integer(&value.unwrap_or_default());
        (AtomKind::Integer, Info { may: sorts, is: sorts })
    }

    pub fn token_texts(&self) -> impl Iterator<Item = &'a str> {
        self.tokens.values().flatten().map(|(text, _)| *text)
    }

    fn unknown(&self, text: &str, span: Span) -> Diagnostic {
        let word = &text[span.range()];
        if word_length(word) == 0 || !self.is_for_rules {
            let help = match self.is_for_rules {
                true => {
                    "declare it in a form under `syntax`; there, a run of symbols with no space in it is one token"
                }
                false => {
                    "the rule file's `syntax` says what a program can hold, and its `spellings` can allow other ways to type a token; comments start with //"
                }
            };
            return Diagnostic::error(format!("unknown symbol {}", quoted(word)))
                .at(span, "no form has this token")
                .help(help);
        }
        let mut known: Vec<&str> = self.token_texts().chain(self.grammar.sort_names()).collect();
        known.sort_unstable();
        let stem = word.trim_end_matches(|it: char| !it.is_alphabetic());
        let help = match did_you_mean(word, known.iter().copied())
            .or_else(|| did_you_mean(stem, self.grammar.sort_names()))
        {
            Some(near) => format!("did you mean `{near}`?"),
            None => format!(
                "a metavariable is a sort's name ({}) with any digits or primes. One particular name stands in quotation marks",
                self.grammar.sort_names().collect::<Vec<_>>().join(", ")
            ),
        };
        Diagnostic::error(format!("unknown word {}", quoted(word)))
            .at(span, "neither a token nor a metavariable")
            .help(help)
    }
}
