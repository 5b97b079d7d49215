//! Why a program or its rules could not be loaded.

use std::path::PathBuf;

use crate::syntax::{Diagnostic, Source};

#[derive(Clone, Debug)]
pub struct LoadError {
    /// Empty if the file could not be read.
    pub source: Box<Source>,
    pub diagnostics: Vec<Diagnostic>,
    /// The command line is at fault, and not the program.
    pub is_wrong_usage: bool,
    /// The user's own rule files, as far as they were read.
    pub rule_files: Vec<PathBuf>,
}

impl LoadError {
    pub(super) fn of(source: Source, diagnostics: Vec<Diagnostic>) -> Self {
        Self { source: Box::new(source), diagnostics, is_wrong_usage: false, rule_files: Vec::new() }
    }
}
