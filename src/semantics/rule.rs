//! Every rule's names, and what it does in a sentence.

macro_rules! rules {
    ($($rule:ident $id:literal $name:literal $meaning:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Rule { $($rule),* }

        impl Rule {
            pub const ALL: &[Self] = &[$(Self::$rule),*];

            /// As JSON spells it.
            pub fn id(self) -> &'static str {
                match self { $(Self::$rule => $id),* }
            }

            /// As people see it typeset.
            pub fn name(self) -> &'static str {
                match self { $(Self::$rule => $name),* }
            }

            pub fn meaning(self) -> &'static str {
                match self { $(Self::$rule => $meaning),* }
            }
        }
    };
}

rules! {
    Assign "assign" "assign" "The variable takes the value of the expression."
    Skip "skip" "skip" "skip finishes and changes nothing."
    Comp1 "comp1" "comp¹" "The first statement takes a step, and something of it is left."
    Comp2 "comp2" "comp²" "The first statement finishes in this step, so the second is left."
    CompSkip "comp-skip" "comp-skip" "The first statement has finished as skip, so it is dropped."
    IfTrue "if-tt" "ifᵗᵗ" "The test holds, so the then branch is taken."
    IfFalse "if-ff" "ifᶠᶠ" "The test fails, so the else branch is taken."
    While "while" "while" "The loop unfolds into an if. Nothing is tested yet."
    WhileTrue "while-tt" "whileᵗᵗ" "The test holds, so the body runs, and then the loop again."
    WhileFalse "while-ff" "whileᶠᶠ" "The test fails, so the loop finishes."
    Repeat "repeat" "repeat" "The loop unfolds: its body, then an if that decides whether to go again."
    Read "read" "read" "The first input value moves into the variable."
    Write "write" "write" "The value of the expression joins the end of the output."
    Var "var" "var" "The leftmost variable is replaced by its value."
    Op "op" "op" "The leftmost operator that has the values it needs is applied."
    Num "num" "num" "A constant is all that is left, and gives its value."

    Apply "apply" "apply" "The call becomes the function's body, with a let for each parameter."
    LetBody "let-body" "let-body" "The body takes a step, with the let's variable bound."
    LetExit "let-exit" "let-exit" "The body is a value, so the binding is dropped."

    Declare "declare" "declare" "The name is bound to a new variable."
    DeclareProcedure "declare-proc" "declare-proc" "The name is bound to a closure that keeps the names now in scope."
    InBlock "in-block" "in-block" "The inside of the block takes a step."
    BlockExit "block-exit" "block-exit" "The block has finished, and its names go out of scope."
    Call "call" "call" "The procedure's body starts, with its parameter at a new location."
    InCall "in-call" "in-call" "The body of the call takes a step."
    CallExit "call-exit" "call-exit" "The body has finished, and so has the call."
    ReturnBlock "return-block" "return-block" "The return leaves this block, and what remains of it."
    ReturnPass "return-pass" "return-pass" "This call has another label, so the return passes through it."
    ReturnCatch "return-catch" "return-catch" "This call has the return's label, so it catches it and finishes."

    BlockEnter "block-enter" "block-enter" "A scope opens, and the block's declarations move to its front."
    AssignUnd "assign-und" "assign-und" "The variable is undeclared or cannot hold the value, which gives und."
    DeclareUnd "declare-und" "declare-und" "The variable cannot be declared, which gives und."
    UndBlock "und-block" "und-block" "und leaves this block, passing over what remains of it."
    Edit "edit" "edit" "No rule does this: the state was changed by hand."

    Comp "comp" "comp" "The first statement runs to its end, and the second runs from there."
    CompAbrupt "comp-abrupt" "comp-abrupt" "The first statement ends abruptly, so the second is passed over."
    WhileAbrupt "while-abrupt" "while-abrupt" "The body ends abruptly, and so does the loop."
    RepeatTrue "repeat-tt" "repeatᵗᵗ" "After the body the test holds, so the loop finishes."
    RepeatFalse "repeat-ff" "repeatᶠᶠ" "After the body the test fails, so the loop runs again."
    Block "block" "block" "The declarations take effect, the body runs, and their names go out of scope."
    BlockUnd "block-und" "block-und" "The declarations cannot be collected, which gives und."
    Program "program" "program" "The top-level declarations are collected, and the statements run."
    Collected "collected" "collected" "A var has been collected already, so running it does nothing."
    Return "return" "return" "The instruction ends abruptly, carrying its label."
    CallCatch "call-catch" "call-catch" "The body returns to this call's label, so the call ends normally."
    CallPass "call-pass" "call-pass" "The body returns to another label, which passes through."
    Constant "CR" "CR" "A constant is its own value."
    Variable "VarR" "VarR" "A variable has the value that it is bound to."
    Arithmetic "OpR" "OpR" "The operator is applied to the values of its operands."
    Comparison "EqR" "EqR" "The values of the two sides are compared."
    Logical "BOpR" "BOpR" "The connective is applied to the values of both operands."
    Decided "BOpR-left" "BOpR-left" "The left operand decides, so the right is not evaluated."
    Not "NotR" "NotR" "The truth value is reversed."
    Conditional "IfR" "IfR" "The test chooses the branch that gives the value."
    Local "LocR" "LocR" "The body is evaluated with the variable bound."
    Function "FunR" "FunR" "The body is evaluated in the caller's environment, with the parameters bound."
}

impl Rule {
    /// The name for a screen that has only ASCII, or for one that has more.
    pub fn spelled(self, ascii: bool) -> &'static str {
        if ascii { self.id() } else { self.name() }
    }

    /// `[comp¹, assign]`.
    pub fn list(rules: &[Self], ascii: bool) -> String {
        format!("[{}]", rules.iter().map(|rule| rule.spelled(ascii)).collect::<Vec<_>>().join(", "))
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
            assert_eq!(Rule::from_typed(&format!("[{}_sos]", rule.name())), Some(rule));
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
