//! How the languages differ where they share a construct.

use super::settings::RuleSet;
use crate::syntax::language::Language;
use crate::syntax::value::Value;

/// What comparisons give, and what a condition accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Logic {
    /// Truth values are a sort of their own.
    Sorted,
    /// 1 and 0; anything but 0 holds.
    Numeric,
    /// `true` and `und`; anything but `und` holds, and no operator sticks.
    Undefined,
}

/// How a variable comes to exist.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Declarations {
    None,
    /// Each takes effect where it stands.
    InOrder,
    /// Collected from the program's top level only; blocks mean nothing.
    OneScope,
    /// Collected on entry to each block.
    EachBlock,
}

#[derive(Clone, Copy, Debug)]
pub struct Dialect {
    pub logic: Logic,
    pub short_circuits: bool,
    pub stores_truth: bool,
    pub declarations: Declarations,
    /// The only rules that the language has, if `--rules` gives it no choice.
    pub fixed_rules: Option<RuleSet>,
    /// Whether a configuration shows the input and output beside the state.
    pub shows_streams: bool,
    /// The letter for what a term runs in.
    pub state_letter: &'static str,
}

impl Dialect {
    pub fn of(language: Language) -> Self {
        let plain = Self {
            logic: Logic::Sorted,
            short_circuits: false,
            stores_truth: false,
            declarations: Declarations::None,
            fixed_rules: None,
            shows_streams: false,
            state_letter: "σ",
        };
        let mpl = Self {
            logic: Logic::Undefined,
            stores_truth: true,
            fixed_rules: Some(RuleSet::Nielson),
            ..plain
        };
        match language {
            Language::While => Self { short_circuits: true, ..plain },
            Language::L => Self { logic: Logic::Numeric, shows_streams: true, ..plain },
            Language::Expr4 => {
                Self { fixed_rules: Some(RuleSet::Nielson), stores_truth: true, state_letter: "ρ", ..plain }
            }
            Language::Proc => Self {
                short_circuits: true,
                declarations: Declarations::InOrder,
                fixed_rules: Some(RuleSet::Direct),
                ..plain
            },
            Language::Mpl1 => Self { declarations: Declarations::OneScope, ..mpl },
            Language::Mpl2 => Self { declarations: Declarations::EachBlock, ..mpl },
        }
    }

    pub fn collects_declarations(self) -> bool {
        matches!(self.declarations, Declarations::OneScope | Declarations::EachBlock)
    }

    /// The letter for what a term runs in, and a word to stand in for it.
    pub fn state_spellings(self, ascii: bool) -> (&'static str, &'static str) {
        // These rules take σ apart, and call its variables or its store s. That is also σ's own ASCII spelling.
        let has_a_part_named_s = self.shows_streams || self.declarations == Declarations::InOrder;
        match self.state_letter {
            "ρ" => ("ρ", "env"),
            _ if ascii && has_a_part_named_s => ("sigma", "state"),
            letter => (letter, "sigma"),
        }
    }

    /// The letter of the function that gives a condition's value.
    pub fn test_function(self) -> &'static str {
        if self.logic == Logic::Sorted { "B" } else { "A" }
    }

    pub fn can_store(self, value: &Value) -> bool {
        match value {
            Value::Truth(truth) => self.stores_truth && (*truth || self.logic == Logic::Sorted),
            Value::Und => self.logic == Logic::Undefined,
            _ => value.is_integer(),
        }
    }

    /// What an unbound variable reads as, given `--default`.
    pub fn unbound_value(self, default: Option<&Value>) -> Option<Value> {
        default.cloned().or((self.logic == Logic::Undefined).then_some(Value::Und))
    }
}
