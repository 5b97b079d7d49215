//! Why an axiom does not take the coming step: its premise that fails, or the form that the redex lacks.

use crate::semantics::{Letters, Machine, Reach, Rule, Schema};
use crate::syntax::Printer;
use crate::syntax::term::Node;

/// How far out from the redex a student is taken to be looking.
const SURROUNDINGS: usize = 64;

pub struct Objector<'a> {
    machine: &'a Machine,
    letters: Letters<'a>,
    redex: Node,
    redex_text: String,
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
            is_in_expression: redex.is_some_and(|redex| terms.is_expression(redex)),
            failing_premise,
        }
    }

    /// Holds only of an axiom that is not the right one.
    pub fn against(&self, chosen: &Schema) -> String {
        let (rule, redex) = (chosen.rule, &self.redex_text);
        let name = rule.spelled(self.letters.ascii);
        if self.has_the_form_for(rule, &self.redex) {
            return match &self.failing_premise {
                Some(premise) => format!("{name} does not apply: {premise}."),
                None => {
                    format!("{name} needs {}, which fails here.", self.letters.respell(condition(chosen)))
                }
            };
        }
        let mut around = self.machine.surroundings().take(SURROUNDINGS);
        match operands(rule).filter(|_| self.is_in_expression) {
            Some(operands) if around.any(|node| self.has_the_form_for(rule, node)) => {
                format!("{name} needs {operands}, and {redex} is not yet a value.")
            }
            _ => {
                let form = self.letters.respell(chosen.conclusion.split(" ⇛").next().unwrap_or_default());
                format!("{name} is for {form}, but the redex is {redex}.")
            }
        }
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
fn condition(schema: &Schema) -> &str {
    match (schema.rule, &schema.condition) {
        (rule, Some(condition)) if rule.is_test() => condition,
        (Rule::IfTrue, _) => "a test that holds",
        (Rule::IfFalse, _) => "a test that does not hold",
        (Rule::Assign, _) => "a declared variable that can hold the value",
        (Rule::AssignUnd, _) => "a variable that is undeclared or cannot hold the value",
        (Rule::Declare, _) => "a name that is new to its scope and can hold its first value",
        (Rule::DeclareUnd, _) => "a name that is already in its scope or cannot hold its first value",
        (Rule::BlockExit | Rule::CallExit, _) => "a body with nothing left in it",
        (Rule::ReturnBlock, _) => "a return at the front of the block",
        (Rule::UndBlock, _) => "und at the front of the block",
        (Rule::ReturnPass, _) => "a return to another label than the call's",
        (Rule::ReturnCatch, _) => "a return to the call's own label",
        (_, condition) => condition.as_deref().unwrap_or(&schema.conclusion),
    }
}

/// What an axiom waits for, where expressions take steps of their own.
fn operands(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        _ if rule.is_test() => "the value of its test",
        Rule::Assign | Rule::AssignUnd | Rule::Write | Rule::Declare => "the value of its expression",
        Rule::Call | Rule::Apply => "the value of each argument",
        Rule::Op => "the values of its operands",
        Rule::LetExit => "values on both sides of its in",
        _ => return None,
    })
}
