//! What `--lang`, or a file's extension, names.

use std::path::Path;

use crate::syntax::Notation;
use crate::syntax::language::Language;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lang {
    BuiltIn(Notation),
    /// It has no machine, and runs by its rule file alone.
    Ctsl,
}

impl Lang {
    pub const ALL: [Self; Notation::ALL.len() + 1] = {
        let (mut all, mut index) = ([Self::Ctsl; Notation::ALL.len() + 1], 0);
        while index < Notation::ALL.len() {
            all[index] = Self::BuiltIn(Notation::ALL[index]);
            index += 1;
        }
        all
    };

    pub fn id(self) -> &'static str {
        self.notation().map_or("ctsl", Notation::id)
    }

    pub fn title(self) -> &'static str {
        self.notation().map(Notation::language).map_or("CTSL", Language::title)
    }

    pub fn of_file(path: &Path) -> Option<Self> {
        let extension = path.extension()?.to_str()?;
        let ctsl = extension.eq_ignore_ascii_case("ctsl").then_some(Self::Ctsl);
        Notation::from_extension(extension).map(Self::BuiltIn).or(ctsl)
    }

    pub fn notation(self) -> Option<Notation> {
        if let Self::BuiltIn(notation) = self { Some(notation) } else { None }
    }
}
