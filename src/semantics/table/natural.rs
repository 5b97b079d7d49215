//! The rules for → and ⇒.

use super::{Row, Writer};
use crate::semantics::rule::Rule::*;
use crate::syntax::language::Language;

const ASSIGN: &str = "⟨{assign}, σ⟩ → σ[x ↦ A⟦a⟧σ]";
const SKIP: &[Row] = &[(Skip, &[], "⟨skip, σ⟩ → σ", "")];
const WHILE_FALSE: Row = (WhileFalse, &[], "⟨{while}, σ⟩ → σ", "{fails}");

const PLAIN: &[Row] = &[
    (Comp, &["⟨S₁, σ⟩ → σ′", "⟨S₂, σ′⟩ → σ″"], "⟨S₁; S₂, σ⟩ → σ″", ""),
    (IfTrue, &["⟨S₁, σ⟩ → σ′"], "⟨{if}, σ⟩ → σ′", "{holds}"),
    (IfFalse, &["⟨S₂, σ⟩ → σ′"], "⟨{if}, σ⟩ → σ′", "{fails}"),
    (WhileTrue, &["⟨S, σ⟩ → σ′", "⟨{while}, σ′⟩ → σ″"], "⟨{while}, σ⟩ → σ″", "{holds}"),
    WHILE_FALSE,
    (RepeatTrue, &["⟨S, σ⟩ → σ′"], "⟨repeat S until b, σ⟩ → σ′", "b holds in σ′"),
    (
        RepeatFalse,
        &["⟨S, σ⟩ → σ′", "⟨repeat S until b, σ′⟩ → σ″"],
        "⟨repeat S until b, σ⟩ → σ″",
        "b fails in σ′",
    ),
];
const WHILE: &[Row] = &[
    (Read, &[], "⟨read x, σ⟩ → σ[x ↦ v]", "v leaves the front of i"),
    (Write, &[], "⟨write a, σ⟩ → σ", "A⟦a⟧σ joins the end of o"),
];
const L: &[Row] = &[
    (Read, &[], "⟨read (x), ⟨s, v i, o⟩⟩ → ⟨s[x ↦ v], i, o⟩", ""),
    (Write, &[], "⟨write (a), ⟨s, i, o⟩⟩ → ⟨s, i, o v⟩", "v = A⟦a⟧σ"),
];

/// Where a statement can end abruptly.
const INTERRUPTIBLE: &[Row] = &[
    (Comp, &["⟨S₁, σ⟩ → σ′", "⟨S₂, σ′⟩ → r"], "⟨S₁{;} S₂, σ⟩ → r", ""),
    (CompAbrupt, &["⟨S₁, σ⟩ → r"], "⟨S₁{;} S₂, σ⟩ → r", "r is abrupt"),
    (IfTrue, &["⟨S₁, σ⟩ → r"], "⟨{if}, σ⟩ → r", "{holds}"),
    (IfFalse, &["⟨S₂, σ⟩ → r"], "⟨{if}, σ⟩ → r", "{fails}"),
    (WhileTrue, &["⟨S, σ⟩ → σ′", "⟨{while}, σ′⟩ → r"], "⟨{while}, σ⟩ → r", "{holds}"),
    (WhileAbrupt, &["⟨S, σ⟩ → r"], "⟨{while}, σ⟩ → r", "{holds}, and r is abrupt"),
    WHILE_FALSE,
];

const ENTERED: &str = "s(ρ(p)) = (y, S, ρ′), and σ₁ = (ρ′[y ↦ k, p ↦ ρ(p)], s[k ↦ A⟦a⟧σ])";
const PROC: &[Row] = &[
    (Declare, &[], "⟨var x = a, σ⟩ → σ + (x ↦ A⟦a⟧σ)", ""),
    (DeclareProcedure, &[], "⟨proc p(y) { S }, σ⟩ → σ + (p ↦ (y, S, ρ))", ""),
    (
        Block,
        &["⟨d, σ⟩ → σ₁", "⟨S, σ₁⟩ → r"],
        "⟨begin d in S end, σ⟩ → r",
        "one premise for each d, and r gets ρ back",
    ),
    (Call, &["⟨S, σ₁⟩ → σ′"], "⟨l: call p(a), σ⟩ → σ′", ENTERED),
    (CallCatch, &["⟨S, σ₁⟩ → (σ′, l)"], "⟨l: call p(a), σ⟩ → σ′", "σ₁ is as in call"),
    (CallPass, &["⟨S, σ₁⟩ → (σ′, m)"], "⟨l: call p(a), σ⟩ → (σ′, m)", "m ≠ l, and σ₁ is as in call"),
    (Return, &[], "⟨return to l, σ⟩ → (σ, l)", ""),
];

const MPL: &[Row] = &[
    (AssignUnd, &[], "⟨(x := a), σ⟩ → (σ, und)", "x is undeclared, or cannot hold A⟦a⟧σ"),
    (Collected, &[], "⟨(var x t), σ⟩ → σ", ""),
    (Program, &["⟨S, σ₁⟩ → r"], "⟨(program n S), σ⟩ → r", "σ₁ adds the vars of S"),
    (BlockUnd, &[], "⟨(block S), σ⟩ → (σ, und)", "one of its vars cannot be declared"),
];
const MPL1_BLOCK: Row = (Block, &["⟨S, σ⟩ → r"], "⟨(block S), σ⟩ → r", "");
const MPL2_BLOCK: Row =
    (Block, &["⟨S, σ₁⟩ → r"], "⟨(block S), σ⟩ → r", "σ₁ adds a scope with the vars of S, which r drops");

const EXPRESSION: &[Row] = &[
    (Constant, &[], "{σ} ⊢ v ⇒ v", ""),
    (Variable, &[], "{σ} ⊢ x ⇒ {σ}(x)", ""),
    (Arithmetic, &["{σ} ⊢ e₁ ⇒ v₁", "{σ} ⊢ e₂ ⇒ v₂"], "{σ} ⊢ e₁ op e₂ ⇒ v", "v = v₁ op v₂"),
    (Logical, &["{σ} ⊢ b₁ ⇒ v₁", "{σ} ⊢ b₂ ⇒ v₂"], "{σ} ⊢ b₁ bop b₂ ⇒ v", "v = v₁ bop v₂"),
];
const COMPARISON: Row = (Comparison, &["σ ⊢ e₁ ⇒ v₁", "σ ⊢ e₂ ⇒ v₂"], "σ ⊢ e₁ rel e₂ ⇒ v", "v = v₁ rel v₂");
const TRUTH: &[Row] = &[
    (Decided, &["σ ⊢ b₁ ⇒ v"], "σ ⊢ b₁ bop b₂ ⇒ v", "v is ff for ∧, or tt for ∨"),
    (Not, &["σ ⊢ b ⇒ v"], "σ ⊢ ¬b ⇒ ¬v", ""),
];
const EXPR4: &[Row] = &[
    (Comparison, &["ρ ⊢ e₁ ⇒ v₁", "ρ ⊢ e₂ ⇒ v₂"], "ρ ⊢ Equal(e₁, e₂) ⇒ v", "v is T if v₁ = v₂, and F if not"),
    (Not, &["ρ ⊢ b ⇒ v"], "ρ ⊢ Not b ⇒ ¬v", ""),
    (
        Conditional,
        &["ρ ⊢ b ⇒ v", "ρ ⊢ e ⇒ v′"],
        "ρ ⊢ If b Then e₁ Else e₂ ⇒ v′",
        "e is e₁ if v is T, and e₂ if it is F",
    ),
    (Local, &["ρ ⊢ e ⇒ v", "ρ[x/v] ⊢ e′ ⇒ v′"], "ρ ⊢ let x = e in e′ ⇒ v′", ""),
    (
        Function,
        &["ρ ⊢ e′ ⇒ v′", "ρ[x/v′] ⊢ e ⇒ v"],
        "ρ ⊢ f(e′) ⇒ v",
        "f(x) ⇐ e, with a premise for each argument",
    ),
];

pub(super) fn rows(writer: &Writer) -> Vec<Row> {
    let assign = |condition| [(Assign, &[][..], ASSIGN, condition)];
    let typed = assign("x is declared, and can hold A⟦a⟧σ");
    match writer.language {
        Language::While => [&assign(""), SKIP, PLAIN, WHILE, EXPRESSION, &[COMPARISON], TRUTH].concat(),
        Language::L => [&assign(""), SKIP, PLAIN, L, EXPRESSION, &[COMPARISON]].concat(),
        Language::Expr4 => [EXPRESSION, EXPR4].concat(),
        Language::Proc => [&assign("x is in ρ"), SKIP, INTERRUPTIBLE, PROC].concat(),
        Language::Mpl1 => [&typed, INTERRUPTIBLE, MPL, &[MPL1_BLOCK]].concat(),
        Language::Mpl2 => [&typed, INTERRUPTIBLE, MPL, &[MPL2_BLOCK]].concat(),
    }
}
