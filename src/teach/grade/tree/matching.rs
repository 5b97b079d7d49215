//! Lays an answer's trees over one true derivation.

use std::collections::HashMap;

use super::conditions::{self, Truth};
use super::judgement::{self, Sides};
use crate::run::{Claim, Halt, Outcome, Part};
use crate::syntax::descend;
use crate::teach::grade::answer::text::on_one_line;
use crate::teach::grade::answer::{Node, labels};
use crate::teach::grade::compare::{Fit, Reader};
use crate::teach::grade::mark::Findings;
use crate::teach::grade::{Mark, Verdict, slips};

pub struct Matching<'m> {
    nodes: &'m [Node],
    claims: &'m [Claim],
    halt: &'m Halt,
    pub findings: Findings,
    /// The line of each true judgement that is written, and whether it has its result.
    written: HashMap<usize, (usize, bool)>,
    /// Judgements that are no premises of the rule beneath them. They may still be true.
    pub extras: Vec<usize>,
}

impl<'m> Matching<'m> {
    pub fn new(nodes: &'m [Node], claims: &'m [Claim], halt: &'m Halt) -> Self {
        Self {
            nodes,
            claims,
            halt,
            findings: Findings::default(),
            written: HashMap::new(),
            extras: Vec::new(),
        }
    }

    pub fn size(&self) -> usize {
        self.written.len()
    }

    /// The true judgement that starts as this node does, and for choice one that is not yet written.
    pub fn place_of(&self, node: usize, reader: &mut Reader) -> Option<usize> {
        let (fresh, known): (Vec<_>, Vec<_>) =
            (0..self.claims.len()).partition(|claim| !self.written.contains_key(claim));
        let exercise = reader.exercise;
        let mut claims = fresh.into_iter().chain(known).take_while(|_| exercise.spend(20));
        claims.find(|claim| judgement::is_given(&self.nodes[node].written, &self.claims[*claim], reader))
    }

    /// A wrong result is reported after its premises, since the slip is most often made above it.
    pub fn lay(&mut self, node: usize, claim: usize, reader: &mut Reader) {
        let (own, right) = (&self.nodes[node], &self.claims[claim]);
        if !reader.exercise.spend(1) {
            let mark = Mark::beyond_limit("the answer takes too much work");
            return self.findings.faults.push(Mark { line: Some(own.line), ..mark });
        }
        reader.before = Some(right.judgement.clone());
        let Sides { given, result } = judgement::fit(&own.written, right, reader);
        self.written.insert(claim, (own.line, result.is_some()));
        self.findings.evidence.judgements.push(right.judgement.clone());
        let is_placed = given.holds();
        self.side(node, claim, given, true, reader);
        descend(|| self.premises(node, claim, reader));
        if let Some(result) = result.filter(|_| is_placed) {
            self.side(node, claim, result, false, reader);
        }
        self.label(node, claim, reader);
    }

    fn side(&mut self, node: usize, claim: usize, fit: Fit, is_given: bool, reader: &mut Reader) {
        let (line, right) = (self.nodes[node].line, &self.claims[claim]);
        let (formula, (given, result)) = (&right.judgement, right.judgement.sides());
        let reason = match fit {
            Fit::Same => return,
            Fit::Unsure(why) => return self.findings.unchecked.push((line, why)),
            Fit::Unreadable(why) => return self.findings.faults.push(Mark::unreadable((line, why))),
            Fit::Differs(difference) if is_given && right.parent.is_none() => {
                slips::at_start(&difference, reader.exercise)
            }
            Fit::Differs(difference) if is_given => {
                format!(
                    "The rule below has another premise here. {}",
                    slips::in_place(&difference, given, formula, reader.exercise)
                )
            }
            Fit::Differs(_) if right.after.is_none() => {
                let why = self.halt.explain().map(|it| it.reason).unwrap_or_default();
                if self.halt.outcome() == Outcome::Limit && !reader.exercise.never_ends() {
                    let written = Some(on_one_line(&self.nodes[node].written.text));
                    return self.findings.faults.push(Mark {
                        line: Some(line),
                        written,
                        ..Mark::beyond_limit(&why)
                    });
                }
                let why = if self.halt.outcome() == Outcome::Limit { "the run never ends" } else { &why };
                format!("There is no result here, because {why}.")
            }
            Fit::Differs(difference) => {
                format!(
                    "The result is wrong. {}",
                    slips::in_place(
                        &difference,
                        result.get(1..).unwrap_or_default(),
                        formula,
                        reader.exercise
                    )
                )
            }
        };
        self.wrong(node, claim, reason, reader);
    }

    fn wrong(&mut self, node: usize, claim: usize, reason: String, reader: &mut Reader) {
        let (own, right) = (&self.nodes[node], &self.claims[claim]);
        // Only the first is shown, and abbreviating is slow.
        let expected = self.findings.faults.is_empty().then(|| {
            let rule = right.rule.as_ref().map(|rule| format!("   [{}]", rule.name)).unwrap_or_default();
            reader.abbreviated(&right.judgement) + &rule
        });
        let (line, written) = (Some(own.line), Some(on_one_line(&own.written.text)));
        self.findings.faults.push(Mark { line, written, expected, ..Mark::new(Verdict::Wrong, reason) });
    }

    fn premises(&mut self, node: usize, claim: usize, reader: &mut Reader) {
        let (nodes, claims) = (self.nodes, self.claims);
        let mut free = claims[claim].premises.clone();
        let own =
            nodes[node].premises.iter().copied().filter(|it| !judgement::is_gap(&nodes[*it].written.text));
        let mut find = |own: usize| {
            let at =
                free.iter().position(|it| judgement::is_given(&nodes[own].written, &claims[*it], reader))?;
            Some(free.remove(at))
        };
        let pairs: Vec<_> = own.map(|own| (own, find(own))).collect();
        for (own, found) in pairs {
            let written = &nodes[own].written;
            let is_condition = found.is_none()
                && written.fields.is_empty()
                && conditions::is_among(&written.text, &claims[claim].conditions, reader);
            let is_judgement = judgement::given(written, reader).is_some()
                || !nodes[own].premises.is_empty()
                || nodes[own].label.is_some();
            match found {
                Some(premise) => self.lay(own, premise, reader),
                None if is_condition => {}
                None if !is_judgement
                    && !free.iter().any(|it| claims[*it].judgement.sides().1.is_empty()) =>
                {
                    self.conditions(own, claim, &written.text, reader);
                }
                None => match free.iter().position(|it| self.may_mean(own, *it, reader)) {
                    Some(at) => self.lay(own, free.remove(at), reader),
                    None => self.extra(own, claim, reader),
                },
            }
        }
    }

    /// A judgement above a rule that has no such premise. It may work out one of the rule's expressions.
    fn extra(&mut self, node: usize, claim: usize, reader: &mut Reader) {
        let (own, right) = (&self.nodes[node], &self.claims[claim]);
        self.extras.push(node);
        let given = judgement::given(&own.written, reader).map(|given| reader.taken_apart(given));
        let Some((Some(term), state)) = given else { return };
        // The test of `repeat` is made in a later state, which its condition shows.
        let tested = right.conditions.iter().flat_map(|it| &it.parts).filter_map(Part::state);
        let mut states = tested.chain([&*right.before]);
        let has_state = state.is_none_or(|own| states.any(|right| reader.fit_state(&own, right).holds()));
        let why = match term.is_part_of(&right.judgement) {
            false => "the rule below has no such term",
            true if !has_state => "the rule below does not use this state",
            true => return,
        };
        if reader.exercise.notation.is_built_in && term.terms.is_expression(term.root) {
            let (line, written) = (Some(own.line), Some(on_one_line(&own.written.text)));
            let mark = Mark::new(Verdict::Wrong, format!("This is no premise here: {why}."));
            self.findings.faults.push(Mark { line, written, ..mark });
        } else {
            self.findings.unchecked.push((own.line, why.into()));
        }
    }

    /// A test's value, which many write as a premise, is no slip for a statement's judgement.
    fn may_mean(&self, node: usize, claim: usize, reader: &mut Reader) -> bool {
        let term =
            judgement::given(&self.nodes[node].written, reader).and_then(|given| reader.taken_apart(given).0);
        self.is_of_expression(claim)
            || !reader.exercise.notation.is_built_in
            || !term.is_some_and(|term| term.terms.is_expression(term.root))
    }

    fn is_of_expression(&self, claim: usize) -> bool {
        let claim = &self.claims[claim];
        claim.term.is_some_and(|term| claim.judgement.terms.is_expression(term))
    }

    fn label(&mut self, node: usize, claim: usize, reader: &mut Reader) {
        let (own, right) = (&self.nodes[node], &self.claims[claim]);
        let rules = right.rule.as_slice();
        self.findings.evidence.add_rules(rules);
        let Some(label) = own.label.as_ref().filter(|label| !judgement::is_gap(label)) else { return };
        let (names, rest) = conditions::split_label(label, own.line, &reader.exercise.notation);
        self.findings.unchecked.extend(labels::unknown(&names, rules));
        let is_stray = |name: &&labels::Label| name.is_known() && !rules.iter().any(|rule| name.fits(rule));
        match (names.iter().find(is_stray), &right.rule) {
            (Some(name), Some(rule)) => {
                let reason = format!("The rule here is {}, not {}. {}", rule.name, name.text, rule.meaning);
                self.wrong(node, claim, reason.trim_end().into(), reader);
            }
            (Some(name), None) => self
                .findings
                .unchecked
                .push((own.line, format!("the run stops before {} could apply", name.text))),
            (None, _) => {}
        }
        self.conditions(node, claim, &rest, reader);
    }

    fn conditions(&mut self, node: usize, claim: usize, text: &str, reader: &mut Reader) {
        for truth in conditions::check(text, &self.claims[claim].conditions, reader) {
            match truth {
                Truth::Holds => {}
                Truth::Fails(reason) => self.wrong(node, claim, reason, reader),
                Truth::Unknown(why) => self.findings.unchecked.push((self.nodes[node].line, why)),
            }
        }
    }

    /// The first thing that a whole tree would have as well. A tree that has no end cannot be whole.
    pub fn gap(&self, reader: &mut Reader) -> Option<Mark> {
        let incomplete = |reason: &str, line, claim: usize, reader: &mut Reader| {
            let expected = Some(reader.abbreviated(&self.claims[claim].judgement));
            Some(Mark {
                line,
                expected,
                ..Mark::new(Verdict::Incomplete, format!("It is right so far, but {reason}."))
            })
        };
        let is_endless = self.halt.outcome() == Outcome::Limit;
        for (index, claim) in self.claims.iter().enumerate() {
            let below = claim.parent.and_then(|parent| self.written.get(&parent));
            // A statement's rule may be written with ℬ⟦b⟧ in place of a premise.
            let is_optional = claim
                .parent
                .is_some_and(|parent| self.is_of_expression(index) && !self.is_of_expression(parent));
            match (self.written.get(&index), below) {
                (None, _) if index == 0 => {
                    return incomplete("no tree has the program at its root", None, index, reader);
                }
                _ if is_endless => {}
                (None, Some(&(line, _))) if !is_optional && !claim.fails => {
                    return incomplete("this judgement lacks a premise", Some(line), index, reader);
                }
                (Some(&(line, false)), _) if claim.after.is_some() => {
                    return incomplete("this judgement lacks its result", Some(line), index, reader);
                }
                (Some(&(line, _)), _) if claim.is_cut => {
                    return incomplete("this judgement lacks its premises", Some(line), index, reader);
                }
                _ => {}
            }
        }
        None
    }
}
