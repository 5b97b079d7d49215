//! Deep recursion and deep terms, on a test thread's small stack.

use super::read;
use crate::semantics::{Code, Evaluation, Halt, Limits, Outcome, Reach, Settings};
use crate::syntax::value::Value;
use crate::syntax::{Notation, Printer};
use crate::testing::machine;
use crate::timeline::Timeline;

const DEPTH: u64 = 100_000;
const SUM: Value = Value::Small(5_000_050_000);

/// `marker` stands in the term once for each active call.
fn recurs(text: &str, notation: Notation, marker: &str) {
    let program = read(text, notation);
    let mut timeline = Timeline::new(&Code::compile(&program, &Settings::default()));
    timeline.reach(u64::MAX);
    assert_eq!(timeline.end().map(|end| end.halt.outcome()), Some(Outcome::Terminal));
    let last = machine(&timeline.at(u64::MAX)).clone();
    assert_eq!(last.value().or(last.result().first().map(|(_, value)| value)), Some(&SUM));

    let mut evaluation = Evaluation::new(&program, &Settings::default());
    assert_eq!(evaluation.run(u64::MAX, &mut Vec::new()), Some(Halt::Terminal));
    assert_eq!((evaluation.value(), evaluation.result()), (last.value(), last.result()));
    assert_eq!(evaluation.steps(), last.steps());

    let shallow = Settings { limits: Limits { depth: DEPTH, ..Limits::default() }, ..Settings::default() };
    let mut cut_short = Timeline::new(&Code::compile(&program, &shallow));
    cut_short.reach(u64::MAX);
    assert_eq!(cut_short.end().map(|end| end.halt.outcome()), Some(Outcome::Limit));

    let deepest = machine(&timeline.at(cut_short.reached())).clone();
    assert_eq!(deepest.state(None), cut_short.at(u64::MAX).state());
    let print = |reach| {
        let configuration = deepest.configuration(reach);
        Printer::new(&configuration.terms, program.language).text(configuration.term.unwrap())
    };
    assert_eq!(print(Reach::Whole).matches(marker).count() as u64, DEPTH);
    assert!(print(Reach::Frames(20)).len() < 1000);
    assert!(deepest.derive(Reach::Whole).unwrap().inferences.len() as u64 > DEPTH);
}

#[test]
fn a_function_recurs() {
    recurs("sum(n) <= If Equal(n, 0) Then 0 Else n + sum(n - 1).\nsum(100000)", Notation::Expr4, "let n");
}

#[test]
fn a_procedure_recurs() {
    let body = "if (n ≠ 0) then { l: call sum(n - 1); r := r + n } else { skip }";
    let text = format!("begin var r = 0; proc sum(n) {{ {body} }} in l: call sum(100000) end");
    recurs(&text, Notation::Proc, "⟦");
}

#[test]
fn an_expression_nested_to_the_right_needs_no_large_stack() {
    let program = read(&format!("x := {}1{}", "1 + (".repeat(1_900), ")".repeat(1_900)), Notation::While);
    let code = Code::compile(&program, &Settings::default());
    let run = move || {
        let mut timeline = Timeline::new(&code);
        timeline.reach(u64::MAX);
        timeline.at(u64::MAX).result()
    };
    let small_stack = std::thread::Builder::new().stack_size(256 << 10);
    assert_eq!(small_stack.spawn(run).unwrap().join().unwrap(), [("x".into(), Value::Small(1_901))]);
}
