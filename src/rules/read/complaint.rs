//! Says where a text stops making sense, and what could have stood there.

use super::chart::Chart;
use super::lex::{AtomKind, Lexeme, Lexer};
use super::{Parser, Predictor};
use crate::rules::grammar::{Class, Grammar, Kind, Sorts, only};
use crate::syntax::term::Span;
use crate::syntax::text::quoted;
use crate::syntax::{Diagnostic, did_you_mean};

const MOST_LISTED: usize = 8;

pub struct Attempt<'a> {
    pub text: &'a str,
    pub span: Span,
    pub class: Class,
    pub sorts: Sorts,
    pub lexemes: &'a [Lexeme],
}

#[derive(Default)]
struct Expected {
    sorts: Sorts,
    tokens: Vec<String>,
    may_end: bool,
}

impl Attempt<'_> {
    pub fn no_reading(&self, parser: &mut Parser, stop: usize) -> Diagnostic {
        // A lexeme that nothing takes is noticed only at the next.
        let tried =
            (stop.saturating_sub(2)..=stop).rev().find_map(|at| Some((at, self.expected(parser, at)?)));
        let (at, expected) = tried.unwrap_or_default();
        let grammar = parser.lexer.grammar;
        let mut wanted: Vec<String> =
            expected.tokens.iter().take(MOST_LISTED).map(|token| quoted(token)).collect();
        match expected.sorts {
            0 => {}
            _ if at == 0 && self.class != Class::Term => wanted.push(self.what().into()),
            Sorts::MAX => wanted.insert(0, "a term".into()),
            sorts => wanted.insert(0, format!("a term of the sort {}", grammar.spell_sorts(sorts))),
        }
        wanted.extend(expected.may_end.then(|| "the end".into()));
        let label = match wanted.split_last() {
            Some((last, [])) => format!("expected {last}"),
            Some((last, others)) => format!("expected {} or {last}", others.join(", ")),
            None => "nothing can go on from here".into(),
        };
        let found = self.lexemes.get(at);
        let span = found.or(self.lexemes.last()).map_or(self.span, |lexeme| lexeme.span);
        let word = &self.text[span.range()];
        let subject = if parser.lexer.is_for_rules {
            format!("this has no reading as {}", self.what())
        } else {
            "this program has no reading".into()
        };
        let message = match found.map(|lexeme| lexeme.atom) {
            None => format!("{subject}: it ends too early"),
            Some(Some((AtomKind::Variable(sort), _))) => {
                format!(
                    "{subject}: {}, of the sort {}, cannot stand here",
                    quoted(word),
                    grammar.sort_name(sort)
                )
            }
            Some(_) => format!("{subject}: {} cannot stand here", quoted(word)),
        };
        let help =
            self.help(parser, at).unwrap_or_else(|| self.usual_help(grammar, parser.lexer.is_for_rules));
        Diagnostic::error(message).at(span, label).help(help)
    }

    fn what(&self) -> &'static str {
        match self.class {
            Class::Judgement => "a judgement",
            Class::Condition => "a condition",
            Class::Equation => "an equation",
            Class::Term | Class::Entries => "a term",
        }
    }

    /// `None` if nothing can follow the lexemes before this one.
    fn expected(&self, parser: &mut Parser, at: usize) -> Option<Expected> {
        let mut chart = Chart::new(&mut parser.predictor, self.class, self.sorts, false);
        let roots = chart.read(&self.lexemes[..at], false).ok()?;
        let mut expected = Expected { may_end: !roots.is_empty(), ..Expected::default() };
        let mut open: Vec<_> = chart.open.iter().map(|id| chart.items[*id as usize].0).collect();
        // A look-up or a substitution could follow almost any term, and would seldom mend it.
        open.retain(|item| {
            let kind = chart.grammar.form(item.form).kind;
            item.dot > 1 || !matches!(kind, Kind::Lookup | Kind::Update | Kind::Plug | Kind::Remove)
        });
        // What closes a form that has begun says more than each operator that could follow.
        open.sort_by_key(|item| {
            let form = chart.grammar.form(item.form);
            (form.shape.starts_with_a_place() && form.kind.class() == Class::Term, form.kind != Kind::Term)
        });
        for item in &open {
            match &chart.grammar.form(item.form).shape.items[item.dot as usize].token {
                Some(token) if !expected.tokens.contains(token) => expected.tokens.push(token.clone()),
                Some(_) => {}
                None => expected.sorts |= chart.wanted(*item).1,
            }
        }
        if expected.sorts != Sorts::MAX {
            expected.sorts &= parser.lexer.sorts;
        }
        (expected.may_end || !open.is_empty()).then_some(expected)
    }

    fn help(&self, parser: &Parser, at: usize) -> Option<String> {
        let near = self.lexemes[at.saturating_sub(1)..].iter().take(2).find_map(|lexeme| {
            let word = &self.text[lexeme.span.range()];
            let mut tokens: Vec<&str> = parser.lexer.token_texts().collect();
            tokens.sort_unstable();
            let near =
                did_you_mean(word, tokens).filter(|_| matches!(lexeme.atom, Some((AtomKind::Name, _))))?;
            Some(format!("{} was read as a name; did you mean `{near}`?", quoted(word)))
        });
        near.or_else(|| self.habit(&parser.lexer, at)).or_else(|| {
            let mut loose: Grammar = parser.lexer.grammar.clone();
            loose.forms.iter_mut().for_each(|form| form.level = None);
            let mut predictor = Predictor::new(&loose, parser.lexer.forms.clone());
            let part = &self.lexemes[..self.lexemes.len().min(at + 1)];
            let mut chart = Chart::new(&mut predictor, self.class, self.sorts, false);
            let is_read = part.len() < 200
                && chart
                    .read(part, at == part.len())
                    .is_ok_and(|it| !it.is_empty() || !chart.open.is_empty());
            is_read.then(|| "by the rule file's `precedence`, a form here needs round brackets".into())
        })
    }

    /// For what is usual on paper, and written otherwise in a rule.
    fn habit(&self, lexer: &Lexer, at: usize) -> Option<String> {
        let (grammar, tables) = (lexer.grammar, &lexer.grammar.tables);
        let word = |index: usize| self.lexemes.get(index).map_or("", |it| &self.text[it.span.range()]);
        let sort_before = |index: usize| match self.lexemes.get(index.checked_sub(1)?)?.atom? {
            (AtomKind::Variable(sort), _) => Some((word(index - 1), only(sort))),
            _ => None,
        };
        let is_map = |sort: Sorts| tables.only_maps & sort != 0;
        if let Some((map, _)) = sort_before(at).filter(|(_, sort)| word(at) == "," && is_map(*sort)) {
            return Some(format!(
                "a map with one more entry is written {map}[key ↦ value]. To write it with a comma, declare that as a function, as in `function Γ, x:τ = Γ`"
            ));
        }
        let mut depth = 0;
        let open = (0..at).rev().find(|index| {
            depth += i32::from(word(*index) == "]") - i32::from(word(*index) == "[");
            depth < 0
        })?;
        let (term, sort) = sort_before(open)?;
        let mut own = grammar.forms.iter().filter(|form| matches!(form.kind, Kind::Term | Kind::Function));
        let is_declared = own.any(|form| form.shape.key().contains("_ ["));
        let is_substitution = (open..at).any(|index| matches!(word(index), "↦" | "|->"));
        (!is_declared && !is_substitution && !is_map(sort) && tables.contexts & sort == 0).then(|| {
            format!(
                "a substitution is written {term}[x ↦ v]. If {term} is meant as a context, write the hole in its sort as □"
            )
        })
    }

    fn usual_help(&self, grammar: &Grammar, is_for_rules: bool) -> String {
        let listed = |kind: Kind| {
            let forms = grammar.numbered_forms().filter(|(_, form)| form.kind == kind);
            let all = forms.flat_map(|(id, form)| {
                form.signatures.iter().map(move |it| grammar.spell_form(id, &it.places))
            });
            all.take(MOST_LISTED).collect::<Vec<_>>().join("`, `")
        };
        match self.class {
            Class::Judgement => format!(
                "a judgement looks like `{}`. Premises stand above a line of dashes, three spaces apart, and an argument of a call may need round brackets",
                listed(Kind::Relation)
            ),
            Class::Condition => "a `where` holds one of A = B, ≠ < ≤ > ≥, x ∈ σ, x ∉ σ, fresh n σ, read n and write n".into(),
            Class::Equation => "an equation is a call, `=` and a result of the function's sort; an argument may need round brackets".into(),
            _ if is_for_rules => "compare it with the alternatives under `syntax`".into(),
            _ => {
                let sorts = crate::rules::grammar::members(self.sorts).filter(|sort| grammar.tables.overlapping[*sort] & only(*sort) != 0);
                format!("a program is a term of the sort {}, which `whilst rules --rules FILE` shows", grammar.spell_sorts(sorts.fold(0, |all, sort| all | only(sort))))
            }
        }
    }
}
