//! Tokens, and how each is spelled.

use crate::syntax::class::Class;
use crate::syntax::language::Language;
use crate::syntax::term::{BinaryOp, Span, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
    pub line: u32,
    pub column: u32,
    /// The width of the white space that begins the token's line.
    pub indent: u32,
    pub starts_line: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Curly,
    Square,
    Angle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    Number,
    Truth(bool),
    Binary(BinaryOp),
    Not,
    Assign,
    Semicolon,
    Comma,
    Colon,
    Dot,
    Open(Bracket),
    Close(Bracket),
    MapsTo,
    StepsTo,

    Skip,
    Abort,
    Read,
    Write,
    If,
    Then,
    Elif,
    Else,
    While,
    Do,
    Repeat,
    Until,
    Begin,
    End,
    EndIf,
    EndWhile,

    // While's further constructs, which `constructs` finds by where they stand.
    Choice,
    Par,
    Protect,
    Try,
    Catch,
    EndTry,
    Throw,
    Assert,
    UpTo,
    Is,
    EndProc,
    /// `call`.
    Invoke,
    /// The name of a procedure, in its head or in a call.
    Callee,
    /// The `;` among parameters or arguments.
    Results,
    Val,
    Res,
    Local,

    // Keywords of the other languages. While's constructs share some.
    For,
    Let,
    In,
    Equal,
    Var,
    Proc,
    Call,
    Return,
    To,
    Program,
    Block,
    Type(Type),
    Und,

    // The spellings make these: a string that is written, the comma between two writes, and `print_state`.
    Text,
    Also,
    WriteState,

    // No language has these three. They are tokens so that an error can name them.
    Decimal,
    String,
    Stray,

    /// The last token of every list.
    Finish,
    // Settling the layout adds these: the two ends of a body or group, and the end of a phrase.
    Enter,
    Leave,
    Stop,
}

impl Kind {
    pub const MINUS: Self = Self::Binary(BinaryOp::Subtract);
    pub const EQUALS: Self = Self::Binary(BinaryOp::Equal);
    pub const OPEN: Self = Self::Open(Bracket::Round);
    pub const CLOSE: Self = Self::Close(Bracket::Round);

    pub fn ends_operand(self) -> bool {
        matches!(
            self,
            Self::Name
                | Self::Number
                | Self::Truth(_)
                | Self::Decimal
                | Self::String
                | Self::Text
                | Self::CLOSE
        )
    }

    pub fn starts_operand(self) -> bool {
        matches!(self, Self::Name | Self::Number | Self::Truth(_) | Self::Not | Self::OPEN)
    }

    /// Whether this is the keyword of a statement that holds no other.
    pub fn is_command(self) -> bool {
        matches!(self, Self::Skip | Self::Abort | Self::Read | Self::Write | Self::Var | Self::Return)
            || matches!(self, Self::WriteState | Self::Throw | Self::Assert | Self::Invoke | Self::Callee)
    }

    /// Whether this is the keyword of a statement that holds others.
    pub fn is_compound(self) -> bool {
        matches!(self, Self::If | Self::While | Self::Repeat | Self::For | Self::Try | Self::Protect)
    }

    /// Whether this ends a group, or a body in a file that closes its bodies.
    pub fn is_closer(self) -> bool {
        matches!(self, Self::CLOSE | Self::Close(Bracket::Curly) | Self::End | Self::EndIf | Self::EndWhile)
            || matches!(self, Self::EndTry | Self::EndProc)
    }

    /// Whether the word can never be a variable.
    pub fn is_reserved(self, word: &str) -> bool {
        matches!(self, Self::Skip | Self::If | Self::Then | Self::Else | Self::While | Self::Do)
            || ["true", "false"].iter().any(|truth| word.eq_ignore_ascii_case(truth))
    }

    pub fn class(self) -> Class {
        match self {
            Self::Name | Self::Callee => Class::Name,
            Self::Number | Self::Decimal => Class::Number,
            Self::Binary(_) | Self::Not | Self::Assign | Self::MapsTo | Self::StepsTo => Class::Operator,
            Self::Semicolon | Self::Comma | Self::Colon | Self::Dot | Self::Results => Class::Punctuation,
            Self::Open(_) | Self::Close(_) | Self::String | Self::Stray => Class::Punctuation,
            _ => Class::Keyword,
        }
    }
}

const KEYWORDS: &[(&str, Kind)] = &[
    ("skip", Kind::Skip),
    ("if", Kind::If),
    ("then", Kind::Then),
    ("else", Kind::Else),
    ("while", Kind::While),
    ("do", Kind::Do),
    ("true", Kind::Truth(true)),
    ("false", Kind::Truth(false)),
    ("tt", Kind::Truth(true)),
    ("ff", Kind::Truth(false)),
    ("abort", Kind::Abort),
    ("read", Kind::Read),
    ("write", Kind::Write),
    ("print", Kind::Write),
    ("elif", Kind::Elif),
    ("elsif", Kind::Elif),
    ("elseif", Kind::Elif),
    ("repeat", Kind::Repeat),
    ("until", Kind::Until),
    ("begin", Kind::Begin),
    ("end", Kind::End),
    ("fi", Kind::EndIf),
    ("endif", Kind::EndIf),
    ("od", Kind::EndWhile),
    ("done", Kind::EndWhile),
    ("endwhile", Kind::EndWhile),
    ("not", Kind::Not),
    ("and", Kind::Binary(BinaryOp::And)),
    ("or", Kind::Binary(BinaryOp::Or)),
    ("div", Kind::Binary(BinaryOp::Divide)),
    ("mod", Kind::Binary(BinaryOp::Remainder)),
];

/// The keywords that a language adds to While's.
fn own_keywords(language: Language) -> &'static [(&'static str, Kind)] {
    match language {
        Language::While => &[],
        Language::L => &[("for", Kind::For)],
        Language::Expr4 => &[("let", Kind::Let), ("in", Kind::In), ("equal", Kind::Equal)],
        Language::Proc => &[
            ("var", Kind::Var),
            ("proc", Kind::Proc),
            ("in", Kind::In),
            ("call", Kind::Call),
            ("return", Kind::Return),
        ],
        Language::Mpl1 | Language::Mpl2 => &[
            ("program", Kind::Program),
            ("block", Kind::Block),
            ("var", Kind::Var),
            ("int", Kind::Type(Type::Int)),
            ("element", Kind::Type(Type::Element)),
            ("und", Kind::Und),
        ],
    }
}

/// Whether a language has this keyword of While's.
fn shares(language: Language, kind: Kind) -> bool {
    let in_expressions =
        matches!(kind, Kind::If | Kind::Then | Kind::Else | Kind::Truth(_) | Kind::Not | Kind::Binary(_));
    match language {
        Language::While => true,
        Language::L => kind != Kind::Abort,
        Language::Expr4 => in_expressions,
        Language::Proc => {
            !matches!(kind, Kind::Abort | Kind::Read | Kind::Write | Kind::Repeat | Kind::Until)
        }
        Language::Mpl1 | Language::Mpl2 => in_expressions || matches!(kind, Kind::While | Kind::Do),
    }
}

pub fn keywords(language: Language) -> impl Iterator<Item = &'static (&'static str, Kind)> {
    KEYWORDS.iter().filter(move |(_, kind)| shares(language, *kind)).chain(own_keywords(language))
}

pub fn word_kind(word: &str, language: Language) -> Kind {
    // In any case these would take `f` and `t`, which are common names.
    if language == Language::Expr4 && matches!(word, "T" | "F") {
        return Kind::Truth(word == "T");
    }
    keywords(language)
        .find(|(keyword, _)| word.eq_ignore_ascii_case(keyword))
        .map_or(Kind::Name, |(_, kind)| *kind)
}

const DIGRAPHS: &[(&str, Kind)] = &[
    (":=", Kind::Assign),
    ("==", Kind::EQUALS),
    ("!=", Kind::Binary(BinaryOp::NotEqual)),
    ("<>", Kind::Binary(BinaryOp::NotEqual)),
    ("/=", Kind::Binary(BinaryOp::NotEqual)),
    ("=\u{338}", Kind::Binary(BinaryOp::NotEqual)),
    // What ≠ becomes when it is copied from a PDF that TeX made.
    ("\u{338}=", Kind::Binary(BinaryOp::NotEqual)),
    ("<=", Kind::Binary(BinaryOp::LessOrEqual)),
    ("=<", Kind::Binary(BinaryOp::LessOrEqual)),
    (">=", Kind::Binary(BinaryOp::GreaterOrEqual)),
    ("&&", Kind::Binary(BinaryOp::And)),
    ("/\\", Kind::Binary(BinaryOp::And)),
    ("||", Kind::Binary(BinaryOp::Or)),
    ("\\/", Kind::Binary(BinaryOp::Or)),
    ("|->", Kind::MapsTo),
    ("->", Kind::MapsTo),
    ("=>", Kind::StepsTo),
];

/// The symbol that `text` starts with, and its length.
pub fn symbol(text: &str, first: char, language: Language) -> (Kind, usize) {
    if language == Language::L && text.starts_with("!!") {
        return (Kind::Binary(BinaryOp::Or), 2);
    }
    let digraph = DIGRAPHS.iter().find(|(spelling, _)| text.starts_with(spelling));
    digraph.map_or((single_symbol(first), first.len_utf8()), |(spelling, kind)| (*kind, spelling.len()))
}

fn single_symbol(character: char) -> Kind {
    match character {
        '≔' | '←' => Kind::Assign,
        '¬' | '!' | '~' | '∼' => Kind::Not,
        '∧' | '&' => Kind::Binary(BinaryOp::And),
        '∨' | '|' => Kind::Binary(BinaryOp::Or),
        '=' => Kind::EQUALS,
        '≠' => Kind::Binary(BinaryOp::NotEqual),
        '<' => Kind::Binary(BinaryOp::Less),
        '>' => Kind::Binary(BinaryOp::Greater),
        '≤' | '⩽' | '⇐' => Kind::Binary(BinaryOp::LessOrEqual),
        '≥' | '⩾' => Kind::Binary(BinaryOp::GreaterOrEqual),
        '+' => Kind::Binary(BinaryOp::Add),
        '-' | '−' | '–' => Kind::MINUS,
        '*' | '·' | '⋅' | '×' | '∗' | '⋆' | '∙' => Kind::Binary(BinaryOp::Multiply),
        '/' | '÷' => Kind::Binary(BinaryOp::Divide),
        '%' => Kind::Binary(BinaryOp::Remainder),
        ';' => Kind::Semicolon,
        ',' => Kind::Comma,
        ':' => Kind::Colon,
        '.' => Kind::Dot,
        '(' => Kind::OPEN,
        ')' => Kind::CLOSE,
        '{' => Kind::Open(Bracket::Curly),
        '}' => Kind::Close(Bracket::Curly),
        '[' => Kind::Open(Bracket::Square),
        ']' => Kind::Close(Bracket::Square),
        '⟨' | '\u{2329}' | '\u{3008}' => Kind::Open(Bracket::Angle),
        '⟩' | '\u{232A}' | '\u{3009}' => Kind::Close(Bracket::Angle),
        '↦' | '→' => Kind::MapsTo,
        '⇛' | '⇒' => Kind::StepsTo,
        _ => Kind::Stray,
    }
}
