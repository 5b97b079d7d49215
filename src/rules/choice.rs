//! Which step is taken where several are possible.

use super::solve::{Reason, Solution};
use super::{End, Feed, Search};

/// A random choice is among the first so many, as there may be no last.
pub const MOST_COUNTED: usize = 1_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wish {
    /// From 1.
    Number(u32),
    /// Any, by these random bits.
    Random(u64),
}

impl Search {
    /// How many solutions the goal has, up to `most`. A limit that is met after the first hides any others.
    pub fn count(&mut self, most: usize, feed: Feed) -> Result<usize, End> {
        let mut count = 0;
        while count < most {
            match self.solve(count, feed) {
                Ok(_) => count += 1,
                Err(end @ End::Stopped(stop)) if stop.reason == Reason::NeedsInput => return Err(end),
                Err(end) => {
                    return Some(self.solutions().len().min(most)).filter(|count| *count > 0).ok_or(end);
                }
            }
        }
        Ok(count)
    }

    /// The solution that is wished for, with its number if there is a choice. With none, the only one.
    pub fn choose(&mut self, wish: Wish, feed: Feed) -> Result<(Solution, Option<u32>), End> {
        let (count, number) = match wish {
            Wish::Number(number) => (self.count((number as usize).max(2), feed)?, number),
            Wish::Random(bits) => {
                let count = self.count(MOST_COUNTED, feed)?;
                (count, (bits % count as u64) as u32 + 1)
            }
        };
        let number = (count > 1).then_some(number);
        let solution = self.solutions().get(number.map_or(0, |number| number as usize - 1));
        Ok((*solution.ok_or(End::NoSuchStep)?, number))
    }
}
