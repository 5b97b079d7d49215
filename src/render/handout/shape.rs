//! A tree that fits a page, and where its parts stand. Lengths are in characters.

use super::phrase::Phrase;

/// Between two premises.
pub const GAP: usize = 3;

#[derive(Clone, Copy)]
pub struct Room {
    pub width: usize,
    pub ascii: bool,
    /// Whether a bar runs under all that stands on it, as a fraction's does.
    pub has_long_bars: bool,
}

impl Room {
    pub const fn of(width: usize, ascii: bool) -> Self {
        Self { width, ascii, has_long_bars: false }
    }
}

pub enum Figure {
    /// Stands with no line over it.
    Leaf(Phrase),
    Inference(Inference),
}

pub struct Inference {
    pub premises: Vec<Figure>,
    pub conclusion: Phrase,
    pub label: Phrase,
}

/// An inference's parts, measured from the left edge of all that stands on it.
#[derive(Clone, Copy, Default)]
pub struct Placing {
    pub width: usize,
    pub levels: usize,
    pub premises: usize,
    pub line: (usize, usize),
    pub conclusion: (usize, usize),
}

impl Placing {
    pub fn leaf(width: usize) -> Self {
        Self { width, conclusion: (0, width), ..Self::default() }
    }

    /// Centres a conclusion under its premises' own conclusions, as ebproof does.
    pub fn under(premises: &[Self], conclusion: usize, label: usize) -> Self {
        let above = premises.iter().map(|premise| premise.width + GAP).sum::<usize>().saturating_sub(GAP);
        let left = premises.first().map_or(0, |first| first.conclusion.0);
        let span = premises.last().map_or(0, |last| above - last.width + last.conclusion.1) - left;
        let overhang = conclusion.saturating_sub(span) / 2;
        let shift = overhang.saturating_sub(left);
        let (start, length) = (left + shift - overhang, span.max(conclusion));
        let inset = start + (length - conclusion) / 2;
        Self {
            width: (shift + above).max(start + length + 1 + label),
            levels: 1 + premises.iter().map(|premise| premise.levels).max().unwrap_or(0),
            premises: shift,
            line: (start, start + length),
            conclusion: (inset, inset + conclusion),
        }
    }
}
