//! Text that courses read in two ways. Each warning says which was taken, and how to write the other.

use super::RULE_FILES;
use super::comments::is_remark;
use super::file::{File, PLUS};
use super::streams::input_is_free;
use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::language::Language;
use crate::syntax::lex::{Kind, Token};
use crate::syntax::term::{BinaryOp, Span};

fn tokens_before<'a>(file: &'a File, comment: Span) -> &'a [Token] {
    &file.tokens[..file.tokens.partition_point(|token| token.span.start < comment.start)]
}

/// The last token before a comment, on its line.
fn token_before(file: &File, comment: Span) -> Option<Token> {
    let before = tokens_before(file, comment).last();
    before.copied().filter(|token| token.line as usize == file.source.line_of(comment.start as usize))
}

fn follows_name(file: &File, comment: Span) -> bool {
    token_before(file, comment).is_some_and(|token| token.kind == Kind::Name)
}

/// Whether a comment follows an operand, and its `text` starts with arithmetic that could be another.
fn could_be_operand(file: &File, comment: Span, text: &str) -> bool {
    let is_atom = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit()) || file.mentions(word);
    let text = text.split([';', ')', '=', '<', '>', '!']).next().unwrap_or(text);
    let mut atoms =
        text.split(['+', '-', '*', '/', '(']).map(str::trim).filter(|it| !it.is_empty()).peekable();
    token_before(file, comment).is_some_and(|it| matches!(it.kind, Kind::Name | Kind::Number | Kind::CLOSE))
        && atoms.peek().is_some()
        && atoms.all(is_atom)
        && !is_equation(file, comment)
}

/// `x := 1 // x = 1` says what holds. Only in a condition could the comparison belong to the program.
fn is_equation(file: &File, comment: Span) -> bool {
    let before = tokens_before(file, comment);
    let mut line = before.iter().rev().take_while(|token| token.line == before[before.len() - 1].line);
    file.source.slice(comment).split(';').next().is_some_and(|it| it.contains(['=', '<', '>', '!']))
        && line.any(|token| matches!(token.kind, Kind::Assign | Kind::Write | Kind::Binary(_)))
}

/// Warns of `x := y --note`, which is a correct subtraction but looks like a comment.
/// In L it is the other way round: `y--2` looks like a subtraction, but is `y` and a comment.
pub fn dashes(file: &File) -> Option<Diagnostic> {
    let File { tokens, comments, source, .. } = file;
    let looks_like_arithmetic = |comment: &&Span| {
        let is_operand = |letter: char| letter.is_alphanumeric() || "()".contains(letter);
        let is_glued = source.text[..comment.start as usize].ends_with(is_operand);
        source.slice(**comment).strip_prefix("--").is_some_and(|rest| match file.language {
            Language::While => {
                !rest.starts_with('-')
                    && (is_glued && follows_name(file, **comment) || could_be_operand(file, **comment, rest))
            }
            _ => is_glued && rest.starts_with(is_operand),
        })
    };
    if let Some(comment) = comments.iter().find(looks_like_arithmetic) {
        let warning = Diagnostic::warning("`--` starts a comment here").at(*comment, "this is ignored");
        return Some(
            warning.help("to subtract a negative number, write `a - (-b)`; for a comment, use `//`"),
        );
    }
    let is_doubtful = |run: &&[Token]| {
        run[0].kind.ends_operand()
            && run[0].span.end < run[1].span.start
            && source.slice(run[1].span.join(run[2].span)) == "--"
            && run[3].kind == Kind::Name
    };
    let run = tokens.windows(4).find(is_doubtful)?;
    Some(not_a_comment(Diagnostic::warning, run[1].span.join(run[2].span)))
}

/// Warns of `n := n // 2`, which divides in Python but here is `n := n` and a comment.
pub fn slashes(file: &File) -> Option<Diagnostic> {
    let looks_like_division = |comment: &&Span| {
        let text = file.source.slice(**comment).strip_prefix("//");
        text.is_some_and(|text| could_be_operand(file, **comment, text))
            && token_before(file, **comment).is_some_and(|it| it.kind != Kind::Number)
    };
    let comment = file.comments.iter().find(looks_like_division)?;
    let warning = Diagnostic::warning("`//` starts a comment; it does not divide");
    Some(
        warning.at(*comment, "this is ignored").help("to divide, write `/` or `div`; for a comment, use `#`"),
    )
}

/// Warns of a whole program `x <- 1`, which is a correct comparison but looks like an assignment.
pub fn arrow(file: &File) -> Option<Diagnostic> {
    let [name, less, minus, ..] = file.tokens[..] else { return None };
    let arrow = less.span.join(minus.span);
    (name.kind == Kind::Name && file.source.slice(arrow) == "<-").then(|| {
        Diagnostic::warning("`<-` is \"less than minus\"; it does not assign")
            .at(arrow, "read as a comparison")
            .help("assignment is written `:=`")
    })
}

pub fn not_a_comment(report: fn(&'static str) -> Diagnostic, dashes: Span) -> Diagnostic {
    report("`--` with no space after it is two minus signs, not a comment")
        .at(dashes, "read as arithmetic")
        .help("for a comment, add a space or use `//`")
}

/// Warns of `a % 2` where `%` starts comments, and of `a %6` or `a % note` where it does not.
pub fn per_cent(file: &File) -> Option<Diagnostic> {
    let looks_like_remainder = |comment: &&Span| {
        let text = file.source.slice(**comment).strip_prefix('%');
        let is_labelled = file.source.text[..comment.start as usize]
            .trim_end()
            .trim_end_matches(|it: char| it.is_ascii_digit())
            .ends_with(['^', ']']);
        text.is_some_and(|text| !is_labelled && could_be_operand(file, **comment, text))
    };
    if let Some(comment) = file.comments.iter().find(looks_like_remainder) {
        let warning = Diagnostic::warning("`%` starts a comment in this file, since a line starts with one");
        return Some(warning.at(*comment, "this is ignored").help("for the remainder, write `mod`"));
    }
    let looks_like_comment = |at: &usize| {
        let (operand, ends_line) = (file.token(at + 1), file.token(at + 2).starts_line);
        let stands_off = file.source.text[..file.token(*at).span.start as usize].ends_with("  ");
        let is_strange =
            operand.kind == Kind::Name && !file.binds(file.text(at + 1)) && !file.repeats(file.text(at + 1));
        file.kind(*at) == Kind::Binary(BinaryOp::Remainder)
            && file.text(*at) == "%"
            && (file.token(*at).starts_line
                || ends_line
                    && !file.is_glued(*at)
                    && (file.is_glued(at + 1) || stands_off || is_strange && file.text(at + 1).len() > 2))
    };
    let at = (0..file.tokens.len()).find(looks_like_comment)?;
    let warning = Diagnostic::warning("`%` is the remainder here; it does not start a comment");
    let span = file.token(at).span.join(file.token(at + 1).span);
    Some(
        warning
            .at(span, "read as arithmetic")
            .help("for a comment, use `//`; for the remainder, write `mod`"),
    )
}

/// Speaks of statements in braces, in a file where braces make comments. As a body they are refused.
pub fn braces(file: &File) -> Option<Diagnostic> {
    let is_body = |comment: &&Span| {
        tokens_before(file, **comment)
            .last()
            .is_some_and(|it| matches!(it.kind, Kind::Do | Kind::Then | Kind::Else))
    };
    let holds_statements = |comment: &&Span| {
        let inside = file.source.slice(**comment).strip_prefix('{').and_then(|it| it.strip_suffix('}'));
        let acts = |inside: &str| {
            [":=", "≔", "←", ";", "++", "--", "+=", "-=", "*=", "write", "print", "read", "skip", "output"]
                .iter()
                .any(|it| inside.contains(it))
                || is_body(comment) && !file.has_assign_sign && inside.contains('=')
        };
        inside.is_some_and(|inside| acts(inside) && !is_remark(inside))
    };
    let mut doubtful = file.comments.iter().filter(holds_statements);
    let (comment, diagnostic) = match doubtful.clone().find(is_body) {
        Some(body) => (body, Diagnostic::error("these braces could be a comment or a group of statements")),
        None => (
            doubtful.next()?,
            Diagnostic::warning("these braces make a comment, so their statements are not run"),
        ),
    };
    let help = "to group statements, write `( … )`; or write the file's comments as `// …`";
    Some(diagnostic.at(*comment, "braces make comments in a file that starts with one").help(help))
}

/// Warns of `--x`, `++x` and `x++ + 1`, which change x in C but here are only signs.
pub fn doubled_sign(file: &File) -> Option<Diagnostic> {
    let is_doubtful = |at: &usize| {
        let is_prefix = !file.before(*at).is_some_and(Kind::ends_operand) && file.kind(at + 2) == Kind::Name;
        (file.kind(*at) == PLUS || file.kind(*at) == Kind::MINUS && is_prefix)
            && file.kind(at + 1) == file.kind(*at)
            && file.is_glued(at + 1)
            && !file.token(at + 1).span.range().is_empty()
    };
    let at = (0..file.tokens.len()).find(is_doubtful)?;
    let span = file.token(at).span.join(file.token(at + 1).span);
    let warning = Diagnostic::warning(format!(
        "{} in an expression is two signs; it changes no variable",
        file.source.quote(span)
    ));
    Some(
        warning
            .at(span, "read as arithmetic")
            .help("to change a variable, use a statement of its own, such as `x := x + 1`"),
    )
}

/// Warns of `x := random`, where nothing binds a word that is a keyword elsewhere.
pub fn unbound_word(file: &File) -> Option<Diagnostic> {
    let is_doubtful = |at: &usize| {
        let is_input =
            file.is_word(*at, &["input"]) && file.before(*at) == Some(Kind::Assign) && !input_is_free(file);
        file.kind(*at) == Kind::Name
            && (is_input || file.is_word(*at, &["random", "rand", "havoc", "nondet"]))
            && !file.binds(file.text(*at))
    };
    let at = (0..file.tokens.len()).find(is_doubtful)?;
    let (word, span) = (file.source.quote(file.token(at).span), file.token(at).span);
    let (lacks, help) = match file.is_word(at, &["input"]) {
        true => ("reads nothing", "to take a number from the input, write `read x`".to_owned()),
        false => {
            ("chooses no number", format!("to take any number from the input, write `read x`; {RULE_FILES}"))
        }
    };
    Some(
        Diagnostic::warning(format!("{word} is read as a variable here; it {lacks}"))
            .at(span, "nothing gives this a value")
            .help(help),
    )
}
