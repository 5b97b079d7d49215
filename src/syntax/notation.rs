//! The ways a program can be written down.

use super::language::Language;

/// A concrete syntax. L has two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Notation {
    While,
    L,
    Vertical,
    Expr4,
    Proc,
    Mpl1,
    Mpl2,
}

impl Notation {
    pub const ALL: [Self; 7] =
        [Self::While, Self::L, Self::Vertical, Self::Expr4, Self::Proc, Self::Mpl1, Self::Mpl2];

    /// The name that `--lang` uses.
    pub fn id(self) -> &'static str {
        if self == Self::Vertical { "vertical" } else { self.language().id() }
    }

    pub fn from_id(id: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|notation| notation.id().eq_ignore_ascii_case(id))
    }

    /// `extension` has no dot.
    pub fn from_extension(extension: &str) -> Option<Self> {
        match extension.to_ascii_lowercase().as_str() {
            "while" | "whl" | "w" | "wp" | "imp" => Some(Self::While),
            "l" | "expr" => Some(Self::L),
            "vl" => Some(Self::Vertical),
            "expr4" => Some(Self::Expr4),
            "proc" => Some(Self::Proc),
            "mpl1" => Some(Self::Mpl1),
            "mpl2" | "mpl" => Some(Self::Mpl2),
            _ => None,
        }
    }

    pub fn language(self) -> Language {
        match self {
            Self::While => Language::While,
            Self::L | Self::Vertical => Language::L,
            Self::Expr4 => Language::Expr4,
            Self::Proc => Language::Proc,
            Self::Mpl1 => Language::Mpl1,
            Self::Mpl2 => Language::Mpl2,
        }
    }
}
