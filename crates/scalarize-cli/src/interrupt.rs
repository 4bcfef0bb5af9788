//! Ctrl-C: the first ends the run with what it has found, and the second ends the process.

use scalarize::Cancel;

use crate::output::{Status, note};

/// What a shell reports for a process that SIGINT ended.
const EXIT_CODE: i32 = 130;

/// A switch that Ctrl-C throws. Call this once.
pub(crate) fn switch() -> Cancel {
    let switch = Cancel::new();
    let thrown = switch.clone();
    let installed = ctrlc::set_handler(move || {
        if thrown.is_cancelled() {
            crate::exec::kill_all_before_exit();
            Status::clear();
            std::process::exit(EXIT_CODE);
        }
        thrown.cancel();
        note("stopping with what was found; press Ctrl-C again to exit at once");
    });
    if let Err(error) = installed {
        note(format_args!("Ctrl-C will end the run without a result: {error}"));
    }
    switch
}
