//! Holds the manual to the real keys, commands and screens.

use super::Driver;
use crate::load::Origin;
use crate::tui::commands::COMMANDS;
use crate::tui::keys::GROUPS;

fn page(text: &str) -> String {
    text.replace("\r\n", "\n")
}

#[test]
fn the_manual_has_the_real_keys_and_commands() {
    let manual = page(include_str!("../../../docs/debugger.md"));
    let keys = GROUPS.iter().flat_map(|(_, bindings)| *bindings).map(|binding| {
        let keys: Vec<String> = binding.keys.iter().map(|key| format!("`{}`", key.label(false))).collect();
        format!("| {} | {} |\n", keys.join(" "), binding.help)
    });
    let commands = COMMANDS.iter().map(|command| {
        format!("| `{}` | {} |\n", format!(":{} {}", command.name, command.example).trim(), command.help)
    });
    for table in [
        format!("| Key | Action |\n|---|---|\n{}\n", keys.collect::<String>()),
        format!("| Command | Action |\n|---|---|\n{}\n", commands.collect::<String>()),
    ] {
        assert!(manual.contains(&table), "docs/debugger.md should hold this table:\n{table}");
    }
}

#[test]
fn the_tutorial_shows_what_it_says() {
    let tutorial = page(include_str!("../../../docs/tutorial.md"));
    let program = tutorial.split("$ cat sum.while\n").nth(1).unwrap().split("```").next().unwrap();
    let mut driver = Driver::open(
        Origin::Text { name: "sum.while".into(), text: format!("{program}// whilst: --set n=3") },
        false,
    );
    let rows: Vec<Vec<&str>> = tutorial
        .lines()
        .filter(|line| line.starts_with("| `"))
        .map(|line| line.split('`').collect())
        .collect();
    assert!(rows.len() > 10);
    for row in rows {
        let keys =
            row[1].replace('→', "l").replace('←', "h") + if row[1].starts_with(':') { "\n" } else { "" };
        driver = driver.keys(&keys).shows(row[3]);
    }
}
