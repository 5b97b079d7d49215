//! The machine's handle on each rule of the bundled files.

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
}
