//! What a student hands in, as plain text and the trees that it draws. Knows nothing of any language.

mod bars;
mod exports;
mod foreign;
mod join;
mod latex;
mod markdown;
mod outline;
mod shield;
mod signs;
mod table;
#[cfg(test)]
mod tests;
mod typst;

use markdown::Setting;

/// A line's number, and what is amiss there.
type Fault = (usize, String);

const MOST_MEGABYTES: usize = 16;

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
pub fn read(text: &str) -> Result<Page, Fault> {
    if let Some(format) = foreign::format(text) {
        return Err((1, format!("this is {format}, which is not read; hand in text, Markdown or LaTeX")));
    }
    if text.len() > MOST_MEGABYTES << 20 {
        return Err((1, format!("an answer of more than {MOST_MEGABYTES} MB is too large to read")));
    }
    let page = if typst::is_typst(text) {
        typst::read(text)?
    } else if latex::is_latex(text) && !markdown::frames_latex(text) {
        with_drawn_trees(latex::read(text)?)
    } else {
        read_markdown(text)?
    };
    join::join(page)
}

/// Plain text is Markdown with no markup.
fn read_markdown(text: &str) -> Result<Page, Fault> {
    let lines = markdown::lines(text);
    let page = match lines.settings.contains(&Setting::Maths) {
        true => latex::read(&lines.as_latex())?,
        false => Page { text: shield::unshielded(&lines.texts.join("\n")), nodes: Vec::new() },
    };
    let page = with_drawn_trees(page);
    Ok(Page { text: markdown::without_bullets(&page.text, &lines.settings), ..page })
}

/// Adds the trees that bars or indentation draw to those that markup gave.
fn with_drawn_trees(Page { text, mut nodes }: Page) -> Page {
    let mut lines: Vec<_> = text.split('\n').map(String::from).collect();
    // A conclusion that has its tree already is no part of another.
    let roots = nodes.iter().filter(|node| node.parent.is_none());
    let concluded: Vec<_> =
        roots.map(|root| (root.line - 1, std::mem::take(&mut lines[root.line - 1]))).collect();
    append(&mut nodes, bars::take(&mut lines));
    let indented = outline::take(&mut lines, &nodes);
    append(&mut nodes, indented);
    concluded.into_iter().for_each(|(index, conclusion)| lines[index].push_str(&conclusion));
    Page { text: lines.join("\n"), nodes }
}

fn append(nodes: &mut Vec<Node>, more: Vec<Node>) {
    let offset = nodes.len();
    nodes.extend(more.into_iter().map(|node| Node { parent: node.parent.map(|it| it + offset), ..node }));
}
