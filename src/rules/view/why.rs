//! "Why not?": for each rule whose conclusion fits, what fails first, followed down to its cause.

use rustc_hash::{FxHashMap, FxHashSet};

use super::remark::remark_of;
use super::{View, subject};
use crate::rules::compile::Op;
use crate::rules::grammar::Kind;
use crate::rules::read::Expr;
use crate::rules::{Record, Term};
use crate::syntax::term::Span;
use crate::syntax::{descend, did_you_mean};

const MOST_LINES: usize = 40;
/// Of a longer chain of causes, only so many are told at each end.
const ENDS_TOLD: usize = 4;

/// Why a goal has no derivation.
#[derive(Clone, Debug, Default)]
pub struct Failure {
    /// The cause at the bottom.
    pub reason: String,
    /// What the nearest rule needed.
    pub premise: Option<String>,
    pub mend: Option<String>,
    pub span: Option<Span>,
    /// The name that a map has no value for, if that is the cause.
    pub unbound: Option<String>,
    /// The reason is in the rule file's own words.
    pub is_remark: bool,
    /// Every rule's account, with its causes indented under it.
    pub lines: Vec<String>,
}

/// How much each attempt says about what went wrong. A missing value says more than a test that is just false.
#[derive(Default)]
pub struct Weights(FxHashMap<u32, u8>);

impl Weights {
    fn of(&mut self, attempt: Record) -> u8 {
        let address = attempt.term.address().unwrap_or_default();
        if let Some(known) = self.0.get(&address) {
            return *known;
        }
        let deeper = attempt.causes().into_iter().map(|cause| descend(|| self.of(cause))).max();
        let own = match attempt.failed() {
            _ if remark_of(attempt).is_some() => 4,
            Some(Op::Lookup { .. } | Op::Arithmetic { .. } | Op::Read { .. }) => 4,
            Some(Op::Call { .. } | Op::Build { .. } | Op::Update { .. }) => 3,
            Some(Op::Take { .. }) => 1,
            _ => 2,
        };
        *self.0.entry(address).or_insert(deeper.unwrap_or(own))
    }

    /// The attempt that says most, and of several the one that got past most premises.
    pub fn best<'a>(&mut self, attempts: &[Record<'a>]) -> Option<Record<'a>> {
        attempts.iter().rev().copied().max_by_key(|attempt| (self.of(*attempt), attempt.premises_passed()))
    }

    pub fn chain<'a>(&mut self, attempts: &[Record<'a>]) -> Vec<Record<'a>> {
        std::iter::successors(self.best(attempts), |attempt| self.best(&attempt.causes())).collect()
    }
}

impl View<'_> {
    /// `goal` is how to name what has no derivation.
    pub fn failure(&mut self, attempts: &[Record], goal: &str) -> Failure {
        let mut weights = Weights::default();
        let chain = weights.chain(attempts);
        let Some(&last) = chain.last() else {
            return Failure { reason: format!("no rule's conclusion fits {goal}"), ..Failure::default() };
        };
        let rule = chain.iter().rfind(|attempt| attempt.clause().rule.is_some()).copied().unwrap_or(last);
        let mut failure =
            Failure { premise: Some(self.account(rule)), reason: self.cause(last), ..Failure::default() };
        // The rule that asked is not at fault.
        if let (Some(Op::Take { .. }), Some(purpose)) = (last.failed(), last.clause().purposes.get(last.at()))
        {
            failure.reason =
                format!("no rule's conclusion fits {}", self.spell_instance(last, &purpose.line));
        }
        if let (Some(remark), Some(purpose)) = (remark_of(last), last.clause().purposes.get(last.at())) {
            failure.reason = self.filled(remark, last) + &self.values_behind(last, &purpose.line, true);
            failure.is_remark = true;
        }
        failure.span = chain.iter().rev().find_map(|attempt| self.span(subject(*attempt)?));
        if let Some(Op::Lookup { map, key, .. }) = last.failed()
            && let Some(name) = last.register(*key).as_name().map(|name| self.heap.names.spell(name))
        {
            let known =
                self.heap.entries(last.register(*map)).take(10_000).filter_map(|(key, _)| key.as_name());
            let known: Vec<String> = known.map(|name| self.heap.names.spell(name)).collect();
            failure.mend = did_you_mean(&name, known.iter().map(String::as_str))
                .map(|near| format!("did you mean {near}?"));
            failure.span = self.span(last.register(*key)).or(failure.span);
            if chain.iter().any(|attempt| self.hides(*attempt, last.register(*key))) {
                failure.mend = Some(format!("{name} is local, and starts with no value: assign to it first"));
            } else {
                failure.unbound = Some(name);
            }
        }
        self.tell(attempts, 0, &mut weights, &mut FxHashSet::default(), &mut failure.lines);
        failure
    }

    /// Whether the rule holds a map in which the name is marked as having no value, which `--set` cannot mend.
    fn hides(&self, attempt: Record, name: Term) -> bool {
        let values = attempt.clause().values.iter().filter_map(|(expr, ..)| attempt.value_of(expr));
        values.filter_map(|map| self.heap.get(map, name)).any(|held| self.spell_value(held) == "⊥")
    }

    fn tell(
        &mut self,
        attempts: &[Record],
        depth: usize,
        weights: &mut Weights,
        told: &mut FxHashSet<u32>,
        lines: &mut Vec<String>,
    ) {
        let indent = "  ".repeat(depth.min(2 * ENDS_TOLD));
        if depth == ENDS_TOLD
            && let chain = weights.chain(attempts)
            && chain.len() > ENDS_TOLD + 1
        {
            lines.push(format!("{indent}… and so on, {} levels down …", chain.len() - ENDS_TOLD));
            return self.tell(&chain[chain.len() - ENDS_TOLD..][..1], depth + 1, weights, told, lines);
        }
        // Of a function's equations, one that fails for the same reason as another adds nothing.
        let is_function = attempts.first().is_some_and(|first| first.clause().rule.is_none());
        let best = weights.best(attempts).filter(|best| is_function && weights.of(*best) > 2);
        for &attempt in best.as_ref().map_or(attempts, std::slice::from_ref) {
            if lines.len() >= MOST_LINES || depth > 3 * ENDS_TOLD {
                return lines.extend(
                    (lines.last().is_none_or(|last| last.trim() != "…")).then(|| format!("{indent}…")),
                );
            }
            let causes = attempt.causes();
            let is_new =
                causes.first().and_then(|first| first.term.address()).is_none_or(|first| told.insert(first));
            let line = format!("{indent}{}{}", self.account(attempt), if is_new { "" } else { ", as above" });
            lines.extend((lines.last() != Some(&line)).then_some(line));
            if is_new {
                self.tell(&causes, depth + 1, weights, told, lines);
            }
        }
    }

    /// One sentence on why this rule or equation does not apply.
    pub fn account(&mut self, attempt: Record) -> String {
        let clause = attempt.clause();
        let Some(purpose) = clause.purposes.get(attempt.at()) else {
            return format!("{} applies", self.name_of(attempt));
        };
        let name = self.name_of(attempt);
        let is_followed = !attempt.causes().is_empty();
        match attempt.failed() {
            Some(Op::Take { .. }) if is_followed => format!(
                "{name} needs {}, which has no derivation",
                self.spell_instance(attempt, &purpose.line)
            ),
            Some(Op::Take { .. }) => format!(
                "{name} needs {}, which no rule's conclusion fits",
                self.spell_instance(attempt, &purpose.line)
            ),
            Some(Op::Call { .. }) if is_followed => {
                format!("{name} needs {}, which has no value", self.spell_instance(attempt, &purpose.part))
            }
            Some(Op::Call { .. }) => format!(
                "{name} needs {}, which no equation fits",
                self.spell_instance(attempt, &purpose.part)
            ),
            Some(Op::Read { .. }) => format!("{name} needs a value to read, but no input is left"),
            Some(Op::Lookup { .. } | Op::Arithmetic { .. } | Op::Build { .. } | Op::Update { .. }) => {
                format!(
                    "{name} needs {}, but {}",
                    self.spell_instance(attempt, &purpose.part),
                    self.cause(attempt)
                )
            }
            _ if purpose.line.is_same(&clause.written.head) => {
                format!("{name} does not apply: {}", self.mismatch(attempt))
            }
            _ => format!(
                "{name} needs {}, but {}",
                self.spell_instance(attempt, &purpose.line),
                self.mismatch(attempt)
            ),
        }
    }

    fn name_of(&mut self, record: Record) -> String {
        let clause = record.clause();
        match (&clause.rule, clause.written.head.parts.first()) {
            (Some(rule), _) => format!("[{}]", rule.shown),
            (None, Some(call)) => self.spell_instance(record, call),
            (None, None) => "the pattern".into(),
        }
    }

    fn cause(&mut self, attempt: Record) -> String {
        let Some(part) = attempt.clause().purposes.get(attempt.at()).map(|purpose| &purpose.part) else {
            return String::new();
        };
        let value = |register: &u16| self.spell_value(attempt.register(*register));
        match attempt.failed() {
            Some(Op::Lookup { map, key, .. }) if attempt.register(*map).is_map() => {
                format!("{} has no value in {}", value(key), value(map))
            }
            Some(Op::Lookup { map, .. }) => format!("{} is no map", value(map)),
            Some(Op::Arithmetic { left, right, .. }) => {
                match [left, right].into_iter().find(|it| !attempt.register(**it).is_integer()) {
                    Some(other) => format!("{} is no integer", value(other)),
                    None => format!("there is a division by zero in {}", self.spell_instance(attempt, part)),
                }
            }
            Some(Op::Build { .. } | Op::Update { .. }) => {
                format!("no sort holds {}", self.spell_instance(attempt, part))
            }
            Some(Op::Read { .. }) => "no input is left to read".into(),
            _ => self.account(attempt),
        }
    }

    /// What was found in place of what a line needs.
    fn mismatch(&mut self, attempt: Record) -> String {
        let purpose = &attempt.clause().purposes[attempt.at()];
        let line = &purpose.line;
        if let Some(premise) =
            attempt.clause().premises.iter().find(|it| it.judgement.is_same(line) && it.taken < attempt.at())
        {
            let result = self.spell_value(attempt.register(premise.at));
            return if premise.is_star {
                "no run comes to that".into()
            } else {
                format!("what it gives is {result}")
            };
        }
        if let Some(Op::Check { from, sorts }) = attempt.failed() {
            let sorts = self.heap.grammar().spell_sorts(*sorts);
            return format!("{} is not of the sort {sorts}", self.spell_value(attempt.register(*from)));
        }
        let is_condition = matches!(line.role(), Some(Kind::Condition(_)));
        let sides: Vec<&Expr> = if is_condition { line.parts.iter().collect() } else { vec![&purpose.part] };
        let computed =
            sides.into_iter().filter(|side| !super::instance::computations(attempt, side).is_empty());
        let found: Vec<String> = computed
            .filter_map(|side| Some((side, attempt.value_of(side)?)))
            .map(|(side, value)| {
                format!("{} is {}", self.spell_instance(attempt, side), self.spell_value(value))
            })
            .collect();
        let found = if found.is_empty() { "that does not hold".into() } else { found.join(" and ") };
        found + &self.values_behind(attempt, line, false)
    }

    /// What the names in a line's terms hold in its state, if that is not shown, or only by a letter.
    fn values_behind(&self, attempt: Record, line: &Expr, is_unseen: bool) -> String {
        let terms = line.variables().filter_map(|variable| attempt.value_of(variable));
        let (maps, mut waiting): (Vec<Term>, Vec<Term>) = terms.partition(|term| term.is_map());
        let Some(&state) = maps.iter().find(|map| is_unseen || self.letter_of(**map).is_some()) else {
            return String::new();
        };
        let mut values: Vec<String> = Vec::new();
        for _ in 0..MOST_LINES {
            let Some(term) = waiting.pop() else { break };
            let held = term.as_name().and_then(|_| self.heap.get(state, term));
            let held = held.map(|value| format!("{} ↦ {}", self.spell_value(term), self.spell_value(value)));
            values.extend(held.filter(|held| !values.contains(held)));
            waiting.extend(self.heap.parts(term).rev());
        }
        if values.is_empty() { String::new() } else { format!(", with {}", values.join(", ")) }
    }
}
