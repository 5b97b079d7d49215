mod constructs;
mod languages;
mod messages;
mod readings;

use crate::syntax::language::Language;
use crate::syntax::term::{Node, NodeId, Terms};
use crate::syntax::{Notation, Parsed, Source, parse};

fn parsed(text: &str) -> Parsed {
    parse(&Source::new("p.while", text), Some(Notation::While))
}

/// The term with every bracket written, apart from the printer so that neither hides a fault of the other.
fn shape(terms: &Terms, id: NodeId) -> String {
    let head = match &terms[id] {
        Node::Const(value) => return value.spell(Language::While),
        Node::Var(name) => return terms.name(*name).into(),
        Node::Assign(name, _) => format!("{}:=", terms.name(*name)),
        Node::Read(name) => format!("Read {}", terms.name(*name)),
        Node::Unary(op, _) => format!("{op:?}"),
        Node::Binary(op, ..) => format!("{op:?}"),
        Node::Construct(key, _) => key.replace(['_', ' '], ""),
        other => format!("{other:?}").chars().take_while(char::is_ascii_alphabetic).collect(),
    };
    let children = terms[id].children().into_iter().map(|child| format!(" {}", shape(terms, child)));
    format!("({head}{})", children.collect::<String>())
}

/// The shape of a correct program, and its warnings.
fn reading(text: &str) -> (String, Vec<String>) {
    let Parsed { program, diagnostics } = parsed(text);
    let program = program.unwrap_or_else(|| panic!("{text}\n{diagnostics:#?}"));
    (shape(&program.terms, program.root), diagnostics.into_iter().map(|warning| warning.message).collect())
}
