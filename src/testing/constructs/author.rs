//! Writes the random programs. Names come from small pools, so that they shadow and clash.

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::tree::{Declaration, Mode, Name, Procedure, Statement, Sum, Test};

/// The last is what the rules would call a hidden x.
const VARIABLES: [Name; 3] = ["x", "y", "x'"];
/// Counts down in every loop and call, so that most programs end.
const FUEL: Name = "k";
const PROCEDURES: [(Name, &[Mode]); 4] = [
    ("p", &[]),
    ("q", &[Mode::Val, Mode::Res]),
    ("f", &[Mode::Val, Mode::Val, Mode::Local]),
    ("g", &[Mode::Res, Mode::Val, Mode::Res]),
];

pub struct Author {
    random: TestRng,
    pub may_choose: bool,
    pub may_try: bool,
    /// The procedures in scope.
    declared: Vec<usize>,
}

fn op(left: Sum, op: char, right: Sum) -> Sum {
    Sum::Op(left.into(), op, right.into())
}

fn fuelled(body: Statement) -> Statement {
    Statement::Seq(vec![Statement::Assign(FUEL, op(Sum::Var(FUEL), '-', Sum::Number(1))), body])
}

fn has_fuel() -> (Sum, Sum) {
    (Sum::Number(0), Sum::Var(FUEL))
}

fn first_values() -> impl Iterator<Item = (Name, Sum)> {
    VARIABLES.into_iter().chain([FUEL]).zip([1, 2, 7, 4].map(Sum::Number))
}

impl Author {
    pub fn new() -> Self {
        let random = TestRng::deterministic_rng(RngAlgorithm::XorShift);
        Self { random, may_choose: false, may_try: false, declared: Vec::new() }
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.random.next_u32() as usize % bound
    }

    fn variable(&mut self) -> Name {
        VARIABLES[[0, 0, 1, 1, 2][self.below(5)]]
    }

    fn sum(&mut self) -> Sum {
        let variable = Sum::Var(self.variable());
        match self.below(if self.may_try { 12 } else { 10 }) {
            0 | 1 => Sum::Number(self.below(9) as i64),
            2..5 => variable,
            5..8 => op(variable, '+', Sum::Number(10)),
            8 => op(variable, '-', Sum::Var(self.variable())),
            9 => op(Sum::Number(9), '%', variable),
            _ => op(variable, ['/', '%'][self.below(2)], Sum::Number(0)),
        }
    }

    fn test(&mut self) -> Test {
        Test(vec![(self.sum(), self.sum())])
    }

    fn call(&mut self) -> Statement {
        let known = self.below(self.declared.len().max(1));
        let Some(&index) = self.declared.get(known) else { return Statement::Write(self.sum()) };
        self.call_of(index)
    }

    fn call_of(&mut self, index: usize) -> Statement {
        let (name, modes) = PROCEDURES[index];
        let argument = |mode: &Mode| match mode {
            Mode::Val => Some(self.sum()),
            Mode::Res => Some(Sum::Var(self.variable())),
            Mode::Local => None,
        };
        Statement::Call(name, modes.iter().filter_map(argument).collect())
    }

    fn procedure(&mut self, index: usize, depth: usize) -> Declaration {
        let ((name, modes), first) = (PROCEDURES[index], self.below(3));
        let names = VARIABLES.into_iter().cycle().skip(first);
        let parameters: Vec<_> = modes.iter().copied().zip(names).collect();
        self.declared.push(index);
        let mut body = Vec::new();
        for &(mode, name) in &parameters {
            if mode != Mode::Val && self.below(12) > 0 {
                body.push(Statement::Assign(name, Sum::Number(20 + self.below(9) as i64)));
            }
        }
        let work = Statement::Seq(vec![Statement::Write(Sum::Var(self.variable())), self.statement(depth)]);
        body.push(Statement::If(Test(vec![has_fuel()]), [fuelled(work), Statement::Skip].into()));
        Declaration::Proc(Procedure { name, parameters, body: Statement::Seq(body) })
    }

    fn block(
        &mut self,
        mut declarations: Vec<Declaration>,
        may_add_variables: bool,
        depth: usize,
    ) -> Statement {
        let outside = self.declared.len();
        for _ in 0..=self.below(3) {
            declarations.push(match may_add_variables && self.below(2) == 0 {
                true => Declaration::Var(self.variable(), self.sum()),
                false => {
                    let index = [0, 0, 0, 1, 1, 2, 3][self.below(7)];
                    self.procedure(index, depth.saturating_sub(1))
                }
            });
        }
        let body = Statement::Seq(vec![self.statement(depth), self.call(), Statement::Write(self.sum())]);
        self.declared.truncate(outside);
        Statement::Block(declarations, body.into())
    }

    fn pair(&mut self, depth: usize) -> Box<[Statement; 2]> {
        [self.statement(depth), self.statement(depth)].into()
    }

    fn statement(&mut self, depth: usize) -> Statement {
        let Some(depth) = depth.checked_sub(1) else {
            return match self.below(16) {
                0 => Statement::Assert(self.test()),
                1 | 2 if self.may_try => Statement::Throw,
                1..9 => Statement::Assign(self.variable(), self.sum()),
                _ => self.call(),
            };
        };
        match self.below(20) {
            0 => Statement::If(self.test(), self.pair(depth)),
            1 => {
                let test = Test(vec![has_fuel(), (self.sum(), self.sum())]);
                Statement::While(test, fuelled(self.statement(depth)).into())
            }
            2 => Statement::Repeat(
                fuelled(self.statement(depth)).into(),
                Test(vec![(Sum::Var(FUEL), self.sum())]),
            ),
            3 => Statement::For(self.variable(), self.sum(), Sum::Number(2), self.statement(depth).into()),
            4 => Statement::Protect(self.statement(depth).into()),
            5..8 if self.may_choose => Statement::Or(self.pair(depth)),
            8..12 if self.may_try => Statement::Try(self.pair(depth)),
            5..10 => Statement::Seq((self.pair(depth) as Box<[_]>).into()),
            _ => self.block(Vec::new(), true, depth),
        }
    }

    fn own_block(&mut self, may_add_variables: bool, depth: usize) -> Statement {
        let declarations = first_values().map(|(name, value)| Declaration::Var(name, value)).collect();
        self.block(declarations, may_add_variables, depth)
    }

    /// A call of a procedure that calls p, from a block that has a p of its own.
    fn rebinding(&mut self) -> Statement {
        let (outer, inner) = (self.procedure(0, 0), self.procedure(0, 0));
        let caller =
            Declaration::Proc(Procedure { name: "h", parameters: Vec::new(), body: self.call_of(0) });
        let body = Statement::Seq(vec![Statement::Call("h", Vec::new()), self.statement(1)]);
        let inside =
            Statement::Block(vec![Declaration::Var(self.variable(), self.sum()), inner], body.into());
        self.declared.clear();
        Statement::Block(vec![outer, caller], inside.into())
    }

    pub fn program(&mut self) -> Statement {
        if self.below(3) == 0 {
            return self.own_block(true, 2);
        }
        let mut body = if self.below(4) == 0 { self.rebinding() } else { self.block(Vec::new(), true, 2) };
        if self.may_try && self.below(3) > 0 {
            body = Statement::Try([body, self.statement(0)].into());
        }
        Statement::Seq(
            first_values().map(|(name, value)| Statement::Assign(name, value)).chain([body]).collect(),
        )
    }

    /// Two threads whose locals have the same names, and a third that uses the global of such a name.
    pub fn threads(&mut self) -> Statement {
        let [left, right] = ["a", "b"].map(|result| {
            let Statement::Block(declarations, body) = self.own_block(false, 1) else { unreachable!() };
            let tell = Statement::Assign(result, op(Sum::Var("x"), '+', Sum::Var("y")));
            Statement::Block(declarations, Statement::Seq(vec![*body, tell]).into())
        });
        let count = Statement::Assign("x", op(Sum::Var("x"), '+', Sum::Number(1)));
        let others = Statement::Par([right, Statement::Seq(vec![count; 6])].into());
        Statement::Seq(vec![Statement::Assign("x", Sum::Number(100)), Statement::Par([left, others].into())])
    }
}
