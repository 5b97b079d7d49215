//! Why an axiom does not take the coming step: its premise that fails, or the form that the redex lacks.

use crate::run::Schema;
use crate::semantics::{Letters, Machine, Reach, Rule};
use crate::syntax::Printer;
use crate::syntax::language::Language;
use crate::syntax::term::Node;

/// How far out from the redex a student is taken to be looking.
const SURROUNDINGS: usize = 64;

pub struct Objector<'a> {
    machine: &'a Machine,
    letters: Letters<'a>,
    redex: Node,
    redex_text: String,
    redex_is_print: bool,
    is_in_expression: bool,
    /// Set where the run is stuck.
    failing_premise: Option<String>,
}

impl<'a> Objector<'a> {
    pub fn new(machine: &'a Machine, failing_premise: Option<String>, ascii: bool) -> Self {
        let configuration = machine.configuration(Reach::Frames(0));
        let (terms, redex) = (&configuration.terms, configuration.redex);
        let printer = Printer::new(terms, machine.code.language).budget(6);
        Self {
            machine,
            letters: machine.code.letters(ascii),
            redex: redex.map_or(Node::Empty, |redex| terms[redex].clone()),
            redex_text: redex.map(|redex| printer.text(redex)).unwrap_or_default(),
            redex_is_print: redex.is_some_and(|redex| terms.is_print(&terms[redex])),
            is_in_expression: redex.is_some_and(|redex| terms.is_expression(redex)),
            failing_premise,
        }
    }

    /// Holds only of an axiom that is not the right one. It has at least one case.
    pub fn against(&self, rule: Rule, cases: &[&Schema]) -> String {
        let (chosen, redex) = (cases[0], &self.redex_text);
        let name = chosen.spelled(self.letters.ascii);
        if self.has_the_form_for(rule, &self.redex) {
            return match &self.failing_premise {
                Some(premise) => format!("{name} does not apply: {premise}."),
                None => {
                    format!(
                        "{name} needs {}, which fails here.",
                        self.letters.respell(&condition(rule, chosen))
                    )
                }
            };
        }
        let mut around = self.machine.surroundings().take(SURROUNDINGS);
        match operands(rule).filter(|_| self.is_in_expression) {
            Some(operands) if around.any(|node| self.has_the_form_for(rule, node)) => {
                format!("{name} needs {operands}, and {redex} is not yet a value.")
            }
            _ if rule == Rule::Print => {
                format!("{name} is for a truth value, a text or the state, but the redex is {redex}.")
            }
            _ => {
                let forms = cases.iter().filter_map(|case| case.conclusion.split(" ⇛").next());
                let form = self.letters.respell(&forms.collect::<Vec<_>>().join(" or "));
                format!("{name} is for {form}, but the redex is {redex}.")
            }
        }
    }

    /// The redex may have been built by the run, with parts that the program lacks.
    fn is_print(&self, node: &Node) -> bool {
        if *node == self.redex { self.redex_is_print } else { self.machine.code.terms.is_print(node) }
    }

    fn has_the_form_for(&self, rule: Rule, node: &Node) -> bool {
        use Rule::*;
        let rules: &[Rule] = match node {
            Node::Var(_) => &[Var],
            Node::Unary(..) | Node::Binary(..) => &[Op],
            Node::Let { .. } => &[LetExit],
            Node::Apply { .. } => &[Apply],
            Node::If { .. } => &[IfTrue, IfFalse],
            Node::While { .. } | Node::Testing { .. } => &[WhileTrue, WhileFalse],
            Node::Assign(..) => &[Assign, AssignUnd],
            Node::Read(_) => &[Read],
            _ if self.machine.code.language == Language::While && self.is_print(node) => &[Print],
            Node::Write(_) => &[Write],
            Node::Declare(..) | Node::DeclareTyped(..) => &[Declare, DeclareUnd],
            Node::Call { .. } => &[Call],
            Node::Active { .. } => &[CallExit, ReturnPass, ReturnCatch],
            Node::Scope(_) => &[BlockExit, UndBlock],
            Node::Block(_) if !self.machine.code.dialect.collects_declarations() => &[BlockExit, ReturnBlock],
            _ => &[],
        };
        rules.contains(&rule)
    }
}

/// What tells an axiom from the others for the same construct.
fn condition(rule: Rule, schema: &Schema) -> String {
    let words = match (rule, schema.condition()) {
        (_, Some(condition)) if rule.is_test() => return condition,
        (Rule::IfTrue | Rule::WhileTrue, _) => "a test that holds",
        (Rule::IfFalse | Rule::WhileFalse, _) => "a test that does not hold",
        (Rule::Assign, _) => "a declared variable that can hold the value",
        (Rule::AssignUnd, _) => "a variable that is undeclared or cannot hold the value",
        (Rule::Declare, _) => "a name that is new to its scope and can hold its first value",
        (Rule::DeclareUnd, _) => "a name that is already in its scope or cannot hold its first value",
        (Rule::BlockExit | Rule::CallExit, _) => "a body with nothing left in it",
        (Rule::ReturnBlock, _) => "a return at the front of the block",
        (Rule::UndBlock, _) => "und at the front of the block",
        (Rule::ReturnPass, _) => "a return to another label than the call's",
        (Rule::ReturnCatch, _) => "a return to the call's own label",
        (_, condition) => return condition.unwrap_or_else(|| schema.conclusion.clone()),
    };
    words.into()
}

/// What an axiom waits for, where expressions take steps of their own.
fn operands(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        _ if rule.is_test() => "the value of its test",
        Rule::Assign | Rule::AssignUnd | Rule::Write | Rule::Print | Rule::Declare => {
            "the value of its expression"
        }
        Rule::Call | Rule::Apply => "the value of each argument",
        Rule::Op => "the values of its operands",
        Rule::LetExit => "values on both sides of its in",
        _ => return None,
    })
}
