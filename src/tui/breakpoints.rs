//! Breakpoints and watchpoints, kept as the user gave them so that they outlive a reload.

use std::fmt;

use super::session::Session;
use crate::run::Target;
use crate::syntax::Source;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Breakpoint {
    Line(usize, Option<String>),
    /// By its id.
    Rule(String),
    Watch(String),
}

impl fmt::Display for Breakpoint {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Line(line, None) => write!(out, "breakpoint on line {line}"),
            Self::Line(line, Some(condition)) => write!(out, "breakpoint on line {line} if {condition}"),
            Self::Rule(rule) => write!(out, "breakpoint before the rule {rule}"),
            Self::Watch(name) => write!(out, "watchpoint on {name}"),
        }
    }
}

#[derive(Default)]
pub struct Breakpoints {
    pub list: Vec<Breakpoint>,
}

impl Breakpoint {
    fn has_the_place_of(&self, other: &Self) -> bool {
        matches!((self, other), (Self::Line(mine, _), Self::Line(theirs, _)) if mine == theirs)
            || self == other
    }

    /// `None` if the program no longer has what it needs.
    fn target(&self, session: &Session) -> Option<Target> {
        Some(match self {
            Self::Line(line, condition) => {
                let condition = condition.as_ref().map(|text| session.probe(text)).transpose().ok()?;
                Target::Line(session.stops_from(*line).ok()?.1, condition)
            }
            Self::Rule(rule) => Target::Rule(rule.clone()),
            Self::Watch(name) => Target::Watched(name.clone()),
        })
    }
}

impl Breakpoints {
    /// Replaces any other in the same place, and says what was done.
    pub fn set(&mut self, breakpoint: Breakpoint) -> String {
        self.remove(&breakpoint);
        let done = format!("Set a {breakpoint}. Press c to continue to it.");
        self.list.push(breakpoint);
        done
    }

    pub fn remove(&mut self, breakpoint: &Breakpoint) -> Option<String> {
        let index = self.list.iter().position(|other| other.has_the_place_of(breakpoint))?;
        Some(format!("Removed the {}.", self.list.remove(index)))
    }

    pub fn toggle(&mut self, breakpoint: Breakpoint) -> String {
        self.remove(&breakpoint).unwrap_or_else(|| self.set(breakpoint))
    }

    /// One for each breakpoint, in order.
    pub fn targets(&self, session: &Session) -> Vec<Target> {
        self.list.iter().map(|breakpoint| breakpoint.target(session).unwrap_or(Target::Nowhere)).collect()
    }

    /// Whether the line has a breakpoint, and if so whether that has a condition.
    pub fn on_line(&self, line: usize) -> Option<bool> {
        self.list.iter().find_map(|breakpoint| match breakpoint {
            Breakpoint::Line(own, condition) if *own == line => Some(condition.is_some()),
            _ => None,
        })
    }

    pub fn watches(&self, name: &str) -> bool {
        self.list.iter().any(|breakpoint| matches!(breakpoint, Breakpoint::Watch(watched) if watched == name))
    }

    /// Moves each breakpoint to the nearest line that reads as its own did.
    pub fn follow_edit(&mut self, old: &Source, new: &Source) {
        for breakpoint in &mut self.list {
            let Breakpoint::Line(line, _) = breakpoint else { continue };
            let text = |source: &Source, line| {
                source.slice(source.line_span(line)).trim().trim_end_matches(';').to_owned()
            };
            let wanted = text(old, (*line).min(old.line_count()));
            let same = (1..=new.line_count()).filter(|other| text(new, *other) == wanted);
            *line = same.min_by_key(|other| other.abs_diff(*line)).unwrap_or(*line);
        }
    }
}
