//! The languages, by name.

/// One of the languages that whilst runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// Assignments, conditionals and loops over integers.
    While,
    /// While with input and output, and one sort of expression.
    L,
    /// Recursive functions whose free variables are bound dynamically.
    Expr4,
    /// Blocks, recursive procedures and non-local returns.
    Proc,
    /// Typed variables in one scope.
    Mpl1,
    /// Typed variables in nested scopes.
    Mpl2,
}

impl Language {
    #[cfg(test)]
    pub(crate) const ALL: [Self; 6] = [Self::While, Self::L, Self::Expr4, Self::Proc, Self::Mpl1, Self::Mpl2];

    /// The name that `--lang` and JSON use.
    pub fn id(self) -> &'static str {
        self.names().0
    }

    /// The name that people use.
    pub fn title(self) -> &'static str {
        self.names().1
    }

    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::While => ("while", "While"),
            Self::L => ("l", "L"),
            Self::Expr4 => ("expr4", "Expr4"),
            Self::Proc => ("proc", "Proc"),
            Self::Mpl1 => ("mpl1", "MPL-1"),
            Self::Mpl2 => ("mpl2", "MPL-2"),
        }
    }
}
