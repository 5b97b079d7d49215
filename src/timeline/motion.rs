//! The motions that follow the shape of the program: over a statement, and out of a body.

use super::{Direction, Search, Timeline};
use crate::run::{Configuration, Extent, Target};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Over,
    Out,
}

impl Motion {
    /// The whole program is a body too, but there is no way out of it.
    pub fn leads_anywhere(self, here: &dyn Configuration) -> bool {
        self == Self::Over || here.extents().filter(|extent| extent.is_body).nth(1).is_some()
    }
}

/// A search, and how many steps after its hit to land. With no hit, it lands at that end of the run.
pub struct Plan {
    pub search: Search,
    pub offset: u64,
}

impl Timeline {
    pub fn plan(&mut self, motion: Motion, direction: Direction, here: &dyn Configuration) -> Plan {
        let leaving = |extent: Option<Extent>, offset| {
            let targets = extent.map(Target::Outside).into_iter().collect();
            Plan { search: Search::new(here.steps(), direction, targets), offset }
        };
        match (motion, direction) {
            (Motion::Out, _) => leaving(here.extents().find(|extent| extent.is_body), 0),
            (Motion::Over, Direction::Forward) => leaving(here.extents().next(), 0),
            (Motion::Over, Direction::Backward) => {
                let before = self.at(here.steps().saturating_sub(1));
                let left = before.extents().take_while(|extent| !here.is_within(extent));
                match left.filter(|extent| !extent.is_body).last() {
                    // Back to the start of the largest statement that has just finished.
                    Some(finished) => leaving(Some(finished), 1),
                    None => Plan {
                        search: Search::new(here.steps(), direction, vec![Target::Anywhere]),
                        offset: 0,
                    },
                }
            }
        }
    }
}
