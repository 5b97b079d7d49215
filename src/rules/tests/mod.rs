//! The engine, held to the cases in `tests/rules/cases`.

mod answer;
mod case;
mod limits;
mod printing;
mod trial;

use case::{Case, check};

macro_rules! cases {
    ($($name:ident)*) => {
        const FILES: &[&str] = &[$(stringify!($name)),*];
        $(#[test] fn $name() { check(&Case::all_in(stringify!($name))) })*
    };
}

cases!(declarations extending forms brackets computing conditions steps diagnostics languages random);
