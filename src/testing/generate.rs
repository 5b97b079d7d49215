//! Random While programs and starts, the same ones on every run.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use super::tree::{Expr, OPERATORS, Term};
use crate::semantics::Settings;
use crate::syntax::term::{BinaryOp, UnaryOp};
use crate::syntax::value::Value;

const VARIABLES: [&str; 3] = ["x", "y", "z1"];

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1981), failure_persistence: None, ..Config::default() }
}

/// Mostly small, so that tests go both ways and configurations come back.
fn number() -> impl Strategy<Value = i64> {
    prop_oneof![20 => -2..5i64, 1 => select(vec![i64::MIN, i64::MAX, 1 << 32])]
}

fn variable() -> impl Strategy<Value = String> {
    select(&VARIABLES).prop_map(String::from)
}

fn binary(is_wanted: fn(BinaryOp) -> bool, operand: BoxedStrategy<Expr>) -> impl Strategy<Value = Expr> {
    let ops: Vec<_> = OPERATORS.iter().map(|(op, _)| *op).filter(|op| is_wanted(*op)).collect();
    (select(ops), operand.clone(), operand)
        .prop_map(|(op, left, right)| Expr::Binary(op, left.into(), right.into()))
}

fn arithmetic() -> BoxedStrategy<Expr> {
    let leaf = prop_oneof![number().prop_map(|it| Expr::Number(it.into())), variable().prop_map(Expr::Var)];
    let branch = |inner: BoxedStrategy<Expr>| {
        prop_oneof![
            3 => binary(|op| matches!(op, BinaryOp::Add | BinaryOp::Subtract), inner.clone()),
            3 => binary(BinaryOp::is_arithmetic, inner.clone()),
            1 => inner.prop_map(|operand| Expr::Unary(UnaryOp::Negate, operand.into())),
        ]
    };
    leaf.prop_recursive(3, 6, 2, branch).boxed()
}

fn condition() -> BoxedStrategy<Expr> {
    let comparison = binary(|op| !op.is_arithmetic() && !op.is_logical(), arithmetic());
    let leaf = prop_oneof![5 => comparison, 1 => any::<bool>().prop_map(Expr::Truth)];
    let branch = |inner: BoxedStrategy<Expr>| {
        prop_oneof![
            2 => binary(BinaryOp::is_logical, inner.clone()),
            1 => inner.prop_map(|operand| Expr::Unary(UnaryOp::Not, operand.into())),
        ]
    };
    leaf.prop_recursive(2, 4, 2, branch).boxed()
}

/// `name := 0; while name < rounds do (body; name := name + 1)`, which ends unless the body interferes.
fn counted_loop(name: String, rounds: i64, body: Term) -> Term {
    let with = |op, number: i64| {
        Expr::Binary(op, Expr::Var(name.clone()).into(), Expr::Number(number.into()).into())
    };
    let body = Term::seq(body, Term::Assign(name.clone(), with(BinaryOp::Add, 1)));
    let start = Term::Assign(name.clone(), Expr::Number(0.into()));
    Term::seq(start, Term::while_loop(with(BinaryOp::Less, rounds), body))
}

fn statement() -> impl Strategy<Value = Term> {
    let leaf = prop_oneof![
        24 => (variable(), arithmetic()).prop_map(|(name, value)| Term::Assign(name, value)),
        6 => Just(Term::Skip),
        3 => variable().prop_map(Term::Read),
        4 => arithmetic().prop_map(Term::Write),
        1 => Just(Term::Abort),
    ];
    let test = condition();
    leaf.prop_recursive(5, 32, 2, move |inner| {
        prop_oneof![
            5 => (inner.clone(), inner.clone()).prop_map(|(first, second)| Term::seq(first, second)),
            2 => (test.clone(), inner.clone(), inner.clone())
                .prop_map(|(test, yes, no)| Term::If(test, yes.into(), no.into())),
            2 => (test.clone(), inner.clone()).prop_map(|(test, body)| Term::while_loop(test, body)),
            1 => (variable(), 1..4i64, inner.clone()).prop_map(|(name, to, body)| counted_loop(name, to, body)),
            1 => (inner, test.clone()).prop_map(|(body, test)| Term::Repeat(body.into(), test)),
        ]
    })
}

pub fn program() -> impl Strategy<Value = Term> {
    prop_oneof![
        14 => statement(),
        1 => arithmetic().prop_map(Term::Bare),
        1 => condition().prop_map(Term::Bare),
    ]
}

/// Now and then a variable is unbound, with or without a default.
pub fn start() -> impl Strategy<Value = Settings> {
    let values = proptest::array::uniform3(proptest::option::weighted(0.9, number()));
    let input = proptest::collection::vec(number(), 0..5);
    (values, input, proptest::option::of(number())).prop_map(|(values, input, default)| Settings {
        initial: (VARIABLES.iter().zip(values))
            .filter_map(|(name, value)| Some((name.to_string(), Value::Small(value?))))
            .collect(),
        input: Some(input.into_iter().map(Value::Small).collect()),
        default: default.map(Value::Small),
        ..Settings::default()
    })
}
