//! Signals. The first Ctrl-C ends the run with what it has found, and the second ends the process.

use std::io;

use scalarize::Cancel;
use scalarize::exec::kill_all_before_exit;
use scalarize::problems::files::discard_staged_before_exit;

use crate::output::{StatusLine, note};

/// What a shell reports for a process that SIGINT ended.
const EXIT_CODE: i32 = 130;

/// Does what the destructors would.
fn clean_up() {
    kill_all_before_exit();
    discard_staged_before_exit();
    StatusLine::clear();
}

/// A switch that Ctrl-C throws. Call this once.
pub(crate) fn switch() -> Cancel {
    let switch = Cancel::new();
    let thrown = switch.clone();
    let installed = ctrlc::set_handler(move || {
        if thrown.is_cancelled() {
            clean_up();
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

/// Lets the first Ctrl-C end a command that has nothing to show until it is done. Call this once, and in
/// place of [`switch`].
pub(crate) fn exit_on_first() {
    // Without the handler, Ctrl-C still ends the process.
    let _ = ctrlc::set_handler(|| {
        note("interrupted");
        clean_up();
        std::process::exit(EXIT_CODE);
    });
}

/// Makes the signals that end this process clean up first.
#[cfg(unix)]
pub(crate) fn clean_up_on_termination() -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGQUIT, SIGTERM};

    // A handler would undo `nohup`.
    let hang_up = (is_ignored(SIGHUP) == Some(false)).then_some(SIGHUP);
    let watched = [SIGTERM, SIGQUIT].into_iter().chain(hang_up);
    let mut signals = signal_hook::iterator::Signals::new(watched)?;
    let watch = move || {
        if let Some(signal) = signals.forever().next() {
            clean_up();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
            std::process::exit(128 + signal);
        }
    };
    std::thread::Builder::new().spawn(watch).map(drop)
}

/// `None` where the system does not say.
#[cfg(unix)]
fn is_ignored(signal: i32) -> Option<bool> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    Some(u128::from_str_radix(mask.trim(), 16).ok()? >> (signal - 1) & 1 == 1)
}

#[cfg(not(unix))]
pub(crate) fn clean_up_on_termination() -> io::Result<()> {
    Ok(())
}
