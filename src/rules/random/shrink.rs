//! Makes a sample as small as it can be while something still holds of it.

use rustc_hash::FxHashSet;

use super::Generator;
use super::sample::{Sample, Tree};
use crate::rules::grammar::only;
use crate::syntax::value::Value;

const MOST_TRIED: usize = 600;

/// Fewer nodes come first, then fewer settings, and then plainer numbers and names.
pub type Weight = (usize, usize, usize);

impl Generator<'_> {
    pub fn shrink(&mut self, mut sample: Sample, mut holds: impl FnMut(&Sample) -> bool) -> Sample {
        let plainest = (0..2).map(|integer| Tree::Integer(Value::Small(integer)));
        let mut spares: Vec<Tree> = plainest.chain(self.names.iter().cloned().map(Tree::Name)).collect();
        spares.extend(self.smallest_terms().into_iter().filter(|tree| matches!(tree, Tree::Form(..))));
        let (definition, mut tried) = (self.definition, FxHashSet::default());
        let programs = definition.entries().iter().fold(0, |sorts, entry| sorts | only(entry.program));
        loop {
            let weight = self.weight(&sample);
            let mut lighter = self.variants(&sample, &spares);
            lighter
                .retain(|it| it.tree.sorts(&definition.grammar) & programs != 0 && self.weight(it) < weight);
            lighter.sort_by_cached_key(|it| self.weight(it));
            let mut is_kept =
                |it: &Sample| tried.len() < MOST_TRIED && tried.insert(format!("{it:?}")) && holds(it);
            match lighter.into_iter().find(|it| is_kept(it)) {
                Some(next) => sample = next,
                None => return sample,
            }
        }
    }

    pub fn weight(&self, sample: &Sample) -> Weight {
        let of_value = |value: &Value| match value {
            Value::Small(small) => small.unsigned_abs().min(100) as usize * 2 + usize::from(*small < 0),
            _ => 1,
        };
        let of_atom = |tree: &&Tree| match tree {
            Tree::Integer(value) => of_value(value),
            Tree::Name(name) => 1 + self.names.iter().position(|own| own == name).unwrap_or(0),
            _ => 0,
        };
        let (all, given) =
            (sample.tree.all(), sample.initial.iter().map(|(_, value)| value).chain(&sample.input));
        (all.len(), given.clone().count(), all.iter().map(of_atom).chain(given.map(of_value)).sum())
    }

    fn variants(&self, sample: &Sample, spares: &[Tree]) -> Vec<Sample> {
        let with_tree = |tree| Sample { tree, initial: sample.initial.clone(), input: sample.input.clone() };
        let mut variants: Vec<Sample> =
            replacements(&sample.tree, spares).into_iter().map(with_tree).collect();
        let mut vary = |change: &dyn Fn(&mut Sample)| {
            let mut variant = sample.clone();
            change(&mut variant);
            variants.push(variant);
        };
        for index in 0..sample.initial.len() {
            vary(&|it| _ = it.initial.remove(index));
            (0..2).for_each(|small| vary(&|it| it.initial[index].1 = Value::Small(small)));
        }
        for index in 0..sample.input.len() {
            vary(&|it| it.input.truncate(index));
            (0..2).for_each(|small| vary(&|it| it.input[index] = Value::Small(small)));
        }
        for pair in self.names.windows(2) {
            vary(&|it| {
                let other = |name: &str| Some(&pair[1 - pair.iter().position(|own| **own == *name)?]);
                rename(&mut it.tree, &|name| other(name).cloned().map(Tree::Name));
                for (name, _) in &mut it.initial {
                    *name = other(name).map_or(name.clone(), |other| other.to_string());
                }
                it.initial.sort_by(|one, other| one.0.cmp(&other.0));
            });
        }
        variants
    }
}

/// The tree with any one part replaced by something inside that part, or by a spare that is no larger.
fn replacements(tree: &Tree, spares: &[Tree]) -> Vec<Tree> {
    let size = tree.size();
    let wholes = tree.all().into_iter().skip(1).chain(spares.iter().filter(|spare| spare.size() <= size));
    let mut found: Vec<Tree> = wholes.cloned().collect();
    for (place, part) in tree.parts().iter().enumerate() {
        found.extend(replacements(part, spares).into_iter().map(|new| {
            let mut tree = tree.clone();
            tree.parts_mut()[place] = new;
            tree
        }));
    }
    found
}

fn rename(tree: &mut Tree, renamed: &impl Fn(&str) -> Option<Tree>) {
    match if let Tree::Name(name) = tree { renamed(name) } else { None } {
        Some(new) => *tree = new,
        None => tree.parts_mut().iter_mut().for_each(|part| rename(part, renamed)),
    }
}
