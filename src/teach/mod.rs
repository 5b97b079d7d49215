//! Grading, comparing and quizzing. Knows nothing of files or screens.

pub mod equiv;
pub mod grade;
pub mod quiz;
