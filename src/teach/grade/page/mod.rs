//! What a student hands in, as plain text and the trees that it draws. Knows nothing of any language.

mod latex;

/// Line n of `text` is what line n of the file says.
#[derive(Debug, Default)]
pub struct Page {
    /// Of a tree it keeps only the conclusion, on one line.
    pub text: String,
    /// Each after its parent, and premises from left to right.
    pub nodes: Vec<Node>,
}

/// A judgement or a side condition in a tree.
#[derive(Debug, Default)]
pub struct Node {
    pub line: usize,
    pub text: String,
    /// What stands beside its bar or after it: a rule's name, perhaps in brackets or with a side condition.
    pub label: Option<String>,
    pub parent: Option<usize>,
    /// The name that a root is given, as in `T₁ =`.
    pub name: Option<String>,
}

/// The error is a line's number, and what is amiss there.
pub fn read(text: &str) -> Result<Page, (usize, String)> {
    if latex::is_latex(text) {
        return latex::read(text);
    }
    Ok(Page { text: text.into(), nodes: Vec::new() })
}
