//! Writes random programs in any of the languages, the same ones on every run.
//!
//! Names come from small pools, so that they shadow each other, labels meet, and calls recur.

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::LIMITS;
use crate::semantics::{Dialect, Limits, Settings};
use crate::syntax::language::Language::{self, Expr4, L, Mpl1, Mpl2, Proc, While};
use crate::syntax::value::Value;

const VARIABLES: [&str; 3] = ["x", "y", "z1"];
const PROCEDURES: [&str; 2] = ["p", "q"];
const LABELS: [&str; 2] = ["k", "out"];
/// Each function of Expr4 with its parameters. The variables that are not among them are free in its body.
const FUNCTIONS: [(&str, &[&str]); 4] = [("c", &[]), ("f", &["x"]), ("g", &["y", "x"]), ("h", &["z1"])];

pub struct Author {
    language: Language,
    random: TestRng,
}

impl Author {
    pub fn new(language: Language) -> Self {
        Self { language, random: TestRng::deterministic_rng(RngAlgorithm::XorShift) }
    }

    fn below(&mut self, bound: usize) -> usize {
        self.random.next_u32() as usize % bound
    }

    fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    fn some(&mut self, most: usize, separator: &str, mut write: impl FnMut(&mut Self) -> String) -> String {
        (0..=self.below(most)).map(|_| write(self)).collect::<Vec<_>>().join(separator)
    }

    fn integer(&mut self) -> i64 {
        if self.one_in(40) { self.pick(&[i64::MIN, i64::MAX]) } else { self.below(7) as i64 - 2 }
    }

    /// Now and then a name that is unbound, or is bound to something else than a number.
    fn variable(&mut self) -> &'static str {
        if self.one_in(40) { self.pick(&["u", "p", "b"]) } else { self.pick(&VARIABLES) }
    }

    pub fn settings(&mut self) -> Settings {
        let mut initial = Vec::new();
        for name in VARIABLES.into_iter().chain(["b"]) {
            let truth = Value::Truth(self.one_in(2));
            let is_truth = Dialect::of(self.language).can_store(&truth) && (name == "b") != self.one_in(20);
            let value = if is_truth { truth } else { Value::Small(self.integer()) };
            initial.extend((!self.one_in(12)).then(|| (name.to_owned(), value)));
        }
        Settings {
            initial,
            default: self.one_in(4).then(|| Value::Small(self.integer())),
            input: Some((0..self.below(5)).map(|_| Value::Small(self.integer())).collect()),
            // Now and then so tight that a limit falls in the middle of some rule.
            limits: if self.one_in(6) {
                Limits { steps: 1 + self.below(30) as u64, digits: 1, depth: 2, ..Limits::default() }
            } else {
                LIMITS
            },
            ..Settings::default()
        }
    }

    pub fn program(&mut self) -> String {
        let language = self.language;
        match language {
            While | L if self.one_in(12) => format!("{} || {}", self.condition(2), self.condition(2)),
            While | L if self.one_in(15) => self.number(3),
            While | L => self.statements(3),
            Expr4 => {
                let functions = FUNCTIONS.map(|(name, parameters)| self.function(name, parameters)).concat();
                functions + &if self.one_in(5) { self.condition(3) } else { self.number(3) }
            }
            Proc if self.one_in(8) => format!("{}; {}", self.block(2), self.statement(2)),
            Proc => {
                let procedures = PROCEDURES.map(|name| self.procedure(name, 2)).join("; ");
                let (others, call) = (self.declaration(1), self.call());
                let (declarations, body) =
                    (format!("var x = 0; {procedures}; {others}"), format!("{call}; {}", self.statements(2)));
                if self.one_in(3) {
                    return format!("begin {declarations} in {body} end");
                }
                // Under a call with each label, so that every return is caught.
                let catchers = format!("proc a(n) {{ {body} }}; proc c(n) {{ k: call a(n); x := x + 1 }}");
                format!("begin {declarations}; {catchers} in out: call c(0) end")
            }
            Mpl1 | Mpl2 => {
                let [first, last] = [(); 2].map(|()| self.statements(2));
                let kind = self.pick(&["int", "element"]);
                format!("(program t (var x {kind}), (var y element), {first}, (var z1 element), {last})")
            }
        }
    }

    fn number(&mut self, depth: u32) -> String {
        let is_mpl = matches!(self.language, Mpl1 | Mpl2);
        let Some(depth) = depth.checked_sub(1).filter(|_| !self.one_in(4)) else {
            return match self.below(12) {
                0 if is_mpl => self.pick(&["true", "und"]).into(),
                0..6 => self.variable().into(),
                _ => self.integer().to_string(),
            };
        };
        match (self.below(12), self.language) {
            (0, _) => format!("(-({}))", self.number(depth)),
            (1, L | Mpl1 | Mpl2) => self.condition(depth),
            (1..3, Expr4) => {
                format!("(let {} = {} in {})", self.variable(), self.number(depth), self.number(depth))
            }
            (3, Expr4) => {
                format!(
                    "(If {} Then {} Else {})",
                    self.condition(depth),
                    self.number(depth),
                    self.number(depth)
                )
            }
            (4..7, Expr4) => {
                let (name, parameters) = self.pick(&FUNCTIONS);
                let arguments: Vec<_> = parameters.iter().map(|_| self.number(depth)).collect();
                format!("{name}({})", arguments.join(", "))
            }
            (_, language) => {
                let [divide, remainder] = match language {
                    While | L => ["/", "%"],
                    Expr4 => ["div", "*"],
                    _ => ["div", "mod"],
                };
                let op = self.pick(&["+", "+", "+", "-", "-", "-", "*", divide, remainder]);
                format!("({} {op} {})", self.number(depth), self.number(depth))
            }
        }
    }

    fn condition(&mut self, depth: u32) -> String {
        let ([and, or, not], truths, equal): (_, &[_], _) = match self.language {
            While | Proc => (["∧", "∨", "¬"], &["true", "false"], "="),
            L => (["&&", "||", "0 =="], &["0", "2", "x"], "=="),
            Expr4 => (["And", "Or", "Not"], &["T", "F", "b"], ""),
            Mpl1 | Mpl2 => (["and", "or", "not"], &["true", "und", "0", "y"], "="),
        };
        match (self.below(8), depth.checked_sub(1)) {
            (0, _) => self.pick(truths).into(),
            (1..3, Some(depth)) => {
                format!("({} {} {})", self.condition(depth), self.pick(&[and, or]), self.condition(depth))
            }
            (3, Some(depth)) => format!("({not} {})", self.condition(depth)),
            _ if self.language == Expr4 => format!("Equal({}, {})", self.number(depth), self.number(depth)),
            _ => {
                let op = self.pick(&[equal, "!=", "<", "<=", ">", ">="]);
                format!("({} {op} {})", self.number(1), self.number(1))
            }
        }
    }

    /// Half of them count their first parameter down, so that their recursion can end.
    fn function(&mut self, name: &str, parameters: &[&str]) -> String {
        let (list, mut body) = (parameters.join(", "), self.number(2));
        if let Some(first) = parameters.first().filter(|_| self.one_in(2)) {
            let arguments = list.replacen(first, &format!("{first} div 2"), 1);
            body = format!("If Equal({first}, 0) Then {} Else {name}({arguments}) + {body}", self.number(1));
        }
        format!("{name}({list}) <= {body}.\n")
    }

    fn statements(&mut self, depth: u32) -> String {
        let separator = if matches!(self.language, Mpl1 | Mpl2) { ", " } else { "; " };
        self.some(3, separator, |author| author.statement(depth))
    }

    fn statement(&mut self, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1).filter(|_| self.one_in(2)) else { return self.simple() };
        let (test, body) = (self.condition(1), self.statements(depth));
        match (self.below(8), self.language) {
            (0..2, While | L) => format!("({body}; {})", self.simple()),
            (2, While | L) => format!("repeat ({body}) until {test}"),
            (3..5, While) => format!("while {test} do ({body}; x := x + 1)"),
            (_, While) => format!("if {test} then ({body}) else ({})", self.statements(depth)),
            (3, L) => format!("for x := 0, x < 2, x := x + 1 do {body} od"),
            (4, L) => format!("while {test} do {body} od"),
            (5, L) => format!("if {test} then {body} elif {} then {} fi", self.condition(0), self.simple()),
            (_, L) => format!("if {test} then {body} else {} fi", self.statements(depth)),
            (0, Proc) => format!("({body}; {})", self.simple()),
            (1..4, Proc) => self.block(depth),
            (4..6, Proc) => format!("while ({test}) do {body}; x := x + 1 done"),
            (_, Proc) => format!("if ({test}) then {{ {body} }} else {{ {} }}", self.statements(depth)),
            (0..3, _) => format!("(block {body}, {}, {})", self.typed_declaration(), self.simple()),
            (3 | 4, _) => format!("(while {test} do {body}, (x := (x + 1)))"),
            (5, _) => format!("(if {test} then {body})"),
            _ => format!("(if {test} then {body} else {})", self.statements(depth)),
        }
    }

    fn simple(&mut self) -> String {
        match (self.below(24), self.language) {
            (0..3, Mpl1 | Mpl2) if self.one_in(2) => self.typed_declaration(),
            (3, Mpl1 | Mpl2) => "(block)".into(),
            (_, Mpl1 | Mpl2) => format!("({} := {})", self.variable(), self.number(2)),
            (0..3, _) => "skip".into(),
            (3, While) if self.one_in(2) => "abort".into(),
            (4..6, While | L) => format!("read ({})", self.variable()),
            (10, While) => match self.below(3) {
                0 => format!("write ({})", self.condition(1)),
                1 => "write “text”".into(),
                _ => "print_state".into(),
            },
            (6..11, While | L) => format!("write ({})", self.number(2)),
            (3..7, Proc) => format!("return to {}", self.pick(&LABELS)),
            (7..11, Proc) => self.call(),
            _ => format!("{} := {}", self.variable(), self.number(2)),
        }
    }

    fn typed_declaration(&mut self) -> String {
        format!("(var {} {})", self.pick(&["x", "y", "z1", "u", "b"]), self.pick(&["int", "element"]))
    }

    fn call(&mut self) -> String {
        let callee = if self.one_in(20) { self.pick(&["x", "r"]) } else { self.pick(&PROCEDURES) };
        format!("{}: call {callee}({})", self.pick(&LABELS), self.number(1))
    }

    fn block(&mut self, depth: u32) -> String {
        let declarations = self.some(3, "; ", |author| author.declaration(depth));
        format!("begin {declarations} in {} end", self.statements(depth))
    }

    fn declaration(&mut self, depth: u32) -> String {
        if self.one_in(3) {
            let name = self.pick(&PROCEDURES);
            return self.procedure(name, depth);
        }
        format!("var {} = {}", self.variable(), self.number(1))
    }

    /// Half of them count their parameter down, and use it again after the inner call.
    fn procedure(&mut self, name: &str, depth: u32) -> String {
        let (y, mut body) = (self.variable(), self.statements(depth));
        if self.one_in(2) {
            let again = format!("{}: call {name}({y} div 2); x := x + {y}", self.pick(&LABELS));
            body = format!("if ({y} ≠ 0) then {{ {again} }} else {{ {body} }}");
        }
        format!("proc {name}({y}) {{ {body} }}")
    }
}
