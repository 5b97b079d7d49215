//! Grading, comparing and quizzing. Knows nothing of files or screens.

pub mod equiv;
pub mod grade;
pub mod quiz;

/// `1 step`, `2 steps`.
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
