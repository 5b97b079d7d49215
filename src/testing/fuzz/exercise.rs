//! What must hold of any bytes at all. The seeded test and the fuzzer in `tests/fuzz` both call this.

#[path = "rules.rs"]
pub mod rules;

use crate::semantics::{Code, Limits, Machine, Settings};
use crate::syntax::term::{Name, Program};
use crate::syntax::value::Value;
use crate::syntax::{Look, Notation, Printer, Source, decode, parse, parse_bindings, parse_integers};
use crate::syntax::{highlight, render_diagnostics};

const LIMITS: Limits = Limits { steps: 300, digits: 200, depth: 50, size: 2_000 };

/// Panics on a fault, and says whether the bytes were accepted.
/// `target` is `decoder`, `content`, `rules`, `under-rules`, or a notation as `--lang` names it.
pub fn exercise(target: &str, bytes: &[u8]) -> bool {
    match target {
        "rules" => return rules::rule_file(bytes),
        "under-rules" => return rules::program(bytes),
        "ctsl" => return rules::ctsl(bytes),
        _ => {}
    }
    let notation = Notation::from_id(target);
    assert!(notation.is_some() || ["decoder", "content"].contains(&target), "no target is called {target}");
    let Ok(decoded) = decode(bytes) else { return false };
    if target == "decoder" {
        assert!(!decoded.text.contains('\0'));
        return parse_bindings(&decoded.text).is_ok() | parse_integers(&decoded.text).is_ok();
    }
    let source = Source::new("fuzz", decoded.text);
    let parsed = parse(&source, notation);
    assert_eq!(parsed.program.is_none(), parsed.diagnostics.iter().any(|it| it.is_error()));
    let look = Look { color: false, ascii: bytes.len().is_multiple_of(2) };
    let shown = render_diagnostics(&parsed.diagnostics, &source, look);
    assert!(!shown.contains(|it: char| it.is_control() && it != '\n'), "{shown:?}");
    let Some(program) = parsed.program else { return false };
    assert!(highlight(&source, program.language).iter().all(|(span, _)| !source.slice(*span).is_empty()));
    if program.has_constructs() {
        return rules::constructs(&source);
    }
    print_and_read_back(&program);
    run(&program);
    true
}

fn print_and_read_back(program: &Program) {
    let flat = Printer::new(&program.terms, program.language);
    for printer in [flat, flat.width(30)] {
        let text = printer.program(program);
        let again = parse(&Source::new("printed", &text), Notation::from_id(program.language.id()));
        let is_kept = again.program.is_some_and(|again| is_same(program, &again));
        assert!(is_kept, "printed as\n{text}\n{:?}", again.diagnostics);
    }
}

fn run(program: &Program) {
    let (default, input) = (Some(Value::Small(2)), Some([3, -1, 0].map(Value::Small).into()));
    let settings = Settings { default, input, limits: LIMITS, ..Settings::default() };
    let mut machine = Machine::new(&Code::compile(program, &settings));
    while machine.steps() < LIMITS.steps && machine.step().is_ok() {}
}

pub fn is_same(one: &Program, other: &Program) -> bool {
    let names = |program: &Program| -> Vec<Vec<String>> {
        let spell = |name: &Name| program.terms.name(*name).to_owned();
        let heads =
            program.functions.iter().map(|it| [it.name].iter().chain(&it.parameters).map(spell).collect());
        heads.chain([program.title.iter().map(spell).collect()]).collect()
    };
    let bodies = one.functions.iter().zip(&other.functions).map(|(one, other)| (one.body, other.body));
    names(one) == names(other)
        && bodies
            .chain([(one.root, other.root)])
            .all(|(id, other_id)| one.terms.same(id, &other.terms, other_id))
}
