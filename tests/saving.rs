//! What `-o` does to the file that it names, and to the folder around it.
#![cfg(test)]
#![cfg(unix)]

use std::fs::{self, Permissions};
use std::io::Write;
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Command, Stdio};

use assert_cmd::cargo::{cargo_bin, cargo_bin_cmd};

fn saves(folder: &Path, args: &[&str]) -> bool {
    cargo_bin_cmd!("whilst").current_dir(folder).args(args).write_stdin("bad").ok().is_ok()
}

fn text(folder: &Path, name: &str) -> String {
    fs::read_to_string(folder.join(name)).unwrap()
}

#[test]
fn a_signal_leaves_the_old_file_and_no_other() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("out"), "old").unwrap();
    for signal in ["TERM", "USR1", "KILL"] {
        let mut command = Command::new(cargo_bin!("whilst"));
        command.current_dir(&folder).args(["run", "-e", "write 1; while true do read x", "-o", "out"]);
        let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
        // More than a pipe holds, so the run is under way when this returns.
        let mut stdin = child.stdin.take().unwrap();
        stdin.write_all(format!("1{}", " ".repeat(999)).repeat(300).as_bytes()).unwrap();
        let kill = format!("kill -{signal} {}", child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        assert_eq!(child.wait().unwrap().code(), None);
        assert_eq!((fs::read_dir(&folder).unwrap().count(), text(folder.path(), "out")), (1, "old".into()));
    }
}

#[test]
fn links_are_written_through() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::create_dir(folder.join("sub")).unwrap();
    symlink("../real", folder.join("sub/soft")).unwrap();
    assert!(!saves(folder, &["run", "-e", "read x", "-o", "sub/soft"]) && !folder.join("real").exists());
    assert!(saves(folder, &["run", "-e", "10", "-o", "sub/soft"]) && folder.join("sub/soft").is_symlink());
    assert_eq!(text(folder, "real"), "10\n");

    fs::hard_link(folder.join("real"), folder.join("hard")).unwrap();
    for value in ["123456", "7"] {
        assert!(saves(folder, &["run", "-e", value, "-o", "hard"]));
        assert_eq!(text(folder, "real"), format!("{value}\n"));
    }
    assert!(!saves(folder, &["run", "-e", "write 1; read x", "-o", "hard"]));
    assert!(!saves(folder, &["trace", "real", "-o", "hard"]));
    assert!(!saves(folder, &["equiv", "real", "real", "-o", "hard"]));
    assert_eq!((fs::read_dir(folder).unwrap().count(), text(folder, "real")), (3, "7\n".into()));
}

#[test]
fn a_file_in_a_read_only_folder_is_written() {
    const NOBODY: u32 = 65534;
    let folder = tempfile::tempdir().unwrap();
    let [out, binary] = ["out", "whilst"].map(|name| folder.path().join(name));
    let allow = |path: &Path, mode| fs::set_permissions(path, Permissions::from_mode(mode)).unwrap();
    fs::write(&out, "old").unwrap();
    // No folder is read-only to root, and another user may not reach the binary where it was built.
    assert!(Command::new("cp").arg(cargo_bin!("whilst")).arg(&binary).status().unwrap().success());
    let mut command = Command::new(&binary);
    if out.metadata().unwrap().uid() == 0 {
        command.uid(NOBODY).env_remove("TMPDIR");
    }
    allow(&out, 0o666);
    allow(folder.path(), 0o555);
    let status = command.args(["run", "-e", "1 + 1", "-o"]).arg(&out).status();
    allow(folder.path(), 0o755);
    assert!(status.unwrap().success());
    assert_eq!(text(folder.path(), "out"), "2\n");
}
