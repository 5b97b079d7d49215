//! Every variable at a few dozen evenly spaced steps, for plots whose cost does not grow with the run.

use crate::run::{Configuration, Key};

const MOST: usize = 64;

#[derive(Debug)]
pub struct Samples {
    stride: u64,
    /// Row `n` is at step `n · stride`.
    rows: Vec<Box<[f64]>>,
}

impl Samples {
    pub fn starting_at(start: &dyn Configuration) -> Self {
        Self { stride: 1, rows: vec![start.magnitudes()] }
    }

    pub fn next_step(&self) -> u64 {
        self.rows.len() as u64 * self.stride
    }

    pub fn offer(&mut self, now: &dyn Configuration) {
        if now.steps() != self.next_step() {
            return;
        }
        self.rows.push(now.magnitudes());
        if self.rows.len() > MOST {
            self.rows = std::mem::take(&mut self.rows).into_iter().step_by(2).collect();
            self.stride *= 2;
        }
    }

    /// Forgets the steps after this one.
    pub fn truncate(&mut self, step: u64) {
        self.rows.truncate((step / self.stride + 1) as usize);
    }

    pub fn stride(&self) -> u64 {
        self.stride
    }

    /// The size of the variable at the last sample up to `step`. `None` if it held no number.
    pub fn at(&self, step: u64, variable: Key) -> Option<f64> {
        let row = self.rows.get((step / self.stride) as usize).or(self.rows.last())?;
        row.get(variable.series as usize).copied().filter(|magnitude| !magnitude.is_nan())
    }
}
