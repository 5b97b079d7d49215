//! The constants of the term language, which are also what a variable holds.

use std::sync::Arc;

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::language::Language;
use super::numeral;
use super::term::NodeId;
use super::text::listing_order;

const LONGEST_NUMERAL: usize = 40;
const DIGITS_KEPT: usize = 12;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum Value {
    Small(i64),
    /// Never fits an `i64`, so equal integers are equal values.
    Big(Arc<IBig>),
    Truth(bool),
    /// MPL's undefined value, which also serves as its false.
    Und,
    /// The closure made by this declaration.
    Procedure(NodeId),
    /// A text that While writes, or any other term of a rule file as it prints.
    Text(Arc<String>),
    /// What a slot holds while its variable is outside the state.
    #[default]
    Unbound,
}

impl Value {
    /// Reads decimal digits, with or without a leading `-`.
    pub fn from_numeral(numeral: &str) -> Option<Self> {
        let digits = numeral.strip_prefix('-').unwrap_or(numeral);
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        numeral.parse().map(Self::Small).ok().or_else(|| numeral.parse::<IBig>().ok().map(Self::from))
    }

    /// As [`Value::from_numeral`], but the sign may be a typeset minus or a dash.
    pub fn from_typed_numeral(typed: &str) -> Option<Self> {
        Self::from_numeral(&typed.replace(['−', '–'], "-"))
    }

    /// What `print_state` writes: `[x ↦ 1, y ↦ 2]`.
    pub fn of_state<'a>(variables: impl Iterator<Item = (&'a str, &'a Self)>) -> Self {
        let mut variables: Vec<_> = variables.collect();
        variables.sort_by_cached_key(|(name, _)| listing_order(name));
        let entries =
            variables.iter().map(|(name, value)| format!("{name} ↦ {}", value.spell(Language::While)));
        Self::Text(Arc::new(format!("[{}]", entries.collect::<Vec<_>>().join(", "))))
    }

    pub fn is_integer(&self) -> bool {
        matches!(self, Self::Small(_) | Self::Big(_))
    }

    pub fn is_negative(&self) -> bool {
        match self {
            Self::Small(small) => *small < 0,
            Self::Big(big) => **big < IBig::ZERO,
            _ => false,
        }
    }

    /// What a plot shows: a long integer by its length, and NaN for what is no number.
    pub fn magnitude(&self) -> f64 {
        match self {
            Self::Small(small) => *small as f64,
            Self::Big(big) => {
                big.bit_len() as f64 / 63.0 * if self.is_negative() { i64::MIN } else { i64::MAX } as f64
            }
            _ => f64::NAN,
        }
    }

    /// The value as `language` and JSON write it.
    pub fn spell(&self, language: Language) -> String {
        match self {
            Self::Small(small) => small.to_string(),
            Self::Big(big) => big.to_string(),
            Self::Truth(truth) if language == Language::Expr4 => if *truth { "T" } else { "F" }.into(),
            Self::Truth(truth) => truth.to_string(),
            Self::Und => "und".into(),
            Self::Procedure(_) => "proc".into(),
            Self::Text(text) => text.to_string(),
            Self::Unbound => "unbound".into(),
        }
    }

    /// As [`Value::spell`], with the middle of a long number left out.
    pub fn abridged(&self, language: Language) -> String {
        let text = self.spell_ends(language, LONGEST_NUMERAL);
        let digits = text.trim_start_matches('-').len();
        if digits <= LONGEST_NUMERAL || !self.is_integer() {
            return text;
        }
        format!("{}…{}", &text[..text.len() - digits + DIGITS_KEPT], &text[text.len() - DIGITS_KEPT..])
    }

    /// For a caller that shows at most `width` characters, from the two ends. Any longer middle is not to be trusted.
    pub fn spell_ends(&self, language: Language, width: usize) -> String {
        if let Self::Big(big) = self {
            numeral::ends(big, width.max(DIGITS_KEPT))
        } else {
            self.spell(language)
        }
    }
}

impl From<IBig> for Value {
    fn from(integer: IBig) -> Self {
        i64::try_from(&integer).map_or_else(|_| Self::Big(Arc::new(integer)), Self::Small)
    }
}
