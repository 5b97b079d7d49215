//! whilst's own documents and fragments, which come back as the text format prints them.

use super::Fault;
use super::group::Cursor;
use super::lex::{Kind, Token};
use super::pieces::Piece;
use super::setter::{Mode, Setter};

/// No command of a file has a space in its name, so none can be taken for one of these.
const PREFIX: &str = "whilst ";
const MACROS: [&str; 4] = ["programline", "step", "where", "aside"];

fn is_document(text: &str) -> bool {
    text.contains(r"\newcommand\programline[2]") && text.contains(r"\newcommand\staterule[4]")
}

pub fn is_export(text: &str) -> bool {
    is_document(text)
        || text.contains(r"\frenchspacing\setlength{\leftskip}{3em}")
        || text.contains(r"\frenchspacing\[")
}

/// The macros of whilst's preamble are read by what they mean, and not by how they fill a page.
pub fn mark_own(text: &str, tokens: &mut [Token]) {
    if is_document(text) {
        for token in tokens.iter_mut().filter(|it| MACROS.contains(&it.name()) || it.name() == "derivation") {
            token.kind = Kind::Command(format!("{PREFIX}{}", token.name()).into());
        }
    }
}

pub fn own_name(name: &str) -> Option<&str> {
    name.strip_prefix(PREFIX)
}

/// A script in Unicode's small letters, if there are such.
pub fn shifted(mark: char, script: &str) -> Option<String> {
    let (plain, small) = match mark {
        '_' if script.len() == 1 => ("0123456789aeijkmnrsv", "₀₁₂₃₄₅₆₇₈₉ₐₑᵢⱼₖₘₙᵣₛᵥ"),
        '_' => ("0123456789", "₀₁₂₃₄₅₆₇₈₉"),
        _ => ("01234+-ntfAB", "⁰¹²³⁴⁺⁻ⁿᵗᶠᴬᴮ"),
    };
    script.chars().map(|letter| small.chars().nth(plain.find(letter)?)).collect()
}

/// What a step read or wrote follows its rules as a comment.
pub fn comment_transfers(row: &mut String) {
    let found = ["] read ", "] wrote "].iter().filter_map(|verb| row.find(verb)).min();
    if let Some(at) = found.filter(|_| row.starts_with('[')) {
        row.insert_str(at + 1, "  //");
    }
}

impl Setter {
    pub fn own_command(&mut self, name: &str, cursor: &mut Cursor) -> Result<(), Fault> {
        self.out.push(Piece::Break);
        match name {
            "programline" => cursor.skip("mm"),
            "step" => {
                let mut part = || self.text(cursor.argument(), Mode::TEXT);
                let (number, arrow, configuration, mut reason) = (part()?, part()?, part()?, part()?);
                comment_transfers(&mut reason);
                self.write(format!("{number}  {arrow:1} {configuration}   {reason}").trim_end());
            }
            "where" => {
                let mut part = || self.text(cursor.argument(), Mode::TEXT);
                let definition = format!("  {} = {}", part()?, part()?);
                self.write(&definition);
            }
            _ => self.set(cursor.argument(), Mode::TEXT)?,
        }
        self.out.push(Piece::Break);
        Ok(())
    }
}
