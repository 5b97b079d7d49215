//! The operations that need no frame.

use super::World;
use crate::rules::compile::{Op, Register};
use crate::rules::grammar::{FormId, Sorts};
use crate::rules::heap::{Excess, Heap, Origin, Term};
use crate::semantics::{Cause, effort, on_small};
use crate::syntax::term::BinaryOp;

/// The streams are a count of the values read, or a record of those before, a value written, and that count.
pub fn values_read(streams: Term, heap: &Heap) -> usize {
    if streams.is_node() { heap.part(streams, 2) } else { streams }.as_count()
}

/// `sorts` is 0 unless they are known beforehand.
#[inline(always)]
fn build(heap: &mut Heap, form: FormId, parts: &[Term], origin: Origin, sorts: Sorts) -> Option<Term> {
    let sorts = if sorts == 0 { heap.sorts_of_form(form, parts)? } else { sorts };
    heap.build_as(form, parts, origin, sorts)
}

impl World<'_> {
    /// Says whether the operation holds. `None` for one that needs a frame.
    #[inline(always)]
    pub(super) fn perform(&mut self, op: &Op, registers: &mut [Term]) -> Option<bool> {
        let heap = &mut *self.heap;
        let at = |register: &Register| registers[*register as usize];
        let (to, value) = match op {
            Op::Unpack { from, head, to, count } => {
                let term = at(from);
                let fits = term.head() == *head;
                if fits {
                    heap.copy_parts(term, &mut registers[*to as usize..][..*count as usize]);
                }
                return Some(fits);
            }
            Op::Is { from, head } => return Some(at(from).head() == *head),
            Op::Check { from, sorts } => return Some(heap.sorts(at(from)) & sorts != 0),
            Op::Compare { op: BinaryOp::Equal, left, right } => return Some(heap.equal(at(left), at(right))),
            Op::Compare { op: BinaryOp::NotEqual, left, right } => {
                return Some(!heap.equal(at(left), at(right)));
            }
            Op::Compare { op, left, right } => {
                let (left, right) = (at(left), at(right));
                return Some(
                    left.is_integer()
                        && right.is_integer()
                        && on_small(*op, heap.order(left, right) as i64, 0) == Some(1),
                );
            }
            Op::Load { to, term } => (to, Some(*term)),
            Op::Build { to, form, parts, origin, sorts, is_bracketed } => {
                let origin = origin.as_ref().map_or(Origin::default(), |origin| heap.origin(at(origin)));
                // Each count of places gets code of its own, with no loop in it.
                let built = match &**parts {
                    [] => build(heap, *form, &[], origin, *sorts),
                    [one] => build(heap, *form, &[at(one)], origin, *sorts),
                    [one, two] => build(heap, *form, &[at(one), at(two)], origin, *sorts),
                    [one, two, three] => build(heap, *form, &[at(one), at(two), at(three)], origin, *sorts),
                    parts => build(heap, *form, &parts.iter().map(at).collect::<Vec<_>>(), origin, *sorts),
                };
                (to, built.map(|built| built.bracketed(*is_bracketed)))
            }
            Op::Lookup { to, map, key, values } => {
                let default =
                    || self.default.filter(|default| at(map).is_map() && heap.sorts(*default) & values != 0);
                (to, heap.get(at(map), at(key)).or_else(default))
            }
            Op::Update { to, map, key, value } if at(map).is_map() => {
                (to, heap.update(at(map), at(key), at(value)))
            }
            Op::Arithmetic { to, op, left, right } => {
                let small = at(left).as_small().zip(at(right).as_small()).filter(|_| self.admits_every_small);
                let small = small.and_then(|(left, right)| Term::small(on_small(*op, left, right)?));
                (to, small.or_else(|| self.exactly(*op, at(left), at(right))))
            }
            Op::Call { .. } | Op::Prove { .. } | Op::Take { .. } | Op::Return { .. } => return None,
            _ => return Some(self.perform_rarer(op, registers)),
        };
        Some(value.map(|value| registers[*to as usize] = value).is_some())
    }

    #[inline(never)]
    fn perform_rarer(&mut self, op: &Op, registers: &mut [Term]) -> bool {
        let heap = &mut *self.heap;
        let at = |register: &Register| registers[*register as usize];
        let (to, value) = match op {
            Op::Member { key, map, is_wanted } => {
                return at(map).is_map() && heap.get(at(map), at(key)).is_some() == *is_wanted;
            }
            Op::LoadLong { to, value } => (to, heap.integer(value)),
            Op::Update { to, map, key, value } => (to, heap.substitute(at(map), at(key), at(value))),
            Op::Remove { to, map, key } => (to, at(map).is_map().then(|| heap.remove(at(map), at(key)))),
            Op::Fresh { to, map } => (to, at(map).is_map().then(|| heap.fresh(at(map)))),
            Op::Pick { to, map } => (to, heap.entries(at(map)).next().map(|(key, _)| key)),
            Op::Program { to } => (to, Some(self.program)),
            Op::Rename { to, name, term } => (to, heap.renamed(at(name), at(term))),
            Op::Plug { to, context, sorts, inner } => (to, heap.plug(at(context), *sorts, at(inner))),
            Op::Split { to, from, sort } => (to, Some(heap.begin_splits(at(from), *sort))),
            Op::NextSplit { split } => {
                let Some((next, inside)) = heap.next_split(at(split)) else { return false };
                registers[*split as usize + 1] = inside;
                (split, Some(next))
            }
            Op::FillSplit { to, split, inner } => (to, heap.fill_split(at(split), at(inner))),
            Op::Read { to, streams } => {
                let (streams, read) = (at(streams), values_read(at(streams), heap));
                let Some(value) = (self.input)(read) else {
                    self.has_starved = true;
                    return false;
                };
                let read = Term::count(read + 1);
                registers[*to as usize + 1] =
                    if streams.is_node() { heap.record(&[streams, Term::NOTHING, read]) } else { read };
                (
                    to,
                    self.operators
                        .admit(value)
                        .ok()
                        .and_then(|value| heap.integer(&value))
                        .or_else(|| heap.exceed(Excess::Digits)),
                )
            }
            Op::Write { to, from, streams } => {
                let read = Term::count(values_read(at(streams), heap));
                (to, Some(heap.record(&[at(streams), at(from), read])))
            }
            _ => return false,
        };
        value.map(|value| registers[*to as usize] = value).is_some()
    }

    #[inline(never)]
    fn exactly(&mut self, op: BinaryOp, left: Term, right: Term) -> Option<Term> {
        let (left, right) = (self.heap.as_integer(left)?, self.heap.as_integer(right)?);
        self.heap.work += effort(op, &left, &right) / 8;
        match self.operators.binary(op, &left, &right) {
            Ok(value) => self.heap.integer(&value),
            Err(Cause::TooManyDigits) => self.heap.exceed(Excess::Digits),
            Err(_) => None,
        }
    }
}
