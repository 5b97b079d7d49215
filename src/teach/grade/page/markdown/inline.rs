//! What one line of Markdown shows.

use crate::teach::grade::page::exports::{lowered, raised};
use crate::teach::grade::page::latex;
use crate::teach::grade::page::shield::shielded;

/// Each name, followed by its character.
const ENTITIES: &str = "lt< gt> amp& quot\" apos' lang⟨ rang⟩ langle⟨ rangle⟩ rarr→ rArr⇒ rAarr⇛ darr↓ dArr⇓
    rightarrow→ Rightarrow⇒ map↦ mapsto↦ vdash⊢ le≤ ge≥ ne≠ not¬ and∧ or∨ minus− times× middot·
    sdot⋅ hellip… vellip⋮ prime′ ast* vert| sigmaσ rhoρ epsilonε lambdaλ gammaγ sup1¹ sup2² sup3³";
const SPACES: [&str; 4] = ["nbsp", "ensp", "emsp", "thinsp"];
const STYLES: [&str; 10] = ["b", "i", "em", "strong", "code", "tt", "u", "pre", "kbd", "center"];
/// No entity, tag or script is longer.
const LONGEST_MARKUP: usize = 48;

/// Backslashes and single underscores are markup only if `is_certain`, as plain answers have `\_. x` too.
pub fn plain(line: &str, is_certain: bool) -> String {
    // Each part, so that a mark of emphasis can be taken back once it is closed.
    let (mut parts, mut open) = (vec![String::new()], [None::<usize>; 6]);
    let (mut rest, mut spans) = (line, Spans::default());
    while let Some(first) = rest.chars().next() {
        let before = &line[..line.len() - rest.len()];
        let run = || rest.len() - rest.trim_start_matches(first).len();
        let (text, length) = match first {
            '`' => spans
                .code(rest)
                .map_or((rest[..run()].into(), run()), |(code, length)| (shielded(code), length)),
            '$' if let Some(length) = spans.maths(rest) => (formula(&rest[..length]), length),
            '\\' if let Some(length) = spans.bracketed_maths(rest) => {
                (format!("${}$", rest[2..length - 2].trim()), length)
            }
            '\\' if is_certain && rest.trim_end() == "\\" => (String::new(), 1),
            '\\' if is_certain && rest[1..].starts_with(|it: char| it.is_ascii_punctuation()) => {
                (shielded(&rest[1..2]), 2)
            }
            '&' if let Some((sign, length)) = entity(rest) => (shielded(&sign.to_string()), length),
            '<' if let Some(found) = tag(rest) => found,
            '*' | '_' => {
                let (mark, after) = rest.split_at(run());
                if mark.len() <= 3 && (first == '*' || is_certain || mark.len() == 2) {
                    let open = &mut open[mark.len() - 1 + if first == '*' { 0 } else { 3 }];
                    if closes(before, after, mark)
                        && let Some(part) = open.take()
                    {
                        parts[part].replace_range(..mark.len(), "");
                        rest = after;
                        continue;
                    } else if opens(before, after) {
                        *open = Some(parts.len());
                        parts.push(String::new());
                    }
                }
                (mark.into(), mark.len())
            }
            _ => (first.into(), first.len_utf8()),
        };
        parts.last_mut().into_iter().for_each(|part| part.push_str(&text));
        rest = &rest[length..];
    }
    without_comments(&parts.concat())
}

/// In a paragraph `%` is a sign, even in a formula.
pub fn without_comments(line: &str) -> String {
    let parts: Vec<_> = line.split("\\%").map(|part| part.replace('%', &shielded("%"))).collect();
    parts.join("\\%")
}

/// GitHub lets a formula stand in backquotes, and wants the backslash of a brace doubled.
fn formula(text: &str) -> String {
    match text.strip_prefix("$`").and_then(|it| it.strip_suffix("`$")) {
        Some(inside) => format!("${inside}$"),
        None if text.contains(r"\\{") && text.contains(r"\\}") => {
            text.replace(r"\\{", r"\{").replace(r"\\}", r"\}")
        }
        None => text.into(),
    }
}

/// Stricter than Markdown, so that `2*x*y`, `=>*` and `(*)` stay.
fn opens(before: &str, after: &str) -> bool {
    (before.is_empty() || before.ends_with([' ', '\t', '[']))
        && after.starts_with(|it: char| !it.is_whitespace() && !"),".contains(it))
}

fn closes(before: &str, after: &str, mark: &str) -> bool {
    let is_star = mark == "*" && ["=>", "->", "^", "⇒", "⇛", "→", "("].iter().any(|it| before.ends_with(it));
    !is_star && !before.ends_with(char::is_whitespace) && !after.starts_with(char::is_alphanumeric)
}

/// Finds where spans end. Once a search has failed, it is not made again.
#[derive(Default)]
pub struct Spans {
    unclosed_ticks: Vec<usize>,
    has_no_maths: bool,
    has_no_brackets: [bool; 2],
}

impl Spans {
    /// What the backquotes hold, and the length with them.
    pub fn code<'a>(&mut self, text: &'a str) -> Option<(&'a str, usize)> {
        const MOST_TICKS: usize = 16;
        let ticks = |at: usize| text.len() - at - text[at..].trim_start_matches('`').len();
        let (length, mut at) = (ticks(0), ticks(0));
        while length <= MOST_TICKS && !self.unclosed_ticks.contains(&length) {
            let Some(next) = text[at..].find('`').map(|it| at + it) else {
                self.unclosed_ticks.push(length);
                break;
            };
            at = next + ticks(next);
            if at - next == length {
                let code = &text[length..next];
                return Some((
                    code.strip_prefix(' ').and_then(|it| it.strip_suffix(' ')).unwrap_or(code),
                    at,
                ));
            }
        }
        None
    }

    /// The length of `$…$` or `$$…$$`.
    pub fn maths(&mut self, text: &str) -> Option<usize> {
        let sign = if text.starts_with("$$") { "$$" } else { "$" };
        let end = if self.has_no_maths { None } else { text[sign.len()..].find(sign) };
        self.has_no_maths = end.is_none();
        let (inside, after) = (&text[sign.len()..][..end?], &text[2 * sign.len() + end?..]);
        let is_tight = inside.trim() == inside && !after.starts_with(char::is_alphanumeric);
        (is_tight || sign == "$$" || inside.contains('\\')).then_some(text.len() - after.len())
    }

    /// The length of `\(…\)`, or of a `\[…\]` that is no escaped label.
    fn bracketed_maths(&mut self, text: &str) -> Option<usize> {
        let kind = [r"\(", r"\["]
            .iter()
            .position(|it| text.starts_with(it))
            .filter(|it| !self.has_no_brackets[*it])?;
        let end = text
            .find([r"\)", r"\]"][kind])
            .filter(|end| *end > 2 && (kind == 0 || latex::is_latex(&text[..*end])));
        self.has_no_brackets[kind] = end.is_none();
        Some(end? + 2)
    }
}

/// What a line has besides its plain text.
#[derive(Default)]
pub struct Markup {
    pub has_code: bool,
    pub has_maths: bool,
    /// A command of LaTeX outside both.
    pub has_command: bool,
}

pub fn markup(mut line: &str) -> Markup {
    let (mut spans, mut markup) = (Spans::default(), Markup::default());
    while let Some(at) = line.find(['`', '$', '\\']) {
        let rest = &line[at..];
        let length = match rest.as_bytes()[0] {
            b'`' if let Some((_, length)) = spans.code(rest) => {
                // TeX's quotation marks open with backquotes too.
                markup.has_code |= !rest[..length].contains("''");
                length
            }
            b'`' => rest.len() - rest.trim_start_matches('`').len(),
            sign if let Some(length) =
                if sign == b'$' { spans.maths(rest) } else { spans.bracketed_maths(rest) } =>
            {
                markup.has_maths = true;
                length
            }
            b'\\' if rest[1..].starts_with(['$', '`', '\\']) => 2,
            b'\\' => {
                markup.has_command |= !line[..at].ends_with('/') && latex::starts_with_command(rest);
                1
            }
            _ => 1,
        };
        line = &rest[length..];
    }
    markup
}

fn ahead(text: &str) -> &str {
    &text[..text.floor_char_boundary(LONGEST_MARKUP)]
}

fn entity(text: &str) -> Option<(char, usize)> {
    let (name, _) = ahead(&text[1..]).split_once(';')?;
    let sign = match name.strip_prefix('#') {
        Some(number) => {
            let code =
                number.strip_prefix(['x', 'X']).map_or(number.parse(), |it| u32::from_str_radix(it, 16));
            char::from_u32(code.ok()?).filter(|it| !it.is_control())?
        }
        None if SPACES.contains(&name) => ' ',
        None => ENTITIES.split_whitespace().find_map(|it| it.strip_prefix(name)?.parse().ok())?,
    };
    Some((sign, name.len() + 2))
}

fn tag(text: &str) -> Option<(String, usize)> {
    let (name, after) = ahead(&text[1..]).split_once('>')?;
    let script = |close: &str, shift: fn(&str) -> String| {
        after.split_once(close).map(|(inside, _)| {
            (shift(&inside.replace('\\', "")), name.len() + 2 + inside.len() + close.len())
        })
    };
    match name {
        "sub" => script("</sub>", lowered),
        "sup" => script("</sup>", raised),
        "br" | "br/" | "br /" => Some((" ".into(), name.len() + 2)),
        _ => STYLES.contains(&name.trim_start_matches('/')).then(|| (String::new(), name.len() + 2)),
    }
}
