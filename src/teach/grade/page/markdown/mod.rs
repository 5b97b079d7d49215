//! Markdown as the text that it shows, line for line. A plain answer has no markup, and stays as it is.

mod inline;
mod table;

use super::table::Table;
use super::{bars, exports, shield, signs};

#[derive(Clone, Copy, PartialEq)]
pub enum Setting {
    Text,
    Code,
    /// It holds LaTeX.
    Maths,
}

#[derive(Default)]
pub struct Lines {
    pub texts: Vec<String>,
    pub settings: Vec<Setting>,
}

impl Lines {
    /// With code as verbatim text. A document in a fence does not hide what stands around it.
    pub fn as_latex(&self) -> String {
        let is_code = |index: usize| self.settings.get(index) == Some(&Setting::Code);
        let lines = self.texts.iter().enumerate().map(|(index, text)| {
            let opens = is_code(index) && !index.checked_sub(1).is_some_and(is_code);
            let closes = is_code(index) && !is_code(index + 1);
            let text = match is_code(index) {
                true => shield::shielded(text),
                false => text.replace(r"\begin{document}", "").replace(r"\end{document}", ""),
            };
            [if opens { r"\begin{verbatim}" } else { "" }, &text, if closes { r"\end{verbatim}" } else { "" }]
                .concat()
        });
        lines.collect::<Vec<_>>().join("\n")
    }
}

/// Whether it has markup that neither plain text nor LaTeX would have.
fn is_certain(text: &str) -> bool {
    text.lines().map(str::trim_start).any(|line| {
        let is_escaped =
            line.contains("\\[") && line.contains("\\]") && !line.contains(['{', '$']) && !has_command(line);
        fence(line).is_some()
            || table::is_rule(line)
            || line.starts_with("##") && heading(line).is_some()
            || is_escaped
    })
}

/// Whether its LaTeX stands in Markdown, and is no document of its own.
pub fn frames_latex(text: &str) -> bool {
    let is_marked = |line: &str| {
        let markup = inline::markup(line);
        let is_styled = markup.has_code || line.matches("**").nth(1).is_some() || line.starts_with("> ");
        !markup.has_command
            && (heading(line).is_some()
                || is_picture(line)
                || is_styled
                || bullet(line).is_some() && markup.has_maths)
    };
    !text.lines().any(|line| line.starts_with("\\documentclass"))
        && (is_certain(text) || text.lines().any(is_marked))
        || text.lines().any(|line| fence(line).is_some())
}

fn is_picture(line: &str) -> bool {
    line.trim_start().starts_with("![") && line.contains("](") && line.trim_end().ends_with(')')
}

fn has_command(line: &str) -> bool {
    line.split('\\').skip(1).any(|rest| rest.starts_with(char::is_alphabetic))
}

/// The backquotes or tildes that the line starts with, and the language that it names.
fn fence(line: &str) -> Option<(&str, &str)> {
    let line = line.trim();
    let sign = line.chars().next().filter(|it| "`~".contains(*it))?;
    let (fence, language) = line.split_at(line.len() - line.trim_start_matches(sign).len());
    let is_named = language.trim().chars().all(|it| it.is_alphanumeric() || "-+_{}.= ".contains(it));
    (fence.len() >= 3 && is_named && (sign == '`' || fence.len() <= 4)).then_some((fence, language.trim()))
}

fn heading(line: &str) -> Option<&str> {
    line.strip_prefix('#')?
        .trim_start_matches('#')
        .strip_prefix(' ')
        .map(|it| it.trim().trim_end_matches(" #"))
}

/// Where the line has its bullet.
fn bullet(line: &str) -> Option<usize> {
    let rest = line.trim_start();
    rest.strip_prefix(['-', '*', '+', '•'])
        .is_some_and(|after| after.starts_with(' '))
        .then_some(line.len() - rest.len())
}

/// Without the `>` of as many quotes as it has, up to `most`, and their number.
fn unquoted(mut line: &str, most: usize) -> (&str, usize) {
    let mut depth = 0;
    while depth < most
        && let Some(rest) =
            line.strip_prefix('>').filter(|it| it.trim().is_empty() || it.starts_with([' ', '>']))
    {
        (line, depth) = (rest.strip_prefix(' ').unwrap_or(rest), depth + 1);
    }
    (line, depth)
}

/// Bullets stay, as they shape a tree.
pub fn lines(text: &str) -> Lines {
    let (source, is_certain): (Vec<_>, _) = (text.split('\n').collect(), is_certain(text));
    let (mut lines, mut table) = (Lines::default(), None::<Table>);
    let (mut code, mut in_display) = (None::<(&str, usize, Setting)>, false);
    let (is_drawn, mut environments) = (drawn(&source), 0_usize);
    for (index, whole) in source.iter().enumerate() {
        let (line, quotes) = unquoted(whole, code.map_or(usize::MAX, |(_, quotes, _)| quotes));
        let is_header = || source.get(index + 1).is_some_and(|next| table::is_rule(unquoted(next, quotes).0));
        table = table.filter(|_| line.contains('|'));
        let markup = inline::markup(line);
        let setting = if markup.has_maths || markup.has_command { Setting::Maths } else { Setting::Text };
        let is_certain = is_certain && !markup.has_command;
        let toggles =
            line.matches("$$").count() % 2 == 1 || line.trim() == if in_display { "\\]" } else { "\\[" };
        let (text, setting) = match (code, fence(line)) {
            (Some((opening, _, setting)), Some((closing, ""))) if closing.starts_with(opening) => {
                code = None;
                (if std::mem::take(&mut in_display) { r"\]" } else { "" }.into(), setting)
            }
            (Some((.., setting)), _) => (line.into(), setting),
            (None, Some((opening, language))) => {
                let setting =
                    if ["math", "latex", "tex"].contains(&language) { Setting::Maths } else { Setting::Code };
                (code, in_display) = (Some((opening, quotes, setting)), language == "math");
                (if in_display { r"\[" } else { "" }.into(), setting)
            }
            _ if in_display || toggles => {
                in_display ^= toggles;
                (line.into(), Setting::Maths)
            }
            _ if environments > 0 || markup.has_command && line.contains(r"\begin{") => {
                environments = (environments + line.matches(r"\begin{").count())
                    .saturating_sub(line.matches(r"\end{").count());
                (line.into(), Setting::Maths)
            }
            _ if is_picture(line) => {
                (format!("{} is not read", shield::shielded(line.trim())), Setting::Text)
            }
            _ if table::is_rule(line) => (String::new(), Setting::Text),
            _ if let Some(table) = &table => (table.row(table::cells(line)), setting),
            _ if line.contains('|') && is_header() => {
                table = Some(Table::with_titles(table::cells(line)));
                (table::header(line), setting)
            }
            _ if is_drawn[index] && !line.contains('`') => (inline::without_comments(line), setting),
            // In a plain answer, `#` puts a step aside.
            _ if let Some(title) = heading(line).filter(|it| is_certain || signs::sides(it).is_none()) => {
                (inline::plain(title, is_certain), setting)
            }
            _ => (inline::plain(line, is_certain), setting),
        };
        lines.texts.push(text);
        lines.settings.push(setting);
    }
    let opening = opening_of_export(&source).unwrap_or(0);
    lines.texts[..opening].fill(String::new());
    lines
}

/// Which lines are in a paragraph with a bar, where every column counts.
fn drawn(source: &[&str]) -> Vec<bool> {
    let paragraphs = source.chunk_by(|one, other| one.trim().is_empty() == other.trim().is_empty());
    let is_plain = |line: &&str| {
        !line.starts_with('#')
            && !["**", "&lt;", "&lang", "<su", "\\<", "\\["].iter().any(|it| line.contains(it))
    };
    let is_drawn =
        |lines: &[&str]| lines.iter().any(|line| bars::has_bar(line)) && lines.iter().all(is_plain);
    paragraphs.flat_map(|lines| std::iter::repeat_n(is_drawn(lines), lines.len())).collect()
}

/// How many lines whilst's title, its listing of the program and the heading after that take.
fn opening_of_export(source: &[&str]) -> Option<usize> {
    let title = heading(source.first()?)?;
    let is_file = title.split_once(" (").is_some_and(|(name, _)| name.contains('.') || !name.contains(' '));
    let (opening, _) = fence(source.get(2)?).filter(|(_, language)| *language == "text")?;
    let end = 3 + source[3..].iter().position(|line| line.trim_end() == opening)?;
    let is_answer = source[3..end]
        .iter()
        .any(|line| line.trim_start().starts_with(['<', '⟨']) && signs::is_judgement(line));
    let is_bare = [1, end + 1].iter().all(|it| source.get(*it).is_some_and(|line| line.trim().is_empty()));
    let is_export = (is_file || title.starts_with("A program in ")) && is_bare && !is_answer;
    (is_export && exports::is_heading(heading(source.get(end + 2)?)?)).then_some(end + 3)
}

/// How much of the line is indentation and a bullet.
fn margin(line: &str) -> usize {
    let rest = bullet(line).map_or(line, |at| line[at..].trim_start_matches(|it| it != ' '));
    line.len() - rest.trim_start().len()
}

/// Leaves spaces in the place of a bullet. On a line that goes on from a term, `-` or `*` is an operator.
pub fn without_bullets(text: &str, settings: &[Setting]) -> String {
    let (mut lines, mut open): (Vec<_>, _) = (text.split('\n').map(String::from).collect(), 0);
    for (line, setting) in lines.iter_mut().zip(settings) {
        let rest = &line[margin(line)..];
        let is_operand = open > 0
            || !rest.contains(['=', '>', '⟩', '[', '{'])
                && signs::sides(rest).is_none()
                && !rest.starts_with(char::is_uppercase);
        if let Some(at) = bullet(line).filter(|_| *setting != Setting::Code && !is_operand) {
            line.replace_range(at..line.ceil_char_boundary(at + 1), " ");
        }
        let is_unclosed = line.trim_start().trim_start_matches(['=', '-', '>', ' ']).starts_with('<')
            && !line.trim_end().contains(',');
        open = if line.trim().is_empty() {
            0
        } else {
            line.chars().map(signs::nesting).sum::<isize>() + isize::from(is_unclosed)
        };
    }
    lines.join("\n")
}
