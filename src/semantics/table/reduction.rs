//! The rules for ⇛.

use super::{Row, Writer};
use crate::semantics::rule::Rule::*;
use crate::syntax::language::Language;

const ASSIGN: &str = "⟨{assign}, σ⟩ ⇛ {done σ[x ↦ A⟦a⟧σ]}";
const SKIP: Row = (Skip, &[], "⟨skip, σ⟩ ⇛ σ", "");
const COMP1: Row = (Comp1, &["⟨S₁, σ⟩ ⇛ ⟨S₁′, σ′⟩"], "⟨S₁{;} S₂, σ⟩ ⇛ ⟨S₁′{;} S₂, σ′⟩", "");
const COMP2: Row = (Comp2, &["⟨S₁, σ⟩ ⇛ σ′"], "⟨S₁{;} S₂, σ⟩ ⇛ ⟨S₂, σ′⟩", "");
const COMP_SKIP: Row = (CompSkip, &[], "⟨skip; S₂, σ⟩ ⇛ ⟨S₂, σ⟩", "");

const IF: &[Row] =
    &[(IfTrue, &[], "⟨{if}, σ⟩ ⇛ ⟨S₁, σ⟩", "{holds}"), (IfFalse, &[], "⟨{if}, σ⟩ ⇛ ⟨S₂, σ⟩", "{fails}")];
const UNFOLDING: &[Row] = &[(While, &[], "⟨{while}, σ⟩ ⇛ ⟨{unfolded}, σ⟩", "")];
const TESTING: &[Row] = &[
    (WhileTrue, &[], "⟨{while}, σ⟩ ⇛ ⟨S; {while}, σ⟩", "{holds}"),
    (WhileFalse, &[], "⟨{while}, σ⟩ ⇛ {done σ}", "{fails}"),
];

const WHILE: &[Row] = &[
    (Repeat, &[], "⟨repeat S until b, σ⟩ ⇛ ⟨S; if b then skip else repeat S until b, σ⟩", ""),
    (Read, &[], "⟨read x, σ⟩ ⇛ {done σ[x ↦ v]}", "v leaves the front of i"),
    (Write, &[], "⟨write a, σ⟩ ⇛ {done σ}", "A⟦a⟧σ joins the end of o"),
];
const L: &[Row] = &[
    (Repeat, &[], "⟨repeat S until b, σ⟩ ⇛ ⟨S; if b then skip else repeat S until b fi, σ⟩", ""),
    (Read, &[], "⟨read (x), ⟨s, v i, o⟩⟩ ⇛ {done ⟨s[x ↦ v], i, o⟩}", ""),
    (Write, &[], "⟨write (a), ⟨s, i, o⟩⟩ ⇛ {done ⟨s, i, o v⟩}", "v = A⟦a⟧σ"),
];

const EXPRESSION: &[Row] = &[
    (Var, &[], "⟨E[x], σ⟩ ⇛ ⟨E[v], σ⟩", "v = σ(x)"),
    (Op, &[], "⟨E[v₁ op v₂], σ⟩ ⇛ ⟨E[v], σ⟩", "v is the result of op{decided}"),
];
const NUM: Row = (Num, &[], "⟨v, σ⟩ ⇛ v", "");

const EXPR4: &[Row] = &[
    (Var, &[], "⟨E[x], ρ⟩ ⇛ ⟨E[v], ρ⟩", "v = ρ(x), of the sort that E needs"),
    (Op, &[], "⟨E[v₁ op v₂], ρ⟩ ⇛ ⟨E[v], ρ⟩", "v is the result of op"),
    (IfTrue, &[], "⟨E[If T Then e₁ Else e₂], ρ⟩ ⇛ ⟨E[e₁], ρ⟩", ""),
    (IfFalse, &[], "⟨E[If F Then e₁ Else e₂], ρ⟩ ⇛ ⟨E[e₂], ρ⟩", ""),
    (Apply, &[], "⟨E[f(v)], ρ⟩ ⇛ ⟨E[let x = v in e], ρ⟩", "f(x) ⇐ e, with a let for each parameter"),
    (LetBody, &["⟨e, ρ[x/v]⟩ ⇛ ⟨e′, ρ[x/v]⟩"], "⟨E[let x = v in e], ρ⟩ ⇛ ⟨E[let x = v in e′], ρ⟩", ""),
    (LetExit, &[], "⟨E[let x = v in v′], ρ⟩ ⇛ ⟨E[v′], ρ⟩", ""),
    (Num, &[], "⟨v, ρ⟩ ⇛ v", ""),
];

const MAY_FINISH: &str = "S′ is nothing if S finishes";
const PROC: &[Row] = &[
    (Declare, &[], "⟨var x = a, σ⟩ ⇛ σ + (x ↦ A⟦a⟧σ)", ""),
    (DeclareProcedure, &[], "⟨proc p(y) { S }, σ⟩ ⇛ σ + (p ↦ (y, S, ρ))", ""),
    (InBlock, &["⟨S, σ⟩ ⇛ ⟨S′, σ′⟩"], "⟨begin S end, σ⟩ ⇛ ⟨begin S′ end, σ′⟩", MAY_FINISH),
    (BlockExit, &[], "⟨begin end, σ⟩ ⇛ σ′", "σ′ has the ρ from before the block"),
    (
        Call,
        &[],
        "⟨l: call p(a), σ⟩ ⇛ ⟨l: ⟦ S ⟧, (ρ′[y ↦ k, p ↦ ρ(p)], s[k ↦ A⟦a⟧σ])⟩",
        "s(ρ(p)) = (y, S, ρ′), and k is unused",
    ),
    (InCall, &["⟨S, σ⟩ ⇛ ⟨S′, σ′⟩"], "⟨l: ⟦ S ⟧, σ⟩ ⇛ ⟨l: ⟦ S′ ⟧, σ′⟩", MAY_FINISH),
    (CallExit, &[], "⟨l: ⟦ ⟧, σ⟩ ⇛ σ′", "σ′ has the caller's ρ"),
    (ReturnBlock, &[], "⟨begin R end, σ⟩ ⇛ ⟨return to l, σ′⟩", "σ′ has the ρ from before the block"),
    (ReturnPass, &[], "⟨m: ⟦ R ⟧, σ⟩ ⇛ ⟨return to l, σ′⟩", "m ≠ l, and σ′ has the caller's ρ"),
    (ReturnCatch, &[], "⟨l: ⟦ R ⟧, σ⟩ ⇛ σ′", "σ′ has the caller's ρ"),
];

const MPL: &[Row] = &[
    (AssignUnd, &[], "⟨(x := a), σ⟩ ⇛ ⟨und, σ⟩", "x is undeclared, or cannot hold A⟦a⟧σ"),
    (Declare, &[], "⟨(var x t), σ⟩ ⇛ σ′", "σ′ adds x, of type t, to the current scope"),
    (
        DeclareUnd,
        &[],
        "⟨(var x t), σ⟩ ⇛ ⟨und, σ⟩",
        "x is in the current scope, or cannot hold its --set value",
    ),
];
const MPL2: &[Row] = &[
    (
        BlockEnter,
        &[],
        "⟨(block S), σ⟩ ⇛ ⟨(scope S′), σ′⟩",
        "S′ has its vars first, and σ′ is one scope deeper",
    ),
    (InBlock, &["⟨S, σ⟩ ⇛ ⟨S′, σ′⟩"], "⟨(scope S), σ⟩ ⇛ ⟨(scope S′), σ′⟩", MAY_FINISH),
    (BlockExit, &[], "⟨(scope), σ⟩ ⇛ σ′", "σ′ is σ without its innermost scope"),
    (UndBlock, &[], "⟨(scope U), σ⟩ ⇛ ⟨und, σ′⟩", "σ′ is σ without its innermost scope"),
];

pub(super) fn rows(writer: &Writer) -> Vec<Row> {
    let has_skip_steps = writer.rules.finishes_as_skip();
    let loops = if writer.rules.tests_directly() { TESTING } else { UNFOLDING };
    let sequence: &[Row] = match has_skip_steps {
        true => &[COMP1, COMP_SKIP],
        false if writer.dialect.collects_declarations() => &[COMP1, COMP2],
        false => &[SKIP, COMP1, COMP2],
    };
    let (condition, own) = match writer.language {
        Language::Expr4 => return EXPR4.to_vec(),
        Language::While => ("", [WHILE, EXPRESSION, &[NUM]].concat()),
        Language::L => ("", [L, EXPRESSION, &[NUM]].concat()),
        Language::Proc => ("x is in ρ", [PROC, EXPRESSION].concat()),
        Language::Mpl1 => ("x is declared, and can hold A⟦a⟧σ", [MPL, EXPRESSION].concat()),
        Language::Mpl2 => ("x is declared, and can hold A⟦a⟧σ", [MPL, MPL2, EXPRESSION].concat()),
    };
    [&[(Assign, &[][..], ASSIGN, condition)], sequence, IF, loops, &own].concat()
}
