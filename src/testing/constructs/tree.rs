//! Programs with While's further constructs, as plain trees that print with every bracket.

use std::fmt::{Display, Formatter, Result};

pub type Name = &'static str;

#[derive(Clone)]
pub enum Sum {
    Number(i64),
    Var(Name),
    Op(Box<Sum>, char, Box<Sum>),
}

/// Holds if all of its `left < right` do, from the left.
#[derive(Clone)]
pub struct Test(pub Vec<(Sum, Sum)>);

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Val,
    Res,
    Local,
}

#[derive(Clone)]
pub struct Procedure {
    pub name: Name,
    pub parameters: Vec<(Mode, Name)>,
    pub body: Statement,
}

#[derive(Clone)]
pub enum Declaration {
    Var(Name, Sum),
    Proc(Procedure),
}

#[derive(Clone)]
pub enum Statement {
    Skip,
    Throw,
    Assign(Name, Sum),
    Write(Sum),
    Assert(Test),
    Call(Name, Vec<Sum>),
    Seq(Vec<Statement>),
    If(Test, Box<[Statement; 2]>),
    While(Test, Box<Statement>),
    Repeat(Box<Statement>, Test),
    For(Name, Sum, Sum, Box<Statement>),
    Or(Box<[Statement; 2]>),
    Par(Box<[Statement; 2]>),
    Try(Box<[Statement; 2]>),
    Protect(Box<Statement>),
    Block(Vec<Declaration>, Box<Statement>),
}

fn joined(items: impl IntoIterator<Item = impl Display>, between: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(between)
}

fn listed(items: impl IntoIterator<Item = impl Display>) -> String {
    Some(joined(items, ", "))
        .filter(|list| !list.is_empty())
        .map_or(String::new(), |list| format!("({list})"))
}

impl Display for Sum {
    fn fmt(&self, out: &mut Formatter) -> Result {
        match self {
            Self::Number(number) => write!(out, "{number}"),
            Self::Var(name) => write!(out, "{name}"),
            Self::Op(left, op, right) => write!(out, "({left} {op} {right})"),
        }
    }
}

impl Display for Test {
    fn fmt(&self, out: &mut Formatter) -> Result {
        out.write_str(&joined(self.0.iter().map(|(left, right)| format!("{left} < {right}")), " ∧ "))
    }
}

impl Display for Declaration {
    fn fmt(&self, out: &mut Formatter) -> Result {
        match self {
            Self::Var(name, value) => write!(out, "var {name} := {value}; "),
            Self::Proc(Procedure { name, parameters, body }) => {
                let spell = |&(mode, name): &(Mode, Name)| {
                    format!("{} {name}", ["val", "res", "local"][mode as usize])
                };
                write!(out, "proc {name}{} is ({body}); ", listed(parameters.iter().map(spell)))
            }
        }
    }
}

impl Display for Statement {
    fn fmt(&self, out: &mut Formatter) -> Result {
        match self {
            Self::Skip => write!(out, "skip"),
            Self::Throw => write!(out, "throw"),
            Self::Assign(name, value) => write!(out, "{name} := {value}"),
            Self::Write(value) => write!(out, "write {value}"),
            Self::Assert(test) => write!(out, "assert {test}"),
            Self::Call(name, arguments) => write!(out, "call {name}{}", listed(arguments)),
            Self::Seq(parts) => out.write_str(&joined(parts.iter().map(|part| format!("({part})")), "; ")),
            Self::If(test, arms) => write!(out, "if {test} then ({}) else ({})", arms[0], arms[1]),
            Self::While(test, body) => write!(out, "while {test} do ({body})"),
            Self::Repeat(body, test) => write!(out, "repeat ({body}) until {test}"),
            Self::For(name, from, to, body) => write!(out, "for {name} := {from} to {to} do ({body})"),
            Self::Or(arms) => write!(out, "({}) or ({})", arms[0], arms[1]),
            Self::Par(arms) => write!(out, "({}) par ({})", arms[0], arms[1]),
            Self::Try(arms) => write!(out, "try ({}) catch ({})", arms[0], arms[1]),
            Self::Protect(body) => write!(out, "protect {body} end"),
            Self::Block(declarations, body) => write!(out, "begin {}{body} end", joined(declarations, "")),
        }
    }
}
