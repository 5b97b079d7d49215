//! The configurations that an answer has shown, and its arrows between them.

use std::collections::HashMap;

use crate::teach::grade::position::Position;

pub const START: usize = 0;

pub struct Place {
    pub position: Position,
    /// Each slip and each side derivation starts a run of its own.
    pub run: usize,
    /// It stands in for a line from which no run can go on.
    pub is_guessed: bool,
}

pub struct Arrow {
    pub from: usize,
    pub to: usize,
    pub line: usize,
    /// It is written as one step.
    pub is_single: bool,
}

pub struct Route {
    pub places: Vec<Place>,
    /// In the order of the answer. Each leads to a later step.
    pub arrows: Vec<Arrow>,
    by_step: HashMap<(usize, u64), Vec<usize>>,
}

impl Route {
    pub fn new(start: Position) -> Self {
        let mut route = Self { places: Vec::new(), arrows: Vec::new(), by_step: HashMap::new() };
        route.begin(start, false);
        route
    }

    pub fn position(&self, place: usize) -> &Position {
        &self.places[place].position
    }

    /// Starts a run.
    pub fn begin(&mut self, position: Position, is_guessed: bool) -> usize {
        self.add(Place { position, run: self.places.len(), is_guessed })
    }

    /// The place of a position in the same run as `from`.
    pub fn go_on(&mut self, from: usize, position: Position) -> usize {
        self.add(Place { position, run: self.places[from].run, is_guessed: false })
    }

    fn add(&mut self, place: Place) -> usize {
        let peers = self.by_step.entry((place.run, place.position.steps)).or_default();
        peers.iter().copied().find(|it| self.places[*it].position.is_same(&place.position)).unwrap_or_else(
            || {
                peers.push(self.places.len());
                self.places.push(place);
                self.places.len() - 1
            },
        )
    }

    /// For each place, the most of these arrows that lead to it from the start, if any do.
    pub fn distances(&self, counts: impl Fn(&Arrow) -> bool) -> Vec<Option<u64>> {
        let mut distances = vec![None; self.places.len()];
        distances[START] = Some(0);
        let mut arrows: Vec<_> = self.arrows.iter().filter(|arrow| counts(arrow)).collect();
        arrows.sort_by_key(|arrow| self.position(arrow.from).steps);
        for arrow in arrows {
            distances[arrow.to] = distances[arrow.to].max(distances[arrow.from].map(|it| it + 1));
        }
        distances
    }
}
