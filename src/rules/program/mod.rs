//! A program under a rule file: in any course's spelling if the file names a reader, and otherwise by its grammar.

mod ctsl;
mod translate;

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::rules::grammar::{Class, Grammar, Kind, kept_apart, only};
use crate::rules::read::{AtomKind, Lexeme, Lexer, Parser, PhraseKind, Phrases};
use translate::translate;

use crate::rules::{Definition, bundled};
use crate::syntax::language::Language;
use crate::syntax::term::{Node, NodeId, Program, Span, Terms};
use crate::syntax::value::Value;
use crate::syntax::{self, Diagnostic, Notation, Parsed, Source, normal_name};

/// `notation` matters only where the reader's language has two.
pub fn read_program(definition: &Definition, source: &Source, notation: Option<Notation>) -> Parsed {
    if definition.grammar.is_of_elements {
        return match ctsl::read(definition, source) {
            Ok((terms, root)) => {
                Parsed { program: Some(bare_program(terms, root, definition)), diagnostics: Vec::new() }
            }
            Err(error) => Parsed { program: None, diagnostics: vec![*error] },
        };
    }
    let Some(language) = definition.reader.filter(|language| suits_reader(definition, *language, source))
    else {
        return by_grammar(definition, source);
    };
    let notation = notation.filter(|it| it.language() == language).or(Notation::from_id(language.id()));
    let Parsed { program, diagnostics } = syntax::parse(source, notation);
    let diagnostics = match program.map(|program| translate(definition, &program, source)) {
        Some(Ok(program)) => return Parsed { program: Some(program), diagnostics },
        Some(Err(misfit)) => vec![*misfit],
        None => diagnostics,
    };
    // The file may have made new forms of old tokens.
    let own = by_grammar(definition, source);
    if own.program.is_some() { own } else { Parsed { program: None, diagnostics } }
}

/// The `uses` switches that the file has a `when` for and that hold of this program.
pub fn words_used(definition: &Definition, source: &Source) -> Vec<String> {
    let notation = definition.reader.and_then(|language| Notation::from_id(language.id()));
    let read = notation.and_then(|notation| syntax::parse(source, Some(notation)).program);
    let words: FxHashSet<&str> = match &read {
        Some(program) => {
            let key = |node: &Node| if let Node::Construct(key, _) = node { Some(*key) } else { None };
            program.nodes().filter_map(key).flat_map(|key| key.split(' ')).collect()
        }
        None => {
            let words = source.text.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
            words.filter(|word| definition.grammar.find_token(word).is_none()).collect()
        }
    };
    let holds = |switch: &&String| switch.strip_prefix("uses ").is_some_and(|word| words.contains(word));
    definition.switches.iter().filter(holds).cloned().collect::<BTreeSet<_>>().into_iter().collect()
}

/// Whether the program uses no token that the file adds, and the file groups the reader's forms as the reader does.
fn suits_reader(definition: &Definition, language: Language, source: &Source) -> bool {
    if definition.is_bundled() {
        return true;
    }
    let Ok(base) = bundled::definition(bundled::name_of(language), &[]) else { return false };
    let [own, usual] = [definition, &base].map(|it| Lexer::of_programs(&it.grammar, it.program_sorts));
    let usual: Vec<&str> = usual.token_texts().collect();
    let comments: Vec<Span> = (syntax::highlight(source, language).into_iter())
        .filter_map(|(span, class)| (class == syntax::Class::Comment).then_some(span))
        .collect();
    // What opens a comment for the reader may be a token of the file's.
    let is_in_comment = |span: Span| {
        comments
            .get(comments.partition_point(|it| it.end <= span.start))
            .is_some_and(|it| it.start < span.start)
    };
    let mut tokens = own.scan(&source.text, whole(source)).flatten().filter(|lexeme| lexeme.atom.is_none());
    // A bundled file may add forms that only a run makes.
    let is_added = |token: &str| {
        !usual.contains(&token) && definition.files.iter().any(|it| !it.is_bundled && it.text.contains(token))
    };
    !tokens.any(|lexeme| is_added(source.slice(lexeme.span)) && !is_in_comment(lexeme.span))
        && groups_alike(&definition.grammar, &base.grammar)
}

fn groups_alike(own: &Grammar, usual: &Grammar) -> bool {
    let listed = usual.numbered_forms().filter(|(_, form)| form.level.is_some());
    let shared: Vec<_> =
        listed.filter_map(|(id, form)| Some((id, own.find_form(Kind::Term, &form.shape.key())?))).collect();
    shared.iter().all(|&(parent, own_parent)| {
        let form = usual.form(parent);
        let ends = [0, form.items.len() - 1].into_iter().filter(|item| form.items[*item].is_none());
        ends.flat_map(|item| shared.iter().map(move |child| (item, child))).all(
            |(item, &(child, own_child))| {
                usual.may_give(child) & form.sorts_at(form.place_at(item)) == 0
                    || usual.allows(parent, item, child) == own.allows(own_parent, item, own_child)
            },
        )
    })
}

fn whole(source: &Source) -> Span {
    Span::new(0..source.text.len())
}

/// Of several failures, the one that got furthest is reported.
fn by_grammar(definition: &Definition, source: &Source) -> Parsed {
    let refuse = |error: Diagnostic| Parsed { program: None, diagnostics: vec![error] };
    let mut parser = Parser::of_programs(&definition.grammar, definition.program_sorts);
    if parser.lexer.scan(&source.text, whole(source)).next().is_none() {
        return refuse(source.lacks_a_program());
    }
    let mut errors = Vec::new();
    for entry in definition.entries() {
        match parser.parse(&source.text, whole(source), Class::Term, only(entry.program)) {
            Ok(phrases) => {
                return Parsed {
                    program: Some(program_of(&phrases, definition, source)),
                    diagnostics: Vec::new(),
                };
            }
            Err(unread) if unread.is_ambiguous => return refuse(*unread.diagnostic),
            Err(unread) => errors.push(*unread.diagnostic),
        }
    }
    refuse(
        errors
            .into_iter()
            .rev()
            .max_by_key(|error| error.span.map(|span| span.start))
            .unwrap_or_else(|| source.lacks_a_program()),
    )
}

fn program_of(phrases: &Phrases, definition: &Definition, source: &Source) -> Program {
    let mut terms = Terms::of_shapes(Arc::clone(&definition.shapes));
    // A phrase is one node, or the keys and values of some entries.
    let mut made: Vec<Vec<NodeId>> = Vec::with_capacity(phrases.len());
    for phrase in phrases {
        let mut parts = phrase.parts.iter().map(|part| std::mem::take(&mut made[*part]));
        let mut all = parts.next().unwrap_or_default();
        all.extend(parts.flatten());
        let text = source.slice(phrase.span);
        let node = match phrase.kind {
            PhraseKind::Atom(AtomKind::Integer) => {
                Some(Node::Const(Value::from_typed_numeral(text).unwrap_or_default()))
            }
            PhraseKind::Atom(_) => Some(Node::Var(terms.intern(&normal_name(text)))),
            PhraseKind::Form(form) => match definition.grammar.form(form).kind {
                Kind::Term => Some(kept_apart(&definition.grammar, &mut terms, form, &all)),
                Kind::EmptyMap | Kind::MapOf => Some(Node::Map(all.as_slice().into())),
                Kind::Group if matches!(&terms[all[0]], Node::Form(_, parts) if !parts.is_empty()) => {
                    Some(Node::Bracketed(all[0]))
                }
                _ => None,
            },
        };
        made.push(node.map_or(all, |node| vec![terms.add(node, phrase.span)]));
    }
    let root = made.pop().and_then(|root| root.first().copied()).unwrap_or(NodeId::at(0));
    let root = if let Node::Bracketed(inside) = terms[root] { inside } else { root };
    bare_program(terms, root, definition)
}

fn bare_program(terms: Terms, root: NodeId, definition: &Definition) -> Program {
    Program::bare(definition.reader.unwrap_or(Language::While), terms, root)
}

/// How to colour a program's text.
pub fn highlight(definition: &Definition, source: &Source) -> Vec<(Span, syntax::Class)> {
    if definition.grammar.is_of_elements {
        return ctsl::highlight(definition, source);
    }
    if let Some(language) = definition.reader.filter(|language| suits_reader(definition, *language, source)) {
        return syntax::highlight(source, language);
    }
    let lexer = Lexer::of_programs(&definition.grammar, definition.program_sorts);
    let (mut coloured, mut end) = (Vec::new(), 0);
    let end_of_text = Lexeme { span: Span::new(source.text.len()..source.text.len()), ..Default::default() };
    for lexeme in lexer.scan(&source.text, whole(source)).flatten().chain([end_of_text]) {
        let gap = Span { start: std::mem::replace(&mut end, lexeme.span.end), end: lexeme.span.start };
        coloured.extend(source.slice(gap).contains("//").then_some((gap, syntax::Class::Comment)));
        coloured.push((
            lexeme.span,
            match lexeme.atom {
                Some((AtomKind::Integer, _)) => syntax::Class::Number,
                Some(_) => syntax::Class::Name,
                None if source.slice(lexeme.span).starts_with(char::is_alphabetic) => syntax::Class::Keyword,
                None => syntax::Class::Operator,
            },
        ));
    }
    coloured
}
