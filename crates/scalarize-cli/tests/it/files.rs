//! Output files are checked early, and replaced whole or not at all.

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

use crate::Folder;

const POINTS: &str = "points laptops.csv --format csv";

#[test]
fn paths_are_checked_before_the_input_is_read() {
    let folder = Folder::new();
    for option in ["--output", "--plot", "--report"] {
        let line = format!("points absent.csv {option}");
        folder.fails(&format!("{line} no/out"), 2, &[option, "no folder"]);
        folder.fails(&format!("{line} ."), 2, &[option, "names a folder"]);
        folder.fails(&format!("{line} new/"), 2, &[option, "names a folder"]);
        folder.fails(&format!("{POINTS} {option} ./laptops.csv"), 2, &["overwrite the input"]);
        folder.fails(&format!("milp plants.lp --journal j {option} ./j"), 2, &["the journal"]);
    }
    folder.fails("points absent.csv --plot a --report ./a", 2, &["would overwrite --plot"]);
    folder.fails("tight --theorem 3.9 --dimension 2 --output no/out", 2, &["no folder"]);
}

#[test]
fn a_file_is_replaced_through_its_link_and_keeps_its_permissions() {
    let folder = Folder::new().with("old", "old").with("pairs", "a b");
    let at = |name| folder.0.path().join(name);
    fs::set_permissions(at("old"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("old", at("link")).unwrap();
    let count = || folder.0.path().read_dir().unwrap().count();
    let before = count();
    let batch = "path roads.csv --queries pairs --format csv";
    for line in [POINTS, "tight --theorem 3.9 --dimension 2", batch] {
        let inode = at("old").metadata().unwrap().ino();
        folder.run(&format!("{line} --output link"));
        assert_eq!(folder.read("old"), folder.run(line).stdout);
        let after = at("old").metadata().unwrap();
        assert_ne!(after.ino(), inode, "{line} wrote in place");
        assert_eq!(after.mode() & 0o777, 0o640);
        assert!(at("link").is_symlink());
        assert_eq!(count(), before);
    }
}

#[test]
fn standard_output_by_name_is_written_straight() {
    let folder = Folder::new().with("log", "before\n");
    let (line, expected) = (format!("{POINTS} --output /dev/stdout"), folder.succeeds(POINTS));
    assert_eq!(folder.succeeds(&line), expected);
    let log = fs::File::options().append(true).open(folder.0.path().join("log")).unwrap();
    assert!(folder.command(&line).stdout(log).output().unwrap().status.success());
    assert_eq!(folder.read("log"), format!("before\n{expected}"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_result_that_cannot_be_written_goes_to_standard_output() {
    let folder = Folder::new();
    let outcome = folder.run(&format!("{POINTS} --output /dev/full"));
    assert_eq!((outcome.code, outcome.stdout), (Some(2), folder.succeeds(POINTS)));
    assert!(outcome.stderr.contains("cannot write /dev/full"), "{}", outcome.stderr);
}

#[cfg(unix)]
#[test]
fn a_signal_leaves_no_temporary_file() {
    use rustix::process::{Pid, Signal, kill_process};

    let folder = Folder::new().with("queries", &"a1 e5\n".repeat(1_000_000)).with("out", "old");
    let mut run = folder.start("path roads.csv --queries queries --output out");
    let staged = || {
        let files = std::fs::read_dir(folder.0.path()).unwrap().flatten();
        let mut own =
            files.filter(|file| file.file_name().to_string_lossy().starts_with(".scalarize-"));
        own.any(|file| file.metadata().is_ok_and(|file| file.len() > 0))
    };
    crate::exec::wait_until("the first output", staged);
    kill_process(Pid::from_child(&run), Signal::TERM).unwrap();
    assert!(!run.wait().unwrap().success());
    assert!(!staged());
    assert_eq!(folder.read("out"), "old");
}
