//! Printing a term and parsing it gives the same term.

use proptest::prelude::*;

use super::generate::{program, seeded};
use super::parsed;
use super::tree::Term;
use crate::syntax::Printer;

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn print_then_parse_is_the_identity(term in program(), width in 0..70usize) {
        let program = parsed(&term.source());
        prop_assert_eq!(&Term::from_arena(&program.terms, program.root), &term);
        let flat = Printer::new(&program.terms, program.language);
        for printer in [flat, flat.ascii(true), flat.width(width), flat.width(width).ascii(true)] {
            let text = printer.program(&program);
            let again = parsed(&text);
            prop_assert_eq!(&Term::from_arena(&again.terms, again.root), &term, "from\n{}", text);
        }
        prop_assert!(flat.ascii(true).text(program.root).is_ascii());
    }

    #[test]
    fn any_budget_shows_any_mark(term in program(), budget in 0..30usize, choice: prop::sample::Index) {
        let program = parsed(&term.source());
        let nodes: Vec<_> = program.terms.subterms(program.root).collect();
        let printer = Printer::new(&program.terms, program.language);
        let pieces = printer.budget(budget).mark(*choice.get(&nodes)).lines(program.root).concat();
        prop_assert!(pieces.iter().any(|piece| piece.marked && piece.text != "…"));
        let text: String = pieces.into_iter().map(|piece| piece.text).collect();
        prop_assert!(text == printer.text(program.root) || nodes.len() > budget && text.contains('…'));
    }
}
