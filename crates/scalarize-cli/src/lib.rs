//! The `scalarize` command: file -> instance -> oracle -> method -> document -> output.
//!
//! It is a library only so that the Python package can run it. Nothing here is a stable interface.

mod abandon;
mod advice;
mod arguments;
mod batch;
mod commands;
mod decimals;
mod decision;
mod declared;
mod direction;
#[doc(hidden)]
pub mod embedded;
mod failure;
mod host;
mod input;
mod instance;
mod interrupt;
mod journal;
mod mapping;
mod maximize;
mod output;
mod present;
mod progress;
mod roads;
mod settings;
mod solve;

use std::ffi::OsString;
use std::io::Write;

use clap::Parser;

/// Runs a command line, and gives its exit code. It takes over Ctrl-C, and may end the process.
#[doc(hidden)]
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let command = commands::CommandLine::parse_from(arguments);
    if let Err(error) = interrupt::clean_up_on_termination() {
        output::note(format_args!(
            "a signal may leave programs and temporary files behind: {error}"
        ));
    }
    abandon::watch();
    let outcome = command.run();
    abandon::call_off();
    // Only a Rust program does this by itself at its end.
    let _ = std::io::stdout().flush();
    outcome.map_or_else(|error| failure::report(&error), |()| 0)
}
