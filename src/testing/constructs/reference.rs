//! An interpreter with environments and locations, as in Nielson and Nielson. It shares nothing with the rule files.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::tree::{Declaration, Mode, Name, Procedure, Statement, Sum, Test};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Location {
    Global(Name),
    Local(usize),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Exit {
    Normal,
    Thrown,
    DividedByZero,
    Stuck,
}

#[derive(Clone, Default)]
pub struct Store {
    pub values: BTreeMap<Location, i64>,
    pub output: Vec<i64>,
    next: usize,
}

#[derive(Clone, Default)]
pub struct Environment<'a> {
    variables: BTreeMap<Name, Location>,
    procedures: BTreeMap<Name, Rc<(&'a Procedure, Environment<'a>)>>,
}

impl Environment<'_> {
    fn place(&self, name: Name) -> Location {
        self.variables.get(name).copied().unwrap_or(Location::Global(name))
    }

    fn bind(&mut self, name: Name, value: Option<i64>, store: &mut Store) {
        store.next += 1;
        self.variables.insert(name, Location::Local(store.next));
        store.values.extend(value.map(|value| (self.place(name), value)));
    }

    fn value(&self, sum: &Sum, store: &Store) -> Result<i64, Exit> {
        match sum {
            Sum::Number(number) => Ok(*number),
            Sum::Var(name) => store.values.get(&self.place(name)).copied().ok_or(Exit::Stuck),
            Sum::Op(left, op, right) => match (self.value(left, store)?, op, self.value(right, store)?) {
                (left, '+', right) => Ok(left + right),
                (left, '-', right) => Ok(left - right),
                (left, '/', right) => left.checked_div(right).ok_or(Exit::DividedByZero),
                (left, _, right) => left.checked_rem(right).ok_or(Exit::DividedByZero),
            },
        }
    }

    fn holds(&self, test: &Test, store: &Store) -> Result<bool, Exit> {
        let less = |(left, right): &(Sum, Sum)| Ok(self.value(left, store)? < self.value(right, store)?);
        test.0.iter().try_fold(true, |so_far, sides| if so_far { less(sides) } else { Ok(false) })
    }
}

pub type Ends = Vec<(Exit, Store)>;

pub struct Reference {
    pub scope: &'static str,
    /// At 0 the ends are incomplete.
    pub fuel: usize,
}

impl Reference {
    /// A program that is one block leaves its variables in the global ones.
    pub fn program(&mut self, program: &Statement) -> Ends {
        match program {
            Statement::Block(declarations, body) => {
                self.block(declarations, body, Environment::default(), Store::default(), true)
            }
            _ => self.run(program, &Environment::default(), Store::default()),
        }
    }

    fn run<'a>(&mut self, statement: &'a Statement, names: &Environment<'a>, store: Store) -> Ends {
        self.fuel = self.fuel.saturating_sub(1);
        if self.fuel == 0 {
            return Vec::new();
        }
        self.attempt(statement, names, store.clone()).unwrap_or_else(|exit| vec![(exit, store)])
    }

    fn then(&mut self, ends: Ends, mut rest: impl FnMut(&mut Self, Store) -> Ends) -> Ends {
        let go_on =
            |(exit, store)| if exit == Exit::Normal { rest(self, store) } else { vec![(exit, store)] };
        ends.into_iter().flat_map(go_on).collect()
    }

    fn in_turn<'a>(&mut self, parts: &'a [Statement], names: &Environment<'a>, store: Store) -> Ends {
        let start = vec![(Exit::Normal, store)];
        parts.iter().fold(start, |ends, part| self.then(ends, |own, store| own.run(part, names, store)))
    }

    fn attempt<'a>(
        &mut self,
        statement: &'a Statement,
        names: &Environment<'a>,
        mut store: Store,
    ) -> Result<Ends, Exit> {
        let done = |store| vec![(Exit::Normal, store)];
        Ok(match statement {
            Statement::Skip => done(store),
            Statement::Throw => return Err(Exit::Thrown),
            Statement::Assign(name, value) => {
                store.values.insert(names.place(name), names.value(value, &store)?);
                done(store)
            }
            Statement::Write(value) => {
                store.output.push(names.value(value, &store)?);
                done(store)
            }
            Statement::Assert(test) if names.holds(test, &store)? => done(store),
            Statement::Assert(_) => return Err(Exit::Stuck),
            Statement::Seq(parts) => self.in_turn(parts, names, store),
            // Only threads that share nothing come here.
            Statement::Par(threads) => self.in_turn(&threads[..], names, store),
            Statement::If(test, arms) => {
                self.run(&arms[usize::from(!names.holds(test, &store)?)], names, store)
            }
            Statement::While(test, body) if names.holds(test, &store)? => {
                let ends = self.run(body, names, store);
                self.then(ends, |own, store| own.run(statement, names, store))
            }
            Statement::While(..) => done(store),
            Statement::Repeat(body, test) => {
                let ends = self.run(body, names, store);
                self.then(ends, |own, store| match names.holds(test, &store) {
                    Ok(true) => done(store),
                    Ok(false) => own.run(statement, names, store),
                    Err(exit) => vec![(exit, store)],
                })
            }
            Statement::For(name, from, to, body) => {
                let (from, to) = (names.value(from, &store)?, names.value(to, &store)?);
                self.count(names.place(name), (from, to), body, names, store)
            }
            Statement::Or(arms) => arms.iter().flat_map(|arm| self.run(arm, names, store.clone())).collect(),
            Statement::Protect(body) => self.run(body, names, store),
            Statement::Try(arms) => {
                let ends = self.run(&arms[0], names, store).into_iter();
                let handle = |(exit, store)| match exit {
                    Exit::Thrown | Exit::DividedByZero => self.run(&arms[1], names, store),
                    _ => vec![(exit, store)],
                };
                ends.flat_map(handle).collect()
            }
            Statement::Block(declarations, body) => {
                self.block(declarations, body, names.clone(), store, false)
            }
            Statement::Call(name, arguments) => self.call(name, arguments, names, store)?,
        })
    }

    fn count<'a>(
        &mut self,
        place: Location,
        (from, to): (i64, i64),
        body: &'a Statement,
        names: &Environment<'a>,
        mut store: Store,
    ) -> Ends {
        store.values.insert(place, from);
        if from > to {
            return vec![(Exit::Normal, store)];
        }
        let ends = self.run(body, names, store);
        self.then(ends, |own, store| own.count(place, (store.values[&place] + 1, to), body, names, store))
    }

    fn block<'a>(
        &mut self,
        declarations: &'a [Declaration],
        body: &'a Statement,
        mut names: Environment<'a>,
        mut store: Store,
        is_program: bool,
    ) -> Ends {
        let mut failure = None;
        for declaration in declarations {
            match declaration {
                Declaration::Var(name, value) => match names.value(value, &store) {
                    Ok(value) => names.bind(name, Some(value), &mut store),
                    Err(exit) => {
                        failure = Some(exit);
                        break;
                    }
                },
                Declaration::Proc(procedure) => {
                    let closure = Rc::new((procedure, names.clone()));
                    names.procedures.insert(procedure.name, closure);
                }
            }
        }
        let mut ends = match failure {
            Some(exit) => vec![(exit, store)],
            None => self.run(body, &names, store),
        };
        for (_, store) in ends.iter_mut().filter(|_| is_program) {
            for (name, place) in &names.variables {
                store.values.insert(Location::Global(name), store.values[place]);
            }
        }
        ends
    }

    fn call(
        &mut self,
        name: Name,
        arguments: &[Sum],
        caller: &Environment,
        mut store: Store,
    ) -> Result<Ends, Exit> {
        let closure = caller.procedures.get(name).ok_or(Exit::Stuck)?;
        let (procedure, declared) = &**closure;
        let mut names = Environment {
            variables: if self.scope == "static" { declared } else { caller }.variables.clone(),
            procedures: if self.scope == "dynamic" { caller } else { declared }.procedures.clone(),
        };
        names.procedures.insert(name, Rc::clone(closure));
        let mut results = Vec::new();
        for (index, &(mode, parameter)) in procedure.parameters.iter().enumerate() {
            let value = (mode == Mode::Val).then(|| caller.value(&arguments[index], &store)).transpose()?;
            names.bind(parameter, value, &mut store);
            if let (Mode::Res, Some(Sum::Var(target))) = (mode, arguments.get(index)) {
                results.push((names.place(parameter), caller.place(target)));
            }
        }
        let ends = self.run(&procedure.body, &names, store);
        Ok(self.then(ends, |_, mut store| {
            if results.iter().any(|(from, _)| !store.values.contains_key(from)) {
                return vec![(Exit::Stuck, store)];
            }
            for (from, to) in &results {
                store.values.insert(*to, store.values[from]);
            }
            vec![(Exit::Normal, store)]
        }))
    }
}
