//! Printing a program and parsing it gives the same program.

use super::{Run, for_each_language, notation_of, read, samples};
use crate::semantics::{Code, Halt};
use crate::syntax::language::Language;
use crate::syntax::term::{Node, Program};
use crate::syntax::{Notation, Printer, to_vertical};
use crate::testing::fuzz::is_same;

for_each_language!(print_then_parse_is_the_identity);

fn print_then_parse_is_the_identity(language: Language) {
    for (index, sample) in samples(language).enumerate().step_by(2) {
        let (program, width) = (&sample.program, index % 83);
        let flat = Printer::new(&program.terms, language);
        for printer in [flat, flat.ascii(true), flat.width(width), flat.width(80 - width / 2).ascii(true)] {
            let text = printer.program(program);
            assert!(
                is_same(&read(&text, notation_of(language)), program),
                "{}\nprints as\n{text}",
                sample.text
            );
        }
        assert!(flat.ascii(true).program(program).is_ascii());
    }
}

#[test]
fn l_survives_the_trip_through_vertical() {
    for sample in samples(Language::L).filter(|it| !it.program.terms.is_expression(it.program.root)) {
        let Program { terms, root, .. } = &sample.program;
        let vertical = to_vertical(&sample.program).unwrap();
        let back = read(&vertical, Notation::Vertical);
        assert_eq!(to_vertical(&back).unwrap(), vertical);
        let is_respelled =
            terms.subterms(*root).any(|id| matches!(terms[id], Node::Repeat { .. } | Node::Unary(..)));
        assert!(is_respelled || is_same(&back, &sample.program), "{}", sample.text);

        let runs = [&sample.program, &back].map(|program| Run::of(&Code::compile(program, &sample.settings)));
        if runs.iter().all(|run| run.halt != Halt::TooManySteps) {
            let [before, after] = runs.map(|run| (run.halt.outcome(), run.last().state(None)));
            assert_eq!(before, after, "{}", sample.text);
        }
    }
}
