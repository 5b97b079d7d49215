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
    let mut pressed = Vec::new();
    for session in tutorial.split("```sh\nwhilst ").skip(1) {
        let command = session.lines().next().unwrap();
        let (name, options) = command.split_once(' ').unwrap_or((command, ""));
        let program = tutorial.split(&format!("$ cat {name}\n")).nth(1).unwrap();
        let program = program.split(['`', '$']).next().unwrap();
        let text = format!("{program}// whilst: {options}");
        let mut driver = Driver::open(Origin::Text { name: name.into(), text }, false);
        let rows = session.lines().filter(|line| line.starts_with("| `"));
        pressed.push(rows.clone().count());
        for row in rows.map(|line| line.split('`').collect::<Vec<_>>()) {
            let keys = row[1].replace('→', "l").replace('←', "h").replace('↓', "j").replace("Enter", "\n");
            driver = driver.keys(&keys).keys(if keys.starts_with(':') { "\n" } else { "" }).shows(row[3]);
        }
    }
    assert!(matches!(pressed[..], [(11..), (5..), (1..)]), "{pressed:?}");
}
