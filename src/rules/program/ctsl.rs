//! CTSL's elements in the forms of a rule file.

use std::sync::Arc;

use crate::rules::Definition;
use crate::rules::grammar::Kind;
use crate::syntax::elements::{self, Element, Piece};
use crate::syntax::term::{Node, NodeId, Span, Terms};
use crate::syntax::value::Value;
use crate::syntax::{Class, Diagnostic, Source};

type Read<T> = Result<T, Box<Diagnostic>>;

struct Builder<'a> {
    definition: &'a Definition,
    terms: Terms,
}

pub fn read(definition: &Definition, source: &Source) -> Read<(Terms, NodeId)> {
    let elements = elements::read(source)?;
    let mut builder = Builder { definition, terms: Terms::of_shapes(Arc::clone(&definition.shapes)) };
    let mut made: Vec<NodeId> = Vec::new();
    for (element, span) in &elements.all {
        let (span, text) = (*span, source.slice(*span));
        made.push(match element {
            Element::Integer => {
                builder.terms.add(Node::Const(Value::from_numeral(text).unwrap_or_default()), span)
            }
            Element::Atom if is_keyword(definition, text) => builder.form(text, &[], span)?,
            Element::Atom => {
                let name = builder.terms.intern(text);
                builder.terms.add(Node::Var(name), span)
            }
            Element::Tagged(base, tag) => builder.form("_ :: _", &[made[*base], made[*tag]], span)?,
            Element::Levelled(level, inside) => {
                builder.form("_ : _", &[made[*level], made[*inside]], span)?
            }
            Element::Compound(parts) => {
                let list = builder.list(parts.iter().map(|part| made[*part]), span)?;
                builder.form("{ _ }", &[list], span)?
            }
        });
    }
    // Rules that stand together are declared in one step, and shown as one.
    let declares = |element: &usize| elements.declaration(*element, source).is_some();
    let mut top = Vec::new();
    for run in elements.top.chunk_by(|last, next| declares(last) && declares(next)) {
        let span = run.iter().map(|element| elements.all[*element].1).reduce(Span::join).unwrap_or_default();
        if declares(&run[0]) {
            let list = builder.list(run.iter().map(|element| made[*element]), span)?;
            top.push(builder.form("declare [ _ ]", &[list], span)?);
        } else {
            top.push(made[run[0]]);
        }
    }
    let root = builder.list(top.into_iter(), Span::new(0..source.text.len()))?;
    Ok((builder.terms, root))
}

/// Whether the rule file has this atom as a form. The end of a list is none.
fn is_keyword(definition: &Definition, atom: &str) -> bool {
    let form = definition.grammar.find_form(Kind::Term, atom).filter(|_| atom != "ε" && atom != "_");
    form.is_some_and(|form| definition.grammar.may_give(form) & definition.program_sorts != 0)
}

impl Builder<'_> {
    fn form(&mut self, key: &str, parts: &[NodeId], span: Span) -> Read<NodeId> {
        let lacks = || Diagnostic::error(format!("the rule file lacks the form `{key}`, which CTSL needs"));
        let form =
            self.definition.grammar.find_form(Kind::Term, key).ok_or_else(|| lacks().at(span, "here"))?;
        Ok(self.terms.add(Node::Form(form, parts.into()), span))
    }

    /// Each link stands where its element does, so that a step marks that alone.
    fn list(&mut self, elements: impl DoubleEndedIterator<Item = NodeId>, around: Span) -> Read<NodeId> {
        let end = self.form("ε", &[], Span { start: around.end, ..around })?;
        elements
            .rev()
            .try_fold(end, |rest, element| self.form("_ _", &[element, rest], self.terms.span(element)))
    }
}

pub fn highlight(definition: &Definition, source: &Source) -> Vec<(Span, Class)> {
    let class = |piece, text: &str| match piece {
        Piece::Comment => Class::Comment,
        Piece::Integer => Class::Number,
        Piece::Atom if !is_keyword(definition, text) => Class::Name,
        Piece::Atom if text.starts_with(char::is_alphabetic) => Class::Keyword,
        Piece::Atom | Piece::Tag | Piece::Level => Class::Operator,
        Piece::Open | Piece::Close => Class::Punctuation,
    };
    let pieces = elements::pieces(&source.text).into_iter();
    pieces.map(|(piece, span)| (span, class(piece, source.slice(span)))).collect()
}
