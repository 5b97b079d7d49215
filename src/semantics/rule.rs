//! The machine's handle on each rule of the bundled files, and how a typed name finds a rule.

macro_rules! rules {
    ($($rule:ident $id:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Rule { $($rule),* }

        impl Rule {
            pub const ALL: &[Self] = &[$(Self::$rule),*];

            /// As JSON spells it.
            pub fn id(self) -> &'static str {
                match self { $(Self::$rule => $id),* }
            }
        }
    };
}

rules! {
    Assign "assign"
    Skip "skip"
    Comp1 "comp1"
    Comp2 "comp2"
    CompSkip "comp-skip"
    IfTrue "if-tt"
    IfFalse "if-ff"
    While "while"
    WhileTrue "while-tt"
    WhileFalse "while-ff"
    Repeat "repeat"
    Read "read"
    Write "write"
    Print "print"
    Var "var"
    Op "op"
    Num "num"

    Apply "apply"
    LetBody "let-body"
    LetExit "let-exit"

    Declare "declare"
    DeclareProcedure "declare-proc"
    InBlock "in-block"
    BlockExit "block-exit"
    Call "call"
    InCall "in-call"
    CallExit "call-exit"
    ReturnBlock "return-block"
    ReturnPass "return-pass"
    ReturnCatch "return-catch"

    BlockEnter "block-enter"
    AssignUnd "assign-und"
    DeclareUnd "declare-und"
    UndBlock "und-block"
    Edit "edit"

    Comp "comp"
    CompAbrupt "comp-abrupt"
    WhileAbrupt "while-abrupt"
    RepeatTrue "repeat-tt"
    RepeatFalse "repeat-ff"
    Block "block"
    BlockUnd "block-und"
    Program "program"
    Collected "collected"
    Return "return"
    CallCatch "call-catch"
    CallPass "call-pass"
    Constant "CR"
    Variable "VarR"
    Arithmetic "OpR"
    Comparison "EqR"
    Logical "BOpR"
    Decided "BOpR-left"
    Not "NotR"
    Conditional "IfR"
    Local "LocR"
    Function "FunR"
}

impl Rule {
    pub fn from_id(id: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|rule| rule.id() == id)
    }

    /// Whether it chooses a path by a condition.
    pub fn is_test(self) -> bool {
        matches!(self, Self::IfTrue | Self::IfFalse | Self::WhileTrue | Self::WhileFalse)
    }

    pub fn has_a_step_as_premise(self) -> bool {
        matches!(self, Self::Comp1 | Self::Comp2 | Self::InBlock | Self::InCall | Self::LetBody)
    }

    pub fn from_typed(typed: &str) -> Option<Self> {
        let ids: Vec<&str> = Self::ALL.iter().map(|rule| rule.id()).collect();
        find_typed(&ids, typed).map(|index| Self::ALL[index])
    }
}

/// Which of the rules is meant by a name as courses write it: `comp1`, `[comp¹_rs]`, `[ass_sos]`, `while^tt_ns`.
pub fn find_typed(ids: &[&str], typed: &str) -> Option<usize> {
    let letters = |text: &str| -> String {
        let raised = |c| match c {
            '¹' | '₁' => '1',
            '²' | '₂' => '2',
            'ᵗ' => 't',
            'ᶠ' => 'f',
            other => other.to_ascii_lowercase(),
        };
        text.chars().map(raised).filter(|c| c.is_alphanumeric()).collect()
    };
    let find = |wanted: &str| {
        let usual = match wanted {
            "ass" | "asgn" | "assignment" => "assign".to_owned(),
            other => other.replace("true", "tt").replace("false", "ff").replace("seq", "comp"),
        };
        [wanted, &usual].into_iter().find_map(|wanted| ids.iter().position(|id| letters(id) == wanted))
    };
    let bare = letters(typed);
    (ids.iter().position(|id| *id == typed))
        .or_else(|| find(&bare))
        .or_else(|| ["sos", "rs", "ns"].iter().find_map(|suffix| find(bare.strip_suffix(suffix)?)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_read_as_courses_write_them() {
        for &rule in Rule::ALL {
            assert_eq!(Rule::from_typed(rule.id()), Some(rule));
        }
        assert_eq!(Rule::from_typed("[comp¹_rs]"), Some(Rule::Comp1));
        assert_eq!(Rule::from_typed("[ass_sos]"), Some(Rule::Assign));
        assert_eq!(Rule::from_typed("while^tt_ns"), Some(Rule::WhileTrue));
        assert_eq!(Rule::from_typed("comp3"), None);
    }

    #[test]
    fn a_rule_is_found_by_its_own_name_before_any_other_spelling() {
        let ids = ["assign", "ass", "if-tt", "If-True", "+", "*"];
        let found = ["ass", "[if_true]", "*", "asgn"].map(|typed| find_typed(&ids, typed));
        assert_eq!(found, [1, 3, 5, 0].map(Some));
    }
}
