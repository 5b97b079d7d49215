//! A program that a built-in reader has read, in the forms of a rule file.

mod expr4;
mod mpl;
mod procedures;

use std::sync::Arc;

use crate::rules::Definition;
use crate::rules::grammar::{FormId, Info, Kind, NAME, only, placed};
use crate::syntax::language::Language;
use crate::syntax::print::spell_operator;
use crate::syntax::term::{Name, Node, NodeId, Program, Span, Terms, UnaryOp, forms};
use crate::syntax::value::Value;
use crate::syntax::{Diagnostic, Source, descend};

type Translated<T> = Result<T, Box<Diagnostic>>;

/// A node in the new arena, and its sorts.
type Made = (NodeId, Info);

enum Part {
    Term(NodeId),
    Name(Name),
}

struct Translator<'a> {
    definition: &'a Definition,
    program: &'a Program,
    source: &'a Source,
    terms: Terms,
}

pub fn translate(definition: &Definition, program: &Program, source: &Source) -> Translated<Program> {
    let mut translator =
        Translator { definition, program, source, terms: Terms::of_shapes(Arc::clone(&definition.shapes)) };
    let span = program.terms.span(program.root);
    let (root, info) = match program.language {
        Language::Expr4 => translator.expr4_program(span)?,
        Language::Mpl1 | Language::Mpl2 => translator.mpl_program(span)?,
        _ => translator.term(program.root, span)?,
    };
    if definition.entries().iter().all(|entry| info.may & only(entry.program) == 0) {
        return Err(translator.misfit(span));
    }
    Ok(Program {
        terms: Arc::new(translator.terms),
        root,
        functions: Vec::new(),
        title: None,
        ..program.clone()
    })
}

/// Whether a statement of While would be misread without brackets, or be read with a warning.
fn is_unclear(parent: &Node, id: NodeId, part: &Node) -> bool {
    let joins = |node: &Node| matches!(node, Node::Construct(forms::OR | forms::PAR, _));
    let is_open =
        matches!(part, Node::If { .. } | Node::While { .. } | Node::Construct(forms::FOR | forms::TRY, _));
    match parent {
        Node::Seq(..) => joins(part),
        Node::Construct(forms::BLOCK | forms::PROTECT, _) => false,
        Node::Construct(key, parts) if forms::is_declaration(key) && parts.last() == Some(&id) => false,
        Node::Construct(key, _) if joins(parent) => {
            let is_same = matches!(part, Node::Construct(inner, _) if inner == key);
            matches!(part, Node::Seq(..)) || is_open || joins(part) && !is_same
        }
        _ => matches!(part, Node::Seq(..)) || joins(part),
    }
}

impl Translator<'_> {
    /// How the reader's language writes a node, with `_` for each of the parts.
    fn shape(&self, node: &Node, ascii: bool) -> Option<(String, Vec<Part>)> {
        let language = self.program.language;
        let either =
            |in_l: &str, elsewhere: &str| if language == Language::L { in_l } else { elsewhere }.to_owned();
        let (key, name) = match node {
            Node::Const(value) => (value.spell(language), None),
            Node::Unary(UnaryOp::Negate, _) => ("- _".into(), None),
            Node::Unary(UnaryOp::Not, _) => (either("! _", if ascii { "! _" } else { "¬ _" }), None),
            Node::Binary(op, ..) => (format!("_ {} _", spell_operator(*op, language, ascii)), None),
            Node::Skip => ("skip".into(), None),
            Node::Abort => ("abort".into(), None),
            Node::Assign(name, _) => ("_ := _".into(), Some(*name)),
            Node::Read(name) => (either("read ( _ )", "read _"), Some(*name)),
            Node::Write(_) => (either("write ( _ )", "write _"), None),
            Node::WriteState => ("print_state".into(), None),
            Node::Seq(..) => ("_ ; _".into(), None),
            Node::If { .. } => (either("if _ then _ else _ fi", "if _ then _ else _"), None),
            Node::While { .. } => (either("while _ do _ od", "while _ do _"), None),
            Node::Repeat { .. } => ("repeat _ until _".into(), None),
            Node::Construct(key, _) => ((*key).into(), None),
            _ => return None,
        };
        Some((
            key,
            name.map(Part::Name).into_iter().chain(node.children().into_iter().map(Part::Term)).collect(),
        ))
    }

    /// What nobody typed, such as a missing `else`, stands where its `parent` does.
    fn term(&mut self, id: NodeId, parent: Span) -> Translated<Made> {
        let (old, grammar) = (&self.program.terms, &self.definition.grammar);
        let span = Some(old.span(id)).filter(|span| !span.range().is_empty()).unwrap_or(parent);
        let own = match self.program.language {
            Language::Expr4 => self.expr4_term(id, span)?,
            Language::Proc => self.proc_term(id, span)?,
            _ => None,
        };
        if let Some(made) = own {
            return Ok(made);
        }
        match &old[id] {
            Node::Var(name) => Ok(self.name(*name, span)),
            Node::Const(value @ (Value::Small(_) | Value::Big(_))) => {
                let sorts = grammar.tables.sorts_of_integer(value);
                Ok((self.terms.add(Node::Const(value.clone()), span), Info { may: sorts, is: sorts }))
            }
            // A text is a name, whatever it holds.
            &Node::Write(value) if let Node::Const(Value::Text(text)) = &old[value] => {
                let text = self.spelled(text, old.span(value));
                self.form_like("write “ _ ”", &[text], span)
            }
            node => {
                let known = |ascii| {
                    let (key, parts) = self.shape(node, ascii)?;
                    // `c / st` looks like a division, and is a configuration.
                    let literal = grammar.find_form(Kind::Term, &key);
                    let fitting = literal.filter(|form| self.is_of_programs(*form));
                    let may_respell = literal.is_some() || matches!(node, Node::Construct(..));
                    let respelled = || self.respelled(&key).filter(|_| may_respell);
                    Some((fitting.or_else(respelled).or(literal)?, parts))
                };
                let (form, parts) = known(false).or_else(|| known(true)).ok_or_else(|| self.misfit(span))?;
                let parts = parts.into_iter().map(|part| match part {
                    Part::Name(name) => Ok((self.name(name, span), false)),
                    Part::Term(part) => {
                        Ok((descend(|| self.term(part, span))?, self.keeps_brackets(node, part)))
                    }
                });
                let parts = parts.collect::<Translated<Vec<_>>>()?;
                self.form(form, &parts, span)
            }
        }
    }

    fn is_of_programs(&self, form: FormId) -> bool {
        self.definition.grammar.may_give(form) & self.definition.program_sorts != 0
    }

    /// The form that has the words of `key` among the spellings of its tokens.
    fn respelled(&self, key: &str) -> Option<FormId> {
        let grammar = &self.definition.grammar;
        let words: Vec<&str> = key.split(' ').collect();
        let spells = |(item, word): (&Option<usize>, &&str)| match *item {
            None => *word == "_",
            Some(token) => {
                grammar.tokens[token] == *word
                    || grammar.spellings.iter().any(|it| it.0 == *word && it.1 == token)
            }
        };
        let mut alike = grammar
            .numbered_forms()
            .filter(|(_, form)| form.kind == Kind::Term && form.items.len() == words.len())
            .filter(|(id, _)| self.is_of_programs(*id));
        alike.find(|(_, form)| form.items.iter().zip(&words).all(spells)).map(|(id, _)| id)
    }

    /// The bundled rules print as the built-in languages do, with brackets only where they help.
    fn keeps_brackets(&self, parent: &Node, part: NodeId) -> bool {
        let (text, span) = (&self.source.text, self.program.terms.span(part).range());
        let is_written = || {
            text.get(..span.start).is_some_and(|before| before.trim_end().ends_with('('))
                && text.get(span.end..).is_some_and(|after| after.trim_start().starts_with(')'))
        };
        let is_in_own_brackets = self.program.language == Language::L && matches!(parent, Node::Write(_));
        matches!(parent, Node::Unary(..))
            || self.program.language == Language::While && is_unclear(parent, part, &self.program.terms[part])
            || !self.definition.is_bundled() && !is_in_own_brackets && is_written()
    }

    fn name(&mut self, name: Name, span: Span) -> Made {
        self.spelled(self.program.terms.name(name), span)
    }

    fn spelled(&mut self, name: &str, span: Span) -> Made {
        let name = self.terms.intern(name);
        (
            self.terms.add(Node::Var(name), span),
            Info { may: self.definition.grammar.tables.above[NAME], is: only(NAME) },
        )
    }

    fn form(&mut self, form: FormId, parts: &[(Made, bool)], span: Span) -> Translated<Made> {
        let grammar = &self.definition.grammar;
        let known = (parts.iter().enumerate())
            .try_fold(Info::UNREAD, |known, (place, ((_, info), _))| grammar.fill(form, place, known, *info));
        let info = known
            .map(|known| grammar.finish(form, known))
            .filter(|info| info.may != 0)
            .ok_or_else(|| self.misfit(span))?;
        let parts: Vec<(NodeId, bool)> =
            parts.iter().map(|((part, _), is_bracketed)| (*part, *is_bracketed)).collect();
        Ok((placed(grammar, &mut self.terms, form, &parts, span), info))
    }

    /// The form with these tokens, around parts that ask for no brackets.
    fn form_like(&mut self, key: &str, parts: &[Made], span: Span) -> Translated<Made> {
        let form = self.definition.grammar.find_form(Kind::Term, key).ok_or_else(|| self.misfit(span))?;
        self.form(form, &parts.iter().map(|part| (*part, false)).collect::<Vec<_>>(), span)
    }

    /// The items joined by a form that groups to the right, each link standing where its items do.
    fn joined(&mut self, key: &str, items: &[Made]) -> Translated<Option<Made>> {
        let Some((last, others)) = items.split_last() else { return Ok(None) };
        let link = |rest: Made, item: &Made| {
            let span = self.terms.span(item.0).join(self.terms.span(rest.0));
            self.form_like(key, &[*item, rest], span)
        };
        others.iter().rev().try_fold(*last, link).map(Some)
    }

    fn part(&mut self, id: NodeId, parent: Span) -> Translated<Made> {
        descend(|| self.term(id, parent))
    }

    fn misfit(&self, span: Span) -> Box<Diagnostic> {
        let error = Diagnostic::error(format!("the rule file has no form for {}", self.source.quote(span)));
        error.at(span, "here").help("`whilst rules --rules FILE` shows its syntax").into()
    }
}
