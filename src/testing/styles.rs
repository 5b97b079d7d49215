//! A program means the same in any mix of the styles that courses use.

use proptest::prelude::*;
use proptest::test_runner::TestRng;

use super::generate::{program, seeded};
use super::tree::{Expr, OPERATORS, Term};
use crate::syntax::term::{BinaryOp, UnaryOp};
use crate::syntax::{Source, parse};

/// Each entry starts with the spelling that the tree uses.
const SPELLINGS: [&str; 16] = [
    ":= ≔ ←",
    "¬ ! ~ not",
    "∧ & && /\\ and",
    "∨ | || \\/ or",
    "= ==",
    "≠ != <> /=",
    "≤ ⩽ <= =<",
    "≥ ⩾ >=",
    "· * ⋅ × ∗",
    "- − –",
    "/ div",
    "% mod",
    "true tt",
    "false ff",
    "write print",
    "z1 z₁",
];
const GROUPS: [(&str, &str); 3] = [("(", ")"), ("{", "}"), ("begin", "end")];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Bodies {
    Grouped,
    Closed(&'static str),
    Indented,
}

struct Typist {
    random: TestRng,
    loops: Bodies,
    conditionals: Bodies,
    /// One level of indentation, or nothing for a program on one line.
    unit: &'static str,
    depth: usize,
    text: String,
    /// Indentation alone holds several statements together, which earns one warning.
    relies_on_indentation: bool,
}

impl Typist {
    fn new(random: TestRng) -> Self {
        use Bodies::{Closed, Grouped, Indented};
        let (loops, conditionals, text) = (Grouped, Grouped, String::new());
        let mut it =
            Self { random, loops, conditionals, unit: "", depth: 0, text, relies_on_indentation: false };
        it.unit = it.pick(&["", "  ", "    ", "\t", "\u{A0}\u{A0}"]);
        let loop_closer = Closed(it.pick(&["od", "done", "endwhile", "end while"]));
        let conditional_closer = Closed(it.pick(&["fi", "endif", "end if"]));
        let open = if it.unit.is_empty() { Grouped } else { Indented };
        (it.loops, it.conditionals) = it.pick(&[
            (Grouped, Grouped),
            (open, open),
            (loop_closer, conditional_closer),
            (Closed("end"), Closed("end")),
            (Closed("end"), conditional_closer),
            (loop_closer, Grouped),
            (Grouped, conditional_closer),
        ]);
        it
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.next_u32() as usize % choices.len()]
    }

    fn one_in(&mut self, chances: u32) -> bool {
        self.random.next_u32().is_multiple_of(chances)
    }

    fn put(&mut self, token: &str) {
        let spellings = SPELLINGS.iter().map(|entry| entry.split(' ').collect::<Vec<_>>());
        let spelled = spellings.into_iter().find(|all| all[0] == token).map_or(token, |all| self.pick(&all));
        let is_name = token.starts_with(['x', 'y', 'z']);
        let spelled = if !is_name && self.one_in(5) { spelled.to_uppercase() } else { spelled.into() };
        let would_join =
            self.text.ends_with(char::is_alphanumeric) == spelled.starts_with(char::is_alphanumeric);
        let is_in_margin = self.text.is_empty() || self.text.ends_with(char::is_whitespace);
        if !is_in_margin && self.one_in(25) {
            let comment = self.pick(&[" /* od; { */ ", " (* if (* ) *) *) "]);
            self.text += comment;
        } else if !is_in_margin && (would_join || self.one_in(2)) {
            self.text += " ";
        }
        self.text += &spelled;
    }

    fn new_line(&mut self) {
        if !self.unit.is_empty() {
            let end = self.pick(&["\n", "\n", "\r\n", "\n\n", " // end\n", "\n# it's done\n", " -- (fi\n"]);
            self.text += &(end.to_owned() + &self.unit.repeat(self.depth));
        }
    }

    /// Brackets `expr` if it binds less tightly than `least`, and now and then when it does not.
    fn expression(&mut self, expr: &Expr, least: u8) {
        let level = match expr {
            Expr::Binary(BinaryOp::Or, ..) => 1,
            Expr::Binary(BinaryOp::And, ..) => 2,
            Expr::Unary(UnaryOp::Not, _) => 3,
            Expr::Binary(op, ..) if !op.is_arithmetic() => 4,
            Expr::Binary(BinaryOp::Add | BinaryOp::Subtract, ..) => 5,
            Expr::Binary(..) => 6,
            _ => 7,
        };
        if level < least || self.one_in(10) {
            self.put("(");
            self.expression(expr, 0);
            return self.put(")");
        }
        match expr {
            Expr::Number(number) => self.put(&number.to_string()),
            Expr::Truth(truth) => self.put(&truth.to_string()),
            Expr::Var(name) => self.put(name),
            Expr::Unary(op, operand) => {
                self.put(if *op == UnaryOp::Not { "¬" } else { "-" });
                // A minus sign straight before a numeral would be part of it.
                self.expression(operand, level + u8::from(matches!(**operand, Expr::Number(_))));
            }
            Expr::Binary(op, left, right) => {
                self.expression(left, level);
                self.put(OPERATORS.iter().find(|(known, _)| known == op).unwrap().1);
                self.expression(right, level + 1);
            }
        }
    }

    fn put_all(&mut self, tokens: &[&str]) {
        tokens.iter().for_each(|token| self.put(token));
    }

    fn statement(&mut self, term: &Term) {
        match term {
            Term::Bare(expr) => self.expression(expr, 0),
            Term::Skip => self.put("skip"),
            Term::Abort => self.put("abort"),
            Term::Assign(name, value) => {
                self.put_all(&[name, ":="]);
                self.expression(value, 0);
            }
            Term::Read(name) => {
                let forms: [&[&str]; 3] =
                    [&["read", name], &["read", "(", name, ")"], &[name, ":=", "read", "(", ")"]];
                let form = self.pick(&forms);
                self.put_all(form);
            }
            Term::Write(value) => {
                self.put("write");
                self.expression(value, 0);
            }
            Term::Seq(first, second) => self.sequence(first, second),
            Term::If(test, yes, no) => self.conditional("if", test, yes, no),
            Term::While { test, body, .. } => {
                self.put("while");
                self.expression(test, 0);
                self.body("do", body, self.loops, false);
                self.close(self.loops);
            }
            Term::Repeat(body, test) => {
                self.put("repeat");
                self.inside(body, true);
                self.put("until");
                self.expression(test, 0);
            }
        }
    }

    fn sequence(&mut self, first: &Term, second: &Term) {
        if matches!(first, Term::Seq(..)) {
            // A group at the start of an open body would be the whole of that body.
            assert_ne!(self.loops, Bodies::Indented);
            self.group(first, &GROUPS);
        } else {
            self.statement(first);
        }
        if (self.unit.is_empty() && !self.text.ends_with('}')) || self.one_in(2) {
            self.put(";");
        }
        self.new_line();
        self.statement(second);
    }

    fn conditional(&mut self, keyword: &str, test: &Expr, yes: &Term, no: &Term) {
        let style = self.conditionals;
        self.put(keyword);
        self.expression(test, 0);
        self.body("then", yes, style, true);
        match no {
            Term::Skip if self.one_in(2) => {}
            Term::If(test, yes, no) if self.one_in(2) => {
                let is_short = matches!(style, Bodies::Closed(_)) || self.one_in(2);
                self.put_all(if is_short { &[] } else { &["else"] });
                return self.conditional(if is_short { "elif" } else { "if" }, test, yes, no);
            }
            _ => self.body("else", no, style, false),
        }
        self.close(style);
    }

    fn body(&mut self, word: &str, body: &Term, style: Bodies, else_may_follow: bool) {
        let is_simple = !matches!(body, Term::Seq(..) | Term::If(..) | Term::While { .. } | Term::Repeat(..));
        if style == Bodies::Grouped && word != "else" && self.one_in(4) {
            return self.group(body, &[("{", "}")]);
        }
        self.put(word);
        match style {
            // On one line, `else if` would be a chain.
            Bodies::Closed(_) if self.unit.is_empty() && word == "else" && !is_simple => {
                self.group(body, &GROUPS)
            }
            Bodies::Closed(_) => self.inside(body, true),
            _ if is_simple && self.one_in(2) => self.statement(body),
            Bodies::Indented if is_simple || !else_may_follow => {
                self.relies_on_indentation |= matches!(body, Term::Seq(..));
                self.inside(body, false);
            }
            _ => self.group(body, &GROUPS),
        }
    }

    fn close(&mut self, style: Bodies) {
        if let Bodies::Closed(closer) = style {
            self.put(closer);
        }
    }

    fn group(&mut self, term: &Term, brackets: &[(&str, &str)]) {
        let (open, close) = self.pick(brackets);
        self.put(open);
        self.inside(term, true);
        self.put(close);
    }

    fn inside(&mut self, term: &Term, may_trail: bool) {
        self.depth += 1;
        self.new_line();
        self.statement(term);
        if may_trail && self.one_in(4) {
            self.put(";");
        }
        self.depth -= 1;
        self.new_line();
    }
}

fn groups_a_sequence(term: &Term) -> bool {
    match term {
        Term::Seq(first, _) if matches!(**first, Term::Seq(..)) => true,
        Term::Seq(one, other) | Term::If(_, one, other) => groups_a_sequence(one) || groups_a_sequence(other),
        Term::While { body, .. } | Term::Repeat(body, _) => groups_a_sequence(body),
        _ => false,
    }
}

/// A term, its text, and how many warnings the text deserves.
fn typed() -> impl Strategy<Value = (Term, String, usize)> {
    program().prop_perturb(|term, random| {
        let mut typist = Typist::new(random);
        if typist.loops == Bodies::Indented && groups_a_sequence(&term) {
            (typist.loops, typist.conditionals) = (Bodies::Grouped, Bodies::Grouped);
        }
        if !matches!(term, Term::Bare(_)) && typist.one_in(5) {
            typist.group(&term, &GROUPS);
        } else {
            typist.statement(&term);
        }
        (term, typist.text, usize::from(typist.relies_on_indentation))
    })
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn every_mix_of_styles_is_read_alike((term, text, warnings) in typed()) {
        let parsed = parse(&Source::new("test", &text), None);
        let messages: Vec<_> = parsed.diagnostics.iter().map(|it| &it.message).collect();
        // Spaces at random can make a remainder look like a comment.
        let messages: Vec<_> = messages.into_iter().filter(|it| !it.contains("is the remainder here")).collect();
        let read = parsed.program.map(|program| Term::from_arena(&program.terms, program.root).source());
        prop_assert_eq!(read, Some(term.source()), "{:?} in\n{}\n", messages, text);
        prop_assert_eq!(messages.len(), warnings, "{:?} in\n{}\n", messages, text);
        prop_assert!(messages.iter().all(|message| message.contains("read by its indentation")));
    }
}
