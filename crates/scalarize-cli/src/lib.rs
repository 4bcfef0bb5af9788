//! The `scalarize` command: it parses arguments, hands them to `scalarize::problems`, and prints.
//!
//! It is a library only so that the Python package can install it. Nothing here is a stable interface.

mod abandon;
mod arguments;
mod batch;
mod commands;
mod failure;
mod input;
mod interrupt;
mod output;
mod solve;
mod terminal;

use std::ffi::OsString;
use std::io::Write;

use clap::Parser;

/// Gives `milp` its HiGHS, in a build that has none.
#[doc(hidden)]
pub fn lend_highs(highs: scalarize::problems::OwnSolver) {
    solve::HIGHS.get_or_init(|| highs);
}

/// Runs a command line, and gives its exit code. It takes over Ctrl-C, and may end the process.
#[doc(hidden)]
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let command = commands::CommandLine::parse_from(arguments);
    if let Err(error) = interrupt::clean_up_on_termination() {
        output::note(format_args!(
            "a signal may leave programs and temporary files behind: {error}"
        ));
    }
    let outcome = command.run();
    abandon::call_off();
    terminal::end_status();
    // Only a Rust program does this by itself at its end.
    let _ = std::io::stdout().flush();
    outcome.map_or_else(|error| failure::report(&error), |()| 0)
}
