//! Numbers and tables as Markdown.

use std::time::Duration;

pub fn table(title: &str, columns: &[&str]) {
    println!("\n### {title}\n\n| {} |\n|---|{}", columns.join(" | "), "--:|".repeat(columns.len() - 1));
}

pub fn row(cells: &[&str]) {
    println!("| {} |", cells.join(" | "));
}

pub fn grouped(number: u64) -> String {
    if number < 1000 {
        number.to_string()
    } else {
        format!("{},{:03}", grouped(number / 1000), number % 1000)
    }
}

/// To two significant digits, or to the unit if that is finer.
pub fn rounded(number: f64) -> String {
    match number {
        9.95.. => grouped(number.round() as u64),
        0.995.. => format!("{number:.1}"),
        0.0995.. => format!("{number:.2}"),
        _ => format!("{number:.3}"),
    }
}

pub fn milliseconds(time: Duration) -> String {
    format!("{} ms", rounded(time.as_secs_f64() * 1e3))
}

pub fn megabytes(bytes: Option<u64>) -> String {
    bytes.map_or_else(|| "unknown".into(), |bytes| format!("{} MB", rounded(bytes as f64 / 1e6)))
}

/// The median, and then the worst.
pub fn spread(mut times: Vec<Duration>) -> String {
    times.sort();
    let [median, worst] = [times.len() / 2, times.len() - 1].map(|index| times[index].as_secs_f64() * 1e3);
    format!("{} ({}) ms", rounded(median), rounded(worst))
}
